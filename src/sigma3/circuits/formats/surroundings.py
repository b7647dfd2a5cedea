"""What people and programs put around a circuit, set aside for every format in one place.

That is a Markdown fence, a title above or a note below, and the ".0" of whole numbers that were
held as floats. Lines are blanked and never removed, so that every message names the right one.
A text that reads as it stands keeps that reading, but for a long title over bare numbers. This
module only proposes what to leave out: `asides.py` has the last word.
"""

import re
from collections.abc import Callable, Collection, Iterable, Iterator, Sequence
from decimal import Decimal
from itertools import combinations, islice

from sigma3.circuits.formats.parsed import Aside, Parsed, Role
from sigma3.circuits.formats.rows import UNMISTAKABLE_ENDS
from sigma3.circuits.formats.source import Source, quoted
from sigma3.common.errors import InputError

Reader = Callable[[Source], Parsed]
Line = tuple[int, str]

# More prose than this is a document, and a guess at where its circuit starts would be rash.
_MOST_LINES_OF_PROSE = 8
_ROWS_LOOKED_AT = 200
_LONGEST_LINE_OF_PROSE = 400

_FENCE = re.compile(r"`{3,}[^`]*|~{3,} *[\w+#.-]*")
_LANGUAGE = re.compile(r"[^\W\d][\w+#.-]*+(?![^ ])")
_SURE_COMMENT = re.compile(r"#|%|//")
_DECLARATION = re.compile(r"[#%] *(?:n *= *[0-9]+$|variables:)", re.I)
_INLINE_CODE = re.compile(r"\s*(`+)[^`\n]+\1\s*")
_COMMENT = re.compile(r"#|%|//|c(?![^ ])|sep=.$", re.I)
_HEADER = re.compile(r"p[ ,;]+[a-z]+\+?[ ,;]+\d", re.I)
_BARE_NUMBERS = re.compile(r'[-+\d .,;"e]+')
_EMPTY_ROWS_AT_AN_END = re.compile(r"\A[\s,;]*\n|(?<![\s,;])[ ,;]*+\n[\s,;]*+\Z")
_WORD = re.compile(r"[^\W\d_]{3}")
# No title has these, so a line with one is the circuit's, however damaged.
_OF_A_CIRCUIT = re.compile(r"""[&|~¬∧∨⋀⋁+*·=<>≤≥\\{}\[\]] | \w\( | ^[.(!] | ^p[ ,;]""", re.I | re.X)
_UNDERLINE = re.compile(r"={3,}|-{3,}")
_CLAUSE = re.compile(r"(?:-?\d+ +)*0\b")
_NO_VERTICES = re.compile(r"weights?|costs?|id|index|label|name|type|value", re.I)
_COMMON_WORDS = ("a", "an", "and", "by", "for", "from", "in", "of", "on", "the", "to", "with")
_OPERATOR_WORDS = ("and", "or", "not")
# 1.000 is left alone: in much of Europe it is a thousand.
_FLOAT = re.compile(r"(?<![\w.])[0-9]{1,18}\.(?:[0-9]+[eE]\+?[0-9]{1,2}|0{1,2}|0{4,})(?![\w.])")
_FLOAT_OF_NUMPY = re.compile(r"(?<![\w.])[0-9]{1,18}\.(?![\w.])")
_WHOLE = re.compile(r"(?<![\w.+])[0-9]+(?![\w.])")


def _blanked(source: Source, lines: Collection[int]) -> Source:
    def blank(text: str) -> str:
        pieces = text.split("\n", max(lines))
        for line in lines:
            pieces[line - 1] = ""
        return "\n".join(pieces)

    return source.rewritten(blank)


def _fences(source: Source) -> tuple[Line, Line] | None:
    """Those around the text's one block of code."""
    # A search for one character is many times faster, and mostly enough.
    if not any(sign in source.text and 3 * sign in source.text for sign in "`~"):
        return None
    fences = [(line, text) for line, text in source.lines() if _FENCE.fullmatch(text)]
    if all(text.startswith("~") and text.strip("~") for _, text in fences):
        return None  # ~~~x1 is a formula.
    if len(fences) > 2:
        raise source.error(fences[2][0], "a second block of code starts here: keep only one")
    if len(fences) == 1:
        raise source.error(fences[0][0], "this fence has no partner: the text may be cut off")
    return fences[0], fences[1]


