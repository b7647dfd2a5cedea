"""Configurations up to isomorphism: their symmetries, their parts, and the cases of a split.

A shape lists a configuration's variables in sorted order, each with the set of its clauses. Twins
are then equal entries, and an isomorphism is only a renumbering of the clauses. There are few
clauses, so the canonical form is the least shape over the numberings that respect an invariant.
"""

from collections.abc import Iterable, Iterator, Sequence
from functools import lru_cache
from itertools import chain, combinations_with_replacement, groupby, permutations, product
from typing import NamedTuple

REMEMBERED_SHAPES = 1 << 17  # More than the longest shipped search meets.


class Variable(NamedTuple):
    clauses: int  # Bit i is set if it is in clause i.
    letter: int
    closed: bool


Shape = tuple[Variable, ...]
Order = tuple[int, ...]  # The clauses' old numbers, in their new order.


def single_clause(letters: Iterable[int], closed: bool = False) -> Shape:
    return tuple(Variable(1, letter, closed) for letter in sorted(letters))


def clause_count(shape: Sequence[Variable]) -> int:
    return max(variable.clauses for variable in shape).bit_length()


def clauses_of(shape: Sequence[Variable]) -> tuple[tuple[int, ...], ...]:
    return tuple(
        tuple(index for index, variable in enumerate(shape) if variable.clauses >> clause & 1)
        for clause in range(clause_count(shape))
    )


def twin_groups(shape: Shape) -> list[tuple[Variable, int]]:
    """One variable of each group of twins, and the size of the group."""
    return [(variable, len(list(twins))) for variable, twins in groupby(shape)]


@lru_cache(REMEMBERED_SHAPES)
def _renumbered_set(clauses: int, order: Order) -> int:
    return sum(1 << new for new, old in enumerate(order) if clauses >> old & 1)


def _renumbered(shape: Sequence[Variable], order: Order) -> list[Variable]:
    return [
        Variable(_renumbered_set(clauses, order), letter, closed)
        for clauses, letter, closed in shape
    ]


def _orders(shape: Shape) -> Iterator[Order]:
    """Those that sort the clauses by their variables' degrees, classes and closedness."""
    looks = [(clauses.bit_count(), letter, closed) for clauses, letter, closed in shape]
    invariants = [sorted(looks[index] for index in clause) for clause in clauses_of(shape)]
    ranked = sorted(range(len(invariants)), key=invariants.__getitem__)
    ties = [permutations(tied) for _, tied in groupby(ranked, key=invariants.__getitem__)]
    return (tuple(chain.from_iterable(choice)) for choice in product(*ties))


@lru_cache(REMEMBERED_SHAPES)
def _least_form(shape: Shape) -> Shape:
    return tuple(min(sorted(_renumbered(shape, order)) for order in _orders(shape)))


def canonical(variables: Iterable[Variable]) -> Shape:
    return _least_form(tuple(sorted(variables)))


def symmetries(shape: Shape) -> tuple[tuple[int, ...], ...]:
    """Generators of a canonical shape's symmetries, apart from those that exchange twins.

    One symmetry is enough for each first clause that is moved and each place that it is moved to.
    """
    generators: dict[tuple[int, int], tuple[int, ...]] = {}
    for order in _orders(shape):
        first_move = next(((new, old) for new, old in enumerate(order) if new != old), None)
        if first_move is None or first_move in generators:
            continue
        images = _renumbered(shape, order)
        if tuple(sorted(images)) == shape:
            generators[first_move] = tuple(sorted(range(len(shape)), key=images.__getitem__))
    return tuple(generators.values())


def with_closed(shape: Shape, index: int, closed: bool) -> Shape:
    changed = shape[index]._replace(closed=closed)
    return canonical((*shape[:index], changed, *shape[index + 1 :]))


def _is_connected(shape: Sequence[Variable]) -> bool:
    count = clause_count(shape)
    reached = 1
    for _ in range(count - 1):
        for variable in shape:
            if variable.clauses & reached:
                reached |= variable.clauses
    return reached.bit_count() == count


@lru_cache(REMEMBERED_SHAPES)
def with_a_clause_less(shape: Shape) -> tuple[Shape, ...]:
    """The connected ones. The variables of the missing clause are no longer closed."""
    count = clause_count(shape)
    parts = []
    for missing in range(count):
        others = tuple(clause for clause in range(count) if clause != missing)
        part = [
            Variable(
                _renumbered_set(clauses, others), letter, closed and not clauses >> missing & 1
            )
            for clauses, letter, closed in shape
            if clauses != 1 << missing
        ]
        if part and _is_connected(part):
            parts.append(canonical(part))
    return tuple(dict.fromkeys(parts))


@lru_cache(REMEMBERED_SHAPES)
def largest_parts(shape: Shape) -> tuple[Shape, ...]:
    """Whatever else a shape contains, if it is connected, is contained in one of these."""
    closed = [index for index, variable in enumerate(shape) if variable.closed]
    opened = [with_closed(shape, index, False) for index in closed]
    return tuple(dict.fromkeys((*with_a_clause_less(shape), *opened)))


def _companions(shape: Shape, split: int, most: int) -> list[tuple[int, ...]]:
    """The sets of at most so many other variables that are not closed, up to twins."""
    others = [index for index, each in enumerate(shape) if index != split and not each.closed]
    chosen: list[tuple[int, ...]] = [()]
    for _, group in groupby(others, key=shape.__getitem__):
        twins = tuple(group)
        chosen = [
            earlier + twins[:count]
            for earlier in chosen
            for count in range(min(len(twins), most - len(earlier)) + 1)
        ]
    return chosen


def further_clauses(
    shape: Shape, split: int, width: int, live: Sequence[int]
) -> Iterator[tuple[tuple[int, ...], list[Variable]]]:
    """Each further wide clause at a variable: its sorted classes, and the shape with it added."""
    listed_clauses = {frozenset(clause) for clause in clauses_of(shape)}
    further = 1 << len(listed_clauses)
    for companions in _companions(shape, split, width - 1):
        members = frozenset((split, *companions))
        if members in listed_clauses:
            continue
        listed = list(shape)
        for index in members:
            listed[index] = shape[index]._replace(clauses=shape[index].clauses | further)
        old_letters = [shape[index].letter for index in members]
        for new_letters in combinations_with_replacement(live, width - len(members)):
            new = [Variable(further, letter, False) for letter in new_letters]
            yield tuple(sorted((*old_letters, *new_letters))), listed + new
