"""`check`: does a circuit compute the threshold function?

It does exactly when it is sound, covers the slice of weight t, and covers every heavier slice.
"""

import contextlib
import math
from functools import partial
from typing import TYPE_CHECKING, Any

from sigma3.analysis import witnesses
from sigma3.analysis.bounds import bound_for
from sigma3.analysis.coverage import Runner, Sweep, local_runner
from sigma3.analysis.results import Check, Coverage, Verdict, Witness
from sigma3.analysis.soundness import Soundness
from sigma3.analysis.tiles import estimated_seconds, sieve_path, tiles_of
from sigma3.circuits.model import Circuit, CircuitLike, Model, as_circuit, literal_count
from sigma3.control import Control, thread_count
from sigma3.enum.compiled import DEFAULT_MEMORY
from sigma3.errors import Fault, InputError, Stopped
from sigma3.files import Path
from sigma3.parameters import threshold_for, whole_number

if TYPE_CHECKING:
    from sigma3.analysis.checkpoint import Checkpoint

DEFAULT_REACH = 86_400.0

# Once a circuit is refuted, the exact union is worth only this share of the reach.
_SHARE_ONCE_REFUTED = 1e-3
_SECONDS_WORTH_SAMPLING = 10
_SAT_SLICES = 30
# A small circuit on many variables is often easy for the solver where the sieve takes hours.
_SECONDS_WORTH_SAT, _MOST_LITERALS_FOR_SAT_FIRST = 60, 20_000
_MOST_VARIABLES_COUNTED_OUT = 52


