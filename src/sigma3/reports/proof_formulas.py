"""The formulas of a proof's report, which need exponents and indices: a^{t}, c_{w}."""

import re

from sigma3.prose import Phrase, formula
from sigma3.reports import escaping

_SCRIPT = re.compile(r"([_^])\{([^{}]*)\}")
_ROOT = re.compile(r"√(\w+)")
_NAME = re.compile(r"([A-Za-z]+)")  # One letter is a variable, and a longer name is upright.
_TAGS = {"^": "sup", "_": "sub"}
_LATEX_SIGNS = str.maketrans(
    {
        "≤": r"\leq ",
        "≥": r"\geq ",
        "≈": r"\approx ",
        "·": r"\cdot ",
        "−": "-",
        "Σ": r"\sum",
        "Φ": r"\Phi ",
        "⌊": r"\lfloor ",
        "⌋": r"\rfloor ",
        "⌈": r"\lceil ",
        "⌉": r"\rceil ",
    }
)


def marked(text: str) -> Phrase:
    """A sentence with its formulas between dollar signs. Never give it a user's text."""
    parts = text.split("$")
    return Phrase(*(formula(part) if place % 2 else part for place, part in enumerate(parts)))


def _latex_name(match: re.Match[str]) -> str:
    name = match[0]
    return name if len(name) == 1 else rf"\mathrm{{{name}}}"


def formula_latex(text: str) -> str:
    r"""
    >>> print(formula_latex("size ≥ √6^{n}"))
    $\mathrm{size} \geq  \sqrt{6}^{n}$
    """
    text = _NAME.sub(_latex_name, text)
    text = _ROOT.sub(r"\\sqrt{\1}", text)
    return f"${text.translate(_LATEX_SIGNS)}$"


def _html_piece(piece: str) -> str:
    escaped = escaping.xml(piece)
    return f"<i>{escaped}</i>" if len(piece) == 1 and _NAME.match(piece) else escaped


def _html_script(match: re.Match[str]) -> str:
    tag = _TAGS[match[1]]
    return f"<{tag}>{match[2]}</{tag}>"


def formula_html(text: str) -> str:
    """
    >>> formula_html("1 < a^{t}")
    '1 &lt; <i>a</i><sup><i>t</i></sup>'
    """
    text = "".join(map(_html_piece, _NAME.split(text)))
    return _SCRIPT.sub(_html_script, text)
