"""The kernel's assertions, which only the builds for testing have."""

import resource
import signal
import subprocess
import sys

import pytest

from sigma3 import _kernel

PREAMBLE = """
from sigma3 import Cnf, _kernel
from sigma3.circuits.model import packed
cnf = packed(Cnf(3, [[1, 2, 3]]))
poll = lambda: None
pattern = _kernel.Pattern(3, cnf, poll)
"""
BROKEN_CALLS = {
    "pieces.hpp": "_kernel.times_together(2, [cnf], 22, poll)",
    "rows.hpp": "_kernel.row_facts(packed(Cnf(1, [[-1]])), 1)",
    "cover_search.cpp": "_kernel.CoverSearch(pattern, None, 0, poll).shrink()",
}


def run(call):
    return subprocess.run(
        [sys.executable, "-c", PREAMBLE + call],
        capture_output=True,
        text=True,
        preexec_fn=lambda: resource.setrlimit(resource.RLIMIT_CORE, (0, 0)),
    )


@pytest.mark.skipif(not _kernel.ASSERTS, reason="this kernel was built without SIGMA3_ASSERTS")
@pytest.mark.parametrize("file", BROKEN_CALLS)
def test_a_broken_precondition_aborts(file):
    ended = run(BROKEN_CALLS[file])
    assert ended.returncode == -signal.SIGABRT
    assert f"{file}:" in ended.stderr and "kernel asserts" in ended.stderr


def test_a_kept_precondition_is_silent():
    ended = run("_kernel.times_together(3, [cnf], 22, poll)")
    assert (ended.returncode, ended.stderr) == (0, "")
