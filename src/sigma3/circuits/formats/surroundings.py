"""What people and programs put around a circuit, set aside for every format in one place.

That is a Markdown fence, a title above or a note below, and the ".0" of whole numbers that were
held as floats. Lines are blanked and never removed, so that every message names the right one.
A text that reads as it stands keeps that reading, but for a title over bare numbers.
"""

import re
from collections.abc import Callable, Collection, Iterable, Sequence
from decimal import Decimal
from itertools import islice

from sigma3.circuits.formats.parsed import Parsed
from sigma3.circuits.formats.source import Source, quoted
from sigma3.errors import InputError

Reader = Callable[[Source], Parsed]
Line = tuple[int, str]

# More prose than this is a document, and a guess at where its circuit starts would be rash.
_MOST_LINES_OF_PROSE = 8
_ROWS_LOOKED_AT = 200
_LONGEST_LINE_OF_PROSE = 400

_FENCE = re.compile(r" *(`{3,}|~{3,}) *[\w+#.-]* *")
_INLINE_CODE = re.compile(r"\s*(`+)[^`\n]+\1\s*")
_COMMENT = re.compile(r"#|%|//|c(?![^ ])|sep=.$", re.I)
_HEADER = re.compile(r"p[ ,;]+[a-z]+\+?[ ,;]+\d", re.I)
_BARE_NUMBERS = re.compile(r'[-+\d .,;"e]+')
_EMPTY_ROWS_AT_AN_END = re.compile(r"\A[\s,;]*\n|(?<![\s,;])[ ,;]*+\n[\s,;]*+\Z")
_WORD = re.compile(r"[^\W\d_]{3}")
# No title has these, so a line with one is the circuit's, however damaged.
_OF_A_CIRCUIT = re.compile(r"""[&|~¬∧∨⋀⋁+*·=<>≤≥\\{}\[\]] | \w\( | ^[.(!] | ^p[ ,;]""", re.I | re.X)
_OPERATOR_WORDS = ("and", "or", "not")
# 1.000 is left alone: in much of Europe it is a thousand.
_FLOAT = re.compile(r"(?<![\w.])[0-9]+\.(?:[0-9]+[eE]\+?[0-9]{1,2}|0{1,2}|0{4,})(?![\w.])")


def _blanked(source: Source, lines: Collection[int]) -> Source:
    def blank(text: str) -> str:
        pieces = text.split("\n", max(lines))
        for line in lines:
            pieces[line - 1] = ""
        return "\n".join(pieces)

    return source.rewritten(blank)


def _unfenced(source: Source) -> tuple[Source, list[str]]:
    """What is inside the text's one block of code, and a warning if anything is outside it."""
    if "`" in source.text and _INLINE_CODE.fullmatch(source.text):
        return source.rewritten(lambda text: text.replace("`", " ")), []
    if "```" not in source.text and "~~~" not in source.text:
        return source, []
    lines = list(source.lines())
    fences = [(line, text) for line, text in lines if _FENCE.fullmatch(text)]
    if all(text.startswith("~") and text.strip("~") for _, text in fences):
        return source, []  # ~~~x1 is a formula.
    if len(fences) > 2:
        raise source.error(fences[2][0], "a second block of code starts here: keep only one")
    if len(fences) == 1:
        raise source.error(fences[0][0], "this fence has no partner: the text may be cut off")
    (opening, _), (closing, _) = fences
    outside = [(line, text) for line, text in lines if not opening <= line <= closing]
    inside = _blanked(source, {opening, closing, *(line for line, _ in outside)})
    if not outside:
        return inside, []
    line, text = outside[0]
    cause = f"{quoted(text)} and all else outside the block of code is ignored"
    return inside, [source.warning(line, cause)]


def _cells(text: str) -> list[str]:
    return re.findall(r'[^ ,;"]+', text)


def _is_prose(text: str) -> bool:
    """Mostly words, and no formula, not even one whose operators are words."""
    if len(text) > _LONGEST_LINE_OF_PROSE or _OF_A_CIRCUIT.search(text):
        return False
    cells = _cells(text)
    words = [cell for cell in cells if re.search(r"[^\W\d_]", cell)]
    if not any(map(_WORD.search, words)) or 2 * len(words) < len(cells):
        return False
    if 2 * len(words) == len(cells) and cells[0] != words[0]:
        return False  # More likely a row with a mistyped number.
    operands = [cell for cell in cells if cell.lower() not in _OPERATOR_WORDS]
    operators = len(cells) - len(operands)
    return not operators or len(operands) > operators + 1


def _content(source: Source) -> Iterable[Line]:
    lines = ((line, text) for line, text in source.lines() if text.strip(',; "'))
    return ((line, text) for line, text in lines if not _COMMENT.match(text))


def _is_heading(candidate: Line, below: Sequence[Line]) -> bool:
    """It stands right above rows of its own width. R leaves out the heading of the first column."""
    line, text = candidate
    if not below or re.search(r"[(\[{]", below[0][1]) or _OF_A_CIRCUIT.search(below[0][1]):
        return False
    cells = _cells(text)
    if {"source", "target"} <= {cell.lower() for cell in cells}:
        return True
    if below[0][0] > line + 1 or not _BARE_NUMBERS.fullmatch(below[0][1]):
        return False
    if all(row.endswith(" 0") for _, row in below):
        return False  # DIMACS has no columns.
    widest = max(len(_cells(row)) for _, row in below)
    parted_as_columns = len(cells) > 1 and bool(re.search("[,;]", text.strip(",; ")))
    parted_alike = parted_as_columns == bool(re.search("[,;]", below[0][1]))
    return parted_alike and (parted_as_columns or widest - 1 <= len(cells) <= widest)


