"""A check or a count under the keys that `--json` prints and a certificate claims."""

from typing import Any

from sigma3.analysis.verdict.results import Check
from sigma3.enum.api import Count
from sigma3.numerals import digits


def decimal(number: int | None) -> str | None:
    """Counts are strings, because they outgrow the doubles that many JSON readers use."""
    return None if number is None else digits(number)


def count_claims(result: Count) -> dict[str, Any]:
    return {"n": result.n, "tau": result.tau, "count": decimal(result.count)}


def check_claims(result: Check) -> dict[str, Any]:
    witness = result.witness
    coverage = result.coverage
    bound = result.bound
    return {
        "n": result.n,
        "threshold": result.threshold,
        "k": result.k,
        "size": result.size,
        "monotone": result.monotone,
        "verdict": result.verdict,
        "witness": witness and {"ones": list(witness.ones), "cnf": witness.cnf},
        "cnfs": [{"tau": cnf.tau, "count": decimal(cnf.count)} for cnf in result.cnfs],
        "coverage": {
            "slice": decimal(coverage.slice),
            "sum": decimal(coverage.sum),
            "covered": decimal(coverage.covered),
        },
        "bound": {
            "b": decimal(bound.b),
            "source": bound.source,
            "min_size": decimal(bound.min_size),
        },
    }
