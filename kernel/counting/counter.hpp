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

struct Request {
  Goal goal;
  int heaviest;  // Models heavier than this do not count as models.
  size_t memory;
  int threads;
};

class ComponentSolver;

class Counter {
 public:
  Counter(Clauses clauses, const Request& request, Pulse& pulse);
  Counter(const Counter&) = delete;
  ~Counter();

  const Lightest& lightest() const { return lightest_; }

  // A model is one of the choice's together with one of each walk's. All live as long as this counter.
  // Pre: the goal is kModels, and there is a model.
  Choice models(std::vector<Walk*>& walks);

 private:
  Lightest lightest_{true, 0, 1};
  std::vector<int> forced_ones_;
  std::vector<std::unique_ptr<ComponentSolver>> solvers_;
};

}  // namespace sigma3
