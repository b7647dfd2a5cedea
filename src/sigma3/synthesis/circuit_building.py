"""Whole circuits: `build_circuit`, `complete` and `prune`."""

import contextlib
import math
from collections.abc import Iterator, Sequence

from sigma3 import log
from sigma3.analysis.bounds.best import rules_for
from sigma3.analysis.verdict.checking import DEFAULT_REACH, check
from sigma3.analysis.verdict.overlap import gains_and_sole_inputs
from sigma3.analysis.verdict.results import Check
from sigma3.analysis.verdict.sieve.tiles import Sieve, estimated_seconds, tiles_of
from sigma3.circuits.kind import kind_for
from sigma3.circuits.model import Circuit, CircuitLike, Cnf, CnfLike, Model, as_circuit, numbered_as
from sigma3.constructions.records import smallest_shipped
from sigma3.control import Control, thread_count
from sigma3.enum.compiled import a_lightest_model
from sigma3.errors import InputError, Refuted, Stopped
from sigma3.numerals import binomial
from sigma3.parameters import seeded, threshold_for, variable_count
from sigma3.synthesis import cover_search
from sigma3.synthesis.formulas import build_formula, kind_asked
from sigma3.synthesis.results import FoundCircuit, FoundFormula, require_computes, valid_effort

MAX_SIZE = 250_000

_MOST_AIMED_ONE_BY_ONE = 20
_MOST_INPUTS_LISTED = 5_000_000
_MOST_VARIABLES_FOR_ONE_MORE = 21


def _with_zeros(cnfs: Sequence[Cnf], zeroed: range, n: int) -> list[Cnf]:
    """The CNFs with these variables read as 0, less those that this falsifies."""
    results = []
    for cnf in cnfs:
        unmet = (clause for clause in cnf.clauses if not any(-v in zeroed for v in clause))
        if all(clauses := [[v for v in clause if v not in zeroed] for clause in unmet]):
            results.append(Cnf(n, clauses))
    return results


