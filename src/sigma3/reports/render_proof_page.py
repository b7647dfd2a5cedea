"""A proof's document as one self-contained HTML page, without scripts."""

from collections import defaultdict
from collections.abc import Sequence
from importlib import resources

import jinja2

import sigma3
from sigma3.prose import Phrase, Span, Text, plural
from sigma3.proving.argument import Table as Words
from sigma3.reports import escaping
from sigma3.reports.phrases import printable
from sigma3.reports.proof_formulas import formula_html
from sigma3.reports.proof_model import Entry, ProofDocument
from sigma3.reports.proof_pictures import as_svg

_MOST_UNFOLDED = 16  # Words of a table, or short tables: about the height of a drawing.


def _span(span: Span) -> str:
    if span.role == "formula":
        return f'<span class="formula">{formula_html(span.text)}</span>'
    text = escaping.xml(span.text)
    return f"<code>{text}</code>" if span.role == "command" else text


def _inline(text: Text) -> str:
    """Escaped already."""
    return "".join(map(_span, Phrase(text).spans))


def _word_lines(words: Words) -> list[str]:
    """The template escapes them. They are mere lines, since a proof may have 100,000."""
    longest = max(map(len, words.values()), default=0)
    return [printable(f"{coefficient:>{longest}} [{word}]") for word, coefficient in words.items()]


def _index(entries: Sequence[Entry]) -> list[tuple[str, list[Entry]]]:
    by_clauses = defaultdict(list)
    for entry in entries:
        by_clauses[len(entry.configuration.clauses)].append(entry)
    return [(str(plural(count, "clause")), by_clauses[count]) for count in sorted(by_clauses)]


def proof_as_page(document: ProofDocument) -> str:
    template = resources.files(__package__).joinpath("proof.html").read_text(encoding="utf-8")
    environment = jinja2.Environment(autoescape=True, trim_blocks=True)
    environment.filters.update(inline=_inline, svg=as_svg, word_lines=_word_lines)
    return environment.from_string(template).render(
        document=document,
        index=_index(document.entries),
        most_unfolded=_MOST_UNFOLDED,
        version=sigma3.__version__,
    )
