"""The sieve's tiles on a Dask cluster.

The circuit travels in a worker plugin, which the scheduler hands once to each worker, also to one
that joins or restarts later. A task is then just the plugin's name and a tile.
"""

import contextlib
import queue
import uuid
from collections.abc import Generator, Iterator, Sequence
from typing import Any

import sigma3
from sigma3.analysis.verdict.sieve.sweep import Runner
from sigma3.analysis.verdict.sieve.tiles import Sieve, Tally, Tile
from sigma3.circuits.model import Circuit
from sigma3.control import Control
from sigma3.errors import InputError
from sigma3.extras import require_extra

require_extra("cluster")

import distributed  # noqa: E402

_CONNECT_SECONDS = 5
_TASKS_A_THREAD = 4


class _CircuitPlugin(distributed.WorkerPlugin):
    def __init__(self, circuit: Circuit) -> None:
        self.circuit, self.version = circuit, sigma3.__version__

    def setup(self, worker: Any) -> None:
        self.sieve, self.control = Sieve(self.circuit, worker.state.nthreads), Control()

    def teardown(self, worker: Any) -> None:
        self.control.cancel()


def _other_version(worker: str, theirs: str | None, ours: str) -> InputError:
    has = f"sigma3 {theirs}" if theirs else "no sigma3"
    return InputError(f"the worker at {worker} has {has}: install sigma3 {ours} on every worker")


def _sift(name: str, tile: Tile, first_only: bool) -> Tally:
    worker = distributed.get_worker()
    plugin: Any = worker.plugins[name]
    if plugin.version != sigma3.__version__:  # A worker may have joined since all were asked.
        raise _other_version(worker.address, sigma3.__version__, plugin.version)
    tally: Tally = plugin.sieve.sift(tile, first_only, plugin.control.poll)
    return tally


def _require_same_version(client: Any) -> None:
    def version() -> str | None:  # Local, so that it travels by value to a worker without sigma3.
        try:
            return str(__import__("sigma3").__version__)
        except (ImportError, AttributeError):
            return None

    for worker, theirs in client.run(version).items():
        if theirs != sigma3.__version__:
            raise _other_version(worker, theirs, sigma3.__version__)


def _run(
    client: Any, name: str, tiles: Sequence[Tile], first_only: bool, control: Control
) -> Generator[tuple[int, Tally], None, None]:
    finished: queue.SimpleQueue[Any] = queue.SimpleQueue()
    in_flight: dict[Any, int] = {}
    submitted = window = 0
    try:
        while in_flight or submitted < len(tiles):
            control.poll()
            if submitted % 64 == 0 or not in_flight:
                window = _TASKS_A_THREAD * sum(client.nthreads().values())
            while submitted < len(tiles) and len(in_flight) < window:
                future = client.submit(_sift, name, tiles[submitted], first_only, pure=False)
                in_flight[future], submitted = submitted, submitted + 1
                future.add_done_callback(finished.put)
            try:
                future = finished.get(timeout=0.1)
            except queue.Empty:
                if not window:
                    control.report("Waiting for a worker")
                continue
            try:
                # The worker may die with the result, which Dask then computes again.
                tally = future.result(timeout=0.5)
            except TimeoutError:
                finished.put(future)
                continue
            yield in_flight.pop(future), tally
    finally:
        if client.status == "running":
            client.cancel(list(in_flight))


@contextlib.contextmanager
def cluster_runner(cluster: Any, circuit: Circuit, control: Control) -> Iterator[Runner]:
    """`cluster` is a `Client`, which stays open, or the address of a scheduler."""
    from concurrent.futures import CancelledError

    with contextlib.ExitStack() as stack:
        client = cluster
        if isinstance(cluster, str):
            connect: Any = distributed.Client
            try:
                client = connect(cluster, timeout=_CONNECT_SECONDS, set_as_default=False)
            except (OSError, ValueError) as error:
                cause = f"no Dask scheduler answers at {cluster!r} ({error})"
                raise InputError(
                    f"{cause}: start `dask scheduler`, or correct the address"
                ) from None
            stack.callback(client.close, timeout=1)
        name = f"sigma3-{uuid.uuid4().hex}"
        try:
            _require_same_version(client)
            client.register_plugin(_CircuitPlugin(circuit), name=name)
            try:
                yield lambda tiles, first_only: _run(client, name, tiles, first_only, control)
            finally:
                if client.status == "running":
                    client.unregister_worker_plugin(name)
        except (OSError, CancelledError, distributed.KilledWorker) as error:
            cause = f"the cluster failed ({type(error).__name__}: {error})"
            raise InputError(f"{cause}: restart it; with a checkpoint, the run resumes") from None
