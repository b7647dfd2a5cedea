// What the searches for a cover share: a CNF to be permuted, and the orbits that it must cover.
#pragma once

#include <optional>
#include <vector>

#include "shared/gates.hpp"
#include "shared/pulse.hpp"
#include "slice_index.hpp"

namespace sigma3 {

// A sound CNF on at most 32 variables, with its models of the threshold weight. Pre: there is one.
struct Pattern {
  struct Gate {
    int need;
    uint32_t positive, negative;
  };

  // Variables are counted from 0. A variable that no gate has is a component by itself.
  struct Component {
    std::vector<int> variables;
    std::vector<Gate> gates;
  };

  Pattern(int variables, Clauses clauses, Pulse& pulse);

  int n;
  std::vector<Component> components;
  std::vector<uint32_t> models;  // In rising order.
  bool paired;                   // The complement of each model is a model.
};

// A group with all its elements listed. It is empty if it has more than `most`.
std::vector<Permutation> closure(int n, const std::vector<Permutation>& generators, size_t most);

class SliceOrbits {
 public:
  static constexpr uint32_t kNone = UINT32_MAX;

  // Only the inputs in `wanted` get an orbit, if it is given. Otherwise an input shares its orbit
  // with its complement wherever the pattern covers the two together.
  SliceOrbits(const Pattern& pattern, const std::vector<Permutation>& group,
              const std::optional<std::vector<uint32_t>>& wanted, Pulse& pulse);

  size_t size() const { return representatives_.size(); }
  uint32_t representative(uint32_t orbit) const { return representatives_[orbit]; }

  // The orbits that a permuted copy of the pattern covers, some of them more than once.
  void covered_by(const Permutation& images, std::vector<uint32_t>& orbits, Pulse& pulse) const;

 private:
  const Pattern& pattern_;
  SliceIndex index_;
  bool paired_;
  std::vector<uint32_t> orbit_of_, representatives_;
};

}  // namespace sigma3
