"""Proofs of a formula's value: the least weight of a model, and the number of such models.

A proof is a list of steps, which do not state their formulas. Formulas flow down: a root gets its
CNF, and each step gives its premises theirs. Values then flow back up: each step's value follows
from those of its premises, by the argument that stands with its rule below.

By induction from the last step to the first, every value is true of its step's formula. That needs
only that premises come later, and that a step used twice has the same formula both times.
"""

import itertools
import math
from typing import NamedTuple

from .certificate import (
    Bound,
    Branch,
    Constant,
    Elimination,
    Gate,
    Group,
    Proof,
    Split,
    Step,
    Tight,
    Zero,
)
from .effort import Effort
from .elimination import eliminate
from .formulas import (
    EMPTY_CLAUSE,
    FALSE,
    NO_MODEL,
    TRUE,
    Formula,
    Index,
    Value,
    best_of,
    renumbered,
    together,
    variables_of,
)
from .refusals import Invalid, require

STEPS_PER_INDEX = 1000  # Then a new index starts, since one would grow without end.


class Premise(NamedTuple):
    """A later step must show the value of this formula, to which the cost is then added."""

    step: int
    cost: int
    formula: Formula


class Inference(NamedTuple):
    """What a step rests on: a value that it has at once, premises, or both.

    These are cases that share no model, but for the premises of a `Split`, which are parts.
    """

    at_once: Value | None
    premises: list[Premise]


class deriver_for:
    """Checks a step against its formula. The index and the groups' clauses only save time."""

    def __init__(self, effort: Effort) -> None:
        self.index = Index()
        self._effort = effort
        self._forcing: dict[Group, Formula] = {}

    def _clauses_forcing(self, group: Group, formula: Formula) -> Formula:
        """The positive clauses on any s - r + 1 of a group's s variables, for the need r.

        If fewer than r of the variables are 1, then s - r + 1 are 0, and their clause is false.
        """
        width = len(group.members) - group.need + 1
        clauses = []
        for clause in map(frozenset, itertools.combinations(group.members, width)):
            require(clause in formula, "no clauses force a group")  # So the loop cannot run long.
            clauses.append(clause)
        return frozenset(clauses)

    def _packing(self, groups: list[Group], formula: Formula) -> tuple[int, set[int]]:
        """How many 1s every model has within these groups, and their variables.

        The groups must be disjoint, so that their needs add.
        """
        needs = 0
        members: set[int] = set()
        for group in groups:
            if group not in self._forcing:
                self._forcing[group] = self._clauses_forcing(group, formula)
            if not (self._forcing[group] <= formula and members.isdisjoint(group.members)):
                raise Invalid("no clauses force a group, or the groups overlap")
            needs += group.need
            members |= group.members
        return needs, members

    def _constant(self, step: Constant, formula: Formula) -> Inference:
        """With no clause, all 0s is the one lightest model. With an empty one, there is none."""
        if step.truth:
            require(formula == TRUE, "the rule true does not apply here in this form")
            return Inference(Value(0, 1), [])
        require(formula == FALSE, "the rule false does not apply here in this form")
        return Inference(NO_MODEL, [])

    def _bound(self, step: Bound, formula: Formula) -> Inference:
        """Every model weighs what the groups need, or more."""
        needs, _ = self._packing(step.groups, formula)
        return Inference(Value(needs, None), [])

    def _branch(self, step: Branch, formula: Formula) -> Inference:
        """A model has the variable at 1 or at 0, and not both."""
        if_one = Premise(step.if_one, *self.index.propagate(formula, [step.variable]))
        if_zero = Premise(step.if_zero, *self.index.propagate(formula, [-step.variable]))
        return Inference(None, [if_one, if_zero])

    def _split(self, step: Split, formula: Formula) -> Inference:
        """A model is one model of each component, and is lightest when each of them is."""
        require(EMPTY_CLAUSE not in formula, "the rule split or parts does not apply here")
        parts = list(self.index.components(formula))
        require(len(parts) == len(step.premises), f"the formula here has {len(parts)} components")
        if step.renumbering:
            parts = [renumbered(part) for part in parts]
        pairs = zip(step.premises, parts, strict=True)
        return Inference(None, [Premise(premise, 0, part) for premise, part in pairs])

    def _tight(self, step: Tight, formula: Formula) -> Inference:
        """A model has a 1 outside the groups, on top of what they need. Or it is 0 there."""
        needs, members = self._packing(step.groups, formula)
        zeros = [-variable for variable in variables_of(formula) - members]
        zero_outside = Premise(step.premise, *self.index.propagate(formula, zeros))
        return Inference(Value(needs + 1, None), [zero_outside])

    def _gate(self, step: Gate, formula: Formula) -> Inference:
        """No model is lighter than the need r, and any r of the group's variables are a model.

        They leave s - r zeros, too few to falsify a positive clause that is wider than that.
        """
        need, members = self._packing([step.group], formula)
        zeros = len(members) - need
        all_survive = all(clause <= members and len(clause) > zeros for clause in formula)
        require(all_survive, "it is no gate")
        return Inference(Value(need, math.comb(len(members), need)), [])

    def _zero(self, step: Zero, formula: Formula) -> Inference:
        """If no clause has a variable positively, setting it to 0 keeps a model and lightens it.

        So it is 0 in every lightest model, which satisfies the clauses with its negation.
        """
        left = self.index.working_copy(formula)
        for variable in step.variables:
            require(left.isdisjoint(self.index.holding[variable]), f"variable {variable} may help")
            left -= self.index.holding[-variable]
        return Inference(None, [Premise(step.premise, 0, frozenset(left))])

    def _elimination(self, step: Elimination, formula: Formula, place: int) -> Inference:
        """The checker works out the value by itself."""
        stage = f"Eliminating the variables of step {place}"
        return Inference(eliminate(formula, step.order, self._effort, stage), [])

    def infer(self, step: Step, formula: Formula, place: int) -> Inference:
        match step:
            case Constant():
                return self._constant(step, formula)
            case Bound():
                return self._bound(step, formula)
            case Branch():
                return self._branch(step, formula)
            case Split():
                return self._split(step, formula)
            case Tight():
                return self._tight(step, formula)
            case Gate():
                return self._gate(step, formula)
            case Zero():
                return self._zero(step, formula)
            case Elimination():
                return self._elimination(step, formula, place)


