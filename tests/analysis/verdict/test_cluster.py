"""A real scheduler and real worker processes, on loopback."""

import contextlib
import json
import socket
import subprocess
import sys

import distributed
import pytest

import sigma3
from workloads import generate


def free_address():
    with socket.socket() as probe:
        probe.bind(("127.0.0.1", 0))
        return f"tcp://127.0.0.1:{probe.getsockname()[1]}"


@contextlib.contextmanager
def dask(*arguments):
    line = [sys.executable, "-m", "dask", *arguments, "--no-dashboard"]
    line += ["--dashboard-address", "127.0.0.1:0"]
    with subprocess.Popen(line, stderr=subprocess.DEVNULL) as process:
        try:
            yield process
        finally:
            process.kill()


def worker(address):
    return dask("worker", address, "--host", "127.0.0.1", "--nthreads", "1", "--no-nanny")


@pytest.fixture(scope="module")
def client():
    address = free_address()
    with (
        dask("scheduler", "--host", address),
        worker(address),
        distributed.Client(address, timeout=60) as client,
    ):
        client.wait_for_workers(1, timeout=60)
        yield client


@pytest.mark.parametrize("family", ["cover", "lifted"])
def test_a_client_gives_the_local_result(client, tmp_path, family):
    circuit = generate(family, 24)
    assert sigma3.check(circuit, cluster=client, checkpoint=tmp_path / "db") == sigma3.check(
        circuit
    )
    assert sigma3.check(circuit, checkpoint=tmp_path / "db") == sigma3.check(circuit)
    plugins = client.run(lambda dask_worker: list(dask_worker.plugins))
    assert not any("sigma3" in name for names in plugins.values() for name in names)


def test_a_worker_may_die_and_tasks_in_flight_are_bounded(client, workload):
    circuit, in_flight = sigma3.read(workload("holed", 28)), []
    with worker(client.scheduler.address) as victim:
        client.wait_for_workers(2, timeout=60)

        def progress(stage, done, total):
            in_flight.append(len(client.futures))
            if stage.startswith("Sieving") and done > total // 4:
                victim.kill()

        result = sigma3.check(circuit, cluster=client, control=sigma3.Control(progress=progress))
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
    absent = command(*arguments, "--cluster", free_address())
    assert absent.returncode == 2 and "no Dask scheduler" in absent.stderr
    assert "Traceback" not in absent.stderr


def test_another_version_is_refused(client, monkeypatch):
    monkeypatch.setattr(sigma3, "__version__", "99")
    with pytest.raises(sigma3.InputError, match=r"install sigma3 99 on every worker"):
        sigma3.check([[[1]]], cluster=client)
