"""The certificate of a check or of a count."""

import contextlib
import json
import math
from collections.abc import Iterable, Sequence
from typing import Any, NamedTuple, cast

from sigma3 import log
from sigma3.analysis.verdict.blocks.partition import find_blocks
from sigma3.analysis.verdict.claims import check_claims, count_claims, decimal
from sigma3.analysis.verdict.results import Check, count_on_slice
from sigma3.certificates import checker
from sigma3.certificates.checker import Formula, Value
from sigma3.certificates.envelope import compact, envelope, naming_the_loss, write_certificate
from sigma3.certificates.prover import Prover, TooLong
from sigma3.circuits.model import (
    Circuit,
    CircuitLike,
    CnfLike,
    as_circuit,
    as_one_cnf,
    literal_count,
)
from sigma3.control import Control, thread_count, without_collection
from sigma3.enum.api import Count, from_start
from sigma3.enum.compiled import DEFAULT_MEMORY
from sigma3.errors import Fault, InputError, Stopped
from sigma3.files import Path

_Partition = Sequence[Sequence[int]] | None


class _Means(NamedTuple):
    memory: int
    jobs: int
    control: Control


def _disagreement(number: int) -> Fault:
    return Fault(f"the proof for CNF {number} disagrees with the result; is it of this circuit?")


def _blocks_for(
    n: int, partition: _Partition, formulas: list[Formula], control: Control
) -> checker.Blocks | None:
    """The checker's own view of the blocks, if there are some and they suit it."""
    if not partition:
        return None
    try:
        blocks = checker.Blocks(n, [*map(list, partition)], formulas, control.report)
        blocks.missed(0, blocks.all)
    except checker.Invalid:
        return None
    return blocks


def _prove(
    formulas: list[Formula], complete: list[bool], need: int, prover: Prover, control: Control
) -> tuple[str, list[Value]]:
    """Evidence for the counts that are complete, or failing that only for τ ≥ need; its values."""
    try:
        evidence = prover.evidence([None if known else need for known in complete])
        if all(complete):
            return evidence, [*map(prover.value, range(len(formulas)))]
    except TooLong:
        if not any(complete):
            raise
        evidence = prover.evidence([need] * len(formulas))
    # A proof of a lower bound may happen to show more, and the claims must say all that it shows.
    parsed = json.loads(f"{{{evidence}}}")
    return evidence, checker.replay(formulas, parsed, checker.FORMAT_VERSION, control.report)


def _claims_shown(result: Check, values: Sequence[Value], blocks: checker.Blocks | None) -> Any:
    """The claims of `result`, less what the checker could not establish."""
    claims, t, counts = check_claims(result), result.threshold, list[int | None]()
    for index, ((weight, count), known) in enumerate(zip(values, result.cnfs, strict=True)):
        counts.append(None if count is None else count_on_slice(weight, count, t))
        tau = weight if count else None
        if known.complete and count is not None and (tau, counts[-1]) != (known.tau, known.count):
            raise _disagreement(index + 1)
        claims["cnfs"][index] = {"tau": tau, "count": decimal(counts[-1])}
    claims["coverage"]["sum"] = None if None in counts else decimal(sum(filter(None, counts)))
    beyond = result.coverage.slice > checker.MAX_SIEVED or result.n > 64
    if blocks:
        left = blocks.missed(0, blocks.all)[t] if blocks.strays else 0
        beyond = beyond and left > checker.MAX_LEFT_TO_STRAYS
    if beyond and result.verdict == "misses" and (result.size > 1 or None in counts):
        claims["coverage"]["covered"] = None
    return claims


def _in_doubt(result: Check, blocks: checker.Blocks | None) -> bool:
    """Might the coverage be beyond the checker?"""
    if blocks and (
        not blocks.strays or max(blocks.missed(0, blocks.all), default=-1) < result.threshold
    ):
        return False
    return result.by_solver or result.n > 40


