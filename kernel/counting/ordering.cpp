#include "ordering.hpp"

#include <algorithm>
#include <cmath>
#include <cstdlib>
#include <numeric>
#include <queue>
#include <random>

#include "shared/assertion.hpp"
#include "window.hpp"

namespace sigma3 {
namespace {

constexpr int kWidest = 44;        // Beyond this, only lower bounds can finish a search.
constexpr int kTooSmall = 14;      // Any order does for so few variables.
constexpr int kSmallBag = 11;      // A table this small costs less than a window.
constexpr int kLargestPiece = 64;  // Longer chains of bags are cut in the middle.
constexpr double kGainOfASweep = 0.9, kEntriesASweep = 3000, kHopeless = 1e11;

// Greedy: next the variable whose elimination joins the fewest new pairs. Only its neighbours' scores
// are renewed, so the time is near-linear while the bags are small.
class LeastFill {
 public:
  explicit LeastFill(int variables)
      : graph_(variables + 1), degree_(variables + 1), score_(variables + 1), near_to_(variables + 1) {}

  // From the root on, or empty if a bag would exceed `widest`.
  std::vector<int> order(const Formula& formula, int widest, Pulse& pulse) {
    bool narrow = true;
    formula.for_each([&](GateView gate) {
      narrow &= gate.size() <= widest + 1;
      if (!narrow) return;
      pulse.add(gate.size() * gate.size());
      for (int a : gate)
        for (int b : gate)
          if (a != b) graph_[std::abs(a)].push_back(std::abs(b));
    });
    if (!narrow) return {};
    for (int vertex = 1; vertex <= formula.variables; ++vertex) {
      auto& near = graph_[vertex];
      std::sort(near.begin(), near.end());
      near.erase(std::unique(near.begin(), near.end()), near.end());
      degree_[vertex] = int(near.size());
    }
    for (int vertex = 1; vertex <= formula.variables; ++vertex) rate(vertex, widest, pulse);
    std::vector<int> eliminated;
    while (int(eliminated.size()) < formula.variables) {
      if (queue_.empty()) return {};
      const auto [score, vertex] = queue_.top();
      queue_.pop();
      if (score != score_[vertex]) continue;
      eliminated.push_back(vertex);
      const std::vector<int> bag = std::move(neighbours(vertex));
      score_[vertex] = kGone;
      for (int a : bag) {
        --degree_[a];
        for (int b : bag)
          if (a != b) join(a, b);
      }
      for (int other : bag) rate(other, widest, pulse);
    }
    return {eliminated.rbegin(), eliminated.rend()};
  }

 private:
  static constexpr int kGone = -1, kTooWide = -2;

  // Eliminated vertices stay in the lists until here, so that a hub costs nothing for each.
  std::vector<int>& neighbours(int vertex) {
    auto& near = graph_[vertex];
    near.erase(std::remove_if(near.begin(), near.end(), [&](int other) { return score_[other] == kGone; }), near.end());
    return near;
  }

  void join(int from, int to) {
    const auto place = std::lower_bound(graph_[from].begin(), graph_[from].end(), to);
    if (place == graph_[from].end() || *place != to) graph_[from].insert(place, to), ++degree_[from];
  }

  void rate(int vertex, int widest, Pulse& pulse) {
    score_[vertex] = kTooWide;
    if (degree_[vertex] > widest) return;
    const auto& near = neighbours(vertex);
    // A large graph misses the processor's cache once for each neighbour.
    pulse.add(near.size() * (near.size() / 4 + std::min<size_t>(32, 1 + graph_.size() / 2000)));
    const auto is_near = [&](int other) { return near_to_[other] == rating_; };
    ++rating_;
    for (int other : near) near_to_[other] = rating_;
    int missing = 0;
    for (int other : near) {
      const auto& own = graph_[other];
      const auto is_joined = [&](int third) { return std::binary_search(own.begin(), own.end(), third); };
      missing += degree_[vertex] - 1;
      missing -= own.size() < 8 * near.size() ? std::count_if(own.begin(), own.end(), is_near)
                                              : std::count_if(near.begin(), near.end(), is_joined);
    }
    score_[vertex] = missing * (kWidest + 1) + degree_[vertex];
    queue_.emplace(score_[vertex], vertex);
  }

