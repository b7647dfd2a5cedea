"""The document model and each renderer, on documents that no result made."""

import csv

import pytest

from sigma3.common.prose import FOLD, Phrase, Span, command, formula, hint, number, plural
from sigma3.reports.model import Document, Section, Table
from sigma3.reports.rendering.html import as_html, as_page
from sigma3.reports.rendering.latex import as_latex
from sigma3.reports.rendering.text import as_csv, as_markdown, as_paragraphs, as_text

ADVICE = Phrase("so ", formula("τ ≥ 1,000"), hint(" (", command("sigma3 count a b"), ")"))
FACTS = Document(
    "It holds",
    [Section("First", ["one", "two"]), Section("Empty", []), Section("Why", [ADVICE])],
)
TABLE = Table([formula("n"), Phrase("size", FOLD, "at most"), "by"], [[8, 10**30, "tree"]])
NUMBERS = Document("Sizes", table=TABLE, notes=["A note."])


def everywhere(text):
    return Document(text, [Section("Name", [text])], Table([text], [[text]]), [text])


def test_a_phrase_is_its_parts_in_order():
    phrase = Phrase("a ", Phrase(formula("n"), " "), hint(command("b")))
    assert phrase.spans == (Span("a "), Span("n", "formula"), Span(" "), Span("b", "command", True))
    assert str(phrase) == "a n `b`"
    assert len({phrase, Phrase(phrase)}) == 1 and Phrase("n") != formula("n")


def test_only_a_number_that_is_cut_is_a_formula():
    assert number(10**24 - 1) == Phrase(f"{10**24 - 1:,}")
    assert number(10**24) == formula("1.00000…e24")
    assert [str(plural(count, "CNF")) for count in (0, 1, 2)] == ["0 CNFs", "1 CNF", "2 CNFs"]


def test_a_label_stands_once_and_an_empty_section_nowhere():
    assert FACTS.rows() == [("First", "one"), ("", "two"), ("Why", ADVICE)]
    assert TABLE.numeric_columns() == [True, True, False]


def test_text():
    lines = ["First  one", "       two", "Why    so τ ≥ 1,000 (`sigma3 count a b`)"]
    assert as_text(FACTS).split("\n") == ["It holds.", "", *lines]
    assert as_text(FACTS._replace(compact=True)).split("\n") == ["It holds.", *lines]
    assert as_text(NUMBERS) == "Sizes.\n\nn  size at most    by\n8   1.00000…e30  tree\n\nA note."


def test_wrapping_keeps_commands_relations_and_tables_whole():
    assert as_text(FACTS, 10).endswith("Why    so τ ≥ 1,000\n       (`sigma3 count a b`)")
    assert as_text(NUMBERS, 10) == as_text(NUMBERS)
    assert as_paragraphs("seventeen letters n = 8\nnext", 20) == "seventeen letters\nn = 8\nnext"


def test_the_look_of_a_fact_does_not_decide_how_it_wraps():
    fact = "two  spaces and `a pair of backticks` in a name, which is no table row"
    wrapped = as_text(Document("T", [Section("odd label!", [fact])]), 32).split("\n")[2:]
    assert max(map(len, wrapped)) <= 32
    assert all(line.startswith(" " * 12) for line in wrapped[1:])


def test_html():
    assert as_html(FACTS).startswith("<p><strong>It holds.</strong></p><table>")
    assert '(<code style="white-space: nowrap">sigma3 count a b</code>)' in as_html(FACTS)
    assert "<tr><td>8</td><td>1.00000…e30</td><td>tree</td></tr>" in as_html(NUMBERS)
    assert as_html(Document("Alone")) == "<p><strong>Alone.</strong></p>"


def test_page():
    page = as_page(FACTS, [], [Section("Remark", ["More."])], "yes")
    assert '<h1 class="yes">It holds.</h1>' in page and "<h2>Remark</h2>\n<p>More.</p>" in page
    assert "<td>1.00…e30</td>" in as_page(NUMBERS, [])


def test_latex():
    assert r"Why & so $\tau  \geq  1{,}000$ \\" in as_latex(FACTS)
    assert r"{lp{0.8\linewidth}}" in as_latex(FACTS)
    table = as_latex(NUMBERS)
    assert r"$n$ & \shortstack[r]{size\\at most} & by \\" in table and "{rrl}" in table
    assert r"$1.00000\ldots\times10^{30}$" in table and r"\caption{Sizes. A note.}" in table
    assert r"\texttt{a\_b}" in as_latex(Document(command("a_b")))


def test_latex_takes_no_plain_text_for_a_formula_or_a_hint():
    assert as_latex(everywhere("n = 3; --vars it")).count("n = 3; --vars it") == 6


def test_markdown():
    assert as_markdown(NUMBERS) == (
        "**Sizes**\n\n| n | size at most | by |\n| ---: | ---: | --- |\n"
        "| 8 | 1.00000…e30 | tree |\n\nA note.\n"
    )
    assert as_markdown(FACTS).startswith("**It holds.**\n\n| First | one |\n| --- | --- |\n")


def test_csv_has_every_digit_and_no_formula():
    assert as_csv(TABLE, quote_all=False) == f"n,size at most,by\n8,{10**30},tree\n"
    assert list(csv.reader(as_csv(Table(["a"], [["=1+1"]])).splitlines())) == [["a"], ["'=1+1"]]


@pytest.mark.parametrize(
    ("render", "text", "escaped"),
    [
        (as_text, "a\x1b[2J\nb", r"a\x1b[2J\nb"),
        (as_html, "<i>&", "&lt;i&gt;&amp;"),
        (lambda document: as_page(document, []), "<i>&", "&lt;i&gt;&amp;"),
        (as_latex, r"\input{x}$", r"\textbackslash{}input\{x\}\$"),
        (as_markdown, "[a](b)|*", r"\[a\](b)\|\*"),
    ],
)
def test_plain_text_stays_text_in_every_place(render, text, escaped):
    output = render(everywhere(text))
    assert text not in output and output.count(escaped) >= 5
