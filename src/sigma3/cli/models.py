"""The commands on one CNF: count, enum, tree and solve."""

from typing import TYPE_CHECKING, Any

import click

import sigma3
from sigma3.cli import options
from sigma3.cli.progress import say
from sigma3.cli.runtime import DONE, NO, UNDECIDED, Run, exit_code_for
from sigma3.common.errors import InputError, PromiseBroken, Stopped

if TYPE_CHECKING:
    from sigma3.enum.api import Which

# The exit codes of the SAT competition.
SATISFIABLE = 10
UNSATISFIABLE = 20

_LITERALS_ON_A_LINE = 16  # They fit 80 columns up to 999 variables.

_SEARCH_OPTIONS = ("start", "nae", "algorithm", "memory", "seed")
_search_options = options.several(options.start, options.nae, options.algorithm, options.memory)
_common = options.several(
    options.reading, options.as_json, options.out, options.timeout, options.seed
)
# These commands run on one thread. Scripts may still pass --jobs to all.
_jobs_ignored = click.option("--jobs", type=options.POSITIVE, hidden=True)


def _in_words(model: tuple[int, ...]) -> str:
    return " ".join(map(str, model)) or "all 0s"


def _print_stopped_count(run: Run, n: int | None, stop: Stopped) -> None:
    if run.options["as_json"]:
        unknown = {"n": n, "tau": None, "count": None, "partial": stop.reason}
        run.emit(unknown | {"tau_range": stop.tau_range, "model": stop.model})
    elif stop.model is not None:
        say("The lightest model found: ", _in_words(stop.model))


def _print_count(run: Run, result: "sigma3.Count") -> None:
    if run.options["as_json"]:
        from sigma3.common.numerals import digits

        record = {"n": result.n, "tau": result.tau, "count": digits(result.count)}
        if result.by_solver:
            record["by_solver"] = True
        run.emit(record)
    else:
        from sigma3.reports.wording.short import count_document

        run.tell(count_document(result))
        if result.by_solver:
            say("note: ", "the count rests on a MaxSAT solver, which fixed some variables first")


@click.command()
@click.argument("file")
@options.several(_search_options, options.certificate, _common, options.jobs)
def count(file: str, **given: Any) -> int:
    """τ, the least weight of a model, and the number of such models.

    \b
    Example:
      sigma3 count examples/turan6.cnf
      sigma3 count examples/turan6.cnf --from 100000 --json
    """
    run = Run(given, [file])
    certificate = given["certificate"]
    run.will_write(certificate)
    n = None
    try:
        circuit = run.read_one(file)
        n = circuit.n
        result = sigma3.count(circuit, **run.passing("jobs", *_SEARCH_OPTIONS))
    except Stopped as stop:
        _print_stopped_count(run, n, stop)
        raise
    _print_count(run, result)
    if certificate:
        passed = run.passing("start", "nae", "memory", "jobs")
        sigma3.certify(circuit, result, certificate, **passed)
    return DONE


def _which_models(minimal: bool, maximal: bool) -> "Which":
    if minimal and maximal:
        raise InputError("choose one of --minimal and --maximal")
    if minimal:
        return "minimal"
    return "maximal" if maximal else "lightest"


@click.command()
@click.argument("file")
@click.option("--distance", type=options.NATURAL, metavar="T", help="The promised distance t.")
@click.option("--limit", type=options.NATURAL, metavar="N", help="Stop after N models.")
@click.option("--minimal", is_flag=True, help="List all subset-minimal models.")
@click.option("--maximal", is_flag=True, help="List all subset-maximal models.")
@options.several(_search_options, _common, _jobs_ignored)
def enum(file: str, limit: int | None, minimal: bool, maximal: bool, **given: Any) -> int:
    """Enum(k, t): list the lightest models.

    Each line is one model, as the numbers of its true variables; with --json, as a JSON list. A
    model nearer than --distance breaks Enum's promise, and the exit code is 1.

    \b
    Example:
      sigma3 enum examples/turan6.cnf --limit 3
    """
    which = _which_models(minimal, maximal)
    run = Run(given, [file])
    circuit = run.read_one(file)
    try:
        passed = run.passing("distance", *_SEARCH_OPTIONS)
        models = sigma3.enumerate_models(circuit, which=which, **passed)
    except PromiseBroken as broken:
        say("The promise is broken: ", f"{broken}: {_in_words(broken.model)}")
        return NO
    if circuit.names:
        numbering = ", ".join(f"{i} = {name}" for i, name in enumerate(circuit.names, 1))
        say("note: ", f"the variables are {numbering}")
    run.list_models(models, limit=limit)
    return DONE


