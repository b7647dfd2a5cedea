"""A proof's document as an article for pdflatex. Its body needs only the package tikz."""

from sigma3.prose import DIGITS_IN_A_SENTENCE, Phrase, Span, Text
from sigma3.proving.argument import Configuration, Table as Words
from sigma3.reports import escaping
from sigma3.reports.model import Table
from sigma3.reports.proof_formulas import formula_latex
from sigma3.reports.proof_model import Chapter, Entry, Paragraph, ProofDocument, ShortEntry
from sigma3.reports.proof_pictures import as_tikz

_PREAMBLE = r"""\documentclass[a4paper]{article}
\usepackage[textwidth=160mm, textheight=245mm]{geometry}
\usepackage{tikz}
\setlength{\parindent}{0pt}
\setlength{\parskip}{4pt}
\setlength{\emergencystretch}{3em}
\begin{document}"""
_DRAWING_MILLIMETRES = 52  # A third of the line, and room for four clauses of width 3.
_GAP_MILLIMETRES = 4
_MOST_WORDS_BESIDE = 40  # A box cannot break across pages, so a longer table goes below.
_LONGEST_UNBROKEN = 40  # Characters of a command. Twice as many would fill the line.
_RULE = r"\par\smallskip{\color{black!30}\hrule}\nopagebreak\smallskip"


def _command_word(word: str) -> str:
    joint = r"\allowbreak{}" if len(word) > _LONGEST_UNBROKEN else ""
    return joint.join(map(escaping.latex, word)).replace("--", "-{}-")


def _plain(text: str) -> str:
    """The dash of a range is known to pdflatex by another name."""
    return "--".join(map(escaping.latex, text.split("–")))


def _span(span: Span) -> str:
    if span.role == "formula":
        return formula_latex(span.text)
    if span.role == "command":
        words = " ".join(map(_command_word, span.text.split(" ")))
        return rf"\texttt{{{words}}}"
    return _plain(span.text)


def _inline(text: Text) -> str:
    return "".join(map(_span, Phrase(text).spans))


def _paragraph(paragraph: Paragraph) -> list[str]:
    lead = rf"\textbf{{{_inline(paragraph.lead)}}} " if paragraph.lead else ""
    lines = [lead + _inline(paragraph.text)]
    if paragraph.items:
        lines.append(r"\begin{itemize}\setlength{\itemsep}{0pt}\setlength{\parskip}{0pt}")
        lines += [rf"\item {_inline(item)}" for item in paragraph.items]
        lines.append(r"\end{itemize}")
    return [*lines, ""]


def _tabular(table: Table) -> list[str]:
    cells = table.phrases(DIGITS_IN_A_SENTENCE)
    heading, *rows = (" & ".join(map(_inline, row)) + r" \\" for row in cells)
    columns = "l" * len(table.heading)
    return [rf"\begin{{tabular}}{{{columns}}}", heading, r"\hline", *rows, r"\end{tabular}", ""]


def _chapter(chapter: Chapter) -> list[str]:
    lines = [rf"\subsection*{{{_inline(chapter.heading)}}}"]
    for paragraph in chapter.paragraphs:
        lines += _paragraph(paragraph)
    if chapter.table:
        lines += _tabular(chapter.table)
    return lines


def _words(words: Words) -> str:
    """As a sum, which may break only between its terms."""
    terms = (
        rf"\mbox{{{_plain(coefficient)}\,[\texttt{{{_plain(word)}}}]}}"
        for word, coefficient in words.items()
    )
    return "~$+$\n".join(terms)


def _short_entry(entry: ShortEntry) -> str:
    start = rf"\hangindent=2em \texttt{{{_plain(entry.classes)}}} $\to$"
    return rf"{start} {_words(entry.words)}\quad\mbox{{(cost {_plain(entry.cost)})}}\par"


def _beside(configuration: Configuration, text: list[str]) -> list[str]:
    taken = _DRAWING_MILLIMETRES + _GAP_MILLIMETRES
    return [
        rf"\noindent\begin{{minipage}}{{{_DRAWING_MILLIMETRES}mm}}\centering",
        as_tikz(configuration, _DRAWING_MILLIMETRES),
        r"\end{minipage}\hfill",
        rf"\begin{{minipage}}{{\dimexpr\linewidth-{taken}mm}}\small\raggedright",
        *text,
        r"\end{minipage}\par",
    ]


def _entry(entry: Entry) -> list[str]:
    text = [rf"\textbf{{{entry.number}. {_plain(entry.summary)}}}\par"]
    text += [rf"{_plain(fact)}\par" for fact in entry.facts]
    words = rf"{{\smallskip\small\raggedright {_words(entry.words)}\par}}"
    if len(entry.words) > _MOST_WORDS_BESIDE:
        return [_RULE, *_beside(entry.configuration, text), words]
    return [_RULE, *_beside(entry.configuration, [*text, words])]


def proof_as_latex(document: ProofDocument) -> str:
    lines = [_PREAMBLE, rf"\section*{{\raggedright {_plain(document.title)}}}"]
    for chapter in (*document.chapters, document.short_chapter):
        lines += _chapter(chapter)
    lines.append(r"\smallskip{\small\raggedright\setlength{\parskip}{1pt}")
    lines += map(_short_entry, document.short)
    lines.append("}")
    lines += _chapter(document.configuration_chapter)
    lines += _beside(document.example, [_inline(document.legend)])
    lines.append(r"{\setlength{\parskip}{0pt}")
    for entry in document.entries:
        lines += _entry(entry)
    return "\n".join([*lines, "}", r"\end{document}", ""])
