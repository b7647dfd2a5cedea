import itertools
import math
import random
from collections import Counter
from fractions import Fraction

import networkx
import pytest

import oracle
import sigma3
from sigma3.enum.tree_search import TransversalTree, tree_search
from workloads import generate


def small_trees(count, seed):
    rng = random.Random(seed)
    while count:
        n = rng.randint(2, 7)
        cnf = [c for c in oracle.random_cnf(rng, n) if len(set(c)) <= 3]
        if oracle.lightest(n, cnf)[0]:
            count -= 1
            yield sigma3.Cnf(n, cnf)


class EveryOrder:
    """Stands in for the random generator, so that successive runs take every order."""

    def __init__(self):
        self.script, self.at = [], 0

    def shuffle(self, labels):
        if self.at == len(self.script):
            self.script.append([0, math.factorial(len(labels))])
        labels[:] = list(itertools.permutations(labels))[self.script[self.at][0]]
        self.at += 1

    def probability(self):
        return Fraction(1, math.prod(orders for _, orders in self.script))

    def advance(self):
        while self.script and self.script[-1][0] + 1 == self.script[-1][1]:
            self.script.pop()
        if self.script:
            self.script[-1][0] += 1
        self.at = 0
        return bool(self.script)


def test_the_mean_over_all_child_orders_is_the_survival_value():
    pruned = bottoms = 0
    for cnf in small_trees(400, 1):
        tree = sigma3.tree(cnf)
        if math.prod(math.factorial(d) for _, d in tree.graph().out_degree) > 1500:
            continue
        orders, mean, more = EveryOrder(), 0, True
        while more:
            leaves = list(tree_search(TransversalTree(cnf), tree.tau, orders, sigma3.Control()))
            assert sum(kind == "valid" for kind, _ in leaves) == tree.count
            mean += len(leaves) * orders.probability()
            more = orders.advance()
        assert mean == tree.survival
        pruned, bottoms = pruned + (mean < tree.leaves), bottoms + bool(tree.bottom_leaves)
    assert pruned > 30 and bottoms > 3


def test_each_transversal_survives_exactly_once():
    for cnf in small_trees(200, 2):
        tree = sigma3.tree(cnf)
        graph, chance, kept = tree.graph(), Counter(), []
        assert networkx.is_arborescence(graph)
        for path, node in graph.nodes(data=True):
            if node["leaf"] == "valid":
                chance[tuple(sorted(path))] += node["survival"]
                kept += [tuple(sorted(path))] * (not node["pruned"])
            if node["leaf"] and len(path) == tree.tau:
                assert node["uniform_weight"] >= 3 * tree.tau - cnf.n
                assert node["fullness"] <= 2 * len(tree.disjoint_clauses)
        models = oracle.lightest(cnf.n, cnf.clauses)[1]
        assert chance == dict.fromkeys(models, 1)
        assert sorted(kept) == models
        assert tree.count <= tree.survival <= tree.pessimistic
        assert tree.early_bottom_leaves or not tree.broken


@pytest.mark.parametrize("n", [4, 8, 12, 16])
def test_the_block_formula(n):
    tree = sigma3.tree(generate("block", n)[0])
    assert tree.survival == tree.count == 6 ** (n // 4)
    assert (tree.leaves, len(tree.disjoint_clauses)) == (3 ** (n // 2), n // 4)
    assert tree.shoot_weight == (n // 2, n // 2)


def test_section_5_prefers_a_clause_with_no_variable_seen_twice():
    cnf = [[1, 2, 3], [2, 4, 5], [2, 6, 7], [3, 6, 8], [1, 9, 10], [1, 11, 12], [3, 11, 13]]
    plain = sigma3.tree(cnf).graph()
    assert {child[-1] for child in plain[1, 4]} == {2, 6, 7}
    negated = sigma3.tree([*cnf, [-12, -13]]).graph()
    assert {child[-1] for child in negated[1, 4]} == {3, 6, 8}


def test_trials_and_sampling_agree_with_the_exact_value():
    cnf = generate("dense", 11)[0]
    exact = sigma3.tree(cnf, trials=100)
    assert abs(exact.trials.mean - exact.survival) < 4 * exact.trials.standard_error
    sampled = sigma3.tree(cnf, max_nodes=10)
    assert not sampled.exact and sampled.leaves == exact.leaves
    assert abs(sampled.survival - exact.survival) < 4 * sampled.sampling.standard_error
