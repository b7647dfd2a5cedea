#include "ordering.hpp"

#include <algorithm>
#include <array>
#include <cstdlib>
#include <queue>
#include <random>
#include <set>

#include "shared/bits.hpp"

namespace sigma3 {
namespace {

constexpr int kWidest = 44;       // Beyond this, only lower bounds can finish a search.
constexpr int kTooSmall = 14;     // Any order does for so few variables.
constexpr int kLargestPiece = 64;  // Longer chains of bags are cut in the middle.

// The effort on an order is a share of the work that the order implies.
constexpr double kEntriesATry = 1e6, kMostTries = 200, kEntriesAMove = 4000, kMostMoves = 2e5;
constexpr double kTolerance = 0.15;

// Graphs on at most 128 vertices, counted from 0.
using Neighbours = std::array<Wide, 128>;

Wide bit(int vertex) { return Wide(1) << vertex; }

struct Elimination {
  std::vector<int> order;
  double cost = 0;  // The assignments to all the bags.
  int width = 0;

  void add_bag(int size) {
    cost += double(uint64_t(1) << std::min(size, 62));
    width = std::max(width, size);
  }
};

// Greedy: next the vertex that adds the fewest edges, with ties broken at random.
Elimination least_fill(Neighbours graph, int size, std::mt19937& random) {
  Elimination result;
  std::array<int, 128> score{};
  Wide left = size == 128 ? ~Wide(0) : bit(size) - 1, stale = left;
  while (left) {
    for_each_bit(stale & left, [&](int vertex) {
      int missing = 0;
      for_each_bit(graph[vertex], [&](int other) { missing += count_bits(graph[vertex] & ~graph[other]) - 1; });
      score[vertex] = 8 * missing + int(random() % 32) * (missing > 0);
    });
    int best = lowest_bit(left);
    for_each_bit(left, [&](int vertex) { best = score[vertex] < score[best] ? vertex : best; });
    const Wide bag = graph[best];
    stale = bag;
    for_each_bit(bag, [&](int other) {
      graph[other] = (graph[other] | bag) & ~bit(other) & ~bit(best);
      stale |= graph[other];
    });
    left &= ~bit(best);
    result.order.push_back(best);
    result.add_bag(count_bits(bag));
  }
  return result;
}

// The bags of a given order. Each bag is passed on to the first of its members to go.
Elimination eliminated(Neighbours graph, std::vector<int> order) {
  std::array<uint8_t, 128> position;
  for (size_t i = 0; i < order.size(); ++i) position[order[i]] = uint8_t(i);
  Elimination result;
  Wide gone = 0;
  for (int vertex : order) {
    const Wide bag = graph[vertex] & ~(gone |= bit(vertex));
    uint8_t first = uint8_t(order.size() - 1);
    for_each_bit(bag, [&](int other) { first = std::min(first, position[other]); });
    graph[order[first]] |= bag;
    result.add_bag(count_bits(bag));
  }
  result.order = std::move(order);
  return result;
}

// Threshold accepting: move one vertex to another place, and keep that unless it costs much more.
void improve(const Neighbours& graph, Elimination& best, std::mt19937& random, Pulse& pulse) {
  Elimination current = best;
  const size_t size = best.order.size();
  for (double moves = 0, most; moves < (most = std::min(kMostMoves, best.cost / kEntriesAMove)); ++moves) {
    pulse.add(size);
    std::vector<int> order = current.order;
    const size_t from = random() % size, to = random() % size;
    const int vertex = order[from];
    order.erase(order.begin() + from);
    order.insert(order.begin() + to, vertex);
    Elimination next = eliminated(graph, std::move(order));
    if (next.cost > current.cost * (1 + kTolerance * (1 - moves / most))) continue;
    current = std::move(next);
    if (current.cost < best.cost) best = current;
  }
}

std::vector<int> order_small(const Formula& formula, Pulse& pulse) {
  Neighbours graph{};
  formula.for_each([&](GateView gate) {
    Wide members = 0;
    for (int literal : gate) members |= bit(std::abs(literal) - 1);
    for_each_bit(members, [&](int vertex) { graph[vertex] |= members & ~bit(vertex); });
  });
  const int size = formula.variables, widest = std::min(kWidest, size / 2);
  std::mt19937 random(1);
  Elimination best = least_fill(graph, size, random);
  if (best.width > widest) return {};
  for (int tries = 1; tries < std::min(kMostTries, best.cost / kEntriesATry); ++tries) {
    pulse.add(size * size);
    Elimination other = least_fill(graph, size, random);
    if (other.cost < best.cost) best = std::move(other);
  }
  improve(graph, best, random, pulse);
  for (int& vertex : best.order) ++vertex;
  return {best.order.rbegin(), best.order.rend()};
}

// A long path of bags would make the search deep and each step linear in the formula. So a large
// piece of the tree is first cut at its centre, and only small pieces follow the elimination.
class Dissection {
 public:
  Dissection(const std::vector<int>& eliminated, const std::vector<std::vector<int>>& bags)
      : bags_(bags), position_(bags.size()), parent_(bags.size()), below_(bags.size()), piece_(bags.size()),
        placed_(bags.size()) {
    for (size_t i = 0; i < eliminated.size(); ++i) position_[eliminated[i]] = int(i);
    for (int vertex : eliminated)
      for (int other : bags[vertex])
        if (!parent_[vertex] || position_[other] < position_[parent_[vertex]]) parent_[vertex] = other;
    cut(eliminated);
  }

