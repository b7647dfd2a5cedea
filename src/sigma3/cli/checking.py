"""The commands that give a verdict: check and verify."""

from typing import Any

import click

import sigma3
from sigma3.cli import options
from sigma3.cli.progress import say
from sigma3.cli.runtime import DONE, NO, UNDECIDED, Run, exit_code_for, prepare_report
from sigma3.common.errors import InputError


def _prepare_cluster() -> None:
    from sigma3.cli.logs import silence_libraries
    from sigma3.common.errors import require_extra

    require_extra("cluster")
    silence_libraries()


def _prepare_bounds(circuit: "sigma3.Circuit", threshold: int | None) -> None:
    """They take seconds at a large n, and are remembered. So the report follows a stop at once."""
    from sigma3.analysis.bounds.bound import bound_for
    from sigma3.common.parameters import threshold_for

    bound_for(circuit.n, threshold_for(circuit.n, threshold), circuit.kind).best  # noqa: B018


def _print_check(
    run: Run, files: tuple[str, ...], circuit: "sigma3.Circuit", result: "sigma3.Check"
) -> None:
    if run.options["as_json"]:
        from sigma3.reports.wording.check import check_json

        run.mention_n(circuit)
        run.emit(check_json(result, circuit))
    else:
        from sigma3.cli.check_outputs import commands_after
        from sigma3.reports.wording.check import check_document

        run.tell(check_document(result, commands_after(files, run.options)))


def _code_of_verdict(result: "sigma3.Check") -> int:
    if result.witness:
        return NO
    return UNDECIDED if result.verdict == "unknown" else DONE


@click.command()
@click.argument("files", metavar="FILE...", nargs=-1, required=True)
@options.threshold
@click.option("-k", type=options.NATURAL, metavar="K", help="Refuse a clause wider than K.")
@click.option("--slice-only", is_flag=True, help="Leave out the inputs heavier than the threshold.")
@options.several(options.orbit, options.certificate, options.report)
@options.chart("size", "count", "missed")
@options.file_option("--missed", help="List the missed inputs of the threshold's weight.")
@options.file_option("--per-cnf", help="Write each CNF's count, and what it accepts alone, as CSV.")
@options.file_option("--checkpoint", help="Record finished tiles there, and resume.")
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
    from sigma3.cli.check_outputs import announce_limits, write_outputs

    run = Run(given, files)
    outputs = ("certificate", "report", "checkpoint", "missed", "per_cnf")
    run.will_write(*(given[option] for option in outputs))
    prepare_report(given["report"], given["chart"])
    if given["cluster"] is not None:
        _prepare_cluster()
    circuit = run.read_circuit(files)
    if given["certificate"]:
        announce_limits(run, circuit)
    _prepare_bounds(circuit, given["threshold"])
    passed = ("k", "slice_only", "reach", "checkpoint", "cluster", "jobs", "memory", "seed")
    result = sigma3.check(circuit, given["threshold"], **run.passing(*passed))
    _print_check(run, files, circuit, result)
    write_outputs(run, files, circuit, result)
    return exit_code_for(result.stopped, _code_of_verdict(result))


def _require_a_folder_name(folder: str, out: str | None) -> None:
    from sigma3.common.files import is_within

    if folder.startswith("-"):
        raise InputError(f"--coq needs a folder, and {folder} looks like an option")
    if out is not None and out != "-" and is_within(out, folder):
        raise InputError("-o must be outside the folder of --coq; choose another name", out)


def _announce_coq_project(folder: str, is_of_a_check: bool) -> None:
    import shlex

    say("note: ", f"`make -C {shlex.quote(folder)}` has Coq check this and print its theorems")
    if is_of_a_check:
        say(
            "note: ",
            "they leave out the least size and the most models, which `sigma3 bound` certifies",
        )


@click.command()
@click.argument("certificate")
@click.argument("files", metavar="[FILE...]", nargs=-1)
@click.option(
    "--threshold",
    type=options.NATURAL,
    metavar="T",
    help="Refuse a certificate for another threshold.",
)
@options.file_option(
    "--coq",
    metavar="FOLDER",
    help="Then write a Coq project, which `make -C FOLDER` checks.",
)
@options.several(options.orbit, options.reading, options.as_json, options.out)
@click.option(
    "--memory",
    type=options.POSITIVE,
    metavar="MB",
    help="Stop rather than take more than this.  [default: all there is]",
)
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
    if not files:
        options.refuse_reading_options("its file after the certificate")
    run = Run(given, (certificate, *files))
    if given["coq"] is not None:
        _require_a_folder_name(given["coq"], given["out"])
    circuit = run.read_circuit(files) if files else None
    run.forecast_long_stages()
    passed = ("threshold", "jobs", "memory", "coq")
    result = sigma3.verify(certificate, circuit, **run.passing(*passed))
    if given["as_json"]:
        keys = ("valid", "problem", "findings", "claims", "assumes")
        run.emit({key: getattr(result, key) for key in keys})
    else:
        from sigma3.reports.wording.short import verification_text

        run.tell(verification_text(result, bool(files)))
    if given["coq"] is not None and result.claims is not None:
        _announce_coq_project(given["coq"], is_of_a_check="verdict" in result.claims)
    return DONE if result.valid else NO


COMMANDS = (check, verify)
