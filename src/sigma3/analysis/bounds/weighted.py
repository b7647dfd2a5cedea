"""The theorems S(n, t) ≤ a^t·B^n that sigma3 proves by weighted branching.

Their proofs are shipped in the folder `proofs`, and the tests have the checker verify each one. A
bound needs only a and B, so it reads the folder's short index, and no proof.
"""

import json
import math
import os
from collections.abc import Iterable, Mapping
from functools import cache
from typing import Any, NamedTuple

from sigma3.analysis.bounds.powers import floor_of_product
from sigma3.analysis.bounds.surds import Surd
from sigma3.analysis.bounds.written_numbers import read_number
from sigma3.circuits.kind import Kind

FOLDER = os.path.join(os.path.dirname(__file__), "proofs")
BASE_PLACES = 6  # Decimal places of a rate.


class Weighted(NamedTuple):
    """S(n, t) ≤ a^t·B^n for all n and t: for `width`-CNFs, or for so many positive literals."""

    width: int
    any_negatives: bool  # The proof has no dead class, so negative literals do not count.
    a: Surd
    b: Surd

    def holds_for(self, kind: Kind) -> bool:
        counted = kind.positive if self.any_negatives else kind.width
        return counted <= self.width

    def count_at_most(self, n: int, t: int) -> int:
        return floor_of_product([(self.a, t), (self.b, n)])

    def bits_of_count(self, n: int, t: int) -> float:
        """The logarithm of `count_at_most`, in floating point."""
        return t * math.log2(float(self.a)) + n * math.log2(float(self.b))

    def sharpest_threshold(self, zeros: int) -> int:
        """The t, for so many 0s, at which it allows the least share of the slice. Pre: aB > 1.

        With one more variable at 1, the slice grows by n/t, and the bound by aB.
        """
        return math.floor(zeros * (self.a * self.b + -1).reciprocal())

    def squared_size_base(self) -> Surd:
        """Of the size of a circuit for Majority. docs/mathematics.md derives it."""
        if self.a * self.b >= 2:
            return (self.b + self.a.reciprocal() * -1).reciprocal()
        return 4 * (self.a * self.b**2).reciprocal()

    def size_base(self) -> str:
        """Rounded down."""
        scaled = math.isqrt(math.floor(self.squared_size_base() * 100**BASE_PLACES))
        return with_places(scaled)


class Shipped(NamedTuple):
    """A proof in the package, in the file `name`.json.gz."""

    name: str
    theorem: Weighted
    seconds: float  # What the checker takes for it, roughly.
    command: str  # What found it,
    effort: float  # and at which effort.

    def text(self) -> str:
        """The proof as JSON."""
        import gzip  # Only a certificate needs it, and `bound` should start fast.

        with gzip.open(
            os.path.join(FOLDER, f"{self.name}.json.gz"), "rt", encoding="utf-8"
        ) as file:
            return file.read()


def with_places(scaled: int) -> str:
    """
    >>> with_places(1_250_000)
    '1.250000'
    """
    whole, places = divmod(scaled, 10**BASE_PLACES)
    return f"{whole}.{places:0{BASE_PLACES}}"


def theorem_of(proof: Mapping[str, Any]) -> Weighted:
    """What a proof's JSON shows, if it is valid. Its tables are not needed."""
    radicand = proof.get("radicand")
    return Weighted(
        width=proof["width"],
        any_negatives=not any(each["dead"] for each in proof["classes"]),
        a=read_number(proof["one_over_a"], radicand).reciprocal(),
        b=read_number(proof["classes"][0]["factor"], radicand),
    )


@cache
def shipped_proofs() -> tuple[Shipped, ...]:
    """An entry of the index is a proof without tables, but with the other fields of `Shipped`."""
    with open(os.path.join(FOLDER, "index.json"), encoding="utf-8") as file:
        entries = json.load(file)
    return tuple(
        Shipped(
            entry["name"], theorem_of(entry), entry["seconds"], entry["command"], entry["effort"]
        )
        for entry in entries
    )


def _plain_branching(kind: Kind) -> Weighted:
    """S(n, t) ≤ k^t. The shadow bound is its consequence."""
    return Weighted(kind.positive, any_negatives=True, a=Surd(kind.positive), b=Surd(1))


def _helps(theorem: Weighted, kind: Kind) -> bool:
    """With aB ≥ k, plain branching gives as much at every n and t."""
    return theorem.holds_for(kind) and theorem.a * theorem.b < kind.positive


def proofs_for(kind: Kind, proofs: Iterable[Shipped]) -> list[Shipped]:
    """The narrowest that help, with and without dead classes, the quickest to verify first."""
    holding = [proof for proof in proofs if _helps(proof.theorem, kind)]
    narrowest: dict[bool, int] = {}
    for proof in sorted(holding, key=lambda proof: proof.theorem.width):
        narrowest.setdefault(proof.theorem.any_negatives, proof.theorem.width)
    useful = [
        proof for proof in holding if proof.theorem.width == narrowest[proof.theorem.any_negatives]
    ]
    return sorted(useful, key=lambda proof: proof.seconds)


def best_shipped(kind: Kind) -> Shipped | None:
    """The proof of the largest base for Majority, if one beats plain branching."""
    best = None
    to_beat = _plain_branching(kind).squared_size_base()
    for proof in proofs_for(kind, shipped_proofs()):
        if proof.theorem.squared_size_base() > to_beat:
            best = proof
            to_beat = proof.theorem.squared_size_base()
    return best


def best_theorem(kind: Kind) -> Weighted:
    shipped = best_shipped(kind)
    return shipped.theorem if shipped else _plain_branching(kind)
