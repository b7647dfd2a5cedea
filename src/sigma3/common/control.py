"""Progress, time limits and cancellation, as one argument to any long call."""

import contextlib
import gc
import threading
import time
from collections.abc import Callable, Generator, Iterator, Sequence
from typing import TypeVar

from sigma3.common import machine
from sigma3.common.errors import Stopped
from sigma3.common.parameters import checked

Task = TypeVar("Task")
Result = TypeVar("Result")

_POLL_SECONDS = 0.05  # While threads work: as often as the kernel polls, so a stop is as prompt.


class Control:
    """Stops a long call, and passes on its progress.

    Args:
        timeout: Stop after so many seconds.
        progress: It is called often with a stage's name, the work done, and the total or None.

    Attributes:
        stopped: Once a call has stopped, the reason: "timeout" or "interrupted". None until then.

    Example:
        >>> circuit = sigma3.build_circuit(8, shipped=True).circuit
        >>> sigma3.check(circuit, control=sigma3.Control(timeout=0)).stopped
        'timeout'
    """

    @checked
    def __init__(
        self,
        timeout: float | None = None,
        progress: Callable[[str, int, int | None], None] | None = None,
    ) -> None:
        self._deadline = None if timeout is None else time.monotonic() + timeout
        self._progress = progress
        self._reason: str | None = None
        self._noticed = False

    def cancel(self) -> None:
        """Asks the call to stop. Safe from any thread and from a signal handler."""
        self._reason = "interrupted"

    @property
    def stopped(self) -> str | None:
        """Once a call has stopped, the reason: "timeout" or "interrupted". None until then."""
        return self._reason if self._noticed else None

    def poll(self) -> None:
        """Raises `Stopped` if it is time to stop."""
        if not self._reason and self._deadline is not None and time.monotonic() >= self._deadline:
            self._reason = "timeout"
        if self._reason:
            self._noticed = True
            raise Stopped(self._reason)

    def report(self, stage: str, done: int = 0, total: int | None = None) -> None:
        """Passes on progress, and then polls.

        Args:
            stage: What is being done.
            done: How much of it is done.
            total: Out of how much, if that is known.

        Raises:
            Stopped: It is time to stop.
        """
        if self._progress:
            self._progress(stage, done, total)
        self.poll()


def thread_count(jobs: int | None) -> int:
    """`jobs`, or else the number of cores that this process may use."""
    return machine.cores() if jobs is None else jobs


def in_threads(
    work: Callable[[Task, Callable[[], None]], Result],
    tasks: Sequence[Task],
    jobs: int,
    control: Control,
) -> Generator[tuple[int, Result], None, None]:
    """Yields (index, work(task, poll)) as tasks finish. They start in order.

    Closing the generator stops the threads and waits for them.
    """
    if jobs == 1 or len(tasks) <= 1:
        for index, task in enumerate(tasks):
            control.poll()
            yield index, work(task, control.poll)
        return

    import queue  # Here, so that a command with no threads starts sooner.

    finished: queue.SimpleQueue[tuple[int, Result] | BaseException] = queue.SimpleQueue()
    indices = iter(range(len(tasks)))
    lock = threading.Lock()
    halt = Control()

    def serve() -> None:
        try:
            while True:
                halt.poll()
                with lock:
                    index = next(indices, None)
                if index is None:
                    return
                finished.put((index, work(tasks[index], halt.poll)))
        except BaseException as error:
            finished.put(error)

    threads = [threading.Thread(target=serve, daemon=True) for _ in range(min(jobs, len(tasks)))]
    try:
        for thread in threads:
            thread.start()
        waiting = len(tasks)
        while waiting:
            control.poll()
            try:
                item = finished.get(timeout=_POLL_SECONDS)
            except queue.Empty:
                continue
            if isinstance(item, BaseException):
                raise item
            waiting -= 1
            yield item
    finally:
        halt.cancel()
        for thread in threads:
            if thread.is_alive():
                thread.join()


@contextlib.contextmanager
def without_collection() -> Iterator[None]:
    """For work that makes many objects and no cycles. Looking for those would double its time."""
    enabled = gc.isenabled()
    gc.disable()
    try:
        yield
    finally:
        if enabled:
            gc.enable()
