"""The smallest Majority circuits that ship with sigma3. Tests re-check each file."""

import os
import re
from collections.abc import Iterator
from typing import TYPE_CHECKING, NamedTuple

from sigma3.circuits.kind import Kind

if TYPE_CHECKING:
    from sigma3.circuits.model import Circuit

FOLDER = os.path.join(os.path.dirname(__file__), "circuits")
FILE_NAME = re.compile(r"n(\d+)-k(\d+)-size(\d+)\.cnf(?:\.gz)?")


class Record(NamedTuple):
    """An OR of `size` monotone k-CNFs for Majority on n variables."""

    size: int
    n: int
    k: int
    name: str

    @property
    def threshold(self) -> int:
        return (self.n + 1) // 2

    def restricts_to(self, n: int, t: int) -> bool:
        """Fixing variables can lower the 1s and the 0s of the slice, and raise neither."""
        return t <= self.threshold and n - t <= self.n - self.threshold

    def restricted(self, n: int, t: int) -> "Circuit":
        """With variables fixed so that n are left, and the threshold is t."""
        from sigma3.circuits.formats.reading import read
        from sigma3.circuits.model import Circuit, Cnf

        ones = range(n + 1, n + 1 + self.threshold - t)  # The variables after these are 0.
        cnfs = []
        for cnf in read(os.path.join(FOLDER, self.name)).cnfs:
            unmet = (clause for clause in cnf.clauses if not any(v in ones for v in clause))
            clauses = [[v for v in clause if v <= n] for clause in unmet]
            if all(clauses):
                cnfs.append(Cnf(n, clauses))
        return Circuit(n, list(dict.fromkeys(cnfs)))


def _records() -> Iterator[Record]:
    for name in os.listdir(FOLDER):
        if match := FILE_NAME.fullmatch(name):
            n, k, size = map(int, match.groups())
            yield Record(size, n, k, name)


def smallest_shipped(n: int, t: int, kind: Kind) -> Record | None:
    """The smallest record of this kind from which fixing variables gives this function."""
    fitting = (one for one in _records() if one.k <= kind.positive and one.restricts_to(n, t))
    return min(fitting, default=None)
