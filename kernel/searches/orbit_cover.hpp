// A cover of the slice by whole orbits of a CNF under a group.
//
// A copy that part of the group maps to itself has a short orbit, and short orbits overlap far less
// than random copies do. So the search gathers a pool of such copies, and then solves a weighted
// set cover, the cost of a copy being the length of its orbit. It trades copies while staying below
// the best cost, and orbits of inputs that stay uncovered gain weight.
#pragma once

#include <random>
#include <set>
#include <vector>

#include "slice_orbits.hpp"

namespace sigma3 {

class OrbitCover {
 public:
  // `pattern` must outlive the search. Orbits longer than `longest` are left out.
  OrbitCover(const Pattern& pattern, std::vector<Permutation> group, size_t longest, uint64_t seed, Pulse& pulse);

  // Spends about `steps`, half on the pool and half on the cover.
  void search(uint64_t steps, Pulse& pulse);

  // Every copy of the best cover, orbits written out. Empty if the pool covers too little.
  std::vector<Permutation> best() const;

 private:
  using Bits = std::vector<uint64_t>;

  struct Candidate {
    Permutation images;
    size_t cost;
    Bits covers;
    uint64_t changed_at = 0;
  };

  bool draw_invariant(Permutation& images);
  size_t orbit_length(const Permutation& images) const;
  void gather(uint64_t steps, Pulse& pulse);
  void take(size_t candidate);
  void drop_least_useful(size_t spared, Pulse& pulse);
  void recount();
  uint64_t weight_of(const Bits& covers, const Bits& among) const;
  void trade(uint64_t steps, Pulse& pulse);

  const Pattern& pattern_;
  std::vector<Permutation> group_;
  SliceOrbits orbits_;
  size_t longest_;
  std::mt19937_64 random_;
  std::vector<Candidate> pool_;
  std::set<std::pair<size_t, uint64_t>> known_;
  std::vector<size_t> chosen_, best_;
  size_t cost_ = 0, best_cost_ = SIZE_MAX;
  uint64_t now_ = 1;
  Bits uncovered_, covered_once_;
  std::vector<uint32_t> weights_;
};

}  // namespace sigma3
