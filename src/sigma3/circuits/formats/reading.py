"""Files, folders and standard input, put together as one circuit."""

import contextlib
import functools
import importlib
import os
import re
from collections.abc import Iterable, Iterator
from typing import cast

from sigma3 import log
from sigma3.circuits.formats.assembly import assemble
from sigma3.circuits.formats.parsed import TO_A_FILE, Options, Parsed
from sigma3.circuits.formats.source import Source, load, quoted, source_of
from sigma3.circuits.model import Circuit
from sigma3.control import without_collection
from sigma3.errors import InputError
from sigma3.files import Path
from sigma3.parameters import flag, variable_count

# The module and function of each format. A reader is imported only when a file needs it.
_READERS = {
    "dimacs": ("dimacs", "read"),
    "json": ("json_format", "read"),
    "formula": ("formula", "read"),
    "latex": ("formula", "read"),
    "hypergraph": ("hypergraph", "read"),
    "edges": ("hypergraph", "read_edges"),
    "adjacency": ("hypergraph", "read_adjacency"),
    "hmetis": ("hypergraph", "read_hmetis"),
    "lists": ("lists", "read"),
    "bench": ("bench", "read"),
    "blif": ("blif", "read"),
    "pla": ("pla", "read"),
}
_COMMENT_ON_N = re.compile(
    r"(?:[#%]|//|^c\b).{0,80}?\b(?:n *[=:] *([0-9]{1,9})|variables:).*", re.M | re.I
)
_CHARACTERS_SEARCHED_FOR_N = 20_000  # At the start of a file.
_NOT_CIRCUITS = re.compile(r"\..*|(readme|license)(\..*)?|thumbs\.db|desktop\.ini|.*~", re.I)


def files_of(path: Path) -> list[str]:
    """A file itself, or the files of a folder with 2 before 10."""
    path = os.fspath(path)
    if path == "-" or not os.path.isdir(path):
        return [path]
    try:
        names = [name for name in os.listdir(path) if not _NOT_CIRCUITS.fullmatch(name)]
    except OSError as error:
        raise InputError(f"cannot be read: {error.strerror}", path) from None
    if not names:
        raise InputError("the folder has no circuit files", path)
    names.sort(key=lambda name: (re.sub(r"[0-9]+", lambda m: m[0].zfill(20), name), name))
    files = [os.path.join(path, name) for name in names]
    if inner := next(filter(os.path.isdir, files), None):
        raise InputError("a folder inside the folder: name the files that you mean", inner)
    return files


def _starts_as_dimacs(source: Source) -> bool:
    """The common case, which need not load the rules for all the others."""
    return bool(re.match(r"(?:c.*\n)*+p cnf [0-9]", source.text))


def _detect(source: Source) -> str:
    if _starts_as_dimacs(source):
        return "dimacs"
    from sigma3.circuits.formats.detection import detect

    return detect(source)


def _mentions_of_n(source: Source, parsed: Parsed) -> list[str]:
    """Only a formula reads n from a comment, and only from `# n = 8` or its list of variables."""
    found = _COMMENT_ON_N.search(source.text, 0, _CHARACTERS_SEARCHED_FOR_N)
    if not found or (found[1] and int(found[1]) == parsed.largest):
        return []
    cause = f"{quoted(found[0].strip())} is only a comment here; --vars sets n"
    return [source.warning(source.line_at(found.start()), cause)]


def _parse(source: Source, format: str | None, options: Options) -> Parsed:
    name = format.lower() if format else _detect(source)
    if name not in _READERS:
        raise InputError(f"there is no format {format!r}; choose from {', '.join(_READERS)}")
    log.info("reading %s as %s, told by %s", source.name, name, "name" if format else "content")
    module, function = _READERS[name]
    reader = getattr(importlib.import_module(f"sigma3.circuits.formats.{module}"), function)
    with without_collection():
        parsed: Parsed = reader(source, options)
    parsed.format = name
    if parsed.n is None and options.n is None:
        parsed.warnings += _mentions_of_n(source, parsed)
    if options.output is not None and not parsed.has_outputs:
        parsed.warnings.append(
            source.warning(
                None, f"--output is ignored: this file has no outputs to choose from{TO_A_FILE}"
            )
        )
    if source.legacy_encoding and not "".join(parsed.names or ()).isascii():
        cause = "the text is not UTF-8, so its names were read as Windows-1252"
        parsed.warnings.append(source.warning(None, cause))
    return parsed


