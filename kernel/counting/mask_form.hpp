// A formula on at most 128 variables, each gate a pair of bit masks. See search.hpp for the
// contract, and list_form.hpp for the same at any size.
#pragma once

#include <array>
#include <vector>

#include "shared/bits.hpp"
#include "shared/gates.hpp"
#include "part.hpp"
#include "proof.hpp"

namespace sigma3 {

template <class Mask>
class MaskForm {
 public:
  using Count = Wide;  // Lightest models on 128 variables number less than 2^128.
  static constexpr int kMostVariables = 8 * sizeof(Mask);

  struct __attribute__((packed, aligned(8))) Cell {
    Mask positive, negative;
    uint32_t state;  // A number of its own for each gate and each need that it can have.
    int16_t need, packed;
  };

  // With `ordered`, branching takes the lowest variable; otherwise the most constrained one.
  MaskForm(const Formula& formula, bool ordered) : ordered_(ordered) {
    uint32_t states = 0;
    formula.for_each([&](GateView gate) {
      states += gate.need();
      Cell cell{0, 0, states - 1, int16_t(gate.need()), 0};
      for (int literal : gate) {
        if (literal > 0) cell.positive |= bit(literal);
        if (literal < 0) cell.negative |= bit(-literal);
      }
      cells_.push_back(cell);
    });
    key_words_ = kMaskWords + (states + 63) / 64;
  }

  Part<Cell> whole() const { return {cells_.data(), cells_.data() + cells_.size(), 0}; }

  static int steps_a_cell() { return 1; }
  static bool is_one_gate(const Part<Cell>& part) { return part.end - part.begin == 1; }
  static int need_of_first(const Part<Cell>& part) { return part.begin->need; }

  template <class Visit>
  static void for_each_variable(const Part<Cell>& part, Visit visit) {
    for_each_bit(variables_of(part.begin, part.end), [&](int index) { visit(index + 1); });
  }

  static Count count_of_first(const Part<Cell>& part) {
    const int size = count_bits(part.begin->positive);
    return part.begin->need == 1 ? size : pascal()[size][part.begin->need];
  }

  // Where gates crowd the variables, the same part hardly ever comes up twice.
  bool worth_caching(const Part<Cell>& part) const {
    return ordered_ || !crowded(part.end - part.begin, variables_of(part.begin, part.end));
  }

  // The variables and the gates' states determine the part.
  void append_key(const Part<Cell>& part, std::vector<uint64_t>& keys) const {
    keys.resize(keys.size() + key_words_);
    uint64_t* key = keys.data() + keys.size() - key_words_;
    Mask variables = 0;
    for (const Cell* cell = part.begin; cell != part.end; ++cell) {
      variables |= cell->positive | cell->negative;
      key[kMaskWords + cell->state / 64] |= uint64_t(1) << cell->state % 64;
    }
    for (int word = 0; word < kMaskWords; ++word) key[word] = uint64_t(variables >> 64 * word);
  }

  int choose(const Part<Cell>& part) const {
    if (ordered_) return lowest_bit(variables_of(part.begin, part.end)) + 1;
    std::array<uint32_t, kMostVariables> score{};
    Mask all = 0;
    for (const Cell* cell = part.begin; cell != part.end; ++cell) {
      const Mask variables = cell->positive | cell->negative;
      const int spare = count_bits(variables) - cell->need;
      const uint32_t urgency = spare == 1 ? 8 : spare == 2 ? 2 : 1;
      for_each_bit(variables, [&](int index) { score[index] += urgency; });
      all |= variables;
    }
    int best = lowest_bit(all);
    for_each_bit(all, [&](int index) { best = score[index] > score[best] ? index : best; });
    return best + 1;
  }

