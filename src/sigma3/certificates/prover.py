"""The counter's search in plain Python, writing down each step for the checker to replay.

It shares nothing with the kernel, so a certificate is also a second opinion on every count.
"""

import itertools
import math
from collections import Counter
from collections.abc import Generator, Iterator
from dataclasses import dataclass
from typing import Any, NamedTuple

from sigma3.certificates.checker import FALSE, MAX_STEPS, Formula, combine, components, propagate
from sigma3.control import Control
from sigma3.errors import Stopped

_FEW_VARIABLES = 14
_MOST_TO_ORDER = 400
_LARGEST_GROUP = 24


@dataclass(frozen=True, slots=True)
class Proof:
    """A step, with the value that the checker will derive for it."""

    step: int
    weight: float
    count: int | None


class _Advice(NamedTuple):
    """For one component: groups worth packing, and each variable's turn in a fixed order."""

    groups: list[list[int]]
    turns: dict[int, int] | None

    def renumbered(self, variables: list[int]) -> "_Advice":
        number = {variable: index for index, variable in enumerate(variables, 1)}
        groups = ([number[v] for v in group if v in number] for group in self.groups)
        turns = self.turns and {index: self.turns[v] for v, index in number.items()}
        return _Advice([group for group in groups if group], turns)


# A search yields the searches whose proofs it needs, so that no depth overflows Python's stack.
_Search = Generator["_Search", Proof, Proof]


def _all_present(formula: Formula, variables: list[int], width: int) -> bool:
    return all(clause in formula for clause in itertools.combinations(variables, width))


def _positive(formula: Formula) -> list[tuple[int, ...]]:
    return sorted((clause for clause in formula if clause[0] > 0), key=lambda c: (len(c), c))


def _find_groups(formula: Formula) -> Iterator[list[int]]:
    """Disjoint sets of variables, each with all the positive clauses of some width."""
    neighbours: dict[int, set[int]] = {}
    for clause in _positive(formula):
        for variable in clause if len(clause) < _LARGEST_GROUP else ():
            neighbours.setdefault(variable, set()).update(clause)
    used: set[int] = set()
    for clause in _positive(formula):
        if len(clause) >= _LARGEST_GROUP or not used.isdisjoint(clause):
            continue
        group = list(clause)
        for other in sorted(neighbours[clause[0]] - used - {*clause}):
            if len(group) < _LARGEST_GROUP and _all_present(
                formula, sorted([*group, other]), len(clause)
            ):
                group = sorted([*group, other])
        if len(group) > len(clause):
            used.update(group)
            yield group


def _turns(formula: Formula, size: int) -> dict[int, int] | None:
    """An order from a tree decomposition, widest bag first, if its bags are small enough."""
    if not _FEW_VARIABLES < size <= _MOST_TO_ORDER:
        return None
    import networkx

    graph: Any = networkx.Graph()
    for clause in sorted(formula):
        graph.add_edges_from(itertools.combinations(map(abs, clause), 2))
    width, bags = networkx.approximation.treewidth_min_fill_in(graph)
    if width > size // 2:
        return None
    order = (v for bag in networkx.bfs_tree(bags, max(bags, key=len)) for v in sorted(bag))
    return {variable: turn for turn, variable in enumerate(dict.fromkeys(order))}


def _packing(formula: Formula, advice: _Advice | None) -> list[list[int]]:
    packing, used = [], set[int]()
    variables = {literal for clause in formula for literal in clause}
    for whole in advice.groups if advice else ():
        group = [variable for variable in whole if variable in variables]
        for width in range(2, len(group) + 1):
            if _all_present(formula, group, width):
                packing.append([len(group) - width + 1, *group])
                used.update(group)
                break
    for clause in _positive(formula):
        if used.isdisjoint(clause):
            packing.append([1, *clause])
            used.update(clause)
    return packing


def _choose(formula: Formula, advice: _Advice) -> int:
    if advice.turns:
        return min({abs(v) for clause in formula for v in clause}, key=advice.turns.__getitem__)
    score: Counter[int] = Counter()
    for clause in formula:
        for literal in clause:
            score[abs(literal)] += 5 if len(clause) == 2 else 2 if len(clause) == 3 else 1
    return max(sorted(score), key=score.__getitem__)


