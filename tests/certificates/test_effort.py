"""Small certificates that ask for much time or memory."""

import gc
import gzip
import json
import math
import random
import subprocess
import sys
import tracemalloc

import pytest

import sigma3
from sigma3.analysis.bounds.weighted import argument_json, plain_branching
from sigma3.certificates import checker
from sigma3.certificates.checker import arithmetic, effort, loading, theorems
from sigma3.common import numerals
from workloads import generate

KIND = {"width": 3, "positive": 3, "negative": 3}


def of_a_bound(lemmas, count, size):
    claims = {"n": lemmas[-1][1], "threshold": lemmas[-1][2], "kind": KIND}
    claims |= {"count_at_most": str(count), "size_at_least": str(size)}
    return {"format_version": 2, "claims": claims, "evidence": {"lemmas": lemmas}}


def wide_tables(n=1500):
    cnf = [[v, v + gap] for gap in (1, 22) for v in range(1, n + 1 - gap)]
    return {
        "format_version": 2,
        "circuit": {"n": n, "cnfs": [cnf]},
        "claims": {"n": n, "tau": 1, "count": "1"},
        "evidence": {"roots": [0], "steps": [["table", *range(1, n + 1)]]},
    }


def large_blocks():
    cnfs = [[[v], [v + 22]] for v in range(1, 23)]
    claims = {"n": 44, "size": 22, "k": 1, "monotone": True, "threshold": 2, "verdict": "unknown"}
    claims |= {"witness": None, "cnfs": [{"tau": 2, "count": "1"}] * 22}
    claims["coverage"] = {"slice": "946", "sum": "22", "covered": "22"}
    claims["bound"] = {"b": "1", "source": "shadow", "min_size": "946"}
    evidence = {"roots": [], "steps": [], "blocks": [[*range(1, 23)], [*range(23, 45)]]}
    circuit = {"n": 44, "cnfs": cnfs}
    return {"format_version": 2, "circuit": circuit, "claims": claims, "evidence": evidence}


