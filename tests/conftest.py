import gc
import json
import os
import subprocess
import sys

import pytest
from hypothesis import settings

import sigma3
import workloads
from oracle import ROOT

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
def command(tmp_path):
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
