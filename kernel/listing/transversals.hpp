// Streams the minimal models of a monotone CNF, which are the minimal transversals of its clauses.
//
// This is Murakami and Uno's MMCS on bit sets. A chosen variable must keep a clause that it alone
// meets. Each watches the word in which it last had one, so that test is mostly a single AND.
#pragma once

#include <algorithm>
#include <vector>

#include "model_stream.hpp"
#include "shared/gates.hpp"

namespace sigma3 {

class Transversals final : public ModelStream {
 public:
  // Bit sets pay while they are not nearly empty. They take four bits for each variable and clause.
  static bool suit(int n, Clauses clauses) {
    const double bits = double(n) * double(std::count(clauses.begin, clauses.end, 0));
    return bits <= 1 << 28 && std::all_of(clauses.begin, clauses.end, [](int literal) { return literal >= 0; });
  }

  Transversals(int n, Clauses clauses, const std::vector<int>& flipped, std::function<void()> poll)
      : ModelStream(n, flipped, std::move(poll)),
        edges_(std::count(clauses.begin, clauses.end, 0)),
        edge_words_(edges_ / 64 + 1),
        vertex_words_(n / 64 + 1),
        edges_of_((n + 1) * edge_words_),
        vertices_of_(edges_ * vertex_words_),
        candidates_(vertex_words_, ~uint64_t(0)),
        met_(2 * edge_words_) {
    size_t edge = 0;
    for (const int32_t* literal = clauses.begin; literal != clauses.end; edge += !*literal++) {
      if (!*literal) continue;
      edges_of_[*literal * edge_words_ + edge / 64] |= bit(edge);
      vertices_of_[edge * vertex_words_ + *literal / 64] |= bit(*literal);
    }
    for (size_t other = 0; other < edges_; ++other) met_[other / 64] |= bit(other);
  }

 private:
  // The branches of a level are `branches_[first..]` while it is the last. They have left the
  // candidates, and each returns once it is done, so that no transversal comes twice.
  struct Level {
    size_t first, next;
    int chosen;
    size_t watched;
  };

  static uint64_t bit(size_t index) { return uint64_t(1) << index % 64; }

  // With so many variables chosen, the clauses that none meets. Those that just one meets follow.
  uint64_t* unmet(size_t depth) { return &met_[2 * depth * edge_words_]; }

  bool find_next() override {
    if (!started_) {
      started_ = true;
      if (!open_level()) return true;
    }
    while (!levels_.empty()) {
      Level& level = levels_.back();
      if (level.chosen) {
        flip(level.chosen);
        candidates_[level.chosen / 64] |= bit(level.chosen);
      }
      if (level.next == branches_.size()) {
        branches_.resize(level.first);
        levels_.pop_back();
        continue;
      }
      level.chosen = branches_[level.next++];
      flip(level.chosen);
      if (stays_minimal() && !open_level()) return true;
    }
    return false;
  }

  bool stays_minimal() {
    const size_t depth = levels_.size(), words = edge_words_;
    pulse_.add(words + depth);
    if (met_.size() < 2 * (depth + 1) * words) met_.resize(2 * (depth + 1) * words);
    const uint64_t *const none = unmet(depth - 1), *const once = none + words;
    const uint64_t* const hit = &edges_of_[levels_.back().chosen * words];
    for (size_t i = depth - 1; i--;) {
      const uint64_t* const own = &edges_of_[levels_[i].chosen * words];
      size_t& watched = levels_[i].watched;
      if (own[watched] & once[watched] & ~hit[watched]) continue;
      size_t word = 0;
      while (word < words && !(own[word] & once[word] & ~hit[word])) ++word;
      if (word == words) return false;
      watched = word;
    }
    uint64_t* const __restrict next = unmet(depth);
    for (size_t word = 0; word < words; ++word) {
      next[word] = none[word] & ~hit[word];
      next[words + word] = (once[word] & ~hit[word]) | (none[word] & hit[word]);
    }
    return true;
  }

  // Branches on the unmet clause with the fewest candidates. Returns false if all are met.
  bool open_level() {
    const uint64_t *const none = unmet(levels_.size()), *best = nullptr;
    int fewest = INT32_MAX;
    for (size_t word = 0; word < edge_words_ && fewest > 1; ++word) {
      pulse_.add(count_bits(none[word]) * vertex_words_);
      for_each_bit(none[word], [&](int index) {
        const uint64_t* const edge = &vertices_of_[(64 * word + index) * vertex_words_];
        int size = count_bits(edge[0] & candidates_[0]);
        for (size_t i = 1; i < vertex_words_; ++i) size += count_bits(edge[i] & candidates_[i]);
        best = size < fewest ? edge : best;
        fewest = std::min(fewest, size);
      });
    }
    if (!best) return false;
    levels_.push_back({branches_.size(), branches_.size(), 0, 0});
    for (size_t i = 0; i < vertex_words_; ++i) {
      for_each_bit(best[i] & candidates_[i], [&](int index) { branches_.push_back(int(64 * i) + index); });
      candidates_[i] &= ~best[i];
    }
    return true;
  }

  size_t edges_, edge_words_, vertex_words_;
  std::vector<uint64_t> edges_of_, vertices_of_, candidates_, met_;
  std::vector<Level> levels_;
  std::vector<int> branches_;
  bool started_ = false;
};

}  // namespace sigma3
