"""The independent checker, run on a file and compared with what the caller expects."""

import os
from collections.abc import Mapping
from dataclasses import dataclass, field
from typing import Any

from sigma3 import log
from sigma3.certificates import checker
from sigma3.circuits.model import Circuit, CircuitLike, as_circuit
from sigma3.control import Control, thread_count, without_collection
from sigma3.display import Shown
from sigma3.errors import InputError
from sigma3.files import Path
from sigma3.parameters import whole_number


@dataclass(frozen=True)
class Verification(Shown):
    """If `valid`, `findings` is what holds; if not, `problem` is the first false step.

    `claims` is the valid certificate's claims, and `assumes` the theorems that it takes on trust.
    """

    valid: bool
    problem: str | None
    findings: tuple[str, ...] = field(repr=False)
    claims: Mapping[str, Any] | None = field(default=None, repr=False, hash=False)
    assumes: tuple[str, ...] = field(default=(), repr=False)

    def __bool__(self) -> bool:
        return self.valid


def _difference(n: int, cnfs: list[list[list[int]]], circuit: Circuit) -> str | None:
    if (n, len(cnfs)) != (circuit.n, circuit.size):
        return f"it has n = {n} and {len(cnfs)} CNFs, not n = {circuit.n} and {circuit.size}"
    for number, (theirs, ours) in enumerate(zip(cnfs, circuit.cnfs, strict=True), 1):
        same_order = tuple(map(tuple, theirs)) == (clauses := ours.clauses)
        if not same_order and set(map(frozenset, theirs)) != set(map(frozenset, clauses)):
            return f"CNF {number} has other clauses"
    return None


@without_collection()
def verify(
    path: Path,
    circuit: CircuitLike | None = None,
    *,
    threshold: int | None = None,
    jobs: int | None = None,
    control: Control | None = None,
) -> Verification:
    """Runs the independent checker and sees that the certificate speaks of what is given.

    Raises `InputError` for a file that is no certificate, or one of a newer format.
    """
    control, jobs = control or Control(), thread_count(jobs)
    try:
        document = checker.load(os.fspath(path))
        if circuit is not None:
            difference = _difference(*checker.circuit_of(document), as_circuit(circuit))
            checker.require(not difference, f"it speaks of another circuit: {difference}")
        if threshold is not None:
            checker.is_of_a_bound(document)
            wanted = whole_number(threshold, "the threshold", 0)
            stated = document["claims"].get("threshold")
            other = f"the threshold {stated}" if type(stated) is int else "no threshold"
            checker.require(stated == wanted, f"it speaks of {other}, and {wanted} was asked for")
        with log.running("the checker", "on up to %d threads", jobs):
            findings = tuple(checker.verify(document, control.report, jobs))
        assumes = tuple(checker.assumptions(document))
        return Verification(True, None, findings, document["claims"], assumes)
    except checker.Invalid as error:
        return Verification(False, str(error), ())
    except checker.NotACertificate as error:
        raise InputError(f"this is no certificate: {error}", os.fspath(path)) from None
