"""The commands that a check's report advises, each of which runs as it is printed."""

import itertools
import os
import shlex
from collections.abc import Mapping, Sequence
from typing import TYPE_CHECKING, Any

from sigma3.files import is_stream
from sigma3.reports.next_steps import Commands

if TYPE_CHECKING:
    from sigma3 import Bound

# The options of `check` that say which circuit is meant, by the names of their values.
_WITH_A_VALUE = {"format_name": "--format", "n": "--vars", "output": "--output"}
_FLAGS = {"ignore_counts": "--ignore-counts", "complement": "--complement"}


def _for_printf(byte: int) -> str:
    character = chr(byte)
    return character if character.isascii() and character.isalnum() else f"\\{byte:03o}"


def _word(text: str) -> str:
    """Quoted for a shell. Spelled out where it has what a report would not print as it is."""
    if text.isprintable() and "`" not in text:
        return shlex.quote(text)
    escaped = "".join(map(_for_printf, os.fsencode(text)))
    return f"\"$(printf '{escaped}')\""


def _line(*words: str) -> str:
    return " ".join(["sigma3", *map(_word, words)])


def _free_name(stem: str, suffix: str) -> str:
    """Following advice must not overwrite a file."""
    numbered = (f"{stem}{number}{suffix}" for number in itertools.count(2))
    names = itertools.chain([stem + suffix], numbered)
    return next(name for name in names if not os.path.lexists(name))


def _reading(given: Mapping[str, Any]) -> list[str]:
    words = []
    for key, option in _WITH_A_VALUE.items():
        if given[key] is not None:
            words += [option, str(given[key])]
    words += [option for key, option in _FLAGS.items() if given[key]]
    for cycles in given["orbit_under"]:
        words += ["--symmetry", cycles]
    return words


def _as_an_argument(path: str) -> str:
    if is_stream(path):  # Its name may be gone once this command ends.
        return "-"
    return f"./{path}" if path.startswith("-") and path != "-" else path


def commands_after(files: Sequence[str], given: Mapping[str, Any]) -> Commands:
    """What to run next on the circuit that `check` has read from these files with these options."""
    paths = [_as_an_argument(path) for path in files]
    reading = _reading(given)
    threshold = [] if given["threshold"] is None else ["--threshold", str(given["threshold"])]

    def check(option: str, output: str) -> str:
        return _line("check", *paths, *reading, *threshold, option, output)

    def build(option: str, output: str) -> str:
        if len(paths) == 1:
            return _line("build", "circuit", option, *paths, *reading, *threshold, "-o", output)
        joining = _line("convert", *paths, *reading, "--to", "json")
        return f"{joining} | {_line('build', 'circuit', option, '-', *threshold, '-o', output)}"

    listing = check("--missed", _free_name("missed", ".txt"))
    return Commands(
        missed=None if given["missed"] else listing,
        complete=build("--complete", _free_name("completed", ".cnf")),
        alone=check("--per-cnf", _free_name("cnfs", ".csv")),
        prune=build("--prune", _free_name("pruned", ".cnf")),
        reads_standard_input="-" in paths,
    )


def as_options_name_it(bound: "Bound") -> tuple["Bound", str]:
    """The bound for a kind that holds this one, and the command that certifies that."""
    import sigma3

    kind = bound.kind
    options = ["-k", str(kind.positive)]
    negatives = None
    if kind.monotone:
        options.append("--monotone")
    elif kind.positive < kind.width:
        negatives = kind.negative
        options += ["--negatives", str(negatives)]
    if bound.threshold != (bound.n + 1) // 2:
        options += ["--threshold", str(bound.threshold)]
    options += ["--certificate", _free_name("bound", ".json")]
    named = sigma3.bound(
        bound.n, kind.positive, bound.threshold, monotone=kind.monotone, negatives=negatives
    )
    return named, f"sigma3 bound {bound.n} {' '.join(options)}"
