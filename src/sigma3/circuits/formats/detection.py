"""Tells the format of a file from its content. Where two would fit, it refuses."""

import re
from collections.abc import Iterator

from sigma3.circuits.formats.source import Source, quoted

_KNOWN = "DIMACS, JSON, a formula, an edge list, BENCH, BLIF or PLA"
_OPERATOR = r"[&|~!¬∧∨⋀⋁⊤⊥+*·\\(]|\b(and|or|not|true|false)\b"
_NUMBERS = re.compile(r'[-+\d ,;"{}()\[\]]+')
_REMARK = re.compile(r"(?<=[ 0])c(?![a-z0-9])|#|//", re.I)
_PLA_KEYWORDS = (".i", ".o", ".p", ".ilb", ".ob", ".type", ".mv", ".phase")


def _content(source: Source) -> Iterator[tuple[int, str]]:
    """The lines that are a comment in no format."""
    for line, text in source.lines():
        if not text.startswith(("#", "%", "//")) and not re.fullmatch(r"sep=.", text, re.I):
            yield line, text


def _numeric_format(source: Source) -> str:
    """DIMACS without a header, or an edge list? Only signs and zeros tell."""
    zero_line, all_end_in_zero = None, True
    for line, text in _content(source):
        text = _REMARK.split(text, 1)[0].strip()
        if text[:1].lower() in ("c", ""):
            continue
        if re.search(r"(?<!\d)-\d|p +cnf", text, re.I):
            return "dimacs"
        zeros = len(re.findall(r"(?<![\d.])0+(?![\d.])", text))
        zero_line = zero_line or (line if zeros else None)
        all_end_in_zero &= zeros == 1 and (text == "0" or text.endswith(" 0")) and "," not in text
    if zero_line is None:
        return "hypergraph"
    if all_end_in_zero:
        return "dimacs"
    cause = "this 0 could be vertex 0 of an edge list or the end of a DIMACS clause"
    raise source.error(zero_line, f"{cause}: give --format edges or --format dimacs")


def detect(source: Source) -> str:
    # A line that starts with c is a comment in DIMACS and in edge lists, and not elsewhere.
    first = next(_content(source), None)
    if first is None:
        cause = "there is nothing but comments" if source.text.strip() else "the file is empty"
        raise source.error(1, f"{cause}; a circuit is {_KNOWN}")
    line, text = next((row for row in _content(source) if row[1][0] not in "cC"), first)
    words = text.lower().split()
    if re.match(r'\{\s*("|\}|$)|\[\s*(\[|\]|$)', text) and not re.search(_OPERATOR, text[:3]):
        return "json"
    if header := re.match(r"p[ ,;]+([a-z]+)[ ,;]+[-\d]", text, re.I):
        return "hypergraph" if header[1].lower() in ("hs", "td") else "dimacs"
    if words[:2] == ["p", "cnf"] or re.match(r"[aehx] +-?\d+ ", text, re.I):
        return "dimacs"
    if words[0] in ("aag", "aig") and words[1:] and words[1].isdigit():
        raise source.error(line, "this is AIGER, which is not read: write it as BENCH or BLIF")
    if re.match(r"\.[a-z]", words[0]):
        return "pla" if words[0] in _PLA_KEYWORDS else "blif"
    if re.search(r"^ *+(input|output) *+\(", source.text, re.I | re.M):
        return "bench"
    if _NUMBERS.fullmatch(_REMARK.split(text, 1)[0]) and " + " not in text:
        return _numeric_format(source)
    if re.search(r"^ *+p +cnf +\d", source.text, re.I | re.M):
        return "dimacs"  # Its reader names what is wrong with this line.
    if re.search(_OPERATOR + r"|^-?x_?\{?\d", f"{text}\n{first[1]}", re.I):
        return "formula"
    if text[0].isdigit():
        return _numeric_format(source)
    if text[0] in "cC" and not text[1:2].strip():
        raise source.error(line, f"there is nothing but comments; a circuit is {_KNOWN}")
    cause = f"{quoted(text)} does not start a circuit, which is {_KNOWN}"
    raise source.error(line, f"{cause}. Make it a comment, or name the --format")
