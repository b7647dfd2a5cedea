#include "subcubes.hpp"

#include <algorithm>
#include <array>
#include <cmath>
#include <cstdlib>
#include <future>
#include <stdexcept>

#include "shared/bits.hpp"

namespace sigma3 {
namespace {

uint64_t binomial(int size, int chosen) {
  uint64_t value = 1;
  for (int i = 1; i <= chosen; ++i) value = value * (size - i + 1) / i;
  return value;
}

// Scores are -8 log2 of the share of a gate's free assignments that satisfy it. Disjoint positive
// gates that need nearly the whole weight leave little to spare, so for these "packed" gates each
// true literal beyond the need is discounted, the more the less slack there is.
constexpr int kSlacks = 5, kMostNeed = 7, kMostFree = 8, kRow = kMostNeed + Subcubes::kMostHigh + 1;
constexpr std::array<double, kSlacks> kDiscount = {0.02, 0.2, 0.4, 0.6, 0.8};

constexpr int row_of(bool packed, int free_literals, int need) {
  return (packed * (kMostFree + 1) + std::min(free_literals, kMostFree)) * kRow + kMostNeed - std::min(need, kMostNeed);
}

using Scores = std::array<std::array<uint8_t, 2 * (kMostFree + 1) * kRow>, kSlacks>;

Scores make_scores() {
  Scores scores{};
  for (int slack = 0; slack < kSlacks; ++slack)
    for (bool packed : {false, true})
      for (int size = 0; size <= kMostFree; ++size)
        for (int need = kMostNeed; need > kMostNeed - kRow; --need) {
          double share = 1e-30;
          for (int ones = std::max(need, 0); ones <= size; ++ones)
            share += double(binomial(size, ones)) / (1 << size) * (packed ? std::pow(kDiscount[slack], ones - need) : 1);
          scores[slack][row_of(packed, size, need)] = uint8_t(std::clamp(0.5 - 8 * std::log2(share), 0.0, 255.0));
        }
  return scores;
}

Op op_for(int size, int need) {
  static constexpr Op kSmall[2][5] = {{Op::kAny, Op::kOne, Op::kAnyOf2, Op::kAnyOf3, Op::kAny},
                                      {Op::kAtLeast, Op::kAtLeast, Op::kBoth, Op::kTwoOf3, Op::kTwoOf4}};
  if (need <= 2 && size <= 4) return kSmall[need == 2][size];
  return need == 1 ? Op::kAny : Op::kAtLeast;
}

void make_points(Points& points, Layout layout, int weight) {
  points.count = binomial(int(layout.variables), weight);
  points.blocks.reserve(blocks_for(points.count) * layout.planes * kBlockWords);
  uint64_t point = (uint64_t(1) << weight) - 1;
  for (size_t word = 0; word < words_for(points.count); ++word) {
    // Successive points differ in few variables: each change flips its plane from that bit on.
    std::array<uint64_t, 64> planes{};
    uint64_t previous = 0;
    for (uint64_t at = 0; at < 64 && 64 * word + at < points.count; ++at) {
      for_each_bit(point ^ previous, [&](int variable) { planes[variable] ^= ~uint64_t(0) << at; });
      previous = point;
      const uint64_t carried = point + (point & -point);  // Gosper's next number of the same weight.
      if (point) point = carried | (point ^ carried) >> (2 + lowest_bit(point));
    }
    uint64_t* column = points.blocks.data() + word / kBlockWords * layout.planes * kBlockWords + word % kBlockWords;
    for (size_t plane = 0; plane < layout.planes; ++plane)
      column[plane * kBlockWords] = plane < layout.variables ? planes[plane] : ~planes[plane - layout.variables];
  }
}

}  // namespace

void set_alive(AlignedWords& alive, uint64_t points) {
  const size_t words = blocks_for(points) * kBlockWords;
  alive.reserve(words);
  std::fill_n(alive.data(), points / 64, ~uint64_t(0));
  std::fill(alive.data() + points / 64, alive.data() + words, 0);
  if (points % 64) alive.data()[points / 64] = (uint64_t(1) << points % 64) - 1;
}

Subcubes::Subcubes(int n, int low, const std::vector<Clauses>& cnfs, int threads)
    : low_(low), layout_{size_t(low), size_t(low)} {
  if (low < 0 || low > n || low > kMostLow || n - low > kMostHigh) throw std::invalid_argument("no such subcubes");
  points_.resize(low + 1);
  points_made_.reset(new std::once_flag[low + 1]);
  const size_t shares = std::clamp<size_t>(cnfs.size() / 256, 1, std::max(threads, 1));
  std::vector<std::future<std::vector<Formula>>> converted;
  for (size_t share = 0; share < shares; ++share)
    converted.push_back(std::async(share ? std::launch::async : std::launch::deferred, [&, share] {
      std::vector<Formula> formulas;
      for (size_t i = cnfs.size() * share / shares; i < cnfs.size() * (share + 1) / shares; ++i)
        formulas.push_back(to_gates(cnfs[i]));
      return formulas;
    }));
  for (auto& share : converted)
    for (const Formula& formula : share.get()) {
      if (formula.variables > n) throw std::invalid_argument("a variable beyond n");
      add(formula);
    }
}

void Subcubes::add(const Formula& formula) {
  uint64_t packed_variables = 0;
  int packed_need = 0;
  formula.for_each([&](GateView gate) {
    FixedSide fixed{0, 0, 0, uint8_t(gate.need()), 0};
    Instruction instruction{};
    uint64_t variables = 0;
    for (int literal : gate) {
      const int index = std::abs(literal) - 1;
      variables |= uint64_t(1) << index;
      if (index >= low_) {
        fixed.variables |= uint32_t(1) << (index - low_);
        fixed.negated |= uint32_t(literal < 0) << (index - low_);
        continue;
      }
      const int plane = literal > 0 ? index : low_ + index;
      if (literal < 0) layout_.planes = 2 * layout_.variables;
      instruction.planes |= uint64_t(1) << plane;
      if (fixed.free_literals < 4) instruction.first[fixed.free_literals] = uint8_t(plane);
      ++fixed.free_literals;
    }
    const bool packed = gate.positive() && !(variables & packed_variables);
    if (packed) packed_variables |= variables, packed_need += gate.need();
    fixed.row = uint16_t(row_of(packed, fixed.free_literals, gate.need()));
    fixed_.push_back(fixed);
    free_.push_back(instruction);
  });
  starts_.push_back(fixed_.size());
  packed_need_.push_back(packed_need);
  longest_program_ = std::max(longest_program_, size_t(formula.gates) + 1);
}

const Points& Subcubes::points(int weight) const {
  std::call_once(points_made_[weight], [&] { make_points(points_[weight], layout_, weight); });
  return points_[weight];
}

Instruction* Subcubes::compile(size_t cnf, uint32_t subcube, Instruction* const start) const {
  Instruction* out = start;
  bool falsified = false;
  for (size_t gate = starts_[cnf]; gate < starts_[cnf + 1]; ++gate) {
    const FixedSide& fixed = fixed_[gate];
    const int need = fixed.need - fixed.met(subcube);
    *out = free_[gate];
    out->op = op_for(fixed.free_literals, need);
    out->need = uint8_t(need);
    out += need > 0;
    falsified |= need > fixed.free_literals;
  }
  *out++ = {0, {}, Op::kEndCnf, 0};
  return falsified ? start : out;
}

unsigned Subcubes::emptiness(size_t cnf, uint32_t subcube, int weight) const {
  static const Scores scores = make_scores();
  const auto& table = scores[std::clamp(weight - packed_need_[cnf], 0, kSlacks - 1)];
  unsigned sum = 0;
  for (size_t gate = starts_[cnf]; gate < starts_[cnf + 1]; ++gate) sum += table[fixed_[gate].row + fixed_[gate].met(subcube)];
  return std::min(sum, kEmptiest);
}

}  // namespace sigma3
