// Proofs of τ and the count, by the search or by tables: whichever the checker will be faster at.
#pragma once

#include "proof.hpp"
#include "shared/gates.hpp"
#include "shared/pulse.hpp"

namespace sigma3 {

// Returns the step for this CNF. It shows τ and the count if τ is within the budget, and otherwise
// that τ is above it. Throws GaveUp at a limit. Pre: no clause is empty or a unit.
int prove(Clauses clauses, int budget, size_t memory, Proof& proof, Pulse& pulse);

}  // namespace sigma3
