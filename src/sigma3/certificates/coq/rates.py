"""The theorems of a certificate for all n: on counts, on sizes, and the base for Majority."""

from sigma3.certificates.checker import RateCertificate
from sigma3.certificates.coq import numerals, terms
from sigma3.certificates.coq.arguments import CONCLUSIONS, written_argument
from sigma3.certificates.coq.theory import Theorem, Theory


def _kind_and_its_variables(certificate: RateCertificate) -> tuple[str, str]:
    """A proof that is used beyond its width holds at any width, and the theorems then say so."""
    kind = certificate.kind
    argument = certificate.argument
    all_live = len(argument.live) == len(argument.classes)
    if kind.width > argument.width and all_live:
        return f"(Kind any_width {kind.positive} any_negatives)", "any_width any_negatives "
    return terms.kind_term(kind), ""


def theory_of_a_rate(certificate: RateCertificate) -> Theory:
    argument = certificate.argument
    written = written_argument(argument, "Proof0")
    kind, variables = _kind_and_its_variables(certificate)
    per_one = numerals.shortest_quotient(argument.fresh_factor, argument.one_over_a)
    per_zero = numerals.numeral_of(argument.fresh_factor)
    base = numerals.decimal(certificate.claims.size_base)

    quantifier = f"forall {variables.strip()}, " if variables else ""
    function = f"fun {variables}=> " if variables else ""
    checks = terms.module(
        "The numbers of the statement, compared with those of the proof.",
        [
            written.module,
            "Sigma3.Spec",
            "Sigma3.Numbers.Numerals",
            "Sigma3.Weighted.Checker",
            CONCLUSIONS,
        ],
        terms.definition("A", "numeral", per_one.syntax),
        terms.definition("B", "numeral", per_zero.syntax),
        terms.definition("base", "numeral", base.syntax),
        terms.definition(
            "kind_holds",
            f"{quantifier}kind_ok {written.outline} {kind} = true",
            f"{function}eq_refl true",
        ),
        terms.check("growth_holds", f"growth_ok {written.outline} A B"),
        terms.check("base_holds", f"base_ok {written.outline} A B base"),
    )

    def by(lemma: str, *more: str) -> str:
        kind_holds = f"(Rate.kind_holds {variables.strip()})" if variables else "Rate.kind_holds"
        premises = ["_ Proof0.checked _ _ _", kind_holds, "Rate.growth_holds", *more]
        return f"{function}Conclusions.{lemma} {' '.join(premises)}"

    bound = f"{per_one.operand} ^ t * {per_zero.operand} ^ (n - t)"
    theorems = [
        Theorem(
            "count_for_all_n",
            "The most models of weight t that a CNF of the kind can have, if it has none lighter.",
            f"forall {variables}n t f, t <= n -> has_kind {kind} f -> sound n t (satisfies f) ->\n"
            f"(IZR (count n t (satisfies f)) <= {bound})%R",
            by("count_for_all_n"),
        ),
        Theorem(
            "size_for_all_n",
            "The least size of an OR of such CNFs that computes a threshold function.",
            f"forall {variables}n t c, t <= n -> Forall (has_kind {kind}) c -> computes n t c ->\n"
            f"(IZR (choose n t) / ({bound}) <= IZR (size c))%R",
            by("size_for_all_n"),
        ),
        Theorem(
            "base_for_majority",
            "For Majority, the size is at least a power of n's base, over n + 2.",
            f"forall {variables}n c, Forall (has_kind {kind}) c -> computes_majority n c ->\n"
            f"({base.operand} ^ n <= (INR n + 2) * IZR (size c))%R",
            by("base_for_majority", "_", "Rate.base_holds"),
        ),
    ]
    files = {**written.files, "Rate": checks}
    return Theory(files, ["Certificate.Rate"], theorems, uses_reals=True)