class _Builder:
    def __init__(
        self, n: int, t: int, jobs: int | None, seed: int, control: Control | None
    ) -> None:
        self.n, self.t, self.jobs, self.seed = n, t, thread_count(jobs), seed
        self.control, self.rng = control or Control(), seeded(seed)
        self.stopped: str | None = None

    def carry_on(self, stop: Stopped) -> None:
        """A search was stopped with a whole cover in hand. That still has to be checked."""
        self.stopped, self.control = stop.reason, Control()

    def checked(self, cnfs: Sequence[Cnf], slice_only: bool = False) -> Check:
        """The check of a sound circuit. It has a witness unless the circuit is complete."""
        circuit = Circuit(self.n, cnfs)
        result = check(circuit, self.t, slice_only=slice_only, jobs=self.jobs, control=self.control)
        if result.witness and result.witness.cnf:
            raise Refuted(f"CNF {result.witness.cnf} accepts the input {list(result.witness.ones)}")
        if result.verdict == "unknown":
            raise Stopped(result.stopped or "limit", "there is no checked circuit to give")
        return result

    def aimed(self, base: Cnf, model: Model, target: Model) -> Cnf:
        """A random copy of `base` whose `model` lies inside the target."""
        ones = self.rng.sample(target, len(model))
        zeros = self.rng.sample(sorted({*range(1, self.n + 1)} - {*ones}), self.n - len(ones))
        true = set(model)
        return cover_search.permuted(
            base, [(ones if v in true else zeros).pop() - 1 for v in range(1, self.n + 1)]
        )

    def filled_at_random(self, cnfs: list[Cnf], base: FoundFormula, slice_only: bool) -> list[Cnf]:
        """Adds random copies while many inputs are missed, and then one aimed at each."""
        model = a_lightest_model(base.cnf, self.control) or ()
        while witness := (result := self.checked(cnfs, slice_only)).witness:
            missed = result.coverage.slice - result.coverage.at_least
            # Each such round leaves about 1/e of what was missed.
            rounds = math.ceil(math.log(1 + missed // _MOST_AIMED_ONE_BY_ONE))
            draws = result.coverage.slice * rounds // base.count
            if len(cnfs) + draws > MAX_SIZE or (result.skipped_seconds or 0) > DEFAULT_REACH:
                raise InputError("such a circuit is too large to build and check: lower N")
            cnfs.append(self.aimed(base.cnf, model, witness.ones))
            for _ in range(draws):
                self.control.poll()
                cnfs.append(cover_search.permuted(base.cnf, self.rng.sample(range(self.n), self.n)))
        return cnfs

    def pruned(self, cnfs: list[Cnf], kept: int = 0, thoroughly: bool = True) -> list[Cnf]:
        """Drops CNFs, though not the first `kept`, until each is the only one for some input.

        CNFs that add nothing to those before them can all go at once. With the indispensable ones
        first, at least the last is such a CNF.
        """
        heaviest = self.t if all(cnf.monotone for cnf in cnfs) else self.n
        while True:
            gains, sole = gains_and_sole_inputs(
                Circuit(self.n, cnfs), self.t, heaviest, self.jobs, self.control
            )
            if all(sole[kept:]):
                return cnfs
            rest = [i for i in range(kept, len(cnfs)) if gains[i]]
            rest.sort(key=lambda i: (not sole[i], gains[i]))
            cnfs = cnfs[:kept] + [cnfs[i] for i in rest]
            if not thoroughly:
                return cnfs

    def seconds_to_prune(self, cnfs: Sequence[Cnf]) -> float:
        circuit = Circuit(self.n, cnfs)
        return estimated_seconds(circuit, self.t, self.t if circuit.monotone else self.n, 0)

    def pruned_if_cheap(self, cnfs: list[Cnf], kept: int = 0) -> list[Cnf]:
        seconds = self.seconds_to_prune(cnfs)
        if self.stopped or seconds > 200:
            return cnfs
        try:
            return self.pruned(cnfs, kept, thoroughly=seconds < 10)
        except Stopped as stop:
            self.carry_on(stop)
            return cnfs

    def lifted(self, cnfs: list[Cnf]) -> list[Cnf]:
        """ORs copies with the first i inputs read as 0. Zeroing passes through the slice."""
        copies = dict.fromkeys(cnfs)
        for last in range(1, self.n + 1):
            copies |= dict.fromkeys(_with_zeros(cnfs, range(1, last + 1), self.n))
        return list(copies)

    def covering(self, base: FoundFormula, effort: float) -> list[Cnf]:
        """Copies of `base` that cover the slice. Empty if the search finds no cover."""
        n = base.cnf.n
        coverer = self.coverer(base, -(-binomial(n, self.t) // base.count))
        with self.anytime(coverer):
            coverer.search(effort)
        return [cover_search.permuted(base.cnf, images) for images in coverer.best]

    def from_one_more(self, cnfs: list[Cnf], k: int | None, effort: float) -> list[Cnf]:
        """An even n has better groups, so its circuit with a variable at 0 may beat `cnfs`."""
        try:
            larger = self.covering(build_formula(self.n + 1, k, self.t), effort)
        except Stopped as stop:
            self.carry_on(stop)
            return cnfs
        restricted = self.pruned_if_cheap(
            _with_zeros(larger, range(self.n + 1, self.n + 2), self.n)
        )
        return min(cnfs, restricted, key=len)

    def coverer(self, base: FoundFormula, least: int) -> cover_search.Coverer:
        return cover_search.Coverer(
            base.cnf, self.t, base.count, least, self.seed, self.jobs, self.control
        )

    @contextlib.contextmanager
    def anytime(self, coverer: cover_search.Coverer) -> Iterator[None]:
        try:
            with log.running("the search for a cover", "the slice is small enough to list"):
                yield
        except Stopped as stop:
            if not coverer.best:
                raise Stopped(stop.reason, "no whole circuit was found yet") from None
            self.carry_on(stop)

    def result(self, cnfs: list[Cnf], k: int = 0, given: Circuit | None = None) -> FoundCircuit:
        """The variables keep the names and labels that they have in the `given` circuit."""
        circuit = numbered_as(given, self.n, cnfs)
        try:
            require_computes(circuit, self.t, self.jobs, self.control)
        except Stopped as stop:
            if stop.reason == "limit":
                raise
            self.carry_on(stop)
            require_computes(circuit, self.t, self.jobs, self.control)
        kind = kind_asked(k, circuit.kind)
        fewest = rules_for(kind).size_at_least(self.n, self.t)
        return FoundCircuit(circuit, self.t, fewest.value, fewest.summary(), self.stopped, kind)


def build_circuit(
    n: int,
    k: int | None = None,
    threshold: int | None = None,
    *,
    gadget: CnfLike | None = None,
    shipped: bool = False,
    effort: float = 1,
    jobs: int | None = None,
    seed: int = 0,
    control: Control | None = None,
) -> FoundCircuit:
    """A small checked circuit, made of permuted copies of `build_formula`'s CNF.

    `effort` scales the search. If `control` stops it, the smallest circuit so far is the result.
    With `shipped` there is no search: it is the smallest that ships, with variables fixed if need
    be.

    >>> build_circuit(8).size
    3
    """
    effort = valid_effort(effort)
    if shipped:
        if gadget is not None:
            raise InputError(
                "a shipped circuit is not made of your gadget: ask for one or the other"
            )
        n, kind = variable_count(n), kind_for(3 if k is None else k)
        builder = _Builder(n, threshold_for(n, threshold), jobs, seed, control)
        if not (record := smallest_shipped(n, builder.t, kind)):
            raise InputError(f"no such circuit of {kind} ships with sigma3: build one instead")
        return builder.result(list(record.restricted(n, builder.t).cnfs), kind.width)
    base = build_formula(n, k, threshold, gadget=gadget, control=control)
    builder, cnfs = _Builder(base.cnf.n, base.threshold, jobs, seed, control), []
    if cover_search.within_reach(builder.n, builder.t):
        cnfs = builder.covering(base, effort)
        odd_majority = builder.n + 1 == 2 * builder.t and builder.n <= _MOST_VARIABLES_FOR_ONE_MORE
        if odd_majority and gadget is None and len(cnfs) > 2 and not builder.stopped:
            cnfs = builder.from_one_more(cnfs, k, effort)
    if not cnfs:
        cnfs = builder.filled_at_random([], base, slice_only=True)
    if not base.cnf.monotone and builder.checked(cnfs).witness:
        cnfs = builder.lifted(cnfs)
    return builder.result(builder.pruned_if_cheap(cnfs), base.kind.positive)


def complete(
    circuit: CircuitLike,
    k: int | None = None,
    threshold: int | None = None,
    *,
    n: int | None = None,
    gadget: CnfLike | None = None,
    effort: float = 1,
    jobs: int | None = None,
    seed: int = 0,
    control: Control | None = None,
) -> FoundCircuit:
    """Adds CNFs to a sound circuit until it computes the function. An unsound one is `Refuted`.

    The new CNFs have width k: by default the circuit's own, or 3 if it has no clauses.
    """
    circuit, effort = as_circuit(circuit, n), valid_effort(effort)
    n, t = circuit.n, threshold_for(circuit.n, threshold)
    builder, cnfs = _Builder(n, t, jobs, seed, control), list(circuit.cnfs)
    k = k if k is not None or gadget is not None else circuit.width or 3
    base = build_formula(n, k, t, gadget=gadget, control=control)
    if builder.checked(cnfs, slice_only=True).witness and cover_search.within_reach(n, t):
        sieve, missed = Sieve(circuit, builder.jobs), list[int]()
        for tile in tiles_of(n, t, t):
            if len(missed) <= _MOST_INPUTS_LISTED:
                missed += sieve.missed(tile, builder.control.poll)
        if len(missed) <= _MOST_INPUTS_LISTED:
            coverer = builder.coverer(base, -(-len(missed) // base.count))
            with builder.anytime(coverer):
                coverer.greedy(missed, coverer.polishing_steps(effort))
            cnfs += (cover_search.permuted(base.cnf, images) for images in coverer.best)
    cnfs = builder.filled_at_random(cnfs, base, slice_only=True)
    if builder.checked(cnfs).witness:
        monotone = build_formula(n, max(1, base.cnf.positive_width), t, control=builder.control)
        cnfs = builder.filled_at_random(cnfs, monotone, slice_only=False)
    return builder.result(builder.pruned_if_cheap(cnfs, circuit.size), k or 0, circuit)


def prune(
    circuit: CircuitLike,
    threshold: int | None = None,
    *,
    n: int | None = None,
    jobs: int | None = None,
    control: Control | None = None,
) -> FoundCircuit:
    """Drops CNFs of a correct circuit until none is redundant. A wrong circuit is `Refuted`."""
    circuit = as_circuit(circuit, n)
    builder = _Builder(circuit.n, threshold_for(circuit.n, threshold), jobs, 0, control)
    if witness := builder.checked(circuit.cnfs).witness:
        raise Refuted(f"it misses the input {list(witness.ones)}; complete it first")
    if builder.seconds_to_prune(circuit.cnfs) > DEFAULT_REACH:
        raise Stopped("limit", "the circuit is too large to prune")
    needed = set(builder.pruned(list(dict.fromkeys(circuit.cnfs))))
    return builder.result([cnf for cnf in dict.fromkeys(circuit.cnfs) if cnf in needed], 0, circuit)
