// The number of lightest models, from the winners. Pre: there is a model.
#pragma once

#include <optional>

#include "shared/natural.hpp"
#include "tables.hpp"

namespace sigma3 {

// Gives a count, of any length, only to the entries that a lightest model passes. These are often
// very few. None if they are more than `share` of all, or outgrow the memory.
std::optional<Natural> count_live_entries(const Tables& tables, double share, size_t memory, Pulse& pulse);

// Gives a count to every entry, at a tenth of the cost for each. None if one might exceed 128 bits,
// or they outgrow the memory.
std::optional<Natural> count_all_entries(const Tables& tables, size_t memory, Pulse& pulse);

inline Natural count_lightest(const Tables& tables, size_t memory, Pulse& pulse) {
  std::optional<Natural> count = count_live_entries(tables, 1.0 / 40, memory, pulse);
  if (!count) count = count_all_entries(tables, memory, pulse);
  if (!count) count = count_live_entries(tables, 1, memory, pulse);
  if (!count) throw GaveUp();
  return *count;
}

}  // namespace sigma3
