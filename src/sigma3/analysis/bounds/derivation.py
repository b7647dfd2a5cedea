"""Why a bracket holds, as data: steps with their sources at one end, a construction at the other.

`sentences.py` puts them into words. A new rule needs its wording there, and nothing in a report.
"""

from typing import Literal, NamedTuple

from sigma3.analysis.bounds.theorems import SOURCES
from sigma3.analysis.bounds.weighted import Shipped
from sigma3.circuits.kind import Kind
from sigma3.constructions.records import Record

_ORIGINS = {
    "weighted": "weighted branching",
    "classify": "classification of the sound families",
    "refute": "SAT",
    "exact-monotone": "the monotone bound (from a preprint)",
}


class Step(NamedTuple):
    """S(n, t) ≤ `value`, or size(n, t) ≥ `value`, by `rule` from the step before it."""

    n: int
    t: int
    value: int
    rule: str  # A theorem's name in `SOURCES`, or one of the rules in rules.py.
    premise: "Step | None" = None
    command: str = ""  # For a proved value, the search that proves it again.
    proof: Shipped | None = None  # For the rule "weighted".

    def chain(self) -> list["Step"]:
        """The steps that lead to this one, and this one last."""
        earlier = self.premise.chain() if self.premise else []
        return [*earlier, self]

    @property
    def cited(self) -> bool:
        """It rests on a theorem that sigma3 only evaluates."""
        origin = self.chain()[0].rule
        return origin in SOURCES and origin != "shadow"

    def summary(self) -> str:
        """What the bound rests on, in a few words."""
        first, *later = self.chain()
        origin = _ORIGINS.get(first.rule, f"the {first.rule} bound")
        if any(step.rule != "divide" for step in later):
            return f"{origin}, carried over from n = {first.n} and t = {first.t}"
        return origin


class Construction(NamedTuple):
    """S(n, t) ≥ `value` by a "mix" of gadgets, or size(n, t) ≤ `value` by a circuit."""

    n: int
    t: int
    value: int
    method: Literal["mix", "one-cnf", "shipped", "new-inputs", "greedy"]
    gadgets: str = ""  # Of a mix.
    record: Record | None = None  # Of a shipped circuit.
    count_of_each: int = 0  # Of the permuted copies of one CNF that make the circuit.


class Derivation(NamedTuple):
    """No CNF or circuit of the `kind` beats the last of the `steps`. The `construction` exists."""

    kind: Kind
    steps: tuple[Step, ...]
    construction: Construction

    @property
    def sources(self) -> set[str]:
        """The theorems that the steps rest on, by their names in `SOURCES`."""
        return {step.rule for step in self.steps if step.rule in SOURCES}
