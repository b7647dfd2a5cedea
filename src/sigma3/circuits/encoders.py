"""PySAT's cardinality encoders, made stoppable.

They cannot be interrupted, swap in their own handler for Ctrl-C in the main thread, and abort when
memory runs out. So a small encoding is made in another thread, a large one in a process that can be
killed, and one that would not fit the memory is refused.
"""

import itertools
import math
from array import array
from collections.abc import Callable, Iterator
from typing import Any, NamedTuple

from sigma3 import log, machine
from sigma3.errors import Stopped

_MOST_CLAUSES_IN_A_THREAD = 100_000  # These take a tenth of a second.
_CLAUSES_A_PIECE = 20_000  # The solver polls between two pieces.
_EMPTY_CLAUSE = array("i", [0]).tobytes()
_BYTES_A_CLAUSE = 220  # In PySAT, and about as much in the solver.
# The sequential counter is the easiest to audit, so it is used while it has few variables.
_MOST_COUNTER_VARIABLES = 100_000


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
    batches = (clauses[i : i + _CLAUSES_A_PIECE] for i in range(0, len(clauses), _CLAUSES_A_PIECE))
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
        from sigma3.children import Child, ChildFailed, NoChild

        if clauses * _BYTES_A_CLAUSE > machine.memory():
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
