#include "slice_orbits.hpp"

#include <algorithm>
#include <cstdlib>
#include <numeric>
#include <set>
#include <stdexcept>

#include "listing/lightest_models.hpp"

namespace sigma3 {
namespace {

constexpr size_t kMemory = 256 << 20;

uint32_t all_of(int n) { return uint32_t((uint64_t(1) << n) - 1); }

}  // namespace

Pattern::Pattern(int variables, Clauses clauses, Pulse& pulse) : n(variables) {
  if (n > 32 || shape_of(clauses).largest_variable > n) throw std::invalid_argument("too many variables");
  for (LightestModels stream(n, clauses, {}, [] {}, n, kMemory); stream.advance(); pulse.add(1)) {
    uint32_t& model = models.emplace_back(0);
    stream.for_each_one([&](int variable) { model |= 1u << (variable - 1); });
  }
  if (models.empty()) throw std::invalid_argument("no model");
  std::sort(models.begin(), models.end());
  paired = n && std::equal(models.begin(), models.end(), models.rbegin(),
                           [&](uint32_t a, uint32_t b) { return (a ^ b) == all_of(n); });

  std::vector<Gate> gates;
  to_gates(clauses).for_each([&](GateView view) {
    Gate& gate = gates.emplace_back(Gate{view.need(), 0, 0});
    for (int literal : view) (literal > 0 ? gate.positive : gate.negative) |= 1u << (std::abs(literal) - 1);
  });
  for (uint32_t left = all_of(n), reached; left; left &= ~reached) {
    reached = left & -left;
    for (int round = 0; round < n; ++round)
      for (const Gate& gate : gates)
        if ((gate.positive | gate.negative) & reached) reached |= gate.positive | gate.negative;
    Component& component = components.emplace_back();
    for_each_bit(uint64_t(reached), [&](int v) { component.variables.push_back(v); });
    std::copy_if(gates.begin(), gates.end(), std::back_inserter(component.gates),
                 [&](const Gate& gate) { return (gate.positive | gate.negative) & reached; });
  }
  std::stable_sort(components.begin(), components.end(),
                   [](const Component& a, const Component& b) { return a.variables.size() > b.variables.size(); });
}

std::vector<Permutation> closure(int n, const std::vector<Permutation>& generators, size_t most) {
  using Packed = std::array<uint8_t, 32>;
  Packed identity{};
  std::iota(identity.begin(), identity.begin() + n, 0);
  std::vector<Packed> elements{identity};
  std::set<Packed> seen{identity};
  for (size_t i = 0; i < elements.size(); ++i) {
    for (const Permutation& generator : generators) {
      Packed product{};
      for (int v = 0; v < n; ++v) product[v] = uint8_t(generator.at(elements[i][v]));
      if (seen.insert(product).second) elements.push_back(product);
    }
    if (elements.size() > most) return {};
  }
  std::vector<Permutation> group;
  for (const Packed& element : elements) group.emplace_back(element.begin(), element.begin() + n);
  return group;
}

SliceOrbits::SliceOrbits(const Pattern& pattern, const std::vector<Permutation>& group,
                         const std::optional<std::vector<uint32_t>>& wanted, Pulse& pulse)
    : pattern_(pattern), index_(pattern.n, count_bits(uint64_t(pattern.models[0]))),
      paired_(pattern.paired && !wanted), orbit_of_(index_.size(), kNone) {
  const std::vector<Permuter> permuters(group.begin(), group.end());
  const auto visit = [&](uint32_t x) {
    if (orbit_of_[index_.rank(x)] != kNone) return;
    pulse.add(2 * group.size());
    for (const Permuter& permute : permuters) {
      const uint32_t image = permute(x), orbit = uint32_t(representatives_.size());
      orbit_of_[index_.rank(image)] = orbit;
      if (paired_) orbit_of_[index_.rank(image ^ all_of(pattern.n))] = orbit;
    }
    representatives_.push_back(x);
  };
  if (wanted) std::for_each(wanted->begin(), wanted->end(), visit);
  else index_.for_each(visit);
}

void SliceOrbits::covered_by(const Permutation& images, std::vector<uint32_t>& orbits, Pulse& pulse) const {
  const Permuter permute(images);
  orbits.resize(pattern_.models.size() >> paired_);
  pulse.add(orbits.size() + 200);
  for (size_t i = 0; i < orbits.size(); ++i) orbits[i] = index_.rank(permute(pattern_.models[i]));
  for (uint32_t& orbit : orbits) orbit = orbit_of_[orbit];
  orbits.erase(std::remove(orbits.begin(), orbits.end(), kNone), orbits.end());
}

}  // namespace sigma3
