"""The command line: options in, one library call, a report out.

Commands import the library inside their functions, so that `--help` and `bound` start fast.
"""

import gc
import sys
from typing import NoReturn

import click

import sigma3
from sigma3.cli import bounding, checking, endings, making, models, options

_OBJECTS_BETWEEN_COLLECTIONS = 50_000  # About as many as a command's imports make.


@click.group(context_settings={"help_option_names": ["-h", "--help"]})
@click.version_option(sigma3.__version__, prog_name="sigma3")
def cli() -> None:
    """Check, certify and build depth-3 circuits (ORs of k-CNFs) for Majority.

    \b
    Example:
      sigma3 build circuit 12 -o maj12.cnf
      sigma3 check maj12.cnf --certificate maj12.json
      sigma3 verify maj12.json maj12.cnf

    \b
    Exit codes: 0 done or yes, 1 no, 2 bad usage or input, 3 undecided,
    4 a fault of sigma3, 130 interrupted; for solve, 10 and 20.
    """


def _add_verbose(command: click.Command) -> None:
    options.verbose(command)
    for inner in getattr(command, "commands", {}).values():
        _add_verbose(inner)


for module in (checking, bounding, models, making):
    for command in module.COMMANDS:
        cli.add_command(command)
_add_verbose(cli)


def main() -> NoReturn:
    # A short command would spend a fifth of its time on the garbage collector's walks through the
    # imported modules, most of it on the way out. Every output is closed by then.
    gc.set_threshold(_OBJECTS_BETWEEN_COLLECTIONS)
    code = endings.run(cli, sys.argv[1:])
    gc.freeze()
    sys.exit(code)
