// What the tables of a component will cost, and how they are made to fit.
#pragma once

#include <algorithm>
#include <cmath>
#include <memory>
#include <vector>

#include "search.hpp"
#include "tables.hpp"

namespace sigma3 {

// What one round makes in all, and holds at once.
struct TableCost {
  explicit TableCost(const Bags& bags) : saving(bags.variables() + 1) {
    double held = 0;
    for (int variable = bags.variables(); variable; --variable) {
      const double size = std::ldexp(1, bags.size(variable));
      double gates = 0;
      bags.for_each_gate_at(variable, [&](GateView gate) { gates += std::min(2 * size, std::ldexp(1, gate.size())); });
      entries += size + gates;
      held += size;
      peak = std::max(peak, bags.size(variable) > kWidestTable ? INFINITY : held + gates);
      bags.for_each_child(variable, [&](int child) { held -= std::ldexp(1, bags.size(child)); });
      for (int member : bags.of(variable)) saving[member] += (size + gates) / 2;
    }
  }

  // A weight takes up to four bytes. Winners and marks take under half a byte, and stay.
  double bytes() const { return 4 * peak + entries / 2; }

  int best_to_fix() const { return int(std::max_element(saving.begin(), saving.end()) - saving.begin()); }

  double entries = 0, peak = 0;
  std::vector<double> saving;  // The entries that go if a variable is fixed.
};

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
