import contextlib
import json
import os
import pty
import resource
import signal
import subprocess
import sys

import pytest

import sigma3
from oracle import EXAMPLES, wait_until

MAJORITY = EXAMPLES / "majority8.cnf"


@pytest.fixture
def command(process):
    """Signals, pipes and the terminal are the subject here."""
    return process


def patched(tmp_path, patch, *arguments):
    program = f"import sigma3, sys; {patch}; import sigma3.cli; sigma3.cli.main()"
    line = [sys.executable, "-c", program, *map(str, arguments)]
    return subprocess.run(line, capture_output=True, text=True, cwd=tmp_path)


def test_a_crash_is_no_verdict(tmp_path):
    done = patched(tmp_path, "sigma3.check = lambda *a, **k: 1 / 0", "check", MAJORITY)
    assert (done.returncode, done.stdout) == (4, "") and "not a verdict" in done.stderr


@pytest.mark.parametrize(
    ("module", "option", "extra"),
    [("jinja2", "--report=r.html", "report"), ("distributed", "--cluster=127.0.0.1:1", "cluster")],
)
def test_a_missing_extra_is_named_before_the_input_is_read(tmp_path, module, option, extra):
    done = patched(tmp_path, f"sys.modules[{module!r}] = None", "check", "absent.cnf", option)
    assert done.returncode == 2 and done.stderr.count("\n") == 1
    assert f"pip install '.[{extra}]'" in done.stderr


@pytest.mark.parametrize("option", ["-o", "--certificate", "--checkpoint", "--report"])
def test_no_output_replaces_an_input(command, tmp_path, option):
    (tmp_path / "in").mkdir()
    (tmp_path / "in" / "c.md").write_text("x1")
    (tmp_path / "link.md").symlink_to("in/c.md")
    for source, target in (("in/c.md", "link.md"), ("in", "in/c.md"), ("in", "absent/out.md")):
        done = command("check", source, option, target)
        assert (done.returncode, done.stdout) == (2, "") and "cannot be written" in done.stderr
    with open(tmp_path / "in" / "c.md") as redirected:
        line = [sys.executable, "-m", "sigma3", "check", "-", option, "link.md"]
        assert subprocess.run(line, stdin=redirected, cwd=tmp_path).returncode == 2
    assert (tmp_path / "in" / "c.md").read_text() == "x1"


def test_a_closed_pipe_is_quiet(workload):
    line = [sys.executable, "-m", "sigma3", "enum", workload("block", 400)]
    with subprocess.Popen(line, stdout=subprocess.PIPE, stderr=subprocess.PIPE) as process:
        assert len(process.stdout.readline().split()) == 200
        process.stdout.close()
        assert (process.stderr.read(), process.wait()) == (b"", 0)


def test_a_full_disk_is_an_error_and_leaves_the_old_file(command, workload, tmp_path):
    def small_disk():
        resource.setrlimit(resource.RLIMIT_FSIZE, (1 << 20, 1 << 20))

    (tmp_path / "models").write_text("old")
    done = command("enum", workload("block", 400), "-o", "models", preexec_fn=small_disk)
    assert done.returncode == 2 and "cannot be written" in done.stderr
    assert [(p.name, p.read_text()) for p in tmp_path.iterdir()] == [("models", "old")]
    if os.path.exists("/dev/full"):
        with open("/dev/full", "w") as full:
            assert command("check", MAJORITY, stdout=full).returncode == 2


@pytest.mark.parametrize("algorithm", ["auto", "tree", "sat"])
def test_a_timeout_stops_each_algorithm(command, workload, algorithm):
    done = command(
        "count", workload("dense", 120), "--algorithm", algorithm, "--timeout", 0.5, "--json"
    )
    assert done.returncode == 3
    result = json.loads(done.stdout)
    (least, most), model = result.pop("tau_range"), result.pop("model")
    assert result == {"n": 120, "tau": None, "count": None, "partial": "timeout"}
    assert most is None if model is None else least <= most == len(model)


def test_a_timeout_stops_a_read_that_waits(tmp_path):
    line = [sys.executable, "-m", "sigma3", "check", "-", "--timeout", "0.1"]
    with subprocess.Popen(line, stdin=subprocess.PIPE) as process:
        assert process.wait(timeout=60) == 3


