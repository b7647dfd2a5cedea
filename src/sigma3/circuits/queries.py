"""Two SAT queries that are both unsatisfiable exactly when a circuit computes the threshold.

Variables 1..n are the circuit's inputs, so a model of either query shows a failing input.

The bound on the weight comes from PySAT's encoders. They cannot be interrupted, swap in their own
handler for Ctrl-C in the main thread, and abort when memory runs out. So a small encoding is made
in another thread, a large one in a process that can be killed, and one too large is refused.
"""

import enum
import itertools
import math
from array import array
from collections.abc import Callable, Iterable, Iterator, Sequence
from typing import Any, NamedTuple

from sigma3.circuits.arguments import as_circuit
from sigma3.circuits.model import Circuit, CircuitLike, unpacked
from sigma3.common import log, machine
from sigma3.common.errors import Stopped
from sigma3.common.parameters import threshold_for

_MOST_CLAUSES_IN_A_THREAD = 100_000  # These take a tenth of a second.
_CLAUSES_PER_PIECE = 20_000  # The solver polls between two pieces.
_CLAUSES_PER_ITEM = 20_000


_EMPTY_CLAUSE = array("i", [0]).tobytes()
_BYTES_PER_CLAUSE = 220  # In PySAT, and about as much in the solver.
# The sequential counter is the easiest to audit, so it is used while it has few variables.
_MOST_COUNTER_VARIABLES = 100_000


class NoModel(enum.Enum):
    """Why a solver gives no model."""

    NONE_EXISTS = enum.auto()
    GAVE_UP = enum.auto()


class Encoded(NamedTuple):
    top: int  # The largest variable.
    outputs: list[int]
    pieces: list[bytes]  # Packed clauses.


def _encoded(kind: str, literals: list[int], most: int, top: int) -> Encoded:
    from pysat.card import CardEnc, EncType, ITotalizer

    if kind == "totalizer":
        with ITotalizer(literals, ubound=most, top_id=top) as totalizer:
            top = totalizer.top_id
            outputs = totalizer.rhs
            clauses = totalizer.cnf.clauses
    else:
        cnf = CardEnc.atmost(literals, most, top_id=top, encoding=getattr(EncType, kind))
        top = max(top, cnf.nv)
        outputs = []
        clauses = cnf.clauses
    batches = (
        clauses[i : i + _CLAUSES_PER_PIECE] for i in range(0, len(clauses), _CLAUSES_PER_PIECE)
    )
    pieces = (itertools.chain.from_iterable((*clause, 0) for clause in batch) for batch in batches)
    return Encoded(top, outputs, [array("i", piece).tobytes() for piece in pieces])


def encode_in_a_child(*request: Any) -> Iterator[tuple[Any, ...]]:
    yield tuple(_encoded(*request))


def _encode(
    kind: str, literals: list[int], most: int, top: int, clauses: float, poll: Callable[[], None]
) -> Encoded:
    from concurrent.futures import ThreadPoolExecutor

    size = f"counting {len(literals):,} variables in SAT takes about {clauses:.2g} clauses"
    if clauses > _MOST_CLAUSES_IN_A_THREAD:
        from sigma3.common.children import Child, ChildFailed, NoChild

        if clauses * _BYTES_PER_CLAUSE > machine.memory():
            raise Stopped("limit", f"{size}, which would not fit the memory")
        try:
            with (
                log.running("the encoder", "%s", size),
                Child(encode_in_a_child, kind, literals, most, top) as child,
            ):
                return Encoded(*next(child.values(poll)))
        except NoChild as failure:
            log.warning("the encoder runs in this process, and cannot be stopped: %s", failure)
        except ChildFailed as failure:
            poll()  # Ctrl-C reaches the other process too.
            raise Stopped("limit", f"{size}, and the encoder failed: {failure}") from None
    with ThreadPoolExecutor(1) as thread:
        return thread.submit(_encoded, kind, literals, most, top).result()


def at_most(literals: list[int], most: int, top: int, poll: Callable[[], None]) -> Encoded:
    """Clauses for "at most `most` of these hold", with new variables above `top`."""
    if not 0 <= most < len(literals):
        return Encoded(top, [], [_EMPTY_CLAUSE] if most < 0 else [])
    if (product := most * (len(literals) - most)) <= _MOST_COUNTER_VARIABLES:
        return _encode("seqcounter", literals, most, top, 2 * product + len(literals), poll)
    return _encode("kmtotalizer", literals, most, top, 1.6 * len(literals) * math.sqrt(most), poll)


def totalizer(literals: list[int], most: int, top: int, poll: Callable[[], None]) -> Encoded:
    """`outputs[w]` holds if more than w of the literals do, for w up to `most`."""
    return _encode("totalizer", literals, most, top, most * (len(literals) - most / 2), poll)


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
    while batch := list(itertools.islice(lines, _CLAUSES_PER_ITEM)):
        batches.append("\n".join(batch))
        count += len(batch)
    return [
        f"c Unsatisfiable exactly when the circuit {claim}.",
        f"c Variables 1..{circuit.n} are its inputs.",
        f"p cnf {top} {count}",
        *batches,
    ]
