"""Output files that appear whole or not at all, and never in place of an input."""

import contextlib
import os
import stat
from collections.abc import Iterable, Iterator
from typing import BinaryIO, cast

from sigma3.common.errors import InputError

Path = str | os.PathLike[str]

_MOST_LINKS = 40  # As many as Linux follows.
_KEPT_OF_A_NAME = 100  # A temporary name adds to the file's, which may be at the system's limit.
_RANDOM_BYTES = 4  # In a temporary name, so that two runs do not meet.
_GZIP_LEVEL = 6  # That of the gzip command. Python's default, 9, is slower for little gain.


def same_file(first: Path, second: Path) -> bool:
    """`second` may be "-", standard input, which a shell can redirect from a file."""
    try:
        status = os.fstat(0) if second == "-" else os.stat(second)
        return os.path.samestat(os.stat(first), status)
    except OSError:
        return os.path.realpath(first) == os.path.realpath(second)


def is_within(path: Path, folder: Path) -> bool:
    """Is it that folder or below it, once links are followed? Neither has to exist."""
    place = os.path.realpath(path)
    while not same_file(folder, place):
        place, name = os.path.split(place)
        if not name:
            return False
    return True


def _is_device(path: Path) -> bool:
    """A terminal or a pipe is written in place: renaming over it would destroy it."""
    return os.path.exists(path) and not os.path.isfile(path) and not os.path.isdir(path)


def _descriptor(path: Path) -> int | None:
    """The open file that a name such as /dev/stdout or /dev/fd/3 stands for.

    It may be a log that the shell appends to, which opening it anew would empty.
    """
    name = os.fspath(path)
    for _ in range(_MOST_LINKS):
        folder, last = os.path.split(name)
        if last.isdecimal() and os.path.realpath(folder) == os.path.realpath("/dev/fd"):
            return int(last) if os.path.exists(name) else None
        if not os.path.islink(name):
            break
        name = os.path.join(folder, os.readlink(name))
    return None


def is_stream(path: Path) -> bool:
    return _descriptor(path) is not None or _is_device(path)


def unwritable(path: Path, cause: str | None) -> InputError:
    return InputError(f"cannot be written: {cause}", os.fspath(path))


def _open_beside(path: Path) -> BinaryIO:
    folder, name = os.path.split(os.path.realpath(path))
    temporary = f".{name[:_KEPT_OF_A_NAME]}.{os.urandom(_RANDOM_BYTES).hex()}.tmp"
    return open(os.path.join(folder, temporary), "xb")


def require_writable(path: Path, inputs: Iterable[Path] = ()) -> None:
    """Raises now what writing `path` would raise after the work."""
    if is_stream(path):
        return
    if any(same_file(path, source) for source in inputs):
        raise unwritable(path, "this run reads it or writes it already; choose another name")
    if os.path.isdir(path) or not os.path.basename(path):
        raise unwritable(path, "it is a folder")
    if os.path.exists(path) and not os.access(path, os.W_OK):
        raise unwritable(path, "it is read-only")
    try:
        with _open_beside(path) as probe:
            os.unlink(probe.name)
    except OSError as error:
        raise unwritable(path, error.strerror) from None


@contextlib.contextmanager
def _compressing(file: BinaryIO, path: Path) -> Iterator[BinaryIO]:
    suffix = os.path.splitext(path)[1].lower()
    if suffix not in (".gz", ".bz2", ".xz"):
        yield file
        return
    import bz2
    import gzip
    import lzma

    if suffix == ".gz":
        # No name and no time in the header: the same content gives the same bytes.
        opened: object = gzip.GzipFile("", "wb", compresslevel=_GZIP_LEVEL, fileobj=file, mtime=0)
    else:
        compressor = bz2 if suffix == ".bz2" else lzma
        opened = compressor.open(file, "wb")
    with cast(BinaryIO, opened) as compressed:
        yield compressed


@contextlib.contextmanager
def atomic_output(path: Path, compress: bool = True) -> Iterator[BinaryIO]:
    """A file that takes the name `path` once the block ends well. The suffix may compress it."""
    try:
        if is_stream(path):
            descriptor = _descriptor(path)
            with open(path if descriptor is None else os.dup(descriptor), "wb") as device:
                yield device
            return
        file = _open_beside(path)
        try:
            with file:
                with _compressing(file, path if compress else "") as stream:
                    yield stream
                file.flush()
                os.fsync(file.fileno())
            if os.path.exists(path):
                os.chmod(file.name, stat.S_IMODE(os.stat(path).st_mode))
            os.replace(file.name, os.path.realpath(path))
        except BaseException:
            with contextlib.suppress(OSError):
                os.unlink(file.name)
            raise
    except BrokenPipeError:
        raise
    except OSError as error:
        raise unwritable(path, error.strerror) from None


def write_file(path: Path, text: str) -> None:
    with atomic_output(path) as file:
        file.write(text.encode(errors="backslashreplace"))
