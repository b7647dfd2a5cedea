"""Work that cannot be interrupted, in a process of its own that can be killed.

The work is a generator function of sigma3. A fresh Python runs it, and sends each value that it
yields through a pipe. The child ends with its parent, however that ends.
"""

import importlib
import marshal
import os
import select
import struct
import subprocess
import sys
import tempfile
import time
from collections.abc import Callable, Iterator
from typing import IO, Any, Self

from sigma3 import _kernel
from sigma3.common import log

# The child finds its modules where the parent did.
_PROGRAM = (
    "import marshal, sys; sys.path[:] = marshal.load(sys.stdin.buffer); "
    "from sigma3.common.children import serve; serve()"
)
_GREETING = b"sigma3 is at work\n"
_SECONDS_TO_GREET = 30  # Python can take many seconds to start from a cluster's file system.
_LENGTH = struct.Struct("Q")
_BYTES_PER_READ = 1 << 20
_SECONDS_BETWEEN_POLLS = 0.05


class NoChild(Exception):
    """No Python with sigma3 could be started."""


class ChildFailed(Exception):
    """The work had begun, and then raised an error or was killed."""


def _start(work: Callable[..., Iterator[Any]], arguments: tuple[Any, ...]) -> Any:
    if not sys.executable or getattr(sys, "frozen", False):
        raise NoChild("this program has no Python to start")
    folders = [folder for folder in sys.path if type(folder) is str]
    try:
        with tempfile.TemporaryFile() as request:
            marshal.dump(folders, request)
            marshal.dump((os.getpid(), work.__module__, work.__name__, arguments), request)
            request.seek(0)
            return subprocess.Popen(
                [sys.executable, "-P", "-c", _PROGRAM],
                bufsize=0,
                stdin=request,
                stdout=subprocess.PIPE,
                stderr=subprocess.DEVNULL,
            )
    except (OSError, ValueError) as error:
        raise NoChild(f"{sys.executable} cannot be started: {error}") from None


class Child:
    """Runs `work(*arguments)`. The arguments and what it yields are of Python's plain types."""

    _process: Any = None

    def __init__(self, work: Callable[..., Iterator[Any]], *arguments: Any) -> None:
        self._process = _start(work, arguments)
        self._pipe = select.poll()  # `select.select` fails once over 1,024 files are open.
        self._pipe.register(self._process.stdout, select.POLLIN)
        self._unread = bytearray()
        self._greet_by: float | None = time.monotonic() + _SECONDS_TO_GREET
        self.finished = False
        log.info("process %d runs %s", self._process.pid, work.__name__)

    def __enter__(self) -> Self:
        return self

    def __exit__(self, *_: object) -> None:
        self.close()

    def close(self) -> None:
        process, self._process = self._process, None
        if process:
            with process:
                process.kill()

    __del__ = close

    def arrived(self, wait: bool = False) -> Iterator[Any]:
        """The values yielded since the last call. With `wait`, it gives them a moment to come."""
        milliseconds = 1000 * _SECONDS_BETWEEN_POLLS if wait else 0
        while not self.finished and self._pipe.poll(milliseconds):
            milliseconds = 0
            data = os.read(self._process.stdout.fileno(), _BYTES_PER_READ)
            if not data:
                raise self._silence("it has ended")
            self._unread += data
            if self._has_greeted():
                yield from self._whole_messages()
        if self._greet_by is not None and time.monotonic() > self._greet_by:
            raise self._silence("it does not answer")

    def values(self, poll: Callable[[], None]) -> Iterator[Any]:
        """All the values, as they come."""
        while not self.finished:
            poll()
            yield from self.arrived(wait=True)

    def _silence(self, cause: str) -> Exception:
        if self._greet_by is None:
            return ChildFailed("its process was killed, perhaps for lack of memory")
        return NoChild(f"{sys.executable} is no Python with sigma3: {cause}")

    def _has_greeted(self) -> bool:
        """Python's own start may print something before the greeting."""
        if self._greet_by is not None:
            if (start := self._unread.find(_GREETING)) >= 0:
                del self._unread[: start + len(_GREETING)]
                self._greet_by = None
            elif len(self._unread) > _BYTES_PER_READ:
                raise self._silence("it prints something else")
        return self._greet_by is None

    def _whole_messages(self) -> Iterator[Any]:
        while len(self._unread) >= _LENGTH.size:
            end = _LENGTH.size + _LENGTH.unpack_from(self._unread)[0]
            if len(self._unread) < end:
                return
            kind, content = marshal.loads(self._unread[_LENGTH.size : end])
            del self._unread[:end]
            if kind == "error":
                raise ChildFailed(content)
            if kind == "end":
                self.finished = True
            else:
                yield content


def _send(pipe: IO[bytes], kind: str, content: Any = None) -> None:
    message = marshal.dumps((kind, content))
    pipe.write(_LENGTH.pack(len(message)))
    pipe.write(message)
    pipe.flush()


def serve() -> None:
    """The child's side."""
    parent, module, name, arguments = marshal.load(sys.stdin.buffer)
    _kernel.end_with_parent(parent)
    with open(os.dup(1), "wb") as pipe:
        os.dup2(2, 1)  # Whatever the work prints stays out of the pipe.
        work = getattr(importlib.import_module(module), name)
        pipe.write(_GREETING)
        pipe.flush()
        try:
            for value in work(*arguments):
                _send(pipe, "value", value)
        except Exception as error:
            _send(pipe, "error", f"{type(error).__name__}: {error}")
        else:
            _send(pipe, "end")
