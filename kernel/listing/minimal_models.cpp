#include "minimal_models.hpp"

#include <algorithm>
#include <cstdlib>

namespace sigma3 {

CandidateSearch::CandidateSearch(Formula formula, Pulse& pulse)
    : formula_(std::move(formula)), pulse_(pulse), positive_in_(formula_.variables + 1),
      negative_in_(formula_.variables + 1), values_(formula_.variables + 1), uses_(formula_.variables + 1) {
  formula_.for_each([&](GateView gate) {
    GateState state{gate.cell, gate.need(), gate.size() - gate.need(), 0};
    for (int literal : gate) {
      (literal > 0 ? positive_in_ : negative_in_)[std::abs(literal)].push_back(gate.id());
      ++(literal > 0 ? uses_[literal] : state.negatives);
    }
    monotone_ &= !state.negatives;
    faults_ += state.spare < 0;
    if (state.spare == 0) forced_.push_back(gate.id());
    gates_.push_back(state);
  });
}

// Applies a literal to the counters (Sign 1), or takes it back (Sign -1).
template <int Sign>
void CandidateSearch::update(int literal) {
  const int variable = std::abs(literal);
  for (int id : (literal > 0 ? positive_in_ : negative_in_)[variable]) {
    GateState& gate = gates_[id];
    gate.need -= Sign;
    if (gate.need != (Sign > 0 ? -1 : 0)) continue;
    for (int other : GateView{gate.cell}) {
      if (other < 0) continue;
      uses_[other] -= Sign;
      faults_ += Sign * (uses_[other] == (Sign < 0) && is_true(other));
    }
  }
  for (int id : (literal > 0 ? negative_in_ : positive_in_)[variable]) {
    GateState& gate = gates_[id];
    gate.spare -= Sign;
    gate.negatives -= Sign * (literal > 0);
    faults_ += Sign * (gate.spare == (Sign > 0 ? -1 : 0));
    if (Sign > 0 && gate.spare == 0 && gate.need > 0) forced_.push_back(id);
  }
}

void CandidateSearch::assign(int literal) {
  update<1>(literal);
  values_[std::abs(literal)] = literal;
  faults_ += literal > 0 && !uses_[literal];
  trail_.push_back(literal);
}

bool CandidateSearch::propagate() {
  while (!faults_ && !forced_.empty()) {
    const GateView gate{gates_[forced_.back()].cell};
    forced_.pop_back();
    for (int literal : gate)
      if (!values_[std::abs(literal)]) assign(literal);
  }
  forced_.clear();
  return !faults_;
}

// Turns the last decision to false. Returns false if there is none.
bool CandidateSearch::backtrack() {
  if (decisions_.empty()) return false;
  const Decision last = decisions_.back();
  decisions_.pop_back();
  for (; trail_.size() > last.trail_size; trail_.pop_back()) {
    const int literal = trail_.back();
    faults_ -= literal > 0 && !uses_[literal];
    values_[std::abs(literal)] = 0;
    update<-1>(literal);
  }
  assign(-last.variable);
  return true;
}

// An open variable of the tightest gate that fails if all open variables are false, or 0.
int CandidateSearch::choose() const {
  const GateState* best = nullptr;
  for (const GateState& gate : gates_) {
    if (gate.need <= 0 || gate.negatives || (best && gate.spare >= best->spare)) continue;
    best = &gate;
    if (gate.spare == 1) break;
  }
  if (!best) return 0;
  const GateView gate{best->cell};
  return *std::find_if(gate.begin(), gate.end(), [&](int literal) { return !values_[std::abs(literal)]; });
}

bool CandidateSearch::next() {
  if (started_ && !backtrack()) return false;
  for (started_ = true;;) {
    pulse_.add(gates_.size() + 1);
    if (!propagate()) {
      if (!backtrack()) return false;
      continue;
    }
    const int variable = choose();
    if (!variable) return true;
    decisions_.push_back({trail_.size(), variable});
    assign(variable);
  }
}

Formula CandidateSearch::strictly_inside() const {
  Formula inside;
  inside.variables = formula_.variables;
  std::vector<int32_t> literals;
  formula_.for_each([&](GateView gate) {
    literals.clear();
    for (int literal : gate) {
      if (is_true(std::abs(literal))) literals.push_back(literal);
      else if (literal < 0) return;
    }
    inside.add(gate.need(), literals.data(), literals.data() + literals.size());
  });
  literals.clear();
  for (int variable = formula_.variables; variable; --variable)
    if (is_true(variable)) literals.push_back(-variable);
  inside.add(1, literals.data(), literals.data() + literals.size());
  return inside;
}

bool MinimalModels::find_next() {
  do {
    if (!search_.next()) return false;
  } while (!search_.monotone() && CandidateSearch(search_.strictly_inside(), pulse_).next());
  flip(ones_);
  ones_.clear();
  for (int literal : search_.trail())
    if (literal > 0) ones_.push_back(literal);
  flip(ones_);
  return true;
}

}  // namespace sigma3
