"""Builds and runs clause_search.cpp, which improves the clauses of a design."""

import os
import subprocess
from collections.abc import Iterator, Sequence
from fractions import Fraction
from pathlib import Path
from typing import Literal, NamedTuple

from records.cells import Cell
from records.designs import Base, Design, Group

Goal = Literal["circuit", "cnf"]

_SOURCE = Path(__file__).resolve().with_suffix(".cpp")
_KERNEL = _SOURCE.parents[2] / "kernel"


class Outcome(NamedTuple):
    design: Design
    missing: Fraction  # A circuit's faults for each orbit of the slice, or the share a CNF misses.


def _counted(numbers: Sequence[int]) -> list[int]:
    return [len(numbers), *numbers]


def _group_numbers(group: Group) -> Iterator[int]:
    yield len(group.generators)
    for generator in group.generators:
        yield from _counted(generator)


def _design_numbers(design: Design) -> Iterator[int]:
    yield from _group_numbers(design.group)
    yield len(design.bases)
    for base in design.bases:
        yield from _group_numbers(base.stabiliser)
        yield from _counted(base.clauses)


class ClauseSearch:
    def __init__(self, folder: Path, flags: Sequence[str] = ("-O3", "-march=native")) -> None:
        self._program = folder / _SOURCE.stem
        compiler = os.environ.get("CXX", "c++")
        line = [compiler, "-std=c++17", *flags, f"-I{_KERNEL}", str(_SOURCE)]
        subprocess.run([*line, "-o", self._program], check=True)

    def run(self, goal: Goal, cell: Cell, start: Design, steps: float, seed: int) -> Outcome:
        words = [goal, int(steps), seed, *cell, *_design_numbers(start)]
        text = " ".join(map(str, words))
        output = subprocess.check_output([self._program], input=text, text=True)
        (missing, total), *rows = (list(map(int, line.split())) for line in output.splitlines())
        bases = [Base(base.stabiliser, row) for base, row in zip(start.bases, rows, strict=True)]
        return Outcome(Design(start.group, bases), Fraction(missing, total))