def _on_blocks(circuit: Circuit, result: Check, partition: _Partition, means: _Means) -> str:
    """Raises `checker.Invalid` if the coverage is beyond the checker."""
    _, jobs, control = means
    formulas = [checker.formula_of(cnf.clauses) for cnf in circuit.cnfs]
    blocks = _blocks_for(circuit.n, partition, formulas, control)
    rooted = blocks.strays if blocks else formulas
    all_words = blocks.words if blocks else [None] * circuit.size
    complete = [
        cnf.complete for cnf, words in zip(result.cnfs, all_words, strict=True) if not words
    ]
    need, prover = result.threshold if result.sound else 0, Prover(rooted, *means)
    evidence, values = _prove(rooted, complete, need, prover, control)
    if blocks:
        evidence, values = f'{evidence},"blocks":{compact(blocks.blocks)}', blocks.values(values)
    text = envelope(_claims_shown(result, values, blocks), evidence, circuit)
    if _in_doubt(result, blocks):
        checker.verify(json.loads(text), control.report, jobs)
    return text


def _of_check(circuit: Circuit, result: Check, means: _Means) -> str:
    if (result.n, result.size) != (circuit.n, circuit.size):
        raise InputError("the result is not of this circuit")
    if result.verdict == "misses" and not result.sound:
        raise Stopped("limit", "soundness is undecided")
    try:
        return _on_blocks(circuit, result, result.blocks, means)
    except checker.Invalid as error:
        way_out = (
            "The SAT queries soundness and completeness, which convert writes, are another route"
        )
        refusal = Stopped("limit", f"{error}. {way_out}")
    # The check may have had a faster way, where the checker has only the blocks.
    if not result.blocks and (partition := find_blocks(circuit, means.control.poll)):
        with contextlib.suppress(checker.Invalid):
            return _on_blocks(circuit, result, partition, means)
    raise refusal


def _of_count(
    circuit: CircuitLike, result: Count, start: str | Iterable[int] | None, nae: bool, means: _Means
) -> str:
    circuit = as_one_cnf(cast(CnfLike, circuit), result.n)
    (cnf,) = circuit
    seen, ones = from_start(cnf, None, start, nae)
    prover = Prover([checker.formula_of(seen.clauses)], *means)
    evidence = prover.evidence([None])
    if prover.value(0) != (math.inf if result.tau is None else result.tau, result.count):
        raise _disagreement(1)
    claims = count_claims(result) | ({"nae": True} if nae else {})
    if true := set(ones):
        claims["from"] = "".join("01"[v in true] for v in range(1, cnf.n + 1))
    return envelope(claims, evidence, circuit)


def too_large(circuit: Circuit) -> bool:
    """Is the circuit alone more than a certificate may hold? A literal takes two bytes or more."""
    return 2 * literal_count(circuit.cnfs) > checker.MAX_BYTES


def beyond_the_sieve(n: int, weight: int) -> bool:
    """Are there more inputs of this weight than the checker tries one by one?"""
    return math.comb(n, weight) > checker.MAX_SIEVED


@without_collection()
@naming_the_loss()
def certify(
    circuit: CircuitLike,
    result: Check | Count,
    path: Path,
    *,
    start: str | Iterable[int] | None = None,
    nae: bool = False,
    memory: int = DEFAULT_MEMORY,
    jobs: int | None = None,
    control: Control | None = None,
) -> None:
    """Writes a certificate of `result` to `path`, gzipped if that ends in ".gz".

    For a `Count`, `circuit` is the one CNF, and `start` and `nae` are as they were for `count`.
    Raises `Stopped` if the certificate would be beyond the checker's limits.
    """
    means = _Means(memory, thread_count(jobs), control or Control())
    with log.running("the proof writer", "a certificate was asked for"):
        if isinstance(result, Count):
            text = _of_count(circuit, result, start, nae, means)
        else:
            text = _of_check(as_circuit(circuit, result.n), result, means)
    write_certificate(path, text)