  std::vector<int> order;

 private:
  void place(int vertex) {
    if (!placed_[vertex]) order.push_back(vertex);
    placed_[vertex] = true;
  }

  // Pre: `piece` is a connected part of the tree, children before parents.
  void cut(const std::vector<int>& piece) {
    if (piece.size() <= kLargestPiece) {
      for (size_t i = piece.size(); i--;) place(piece[i]);
      return;
    }
    for (int vertex : piece) below_[vertex] = 1;
    int centre = 0;
    for (size_t i = 0; !centre; ++i) {
      if (2 * size_t(below_[piece[i]]) > piece.size()) centre = piece[i];
      below_[parent_[piece[i]]] += below_[piece[i]];
    }
    for (int other : bags_[centre]) place(other);
    place(centre);
    std::vector<std::vector<int>> pieces;
    for (size_t i = piece.size(); i--;) {
      const int vertex = piece[i];
      if (vertex == centre) continue;
      const bool is_top = vertex == piece.back() || parent_[vertex] == centre;
      if (is_top) pieces.emplace_back();
      piece_[vertex] = is_top ? int(pieces.size()) - 1 : piece_[parent_[vertex]];
      pieces[piece_[vertex]].push_back(vertex);
    }
    for (const auto& next : pieces) cut({next.rbegin(), next.rend()});
  }

  const std::vector<std::vector<int>>& bags_;
  std::vector<int> position_, parent_, below_, piece_;
  std::vector<bool> placed_;
};

// Greedy by least degree, which is near-linear while the bags are small.
std::vector<int> order_large(const Formula& formula, Pulse& pulse) {
  std::vector<std::set<int>> graph(formula.variables + 1);
  bool narrow = true;
  formula.for_each([&](GateView gate) {
    if (!(narrow &= gate.size() <= kWidest)) return;
    pulse.add(gate.size() * gate.size());
    for (int a : gate)
      for (int b : gate)
        if (a != b) graph[std::abs(a)].insert(std::abs(b));
  });
  if (!narrow) return {};
  using Entry = std::pair<size_t, int>;
  std::priority_queue<Entry, std::vector<Entry>, std::greater<>> queue;
  for (int vertex = 1; vertex <= formula.variables; ++vertex) queue.emplace(graph[vertex].size(), vertex);
  std::vector<int> eliminated;
  std::vector<bool> gone(graph.size());
  std::vector<std::vector<int>> bags(graph.size());
  while (!queue.empty()) {
    const auto [degree, vertex] = queue.top();
    queue.pop();
    if (gone[vertex] || degree != graph[vertex].size()) continue;
    if (degree > kWidest) return {};
    pulse.add(degree * degree + 1);
    gone[vertex] = true;
    eliminated.push_back(vertex);
    bags[vertex].assign(graph[vertex].begin(), graph[vertex].end());
    graph[vertex].clear();
    for (int other : bags[vertex]) {
      graph[other].insert(bags[vertex].begin(), bags[vertex].end());
      graph[other].erase(other);
      graph[other].erase(vertex);
      queue.emplace(graph[other].size(), other);
    }
  }
  return Dissection(eliminated, bags).order;
}

}  // namespace

std::vector<int> branching_order(const Formula& formula, Pulse& pulse) {
  if (formula.variables <= kTooSmall) return {};
  return formula.variables <= 128 ? order_small(formula, pulse) : order_large(formula, pulse);
}

}  // namespace sigma3
