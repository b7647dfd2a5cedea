import contextlib
import json
import shutil
import sqlite3
import subprocess
import sys
import time

import pytest

import oracle
import sigma3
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


def test_a_killed_run_resumes(tmp_path, workload, command):
    arguments = ["check", workload("holed", 32), "--json", "--checkpoint", tmp_path / "run.db"]
    with subprocess.Popen([sys.executable, "-m", "sigma3", *arguments, "--jobs", "1"]) as process:
        while not saved_tiles(tmp_path / "run.db") and process.poll() is None:
            time.sleep(0.02)
        process.kill()
    assert saved_tiles(tmp_path / "run.db")
    resumed = json.loads(command(*arguments).stdout)
    assert resumed == json.loads(command(*arguments[:3]).stdout)
    assert resumed["verdict"] == "misses"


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