  std::vector<std::vector<int>> graph_;
  std::vector<int> degree_, score_;
  std::vector<uint64_t> near_to_;  // The last rating in which each vertex was a neighbour.
  uint64_t rating_ = 0;
  std::priority_queue<std::pair<int, int>, std::vector<std::pair<int, int>>, std::greater<>> queue_;
};

// Reorders one window after another, around the largest bags. Windows share no variable, and none
// changes a bag outside itself.
class Sweep {
 public:
  Sweep(const Formula& formula, const std::vector<int>& order)
      : order_(order),
        number_(numbers_of(order)),
        bags_(formula, number_),
        taken_(number_.size()),
        local_(number_.size()) {
    for (int variable = 1; variable <= bags_.variables(); ++variable) cost += std::ldexp(1, bags_.size(variable));
  }

  double cost = 0;  // Of the given order: the assignments to all the bags.
  int windows = 0;

  std::vector<int> improved(size_t most_windows, std::mt19937& random, Pulse& pulse) {
    std::vector<std::pair<int, int>> seeds;
    for (int variable = 1; variable <= bags_.variables(); ++variable)
      if (bags_.size(variable) > kSmallBag) seeds.emplace_back(-bags_.size(variable), variable);
    if (seeds.empty()) return order_;
    std::sort(seeds.begin(), seeds.end());
    std::vector<std::vector<int>> from_top(number_.size());
    for (const auto& [size, seed] : seeds) {
      if (taken_[seed] || size_t(windows) == most_windows) continue;
      ++windows;
      const std::vector<int> piece = grown(seed);
      for (int place : better_order(graph_of(piece), int(piece.size()), random, pulse))
        from_top[piece.back()].push_back(order_[piece[place] - 1]);
    }
    std::vector<int> order;
    for (int variable = 1; variable <= bags_.variables(); ++variable) {
      if (!taken_[variable]) order.push_back(order_[variable - 1]);
      order.insert(order.end(), from_top[variable].rbegin(), from_top[variable].rend());
    }
    return order;
  }

 private:
  static std::vector<int> numbers_of(const std::vector<int>& order) {
    std::vector<int> number(order.size() + 1);
    for (size_t i = 0; i < order.size(); ++i) number[order[i]] = int(i) + 1;
    return number;
  }

  // A connected piece of the tree, children before parents, that fits a window with its top's bag.
  std::vector<int> grown(int seed) {
    std::vector<int> piece;
    std::priority_queue<std::pair<int, int>> near;
    const auto offer = [&](int variable) {
      if (variable && !taken_[variable]) near.emplace(bags_.size(variable), variable);
    };
    offer(seed);
    for (int top = seed; !near.empty();) {
      const int next = near.top().second;
      near.pop();
      if (int(piece.size()) + 1 + bags_.size(std::min(top, next)) > kWindow) continue;
      top = std::min(top, next);
      taken_[next] = true;
      piece.push_back(next);
      offer(bags_.parent(next));
      bags_.for_each_child(next, offer);
    }
    std::sort(piece.rbegin(), piece.rend());
    return piece;
  }

  // What hangs below the piece is eliminated by then, and has left its bag as a clique.
  Window graph_of(const std::vector<int>& piece) {
    Window graph{};
    int size = 0;
    for (int variable : piece) local_[variable] = size++;
    for (int variable : bags_.of(piece.back())) local_[variable] = size++;
    const auto add_clique = [&](const auto& members, auto variable_of) {
      Wide all = 0;
      for (int member : members) all |= Wide(1) << local_[variable_of(member)];
      for_each_bit(all, [&](int vertex) { graph[vertex] |= all & ~(Wide(1) << vertex); });
    };
    const auto add_bag = [&](int variable) { add_clique(bags_.of(variable), [](int member) { return member; }); };
    add_bag(piece.back());
    for (int variable : piece) {
      bags_.for_each_gate_at(
          variable, [&](GateView gate) { add_clique(gate, [&](int literal) { return number_[std::abs(literal)]; }); });
      bags_.for_each_child(variable, [&](int child) {
        if (!std::binary_search(piece.rbegin(), piece.rend(), child)) add_bag(child);
      });
    }
    return graph;
  }

