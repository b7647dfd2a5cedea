"""The large sound families of a slice, listed up to permutation by way of their links.

A family of inputs of weight t is sound if a CNF of the kind with τ ≥ t accepts it. A variable's
link is the members that have it, with that variable removed: a sound family for n − 1 and t − 1.
A large family has a large link, so the list for n − 1 gives the cases for n. A family is a rising
tuple of integers, in which bit v − 1 stands for variable v.

A sound CNF rejects each light input by some clause. Widening that clause by literals that are false
on the input still rejects it, and rejects no more of the heavy inputs. So only the widest clauses
that the kind allows are ever needed. The classification and the searches both rest on this.
"""

from collections.abc import Callable, Iterable, Iterator, Sequence
from dataclasses import dataclass, field
from typing import Any, NamedTuple

from sigma3 import _kernel
from sigma3.circuits.kind import Kind
from sigma3.common.control import Control, in_threads
from sigma3.common.numerals import binomial


class Shape(NamedTuple):
    positives: int
    negatives: int


def light_weights(t: int, kind: Kind) -> range:
    """The weights to reject. A monotone CNF that rejects weight t − 1 rejects all below."""
    lightest = max(0, t - 1) if kind.monotone else 0
    return range(lightest, t)


def shapes_rejecting(n: int, weight: int, kind: Kind) -> list[Shape]:
    """The widest clauses that are false on an input: positive on its 0s, negative on its 1s."""
    most_negatives: dict[int, int] = {}  # For each number of positive literals.
    for negatives in range(min(kind.negative, weight) + 1):
        positives = min(kind.positive, kind.width - negatives, n - weight)
        most_negatives[positives] = negatives
    return [Shape(positives, negatives) for positives, negatives in most_negatives.items()]


def needed_shapes(n: int, t: int, kind: Kind) -> set[Shape]:
    return {
        shape for weight in light_weights(t, kind) for shape in shapes_rejecting(n, weight, kind)
    }


def clauses_times_inputs(n: int, t: int, kind: Kind, shapes: Iterable[Shape]) -> int:
    """The size of a table of all such clauses against the light inputs and the slice."""
    clauses = sum(
        binomial(n, positives) * binomial(n - positives, negatives)
        for positives, negatives in shapes
    )
    inputs = sum(binomial(n, weight) for weight in (*light_weights(t, kind), t))
    return clauses * inputs


Family = tuple[int, ...]

MAX_VARIABLES = 20  # The kernel has arrays with an entry for each of the 2^n inputs.

# These two bound the memory: the inputs of the slice, and the table of clauses against inputs.
_MOST_INPUTS = 50_000
_MOST_TABLE_BITS = 10**9

# A core does about 10^8 steps a second. A case that takes longer than this is split, so that
# threads can share it and the work can pause.
_STEPS_PER_CASE = 3_000_000
# The same whatever the number of threads, so that they cannot change the result.
_CASES_PER_BATCH = 48
_STEPS_TO_FILE_A_MEMBER = 150  # The test for isomorphism is charged too.
_STEPS_TO_JUDGE_BY = 200_000_000  # Before that, the share that is done says too little.
_SLACK_EXPONENT = 3  # A link's case grows about as a power of its slack. It only guides guesses.
_LEAST_SHARE_DONE = 1e-9  # The guess divides by it.
_PROGRESS_UNITS = 10**6  # Progress is reported in whole numbers.

_ASSUME, _SYMMETRY, _LIGHT, _SOUND, _LEFT = range(5)  # The kernel's steps.


def within_reach(n: int, t: int, kind: Kind) -> bool:
    """Do the kernel's tables of clauses against inputs fit the memory?"""
    if n > MAX_VARIABLES or binomial(n, t) > _MOST_INPUTS:
        return False
    return clauses_times_inputs(n, t, kind, needed_shapes(n, t, kind)) <= _MOST_TABLE_BITS


