// Which clauses of a kind may reject which light inputs.
#pragma once

#include <cstdint>
#include <vector>

#include "isomorphism.hpp"
#include "shared/pulse.hpp"

namespace sigma3 {

using Words = std::vector<uint64_t>;

// The clauses with this many positive and negative literals are the widest that reject an input of this weight.
struct ClauseShape {
  int weight, positives, negatives;
};

// All sets of this size among n variables.
Family sets_of(int n, int size);

class Rejections {
 public:
  // The light inputs are those with a weight in `shapes`. Pre: 1 <= t <= n <= 20.
  Rejections(int variables, int threshold, const std::vector<ClauseShape>& shapes, Pulse& pulse);

  size_t light_words() const { return (light.size() + 63) / 64; }
  const uint64_t* rejected_by(uint32_t clause) const { return &rejected_[clause * light_words()]; }
  bool rejects(uint32_t clause, size_t input) const { return rejected_by(clause)[input / 64] >> input % 64 & 1; }
  uint32_t image(uint32_t clause, const Permutation& images) const;
  Words all_light() const;

  // A maximal sound family that contains this sound one.
  Family grown(const Family& family, Pulse& pulse) const;

  const int n, t;
  std::vector<SignedSet> clauses;  // In rising order.
  std::vector<uint32_t> light;

 private:
  Words rejected_;
};

}  // namespace sigma3
