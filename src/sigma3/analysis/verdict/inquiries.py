"""The questions after a verdict: which inputs are missed, and which CNFs could go."""

import math
from collections.abc import Iterator

from sigma3.analysis.verdict.blocks.structure import Structure
from sigma3.analysis.verdict.checking import DEFAULT_REACH
from sigma3.analysis.verdict.coverage.by_blocks import seconds_for_blocks
from sigma3.analysis.verdict.overlap import gains_and_sole_inputs
from sigma3.analysis.verdict.sieve.tiles import Sieve, estimated_seconds, tiles_of
from sigma3.circuits.model import Circuit, CircuitLike, Model, as_circuit
from sigma3.control import Control, thread_count
from sigma3.enum.api import Models
from sigma3.errors import Stopped
from sigma3.parameters import checked, threshold_for


class _Inquiry:
    """A question on the slice. The blocks may take `for_blocks` seconds; then comes the sieve."""

    def __init__(self, circuit: Circuit, threshold: int | None, reach: float, control: Control):
        self.t = threshold_for(circuit.n, threshold)
        self.reach = reach
        self.structure = Structure(circuit, control)
        self.sieve_seconds = estimated_seconds(circuit, self.t, self.t, 0)
        self.for_blocks = seconds_for_blocks(self.sieve_seconds, reach)
        self.try_blocks = self.structure.seconds <= self.for_blocks

    def blocks_can_list(self) -> bool:
        """Builds the diagram. The strays must then be quicker on its misses than the sieve."""
        structure = self.structure
        if not self.try_blocks:
            return False
        diagram = structure.build(self.for_blocks)
        if not diagram:
            return False
        if not structure.strays.size:
            return True
        seconds = structure.seconds_for_strays(diagram.missed(self.t))
        return seconds <= min(self.sieve_seconds, self.reach)

    def require_sieve(self, otherwise: str) -> None:
        if not self.sieve_seconds <= self.reach or self.sieve_seconds == math.inf:
            raise Stopped("limit", f"{otherwise}: trying every input is out of reach")


def _by_sieve(circuit: Circuit, t: int, jobs: int, control: Control) -> Iterator[Model]:
    sieve = Sieve(circuit, jobs)
    variables = range(1, circuit.n + 1)
    for tile in tiles_of(circuit.n, t, t):
        for point in sieve.missed(tile, control.poll):
            yield tuple(v for v in variables if point >> (v - 1) & 1)


@checked
def missed(
    circuit: CircuitLike,
    threshold: int | None = None,
    *,
    n: int | None = None,
    reach: float = DEFAULT_REACH,
    jobs: int | None = None,
    control: Control | None = None,
) -> Models:
    """Lists the inputs of weight `threshold` that a circuit rejects.

    Args:
        circuit: A `Circuit`, or anything that `as_circuit` takes.
        threshold: The least weight to accept, t. By default it is Majority's, ⌈n/2⌉.
        n: The number of variables, if the input does not state it. By default, the largest one
            used.
        reach: The most core-seconds, by estimate, for which trying every input is begun.
        jobs: The most threads. By default, all the cores that the process may use.
        control: A time limit, a progress function, or a way to cancel.

    Returns:
        An iterator over those inputs, each a tuple of its true variables.

    Raises:
        InputError: An argument cannot be used.
        Stopped: The inputs are beyond `reach`, or `control` ended the work.

    Example:
        >>> list(sigma3.missed(sigma3.parse("x1 & x2 | x1 & x3")))
        [(2, 3)]
    """
    circuit = as_circuit(circuit, n)
    control = control or Control()
    inquiry = _Inquiry(circuit, threshold, reach, control)
    t = inquiry.t
    if inquiry.blocks_can_list():
        batches = inquiry.structure.missed(t)
        found = (ones for points, left in batches for ones in points.each(left))
        return Models(found, control, circuit)
    inquiry.require_sieve("the missed inputs are not listed")
    return Models(_by_sieve(circuit, t, thread_count(jobs), control), control, circuit)


@checked
def alone(
    circuit: CircuitLike,
    threshold: int | None = None,
    *,
    n: int | None = None,
    reach: float = DEFAULT_REACH,
    jobs: int | None = None,
    control: Control | None = None,
) -> tuple[int, ...]:
    """Counts, for each CNF, the inputs of weight `threshold` that it accepts and no other CNF does.

    Args:
        circuit: A `Circuit`, or anything that `as_circuit` takes.
        threshold: The least weight to accept, t. By default it is Majority's, ⌈n/2⌉.
        n: The number of variables, if the input does not state it. By default, the largest one
            used.
        reach: The most core-seconds, by estimate, for which trying every input is begun.
        jobs: The most threads. By default, all the cores that the process may use.
        control: A time limit, a progress function, or a way to cancel.

    Returns:
        A number for each CNF, in their order.

    Raises:
        InputError: An argument cannot be used.
        Stopped: The inputs are beyond `reach`, or `control` ended the work.

    Example:
        >>> sigma3.alone([[[1], [2]], [[1], [2, 3]]])
        (0, 1)
    """
    circuit = as_circuit(circuit, n)
    control = control or Control()
    inquiry = _Inquiry(circuit, threshold, reach, control)
    t = inquiry.t
    if inquiry.try_blocks:
        counts = inquiry.structure.alone(t, inquiry.for_blocks)
        if counts is not None:
            return tuple(counts)
    inquiry.require_sieve("what each CNF accepts alone is not counted")
    _, sole = gains_and_sole_inputs(circuit, t, t, thread_count(jobs), control)
    return tuple(sole)
