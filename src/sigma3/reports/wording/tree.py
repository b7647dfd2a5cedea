"""A transversal tree's figures, as a document and as JSON."""

import math
from fractions import Fraction
from typing import Any

from sigma3.analysis.bounds.surds import Surd
from sigma3.analysis.trees.survival import Estimate, Tree
from sigma3.common.numerals import brief, digits
from sigma3.common.prose import Phrase, plural
from sigma3.reports.model import Document, Section

_PLACES = 4
_LEAST_WITHOUT_PLACES = 10**9  # They would say nothing beside so many digits.


def _fraction(value: Fraction) -> str:
    if value.denominator == 1:
        return digits(value.numerator)
    return f"{digits(value.numerator)}/{digits(value.denominator)}"


def _approximate(value: Surd | Fraction | int) -> str:
    """Cut and not rounded."""
    scale: int = 10**_PLACES
    whole, places = divmod(math.floor(value * scale), scale)
    if whole >= _LEAST_WITHOUT_PLACES:
        return brief(whole)
    return f"{whole:,}.{places:0{_PLACES}}".rstrip("0").rstrip(".")


def _with_error(estimate: Estimate) -> str:
    mean = _approximate(estimate.mean)
    if estimate.standard_error is None:
        return mean
    return f"{mean} ± {_approximate(estimate.standard_error)}"


def _estimate_json(estimate: Estimate | None) -> dict[str, Any] | None:
    if estimate is None:
        return None
    error = estimate.standard_error
    return {
        "samples": estimate.samples,
        "mean": _fraction(estimate.mean),
        "standard_error": None if error is None else _fraction(error),
    }


def tree_json(tree: Tree) -> dict[str, Any]:
    """What is only estimated is null under the exact keys, and stands under "estimate"."""
    figures = {
        "survival": _fraction(tree.survival),
        "leaves": digits(tree.leaves),
        "valid_leaves": digits(tree.valid_leaves),
        "invalid_leaves": digits(tree.invalid_leaves),
        "bottom_leaves": digits(tree.bottom_leaves),
        "edges": digits(tree.edges),
        "marked_edges": digits(tree.marked_edges),
        "doubly_marked_edges": digits(tree.doubly_marked_edges),
        "shoot_weight": list(tree.shoot_weight),
        "uniform_weight": list(tree.uniform_weight),
        "fullness": list(tree.fullness),
        "pessimistic": str(tree.pessimistic),
    }
    return {
        "n": tree.n,
        "tau": tree.tau,
        "count": digits(tree.count),
        "exact": tree.exact,
        **(figures if tree.exact else dict.fromkeys(figures)),
        "disjoint_clauses": len(tree.disjoint_clauses),
        "bounds": [{"of": of, "formula": name, "value": str(v)} for of, name, v in tree.bounds],
        "broken": list(tree.broken),
        "estimate": None if tree.exact else figures | (_estimate_json(tree.sampling) or {}),
        "trials": _estimate_json(tree.trials),
    }


def _range(values: tuple[int, int]) -> str:
    least, most = values
    return str(least) if least == most else f"{least} to {most}"


def _title(tree: Tree) -> Phrase:
    if tree.sampling:
        return Phrase(
            f"The tree is too large to build, so σ(T) ≈ {_with_error(tree.sampling)} and the ",
            "leaves, edges and shoots below are estimates ",
            f"from {tree.sampling.samples:,} random paths",
        )
    visits = f"TreeSearch visits σ(T) = {_fraction(tree.survival)} of the {brief(tree.leaves)}"
    found = Phrase(plural(tree.count, "transversal"), f" of size {tree.tau}")
    return Phrase(visits, " leaves on average, to find ", found)


def _shape_sections(tree: Tree) -> list[Section]:
    leaves = (
        f"{brief(tree.valid_leaves)} valid, {brief(tree.invalid_leaves)} invalid, "
        f"{brief(tree.bottom_leaves)} ⊥ ({brief(tree.early_bottom_leaves)} above depth {tree.tau})"
    )
    disjoint = Phrase("m = ", plural(len(tree.disjoint_clauses), "clause"))
    markings = (
        f"{brief(tree.marked_edges)} of {brief(tree.edges)} edges marked, "
        f"{brief(tree.doubly_marked_edges)} of them doubly"
    )
    shoots = (
        f"weight {_range(tree.shoot_weight)}, uniform weight {_range(tree.uniform_weight)} "
        f"(3t − n = {3 * tree.tau - tree.n}), fullness {_range(tree.fullness)}"
    )
    return [
        Section("Leaves", [leaves]),
        Section("Disjoint", [disjoint]),
        Section("Markings", [markings]),
        Section("Shoots", [shoots]),
    ]


def _relation(left: Surd, right: Surd) -> str:
    return "≤" if left <= right else ">"


def _chain_facts(tree: Tree) -> list[str]:
    survival = Surd(1) * tree.survival
    facts = [
        f"count {brief(tree.count)} ≤ σ(T) {_approximate(tree.survival)} "
        f"{_relation(survival, tree.pessimistic)} σ′(T) {_approximate(tree.pessimistic)}"
    ]
    values = {"σ": survival, "σ′": tree.pessimistic}
    for quantity, formula, bound in tree.bounds:
        relation = _relation(values[quantity], bound)
        facts.append(f"{quantity}(T) {relation} {formula} = {_approximate(bound)}")
    if not tree.bounds:
        facts.append("the paper bounds no tree with more than 3 children a node")
    return facts


def tree_document(tree: Tree) -> Document:
    sections = [*_shape_sections(tree), Section("Chain", _chain_facts(tree))]
    if tree.trials:
        runs = plural(tree.trials.samples, "run")
        visited = f"{_with_error(tree.trials)} leaves (mean ± standard error of {runs})"
        sections.append(Section("Trials", [visited]))
    broken = list(tree.broken)
    if broken and tree.early_bottom_leaves:
        broken.append(f"the paper's proofs take every leaf to be at depth {tree.tau}")
    sections.append(Section("Broken", broken))
    return Document(_title(tree), sections)
