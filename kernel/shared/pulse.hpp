// How a long loop stays stoppable: it reports its work here, and now and then the caller's
// poll function runs and may throw.
#pragma once

#include <algorithm>
#include <chrono>
#include <cstdint>
#include <exception>
#include <functional>
#include <utility>

namespace sigma3 {

// The step limit is spent, or the search path alone outgrew the memory cap.
struct GaveUp : std::exception {};

class Pulse {
 public:
  explicit Pulse(std::function<void()> poll) : poll_(std::move(poll)) {}

  // Steps count visits to gates, so a limit ends a search at the same place on every machine.
  void allow(uint64_t steps) { limit_ = steps > UINT64_MAX - steps_ ? UINT64_MAX : steps_ + steps; }
  uint64_t steps() const { return steps_; }

  uint64_t steps_left() const { return limit_ - std::min(limit_, steps_); }
  bool affords(double steps) const { return steps < double(steps_left()); }
  Pulse unlimited() const { return Pulse(poll_); }

  // Runs `work` under a tighter limit. Returns false if it gave up.
  template <class Work>
  bool attempt(double steps, Work work) {
    const uint64_t outer = limit_;
    if (affords(steps)) limit_ = steps_ + uint64_t(steps);
    bool finished = true;
    try {
      work();
    } catch (const GaveUp&) {
      finished = false;
    }
    limit_ = outer;
    return finished;
  }

  void add(uint64_t steps) {
    steps_ += steps;
    if (steps_ > limit_) throw GaveUp{};
    if (steps_ >= next_look_) look_at_clock();
  }

  // For work that no limit counts, such as preparing a formula.
  void pass(uint64_t work) {
    if ((passed_ += work) < kBetweenLooks) return;
    passed_ = 0;
    look_at_clock();
  }

 private:
  using Clock = std::chrono::steady_clock;
  static constexpr uint64_t kBetweenLooks = 1 << 16;

  // Polling takes the interpreter's lock, so it is kept to twenty times a second.
  void look_at_clock() {
    next_look_ = steps_ + kBetweenLooks;
    const auto now = Clock::now();
    if (now - polled_ < std::chrono::milliseconds(50)) return;
    polled_ = now;
    poll_();
  }

  std::function<void()> poll_;
  Clock::time_point polled_ = Clock::now();
  uint64_t steps_ = 0, passed_ = 0, next_look_ = 0, limit_ = UINT64_MAX;
};

}  // namespace sigma3
