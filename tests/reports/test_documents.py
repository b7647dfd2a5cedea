import csv
import html.parser
import re
import shutil
import subprocess
import xml.etree.ElementTree as ElementTree

import pytest

import oracle
import sigma3
from sigma3.reports.rendering.text import as_text
from sigma3.reports.showing import document_of
from workloads import generate

NASTY = ["<script>alert(1)</script>", "\\input{x}$%#_^~&[", '=1+1|"`*', "é日\x1b[2J\nx"]
CIRCUIT = sigma3.Circuit(
    4,
    [
        [[1], [2], [3], [4, -4], [-4]],
        *([[-v], *oracle.at_least([1, 2, 3, 4], 3)] for v in (1, 2, 3)),
    ],
    NASTY,
)


def report(tmp_path, suffix, result=None, circuit=CIRCUIT):
    path = tmp_path / f"report.{suffix}"
    result = sigma3.check(circuit, 3) if result is None else result
    sigma3.write_report(result, path, circuit=circuit, name=NASTY[2])
    return path.read_text()


class Page(html.parser.HTMLParser):
    def __init__(self, source):
        super().__init__()
        self.tags, self.links, self.text = [], [], ""
        self.feed(source)

    def handle_starttag(self, tag, attributes):
        self.tags.append(tag)
        self.links += [value for key, value in attributes if key.endswith(("href", "src"))]

    def handle_data(self, data):
        self.text += data


def test_html_is_self_contained_and_names_stay_text(tmp_path):
    page = Page(report(tmp_path, "html"))
    assert "script" not in page.tags and "svg" in page.tags
    assert all(link.startswith("#") for link in page.links)
    assert all(name in page.text for name in NASTY[:3]) and "\x1b" not in page.text


def test_html_lists_the_redundant_cnfs(tmp_path):
    cnfs = sigma3.read(oracle.EXAMPLES / "majority8.cnf").cnfs
    circuit = sigma3.Circuit(8, [*cnfs, cnfs[2], cnfs[0]])
    assert "Any one of CNFs 1, 3–5 can be dropped" in report(
        tmp_path, "html", sigma3.check(circuit), circuit
    )


@pytest.mark.parametrize("cnfs", [[], [[]], [[[]]], generate("block", 4000) * 2], ids=len)
def test_html_of_degenerate_and_huge_circuits(tmp_path, cnfs):
    circuit = sigma3.Circuit(4000 if cnfs[1:] else 3, cnfs)
    assert "does not compute" in Page(report(tmp_path, "html", sigma3.check(circuit), circuit)).text


def test_bounds_in_each_format(tmp_path):
    bounds = [sigma3.bound(n) for n in range(0, 61, 12)]
    assert Page(report(tmp_path, "html", bounds)).tags.count("svg") == 3
    assert "svg" not in Page(report(tmp_path, "html", bounds[2])).tags
    assert "| 24 | 12 | 58 | 329 | 46,656 | 46,656 | weighted | weighted |" in report(
        tmp_path, "md", bounds
    )
    last = list(csv.DictReader(report(tmp_path, "csv", bounds).splitlines()))[-1]
    assert (last["C(n, t)"], last["size by theorem at least"]) == ("118264581564861424", "71786")


def test_csv_and_markdown_keep_names_as_text(tmp_path):
    (row,) = csv.DictReader(report(tmp_path, "csv").splitlines())
    assert (row["verdict"], row["circuit"]) == ("misses", "'" + NASTY[2])
    assert r"\<script\>" in report(tmp_path, "md") and r'=1+1\|"\`\*' in report(tmp_path, "md")


def test_a_chart_with_nothing_to_show_is_left_out(tmp_path):
    for family, charts in (("cover", 2), ("textbook", 3)):
        circuit = sigma3.Circuit(12, generate(family, 12))
        assert (
            Page(report(tmp_path, "html", sigma3.check(circuit), circuit)).tags.count("svg")
            == charts
        )


def test_figures(tmp_path):
    for result in (sigma3.check(generate("textbook", 8)), sigma3.bound(10)):
        sigma3.write_report(result, tmp_path / "f.pdf")
        sigma3.write_report(result, tmp_path / "f.svg")
        assert (tmp_path / "f.pdf").read_bytes().startswith(b"%PDF")
        texts = ElementTree.parse(tmp_path / "f.svg").findall(".//{*}text")
        assert any("-CNFs" in (element.text or "") for element in texts)


def test_latex_sets_mathematics_as_such_and_cites_no_file(tmp_path):
    text = report(
        tmp_path,
        "tex",
        sigma3.check(generate("cover", 12)),
        sigma3.Circuit(12, generate("cover", 12)),
    )
    text += report(tmp_path, "tex", [sigma3.bound(n, 4) for n in (8, 120)])
    assert all(
        math in text
        for math in ("$n$", "$t$", r"2^t\cdot (\sqrt{6}/2)^{n-t}", r"\mathrm{size}", r"\times10^{")
    )
    assert "sigma3" not in text and ".md" not in text


