"""What the reports show comes from the results, as data."""

import dataclasses
import pickle

import oracle
import sigma3
from sigma3.analysis.verdict import results
from sigma3.reports.wording.bound import range_document

MAJORITY = sigma3.read(oracle.EXAMPLES / "majority8.cnf")
WITH_A_COPY = sigma3.Circuit(8, [*MAJORITY.cnfs, MAJORITY.cnfs[0]])


def test_spare_cnfs_are_sought_once_and_not_by_check(monkeypatch):
    calls = []
    real = results.redundant_if_quick
    monkeypatch.setattr(results, "redundant_if_quick", lambda *a: calls.append(a) or real(*a))
    result = sigma3.check(WITH_A_COPY)
    assert not calls
    assert "CNFs 1, 4 can be dropped" in str(result) and "<code " in result._repr_html_()
    assert result.spare_cnfs == (1, 4) and len(calls) == 1
    assert str(pickle.loads(pickle.dumps(result))) == str(result)


def test_spare_cnfs_are_none_where_they_are_not_known():
    assert sigma3.check(MAJORITY).spare_cnfs == ()
    assert sigma3.check(MAJORITY[:2]).spare_cnfs is None
    assert dataclasses.replace(sigma3.check(WITH_A_COPY), circuit=None).spare_cnfs is None


def test_a_table_cites_the_sources_of_its_derivations():
    bounds = [sigma3.bound(22, monotone=True), sigma3.bound(9)]
    document = range_document(bounds)
    cited = [str(note).partition(":")[0] for note in document.notes[1:]]
    assert bounds[0].best.count.derivation.sources == {"exact-monotone"}
    assert [row[-2:] for row in document.table.rows] == [
        ("exact-monotone", "exact-monotone"),
        ("SAT", "classified"),
    ]
    assert cited == ["classified", "exact-monotone", "SAT"]


def test_the_sieve_names_its_weights_and_progress_stays_plain():
    stages = []
    control = sigma3.Control(progress=lambda stage, done, total: stages.append(stage))
    sigma3.check(sigma3.read(oracle.EXAMPLES / "misses-heavier.cnf"), control=control)
    sieving = [stage for stage in dict.fromkeys(stages) if stage.startswith("Sieving")]
    assert sieving == ["Sieving weight 2", "Sieving weight 3 and up"]
    assert {type(stage) for stage in stages} == {str}


def test_a_count_has_rates_only_if_its_copies_would_serve_for_majority():
    assert "copies" not in str(sigma3.count([[1, 2], [2, 3]]))
    assert "1.2779^n monotone 3-CNFs for Majority" in str(
        sigma3.count(sigma3.at_least(2, range(1, 5)))
    )
