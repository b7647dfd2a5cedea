// Local search for a sound CNF with many models of weight t.
//
// The state is the set of heavy inputs that are accepted, and the CNF is every clause that rejects
// none of them. It is sound if each light input is rejected by such a clause. The search keeps more
// accepted than the best so far, and trades inputs until no light one is left. Light inputs that
// stay accepted gain weight. Under a group, an input or a clause stands for its orbit.
#pragma once

#include <cstdint>
#include <random>
#include <vector>

#include "index_set.hpp"
#include "shared/pulse.hpp"
#include "shared/sets.hpp"

namespace sigma3 {

class FormulaSearch {
 public:
  // `clauses` and `light` are closed under the group, which `generators` generate. Pre: n <= 20.
  FormulaSearch(int n, int t, const std::vector<SignedSet>& clauses, const std::vector<uint32_t>& light,
                const std::vector<std::vector<int>>& generators, uint64_t seed, Pulse& pulse);

  // Looks for about `steps` for a count above `to_beat`, and stops at one that is `enough`.
  void improve(uint64_t to_beat, uint64_t enough, uint64_t steps, Pulse& pulse);

  uint64_t best_count() const { return best_count_; }
  const std::vector<SignedSet>& best_clauses() const { return best_clauses_; }

 private:
  using Lists = std::vector<std::vector<uint32_t>>;

  void accept(uint32_t heavy);
  void reject(uint32_t heavy);
  uint64_t damage(uint32_t heavy);
  void accept_least_harmful();
  void repair();
  void record();

  std::vector<std::vector<SignedSet>> members_;  // Of each orbit of clauses.
  std::vector<uint32_t> sizes_;                  // Of each orbit of heavy inputs.
  Lists heavy_of_, light_of_, clauses_of_heavy_, clauses_of_light_;
  std::vector<uint32_t> blockers_, rejecters_;  // Accepted inputs of a clause; usable clauses of a light input.
  std::vector<uint64_t> weights_, changed_at_;
  std::vector<bool> accepted_;
  IndexSet rejected_, leaks_;
  uint64_t count_ = 0, best_count_ = 0, now_ = 1, work_ = 0;
  std::vector<SignedSet> best_clauses_;
  std::mt19937_64 random_;
};

}  // namespace sigma3
