"""The processes that run the encoders and MaxSAT."""

import logging
import os
import resource
import signal
import subprocess
import sys
import time
from pathlib import Path

import pytest

import sigma3
from oracle import EXAMPLES, children_of, wait_until
from sigma3.circuits.queries import encode_in_a_child
from sigma3.common.children import Child, ChildFailed
from sigma3.enum import maxsat
from workloads import generate

MAJORITY = sigma3.read(EXAMPLES / "majority8.cnf")
QUERY = sigma3.convert(MAJORITY, "completeness")


@pytest.fixture
def eager(monkeypatch):
    """Even small work goes to a child."""
    monkeypatch.setattr("sigma3.circuits.queries._MOST_CLAUSES_IN_A_THREAD", 0)
    monkeypatch.setattr(maxsat, "_HEAD_START_SECONDS", 0)


def test_an_encoding_from_another_process_is_the_same(eager, caplog):
    with caplog.at_level(logging.INFO, "sigma3"):
        assert sigma3.convert(MAJORITY, "completeness") == QUERY
    assert "runs encode_in_a_child" in caplog.text and "WARNING" not in caplog.text
    assert sigma3.count(MAJORITY[0], algorithm="sat").count == 36


@pytest.mark.parametrize("executable", [None, "", "/absent", "/bin/true", "/bin/echo", "/etc"])
def test_it_works_with_no_python_to_start(eager, monkeypatch, caplog, executable):
    cnf = sigma3.Cnf(90, generate("streets", 90)[0])
    expected = sigma3.count(cnf)
    monkeypatch.setattr(sys, "executable", executable)
    assert sigma3.convert(MAJORITY, "completeness") == QUERY
    assert "the encoder runs in this process" in caplog.text
    assert sigma3.count(cnf) == expected
    with maxsat.Runner(cnf) as runner:
        runner.wait_until(lambda: False, lambda: None)
    assert "without MaxSAT" in caplog.text


def test_it_works_with_many_files_open(eager, caplog):
    soft, hard = resource.getrlimit(resource.RLIMIT_NOFILE)
    resource.setrlimit(resource.RLIMIT_NOFILE, (max(soft, 2048), hard))
    files = [os.open(os.devnull, os.O_RDONLY) for _ in range(1100)]
    try:
        assert sigma3.convert(MAJORITY, "completeness") == QUERY and not caplog.text
    finally:
        for file in files:
            os.close(file)
        resource.setrlimit(resource.RLIMIT_NOFILE, (soft, hard))


def test_an_error_in_the_child_is_named():
    with (
        Child(encode_in_a_child, "nonsense", [1, 2], 1, 2) as child,
        pytest.raises(ChildFailed, match=r"AttributeError.*nonsense"),
    ):
        list(child.values(lambda: None))


def has_ended(pid):
    try:
        return Path(f"/proc/{pid}/stat").read_text().rpartition(") ")[2][0] == "Z"
    except (FileNotFoundError, ProcessLookupError):
        return True


def test_a_large_encoding_is_stopped_with_its_process(tmp_path):
    (tmp_path / "wide.cnf").write_text("p cnf 100000 1\n1 2 0\n")
    arguments = ["convert", "wide.cnf", "--to", "soundness", "--threshold", "2000"]
    line = [sys.executable, "-m", "sigma3", *arguments]
    streams = {"stderr": subprocess.PIPE, "stdout": subprocess.DEVNULL}
    with subprocess.Popen(line, cwd=tmp_path, **streams) as process:
        (encoder,) = wait_until(lambda: children_of(process.pid))
        process.send_signal(signal.SIGINT)
        assert (process.wait(timeout=60), process.stderr.read().count(b"\n")) == (130, 1)
    assert not Path(f"/proc/{encoder}").exists()


SPINNING = """
import os, time
from sigma3.common.children import Child

def spin():
    yield os.getpid()
    sum(range(1 << 62))  # Like an encoder, this holds the GIL.

def main():
    child = Child(spin)
    print(next(child.values(lambda: None)), flush=True)
    time.sleep(600)
"""


def test_endless_work_ends_when_its_parent_is_killed(tmp_path):
    (tmp_path / "spinning.py").write_text(SPINNING)
    line = [sys.executable, "-c", "import spinning; spinning.main()"]
    with subprocess.Popen(line, stdout=subprocess.PIPE, cwd=tmp_path) as process:
        child = int(process.stdout.readline())
        time.sleep(0.3)
        assert not has_ended(child)
        process.kill()
    try:
        wait_until(lambda: has_ended(child))
    finally:
        if not has_ended(child):
            os.kill(child, signal.SIGKILL)
