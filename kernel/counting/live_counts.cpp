// An entry is live if some lightest model passes it. The live entries are marked from the root
// down, and counted from the leaves up.
#include <algorithm>
#include <array>

#include "shared/assertion.hpp"
#include "shared/bits.hpp"
#include "table_counts.hpp"

namespace sigma3 {
namespace {

// From an assignment to a variable's bag and itself, which is the top bit, to an entry of a child.
class Projection {
 public:
  Projection(const Bags& bags, int variable, int child) {
    const int* wanted = bags.of(child).begin();
    for (auto& byte : bytes_) byte[0] = 0;
    for (int bit = 0; bit <= bags.size(variable); ++bit) {
      const bool kept = bit == bags.size(variable) || bags.of(variable).first[bit] == *wanted;
      const uint32_t step = kept ? uint32_t(1) << (wanted++ - bags.of(child).begin()) : 0;
      auto& byte = bytes_[bit / 8];
      for (int done = 1 << bit % 8, i = 0; i < done; ++i) byte[done + i] = byte[i] + step;
    }
  }

  uint32_t operator()(uint32_t way) const {
    return bytes_[0][way & 255] + bytes_[1][way >> 8 & 255] + bytes_[2][way >> 16 & 255] + bytes_[3][way >> 24];
  }

 private:
  std::array<uint32_t, 256> bytes_[4];
};

// Numbers of one length in a row.
struct Counts {
  std::vector<uint64_t> limbs;
  size_t bits = 1;  // None has more. With 1 they are all 1, and need no limbs.
  size_t length = 1;
};

// Pre: the product fits in `length` limbs.
void multiply(uint64_t* number, size_t length, const uint64_t* factor, size_t factor_length) {
  for (size_t i = length; i--;) {
    const uint64_t digit = number[i];
    if (!digit) continue;
    // The factor's limbs that would land beyond the end are all 0.
    SIGMA3_ASSERT(std::all_of(factor + std::min(factor_length, length - i), factor + factor_length,
                              [](uint64_t limb) { return limb == 0; }));
    number[i] = 0;
    Wide carry = 0;
    for (size_t j = 0; i + j < length && (j < factor_length || carry); ++j, carry >>= 64) {
      carry += number[i + j] + (j < factor_length ? Wide(digit) * factor[j] : 0);
      number[i + j] = uint64_t(carry);
    }
    SIGMA3_ASSERT(carry == 0);
  }
}

struct TooMany : std::exception {};

class LiveEntries {
 public:
  LiveEntries(const Tables& tables, size_t memory, Pulse& pulse)
      : tables_(tables),
        bags_(tables.bags()),
        live_(tables.first_word(bags_.variables() + 1)),
        before_(live_.size()),
        counts_(bags_.variables() + 1),
        memory_(memory),
        pulse_(pulse) {}

  Natural count(double share) {
    double allowed = share * 64 * double(live_.size());
    Natural total = 1;
    bags_.for_each_child(0, [&](int top) { live_[tables_.first_word(top)] = 1; });
    for (int variable = 1; variable <= bags_.variables(); ++variable) {
      allowed -= mark_below(variable);
      if (allowed < 0) throw TooMany();
    }
    for (int variable = bags_.variables(); variable; --variable) count_at(variable);
    bags_.for_each_child(0, [&](int top) {
      const Counts& own = counts_[top];
      if (own.bits > 1) total *= Natural(own.limbs.data(), (own.bits + 63) / 64);
    });
    return total;
  }

 private:
  // A way is a live entry with one of its winners. Returns the number of entries.
  uint32_t list_ways(int variable) {
    ways_.clear();
    uint32_t entries = 0;
    for (size_t first = tables_.first_word(variable), word = first; word < tables_.first_word(variable + 1); ++word) {
      before_[word] = entries;
      for_each_bit(live_[word], [&](int bit) {
        const uint32_t entry = 64 * (word - first) + bit, winners = tables_.winners(variable, entry);
        if (winners & 1) ways_.push_back(entry);
        if (winners & 2) ways_.push_back(entry | uint32_t(1) << bags_.size(variable));
        ++entries;
      });
      require(0);
    }
    pulse_.add(ways_.size() + 8);
    return entries;
  }

