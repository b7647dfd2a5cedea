"""Coq accepts true classifications, refuses forged ones, and agrees with the Python checker."""

import copy
import json
import random

import pytest

import sigma3
from sigma3.certificates import checker
from sigma3.certificates.coq import bounds as classification, terms
from sigma3.certificates.coq.terms import Theorem, Theory

# The places in a lemma `classify`.
LEAST = 4
FAMILIES = 5
PROOFS = 6


def listing_of(lemma):
    if isinstance(lemma, checker.Start):
        return f"(start_listing {lemma.n})"
    return classification.listing_term(lemma)


def condition_for(certificate, place):
    lemmas = certificate.derivation.lemmas
    lemma = lemmas[place]
    links = lemmas[lemma.premise]
    return (
        f"classifies {terms.kind_term(certificate.kind)} {links.n} {links.t} "
        f"{listing_of(links)} {listing_of(lemma)} {classification.refutations_term(lemma)}"
    )


def theory_of(parts, theorems=()):
    """With no theorem, the project only runs the checks."""
    module = terms.module("Classifications.", classification.MODULES, *parts)
    nothing = Theorem("checked", "The checks hold.", "True", "I")
    return Theory({"Checks": module}, ["Certificate.Checks"], list(theorems) or [nothing])


def theory_of_the_count(certificate, most):
    """For a chain of classifications from lemma 0, which is a start."""
    lemmas = certificate.derivation.lemmas
    parts = []
    lists_all = "(Listings.start_lists_all _ _)"
    for place in range(1, len(lemmas)):
        parts.append(terms.check(f"lemma{place}", condition_for(certificate, place)))
        lists_all = f"(Checker.classifies_sound _ _ _ _ _ _ {lists_all} Checks.lemma{place})"
    slice_terms = f"{lemmas[-1].n} {lemmas[-1].t} (satisfies f)"
    statement = (
        f"forall f, has_kind {terms.kind_term(certificate.kind)} f -> sound {slice_terms} ->\n"
        f"(count {slice_terms} <= {most})%Z"
    )
    proof = f"Listings.listing_bounds_count _ _ _ _ {lists_all}"
    return theory_of(parts, [Theorem("most", "The count.", statement, proof)])


def python_refuses(document, place):
    try:
        checker.verify(document)
    except checker.Invalid as refusal:
        return str(refusal).startswith(f"lemma {place}:")
    return False


@pytest.fixture
def certified(tmp_path):
    """The certificate that S(n, t) <= most, by a classification."""

    def certify(n, t, most, **kind):
        path = tmp_path / "bound.json"
        sigma3.certify_bound(sigma3.bound(n, threshold=t, **kind), path, count_at_most=most)
        return json.loads(path.read_text())

    return certify


@pytest.mark.parametrize(
    ("n", "t", "most", "kind"),
    [
        (7, 4, 12, {"k": 2}),
        (7, 4, 23, {"k": 3}),
        (9, 4, 42, {"k": 3}),
        (7, 3, 18, {"k": 3, "negatives": 1}),
        (7, 4, 23, {"k": 3, "negatives": 2}),
        (7, 2, 13, {"k": 4}),
        (8, 3, 32, {"k": 4, "monotone": True}),
    ],
)
def test_a_classification_bounds_the_count(coq, certified, unchecked, n, t, most, kind):
    certificate = unchecked(certified(n, t, most, **kind))
    assert isinstance(certificate.derivation.lemmas[-1], checker.Classify)
    made = coq(theory_of_the_count(certificate, most))
    assert made.succeeded, made.output
    assert "Closed under the global context" in made.output


def first_step(lemma, rule):
    return next(step for steps in lemma[PROOFS] for step in steps if step[0] == rule)


def exchange(n, u, v):
    images = list(range(n))
    images[u], images[v] = v, u
    return images


# Each forges the lemmas for S(7, 4) <= 23, and returns the place of one that then fails.


def drop_a_family(lemmas):
    """An empty one keeps its place, as the steps must name a family."""
    lemmas[2][FAMILIES][-1].clear()
    return 2


def drop_a_member(lemmas):
    lemmas[2][FAMILIES][0].pop()
    return 2


def lower_the_least_size(lemmas):
    lemmas[4][LEAST] -= 1
    return 4


def list_too_few_links(lemmas):
    lemmas[3][LEAST] += 1
    return 4


