"""The logs of sigma3 and of its libraries, on standard error."""

import logging
import time
import warnings

import sigma3
from sigma3.cli.progress import say
from sigma3.common import log, machine


class _Lines(logging.Handler):
    """Each record with the seconds since the start, above the progress line."""

    def __init__(self) -> None:
        super().__init__()
        self._start = time.time()

    def emit(self, record: logging.LogRecord) -> None:
        say(f"[{record.created - self._start:7.2f} s] ", record.getMessage())


def _is_shown() -> bool:
    return any(isinstance(handler, _Lines) for handler in log.logger().handlers)


def show_the_log() -> None:
    if _is_shown():
        return
    log.logger().addHandler(_Lines())
    log.logger().setLevel(logging.INFO)
    log.logger().propagate = False
    megabytes = machine.memory() >> 20
    log.info("sigma3 %s may use %d cores and %d MB", sigma3.__version__, machine.cores(), megabytes)


def silence_libraries() -> None:
    """Dask logs a traceback for each failure, which sigma3 reports in a line. -v lets it."""
    if not _is_shown():
        logging.disable()
        warnings.filterwarnings("ignore", module=r"(distributed|dask|matplotlib)\b")
