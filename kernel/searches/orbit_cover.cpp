#include "orbit_cover.hpp"

#include <algorithm>
#include <numeric>
#include <tuple>

namespace sigma3 {
namespace {

constexpr int kMergeTries = 12, kArrangementTries = 24;
constexpr size_t kMostPoolWords = 8 << 20;

using GateKey = std::tuple<int, uint32_t, uint32_t>;

uint32_t image_of(uint32_t set, const Permutation& images) {
  uint32_t image = 0;
  for_each_bit(uint64_t(set), [&](int v) { image |= 1u << images[v]; });
  return image;
}

GateKey image_of(const GateKey& gate, const Permutation& images) {
  return {std::get<0>(gate), image_of(std::get<1>(gate), images), image_of(std::get<2>(gate), images)};
}

// The gates of a copy, in a form that equal copies share.
std::vector<GateKey> gates_of(const Pattern& pattern, const Permutation& images) {
  std::vector<GateKey> gates;
  for (const auto& component : pattern.components)
    for (const auto& gate : component.gates) gates.push_back(image_of({gate.need, gate.positive, gate.negative}, images));
  std::sort(gates.begin(), gates.end());
  return gates;
}

bool keeps(const Permutation& element, const std::vector<GateKey>& gates, const GateKey& gate) {
  return std::binary_search(gates.begin(), gates.end(), image_of(gate, element));
}

// Grows `cell` until each element maps it onto itself or off itself, and lists its images.
std::vector<uint32_t> block_system(uint32_t cell, const std::vector<const Permutation*>& elements, int largest) {
  std::vector<uint32_t> cells{cell};
  for (size_t i = 0; i < cells.size() && count_bits(uint64_t(cells[0])) <= largest; ++i) {
    for (const Permutation* element : elements) {
      const uint32_t image = image_of(cells[i], *element);
      const auto met = std::find_if(cells.begin(), cells.end(), [&](uint32_t other) { return other & image; });
      if (met == cells.end()) cells.push_back(image);
      else if (*met != image) return block_system(*met | image, elements, largest);
    }
  }
  return cells;
}

}  // namespace

OrbitCover::OrbitCover(const Pattern& pattern, std::vector<Permutation> group, size_t longest, uint64_t seed, Pulse& pulse)
    : pattern_(pattern), group_(std::move(group)), orbits_(pattern, group_, std::nullopt, pulse), longest_(longest),
      random_(seed), weights_(orbits_.size(), 1) {
  recount();
}

// Draws one or two elements, and a copy whose components they permute among themselves.
bool OrbitCover::draw_invariant(Permutation& images) {
  std::vector<const Permutation*> elements(random_() % 16 ? 1 + (random_() % 3 == 0) : 0);
  for (auto& element : elements) element = &group_[random_() % group_.size()];
  std::vector<int> open(pattern_.n);
  std::iota(open.begin(), open.end(), 0);
  const auto& components = pattern_.components;
  const auto any_open = [&] { return 1u << open[random_() % open.size()]; };
  for (size_t next = 0; next < components.size();) {
    const size_t size = components[next].variables.size();
    std::vector<uint32_t> cells = block_system(any_open(), elements, int(size));
    for (size_t tries = kMergeTries * size; size_t(count_bits(uint64_t(cells[0]))) < size; --tries) {
      if (!tries) return false;
      auto larger = block_system(cells[0] | any_open(), elements, int(size));
      if (size_t(count_bits(uint64_t(larger[0]))) <= size) cells = std::move(larger);
    }
    for (uint32_t cell : cells) {
      if (next == components.size() || components[next].variables.size() != size) return false;
      auto variable = components[next++].variables.begin();
      for_each_bit(uint64_t(cell), [&](int v) { images[*variable++] = v; });
      open.erase(std::remove_if(open.begin(), open.end(), [&](int v) { return cell >> v & 1; }), open.end());
    }
  }
  // A component of several gates can sit in its cell in many ways. Climb to one that is kept.
  const auto kept = [&] {
    const auto gates = gates_of(pattern_, images);
    size_t count = 0;
    for (const Permutation* element : elements)
      for (const GateKey& gate : gates) count += keeps(*element, gates, gate);
    return count;
  };
  for (const auto& component : components) {
    const auto& own = component.variables;
    const auto any_own = [&]() -> int& { return images[own[random_() % own.size()]]; };
    if (component.gates.size() < 2) continue;
    for (size_t i = 1; i < own.size(); ++i) std::swap(images[own[i]], images[own[random_() % (i + 1)]]);
    for (size_t tries = kArrangementTries, most = kept(); tries; --tries) {
      int &a = any_own(), &b = any_own();
      std::swap(a, b);
      if (const size_t count = kept(); count >= most) most = count;
      else std::swap(a, b);
    }
  }
  return true;
}

size_t OrbitCover::orbit_length(const Permutation& images) const {
  const auto gates = gates_of(pattern_, images);
  return group_.size() / std::count_if(group_.begin(), group_.end(), [&](const Permutation& element) {
           return std::all_of(gates.begin(), gates.end(), [&](const GateKey& gate) { return keeps(element, gates, gate); });
         });
}

void OrbitCover::gather(uint64_t steps, Pulse& pulse) {
  Permutation images(pattern_.n);
  std::vector<uint32_t> covered;
  size_t draw_steps = 1000;
  for (const auto& component : pattern_.components) draw_steps += component.gates.size() > 1 ? 600 * component.gates.size() : 0;
  for (const uint64_t end = pulse.steps() + steps; pulse.steps() < end && pool_.size() * uncovered_.size() < kMostPoolWords;) {
    pulse.add(draw_steps);
    if (!draw_invariant(images)) continue;
    pulse.add(6 * group_.size());
    Candidate candidate{images, orbit_length(images), Bits(uncovered_.size())};
    if (candidate.cost > longest_) continue;
    orbits_.covered_by(images, covered, pulse);
    for (uint32_t orbit : covered) candidate.covers[orbit / 64] |= uint64_t(1) << orbit % 64;
    uint64_t hash = 0;  // A collision would only lose a candidate.
    for (uint64_t word : candidate.covers) hash = (hash ^ hash >> 29 ^ word) * 0x9e3779b97f4a7c15;
    if (known_.emplace(candidate.cost, hash).second) pool_.push_back(std::move(candidate));
  }
}

void OrbitCover::recount() {
  uncovered_.assign(orbits_.size() / 64 + 1, ~uint64_t(0));
  uncovered_.back() = (uint64_t(1) << orbits_.size() % 64) - 1;
  covered_once_.assign(uncovered_.size(), 0);
  cost_ = 0;
  for (size_t member : chosen_) {
    cost_ += pool_[member].cost;
    for (size_t word = 0; word < uncovered_.size(); ++word) {
      const uint64_t covers = pool_[member].covers[word];
      covered_once_[word] = (covered_once_[word] & ~covers) | (uncovered_[word] & covers);
      uncovered_[word] &= ~covers;
    }
  }
}

uint64_t OrbitCover::weight_of(const Bits& covers, const Bits& among) const {
  uint64_t weight = 0;
  for (size_t word = 0; word < covers.size(); ++word)
    for_each_bit(covers[word] & among[word], [&](int bit) { weight += weights_[64 * word + bit]; });
  return weight;
}

void OrbitCover::take(size_t candidate) {
  chosen_.push_back(candidate);
  pool_[candidate].changed_at = now_;
  recount();
}

void OrbitCover::drop_least_useful(size_t spared, Pulse& pulse) {
  pulse.add(2 * chosen_.size() * uncovered_.size() + orbits_.size() / 16);
  std::tuple<bool, double, uint64_t, size_t> least{true, 1e300, 0, 0};
  for (size_t at = 0; at < chosen_.size(); ++at) {
    const Candidate& member = pool_[chosen_[at]];
    const double loss = double(weight_of(member.covers, covered_once_)) / double(member.cost);
    least = std::min(least, {chosen_[at] == spared, loss, member.changed_at, at});
  }
  pool_[chosen_[std::get<3>(least)]].changed_at = now_;
  chosen_.erase(chosen_.begin() + std::get<3>(least));
  recount();
}

void OrbitCover::trade(uint64_t steps, Pulse& pulse) {
  std::vector<uint32_t> open;
  for (const uint64_t end = pulse.steps() + steps; pulse.steps() < end; ++now_) {
    open.clear();
    for (size_t word = 0; word < uncovered_.size(); ++word)
      for_each_bit(uncovered_[word], [&](int bit) { open.push_back(uint32_t(64 * word + bit)); });
    if (open.empty()) {
      best_ = chosen_;
      best_cost_ = cost_;
      drop_least_useful(SIZE_MAX, pulse);
      continue;
    }
    const uint32_t target = open[random_() % open.size()];
    const uint64_t rest = 2 + random_() % 3;  // A dropped copy stays out for so many steps.
    std::tuple<bool, double, uint64_t, size_t> best{true, 1e300, 0, SIZE_MAX};
    for (size_t index = 0; index < pool_.size(); ++index) {
      const Candidate& candidate = pool_[index];
      if (!(candidate.covers[target / 64] >> target % 64 & 1) || candidate.cost >= best_cost_) continue;
      pulse.add(uncovered_.size() / 2 + open.size() / 8);
      const bool resting = candidate.changed_at && candidate.changed_at + rest > now_;
      const double gain = double(weight_of(candidate.covers, uncovered_)) / double(candidate.cost);
      best = std::min(best, {resting, -gain, candidate.changed_at, index});
    }
    pulse.add(pool_.size() + open.size() + 50);
    if (std::get<3>(best) == SIZE_MAX) return;
    take(std::get<3>(best));
    while (cost_ >= best_cost_) drop_least_useful(std::get<3>(best), pulse);
    for (size_t word = 0; word < uncovered_.size(); ++word)
      for_each_bit(uncovered_[word], [&](int bit) { ++weights_[64 * word + bit]; });
  }
}

void OrbitCover::search(uint64_t steps, Pulse& pulse) {
  gather(steps / 2, pulse);
  trade(steps / 2, pulse);
}

std::vector<Permutation> OrbitCover::best() const {
  std::vector<Permutation> copies;
  std::set<std::vector<GateKey>> seen;
  for (size_t member : best_) {
    for (const Permutation& element : group_) {
      Permutation images = pool_[member].images;
      for (int& image : images) image = element[image];
      if (seen.insert(gates_of(pattern_, images)).second) copies.push_back(std::move(images));
    }
  }
  return copies;
}

}  // namespace sigma3
