#include "cover_search.hpp"

#include <algorithm>

#include "shared/assertion.hpp"

namespace sigma3 {
namespace {

constexpr size_t kMostSampled = 4096;  // Uncovered inputs that a new copy is fitted to.
constexpr uint32_t kFirstWeight = 32;  // High, so that one step changes a weight only a little.

}  // namespace

CoverSearch::CoverSearch(const Pattern& pattern, const std::optional<std::vector<uint32_t>>& wanted, uint64_t seed,
                         Pulse& pulse)
    : pattern_(pattern), inputs_(pattern, closure(pattern.n, {}, 1), wanted, pulse), component_of_(pattern.n),
      counts_(inputs_.size()), weights_(inputs_.size(), kFirstWeight), uncovered_(inputs_.size()), random_(seed),
      rows_(pattern.n) {
  for (size_t component = 0; component < pattern.components.size(); ++component)
    for (int v : pattern.components[component].variables) component_of_[v] = component;
  const auto& models = pattern.models;
  for (int a = 0; a < pattern.n; ++a)
    for (int b = 0; b < a; ++b) {
      const auto is_lost = [&](uint32_t x) {
        return (x >> a ^ x >> b) & 1 && !std::binary_search(models.begin(), models.end(), x ^ 1u << a ^ 1u << b);
      };
      pulse.add(models.size());
      if (std::any_of(models.begin(), models.end(), is_lost)) swaps_.emplace_back(a, b);
    }
  for (uint32_t input = 0; input < inputs_.size(); ++input) uncovered_.insert(input);
}

std::vector<Permutation> CoverSearch::copies() const {
  std::vector<Permutation> all;
  for (const Copy& copy : copies_) all.push_back(copy.images);
  return all;
}

void CoverSearch::place(Copy& copy, Pulse& pulse) {
  inputs_.covered_by(copy.images, copy.inputs, pulse);
  copy.inputs.shrink_to_fit();
  for (uint32_t input : copy.inputs)
    if (!counts_[input]++) uncovered_.erase(input);
}

void CoverSearch::lift(const Copy& copy) {
  for (uint32_t input : copy.inputs)
    if (!--counts_[input]) uncovered_.insert(input);
}

void CoverSearch::add(const Permutation& images, Pulse& pulse) {
  Copy copy{images, {}};
  place(copy, pulse);
  copies_.push_back(std::move(copy));
}

void CoverSearch::shrink() {
  SIGMA3_ASSERT(!copies_.empty());
  std::vector<ptrdiff_t> losses;
  for (const Copy& copy : copies_)
    losses.push_back(std::count_if(copy.inputs.begin(), copy.inputs.end(), [&](uint32_t i) { return counts_[i] == 1; }));
  const auto least = copies_.begin() + (std::min_element(losses.begin(), losses.end()) - losses.begin());
  lift(*least);
  copies_.erase(least);
}

// Slices the needed inputs as a copy sees them, and returns the weight of the first `uncovered`.
uint64_t CoverSearch::load(const Permutation& images, size_t uncovered) {
  words_ = (needed_.size() + 63) / 64;
  planes_.assign(pattern_.n * words_, 0);
  uint64_t weight = 0;
  for (size_t i = 0; i < needed_.size(); ++i) {
    for_each_bit(uint64_t(inputs_.representative(needed_[i])),
                 [&](int v) { planes_[v * words_ + i / 64] |= uint64_t(1) << i % 64; });
    weight += i < uncovered ? weights_[needed_[i]] : 0;
  }
  for (int v = 0; v < pattern_.n; ++v) rows_[v] = &planes_[images[v] * words_];
  values_.resize((pattern_.components.size() + 1) * words_);
  reached_.resize(pattern_.n * words_);
  return weight;
}

// ANDs the value of a component into `out`. Row j of `reached` says that more than j literals hold.
void CoverSearch::evaluate(const Pattern::Component& component, uint64_t* __restrict out) {
  const size_t words = words_;
  uint64_t* const __restrict reached = reached_.data();
  for (const Pattern::Gate& gate : component.gates) {
    const size_t top = (gate.need - 1) * words;
    std::fill_n(reached, top + words, 0);
    for_each_bit(uint64_t(gate.positive | gate.negative), [&](int v) {
      const uint64_t *const values = rows_[v], flip = -uint64_t(gate.negative >> v & 1);
      for (size_t at = top; at; at -= words)
        for (size_t i = 0; i < words; ++i) reached[at + i] |= reached[at - words + i] & values[i];
      for (size_t i = 0; i < words; ++i) reached[i] |= values[i] ^ flip;
    });
    for (size_t i = 0; i < words; ++i) out[i] &= reached[top + i];
  }
}

// Makes the swap that leaves the least weight of the loaded inputs uncovered, if that is less than
// `missed`, which then follows.
bool CoverSearch::swap_best(Permutation& images, uint64_t& missed, Pulse& pulse) {
  const auto& components = pattern_.components;
  std::fill(values_.begin(), values_.end(), ~uint64_t(0));
  for (size_t c = 0; c < components.size(); ++c) evaluate(components[c], &values_[c * words_]);
  uint64_t* const accepted = &values_[components.size() * words_];
  std::pair<int, int> best;
  uint64_t ties = 0;
  for (const auto& [a, b] : swaps_) {
    const size_t gates = components[component_of_[a]].gates.size() + components[component_of_[b]].gates.size();
    pulse.add((gates + 2) * (words_ + 10) + needed_.size() / 8);
    std::swap(rows_[a], rows_[b]);
    std::fill_n(accepted, words_, ~uint64_t(0));
    for (size_t c = 0; c < components.size(); ++c) {
      if (c == component_of_[a] || c == component_of_[b]) evaluate(components[c], accepted);
      else for (size_t i = 0, words = words_; i < words; ++i) accepted[i] &= values_[c * words + i];
    }
    std::swap(rows_[a], rows_[b]);
    if (needed_.size() % 64) accepted[words_ - 1] |= ~uint64_t(0) << needed_.size() % 64;
    uint64_t weight = 0;
    for (size_t word = 0; word < words_; ++word)
      for_each_bit(~accepted[word], [&](int bit) { weight += weights_[needed_[64 * word + bit]]; });
    if (weight < missed) missed = weight, ties = 1, best = {a, b};
    else if (ties && weight == missed && random_() % ++ties == 0) best = {a, b};
  }
  if (!ties) return false;
  std::swap(images[best.first], images[best.second]);
  std::swap(rows_[best.first], rows_[best.second]);
  return true;
}

// Starts from a copy that takes some model onto an uncovered input, and climbs while it gains.
void CoverSearch::grow(Pulse& pulse) {
  SIGMA3_ASSERT(uncovered() > 0);
  const auto& all = uncovered_.items();
  needed_.resize(std::min(all.size(), kMostSampled));
  for (size_t i = 0; i < needed_.size(); ++i) needed_[i] = all[all.size() > kMostSampled ? random_() % all.size() : i];
  const uint32_t target = inputs_.representative(needed_[random_() % needed_.size()]);
  const uint32_t model = pattern_.models[random_() % pattern_.models.size()];
  std::vector<int> places[2];
  for (int v = 0; v < pattern_.n; ++v) {
    auto& own = places[target >> v & 1];
    own.insert(own.begin() + random_() % (own.size() + 1), v);
  }
  Permutation images;
  for (int v = 0; v < pattern_.n; ++v) {
    images.push_back(places[model >> v & 1].back());
    places[model >> v & 1].pop_back();
  }
  for (uint64_t missed = load(images, needed_.size()); swap_best(images, missed, pulse);) continue;
  add(images, pulse);
}

uint64_t CoverSearch::improve(uint64_t steps, Pulse& pulse) {
  const uint64_t end = pulse.steps() + steps;
  while (uncovered() && !copies_.empty() && pulse.steps() < end) {
    Copy& copy = copies_[random_() % copies_.size()];
    pulse.add(copy.inputs.size() / 2 + 8 * uncovered());
    needed_ = uncovered_.items();
    std::copy_if(copy.inputs.begin(), copy.inputs.end(), std::back_inserter(needed_),
                 [&](uint32_t input) { return counts_[input] == 1; });
    uint64_t missed = load(copy.images, uncovered()) + 1;  // A swap that is no worse will do.
    if (swap_best(copy.images, missed, pulse)) {
      lift(copy);
      place(copy, pulse);
    } else {
      for (uint32_t input : uncovered_.items()) ++weights_[input];
    }
  }
  return end - std::min(end, pulse.steps());
}

}  // namespace sigma3
