// Local search for the order in which to eliminate a window: a piece of a tree decomposition that
// is small enough for bit masks.
#pragma once

#include <array>
#include <random>
#include <vector>

#include "shared/bits.hpp"
#include "shared/pulse.hpp"

namespace sigma3 {

constexpr int kWindow = 128;

// A graph on the vertices from 0, with each one's neighbours.
using Window = std::array<Wide, kWindow>;

// An order of the first `size` vertices that costs no more than 0, 1, 2, ... The others stay.
std::vector<int> better_order(const Window& graph, int size, std::mt19937& random, Pulse& pulse);

}  // namespace sigma3
