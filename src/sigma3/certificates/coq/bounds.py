"""A bound's certificate in Coq: its lemmas, its two claims, and a CNF that attains the count."""

from sigma3.certificates import checker
from sigma3.certificates.checker import (
    Average,
    BoundCertificate,
    Branching,
    Classify,
    Lemma,
    Pad,
    Start,
    Weighted,
)
from sigma3.certificates.coq import classification, terms
from sigma3.certificates.coq.givens import given_facts
from sigma3.certificates.coq.theory import BeyondCoq, Theorem, Theory
from sigma3.circuits.kind import Kind
from sigma3.constructions.mixes import best_mix, count_of, side_by_side
from sigma3.numerals import digits

# Coq has n and the width in unary, and works out a binomial bit by bit.
MAX_VARIABLES = 4000
MAX_WIDTH = 4000
# Coq takes about 10 kB for each step of a classification that it reads.
MAX_CLASSIFICATION_STEPS = 200_000
# Coq counts a CNF's models one by one. Within these limits that takes seconds.
_MOST_VARIABLES_TO_ATTAIN = 40
_MOST_MODELS_TO_ATTAIN = 10**6
_MOST_CLAUSES_TO_ATTAIN = 2000

_CHAIN = "Sigma3.Bounds.Chain"
_ATTAINED = "Sigma3.Bounds.Attained"


def require_within_reach(certificate: BoundCertificate) -> None:
    lemmas = certificate.derivation.lemmas
    for lemma in lemmas:
        if isinstance(lemma, checker.Theorem):
            cause = f'it assumes the theorem "{lemma.name}", of which Coq has no proof'
            way_out = "for Majority with any signs, `sigma3 bound` writes one that assumes none"
            raise BeyondCoq(f"{cause}; {way_out}")
    n = max(certificate.claims.n, *(lemma.n for lemma in lemmas))
    if n > MAX_VARIABLES:
        raise BeyondCoq(f"it is about {n:,} variables, and the limit is {MAX_VARIABLES:,}")
    width = certificate.kind.width
    if width > MAX_WIDTH:
        raise BeyondCoq(f"its width is {width:,}, and the limit is {MAX_WIDTH:,}")
    proofs = [proof for lemma in lemmas if isinstance(lemma, Classify) for proof in lemma.proofs]
    steps = sum(map(len, proofs))
    if steps > MAX_CLASSIFICATION_STEPS:
        limit = f"the limit is {MAX_CLASSIFICATION_STEPS:,}"
        raise BeyondCoq(f"its classifications have {steps:,} steps, and {limit}")


def _rule_term(lemma: Lemma, place: int, weighted: list[Weighted]) -> str:
    match lemma:
        case Start():
            return "Start"
        case Average():
            return f"(Average {lemma.premise})"
        case Branching():
            return f"(Branch {lemma.premise})"
        case Pad():
            return f"(Pad {lemma.premise})"
        case Classify():
            return f"(Classify {lemma.premise} listing_{place} refutations_{place})"
        case Weighted():
            return f"(Given {weighted.index(lemma)})"
        case checker.Theorem():
            raise AssertionError("an assumed theorem is beyond reach")


def _classifications_module(lemmas: list[Lemma]) -> str:
    definitions = []
    for place, lemma in enumerate(lemmas):
        if isinstance(lemma, Classify):
            listing = classification.listing_term(lemma)
            proofs = classification.refutations_term(lemma)
            definitions.append(terms.definition(f"listing_{place}", "listing", listing))
            definitions.append(terms.definition(f"refutations_{place}", "list refutation", proofs))
    about = "For each classification, its large families, and why there are no others."
    return terms.module(about, classification.MODULES, *definitions)