Use = tuple[int, int]
"""The place of a step, and the cost to add to its value."""


class Replay:
    """One pass down a proof's steps, and one pass back up."""

    def __init__(self, steps: list[Step], effort: Effort) -> None:
        self._steps = steps
        self._effort = effort
        self._rules = deriver_for(effort)
        self._formulas: dict[int, Formula] = {}  # Of the steps that are still to be checked.
        self._inferences: list[tuple[Value | None, list[Use]]] = []
        self._values: dict[int, Value] = {}

    def _assign(self, premise: Premise) -> Use:
        earlier = self._formulas.setdefault(premise.step, premise.formula)
        same = earlier is premise.formula or earlier == premise.formula
        require(same, "a premise has two formulas")
        return premise.step, premise.cost

    def start_at(self, root: int, formula: Formula) -> Use:
        return self._assign(Premise(root, *self._rules.index.propagate_units(formula)))

    def pass_formulas_down(self) -> None:
        for place, step in enumerate(self._steps):
            self._effort.report("Replaying the proof", place, len(self._steps))
            if place % STEPS_PER_INDEX == 0:
                self._rules.index = Index()
            try:
                require(place in self._formulas, "nothing uses it")
                inference = self._rules.infer(step, self._formulas.pop(place), place)
                uses = [self._assign(premise) for premise in inference.premises]
            except Invalid as refusal:
                raise Invalid(f"step {place}: {refusal}") from None
            self._inferences.append((inference.at_once, uses))

    def pass_values_up(self) -> None:
        for place in reversed(range(len(self._steps))):
            self._effort.poll()
            at_once, uses = self._inferences.pop()
            values = [self.value_of(use) for use in uses]
            if at_once is not None:
                values.append(at_once)
            if isinstance(self._steps[place], Split):
                self._values[place] = together(values)
            else:
                self._values[place] = best_of(values)

    def value_of(self, use: Use) -> Value:
        place, cost = use
        return self._values[place].heavier_by(cost)


def replay(formulas: list[Formula], proof: Proof, effort: Effort) -> list[Value]:
    """The value that the proof shows for each formula."""
    require(len(proof.roots) == len(formulas), "there is not one root for each CNF")
    walk = Replay(proof.steps, effort)
    roots: list[Use] = []
    for root, formula in zip(proof.roots, formulas, strict=True):
        effort.report("Propagating", len(roots), len(formulas))
        roots.append(walk.start_at(root, formula))
    walk.pass_formulas_down()
    walk.pass_values_up()
    return [walk.value_of(root) for root in roots]
