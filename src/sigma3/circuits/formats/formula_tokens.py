"""The words and signs of a typed formula, in ASCII, Unicode or LaTeX, reduced to one set."""

import re
import unicodedata
from collections.abc import Callable, Iterator
from typing import NamedTuple

from sigma3.circuits.formats.source import Source, quoted


class Token(NamedTuple):
    """`kind` is a key of `_SPELLINGS`, or name, number, call, comma or run."""

    kind: str
    text: str
    line: int


class Dialect(NamedTuple):
    latex: bool  # ~ is a space.
    aligning: bool  # & is no AND.


RELATIONS = {
    **dict.fromkeys((">=", "≥", "⩾", r"\ge", r"\geq", r"\geqslant"), ">="),
    **dict.fromkeys(("<=", "≤", "⩽", r"\le", r"\leq", r"\leqslant"), "<="),
    ">": ">",
    r"\gt": ">",
    "<": "<",
    r"\lt": "<",
}
CALLS = {
    "and": "and",
    "or": "or",
    "atleast": ">=",
    "at_least": ">=",
    "atmost": "<=",
    "at_most": "<=",
}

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
    "compare": " ".join(RELATIONS),
    "end": "\n ; \\\\",
    "layout": r"$ \( \) \, \; \: \! \left \right \quad \qquad \displaystyle \nonumber \notag"
    r" \big \bigl \bigr \bigg \biggl \biggr \allowbreak",
}
_KINDS = {word: kind for kind, words in _SPELLINGS.items() for word in words.split(" ")}
OPERAND_ENDS = ("name", "number", "true", "false", "close", "prime", "run", "constraint")
_SUBSCRIPTS = str.maketrans("₀₁₂₃₄₅₆₇₈₉", "0123456789")

_TOKEN = re.compile(
    r"""(?P<skip> [ ]+ | (?:\#|%|//).* | \{\} | \\[ ] | \\(?:label|tag)\{[^{}\n]*\}
                | (?<=\\\\)\[[-.0-9]+[a-z]{2}\]          # The space after a line break.
                | (?<=[\w}])\([^()\n]*\)(?=[ &~]*:?=) )  # The arguments of a label.
      | (?P<stop>[.,])(?=[ $]*+(?:\\[\])\\]|\\label|\\end|\n|$))
      | \\(?P<edge>begin|end)\{(?P<environment>[a-z]+)\*?\}
        (?: (?:(?<=array\})|(?<=alignat\})|(?<=alignat\*\})) \{[lcr|0-9 ]*\} )?
      | "(?P<quoted>[^"\n]+)"
      | (?P<name>(?:[^\W\d]|\\(?:var)?p[hs]i(?![a-z]))\w*+)
        (?: (?<=_)\{[ ]*(?P<index>\w+)[ ]*\} | (?P<element>(?:\[[0-9]+(?:,[ ]?[0-9]+)*\])+) )?
      | (?P<number>[0-9]+)(?!\w)
      | (?P<sign> && | \|\| | <?[-=]> | [:<>]= | /\\ | \\/ | \\[a-z]+ | \\. | . | \n )
    """,
    re.X | re.I,
)
_ALIGNING = ("align", "alignat", "aligned", "array", "eqnarray", "flalign", "split")  # & is no AND.
_ENVIRONMENTS = (*_ALIGNING, "displaymath", "equation", "gather", "gathered", "math", "multline")
_DECORATED = re.compile("[\u0100-\u0305\u1e20\u1e21\U0001d400-\U0001d7ff]")
PRODUCT = re.compile(r"(?:x_?[0-9]+){2,}", re.I)


def spellings_of(kind: str) -> set[str]:
    return {*_SPELLINGS[kind].split(" ")}


def _with_plain_letters(text: str) -> str:
    """Italics become upright, and a bar comes apart from its letter and follows the index."""
    if not text.isascii() and _DECORATED.search(text):
        text = re.sub(
            "[\U0001d400-\U0001d7ff]", lambda m: unicodedata.normalize("NFKC", m[0]), text
        )
        text = re.sub("[āēīōūȳḡĀĒĪŌŪȲḠ]", lambda m: unicodedata.normalize("NFD", m[0]), text)
        text = re.sub(r"([\u0304\u0305])([₀-₉0-9]+|_[0-9]+|_\{\w+\})", r"\2\1", text)
    return re.sub(r"\\(bar|overline)\{(\w)\}(?=_)", r"\\\1 \2", text)


