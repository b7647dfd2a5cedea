#include "list_form.hpp"

#include <cstdlib>
#include <cstring>
#include <numeric>

namespace sigma3 {

ListForm::ListForm(Formula formula, bool ordered)
    : formula_(std::move(formula)),
      ordered_(ordered),
      occurrence_starts_(formula_.variables + 2),
      gates_(formula_.gates),
      variables_(formula_.variables + 1) {
  formula_.for_each([&](GateView gate) {
    for (int literal : gate) ++occurrence_starts_[std::abs(literal)];
  });
  std::partial_sum(occurrence_starts_.begin(), occurrence_starts_.end(), occurrence_starts_.begin());
  occurrences_.resize(occurrence_starts_.back());
  formula_.for_each([&](GateView gate) {
    for (int literal : gate) occurrences_[--occurrence_starts_[std::abs(literal)]] = 2 * gate.id() + (literal < 0);
  });
}

void ListForm::load(const Part<Cell>& part) {
  ++round_;
  loaded_.clear();
  trail_.clear();
  propagated_ = 0;
  ones_ = 0;
  for_each_gate(part.begin, part.end, [&](GateView gate) {
    gates_[gate.id()] = {gate.cell, round_, gate.need(), gate.size(), false};
    for (int literal : gate) {
      const int variable = std::abs(literal);
      if (variables_[variable].round != round_) {
        variables_[variable] = {round_, 0, 0, variable, 0, false};
        loaded_.push_back(variable);
      }
      variables_[variable].helps += literal > 0;
    }
  });
}

// Numbers of 7 bits a byte: each gate's id and need, a 0, then the variables. None of them is 0
// itself, so the padding to whole words is unambiguous.
void ListForm::append_key(const Part<Cell>& part, std::vector<uint64_t>& keys) {
  key_bytes_.clear();
  const auto put = [&](uint32_t number) {
    for (; number > 127; number >>= 7) key_bytes_.push_back(uint8_t(number | 128));
    key_bytes_.push_back(uint8_t(number));
  };
  int previous = -1;
  for_each_gate(part.begin, part.end, [&](GateView gate) {
    put(2 * (gate.id() - previous) + (gate.need() > 1));
    if (gate.need() > 1) put(gate.need());
    previous = gate.id();
  });
  put(0);
  load(part);
  for (int variable : loaded_) put(variable);
  const size_t start = keys.size();
  keys.resize(start + (key_bytes_.size() + 7) / 8);
  std::memcpy(keys.data() + start, key_bytes_.data(), key_bytes_.size());
}

int ListForm::choose(const Part<Cell>& part) {
  load(part);
  if (ordered_) return *std::min_element(loaded_.begin(), loaded_.end());
  for_each_gate(part.begin, part.end, [&](GateView gate) {
    const int spare = gate.size() - gate.need();
    for (int literal : gate) variables_[std::abs(literal)].slot += spare == 1 ? 8 : spare == 2 ? 2 : 1;
  });
  return *std::max_element(loaded_.begin(), loaded_.end(),
                           [&](int a, int b) { return variables_[a].slot < variables_[b].slot; });
}

// Returns false if the variable has the other value already.
bool ListForm::assign(int literal) {
  int& value = variables_[std::abs(literal)].value;
  const int wanted = literal > 0 ? 1 : -1;
  if (value) return value == wanted;
  value = wanted;
  ones_ += literal > 0;
  trail_.push_back(literal);
  return true;
}

// A variable that helps no gate only adds weight. Unless it is negated somewhere, it is gone anyway.
void ListForm::drop_unhelpful(int variable) {
  if (variables_[variable].value) return;
  assign(-variable);
  const auto first = occurrences_.begin() + occurrence_starts_[variable];
  const auto last = occurrences_.begin() + occurrence_starts_[variable + 1];
  if (proof_ && std::any_of(first, last, [](int occurrence) { return occurrence & 1; })) proof_->note_unhelpful(variable);
}

// `open` counts the literals that propagation has not reached yet. With none to spare, all must hold.
bool ListForm::settle(GateState& gate) {
  if (gate.open < gate.need) return false;
  if (gate.open == gate.need)
    for (int literal : GateView{gate.cell})
      if (!variables_[std::abs(literal)].value) assign(literal);
  return true;
}

bool ListForm::propagate() {
  while (propagated_ < trail_.size()) {
    const int literal = trail_[propagated_++], variable = std::abs(literal);
    for (int at = occurrence_starts_[variable]; at < occurrence_starts_[variable + 1]; ++at) {
      GateState& gate = gates_[occurrences_[at] / 2];
      if (gate.round != round_ || gate.need == 0) continue;
      --gate.open;
      if ((occurrences_[at] & 1) != (literal < 0)) {
        if (!settle(gate)) return false;
      } else if (--gate.need == 0) {
        for (int other : GateView{gate.cell})
          if (other > 0 && --variables_[other].helps == 0) drop_unhelpful(other);
      }
    }
  }
  return true;
}

// Positive gates on disjoint variables: their needs add up to a lower bound on the weight.
int ListForm::pack(const Part<Cell>& part) {
  for (int variable : loaded_) variables_[variable].packed = false;
  for_each_gate(part.begin, part.end, [&](GateView gate) { gates_[gate.id()].packed = false; });
  int bound = 0;
  for (bool any_width : {false, true}) {
    if (ordered_ && !any_width) continue;
    for_each_gate(part.begin, part.end, [&](GateView view) {
      GateState& gate = gates_[view.id()];
      if (gate.need == 0 || (!any_width && gate.open > 2 * gate.need)) return;
      for (int literal : view) {
        const VariableState& variable = variables_[std::abs(literal)];
        if (!variable.value && (literal < 0 || variable.packed)) return;
      }
      for (int literal : view) variables_[std::abs(literal)].packed = true;
      gate.packed = true;
      bound += gate.need;
    });
  }
  return bound;
}

void ListForm::note_packing(const Part<Cell>& part) const {
  for_each_gate(part.begin, part.end, [&](GateView view) {
    if (!gates_[view.id()].packed) return;
    for (int literal : view)
      if (!variables_[std::abs(literal)].value) proof_->note_member(literal);
    proof_->note_group(gates_[view.id()].need);
  });
}

int ListForm::leader_of(int variable) {
  while (variables_[variable].leader != variable)
    variable = variables_[variable].leader = variables_[variables_[variable].leader].leader;
  return variable;
}

// Hands out the connected components, keeping the order of the gates within each.
void ListForm::split(const Part<Cell>& part, Arena<Cell>& arena, std::vector<Part<Cell>>& parts) {
  const auto is_open = [&](int literal) { return !variables_[std::abs(literal)].value; };
  const auto for_each_unmet = [&](auto visit) {
    for_each_gate(part.begin, part.end, [&](GateView view) {
      const GateState& gate = gates_[view.id()];
      if (gate.need) visit(view, gate, leader_of(std::abs(*std::find_if(view.begin(), view.end(), is_open))));
    });
  };
  for_each_unmet([&](GateView view, const GateState&, int leader) {
    for (int literal : view)
      if (is_open(literal)) variables_[leader_of(std::abs(literal))].leader = leader;
  });
  std::vector<size_t> sizes;
  for_each_unmet([&](GateView, const GateState& gate, int leader) {
    int& slot = variables_[leader].slot;
    if (!slot) sizes.push_back(0), slot = int(sizes.size());
    sizes[slot - 1] += GateView::kHeader + gate.open;
  });
  const size_t first = parts.size();
  Cell* const cells = arena.take(std::accumulate(sizes.begin(), sizes.end(), size_t(0)));
  size_t offset = 0;
  for (size_t size : sizes) parts.push_back({cells + offset, cells + offset, 0}), offset += size;
  for_each_unmet([&](GateView view, const GateState& gate, int leader) {
    Part<Cell>& component = parts[first + variables_[leader].slot - 1];
    Cell* out = cells + (component.end - cells);
    for (int header : {view.id(), gate.need, gate.open}) *out++ = header;
    component.end = std::copy_if(view.begin(), view.end(), out, is_open);
    component.bound += gate.packed ? gate.need : 0;
  });
}

Reduction ListForm::reduce(const Part<Cell>& part, int literal, int budget, Arena<Cell>& arena,
                           std::vector<Part<Cell>>& parts, std::vector<int>* ones_set, Proof* proof) {
  proof_ = proof;
  load(part);
  if (literal) {
    assign(literal);
  } else {
    bool consistent = true;
    for_each_gate(part.begin, part.end, [&](GateView gate) { consistent &= settle(gates_[gate.id()]); });
    if (!consistent) return {kNever, false};
    for (int variable : loaded_)
      if (!variables_[variable].helps) drop_unhelpful(variable);
  }
  Reduction reduction{0, false};
  for (;;) {
    if (!propagate()) return {kNever, reduction.narrowed};
    reduction.bound = ones_ + pack(part);
    if (reduction.bound > budget) {
      if (proof) note_packing(part);
      return reduction;
    }
    if (reduction.bound < budget) break;
    for (int variable : loaded_)  // The packed gates use up the whole budget.
      if (!variables_[variable].packed && !variables_[variable].value) assign(-variable);
    if (propagated_ == trail_.size()) break;
    if (proof) note_packing(part), proof->note_tight();
    reduction.narrowed = true;
  }
  if (ones_set) std::copy_if(trail_.begin(), trail_.end(), std::back_inserter(*ones_set), [](int l) { return l > 0; });
  split(part, arena, parts);
  return reduction;
}

}  // namespace sigma3
