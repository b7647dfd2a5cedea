"""The survival value σ(T) of a CNF's canonical transversal tree, and the paper's bounds on it."""

import math
import random
import statistics
from collections import Counter
from collections.abc import Iterable, Iterator
from dataclasses import dataclass, field
from fractions import Fraction
from typing import TYPE_CHECKING, NamedTuple

from sigma3 import log
from sigma3.analysis.bounds.recurrences import l_closed, m_prime
from sigma3.analysis.bounds.surds import LAMBDA, Surd
from sigma3.circuits.model import Cnf, CnfLike, Model
from sigma3.control import Control
from sigma3.display import Shown
from sigma3.enum.api import count, from_start
from sigma3.enum.tree_search import Leaf, Position, TransversalTree, members, tree_search
from sigma3.errors import InputError, Stopped
from sigma3.numerals import record_repr
from sigma3.parameters import seeded, whole_number

if TYPE_CHECKING:
    import networkx

DEFAULT_MAX_NODES = 500_000
_SAMPLED_NODES = 150_000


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


@dataclass(frozen=True)
class Estimate:
    """The mean of some independent samples, and its standard error (None for one sample)."""

    samples: int
    mean: Fraction
    standard_error: Fraction | None


@dataclass(frozen=True, repr=False)
class Tree(Shown):
    """The canonical transversal tree of a CNF, summed up.

    Unless `exact`, the tree was too large to build: the numbers of leaves and edges and the
    survival values are unbiased estimates from random paths, the ranges are those of the paths
    seen, and `sampling` has the error of `survival`. τ, the count and the bounds are always exact.
    """

    n: int
    tau: int
    count: int
    disjoint_clauses: tuple[Model, ...]
    exact: bool
    valid_leaves: int
    invalid_leaves: int
    bottom_leaves: int
    early_bottom_leaves: int
    """The ⊥ leaves above depth τ, which the paper's weight bounds overlook."""
    edges: int
    marked_edges: int
    doubly_marked_edges: int
    shoot_weight: tuple[int, int]
    """The least and the most over all shoots from the root to a leaf. So are the next two."""
    uniform_weight: tuple[int, int]
    fullness: tuple[int, int]
    survival: Fraction
    """σ(T), the mean number of leaves that TreeSearch visits."""
    pessimistic: Surd
    """σ′(T): each marked edge survives with probability λ = 1/√3, independently."""
    bounds: tuple[tuple[str, str, Surd], ...]
    """The paper's bounds for this tree: what each bounds ("σ" or "σ′"), its formula, its value."""
    broken: tuple[str, ...]
    """The paper's inequalities that this tree breaks as they are stated, in words."""
    sampling: Estimate | None
    trials: Estimate | None
    """The leaves that real runs of TreeSearch visited, if any were asked for."""
    _rules: TransversalTree = field(repr=False, compare=False)
    _seed: int = field(repr=False, compare=False)

    def __repr__(self) -> str:
        return record_repr(self, ("n", "tau", "count", "exact", "leaves"))

    @property
    def leaves(self) -> int:
        return self.valid_leaves + self.invalid_leaves + self.bottom_leaves

    def graph(self, depth: int | None = None) -> "networkx.DiGraph[Model]":
        """The tree, or its top `depth` levels. A node is the tuple of edge labels that leads to it;
        the root is ().

        Nodes have `leaf` (None, "valid", "invalid" or "bottom"), `survival`, `weight`,
        `uniform_weight`, `fullness` and `pruned`. Edges have `label`, `markings` and `cut`. The
        children come in one random order, from the seed, and `cut` and `pruned` are for that order.
        """
        import networkx

        if depth is not None:
            depth = whole_number(depth, "the depth", 0)
        if not self.exact and (
            depth is None or self._rules.width ** min(depth, self.tau) > DEFAULT_MAX_NODES // 10
        ):
            raise InputError(
                "the tree is too large to build: raise the limit on its nodes, or lower the depth"
            )
        graph: networkx.DiGraph[Model] = networkx.DiGraph()
        to_the_left: dict[Model, frozenset[int]] = {(): frozenset()}
        for node, leaf in _walk(self._rules, self.tau, seeded(self._seed), depth):
            parent, pruned = node.path[:-1], False
            if node.path:
                cut = node.path[-1] in to_the_left[parent]
                pruned = cut or graph.nodes[parent]["pruned"]
                to_the_left[node.path] = to_the_left[parent] | {v[-1] for v in graph[parent]}
                graph.add_edge(
                    parent, node.path, label=node.path[-1], markings=node.markings, cut=cut
                )
            graph.add_node(
                node.path,
                leaf=leaf,
                survival=Fraction(1, node.odds),
                weight=node.weight,
                uniform_weight=node.uniform_weight(self._rules.width),
                fullness=node.fullness(self._rules),
                pruned=pruned,
            )
        return graph


