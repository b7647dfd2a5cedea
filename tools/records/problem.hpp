// The search for a monotone circuit with a given group, as a problem on numbered orbits.
//
// An input is written as the set of its 0s, so a clause rejects the inputs that contain it. The
// circuit consists of a few base CNFs and their images under the group. Each base is kept by a
// subgroup, its stabiliser, so that it takes or leaves whole orbits of clauses. The circuit is
// correct if each base rejects every light input, of weight t - 1, and each orbit of heavy inputs,
// of weight t, has a member that some base accepts.
#pragma once

#include <cstdint>
#include <utility>
#include <vector>

#include "searches/slice_index.hpp"

namespace sigma3 {

using List = std::vector<uint32_t>;
using Lists = std::vector<List>;
using Generators = std::vector<Permuter>;

// The orbits of the sets of one size.
class Orbits {
 public:
  Orbits(int n, int size, const Generators& generators) : index_(n, size), numbers_(index_.size(), kNone) {
    index_.for_each([&](uint32_t set) {
      if (number_of(set) == kNone) add_orbit_of(set, generators);
    });
  }

  uint32_t number_of(uint32_t set) const { return numbers_[index_.rank(set)]; }
  const Lists& members() const { return members_; }

 private:
  static constexpr uint32_t kNone = UINT32_MAX;

  void add_orbit_of(uint32_t start, const Generators& generators) {
    List orbit;
    const auto reach = [&](uint32_t set) {
      if (number_of(set) != kNone) return;
      numbers_[index_.rank(set)] = members_.size();
      orbit.push_back(set);
    };
    reach(start);
    size_t done = 0;
    while (done < orbit.size()) {
      const uint32_t set = orbit[done++];
      for (const Permuter& permute : generators) reach(permute(set));
    }
    members_.push_back(std::move(orbit));
  }

  SliceIndex index_;
  List numbers_;
  Lists members_;
};

// Visits `chosen` together with each choice of `size` elements of `set`.
template <class Visit>
void for_each_subset(uint32_t set, int size, uint32_t chosen, const Visit& visit) {
  if (!size) return visit(chosen);
  while (count_bits(uint64_t{set}) >= size) {
    const uint32_t lowest = set & -set;
    set ^= lowest;
    for_each_subset(set, size - 1, chosen | lowest, visit);
  }
}

// A clause, a light and a part each belong to one base, and are an orbit under its stabiliser. A heavy is an orbit
// under the whole group, and so has parts in every base.
class Problem {
 public:
  Problem(int n, int t, int k, const Generators& group)
      : n_(n), t_(t), k_(k), heavies_(n, n - t, group), parts_of_heavy(heavies_.members().size()) {}

  // `start` has the clauses that this base begins with.
  void add_base(const Generators& stabiliser, const List& start) {
    const Orbits clauses(n_, k_, stabiliser);
    const uint32_t first = members_of_clause.size();
    for (const List& members : clauses.members()) {
      members_of_clause.push_back(members);
      base_of_clause.push_back(bases);
    }
    lights_of_clause.resize(members_of_clause.size());
    parts_of_clause.resize(members_of_clause.size());
    for (const uint32_t clause : start) first_clauses.push_back(first + clauses.number_of(clause));
    ++bases;

    const auto relate = [&](uint32_t input, Lists& clauses_of_input, Lists& inputs_of_clause) {
      const uint32_t number = clauses_of_input.size();
      List& inside = clauses_of_input.emplace_back();
      for_each_subset(input, k_, 0, [&](uint32_t subset) {
        const uint32_t clause = first + clauses.number_of(subset);
        List& rejected = inputs_of_clause[clause];
        if (!rejected.empty() && rejected.back() == number) return;
        rejected.push_back(number);
        inside.push_back(clause);
      });
    };
    const Orbits lights(n_, n_ - t_ + 1, stabiliser);
    for (const List& light : lights.members()) relate(light.front(), clauses_of_light, lights_of_clause);
    const Orbits parts(n_, n_ - t_, stabiliser);
    for (const List& part : parts.members()) {
      const uint32_t heavy = heavies_.number_of(part.front());
      parts_of_heavy[heavy].push_back(heavy_of_part.size());
      heavy_of_part.push_back(heavy);
      relate(part.front(), clauses_of_part, parts_of_clause);
    }
  }

  int64_t inputs_in(uint32_t heavy) const { return heavies_.members()[heavy].size(); }

 private:
  int n_, t_, k_;
  Orbits heavies_;

 public:
  uint32_t bases = 0;
  Lists members_of_clause;
  List base_of_clause;
  List first_clauses;
  Lists clauses_of_light, lights_of_clause;
  Lists clauses_of_part, parts_of_clause;
  Lists parts_of_heavy;
  List heavy_of_part;
};

}  // namespace sigma3