def _on_the_fences(opening: Line, closing: Line) -> Iterator[Aside]:
    for line, fence in (opening, closing):
        text = fence.lstrip(fence[0]).strip()
        if line == opening[0] and (language := _LANGUAGE.match(text)):
            yield Aside(line, language[0], Role.LANGUAGE)
            text = text[language.end() :].strip()
        if text:
            yield Aside(line, text, Role.OUTSIDE)


def _read_fenced(source: Source, opening: Line, closing: Line, read: Reader) -> Parsed:
    """A formula's declarations count wherever they stand."""
    outside = [each for each in source.lines() if not opening[0] <= each[0] <= closing[0]]

    def read_without(lines: Sequence[Line]) -> Parsed:
        return _read_unfenced(
            _blanked(source, [line for line, _ in [opening, closing, *lines]]), read
        )

    parsed = read_without(outside)
    undeclaring = [(line, text) for line, text in outside if not _DECLARATION.match(text)]
    if parsed.is_a_formula and undeclaring != outside:
        outside = undeclaring
        parsed = read_without(outside)
    parsed.asides += _on_the_fences(opening, closing)
    has_comments_with_c = not (parsed.is_a_formula or (parsed.is_a_hypergraph and parsed.names))
    for line, text in outside:
        is_a_comment = _SURE_COMMENT.match(text) or (text[:2] == "c " and has_comments_with_c)
        if _DECLARATION.match(text) or not is_a_comment:
            parsed.asides.append(Aside(line, text, Role.OUTSIDE))
    if outside:
        line, text = outside[0]
        cause = f"{quoted(text)} and all else outside the block of code is ignored"
        parsed.warnings.insert(0, source.warning(line, cause))
    return parsed


def _cells(text: str) -> list[str]:
    return re.findall(r'[^ ,;"]+', text)


def _is_prose(text: str) -> bool:
    """Mostly words, and no formula, not even one whose operators are words."""
    if _UNDERLINE.fullmatch(text):
        return True
    if text.startswith("*") and text.endswith("*"):  # Markdown's emphasis.
        text = text.strip("*")
    if len(text) > _LONGEST_LINE_OF_PROSE or _OF_A_CIRCUIT.search(text):
        return False
    cells = _cells(text)
    if len(cells) > 2 and all(map(str.isdigit, cells[-2:])):
        return False  # It may be a mistyped header.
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


def _is_heading(source: Source, candidate: Line, below: Sequence[Line]) -> bool:
    """Does it name the columns of the rows below? Then it says which of them hold vertices."""
    line, text = candidate
    if not below or (_OF_A_CIRCUIT.search(below[0][1]) and not _FLOAT.search(below[0][1])):
        return False
    cells = _cells(text)
    if any({cell.lower() for cell in cells}.issuperset(ends) for ends in UNMISTAKABLE_ENDS):
        return True
    rows = [_cells(row) for _, row in below if _BARE_NUMBERS.fullmatch(row)]
    if not _BARE_NUMBERS.match(below[0][1]) or not rows:
        return False
    tabbed = Source(source.name, source.tabbed).line(line) if source.tabbed else ""
    if re.search(r'\S *\t\s*\S|\w"?[,;]"?\w', tabbed or text):
        return True
    widest = max(map(len, rows))
    if len(cells) == widest:
        return any(map(_NO_VERTICES.fullmatch, cells))
    # R leaves out the heading of the first column, which numbers the rows.
    numbered = [row[0] for row in rows] == [str(place) for place in range(1, len(rows) + 1)]
    return numbered and 1 < len(cells) == widest - 1 and below[0][0] == line + 1


def _title(source: Source, lines: Sequence[Line]) -> list[Line]:
    """The prose that a text starts with. Above a header, which counts what follows, any words."""
    for place, (_, text) in enumerate(lines[: _MOST_LINES_OF_PROSE + 1]):
        above = lines[:place]
        in_words = all(_WORD.search(text) and not _CLAUSE.match(text) for _, text in above)
        if _HEADER.match(text) and in_words:
            return list(above)
    for place, line in enumerate(lines[: _MOST_LINES_OF_PROSE + 1]):
        if not _is_prose(line[1]) or _is_heading(source, line, lines[place + 1 :]):
            return [] if _may_be_edges(lines[:place]) else list(lines[:place])
    return []


def _may_be_edges(lines: Sequence[Line]) -> bool:
    """Edges between names are words too. Unlike the lines of a title, they meet one another."""
    words = [{cell for cell in _cells(text) if cell not in _COMMON_WORDS} for _, text in lines]
    return any(first & second for first, second in combinations(words, 2))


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
    """In `1 2 5.0` the float is a weight. pandas mixes the two only in a table with a heading."""
    has_a_heading = bool(lines) and bool(re.match(r'[{,;" ]*[^\W\d]', lines[0][1]))
    if has_a_heading and not _HEADER.match(lines[0][1]):
        return False
    return any(_FLOAT.search(text) and _WHOLE.search(text) for _, text in lines)


