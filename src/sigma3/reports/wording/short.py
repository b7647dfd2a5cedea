"""The reports of a line or two: a count, a solution and a verification."""

from typing import TYPE_CHECKING

from sigma3.common.numerals import digits
from sigma3.common.prose import Phrase, formula, noun_for
from sigma3.reports.model import Document
from sigma3.reports.rendering.text import as_text
from sigma3.reports.wording.phrases import assignment, rate_clause, warning_notes

if TYPE_CHECKING:
    from sigma3 import Count, Solution, Verification


def count_document(result: "Count") -> Document:
    from_start, nae, kind = result._asked
    cnf = f"The CNF on {result.n} variables"
    models = noun_for(result.count, "not-all-equal model" if nae else "model")
    warnings = warning_notes(result.warnings)
    if result.tau is None:
        return Document(f"{cnf} has no {models}", notes=warnings, compact=True)
    tau = formula(f"τ = {result.tau}")
    if from_start:
        place = Phrase("at distance ", tau, " from the start, and none nearer")
    else:
        place = Phrase("of weight ", tau, ", and none lighter")
    notes = []
    suits_majority = 2 * result.tau == result.n and result.count > 1
    if kind and suits_majority and not (from_start or nae):
        rates = rate_clause(kind, result.n, result.tau, result.count)
        notes.append(f"As τ is half of the variables, {rates}.")
    title = Phrase(f"{cnf} has {digits(result.count)} {models} ", place)
    return Document(title, notes=[*notes, *warnings], compact=True)


def solution_document(result: "Solution") -> Document:
    if result.model is None:
        return Document("The CNF has no model within the distance that was searched")
    ones = assignment(result.model, None)
    return Document(f"The CNF has the model with exactly these variables true: {ones}")


def verification_document(result: "Verification", of_given_circuit: bool = False) -> Document:
    warnings = warning_notes(result.warnings)
    if not result.valid:
        title = f"The certificate is NOT valid: {result.problem}"
        return Document(title, notes=warnings, compact=True)
    title = "The certificate is valid"
    if of_given_circuit:
        title += " and speaks of the given circuit"
    return Document(title, notes=[*result.findings, *warnings], compact=True)


def verification_text(result: "Verification", of_given_circuit: bool = False) -> str:
    return as_text(verification_document(result, of_given_circuit))
