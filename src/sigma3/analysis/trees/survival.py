"""The survival value σ(T) of a CNF's canonical transversal tree, and the paper's bounds on it.

σ(T) is the mean number of leaves that TreeSearch visits. A leaf's chance to survive the pruning
depends only on its own path, so σ(T) is a sum over the leaves of the unpruned tree. A small tree is
walked in full. In a large one, random paths give an unbiased estimate of the same sums.
"""

import math
import statistics
from collections.abc import Iterable, Iterator
from dataclasses import dataclass, field
from fractions import Fraction
from typing import TYPE_CHECKING

from sigma3.analysis.bounds.recurrences import l_closed, m_prime
from sigma3.analysis.bounds.surds import LAMBDA, Surd
from sigma3.analysis.trees.walking import Sums, walk
from sigma3.circuits.model import Cnf, CnfLike, Model
from sigma3.common import log
from sigma3.common.control import Control
from sigma3.common.errors import InputError, Stopped
from sigma3.common.numerals import record_repr
from sigma3.common.parameters import checked, seeded, whole_number
from sigma3.common.prose import Shown
from sigma3.enum.api import count, from_start
from sigma3.enum.tree_search import TransversalTree, members, tree_search

if TYPE_CHECKING:
    import networkx

DEFAULT_MAX_NODES = 500_000  # The walk is in Python, so a larger tree is sampled.

# A graph holds all its nodes with their data, where the walk holds none.
_MOST_GRAPH_LEAVES = DEFAULT_MAX_NODES // 10
_SAMPLED_NODES = 150_000  # More would lower the error, by the square root of the time.
# The work at a node grows with its depth, so a path counts as one node more for so much of τ².
_SQUARE_PER_NODE = 50
_FEWEST_PATHS = 2  # One would give no standard error.
_ERROR_SCALE = 10**6  # The error is a square root, and is cut to six decimals.


@dataclass(frozen=True)
class Estimate:
    """The mean of some independent samples.

    Attributes:
        samples: How many there were.
        mean: Their mean.
        standard_error: That of the mean. None for one sample.

    Example:
        >>> sigma3.tree([[1, 2, 3]], trials=10).trials
        Estimate(samples=10, mean=Fraction(3, 1), standard_error=Fraction(0, 1))
    """

    samples: int
    mean: Fraction
    standard_error: Fraction | None


