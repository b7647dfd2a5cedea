// A circuit cut along a partition of its variables into blocks. A CNF's piece in a block is its clauses there.
#pragma once

#include <algorithm>
#include <cstdint>
#include <cstdlib>
#include <numeric>
#include <string>
#include <unordered_map>
#include <vector>

#include "shared/assertion.hpp"
#include "shared/gates.hpp"
#include "shared/pulse.hpp"

namespace sigma3 {

// For variables u < v counted from 0, entry u * n + v is the number of CNFs in which both lie in one component of at
// most `largest` variables. Pre: no variable is beyond n.
inline std::vector<int32_t> times_together(int n, const std::vector<Clauses>& cnfs, size_t largest, Pulse& pulse) {
  std::vector<int32_t> together(size_t(n) * n), parents(n);
  std::vector<std::vector<int>> members(n);
  const auto root = [&](int v) {
    while (parents[v] != v) v = parents[v] = parents[parents[v]];
    return v;
  };
  for (const Clauses& cnf : cnfs) {
    SIGMA3_ASSERT(std::all_of(cnf.begin, cnf.end, [n](int32_t literal) { return std::abs(literal) <= n; }));
    pulse.add(cnf.end - cnf.begin + n);
    std::iota(parents.begin(), parents.end(), 0);
    for (const int32_t* literal = cnf.begin; literal != cnf.end; ++literal)
      if (*literal && literal[1]) parents[root(std::abs(*literal) - 1)] = root(std::abs(literal[1]) - 1);
    for (int v = 0; v < n; ++v) members[root(v)].push_back(v);
    for (std::vector<int>& component : members) {
      for (size_t i = 0; component.size() <= largest && i < component.size(); ++i)
        for (size_t j = i + 1; j < component.size(); ++j) ++together[size_t(component[i]) * n + component[j]];
      component.clear();
    }
  }
  return together;
}

struct Pieces {
  // The distinct truth tables of each block: bit x is the value where bit i of x gives its i-th variable.
  std::vector<std::vector<std::string>> tables;
  std::vector<int32_t> words;     // For each CNF, its table in each block.
  std::vector<int32_t> crossing;  // For each CNF, its clauses that lie in no block.
};

// Clears the inputs on which the variables of `fixed` have these values.
inline void clear_subcube(std::vector<uint64_t>& table, uint32_t fixed, uint32_t values) {
  static constexpr uint64_t kColumns[] = {0xaaaaaaaaaaaaaaaa, 0xcccccccccccccccc, 0xf0f0f0f0f0f0f0f0,
                                          0xff00ff00ff00ff00, 0xffff0000ffff0000, 0xffffffff00000000};
  uint64_t within_word = UINT64_MAX;
  for (int v = 0; v < 6; ++v)
    if (fixed >> v & 1) within_word &= values >> v & 1 ? kColumns[v] : ~kColumns[v];
  const uint32_t free = uint32_t(table.size() - 1) & ~(fixed >> 6);
  for (uint32_t subset = free;; subset = (subset - 1) & free) {
    table[subset | values >> 6] &= ~within_word;
    if (!subset) break;
  }
}

inline bool hold_each_variable_once(int n, const std::vector<std::vector<int>>& blocks) {
  std::vector<int> held;
  for (const std::vector<int>& block : blocks) held.insert(held.end(), block.begin(), block.end());
  std::sort(held.begin(), held.end());
  std::vector<int> all(n);
  std::iota(all.begin(), all.end(), 1);
  return held == all;
}

// Pre: the blocks hold each variable once, and none has more than 24.
inline Pieces cut_into_pieces(int n, const std::vector<Clauses>& cnfs, const std::vector<std::vector<int>>& blocks,
                              Pulse& pulse) {
  SIGMA3_ASSERT(hold_each_variable_once(n, blocks));
  SIGMA3_ASSERT(std::all_of(blocks.begin(), blocks.end(), [](const auto& block) { return block.size() <= 24; }));
  std::vector<std::pair<size_t, uint32_t>> places(n + 1);
  std::vector<std::vector<uint64_t>> tables(blocks.size());
  std::vector<std::unordered_map<std::string, int32_t>> numbers(blocks.size());
  for (size_t block = 0; block < blocks.size(); ++block)
    for (size_t i = 0; i < blocks[block].size(); ++i) places.at(blocks[block][i]) = {block, 1u << i};
  Pieces pieces;
  pieces.tables.resize(blocks.size());
  for (const Clauses& cnf : cnfs) {
    for (size_t block = 0; block < blocks.size(); ++block) {
      const size_t inputs = size_t(1) << blocks[block].size();
      tables[block].assign((inputs + 63) / 64, inputs < 64 ? (uint64_t(1) << inputs) - 1 : UINT64_MAX);
    }
    int32_t& crossing = pieces.crossing.emplace_back(0);
    for (const int32_t* literal = cnf.begin; literal != cnf.end; ++literal) {
      const size_t block = places[std::abs(*literal)].first;
      uint32_t plus = 0, minus = 0;
      bool crosses = false;
      for (; *literal; ++literal) {
        crosses |= places[std::abs(*literal)].first != block;
        (*literal > 0 ? plus : minus) |= places[std::abs(*literal)].second;
      }
      crossing += crosses;
      if (!crosses && !(plus & minus)) clear_subcube(tables[block], plus | minus, minus);
      pulse.add(8 + tables[block].size() / 16);
    }
    for (size_t block = 0; block < blocks.size(); ++block) {
      pulse.add(tables[block].size());
      std::string bytes(reinterpret_cast<const char*>(tables[block].data()), 8 * tables[block].size());
      const auto [entry, is_new] = numbers[block].try_emplace(std::move(bytes), int32_t(numbers[block].size()));
      if (is_new) pieces.tables[block].push_back(entry->first);
      pieces.words.push_back(entry->second);
    }
  }
  return pieces;
}

}  // namespace sigma3
