"""The counts that the lemmas of a bound take from its proofs by weighted branching."""

from typing import NamedTuple

from sigma3.certificates.checker import Argument, Kind, Weighted, count_by
from sigma3.certificates.coq import terms
from sigma3.certificates.coq.arguments import CHECKER, CONCLUSIONS, written_argument
from sigma3.numerals import digits

_LIBRARY = ["Sigma3.Spec", "Sigma3.Basics.Claims", CHECKER, CONCLUSIONS]


class GivenFacts(NamedTuple):
    """`module` defines `givens`, a triple for each lemma, and proves `givens_hold`."""

    files: dict[str, str]
    module: str


def given_facts(arguments: list[Argument], kind: Kind, lemmas: list[Weighted]) -> GivenFacts:
    used = sorted({lemma.argument for lemma in lemmas})
    written = {place: written_argument(arguments[place], f"Proof{place}") for place in used}
    its_kind = terms.kind_term(kind)
    files = {}
    checks = []
    for place, argument in written.items():
        files.update(argument.files)
        checks.append(terms.check(f"kind{place}", f"kind_ok {argument.outline} {its_kind}"))
    proofs = []
    for number, (n, t, place) in enumerate(lemmas):
        argument = written[place]
        most = f"{digits(count_by(arguments[place], n, t))}%Z"
        checks.append(terms.check(f"count{number}", f"count_ok {argument.outline} {n} {t} {most}"))
        proof = f"count_for_one_n _ {argument.checked} _ _ _ _ kind{place} count{number}"
        proofs.append((f"({n}, {t}, {most})", proof))
    holds = f"(fun '(n, t, most) => count_at_most {its_kind} n t most)"
    triples = terms.listed(triple for triple, _ in proofs)
    files["Givens"] = terms.module(
        "The counts that weighted branching gives.",
        [*(argument.module for argument in written.values()), *_LIBRARY],
        terms.definition("givens", "list (nat * nat * Z)", triples),
        *checks,
        terms.definition("givens_hold", f"Forall {holds} givens", terms.for_all(holds, proofs)),
    )
    return GivenFacts(files, "Certificate.Givens")