@click.command()
@click.argument("file")
@click.option(
    "--trials", type=options.NATURAL, default=0, metavar="N", help="Run TreeSearch N times."
)
@options.file_option("--draw", help="Draw the tree: .svg, .dot or .tex (TikZ).")
@click.option("--depth", type=options.NATURAL, metavar="D", help="Draw only the top D levels.")
@click.option(
    "--max-nodes",
    type=options.NATURAL,
    default=500_000,
    metavar="N",
    help="Sample a larger tree, and do not build it.  [default: 500000]",
)
@options.several(options.start, _common, _jobs_ignored)
def tree(file: str, draw: str | None, **given: Any) -> int:
    """The paper's transversal tree, its survival value and its bounds.

    \b
    Example:
      sigma3 tree examples/turan6.cnf --trials 1000 --draw turan6.svg
    """
    from sigma3.reports.pictures.trees import drawing_suffix
    from sigma3.reports.wording.tree import tree_document, tree_json

    run = Run(given, [file])
    run.will_write(draw)
    if draw:
        drawing_suffix(draw)
    elif given["depth"] is not None:
        raise InputError("--depth is that of the drawing: give --draw FILE too")
    circuit = run.read_one(file)
    result = sigma3.tree(circuit, **run.passing("start", "trials", "max_nodes", "seed"))
    if given["as_json"]:
        run.emit(tree_json(result))
    else:
        run.tell(tree_document(result))
    if draw:
        sigma3.draw(result, draw, names=circuit.names, depth=given["depth"])
    if result.trials and result.trials.samples < given["trials"]:
        say("partial: ", f"only {result.trials.samples:,} of the trials were run")
        return exit_code_for(run.control.stopped, UNDECIDED)
    return DONE


def _solver_lines(result: "sigma3.Solution", radius: int | None) -> list[str]:
    """The answer in the format of the SAT competition."""
    if result.model is None:
        comments = [] if radius is None else [f"c no model within distance {radius}"]
        return [*comments, "s UNSATISFIABLE"]
    ones = set(result.model)
    literals = [str(v if v in ones else -v) for v in range(1, result.n + 1)]
    literals.append("0")
    lines = ["s SATISFIABLE"]
    for start in range(0, len(literals), _LITERALS_ON_A_LINE):
        lines.append("v " + " ".join(literals[start : start + _LITERALS_ON_A_LINE]))
    return lines


@click.command()
@click.argument("file")
@options.start
@click.option(
    "--radius", type=options.NATURAL, metavar="T", help="Look only this far from the start."
)
@options.several(options.algorithm, _common, _jobs_ignored)
def solve(file: str, **given: Any) -> int:
    """k-SAT by local enumeration from all 0s and from all 1s.

    With --from or --radius it answers (k, t)-SAT: is there a model within the radius? The exit
    code is 10 if there is a model and 20 if there is none.

    \b
    Example:
      sigma3 solve examples/turan6.cnf --from 000000 --radius 3
    """
    run = Run(given, [file])
    circuit = run.read_one(file)
    try:
        result = sigma3.solve(circuit, **run.passing("start", "radius", "algorithm", "seed"))
    except Stopped as stop:
        unknown = {"n": circuit.n, "satisfiable": None, "partial": stop.reason}
        run.emit(unknown if given["as_json"] else "s UNKNOWN")
        raise
    if given["as_json"]:
        found = {
            "satisfiable": result.satisfiable,
            "ones": result.model,
            "distance": result.distance,
        }
        run.emit({"n": result.n} | found)
    else:
        run.emit("\n".join(_solver_lines(result, given["radius"])))
    return SATISFIABLE if result.satisfiable else UNSATISFIABLE


COMMANDS = (count, enum, tree, solve)
