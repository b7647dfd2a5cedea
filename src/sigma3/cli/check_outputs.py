"""The files that `check` writes beside its report."""

import contextlib
from collections.abc import Sequence
from typing import Any

import sigma3
from sigma3.cli.runtime import Run, say
from sigma3.errors import Stopped

_MOST_FILES_NAMED = 5  # In the name that a report gives the circuit, which is one line.


def _means(run: Run) -> dict[str, Any]:
    means = run.passing("jobs")
    if run.options["reach"] is not None:
        means["reach"] = run.options["reach"]
    return means


def announce_limits(run: Run, circuit: "sigma3.Circuit") -> None:
    """Says, before the long part of a check, that its certificate will be refused."""
    from sigma3.analysis.verdict.coverage.sieving import SievedWeights
    from sigma3.certificates.certifying import beyond_the_sieve, too_large
    from sigma3.control import listen

    seen: set[SievedWeights] = set()

    def on_sieving(weights: SievedWeights) -> None:
        if weights in seen:
            return
        seen.add(weights)
        fullest = min(max(weights.lightest, circuit.n // 2), weights.heaviest)
        if beyond_the_sieve(circuit.n, fullest):
            cause = "there are more inputs than the checker tries"
            say("note: ", f"{cause}, so expect a certificate only if the circuit fails")

    if too_large(circuit):
        say("note: ", "the circuit is too large for a certificate; the check goes on without")
    listen(run.control, SievedWeights, on_sieving)


def _write_missed(run: Run, circuit: "sigma3.Circuit", result: "sigma3.Check") -> None:
    if result.coverage.covered == result.coverage.slice:
        inputs = sigma3.Models(iter(()), sigma3.Control())
    else:
        inputs = sigma3.missed(circuit, result.threshold, **_means(run))
    run.list_models(inputs, "missed")


def _write_per_cnf(run: Run, circuit: "sigma3.Circuit", result: "sigma3.Check") -> None:
    from sigma3.reports.check_data import per_cnf_table
    from sigma3.reports.render_csv import as_csv

    try:
        alone = sigma3.alone(circuit, result.threshold, **_means(run))
    except Stopped as stop:
        alone = None
        say("partial: ", f"the column `alone` is left empty; {stop}")
    table = per_cnf_table(result, alone)
    with run.output("per_cnf") as file:
        file.write(as_csv(table, quote_all=False).encode())


def _write_report(run: Run, files: Sequence[str], result: "sigma3.Check") -> None:
    name = ", ".join(files[:_MOST_FILES_NAMED])
    if len(files) > _MOST_FILES_NAMED:
        name += ", …"
    sigma3.write_report(
        result, run.options["report"], name=name, **run.passing("chart", "jobs", "seed")
    )


def _mention_a_sharper_certificate(bound: "sigma3.Bound") -> None:
    from sigma3.certificates.bounds import certified_beside_a_check, certified_for_a_bound
    from sigma3.cli.advice import as_options_name_it
    from sigma3.numerals import brief

    here = certified_beside_a_check(bound)
    named, command = as_options_name_it(bound)
    there = certified_for_a_bound(named)
    if there.fewest.value > here.fewest.value:
        shown = f"a size of at least {brief(here.fewest.value)}"
        sharper = there.fewest.value
    elif there.most.value < here.most.value:
        shown = f"a count of at most {brief(here.most.value)}"
        sharper = there.most.value
    else:
        return
    quick = f"for {bound.kind} at t = {bound.threshold}, the certificate shows {shown}"
    say("note: ", f"{quick}; `{command}` shows {brief(sharper)}")


def _write_certificate(run: Run, circuit: "sigma3.Circuit", result: "sigma3.Check") -> None:
    if result.stopped:
        say("note: ", "no certificate is written for a run that was stopped")
    else:
        sigma3.certify(circuit, result, run.options["certificate"], **run.passing("memory", "jobs"))
        _mention_a_sharper_certificate(result.bound)


def write_outputs(
    run: Run, files: Sequence[str], circuit: "sigma3.Circuit", result: "sigma3.Check"
) -> None:
    with contextlib.ExitStack() as outputs:
        # They are written from the last up. The certificate matters most, and one that fails does
        # not cost the others.
        if run.options["missed"]:
            outputs.callback(_write_missed, run, circuit, result)
        if run.options["per_cnf"]:
            outputs.callback(_write_per_cnf, run, circuit, result)
        if run.options["report"]:
            outputs.callback(_write_report, run, files, result)
        if run.options["certificate"]:
            _write_certificate(run, circuit, result)
