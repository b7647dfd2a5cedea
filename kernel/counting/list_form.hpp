// A formula of any size, each gate a list of literals. Every operation takes time linear in the
// part, not in the whole formula. See search.hpp for the contract.
#pragma once

#include <cstdlib>
#include <vector>

#include "shared/gates.hpp"
#include "shared/natural.hpp"
#include "part.hpp"
#include "proof.hpp"

namespace sigma3 {

class ListForm {
 public:
  using Count = Natural;
  using Cell = int32_t;  // Laid out as GateView reads them.

  // With `ordered`, branching takes the lowest variable; otherwise the most constrained one.
  ListForm(Formula formula, bool ordered);

  Part<Cell> whole() const { return {formula_.cells.data(), formula_.cells.data() + formula_.cells.size(), 0}; }

  static bool is_one_gate(const Part<Cell>& part) { return GateView{part.begin}.end() == part.end; }
  static int need_of_first(const Part<Cell>& part) { return GateView{part.begin}.need(); }

  // Once for each gate that it is in.
  template <class Visit>
  static void for_each_variable(const Part<Cell>& part, Visit visit) {
    for_each_gate(part.begin, part.end, [&](GateView gate) {
      for (int literal : gate) visit(std::abs(literal));
    });
  }

  static Count count_of_first(const Part<Cell>& part) {
    return Natural::binomial(GateView{part.begin}.size(), need_of_first(part));
  }

  // So that a step takes about as long as one on masks. A large formula misses the processor's cache.
  int steps_a_cell() const { return 6 + std::min(24, formula_.variables / 5000); }

  static bool worth_caching(const Part<Cell>&) { return true; }
  void append_key(const Part<Cell>& part, std::vector<uint64_t>& keys);
  int choose(const Part<Cell>& part);
  Reduction reduce(const Part<Cell>& part, int literal, int budget, Arena<Cell>& arena, std::vector<Part<Cell>>& parts,
                   std::vector<int>* ones_set, Proof* proof);

 private:
  struct GateState {
    const Cell* cell;
    uint64_t round;  // The gate belongs to the part in hand if this is the current round.
    int need, open;
    bool packed;
  };

  struct VariableState {
    uint64_t round;  // Likewise.
    int value;       // 1, -1, or 0 while open.
    int helps;       // Unmet gates in which it is positive.
    int leader;      // For union-find.
    int slot;        // A score, or the number of its component.
    bool packed;
  };

  void load(const Part<Cell>& part);
  bool assign(int literal);
  void drop_unhelpful(int variable);
  bool settle(GateState& gate);
  bool propagate();
  int pack(const Part<Cell>& part);
  void note_packing(const Part<Cell>& part) const;
  int leader_of(int variable);
  void split(const Part<Cell>& part, Arena<Cell>& arena, std::vector<Part<Cell>>& parts);

  Formula formula_;
  bool ordered_;
  std::vector<int> occurrence_starts_, occurrences_;  // Per variable: 2 * gate id + (1 if negative).
  std::vector<GateState> gates_;
  std::vector<VariableState> variables_;
  std::vector<int> loaded_, trail_;
  std::vector<uint8_t> key_bytes_;
  size_t propagated_ = 0;
  uint64_t round_ = 0;
  int ones_ = 0;
  Proof* proof_ = nullptr;  // Of the reduction in hand.
};

}  // namespace sigma3
