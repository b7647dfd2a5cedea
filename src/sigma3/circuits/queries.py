"""Two SAT queries that are both unsatisfiable exactly when a circuit computes the threshold.

Variables 1..n are the circuit's inputs, so a model of either query shows a failing input.
"""

from sigma3.circuits.model import Circuit, CircuitLike, as_circuit
from sigma3.parameters import threshold_for

Clauses = list[list[int]]


def at_most(literals: list[int], most: int, top: int) -> tuple[int, Clauses]:
    """Clauses for "at most `most` of these hold", with new variables above `top`; the new top."""
    from pysat.card import CardEnc, EncType

    if most < 0:
        return top, [[]]
    if most >= len(literals):
        return top, []
    # The sequential counter is the easiest to audit, but its size is the product of these two.
    small = most * (len(literals) - most) <= 100_000
    kind = EncType.seqcounter if small else EncType.kmtotalizer
    encoding = CardEnc.atmost(literals, most, top_id=top, encoding=kind)
    return max(top, encoding.nv), encoding.clauses


def soundness(circuit: Circuit, threshold: int) -> tuple[int, Clauses]:
    """Satisfiable if some CNF accepts an input lighter than the threshold."""
    top, clauses = at_most(list(range(1, circuit.n + 1)), threshold - 1, circuit.n)
    selectors = range(top + 1, top + circuit.size + 1)
    for selector, cnf in zip(selectors, circuit.cnfs, strict=True):
        clauses += [[-selector, *dict.fromkeys(clause)] for clause in cnf.clauses]
    return top + circuit.size, [*clauses, list(selectors)]


def completeness(circuit: Circuit, lightest: int, heaviest: int) -> tuple[int, Clauses]:
    """Satisfiable if every CNF rejects some input with a weight in this range."""
    inputs = list(range(1, circuit.n + 1))
    top, clauses = at_most([-v for v in inputs], circuit.n - lightest, circuit.n)
    top, not_heavier = at_most(inputs, heaviest, top)
    clauses += not_heavier
    falsified: dict[frozenset[int], int] = {}
    for cnf in circuit.cnfs:
        own = (falsified.setdefault(frozenset(c), top + len(falsified) + 1) for c in cnf.clauses)
        clauses.append(list(dict.fromkeys(own)))
    clauses += [[-flag, -v] for clause, flag in falsified.items() for v in sorted(clause)]
    return top + len(falsified), clauses


def query_lines(circuit: CircuitLike, kind: str, threshold: int | None) -> list[str]:
    circuit = as_circuit(circuit)
    t = threshold_for(circuit.n, threshold)
    if kind == "soundness":
        claim, (top, clauses) = f"accepts no input of weight below {t}", soundness(circuit, t)
    else:
        claim = f"accepts every input of weight {t} or more"
        top, clauses = completeness(circuit, t, circuit.n)
    return [
        f"c Unsatisfiable exactly when the circuit {claim}.",
        f"c Variables 1..{circuit.n} are its inputs.",
        f"p cnf {top} {len(clauses)}",
        *(" ".join(map(str, (*clause, 0))) for clause in clauses),
    ]
