import itertools
import json
import math
import os
from fractions import Fraction

import pytest

import sigma3
from oracle import EXAMPLES
from sigma3.analysis.bounds.best import best
from sigma3.analysis.bounds.rules import deriver_for, proved_values
from sigma3.constructions.known import _harmonic_at_most

KINDS = [{}, {"monotone": True}, {"k": 1}, {"k": 2}, {"k": 4}, {"k": 7}, {"negatives": 2}]
EVERYTHING = os.environ.get("SIGMA3_PROVE") == "all"


def figures(known):
    return known.count.lower, known.count.upper, known.size.lower, known.size.upper


def assert_rising(bounds):
    rows = [figures(bound.best) for bound in bounds]
    assert all(a <= b and c <= d for a, b, c, d in rows)
    for bound, (before, after) in zip(bounds[1:], itertools.pairwise(rows), strict=True):
        assert all(map(int.__le__, before, after)), (bound.n, bound.threshold, before, after)
    for bound in bounds:
        assert bound.best.count.upper <= bound.b and bound.best.size.lower >= bound.min_size


@pytest.mark.parametrize("kind", KINDS, ids=str)
def test_no_figure_falls_as_n_grows(kind):
    for sizes in (range(36), range(62, 68), range(99, 104), range(999, 1003)):
        assert_rising([sigma3.bound(n, **kind) for n in sizes])
    for t in (1, 3, 12):
        assert_rising([sigma3.bound(n, threshold=t, **kind) for n in range(t, 32)])


