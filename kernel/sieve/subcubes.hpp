// A circuit cut into subcubes. A subcube fixes the high variables, bit i of its number giving variable
// low + i + 1, and leaves the first `low` variables free.
#pragma once

#include <memory>
#include <mutex>
#include <vector>

#include "shared/gates.hpp"
#include "sieve_path.hpp"

namespace sigma3 {

// Zeroed words, aligned for the widest vector.
class AlignedWords {
 public:
  void reserve(size_t words) {
    if (lines_.size() * 8 < words) lines_.assign((words + 7) / 8, {});
  }
  uint64_t* data() { return reinterpret_cast<uint64_t*>(lines_.data()); }
  const uint64_t* data() const { return reinterpret_cast<const uint64_t*>(lines_.data()); }

 private:
  struct alignas(64) Line {
    uint64_t words[8];
  };
  std::vector<Line> lines_;
};

// All assignments of one weight to the free variables, in rising order as binary numbers.
struct Points {
  uint64_t count = 0;
  AlignedWords blocks;
};

inline size_t words_for(uint64_t points) { return (points + 63) / 64; }
inline size_t blocks_for(uint64_t points) { return (words_for(points) + kBlockWords - 1) / kBlockWords; }

// Sets the first `points` bits and clears the rest of their last block.
void set_alive(AlignedWords& alive, uint64_t points);

class Subcubes {
 public:
  static constexpr int kMostLow = 24, kMostHigh = 32;

  Subcubes(int n, int low, const std::vector<Clauses>& cnfs, int threads);

  int low() const { return low_; }
  size_t size() const { return packed_need_.size(); }
  size_t gates() const { return fixed_.size(); }
  Layout layout() const { return layout_; }
  const Points& points(int weight) const;

  // The number of instructions that `compile` may write for one CNF.
  size_t longest_program() const { return longest_program_; }

  // Writes what is left of a CNF in a subcube and returns the end. Nothing is left of one that the
  // fixed variables falsify.
  Instruction* compile(size_t cnf, uint32_t subcube, Instruction* out) const;

  // A guess at how few inputs of total weight `weight` the CNF accepts in the subcube, from 0 to
  // kEmptiest. It decides the order of the CNFs and nothing else.
  static constexpr unsigned kEmptiest = 255;
  unsigned emptiness(size_t cnf, uint32_t subcube, int weight) const;

 private:
  // The side of a gate that lies in the fixed variables.
  struct FixedSide {
    uint32_t variables, negated;
    uint16_t row;  // Where its scores start, for no literal met.
    uint8_t need, free_literals;

    int met(uint32_t subcube) const { return __builtin_popcount((subcube ^ negated) & variables); }
  };

  void add(const Formula& formula);

  int low_;
  Layout layout_;
  size_t longest_program_ = 1;
  std::vector<FixedSide> fixed_;
  std::vector<Instruction> free_;
  std::vector<size_t> starts_{0};
  std::vector<int> packed_need_;
  mutable std::vector<Points> points_;
  mutable std::unique_ptr<std::once_flag[]> points_made_;
};

}  // namespace sigma3
