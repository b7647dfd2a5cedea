#include "formula_search.hpp"

#include <algorithm>
#include <map>
#include <stdexcept>
#include <tuple>

#include "shared/assertion.hpp"
#include "slice_index.hpp"

namespace sigma3 {
namespace {

constexpr uint32_t kNone = UINT32_MAX;
constexpr size_t kMostTried = 60;  // Candidates for one move, drawn at random where there are more.

// Numbers the orbits of these inputs in `orbit_of`, and returns their sizes.
std::vector<uint32_t> number_orbits(const std::vector<uint32_t>& inputs, const std::vector<Permuter>& generators,
                                    std::vector<uint32_t>& orbit_of) {
  std::vector<uint32_t> sizes, orbit;
  for (uint32_t start : inputs) {
    if (orbit_of[start] != kNone) continue;
    orbit = {start};
    orbit_of[start] = uint32_t(sizes.size());
    for (size_t i = 0; i < orbit.size(); ++i)
      for (const Permuter& permute : generators)
        if (std::exchange(orbit_of[permute(orbit[i])], sizes.size()) == kNone) orbit.push_back(permute(orbit[i]));
    sizes.push_back(uint32_t(orbit.size()));
  }
  return sizes;
}

// The orbits, among those numbered, of the inputs that falsify a clause.
std::vector<uint32_t> rejected_by(SignedSet clause, const std::vector<uint32_t>& inputs,
                                  const std::vector<uint32_t>& orbit_of) {
  std::vector<uint32_t> orbits;
  for (uint32_t x : inputs)
    if ((x & (clause.first | clause.second)) == clause.second) orbits.push_back(orbit_of[x]);
  std::sort(orbits.begin(), orbits.end());
  orbits.erase(std::unique(orbits.begin(), orbits.end()), orbits.end());
  return orbits;
}

}  // namespace

FormulaSearch::FormulaSearch(int n, int t, const std::vector<SignedSet>& clauses, const std::vector<uint32_t>& light,
                             const std::vector<std::vector<int>>& generators, uint64_t seed, Pulse& pulse)
    : random_(seed) {
  SIGMA3_ASSERT(n <= 20);
  const std::vector<Permuter> permuters(generators.begin(), generators.end());
  std::vector<uint32_t> heavy, orbit_of(size_t(1) << n, kNone);
  SliceIndex(n, t).for_each([&](uint32_t x) { heavy.push_back(x); });
  sizes_ = number_orbits(heavy, permuters, orbit_of);
  const size_t lights = number_orbits(light, permuters, orbit_of).size();
  clauses_of_heavy_.resize(sizes_.size());
  clauses_of_light_.resize(lights);

  std::map<SignedSet, bool> seen;
  for (SignedSet start : clauses) {
    if (std::exchange(seen[start], true)) continue;
    pulse.add((heavy.size() + light.size()) / 4 + 50);
    std::vector<SignedSet> orbit{start};
    for (size_t i = 0; i < orbit.size(); ++i)
      for (const Permuter& permute : permuters) {
        const SignedSet image{permute(orbit[i].first), permute(orbit[i].second)};
        if (!std::exchange(seen[image], true)) orbit.push_back(image);
      }
    const uint32_t id = uint32_t(members_.size());
    members_.push_back(std::move(orbit));
    for (uint32_t input : heavy_of_.emplace_back(rejected_by(start, heavy, orbit_of))) clauses_of_heavy_[input].push_back(id);
    for (uint32_t input : light_of_.emplace_back(rejected_by(start, light, orbit_of))) clauses_of_light_[input].push_back(id);
  }
  blockers_.resize(members_.size());
  for (const auto& own : clauses_of_light_) {
    if (own.empty()) throw std::invalid_argument("no clause rejects one of the light inputs");
    rejecters_.push_back(uint32_t(own.size()));
  }
  weights_.assign(lights, 1);
  changed_at_.resize(sizes_.size());
  accepted_.resize(sizes_.size());
  leaks_ = IndexSet(lights);
  rejected_ = IndexSet(sizes_.size());
  for (uint32_t input = 0; input < sizes_.size(); ++input) rejected_.insert(input);
}

void FormulaSearch::accept(uint32_t heavy) {
  accepted_[heavy] = true;
  rejected_.erase(heavy);
  count_ += sizes_[heavy];
  changed_at_[heavy] = now_;
  work_ += clauses_of_heavy_[heavy].size();
  for (uint32_t clause : clauses_of_heavy_[heavy])
    if (!blockers_[clause]++)
      for (uint32_t light : light_of_[clause])
        if (++work_, !--rejecters_[light]) leaks_.insert(light);
}

void FormulaSearch::reject(uint32_t heavy) {
  accepted_[heavy] = false;
  rejected_.insert(heavy);
  count_ -= sizes_[heavy];
  changed_at_[heavy] = now_;
  work_ += clauses_of_heavy_[heavy].size();
  for (uint32_t clause : clauses_of_heavy_[heavy])
    if (!--blockers_[clause])
      for (uint32_t light : light_of_[clause])
        if (++work_, !rejecters_[light]++) leaks_.erase(light);
}

// The weight of the light inputs that would leak if this one were accepted.
uint64_t FormulaSearch::damage(uint32_t heavy) {
  uint64_t leaked = 0;
  work_ += clauses_of_heavy_[heavy].size();
  for (uint32_t clause : clauses_of_heavy_[heavy])
    if (!blockers_[clause])
      for (uint32_t light : light_of_[clause]) leaked += --rejecters_[light] ? 0 : weights_[light];
  for (uint32_t clause : clauses_of_heavy_[heavy])
    if (!blockers_[clause])
      for (uint32_t light : light_of_[clause]) ++rejecters_[light], work_ += 2;
  return leaked;
}

// Least damage for each input gained, then longest unchanged. What was just rejected comes last.
void FormulaSearch::accept_least_harmful() {
  const auto& all = rejected_.items();
  std::tuple<bool, double, uint64_t, uint32_t> best{true, 1e300, 0, 0};
  for (size_t i = 0; i < std::min(all.size(), kMostTried); ++i) {
    const uint32_t heavy = all[all.size() > kMostTried ? random_() % all.size() : i];
    best = std::min(best, {changed_at_[heavy] == now_, double(damage(heavy)) / sizes_[heavy], changed_at_[heavy], heavy});
  }
  accept(std::get<3>(best));
}

// Frees a clause that rejects a leaking input: the one that mends most for each input given up.
void FormulaSearch::repair() {
  const auto& all = clauses_of_light_[leaks_.items()[random_() % leaks_.size()]];
  uint32_t fewest = kNone;
  for (uint32_t clause : all) fewest = std::min(fewest, blockers_[clause]);
  work_ += 2 * all.size();
  std::tuple<bool, double, uint64_t, uint32_t> best{true, 1e300, 0, 0};
  for (uint32_t clause : all) {
    if (blockers_[clause] > fewest + 1) continue;
    uint64_t mended = 0, lost = 0, latest = 0;
    for (uint32_t light : light_of_[clause]) mended += rejecters_[light] ? 0 : weights_[light];
    for (uint32_t heavy : heavy_of_[clause])
      if (accepted_[heavy]) lost += sizes_[heavy], latest = std::max(latest, changed_at_[heavy]);
    work_ += light_of_[clause].size() + heavy_of_[clause].size();
    best = std::min(best, {latest + 1 >= now_, -double(mended) / double(lost), latest << 8 | random_() % 256, clause});
  }
  for (uint32_t heavy : heavy_of_[std::get<3>(best)])
    if (accepted_[heavy]) reject(heavy);
}

// Keeps only clauses that are needed, trying the later ones, which have more negations, first.
void FormulaSearch::record() {
  best_count_ = count_;
  best_clauses_.clear();
  std::vector<uint32_t> rejecters = rejecters_;
  for (size_t clause = members_.size(); clause--;) {
    if (blockers_[clause]) continue;
    const auto& own = light_of_[clause];
    if (std::all_of(own.begin(), own.end(), [&](uint32_t light) { return rejecters[light] > 1; }))
      for (uint32_t light : own) --rejecters[light];
    else
      best_clauses_.insert(best_clauses_.end(), members_[clause].begin(), members_[clause].end());
  }
}

void FormulaSearch::improve(uint64_t to_beat, uint64_t enough, uint64_t steps, Pulse& pulse) {
  for (const uint64_t end = pulse.steps() + steps; pulse.steps() < end && best_count_ < enough;) {
    pulse.add(std::exchange(work_, 0) + 20);
    if (count_ <= std::max(to_beat, best_count_)) {
      if (!rejected_.size()) return;
      accept_least_harmful();
    } else if (!leaks_.size()) {
      record();
    } else {
      ++now_;
      repair();
      for (uint32_t light : leaks_.items()) ++weights_[light];
      work_ += leaks_.size();
    }
  }
}

}  // namespace sigma3
