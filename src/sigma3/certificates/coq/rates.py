"""The theorems of a certificate for all n: on counts, on sizes, and the base for Majority."""

from sigma3.certificates.checker import RateCertificate
from sigma3.certificates.coq import numerals, terms
from sigma3.certificates.coq.arguments import CHECKER, CONCLUSIONS, written_argument
from sigma3.certificates.coq.theory import Theorem, Theory

_LIBRARY = ["Sigma3.Spec", "Sigma3.Numbers.Numerals", CHECKER, CONCLUSIONS]


class _ExportOfARate:
    def __init__(self, certificate: RateCertificate) -> None:
        argument = certificate.argument
        self._written = written_argument(argument, "Proof0")
        self._per_one = numerals.shortest_quotient(argument.fresh_factor, argument.one_over_a)
        self._per_zero = numerals.numeral_of(argument.fresh_factor)
        self._base = numerals.decimal(certificate.claims.size_base)
        self._kind = terms.kind_term(certificate.kind)
        self._kind_variables: list[str] = []
        # A proof that serves beyond its width holds at any width, and the theorems then say so.
        all_live = len(argument.live) == len(argument.classes)
        if certificate.kind.width > argument.width and all_live:
            self._kind = f"(Kind any_width {certificate.kind.positive} any_negatives)"
            self._kind_variables = ["any_width", "any_negatives"]

    def _for_each_kind(self, binder: str, body: str) -> str:
        """`binder` has a place for the kind's variables, and is left out if there are none."""
        if not self._kind_variables:
            return body
        return f"{binder.format(' '.join(self._kind_variables))} {body}"

    def _checks(self) -> str:
        outline = self._written.outline
        kind_claim = self._for_each_kind("forall {},", f"kind_ok {outline} {self._kind} = true")
        kind_proof = self._for_each_kind("fun {} =>", "eq_refl true")
        return terms.module(
            "The numbers of the statement, compared with those of the proof.",
            [self._written.module, *_LIBRARY],
            terms.definition("A", "numeral", self._per_one.syntax),
            terms.definition("B", "numeral", self._per_zero.syntax),
            terms.definition("base", "numeral", self._base.syntax),
            terms.definition("kind_holds", kind_claim, kind_proof),
            terms.check("growth_holds", f"growth_ok {outline} A B"),
            terms.check("base_holds", f"base_ok {outline} A B base"),
        )

    def _theorem(self, name: str, comment: str, statement: str, last_check: str = "") -> Theorem:
        """It has the name of the library's theorem that proves it."""
        kind_holds = " ".join(["Rate.kind_holds", *self._kind_variables])
        checks = f"_ Proof0.checked _ _ _\n  ({kind_holds}) Rate.growth_holds{last_check}"
        proof = self._for_each_kind("fun {} =>", f"Conclusions.{name} {checks}")
        return Theorem(name, comment, self._for_each_kind("forall {},", statement), proof)

    def theory(self) -> Theory:
        bound = f"{self._per_one.operand} ^ t * {self._per_zero.operand} ^ (n - t)"
        all_of_the_kind = f"Forall (has_kind {self._kind}) c"
        count = self._theorem(
            "count_for_all_n",
            "The most models of weight t that a CNF of the kind can have, if it has none lighter.",
            f"forall n t f, t <= n ->\nhas_kind {self._kind} f -> sound n t (satisfies f) ->\n"
            f"(IZR (count n t (satisfies f)) <= {bound})%R",
        )
        size = self._theorem(
            "size_for_all_n",
            "The least size of an OR of such CNFs that computes a threshold function.",
            f"forall n t c, t <= n ->\n{all_of_the_kind} -> computes n t c ->\n"
            f"(IZR (choose n t) / ({bound}) <= IZR (size c))%R",
        )
        base = self._theorem(
            "base_for_majority",
            "For Majority the size is exponential, with this base, up to the factor n + 2.",
            f"forall n c,\n{all_of_the_kind} -> computes_majority n c ->\n"
            f"({self._base.operand} ^ n <= (INR n + 2) * IZR (size c))%R",
            last_check=" _ Rate.base_holds",
        )
        files = {**self._written.files, "Rate": self._checks()}
        return Theory(files, ["Certificate.Rate"], [count, size, base], uses_reals=True)


def theory_of_a_rate(certificate: RateCertificate) -> Theory:
    return _ExportOfARate(certificate).theory()