class _Checker:
    """The state of one check. `result` is true at any moment, so a stopped run has one too."""

    def __init__(
        self,
        circuit: Circuit,
        t: int,
        reach: float,
        seed: int,
        soundness: Soundness,
        control: Control,
    ) -> None:
        self.circuit, self.t, self.reach, self.seed = circuit, t, reach, seed
        self.soundness, self.control = soundness, control
        self.bound = bound_for(
            circuit.n, t, circuit.width, circuit.positive_width, circuit.monotone
        )
        self.slice_sweep, self.heavier_sweep = Sweep(), Sweep()
        self.miss: Model | None = None
        self.covers_slice = self.covers_heavier = self.by_solver = False
        self.skipped_seconds: float | None = None

    def run(self, slice_only: bool, runner: Runner, checkpoint: "Checkpoint | None") -> None:
        n, t = self.circuit.n, self.t
        self.soundness.establish(n <= _MOST_VARIABLES_COUNTED_OUT or self.reach > DEFAULT_REACH)
        if self.soundness.witness:
            return
        self.covers_slice = self.covers(t, t, self.slice_sweep, runner, checkpoint)
        if slice_only or self.circuit.monotone or t == n:
            self.covers_heavier = self.covers_slice
        elif not self.first_miss():
            self.covers_heavier = self.covers(t + 1, n, self.heavier_sweep, runner, checkpoint)

    def first_miss(self) -> Witness | None:
        found = (self.slice_sweep.first, self.heavier_sweep.first, self.miss)
        return next((Witness(ones) for ones in found if ones is not None), None)

    def covers(
        self,
        lightest: int,
        heaviest: int,
        sweep: Sweep,
        runner: Runner,
        checkpoint: "Checkpoint | None",
    ) -> bool:
        """True only if every input of these weights is shown to be accepted."""
        circuit, on_slice, coverage = self.circuit, heaviest == self.t, self.coverage()
        seconds = estimated_seconds(circuit, lightest, heaviest, coverage.sum or 0)
        if seconds > min(_SECONDS_WORTH_SAMPLING, self.reach):
            self.control.report("Sampling")
            middle = max(lightest, min(heaviest, circuit.n // 2))
            weights = [
                *range(lightest, heaviest + 1)[:4],
                middle,
                (middle + heaviest) // 2,
                heaviest,
            ]
            self.miss = witnesses.by_sampling(circuit, weights, self.seed, self.control)
        small = literal_count(circuit.cnfs) <= _MOST_LITERALS_FOR_SAT_FIRST
        falls_short = on_slice and coverage.sum is not None and coverage.sum < coverage.slice
        sat_first = small and seconds > _SECONDS_WORTH_SAT and not falls_short and self.miss is None
        if sat_first and self.solver_covers(lightest, heaviest, _SAT_SLICES // 6):
            return True
        if self.miss is not None and (not on_slice or coverage.at_least == coverage.at_most):
            return False
        refuted = falls_short or self.miss is not None
        if seconds < math.inf and seconds <= self.reach * (_SHARE_ONCE_REFUTED if refuted else 1):
            stage = f"Sieving weight {lightest}" + " and up" * (not on_slice)
            tiles = tiles_of(circuit.n, lightest, heaviest)
            sweep.run(tiles, not on_slice, runner, checkpoint, partial(self.control.report, stage))
            return not sweep.missed

        self.skipped_seconds = (self.skipped_seconds or 0) + seconds
        if self.miss is None and falls_short:
            self.control.report("Looking for a missed input")
            self.miss = witnesses.by_counting(circuit, self.t, self.soundness.steps, self.control)
        if self.miss is not None:
            return False
        if on_slice and coverage.at_least == coverage.slice:
            return True
        return self.solver_covers(lightest, heaviest, _SAT_SLICES)

    def solver_covers(self, lightest: int, heaviest: int, slices: int) -> bool:
        self.control.report("Asking the SAT solver")
        answer = witnesses.miss_by_sat(self.circuit, lightest, heaviest, slices, self.control)
        if isinstance(answer, tuple):
            self.miss = answer
            return False
        self.by_solver |= answer
        return answer

    def coverage(self) -> Coverage:
        total, sweep = self.bound.slice, self.slice_sweep
        counts = [cnf.count for cnf in self.soundness.counts()]
        summed = None if None in counts else sum(filter(None, counts))
        missed = max(sweep.missed, self.miss is not None and len(self.miss) == self.t)
        at_most = min(total - missed, total if summed is None else summed)
        at_least = max(
            total * self.covers_slice, sweep.points - sweep.missed, *filter(None, counts)
        )
        if at_least > at_most:
            raise Fault("the counter and the sieve disagree on the coverage")
        known = self.soundness.sound and at_least == at_most
        return Coverage(total, summed, at_least if known else None, at_least, at_most)

    def result(self, slice_only: bool, stopped: str | None) -> Check:
        circuit, sound = self.circuit, self.soundness.sound
        verdict: Verdict = "unknown"
        if witness := self.soundness.witness or self.first_miss():
            verdict = "accepts-light" if witness.cnf else "misses"
            _confirm(circuit, self.t, witness)
        elif sound and self.covers_slice and self.covers_heavier:
            verdict = "covers-slice" if slice_only else "computes"
        counts = self.soundness.counts()
        if any((cnf.count or 0) > self.bound.b for cnf in counts):
            raise Fault(f"a CNF has more models than the {self.bound.source} bound allows")
        return Check(
            n=circuit.n,
            threshold=self.t,
            k=circuit.width,
            size=circuit.size,
            monotone=circuit.monotone,
            verdict=verdict,
            witness=witness,
            cnfs=counts,
            coverage=self.coverage(),
            bound=self.bound,
            sound=sound,
            by_solver=self.by_solver or self.soundness.by_solver,
            stopped=stopped,
            skipped_seconds=self.skipped_seconds,
        )


def _confirm(circuit: Circuit, t: int, witness: Witness) -> None:
    """Evaluates the circuit as it was given, with none of the engines that found the witness."""
    if witness.cnf:
        wrong = len(witness.ones) < t and circuit.cnfs[witness.cnf - 1].accepts(witness.ones)
    else:
        wrong = len(witness.ones) >= t and not circuit.accepts(witness.ones)
    if not wrong:
        raise Fault(f"the circuit is right on the supposed witness {list(witness.ones)}")


def _require_width(circuit: Circuit, k: int) -> None:
    if circuit.width <= whole_number(k, "k", 0):
        return
    index, cnf = next((i, cnf) for i, cnf in enumerate(circuit.cnfs, 1) if cnf.width > k)
    position, clause = next((i, c) for i, c in enumerate(cnf.clauses, 1) if len({*c}) > k)
    cause = f"clause {position} of CNF {index} has {len({*clause})} literals, more than k = {k}"
    raise InputError(f"{cause}: raise k, or leave it out")


def check(
    circuit: CircuitLike,
    threshold: int | None = None,
    *,
    n: int | None = None,
    k: int | None = None,
    slice_only: bool = False,
    reach: float | None = None,
    checkpoint: Path | None = None,
    cluster: Any = None,
    jobs: int | None = None,
    memory: int = DEFAULT_MEMORY,
    seed: int = 0,
    control: Control | None = None,
) -> Check:
    """Does the circuit accept exactly the inputs of weight `threshold` or more, ⌈n/2⌉ by default?

    A clause wider than `k` is an error, and `slice_only` leaves out the heavier slices. The sieve
    runs if its estimated core-seconds are within `reach`: a day by default, and no limit with a
    `checkpoint` file or a `cluster`, which is a Dask `Client` or its scheduler's address. If
    `control` stops the work, the result holds what is known by then.

    >>> result = check([[[1], [2]], [[1], [3]]])
    >>> result.verdict, result.witness.ones
    ('misses', (2, 3))
    """
    circuit, control, jobs = as_circuit(circuit, n), control or Control(), thread_count(jobs)
    t = threshold_for(circuit.n, threshold)
    if k is not None:
        _require_width(circuit, k)
    if reach is None:
        reach = DEFAULT_REACH if checkpoint is None and cluster is None else DEFAULT_REACH * 1e6
    if not reach >= 0:
        raise InputError(f"the reach must be at least 0 seconds, not {reach}")
    sieve_path()
    soundness = Soundness(circuit, t, memory, jobs, control)
    checker, stopped = _Checker(circuit, t, reach, seed, soundness, control), None
    try:
        with contextlib.ExitStack() as stack:
            runner, record = local_runner(circuit, jobs, control), None
            if cluster is not None:
                from sigma3.analysis.cluster import cluster_runner

                runner = stack.enter_context(cluster_runner(cluster, circuit, control))
            if checkpoint is not None:
                from sigma3.analysis.checkpoint import Checkpoint

                record = stack.enter_context(Checkpoint(checkpoint, circuit, t))
            checker.run(slice_only, runner, record)
    except Stopped as stop:
        stopped = stop.reason
    return checker.result(slice_only, stopped)
