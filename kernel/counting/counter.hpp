// The least weight of a CNF's models and their number: splits the CNF into components and gives
// each the representation and the branching order that suit it.
#pragma once

#include <memory>
#include <vector>

#include "choices.hpp"
#include "shared/gates.hpp"
#include "shared/natural.hpp"
#include "shared/pulse.hpp"

namespace sigma3 {

struct Lightest {
  bool finished;  // If not, `weight` is a lower bound and `count` means nothing.
  int weight;     // kNever if there is no model.
  Natural count;
};

// Short of kCount, a count says only whether there is a model. kModels keeps what the search
// learned, so that the models can be listed.
enum class Goal { kWeight, kCount, kModels };

class ComponentSolver;

class Counter {
 public:
  // Models heavier than `heaviest` do not count as models.
  Counter(Clauses clauses, Goal goal, int heaviest, size_t memory, int threads, Pulse& pulse);
  Counter(const Counter&) = delete;
  ~Counter();

  const Lightest& lightest() const { return lightest_; }

  // Pre: the goal is kModels, and there is a model. The choice lives no longer than this counter.
  Choice models();

 private:
  Lightest lightest_{true, 0, 1};
  std::vector<int> forced_ones_;
  std::vector<std::unique_ptr<ComponentSolver>> solvers_;
};

}  // namespace sigma3
