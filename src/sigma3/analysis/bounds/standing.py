"""What is known, against which a CNF or a circuit that was made can be judged."""

from typing import NamedTuple

from sigma3.analysis.bounds.best import Best, best
from sigma3.analysis.bounds.bound import bounded_kind
from sigma3.circuits.kind import Kind
from sigma3.circuits.model import Circuit


class Standing(NamedTuple):
    """For the kind that was `asked` for, and for the result's `own`, as `check` would find it.

    Each is derived when it is first wanted.
    """

    circuit: Circuit
    threshold: int
    asked_kind: Kind

    @property
    def own_kind(self) -> Kind:
        return bounded_kind(self.circuit.kind)

    @property
    def asked(self) -> Best:
        return best(self.circuit.n, self.threshold, self.asked_kind)

    @property
    def own(self) -> Best:
        return best(self.circuit.n, self.threshold, self.own_kind)
