// Orders of the variables with small bags (see bags.hpp).
//
// Branching from the root splits the formula along the bags, and a part can then come up in at most
// 2^|bag| forms. The search's cache holds those that do, and the tables hold them all.
#pragma once

#include <vector>

#include "bags.hpp"
#include "shared/gates.hpp"
#include "shared/pulse.hpp"

namespace sigma3 {

// The variables, from the root on. Empty if the bags are too large to be of use.
std::vector<int> order_with_small_bags(const Formula& formula, Pulse& pulse);

// An order for the search, which a long path of bags would make deep and slow at each step.
std::vector<int> dissected(const Bags& bags);

}  // namespace sigma3