  void require(size_t limbs) const {
    if (8 * (held_ + limbs) + 6 * ways_.capacity() > memory_) throw TooMany();
  }

  // The entry's place among its table's live ones.
  size_t rank(int variable, uint32_t entry) const {
    const size_t word = tables_.first_word(variable) + entry / 64;
    return before_[word] + count_bits(live_[word] & ((uint64_t(1) << entry % 64) - 1));
  }

  // Returns the number of the variable's own live entries.
  uint32_t mark_below(int variable) {
    const uint32_t entries = list_ways(variable);
    bags_.for_each_child(variable, [&](int child) {
      const Projection project(bags_, variable, child);
      uint64_t* const live = &live_[tables_.first_word(child)];
      for (uint32_t way : ways_) {
        const uint32_t entry = project(way);
        live[entry / 64] |= uint64_t(1) << entry % 64;
      }
    });
    return entries;
  }

  void count_at(int variable) {
    const size_t entries = list_ways(variable);
    size_t bits = 2;  // One for the 1 that a product starts from, and one for the sum of two ways.
    bags_.for_each_child(variable, [&](int child) { bits += counts_[child].bits > 1 ? counts_[child].bits : 0; });
    const size_t length = (bits + 63) / 64;
    require((ways_.size() + entries) * length);
    products_.assign(ways_.size() * length, 0);
    for (size_t i = 0; i < ways_.size(); ++i) products_[i * length] = 1;
    bags_.for_each_child(variable, [&](int child) {
      const Counts factors = std::move(counts_[child]);
      held_ -= factors.limbs.size();
      if (factors.bits == 1) return;
      const Projection project(bags_, variable, child);
      for (size_t i = 0; i < ways_.size(); ++i) {
        const uint64_t* const factor = &factors.limbs[rank(child, project(ways_[i])) * factors.length];
        if (length == 1)
          products_[i] *= *factor;
        else
          pulse_.add(length / 4 + 1), multiply(&products_[i * length], length, factor, factors.length);
      }
    });
    if (bits == 2 && ways_.size() == entries) return;
    Counts& sums = counts_[variable];
    sums = {std::vector<uint64_t>(entries * length), 1, length};
    held_ += sums.limbs.size();
    for (size_t i = 0; i < ways_.size(); ++i) {
      uint64_t* const sum = &sums.limbs[rank(variable, ways_[i] & ~(uint32_t(1) << bags_.size(variable))) * length];
      Wide carry = 0;
      for (size_t j = 0; j < length; ++j, carry >>= 64) {
        carry += Wide(sum[j]) + products_[i * length + j];
        sum[j] = uint64_t(carry);
        if (sum[j]) sums.bits = std::max(sums.bits, 64 * j + 64 - __builtin_clzll(sum[j]));
      }
    }
  }

  const Tables& tables_;
  const Bags& bags_;
  std::vector<uint64_t> live_;
  std::vector<uint32_t> before_;  // For each word, the live entries of its table before it.
  std::vector<Counts> counts_;    // For each variable's live entries, until its parent has used them.
  std::vector<uint32_t> ways_;
  std::vector<uint64_t> products_;
  size_t memory_, held_ = 0;
  Pulse& pulse_;
};

}  // namespace

std::optional<Natural> count_live_entries(const Tables& tables, double share, size_t memory, Pulse& pulse) {
  SIGMA3_ASSERT(tables.weight() != kNever);
  try {
    return LiveEntries(tables, memory, pulse).count(share);
  } catch (const TooMany&) {
    return std::nullopt;
  }
}

}  // namespace sigma3