def test_a_bound_carries_over_to_a_smaller_kind_and_a_circuit_to_a_larger():
    kinds = [
        sigma3.Kind(*k) for k in ((2, 2, 2), (3, 2, 1), (3, 3, 0), (3, 3, 3), (5, 3, 2), (5, 5, 5))
    ]
    for small, large in itertools.permutations(kinds, 2):
        for n in range(1, 17) if small.within(large) else ():
            a, b = (figures(best(n, (n + 1) // 2, kind)) for kind in (small, large))
            assert a[0] <= b[0] and a[1] <= b[1] and a[2] >= b[2] and a[3] >= b[3]


def test_the_shortcuts_lose_nothing_against_trying_every_slice(monkeypatch):
    sizes, kind = (17, 24, 33, 40), sigma3.Kind(3, 3, 3)
    quick = [figures(sigma3.bound(n).best)[1:3] for n in sizes]
    monkeypatch.setattr("sigma3.analysis.bounds.derivation._MOST_PROVED", 40)
    rules = deriver_for(kind, proved_values())
    slices = [(n, (n + 1) // 2) for n in sizes]
    assert quick == [(rules.count_at_most(*s).value, rules.size_at_least(*s).value) for s in slices]


def test_known_brackets():
    assert figures(sigma3.bound(10).best) == (84, 84, 4, 5)
    assert figures(sigma3.bound(9).best) == (60, 60, 4, 4)
    assert figures(sigma3.bound(24, monotone=True).best)[:3] == (46656, 46656, 58)
    assert sigma3.bound(101).best.size.lower >= sigma3.bound(100).min_size == 443_036_825
    counts = [sigma3.bound(n, monotone=True).best.count for n in range(4, 21, 2)]
    assert [c.upper for c in counts if c.exact] == [6, 14, 36, 84, 216, 504, 1296, 3024, 7776]
    assert sigma3.bound(10, negatives=2).best.count.lower == 87


def test_the_harmonic_number_is_bounded_from_above_and_closely():
    for count in (1, 100, 101, 3000):
        exact = sum(Fraction(1, term) for term in range(1, count + 1))
        assert 0 <= _harmonic_at_most(count) - exact < 1e-12
    assert float(_harmonic_at_most(7**500)) == pytest.approx(500 * math.log(7) + 0.5772156649)


@pytest.mark.parametrize("fact", proved_values(), ids=lambda fact: fact.command[7:])
@pytest.mark.slow
def test_a_shipped_value_is_proved_by_its_command(fact, command):
    """`make prove` runs them all. Otherwise the quick ones for Majority run."""
    known = best(fact.n, fact.t, fact.kind)
    assert fact.quantity == "size" or known.count.lower <= known.count.upper == fact.value
    # With an effort of its own, a search may have ended short of the largest count.
    assert fact.quantity == "size" or known.count.exact or "--effort" in fact.command
    assert fact.quantity == "count" or "--afresh" in fact.command
    if EVERYTHING or (fact.seconds <= 1 and fact.t == (fact.n + 1) // 2):
        found = json.loads(command(*fact.command.split()[1:], "--json", timeout=None).stdout)
        assert (found["n"], found["threshold"]) == (fact.n, fact.t)
        assert sigma3.Kind(**found["kind"]) == fact.kind
        assert (
            int(found["upper_bound" if fact.quantity == "count" else "lower_bound"]) == fact.value
        )


def test_every_command_has_the_same_best(command):
    def printed(*arguments):
        return json.loads(command(*arguments, "--json").stdout)

    built = printed("build", "circuit", 24, "--shipped", "-o", "c.cnf")
    assert built["best"] == printed("bound", 24)["best"] and built["lower_bound"] == "58"
    assert built["kind"] == built["best"]["kind"] == {"width": 3, "positive": 3, "negative": 3}
    assert printed("check", "c.cnf")["best"] == printed("bound", 24, "--monotone")["best"]
    sentence = "monotone 3-CNFs for weight ≥ 12 has size at least 58"
    assert sentence in command("check", "c.cnf").stdout
    assert sentence in command("build", "circuit", 24, "--shipped").stdout.replace(">=", "≥")


def test_statements_name_their_kind_and_threshold(command, tmp_path):
    found = command("search", "formula", 7, "--threshold", 3, "--negatives", 2, "-o", "f.cnf")
    assert "optimal among 5-CNFs (at most 3 positive and 2 negative literals" in found.stdout
    assert "for the threshold 3n/5, not Majority" in command("build", "formula", 5).stdout
    assert "monotone 3-CNFs for Majority" in command("count", EXAMPLES / "turan6.cnf").stdout
    assert (
        "3-CNFs for Majority has a size from 1.277886^n to 1.277887^n"
        in command("bound", 24).stdout
    )

    ands = [[[a], [b]] for a, b in itertools.combinations(range(1, 5), 2)]
    ands[0].append([1, -2, -3])
    (tmp_path / "ands.cnf").write_text(sigma3.convert(ands))
    report = " ".join(command("check", "ands.cnf").stdout.split())
    assert (
        "1 positive and 2 negative literals a clause) for weight ≥ 2 has size exactly 6" in report
    )
    assert "3-CNFs with any signs for weight ≥ 2 has size exactly 1" in report
    pruned = sigma3.prune(ands)
    assert (pruned.size, pruned.lower_bound, pruned.kind) == (6, 1, sigma3.Kind(3, 3, 3))


def test_a_bracket_has_a_sentence_for_each_step_and_one_for_its_construction():
    known = sigma3.bound(24).best
    for bracket, proved, built in (
        (known.count, known.count.upper, known.count.lower),
        (known.size, known.size.lower, known.size.upper),
    ):
        derivation = bracket.derivation
        assert (derivation.steps[-1].value, derivation.construction.value) == (proved, built)
        assert [type(sentence) for sentence in bracket.why] == [str] * (len(derivation.steps) + 1)
        assert sigma3.Bracket(bracket.lower, bracket.upper, bracket.why) == bracket


def test_a_bracket_of_ones_own_is_reported_with_its_sentences():
    bracket = sigma3.Bracket(1, 2, ("By inspection.",))
    assert str(sigma3.Best(3, 2, sigma3.Kind(3, 3, 3), bracket, bracket)).endswith("By inspection.")
