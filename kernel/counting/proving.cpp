#include "proving.hpp"

#include <cmath>
#include <numeric>
#include <vector>

#include "component.hpp"
#include "shared/assertion.hpp"
#include "table_plan.hpp"

namespace sigma3 {
namespace {

// Of the checker: a quarter of the entries that it may hold, and what it fills in a few minutes.
constexpr double kMostHeld = 1 << 22, kMostEntries = 4e9;
// What tables cost the checker, in steps of a search that it would replay in the same time.
constexpr double kStepsAnEntry = 0.1, kStepsAVariable = 200;

// Tables that fit the checker, once a few variables are branched on.
class CheckersTables {
 public:
  explicit CheckersTables(const Component& component) : variables_(component.formula.variables) {
    std::vector<int> number(variables_ + 1);
    std::iota(number.begin(), number.end(), 0);
    for (double rounds = 1; component.ordered; rounds *= 2) {
      const TableCost cost(Bags(component.formula, number));
      if (rounds * cost.entries > kMostEntries) return;
      if (cost.peak <= kMostHeld) {
        steps = rounds * (kStepsAnEntry * cost.entries + kStepsAVariable * variables_);
        return;
      }
      fixed_.push_back(cost.best_to_fix());
      number[fixed_.back()] = 0;
    }
  }

  double steps = INFINITY;

  int write(Proof& proof, size_t depth = 0) const {
    if (depth == fixed_.size()) return proof.table(variables_);
    const int if_one = write(proof, depth + 1);
    return proof.branch(fixed_[depth], if_one, write(proof, depth + 1));
  }

 private:
  int variables_;
  std::vector<int> fixed_;
};

bool has_empty_or_unit_clause(Clauses clauses) {
  const int32_t* start = clauses.begin;
  for (const int32_t* literal = clauses.begin; literal != clauses.end; ++literal) {
    if (*literal) continue;
    if (literal - start < 2) return true;
    start = literal + 1;
  }
  return false;
}

}  // namespace

int prove(Clauses clauses, int budget, size_t memory, Proof& proof, Pulse& pulse) {
  SIGMA3_ASSERT(!has_empty_or_unit_clause(clauses));
  const Formula gates = to_gates(clauses, pulse);
  std::vector<int> degree(gates.variables + 1), number(degree.size());
  const Part<int32_t> whole{gates.cells.data(), gates.cells.data() + gates.cells.size(), 0};
  const Component component = component_of(whole, degree, number, pulse);
  const CheckersTables tables(component);
  const auto by_search = [&](auto form, const Component& own) {
    Search<decltype(form)> search(std::move(form), true, memory / 4 * 3, path_bytes(own, memory), pulse);
    search.proof = &proof;
    proof.use_names(own.names);
    return search.branch(search.form.whole(), 0, budget).step;
  };
  const int before = proof.size();
  int root = 0;
  if (pulse.attempt(tables.steps, [&] { root = with_form(component, by_search); })) return root;
  if (std::isinf(tables.steps)) throw GaveUp{};
  proof.forget_since(before);
  proof.use_names(component.names);
  return tables.write(proof);
}

}  // namespace sigma3
