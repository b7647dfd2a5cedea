"""The commands on one CNF: count, enum, tree and solve."""

from typing import Any

import click

import sigma3
from sigma3.cli import options
from sigma3.cli.runtime import DONE, NO, UNDECIDED, Run, exit_code_for, say
from sigma3.errors import InputError, PromiseBroken, Stopped

SATISFIABLE, UNSATISFIABLE = 10, 20

_SEARCH_OPTIONS = ("start", "nae", "algorithm", "memory", "seed")
_search_options = options.several(options.start, options.nae, options.algorithm, options.memory)
_common = options.several(
    options.reading, options.as_json, options.out, options.timeout, options.seed
)
# These commands run on one thread. Scripts may still pass --jobs to all.
_jobs_ignored = click.option("--jobs", type=options.POSITIVE, hidden=True)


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
    from sigma3.numerals import digits

    run = Run(given, [file])
    certificate = given["certificate"]
    run.will_write(certificate)
    n = None
    try:
        n = (circuit := run.read_one(file)).n
        passed = {key: given[key] for key in _SEARCH_OPTIONS}
        result = sigma3.count(circuit, jobs=given["jobs"], control=run.control, **passed)
    except Stopped as stop:
        if given["as_json"]:
            known = {"tau_range": stop.tau_range, "model": stop.model}
            run.emit({"n": n, "tau": None, "count": None, "partial": stop.reason} | known)
        elif stop.model is not None:
            say("The lightest model found: ", " ".join(map(str, stop.model)) or "all 0s")
        raise
    if given["as_json"]:
        trust = {"by_solver": True} if result.by_solver else {}
        run.emit({"n": result.n, "tau": result.tau, "count": digits(result.count)} | trust)
    else:
        from sigma3.reports.plain_text import count_text

        run.tell(count_text(result))
        if result.by_solver:
            say("note: ", "the count rests on a MaxSAT solver, which fixed some variables first")
    if certificate:
        passed = {key: given[key] for key in ("start", "nae", "memory", "jobs")}
        sigma3.certify(circuit, result, certificate, control=run.control, **passed)
    return DONE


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
    if minimal and maximal:
        raise InputError("choose one of --minimal and --maximal")
    run = Run(given, [file])
    circuit = run.read_one(file)
    try:
        models = sigma3.enumerate_models(
            circuit,
            distance=given["distance"],
            which="minimal" if minimal else "maximal" if maximal else "lightest",
            control=run.control,
            **{key: given[key] for key in _SEARCH_OPTIONS},
        )
    except PromiseBroken as broken:
        say("The promise is broken: ", f"{broken}: {' '.join(map(str, broken.model)) or 'all 0s'}")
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
@click.option("--draw", metavar="FILE", help="Draw the tree: .svg, .dot or .tex (TikZ).")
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
    from sigma3.reports.drawing import drawing_suffix
    from sigma3.reports.tree_text import tree_json, tree_text

    run = Run(given, [file])
    run.will_write(draw)
    if draw:
        drawing_suffix(draw)
    elif given["depth"] is not None:
        raise InputError("--depth is that of the drawing: give --draw FILE too")
    circuit = run.read_one(file)
    passed = {key: given[key] for key in ("start", "trials", "max_nodes", "seed")}
    result = sigma3.tree(circuit, control=run.control, **passed)
    if given["as_json"]:
        run.emit(tree_json(result))
    else:
        run.tell(tree_text(result))
    if draw:
        sigma3.draw(result, draw, names=circuit.names, depth=given["depth"])
    if result.trials and result.trials.samples < given["trials"]:
        say("partial: ", f"only {result.trials.samples:,} of the trials were run")
        return exit_code_for(run.control.stopped, UNDECIDED)
    return DONE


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
        passed = {key: given[key] for key in ("start", "radius", "algorithm", "seed")}
        result = sigma3.solve(circuit, control=run.control, **passed)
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
    elif result.model is None:
        within = (
            "" if given["radius"] is None else f"c no model within distance {given['radius']}\n"
        )
        run.emit(f"{within}s UNSATISFIABLE")
    else:
        ones = set(result.model)
        literals = [str(v if v in ones else -v) for v in range(1, result.n + 1)] + ["0"]
        rows = (" ".join(literals[i : i + 16]) for i in range(0, len(literals), 16))
        run.emit("\n".join(["s SATISFIABLE", *(f"v {row}" for row in rows)]))
    return SATISFIABLE if result.satisfiable else UNSATISFIABLE


COMMANDS = (count, enum, tree, solve)