def _title(lines: Sequence[Line]) -> list[Line]:
    """The prose that a text starts with. Above a header, which counts what follows, any words."""
    for place, (_, text) in enumerate(lines[: _MOST_LINES_OF_PROSE + 1]):
        if _HEADER.match(text):
            above = lines[:place]
            if all(_WORD.search(text) and not text.endswith(" 0") for _, text in above):
                return list(above)
    for place, line in enumerate(lines[: _MOST_LINES_OF_PROSE + 1]):
        if not _is_prose(line[1]) or _is_heading(line, lines[place + 1 :]):
            return list(lines[:place])
    return []


def _note(source: Source) -> list[Line]:
    """The last paragraph, if it is prose and a blank line parts it from the circuit."""
    longest = (_MOST_LINES_OF_PROSE + 2) * _LONGEST_LINE_OF_PROSE
    start = source.text.rfind("\n", 0, max(0, len(source.text.rstrip()) - longest)) + 1
    end = Source(source.name, "\n" * (source.line_at(start) - 1) + source.text[start:])
    lines = list(_content(end))[-_MOST_LINES_OF_PROSE - 1 :]
    for place in reversed(range(1, len(lines))):
        if not _is_prose(lines[place][1]):
            break
        if not source.line(lines[place][0] - 1).strip(',; "'):
            return lines[place:]
    return []


def _may_be_weights(lines: Sequence[Line]) -> bool:
    """Rows such as `1 2 5.0`, whose last number alone is a float, are edges with weights."""
    rows = [_cells(text) for _, text in lines if _BARE_NUMBERS.fullmatch(text)]
    return bool(rows) and all(
        len(row) > 2 and "." in row[-1] and "." not in "".join(row[:-1]) for row in rows
    )


def _as_whole_number(match: re.Match[str]) -> str:
    number = Decimal(match[0])
    return str(int(number)) if number == int(number) else match[0]


def _with_whole_numbers(source: Source, lines: Sequence[Line]) -> Source:
    if _may_be_weights(lines) or not _FLOAT.search(source.text):
        return source
    return source.rewritten(lambda text: _FLOAT.sub(_as_whole_number, text))


def _may_be_damaged(text: str, names: Collection[str]) -> bool:
    """A title may mention variables. This line starts with one, or has little else."""
    words = [word for word in re.findall(r"\w+", text) if word.lower() not in _OPERATOR_WORDS]
    others = [word for word in words if word not in names and not re.fullmatch(r"x_?\d+", word)]
    return others != words and (len(set(others)) < 2 or others[0] != words[0])


def _without_lines(source: Source, prose: Sequence[Line]) -> Source:
    """A spreadsheet writes the empty rows beside them as bare separators, which go too."""
    blanked = _blanked(source, [line for line, _ in prose])
    return blanked.rewritten(lambda text: _EMPTY_ROWS_AT_AN_END.sub(_only_line_ends, text))


def _only_line_ends(match: re.Match[str]) -> str:
    return "\n" * match[0].count("\n")


def _without(source: Source, prose: Sequence[Line], read: Reader) -> Parsed | None:
    """None if the supposed prose may be a part of the circuit."""
    parsed = read(_without_lines(source, prose) if prose else source)
    names = {name for name in parsed.names or () if len(name) > 1}  # "A" may start a title.
    if any(_may_be_damaged(text, names) for _, text in prose):
        return None
    cause = "is ignored as a title or a note"
    parsed.warnings[:0] = [source.warning(line, f"{quoted(text)} {cause}") for line, text in prose]
    return parsed


def _read_unfenced(source: Source, read: Reader) -> Parsed:
    lines = list(islice(_content(source), _ROWS_LOOKED_AT))
    title = _title(lines)
    # As it stands, a title over bare numbers would pass for a heading, which rules out a header.
    over_numbers = bool(title) and bool(_BARE_NUMBERS.fullmatch(lines[len(title)][1]))
    if over_numbers and (parsed := _without(_with_whole_numbers(source, lines), title, read)):
        return parsed
    try:
        return read(source)
    except InputError:
        if parsed := _read_with_less(source, lines, title, read):
            return parsed
        raise


def _read_with_less(
    source: Source, lines: Sequence[Line], title: Sequence[Line], read: Reader
) -> Parsed | None:
    """A note goes last of all, since the last rows of a table of names are words too."""
    cleaned = _with_whole_numbers(source, lines)
    note = _note(source)
    if title or cleaned is not source:
        try:
            return _without(cleaned, title, read)
        except InputError:
            if not note:
                raise
    return _without(cleaned, [*title, *note], read) if note else None


def read_within(source: Source, read: Reader) -> Parsed:
    """What `read` makes of the circuit in this text. Whatever text is ignored gets a warning."""
    source, warnings = _unfenced(source)
    parsed = _read_unfenced(source, read)
    parsed.warnings[:0] = warnings
    return parsed
