// A CNF as threshold gates, the form on which the counter and the sieve work.
//
// A gate says "at least `need` of these literals". A clause is a gate with need 1. All the
// positive k-clauses on a set of m variables are one gate with need m - k + 1: it is cheaper to
// evaluate, and as a lower bound on the weight it is worth more than any one of its clauses.
#pragma once

#include <cstddef>
#include <cstdint>
#include <vector>

#include "pulse.hpp"

namespace sigma3 {

// The weight of a formula with no model. Two of them still add up within an int.
constexpr int kNever = 1 << 29;

// Literals as in DIMACS, each clause ended by 0.
struct Clauses {
  const int32_t* begin;
  const int32_t* end;
};

// A view of one gate in a flat array: id, need, size, then the literals.
// Invariants: no variable occurs twice, and a gate with a negative literal has need 1.
struct GateView {
  static constexpr int kHeader = 3;
  const int32_t* cell;

  int id() const { return cell[0]; }
  int need() const { return cell[1]; }
  int size() const { return cell[2]; }
  const int32_t* begin() const { return cell + kHeader; }
  const int32_t* end() const { return begin() + size(); }
  bool positive() const { return size() == 0 || *begin() > 0; }  // Literals are in rising order.
};

template <class Visit>
void for_each_gate(const int32_t* cell, const int32_t* end, Visit visit) {
  while (cell != end) {
    const GateView gate{cell};
    cell = gate.end();
    visit(gate);
  }
}

struct Formula {
  int variables = 0;  // No literal names a larger one.
  int gates = 0;      // Ids run from 0, in order.
  std::vector<int32_t> cells;

  void add(int need, const int32_t* begin, const int32_t* end) {
    cells.insert(cells.end(), {gates++, need, int32_t(end - begin)});
    cells.insert(cells.end(), begin, end);
  }

  template <class Visit>
  void for_each(Visit visit) const {
    for_each_gate(cells.data(), cells.data() + cells.size(), visit);
  }
};

// Post: the same models as `clauses`, with the gates of need 2 and more first.
Formula to_gates(Clauses clauses, Pulse& pulse);
Formula to_gates(Clauses clauses);  // On few variables, where it need not be stoppable.

struct Shape {
  int width = 0, positive_width = 0, negative_width = 0, largest_variable = 0;
};

// The distinct clauses in rising order, each with its distinct literals in rising order.
std::vector<int32_t> normalised(Clauses clauses);

// Widths count a repeated literal once.
Shape shape_of(Clauses clauses);

}  // namespace sigma3
