"""The smallest Majority circuits that ship with sigma3. Tests re-check each file."""

import os
import re
from typing import NamedTuple

from sigma3.circuits.kind import Kind
from sigma3.circuits.model import Circuit, Cnf

FOLDER = os.path.join(os.path.dirname(__file__), "circuits")
FILE_NAME = re.compile(r"n(\d+)-k(\d+)-size(\d+)\.cnf(?:\.gz)?")


class Record(NamedTuple):
    """An OR of `size` monotone k-CNFs for Majority on n variables."""

    size: int
    n: int
    k: int
    name: str

    def restricted(self, n: int, t: int) -> Circuit:
        """With variables fixed so that n are left, and the threshold is t."""
        from sigma3.circuits.formats.reading import read

        ones = range(n + 1, n + 1 + (self.n + 1) // 2 - t)
        cnfs = (
            [[v for v in c if v <= n] for c in cnf.clauses if not any(v in ones for v in c)]
            for cnf in read(os.path.join(FOLDER, self.name)).cnfs
        )
        return Circuit(n, [*dict.fromkeys(Cnf(n, clauses) for clauses in cnfs if all(clauses))])


def smallest_shipped(n: int, t: int, kind: Kind) -> Record | None:
    """The smallest record of this kind from which fixing variables gives this function."""
    matches = filter(None, map(FILE_NAME.fullmatch, os.listdir(FOLDER)))
    records = (Record(int(match[3]), int(match[1]), int(match[2]), match[0]) for match in matches)
    fitting = (r for r in records if t <= (r.n + 1) // 2 and n - t <= r.n // 2)
    return min((record for record in fitting if record.k <= kind.positive), default=None)
