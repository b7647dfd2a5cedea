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
_SIGNS_IN_FORMULAS = "τ≥≤⌈⌉"
_MARKDOWN_SIGNS = "\\`*_[]<>|&#~$!"
_STARTS_OF_SPREADSHEET_FORMULAS = ("=", "+", "-", "@")


def _latex_character(character: str) -> str:
    if character in _LATEX or character.isascii():
        return _LATEX.get(character, character)
    decomposed = unicodedata.normalize("NFD", character)
    base = decomposed[0]
    accent = _LATEX_ACCENTS.get(decomposed[1:])
    if accent and base.isascii() and base.isalpha():
        return f"\\{accent}{{{base}}}"
    return f"{{[}}U+{ord(character):04X}{{]}}"  # pdflatex stops at a character that it lacks.


def latex(text: str) -> str:
    return "".join(map(_latex_character, printable(text)))


def latex_formula(formula: str) -> str:
    """The notation of a `prose.formula` in math mode."""
    formula = re.sub(r"(?<=\d),(?=\d{3})", "{,}", formula)  # A bare comma would add a space.
    formula = re.sub(r"…e(\d+)", r"\\ldots\\times10^{\1}", formula)
    formula = re.sub(r"\^\(([^()]*)\)", r"^{\1}", formula)
    formula = re.sub(r"√(\d+)", r"\\sqrt{\1}", formula)
    formula = formula.replace("·", r"\cdot ").replace("−", "-")
    formula = formula.replace("size", r"\mathrm{size}")
    for sign in _SIGNS_IN_FORMULAS:
        formula = formula.replace(sign, _LATEX[sign].strip("$") + " ")
    return f"${formula}$"


def markdown(text: str) -> str:
    return "".join(f"\\{c}" if c in _MARKDOWN_SIGNS else c for c in printable(text))


def spreadsheet(text: str) -> str:
    """An apostrophe keeps a spreadsheet from running the cell as a formula."""
    text = printable(text)
    return f"'{text}" if text.lstrip().startswith(_STARTS_OF_SPREADSHEET_FORMULAS) else text


def xml(text: str) -> str:
    return html.escape(printable(text))


def dot(text: str) -> str:
    """Graphviz reads HTML entities even in a quoted label."""
    return printable(text).replace("\\", "\\\\").replace('"', '\\"').replace("&", "&amp;")
