#include "tables.hpp"

#include <array>
#include <limits>
#include <memory>

#include "shared/assertion.hpp"
#include "spread.hpp"

namespace sigma3 {
namespace {

constexpr size_t kMostOperands = 256;  // A hub may have any number of children.

template <class Weight>
constexpr Weight kNoModel = std::numeric_limits<Weight>::max();

// Weights count from the table's lightest entry, so they seldom need more than a byte.
template <class Weight>
struct Table {
  std::unique_ptr<Weight[]> weights;
  Weight most = 0;  // Of the entries with a model.
};

// A child's table or a gate's, as seen from the blocks of the table being made.
template <class Weight>
class Operand {
 public:
  Operand(Table<Weight> table, uint32_t mask, size_t entries)
      : table_(std::move(table)), spread_(mask, entries), mask_(mask) {}

  // Adds the weights of the block that starts at `first`.
  void add_to(std::array<Weight, kBlock> (&sums)[2], uint32_t first) {
    const size_t entries = spread_.entries();
    if ((first & mask_) != held_) {
      held_ = first & mask_;
      const Weight* const from = table_.weights.get() + spread_.start(first);
      for (int value : {0, 1})
        spread_.apply(from + value * spread_.half(), weights_[value].data(), [](Weight& to, Weight own) { to = own; });
    }
    for (int value : {0, 1})
      for (size_t i = 0; i < entries; ++i)
        sums[value][i] += std::min<Weight>(weights_[value][i], kNoModel<Weight> - sums[value][i]);
  }