def _walk(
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


class _Sums:
    """Totals over nodes, each standing for `times` nodes of the tree."""

    def __init__(self, rules: TransversalTree, depth: int) -> None:
        self.rules, self.depth = rules, depth
        self.counts: Counter[str] = Counter()
        self.by_odds: Counter[int] = Counter()
        self.by_marks: Counter[int] = Counter()
        self.shoots: set[tuple[int, int, int]] = set()

    def add(self, node: Node, leaf: Leaf | None, times: int) -> None:
        if node.path:
            self.counts[("unmarked", "marked", "doubly")[min(2, node.markings)]] += times
        if leaf:
            self.counts[leaf] += times
            self.counts["early"] += times * (len(node.path) < self.depth)
            self.by_odds[node.odds] += times
            self.by_marks[node.marked_path] += times
            rules = self.rules
            self.shoots.add((node.weight, node.uniform_weight(rules.width), node.fullness(rules)))

    def add_all(self, max_nodes: int, control: Control) -> bool:
        for visited, (node, leaf) in enumerate(_walk(self.rules, self.depth)):
            if visited >= max_nodes:
                return False
            control.report("Building the tree", visited)
            self.add(node, leaf, 1)
        return True

    def add_random_path(self, rng: random.Random, control: Control) -> Fraction:
        """Knuth's estimator: a node stands for the product of the degrees above it."""
        node, times = Node(), 1
        while isinstance(found := self.rules.look(node.position, self.depth), int):
            control.poll()
            self.add(node, None, times)
            node, times = node.child(found, rng.choice(members(found))), times * found.bit_count()
        self.add(node, found, times)
        return Fraction(times, node.odds)

    def range_of(self, column: int) -> tuple[int, int]:
        values = [shoot[column] for shoot in self.shoots]
        return min(values), max(values)


def _estimate(values: list[Fraction]) -> Estimate:
    if len(values) == 1:
        return Estimate(1, values[0], None)
    scale = 10**6
    error = Fraction(math.isqrt(int(statistics.variance(values) / len(values) * scale**2)), scale)
    return Estimate(len(values), statistics.mean(values), error)


def _bounds(cnf: Cnf, rules: TransversalTree, t: int) -> Iterator[tuple[str, str, Surd]]:
    w, m = 3 * t - cnf.n, len(rules.disjoint)
    if rules.width > 3:
        return
    yield "σ′", f"M′({w}, {t})", m_prime(w, t)
    if rules.uniform and w > 0:
        yield "σ′", f"3^{m}·M′({w}, {t - m})", 3**m * m_prime(w, t - m)
    if cnf.width <= 3 and w > 0:
        yield "σ", f"3^{m}·L({w}, {t - m}, {2 * m})", 3**m * l_closed(w, t - m, 2 * m)


def _broken(
    sums: _Sums, w: int, values: dict[str, Surd], bounds: Iterable[tuple[str, str, Surd]]
) -> Iterator[str]:
    if sums.rules.width == 3:
        if sums.range_of(1)[0] < w:
            yield f"a shoot has uniform weight {sums.range_of(1)[0]}, less than 3t − n = {w}"
        if values["σ"] > values["σ′"]:
            yield "σ(T) exceeds σ′(T)"
    for quantity, formula, value in bounds:
        if values[quantity] > value:
            yield f"{quantity}(T) exceeds {formula}"


def _trials(rules: TransversalTree, t: int, trials: int, seed: int, control: Control) -> Estimate:
    rng, leaves = seeded(seed), list[Fraction]()
    try:
        while len(leaves) < trials:
            control.report("Running TreeSearch", len(leaves), trials)
            leaves.append(Fraction(sum(1 for _ in tree_search(rules, t, rng, control))))
    except Stopped:
        if not leaves:
            raise
    return _estimate(leaves)


def tree(
    formula: CnfLike,
    *,
    n: int | None = None,
    start: str | Iterable[int] | None = None,
    trials: int = 0,
    max_nodes: int = DEFAULT_MAX_NODES,
    seed: int = 0,
    control: Control | None = None,
) -> Tree:
    """The canonical transversal tree of a satisfiable CNF, of depth τ.

    `trials` runs the randomised TreeSearch so many times, or until `control` stops it. A tree of
    more than `max_nodes` nodes is sampled.

    >>> result = tree([[1, 2, 3], [1, 2, 4], [1, 3, 4], [2, 3, 4]])
    >>> result.leaves, result.survival, result.count
    (9, Fraction(6, 1), 6)
    """
    cnf, control = from_start(formula, n, start, False)[0], control or Control()
    trials, max_nodes = whole_number(trials, "trials", 0), whole_number(max_nodes, "max_nodes", 0)
    lightest = count(cnf, control=control)
    if (t := lightest.tau) is None:
        raise InputError("the CNF has no model, so it has no τ and no transversal tree")
    rules = TransversalTree(cnf)
    sums, sampling = _Sums(rules, t), None
    with log.running("the walk of the tree", "of depth %d, up to %d nodes", t, max_nodes):
        whole = rules.width ** len(rules.disjoint) <= max_nodes and sums.add_all(max_nodes, control)
    if not whole:
        log.info("the tree is larger, so it is sampled")
        sums, rng = _Sums(rules, t), seeded(seed)
        paths, values = max(2, _SAMPLED_NODES // (t + 1 + t * t // 50)), list[Fraction]()
        while len(values) < paths:
            control.report("Sampling the tree", len(values), paths)
            values.append(sums.add_random_path(rng, control))
        sampling = _estimate(values)
    share = Fraction(1, sampling.samples if sampling else 1)
    counts = Counter({name: round(total * share) for name, total in sums.counts.items()})
    survival = share * sum(Fraction(times, odds) for odds, times in sums.by_odds.items())
    pessimistic = share * sum((LAMBDA**marks * k for marks, k in sums.by_marks.items()), Surd(0))
    bounds = tuple(_bounds(cnf, rules, t))
    exact = {"σ": Surd(1) * survival, "σ′": pessimistic}
    return Tree(
        n=cnf.n,
        tau=t,
        count=lightest.count,
        disjoint_clauses=tuple(map(members, rules.disjoint)),
        exact=sampling is None,
        valid_leaves=counts["valid"],
        invalid_leaves=counts["invalid"],
        bottom_leaves=counts["bottom"],
        early_bottom_leaves=counts["early"],
        edges=counts["unmarked"] + counts["marked"] + counts["doubly"],
        marked_edges=counts["marked"] + counts["doubly"],
        doubly_marked_edges=counts["doubly"],
        shoot_weight=sums.range_of(0),
        uniform_weight=sums.range_of(1),
        fullness=sums.range_of(2),
        survival=survival,
        pessimistic=pessimistic,
        bounds=bounds,
        broken=tuple(_broken(sums, 3 * t - cnf.n, exact, () if sampling else bounds)),
        sampling=sampling,
        trials=_trials(rules, t, trials, seed, control) if trials else None,
        _rules=rules,
        _seed=seed,
    )