  Reduction reduce(const Part<Cell>& part, int literal, int budget, Arena<Cell>& arena,
                   std::vector<Part<Cell>>& parts, std::vector<int>* ones_set, Proof* proof) const {
    Cell* const begin = arena.take(part.end - part.begin);
    Cell* end;
    const Cell *source = part.begin, *source_end = part.end;
    Mask ones = literal > 0 ? bit(literal) : 0, zeros = literal < 0 ? bit(-literal) : 0, all_ones = 0, variables;
    Reduction reduction{0, false};
    for (;; source = begin, source_end = end) {
      all_ones |= ones;
      const Mask open = ~(ones | zeros);
      Mask units = 0, negative_units = 0, positive = 0, negative = 0;
      end = begin;
      for (; source != source_end; ++source) {
        const int met = count_bits(Mask(source->positive & ones)) + ((source->negative & zeros) != 0);
        const Cell cell{source->positive & open, source->negative & open, source->state - met,
                        int16_t(source->need - met), 0};
        *end = cell;
        const bool stays = cell.need > 0;
        end += stays;
        const Mask keep = -Mask(stays);
        positive |= cell.positive & keep;
        negative |= cell.negative & keep;
        const int spare = count_bits(Mask(cell.positive | cell.negative)) - cell.need;
        if (__builtin_expect(stays & (spare <= 0), 0)) {
          if (spare < 0) return {kNever, reduction.narrowed};
          units |= cell.positive;
          negative_units |= cell.negative;
        }
      }
      if (units & negative_units) return {kNever, reduction.narrowed};
      ones = units;
      zeros = negative_units | (negative & ~positive);  // A variable that helps no gate only adds weight.
      if (proof) for_each_bit(Mask(negative & ~positive), [&](int index) { proof->note_unhelpful(index + 1); });
      if (ones | zeros) continue;

      variables = positive;
      Mask packed = 0;
      reduction.bound = count_bits(all_ones) + pack(begin, end, packed);
      if (reduction.bound < budget || (reduction.bound == budget && packed == variables)) break;
      if (proof) note_packing(begin, end, *proof);
      if (reduction.bound > budget) return reduction;
      if (proof) proof->note_tight();
      zeros = variables & ~packed;  // The packed gates use up the whole budget.
      reduction.narrowed = true;
    }
    if (ones_set) for_each_bit(all_ones, [&](int index) { ones_set->push_back(index + 1); });
    split(begin, end, variables, arena, parts);
    return reduction;
  }

 private:
  static constexpr int kMaskWords = sizeof(Mask) / 8;

  static Mask bit(int variable) { return Mask(1) << (variable - 1); }
  static bool crowded(ptrdiff_t gates, Mask variables) { return gates > 2 * count_bits(variables); }

  static Mask variables_of(const Cell* cell, const Cell* end) {
    Mask variables = 0;
    for (; cell != end; ++cell) variables |= cell->positive | cell->negative;
    return variables;
  }

  static const std::vector<std::vector<Count>>& pascal() {
    static const auto rows = [] {
      std::vector<std::vector<Count>> made;
      for (int size = 0; size <= kMostVariables; ++size) {
        made.emplace_back(size + 1, 1);
        for (int i = 1; i < size; ++i) made[size][i] = made[size - 1][i - 1] + made[size - 1][i];
      }
      return made;
    }();
    return rows;
  }

  // Positive gates on disjoint variables: their needs add up to a lower bound on the weight.
  // An ordered search keeps to the gates' own order, which has the best packing of the whole first.
  int pack(Cell* begin, Cell* end, Mask& packed) const {
    int bound = 0;
    const auto take = [&](Cell* cell, bool wanted) {
      const bool fits = wanted & !(cell->negative | (cell->positive & packed));
      packed |= cell->positive & -Mask(fits);
      bound += cell->need & -int(fits);
      cell->packed |= fits;
    };
    if (!ordered_)
      for (Cell* cell = begin; cell != end; ++cell) take(cell, count_bits(cell->positive) <= 2 * cell->need);
    for (Cell* cell = begin; cell != end; ++cell) take(cell, true);
    return bound;
  }

  static void note_packing(const Cell* cell, const Cell* end, Proof& proof) {
    for (; cell != end; ++cell) {
      if (!cell->packed) continue;
      for_each_bit(cell->positive, [&](int index) { proof.note_member(index + 1); });
      proof.note_group(cell->need);
    }
  }

  static Part<Cell> part_of(const Cell* begin, const Cell* end) {
    int bound = 0;
    for (const Cell* cell = begin; cell != end; ++cell) bound += cell->need * cell->packed;
    return {begin, end, bound};
  }

  // Hands out the connected components, keeping the order of the gates within each.
  static void split(Cell* begin, Cell* end, Mask variables, Arena<Cell>& arena, std::vector<Part<Cell>>& parts) {
    Cell* out = nullptr;
    while (begin != end) {
      Mask reached = begin->positive | begin->negative;
      for (Mask before = 0; reached != before && reached != variables;) {
        before = reached;
        for (const Cell* cell = begin; cell != end; ++cell) {
          const Mask own = cell->positive | cell->negative;
          reached |= own & -Mask((own & reached) != 0);
        }
      }
      if (reached == variables) return parts.push_back(part_of(begin, end));
      if (!out) out = arena.take(end - begin + 1);
      Cell *const first = out, *rest = begin;
      for (const Cell* source = begin; source != end; ++source) {
        const Cell cell = *source;
        const bool inside = ((cell.positive | cell.negative) & reached) != 0;
        *out = *rest = cell;
        out += inside;
        rest += !inside;
      }
      parts.push_back(part_of(first, out));
      end = rest;
      variables &= ~reached;
    }
  }

  std::vector<Cell> cells_;
  size_t key_words_;
  bool ordered_;
};

}  // namespace sigma3
