"""A count, a solution and a verification, in words."""

from typing import TYPE_CHECKING

from sigma3.numerals import digits
from sigma3.reports.best_text import rate_clause
from sigma3.reports.phrases import assignment

if TYPE_CHECKING:
    from sigma3 import Count, Solution, Verification


def count_text(result: "Count") -> str:
    from_start, nae, kind = result._asked
    cnf = f"The CNF on {result.n} variables"
    models = "not-all-equal " * nae + "model" + "s" * (result.count != 1)
    if result.tau is None:
        return f"{cnf} has no {models}."
    place = f"of weight τ = {result.tau}, and none lighter"
    if from_start:
        place = f"at distance τ = {result.tau} from the start, and none nearer"
    text = f"{cnf} has {digits(result.count)} {models} {place}."
    if kind and not (from_start or nae) and 0 < result.tau < result.n:
        text += f"\nAs a gadget: {rate_clause(kind, result.n, result.tau, result.count)}."
    return text


def solution_text(result: "Solution") -> str:
    if result.model is None:
        return "The CNF has no model within the distance that was searched."
    return (
        "The CNF has the model with exactly these variables true: "
        f"{assignment(result.model, None)}."
    )


def verification_text(result: "Verification", of_given_circuit: bool = False) -> str:
    if not result.valid:
        return f"The certificate is NOT valid: {result.problem}."
    same = " and speaks of the given circuit" * of_given_circuit
    return "\n".join([f"The certificate is valid{same}.", *result.findings])
