"""Users' text as mere text in each output format."""

import html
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
