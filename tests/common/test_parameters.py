"""Every public function refuses an argument that it cannot use, and takes any that it can."""

import inspect
import io
import math
from decimal import Decimal
from fractions import Fraction

import numpy as np
import pytest

import oracle
import sigma3

CNF = [[1, 2], [2, 3]]
MAJORITY = sigma3.parse("x1 & x2 | x1 & x3 | x2 & x3")
NOT_A_FLAG = ["no", "", 2, 0.5, [], np.array([1, 0]), Decimal("sNaN")]
NOT_A_NUMBER = ["x", math.nan, [1], 1j]
NOT_AN_AMOUNT = [*NOT_A_NUMBER, -1, 10**400]
NOT_A_FILE = [1, "", "a\0.json", "\ud800.json", io.BytesIO()]
UNUSABLE = {
    **dict.fromkeys(["effort", "reach", "until"], NOT_AN_AMOUNT),
    **dict.fromkeys(["path", "checkpoint", "coq"], NOT_A_FILE),
    "control": [5, "x", print],
    "jobs": ["2", 0, 1.5, 2**31],
    "memory": ["x", 0],
    "progress": [True, "x"],
    "seed": [[1], object()],
    "timeout": NOT_A_NUMBER,
}
READERS = ("read", "parse")
CALLABLES = {
    name: getattr(sigma3, name)
    for name in sigma3.__all__
    if inspect.isfunction(getattr(sigma3, name)) and name not in READERS
} | {"Control": sigma3.Control, "Models.write": sigma3.Models.write}


def unusable_arguments():
    for name, function in CALLABLES.items():
        for parameter in inspect.signature(function).parameters.values():
            if parameter.annotation is bool:
                yield name, parameter.name, NOT_A_FLAG
            elif parameter.name in UNUSABLE:
                yield name, parameter.name, UNUSABLE[parameter.name]


@pytest.mark.parametrize(("function", "parameter", "values"), list(unusable_arguments()))
def test_an_unusable_argument_is_refused_before_any_other_is_needed(function, parameter, values):
    for value in values:
        with pytest.raises(sigma3.InputError, match=f"^{parameter} must be"):
            CALLABLES[function](**{parameter: value})


@pytest.mark.parametrize(
    "call",
    [
        lambda: sigma3.Control("x"),
        lambda: sigma3.certify_proof(sigma3.prove(2), None),
        lambda: sigma3.certify_proof(sigma3.bound(4), "c.json"),
        lambda: sigma3.certify_bound(4, "c.json"),
        lambda: sigma3.certify(MAJORITY, True, "c.json"),
        lambda: sigma3.write_report(4, "r.md"),
        lambda: sigma3.write_report([4], "r.md"),
        lambda: sigma3.write_report(sigma3.check(MAJORITY), "r.md", name=4),
        lambda: sigma3.draw(CNF),
        lambda: sigma3.draw(sigma3.tree(CNF), names=3),
        lambda: sigma3.draw(sigma3.tree(CNF), names=["a"]),
        lambda: sigma3.search_formula(4, symmetry=3),
        lambda: sigma3.missed(MAJORITY, reach=None),
        lambda: sigma3.growth_rate("x"),
        lambda: sigma3.prove(until=1.2),
    ],
)
def test_other_unusable_arguments(call, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    with pytest.raises(sigma3.InputError):
        call()
    assert not any(tmp_path.iterdir())


def test_flags_in_every_usual_form():
    for yes in (True, 1, np.True_, np.int8(1)):
        assert sigma3.bound(22, monotone=yes).kind == sigma3.Kind(3, 3, 0)
    for no in (False, 0, None, np.False_):
        assert sigma3.bound(22, monotone=no).kind == sigma3.Kind(3, 3, 3)


@pytest.mark.parametrize("form", [int, float, str, Fraction, Decimal, np.float32, np.int64])
def test_numbers_in_every_usual_form(form):
    assert sigma3.check(MAJORITY, control=sigma3.Control(form(0))).stopped == "timeout"
    assert sigma3.check(MAJORITY, control=sigma3.Control(form(-1))).stopped == "timeout"
    patient = sigma3.Control(timeout=form(1000))
    assert sigma3.check(MAJORITY, reach=form(5), control=patient).computes
    assert sigma3.build_circuit(4, effort=form(1), seed=form(3)).size == 1
    assert sigma3.prove(2, afresh=True, effort=form(2)).command.endswith("--effort 2")


def test_no_seed_and_a_path_in_bytes():
    assert sigma3.tree(CNF, trials=3, seed=None).trials.samples == 3
    assert sigma3.verify(bytes(oracle.DATA / "certificates-v1" / "computes.json")).valid
