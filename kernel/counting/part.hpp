// What the search and its two representations of a formula pass to each other.
#pragma once

#include <algorithm>
#include <cstddef>
#include <cstdint>
#include <memory>
#include <vector>

#include "shared/gates.hpp"
#include "shared/pulse.hpp"

namespace sigma3 {

// A connected piece of the formula left under a partial assignment.
// Invariant: it has no unit gate, and no model of it weighs less than `bound`.
template <class Cell>
struct Part {
  const Cell* begin;
  const Cell* end;
  int bound;
};

// What setting a literal led to. Parts were handed out only if `bound` is within the budget.
struct Reduction {
  int bound;      // Variables set true, plus the bounds of the parts.
  bool narrowed;  // Models heavier than the budget were dropped on the way.
};

// A stack of arrays that never move.
template <class Cell>
class Arena {
 public:
  struct Mark {
    size_t chunk, used;
  };

  explicit Arena(size_t byte_limit) : byte_limit_(byte_limit) {}

  Mark mark() const { return top_; }
  void release(Mark mark) { top_ = mark; }

  Cell* take(size_t cells) {
    while (top_.chunk < chunks_.size() && top_.used + cells > chunks_[top_.chunk].size) top_ = {top_.chunk + 1, 0};
    if (top_.chunk == chunks_.size()) {
      const size_t size = std::max(4 * cells, bytes_ / sizeof(Cell) / 2);
      if (bytes_ + size * sizeof(Cell) > byte_limit_) throw GaveUp{};
      bytes_ += size * sizeof(Cell);
      chunks_.push_back({std::unique_ptr<Cell[]>(new Cell[size]), size});
    }
    top_.used += cells;
    return chunks_[top_.chunk].cells.get() + top_.used - cells;
  }

 private:
  struct Chunk {
    std::unique_ptr<Cell[]> cells;
    size_t size;
  };
  std::vector<Chunk> chunks_;
  Mark top_{0, 0};
  size_t bytes_ = 0, byte_limit_;
};

}  // namespace sigma3
