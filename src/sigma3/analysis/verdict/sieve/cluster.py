"""The sieve's tiles on a Dask cluster.

The circuit is the result of a task that every tile's task needs. So Dask brings it once to each
worker, also to one that joins later, and drops it when the client goes, however that happens.
What is sent needs no sigma3 to be unpickled, so that a machine without it can say so.
"""

import contextlib
import functools
import pickle
import queue
import threading
import time
import weakref
from collections import Counter, deque
from collections.abc import Callable, Generator, Iterator, Sequence
from concurrent.futures import CancelledError, Future, wait
from typing import Any

import sigma3
from sigma3.analysis.verdict.sieve.sweep import Runner
from sigma3.analysis.verdict.sieve.tiles import Sieve, Tally, Tile
from sigma3.circuits.model import Circuit
from sigma3.control import Control
from sigma3.errors import InputError, Sigma3Error
from sigma3.extras import require_extra

require_extra("cluster")

import distributed  # noqa: E402

_CONNECT_SECONDS, _ANSWER_SECONDS, _CLEAN_UP_SECONDS = 5, 15, 0.3
_TASKS_A_THREAD = 4
_SILENT_SECONDS = 10  # Then the tiles in flight are submitted anew. It doubles each time.
_MOST_RESUBMISSIONS = 10  # Of one tile, each after as many deaths as Dask allows.

_sieves: weakref.WeakKeyDictionary[Any, Sieve] = weakref.WeakKeyDictionary()
_sieves_lock = threading.Lock()


def sift_on_worker(carrier: Callable[[], bytes], tile: Sequence[int], first_only: bool) -> Any:
    """A sieve lives as long as the worker holds the carrier of its circuit."""
    with _sieves_lock:
        if carrier not in _sieves:
            _sieves[carrier] = Sieve(
                pickle.loads(carrier()), distributed.get_worker().state.nthreads
            )
    return tuple(_sieves[carrier].sift(Tile(*tile), first_only, lambda: None))


def _remote_functions() -> tuple[Callable[[], str | None], Callable[..., Any]]:
    """Local functions, which travel by value."""
    ours, module = sigma3.__version__, __name__

    def version() -> str | None:
        try:
            return str(__import__("sigma3").__version__)
        except (ImportError, AttributeError):
            return None

    def sift(*arguments: Any) -> Any:
        if (theirs := version()) != ours:
            return {"address": __import__("distributed").get_worker().address, "version": theirs}
        return __import__(module, fromlist=["sift_on_worker"]).sift_on_worker(*arguments)

    return version, sift


def _other_version(machine: str, theirs: str | None) -> InputError:
    has = f"sigma3 {theirs}" if theirs else "no sigma3"
    way_out = f"install sigma3 {sigma3.__version__} on every worker, and on the scheduler"
    return InputError(f"{machine} has {has}: {way_out}")


def _failure(cause: object) -> InputError:
    if isinstance(cause, BaseException):
        cause = f"{type(cause).__name__}: {' '.join(str(cause).split())[:200]}"
    return InputError(
        f"the cluster failed ({cause}): restart it; with a checkpoint, the run resumes"
    )


def _within(seconds: float, poll: Callable[[], None], call: Callable[[], Any]) -> Any:
    """A call to Dask, in a thread that is left behind if a suspended machine never answers."""
    outcome: Future[Any] = Future()

    def work() -> None:
        try:
            outcome.set_result(call())
        except BaseException as error:
            outcome.set_exception(error)

    thread, deadline = threading.Thread(target=work, daemon=True), time.monotonic() + seconds
    thread.start()
    while not wait([outcome], 0.05).done:
        poll()
        if time.monotonic() > deadline:
            raise TimeoutError(f"no answer within {seconds} seconds")
    return outcome.result()


def _clean_up(call: Callable[[], Any]) -> None:
    with contextlib.suppress(Exception, CancelledError):
        _within(_CLEAN_UP_SECONDS, lambda: None, call)


