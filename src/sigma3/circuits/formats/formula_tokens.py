"""The words and signs of a typed formula, in ASCII, Unicode or LaTeX, reduced to one set."""

import re
import unicodedata
from collections.abc import Iterator
from typing import NamedTuple

from sigma3.circuits.formats.source import Source, quoted


class Token(NamedTuple):
    """`kind` is and, or, not, prime, open, close, true, false, name, number, equals or end."""

    kind: str
    text: str
    line: int


_SPELLINGS = {
    "and": r"& && * · ⋅ ∧ ⋀ /\ and \wedge \land \cdot \&",
    "or": r"| || + ∨ ⋁ \/ or \vee \lor",
    "not": r"~ ! - ¬ not \neg \lnot \overline \bar \sim",
    "prime": "' \u0304 \u0305",
    "open": r"( [ { \{",
    "close": r") ] } \}",
    "true": r"true ⊤ \top",
    "false": r"false ⊥ \bot",
    "equals": "= :=",
    "end": "\n ; \\\\",
    "layout": r"$ \( \) \, \; \: \! \left \right \quad \qquad \displaystyle \nonumber \notag"
    r" \big \bigl \bigr \bigg \biggl \biggr \allowbreak",
}
_KINDS = {word: kind for kind, words in _SPELLINGS.items() for word in words.split(" ")}
_SUBSCRIPTS = str.maketrans("₀₁₂₃₄₅₆₇₈₉", "0123456789")

_TOKEN = re.compile(
    r"""(?P<skip> [ ]+ | (?:\#|%|//).* | \{\} | \\[ ] | \\(?:label|tag)\{[^{}\n]*\}
                | [.,](?=[ $]*+(?:\\[\])\\]|\\label|\\end|\n|$))
                | (?<=\\\\)\[[-.0-9]+[a-z]{2}\]          # The space after a line break.
                | (?<=[\w}])\([^()\n]*\)(?=[ &~]*:?=) )  # The arguments of a label.
      | \\(?P<edge>begin|end)\{(?P<environment>[a-z]+)\*?\}
        (?: (?:(?<=array\})|(?<=alignat\})|(?<=alignat\*\})) \{[lcr|0-9 ]*\} )?
      | "(?P<quoted>[^"\n]+)"
      | (?P<name>(?:[^\W\d]|\\(?:var)?p[hs]i(?![a-z]))\w*+)
        (?: (?<=_)\{[ ]*(?P<index>\w+)[ ]*\} | \[(?P<element>[0-9]+)\] )?
      | (?P<number>[0-9]+)(?!\w)
      | (?P<sign> && | \|\| | := | /\\ | \\/ | \\[a-z]+ | \\. | . | \n )
    """,
    re.X | re.I,
)
_ALIGNING = ("align", "alignat", "aligned", "array", "eqnarray", "flalign", "split")  # & is no AND.
_ENVIRONMENTS = (*_ALIGNING, "displaymath", "equation", "gather", "gathered", "math", "multline")
PRODUCT = re.compile(r"(?:x_?[0-9]+){2,}", re.I)


def _with_plain_letters(text: str) -> str:
    """Italics become upright, and a bar comes apart from its letter and follows the index."""
    if not text.isascii():
        text = re.sub(
            "[\U0001d400-\U0001d7ff]", lambda m: unicodedata.normalize("NFKC", m[0]), text
        )
        text = re.sub("[āēīōūȳḡĀĒĪŌŪȲḠ]", lambda m: unicodedata.normalize("NFD", m[0]), text)
        text = re.sub(r"([\u0304\u0305])([₀-₉0-9]+|_[0-9]+|_\{\w+\})", r"\2\1", text)
    return re.sub(r"\\(bar|overline)\{(\w)\}(?=_)", r"\\\1 \2", text)


def _names(match: re.Match[str], line: int) -> Iterator[Token]:
    name = (match["name"] + (match["index"] or "")).translate(_SUBSCRIPTS)
    name += f"[{match['element']}]" if match["element"] else ""
    for index, factor in enumerate(
        re.findall(r"x\w+?(?=x|$)", name, re.I) if PRODUCT.fullmatch(name) else [name]
    ):
        if index:
            yield Token("and", "", line)
        yield Token(_KINDS.get(factor.lower(), "name"), factor, line)


def tokens(source: Source) -> Iterator[Token]:
    text, line, environments = _with_plain_letters(source.text), 1, list[str]()
    is_latex = re.search(r"(?m)^[^#%\n]*\\(vee|wedge|lor|land)", text)
    has_latex_not = re.search(r"\\(neg|lnot|overline|bar)", text)
    for match in _TOKEN.finditer(text):
        sign = match["sign"]
        if match["edge"] or sign in (r"\[", r"\]"):
            if (name := (match["environment"] or "math").lower()) not in _ENVIRONMENTS:
                raise source.error(line, f"the environment {quoted(name)} is not read: use align")
            if sign == r"\[" or (match["edge"] or "").lower() == "begin":
                environments.append(name)
            else:
                del environments[-1:]
        elif match["quoted"]:
            yield Token("name", match["quoted"], line)
        elif match["number"]:
            yield Token("number", match["number"], line)
        elif match["name"]:
            yield from _names(match, line)
        elif sign == "~" and is_latex:
            if re.match(r" *[\w(]", text[match.end() : match.end() + 9]) and not has_latex_not:
                raise source.error(line, r"in LaTeX ~ is a space, not NOT: write \neg, or drop it")
        elif sign:
            if (kind := _KINDS.get(sign.lower())) is None:
                cause = f"{quoted(sign)} is not part of a formula: write & for AND, | for OR"
                raise source.error(line, f"{cause} and ~ for NOT, or name the --format")
            aligns = sign[0] == "&" and environments and environments[-1] in _ALIGNING
            if not (kind == "layout" or aligns or (environments and sign == "\n")):
                yield Token(kind, sign, line)
            line += sign == "\n"
    yield Token("end", "", line)
