"""PySAT's cardinality encoders, made stoppable.

They cannot be interrupted, swap in their own handler for Ctrl-C in the main thread, and abort when
memory runs out. So a small encoding is made in another thread, a large one in a process that can be
killed, and one that would not fit the memory is refused. That process runs this file by itself.
"""

import itertools
import marshal
import math
import os
import resource
import sys
from array import array
from collections.abc import Callable, Iterator
from typing import NamedTuple

_MOST_CLAUSES_IN_A_THREAD, _CLAUSES_A_PIECE = 100_000, 20_000
_BYTES_A_CLAUSE = 220  # In PySAT, and about as much in the solver.


class Encoded(NamedTuple):
    top: int  # The largest variable.
    outputs: list[int]
    pieces: list[bytes]  # Packed clauses.


def _encoded(kind: str, literals: list[int], most: int, top: int) -> Encoded:
    from pysat.card import CardEnc, EncType, ITotalizer

    if kind == "totalizer":
        with ITotalizer(literals, ubound=most, top_id=top) as totalizer:
            top, outputs, clauses = totalizer.top_id, totalizer.rhs, totalizer.cnf.clauses
    else:
        cnf = CardEnc.atmost(literals, most, top_id=top, encoding=getattr(EncType, kind))
        top, outputs, clauses = max(top, cnf.nv), [], cnf.clauses
    batches = (clauses[i : i + _CLAUSES_A_PIECE] for i in range(0, len(clauses), _CLAUSES_A_PIECE))
    pieces = (itertools.chain.from_iterable((*clause, 0) for clause in batch) for batch in batches)
    return Encoded(top, outputs, [array("i", piece).tobytes() for piece in pieces])


def _memory() -> int:
    limits = (resource.getrlimit(limit)[0] for limit in (resource.RLIMIT_AS, resource.RLIMIT_DATA))
    physical = os.sysconf("SC_PHYS_PAGES") * os.sysconf("SC_PAGE_SIZE")
    return min([physical, *(limit for limit in limits if limit != resource.RLIM_INFINITY)])


def _in_a_process(request: bytes, poll: Callable[[], None]) -> Iterator[bytes]:
    import select
    import subprocess
    import tempfile

    with tempfile.TemporaryFile() as given:
        given.write(request)
        given.seek(0)
        line, quiet = [sys.executable, "-P", __file__], subprocess.DEVNULL
        with subprocess.Popen(line, stdin=given, stdout=subprocess.PIPE, stderr=quiet) as process:
            try:
                while process.stdout:
                    poll()
                    if select.select([process.stdout], [], [], 0.05)[0]:
                        if not (data := os.read(process.stdout.fileno(), 1 << 20)):
                            return
                        yield data
            finally:
                process.kill()


def _encode(
    kind: str, literals: list[int], most: int, top: int, clauses: float, poll: Callable[[], None]
) -> Encoded:
    from concurrent.futures import ThreadPoolExecutor

    from sigma3.errors import Stopped

    if clauses <= _MOST_CLAUSES_IN_A_THREAD:
        with ThreadPoolExecutor(1) as thread:
            return thread.submit(_encoded, kind, literals, most, top).result()
    size = f"counting {len(literals):,} variables in SAT takes about {clauses:.2g} clauses"
    if clauses * _BYTES_A_CLAUSE > _memory():
        raise Stopped("limit", f"{size}, which would not fit the memory")
    answer = b"".join(_in_a_process(marshal.dumps((kind, literals, most, top)), poll))
    try:
        return Encoded(*marshal.loads(answer))
    except (EOFError, ValueError):
        poll()  # Ctrl-C reaches the other process too.
        raise Stopped("limit", f"{size}, and the encoder ran out of memory or was killed") from None


def at_most(literals: list[int], most: int, top: int, poll: Callable[[], None]) -> Encoded:
    """Clauses for "at most `most` of these hold", with new variables above `top`."""
    if not 0 <= most < len(literals):
        return Encoded(top, [], [bytes(4)] * (most < 0))
    # The sequential counter is the easiest to audit, but its size is the product of these two.
    if (product := most * (len(literals) - most)) <= 100_000:
        return _encode("seqcounter", literals, most, top, 2 * product + len(literals), poll)
    return _encode("kmtotalizer", literals, most, top, 1.6 * len(literals) * math.sqrt(most), poll)


def totalizer(literals: list[int], most: int, top: int, poll: Callable[[], None]) -> Encoded:
    """`outputs[w]` holds if more than w of the literals do, for w up to `most`."""
    return _encode("totalizer", literals, most, top, most * (len(literals) - most / 2), poll)


if __name__ == "__main__":
    with open(1, "wb") as output:
        output.write(marshal.dumps(tuple(_encoded(*marshal.loads(sys.stdin.buffer.read())))))
