// A branching order from a tree decomposition.
//
// Variables are eliminated one by one, each joining its neighbours into a clique, its bag.
// Branching in the reverse order splits the formula along the bags, and a part can then come up in
// at most 2^|bag| forms, which the cache holds.
#pragma once

#include <vector>

#include "shared/gates.hpp"
#include "shared/pulse.hpp"

namespace sigma3 {

// The variables, first to branch on first. Empty if the bags are too large to be of use.
std::vector<int> branching_order(const Formula& formula, Pulse& pulse);

}  // namespace sigma3
