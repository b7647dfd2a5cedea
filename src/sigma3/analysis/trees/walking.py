"""The nodes of an unpruned transversal tree, and sums over all of them or over random paths."""

import math
import random
from collections import Counter
from collections.abc import Iterator
from fractions import Fraction
from typing import NamedTuple

from sigma3.circuits.model import Model
from sigma3.common.control import Control
from sigma3.enum.tree_search import Leaf, Position, TransversalTree, members


class Node(NamedTuple):
    """A node with its path from the root. `clauses[i]` expanded the node above `path[i]`."""

    position: Position = Position()
    path: Model = ()
    clauses: tuple[int, ...] = ()
    marked_path: int = 0  # W(P), the marked edges on the path.
    weight: int = 0  # W(S), the marked edges in the shoot.

    def child(self, clause: int, label: int) -> "Node":
        seen = self.position.seen
        return Node(
            self.position.child(clause, label),
            (*self.path, label),
            (*self.clauses, clause),
            self.marked_path + (seen >> label & 1),
            self.weight + (seen & clause).bit_count(),
        )

    @property
    def odds(self) -> int:
        """The node survives once in so many runs: the product of |N(v)| + 1 over the path."""
        return math.prod((clause & self.position.ones).bit_count() for clause in self.clauses)

    @property
    def markings(self) -> int:
        """|M(e)| for the edge into this node."""
        return sum(clause >> self.path[-1] & 1 for clause in self.clauses[:-1])

    def uniform_weight(self, width: int) -> int:
        return self.weight + sum(width - clause.bit_count() for clause in self.clauses)

    def fullness(self, tree: TransversalTree) -> int:
        m = len(tree.disjoint)
        later = tree.disjoint_variables & self.position.seen_twice
        return sum(variable not in self.path[:m] for variable in members(later))


def walk(
    rules: TransversalTree, depth: int, rng: random.Random | None = None, levels: int | None = None
) -> Iterator[tuple[Node, Leaf | None]]:
    """Every node of the unpruned tree, parents first."""
    pending = [Node()]
    while pending:
        node = pending.pop()
        found = rules.look(node.position, depth)
        yield node, found if isinstance(found, str) else None
        if isinstance(found, int) and len(node.path) != levels:
            labels = list(members(found))
            if rng:
                rng.shuffle(labels)
            pending += (node.child(found, label) for label in reversed(labels))


class Sums:
    """Totals over nodes, each standing for `times` nodes of the tree."""

    def __init__(self, rules: TransversalTree, depth: int) -> None:
        self.rules = rules
        self.depth = depth
        self.edges_by_markings: Counter[int] = Counter()
        self.leaves_by_kind: Counter[Leaf] = Counter()
        self.leaves_by_odds: Counter[int] = Counter()
        self.leaves_by_marks: Counter[int] = Counter()
        self.early_leaves = 0  # Those above the full depth.
        # The values that the shoots from the root to a leaf have.
        self.weights: set[int] = set()
        self.uniform_weights: set[int] = set()
        self.fullnesses: set[int] = set()

    def add(self, node: Node, leaf: Leaf | None, times: int) -> None:
        if node.path:
            self.edges_by_markings[node.markings] += times
        if not leaf:
            return
        self.leaves_by_kind[leaf] += times
        self.leaves_by_odds[node.odds] += times
        self.leaves_by_marks[node.marked_path] += times
        if len(node.path) < self.depth:
            self.early_leaves += times
        self.weights.add(node.weight)
        self.uniform_weights.add(node.uniform_weight(self.rules.width))
        self.fullnesses.add(node.fullness(self.rules))

    def add_all(self, max_nodes: int, control: Control) -> bool:
        """False if the tree has more nodes. The sums are then of no use."""
        for visited, (node, leaf) in enumerate(walk(self.rules, self.depth)):
            if visited >= max_nodes:
                return False
            control.report("Building the tree", visited)
            self.add(node, leaf, 1)
        return True

    def add_random_path(self, rng: random.Random, control: Control) -> Fraction:
        """Knuth's estimator: a node stands for the product of the degrees above it.

        Returns this path's estimate of the survival value.
        """
        node = Node()
        times = 1
        while isinstance(found := self.rules.look(node.position, self.depth), int):
            control.poll()
            self.add(node, None, times)
            node = node.child(found, rng.choice(members(found)))
            times *= found.bit_count()
        self.add(node, found, times)
        return Fraction(times, node.odds)
