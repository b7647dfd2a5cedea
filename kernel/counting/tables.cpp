#include "tables.hpp"

#include <array>
#include <atomic>
#include <cmath>
#include <cstdlib>
#include <future>
#include <memory>
#include <optional>

#include "shared/bits.hpp"

namespace sigma3 {
namespace {

constexpr int kMostFixed = 24;
constexpr int kEntriesAStep = 8;
constexpr double kCachedEntries = 1e6;  // Smaller tables than this are no faster.
constexpr double kWorthForCache = 1.1;  // The extra work that halving a larger table is worth.
constexpr size_t kEntryBytes = 1 + sizeof(Wide);
constexpr size_t kBlock = 256;     // Entries are worked out a block at a time.
constexpr uint8_t kNoModel = 255;  // Above any weight on 128 variables.

Wide bit(int index) { return Wide(1) << index; }

int highest_bit(Wide set) {
  return set >> 64 ? 127 - __builtin_clzll(uint64_t(set >> 64)) : 63 - __builtin_clzll(uint64_t(set));
}

Wide scope_of(GateView gate) {
  Wide scope = 0;
  for (int literal : gate) scope |= bit(std::abs(literal) - 1);
  return scope;
}

struct Cost {
  double entries = 0, peak = 0;
};

// What one round of elimination makes in all, and holds at once.
Cost cost_of(const Formula& formula, Wide fixed) {
  std::array<Wide, 128> bags{};
  std::array<double, 128> waiting{};
  Cost cost;
  double held = 0;
  const auto add = [&](Wide scope) {
    const double size = std::ldexp(1, count_bits(scope));
    cost.entries += size;
    cost.peak = std::max(cost.peak, held += size);
    if (scope) bags[highest_bit(scope)] |= scope, waiting[highest_bit(scope)] += size;
  };
  formula.for_each([&](GateView gate) { add(scope_of(gate) & ~fixed); });
  for (int index = formula.variables; index--;) {
    add(bags[index] & ~bit(index));
    held -= waiting[index];
  }
  return cost;
}

// Bit i of an entry's index is the i-th lowest variable of the scope. So the variable that goes
// next is the top bit of every table that has it.
template <class Count>
struct Table {
  explicit Table(Wide variables)
      : scope(variables), size(size_t(1) << count_bits(variables)), weights(new uint8_t[size]) {}

  Wide scope;
  size_t size;
  std::unique_ptr<uint8_t[]> weights;
  std::unique_ptr<Count[]> counts;  // None for a gate, whose counts are all 1.
};

template <class Count>
Table<Count> table_of(GateView gate, Wide fixed, Wide ones) {
  Table<Count> table(scope_of(gate) & ~fixed);
  int need = gate.need();
  size_t negated = 0;
  for (int literal : gate) {
    const Wide variable = bit(std::abs(literal) - 1);
    if (variable & fixed) need -= ((variable & ones) != 0) == (literal > 0);
    else if (literal < 0) negated |= size_t(1) << count_bits(table.scope & (variable - 1));
  }
  for (uint64_t index = 0; index < table.size; ++index)
    table.weights[index] = count_bits(uint64_t(index ^ negated)) >= need ? 0 : kNoModel;
  return table;
}

using WeightBlock = std::array<uint8_t, kBlock>;

// One half of a table, for one value of its top variable, as seen from the blocks of a larger scope.
template <class Count>
class Operand {
 public:
  Operand(const Table<Count>& table, int value, Wide scope) : table_(table), half_(value * table.size / 2) {
    int position = 0, found = 0;
    for_each_bit(scope, [&](int index) { strides_[position++] = table.scope & bit(index) ? size_t(1) << found++ : 0; });
    for (size_t entry = 1; entry < kBlock; ++entry)
      offsets_[entry] = uint8_t(offsets_[entry & (entry - 1)] + strides_[lowest_bit(uint64_t(entry))]);
  }

