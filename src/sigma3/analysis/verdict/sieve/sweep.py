"""Runs the sieve over all the tiles of a range of weights, and adds up what it finds."""

import contextlib
from collections.abc import Callable, Generator, Sequence
from dataclasses import dataclass
from typing import TYPE_CHECKING

from sigma3 import log
from sigma3.analysis.verdict.sieve.tiles import Sieve, Tally, Tile
from sigma3.circuits.model import Circuit, Model
from sigma3.control import Control, in_threads

if TYPE_CHECKING:
    from sigma3.analysis.verdict.sieve.checkpoint import Checkpoint

Runner = Callable[[Sequence[Tile], bool], Generator[tuple[int, Tally], None, None]]
"""Sifts tiles, with `first_only` or not, and yields each one's index and tally in any order."""


def local_runner(circuit: Circuit, jobs: int, control: Control) -> Runner:
    sieve = Sieve(circuit, jobs)
    return lambda tiles, first_only: in_threads(
        lambda tile, poll: sieve.sift(tile, first_only, poll), tiles, jobs, control
    )


@dataclass
class Sweep:
    """What the finished tiles show. It stays true if the sweep is stopped half way."""

    points: int = 0
    missed: int = 0
    first: Model | None = None  # The miss in the earliest tile, whatever order they finish in.

    def run(
        self,
        tiles: Sequence[Tile],
        first_only: bool,
        runner: Runner,
        checkpoint: "Checkpoint | None",
        report: Callable[[int, int], None],
    ) -> None:
        """With `first_only`, ends once every tile before the first miss is done."""
        done = [False] * len(tiles)
        first_miss_at = len(tiles)
        first_not_done = 0
        sizes = _sizes(tiles)
        total = sum(sizes)

        def take(index: int, tally: Tally) -> bool:
            """Returns whether the sweep may end."""
            nonlocal first_miss_at, first_not_done
            done[index] = True
            self.points += sizes[index]
            self.missed += tally.missed
            if tally.missed and index < first_miss_at:
                first_miss_at = index
                self.first = tally.first
            while first_not_done < len(tiles) and done[first_not_done]:
                first_not_done += 1
            return first_only and first_not_done > first_miss_at

        if checkpoint:
            for index, tile in enumerate(tiles):
                tally = checkpoint.recall(tile)
                if tally and take(index, tally):
                    return
        waiting = [index for index in range(len(tiles)) if not done[index]]
        log.info("%d of %d tiles are still to sift", len(waiting), len(tiles))
        report(self.points, total)
        with contextlib.closing(runner([tiles[i] for i in waiting], first_only)) as finished:
            for position, tally in finished:
                index = waiting[position]
                if checkpoint:
                    checkpoint.record(tiles[index], tally)
                if take(index, tally):
                    return
                report(self.points, total)


def _sizes(tiles: Sequence[Tile]) -> list[int]:
    """Each tile's number of points. Most tiles share it with many others, so it is kept."""
    by_shape: dict[tuple[int, int, int], int] = {}
    sizes = []
    for tile in tiles:
        ones = tile.fixed.bit_count()
        shape = tile.free, tile.lightest - ones, tile.heaviest - ones
        if shape not in by_shape:
            by_shape[shape] = tile.points
        sizes.append(by_shape[shape])
    return sizes
