"""The commands and the code in the docs, and in each --help, run and print what they show."""

import doctest
import os
import re
import shutil
import subprocess
import sys
from pathlib import Path

import click
import pytest

import sigma3
from oracle import EXAMPLES, ROOT
from sigma3.cli import cli

PAGES = [ROOT / "README.md", ROOT / "CONTRIBUTING.md", *sorted((ROOT / "docs").glob("*.md"))]

# Any other command of the docs must end with 0.
EXIT_CODES = {
    "sigma3 check examples/two-blocks.txt": 1,
    "sigma3 check examples/misses-overlap.cnf": 1,
    "sigma3 check examples/majority3.txt --threshold 1": 1,
    "sigma3 check draft.cnf": 1,
    "sigma3 enum examples/turan6.cnf --distance 4": 1,
    "printf 'var4": 2,
    "sigma3 solve examples/turan6.cnf --from 100000 --radius 1": 20,
    "sigma3 solve": 10,
}


def expected_code(line):
    return next((code for start, code in EXIT_CODES.items() if line.startswith(start)), 0)


@pytest.fixture
def shell(tmp_path, monkeypatch):
    shutil.copytree(EXAMPLES, tmp_path / "examples")
    monkeypatch.chdir(tmp_path)
    monkeypatch.setenv("COLUMNS", "100")
    monkeypatch.setenv("PATH", f"{Path(sys.executable).parent}{os.pathsep}{os.environ['PATH']}")

    def run(line):
        streams = {"stdout": subprocess.PIPE, "stderr": subprocess.STDOUT}
        return subprocess.run(["bash", "-o", "pipefail", "-c", line], encoding="utf-8", **streams)

    return run


def blocks(page, language):
    return re.findall(rf"^```{language}\n(.*?)^```", page.read_text(), re.S | re.M)


@pytest.mark.parametrize("page", PAGES, ids=lambda page: page.name)
def test_the_examples_of_a_page(page, shell):
    demo = re.search(r"^demo:.*\n\t@?\$\(BIN\)/(.*)", (ROOT / "Makefile").read_text(), re.M)[1]
    for line, shown in re.findall(
        r"^\$ (.*)\n((?:(?!\$ ).*\n)*)", "".join(blocks(page, "console")), re.M
    ):
        done = shell(demo if line == "make demo" else line)
        assert done.stdout == shown, line
        assert done.returncode == expected_code(line), line
    session = doctest.DocTestParser().get_doctest(
        "\n".join(blocks(page, "pycon")), {}, page.name, None, 0
    )
    assert not doctest.DocTestRunner().run(session).failed
    for target in re.findall(r"\]\(([\w./-]+)[#)]", page.read_text()):
        assert (page.parent / target).exists()


def commands(group):
    yield group
    for command in group.commands.values():
        yield from commands(command) if isinstance(command, click.Group) else [command]


@pytest.mark.parametrize(
    "documented", list(commands(cli)), ids=lambda command: command.callback.__name__
)
def test_each_help_has_an_example_that_runs(documented, shell):
    lines = re.findall(r"^ *(sigma3 .*)", documented.help.partition("Example:")[2], re.M)
    assert lines
    for line in lines:
        assert shell(line).returncode in (0, 10), line


def test_every_public_name_exists_and_is_documented():
    text = "".join(page.read_text() for page in PAGES)
    for name in sigma3.__all__:
        assert getattr(sigma3, name).__doc__ and f"`{name}`" in text


def test_the_citation_is_of_this_version():
    assert f"\nversion: {sigma3.__version__}\n" in (ROOT / "CITATION.cff").read_text()


@pytest.mark.parametrize("page", PAGES, ids=lambda page: page.name)
def test_each_link_to_a_section_finds_it(page):
    for target, anchor in re.findall(r"\]\(([\w./-]*)#([\w-]+)\)", page.read_text()):
        text = (page.parent / target if target else page).read_text()
        headings = re.findall(r"^#+ (.*)", text, re.M)
        anchors = [re.sub(r"[^\w -]", "", each).lower().replace(" ", "-") for each in headings]
        assert anchor in anchors, target
