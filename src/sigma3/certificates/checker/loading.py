"""From a file to JSON's values, within the limits of the format and the memory that is allowed.

A key that occurs twice is refused, since a person and a program might read different ones.
"""

import gzip
import io
import json
import zlib
from collections.abc import Callable

from .effort import MEGABYTE, Effort
from .refusals import NotACertificate

MAX_BYTES = 256 << 20
MAX_LISTS = 24_000_000

# JSON's parser cannot be stopped, so what it will take is estimated from the text. With every digit
# as 0, every exponent as a point, and no padding of UTF-16, these marks show what it allocates.
AS_MARKS = bytes.maketrans(b"123456789eE", b"000000000..")
BYTES_PER_MARK = {
    b"[": 104,  # A list, with room for its first items.
    b",": 9,  # A further item's place.
    b"{": 200,
    b":": 220,  # A member: as a pair, in its object, and among the keys that the parser has seen.
    b'"': 40,  # Half a string, without its characters.
    b"000": 32,  # Numbers from 0 to 99 are shared.
    b"-": 32,
    b"0.": 32,
}
BYTES_PER_WIDE_CHARACTER = 8  # One such widens a whole string to 4, while a narrower copy is held.


def without_repeated_keys(pairs: list[tuple[str, object]]) -> dict[str, object]:
    members = dict(pairs)
    if len(members) != len(pairs):
        raise ValueError("a key occurs twice")
    return members


def all_from(read: Callable[[int], bytes], effort: Effort) -> bytes:
    collected = io.BytesIO()
    while chunk := read(MEGABYTE):
        effort.poll()
        effort.make_sure_of(len(chunk))
        if collected.tell() + len(chunk) > MAX_BYTES:
            raise NotACertificate("it is larger than a certificate may be")
        collected.write(chunk)
    return collected.getvalue()


def unpacked(data: bytes, effort: Effort) -> bytes:
    """bz2 and lzma are imported on demand, since some builds of Python lack them."""
    if data.startswith(b"\x1f\x8b"):
        return all_from(gzip.GzipFile(fileobj=io.BytesIO(data)).read, effort)
    if data.startswith(b"BZh"):
        import bz2

        return all_from(bz2.BZ2File(io.BytesIO(data)).read, effort)
    if data.startswith(b"\xfd7zXZ\x00"):
        import lzma

        try:
            with lzma.LZMAFile(io.BytesIO(data)) as file:
                return all_from(file.read, effort)
        except lzma.LZMAError as error:
            raise ValueError(error) from None
    return data


def bytes_for_parsing(data: bytes, effort: Effort) -> int:
    """An estimate from above: the decoded text, the strings' characters, and the values."""
    in_the_text = 1 if data.isascii() else BYTES_PER_WIDE_CHARACTER
    in_a_string = BYTES_PER_WIDE_CHARACTER if b"\\" in data else in_the_text
    size = (in_the_text + in_a_string) * len(data)
    for start in range(0, len(data), MEGABYTE):
        effort.poll()
        marks = data[start : start + MEGABYTE].translate(AS_MARKS, delete=b"\x00")
        size += sum(each * marks.count(mark) for mark, each in BYTES_PER_MARK.items())
    return size


def load(path: str, effort: Effort | None = None) -> object:
    """The JSON in a file, which gzip, bzip2 or xz may have compressed. "-" is standard input."""
    effort = effort or Effort()
    try:
        with open(0 if path == "-" else path, "rb", closefd=path != "-") as file:
            data = unpacked(all_from(file.read, effort), effort)
        if data.count(b"[") + data.count(b"{") > MAX_LISTS:
            raise NotACertificate("it is larger than a certificate may be")
        effort.make_sure_of(bytes_for_parsing(data, effort))
        return json.loads(data, object_pairs_hook=without_repeated_keys)
    except (OSError, EOFError, zlib.error, ValueError, RecursionError) as error:
        raise NotACertificate(f"it cannot be read as JSON: {error}") from None
