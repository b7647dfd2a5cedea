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
        done, first_at, settled = [False] * len(tiles), len(tiles), 0
        sizes = {ones: tile.points for ones, tile in {_shape(t): t for t in tiles}.items()}
        total = sum(sizes[_shape(tile)] for tile in tiles)

        def take(index: int, tally: Tally) -> bool:
            nonlocal first_at, settled
            done[index] = True
            self.points += sizes[_shape(tiles[index])]
            self.missed += tally.missed
            if tally.missed and index < first_at:
                first_at, self.first = index, tally.first
            while settled < len(tiles) and done[settled]:
                settled += 1
            return first_only and settled > first_at

        for index, tile in enumerate(tiles if checkpoint else ()):
            if checkpoint and (tally := checkpoint.recall(tile)) and take(index, tally):
                return
        waiting = [index for index in range(len(tiles)) if not done[index]]
        log.info("%d of %d tiles are still to sift", len(waiting), len(tiles))
        report(self.points, total)
        with contextlib.closing(runner([tiles[i] for i in waiting], first_only)) as finished:
            for position, tally in finished:
                if checkpoint:
                    checkpoint.record(tiles[waiting[position]], tally)
                if take(waiting[position], tally):
                    return
                report(self.points, total)


def _shape(tile: Tile) -> tuple[int, int, int]:
    """Tiles of one shape have the same number of points."""
    return tile.free, tile.lightest - tile.fixed.bit_count(), tile.heaviest - tile.lightest
