"""One list of engines serves `check`, `missed`, `alone`, `prune` and `complete`."""

import pytest

import oracle
import sigma3
from sigma3.analysis.verdict import engines
from workloads import generate


@pytest.fixture
def without_the_sieve(monkeypatch):
    for query in ("coverage", "missed", "alone"):
        monkeypatch.delattr(engines.Sieving, query)


def test_a_doubled_cnf_is_pruned_beyond_the_sieve(without_the_sieve):
    circuit = sigma3.Circuit(36, generate("textbook", 36))
    doubled = circuit | circuit.cnfs[300]
    assert sigma3.prune(doubled).circuit.size == circuit.size


def test_a_dropped_cnf_is_made_up_for_beyond_the_sieve(without_the_sieve):
    circuit = sigma3.Circuit(36, generate("textbook", 36))
    assert sigma3.check(sigma3.complete(circuit[1:]).circuit).computes


def test_the_blocks_settle_soundness_without_the_counter(monkeypatch):
    cnfs = generate("residues", 11)
    counted = sigma3.check(cnfs)
    assert counted.verdict == oracle.truth(11, cnfs, 6)[0] == "computes"
    monkeypatch.setattr(engines.Blocks, "worth", lambda *_: 60)
    monkeypatch.delattr(engines.Counter, "soundness")
    assert sigma3.check(cnfs).cnfs == counted.cnfs
    too_light = sigma3.check(cnfs, 7)
    assert too_light.verdict == "accepts-light" and len(too_light.witness.ones) == 6