HEAVY = {
    "theorem": of_a_bound([["theorem", 10**6, 10**6 // 2, "tree"]] * 1000, 1, 1),
    "tables": wide_tables(),
    "blocks": large_blocks(),
}
PROGRAMS = [["sigma3", "verify"], ["sigma3.certificates.checker"]]


def run(tmp_path, program, document, *options):
    (tmp_path / "c.json").write_text(json.dumps(document))
    line = [sys.executable, "-m", *program, tmp_path / "c.json", *options]
    return subprocess.run(line, capture_output=True, text=True)


@pytest.mark.parametrize("program", PROGRAMS, ids=lambda program: program[-1])
@pytest.mark.parametrize("name", HEAVY)
def test_a_timeout_is_honoured(tmp_path, program, name):
    done = run(tmp_path, program, HEAVY[name], "--timeout", "0.3")
    assert (done.returncode, done.stdout) == (3, "") and "time" in done.stderr


@pytest.mark.parametrize("program", PROGRAMS, ids=lambda program: program[-1])
@pytest.mark.parametrize("name", ["tables", "blocks"])
def test_a_memory_cap_is_honoured(tmp_path, program, name):
    done = run(tmp_path, program, HEAVY[name], "--memory", "60")
    assert (done.returncode, done.stdout) == (3, "") and "more than 60 MB" in done.stderr


def test_the_sieve_makes_do_with_little_memory(certified, tmp_path):
    circuit = generate("holed", 24)
    certified(circuit, sigma3.check(circuit))
    stages = []
    control = sigma3.Control(progress=lambda *report: stages.append(report))
    assert sigma3.verify(tmp_path / "c.json", memory=8, control=control).valid
    assert any(stage.startswith("Sieving") and done for stage, done, _ in stages)


def test_classifications_keep_nothing_of_one_another():
    lemmas = [["start", 9, 0], ["classify", 10, 1, 0, 4, [], [[["light", 0]]]]]
    lemmas += [["classify", 9 + t, t, t - 1, 4 * 3 ** (t - 1), [], []] for t in range(2, 10)]
    document = of_a_bound(
        lemmas + lemmas[-1:] * 39, 4 * 3**8 - 1, math.ceil(math.comb(13, 4) / 107)
    )
    gc.disable()
    tracemalloc.start()
    try:
        assert checker.verify(document)
        _, peak = tracemalloc.get_traced_memory()
    finally:
        tracemalloc.stop()
        gc.enable()
    assert peak < 50 << 20


def test_a_theorem_that_nothing_uses_is_named_and_not_valued(monkeypatch):
    monkeypatch.setattr(theorems, "multiplied_out", None)
    document = of_a_bound([["theorem", 10**6, 10**6 // 2, "tree"], ["start", 4, 0]], 1, 1)
    assert "assumes the tree bound" in checker.verify(document)[-1]


def test_tables_that_would_not_fit_are_refused_before_any_is_filled():
    document = wide_tables()
    document["circuit"]["cnfs"][0].append(list(range(1470, 1500)))
    stages = set()
    with pytest.raises(checker.Invalid, match="too large"):
        checker.verify(document, lambda stage, *_: stages.add(stage))
    assert not any(stage.startswith("Filling") for stage in stages)


def test_a_long_stage_is_forecast_once(monkeypatch):
    said = []
    forecast = checker.Forecast(said.append)
    reports = [(0, "short", 0), (3, "short", 90), (3, "long", 0), (4, "long", 1), (6, "long", 3)]
    for now, stage, done in [*reports, (9, "long", 6)]:
        monkeypatch.setattr(effort.time, "monotonic", lambda now=now: now)
        forecast(stage, done, 100)
    assert said == ["long: 3.0% is done after 3 s, and at this pace the rest takes 97 s"]


def test_large_numbers_are_as_pythons():
    for n, chosen in ((4002, 2001), (9001, 2500), (20_011, 10_000), (10, 3)):
        number = math.comb(n, chosen)
        assert arithmetic.binomial(n, chosen) == number
        assert arithmetic.digits(number) == numerals.digits(number)
    assert arithmetic.digits(10**9000) == "1" + "0" * 9000


def test_arithmetic_in_pieces_is_as_pythons(monkeypatch):
    monkeypatch.setattr(arithmetic, "MOST_PAIRS_OF_BITS", 0)
    rng = random.Random(1)

    def number():
        bits = rng.randint(1, 1500)
        return rng.choice([rng.getrandbits(bits) + 1, 1 << bits, (1 << bits) - 1])

    for _ in range(1000):
        left = rng.choice([1, -1]) * number()
        right = rng.choice([1, -1]) * number()
        assert arithmetic.multiplied(left, right) == left * right
        for near in (-1, 0, 1):
            for dividend in (left + near, left * right + near):
                assert arithmetic.long_division(dividend, right) == divmod(dividend, right)
            for square in (abs(left) + near, left * left + near):
                assert arithmetic.square_root(square) == math.isqrt(square)


def weighted(factor):
    proof = argument_json(plain_branching(3))
    proof["classes"][0]["factor"] = factor
    document = of_a_bound([["weighted", 10**6, 10**6 // 2, 0]], 1, 1)
    document["evidence"]["proofs"] = [proof]
    return document | {"format_version": 3}


@pytest.mark.parametrize(
    "document",
    [
        weighted("9" * 59),
        weighted("1." + "0" * 57 + "1"),
        of_a_bound([["theorem", 10**6, 10**6 // 2, "marking"]], 1, 1),
        of_a_bound([["theorem", 10**6, 10**6 // 2, "shadow"]], 1, 1),
        of_a_bound([["start", 500_000, 0], ["average", 10**6, 10**6 // 2, 0]], 1, 1),
    ],
)
def test_a_control_is_heard_inside_long_arithmetic(document, tmp_path, monkeypatch):
    """It is cancelled in the first operation that is too long for one piece."""
    monkeypatch.setattr(effort, "SECONDS_BETWEEN_REPORTS", 0)
    control = sigma3.Control()
    is_one_piece = arithmetic.is_one_piece
    long_operations = []

    def cancelling_if_long(*lengths):
        if is_one_piece(*lengths):
            return True
        long_operations.append(lengths)
        control.cancel()
        return False

    monkeypatch.setattr(arithmetic, "is_one_piece", cancelling_if_long)
    arithmetic.binomial.cache_clear()
    (tmp_path / "c.json").write_text(json.dumps(document))
    with pytest.raises(sigma3.Stopped, match="interrupted"):
        sigma3.verify(tmp_path / "c.json", control=control)
    assert len(long_operations) == 1


def repeated(item, times=50_000):
    return "[" + ",".join([item] * times) + "]"


SWELLING = {
    "strings": repeated('"ab"'),
    "wide strings": repeated('"😀a"'),
    "small numbers": repeated("1"),
    "numbers": repeated("257"),
    "negative numbers": repeated("-6"),
    "long numbers": repeated("7" * 100),
    "floats": repeated("1e1"),
    "lists": repeated("[1]"),
    "longer lists": repeated("[1,1,1,1,1]"),
    "objects": repeated('{"a":{}}'),
    "keys": json.dumps(dict.fromkeys(range(43_700), 0), separators=(",", ":")),
    "one wide character": '["' + "a" * 500_000 + '😀"]',
    "one escape": '["' + "a" * 500_000 + '\\ud83d\\ude00"]',
}


@pytest.mark.parametrize("encoding", ["utf-8", "utf-16-le"])
@pytest.mark.parametrize("name", SWELLING)
def test_parsing_takes_no_more_than_is_estimated(name, encoding):
    data = SWELLING[name].encode(encoding)
    tracemalloc.start()
    try:
        json.loads(data, object_pairs_hook=loading.without_repeated_keys)
        _, peak = tracemalloc.get_traced_memory()
    finally:
        tracemalloc.stop()
    assert peak <= loading.bytes_for_parsing(data, checker.Effort())


@pytest.mark.parametrize("program", PROGRAMS, ids=lambda program: program[-1])
def test_values_that_would_swell_beyond_the_cap_are_not_parsed(tmp_path, program):
    (tmp_path / "c.gz").write_bytes(gzip.compress(repeated('"ab"', 2_000_000).encode()))
    line = [sys.executable, "-m", *program, tmp_path / "c.gz", "--memory", "60"]
    done = subprocess.run(line, capture_output=True, text=True)
    assert (done.returncode, done.stdout) == (3, "") and "more than 60 MB" in done.stderr
