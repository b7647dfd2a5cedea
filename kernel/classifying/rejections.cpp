#include "rejections.hpp"

#include <algorithm>
#include <iterator>
#include <set>
#include <stdexcept>

#include "shared/bits.hpp"

namespace sigma3 {

Family sets_of(int n, int size) {
  if (size == 0) return {0};
  Family sets;
  for (uint32_t set = (1u << size) - 1; set < 1u << n;) {
    sets.push_back(set);
    const uint32_t carried = set + (set & -set);
    set = carried | (set ^ carried) >> (2 + lowest_bit(uint64_t(set)));
  }
  return sets;
}

Rejections::Rejections(int variables, int threshold, const std::vector<ClauseShape>& shapes, Pulse& pulse)
    : n(variables), t(threshold) {
  if (t < 1 || t > n || n > 20) throw std::invalid_argument("no such slice");
  std::set<int> weights;
  std::set<std::pair<int, int>> sizes;
  for (const ClauseShape& shape : shapes) {
    weights.insert(shape.weight);
    sizes.emplace(shape.positives, shape.negatives);
  }
  std::vector<std::pair<size_t, size_t>> span_of(n + 1);
  for (int weight : weights) {
    const Family inputs = sets_of(n, weight);
    span_of.at(weight) = {light.size(), light.size() + inputs.size()};
    light.insert(light.end(), inputs.begin(), inputs.end());
  }
  for (const auto& [positives, negatives] : sizes) {
    const Family minuses = sets_of(n, negatives);
    for (uint32_t plus : sets_of(n, positives)) {
      pulse.add(minuses.size());
      for (uint32_t minus : minuses)
        if (!(plus & minus)) clauses.emplace_back(plus, minus);
    }
  }
  std::sort(clauses.begin(), clauses.end());
  rejected_.resize(clauses.size() * light_words());
  for (size_t c = 0; c < clauses.size(); ++c) {
    pulse.add(light.size());
    const int positives = count_bits(uint64_t(clauses[c].first)), negatives = count_bits(uint64_t(clauses[c].second));
    for (const ClauseShape& shape : shapes) {
      if (shape.positives != positives || shape.negatives != negatives) continue;
      for (size_t x = span_of[shape.weight].first; x < span_of[shape.weight].second; ++x)
        rejected_[c * light_words() + x / 64] |= uint64_t(falsifies(light[x], clauses[c])) << x % 64;
    }
  }
}

uint32_t Rejections::image(uint32_t clause, const Permutation& images) const {
  const SignedSet moved{image_of(clauses[clause].first, images), image_of(clauses[clause].second, images)};
  return uint32_t(std::lower_bound(clauses.begin(), clauses.end(), moved) - clauses.begin());
}

Words Rejections::all_light() const {
  Words all(light_words(), UINT64_MAX);
  if (light.size() % 64) all.back() >>= 64 - light.size() % 64;
  return all;
}

Family Rejections::grown(const Family& family, Pulse& pulse) const {
  std::vector<uint32_t> satisfied, kept;
  for (uint32_t c = 0; c < clauses.size(); ++c)
    if (std::none_of(family.begin(), family.end(), [&](uint32_t set) { return falsifies(set, clauses[c]); }))
      satisfied.push_back(c);
  pulse.add(clauses.size() * 16);
  const Words all = all_light();
  const auto reject_all = [&](const std::vector<uint32_t>& chosen) {
    for (size_t word = 0; word < all.size(); ++word) {
      uint64_t rejected = 0;
      for (uint32_t c : chosen) rejected |= rejected_by(c)[word];
      if (rejected != all[word]) return false;
    }
    return true;
  };
  if (!reject_all(satisfied)) throw std::invalid_argument("the family is not sound");
  Family result;
  for (uint32_t set : sets_of(n, t)) {
    pulse.add(4 * satisfied.size());
    kept.clear();
    std::copy_if(satisfied.begin(), satisfied.end(), std::back_inserter(kept),
                 [&](uint32_t c) { return !falsifies(set, clauses[c]); });
    if (kept.size() < satisfied.size() && !reject_all(kept)) continue;
    satisfied.swap(kept);
    result.push_back(set);
  }
  return result;
}

}  // namespace sigma3