  // Moves to the block that starts at `first`, and adds its weights. False if no model is left.
  bool add_weights(uint64_t first, WeightBlock& sums) {
    size_t start = half_;
    for_each_bit(first, [&](int position) { start += strides_[position]; });
    if (start != start_) spread(table_.weights.get() + (start_ = start), weights_.data());
    uint8_t least = kNoModel;
    for (size_t i = 0; i < kBlock; ++i) {
      sums[i] += std::min<uint8_t>(weights_[i], kNoModel - sums[i]);
      least = std::min(least, sums[i]);
    }
    return least != kNoModel;
  }

  // Multiplies `product`, which stands for all 1s while null, by the counts of the current block.
  // Returns false on overflow.
  bool multiply(const Count*& product, Count* room) const {
    if (!table_.counts) return true;
    const Count* const factors = table_.counts.get() + start_;
    bool lost = false;
    if (product) {
      for (size_t i = 0; i < kBlock; ++i) lost |= __builtin_mul_overflow(product[i], factors[offsets_[i]], room + i);
    } else if (!dense()) {
      spread(factors, room);
    }
    product = product || !dense() ? room : factors;
    return !lost;
  }

 private:
  bool dense() const { return offsets_[kBlock - 1] == kBlock - 1; }

  template <class Value>
  void spread(const Value* __restrict from, Value* __restrict to) const {
    if (dense()) return void(std::copy_n(from, kBlock, to));
    if (!offsets_[kBlock - 1]) return void(std::fill_n(to, kBlock, *from));
#pragma GCC unroll 8
    for (size_t i = 0; i < kBlock; ++i) to[i] = from[offsets_[i]];
  }

