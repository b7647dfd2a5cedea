"""The commands that say what is known: bound for one n, and prove for all."""

import re
from typing import Any

import click

import sigma3
from sigma3.cli import options
from sigma3.cli.progress import say
from sigma3.cli.runtime import DONE, UNDECIDED, Run, exit_code_for, prepare_report
from sigma3.common.errors import InputError, Stopped

_MOST_IN_A_RANGE = 100_000  # A longer range is surely a slip, and would never end.


def _sizes(text: str) -> range:
    match = re.fullmatch(r"([0-9]{1,15})(?:\.\.([0-9]{1,15}))?", text.strip())
    if not match:
        raise InputError(f"N is a number or a range such as 8..40, not {text!r}")
    first = int(match[1])
    last = int(match[2] or first)
    sizes = range(first, last + 1)
    if not 0 < len(sizes) <= _MOST_IN_A_RANGE:
        rule = f"a range rises and has at most {_MOST_IN_A_RANGE:,} numbers"
        raise InputError(f"{rule}, unlike {text}")
    return sizes


def certify_bound(
    run: Run, bound: "sigma3.Bound", count_at_most: int | None = None, long_proofs: bool = False
) -> None:
    """Writes the certificate, and says where it shows less than is known."""
    from sigma3.certificates.bounds import certified_for_a_bound
    from sigma3.cli.check_outputs import as_options_name_it
    from sigma3.common.numerals import brief

    count, size = sigma3.certify_bound(
        bound,
        run.options["certificate"],
        count_at_most=count_at_most,
        long_proofs=long_proofs,
        jobs=run.options["jobs"],
        control=run.control,
    )
    best = bound.best
    about = f"for {bound.kind} at n = {bound.n}, t = {bound.threshold}"
    weaker = f"the certificate shows less than the best bound {about}"
    if count > best.count.upper:
        shown = f"a count of at most {brief(count)}, not {brief(best.count.upper)}"
        _, command = as_options_name_it(bound)
        remedy = f"`{command} --long-proofs` writes that one"
        say("note: ", f"{weaker}: {shown}, which rests on a long proof; {remedy}")
    if size < best.size.lower:
        shown = f"a size of at least {brief(size)}, not {brief(best.size.lower)}"
        say("note: ", f"{weaker}: {shown}, which rests on a SAT solver or a long proof")
    certified = certified_for_a_bound(bound, count_at_most, long_proofs)
    for theorem in dict.fromkeys(step.chain()[0].by for step in certified if step.cited):
        cause = "which is sharper here than what sigma3 proves"
        say("note: ", f"the certificate assumes {theorem.source}, {cause}")


def _print_bounds(run: Run, bounds: "list[sigma3.Bound]", as_range: bool) -> None:
    from sigma3.reports.wording.bound import bound_document, bound_json, range_document

    if run.options["as_json"]:
        records = [bound_json(result) for result in bounds]
        run.emit(records if as_range else records[0])
    elif as_range:
        run.tell(range_document(bounds))
    else:
        run.tell(bound_document(bounds[0]))


@click.command()
@click.argument("size", metavar="N")
@options.several(options.width, options.threshold, options.monotone, options.negatives)
@options.several(options.report, options.chart("size", "base", "count"), options.certificate)
@click.option(
    "--long-proofs", is_flag=True, help="Let the certificate use classifications that take minutes."
)
@options.several(options.as_json, options.out, options.jobs, options.timeout)
def bound(size: str, k: int, threshold: int | None, monotone: bool, **given: Any) -> int:
    """Bounds on the size of a circuit on N variables.

    It brackets the most inputs of the threshold's weight that one sound CNF accepts, and the fewest
    CNFs that a circuit needs, and derives both. N may be a range.

    \b
    Example:
      sigma3 bound 10 --certificate bound10.json
      sigma3 bound 8..40 --monotone --report bounds.tex
    """
    run = Run(given)
    sizes = _sizes(size)
    report = given["report"]
    if given["certificate"] and len(sizes) > 1:
        raise InputError("a certificate is for one N, not for a range")
    if given["long_proofs"] and not given["certificate"]:
        raise InputError("--long-proofs is about the certificate: give --certificate FILE too")
    run.will_write(report, given["certificate"])
    prepare_report(report, given["chart"])
    bounds: list[sigma3.Bound] = []
    try:
        for n in sizes:
            run.control.report("Computing bounds", len(bounds), len(sizes))
            result = sigma3.bound(n, k, threshold, monotone=monotone, negatives=given["negatives"])
            result.best  # noqa: B018  It is remembered, so that a partial table prints at once.
            bounds.append(result)
    except Stopped as stop:
        raise Stopped(stop.reason, f"{len(bounds)} of {len(sizes)} bounds are done") from None
    finally:
        if bounds:
            _print_bounds(run, bounds, as_range=".." in size)
    if given["certificate"]:
        certify_bound(run, bounds[0], long_proofs=given["long_proofs"])
    if report:
        sigma3.write_report(bounds, report, chart=given["chart"])
    return DONE


@click.command()
@options.several(options.width, options.monotone, options.negatives)
@click.option("--afresh", is_flag=True, help="Search for a proof, and use none that ships.")
@click.option(
    "--until", type=options.AMOUNT, metavar="BASE", help="End the search once it has this base."
)
@options.file_option("--report", help="Write the proof for a person, as .html or .tex.")
@options.several(options.certificate, options.effort, options.as_json, options.out)
@options.several(options.jobs, options.timeout)
def prove(**given: Any) -> int:
    """A lower bound for all n, with its proof.

    It bounds the count of a sound CNF by a^t·B^n, and so the size of a circuit for Majority. With
    --afresh, it gives the best proof found so far also after --timeout or Ctrl-C.

    \b
    Example:
      sigma3 prove --report width3.tex
      sigma3 prove -k 4 --afresh --certificate width4.json.gz
    """
    from sigma3.reports.wording.bound import proof_document, proof_json

    run = Run(given)
    report = given["report"]
    run.will_write(report, given["certificate"])
    if report:
        from sigma3.reports.documents import proof_report_suffix

        proof_report_suffix(report)
    passed = ("k", "monotone", "negatives", "afresh", "effort", "until", "jobs")
    proof = sigma3.prove(**run.passing(*passed))
    if given["as_json"]:
        run.emit(proof_json(proof))
    else:
        run.tell(proof_document(proof))
    if given["certificate"]:
        sigma3.certify_proof(proof, given["certificate"])
    if report:
        sigma3.write_report(proof, report)
    return exit_code_for(proof.stopped, UNDECIDED if proof.stopped else DONE)


COMMANDS = (bound, prove)
