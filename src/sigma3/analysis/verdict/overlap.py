"""How a circuit's CNFs overlap: what each adds in turn, and which could be left out."""

import itertools
from dataclasses import dataclass

from sigma3.analysis.verdict.coverage.witnesses import random_points
from sigma3.analysis.verdict.sieve.tiles import Sieve, estimated_seconds, tiles_of
from sigma3.circuits.model import Circuit
from sigma3.control import Control, in_threads
from sigma3.errors import Stopped
from sigma3.numerals import binomial

_MOST_SECONDS = 30  # A page of figures is worth this much sieving. Beyond it, a sample will do.
_MOST_SECONDS_UNASKED = 0.002  # Printing a result must not be felt.
_SAMPLED_BITS = 1 << 20  # In all the sampled inputs together, so that n hardly changes the cost.
_FEWEST_SAMPLES = 64  # One machine word costs no more than fewer.


@dataclass(frozen=True)
class Overlap:
    """`covered[i]` of `points` inputs of weight t are accepted by the first i + 1 CNFs.

    If `exact`, the points are the whole slice, and otherwise a uniform sample. `redundant` lists,
    from 1, the CNFs that could each be dropped without changing the function from weight t up;
    it is None where that is out of reach.
    """

    points: int
    covered: tuple[int, ...]
    exact: bool
    redundant: tuple[int, ...] | None

    def missed_of(self, total: int) -> list[int]:
        """How many of the slice's `total` inputs the first 0, 1, 2, … CNFs miss."""
        return [(self.points - covered) * total // self.points for covered in (0, *self.covered)]


def gains_and_sole_inputs(
    circuit: Circuit, lightest: int, heaviest: int, jobs: int, control: Control
) -> tuple[list[int], list[int]]:
    """For each CNF, its inputs of these weights that no earlier CNF has, and that no other has."""
    gains = [0] * circuit.size
    sole = [0] * circuit.size
    tiles = tiles_of(circuit.n, lightest, heaviest)
    finished = in_threads(Sieve(circuit, jobs).overlap, tiles, jobs, control)
    for done, (_, (own_gains, own_sole)) in enumerate(finished, 1):
        gains = [a + b for a, b in zip(gains, own_gains, strict=True)]
        sole = [a + b for a, b in zip(sole, own_sole, strict=True)]
        control.report("Measuring overlap", done, len(tiles))
    return gains, sole


def _sampled(circuit: Circuit, t: int, seed: int, control: Control) -> Overlap:
    count = max(_FEWEST_SAMPLES, _SAMPLED_BITS // (circuit.n + 1))
    points = random_points(circuit.n, [t], count, seed)
    gains: list[int] = []
    missed = points.all
    for cnf in circuit.cnfs:
        control.report("Sampling overlap", len(gains), circuit.size)
        accepted = points.accepted_by(cnf, missed)
        gains.append(accepted.bit_count())
        missed ^= accepted
    return Overlap(count, tuple(itertools.accumulate(gains)), False, None)


def overlap(circuit: Circuit, t: int, jobs: int, seed: int, control: Control) -> Overlap:
    n = circuit.n
    if estimated_seconds(circuit, t, t, 0) > _MOST_SECONDS:
        return _sampled(circuit, t, seed, control)
    gains, sole = gains_and_sole_inputs(circuit, t, t, jobs, control)
    redundant: tuple[int, ...] | None = tuple(i for i, own in enumerate(sole, 1) if not own)
    total = binomial(n, t)
    # Monotone CNFs that cover the slice cover all above it. Otherwise the heavier inputs matter.
    slice_decides = t == n or (circuit.monotone and sum(gains) == total)
    if redundant and not slice_decides:
        if estimated_seconds(circuit, t + 1, n, 0) > _MOST_SECONDS:
            redundant = None
        else:
            _, sole_heavier = gains_and_sole_inputs(circuit, t + 1, n, jobs, control)
            redundant = tuple(i for i in redundant if not sole_heavier[i - 1])
    return Overlap(total, tuple(itertools.accumulate(gains)), True, redundant)


def overlap_unless_stopped(
    circuit: Circuit, t: int, jobs: int, seed: int, control: Control
) -> Overlap | None:
    try:
        return overlap(circuit, t, jobs, seed, control)
    except Stopped:
        return None


def redundant_if_quick(circuit: Circuit, t: int) -> tuple[int, ...] | None:
    """`Overlap.redundant`, or None if finding it would take more than a moment."""
    if estimated_seconds(circuit, t, circuit.n, 0) > _MOST_SECONDS_UNASKED:
        return None
    return overlap(circuit, t, jobs=1, seed=0, control=Control()).redundant
