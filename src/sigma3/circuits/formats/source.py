"""From a file's bytes to clean text: the one place that decompresses, decodes and tidies."""

import codecs
import io
import re
import sys
from collections.abc import Callable, Iterator
from dataclasses import dataclass
from typing import IO, cast

from sigma3.circuits.formats.foreign import refusal_of_bytes
from sigma3.common.errors import InputError

MAX_BYTES = 512 << 20
_MAX_LAYERS = 4  # Of compression. A file may decompress to itself.
_CHUNK = 1 << 20
_BYTES_FOR_AN_ENCODING = 400  # A few lines show whether every other byte is zero.
_LONGEST_QUOTATION = 40

_BYTE_ORDER_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
)

_SPACES = "\xa0\u1680\u202f\u205f\u3000" + "".join(map(chr, range(0x2000, 0x200B)))
_PLAIN = str.maketrans(
    dict.fromkeys(_SPACES, " ")
    | dict.fromkeys("\u2010\u2011\u2012\u2013\u2014\u2212\ufe63", "-")
    | dict.fromkeys("\v\f\x85\u2028\u2029", "\n")
    | dict.fromkeys("\u2018\u2019\u2032", "'")
    | dict.fromkeys("\u02dc\u223c", "~")
    | dict.fromkeys("\ufeff\u200b\u200c\u200d\u200e\u200f\u2060\x1a", "")
    | {chr(0xFEE0 + code): chr(code) for code in range(0x21, 0x7F)}  # Full-width forms.
)
_ODD = f"[{''.join(map(chr, _PLAIN))}\ud800-\udfff]"


@dataclass(frozen=True)
class Source:
    """Text with only "\\n" for line ends and " " for blanks."""

    name: str
    text: str
    legacy_encoding: bool = False
    tabbed: str = ""  # The same text with its tabs, if it has both tabs and spaces.

    def rewritten(self, rewrite: Callable[[str], str]) -> "Source":
        tabbed = rewrite(self.tabbed) if self.tabbed else ""
        return Source(self.name, rewrite(self.text), self.legacy_encoding, tabbed)

    def error(self, line: int | None, cause: str) -> InputError:
        return InputError(cause, self.name, line)

    def warning(self, line: int | None, cause: str) -> str:
        return str(self.error(line, cause))

    def line_at(self, offset: int) -> int:
        return self.text.count("\n", 0, offset) + 1

    def line(self, number: int) -> str:
        return self.text.split("\n", number)[number - 1]

    def lines(self, comment: str | None = None) -> Iterator[tuple[int, str]]:
        """The lines that are not blank, stripped and numbered, each cut at `comment`."""
        number = 1
        counted = 0
        for match in re.finditer(r"[^\n ][^\n]*", self.text):
            number += self.text.count("\n", counted, match.start())
            counted = match.end()
            if line := (match[0].partition(comment)[0] if comment else match[0]).strip():
                yield number, line


def quoted(text: str) -> str:
    """A piece of the user's text for a message: short, and with control characters spelled out."""
    return repr(text if len(text) <= _LONGEST_QUOTATION else text[:_LONGEST_QUOTATION] + "…")


def _too_large(name: str) -> InputError:
    return InputError(f"holds more than the limit of {MAX_BYTES >> 20} MiB; split it up", name)


def _decompressor(data: bytes) -> IO[bytes] | None:
    if data.startswith(b"\x1f\x8b"):
        import gzip

        return cast(IO[bytes], gzip.open(io.BytesIO(data)))
    if re.match(rb"BZh[1-9](1AY|\x17rE)", data):
        import bz2

        return bz2.open(io.BytesIO(data))
    if data.startswith(b"\xfd7zXZ\x00"):
        import lzma

        return lzma.open(io.BytesIO(data))
    return None


