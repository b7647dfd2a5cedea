"""The commands on whole circuits: check, bound, verify and convert."""

import contextlib
import re
from typing import Any

import click

import sigma3
from sigma3.cli import options
from sigma3.cli.runtime import DONE, NO, UNDECIDED, Run, exit_code_for, say
from sigma3.errors import InputError, Stopped
from sigma3.parameters import threshold_for

_MOST_IN_A_RANGE = 100_000


def _means(run: Run) -> dict[str, Any]:
    reach = {} if run.options["reach"] is None else {"reach": run.options["reach"]}
    return {"jobs": run.options["jobs"], "control": run.control} | reach


def _prepare_report(path: str) -> None:
    """Refuses, before the work, a report that cannot be made."""
    from sigma3.cli.logs import silence_libraries
    from sigma3.reports.documents import report_suffix

    report_suffix(path)
    silence_libraries()


def _announce_limits(run: Run, circuit: "sigma3.Circuit") -> None:
    """Says, before the long part of a check, that its certificate will be refused."""
    from sigma3.analysis.verdict.coverage.sieving import sieve_stage
    from sigma3.certificates.certifying import beyond_the_sieve, too_large

    def before_sieving(fullest: int) -> None:
        if beyond_the_sieve(circuit.n, fullest):
            cause = "there are more inputs than the checker tries"
            say("note: ", f"{cause}, so expect a certificate only if the circuit fails")

    if too_large(circuit):
        say("note: ", "the circuit is too large for a certificate; the check goes on without")
    t = threshold_for(circuit.n, run.options["threshold"])
    run.at_stage[sieve_stage(t, False)] = lambda: before_sieving(t)
    run.at_stage[sieve_stage(t + 1, True)] = lambda: before_sieving(max(t + 1, circuit.n // 2))


def _write_missed(run: Run, circuit: "sigma3.Circuit", result: "sigma3.Check") -> None:
    if result.coverage.covered == result.coverage.slice:
        inputs = sigma3.Models(iter(()), sigma3.Control())
    else:
        inputs = sigma3.missed(circuit, result.threshold, **_means(run))
    run.list_models(inputs, "missed")


def _write_per_cnf(run: Run, circuit: "sigma3.Circuit", result: "sigma3.Check") -> None:
    import csv

    from sigma3.reports.check_text import per_cnf_table
    from sigma3.reports.tables import Table, as_csv

    try:
        alone = sigma3.alone(circuit, result.threshold, **_means(run))
    except Stopped as stop:
        alone = None
        say("partial: ", f"the column `alone` is left empty; {stop}")
    with run.output("per_cnf") as file:
        file.write(as_csv(Table("", per_cnf_table(result, alone), []), csv.QUOTE_MINIMAL).encode())


@click.command()
@click.argument("files", metavar="FILE...", nargs=-1, required=True)
@options.threshold
@click.option("-k", type=options.NATURAL, metavar="K", help="Refuse a clause wider than K.")
@click.option("--slice-only", is_flag=True, help="Leave out the inputs heavier than the threshold.")
@options.several(options.orbit, options.certificate, options.report)
@click.option("--missed", metavar="FILE", help="List the missed inputs of the threshold's weight.")
@click.option(
    "--per-cnf", metavar="FILE", help="Write each CNF's count, and what it accepts alone, as CSV."
)
@click.option("--checkpoint", metavar="FILE", help="Record finished tiles there, and resume.")
@click.option("--cluster", metavar="ADDRESS", help="Run the tiles on this Dask scheduler.")
@click.option(
    "--reach",
    type=options.AMOUNT,
    metavar="SECONDS",
    help="The most estimated core-seconds to sieve for; inf for any.  [default: 86400]",
)
@options.several(options.reading, options.as_json, options.out, options.jobs, options.memory)
@options.several(options.timeout, options.seed)
def check(files: tuple[str, ...], **given: Any) -> int:
    """Does this circuit compute Majority?

    The circuit is the OR of all the CNFs in the files and folders; - is standard input. The report
    gives a failing input if there is one, and compares the size with the lower bound.

    \b
    Example:
      sigma3 check examples/majority8.cnf
    """
    from sigma3.analysis.verdict.claims import check_claims

    run, certificate, report = Run(given, files), given["certificate"], given["report"]
    run.will_write(certificate, report, given["checkpoint"], given["missed"], given["per_cnf"])
    if report:
        _prepare_report(report)
    if given["cluster"] is not None:
        from sigma3.cli.logs import silence_libraries
        from sigma3.extras import require_extra

        require_extra("cluster")
        silence_libraries()
    circuit = run.read_circuit(files)
    if certificate:
        _announce_limits(run, circuit)
    passed = ("k", "slice_only", "reach", "checkpoint", "cluster", "jobs", "memory", "seed")
    result = sigma3.check(
        circuit, given["threshold"], control=run.control, **{key: given[key] for key in passed}
    )
    if given["as_json"]:
        run.mention_n(circuit)
        extras: dict[str, Any] = {
            "partial": result.stopped,
            "names": circuit.names,
            "n_inferred": circuit.n_inferred,
            "by_solver": result.by_solver,
        }
        if result.verdict == "unknown":
            from sigma3.reports.check_text import undecided_json

            extras |= undecided_json(result)
        from sigma3.reports.best_text import best_json

        extras["best"] = best_json(result.best)
        run.emit(check_claims(result) | {key: value for key, value in extras.items() if value})
    else:
        from sigma3.cli.advice import commands_after
        from sigma3.reports.check_text import check_text

        run.tell(check_text(result, commands_after(files, given)))
    with contextlib.ExitStack() as outputs:
        # They are written from the last up. The certificate matters most, and one that fails does
        # not cost the others.
        if given["missed"]:
            outputs.callback(_write_missed, run, circuit, result)
        if given["per_cnf"]:
            outputs.callback(_write_per_cnf, run, circuit, result)
        if report:
            name = ", ".join(files[:5]) + ", …" * (len(files) > 5)
            shared = {"jobs": given["jobs"], "seed": given["seed"], "control": run.control}
            outputs.callback(lambda: sigma3.write_report(result, report, name=name, **shared))
        if certificate and result.stopped:
            say("note: ", "no certificate is written for a run that was stopped")
        elif certificate:
            means = {key: given[key] for key in ("memory", "jobs")}
            sigma3.certify(circuit, result, certificate, control=run.control, **means)
    code = NO if result.witness else UNDECIDED if result.verdict == "unknown" else DONE
    return exit_code_for(result.stopped, code)


def _sizes(text: str) -> range:
    if not (match := re.fullmatch(r"([0-9]{1,15})(?:\.\.([0-9]{1,15}))?", text.strip())):
        raise InputError(f"N is a number or a range such as 8..40, not {text!r}")
    sizes = range(int(match[1]), int(match[2] or match[1]) + 1)
    if not 0 < len(sizes) <= _MOST_IN_A_RANGE:
        raise InputError(
            f"a range rises and has at most {_MOST_IN_A_RANGE:,} numbers, unlike {text}"
        )
    return sizes


def certify_bound(run: Run, bound: "sigma3.Bound", count_at_most: int | None = None) -> None:
    """Writes the certificate, and says where it shows less than is known."""
    from sigma3.cli.advice import command_to_prove
    from sigma3.numerals import brief

    path, jobs = run.options["certificate"], run.options["jobs"]
    count, size = sigma3.certify_bound(
        bound, path, count_at_most=count_at_most, jobs=jobs, control=run.control
    )
    best, about = bound.best, f"for {bound.kind} at n = {bound.n}, t = {bound.threshold}"
    if count > best.count.upper:
        shown = f"a count of at most {brief(count)}, not {brief(best.count.upper)}"
        say(
            "note: ",
            (
                f"the certificate shows less than the best bound {about}: {shown}, which rests on "
                f"a long proof; `{command_to_prove(bound)}` writes that one"
            ),
        )
    if size < best.size.lower:
        shown = f"a size of at least {brief(size)}, not {brief(best.size.lower)}"
        say(
            "note: ",
            (
                f"the certificate shows less than the best bound {about}: {shown}, which rests on "
                "a SAT solver or a long proof"
            ),
        )


@click.command()
@click.argument("size", metavar="N")
@options.several(options.width, options.threshold, options.monotone, options.negatives)
@options.several(options.report, options.certificate, options.as_json, options.out)
@options.several(options.jobs, options.timeout)
def bound(size: str, k: int, threshold: int | None, monotone: bool, **given: Any) -> int:
    """Bounds on the size of a circuit on N variables.

    It brackets the most inputs of the threshold's weight that one sound CNF accepts, and the fewest
    CNFs that a circuit needs, and derives both. N may be a range.

    \b
    Example:
      sigma3 bound 10 --certificate bound10.json
      sigma3 bound 8..40 --monotone --report bounds.tex
    """
    from sigma3.reports import bound_table

    run, sizes, report = Run(given), _sizes(size), given["report"]
    if given["certificate"] and len(sizes) > 1:
        raise InputError("a certificate is for one N, not for a range")
    run.will_write(report, given["certificate"])
    if report:
        _prepare_report(report)
    bounds: list[sigma3.Bound] = []
    try:
        for n in sizes:
            run.control.report("Computing bounds", len(bounds), len(sizes))
            result = sigma3.bound(n, k, threshold, monotone=monotone, negatives=given["negatives"])
            result.best  # noqa: B018  It is remembered, so that a partial table prints at once.
            bounds.append(result)
    except Stopped as stop:
        report = None
        raise Stopped(stop.reason, f"{len(bounds)} of {len(sizes)} bounds are done") from None
    finally:
        if bounds and given["as_json"]:
            records = [bound_table.bound_json(result) for result in bounds]
            run.emit(records if ".." in size else records[0])
        elif bounds:
            run.tell(
                bound_table.bounds_text(bounds)
                if ".." in size
                else bound_table.bound_text(bounds[0])
            )
    if given["certificate"]:
        certify_bound(run, bounds[0])
    if report:
        sigma3.write_report(bounds, report)
    return DONE


@click.command()
@click.argument("certificate")
@click.argument("files", metavar="[FILE...]", nargs=-1)
@click.option(
    "--threshold",
    type=options.NATURAL,
    metavar="T",
    help="Refuse a certificate for another threshold.",
)
@options.several(options.orbit, options.reading, options.as_json, options.out)
@options.several(options.jobs, options.timeout)
def verify(certificate: str, files: tuple[str, ...], **given: Any) -> int:
    """Verify a certificate with the independent checker.

    Given files, it must also speak of the circuit in them. Exit code 0 says that the claims hold,
    whatever the verdict that they state.

    \b
    Example:
      sigma3 check examples/majority8.cnf --certificate majority8.json
      sigma3 verify majority8.json examples/majority8.cnf
    """
    run = Run(given, (certificate, *files))
    result = sigma3.verify(
        certificate,
        run.read_circuit(files) if files else None,
        threshold=given["threshold"],
        jobs=given["jobs"],
        control=run.control,
    )
    if given["as_json"]:
        run.emit(
            {
                key: getattr(result, key)
                for key in ("valid", "problem", "findings", "claims", "assumes")
            }
        )
    else:
        from sigma3.reports.plain_text import verification_text

        run.tell(verification_text(result, bool(files)))
    return DONE if result.valid else NO


_TARGETS = (
    "dimacs",
    "json",
    "formula",
    "latex",
    "bench",
    "hypergraph",
    "soundness",
    "completeness",
)


@click.command()
@click.argument("files", metavar="FILE...", nargs=-1, required=True)
@click.option(
    "--to",
    type=click.Choice(_TARGETS, case_sensitive=False),
    required=True,
    metavar="FORMAT",
    help=", ".join(_TARGETS) + ".",
)
@options.several(options.threshold, options.orbit, options.reading, options.out, options.timeout)
def convert(files: tuple[str, ...], to: str, threshold: int | None, **given: Any) -> int:
    """Write a circuit in another format, or as a SAT query.

    The queries soundness and completeness are both unsatisfiable exactly when the circuit computes
    the threshold function.

    \b
    Example:
      sigma3 convert examples/majority8.cnf --to formula
    """
    run = Run(given, files)
    circuit = run.read_circuit(files)
    run.mention_n(circuit)
    run.emit(sigma3.convert(circuit, to, threshold=threshold))
    return DONE


COMMANDS = (check, bound, verify, convert)
