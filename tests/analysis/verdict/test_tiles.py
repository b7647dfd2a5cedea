import math
import random

import numpy as np
import pytest

import oracle
import sigma3
from sigma3 import _kernel
from sigma3.analysis.verdict.inquiries import overlap_of
from sigma3.analysis.verdict.sieve.bitslices import tile_points
from sigma3.analysis.verdict.sieve.tiles import Sieve, sieve_path, tiles_of
from sigma3.circuits.model import packed
from workloads import generate


def nothing():
    pass


@pytest.mark.parametrize("path", _kernel.sieve_paths())
def test_every_path_matches_the_truth_table(path):
    rng = random.Random(1)
    for _ in range(70):
        n = rng.choice((1, 5, 9, 12, 15, 16))
        low, t = rng.randint(max(0, n - 6), n), rng.randint(n // 3, 2 * n // 3)
        size = rng.choice((2, 30, 90))
        circuit = [oracle.sound_cnf(rng, n, t) + oracle.random_cnf(rng, n)[:2] for _ in range(size)]
        sieve = _kernel.Sieve(n, low, [packed(sigma3.Cnf(n, c)) for c in circuit], path, 1)
        heaviest = rng.choice((t, n))
        wanted = (oracle.weights(n) >= t) & (oracle.weights(n) <= heaviest)
        tables = np.array([oracle.table(n, cnf) & wanted for cnf in circuit])
        left = np.flatnonzero(wanted & ~tables.any(axis=0))
        first = min(map(int, left), key=lambda x: (x >> low, x.bit_count(), x), default=None)
        assert sieve.run(0, 1 << n - low, t, heaviest, False, nothing) == (len(left), first)
        gains, sole = sieve.overlap(0, 1 << n - low, t, heaviest, nothing)
        assert list(np.cumsum(gains)) == list(np.logical_or.accumulate(tables).sum(axis=1))
        assert sole == list((tables & (tables.sum(axis=0) == 1)).sum(axis=1))


@pytest.mark.parametrize("path", _kernel.sieve_paths())
@pytest.mark.parametrize("family", ["cover", "lifted"])
def test_every_path_matches_the_python_sieve_through_repacking(path, family, monkeypatch):
    monkeypatch.setenv("SIGMA3_SIMD", path)
    assert sieve_path() == path
    circuit = sigma3.Circuit(24, generate(family, 24)[:350])
    for tile in tiles_of(24, 12, 12)[2:5]:
        points = tile_points(24, tile.free, tile.fixed, 12)
        missed = points.missed_by(circuit, nothing).bit_count()
        assert Sieve(circuit, 1).sift(tile, False, nothing).missed == missed > 0


def test_an_unknown_path_is_refused(monkeypatch):
    monkeypatch.setenv("SIGMA3_SIMD", "mmx")
    with pytest.raises(sigma3.InputError, match="portable"):
        sigma3.check([[[1]]])


@pytest.mark.parametrize(
    ("n", "t"), [(0, 0), (5, 2), (28, 14), (36, 18), (45, 4), (300, 2), (70, 68)]
)
def test_tiles_hold_the_slice_exactly(n, t):
    tiles = tiles_of(n, t, t)
    assert sum(tile.points for tile in tiles) == math.comb(n, t)
    spans = sorted((tile.fixed << tile.free, tile.fixed + 1 << tile.free) for tile in tiles)
    assert all(spans[i][1] <= spans[i + 1][0] for i in range(len(spans) - 1))


def test_redundant_cnfs_are_those_that_can_be_dropped():
    rng = random.Random(2)
    for _ in range(60):
        n = rng.randint(2, 7)
        circuit = [
            oracle.sound_cnf(rng, n, n // 2) + oracle.random_cnf(rng, n)[:1] for _ in range(6)
        ]
        whole = oracle.union(n, circuit)
        spare = [
            i + 1
            for i in range(6)
            if (oracle.union(n, circuit[:i] + circuit[i + 1 :]) == whole).all()
        ]
        assert (
            list(
                overlap_of(
                    sigma3.Circuit(n, circuit), n // 2, False, 1, 0, sigma3.Control()
                ).redundant
            )
            == spare
        )