def _bound_theorems(certificate: BoundCertificate, givens_hold: str) -> list[Theorem]:
    n, t, most, least = certificate.claims
    kind = terms.kind_term(certificate.kind)
    evidence = f"_ _ {givens_hold} _ _ _ _ _ Certificate.Lemmas.claims_follow"
    count = Theorem(
        "count_bound",
        f"A CNF of this kind on {n} variables that has no model lighter than {t} "
        f"has at most this many of weight {t}.",
        f"forall f, has_kind {kind} f -> sound {n} {t} (satisfies f) ->\n"
        f"(count {n} {t} (satisfies f) <= {most})%Z",
        f"{_CHAIN}.established_count {evidence}",
    )
    size = Theorem(
        "size_bound",
        f"An OR of such CNFs for threshold {t} on {n} variables has at least this many.",
        f"forall c, Forall (has_kind {kind}) c -> computes {n} {t} c ->\n({least} <= size c)%Z",
        f"{_CHAIN}.established_size {evidence}",
    )
    return [count, size]


def _theory_of_the_lemmas(certificate: BoundCertificate) -> Theory:
    lemmas = certificate.derivation.lemmas
    files = {}
    required = [_CHAIN]
    if any(isinstance(lemma, Classify) for lemma in lemmas):
        files["Classifications"] = _classifications_module(lemmas)
        required.append("Certificate.Classifications")

    weighted = [lemma for lemma in lemmas if isinstance(lemma, Weighted)]
    givens = "[]"
    givens_hold = "(Forall_nil _)"
    if weighted:
        facts = given_facts(certificate.derivation.arguments, certificate.kind, weighted)
        files.update(facts.files)
        required.insert(0, facts.module)  # First, so that it hides no name of the chain.
        givens = f"{facts.module}.givens"
        givens_hold = f"{facts.module}.givens_hold"

    steps = [
        f"Step {lemma.n} {lemma.t} {_rule_term(lemma, place, weighted)}"
        for place, lemma in enumerate(lemmas)
    ]
    n, t, most, least = certificate.claims
    kind = terms.kind_term(certificate.kind)
    files["Lemmas"] = terms.module(
        "The certificate's lemmas, and the check that its claims follow from them.",
        ["Sigma3.Spec", *required],
        terms.definition("steps", "list step", terms.listed_by_lines(steps)),
        terms.check("claims_follow", f"establishes {kind} {givens} steps {n} {t} {most} {least}"),
    )
    return Theory(files, ["Certificate.Lemmas"], _bound_theorems(certificate, givens_hold))


def _attaining_clauses(certificate: BoundCertificate) -> list[str] | None:
    """Of the best construction, if its count is the one claimed and Coq can count it quickly."""
    n, t, most, _ = certificate.claims
    if not t <= n <= _MOST_VARIABLES_TO_ATTAIN:
        return None
    mix = best_mix(n, t, Kind(*certificate.kind))
    count = count_of(mix)
    if digits(count) != most or count > _MOST_MODELS_TO_ATTAIN:
        return None
    if sum(gadget.length * copies for gadget, copies in mix.items()) > _MOST_CLAUSES_TO_ATTAIN:
        return None
    return [terms.listed(clause) for clause in side_by_side(mix, n).clauses]


def _theory_of_equality(certificate: BoundCertificate, clauses: list[str]) -> Theory:
    n, t, most, _ = certificate.claims
    kind = terms.kind_term(certificate.kind)
    text = terms.module(
        "A CNF whose count is the bound. It is no part of the certificate.",
        ["Sigma3.Spec", _ATTAINED],
        terms.definition("best", "cnf", f"dimacs {terms.listed_by_lines(clauses)}%Z"),
        terms.check("best_attains", f"attains {kind} {n} {t} {most} best"),
    )
    theorem = Theorem(
        "count_attained",
        "The bound on the count is exact.",
        f"exists f, has_kind {kind} f /\\ sound {n} {t} (satisfies f) /\\\n"
        f"count {n} {t} (satisfies f) = {most}%Z",
        f"{_ATTAINED}.attained _ _ _ _ _ Certificate.Attaining.best_attains",
    )
    return Theory({"Attaining": text}, ["Certificate.Attaining"], [theorem])


def theory_of_a_bound(certificate: BoundCertificate) -> Theory:
    require_within_reach(certificate)
    bound = _theory_of_the_lemmas(certificate)
    clauses = _attaining_clauses(certificate)
    if clauses is None:
        return bound
    equality = _theory_of_equality(certificate, clauses)
    return Theory(
        bound.files | equality.files,
        bound.required + equality.required,
        bound.theorems + equality.theorems,
    )
