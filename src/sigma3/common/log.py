"""What sigma3 decides and how long each engine takes, for the logger `sigma3`.

Importing `logging` would add a tenth to the start of a quick command. Nobody can be listening
before it is imported, so until then nothing is logged.
"""

import contextlib
import functools
import sys
import time
from collections.abc import Iterator
from typing import TYPE_CHECKING

if TYPE_CHECKING:
    import logging


@functools.cache
def logger() -> "logging.Logger":
    import logging

    own = logging.getLogger("sigma3")
    own.addHandler(logging.NullHandler())  # Or Python would print the warnings by itself.
    return own


def info(message: str, *values: object) -> None:
    if "logging" in sys.modules:
        logger().info(message, *values, stacklevel=2)


def warning(message: str, *values: object) -> None:
    """For a fault that costs time, and changes no result."""
    if "logging" in sys.modules:
        logger().warning(message, *values, stacklevel=2)


@contextlib.contextmanager
def running(engine: str, why: str, *values: object) -> Iterator[None]:
    """Logs that an engine starts and why, and then how long it took."""
    info(f"%s starts: {why}", engine, *values)
    start = time.monotonic()
    ending = "is stopped"
    try:
        yield
        ending = "ends"
    finally:
        info("%s %s after %.2f s", engine, ending, time.monotonic() - start)
