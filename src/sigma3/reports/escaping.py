"""Users' text as mere text in each output format."""

import html
import re
import unicodedata

from sigma3.reports.phrases import printable

_LATEX = {
    **{sign: "\\" + sign for sign in "#$%&_{}"},
    **{sign: "{" + sign + "}" for sign in "[]*"},  # After \\ these would be its arguments.
    "\\": r"\textbackslash{}",
    "^": r"\textasciicircum{}",
    "~": r"\textasciitilde{}",
    "<": "$<$",
    ">": "$>$",
    "|": "$|$",
    "`": r"\textasciigrave{}",
    '"': r"\texttt{\char34}",
    "τ": r"$\tau$",
    "≥": r"$\geq$",
    "≤": r"$\leq$",
    "×": r"$\times$",
    "⌈": r"$\lceil$",
    "⌉": r"$\rceil$",
    "⊥": r"$\bot$",
    "…": r"\ldots{}",
    "ß": r"\ss{}",
}
_LATEX_ACCENTS = dict(zip("\u0300\u0301\u0302\u0303\u0308\u030a\u030c", "`'^~\"rv", strict=True))

_NUMBER = r"\d(?:\d|[.,]\d)*(?:…e\d+)?"
_TERM = r"(?:⌈[^⌉]*⌉|\b(?:S|C|size)\([^()]*\)|(?<![\w'-])[ntbkτ](?![\w'-]))"
_FORMULA = rf"(?:{_TERM}|[≥≤] {_NUMBER})(?: [=≥≤] (?:{_TERM}|{_NUMBER}))*|\d\.\d+…e\d+"


def _latex_character(character: str) -> str:
    if character in _LATEX or character.isascii():
        return _LATEX.get(character, character)
    letters = unicodedata.normalize("NFD", character)
    base, marks = letters[0], letters[1:]
    if base.isascii() and base.isalpha() and len(marks) == 1 and marks[0] in _LATEX_ACCENTS:
        return f"\\{_LATEX_ACCENTS[marks[0]]}{{{base}}}"
    return f"{{[}}U+{ord(character):04X}{{]}}"  # pdflatex stops at a character that it lacks.


def latex(text: str) -> str:
    return "".join(map(_latex_character, printable(text)))


def _math(formula: str) -> str:
    formula = re.sub(r"(?<=\d),(?=\d{3})", "{,}", formula)
    formula = re.sub(r"…e(\d+)", r"\\ldots\\times10^{\1}", formula).replace(
        "size", r"\mathrm{size}"
    )
    return "$" + "".join(_LATEX[c].strip("$") + " " if c in "τ≥≤⌈⌉" else c for c in formula) + "$"


def latex_prose(text: str) -> str:
    """One of sigma3's own sentences, with its mathematics in math mode and without its commands."""
    pieces = re.split(f"({_FORMULA})", re.sub(r" \(`[^`]*`\)|; --\w+ .*", "", text))
    return "".join(
        _math(piece) if index % 2 else latex(piece) for index, piece in enumerate(pieces)
    )


def markdown(text: str) -> str:
    return "".join("\\" * (c in "\\`*_[]<>|&#~$!") + c for c in printable(text))


def spreadsheet(text: str) -> str:
    """An apostrophe keeps a spreadsheet from running the cell as a formula."""
    text = printable(text)
    return "'" * text.lstrip().startswith(("=", "+", "-", "@")) + text


def xml(text: str) -> str:
    return html.escape(printable(text))


def dot(text: str) -> str:
    """Graphviz reads HTML entities even in a quoted label."""
    return printable(text).replace("\\", "\\\\").replace('"', '\\"').replace("&", "&amp;")
