"""The MaxSAT solver, and its race with the kernel."""

import io
import os
import random
import sys
import time
from collections import Counter

import pytest
from pysat.examples.rc2 import RC2

import oracle
import sigma3
from sigma3 import _kernel
from sigma3.circuits.model import packed
from sigma3.enum import compiled, maxsat
from workloads import generate

STREETS = sigma3.Cnf(90, generate("streets", 90)[0])


def test_the_backbone_is_what_all_lightest_models_share():
    rng = random.Random(2)
    for round in range(150):
        n = rng.randint(3, 12)
        clauses = oracle.band(rng, n, n, round % 3 / 6) if round % 2 else oracle.random_cnf(rng, n)
        if not clauses or not all(clauses):
            continue
        tau, models = oracle.lightest(n, clauses)
        said = list(maxsat.find_by_rc2(packed(sigma3.Cnf(n, clauses))))
        if tau is None:
            assert "model" not in dict(said)
            continue
        assert max(value for word, value in said if word == "least") == (tau,)
        times = Counter(v for model in models for v in model)
        used = {abs(literal) for clause in clauses for literal in clause}
        shared = {v if times[v] else -v for v in used if times[v] in (0, len(models))}
        assert dict(said)["model"] in models and {*dict(said)["backbone"]} == shared


def test_rc2_still_has_the_internals_that_we_use(monkeypatch):
    said = list(maxsat.find_by_rc2(packed(STREETS)))
    bounds = {value for word, value in said if word == "least"}
    assert len(bounds) > 1 and said[-1][0] == "backbone"
    monkeypatch.delattr(RC2, "process_core")
    with pytest.raises(NotImplementedError, match="process_core"):
        list(maxsat.find_by_rc2(packed(STREETS)))


def test_the_log_says_when_rc2_has_changed(tmp_path, monkeypatch, caplog):
    patch = "from pysat.examples.rc2 import RC2\ndel RC2.process_core"
    (tmp_path / "sitecustomize.py").write_text(patch)
    monkeypatch.setenv("PYTHONPATH", os.pathsep.join([str(tmp_path), *filter(None, sys.path)]))
    with maxsat.Runner(STREETS) as runner:
        runner.wait_until(lambda: False, lambda: None)
    assert runner.model is None and "RC2 has no process_core" in caplog.text


def test_the_solver_overtakes_the_search(monkeypatch):
    monkeypatch.setattr(maxsat, "_HEAD_START_SECONDS", 0)
    cnf = sigma3.Cnf(600, generate("hubs", 600)[0])
    ((_, alone),) = compiled.weigh([cnf], True, 10**6, 64, 1, sigma3.Control())
    result = sigma3.count(cnf, control=sigma3.Control(timeout=60))
    assert not alone.exact and alone.least <= result.tau and result.by_solver
    # Found apart from this code: the backbone by a MaxSAT call for each variable, and then the
    # count by the certificate checker.
    assert (result.tau, result.count) == (113, 14_384_877_938_095_564_800)
    assert len(sigma3.solve(cnf, radius=600).model) == result.tau


@pytest.fixture
def kernel(monkeypatch):
    """Makes the kernel fail on a whole CNF: by being "slow", or by reaching its "limit" at once."""
    real_count, real_stream = _kernel.count, _kernel.LightestModels

    def fail(how, is_whole=lambda clauses: len(clauses) == len(packed(STREETS))):
        def fails(clauses, poll):
            while is_whole(clauses) and how == "slow" and not poll():
                time.sleep(0.01)
            return is_whole(clauses)

        def count(cnfs, *rest):
            return [(0, None)] if fails(cnfs[0], rest[-1]) else real_count(cnfs, *rest)

        def stream(n, clauses, flipped, poll, *limits):
            if fails(clauses, poll):
                raise MemoryError
            return real_stream(n, clauses, flipped, poll, *limits)

        monkeypatch.setattr(_kernel, "count", count)
        monkeypatch.setattr(_kernel, "LightestModels", stream)

    return fail


@pytest.mark.parametrize("how", ["slow", "limit"])
def test_the_solver_takes_over_and_its_model_is_listed_once(kernel, how):
    start = "1" + "0" * 89
    count = sigma3.count(STREETS, start=start)
    expected = sorted(sigma3.enumerate_models(STREETS, start=start))
    kernel(how)
    raced = sigma3.count(STREETS, start=start)
    assert raced == count and raced.by_solver
    assert sorted(sigma3.enumerate_models(STREETS, start=start)) == expected
    text = io.BytesIO()
    assert sigma3.enumerate_models(STREETS, start=start).write(text) == len(expected)
    listed = (tuple(map(int, line.split())) for line in text.getvalue().splitlines())
    assert sorted(listed) == expected


def test_a_limit_on_both_cnfs_still_gives_tau(kernel):
    tau = sigma3.count(STREETS).tau
    kernel("limit", lambda _: True)
    with pytest.raises(sigma3.Stopped, match="outgrew") as stop:
        sigma3.count(STREETS)
    assert stop.value.tau_range == (tau, tau)


def collect_only_the_model(runner, wait):
    """As if the backbone took for ever."""
    for finding in runner._child.arrived() if runner._child and not runner.model else ():
        runner._take(finding)
        if runner.model:
            return


def test_no_solver_is_left_when_its_model_is_not_at_the_distance(kernel, monkeypatch):
    tau = sigma3.count(STREETS).tau
    earlier = oracle.children_of(os.getpid())
    kernel("slow")
    monkeypatch.setattr("sigma3.common.children.Child.__del__", lambda _: None)
    monkeypatch.setattr(maxsat.Runner, "_collect", collect_only_the_model)
    assert not list(sigma3.enumerate_models(STREETS, distance=tau - 1))
    with pytest.raises(sigma3.PromiseBroken):
        sigma3.enumerate_models(STREETS, distance=tau + 1)
    assert sigma3.solve(STREETS, radius=tau).distance == tau
    assert oracle.children_of(os.getpid()) <= earlier


@pytest.mark.parametrize("lie", ["heavier", "no model"])
def test_a_solver_that_disagrees_is_a_fault(kernel, monkeypatch, lie):
    take = maxsat.Runner._take

    def lying(runner, finding):
        kind, numbers = finding
        if kind == "model":
            numbers = tuple(range(1, 91 if lie == "heavier" else len(numbers) + 1))
        take(runner, (kind, numbers))

    kernel("limit")
    monkeypatch.setattr(maxsat.Runner, "_take", lying)
    with pytest.raises(sigma3.Fault, match="disagree"):
        sigma3.count(STREETS)
    with pytest.raises(sigma3.Fault, match="disagree"):
        list(sigma3.enumerate_models(STREETS))
