"""The smallest circuits that ship with sigma3. Tests re-check each file.

A file's name has its n, threshold, width and size, so `bound` opens none. The file is text,
compressed by xz. Its first line says how it was found. Each other line is a monotone CNF, with a 1
or a 0 for each of the `possible_clauses`, which is far shorter than DIMACS for dense CNFs.
"""

import itertools
import os
import re
from functools import cache
from typing import TYPE_CHECKING, NamedTuple

from sigma3.circuits.kind import Kind

if TYPE_CHECKING:
    from sigma3.circuits.model import Circuit

FOLDER = os.path.join(os.path.dirname(__file__), "circuits")
FILE_NAME = re.compile(r"n(\d+)-t(\d+)-k(\d+)-size(\d+)\.xz")


def possible_clauses(n: int, k: int) -> list[tuple[int, ...]]:
    """
    >>> possible_clauses(3, 2)
    [(1,), (2,), (3,), (1, 2), (1, 3), (2, 3)]
    """
    by_width = (itertools.combinations(range(1, n + 1), width) for width in range(1, k + 1))
    return list(itertools.chain.from_iterable(by_width))


class Record(NamedTuple):
    """An OR of `size` monotone k-CNFs for a threshold on n variables."""

    size: int
    n: int
    threshold: int
    k: int

    @property
    def path(self) -> str:
        return os.path.join(FOLDER, f"n{self.n}-t{self.threshold}-k{self.k}-size{self.size}.xz")

    def restricts_to(self, n: int, t: int) -> bool:
        """Fixing variables can lower the 1s and the 0s of the slice, and raise neither."""
        return t <= self.threshold and n - t <= self.n - self.threshold

    def _stored_cnfs(self) -> list[list[tuple[int, ...]]]:
        import lzma

        with lzma.open(self.path, "rt", encoding="utf-8") as file:
            _, *rows = file.read().splitlines()
        clauses = possible_clauses(self.n, self.k)
        return [list(itertools.compress(clauses, map(int, row))) for row in rows]

    def restricted(self, n: int, t: int) -> "Circuit":
        """With variables fixed so that n are left, and the threshold is t."""
        from sigma3.circuits.model import Circuit, Cnf, with_fixed

        last_one = n + self.threshold - t  # The variables after this are 0.
        fixed = [v if v <= last_one else -v for v in range(n + 1, self.n + 1)]
        stored = (Cnf(self.n, clauses) for clauses in self._stored_cnfs())
        return Circuit(n, list(dict.fromkeys(with_fixed(stored, fixed, n))))


@cache
def shipped_records() -> list[Record]:
    records = []
    for match in filter(None, map(FILE_NAME.fullmatch, os.listdir(FOLDER))):
        n, threshold, k, size = map(int, match.groups())
        records.append(Record(size, n, threshold, k))
    return sorted(records)


def smallest_shipped(n: int, t: int, kind: Kind) -> Record | None:
    """The smallest record of this kind from which fixing variables gives this function."""
    for record in shipped_records():
        if record.k <= kind.positive and record.restricts_to(n, t):
            return record
    return None
