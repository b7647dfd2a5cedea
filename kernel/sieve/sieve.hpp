// The exact union of a circuit's CNFs, subcube by subcube.
//
// The points of one weight in a subcube meet the CNFs, fullest first, and those accepted are struck
// out. Once dead points have wasted as much work as repacking costs, the survivors are packed
// tight, so that a point pays for little more than the CNFs it meets before one accepts it.
#pragma once

#include <atomic>
#include <optional>
#include <string>
#include <vector>

#include "shared/pulse.hpp"
#include "subcubes.hpp"

namespace sigma3 {

// The paths that this processor can run, fastest first.
std::vector<const SievePath*> available_paths();

// Subcubes `first` to `end` - 1, and in them the inputs of total weight `lightest` to `heaviest`.
struct Region {
  uint64_t first, end;
  int lightest, heaviest;
};

struct Tally {
  uint64_t missed = 0;
  std::optional<uint64_t> first_missed;  // The least by subcube, then weight, then value.
};

struct Overlap {
  std::vector<uint64_t> gains;  // Per CNF: inputs that it accepts and no earlier CNF does.
  std::vector<uint64_t> alone;  // Per CNF: inputs that no other CNF accepts.
};

// Any number of threads may use one sieve at once.
class Sieve {
 public:
  Sieve(int n, int low, const std::vector<Clauses>& cnfs, const std::string& path, int threads);

  // With `first_only`, stops at the first subcube and weight that has a miss.
  Tally run(Region region, bool first_only, Pulse& pulse) const;
  std::vector<uint64_t> missed(Region region, Pulse& pulse) const;
  Overlap overlap(Region region, Pulse& pulse) const;

 private:
  class Pass;

  template <class Visit>
  void for_each_layer(Region region, Visit visit) const;

  Subcubes subcubes_;
  const SievePath* path_ = nullptr;
  // For each weight, how many CNFs a point has lately met. Only the speed depends on it.
  mutable std::vector<std::atomic<float>> meetings_;
};

}  // namespace sigma3
