#include "component.hpp"

#include <algorithm>
#include <cstdlib>
#include <numeric>

#include "ordering.hpp"
#include "shared/assertion.hpp"

namespace sigma3 {
namespace {

// Variable `order[i]` becomes i + 1. `number` is scratch space, one entry for each old variable.
Formula renumbered(const std::vector<GateView>& gates, const std::vector<int>& order, std::vector<int>& number) {
  Formula formula;
  for (int variable : order) number[variable] = ++formula.variables;
  std::vector<int32_t> literals;
  for (GateView gate : gates) {
    literals.clear();
    for (int literal : gate) literals.push_back(literal > 0 ? number[literal] : -number[-literal]);
    if (!std::is_sorted(literals.begin(), literals.end())) std::sort(literals.begin(), literals.end());
    formula.add(gate.need(), literals.data(), literals.data() + literals.size());
  }
  return formula;
}

Component reordered(const Component& component, const std::vector<int>& order) {
  std::vector<GateView> gates;
  component.formula.for_each([&](GateView gate) { gates.push_back(gate); });
  std::vector<int> number(component.names.size()), names{0};
  for (int variable : order) names.push_back(component.names[variable]);
  return {renumbered(gates, order, number), std::move(names), true};
}

// Greedy packing takes gates in this order: most need for each variable, then least overlap.
void sort_for_packing(std::vector<GateView>& gates, const std::vector<int>& degree) {
  std::vector<std::pair<std::pair<double, int64_t>, GateView>> keyed;
  keyed.reserve(gates.size());
  for (GateView gate : gates) {
    int64_t overlap = 0;
    for (int literal : gate) overlap += degree[std::abs(literal)];
    keyed.push_back({{gate.positive() ? -double(gate.need()) / gate.size() : 0, overlap}, gate});
  }
  std::sort(keyed.begin(), keyed.end(), [](const auto& a, const auto& b) {
    return std::pair(a.first, a.second.cell) < std::pair(b.first, b.second.cell);
  });
  for (size_t i = 0; i < gates.size(); ++i) gates[i] = keyed[i].second;
}

}  // namespace

Component component_of(const Part<int32_t>& part, std::vector<int>& degree, std::vector<int>& number, Pulse& pulse) {
  std::vector<GateView> gates;
  std::vector<int> variables;
  for_each_gate(part.begin, part.end, [&](GateView gate) {
    gates.push_back(gate);
    for (int literal : gate)
      if (!degree[std::abs(literal)]++) variables.push_back(std::abs(literal));
  });
  pulse.pass(part.end - part.begin);
  sort_for_packing(gates, degree);
  Component component{renumbered(gates, variables, number), std::move(variables), false};
  component.names.insert(component.names.begin(), 0);
  pulse.pass(part.end - part.begin);
  const std::vector<int> order = order_with_small_bags(component.formula, pulse);
  return order.empty() ? std::move(component) : reordered(component, order);
}

Component shallow(const Component& component) {
  SIGMA3_ASSERT(component.ordered);
  std::vector<int> same(component.formula.variables + 1);
  std::iota(same.begin(), same.end(), 0);
  return reordered(component, dissected(Bags(component.formula, same)));
}

}  // namespace sigma3
