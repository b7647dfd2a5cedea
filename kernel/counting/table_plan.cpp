#include "table_plan.hpp"

#include <atomic>
#include <cmath>
#include <future>
#include <numeric>

#include "shared/bits.hpp"
#include "table_counts.hpp"

namespace sigma3 {
namespace {

constexpr size_t kMostFixed = 24;
constexpr double kEntriesAStep = 12, kStepsAVariable = 32;
constexpr double kCachedEntries = 1e6;  // Smaller tables than this are no faster.
constexpr double kWorthForCache = 1.1;  // The extra work that halving a larger table is worth.

void merge(Outcome<Natural>& total, Outcome<Natural> other) {
  if (other.weight < total.weight)
    total = std::move(other);
  else if (other.weight == total.weight)
    total.count += other.count;
}

}  // namespace

TablePlan::TablePlan(const Formula& formula, size_t memory, int threads, bool in_rounds) {
  const double room = double(memory);
  std::vector<int> number(formula.variables + 1);
  std::iota(number.begin(), number.end(), 0);
  const auto decompose = [&] {
    bags_ = std::make_unique<Bags>(formula, number);
    return TableCost(*bags_);
  };
  TableCost cost = decompose();
  // Half of the room is left to the counts, if fixing variables can do that.
  while (in_rounds && (cost.peak > kCachedEntries || 2 * cost.bytes() > room) && fixed_.size() < kMostFixed) {
    const int best = cost.best_to_fix();
    const double extra = 2 * (cost.entries - cost.saving[best]) / cost.entries;
    if (extra > (cost.bytes() > room ? 1.99 : 2 * cost.bytes() > room ? 1.5 : kWorthForCache)) break;
    fixed_.push_back(best);
    number[fixed_.back()] = 0;
    cost = decompose();
  }
  const double rounds = std::ldexp(1, int(fixed_.size()));
  steps_ =
      cost.bytes() > room ? INFINITY : rounds * (cost.entries / kEntriesAStep + kStepsAVariable * formula.variables);
  threads_ = int(std::max(1.0, std::min({double(threads), rounds, room / 8 / cost.bytes()})));
  spare_bytes_ = size_t(std::max(0.0, room / threads_ - cost.entries / 2));
}

Tables TablePlan::tables(uint64_t round, Pulse& pulse) const {
  Fixed values(bags_->variables() + 1, kOpen);
  for (size_t i = 0; i < fixed_.size(); ++i) values[fixed_[i]] = int8_t(round >> i & 1);
  return {*bags_, values, pulse};
}

Outcome<Natural> TablePlan::solve(bool counting, Pulse& pulse) const {
  const uint64_t rounds = uint64_t(1) << fixed_.size();
  std::atomic<uint64_t> next{0};
  std::atomic<bool> halted{false};
  const auto work = [&](Pulse& own) {
    Outcome<Natural> total{kNever, 0};
    for (uint64_t round = next++; !halted && round < rounds; round = next++) {
      const Tables filled = tables(round, own);
      const int weight = filled.weight() + count_bits(round);
      if (weight < kNever && weight <= total.weight)
        merge(total, {weight, counting ? count_lightest(filled, spare_bytes_, own) : 1});
    }
    return total;
  };
  // The steps are paid in advance, so that their number does not depend on the threads.
  pulse.add(uint64_t(steps_));
  std::vector<std::future<Outcome<Natural>>> helpers;
  try {
    for (int thread = 1; thread < threads_; ++thread)
      helpers.push_back(std::async(std::launch::async, [&] {
        Pulse own([&] {
          if (halted) throw GaveUp();
        });
        return work(own);
      }));
    Pulse own = pulse.unlimited();
    Outcome<Natural> total = work(own);
    for (auto& helper : helpers) {
      while (helper.wait_for(std::chrono::milliseconds(50)) != std::future_status::ready) own.add(1 << 16);
      merge(total, helper.get());
    }
    if (!counting && total.count) total.count = 1;
    return total;
  } catch (...) {
    halted = true;
    throw;
  }
}

}  // namespace sigma3
