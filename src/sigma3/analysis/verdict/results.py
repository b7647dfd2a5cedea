"""What `check` returns."""

from dataclasses import dataclass
from typing import Literal

from sigma3.analysis.bounds.best import Best
from sigma3.analysis.bounds.bound import Bound
from sigma3.circuits.model import Model
from sigma3.numerals import record_repr

Verdict = Literal["computes", "covers-slice", "accepts-light", "misses", "unknown"]


@dataclass(frozen=True)
class Witness:
    """An input on which the circuit is wrong. If it is light, `cnf` accepts it, counted from 1."""

    ones: Model
    cnf: int | None = None


@dataclass(frozen=True, repr=False)
class CnfCount:
    """τ of one CNF, and its models of weight exactly t: 0 where τ > t, and None where τ < t.

    An unsatisfiable CNF has τ None and count 0. Where a limit kept the lightest models from being
    counted, `complete` is False and what is not known is None.
    """

    tau: int | None
    count: int | None
    complete: bool = True

    __repr__ = record_repr


def count_on_slice(tau: float | None, count: int | None, t: int) -> int | None:
    """`CnfCount.count`, for a CNF with `count` models of the least weight, τ."""
    return 0 if tau is None or tau > t else count if tau == t else None


@dataclass(frozen=True, repr=False)
class Coverage:
    """The C(n, t) inputs of weight t, the sum of the CNFs' counts, and the size of their union.

    The union lies between `at_least` and `at_most`, also where it is not known exactly.
    """

    slice: int
    sum: int | None
    covered: int | None
    at_least: int
    at_most: int

    __repr__ = record_repr


@dataclass(frozen=True)
class Check:
    """The verdict on a circuit, and what it rests on."""

    n: int
    threshold: int
    k: int
    size: int
    monotone: bool
    verdict: Verdict
    witness: Witness | None
    cnfs: tuple[CnfCount, ...]
    coverage: Coverage
    bound: Bound
    sound: bool | None
    """No CNF accepts a light input. None if a limit left that open."""
    by_solver: bool
    """Part of the verdict rests on a SAT solver's "unsatisfiable", not on a count or the sieve."""
    stopped: str | None
    """"timeout" or "interrupted" if the result is partial for that reason."""
    skipped_seconds: float | None
    """If the sieve was out of reach, a rough estimate of the core-seconds that it would take."""

    @property
    def best(self) -> Best:
        """What is known of the largest count and the least size, for the circuit's own kind."""
        return self.bound.best
