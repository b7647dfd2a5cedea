"""TreeSearch and the transversal tree that it walks, as in sections 3 and 5 of the paper.

A node sets some variables to 1, and its children each add one variable of a clause that is not yet
met. TreeSearch takes the children in random order, and skips one whose variable an edge to the left
has already tried, so that it reaches each model once.

Sets of variables are integers here: bit v stands for variable v.
"""

import itertools
import random
from collections.abc import Iterable, Iterator
from typing import Literal, NamedTuple

from sigma3.circuits.model import Cnf, Model
from sigma3.common.control import Control
from sigma3.common.parameters import seeded

Leaf = Literal["valid", "invalid", "bottom"]

# Theorem 2 walks the tree up to this share of n, and tries the heavier assignments one by one.
_TREE_SHARE_NUMERATOR = 71_347
_TREE_SHARE_DENOMINATOR = 100_000


def as_set(variables: Iterable[int]) -> int:
    return sum(1 << variable for variable in set(variables))


def members(variables: int) -> Model:
    found = []
    while variables:
        lowest = variables & -variables
        found.append(lowest.bit_length() - 1)
        variables ^= lowest
    return tuple(found)


class Position(NamedTuple):
    """A node of the tree. `ones` is its label Q; the others describe the shoot that leads to it."""

    ones: int = 0
    seen: int = 0  # Labels of the shoot's edges.
    seen_twice: int = 0

    def child(self, clause: int, variable: int) -> "Position":
        twice = self.seen_twice | (self.seen & clause)
        return Position(self.ones | (1 << variable), self.seen | clause, twice)


class TransversalTree:
    """The rules that give the canonical transversal tree of a CNF, node by node.

    The order of the clauses: a maximal set of disjoint positive clauses of full width (3, or the
    most positive literals in a clause if that is more), the other such clauses, then the rest,
    again with disjoint positive ones first.
    """

    def __init__(self, cnf: Cnf) -> None:
        self.width = max(3, cnf.positive_width)
        signed = (
            (as_set(v for v in clause if v > 0), as_set(-v for v in clause if v < 0))
            for clause in cnf.clauses
        )
        clauses = [(plus, minus) for plus, minus in dict.fromkeys(signed) if not plus & minus]
        positive = [plus for plus, minus in clauses if plus and not minus]
        full = [clause for clause in positive if clause.bit_count() == self.width]
        self.disjoint = _disjoint(full, 0)
        self.disjoint_variables = sum(self.disjoint)
        self._full = list(dict.fromkeys(self.disjoint + full))
        leading = self._full + _disjoint(positive, self.disjoint_variables)
        self.clauses = list(dict.fromkeys([(clause, 0) for clause in leading] + clauses))
        self.uniform = len(full) == len(clauses)
        """Monotone with all clauses of full width: section 4 applies, and otherwise section 5."""

    def is_bottom(self, ones: int) -> bool:
        """Does setting these variables to 1 leave an empty clause?"""
        return any(not plus and not minus & ~ones for plus, minus in self.clauses)

    def clause_at(self, position: Position) -> int | None:
        """The monotone clause that expands a node, or None if its label is a model."""
        if not self.uniform:
            avoided = position.ones | (position.seen_twice & self.disjoint_variables)
            for clause in self._full:
                if not clause & avoided:
                    return clause
        for plus, minus in self.clauses:
            if not plus & position.ones and not minus & ~position.ones:
                return plus
        return None

    def look(self, position: Position, depth: int) -> Leaf | int:
        """The kind of leaf that a node is in the tree of this depth, or else its clause."""
        if self.is_bottom(position.ones):
            return "bottom"
        clause = self.clause_at(position)
        if clause is None:
            return "valid"
        return "invalid" if position.ones.bit_count() >= depth else clause


def _disjoint(clauses: list[int], taken: int) -> list[int]:
    chosen = []
    for clause in clauses:
        if not clause & taken:
            chosen.append(clause)
            taken |= clause
    return chosen


def tree_search(
    tree: TransversalTree, depth: int, rng: random.Random, control: Control, barred: int = 0
) -> Iterator[tuple[Leaf, int]]:
    """The leaves that TreeSearch visits, left to right, each node's children in random order.

    A child is pruned if its label stood to the left of the path, or is in `barred`. Nothing else
    is concluded from that: no variable is set to 0, and nothing is propagated.
    """
    pending = [(Position(), barred)]
    while pending:
        control.poll()
        position, to_the_left = pending.pop()
        found = tree.look(position, depth)
        if isinstance(found, str):
            yield found, position.ones
            continue
        labels = list(members(found))
        rng.shuffle(labels)
        children = []
        for label in labels:
            if not to_the_left >> label & 1:
                children.append((position.child(found, label), to_the_left))
            to_the_left |= 1 << label
        pending += reversed(children)


def lightest_models(cnf: Cnf, most: int, seed: int, control: Control) -> Iterator[Model]:
    """Runs Enum for t = 0, 1, … and stops at the first t with a model, which keeps the promise."""
    tree = TransversalTree(cnf)
    rng = seeded(seed)
    for depth in range(len(tree.disjoint), most + 1):
        kinds = set()
        for kind, ones in tree_search(tree, depth, rng, control):
            kinds.add(kind)
            if kind == "valid":
                yield members(ones)
        if "valid" in kinds or "invalid" not in kinds:
            return


def minimal_models(cnf: Cnf, seed: int, control: Control) -> Iterator[Model]:
    """The algorithm of Theorem 2, with the models that are not minimal filtered out."""
    tree = TransversalTree(cnf)
    rng = seeded(seed)

    def is_minimal(ones: int) -> bool:
        if cnf.monotone:
            lighter = (Position(ones ^ (1 << v)) for v in members(ones))
            return all(tree.clause_at(one) is not None for one in lighter)
        # With negations, no single variable may be spare although a smaller model exists.
        inside = tree_search(tree, ones.bit_count() - 1, rng, control, barred=~ones)
        return not ones or all(kind != "valid" for kind, _ in inside)

    depth = cnf.n
    if tree.width == 3:
        depth = cnf.n * _TREE_SHARE_NUMERATOR // _TREE_SHARE_DENOMINATOR
    cut_short = False
    for kind, ones in tree_search(tree, depth, rng, control):
        if kind == "invalid":
            cut_short = True
        elif kind == "valid" and is_minimal(ones):
            yield members(ones)
    if not cut_short:
        return
    for weight in range(depth + 1, cnf.n + 1):
        for model in itertools.combinations(range(1, cnf.n + 1), weight):
            control.poll()
            if cnf.accepts(frozenset(model)) and is_minimal(as_set(model)):
                yield model
