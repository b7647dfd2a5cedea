import contextlib
import gc
import json
import logging
import os
import signal
import subprocess
import sys
import tempfile
import warnings

import pytest
from hypothesis import settings

import sigma3
import workloads
from oracle import ROOT
from sigma3.cli import cli, endings

NEED_A_PROCESS = {"-v", "--verbose", "--timeout", "--cluster"}
CAUGHT_SIGNALS = [
    signal.Signals[f"SIG{name}"] for name in ("INT", "TERM", "ALRM", "HUP", "XCPU", "USR1", "USR2")
]

settings.register_profile("seeded", derandomize=True, deadline=None, database=None)
settings.load_profile("seeded")
os.environ.pop("COLUMNS", None)
# In each program that a test starts, NumPy's idle threads would spin on the other tests' cores.
os.environ["OPENBLAS_NUM_THREADS"] = "1"


def pytest_collection_finish():
    """Spares the garbage collector its walks through all the modules that the tests import."""
    gc.freeze()
    gc.set_threshold(50_000)


@pytest.fixture
def process(tmp_path):
    """Runs the command line as a process of its own, in an empty folder."""

    def run(*arguments, stdin=None, **options):
        options = {
            "stdout": subprocess.PIPE,
            "stderr": subprocess.PIPE,
            "timeout": 120,
            "env": os.environ,
        } | options
        line = [sys.executable, "-m", "sigma3", *map(str, arguments)]
        return subprocess.run(line, input=stdin, encoding="utf-8", cwd=tmp_path, **options)

    return run


@contextlib.contextmanager
def restoring_signals():
    """A command takes over the signals and the timer, which pytest-timeout uses too."""
    handlers = {number: signal.getsignal(number) for number in CAUGHT_SIGNALS}
    timer = signal.getitimer(signal.ITIMER_REAL)
    try:
        yield
    finally:
        signal.setitimer(signal.ITIMER_REAL, *timer)
        for number, handler in handlers.items():
            signal.signal(number, handler)


@pytest.fixture
def command(tmp_path, process):
    """Runs the command line in an empty folder, and in this process where that is the same.

    A process of its own is started for pipes, limits and other options of `subprocess`, and for
    the flags that work by a signal or change the log.
    """

    def run(*arguments, **options):
        arguments = list(map(str, arguments))
        if options or NEED_A_PROCESS & set(arguments) or any("/dev/" in a for a in arguments):
            return process(*arguments, **options)
        with contextlib.ExitStack() as stack:
            patch = stack.enter_context(pytest.MonkeyPatch.context())
            patch.chdir(tmp_path)
            streams = []
            for name in ("stdout", "stderr"):
                streams.append(stack.enter_context(tempfile.TemporaryFile("w+", encoding="utf-8")))
                patch.setattr(sys, name, streams[-1])
            stack.enter_context(restoring_signals())
            stack.enter_context(warnings.catch_warnings())
            stack.callback(logging.disable, logging.NOTSET)
            # With Dask loaded, a command would end the whole process.
            patch.delitem(sys.modules, "distributed", raising=False)
            code = endings.run(cli, arguments)
            for stream in streams:
                stream.seek(0)
            return subprocess.CompletedProcess(arguments, code, *(s.read() for s in streams))

    return run


@pytest.fixture
def certified(tmp_path):
    """The certificate of a result, parsed."""

    def document(circuit, result, **options):
        sigma3.certify(circuit, result, tmp_path / "c.json", **options)
        return json.loads((tmp_path / "c.json").read_text())

    return document


@pytest.fixture(scope="session")
def workload(tmp_path_factory):
    """The path of a benchmark workload, written once."""
    folder = tmp_path_factory.mktemp("workloads")

    def path(family, n):
        file = folder / f"{family}{n}.cnf"
        if not file.exists():
            file.write_text(workloads.dimacs(n, workloads.generate(family, n)))
        return file

    return path


@pytest.fixture(scope="session")
def public():
    """Other people's files, which are not part of the project."""
    folder = ROOT.parent / "shared" / "cases" / "public"
    if not folder.is_dir():
        pytest.skip("the public test files are not here")
    return folder