def _decompressed(data: bytes, name: str) -> bytes:
    for _ in range(_MAX_LAYERS + 1):
        if (stream := _decompressor(data)) is None:
            return data
        import lzma
        import zlib

        try:
            # Measured first and kept second, so that too large a file never fills the memory.
            while stream.read(_CHUNK):
                if stream.tell() > MAX_BYTES:
                    raise _too_large(name)
            stream.seek(0)
            data = stream.read()
        except (OSError, EOFError, zlib.error, lzma.LZMAError) as error:
            cause = f"the compressed data is damaged or cut off ({error}); get a whole copy"
            raise InputError(cause, name) from None
    raise InputError(f"is compressed more than {_MAX_LAYERS} times over; unpack it", name)


def _wide_encoding(data: bytes) -> str | None:
    for mark, encoding in _BYTE_ORDER_MARKS:
        if data.startswith(mark):
            return encoding
    # Without a mark, ASCII in UTF-16 shows as a zero in every other byte.
    even = data[0:_BYTES_FOR_AN_ENCODING:2]
    odd = data[1:_BYTES_FOR_AN_ENCODING:2]
    if _are_high_bytes(odd, beside=even):
        return "utf-16-le"
    if _are_high_bytes(even, beside=odd):
        return "utf-16-be"
    return None


def _are_high_bytes(some: bytes, beside: bytes) -> bool:
    """Most of them are zero, and few of the others are."""
    return 2 * some.count(0) > len(some) and 4 * beside.count(0) < len(beside)


def _decoded(data: bytes, name: str) -> tuple[str, bool]:
    if encoding := _wide_encoding(data):
        try:
            return data.decode(encoding), False
        except UnicodeDecodeError as error:
            line = data[: error.start].decode(encoding, "replace").count("\n") + 1
            cause = f"the {encoding.upper()} text is damaged or cut off; save it again as UTF-8"
            raise InputError(cause, name, line) from None
    try:
        return data.decode(), False
    except UnicodeDecodeError:
        # Stray bytes become Windows-1252. A wrong guess can garble a comment or a name, no more.
        high = bytes(range(128, 256))
        table = {0xDC00 + b: bytes([b]).decode("cp1252", "ignore") or chr(0x100 + b) for b in high}
        return data.decode(errors="surrogateescape").translate(table), True


def source_of(content: str | bytes, name: str) -> Source:
    legacy = False
    if isinstance(content, bytes):
        content = _decompressed(content, name)
        if cause := refusal_of_bytes(content):
            raise InputError(cause, name, 1)
        content, legacy = _decoded(content, name)
    if "\r" in content:
        content = content.replace("\r\r\n", "\n").replace("\r\n", "\n").replace("\r", "\n")
    if not content.isascii():
        if '"' not in content:  # Beside straight quotes, curly ones are text.
            content = re.sub("[\u201c\u201d\u201e]", '"', content)
        if re.search(_ODD, content):
            content = content.translate(_PLAIN).encode(errors="replace").decode()
    elif any(odd in content for odd in "\v\f\x1a"):
        content = content.translate(_PLAIN)
    tabbed = content if "\t" in content and " " in content else ""
    source = Source(name, content.replace("\t", " "), legacy, tabbed)
    if "\0" in content:
        cause = "this is binary data or a damaged file (a zero byte); a circuit is plain text"
        raise source.error(source.line_at(content.index("\0")), cause)
    return source


def load(path: str) -> Source:
    """The text of a file, or of standard input for "-"."""
    name = "<stdin>" if path == "-" else path
    if path == "-" and sys.stdin is None:
        raise InputError("cannot be read: it is closed", name)
    try:
        if path == "-":
            data = _read_limited(sys.stdin.buffer, name)
        else:
            with open(path, "rb") as file:
                data = _read_limited(file, name)
    except OSError as error:
        raise InputError(f"cannot be read: {error.strerror}", name) from None
    try:
        return source_of(data, name)
    except MemoryError:
        raise InputError("is too large for the memory at hand; split it up", name) from None


def _read_limited(file: IO[bytes], name: str) -> bytes:
    if file.seekable():
        start = file.tell()
        if file.seek(0, io.SEEK_END) - start > MAX_BYTES:
            raise _too_large(name)
        file.seek(start)
    data = io.BytesIO()
    while chunk := file.read(_CHUNK):
        if data.write(chunk) and data.tell() > MAX_BYTES:
            raise _too_large(name)
    return data.getvalue()