@pytest.mark.parametrize("number", [signal.SIGINT, signal.SIGTERM])
@pytest.mark.parametrize("job", ["count", "sat", "search"])
def test_progress_shows_on_a_terminal_and_a_signal_stops_the_work(workload, tmp_path, number, job):
    arguments = {
        "count": ["count", workload("dense", 120)],
        "sat": ["count", workload("dense", 120), "--algorithm", "sat"],
        "search": ["search", "formula", "14", "--effort", "inf", "-o", tmp_path / "best.cnf"],
    }[job]
    terminal, device = pty.openpty()
    line = [sys.executable, "-m", "sigma3", *arguments]
    environment = os.environ | {"TERM": "xterm"}
    with subprocess.Popen(line, stderr=device, stdout=subprocess.PIPE, env=environment) as process:
        os.close(device)
        shown = b""
        while b"ing" not in shown:
            shown += os.read(terminal, 1000)
        process.send_signal(number)
        assert process.wait(timeout=60) == 130
    os.close(terminal)
    assert job != "search" or "PARTIAL (interrupted)" in (tmp_path / "best.cnf").read_text()


@pytest.mark.parametrize("option", ["-o", "--certificate"])
@pytest.mark.parametrize("name", ["/dev/stdout", "/dev/fd/1", "link"])
def test_a_log_that_the_shell_appends_to_is_kept(command, tmp_path, option, name):
    (tmp_path / "link").symlink_to("/dev/stdout")
    (tmp_path / "log").write_text("earlier\n")
    with open(tmp_path / "log", "a") as log:
        assert command("check", MAJORITY, option, name, stdout=log).returncode == 0
    text = (tmp_path / "log").read_text()
    assert text.startswith("earlier\nThe circuit computes")
    assert ('"evidence"' in text) == (option == "--certificate")


@pytest.fixture
def wide(tmp_path):
    for n in (100_000, 1_000_000):
        (tmp_path / f"{n}.cnf").write_text(f"p cnf {n} 1\n1 2 0\n")


@pytest.mark.parametrize(
    "line",
    [
        "convert 100000.cnf --to soundness",
        "convert 1000000.cnf --to completeness",
        "count chain.cnf --algorithm sat",
    ],
)
def test_an_encoding_that_would_not_fit_is_refused(command, wide, tmp_path, line):
    (tmp_path / "chain.cnf").write_text("".join(f"{v} {v + 1} 0\n" for v in range(1, 10_000)))
    done = command(
        *line.split(), preexec_fn=lambda: resource.setrlimit(resource.RLIMIT_AS, (2 << 30,) * 2)
    )
    assert done.returncode == 3 and "would not fit the memory" in done.stderr


def test_the_users_matplotlib_settings_do_not_matter(command, tmp_path):
    command("check", MAJORITY, "--report", "plain.html")
    (tmp_path / "matplotlibrc").write_text("text.usetex: True\nfont.size: 40\nnonsense: 1\n")
    jupyter = os.environ | {"MPLBACKEND": "module://matplotlib_inline.backend_inline"}
    done = command("check", MAJORITY, "--report", "set.html", env=jupyter)
    assert (done.returncode, done.stderr) == (0, "")
    assert (tmp_path / "set.html").read_text() == (tmp_path / "plain.html").read_text()


def test_the_certificate_is_not_lost_with_the_report(tmp_path):
    outputs = "--report", "r.md", "--certificate", "c.json"
    done = patched(tmp_path, "sigma3.write_report = None", "check", MAJORITY, *outputs)
    assert done.returncode == 4 and sigma3.verify(tmp_path / "c.json")


@pytest.mark.parametrize("unbuffered", ["", "1"])
def test_a_full_disk_under_a_usage_error_or_the_help_is_no_refutation(command, unbuffered):
    environment = os.environ | {"PYTHONUNBUFFERED": unbuffered}
    with open("/dev/full", "w") as full:
        for arguments in (["check", "--nonsense"], ["--help"], ["check", "--help"], ["--version"]):
            assert command(*arguments, stdout=full, stderr=full, env=environment).returncode == 2


def test_a_terminal_escape_in_an_argument_is_spelled_out(command):
    for arguments in (["count", "a", "\x1b]0;x\x07"], ["count", "--\x1b]0;x\x07"]):
        shown = command(*arguments).stderr
        assert "x1b]0" in shown and "\x1b" not in shown


def has_content(folder):
    with contextlib.suppress(FileNotFoundError):  # A first, empty file only tests the folder.
        return any(file.stat().st_size for file in folder.iterdir())