@dataclass(frozen=True, repr=False)
class Tree(Shown):
    """The canonical transversal tree of a CNF, summed up.

    Attributes:
        n: The number of variables.
        tau: The least weight of a model, which is the tree's depth.
        count: The number of models of that weight.
        disjoint_clauses: The disjoint positive clauses that are expanded first.
        exact: False if the tree was too large to build. The numbers of leaves and edges and the
            survival values are then unbiased estimates from random paths, and the ranges are those
            of the paths seen. τ, the count and the bounds are always exact.
        leaves: The number of leaves, of the next three sorts together.
        valid_leaves: The leaves that are models.
        invalid_leaves: The leaves at depth τ that are not.
        bottom_leaves: The ⊥ leaves, where a clause has become empty.
        early_bottom_leaves: The ⊥ leaves above depth τ, which the paper's weight bounds overlook.
        edges: The number of edges.
        marked_edges: Those that are marked.
        doubly_marked_edges: Those that are marked twice or more.
        shoot_weight: The least and the most weight of a shoot from the root to a leaf.
        uniform_weight: The same for the uniform weight.
        fullness: The same for the fullness.
        survival: σ(T), the mean number of leaves that TreeSearch visits.
        pessimistic: σ′(T), where each marked edge survives with probability λ = 1/√3,
            independently.
        bounds: The paper's bounds for this tree: what each bounds ("σ" or "σ′"), its formula, its
            value.
        broken: The paper's inequalities that this tree breaks as they are stated, in words.
        sampling: Unless `exact`, the error of `survival`.
        trials: The leaves that real runs of TreeSearch visited, if any were asked for.

    Example:
        >>> result = sigma3.tree([[1, 2, 3], [4, 5, 6]])
        >>> result.leaves, len(result.disjoint_clauses)
        (9, 2)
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
    edges: int
    marked_edges: int
    doubly_marked_edges: int
    shoot_weight: tuple[int, int]
    uniform_weight: tuple[int, int]
    fullness: tuple[int, int]
    survival: Fraction
    pessimistic: Surd
    bounds: tuple[tuple[str, str, Surd], ...]
    broken: tuple[str, ...]
    sampling: Estimate | None
    trials: Estimate | None
    _rules: TransversalTree = field(repr=False, compare=False)
    _seed: int = field(repr=False, compare=False)

    def __repr__(self) -> str:
        return record_repr(self, ("n", "tau", "count", "exact", "leaves"))

    @property
    def leaves(self) -> int:
        return self.valid_leaves + self.invalid_leaves + self.bottom_leaves

    def _most_leaves(self, depth: int) -> int:
        return int(self._rules.width ** min(depth, self.tau))

    def graph(self, depth: int | None = None) -> "networkx.DiGraph[Model]":
        """Gives the tree as a NetworkX graph. A node is the tuple of the labels that lead to it.

        Nodes have `leaf` (None, "valid", "invalid" or "bottom"), `survival`, `weight`,
        `uniform_weight`, `fullness` and `pruned`. Edges have `label`, `markings` and `cut`. The
        children come in one random order, from the seed, and `cut` and `pruned` are for that order.

        Args:
            depth: Keep to so many levels.

        Returns:
            A directed graph, whose root is ().

        Raises:
            InputError: The tree is too large to build.
        """
        import networkx

        if depth is not None:
            depth = whole_number(depth, "the depth", 0)
        if not self.exact and (depth is None or self._most_leaves(depth) > _MOST_GRAPH_LEAVES):
            raise InputError(
                "the tree is too large to build: raise the limit on its nodes, or lower the depth"
            )
        graph: networkx.DiGraph[Model] = networkx.DiGraph()
        to_the_left: dict[Model, frozenset[int]] = {(): frozenset()}
        for node, leaf in walk(self._rules, self.tau, seeded(self._seed), depth):
            pruned = False
            if node.path:
                parent = node.path[:-1]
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


def _estimate(values: list[Fraction]) -> Estimate:
    if len(values) == 1:
        return Estimate(1, values[0], None)
    squared_error = statistics.variance(values) / len(values)
    error = Fraction(math.isqrt(int(squared_error * _ERROR_SCALE**2)), _ERROR_SCALE)
    return Estimate(len(values), statistics.mean(values), error)


def _bounds(cnf: Cnf, rules: TransversalTree, t: int) -> Iterator[tuple[str, str, Surd]]:
    w = 3 * t - cnf.n
    m = len(rules.disjoint)
    if rules.width > 3:
        return
    yield "σ′", f"M′({w}, {t})", m_prime(w, t)
    if rules.uniform and w > 0:
        yield "σ′", f"3^{m}·M′({w}, {t - m})", 3**m * m_prime(w, t - m)
    if cnf.width <= 3 and w > 0:
        yield "σ", f"3^{m}·L({w}, {t - m}, {2 * m})", 3**m * l_closed(w, t - m, 2 * m)


def _broken(
    sums: Sums, w: int, values: dict[str, Surd], bounds: Iterable[tuple[str, str, Surd]]
) -> Iterator[str]:
    if sums.rules.width == 3:
        lightest = min(sums.uniform_weights)
        if lightest < w:
            yield f"a shoot has uniform weight {lightest}, less than 3t − n = {w}"
        if values["σ"] > values["σ′"]:
            yield "σ(T) exceeds σ′(T)"
    for quantity, formula, value in bounds:
        if values[quantity] > value:
            yield f"{quantity}(T) exceeds {formula}"


def _trials(rules: TransversalTree, t: int, trials: int, seed: int, control: Control) -> Estimate:
    rng = seeded(seed)
    leaves: list[Fraction] = []
    try:
        while len(leaves) < trials:
            control.report("Running TreeSearch", len(leaves), trials)
            leaves.append(Fraction(sum(1 for _ in tree_search(rules, t, rng, control))))
    except Stopped:
        if not leaves:
            raise
    return _estimate(leaves)


def _summed(
    rules: TransversalTree, t: int, max_nodes: int, seed: int, control: Control
) -> tuple[Sums, Estimate | None]:
    """The sums over the whole tree; or over random paths, with their estimate of σ(T)."""
    sums = Sums(rules, t)
    fewest_leaves = rules.width ** len(rules.disjoint)
    with log.running("the walk of the tree", "of depth %d, up to %d nodes", t, max_nodes):
        if fewest_leaves <= max_nodes and sums.add_all(max_nodes, control):
            return sums, None
    log.info("the tree is larger, so it is sampled")
    sums = Sums(rules, t)
    rng = seeded(seed)
    nodes_a_path = t + 1 + t * t // _SQUARE_PER_NODE
    paths = max(_FEWEST_PATHS, _SAMPLED_NODES // nodes_a_path)
    values = []
    for done in range(paths):
        control.report("Sampling the tree", done, paths)
        values.append(sums.add_random_path(rng, control))
    return sums, _estimate(values)


def _range_of(values: set[int]) -> tuple[int, int]:
    return min(values), max(values)


def _described(
    cnf: Cnf, models: int, sums: Sums, sampling: Estimate | None, trials: Estimate | None, seed: int
) -> Tree:
    rules = sums.rules
    t = sums.depth
    share = Fraction(1, sampling.samples if sampling else 1)  # Each path stands for a whole tree.

    by_odds = sums.leaves_by_odds.items()
    survival = share * sum(Fraction(leaves, odds) for odds, leaves in by_odds)
    by_marks = sums.leaves_by_marks.items()
    pessimistic = share * sum((LAMBDA**marks * leaves for marks, leaves in by_marks), Surd(0))
    bounds = tuple(_bounds(cnf, rules, t))
    values = {"σ": Surd(1) * survival, "σ′": pessimistic}
    # An estimate above a bound shows nothing.
    broken = _broken(sums, 3 * t - cnf.n, values, () if sampling else bounds)

    edges = sums.edges_by_markings
    unmarked = round(share * edges[0])
    marked_once = round(share * edges[1])
    doubly_marked = round(share * (edges.total() - edges[0] - edges[1]))
    return Tree(
        n=cnf.n,
        tau=t,
        count=models,
        disjoint_clauses=tuple(map(members, rules.disjoint)),
        exact=sampling is None,
        valid_leaves=round(share * sums.leaves_by_kind["valid"]),
        invalid_leaves=round(share * sums.leaves_by_kind["invalid"]),
        bottom_leaves=round(share * sums.leaves_by_kind["bottom"]),
        early_bottom_leaves=round(share * sums.early_leaves),
        edges=unmarked + marked_once + doubly_marked,
        marked_edges=marked_once + doubly_marked,
        doubly_marked_edges=doubly_marked,
        shoot_weight=_range_of(sums.weights),
        uniform_weight=_range_of(sums.uniform_weights),
        fullness=_range_of(sums.fullnesses),
        survival=survival,
        pessimistic=pessimistic,
        bounds=bounds,
        broken=tuple(broken),
        sampling=sampling,
        trials=trials,
        _rules=rules,
        _seed=seed,
    )


@checked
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
    """Builds the paper's canonical transversal tree of a CNF, of depth τ, and sums it up.

    Args:
        formula: A `Cnf`, lists of literals, a PySAT `CNF`, a NumPy array, a graph or a SymPy
            expression.
        n: The number of variables, if the input does not state it. By default, the largest one
            used.
        start: The input from which distance is measured, as n bits, variable 1 first. By default
            all 0s, so that distance is weight.
        trials: Run the randomised TreeSearch so many times, or until `control` stops it.
        max_nodes: A larger tree is not built, but estimated from random paths.
        seed: For the random choices. The same seed gives the same result.
        control: A time limit, a progress function, or a way to cancel.

    Returns:
        The tree's figures, and the paper's bounds on them.

    Raises:
        InputError: The CNF has no model, or another argument cannot be used.
        Stopped: `control` or a limit ended the work.

    Example:
        >>> result = sigma3.tree([[1, 2, 3], [1, 2, 4], [1, 3, 4], [2, 3, 4]])
        >>> result.leaves, result.survival, result.count
        (9, Fraction(6, 1), 6)
    """
    cnf, _ = from_start(formula, n, start, nae=False)
    control = control or Control()
    trials = whole_number(trials, "trials", 0)
    max_nodes = whole_number(max_nodes, "max_nodes", 0)
    lightest = count(cnf, control=control)
    t = lightest.tau
    if t is None:
        raise InputError("the CNF has no model, so it has no τ and no transversal tree")
    rules = TransversalTree(cnf)
    sums, sampling = _summed(rules, t, max_nodes, seed, control)
    visited = _trials(rules, t, trials, seed, control) if trials else None
    return _described(cnf, lightest.count, sums, sampling, visited, seed)
