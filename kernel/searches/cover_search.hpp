// Greedy choice and local search for a cover of the slice by permuted copies of one CNF.
//
// A step of the search takes the inputs that one copy covers alone and those that none covers, and
// moves that copy by the swap of two variables that covers the most of them by weight. Inputs that
// stay uncovered gain weight, which leads the search out of local optima.
#pragma once

#include <random>
#include <vector>

#include "index_set.hpp"
#include "slice_orbits.hpp"

namespace sigma3 {

class CoverSearch {
 public:
  // `pattern` must outlive the search. Only the inputs in `wanted` need covering, if it is given.
  CoverSearch(const Pattern& pattern, const std::optional<std::vector<uint32_t>>& wanted, uint64_t seed, Pulse& pulse);

  size_t uncovered() const { return uncovered_.size(); }
  std::vector<Permutation> copies() const;

  void add(const Permutation& images, Pulse& pulse);

  // Adds a copy that covers at least one more input. Pre: one is uncovered.
  void grow(Pulse& pulse);

  // Drops the copy that covers the fewest inputs alone. Pre: there is one.
  void shrink();

  // Searches until all is covered or about `steps` are spent, and returns the steps that are left.
  uint64_t improve(uint64_t steps, Pulse& pulse);

 private:
  struct Copy {
    Permutation images;
    std::vector<uint32_t> inputs;
  };

  void place(Copy& copy, Pulse& pulse);
  void lift(const Copy& copy);
  uint64_t load(const Permutation& images, size_t uncovered);
  void evaluate(const Pattern::Component& component, uint64_t* out);
  bool swap_best(Permutation& images, uint64_t& missed, Pulse& pulse);

  const Pattern& pattern_;
  SliceOrbits inputs_;
  std::vector<size_t> component_of_;
  std::vector<std::pair<int, int>> swaps_;  // Those that change the CNF.
  std::vector<uint32_t> counts_, weights_;
  IndexSet uncovered_;
  std::vector<Copy> copies_;
  std::mt19937_64 random_;

  // The inputs in play in a step, bit-sliced, with a row for each variable of the pattern.
  std::vector<uint32_t> needed_;
  size_t words_ = 0;
  std::vector<uint64_t> planes_, values_, reached_;
  std::vector<const uint64_t*> rows_;
};

}  // namespace sigma3