class _Cluster:
    def __init__(self, client: Any, circuit: Circuit, control: Control) -> None:
        self._client, self._control, self._payload = client, control, pickle.dumps(circuit)
        version, self._sift = _remote_functions()
        theirs = self._ask(lambda: client.run_on_scheduler(version))
        if theirs != sigma3.__version__:
            raise _other_version("the scheduler", theirs)
        self._carrier = self._send_circuit()

    def _ask(self, call: Callable[[], Any]) -> Any:
        try:
            return _within(_ANSWER_SECONDS, self._control.poll, call)
        except Sigma3Error:
            raise
        except (Exception, CancelledError) as error:
            raise _failure(error) from None

    def _send_circuit(self) -> Any:
        """A `partial` is the carrier because a weak reference can be made to it."""
        return self._ask(
            lambda: self._client.submit(functools.partial, bytes, self._payload, pure=False)
        )

    def _submit(self, tile: Tile, first_only: bool, worker: str) -> Any:
        # Left to itself, Dask would keep to the worker that has the circuit already.
        where = {"workers": [worker], "allow_other_workers": True, "pure": False}
        return self._ask(
            lambda: self._client.submit(self._sift, self._carrier, [*tile], first_only, **where)
        )

    def _tally(self, future: Any) -> Tally | BaseException | None:
        """None if the result is not at hand: its worker may have died, and Dask computes it
        again."""

        def result() -> Any:
            try:
                return future.result(timeout=0.5)
            except TimeoutError:
                return None
            except distributed.KilledWorker as error:
                return error

        answer = self._ask(result)
        if isinstance(answer, dict):
            raise _other_version(f"the worker at {answer['address']}", answer["version"])
        return Tally(*answer) if isinstance(answer, tuple) else answer

    def run(
        self, tiles: Sequence[Tile], first_only: bool
    ) -> Generator[tuple[int, Tally], None, None]:
        finished: queue.SimpleQueue[Any] = queue.SimpleQueue()
        waiting, in_flight = deque(range(len(tiles))), dict[Any, tuple[int, str]]()
        resubmitted, threads, next_census = Counter[int](), dict[str, int](), 0.0
        patience, last_heard = _SILENT_SECONDS, time.monotonic()
        try:
            while in_flight or waiting:
                self._control.poll()
                if not in_flight:
                    last_heard = time.monotonic()
                elif time.monotonic() > last_heard + patience:  # Tasks can stall as a worker dies.
                    for future, (index, _) in in_flight.items():
                        waiting.appendleft(index)
                        future.release()
                    in_flight.clear()
                    patience, last_heard = 2 * patience, time.monotonic()
                    self._carrier.release()
                    self._carrier = self._send_circuit()
                if time.monotonic() > next_census:  # This also finds a scheduler that has gone.
                    threads, next_census = self._ask(self._client.nthreads), time.monotonic() + 1
                    if self._carrier.cancelled():  # Dask has quietly joined a new scheduler.
                        raise _failure("the scheduler has lost the circuit")
                load = Counter(worker for _, worker in in_flight.values())
                for worker, count in threads.items():
                    for _ in range(min(len(waiting), _TASKS_A_THREAD * count - load[worker])):
                        future = self._submit(tiles[waiting[0]], first_only, worker)
                        in_flight[future] = waiting.popleft(), worker
                        future.add_done_callback(finished.put)
                try:
                    future = finished.get(timeout=0.1)
                except queue.Empty:
                    if not threads:
                        self._control.report("Waiting for a worker")
                    continue
                if future not in in_flight:
                    continue
                if (tally := self._tally(future)) is None:
                    finished.put(future)
                    continue
                (index, _), last_heard = in_flight.pop(future), time.monotonic()
                future.release()
                if isinstance(tally, Tally):
                    yield index, tally
                    continue
                resubmitted[index] += 1
                if resubmitted[index] > _MOST_RESUBMISSIONS:
                    raise _failure("workers keep dying under one tile, perhaps for lack of memory")
                waiting.appendleft(index)
                if self._carrier.status == "error":
                    self._carrier.release()
                    self._carrier = self._send_circuit()
        finally:
            for future in in_flight:  # This only posts a message, so it cannot hang.
                future.release()

    def close(self) -> None:
        self._carrier.release()


def _connect(address: str, control: Control) -> Any:
    connect: Any = distributed.Client
    try:
        call = functools.partial(connect, address, timeout=_CONNECT_SECONDS, set_as_default=False)
        return _within(2 * _CONNECT_SECONDS, control.poll, call)
    except Sigma3Error:
        raise
    except Exception as error:
        cause = f"no Dask scheduler answers at {address!r} ({error})"
        raise InputError(f"{cause}: start `dask scheduler`, or correct the address") from None


@contextlib.contextmanager
def cluster_runner(cluster: Any, circuit: Circuit, control: Control) -> Iterator[Runner]:
    """`cluster` is a `Client`, which stays open, or the address of a scheduler."""
    with contextlib.ExitStack() as stack:
        if isinstance(cluster, str):
            cluster = _connect(cluster, control)
            stack.callback(_clean_up, functools.partial(cluster.close, timeout=_CLEAN_UP_SECONDS))
        yield stack.enter_context(contextlib.closing(_Cluster(cluster, circuit, control))).run
