"""Proofs that every large sound family has a permuted copy inside one of some listed families.

A family is a set of inputs of weight t. It is sound if some CNF of the kind accepts all its members
and no lighter input. A variable's degree is the number of members in which it is 1, and its link is
those members without it.

Call a family wanted if it is sound, has `least` members or more, has no degree above that of the
last variable, and has no copy inside a listed family. If the lemma were false, a permutation would
make some family wanted, with the last variable's link inside one that the premise lists (see
`lemmas`). For each such link, a proof shows that there is no wanted family.

A case has candidates, which are inputs, and barred clauses. Two things hold throughout:
- no wanted family among a case's candidates satisfies one of its barred clauses;
- a case is closed only if its candidates hold no wanted family.
The argument for each step stands with it below.
"""

import functools
import itertools
from collections.abc import Iterable, Iterator
from dataclasses import dataclass, field

import numpy as np
from numpy.typing import NDArray

from .certificate import (
    Assume,
    CaseStep,
    Classify,
    Inside,
    Kind,
    Light,
    Permutation,
    SignedClause,
    Symmetry,
)
from .effort import Effort
from .refusals import require

MAX_BARRED = 1_000_000
BYTES_FOR_REJECTIONS = 32 << 20  # For remembering which inputs each clause rejects.
BYTES_PER_REJECTION = 200  # Beside the set itself.
IMAGES_REMEMBERED = 1 << 17

InputSet = int
"""Bit i says whether it has input i of the slice."""


def subsets_of(variables: int, size: int) -> Iterable[int]:
    bits = [1 << v for v in range(variables.bit_length()) if variables >> v & 1]
    return map(sum, itertools.combinations(bits, size))


@functools.lru_cache(maxsize=IMAGES_REMEMBERED)
def image_of(variables: int, permutation: Permutation) -> int:
    return sum(1 << image for v, image in enumerate(permutation) if variables >> v & 1)


def input_set(chosen: NDArray[np.bool_]) -> InputSet:
    return int.from_bytes(np.packbits(chosen, bitorder="little").tobytes(), "little")


class Slice:
    """The inputs of weight t on n variables, numbered in rising order."""

    def __init__(self, n: int, t: int) -> None:
        self._inputs = np.flatnonzero(np.bitwise_count(np.arange(1 << n)) == t)
        self._values = self._inputs[:, np.newaxis] >> np.arange(n) & 1  # By input and variable.
        self.everything: InputSet = (1 << len(self._inputs)) - 1
        self.with_variable = [input_set(column == 1) for column in self._values.T]
        self.bytes_a_set = len(self._inputs) // 8 + 1

    def set_of(self, inputs: list[int] | NDArray[np.int64]) -> InputSet:
        """Each input must have weight t."""
        chosen = np.zeros(len(self._inputs), np.bool_)
        chosen[np.searchsorted(self._inputs, inputs)] = True
        return input_set(chosen)

    def falsifying(self, clause: SignedClause) -> InputSet:
        """The inputs with all its positive variables at 0, and all its negative ones at 1."""
        inputs = self.everything
        for v, with_variable in enumerate(self.with_variable):
            if clause.positive >> v & 1:
                inputs &= ~with_variable
            if clause.negative >> v & 1:
                inputs &= with_variable
        return inputs

    def permuted(self, inputs: InputSet, permutation: Permutation) -> InputSet:
        data = np.frombuffer(inputs.to_bytes(self.bytes_a_set, "little"), np.uint8)
        members = np.flatnonzero(np.unpackbits(data, bitorder="little"))
        return self.set_of(self._values[members] @ (1 << np.array(permutation)))


@dataclass
class Case:
    candidates: InputSet
    barred: set[SignedClause]
    assumed: SignedClause | None = None  # What this case adds to the one that it was opened in.
    symmetries: list[Permutation] = field(default_factory=list)

    def bar(self, clauses: Iterable[SignedClause]) -> None:
        """Bars these clauses, and all their images under the case's symmetries."""
        pending = list(clauses)
        self.barred.update(pending)
        while pending:
            positive, negative = pending.pop()
            for symmetry in self.symmetries:
                image = SignedClause(image_of(positive, symmetry), image_of(negative, symmetry))
                if image not in self.barred:
                    self.barred.add(image)
                    pending.append(image)
            require(len(self.barred) <= MAX_BARRED, "too many clauses are barred")


