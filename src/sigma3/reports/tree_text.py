"""A transversal tree's figures, as text and as JSON."""

import math
from fractions import Fraction
from typing import Any

from sigma3.analysis.bounds.surds import Surd
from sigma3.analysis.trees.survival import Estimate, Tree
from sigma3.numerals import brief, digits
from sigma3.reports.phrases import aligned, plural


def _fraction(value: Fraction) -> str:
    return digits(value.numerator) + f"/{digits(value.denominator)}" * (value.denominator > 1)


def _approximate(value: Surd | Fraction | int) -> str:
    """Four places, cut and not rounded."""
    scaled = math.floor(value * 10_000)
    if scaled >= 10**13:
        return brief(scaled // 10_000)
    return f"{scaled // 10_000:,}.{scaled % 10_000:04}".rstrip("0").rstrip(".")


def _with_error(estimate: Estimate) -> str:
    error = estimate.standard_error
    return _approximate(estimate.mean) + ("" if error is None else f" ± {_approximate(error)}")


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
    return " to ".join(map(str, dict.fromkeys(values)))


def tree_text(tree: Tree) -> str:
    if tree.sampling:
        sentence = (
            f"The tree is too large to build, so σ(T) ≈ {_with_error(tree.sampling)} and the "
            f"leaves, edges and shoots below are estimates "
            f"from {tree.sampling.samples:,} random paths."
        )
    else:
        sentence = (
            f"TreeSearch visits σ(T) = {_fraction(tree.survival)} of the {brief(tree.leaves)} "
            f"leaves on average, to find "
            f"{plural(tree.count, 'transversal')} of size {tree.tau}."
        )
    values = {"σ": Surd(1) * tree.survival, "σ′": tree.pessimistic}
    rows = [
        (
            "Leaves",
            f"{brief(tree.valid_leaves)} valid, {brief(tree.invalid_leaves)} invalid, "
            f"{brief(tree.bottom_leaves)} ⊥ "
            f"({brief(tree.early_bottom_leaves)} above depth {tree.tau})",
        ),
        ("Disjoint", f"m = {plural(len(tree.disjoint_clauses), 'clause')}"),
        (
            "Markings",
            f"{brief(tree.marked_edges)} of {brief(tree.edges)} edges marked, "
            f"{brief(tree.doubly_marked_edges)} of them doubly",
        ),
        (
            "Shoots",
            f"weight {_range(tree.shoot_weight)}, uniform weight {_range(tree.uniform_weight)} "
            f"(3t − n = {3 * tree.tau - tree.n}), fullness {_range(tree.fullness)}",
        ),
        (
            "Chain",
            f"count {brief(tree.count)} ≤ σ(T) {_approximate(tree.survival)} "
            f"{'≤' if values['σ'] <= values['σ′'] else '>'} σ′(T) {_approximate(tree.pessimistic)}",
        ),
    ]
    for quantity, formula, value in tree.bounds:
        relation = "≤" if values[quantity] <= value else ">"
        rows.append(("", f"{quantity}(T) {relation} {formula} = {_approximate(value)}"))
    if not tree.bounds:
        rows.append(("", "the paper bounds no tree with more than 3 children a node"))
    if tree.trials:
        runs = plural(tree.trials.samples, "run")
        rows.append(
            ("Trials", f"{_with_error(tree.trials)} leaves (mean ± standard error of {runs})")
        )
    if tree.broken:
        rows += [("Broken" * (not i), text) for i, text in enumerate(tree.broken)]
        if tree.early_bottom_leaves:
            rows.append(("", f"the paper's proofs take every leaf to be at depth {tree.tau}"))
    return "\n".join([sentence, "", *aligned(rows)])
