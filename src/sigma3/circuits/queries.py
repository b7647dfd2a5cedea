"""Two SAT queries that are both unsatisfiable exactly when a circuit computes the threshold.

Variables 1..n are the circuit's inputs, so a model of either query shows a failing input.
"""

import itertools
from collections.abc import Callable, Iterable, Sequence

from sigma3.circuits.encoders import at_most
from sigma3.circuits.model import Circuit, CircuitLike, as_circuit, unpacked
from sigma3.parameters import threshold_for

_CLAUSES_AN_ITEM = 20_000

Query = tuple[int, Iterable[Sequence[int]]]
"""The largest variable, and the clauses."""


def soundness(circuit: Circuit, threshold: int, poll: Callable[[], None]) -> Query:
    """Satisfiable if some CNF accepts an input lighter than the threshold."""
    top, _, light = at_most(list(range(1, circuit.n + 1)), threshold - 1, circuit.n, poll)
    selectors = range(top + 1, top + circuit.size + 1)
    selected = (
        [-selector, *dict.fromkeys(clause)]
        for selector, cnf in zip(selectors, circuit.cnfs, strict=True)
        for clause in cnf.clauses
    )
    return top + circuit.size, itertools.chain(unpacked(light), selected, [list(selectors)])


def completeness(circuit: Circuit, lightest: int, heaviest: int, poll: Callable[[], None]) -> Query:
    """Satisfiable if every CNF rejects some input with a weight in this range."""
    inputs = list(range(1, circuit.n + 1))
    top, _, not_lighter = at_most([-v for v in inputs], circuit.n - lightest, circuit.n, poll)
    top, _, not_heavier = at_most(inputs, heaviest, top, poll)
    clauses = []
    falsified = dict[frozenset[int], int]()
    for cnf in circuit.cnfs:
        own = (falsified.setdefault(frozenset(c), top + len(falsified) + 1) for c in cnf.clauses)
        clauses.append(list(dict.fromkeys(own)))
    clauses += [[-flag, -v] for clause, flag in falsified.items() for v in sorted(clause)]
    return top + len(falsified), itertools.chain(unpacked(not_lighter + not_heavier), clauses)


def query_lines(circuit: CircuitLike, kind: str, threshold: int | None) -> list[str]:
    """Many clauses are one item, so that the list is small and quick to free."""
    circuit = as_circuit(circuit)
    t = threshold_for(circuit.n, threshold)
    if kind == "soundness":
        claim = f"accepts no input of weight below {t}"
        top, clauses = soundness(circuit, t, lambda: None)
    else:
        claim = f"accepts every input of weight {t} or more"
        top, clauses = completeness(circuit, t, circuit.n, lambda: None)
    lines = (" ".join(map(str, (*clause, 0))) for clause in clauses)
    batches = []
    count = 0
    while batch := list(itertools.islice(lines, _CLAUSES_AN_ITEM)):
        batches.append("\n".join(batch))
        count += len(batch)
    return [
        f"c Unsatisfiable exactly when the circuit {claim}.",
        f"c Variables 1..{circuit.n} are its inputs.",
        f"p cnf {top} {count}",
        *batches,
    ]
