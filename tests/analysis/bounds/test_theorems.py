import math
from decimal import Decimal, getcontext
from fractions import Fraction

import pytest
from hypothesis import given, strategies as st

import sigma3
from sigma3 import Surd
from sigma3.analysis.bounds.bound import bound_for
from sigma3.certificates import checker
from sigma3.certificates.checker.theorems import theorems_for
from sigma3.circuits.kind import Kind
from sigma3.common.numerals import binomial, digits


@pytest.mark.parametrize(
    ("n", "k", "total", "bounds", "least", "monotone_b", "monotone_least"),
    [
        (6, 3, 20, [15, 17, 16], 2, 14, 2),
        (7, 3, 35, [26, 36, 41], 2, 26, 2),
        (12, 3, 924, [297, 293, 277], 4, 216, 5),
        (24, 3, 2704156, [106191, 85917, 77041], 36, 46656, 58),
        (
            60,
            3,
            118264581564861424,
            [4920637196727, 2163731323825, 1647464985397],
            71786,
            470184984576,
            251528,
        ),
        (24, 4, 2704156, [380364], 8, 380364, 8),
    ],
)
def test_the_reference_table(n, k, total, bounds, least, monotone_b, monotone_least):
    result, monotone = sigma3.bound(n, k), sigma3.bound(n, k, monotone=True)
    assert (result.slice, list(result.bounds.values()), result.min_size) == (total, bounds, least)
    assert (monotone.b, monotone.min_size) == (monotone_b, monotone_least)


def test_the_shortcuts_equal_the_definitions():
    for n in range(31):
        for t in range(n + 1):
            for k in (1, 2, 3, 4, 7):
                bounds = sigma3.bound(n, k, t, monotone=True).bounds
                terms = (math.comb(n, t - j) * k**j // math.comb(t, j) for j in range(t + 1))
                assert bounds["shadow"] == min(terms)
                theirs = theorems_for(n, t, Kind(k, k, 0), checker.Effort())
                theirs.pop("exact-monotone", None)
                assert bounds == {name: value() for name, value in theirs.items()}
    for n in range(1, 90):
        for t in range(n // 3 + 1, n // 2 + 1):
            terms = (3**m * sigma3.l_closed(3 * t - n, t - m, 2 * m) for m in range(n // 3 + 1))
            assert sigma3.bound(n, 3, t).bounds["tree"] == max(map(math.floor, terms))
            assert sigma3.bound(n, 3, t).bounds["tree"] <= sigma3.theorem1(n, t)


def test_which_bounds_apply():
    assert list(bound_for(12, 6, Kind(5, 3, 2)).bounds) == ["shadow", "marking"]
    assert list(bound_for(12, 4, Kind(3, 3, 0)).bounds) == ["shadow", "marking"]
    assert list(bound_for(12, 7, Kind(3, 3, 0)).bounds) == ["shadow", "marking", "tree"]


@pytest.mark.parametrize(
    ("n", "t", "k", "attained"),
    [(7, 4, 3, 23), (10, 7, 3, 75), (10, 6, 4, 160), (10, 5, 5, 201), (7, 3, 3, 18)],
)
def test_no_bound_is_below_a_published_count(n, t, k, attained):
    assert sigma3.bound(n, k, t, monotone=True).b >= attained


def test_where_the_shadow_bound_is_tight():
    assert [sigma3.bound(n, k).b for n, k in ((8, 2), (8, 4), (12, 6))] == [16, 56, 792]


def test_closed_forms_equal_their_recurrences():
    for d in range(8):
        for w in range(-1, 3 * d + 2):
            assert sigma3.m_prime(w, d) == sigma3.m_prime_recurrence(w, d)
            assert sigma3.m2(w, d) == sigma3.m2_recurrence(w, d) <= sigma3.l_closed(w, d, 0)
            for y in range(d + 2):
                assert sigma3.l_closed(w, d, y) == sigma3.l_recurrence(w, d, y)
                assert sigma3.l_closed(w, d, y) <= sigma3.m_prime(w, d)


def test_the_constants_of_the_paper():
    assert sigma3.theorem1_bases(Fraction(1, 3)) == (1, 3)
    found = [*sigma3.theorem1_bases(0.4), *sigma3.theorem1_bases(0.5), sigma3.growth_rate(0.5)]
    found += [2 / sigma3.growth_rate(0.5), sigma3.theorem2_base()]
    paper = [1.163986, 1.902295, 1.196152, 1.785066, 1.598136, 1.251458, 1.820328]
    assert found == pytest.approx(paper, abs=1e-5)
    for t in (600, 840, 1000):  # One in each regime.
        exact = math.log(sigma3.theorem1(2000, t))
        assert exact == pytest.approx(2000 * math.log(sigma3.growth_rate(Fraction(t, 2000))))
    assert sigma3.theorem1(30, 10) == 3**10


@given(st.integers(-(10**30), 10**30), st.integers(-(10**30), 10**30), st.integers(1, 10**9))
def test_surds_match_long_decimals(a, b, d):
    getcontext().prec = 120
    value = (a + b * Decimal(3).sqrt()) / d
    assert math.floor(Surd(a, b, d)) == math.floor(value)
    assert (Surd(a, b, d) < 0) == (value < 0)


def test_large_numbers():
    assert binomial(9001, 4321) == math.comb(9001, 4321)
    for number in (6**20000, 10**9000, 10**9000 - 1):
        assert digits(number) == f"{Decimal(number):f}"
