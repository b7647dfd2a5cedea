// Streams the lightest models of a CNF by walking its model graph like an odometer.
#pragma once

#include <optional>
#include <vector>

#include "counting/counter.hpp"
#include "model_stream.hpp"

namespace sigma3 {

class LightestModels final : public ModelStream {
 public:
  LightestModels(int n, Clauses clauses, const std::vector<int>& flipped, std::function<void()> poll,
                 int heaviest, size_t memory)
      : ModelStream(n, flipped, std::move(poll)),
        counter_(clauses, {Goal::kModels, heaviest, memory, 1}, pulse_) {
    if (!counter_.lightest().finished) throw GaveUp{};
  }

  std::optional<int> tau() const {
    return counter_.lightest().count ? std::optional(counter_.lightest().weight) : std::nullopt;
  }

 private:
  struct Frame {
    Node* node;
    Choices choices;
    size_t taken;
  };

  bool find_next() override {
    if (!root_) {
      if (!tau()) return false;
      take(root_.emplace(counter_.models(walks_)));
      for (Walk* walk : walks_) step(walk);
    } else if (std::any_of(walks_.begin(), walks_.end(), [&](Walk* walk) { return step(walk); })) {
      return true;
    } else if (!retreat()) {
      return false;
    }
    while (!pending_.empty()) {
      Node* node = pending_.back();
      pending_.pop_back();
      frames_.push_back({node, node->choices(), 0});
      take(frames_.back().choices->front());
    }
    return true;
  }

  bool step(Walk* walk) {
    changed_.clear();
    const bool more = walk->advance(changed_);
    flip(changed_);
    return more;
  }

  void take(const Choice& choice) {
    flip(choice.ones);
    for (const auto& part : choice.parts) pending_.push_back(part.get());
  }

  // Undoes choices up to the last one that has an alternative, and takes that.
  bool retreat() {
    for (; !frames_.empty(); frames_.pop_back()) {
      Frame& frame = frames_.back();
      const Choice& last = (*frame.choices)[frame.taken];
      flip(last.ones);
      pending_.resize(pending_.size() - last.parts.size());
      if (++frame.taken < frame.choices->size()) {
        take((*frame.choices)[frame.taken]);
        return true;
      }
      pending_.push_back(frame.node);
    }
    return false;
  }

  Counter counter_;
  std::optional<Choice> root_;
  std::vector<Frame> frames_;
  std::vector<Node*> pending_;
  std::vector<Walk*> walks_;
  std::vector<int> changed_;
};

}  // namespace sigma3