def _as_whole_number(match: re.Match[str]) -> str:
    number = Decimal(match[0])
    return str(int(number)) if number == int(number) else match[0]


def _with_whole_numbers(source: Source, lines: Sequence[Line]) -> Source:
    floats = _FLOAT
    start = lines[0][1] if lines else ""
    if (start.startswith("[[") and "," not in source.text) or "array(" in start:
        floats = re.compile(f"{_FLOAT.pattern}|{_FLOAT_OF_NUMPY.pattern}")
    if _may_be_weights(lines) or not floats.search(source.text):
        return source
    return source.rewritten(lambda text: floats.sub(_as_whole_number, text))


def _without_lines(source: Source, prose: Sequence[Line]) -> Source:
    """A spreadsheet writes the empty rows beside them as bare separators, which go too."""
    blanked = _blanked(source, [line for line, _ in prose])
    return blanked.rewritten(lambda text: _EMPTY_ROWS_AT_AN_END.sub(_only_line_ends, text))


def _only_line_ends(match: re.Match[str]) -> str:
    return "\n" * match[0].count("\n")


def _without(
    source: Source, title: Sequence[Line], note: Sequence[Line], read: Reader, objection: str = ""
) -> Parsed:
    prose = [Aside(line, text, Role.TITLE, objection) for line, text in title]
    prose += [Aside(line, text, Role.NOTE, objection) for line, text in note]
    parsed = read(_without_lines(source, [*title, *note]) if prose else source)
    parsed.asides += prose
    cause = "is ignored as a title or a note"
    parsed.warnings[:0] = [
        source.warning(each.line, f"{quoted(each.text)} {cause}") for each in prose
    ]
    return parsed


def _is_too_wide_for_a_heading(title: Sequence[Line], below: Sequence[Line]) -> bool:
    """A reader takes words over bare numbers for a heading, and then looks for no header."""
    if not title or not all(_BARE_NUMBERS.fullmatch(text) for _, text in below):
        return False
    return len(_cells(title[0][1])) > max(len(_cells(text)) for _, text in below)


def _doubts(source: Source, lines: Sequence[Line], parsed: Parsed) -> Iterator[str]:
    """With names for variables, a title or a note may read as one more edge or CNF."""
    if not parsed.names or len(lines) < 2:
        return
    first = lines[:1] if lines[1][0] > lines[0][0] + 1 else []
    for line, text in [*first, *_note(source)[:1]]:
        words = _cells(text)
        stands_alone = all(source.text.count(word) == 1 for word in words)
        if _is_prose(text) and stands_alone and words[0] in parsed.names:
            cause = f"{quoted(text)} is read as a part of the circuit"
            yield source.warning(line, f"{cause}; if it is a title or a note, start it with #")


def _read_unfenced(source: Source, read: Reader) -> Parsed:
    lines = list(islice(_content(source), _ROWS_LOOKED_AT))
    title = _title(source, lines)
    below = lines[len(title) :]
    if _is_too_wide_for_a_heading(title, below):
        return _without(_with_whole_numbers(source, below), title, [], read)
    try:
        as_it_stands = read(source)
    except InputError as objection:
        if parsed := _read_with_less(source, below, title, read, objection.cause):
            return parsed
        raise
    as_it_stands.warnings += _doubts(source, lines, as_it_stands)
    return as_it_stands


def _read_with_less(
    source: Source, lines: Sequence[Line], title: Sequence[Line], read: Reader, objection: str
) -> Parsed | None:
    """A note goes last of all, since the last rows of a table of names are words too."""
    cleaned = _with_whole_numbers(source, lines)
    note = _note(source)
    if title or cleaned is not source:
        try:
            return _without(cleaned, title, [], read, objection)
        except InputError:
            if not note:
                raise
    return _without(cleaned, title, note, read, objection) if note else None


def read_within(source: Source, read: Reader) -> Parsed:
    """What `read` makes of the circuit in this text. Whatever text is ignored gets a warning."""
    if "`" in source.text and _INLINE_CODE.fullmatch(source.text):
        return _read_unfenced(source.rewritten(lambda text: text.replace("`", " ")), read)
    if fences := _fences(source):
        return _read_fenced(source, *fences, read)
    return _read_unfenced(source, read)