def drop_the_proof_for_a_link(lemmas):
    lemmas[3][PROOFS].pop()
    return 3


def add_a_false_symmetry(lemmas):
    link = lemmas[1][FAMILIES][0]
    used = next(v for v in range(4) if 1 << v in link)
    unused = next(v for v in range(4) if 1 << v not in link)
    lemmas[2][PROOFS][0].insert(0, ["symmetry", exchange(5, used, unused)])
    return 2


def add_a_symmetry_that_moves_the_last_variable(lemmas):
    """At weight 1 every input is a candidate, so the candidates are kept."""
    lemmas[1][PROOFS][0].insert(0, ["symmetry", exchange(4, 0, 3)])
    return 1


def call_a_heavy_input_light(lemmas):
    """Each clause that rejects this input is hopeless, so only its weight is wrong."""
    lemmas[1][PROOFS][0] = [["light", 0b1000]]
    return 1


def skip_the_assumptions(lemmas):
    lemmas[1][PROOFS][0] = [["light", 0]]
    return 1


def permute_out_of_the_family(lemmas):
    images = first_step(lemmas[1], "inside")[2]
    images.append(images.pop(0))
    return 1


def leave_a_case_open(lemmas):
    lemmas[3][PROOFS][0].pop()
    return 3


@pytest.mark.parametrize(
    "forge",
    [
        drop_a_family,
        drop_a_member,
        lower_the_least_size,
        list_too_few_links,
        drop_the_proof_for_a_link,
        add_a_false_symmetry,
        add_a_symmetry_that_moves_the_last_variable,
        call_a_heavy_input_light,
        skip_the_assumptions,
        permute_out_of_the_family,
        leave_a_case_open,
    ],
)
def test_a_forgery_is_refused(coq, certified, unchecked, forge):
    document = certified(7, 4, 23, k=3)
    place = forge(document["evidence"]["lemmas"])
    assert python_refuses(document, place)
    check = terms.check("forged", condition_for(unchecked(document), place))
    assert coq(theory_of([check])).refused


def test_a_map_that_is_no_permutation_is_refused(coq, certified, unchecked):
    """Two variables that no candidate uses get one image, so the candidates still land inside."""
    certificate = unchecked(certified(9, 4, 42, k=3))
    lemma = certificate.derivation.lemmas[1]
    assumption, inside = lemma.proofs[0][:2]
    unused = [v for v in range(lemma.n) if not assumption.clause.positive >> v & 1]
    images = list(inside.permutation)
    images[unused[0]] = images[unused[1]]
    lemma.proofs[0][1] = inside._replace(permutation=tuple(images))
    assert coq(theory_of([terms.check("forged", condition_for(certificate, 1))])).refused


def change_a_step(lemma, generator):
    """The steps still form a tree. Many of these changes leave the proof valid."""
    n = lemma[1]
    steps = generator.choice(lemma[PROOFS])
    place = generator.randrange(len(steps))
    u, v = generator.sample(range(n), 2)
    match steps[place]:
        case ["assume", _, _]:
            steps[place][generator.choice([1, 2])] ^= 1 << v
        case ["light", _]:
            steps[place][1] ^= 1 << v
        case ["symmetry", _] if generator.random() < 0.5:
            del steps[place]
        case [*_, images]:
            images[u], images[v] = images[v], images[u]


@pytest.mark.parametrize(
    ("n", "t", "most", "kind"), [(7, 4, 23, {"k": 3}), (7, 3, 18, {"k": 3, "negatives": 1})]
)
def test_coq_and_python_agree_on_changed_steps(coq, certified, unchecked, n, t, most, kind):
    generator = random.Random(1)
    original = certified(n, t, most, **kind)
    verdicts = []
    checks = []
    for trial in range(60):
        document = copy.deepcopy(original)
        place = generator.randrange(1, t)
        change_a_step(document["evidence"]["lemmas"][place], generator)
        verdicts.append(not python_refuses(document, place))
        condition = condition_for(unchecked(document), place)
        agreement = f"Bool.eqb ({condition}) {terms.truth(verdicts[-1])}"
        checks.append(terms.check(f"trial{trial}", agreement))
    assert 5 <= sum(verdicts) <= 55
    made = coq(theory_of(checks))
    assert made.succeeded, made.output
