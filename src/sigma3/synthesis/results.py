"""What the constructions and searches return, and the checks that each passes first."""

from dataclasses import dataclass, field

from sigma3.analysis.bounds.best import Best, best
from sigma3.analysis.bounds.bound import bounded_kind
from sigma3.analysis.verdict.checking import check
from sigma3.circuits.kind import Kind
from sigma3.circuits.model import Circuit, Cnf
from sigma3.common.control import Control
from sigma3.common.errors import Fault, Stopped
from sigma3.common.numerals import count_base, record_repr, size_base
from sigma3.common.prose import Shown
from sigma3.enum.api import count

_WIDTH_3 = Kind(3, 3, 3)


@dataclass(frozen=True, repr=False)
class FoundFormula(Shown):
    """A sound CNF with many models, and an upper bound on how many one can have.

    Attributes:
        cnf: The CNF.
        threshold: Its τ.
        count: Its number of models of that weight.
        kind: The kind that was asked for.
        upper_bound: No sound CNF of that kind has a larger count.
        proof: What that bound rests on, in a few words.
        optimal: The count meets the bound.
        method: How the CNF was made.
        classes: If they were asked for and all found, a CNF for each largest family of models.
        growth_rate: Copies side by side give counts of this to the n. For display only.
        size_rate: They give circuits of about this to the n, for a threshold that is the same share
            of n as this CNF's. For display only.
        stopped: "timeout" or "interrupted" if the search was cut short.

    Example:
        >>> result = sigma3.build_formula(8)
        >>> result.count, result.optimal, round(result.size_rate, 4)
        (36, True, 1.2779)
    """

    cnf: Cnf = field(repr=False)
    threshold: int
    count: int
    upper_bound: int
    proof: str
    method: str
    stopped: str | None = None
    kind: Kind = _WIDTH_3
    classes: tuple[Cnf, ...] | None = field(default=None, repr=False)
    _recipe: str = field(default="", repr=False, compare=False)  # The `method`, for a sentence.

    __repr__ = record_repr

    @property
    def optimal(self) -> bool:
        return self.count == self.upper_bound

    @property
    def growth_rate(self) -> float:
        """c such that copies of this CNF side by side give counts of c^n. For display only."""
        return count_base(self.count, self.cnf.n)

    @property
    def size_rate(self) -> float:
        """c such that copies of this CNF give circuits of size about c^n. For display only.

        Their threshold is the same share of n as this CNF's, which need not be Majority's.
        """
        return size_base(self.threshold / max(1, self.cnf.n), self.growth_rate)


@dataclass(frozen=True, repr=False)
class FoundCircuit(Shown):
    """A checked circuit for a threshold function, and a lower bound on the size of one.

    Attributes:
        circuit: The circuit.
        threshold: The least weight that it accepts.
        size: Its number of CNFs.
        kind: The kind that was asked for.
        lower_bound: No OR of CNFs of that kind is smaller.
        proof: What that bound rests on, in a few words.
        optimal: The size meets the bound.
        stopped: "timeout" or "interrupted" if the search was cut short.

    Example:
        >>> result = sigma3.build_circuit(12, shipped=True)
        >>> result.size, result.lower_bound, result.proof
        (8, 5, 'weighted branching')
    """

    circuit: Circuit
    threshold: int
    lower_bound: int
    proof: str
    stopped: str | None = None
    kind: Kind = _WIDTH_3

    __repr__ = record_repr

    @property
    def size(self) -> int:
        return self.circuit.size

    @property
    def optimal(self) -> bool:
        return self.size == self.lower_bound


def circuit_of(found: FoundFormula | FoundCircuit) -> Circuit:
    if isinstance(found, FoundCircuit):
        return found.circuit
    return Circuit(found.cnf.n, found.classes or [found.cnf])


def known_for(found: FoundFormula | FoundCircuit, own_kind: bool = False) -> Best:
    """For the kind that was asked for, or for the result's own, as `check` would find it."""
    circuit = circuit_of(found)
    return best(circuit.n, found.threshold, bounded_kind(circuit.kind) if own_kind else found.kind)


def checked_count(cnf: Cnf, t: int, control: Control) -> int:
    """The models of weight t of a CNF that we made, once the counter agrees that τ = t."""
    result = count(cnf, control=control)
    if result.tau != t:
        raise Fault(f"the formula that was made has τ = {result.tau}, not {t}")
    return result.count


def require_computes(circuit: Circuit, t: int, jobs: int, control: Control) -> None:
    result = check(circuit, t, jobs=jobs, control=control)
    if result.verdict == "unknown":
        raise Stopped(
            result.stopped or "limit", "the circuit could not be checked, so it is not given"
        )
    if result.verdict != "computes":
        raise Fault(f"the circuit that was made fails its check: {result.verdict}")
