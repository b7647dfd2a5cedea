"""The question that every way answers: does some CNF accept each input of these weights?"""

from abc import ABC, abstractmethod
from dataclasses import dataclass, field
from functools import cached_property
from typing import TYPE_CHECKING, ClassVar

from sigma3.analysis.verdict.blocks.structure import Structure
from sigma3.analysis.verdict.sieve.sweep import Runner, Sweep
from sigma3.analysis.verdict.sieve.tiles import estimated_seconds
from sigma3.circuits.model import Circuit, Model
from sigma3.control import Control

if TYPE_CHECKING:
    from sigma3.analysis.verdict.sieve.checkpoint import Checkpoint

_SHARE_ONCE_REFUTED = 1e-3  # Of the reach. The verdict is known, and only a figure is at stake.


@dataclass(frozen=True)
class Means:
    """What the caller of `check` allows the ways to use."""

    reach: float
    seed: int
    steps: int  # For the count of one CNF.
    runner: Runner
    checkpoint: "Checkpoint | None"
    control: Control
    structure: Structure


@dataclass
class Findings:
    """What is known of a range of weights. It stays true if the work is stopped half way."""

    covered: bool = False  # Every input is shown to be accepted.
    by_solver: bool = False
    lone_miss: Model | None = None  # Found without counting the misses.
    sweep: Sweep = field(default_factory=Sweep)
    skipped_seconds: float | None = None

    @property
    def miss(self) -> Model | None:
        return self.lone_miss if self.sweep.first is None else self.sweep.first


@dataclass(frozen=True)
class Question:
    """Weights `lightest` to `heaviest`: the slice of weight t, or everything above it."""

    circuit: Circuit
    t: int
    lightest: int
    heaviest: int
    slice: int
    summed: int | None  # The CNFs' counts on the slice, if all are known.
    largest: int
    means: Means
    findings: Findings

    @property
    def on_slice(self) -> bool:
        return self.heaviest == self.t

    @property
    def falls_short(self) -> bool:
        """The counts alone show that an input is missed."""
        return self.on_slice and self.summed is not None and self.summed < self.slice

    @property
    def settled(self) -> bool:
        """After a miss, only the size of the union on the slice may still be wanted."""
        if self.findings.miss is None:
            return self.findings.covered
        return not self.on_slice or self.findings.sweep.missed > 0 or self.largest == self.summed

    @property
    def reach(self) -> float:
        """Once a circuit is refuted, the exact union is worth only a share of the reach."""
        refuted = self.falls_short or self.findings.miss is not None
        return self.means.reach * _SHARE_ONCE_REFUTED if refuted else self.means.reach

    @cached_property
    def sieve_seconds(self) -> float:
        return estimated_seconds(self.circuit, self.lightest, self.heaviest, self.summed or 0)


class Way(ABC):
    name: ClassVar[str]  # For the log.
    tries_every_input: ClassVar[bool] = False  # If it is passed over, the result has its estimate.

    @abstractmethod
    def estimate(self, question: Question) -> float:
        """Rough core-seconds, from the input alone; infinite where this way cannot help."""

    @abstractmethod
    def answer(self, question: Question) -> None:
        """Adds what it learns to the question's findings."""
