"""Configurations: their twins, the cases of a split, and which ones contain which.

This establishes that a state which contains a configuration with a split contains one of its cases,
and that a state which contains a case contains the earlier configuration that is found in it.
`weighted` says what a state is.
"""

import itertools
from collections import Counter
from collections.abc import Iterator, Sequence
from typing import NamedTuple

from .certificate import Configuration
from .effort import Effort

WideClause = frozenset[int]
Role = tuple[int, str]
"""Of a variable: the clauses that have it, as bits for their places in a list, and its class."""
Outline = tuple[Role, ...]
"""The roles of the variables of some clauses, sorted.

Two lists of clauses have the same outline exactly if a bijection of their variables keeps the
classes, and takes each clause of the one list to the clause at the same place in the other.
"""


def roles_in(clauses: Sequence[WideClause], classes: str) -> dict[int, Role]:
    places: dict[int, int] = {}
    for place, clause in enumerate(clauses):
        for variable in clause:
            places[variable] = places.get(variable, 0) | 1 << place
    return {variable: (bits, classes[variable]) for variable, bits in places.items()}


def outline_of(roles: dict[int, Role]) -> Outline:
    return tuple(sorted(roles.values()))


def twins_in(configuration: Configuration) -> list[list[int]]:
    """The variables, grouped by their clauses, class and closedness.

    To exchange two of a group changes nothing about the configuration.
    """
    groups: dict[tuple[Role, bool], list[int]] = {}
    roles = roles_in(configuration.clauses, configuration.classes)
    for variable in sorted(roles):
        likeness = roles[variable], variable in configuration.closed
        groups.setdefault(likeness, []).append(variable)
    return list(groups.values())


def selections(groups: list[list[int]], most: int) -> Iterator[list[int]]:
    """Each way to take up to `most` variables, where those of a group are taken in their order."""
    yield []
    for place, group in enumerate(groups):
        for taken in range(1, min(most, len(group)) + 1):
            for others in selections(groups[place + 1 :], most - taken):
                yield group[:taken] + others


def cases_of(configuration: Configuration, split: int, live: str) -> Iterator[Configuration]:
    """The variable is closed, or it is in a further wide clause.

    That clause has no closed variable, whose clauses are all listed, and no dead one, as no wide
    clause of a state does. Of cases that differ by an exchange of twins, one is enough.
    """
    classes = configuration.classes
    clauses = configuration.clauses
    closed = configuration.closed
    yield Configuration(classes, clauses, closed | {split})
    barred = closed | {split}
    available = [sorted(set(group) - barred) for group in twins_in(configuration)]
    others = len(clauses[0]) - 1
    for listed in selections(available, others):
        new = range(len(classes), len(classes) + others - len(listed))
        further = frozenset([split, *listed, *new])
        if further in clauses:
            continue
        for new_classes in itertools.combinations_with_replacement(live, len(new)):
            yield Configuration(classes + "".join(new_classes), (further, *clauses), closed)


class Embedding(NamedTuple):
    place: int  # Of a settled configuration, in the order in which they were added.
    images: tuple[WideClause, ...]  # For each of its clauses, one of the case.


class Settled:
    """The configurations so far. A table applies to each state that contains one of them."""

    def __init__(self, effort: Effort) -> None:
        self._effort = effort
        # By outline, and then by place: the roles of each configuration's closed variables.
        self._closed_roles: dict[Outline, dict[int, Counter[Role]]] = {}
        # The outlines of the first few clauses of each configuration. They only prune the search.
        self._beginnings: set[Outline] = set()
        self._places = itertools.count()

    def add(self, configuration: Configuration) -> None:
        clauses = configuration.clauses
        for length in range(1, len(clauses)):
            beginning = roles_in(clauses[:length], configuration.classes)
            self._beginnings.add(outline_of(beginning))
        roles = roles_in(clauses, configuration.classes)
        closed = Counter(roles[variable] for variable in configuration.closed)
        self._closed_roles.setdefault(outline_of(roles), {})[next(self._places)] = closed

    def one_inside(self, case: Configuration) -> Embedding | None:
        """Tries each list of distinct clauses of the case as the image of one, shortest first.

        Variables of one role can be exchanged, so it is enough to count the closed ones.
        """
        images: list[tuple[WideClause, ...]] = [()]
        for shorter in images:  # The list grows as it is read.
            self._effort.poll()
            unused = [clause for clause in case.clauses if clause not in shorter]
            for clause in unused:
                image = (*shorter, clause)
                roles = roles_in(image, case.classes)
                outline = outline_of(roles)
                if outline in self._closed_roles:
                    # A variable of a clause that is left out is not closed in the image.
                    left_out = [other for other in unused if other != clause]
                    still_closed = case.closed.difference(*left_out)
                    closed = Counter(roles[variable] for variable in still_closed)
                    for place, needed in self._closed_roles[outline].items():
                        if needed <= closed:
                            return Embedding(place, image)
                if outline in self._beginnings:
                    images.append(image)
        return None