def _names(match: re.Match[str], line: int) -> Iterator[Token]:
    name = (match["name"] + (match["index"] or "")).translate(_SUBSCRIPTS)
    name += (match["element"] or "").replace(" ", "")
    for index, factor in enumerate(
        re.findall(r"x\w+?(?=x|$)", name, re.I) if PRODUCT.fullmatch(name) else [name]
    ):
        if index:
            yield Token("and", "", line)
        yield Token(_KINDS.get(factor.lower(), "name"), factor, line)


def _is_call(match: re.Match[str], after_operand: bool, line_start: bool) -> bool:
    """After an operand, `and (` goes on from it. On a new line, `And(` or a comma tells a call."""
    name, rest = match["name"], match.string[match.end() : match.end() + 200]
    if name.lower() not in CALLS or not rest.lstrip(" ").startswith("("):
        return False
    if not after_operand or name.lower() not in ("and", "or"):
        return True
    return (
        line_start
        and rest[0] == "("
        and bool(name.istitle() or re.match(r"\(([^()]*,|\w+\()", rest))
    )


def _unknown(source: Source, line: int, match: re.Match[str]) -> Exception:
    cause = f"{quoted(match[0])} is not part of a formula"
    if match[0] == ",":
        return source.error(
            line, f"{cause} here: the functions are And, Or, Not, atleast and atmost"
        )
    if match.string.startswith("...", match.start()):
        return source.error(line, f"{cause}: the printer has left something out; print it whole")
    return source.error(
        line, f"{cause}: write & for AND, | for OR and ~ for NOT, or name the --format"
    )


def name_in(word: str) -> Token | None:
    """The variable that this word is, if it is just one."""
    match = _TOKEN.fullmatch(word)
    if match and match["number"]:
        return Token("number", word, 0)
    found = [*_names(match, 0)] if match and match["name"] else []
    return found[0] if len(found) == 1 and found[0].kind == "name" else None


def tokens(
    source: Source, take_run: Callable[[str, int, int, Dialect], int] | None = None
) -> Iterator[Token]:
    """`take_run(text, at, line, dialect)` may read plain clauses from `at`, and says where they
    end."""
    text, line, environments = _with_plain_letters(source.text), 1, list[str]()
    is_latex = "\\" in text and bool(re.search(r"(?m)^[^#%\n]*\\(vee|wedge|lor|land)", text))
    has_latex_not = re.search(r"\\(neg|lnot|overline|bar)", text)
    at, previous, line_start, calls = (
        0,
        "or",
        True,
        list[bool](),
    )  # Which open brackets are a call's.
    dialect = Dialect(is_latex, False)
    while at < len(text):
        may_run = previous in ("or", "and", "open", "equals", "comma") or (
            line_start and previous not in ("not", "call")
        )
        if (
            take_run
            and may_run
            and text[at] != " "
            and (end := take_run(text, at, line, dialect)) > at
        ):
            yield Token("run", f"{text[at]}…{text[end - 1]}", line)
            line, at, previous, line_start = line + text.count("\n", at, end), end, "run", False
            continue
        match = _TOKEN.match(text, at)
        assert match
        at, sign, found = match.end(), match["sign"], list[Token]()
        if match["edge"] or sign in (r"\[", r"\]"):
            if (name := (match["environment"] or "math").lower()) not in _ENVIRONMENTS:
                raise source.error(line, f"the environment {quoted(name)} is not read: use align")
            if sign == r"\[" or (match["edge"] or "").lower() == "begin":
                environments.append(name)
            else:
                del environments[-1:]
            dialect = Dialect(is_latex, bool(environments) and environments[-1] in _ALIGNING)
        elif match[0] == "," and calls[-1:] == [True]:
            found = [Token("comma", ",", line)]
        elif match["quoted"]:
            found = [Token("name", match["quoted"], line)]
        elif match["number"]:
            found = [Token("number", match["number"], line)]
        elif match["name"] and _is_call(match, previous in OPERAND_ENDS, line_start):
            found = [Token("call", match["name"], line)]
        elif match["name"]:
            found = [*_names(match, line)]
        elif sign == "~" and is_latex:
            if re.match(r" *[\w(]", text[at : at + 9]) and not has_latex_not:
                raise source.error(line, r"in LaTeX ~ is a space, not NOT: write \neg, or drop it")
        elif sign:
            if (kind := _KINDS.get(sign.lower())) is None:
                raise _unknown(source, line, match)
            aligns = sign[0] == "&" and dialect.aligning
            if not (kind == "layout" or aligns or (environments and sign == "\n")):
                found = [Token(kind, sign, line)]
            line += sign == "\n"
        for token in found:
            if token.kind == "open":
                calls.append(previous == "call")
            del calls[len(calls) - (token.kind == "close") :]
            line_start = token.kind == "end"
            previous = previous if line_start else token.kind
            yield token
    yield Token("end", "", line)