@pytest.mark.parametrize("number", [signal.SIGHUP, signal.SIGTERM, signal.SIGXCPU, signal.SIGUSR1])
def test_a_signal_during_enum_leaves_no_file_and_says_so(workload, tmp_path, number):
    line = [sys.executable, "-m", "sigma3", "enum", workload("block", 400), "-o", "models"]

    def as_at_a_terminal():
        signal.signal(number, signal.SIG_DFL)

    with subprocess.Popen(
        line, cwd=tmp_path, stderr=subprocess.PIPE, text=True, preexec_fn=as_at_a_terminal
    ) as process:
        wait_until(lambda: has_content(tmp_path))
        process.send_signal(number)
        said = process.communicate(timeout=60)[1]
    assert process.returncode == 130 and not list(tmp_path.iterdir())
    assert "models is not written" in said and "list is partial" not in said


def test_nohup_is_respected(workload):
    line = ["nohup", sys.executable, "-m", "sigma3", "enum", workload("block", 400)]
    with subprocess.Popen([*line, "--limit", "5000"], stdout=subprocess.PIPE) as process:
        process.stdout.readline()
        process.send_signal(signal.SIGHUP)
        assert (len(process.stdout.readlines()), process.wait()) == (4999, 0)


def test_a_stopped_list_says_what_is_left_of_it(tmp_path):
    (tmp_path / "old").write_text("old")
    stopping = "sigma3.Control.report = lambda c, s, done=0, *_: done and (c.cancel(), c.poll())"
    listing = ["enum", EXAMPLES / "turan6.cnf", "-o"]
    missing = ["check", EXAMPLES / "misses-overlap.cnf", "--missed"]
    assert "old is left as it was" in patched(tmp_path, stopping, *listing, "old").stderr
    assert "the list is partial" in patched(tmp_path, stopping, *listing, os.devnull).stderr
    stopping = stopping.replace("done and", "done and s == 'Listing models' and")
    assert "new is not written" in patched(tmp_path, stopping, *missing, "new").stderr
    assert [(file.name, file.read_text()) for file in tmp_path.iterdir()] == [("old", "old")]


@pytest.mark.parametrize(
    "line",
    [
        ["check", MAJORITY, "--certificate"],
        ["check", MAJORITY, "--checkpoint"],
        ["check", MAJORITY, "--report"],
        ["count", EXAMPLES / "turan6.cnf", "--certificate"],
        ["tree", EXAMPLES / "turan6.cnf", "--draw"],
        ["bound", 6, "--certificate"],
        ["search", "formula", 4, "--certificate"],
    ],
)
def test_no_file_is_named_after_standard_output(command, tmp_path, line):
    done = command(*line, "-")
    assert (done.returncode, done.stdout, list(tmp_path.iterdir())) == (2, "", [])


DEEP = """
import sys, threading, sigma3
from sigma3.enum import maxsat
maxsat._FEWEST_VARIABLES = 10**6
cnf = sigma3.Cnf(10500, [range(1, 7001), range(3500, 10501)])
def run():
    for job in (lambda: sigma3.count(cnf).count, lambda: len(list(sigma3.enumerate_models(cnf)))):
        try:
            print(job())
        except sigma3.Stopped as stop:
            print(stop.reason)
threading.stack_size(256 << 10)
thread = threading.Thread(target=run)
thread.start()
thread.join()
run()
"""


def test_a_small_stack_gives_an_answer_or_a_stop():
    def limit():
        resource.setrlimit(resource.RLIMIT_STACK, (1 << 20, 1 << 20))

    line = [sys.executable, "-c", DEEP]
    done = subprocess.run(line, capture_output=True, text=True, preexec_fn=limit)
    answers = done.stdout.split()
    assert done.returncode == 0 and len(answers) == 4 and set(answers) <= {"3501", "limit"}


def test_verbose_says_what_ran_and_changes_no_result(command):
    for arguments, engine in (
        (["check", MAJORITY, "--report", "r.md"], "the sieve ends after"),
        (["count", EXAMPLES / "turan6.cnf"], "the counter starts"),
        (["build", "circuit", 6], "the search for a cover starts"),
    ):
        quiet = command(*arguments)
        verbose = command(*arguments, "-v")
        assert (verbose.stdout, quiet.stderr) == (quiet.stdout, "") and engine in verbose.stderr


def test_a_certificate_beyond_the_checker_is_announced_once_before_the_sieve(tmp_path):
    patch = "import sigma3.certificates.certifying as c; c.beyond_the_sieve = lambda n, t: t == 4"
    done = patched(tmp_path, patch, "check", MAJORITY, "--certificate", "c.json", "-v")
    note = "expect a certificate only if the circuit fails"
    assert done.stderr.count(note) == 1
    assert done.stderr.index(note) < done.stderr.index("the sieve ends")
