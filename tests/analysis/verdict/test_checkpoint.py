import contextlib
import json
import shutil
import signal
import sqlite3
import subprocess
import sys

import pytest

import oracle
import sigma3
from sigma3.analysis.verdict.sieve import checkpoint
from sigma3.analysis.verdict.sieve.tiles import Sieve
from workloads import generate


def saved_tiles(path):
    with (
        contextlib.suppress(sqlite3.Error),
        contextlib.closing(sqlite3.connect(f"file:{path}?mode=ro", uri=True)) as database,
    ):
        return database.execute("SELECT count(*) FROM tiles").fetchone()[0]
    return 0


@pytest.fixture
def sifted(monkeypatch):
    tiles, sift = [], Sieve.sift
    monkeypatch.setattr(
        Sieve, "sift", lambda self, tile, *rest: tiles.append(tile) or sift(self, tile, *rest)
    )
    return tiles


@pytest.mark.parametrize("family", ["cover", "holed", "lifted"])
def test_a_stopped_run_resumes_without_redoing_tiles(tmp_path, sifted, family):
    circuit, path = sigma3.Circuit(24, generate(family, 24)), tmp_path / "run.db"
    expected, all_tiles = sigma3.check(circuit, jobs=1), list(sifted)
    sifted.clear()
    control = sigma3.Control(progress=lambda *_: len(sifted) == 5 and control.cancel())
    assert sigma3.check(circuit, checkpoint=path, jobs=1, control=control).stopped
    assert sigma3.check(circuit, checkpoint=path, jobs=1) == expected
    assert sigma3.check(circuit, checkpoint=path, jobs=3) == expected
    assert sifted == all_tiles


HALTING = """
import itertools, time, sigma3.cli
from sigma3.analysis.verdict.sieve import checkpoint, tiles
checkpoint._SECONDS_BETWEEN_COMMITS = 0
sift, calls = tiles.Sieve.sift, itertools.count()
tiles.Sieve.sift = lambda *arguments: sift(*arguments) if next(calls) < 5 else time.sleep(600)
sigma3.cli.main()
"""


def test_a_killed_run_resumes(tmp_path, workload, command):
    """The run halts in its sixth tile, so it cannot end but by the kill."""
    arguments = ["check", workload("holed", 28), "--json", "--checkpoint", tmp_path / "run.db"]
    with subprocess.Popen([sys.executable, "-c", HALTING, *arguments, "--jobs", "1"]) as process:
        try:
            oracle.wait_until(lambda: saved_tiles(tmp_path / "run.db"))
        finally:
            process.kill()
    assert process.returncode == -signal.SIGKILL and 0 < saved_tiles(tmp_path / "run.db") <= 5
    resumed = json.loads(command(*arguments).stdout)
    assert resumed == json.loads(command(*arguments[:3]).stdout)
    assert resumed["verdict"] == "misses" and saved_tiles(tmp_path / "run.db") > 5


def test_a_wrong_or_damaged_checkpoint_is_refused_and_left_alone(tmp_path):
    circuit, path = sigma3.read(oracle.EXAMPLES / "misses-overlap.cnf"), tmp_path / "run.db"
    sigma3.check(circuit, checkpoint=path)
    good, other = path.read_bytes(), sigma3.read(oracle.EXAMPLES / "majority8.cnf")
    for content, checked, threshold, cause in (
        (good, other, 4, "another circuit"),
        (good, circuit, 3, "threshold 4"),
        (good[: len(good) // 2], circuit, 4, "damaged"),
        (good.replace(b"[16, ", b"[ 0, "), circuit, 4, "seal"),
        (good[:63] + b"\2" + good[64:], circuit, 4, "format version 2"),
        (b"p cnf 8 0\n", circuit, 4, "no sigma3 checkpoint"),
    ):
        path.write_bytes(content)
        with pytest.raises(sigma3.InputError, match=cause):
            sigma3.check(checked, threshold, checkpoint=path)
        assert path.read_bytes() == content and list(tmp_path.iterdir()) == [path]


def test_a_version_1_checkpoint_is_used_whole(tmp_path, sifted):
    path = shutil.copy(oracle.DATA / "checkpoint-v1.db", tmp_path)
    result = sigma3.check(generate("lifted", 24), checkpoint=path)
    assert (result.verdict, len(result.witness.ones), sifted) == ("misses", 15, [])


@pytest.mark.parametrize("released", [True, False])
def test_a_reader_of_the_checkpoint_only_delays_the_rows(tmp_path, monkeypatch, sifted, released):
    monkeypatch.setattr(checkpoint, "_SECONDS_BETWEEN_COMMITS", 0)
    monkeypatch.setattr(checkpoint, "_SECONDS_TO_CLOSE", 0.2)
    circuit, path = generate("holed", 24), tmp_path / "run.db"
    sigma3.check(circuit, checkpoint=path, control=sigma3.Control(timeout=0))
    with contextlib.closing(sqlite3.connect(path)) as reader:
        reader.executescript("BEGIN; SELECT * FROM tiles;")

        def progress(stage, *_):
            if released and stage.startswith("Waiting"):
                reader.rollback()

        with contextlib.nullcontext() if released else pytest.warns(match="not saved"):
            result = sigma3.check(
                circuit, checkpoint=path, control=sigma3.Control(progress=progress)
            )
    assert result.verdict == "misses" and saved_tiles(path) == len(sifted) * released


def test_the_journal_of_a_deleted_checkpoint_is_not_played_back(tmp_path):
    path, journal = tmp_path / "run.db", tmp_path / "run.db-journal"
    sigma3.check(generate("holed", 16), checkpoint=path)
    with contextlib.closing(sqlite3.connect(path)) as database:
        database.executescript("PRAGMA synchronous = OFF; BEGIN; DELETE FROM run;")
        stale = journal.read_bytes()
    path.unlink()
    journal.write_bytes(stale)
    assert sigma3.check(generate("cover", 16), checkpoint=path).verdict == "computes"
    path.unlink()
    journal.write_text("my notes")
    with pytest.raises(sigma3.InputError, match="another file has"):
        sigma3.check([[[1]]], checkpoint=path)
    assert journal.read_text() == "my notes"


@pytest.mark.parametrize("name", [":memory:", "file:x", "file:x?mode=ro"])
def test_names_that_mean_something_to_sqlite_are_files(tmp_path, monkeypatch, sifted, name):
    monkeypatch.chdir(tmp_path)
    first, again = (sigma3.check(generate("holed", 16), checkpoint=name) for _ in range(2))
    assert first == again and len(sifted) == 1 and [p.name for p in tmp_path.iterdir()] == [name]
