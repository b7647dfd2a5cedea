// What the tables of a component will cost, and how they are made to fit.
#pragma once

#include <memory>
#include <vector>

#include "search.hpp"
#include "tables.hpp"

namespace sigma3 {

// A few variables of the largest bags may be fixed, with a round for each of their values. That keeps
// the tables under the memory cap and in the processor's cache, and gives each thread its own rounds.
class TablePlan {
 public:
  // The formula must outlive the plan. Without `in_rounds`, no variable is fixed.
  TablePlan(const Formula& formula, size_t memory, int threads, bool in_rounds);

  // The work in steps of the search, or infinity if the tables cannot fit.
  double steps() const { return steps_; }

  // Without `counting`, the count says only whether there is a model.
  Outcome<Natural> solve(bool counting, Pulse& pulse) const;

  Tables tables(uint64_t round, Pulse& pulse) const;

 private:
  std::unique_ptr<Bags> bags_;
  std::vector<int> fixed_;
  double steps_;
  size_t spare_bytes_;  // For each thread's counts.
  int threads_;
};

}  // namespace sigma3
