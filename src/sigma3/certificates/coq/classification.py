"""The terms for a lemma `classify`: its listing, and a refutation for each link.

Coq takes the variables in reverse order, so that the one of the largest degree comes first. An
input keeps its number, which Coq reads from the highest bit.
"""

import textwrap
from collections.abc import Iterator, Sequence

from sigma3.certificates.checker import Assume, CaseStep, Classify, Inside, Light, Symmetry
from sigma3.certificates.coq import terms

MODULES = ["Sigma3.Spec", "Sigma3.Classification.Checker"]


def _wrapped(term: str) -> str:
    return textwrap.fill(term, terms.LINE_WIDTH - 4, subsequent_indent="  ")


def listing_term(lemma: Classify) -> str:
    families = terms.listed_by_lines(_wrapped(terms.listed(family)) for family in lemma.families)
    return f"(Listing {lemma.least} (map (map (bits {lemma.n})) {families}%N))"


def _clause_term(step: Assume, n: int) -> str:
    signs = {"Pos": step.clause.positive, "Neg": step.clause.negative}
    return terms.listed(
        f"{sign} {n - 1 - v}" for sign, chosen in signs.items() for v in range(n) if chosen >> v & 1
    )


def _permutation_term(images: Sequence[int], n: int) -> str:
    """A certificate says where each variable goes, and Coq where each comes from."""
    sources = [n] * n
    for v, image in enumerate(images):
        sources[n - 1 - image] = n - 1 - v
    return terms.listed(sources)


def _closing_term(step: Light | Inside | None, n: int) -> str:
    match step:
        case Light():
            return f"(Light {step.ones}"
        case Inside():
            return f"(Inside {step.family} {_permutation_term(step.permutation, n)}"
        case None:
            return "(Open"


def _refutation_lines(steps: list[CaseStep], n: int) -> Iterator[str]:
    """The steps are the tree in prefix order, so only the brackets have to be found."""
    remaining = iter(steps)
    brackets = [0]  # For each open case, one for each of its steps so far.
    while brackets:
        step = next(remaining, None)
        brackets[-1] += 1
        match step:
            case Assume():
                yield f"(Assume {_clause_term(step, n)}"
                brackets.append(0)
            case Symmetry():
                yield f"(Symmetry {_permutation_term(step.permutation, n)}"
            case _:
                yield _closing_term(step, n) + ")" * brackets.pop()


def refutations_term(lemma: Classify) -> str:
    refutations = ("\n  ".join(_refutation_lines(steps, lemma.n)) for steps in lemma.proofs)
    return terms.listed_by_lines(refutations)
