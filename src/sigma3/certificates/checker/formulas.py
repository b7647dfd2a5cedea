"""Formulas, their values, and the two operations that proofs use: propagating and splitting.

A literal is a variable v or its negation -v. The weight of an input is its number of 1s. A variable
that does not occur in a formula is 0 in every lightest model, so a formula's value does not depend
on which other variables there are.

Propagation is sound because a model that has the given literals must have the literal of each unit
clause too. So those models match the models of the result one to one, heavier by the cost.
"""

import functools
import math
from collections import defaultdict
from collections.abc import Iterable, Iterator, Sequence
from typing import NamedTuple

from .arithmetic import product_of

Clause = frozenset[int]
Formula = frozenset[Clause]

EMPTY_CLAUSE: Clause = frozenset()
TRUE: Formula = frozenset()
FALSE: Formula = frozenset({EMPTY_CLAUSE})

CLAUSES_REMEMBERED = 1 << 18  # A circuit repeats its clauses, and each is then held only once.


class Value(NamedTuple):
    """No model is lighter than `weight`. Unless `models` is None, exactly so many have that weight.

    `models` is 0 only where there is no model at all, and then `weight` is infinite.
    """

    weight: float
    models: int | None

    def heavier_by(self, cost: int) -> "Value":
        return Value(self.weight + cost, self.models)


NO_MODEL = Value(math.inf, 0)


def together(parts: Sequence[Value]) -> Value:
    """The value of an AND of parts that share no variable: a model is one model of each."""
    weight = sum(part.weight for part in parts)
    if weight == math.inf:
        return NO_MODEL
    known = [part.models for part in parts if part.models is not None]
    return Value(weight, product_of(known) if len(known) == len(parts) else None)


def best_of(cases: Sequence[Value]) -> Value:
    """The value of an OR of cases that share no model: a heavier case has no lightest model."""
    weight = min([case.weight for case in cases])
    if weight == math.inf:
        return NO_MODEL
    models = 0
    for case in cases:
        if case.weight == weight:
            if case.models is None:
                return Value(weight, None)
            models += case.models
    return Value(weight, models)


@functools.lru_cache(maxsize=CLAUSES_REMEMBERED)
def clause_of(literals: tuple[int, ...]) -> Clause | None:
    """None for a tautology, which has some variable with both signs."""
    clause = frozenset(literals)
    variables = set(map(abs, literals))
    return clause if len(clause) == len(variables) else None


def formula_of(cnf: Iterable[Iterable[int]]) -> Formula:
    """Repeats and tautologies go, and the models stay."""
    clauses = map(clause_of, map(tuple, cnf))
    return frozenset(clause for clause in clauses if clause is not None)


def variables_of(clauses: Iterable[Clause]) -> set[int]:
    literals = set[int]().union(*clauses)
    return set(map(abs, literals))


def accepts(formula: Formula, ones: set[int]) -> bool:
    """Is the formula true where exactly these variables are 1?"""
    return all(
        any((literal > 0) == (abs(literal) in ones) for literal in clause) for clause in formula
    )


def renumbered(formula: Formula) -> Formula:
    """With its variables numbered 1, 2, ... in rising order, which keeps its value."""
    new_literal = {}
    for number, variable in enumerate(sorted(variables_of(formula)), 1):
        new_literal[variable] = number
        new_literal[-variable] = -number
    return frozenset(frozenset(map(new_literal.__getitem__, clause)) for clause in formula)


class Index:
    """The clauses that hold each literal, so that work on a formula takes linear time.

    Formulas of one proof share most clauses, so one index serves many. It may thus hold clauses of
    other formulas, and each use intersects it with the clauses at hand.
    """

    def __init__(self) -> None:
        self._known: set[Clause] = set()
        self.holding: defaultdict[int, set[Clause]] = defaultdict(set)

    def working_copy(self, formula: Formula) -> set[Clause]:
        """Afterwards, `copy & holding[literal]` is exactly the copy's clauses with that literal."""
        for clause in formula - self._known:
            self._known.add(clause)
            for literal in clause:
                self.holding[literal].add(clause)
        return set(formula)

    def propagate_units(self, formula: Formula) -> tuple[int, Formula]:
        units = [literal for clause in formula if len(clause) == 1 for literal in clause]
        return self.propagate(formula, units)

    def propagate(self, formula: Formula, literals: Iterable[int]) -> tuple[int, Formula]:
        """Makes these literals true, and then that of each clause that becomes a unit.

        Returns the cost, which is the number of variables set to 1, and the formula that is left.
        """
        unsatisfied = self.working_copy(formula)
        false_literals: set[int] = set()
        literals_left: dict[Clause, int] = {}  # Of each clause that has lost some.
        pending = list(literals)
        for literal in pending:  # The list grows as it is read.
            if literal in false_literals:
                return 0, FALSE
            if -literal in false_literals:
                continue
            false_literals.add(-literal)
            unsatisfied -= self.holding[literal]
            for clause in unsatisfied & self.holding[-literal]:
                left = literals_left.get(clause, len(clause)) - 1
                literals_left[clause] = left
                if left == 1:
                    pending += clause - false_literals
        shortened = unsatisfied.intersection(literals_left)
        unsatisfied -= shortened
        rest = frozenset([clause - false_literals for clause in shortened]).union(unsatisfied)
        if EMPTY_CLAUSE in rest:
            return 0, FALSE
        set_to_one = [literal for literal in false_literals if literal < 0]
        return len(set_to_one), rest

    def components(self, formula: Formula) -> Iterator[Formula]:
        """The connected parts, in the order of their least variables. No clause may be empty."""
        left = self.working_copy(formula)
        unseen = variables_of(formula)
        for least in sorted(unseen):
            if least not in unseen:
                continue
            part: set[Clause] = set()
            reached = {least}
            while reached:
                found: set[Clause] = set()
                for variable in reached:
                    found |= left & self.holding[variable]
                    found |= left & self.holding[-variable]
                left -= found
                part |= found
                unseen -= reached
                reached = unseen & variables_of(found)
            yield frozenset(part)
