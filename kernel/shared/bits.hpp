// Sets of at most 64 or 128 variables, as machine integers.
#pragma once

#include <cstdint>

#include "natural.hpp"

namespace sigma3 {

inline int count_bits(uint64_t set) { return __builtin_popcountll(set); }
inline int count_bits(Wide set) { return count_bits(uint64_t(set)) + count_bits(uint64_t(set >> 64)); }

inline int lowest_bit(uint64_t set) { return __builtin_ctzll(set); }
inline int lowest_bit(Wide set) {
  return uint64_t(set) ? lowest_bit(uint64_t(set)) : 64 + lowest_bit(uint64_t(set >> 64));
}

template <class Visit>
void for_each_bit(uint64_t set, Visit visit) {
  for (; set; set &= set - 1) visit(lowest_bit(set));
}

template <class Visit>
void for_each_bit(Wide set, Visit visit) {
  for_each_bit(uint64_t(set), visit);
  for_each_bit(uint64_t(set >> 64), [&](int bit) { visit(64 + bit); });
}

}  // namespace sigma3
