// Counting by tables, for a component on at most 128 variables whose bags are small.
//
// This is the search with a fixed order and a complete cache, run from the bottom up. Eliminating a
// variable makes a table that holds, for each assignment to its bag, the least weight below it and
// the count. Nothing is pruned, but an entry costs a fraction of a step of the search.
#pragma once

#include <vector>

#include "shared/gates.hpp"
#include "shared/natural.hpp"
#include "shared/pulse.hpp"
#include "search.hpp"

namespace sigma3 {

// The highest variable is eliminated first. A few variables of the largest bags are fixed instead,
// with a round for each of their values: that adds little work, keeps the tables in the processor's
// cache and under the memory cap, and gives each thread its own rounds.
class TablePlan {
 public:
  TablePlan(Formula formula, size_t memory, int threads);

  // The work in steps of the search, or infinity if the tables cannot fit.
  double steps() const { return steps_; }

  Outcome<Natural> solve(Pulse& pulse) const;

 private:
  Formula formula_;
  Wide fixed_ = 0;
  double steps_;
  int threads_;
};

}  // namespace sigma3
