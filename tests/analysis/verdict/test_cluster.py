"""A real scheduler and real worker processes, on loopback."""

import contextlib
import json
import signal
import socket
import subprocess
import sys
import time

import distributed
import pytest

import sigma3
from workloads import generate


def free_address():
    with socket.socket() as probe:
        probe.bind(("127.0.0.1", 0))
        return f"tcp://127.0.0.1:{probe.getsockname()[1]}"


@contextlib.contextmanager
def dask(*arguments, bare=False):
    """A bare process cannot import sigma3."""
    program = (
        "import sys, dask.cli; " + "sys.modules['sigma3'] = None; " * bare + "dask.cli.run_cli()"
    )
    line = [sys.executable, "-c", program, *arguments, "--no-dashboard"]
    line += ["--dashboard-address", "127.0.0.1:0"]
    with subprocess.Popen(line, stderr=subprocess.DEVNULL) as process:
        try:
            yield process
        finally:
            process.kill()


def worker(address, **options):
    return dask(
        "worker", address, "--host", "127.0.0.1", "--nthreads", "1", "--no-nanny", **options
    )


@pytest.fixture(scope="module")
def client():
    address = free_address()
    with (
        pytest.MonkeyPatch.context() as patch,
        patch.setenv("DASK_DISTRIBUTED__SCHEDULER__ALLOWED_FAILURES", "0")
        or contextlib.nullcontext(),
        dask("scheduler", "--host", address) as scheduler,
        worker(address) as first_worker,
        distributed.Client(address, timeout=60) as client,
    ):
        client.wait_for_workers(1, timeout=60)
        client.processes = {"scheduler": scheduler, "worker": first_worker}
        yield client


def tasks(client):
    return set(client.run_on_scheduler(lambda dask_scheduler: list(dask_scheduler.tasks)))


def wait_until(condition):
    deadline = time.monotonic() + 60
    while not condition():
        assert time.monotonic() < deadline
        time.sleep(0.02)


@contextlib.contextmanager
def checking(address, path):
    line = [sys.executable, "-m", "sigma3", "check", path, "--cluster", address]
    with subprocess.Popen(
        line, stdout=subprocess.PIPE, stderr=subprocess.PIPE, text=True
    ) as process:
        try:
            yield process
        finally:
            process.kill()


@pytest.mark.parametrize("family", ["cover", "lifted"])
def test_a_client_gives_the_local_result(client, tmp_path, family):
    circuit, earlier = generate(family, 24), tasks(client)
    assert sigma3.check(circuit, cluster=client, checkpoint=tmp_path / "db") == sigma3.check(
        circuit
    )
    assert sigma3.check(circuit, checkpoint=tmp_path / "db") == sigma3.check(circuit)
    wait_until(lambda: tasks(client) <= earlier)


def test_a_worker_may_die_and_tasks_in_flight_are_bounded(client, workload):
    """The scheduler allows no failures, so it gives up on the tiles that were on the victim."""
    circuit, in_flight = sigma3.read(workload("holed", 28)), []
    with worker(client.scheduler.address) as victim:
        client.wait_for_workers(2, timeout=60)

        def progress(stage, done, total):
            in_flight.append(len(client.futures))
            if stage.startswith("Sieving") and done > total // 4:
                victim.kill()

        control = sigma3.Control(timeout=90, progress=progress)
        result = sigma3.check(circuit, cluster=client, control=control)
        assert victim.poll() is not None
    assert result == sigma3.check(circuit)
    assert 0 < max(in_flight) <= 16


def test_the_command_line(client, command, workload):
    arguments = ["check", workload("holed", 24), "--json"]
    remote = command(*arguments, "--cluster", client.scheduler.address)
    assert (remote.returncode, json.loads(remote.stdout)) == (
        1,
        json.loads(command(*arguments).stdout),
    )


def test_another_version_is_refused(client, monkeypatch):
    monkeypatch.setattr(sigma3, "__version__", "99")
    with pytest.raises(sigma3.InputError, match=r"install sigma3 99 on every worker"):
        sigma3.check([[[1]]], cluster=client)


def test_an_absent_scheduler_is_named(monkeypatch):
    monkeypatch.setattr("sigma3.analysis.verdict.sieve.cluster._CONNECT_SECONDS", 0.3)
    with pytest.raises(sigma3.InputError, match="no Dask scheduler"):
        sigma3.check([[[1]]], cluster=free_address())


@pytest.mark.parametrize("suspended", ["worker", "scheduler"])
def test_a_suspended_machine_does_not_hold_up_ctrl_c(client, workload, suspended):
    earlier = tasks(client)
    with checking(client.scheduler.address, workload("cover", 28)) as process:
        wait_until(lambda: len(tasks(client) - earlier) > 1)
        client.processes[suspended].send_signal(signal.SIGSTOP)
        try:
            process.send_signal(signal.SIGINT)
            assert (process.wait(timeout=30), process.stderr.read()) == (130, "")
        finally:
            client.processes[suspended].send_signal(signal.SIGCONT)
    wait_until(lambda: tasks(client) <= earlier)


def test_a_killed_client_leaves_nothing_behind(client, workload):
    def held():
        return set().union(*client.run(lambda dask_worker: list(dask_worker.data)).values())

    earlier = tasks(client) | held()
    with checking(client.scheduler.address, workload("cover", 28)):
        wait_until(lambda: len(tasks(client) - earlier) > 1)
    wait_until(lambda: tasks(client) | held() <= earlier)


def assert_one_line(process, cause):
    error = process.communicate(timeout=60)[1]
    assert process.returncode == 2 and cause in error and error.count("\n") == 1


def test_a_scheduler_without_sigma3(workload):
    address = free_address()
    with dask("scheduler", "--host", address, bare=True):
        distributed.Client(address, timeout=60).close()
        with checking(address, workload("cover", 24)) as process:
            assert_one_line(process, "the scheduler has no sigma3")


def test_a_late_worker_without_sigma3_and_a_scheduler_that_restarts(workload):
    address, path = free_address(), workload("cover", 24)
    with (
        dask("scheduler", "--host", address) as scheduler,
        distributed.Client(address, timeout=60) as client,
    ):
        with checking(address, path) as process:
            wait_until(lambda: tasks(client))
            with worker(address, bare=True):
                assert_one_line(process, "has no sigma3")
        wait_until(lambda: not tasks(client))
        with checking(address, path) as process:
            wait_until(lambda: tasks(client))
            client.close()
            scheduler.kill()
            scheduler.wait()
            with dask("scheduler", "--host", address):
                assert_one_line(process, "the cluster failed")


def test_tiles_that_stall_are_submitted_anew(client, monkeypatch):
    from sigma3.analysis.verdict.sieve import cluster

    submit, stalled = cluster._Cluster._submit, []

    def first_never_runs(self, *arguments):
        if stalled:
            return submit(self, *arguments)
        stalled.append(client.submit(int, workers=["nowhere"], pure=False))
        return stalled[0]

    monkeypatch.setattr(cluster._Cluster, "_submit", first_never_runs)
    monkeypatch.setattr(cluster, "_SILENT_SECONDS", 0.5)
    control = sigma3.Control(timeout=60)
    assert sigma3.check(generate("cover", 24), cluster=client, control=control).computes and stalled