class _Explored(NamedTuple):
    """What the kernel says of a case."""

    families: list[list[int]]  # The maximal ones that it found.
    left: list[tuple[list[int], list[int], float]]  # Each open case's assumed, barred and share.
    proof: list[int]
    steps: int


@dataclass
class _Case:
    link: Family
    share: float
    assumed: Sequence[int] = ()
    barred: Sequence[int] = ()
    # The proof, once the case is explored: the kernel's steps, and what they refer to.
    steps: Sequence[int] = ()
    endings: Sequence[tuple[int, list[int]]] = ()
    left: Sequence["_Case"] = ()

    def proof(self, n: int) -> Iterator[list[Any]]:
        """The steps as docs/certificates.md has them."""
        numbers = iter(self.steps)
        endings = iter(self.endings)
        left = iter(self.left)
        for step in numbers:
            if step == _ASSUME:
                yield ["assume", next(numbers), next(numbers)]
            elif step == _SYMMETRY:
                yield ["symmetry", [next(numbers) for _ in range(n)]]
            elif step == _LIGHT:
                yield ["light", next(numbers)]
            elif step == _SOUND:
                yield ["inside", *next(endings)]
            else:
                yield from next(left).proof(n)


@dataclass
class Listing:
    """Once `done`: a sound family of `least` members or more has a permuted copy inside one of
    the `families`. These are maximal, and no two are isomorphic."""

    n: int
    t: int
    least: int
    families: list[Family] = field(default_factory=list)
    done: bool = False
    links: "Listing | None" = None
    share_done: float = 0.0  # A guess, and mostly too hopeful.
    steps: int = 0
    _roots: list[_Case] = field(default_factory=list)
    _pending: list[_Case] = field(default_factory=list)
    _filed: dict[int, list[tuple[int, _kernel.Coloured]]] = field(default_factory=dict)

    @property
    def count_at_most(self) -> int:
        return max([self.least - 1, *map(len, self.families)])

    def large(self, least: int) -> list[Family]:
        """The families of so many members or more, the largest first."""
        return sorted((f for f in self.families if len(f) >= least), key=len, reverse=True)

    def proofs(self) -> list[list[list[Any]]]:
        """One for each family of `links`, in their order."""
        if not self.links:
            return []
        roots = {root.link: root for root in self._roots}
        return [list(roots[link].proof(self.n)) for link in self.links.families]

    def begin(self, links: "Listing", link_size: int) -> None:
        """Opens a case for each link of `link_size` members or more."""
        efforts = {
            link: (len(link) - link_size + 1) ** _SLACK_EXPONENT for link in links.large(link_size)
        }
        total = sum(efforts.values())
        self.links = links
        self._roots = [_Case(link, effort / total) for link, effort in efforts.items()]
        self._pending = self._roots[::-1]

    def file(self, family: Sequence[int]) -> tuple[int, list[int]]:
        """The family's place in the list, and a permutation that takes it there."""
        coloured = _kernel.Coloured(self.n, family)
        alike = self._filed.setdefault(coloured.fingerprint(), [])
        for place, other in alike:
            if (images := coloured.isomorphism_to(other)) is not None:
                return place, images
        alike.append((len(self.families), coloured))
        self.families.append(tuple(family))
        return len(self.families) - 1, list(range(self.n))


