"""Options that cannot take effect are refused, and not ignored."""

import signal

import pytest

import oracle
import sigma3
from sigma3.cli import cli, endings

CNF = str(oracle.ROOT / "examples" / "turan6.cnf")
CERTIFICATE = str(oracle.DATA / "certificates-v1" / "computes.json")
LINES = [
    ["check", CNF],
    ["verify", CERTIFICATE],
    ["bound", "6"],
    ["prove"],
    ["convert", CNF, "--to", "json"],
    ["count", CNF],
    ["enum", CNF],
    ["tree", CNF],
    ["solve", CNF],
    ["build", "formula", "6"],
    ["build", "circuit", "6"],
    ["search", "formula", "4"],
    ["search", "circuit", "4"],
]


def options_of(line):
    command = cli.commands[line[0]]
    if hasattr(command, "commands"):
        command = command.commands[line[1]]
    return command.params


@pytest.fixture
def outcome(capfd, tmp_path, monkeypatch):
    """The exit code and standard error of a command, run in this process."""
    monkeypatch.chdir(tmp_path)
    monkeypatch.setattr(signal, "signal", lambda *_: None)
    monkeypatch.setattr(signal, "setitimer", lambda *_: None)

    def run(*words):
        code = endings._exit_code(cli, words)  # `run` ends the process if Dask is loaded.
        return code, capfd.readouterr().err

    return run


def test_an_empty_file_name_is_refused(outcome):
    refused = set()
    for line in LINES:
        for option in options_of(line):
            if option.metavar in ("FILE", "FOLDER"):
                code, said = outcome(*line, option.opts[0], "")
                assert code == 2 and "the name is empty" in said, (line, option)
                refused.add(option.opts[0])
    assert {"-o", "--prune", "--gadget", "--certificate", "--report", "--coq"} <= refused


@pytest.mark.parametrize("line", [line for line in LINES if line[0] in ("verify", "build")])
@pytest.mark.parametrize(
    "option", ["--vars 0", "--format dimacs", "--output 1", "--ignore-counts", "--complement"]
)
def test_an_option_for_reading_needs_a_file(outcome, line, option):
    code, said = outcome(*line, *option.split())
    assert code == 2 and f"{option.split()[0]} is about a circuit that is read" in said


def test_a_symmetry_needs_a_circuit_to_verify_against(outcome):
    assert outcome("verify", CERTIFICATE, "--symmetry", "(1 2)")[0] == 2
    circuit = str(oracle.ROOT / "examples" / "majority8.cnf")
    assert outcome("verify", CERTIFICATE, circuit, "--vars", "8")[0] == 0


@pytest.mark.parametrize("line", [["check", CNF], ["count", CNF], ["build", "circuit", "7"]])
def test_more_jobs_than_the_kernel_can_count_are_refused(outcome, line):
    assert outcome(*line, "--jobs", str(2**31 - 1))[0] in (0, 1)
    code, said = outcome(*line, "--jobs", str(2**31))
    assert code == 2 and "jobs must be from 1 to" in said


@pytest.mark.parametrize(
    ("line", "widest"),
    [
        ("bound 10 -k", 2**60),
        ("bound 10 --negatives", 2**60 - 3),
        ("prove --negatives", 2**60 - 3),
        ("prove --afresh --negatives", 2**60 - 3),
        ("search formula 4 -k", 2**60),
    ],
)
def test_a_kind_too_wide_for_a_certificate_gets_none(outcome, tmp_path, line, widest):
    code, said = outcome(*line.split(), str(widest + 1), "--certificate", "c.json")
    assert code == 2 and "a certificate speaks of clauses" in said
    assert not any(tmp_path.iterdir())
    assert outcome(*line.split(), str(widest), "--certificate", "c.json")[0] == 0
    assert sigma3.verify("c.json").claims["kind"]["width"] == 2**60
