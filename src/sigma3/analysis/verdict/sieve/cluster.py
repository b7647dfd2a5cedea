"""The sieve's tiles on a Dask cluster.

The circuit is the result of a task that every tile's task needs. So Dask brings it once to each
worker, also to one that joins later, and drops it when the client goes, however that happens.
What is sent needs no sigma3 to be unpickled, so that a machine without it can say so.

Each tile is assigned to a worker, since Dask would otherwise keep to the one that has the circuit.
Dask may never schedule such a task again once its worker is gone. So the client takes a census of
the workers, and takes back the tiles of any that has left or has paused.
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
from typing import Any, NamedTuple

import sigma3
from sigma3.analysis.verdict.sieve.tiles import Runner, Sieve, Tally, Tile
from sigma3.circuits.model import Circuit, numbered_as
from sigma3.common import log
from sigma3.common.control import Control
from sigma3.common.errors import InputError, Sigma3Error, require_extra

require_extra("cluster")

import distributed  # noqa: E402

_CONNECT_SECONDS = 5
_ANSWER_SECONDS = 15  # A busy scheduler is slow, but one that is silent for this long is lost.
_CLEAN_UP_SECONDS = 0.3  # Ctrl-C must end a run within a second.
_SECONDS_BETWEEN_POLLS = 0.05
_SECONDS_BETWEEN_CENSUSES = 0.25
_TASKS_PER_THREAD = 4  # Enough that no worker waits for the client.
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


class _Remote(NamedTuple):
    version: Callable[[], str | None]
    census: Callable[[Any], dict[str, int]]
    sift: Callable[..., Any]


def _remote_functions() -> _Remote:
    """Local functions, which travel by value."""
    ours = sigma3.__version__
    module = __name__

    def version() -> str | None:
        try:
            return str(__import__("sigma3").__version__)
        except (ImportError, AttributeError):
            return None

    def census(dask_scheduler: Any) -> dict[str, int]:
        """The threads of each worker, and 0 for one that has paused or is closing."""
        workers = dask_scheduler.workers.values()
        return {w.address: w.nthreads if w.status.name == "running" else 0 for w in workers}

    def sift(*arguments: Any) -> Any:
        if (theirs := version()) != ours:
            return {"address": __import__("distributed").get_worker().address, "version": theirs}
        return __import__(module, fromlist=["sift_on_worker"]).sift_on_worker(*arguments)

    return _Remote(version, census, sift)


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

    thread = threading.Thread(target=work, daemon=True)
    deadline = time.monotonic() + seconds
    thread.start()
    while not wait([outcome], _SECONDS_BETWEEN_POLLS).done:
        poll()
        if time.monotonic() > deadline:
            raise TimeoutError(f"no answer within {seconds} seconds")
    return outcome.result()


def _clean_up(call: Callable[[], Any]) -> None:
    with contextlib.suppress(Exception, CancelledError):
        _within(_CLEAN_UP_SECONDS, lambda: None, call)


class _Cluster:
    """A client, with the circuit sent. Every call to Dask here can be stopped."""

    def __init__(self, client: Any, circuit: Circuit, control: Control) -> None:
        self._client = client
        self._control = control
        self._payload = pickle.dumps(
            numbered_as(None, circuit.n, circuit)
        )  # Labels may not pickle.
        self._remote = _remote_functions()
        theirs = self._ask(lambda: client.run_on_scheduler(self._remote.version))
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

    def census(self) -> dict[str, int]:
        """This also finds a scheduler that has gone."""
        threads = self._ask(lambda: self._client.run_on_scheduler(self._remote.census))
        if self._carrier.cancelled():  # Dask has quietly joined a new scheduler.
            raise _failure("the scheduler has lost the circuit")
        return dict(threads)

    def submit(self, tile: Tile, first_only: bool, worker: str) -> Any:
        if self._carrier.status == "error":  # Dask has given up on it, as its workers died.
            self._carrier.release()
            self._carrier = self._send_circuit()
        task = self._remote.sift, self._carrier, list(tile), first_only
        where = {"workers": [worker], "allow_other_workers": True}
        return self._ask(lambda: self._client.submit(*task, pure=False, **where))

    def run(
        self, tiles: Sequence[Tile], first_only: bool
    ) -> Generator[tuple[int, Tally], None, None]:
        with contextlib.closing(_Dispatcher(self, tiles, first_only)) as dispatcher:
            while not dispatcher.done:
                self._control.poll()
                dispatcher.follow_the_workers()
                dispatcher.hand_out()
                if finished := dispatcher.next_tally():
                    yield finished
                elif not dispatcher.has_workers:
                    self._control.report("Waiting for a worker")

    def close(self) -> None:
        self._carrier.release()


class _Assignment(NamedTuple):
    tile: int  # Its index.
    worker: str


class _Dispatcher:
    """The tiles of one sweep. Each is waiting, in flight, or done."""

    def __init__(self, cluster: _Cluster, tiles: Sequence[Tile], first_only: bool) -> None:
        self._cluster = cluster
        self._tiles = tiles
        self._first_only = first_only
        self._waiting = deque(range(len(tiles)))
        self._in_flight: dict[Any, _Assignment] = {}  # By Dask's future.
        self._fetched: queue.SimpleQueue[tuple[Any, Any]] = queue.SimpleQueue()
        self._deaths: Counter[int] = Counter()
        self._threads: dict[str, int] = {}
        self._next_census = 0.0

    @property
    def done(self) -> bool:
        return not (self._waiting or self._in_flight)

    @property
    def has_workers(self) -> bool:
        return any(self._threads.values())

    def follow_the_workers(self) -> None:
        if time.monotonic() < self._next_census:
            return
        threads = self._cluster.census()
        self._next_census = time.monotonic() + _SECONDS_BETWEEN_CENSUSES
        if threads != self._threads:
            log.info("the cluster has %d workers, with %d threads at work", *_totals(threads))
        self._threads = threads
        for future, (tile, worker) in list(self._in_flight.items()):
            # A paused worker keeps its tiles while no other could run them.
            paused = threads.get(worker) == 0 and self.has_workers and not future.done()
            if paused or worker not in threads:
                log.info("tile %d is taken back from %s, which has left or paused", tile, worker)
                self._waiting.appendleft(self._land(future))

    def hand_out(self) -> None:
        load = Counter(assignment.worker for assignment in self._in_flight.values())
        for worker, threads in self._threads.items():
            room = _TASKS_PER_THREAD * threads - load[worker]
            for _ in range(min(room, len(self._waiting))):
                tile = self._waiting.popleft()
                future = self._cluster.submit(self._tiles[tile], self._first_only, worker)
                self._in_flight[future] = _Assignment(tile, worker)
                future.add_done_callback(self._start_fetching)

    def _start_fetching(self, future: Any) -> None:
        """A fetch takes as long as it takes, so each has a thread that nothing waits for."""

        def fetch() -> None:
            try:
                outcome = future.result()
            except BaseException as error:
                outcome = error
            self._fetched.put((future, outcome))

        if future in self._in_flight:
            threading.Thread(target=fetch, daemon=True).start()

    def next_tally(self) -> tuple[int, Tally] | None:
        """A tile's index and tally, if one comes within a moment."""
        try:
            future, outcome = self._fetched.get(timeout=_SECONDS_BETWEEN_POLLS)
        except queue.Empty:
            return None
        if future not in self._in_flight:  # It was taken back.
            return None
        tile = self._land(future)
        if isinstance(outcome, distributed.KilledWorker):
            self._try_again(tile)
            return None
        if isinstance(outcome, BaseException):
            raise _failure(outcome)
        if isinstance(outcome, dict):
            raise _other_version(f"the worker at {outcome['address']}", outcome["version"])
        return tile, Tally(*outcome)

    def _try_again(self, tile: int) -> None:
        log.info("Dask has given up on tile %d, since its worker died", tile)
        self._deaths[tile] += 1
        if self._deaths[tile] > _MOST_RESUBMISSIONS:
            raise _failure("workers keep dying under one tile, perhaps for lack of memory")
        self._waiting.appendleft(tile)

    def _land(self, future: Any) -> int:
        """Ends a flight, and returns its tile. This only posts a message, so it cannot hang."""
        tile = self._in_flight.pop(future).tile
        future.release()
        return tile

    def close(self) -> None:
        for future in list(self._in_flight):
            self._land(future)


def _totals(threads: dict[str, int]) -> tuple[int, int]:
    return len(threads), sum(threads.values())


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