class Classifier:
    """Makes listings for one kind, a batch of cases at a time, so that the work can be paused."""

    def __init__(self, kind: Kind, jobs: int, control: Control, proving: bool = False) -> None:
        self.kind = kind
        self.steps = 0
        self._jobs = jobs
        self._control = control
        self._proving = proving
        self._listings: dict[tuple[int, int], dict[int, Listing]] = {}
        self._rejections: dict[tuple[int, int], _kernel.Rejections] = {}

    def link_size(self, n: int, t: int, least: int) -> int:
        """The degrees sum to t times the size, and each member meets the clause that rejects 0."""
        by_degrees = -(-least * t // n)
        by_a_clause = -(-least // self.kind.positive)
        return max(by_degrees, by_a_clause)

    def finished(self) -> list[Listing]:
        return [one for same in self._listings.values() for one in same.values() if one.done]

    def _listing(self, n: int, t: int, least: int) -> Listing:
        """A finished listing that answers this too, or else the one for just this."""
        same = self._listings.setdefault((n, t), {})
        if finished := [one for one in same.values() if one.done and one.least <= least]:
            return finished[0]
        if least not in same:
            listing = Listing(n, t, least)
            if t == 0:  # The slice is one input, and it is sound.
                listing.families = [(0,)] if least == 1 else []
                listing.done = True
            same[least] = listing
        return same[least]

    def advance(self, n: int, t: int, least: int) -> Listing:
        """Does one batch toward this listing, and returns it. Pre: `within_reach`, least ≥ 1."""
        listing = self._listing(n, t, least)
        if listing.done:
            return listing
        if listing.links is None:
            link_size = self.link_size(n, t, least)
            links = self._listing(n - 1, t - 1, link_size)
            if not links.done:
                self.advance(n - 1, t - 1, link_size)
                return listing
            listing.begin(links, link_size)
        if listing._pending:
            self._explore(listing)
        listing.done = not listing._pending
        return listing

    def listing(self, n: int, t: int, least: int, steps: float) -> Listing | None:
        """The finished listing, or None if about `steps` more do not suffice."""
        limit = self.steps + steps
        while not (listing := self.advance(n, t, least)).done:
            if self.steps > limit:
                return None
        return listing

    def steps_left(self, n: int, t: int, least: int) -> float:
        """A hopeful guess for the slice on the way to this listing that is under way."""
        listing = self._listing(n, t, least)
        if listing.links is None and not listing.done:
            return self.steps_left(n - 1, t - 1, self.link_size(n, t, least))
        if listing.done or listing.steps < _STEPS_TO_JUDGE_BY:
            return 0
        return listing.steps / max(_LEAST_SHARE_DONE, listing.share_done) - listing.steps

    def _rejections_for(self, n: int, t: int) -> _kernel.Rejections:
        if (n, t) not in self._rejections:
            shapes = [
                (weight, shape.positives, shape.negatives)
                for weight in light_weights(t, self.kind)
                for shape in shapes_rejecting(n, weight, self.kind)
            ]
            self._rejections[n, t] = _kernel.Rejections(n, t, shapes, self._control.poll)
        return self._rejections[n, t]

    def _explore(self, listing: Listing) -> None:
        """Explores the batch on top of the pending cases. A stop leaves the listing as it was."""
        rejections = self._rejections_for(listing.n, listing.t)

        def explore(case: _Case, poll: Callable[[], None]) -> _Explored:
            start = case.assumed, case.barred, case.share
            answer = rejections.explore(
                case.link, listing.least, *start, _STEPS_PER_CASE, self._proving, poll
            )
            return _Explored(*answer)

        stage = f"Classifying n = {listing.n}, t = {listing.t}, counts from {listing.least:,}"
        self._control.report(stage, int(listing.share_done * _PROGRESS_UNITS), _PROGRESS_UNITS)
        batch = listing._pending[-_CASES_PER_BATCH:][::-1]
        results = dict(in_threads(explore, batch, self._jobs, self._control))
        del listing._pending[-_CASES_PER_BATCH:]
        for index in reversed(range(len(batch))):  # What the first case leaves ends up on top.
            self._take(listing, batch[index], results[index])

    def _take(self, listing: Listing, case: _Case, explored: _Explored) -> None:
        endings = [listing.file(family) for family in explored.families]
        left = [
            _Case(case.link, share, assumed, barred) for assumed, barred, share in explored.left
        ]
        listing._pending += reversed(left)
        listing.share_done += case.share - sum(child.share for child in left)

        spent = explored.steps + _STEPS_TO_FILE_A_MEMBER * sum(map(len, explored.families))
        self.steps += spent
        listing.steps += spent

        if self._proving:
            case.steps = explored.proof
            case.endings = endings
            case.left = left
        case.assumed = case.barred = ()  # They are no longer needed, and a proof keeps every case.