class Classification:
    """Replays the proofs of one lemma."""

    def __init__(self, lemma: Classify, kind: Kind, effort: Effort) -> None:
        self._lemma = lemma
        self._kind = kind
        self._effort = effort
        self._slice = Slice(lemma.n, lemma.t)
        remembered = BYTES_FOR_REJECTIONS // (BYTES_PER_REJECTION + self._slice.bytes_a_set)
        self._falsifying = functools.lru_cache(remembered)(self._slice.falsifying)
        self._steps = sum(map(len, lemma.proofs))
        self._steps_done = 0

    def _report(self) -> None:
        stage = f"Replaying the families for n = {self._lemma.n}"
        self._effort.report(stage, self._steps_done, self._steps)

    def _first_case(self, link: list[int]) -> Case:
        """A family with its link inside this one may have any input without the last variable."""
        last = 1 << (self._lemma.n - 1)
        with_last = self._slice.set_of([member + last for member in link])
        without_last = self._slice.everything ^ self._slice.with_variable[-1]
        return Case(with_last | without_last, set())

    def _assume(self, step: Assume, case: Case) -> Case:
        """A wanted family that satisfies the clause lies in the new case.

        So once that is closed, the clause is barred. The new case has fewer candidates, and
        whatever is barred among more candidates is barred among fewer.
        """
        candidates = case.candidates & ~self._falsifying(step.clause)
        return Case(candidates, set(case.barred), step.clause)

    def _symmetry(self, step: Symmetry, case: Case, place: int) -> None:
        """It keeps the candidates and the last variable, so its inverse keeps a family wanted.

        If such a family satisfied the image of a barred clause, another would satisfy the clause.
        """
        keeps_last = step.permutation[-1] == self._lemma.n - 1
        keeps_case = self._slice.permuted(case.candidates, step.permutation) == case.candidates
        require(keeps_last and keeps_case, f"step {place} has no symmetry of its case")
        case.symmetries.append(step.permutation)
        case.bar(case.barred)

    def _widest_clauses_rejecting(self, ones: int) -> Iterator[SignedClause]:
        """Any clause of the kind that this input falsifies is a part of one of these."""
        kind = self._kind
        zeros = (1 << self._lemma.n) - 1 - ones
        most_negatives: dict[int, int] = {}  # For each number of positive literals.
        for negatives in range(min(kind.negative, ones.bit_count()) + 1):
            positives = min(kind.positive, kind.width - negatives, zeros.bit_count())
            most_negatives[positives] = negatives
        for positives, negatives in most_negatives.items():
            signs = itertools.product(subsets_of(zeros, positives), subsets_of(ones, negatives))
            yield from itertools.starmap(SignedClause, signs)

    def _is_hopeless(self, inputs: InputSet, barred: set[SignedClause]) -> bool:
        """No wanted family lies among these candidates of a case.

        Its degrees would sum to `least * t` or more, with none above that of the last variable.
        And it would not satisfy a barred clause, as it does if all these inputs do.
        """
        degrees = [(inputs & column).bit_count() for column in self._slice.with_variable]
        last_degree = degrees[-1]
        capped = sum([min(degree, last_degree) for degree in degrees])
        if capped < self._lemma.least * self._lemma.t:
            return True
        return any(not inputs & self._falsifying(clause) for clause in barred)

    def _light(self, step: Light, case: Case, place: int) -> None:
        """The CNF of a wanted family has a clause that rejects this input, which is too light.

        The family satisfies that clause, and so one of the widest that reject the input. So the
        case is closed if each of those is barred, or leaves only hopeless candidates.
        """
        require(step.ones.bit_count() < self._lemma.t, f"step {place} has no light input")
        for clause in self._widest_clauses_rejecting(step.ones):
            if clause in case.barred:
                continue
            if not self._is_hopeless(case.candidates & ~self._falsifying(clause), case.barred):
                require(False, f"step {place} leaves open the clause {tuple(clause)}")

    def _inside(self, step: Inside, case: Case, place: int) -> None:
        """Every family among the candidates has a copy inside a listed one, so none is wanted."""
        family = self._slice.set_of(self._lemma.families[step.family])
        outside = self._slice.permuted(case.candidates, step.permutation) & ~family
        require(not outside, f"step {place} is not inside its family")

    def replay(self, link: list[int], steps: list[CaseStep]) -> None:
        """Each step acts on the case that was opened last. The last step must close the first."""
        cases = [self._first_case(link)]
        for place, step in enumerate(steps):
            self._report()
            self._steps_done += 1
            require(cases, f"step {place} is spare or malformed")
            match step:
                case Assume():
                    cases.append(self._assume(step, cases[-1]))
                case Symmetry():
                    self._symmetry(step, cases[-1], place)
                case Light():
                    self._light(step, cases[-1], place)
                    close_last_case(cases)
                case Inside():
                    self._inside(step, cases[-1], place)
                    close_last_case(cases)
        require(not cases, "a case is left open")


def close_last_case(cases: list[Case]) -> None:
    closed = cases.pop()
    if closed.assumed is not None:
        cases[-1].bar([closed.assumed])
