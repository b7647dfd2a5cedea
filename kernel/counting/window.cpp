#include "window.hpp"

#include <algorithm>
#include <numeric>

namespace sigma3 {
namespace {

// The effort on an order is a share of the work that the order implies.
constexpr double kEntriesATry = 1e6, kMostTries = 200, kEntriesAMove = 8000, kMostMoves = 2e5;
constexpr double kTolerance = 0.15;

Wide bit(int vertex) { return Wide(1) << vertex; }

struct Elimination {
  std::vector<int> order;
  double cost = 0;  // The assignments to all the bags.

  void add_bag(int size) { cost += double(uint64_t(1) << std::min(size, 62)); }
};

// Greedy: next the vertex that adds the fewest edges, with ties broken at random.
Elimination least_fill(Window graph, int size, std::mt19937& random) {
  Elimination result;
  std::array<int, kWindow> score{};
  Wide left = size == kWindow ? ~Wide(0) : bit(size) - 1, stale = left;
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
Elimination eliminated(Window graph, std::vector<int> order) {
  std::array<uint8_t, kWindow> position;
  position.fill(kWindow);
  for (size_t i = 0; i < order.size(); ++i) position[order[i]] = uint8_t(i);
  Elimination result;
  Wide gone = 0;
  for (int vertex : order) {
    const Wide bag = graph[vertex] & ~(gone |= bit(vertex));
    uint8_t first = kWindow;
    for_each_bit(bag, [&](int other) { first = std::min(first, position[other]); });
    if (first < kWindow) graph[order[first]] |= bag;
    result.add_bag(count_bits(bag));
  }
  result.order = std::move(order);
  return result;
}

// Threshold accepting: move one vertex to another place, and keep that unless it costs much more.
void improve(const Window& graph, Elimination& best, std::mt19937& random, Pulse& pulse) {
  Elimination current = best;
  const size_t size = best.order.size();
  const auto most = [&] { return std::min(kMostMoves, best.cost / kEntriesAMove); };
  for (int moves = 0; moves < most(); ++moves) {
    pulse.add(2 * size);
    std::vector<int> order = current.order;
    const size_t from = random() % size, to = random() % size;
    const int vertex = order[from];
    order.erase(order.begin() + from);
    order.insert(order.begin() + to, vertex);
    Elimination next = eliminated(graph, std::move(order));
    if (next.cost > current.cost * (1 + kTolerance * (1 - moves / most()))) continue;
    current = std::move(next);
    if (current.cost < best.cost) best = current;
  }
}

}  // namespace

std::vector<int> better_order(const Window& graph, int size, std::mt19937& random, Pulse& pulse) {
  std::vector<int> given(size);
  std::iota(given.begin(), given.end(), 0);
  Elimination best = eliminated(graph, std::move(given));
  for (int tries = 1; tries < std::min(kMostTries, best.cost / kEntriesATry); ++tries) {
    pulse.add(size * size);
    Elimination other = least_fill(graph, size, random);
    if (other.cost < best.cost) best = std::move(other);
  }
  improve(graph, best, random, pulse);
  return best.order;
}

}  // namespace sigma3
