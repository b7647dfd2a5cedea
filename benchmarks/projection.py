"""Times reading and a sample of tiles of large covers, and projects the whole check.

Also times what Dask adds to each tile, on two local worker processes. Needs the extra `cluster`.
"""

import math
import random
import sys
import tempfile
import time
from pathlib import Path

import distributed

import sigma3
import workloads
from run import heading, row
from sigma3.analysis.verdict.sieve.tiles import Sieve, estimated_seconds, tiles_of

SAMPLED_TILES = 6  # More would steady the projection, but a tile of a large cover is slow.


def project(n: int, path: Path) -> None:
    path.write_text(workloads.dimacs(n, workloads.generate("cover", n)))
    start = time.perf_counter()
    circuit = sigma3.read(path)
    reading = time.perf_counter() - start
    tiles = tiles_of(n, n // 2, n // 2)
    sieve = Sieve(circuit, 1)
    # Drawn by their number of inputs, so that the mean time for an input is unbiased.
    sample = random.Random(1).choices(tiles, [tile.points for tile in tiles], k=SAMPLED_TILES + 1)
    sieve.sift(sample.pop(), False, lambda: None)  # The first tile also sets up the kernel.
    rates = []
    for tile in sample:
        start = time.perf_counter()
        sieve.sift(tile, False, lambda: None)
        rates.append((time.perf_counter() - start) / tile.points)
    seconds = math.comb(n, n // 2) * sum(rates) / len(rates)
    guess = estimated_seconds(circuit, n // 2, n // 2, circuit.size * 6 ** (n // 4))
    sizes = f"{circuit.size:,}", f"{reading:.2f}", f"{len(tiles):,}"
    row(f"cover {n}", *sizes, f"{seconds / len(tiles):.2f}", f"{seconds:,.0f}", f"{guess:,.0f}")


def seconds_to_sieve(circuit: sigma3.Circuit, **where: object) -> float:
    totals = set()
    control = sigma3.Control(progress=lambda stage, done, total: totals.add(total))
    start = time.perf_counter()
    result = sigma3.check(circuit, control=control, **where)
    seconds = time.perf_counter() - start
    if result.coverage.slice not in totals:
        sys.exit("the circuit did not go to the sieve, so no tile was timed")
    return seconds


def dask_overhead() -> None:
    """Two CNFs leave next to no work in a tile, and their blocks differ, so they are sieved."""
    circuit = sigma3.Circuit(32, workloads.generate("cover", 32)[:2])
    options = {"n_workers": 2, "threads_per_worker": 1, "dashboard_address": None}
    with (
        distributed.LocalCluster(host="127.0.0.1", **options) as cluster,
        cluster.get_client() as client,
    ):
        seconds_to_sieve(circuit, cluster=client)  # The workers import sigma3.
        on_a_cluster = seconds_to_sieve(circuit, cluster=client)
        on_threads = seconds_to_sieve(circuit, jobs=2)
    seconds_a_tile = (on_a_cluster - on_threads) / len(tiles_of(32, 16, 16))
    print(f"\nDask adds {1000 * seconds_a_tile:.1f} ms a tile.")


if __name__ == "__main__":
    heading(
        "", "CNFs", "reading", "tiles", "a tile", "projected core-seconds", "`check`'s estimate"
    )
    with tempfile.TemporaryDirectory() as folder:
        for size in sys.argv[1:] or (36, 40, 44):
            project(int(size), Path(folder) / "cover.cnf")
    dask_overhead()