def test_text_wraps_between_words():
    result = sigma3.check(generate("holed", 12))
    text = str(result)
    narrow = as_text(document_of(result), 50)
    assert max(map(len, narrow.splitlines())) <= 50 and narrow.split() == text.split()


def small_tree():
    return sigma3.tree([[1, 2, 3], [1, 2, 4], [1, 3, 4], [2, 3, 4], [-1, -2]])


def test_svg_is_well_formed_and_shows_each_leaf(tmp_path):
    sigma3.draw(small_tree(), tmp_path / "t.svg", names=NASTY)
    texts = [
        element.text for element in ElementTree.parse(tmp_path / "t.svg").findall(".//{*}text")
    ]
    assert NASTY[0] in texts and texts.count("⊥") == small_tree().bottom_leaves > 0
    assert texts.count("1") + texts.count("1/2") == small_tree().leaves


@pytest.mark.skipif(not shutil.which("dot"), reason="needs Graphviz")
def test_graphviz_reads_the_drawing(tmp_path):
    sigma3.draw(small_tree(), tmp_path / "t.dot", names=NASTY)
    svg = subprocess.run(
        ["dot", "-Tsvg", tmp_path / "t.dot"], capture_output=True, check=True
    ).stdout
    assert set(NASTY[:3]) <= {
        element.text for element in ElementTree.fromstring(svg).findall(".//{*}text")
    }


@pytest.mark.slow
@pytest.mark.skipif(not shutil.which("pdflatex"), reason="needs pdflatex")
def test_pdflatex_compiles_everything(tmp_path):
    sigma3.draw(small_tree(), tmp_path / "t.tex", names=NASTY)
    tables = report(tmp_path, "tex") + report(tmp_path, "tex", [sigma3.bound(n) for n in (8, 400)])
    body = tables + (tmp_path / "t.tex").read_text() + sigma3.convert(CIRCUIT, "latex")
    preamble = r"\documentclass{article}\usepackage{amsmath,tikz}\begin{document}"
    (tmp_path / "main.tex").write_text(f"{preamble}\n{body}\\end{{document}}\n")
    line = ["pdflatex", "-halt-on-error", "-interaction=nonstopmode", "main.tex"]
    done = subprocess.run(line, cwd=tmp_path, capture_output=True, errors="replace")
    assert done.returncode == 0, done.stdout[-800:]


def test_a_long_latex_table_has_labels_and_every_digit(tmp_path):
    bounds = [sigma3.bound(n) for n in range(8, 61)]
    text = report(tmp_path, "tex", bounds)
    labels = re.findall(r"\\label\{(.*)\}", text)
    assert labels[0] == "tab:bounds-k3-n8-to60"
    assert len(set(labels)) == text.count(r"\begin{table}") > 1
    assert f"{6**15:,}" in text and r"\ldots" not in text
    assert all(f" {bound.best.size.upper:,} " in text for bound in bounds)


@pytest.mark.slow
@pytest.mark.skipif(not shutil.which("pdflatex"), reason="needs pdflatex")
def test_no_latex_table_overruns_the_page(tmp_path):
    ranges = (range(8, 13), range(8, 41), range(8, 61), range(116, 130))
    tables = [report(tmp_path, "tex", [sigma3.bound(n) for n in sizes]) for sizes in ranges]
    body = "\\clearpage".join(tables)
    (tmp_path / "main.tex").write_text(
        rf"\documentclass{{article}}\begin{{document}}{body}\end{{document}}"
    )
    line = ["pdflatex", "-halt-on-error", "-interaction=nonstopmode", "main.tex"]
    log = subprocess.check_output(line, cwd=tmp_path, text=True)
    assert "Overfull" not in log and "too large" not in log and "multiply defined" not in log


def test_a_chart_can_be_had_by_itself(command, tmp_path):
    assert command("bound", "8..60", "--report", "c.svg", "--chart", "count").returncode == 0
    figure = (tmp_path / "c.svg").read_text()
    assert "The largest count" in figure and "The least size" not in figure
    assert "10^{8}" in figure and "1,000" not in figure  # One axis has one way to write a number.


@pytest.mark.parametrize(
    ("result", "name", "chart", "reason"),
    [
        (sigma3.bound(8), "r.html", "size", "as .svg or .pdf"),
        (sigma3.bound(8), "r.svg", "missed", "it has: size, base, count"),
        (sigma3.prove(3), "r.tex", "size", "no charts"),
    ],
)
def test_a_chart_that_is_not_to_be_had(result, name, chart, reason, tmp_path):
    with pytest.raises(sigma3.InputError, match=reason):
        sigma3.write_report(result, tmp_path / name, chart=chart)
    assert not any(tmp_path.iterdir())


def test_a_page_keeps_commands_and_relations_on_one_line(tmp_path):
    circuit = sigma3.read(oracle.EXAMPLES / "majority8.cnf")
    page = report(tmp_path, "html", sigma3.check(circuit), circuit)
    assert "`" not in page.replace(html.escape(NASTY[2]), "")
    assert 'nowrap">sigma3 build circuit 8 -k 3 --shipped</code>' in page
    assert page.partition("<body>")[2].count("weight ≥ 4") == page.count(
        'nowrap">weight ≥ 4</span>'
    )
