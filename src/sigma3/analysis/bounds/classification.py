"""The large sound families of a slice, listed up to permutation by way of their links.

A family of inputs of weight t is sound if a CNF of the kind with τ ≥ t accepts it. A variable's
link is the members that have it, with that variable removed: a sound family for n − 1 and t − 1.
A large family has a large link, so the list for n − 1 gives the cases for n. A family is a rising
tuple of integers, in which bit v − 1 stands for variable v.
"""

from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass, field
from typing import Any

from sigma3 import _kernel
from sigma3.circuits.kind import Kind
from sigma3.control import Control, in_threads
from sigma3.numerals import binomial

Family = tuple[int, ...]

MAX_VARIABLES = 20

_MOST_INPUTS, _MOST_TABLE_BITS = 50_000, 10**9
# A core does about 10^8 steps a second. Batches are the same whatever the number of threads.
_STEPS_A_CASE, _CASES_A_BATCH, _STEPS_TO_FILE_A_MEMBER = 3_000_000, 48, 150
_STEPS_TO_JUDGE_BY = 200_000_000
_ASSUME, _SYMMETRY, _LIGHT, _SOUND, _LEFT = range(5)  # The kernel's steps.


def _shapes(n: int, t: int, kind: Kind) -> list[tuple[int, int, int]]:
    """A light weight, and the positive and negative literals of a widest clause that rejects it.

    A monotone CNF that rejects weight t − 1 rejects all below.
    """
    shapes = []
    for weight in range(t - 1 if kind.monotone else 0, t):
        negatives = range(min(kind.negative, weight) + 1)
        widest = {min(kind.positive, kind.width - j, n - weight): j for j in negatives}
        shapes += [(weight, i, j) for i, j in widest.items()]
    return shapes


def within_reach(n: int, t: int, kind: Kind) -> bool:
    """Do the kernel's tables of clauses against inputs fit the memory?"""
    if n > MAX_VARIABLES or binomial(n, t) > _MOST_INPUTS:
        return False
    shapes = _shapes(n, t, kind)
    clauses = sum(binomial(n, i) * binomial(n - i, j) for i, j in {s[1:] for s in shapes})
    return clauses * sum(binomial(n, w) for w in {t, *(s[0] for s in shapes)}) <= _MOST_TABLE_BITS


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
        numbers, endings, left = iter(self.steps), iter(self.endings), iter(self.left)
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
        roots = {root.link: root for root in self._roots}
        return [
            [*roots[link].proof(self.n)] for link in (self.links.families if self.links else ())
        ]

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
        self.kind, self.steps = kind, 0
        self._jobs, self._control, self._proving = jobs, control, proving
        self._listings: dict[tuple[int, int], dict[int, Listing]] = {}
        self._rejections: dict[tuple[int, int], _kernel.Rejections] = {}

    def link_size(self, n: int, t: int, least: int) -> int:
        """The degrees sum to t times the size, and each member meets the clause that rejects 0."""
        return max(-(-least * t // n), -(-least // self.kind.positive))

    def finished(self) -> list[Listing]:
        return [one for same in self._listings.values() for one in same.values() if one.done]

    def _listing(self, n: int, t: int, least: int) -> Listing:
        """A finished listing that answers this too, or else the one for just this."""
        same = self._listings.setdefault((n, t), {})
        if finished := [one for one in same.values() if one.done and one.least <= least]:
            return finished[0]
        if least not in same:
            whole: list[Family] = [(0,)] if least == 1 else []
            same[least] = Listing(n, t, least) if t else Listing(n, 0, least, whole, True)
        return same[least]

    def advance(self, n: int, t: int, least: int) -> Listing:
        """Does one batch toward this listing, and returns it. Pre: `within_reach`, least ≥ 1."""
        listing = self._listing(n, t, least)
        if listing.done:
            return listing
        if listing.links is None:
            link_size = self.link_size(n, t, least)
            if not (links := self._listing(n - 1, t - 1, link_size)).done:
                self.advance(n - 1, t - 1, link_size)
                return listing
            # A link's case grows about as a power of its slack.
            slacks = {link: (len(link) - link_size + 1) ** 3 for link in links.large(link_size)}
            total = sum(slacks.values())
            listing._roots = [_Case(link, slack / total) for link, slack in slacks.items()]
            listing.links, listing._pending = links, listing._roots[::-1]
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
        return listing.steps / max(1e-9, listing.share_done) - listing.steps

    def _explore(self, listing: Listing) -> None:
        n, t, least = listing.n, listing.t, listing.least
        if (n, t) not in self._rejections:
            shapes = _shapes(n, t, self.kind)
            self._rejections[n, t] = _kernel.Rejections(n, t, shapes, self._control.poll)

        def explore(case: _Case, poll: Callable[[], None]) -> Any:
            start = case.assumed, case.barred, case.share
            return self._rejections[n, t].explore(
                case.link, least, *start, _STEPS_A_CASE, self._proving, poll
            )

        stage = f"Classifying n = {n}, t = {t}, counts from {least:,}"
        self._control.report(stage, int(listing.share_done * 10**6), 10**6)
        batch = listing._pending[-_CASES_A_BATCH:][::-1]
        results = dict(in_threads(explore, batch, self._jobs, self._control))
        del listing._pending[-_CASES_A_BATCH:]
        for index, case in reversed(list(enumerate(batch))):
            sound, left, steps, spent = results[index]
            endings = [listing.file(family) for family in sound]
            cases = [_Case(case.link, share, *clauses) for *clauses, share in left]
            listing._pending += reversed(cases)
            listing.share_done += case.share - sum(child.share for child in cases)
            spent += _STEPS_TO_FILE_A_MEMBER * sum(map(len, sound))
            self.steps, listing.steps = self.steps + spent, listing.steps + spent
            if self._proving:
                case.steps, case.endings, case.left = steps, endings, cases
            case.assumed = case.barred = ()
