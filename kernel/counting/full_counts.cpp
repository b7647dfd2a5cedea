#include <memory>

#include "shared/assertion.hpp"
#include "spread.hpp"
#include "table_counts.hpp"

namespace sigma3 {
namespace {

// A count for each entry, in the first of the two arrays that is wide enough.
struct Counts {
  std::unique_ptr<uint64_t[]> narrow;
  std::unique_ptr<Wide[]> wide;
  int bits = 0;  // No count has more.
  size_t bytes = 0;
};

struct Factor {
  Counts counts;
  Spread spread;
};

int bits_of(Wide number) {
  int bits = 0;
  for (; number; number >>= 1) ++bits;
  return bits;
}

// A sum of two products of these factors has no more bits.
size_t most_bits_in_a_sum(const std::vector<Factor>& factors) {
  size_t bits = 1;
  for (const Factor& factor : factors) bits += factor.counts.bits;
  return bits;
}

// Returns the most bits in a count. Pre: the sums fit.
template <class Count>
int sum_winners(const Tables& tables, int variable, const std::vector<Factor>& factors, Count* out, Pulse& pulse) {
  SIGMA3_ASSERT(most_bits_in_a_sum(factors) <= 8 * sizeof(Count));
  const size_t size = size_t(1) << tables.bags().size(variable), entries = std::min(size, kBlock);
  Count all = 0;
  for (size_t first = 0; first < size; first += kBlock) {
    pulse.add(entries / 8 + 1);
    std::array<uint8_t, kBlock> wins;
    if (!tables.unpack_winners(variable, first, entries, wins.data())) {
      std::fill_n(out + first, entries, 0);
      continue;
    }
    std::array<Count, kBlock> products[2];
    for (int value : {0, 1}) {
      Count* const product = products[value].data();
      for (size_t i = 0; i < entries; ++i) product[i] = wins[i] >> value & 1;
      for (const auto& [counts, spread] : factors) {
        const size_t start = spread.start(first) + value * spread.half();
        const auto multiply = [](Count& to, auto by) { to *= by; };
        if (counts.narrow)
          spread.apply(counts.narrow.get() + start, product, multiply);
        else
          spread.apply(counts.wide.get() + start, product, multiply);
      }
    }
    for (size_t i = 0; i < entries; ++i) all |= out[first + i] = products[0][i] + products[1][i];
  }
  return bits_of(all);
}

}  // namespace

std::optional<Natural> count_all_entries(const Tables& tables, size_t memory, Pulse& pulse) {
  SIGMA3_ASSERT(tables.weight() != kNever);
  const Bags& bags = tables.bags();
  std::vector<Counts> counts(bags.variables() + 1);
  std::vector<uint32_t> bit_of(counts.size());
  std::vector<Factor> factors;
  size_t held = 0;
  for (int variable = bags.variables(); variable; --variable) {
    uint32_t size = 1;
    for (int member : bags.of(variable)) bit_of[member] = size, size *= 2;
    bit_of[variable] = 0;
    for (const Factor& used : factors) held -= used.counts.bytes;
    factors.clear();
    int64_t bits = 2;
    bags.for_each_child(variable, [&](int child) {
      uint32_t mask = 0;
      for (int member : bags.of(child)) mask |= bit_of[member];
      bits += counts[child].bits;
      if (bits <= 128) factors.push_back({std::move(counts[child]), {mask, std::min<size_t>(size, kBlock)}});
    });
    Counts& own = counts[variable];
    own.bytes = size * (bits > 64 ? sizeof(Wide) : sizeof(uint64_t));
    held += own.bytes;
    if (bits > 128 || held > memory) return std::nullopt;
    if (bits > 64)
      own.wide.reset(new Wide[size]);
    else
      own.narrow.reset(new uint64_t[size]);
    own.bits = own.wide ? sum_winners(tables, variable, factors, own.wide.get(), pulse)
                        : sum_winners(tables, variable, factors, own.narrow.get(), pulse);
  }
  Natural total = 1;
  bags.for_each_child(0, [&](int top) { total *= counts[top].wide ? counts[top].wide[0] : counts[top].narrow[0]; });
  return total;
}

}  // namespace sigma3