 private:
  Table<Weight> table_;
  Spread spread_;
  uint32_t mask_, held_ = UINT32_MAX;  // Blocks that agree on the mask have the same weights.
  std::array<Weight, kBlock> weights_[2];
};

// How many of the gate's open literals must be true.
int open_need(GateView gate, const Fixed& fixed) {
  int need = gate.need();
  for (int literal : gate) need -= fixed[std::abs(literal)] == (literal > 0);
  return need;
}

template <class Weight>
Table<Weight> table_of(int need, uint64_t scope, uint64_t negated, Pulse& pulse) {
  uint64_t flips = 0;
  int size = 0;
  for_each_bit(scope, [&](int bit) { flips |= (negated >> bit & 1) << size++; });
  Table<Weight> table{std::unique_ptr<Weight[]>(new Weight[size_t(1) << size])};
  for (uint64_t index = 0; !(index >> size); ++index) {
    if (index % kBlock == kBlock - 1) pulse.add(kBlock / 8);
    table.weights[index] = count_bits(index ^ flips) >= need ? 0 : kNoModel<Weight>;
  }
  return table;
}

// Replaces the operands by their sum.
template <class Weight>
void fold(std::vector<Operand<Weight>>& operands, size_t size, Pulse& pulse) {
  Table<Weight> sum{std::unique_ptr<Weight[]>(new Weight[2 * size])};
  const size_t entries = std::min(size, kBlock);
  for (size_t first = 0; first < size; first += kBlock) {
    pulse.add(operands.size());
    std::array<Weight, kBlock> sums[2] = {};
    for (auto& operand : operands) operand.add_to(sums, first);
    for (int value : {0, 1}) std::copy_n(sums[value].begin(), entries, &sum.weights[value * size + first]);
  }
  operands.clear();
  operands.emplace_back(std::move(sum), size - 1, entries);
}

// Fills `table` and its winners. Returns the weight from which its entries count, or kNoModel.
template <class Weight>
Weight eliminate(std::vector<Operand<Weight>>& operands, size_t size, Table<Weight>& table, uint8_t* winners,
                 Pulse& pulse) {
  constexpr Weight kNone = kNoModel<Weight>;
  table.weights.reset(new Weight[size]);
  const size_t entries = std::min(size, kBlock);
  Weight least = kNone, beyond = 0;
  std::array<uint8_t, kBlock> wins{};
  for (size_t first = 0; first < size; first += kBlock) {
    pulse.add(16 + operands.size());
    std::array<Weight, kBlock> sums[2];
    for (int value : {0, 1}) sums[value].fill(value);
    for (auto& operand : operands) operand.add_to(sums, first);
    Weight* const __restrict out = table.weights.get() + first;
    for (size_t i = 0; i < entries; ++i) {
      const Weight zero = sums[0][i], one = sums[1][i], lighter = zero < one ? zero : one;
      out[i] = lighter;
      wins[i] = lighter == kNone ? 0 : (zero == lighter ? 1 : 0) | (one == lighter ? 2 : 0);
      least = lighter < least ? lighter : least;
      const Weight next = lighter + 1;  // No model wraps to 0.
      beyond = next > beyond ? next : beyond;
    }
    for (size_t word = 0; word < entries; word += 64, winners += 16)
      for (size_t i = word; i < word + 16; ++i)
        winners[i - word] = wins[i] | wins[i + 16] << 2 | wins[i + 32] << 4 | wins[i + 48] << 6;
  }
  Weight* const __restrict all = table.weights.get();
  if (least && least != kNone)
    for (size_t i = 0; i < size; ++i) all[i] = all[i] == kNone ? kNone : all[i] - least;
  table.most = beyond - 1 - least;
  return least;
}

bool leave_out_the_fixed(const Bags& bags, const Fixed& fixed) {
  for (int variable = 1; variable <= bags.variables(); ++variable) {
    if (fixed[variable] != kOpen && bags.size(variable)) return false;
    for (int member : bags.of(variable))
      if (fixed[member] != kOpen) return false;
  }
  return true;
}

}  // namespace

Tables::Tables(const Bags& bags, const Fixed& fixed, Pulse& pulse) : bags_(bags), first_word_(bags.variables() + 2) {
  SIGMA3_ASSERT(leave_out_the_fixed(bags, fixed));
  for (int variable = 0; variable <= bags.variables(); ++variable)
    first_word_[variable + 1] = first_word_[variable] + (size_t(1) << std::max(0, bags.size(variable) - 6));
  winners_.resize(16 * first_word_.back());
  bags.for_each_gate_at(0, [&](GateView gate) { weight_ = open_need(gate, fixed) > 0 ? kNever : weight_; });
  if (weight_ != kNever && !fill<uint8_t>(fixed, pulse)) fill<uint32_t>(fixed, pulse);
}

bool Tables::unpack_winners(int variable, size_t first, size_t entries, uint8_t* __restrict wins) const {
  const uint8_t* packed = &winners_[16 * (first_word(variable) + first / 64)];
  uint8_t any = 0;
  for (size_t word = 0; word < entries; word += 64, packed += 16)
    for (size_t i = 0; i < 16; ++i) {
      for (size_t quarter = 0; quarter < 4; ++quarter) wins[word + 16 * quarter + i] = packed[i] >> 2 * quarter & 3;
      any |= packed[i];
    }
  return any;
}

// Returns false if the weights could overflow.
template <class Weight>
bool Tables::fill(const Fixed& fixed, Pulse& pulse) {
  std::vector<Table<Weight>> tables(bags_.variables() + 1);
  std::vector<uint32_t> bit_of(tables.size());
  std::vector<Operand<Weight>> operands;
  weight_ = 0;
  for (int variable = bags_.variables(); variable && weight_ != kNever; --variable) {
    uint32_t size = 1;
    for (int member : bags_.of(variable)) bit_of[member] = size, size *= 2;
    bit_of[variable] = size;
    operands.clear();
    uint64_t most = 1;
    const auto add = [&](Table<Weight> table, uint32_t scope) {
      most += table.most;
      if (operands.size() == kMostOperands) fold(operands, size, pulse);
      operands.emplace_back(std::move(table), scope ^ size, std::min<size_t>(size, kBlock));
    };
    bags_.for_each_gate_at(variable, [&](GateView gate) {
      uint32_t scope = 0, negated = 0;
      for (int literal : gate) {
        if (fixed[std::abs(literal)] != kOpen) continue;
        scope |= bit_of[std::abs(literal)];
        negated |= literal < 0 ? bit_of[-literal] : 0;
      }
      if (const int need = open_need(gate, fixed); need > 0) add(table_of<Weight>(need, scope, negated, pulse), scope);
    });
    bags_.for_each_child(variable, [&](int child) {
      uint32_t scope = 0;
      for (int member : bags_.of(child)) scope |= bit_of[member];
      add(std::move(tables[child]), scope);
    });
    if (most >= kNoModel<Weight>) return false;
    const Weight least = eliminate(operands, size, tables[variable], &winners_[16 * first_word(variable)], pulse);
    weight_ = least == kNoModel<Weight> ? kNever : weight_ + int(least);
  }
  return true;
}

}  // namespace sigma3
