"""Tells the format of a file from its content. Where two would fit, it refuses."""

import re
from collections.abc import Iterator
from itertools import islice

from sigma3.circuits.formats.foreign import refuse_foreign
from sigma3.circuits.formats.hypergraph import ENDS, GRAPH_HEADERS
from sigma3.circuits.formats.lists import LABEL
from sigma3.circuits.formats.lookalikes import refuse_bits
from sigma3.circuits.formats.rows import SAMPLE
from sigma3.circuits.formats.source import Source, quoted

_KNOWN = "DIMACS, JSON, a formula, an edge list, BENCH, BLIF or PLA"
_OPERATOR = r"[<>≤≥&|~!¬∧∨⋀⋁⊤⊥+*·\\(]|\b(and|or|not|true|false)\b"
_NUMBERS = re.compile(r'(?=.*\d|.{0,20}$)[-+\d ,;"{}()\[\]]+')
_REMARK = re.compile(r"(?<=[ 0])c(?![a-z0-9])|#|//", re.I)
_ZERO = re.compile(r"0(?<![\d.]0)0*+(?![\d.])")
_LISTS = re.compile(LABEL + r"(?:\\?[\[{(]\s*(?:#.*\s*)*){2,3}(?!\\[a-z])")
_PLA_KEYWORDS = (".i", ".o", ".p", ".ilb", ".ob", ".type", ".mv", ".phase")


def _content(source: Source) -> Iterator[tuple[int, str]]:
    """The lines that are a comment in no format."""
    for line, text in source.lines():
        if not text.startswith(("#", "%", "//")) and not re.fullmatch(r"sep=.", text, re.I):
            yield line, text


def _numeric_format(source: Source) -> str:
    """DIMACS without a header, or an edge list? Only signs and zeros tell."""
    if not _ZERO.search(source.text) and not any(sign in source.text for sign in "-pP"):
        return "hypergraph"
    zero_line, all_end_in_zero = None, True
    plain = source.text.count(" 0\n") == source.text.count("\n") > SAMPLE  # A sample will do.
    for line, text in islice(_content(source), SAMPLE if plain else None):
        if all_end_in_zero or "0" in text or "-" in text or "p" in text.lower():
            text = _REMARK.split(text, 1)[0].strip()
            if text[:1].lower() in ("c", ""):
                continue
            if re.search(r"(?<!\d)-\d|p +cnf", text, re.I):
                return "dimacs"
            zeros = len(_ZERO.findall(text))
            zero_line = zero_line or (line if zeros else None)
            all_end_in_zero &= (
                zeros == 1 and (text == "0" or text.endswith(" 0")) and "," not in text
            )
    if zero_line is None:
        return "hypergraph"
    sample = ((line, re.findall(r"\w+", text)) for line, text in _content(source))
    refuse_bits(source, list(islice(sample, SAMPLE)))
    if all_end_in_zero:
        return "dimacs"
    cause = "this 0 could be vertex 0 of an edge list or the end of a DIMACS clause"
    raise source.error(zero_line, f"{cause}: give --format edges, hmetis or dimacs")


def _is_table(text: str, following: str) -> bool:
    """A heading over the two ends of each edge, or over numbers."""
    cells = {cell.strip('" ') for cell in re.split("[,; ]", text.lower())}
    if not re.fullmatch(r'[\w ,;"]+', text) or any(map(str.isdigit, cells)):
        return False
    if any(cells >= {*ends} for ends in ENDS[:-1]):
        return True
    return bool(re.fullmatch(r'[\d ,;"]+', following)) and not following.endswith(" 0")


def _is_list_of_lists(source: Source) -> bool:
    """Two brackets open, and then come items with commas, where a formula would have operators."""
    if not (opening := _LISTS.match(source.text)):
        return False
    items = re.sub(
        r"""#.*|"[^"]*"|(?<![\w)])'[^']*'|\\(?=[{}])""", "0", source.text[opening.end() :][:2000]
    )
    operators = re.search(r"[&|∧∨+*·<>\\]|\b(and|or)\b|[\w)]\(|=", items, re.I)
    return not operators and bool(re.search(r",|\d +\d|\d *\.\. *\d|^[-\d\s]*\]\s*\]", items))


def detect(source: Source) -> str:
    # A line that starts with c is a comment in DIMACS and in edge lists, and not elsewhere.
    first = next(_content(source), None)
    if first is None:
        cause = "there is nothing but comments" if source.text.strip() else "the file is empty"
        raise source.error(1, f"{cause}; a circuit is {_KNOWN}")
    rows = (row for row in _content(source) if row[1][0] not in "cC")
    line, text = next(rows, first)
    following = next(rows, (0, ""))[1][:1000]
    words = text[:1000].lower().split()
    if re.match(r'\{\s*("|\}|$)', text) and not _is_list_of_lists(source):
        return "json"
    if header := re.match(r"p[ ,;]+([a-z]+\+?)[ ,;]+[-\d]", text, re.I):
        return "hypergraph" if header[1].lower() in ("hs", *GRAPH_HEADERS) else "dimacs"
    refuse_foreign(source)
    if words[:2] == ["p", "cnf"] or re.match(r"[aehxk] +-?\d+ ", text, re.I):
        return "dimacs"
    if _is_list_of_lists(source):
        return "lists"
    if re.fullmatch(r"\w+[ ,]\w+[ ,]\{('.*)?\}", text) or _is_table(text[:1000], following):
        return "hypergraph"
    if re.fullmatch(r"0x[0-9a-f]+|0b[01]+", text, re.I):
        raise source.error(
            line,
            (
                "this is a truth table, which is not read: write it as `f = LUT 0xe8 (a, b, c)` "
                "in BENCH"
            ),
        )
    if words[0] in ("aag", "aig") and words[1:] and words[1].isdigit():
        raise source.error(line, "this is AIGER, which is not read: write it as BENCH or BLIF")
    if re.match(r"\.[a-z]", words[0]):
        return "pla" if words[0] in _PLA_KEYWORDS else "blif"
    if "(" in source.text and re.search(r"\n *+(?i:input|output) *+\(", f"\n{source.text}"):
        return "bench"
    if _NUMBERS.fullmatch(_REMARK.split(text[:2000], 1)[0]) and " + " not in text:
        return _numeric_format(source)
    if re.search(r"\n *+(?i:p +cnf) +\d", source.text):
        return "dimacs"  # Its reader names what is wrong with this line.
    if re.search(_OPERATOR + r"|^-?x_?\{?\d", f"{text}\n{first[1]}", re.I):
        return "formula"
    if text[0].isdigit():
        return _numeric_format(source)
    if text[0] in "cC" and not text[1:2].strip():
        raise source.error(line, f"there is nothing but comments; a circuit is {_KNOWN}")
    cause = f"{quoted(text)} does not start a circuit, which is {_KNOWN}"
    way_out = "Make it a comment, or name the --format, such as edges for vertices with names"
    raise source.error(line, f"{cause}. {way_out}")