  const Table<Count>& table_;
  size_t half_, start_ = SIZE_MAX;
  std::array<size_t, 64> strides_{};
  WeightBlock offsets_{}, weights_{};
};

// Multiplies the tables of a bucket and sums out their top variable. A table smaller than a block
// repeats to fill one. Returns false on overflow.
template <class Count>
bool eliminate(const std::vector<Table<Count>>& bucket, Table<Count>& out, Pulse& pulse) {
  out.counts.reset(new Count[out.size]);
  std::vector<Operand<Count>> operands[2];
  for (int value : {0, 1})
    for (const auto& table : bucket) operands[value].emplace_back(table, value, out.scope);
  std::array<Count, kBlock> all_ones, room[2];
  all_ones.fill(1);
  bool exact = true;
  for (size_t first = 0; first < out.size && exact; first += kBlock) {
    const size_t entries = std::min(out.size, kBlock);
    pulse.add(kBlock / kEntriesAStep + bucket.size());
    WeightBlock weights[2];
    std::array<int8_t, kBlock> wins[2];  // All bits set where a value gives the least weight.
    const Count* counts[2] = {};
    for (int value : {0, 1}) {
      weights[value].fill(uint8_t(value));
      const auto keeps_a_model = [&](auto& operand) { return operand.add_weights(first, weights[value]); };
      if (std::all_of(operands[value].begin(), operands[value].end(), keeps_a_model))
        for (const auto& operand : operands[value]) exact &= operand.multiply(counts[value], room[value].data());
      if (!counts[value]) counts[value] = all_ones.data();
    }
    WeightBlock least;
    uint8_t any = 0;
    for (size_t i = 0; i < kBlock; ++i) {
      const uint8_t a = weights[0][i], b = weights[1][i], lighter = a < b ? a : b;
      least[i] = lighter;
      wins[0][i] = -((a == lighter) & (a != kNoModel));
      wins[1][i] = -((b == lighter) & (b != kNoModel));
      any |= ~lighter;
    }
    std::copy_n(least.begin(), entries, out.weights.get() + first);
    Count* const __restrict sums = out.counts.get() + first;
    if (!any) continue;  // The counts of a block with no model are never read.
    // While the top bits stay clear, no sum can overflow.
    Count bits = 0;
    for (size_t i = 0; i < entries; ++i) {
      const Count a = counts[0][i] & Count(wins[0][i]), b = counts[1][i] & Count(wins[1][i]);
      bits |= a | b;
      sums[i] = a + b;
    }
    exact &= !(bits >> (8 * sizeof(Count) - 1));
  }
  return exact;
}

// One round: the lightest models in which the fixed variables are as in `ones`. None on overflow.
template <class Count>
std::optional<Outcome<Wide>> solve_round(const Formula& formula, Wide fixed, Wide ones, Pulse& pulse) {
  Outcome<Wide> round{count_bits(ones), 1};
  std::vector<std::vector<Table<Count>>> buckets(formula.variables);
  const auto add = [&](Table<Count> table) {
    if (table.scope) return buckets[highest_bit(table.scope)].push_back(std::move(table));
    if (table.weights[0] == kNoModel || !round.count) return void(round = {kNever, 0});
    round.weight += table.weights[0];
    if (table.counts) round.count *= table.counts[0];
  };
  formula.for_each([&](GateView gate) { add(table_of<Count>(gate, fixed, ones)); });
  for (int index = formula.variables; index-- && round.count;) {
    if (buckets[index].empty()) continue;
    Wide scope = 0;
    for (const auto& table : buckets[index]) scope |= table.scope;
    Table<Count> summed(scope & ~bit(index));
    if (!eliminate(buckets[index], summed, pulse)) return std::nullopt;
    buckets[index].clear();
    add(std::move(summed));
  }
  return round;
}

void merge(Outcome<Wide>& total, Outcome<Wide> other) {
  if (other.weight < total.weight) total = other;
  else if (other.weight == total.weight) total.count += other.count;
}

}  // namespace

TablePlan::TablePlan(Formula formula, size_t memory, int threads) : formula_(std::move(formula)), threads_(threads) {
  const double room = double(memory) / kEntryBytes;
  Cost cost = cost_of(formula_, 0);
  while (cost.peak > std::min(room, kCachedEntries) && count_bits(fixed_) < kMostFixed) {
    Wide best = fixed_;
    Cost best_cost = cost;
    for (int index = 0; index < formula_.variables; ++index) {
      const Cost other = cost_of(formula_, fixed_ | bit(index));
      if (other.entries < best_cost.entries) best_cost = other, best = fixed_ | bit(index);
    }
    if (best == fixed_ || (cost.peak <= room && 2 * best_cost.entries > kWorthForCache * cost.entries)) break;
    fixed_ = best;
    cost = best_cost;
  }
  const double rounds = std::ldexp(1, count_bits(fixed_));
  steps_ = cost.peak > room ? INFINITY : rounds * cost.entries / kEntriesAStep;
  threads_ = int(std::max(1.0, std::min({double(threads), rounds, room / cost.peak})));
}

Outcome<Natural> TablePlan::solve(Pulse& pulse) const {
  const uint64_t rounds = uint64_t(1) << count_bits(fixed_);
  std::atomic<uint64_t> next{0};
  std::atomic<bool> halted{false};
  const auto work = [&](Pulse& own) {
    Outcome<Wide> total{kNever, 0};
    bool narrow = true;
    for (uint64_t round; !halted && (round = next++) < rounds;) {
      Wide ones = 0;
      for_each_bit(fixed_, [&](int index) { ones |= Wide(round & 1) << index, round >>= 1; });
      auto result = narrow ? solve_round<uint64_t>(formula_, fixed_, ones, own) : std::nullopt;
      narrow = result.has_value();
      // An entry counts assignments of one weight to at most 128 variables, so 127 bits always do.
      merge(total, narrow ? *result : solve_round<Wide>(formula_, fixed_, ones, own).value());
    }
    return total;
  };
  // The steps are paid in advance, so that their number does not depend on the threads.
  pulse.add(uint64_t(steps_));
  std::vector<std::future<Outcome<Wide>>> helpers;
  try {
    for (int thread = 1; thread < threads_; ++thread)
      helpers.push_back(std::async(std::launch::async, [&] {
        Pulse own([&] {
          if (halted) throw GaveUp{};
        });
        return work(own);
      }));
    Pulse own = pulse.unlimited();
    Outcome<Wide> total = work(own);
    for (auto& helper : helpers) {
      while (helper.wait_for(std::chrono::milliseconds(50)) != std::future_status::ready) own.add(1 << 16);
      merge(total, helper.get());
    }
    return {total.weight, total.count};
  } catch (...) {
    halted = true;
    throw;
  }
}

}  // namespace sigma3
