"""Espresso's PLA tables. Each cube of the chosen output is a CNF of unit clauses."""

import re

from sigma3.circuits.formats.netlist import choose_output
from sigma3.circuits.formats.parsed import (
    Options,
    Parsed,
    compare_counts,
    names_unless_default,
    natural,
    pack,
    variable_number,
)
from sigma3.circuits.formats.source import Source, quoted

_TYPES = ("f", "fd", "fr", "fdr", "r", "dr")
_Settings = dict[str, tuple[int, list[str]]]


def _split(source: Source, parsed: Parsed) -> tuple[_Settings, list[tuple[int, str]]]:
    """The keywords with their lines and arguments, and the lines of cubes."""
    settings: _Settings = {}
    rows = []
    lines = source.lines("#")
    for line, text in lines:
        keyword, *arguments = text.split()
        keyword = keyword.lower()
        if not keyword.startswith("."):
            rows.append((line, "".join(text.replace("|", " ").split())))
        elif keyword in (".e", ".end"):
            on_this_line = [(line, " ".join(arguments))] if arguments else []
            others = [each for each in lines if each[1].lower() not in (".e", ".end")]
            parsed.leave_out(source, [*on_this_line, *others], "what follows `.e`")
            return settings, rows
        elif keyword == ".phase":
            raise source.error(
                line,
                (
                    "`.phase` only steers Espresso: remove it, or write `#.phase` if the table "
                    "is complemented"
                ),
            )
        elif keyword not in (".i", ".o", ".p", ".ilb", ".ob", ".type"):
            cause = f"{quoted(keyword)} is not read: give a plain two-valued table"
            raise source.error(line, cause)
        elif keyword in settings:
            raise source.error(line, f"`{keyword}` is given twice: keep one table in a file")
        elif keyword not in (".ilb", ".ob") and len(arguments) != 1:
            raise source.error(line, f"`{keyword}` takes one value")
        else:
            settings[keyword] = line, arguments
    if ".p" not in settings:
        cause = "there is neither `.p` nor `.e`, so the table may be cut off"
        parsed.warnings.append(source.warning(rows[-1][0] if rows else 1, cause))
    return settings, rows


def _size(source: Source, settings: _Settings, keyword: str) -> int:
    if keyword not in settings:
        raise source.error(1, f"`{keyword}` is missing: a table starts with `.i N` and `.o M`")
    line, (word,) = settings[keyword]
    return variable_number(source, line, word, f"`{keyword}`")


def _labels(source: Source, settings: _Settings, keyword: str, size: int) -> list[str] | None:
    if keyword not in settings:
        return None
    line, labels = settings[keyword]
    if not len(labels) == len(set(labels)) == size:
        raise source.error(line, f"`{keyword}` must list {size} different names")
    return labels


def _cubes(source: Source, rows: list[tuple[int, str]], n: int, size: int) -> list[tuple[int, str]]:
    """A cube may run over several lines, but it ends where a line does."""
    cubes = []
    start = 0
    cube = ""
    for line, text in rows:
        start = start or line
        cube = cube + text
        if len(cube) < size:
            continue
        if len(cube) > size or cube[:n].strip("01-2") or cube[n:].strip("01-~234"):
            break
        cubes.append((start, cube))
        start = 0
        cube = ""
    if start:
        cause = f"a cube has {n} of 0, 1 and - and then {size - n} output marks, not {quoted(cube)}"
        raise source.error(start, cause)
    return cubes


def _is_complemented(source: Source, outputs: int, chosen: int) -> bool:
    """Espresso notes in a comment the outputs for which it lists the complement."""
    if not (note := re.search(r"^ *# *\.phase\b(.*)", source.text, re.M | re.I)):
        return False
    phases = note[1].replace(" ", "")
    if len(phases) != outputs or phases.strip("01"):
        raise source.error(
            source.line_at(note.start()), f"`#.phase` needs a 0 or 1 for each of {outputs} outputs"
        )
    return phases[chosen] == "0"


def read(source: Source, options: Options) -> Parsed:
    parsed = Parsed(has_outputs=True)
    settings, rows = _split(source, parsed)
    n = _size(source, settings, ".i")
    outputs = _size(source, settings, ".o")
    cubes = _cubes(source, rows, n, n + outputs)
    if ".p" in settings:
        line, (word,) = settings[".p"]
        declared = natural(source, line, word, "`.p`")
        parsed.warnings += compare_counts(source, line, declared, len(cubes), "cubes", options)
    line, (kind,) = settings.get(".type", (1, ["fd"]))
    if (kind := kind.lower()) not in _TYPES:
        raise source.error(line, f"`.type` is one of {', '.join(_TYPES)}, not {quoted(kind)}")
    labels = _labels(source, settings, ".ob", outputs) or [str(i + 1) for i in range(outputs)]
    column = n + choose_output(source, settings[".o"][0], labels, options)

    # The cubes with one mark are the 1s of the function, or else its 0s.
    marks = "14" if "f" in kind else "0"
    lists_ones = ("f" in kind) != _is_complemented(source, outputs, column - n)
    signs = {"1": 1, "0": -1} if lists_ones else {"1": -1, "0": 1}
    terms = [
        [signs[mark] * variable for variable, mark in enumerate(cube[:n], 1) if mark in signs]
        for _, cube in cubes
        if cube[column] in marks
    ]
    open_lines = [at for at, cube in cubes if cube[column] in "-2" and "d" in kind]
    if open_lines or kind == "fr":
        cause = f"inputs left as don't-cares are read as {int(not lists_ones)}"
        parsed.warnings.append(source.warning(open_lines[0] if open_lines else line, cause))
    if lists_ones:
        parsed.cnfs = [pack([literal] for literal in term) for term in terms]
    else:
        parsed.cnfs = [pack(terms)]
    parsed.n = n
    parsed.line = settings[".i"][0]
    parsed.names = names_unless_default(_labels(source, settings, ".ilb", n) or ())
    return parsed
