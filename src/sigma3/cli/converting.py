"""The command that writes a circuit in another form: convert."""

from typing import Any

import click

import sigma3
from sigma3.cli import options
from sigma3.cli.runtime import DONE, Run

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


COMMANDS = (convert,)