class Prover:
    """Proofs for any number of CNFs, sharing the steps for formulas that recur."""

    def __init__(self, control: Control) -> None:
        self._control = control
        self._steps: list[list[Any]] = []  # Premises first; `evidence` turns them round.
        self._roots: list[int] = []
        self._known: dict[Formula, Proof] = {}
        self._step(FALSE, ["false"], math.inf, 0)
        self._step(frozenset(), ["true"], 0, 1)

    def prove(self, formula: Formula, budget: float) -> tuple[float, int | None]:
        """Adds a root. Its value is exact if τ ≤ budget, and otherwise may be a bound above it."""
        spent, formula = propagate(formula, set())
        searches, proof = [self._search(formula, budget - spent, None)], None
        while searches:
            try:
                searches.append(searches[-1].send(proof) if proof else next(searches[-1]))
                proof = None
            except StopIteration as finished:
                searches.pop()
                proof = finished.value
        assert proof
        self._roots.append(proof.step)
        return spent + proof.weight, proof.count

    def evidence(self) -> dict[str, Any]:
        """The steps that the roots use, each before its premises."""
        first_premise = {"branch": 2, "split": 1}
        used, number = set(self._roots), {}
        steps: list[tuple[list[Any], list[int]]] = []
        for index in reversed(range(len(self._steps))):
            if index in used:
                number[index], step = len(steps), self._steps[index]
                cut = first_premise.get(step[0], len(step))
                steps.append((step[:cut], step[cut:]))
                used.update(step[cut:])
        return {
            "roots": [number[root] for root in self._roots],
            "steps": [[*head, *(number[p] for p in premises)] for head, premises in steps],
        }

    def _step(self, formula: Formula, step: list[Any], weight: float, count: int | None) -> Proof:
        self._control.poll()
        if len(self._steps) >= MAX_STEPS:
            raise Stopped("limit", f"a certificate would need more than {MAX_STEPS:,} steps")
        self._steps.append(step)
        self._known[formula] = Proof(len(self._steps) - 1, weight, count)
        return self._known[formula]

    def _bounded(self, formula: Formula, advice: _Advice | None) -> Proof:
        if formula in self._known:
            return self._known[formula]
        packing = _packing(formula, advice)
        return self._step(formula, ["bound", *packing], sum(group[0] for group in packing), None)

    def _search(self, formula: Formula, budget: float, advice: _Advice | None) -> _Search:
        """`advice` is None for a whole CNF, each component of which gets its own."""
        proof = self._bounded(formula, advice) if advice or budget < 0 else self._known.get(formula)
        if proof and (proof.count is not None or proof.weight > budget):
            return proof
        parts = components(formula)
        if advice and len(parts) == 1:
            return (yield self._branch(formula, budget, advice))
        advices = [
            advice.renumbered(variables) if advice else self._advice_for(part, len(variables))
            for variables, part in parts
        ]
        proofs = [self._bounded(part, own) for (_, part), own in zip(parts, advices, strict=True)]
        total = sum(proof.weight for proof in proofs)
        for index, ((_, part), own) in enumerate(zip(parts, advices, strict=True)):
            if total > budget or total == math.inf:
                break
            if (before := proofs[index]).count is None:
                proofs[index] = yield self._search(part, budget - total + before.weight, own)
                total += proofs[index].weight - before.weight
        if len(parts) == 1 and parts[0][1] == formula:
            return proofs[0]
        value = combine("split", [(proof.weight, proof.count) for proof in proofs])
        return self._step(formula, ["split", *(proof.step for proof in proofs)], *value)

    def _advice_for(self, part: Formula, size: int) -> _Advice:
        if part in self._known and self._known[part].count is not None:
            return _Advice([], None)
        return _Advice(list(_find_groups(part)), _turns(part, size))

    def _branch(self, formula: Formula, budget: float, advice: _Advice) -> _Search:
        variable, premises, values = _choose(formula, advice), [], []
        for literal in (variable, -variable):
            spent, rest = propagate(formula, {literal})
            proof = yield self._search(rest, budget - spent, advice)
            premises.append(proof.step)
            values.append((spent + proof.weight, proof.count))
            if proof.count:
                budget = min(budget, spent + proof.weight)
        return self._step(formula, ["branch", variable, *premises], *combine("branch", values))
