"""The words and signs of a typed formula, in ASCII, Unicode or LaTeX, reduced to one set."""

import re
from collections.abc import Iterator
from typing import NamedTuple

from sigma3.circuits.source import Source, quoted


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
    "layout": r"$ \[ \] \( \) \, \; \: \! \left \right \quad \qquad \displaystyle \nonumber \notag"
    r" \big \bigl \bigr \bigg \biggl \biggr \allowbreak",
}
_KINDS = {word: kind for kind, words in _SPELLINGS.items() for word in words.split(" ")}
_SUBSCRIPTS = str.maketrans("₀₁₂₃₄₅₆₇₈₉", "0123456789")

_TOKEN = re.compile(
    r"""(?P<skip> [ ]+ | (?:\#|%|//).* | \{\} | \\[ ] | \\(?:label|tag)\{[^{}\n]*\}
                | [.,](?=[ $]*+(?:\\[\])])?[ ]*+(?:\n|$)) )
      | \\(?P<edge>begin|end)\{(?P<environment>[a-z]+)\*?\}
      | "(?P<quoted>[^"\n]+)"
      | (?P<name>[^\W\d]\w*+) (?: (?<=_)\{[ ]*(?P<index>\w+)[ ]*\} | \[(?P<element>[0-9]+)\] )?
      | (?P<number>[0-9]+)(?!\w)
      | (?P<sign> && | \|\| | := | /\\ | \\/ | \\[a-z]+ | \\. | . | \n )
    """,
    re.X | re.I,
)
# In these, & aligns and is no AND.
_ALIGNING = ("align", "aligned", "split", "eqnarray", "flalign")


def tokens(source: Source) -> Iterator[Token]:
    line, aligning = 1, 0
    for match in _TOKEN.finditer(source.text):
        if match["edge"]:
            if match["environment"].lower() in _ALIGNING:
                aligning += 1 if match["edge"].lower() == "begin" else -1
        elif match["quoted"]:
            yield Token("name", match["quoted"], line)
        elif match["number"]:
            yield Token("number", match["number"], line)
        elif match["name"]:
            name = match["name"] + (match["index"] or "")
            name += f"[{match['element']}]" if match["element"] else ""
            yield Token(_KINDS.get(name.lower(), "name"), name.translate(_SUBSCRIPTS), line)
        elif sign := match["sign"]:
            if (kind := _KINDS.get(sign.lower())) is None:
                cause = f"{quoted(sign)} is not part of a formula: write & for AND, | for OR"
                raise source.error(line, f"{cause} and ~ for NOT, or name the --format")
            if kind != "layout" and not (aligning and sign[0] == "&"):
                yield Token(kind, sign, line)
            line += sign == "\n"
    yield Token("end", "", line)
