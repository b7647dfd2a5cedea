#include "isomorphism.hpp"

#include <algorithm>
#include <numeric>

#include "shared/bits.hpp"

namespace sigma3 {
namespace {

constexpr int kRefinements = 2;

uint64_t mixed(uint64_t value) {
  value = (value ^ value >> 31) * 0x9e3779b97f4a7c15 + 1;
  return (value ^ value >> 29) * 0xbf58476d1ce4e5b9 >> 1;
}

}  // namespace

// A partial map from one family's variables to another's. It goes on only while both families have the same traces
// on the variables mapped so far. Hashes only prune: a whole map is checked set by set.
class Coloured::Matching {
 public:
  Matching(const Coloured& from, const Coloured& to) : from_(from), to_(to), images_(from.n_), traces_(from.n_) {
    std::iota(images_.begin(), images_.end(), 0);
    for (int v = 0; v < from.n_; ++v)
      for (uint32_t set : from.family_) traces_[v] += mixed(set & ((2u << v) - 1));
  }

  // Looks for a map that fixes the variables below `first` and takes `first` to one of `targets`.
  std::optional<Permutation> find(int first, uint32_t targets) {
    const uint32_t fixed = (1u << first) - 1;
    std::iota(images_.begin(), images_.end(), 0);
    pulled_back_.resize(to_.family_.size());
    for (size_t i = 0; i < pulled_back_.size(); ++i) pulled_back_[i] = to_.family_[i] & fixed;
    return extend(first, fixed, targets) ? std::optional(images_) : std::nullopt;
  }

 private:
  bool fits(int v, int image) {
    const int n = from_.n_;
    if (from_.colours_[v] != to_.colours_[image]) return false;
    for (int u = 0; u < v; ++u)
      if (from_.together_[v * n + u] != to_.together_[image * n + images_[u]]) return false;
    uint64_t trace = 0;
    for (size_t i = 0; i < pulled_back_.size(); ++i) {
      pulled_back_[i] = (pulled_back_[i] & ((1u << v) - 1)) | (to_.family_[i] >> image & 1) << v;
      trace += mixed(pulled_back_[i]);
    }
    return trace == traces_[v];
  }

  bool extend(int v, uint32_t used, uint32_t targets) {
    if (v == from_.n_)
      return std::all_of(pulled_back_.begin(), pulled_back_.end(), [&](uint32_t set) {
        return std::binary_search(from_.family_.begin(), from_.family_.end(), set);
      });
    for (int image = 0; image < from_.n_; ++image) {
      if (!((targets & ~used) >> image & 1) || !fits(v, image)) continue;
      images_[v] = image;
      if (extend(v + 1, used | 1u << image, UINT32_MAX)) return true;
    }
    return false;
  }

  const Coloured& from_;
  const Coloured& to_;
  Permutation images_;
  std::vector<uint64_t> traces_;
  std::vector<uint32_t> pulled_back_;
};

Coloured::Coloured(int n, Family family, uint32_t marked)
    : n_(n), family_(std::move(family)), together_(n * n), colours_(n) {
  for (uint64_t set : family_)
    for_each_bit(set, [&](int v) { for_each_bit(set, [&](int u) { ++together_[v * n + u]; }); });
  for (int v = 0; v < n; ++v) colours_[v] = mixed(2 * together_[v * n + v] + (marked >> v & 1));
  for (int round = 0; round < kRefinements; ++round) {
    const std::vector<uint64_t> before = colours_;
    for (int v = 0; v < n; ++v)
      for (int u = 0; u < n; ++u) colours_[v] += mixed(before[u] + together_[v * n + u]);
  }
}

uint64_t Coloured::fingerprint() const {
  uint64_t sum = 0;
  for (uint64_t set : family_) {
    uint64_t colour = 0;
    for_each_bit(set, [&](int v) { colour += colours_[v]; });
    sum += mixed(colour);
  }
  return sum;
}

std::optional<Permutation> Coloured::isomorphism_to(const Coloured& other) const {
  if (family_.size() != other.family_.size()) return std::nullopt;
  return Matching(*this, other).find(0, UINT32_MAX);
}

// Along the chain of stabilisers, from its small end: one generator for each orbit that is not yet joined.
std::vector<Permutation> Coloured::automorphism_generators() const {
  std::vector<Permutation> generators;
  std::optional<Matching> matching;
  std::vector<int> orbits(n_);
  std::iota(orbits.begin(), orbits.end(), 0);
  for (int v = n_ - 1; v >= 0; --v)
    for (int image = v + 1; image < n_; ++image) {
      if (colours_[v] != colours_[image] || orbits[v] == orbits[image]) continue;
      if (!matching) matching.emplace(*this, *this);
      const std::optional<Permutation> found = matching->find(v, 1u << image);
      if (!found) continue;
      for (int u = 0; u < n_; ++u) std::replace(orbits.begin(), orbits.end(), +orbits[u], +orbits[(*found)[u]]);
      generators.push_back(*found);
    }
  return generators;
}

}  // namespace sigma3