  const std::vector<int>& order_;
  std::vector<int> number_;
  Bags bags_;
  std::vector<bool> taken_;
  std::vector<int> local_;
};

// A large piece of the tree is first cut at its centre, and only small pieces keep their order.
class Dissection {
 public:
  explicit Dissection(const Bags& bags)
      : bags_(bags), below_(bags.variables() + 1), piece_(below_.size()), placed_(below_.size()) {
    std::vector<int> all(bags.variables());
    std::iota(all.rbegin(), all.rend(), 1);
    cut(all);
  }

  std::vector<int> order;

 private:
  void place(int vertex) {
    if (!placed_[vertex]) order.push_back(vertex);
    placed_[vertex] = true;
  }

  // A child has a higher number than its parent, so the piece must fall, and hold the parent of all but its last.
  bool is_connected_upwards(const std::vector<int>& piece) const {
    const auto has_its_parent = [&](int vertex) {
      return vertex == piece.back() || std::binary_search(piece.rbegin(), piece.rend(), bags_.parent(vertex));
    };
    return std::is_sorted(piece.rbegin(), piece.rend()) && std::all_of(piece.begin(), piece.end(), has_its_parent);
  }

  // Pre: `piece` is a connected part of the tree, children before parents.
  void cut(const std::vector<int>& piece) {
    SIGMA3_ASSERT(is_connected_upwards(piece));
    if (piece.size() <= kLargestPiece) {
      for (size_t i = piece.size(); i--;) place(piece[i]);
      return;
    }
    for (int vertex : piece) below_[vertex] = 1;
    int centre = 0;
    for (size_t i = 0; !centre; ++i) {
      if (2 * size_t(below_[piece[i]]) > piece.size()) centre = piece[i];
      below_[bags_.parent(piece[i])] += below_[piece[i]];
    }
    for (int other : bags_.of(centre)) place(other);
    place(centre);
    std::vector<std::vector<int>> pieces;
    for (size_t i = piece.size(); i--;) {
      const int vertex = piece[i];
      if (vertex == centre) continue;
      const bool is_top = vertex == piece.back() || bags_.parent(vertex) == centre;
      if (is_top) pieces.emplace_back();
      piece_[vertex] = is_top ? int(pieces.size()) - 1 : piece_[bags_.parent(vertex)];
      pieces[piece_[vertex]].push_back(vertex);
    }
    for (const auto& next : pieces) cut({next.rbegin(), next.rend()});
  }

  const Bags& bags_;
  std::vector<int> below_, piece_;
  std::vector<bool> placed_;
};

void improve(const Formula& formula, std::vector<int>& order, Pulse& pulse) {
  const int size = formula.variables;
  std::mt19937 random(1);  // NOLINT(bugprone-random-generator-seed): runs must repeat.
  for (double before = INFINITY;;) {
    pulse.add(formula.cells.size());
    Sweep sweep(formula, order);
    if (sweep.cost > kGainOfASweep * before || sweep.cost < kEntriesASweep * size) break;
    // Where the tables are far out of reach, the largest bag shows whether it is worth going on.
    before = sweep.cost > kHopeless ? sweep.cost / 4 : sweep.cost;
    order = sweep.improved(sweep.cost > kHopeless ? 1 : SIZE_MAX, random, pulse);
    if (size <= kWindow) break;
  }
}

}  // namespace

std::vector<int> order_with_small_bags(const Formula& formula, Pulse& pulse) {
  const int size = formula.variables;
  if (size <= kTooSmall) return {};
  std::vector<int> order = LeastFill(size).order(formula, std::min(kWidest, size / 2), pulse);
  // Under a step limit, most steps are kept for the count itself.
  if (!order.empty()) pulse.attempt(double(pulse.steps_left()) / 4, [&] { improve(formula, order, pulse); });
  return order;
}

std::vector<int> dissected(const Bags& bags) { return Dissection(bags).order; }

}  // namespace sigma3
