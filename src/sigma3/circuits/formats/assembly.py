"""Several files as one circuit, in which one name or one vertex is one variable."""

from array import array
from collections.abc import Sequence

from sigma3.circuits.cardinality import MAX_EXPANDED
from sigma3.circuits.formats.parsed import Options, Parsed
from sigma3.circuits.model import Circuit, circuit_of, from_packed
from sigma3.circuits.numbering import (
    IndexedNames,
    Joined,
    Numbering,
    names_from_zero,
    numbering_of_names,
    require_one_spelling,
    with_unused,
)
from sigma3.errors import InputError
from sigma3.parameters import MAX_VARIABLES

Files = Sequence[tuple[str, Parsed]]


def _has_variables(parsed: Parsed) -> bool:
    return any(any(cnf) for cnf in parsed.cnfs)


def _share_the_first_index(files: Files) -> None:
    """If one file counts its variables from 0, so do the others."""
    first = next(((file, parsed) for file, parsed in files if parsed.from_zero), None)
    if first is None:
        return
    origin, model = first
    for file, parsed in files:
        if parsed.from_zero or parsed.names or not _has_variables(parsed):
            continue
        if parsed.stem != model.stem:
            cause = f"the variables here count from 1, and in {origin} from 0"
            raise InputError(f"{cause}: convert the files to one way", file, 1)
        parsed.renumber([0, *range(2, parsed.largest + 2)])
        parsed.largest += 1
        parsed.from_zero = True


def _share_names(files: Files) -> tuple[str, ...]:
    """Renumbers the files' variables so that one name is one variable."""
    named = [file for file, parsed in files if parsed.names]
    if not named:
        return ()
    number: dict[str, int] = {}
    for file, parsed in files:
        if parsed.from_zero and parsed.stem == "x":
            parsed.names = names_from_zero(max(parsed.largest, parsed.n or 0))
        if not parsed.names:
            if _has_variables(parsed):
                cause = f"the variables here go by number, and in {named[0]} by name"
                raise InputError(f"{cause}: convert the files to one way", file, 1)
            continue
        new = [0] + [number.setdefault(name, len(number) + 1) for name in parsed.names]
        parsed.largest = max(new)
        if new != list(range(len(new))):
            parsed.renumber(new)
    try:
        require_one_spelling([parsed.names or () for _, parsed in files])
    except InputError as error:
        raise InputError(error.cause, named[-1], 1) from None
    return tuple(number)


def _agreed_n(files: Files, given: int | None) -> tuple[int, bool]:
    """n, and whether it is inferred because nothing states it."""
    n = given
    origin = "--vars"
    for file, parsed in files:
        if n is None and parsed.n is not None:
            n = parsed.n
            origin = file
        if parsed.n not in (None, n):
            cause = f"n = {parsed.n} here, but {origin} gives n = {n}: make them agree"
            raise InputError(cause, file, parsed.line)
    inferred = n is None
    if n is None:
        n = min(MAX_VARIABLES, max(parsed.largest for _, parsed in files))
        origin = "the limit"
    for file, parsed in files:
        if parsed.largest > n:
            cause = f"variable {parsed.largest} is beyond n = {n}, which {origin} gives"
            raise InputError(f"{cause}: correct one of them", file, parsed.largest_line)
    return n, inferred


def _blocks(file: str, cnf: bytes, n: int) -> list[list[int]]:
    design = from_packed(n, cnf)
    if not design.monotone:
        raise InputError("a block has no negated points: leave out --complement", file)
    return [sorted(set(block)) for block in design.clauses]


def _complements(blocks: Sequence[Sequence[int]], points: "array[int]") -> bytes:
    """`points` is the clause of all the points, with its end."""
    clauses = array("i")
    for block in blocks:
        start = 0
        for point in block:
            clauses += points[start : point - 1]
            start = point
        clauses += points[start:]
    return clauses.tobytes()


def _complemented(files: Files, n: int) -> list[list[bytes]]:
    """Each block of a covering design as the clause of all the other points."""
    designs = []
    literals = 0
    for file, parsed in files:
        designs.append([_blocks(file, cnf, n) for cnf in parsed.cnfs])
        literals += sum(n + 1 - len(block) for blocks in designs[-1] for block in blocks)
        if literals > MAX_EXPANDED:
            cause = f"the complements pass the limit of {MAX_EXPANDED:,} literals in all"
            raise InputError(cause, file)
    points = array("i", [*range(1, n + 1), 0])
    return [[_complements(blocks, points) for blocks in design] for design in designs]


def _numbering(files: Files, n: int, names: tuple[str, ...]) -> Numbering | None:
    """How the files wrote their variables, unless it is as plain numbers."""
    stems = {parsed.stem for _, parsed in files}
    if names:
        return numbering_of_names(names)
    if any(parsed.from_zero for _, parsed in files):
        return Numbering(range(n), indexed=True)
    if stems == {"x"}:
        return Numbering(IndexedNames(n), indexed=True)
    return Numbering(range(1, n + 1), indexed=True) if stems == {""} else None


def assemble(files: Files, options: Options) -> Circuit:
    _share_the_first_index(files)
    names = _share_names(files)
    n, inferred = _agreed_n(files, options.n)
    if names:
        names = with_unused(names, n)
    elif any(parsed.from_zero and parsed.stem == "x" for _, parsed in files):
        names = names_from_zero(n)
    if any(parsed.asides for _, parsed in files):
        from sigma3.circuits.formats.asides import refuse_what_could_be_circuit

        refuse_what_could_be_circuit(files, names, n, inferred)
    cnfs = _complemented(files, n) if options.complement else [parsed.cnfs for _, parsed in files]
    warnings = [warning for _, parsed in files for warning in parsed.warnings]
    joined = Joined(cnfs, n, _numbering(files, n, names), names or None)
    return circuit_of(joined, inferred, warnings)
