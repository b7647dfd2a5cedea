// Streams the subset-minimal models of a CNF of any width.
//
// The search branches on a gate that the true variables leave unmet, as TreeSearch does, but it
// propagates, and it cuts where a true variable can no longer be needed by any gate (the test of
// Murakami and Uno's MMCS). Without negations that makes every model reached minimal. With them,
// a second search looks for a model strictly inside each candidate.
#pragma once

#include <vector>

#include "shared/gates.hpp"
#include "model_stream.hpp"

namespace sigma3 {

// Lists, each once, a set of models that includes all the minimal ones.
class CandidateSearch {
 public:
  CandidateSearch(Formula formula, Pulse& pulse);

  bool next();
  bool is_true(int variable) const { return values_[variable] > 0; }
  const std::vector<int>& trail() const { return trail_; }
  bool monotone() const { return monotone_; }

  // The formula on the current model's true variables, with at least one of them false.
  Formula strictly_inside() const;

 private:
  struct GateState {
    const int32_t* cell;
    int need;       // Less the true literals; it may fall below 0.
    int spare;      // Literals that may still turn false.
    int negatives;  // Negative literals that are not false.
  };

  struct Decision {
    size_t trail_size;
    int variable;
  };

  template <int Sign>
  void update(int literal);
  void assign(int literal);
  bool propagate();
  bool backtrack();
  int choose() const;

  Formula formula_;
  Pulse& pulse_;
  std::vector<GateState> gates_;
  std::vector<std::vector<int>> positive_in_, negative_in_;
  std::vector<int> values_, trail_, forced_;
  std::vector<int> uses_;  // Per variable: gates that have it positive and are not met with room to spare.
  std::vector<Decision> decisions_;
  int faults_ = 0;  // Gates that cannot be met, and true variables of no use.
  bool started_ = false, monotone_ = true;
};

class MinimalModels final : public ModelStream {
 public:
  MinimalModels(int n, Clauses clauses, const std::vector<int>& flipped, std::function<void()> poll)
      : ModelStream(n, flipped, std::move(poll)), search_(to_gates(clauses, pulse_), pulse_) {}

 private:
  bool find_next() override;

  CandidateSearch search_;
  std::vector<int> ones_;
};

}  // namespace sigma3
