"""Which earlier configurations the cases of a split use, as a guide for a reader.

The search is plain, and meant for short proofs. No proof rests on it: the checker has its own.
"""

from collections.abc import Iterator, Sequence
from itertools import combinations, combinations_with_replacement, permutations
from typing import NamedTuple

from sigma3.proving.argument import Argument, Configuration


class Uses(NamedTuple):
    """Places in the proof's list, from 0. Each case uses the earliest one that it contains."""

    closed: int
    further: list[int]


def _degree(configuration: Configuration, variable: int) -> int:
    return sum(variable in clause for clause in configuration.clauses)


def _may_map(part: Configuration, variable: int, whole: Configuration, image: int) -> bool:
    if part.classes[variable] != whole.classes[image]:
        return False
    if variable not in part.closed:
        return True
    return image in whole.closed and _degree(part, variable) == _degree(whole, image)


def _embeds(part: Configuration, whole: Configuration, images: dict[int, int], done: int) -> bool:
    """Can `images`, which maps the first `done` clauses of the part, be extended to all?"""
    if done == len(part.clauses):
        return True
    clause = part.clauses[done]
    placed = {images[variable] for variable in clause if variable in images}
    unplaced = [variable for variable in clause if variable not in images]
    for target in whole.clauses:
        if placed != set(target).intersection(images.values()):
            continue
        for order in permutations(set(target) - placed):
            added = dict(zip(unplaced, order, strict=True))
            fits = all(_may_map(part, variable, whole, added[variable]) for variable in added)
            if fits and _embeds(part, whole, images | added, done + 1):
                return True
    return False


def _earliest(case: Configuration, earlier: Sequence[Configuration]) -> int | None:
    places = (place for place, part in enumerate(earlier) if _embeds(part, case, {}, 0))
    return next(places, None)


def _further_cases(argument: Argument, parent: Configuration, on: int) -> Iterator[Configuration]:
    live = [each.name for each in argument.classes if not each.dead]
    count = len(parent.classes)
    others = [variable for variable in range(count) if variable not in (on, *parent.closed)]
    listed = set(map(frozenset, parent.clauses))
    for added in range(argument.width):
        for shared in combinations(others, argument.width - 1 - added):
            clause = (on, *shared, *range(count, count + added))
            if frozenset(clause) in listed:
                continue
            for names in combinations_with_replacement(live, added):
                classes = parent.classes + "".join(names)
                yield Configuration(classes, (*parent.clauses, clause), parent.closed)


def uses_of_split(argument: Argument, place: int) -> Uses | None:
    """None if the configuration there is no split, or if a case contains no earlier one."""
    parent = argument.configurations[place]
    if parent.split is None:
        return None
    earlier = argument.configurations[:place]
    closed = _earliest(parent._replace(closed=(*parent.closed, parent.split)), earlier)
    further = set()
    for case in _further_cases(argument, parent, parent.split):
        used = _earliest(case, earlier)
        if used is None:
            return None
        further.add(used)
    return None if closed is None else Uses(closed, sorted(further))
