// Isomorphisms of families of sets, by backtracking over the images of one variable after another.
#pragma once

#include <cstdint>
#include <optional>
#include <vector>

#include "shared/sets.hpp"

namespace sigma3 {

// Distinct sets in rising order.
using Family = std::vector<uint32_t>;

// A family with a colour for each variable that every isomorphism keeps.
class Coloured {
 public:
  // The variables in `marked` go only to marked ones.
  Coloured(int n, Family family, uint32_t marked = 0);

  const Family& family() const { return family_; }
  uint64_t fingerprint() const;  // Equal for isomorphic families.
  std::optional<Permutation> isomorphism_to(const Coloured& other) const;
  std::vector<Permutation> automorphism_generators() const;

 private:
  class Matching;

  int n_;
  Family family_;
  std::vector<uint32_t> together_;  // For each pair of variables, the sets that have both.
  std::vector<uint64_t> colours_;
};

}  // namespace sigma3
