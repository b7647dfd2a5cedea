"""A real scheduler and real worker processes, on loopback."""

import asyncio
import contextlib
import json
import signal
import socket
import subprocess
import sys

import distributed
import pytest

import sigma3
from oracle import wait_until
from sigma3.analysis.verdict.sieve.tiles import tiles_of
from workloads import generate

pytestmark = pytest.mark.slow


def free_address():
    with socket.socket() as probe:
        probe.bind(("127.0.0.1", 0))
        return f"tcp://127.0.0.1:{probe.getsockname()[1]}"


@contextlib.contextmanager
def dask(*arguments, bare=False):
    """A bare process cannot import sigma3."""
    program = "import gc, sys; gc.set_threshold(50_000); import dask.cli; "
    program += "sys.modules['sigma3'] = None; " * bare + "dask.cli.run_cli()"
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
    wait_until(lambda: len(workers(client)) == 1)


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


def workers(client):
    def statuses(dask_scheduler):
        return {address: w.status.name for address, w in dask_scheduler.workers.items()}

    return client.run_on_scheduler(statuses)


def set_paused(client, address, paused):
    """As a worker does by itself when its memory runs short."""

    def switch(dask_worker):
        dask_worker.memory_manager.memory_pause_fraction = False
        dask_worker.status = type(dask_worker.status)["paused" if paused else "running"]

    client.run(switch, workers=[address])
    wait_until(lambda: (workers(client)[address] == "paused") == paused)


def test_the_tiles_of_a_worker_that_dies_while_the_other_is_paused(workload):
    """With no worker running, Dask parks them until the dead one returns."""
    address, circuit = free_address(), sigma3.read(workload("holed", 28))
    victims = []
    with (
        dask("scheduler", "--host", address),
        worker(address),
        distributed.Client(address, timeout=60) as client,
        contextlib.ExitStack() as stack,
    ):
        (holder,) = wait_until(lambda: workers(client))

        def progress(stage, done, total):
            if stage == "Counting models" and not victims:
                wait_until(lambda: client.has_what()[holder])
                victims.append(stack.enter_context(worker(address)))
                client.wait_for_workers(2, timeout=60)
            if stage.startswith("Sieving") and done and victims[0].poll() is None:
                set_paused(client, holder, True)
                victims[0].kill()
                wait_until(lambda: len(workers(client)) == 1 and victims[0].poll())
                set_paused(client, holder, False)

        control = sigma3.Control(timeout=30, progress=progress)
        assert sigma3.check(circuit, cluster=client, control=control) == sigma3.check(circuit)
        assert victims[0].poll()


def test_a_worker_that_stays_paused_gives_up_its_tiles(client, workload):
    circuit = sigma3.read(workload("holed", 28))
    (first,) = workers(client)

    def progress(stage, done, total):
        if stage.startswith("Sieving") and done > total // 2 and not paused:
            paused.append(set_paused(client, first, True))

    paused = []
    with worker(client.scheduler.address):
        client.wait_for_workers(2, timeout=60)
        try:
            control = sigma3.Control(timeout=90, progress=progress)
            assert sigma3.check(circuit, cluster=client, control=control) == sigma3.check(circuit)
            assert workers(client)[first] == "paused"
        finally:
            set_paused(client, first, False)
    wait_until(lambda: len(workers(client)) == 1)


def test_a_slow_fetch_is_made_once_and_never_cancelled(client, monkeypatch):
    gather, begun, ended = distributed.Client._gather, [], []

    async def slow_gather(self, futures, *arguments, **options):
        begun.append(futures[0].key)
        await asyncio.sleep(0.6)
        results = await gather(self, futures, *arguments, **options)
        ended.append(futures[0].key)
        return results

    monkeypatch.setattr(distributed.Client, "_gather", slow_gather)
    control = sigma3.Control(timeout=60)
    assert sigma3.check(generate("cover", 24), cluster=client, control=control).computes
    assert sorted(begun) == sorted(set(ended)) and len(ended) == len(tiles_of(24, 12, 12))
