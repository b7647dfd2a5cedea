// How a table's entries, a block at a time, find theirs in the table of a child or a gate.
#pragma once

#include <algorithm>
#include <array>

#include "shared/bits.hpp"

namespace sigma3 {

constexpr size_t kBlock = 256;

// The smaller table's top bit is the variable being eliminated. `mask` says which bits of the larger
// table it has besides.
class Spread {
 public:
  Spread(uint32_t mask, size_t entries) : mask_(mask), entries_(entries) {
    offsets_[0] = 0;
    for (size_t done = 1, stride = 1; done < entries; done *= 2) {
      const uint8_t step = mask & done ? uint8_t(stride) : 0;
      for (size_t i = 0; i < done; ++i) offsets_[done + i] = offsets_[i] + step;
      stride += step;
    }
  }

  size_t entries() const { return entries_; }

  // Where the block that starts at `first` starts in the smaller table, for the value 0.
  size_t start(uint32_t first) const {
    size_t found = 0;
    for_each_bit(uint64_t(first & mask_),
                 [&](int bit) { found += size_t(1) << count_bits(mask_ & ((uint64_t(1) << bit) - 1)); });
    return found;
  }

  // From there to the value 1.
  size_t half() const { return size_t(1) << count_bits(uint64_t(mask_)); }

  // Calls `join(to[i], its entry)` for the whole block.
  template <class From, class To, class Join>
  void apply(const From* __restrict from, To* __restrict to, Join join) const {
    const size_t entries = entries_, last = offsets_[entries - 1];
    if (last == entries - 1) {
      for (size_t i = 0; i < entries; ++i) join(to[i], from[i]);
    } else if (last == 0) {
      for (size_t i = 0; i < entries; ++i) join(to[i], *from);
    } else {
#pragma GCC unroll 8
      for (size_t i = 0; i < entries; ++i) join(to[i], from[offsets_[i]]);
    }
  }

 private:
  uint32_t mask_;
  size_t entries_;
  std::array<uint8_t, kBlock> offsets_;
};

}  // namespace sigma3
