"""Writing a certificate for a result, and verifying one."""

import json
import math
import os
from collections.abc import Iterable, Mapping
from dataclasses import dataclass, field
from typing import Any, cast

from sigma3.analysis.verdict.claims import check_claims, count_claims, decimal
from sigma3.analysis.verdict.results import Check, count_on_slice
from sigma3.certificates import checker
from sigma3.certificates.envelope import envelope, write_certificate
from sigma3.certificates.prover import Prover
from sigma3.circuits.model import Circuit, CircuitLike, CnfLike, as_circuit, as_cnf
from sigma3.control import Control, without_collection
from sigma3.display import Shown
from sigma3.enum.api import Count, from_start
from sigma3.errors import Fault, InputError, Stopped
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


def _disagreement(number: int) -> Fault:
    return Fault(f"the proof for CNF {number} disagrees with the result; is it of this circuit?")


def _blocks_for(circuit: Circuit, result: Check, control: Control) -> checker.Blocks | None:
    """The checker's own view of the blocks, if the check went by them and they suit it."""
    if not result.blocks:
        return None
    formulas = [checker.formula_of(cnf.clauses) for cnf in circuit.cnfs]
    try:
        blocks = checker.Blocks(circuit.n, [*map(list, result.blocks)], formulas, control.report)
        blocks.missed(0, blocks.all)
    except checker.Invalid:
        return None
    return blocks


def _prove_check(
    circuit: Circuit, result: Check, blocks: checker.Blocks | None, prover: Prover, control: Control
) -> Any:
    """The claims of `result`, less what the checker could not establish."""
    if result.verdict == "misses" and not result.sound:
        raise Stopped("limit", "no certificate is written, because soundness is undecided")
    claims, t = check_claims(result), result.threshold
    for index, (cnf, known) in enumerate(zip(circuit.cnfs, result.cnfs, strict=True)):
        control.report("Writing the proof", index, circuit.size)
        tau = math.inf if known.tau is None else known.tau
        if blocks and (words := blocks.words[index]):
            weight, count = blocks.value(words)
        else:
            budget = tau if known.complete else t - 1 if result.sound else -1
            weight, count = prover.prove(checker.formula_of(cnf.clauses), budget)
        on_slice = None if count is None else count_on_slice(weight, count, t)
        if known.complete and (count is None or (weight, on_slice) != (tau, known.count)):
            raise _disagreement(index + 1)
        claims["cnfs"][index] = {"tau": weight if count else None, "count": decimal(on_slice)}
    counts = [cnf["count"] for cnf in claims["cnfs"]]
    if None in counts:
        claims["coverage"]["sum"] = None
    elif result.coverage.sum is None:
        raise Stopped("limit", "no certificate is written, because some counts were left open")
    beyond = result.coverage.slice > checker.MAX_SIEVED or circuit.n > 64
    if blocks:
        left = blocks.missed(0, blocks.all)[t] if blocks.strays else 0
        beyond = beyond and left > checker.MAX_LEFT_TO_STRAYS
    if beyond and result.verdict == "misses" and (circuit.size > 1 or None in counts):
        claims["coverage"]["covered"] = None
    return claims


def _in_doubt(result: Check, blocks: checker.Blocks | None) -> bool:
    """Might the coverage be beyond the checker?"""
    if blocks and (
        not blocks.strays or max(blocks.missed(0, blocks.all), default=-1) < result.threshold
    ):
        return False
    return result.by_solver or result.n > 40


def _require_verifiable(document: Any, control: Control) -> None:
    try:
        checker.verify(document, control.report)
    except checker.Invalid as error:
        way_out = "`convert --to soundness` and `--to completeness` give a route by SAT proofs"
        raise Stopped("limit", f"no certificate is written: {error}. {way_out}") from None


@without_collection()
def certify(
    circuit: CircuitLike,
    result: Check | Count,
    path: Path,
    *,
    start: str | Iterable[int] | None = None,
    nae: bool = False,
    control: Control | None = None,
) -> None:
    """Writes a certificate of `result` to `path`, gzipped if that ends in ".gz".

    For a `Count`, `circuit` is the one CNF, and `start` and `nae` are as they were for `count`.
    """
    control = control or Control()
    prover, blocks = Prover(control), None
    if isinstance(result, Count):
        cnf = as_cnf(cast(CnfLike, circuit), result.n)
        circuit = circuit if isinstance(circuit, Circuit) else Circuit(cnf.n, [cnf])
        seen, ones = from_start(cnf, None, start, nae)
        tau = math.inf if result.tau is None else result.tau
        control.report("Writing the proof")
        if prover.prove(checker.formula_of(seen.clauses), tau) != (tau, result.count):
            raise _disagreement(1)
        claims = count_claims(result) | ({"nae": True} if nae else {})
        if true := set(ones):
            claims["from"] = "".join("01"[v in true] for v in range(1, cnf.n + 1))
    else:
        circuit = as_circuit(circuit, result.n)
        if (result.n, result.size) != (circuit.n, circuit.size):
            raise InputError("the result is not of this circuit")
        blocks = _blocks_for(circuit, result, control)
        claims = _prove_check(circuit, result, blocks, prover, control)
    evidence = prover.evidence() | ({"blocks": blocks.blocks} if blocks else {})
    text = envelope(2 if blocks else 1, claims, evidence, circuit)  # Version 1 where it will do.
    if isinstance(result, Check) and _in_doubt(result, blocks):
        _require_verifiable(json.loads(text), control)
    write_certificate(path, text)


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
    control: Control | None = None,
) -> Verification:
    """Runs the independent checker and sees that the certificate speaks of what is given.

    Raises `InputError` for a file that is no certificate, or one of a newer format.
    """
    control = control or Control()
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
        findings = tuple(checker.verify(document, control.report))
        assumes = tuple(checker.assumptions(document))
        return Verification(True, None, findings, document["claims"], assumes)
    except checker.Invalid as error:
        return Verification(False, str(error), ())
    except checker.NotACertificate as error:
        raise InputError(f"this is no certificate: {error}", os.fspath(path)) from None
