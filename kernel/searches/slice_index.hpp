// The inputs of one weight on at most 32 variables: their ranks, and permutations of them.
#pragma once

#include <array>
#include <cstdint>
#include <vector>

#include "shared/bits.hpp"
#include "shared/sets.hpp"

namespace sigma3 {

class Permuter {
 public:
  explicit Permuter(const Permutation& images) {
    for (size_t v = 0; v < images.size(); ++v) {
      auto& table = tables_[v / 8];
      const uint32_t bit = 1u << v % 8;
      for (uint32_t below = 0; below < bit; ++below) table[bit | below] = table[below] | 1u << images[v];
    }
  }

  uint32_t operator()(uint32_t x) const {
    return tables_[0][x & 255] | tables_[1][x >> 8 & 255] | tables_[2][x >> 16 & 255] | tables_[3][x >> 24];
  }

 private:
  std::array<std::array<uint32_t, 256>, 4> tables_{};
};

// The rank of an input is where its high half starts, plus the place of its low half among the
// halves of the same weight.
class SliceIndex {
 public:
  SliceIndex(int n, int weight) : weight_(weight), low_bits_(n / 2), halves_(low_bits_ + 1) {
    for (uint32_t low = 0; low < 1u << low_bits_; ++low) {
      auto& same_weight = halves_[count_bits(uint64_t(low))];
      places_.push_back(uint32_t(same_weight.size()));
      same_weight.push_back(low);
    }
    for (uint32_t high = 0; high < 1u << (n - low_bits_); ++high) {
      starts_.push_back(size_);
      if (const auto* lows = halves_for(high)) size_ += uint32_t(lows->size());
    }
  }

  uint32_t size() const { return size_; }
  uint32_t rank(uint32_t x) const { return starts_[x >> low_bits_] + places_[x & ((1u << low_bits_) - 1)]; }

  // In order of rank.
  template <class Visit>
  void for_each(Visit visit) const {
    for (uint32_t high = 0; high < starts_.size(); ++high)
      if (const auto* lows = halves_for(high))
        for (uint32_t low : *lows) visit(high << low_bits_ | low);
  }

 private:
  const std::vector<uint32_t>* halves_for(uint32_t high) const {
    const int rest = weight_ - count_bits(uint64_t(high));
    return rest >= 0 && rest <= low_bits_ ? &halves_[rest] : nullptr;
  }

  int weight_, low_bits_;
  std::vector<std::vector<uint32_t>> halves_;
  std::vector<uint32_t> places_, starts_;
  uint32_t size_ = 0;
};

}  // namespace sigma3
