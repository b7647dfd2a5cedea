// A connected formula, made ready for the search: its order, and the representation that suits it.
#pragma once

#include <vector>

#include "list_form.hpp"
#include "mask_form.hpp"

namespace sigma3 {

// The variables are numbered from 1. `names[v]` is v's number in the whole CNF.
struct Component {
  Formula formula;
  std::vector<int> names;
  bool ordered;  // The numbers follow a tree decomposition, from its root.
};

// `degree` and `number` are scratch space, one entry for each variable of the whole CNF.
Component component_of(const Part<int32_t>& part, std::vector<int>& degree, std::vector<int>& number, Pulse& pulse);

// The same in an order that keeps the search's path short. Pre: it is ordered.
Component shallow(const Component& component);

// The memory that the search's path may take.
inline size_t path_bytes(const Component& component, size_t memory) {
  return memory / 8 + 2048 * component.formula.cells.size();
}

// Calls `visit` with a form, and with the component in that form's numbers.
template <class Visit>
auto with_form(const Component& component, Visit visit) {
  const int size = component.formula.variables;
  if (size <= 64) return visit(MaskForm<uint64_t>(component.formula, component.ordered), component);
  if (size <= 128) return visit(MaskForm<Wide>(component.formula, component.ordered), component);
  if (!component.ordered) return visit(ListForm(component.formula, false), component);
  const Component own = shallow(component);
  return visit(ListForm(own.formula, true), own);
}

}  // namespace sigma3
