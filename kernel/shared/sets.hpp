// Sets, clauses and permutations on at most 32 variables. Bit v stands for variable v + 1.
#pragma once

#include <cstdint>
#include <utility>
#include <vector>

namespace sigma3 {

// A clause: its positive variables and its negative ones.
using SignedSet = std::pair<uint32_t, uint32_t>;

// Variable v goes to variable images[v], both counted from 0.
using Permutation = std::vector<int>;

inline bool falsifies(uint32_t input, SignedSet clause) {
  return (input & (clause.first | clause.second)) == clause.second;
}

inline uint32_t image_of(uint32_t set, const Permutation& images) {
  uint32_t image = 0;
  for (; set; set &= set - 1) image |= 1u << images[__builtin_ctz(set)];
  return image;
}

}  // namespace sigma3
