// Variable elimination: the search with a fixed order and a complete cache, run from the bottom up.
//
// A variable's table has an entry for each assignment to its bag; bit i of the index is the bag's
// i-th variable. The entry is the least weight of the variable and all below it. The weights are
// dropped once the parent has used them, and only the winners stay: the values of the variable that
// reach that weight. Following winners from the root gives exactly the lightest models.
#pragma once

#include <cstdint>
#include <vector>

#include "bags.hpp"
#include "shared/pulse.hpp"

namespace sigma3 {

constexpr int kWidestTable = 30;

// For each variable, its value if that is fixed, and otherwise kOpen.
using Fixed = std::vector<int8_t>;
constexpr int8_t kOpen = -1;

class Tables {
 public:
  // Pre: the bags keep the formula's numbers, leave out the fixed variables, and outlive this.
  Tables(const Bags& bags, const Fixed& fixed, Pulse& pulse);

  const Bags& bags() const { return bags_; }

  // The least weight of the open variables, or kNever.
  int weight() const { return weight_; }

  // Bit b is set if the value b wins.
  int winners(int variable, uint32_t entry) const {
    return winners_[16 * (first_word(variable) + entry / 64) + entry % 16] >> entry % 64 / 16 * 2 & 3;
  }

  // The same for a block of entries, rounded up to 64. Returns false if none has a model.
  bool unpack_winners(int variable, size_t first, size_t entries, uint8_t* wins) const;

  // All tables stand in one row, each starting at a word of 64 entries. Variables + 1 gives the end.
  size_t first_word(int variable) const { return first_word_[variable]; }

 private:
  template <class Weight>
  bool fill(const Fixed& fixed, Pulse& pulse);

  const Bags& bags_;
  std::vector<size_t> first_word_;
  std::vector<uint8_t> winners_;
  int weight_ = 0;
};

}  // namespace sigma3
