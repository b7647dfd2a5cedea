// The large sound families in which the last variable has the largest degree, and its link lies in a given family.
// docs/certificates.md has the rules, and why they hold.
//
// A case is a set of candidates: the inputs that may still be members. It is split by the clause that rejects one
// light input. A clause whose case is done is barred: what is left to find does not satisfy it, nor its images under
// the candidates' symmetries.
#pragma once

#include <cstdint>
#include <vector>

#include "rejections.hpp"

namespace sigma3 {

struct Case {
  std::vector<uint32_t> assumed, barred;  // Clauses.
  double share = 1;                       // A guess at its part of the work.
};

// The proof is a list of steps, each one of these and its numbers.
enum Step : uint32_t {
  kAssume,    // The clause's positive and negative variables.
  kSymmetry,  // n images.
  kLight,     // The input.
  kSound,     // The next of `sound` ends the case.
  kLeft,      // The next of `left` is this case.
};

struct Explored {
  std::vector<Family> sound;  // Each is maximal, and contains the candidates of a case.
  std::vector<Case> left;
  std::vector<uint32_t> proof;
};

class Extension {
 public:
  // Families with fewer than `least` members are not wanted.
  Extension(const Rejections& rejections, const Family& link, int least);

  // After about `steps`, the cases not yet begun are left for other calls, which may run at the same time.
  Explored explore(const Case& start, uint64_t steps, bool proving, Pulse& pulse) const;

 private:
  class Walk;

  const uint64_t* lost_by(uint32_t clause) const { return &lost_[clause * words_]; }

  const Rejections& rejections_;
  int least_;
  size_t link_words_, words_;
  std::vector<uint32_t> inputs_;  // The link's first, up to the end of a word.
  Words all_, columns_, lost_;    // Sets of inputs: all, those with a variable, those that falsify a clause.
};

}  // namespace sigma3
