"""Sentences as marked parts, so that no renderer has to search one for its formulas or commands.

A plain string is always mere text, which each format escapes. So a user's text needs no marking.

>>> print(Phrase("Here ", formula("τ ≥ 3"), ", by ", command("sigma3 count"), "."))
Here τ ≥ 3, by `sigma3 count`.
"""

import os
import shlex
from typing import Literal, NamedTuple

from sigma3.common.numerals import brief

DIGITS_IN_A_SENTENCE = 24  # A longer number is cut: nobody reads it, and JSON has it whole.


class Span(NamedTuple):
    """A run of text with one role. Print leaves out a `hint`, which only helps at a keyboard."""

    text: str
    role: Literal["words", "formula", "command", "fold"] = "words"
    hint: bool = False

    def __str__(self) -> str:
        return f"`{self.text}`" if self.role == "command" else self.text


class Phrase:
    """Spans in a row, joined from strings, spans and other phrases. `str` gives its plain text."""

    spans: tuple[Span, ...]

    def __init__(self, *parts: "str | Span | Phrase") -> None:
        spans: list[Span] = []
        for part in parts:
            if isinstance(part, Phrase):
                spans += part.spans
            elif isinstance(part, Span):
                spans.append(part)
            else:
                spans.append(Span(part))
        self.spans = tuple(spans)

    def __str__(self) -> str:
        return "".join(map(str, self.spans))

    def __repr__(self) -> str:
        return f"Phrase{self.spans!r}"

    def __eq__(self, other: object) -> bool:
        return isinstance(other, Phrase) and self.spans == other.spans

    def __hash__(self) -> int:
        return hash(self.spans)


Text = str | Phrase

FOLD = Span(" ", "fold")
"""A space at which a column's heading may go on to a second line."""


def formula(text: str) -> Phrase:
    """Mathematics in sigma3's own notation. Never give it a user's text."""
    return Phrase(Span(text, "formula"))


def marked(text: str) -> Phrase:
    """A sentence with its formulas between dollar signs. Never give it a user's text."""
    parts = text.split("$")
    return Phrase(*(formula(part) if place % 2 else part for place, part in enumerate(parts)))


def command(text: str) -> Phrase:
    """Something to type. It is never broken across lines."""
    return Phrase(Span(text, "command"))


def hint(*parts: Text) -> Phrase:
    """A pointer to a command or an option, without which the sentence is still whole."""
    return Phrase(*(span._replace(hint=True) for span in Phrase(*parts).spans))


def command_line(name: str, *words: str) -> str:
    """A command of sigma3, as a shell takes it.

    >>> print(command_line("build circuit", "--prune", "my file"))
    sigma3 build circuit --prune 'my file'
    """
    return " ".join(["sigma3", name, *map(_for_a_shell, words)])


def _for_a_shell(word: str) -> str:
    """Spelled out where it has what a report would not print as it is."""
    if word.isprintable() and "`" not in word:
        return shlex.quote(word)
    octal = (chr(b) if bytes([b]).isalnum() else f"\\{b:03o}" for b in os.fsencode(word))
    return f"\"$(printf '{''.join(octal)}')\""


def to_run(line: str) -> Text:
    """A command in brackets, if there is one."""
    return hint(" (", command(line), ")") if line else ""


def number(value: int, most_digits: int = DIGITS_IN_A_SENTENCE) -> Phrase:
    """Digits if it is short. A number that is cut has an exponent, so it is a formula."""
    text = brief(value, most_digits)
    return Phrase(text) if value < 10**most_digits else formula(text)


def noun_for(count: int, noun: str) -> str:
    return noun if count == 1 else f"{noun}s"


def plural(count: int, noun: str) -> Phrase:
    """
    >>> print(plural(1, "CNF"), plural(1200, "input"))
    1 CNF 1,200 inputs
    """
    return Phrase(number(count), f" {noun_for(count, noun)}")


class Shown:
    """The base of the results that have a report.

    Reports import results, so these methods hold the package's only import against its order.
    tests/test_layout.py declares it, and fails on any other.
    """

    def __str__(self) -> str:
        from sigma3.reports.showing import text_of

        return text_of(self)

    def _repr_html_(self) -> str:
        from sigma3.reports.showing import html_of

        return html_of(self)