def _circuit_in(source: Source, format: str | None, options: Options) -> Parsed:
    if _starts_as_dimacs(source):
        with contextlib.suppress(InputError):
            return _parse(source, format, options)
    from sigma3.circuits.formats.surroundings import read_within

    return read_within(source, functools.partial(_parse, format=format, options=options))


def _assemble(sources: Iterable[Source], format: str | None, options: Options) -> Circuit:
    files = [(source.name, _circuit_in(source, format, options)) for source in sources]
    return assemble(files, options)


def _options(
    format: str | None,
    n: int | None,
    output: str | int | None,
    ignore_counts: bool,
    complement: bool,
) -> Options:
    if format is not None and not isinstance(format, str):
        raise InputError(f"the format must be a name, not {type(format).__name__}")
    n = None if n is None else variable_count(n)
    output = None if output is None else str(output)
    return Options(n, output, flag(ignore_counts, "ignore_counts"), flag(complement, "complement"))


def _paths_in(item: object) -> list[Path]:
    is_several = isinstance(item, Iterable) and not isinstance(item, str | bytes)
    paths = []
    for path in cast(Iterable[object], item) if is_several else [item]:
        if not isinstance(path, str | os.PathLike):
            cause = f"read takes the paths of files, not {type(path).__name__}"
            raise InputError(f"{cause}: parse takes their content")
        if "\0" in os.fspath(path):
            raise InputError("a path cannot have a zero byte")
        paths.append(path)
    return paths


def _sources(paths: Iterable[object]) -> Iterator[Source]:
    files = [file for item in paths for path in _paths_in(item) for file in files_of(path)]
    if not files:
        raise InputError("no file was given")
    return map(load, files)


def read(
    *paths: Path | Iterable[Path],
    format: str | None = None,
    n: int | None = None,
    output: str | int | None = None,
    ignore_counts: bool = False,
    complement: bool = False,
) -> Circuit:
    """Reads the OR of the CNFs in some files and folders.

    Args:
        paths: Their names. "-" is standard input.
        format: The name of a format, such as "dimacs". By default it is told from the content.
        n: The number of variables, if the input does not state it. By default, the largest one
            used.
        output: Which output of a netlist, or which labelled formula, to read.
        ignore_counts: Accept more or fewer clauses than a header declares.
        complement: Read a covering design: each block gives the clause of all the other points.

    Returns:
        The circuit. What was ignored or assumed is in its `warnings`.

    Raises:
        InputError: A file cannot be read. The error has its name, the line and the cause.

    Example:
        >>> import pathlib
        >>> _ = pathlib.Path("one.cnf").write_text("p cnf 3 2\\n1 2 0\\n-3 0\\n")
        >>> sigma3.read("one.cnf").cnfs
        (Cnf(3, [[1, 2], [-3]]),)
    """
    options = _options(format, n, output, ignore_counts, complement)
    return _assemble(_sources(paths), format, options)


def parse(
    content: str | bytes,
    *,
    format: str | None = None,
    n: int | None = None,
    output: str | int | None = None,
    ignore_counts: bool = False,
    complement: bool = False,
) -> Circuit:
    """Reads a circuit from what a file would hold.

    Args:
        content: The text, or its bytes.
        format: The name of a format, such as "dimacs". By default it is told from the content.
        n: The number of variables, if the input does not state it. By default, the largest one
            used.
        output: Which output of a netlist, or which labelled formula, to read.
        ignore_counts: Accept more or fewer clauses than a header declares.
        complement: Read a covering design: each block gives the clause of all the other points.

    Returns:
        The circuit. What was ignored or assumed is in its `warnings`.

    Raises:
        InputError: The content cannot be read. The error has the line and the cause.

    Example:
        >>> sigma3.parse("(x1 | x2) & ~x3").cnfs
        (Cnf(3, [[1, 2], [-3]]),)
    """
    if not isinstance(content, str | bytes):
        cause = f"parse takes text or bytes, not {type(content).__name__}"
        raise InputError(
            f"{cause}: read takes a path, and as_circuit takes lists and other objects"
        )
    options = _options(format, n, output, ignore_counts, complement)
    return _assemble([source_of(content, "<text>")], format, options)
