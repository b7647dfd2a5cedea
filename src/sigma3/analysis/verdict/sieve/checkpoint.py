"""Finished tiles in SQLite, so that a check can resume. docs/long-runs.md gives the format."""

import contextlib
import hashlib
import json
import os
import sqlite3
import struct
import time
import warnings
from collections.abc import Callable
from typing import Self

from sigma3.analysis.verdict.sieve.tiles import Tally, Tile
from sigma3.circuits.model import Circuit, little_endian
from sigma3.common.control import Control
from sigma3.common.errors import InputError, Stopped
from sigma3.common.files import Path, atomic_output, is_stream

FORMAT_VERSION = 1
_APPLICATION_ID = 0x53696733  # "Sig3"
_SEAL_DIGITS = 16  # 64 bits of the hash. They guard against damage, and not against forgery.
_SECONDS_BETWEEN_COMMITS = 1.0  # A commit waits for the disk, and a kill loses what came after it.
# While someone else has the file locked. At the close, finished work is at stake.
_SECONDS_TO_OPEN = 10.0
_SECONDS_TO_CLOSE = 60.0
_SECONDS_PER_WAIT = 0.05  # SQLite's own wait cannot be stopped, so it is short and repeated.

# From SQLite's file format: a journal's first bytes, and the header up to the application's id.
_JOURNAL = bytes.fromhex("d9d505f920a163d7")
_HEADER = struct.Struct(">16s44xI4xI")
_SCHEMA = f"""
    PRAGMA application_id = {_APPLICATION_ID};
    PRAGMA user_version = {FORMAT_VERSION};
    CREATE TABLE run (circuit TEXT NOT NULL, threshold INTEGER NOT NULL);
    CREATE TABLE tiles (tile TEXT PRIMARY KEY, tally TEXT NOT NULL, seal TEXT NOT NULL);
"""


def _digest(circuit: Circuit) -> str:
    digest = hashlib.sha256(struct.pack("<q", circuit.n))
    for literals in map(little_endian, circuit.cnfs):
        digest.update(struct.pack("<q", len(literals)) + literals)
    return digest.hexdigest()


def _key(tile: Tile) -> str:
    return f"{tile.lightest} {tile.heaviest} {tile.free} {tile.fixed:x}"


class Checkpoint:
    """Each row is sealed with a hash, because a flipped digit could turn a miss into a "yes"."""

    def __init__(self, path: Path, circuit: Circuit, threshold: int, control: Control) -> None:
        self._control = control
        self._path = os.fspath(path)
        self._digest = _digest(circuit)
        self._threshold = threshold
        self._unsaved: list[tuple[str, str, str]] = []
        self._saved_at = time.monotonic()
        if is_stream(path):
            raise self._refusal("a checkpoint must be a file of its own")
        if not os.path.exists(path) or (os.path.isfile(path) and not os.path.getsize(path)):
            self._create()
        self._require_own_header()
        # A whole path, since SQLite gives names such as ":memory:" a meaning.
        self._database = sqlite3.connect(os.path.realpath(path), timeout=_SECONDS_PER_WAIT)
        try:
            self._known = self._load()
        except BaseException:
            self._database.close()
            raise

    def _refusal(self, cause: str) -> InputError:
        return InputError(f"{cause}; it is left as it is. Name another checkpoint file", self._path)

    def _create(self) -> None:
        """Whole or not at all, so that a kill at this moment leaves nothing to refuse."""
        self._remove_stale_journal()
        database = sqlite3.connect(":memory:")
        database.executescript(_SCHEMA)
        with database:
            database.execute("INSERT INTO run VALUES (?, ?)", (self._digest, self._threshold))
        with atomic_output(self._path, compress=False) as file:
            file.write(database.serialize())
        database.close()

    def _remove_stale_journal(self) -> None:
        """SQLite would roll the journal of a deleted checkpoint back into the new one."""
        journal = os.path.realpath(self._path) + "-journal"
        try:
            with open(journal, "rb") as file:
                start = file.read(len(_JOURNAL))
            if start not in (_JOURNAL, bytes(len(_JOURNAL)), b""):
                raise self._refusal(f"SQLite needs the name {journal!r}, which another file has")
            os.unlink(journal)
        except OSError as error:
            if os.path.lexists(journal):
                raise self._refusal(f"{journal!r} is in the way ({error.strerror})") from None

    def _when_unlocked(self, action: Callable[[], None], seconds: float) -> bool:
        """False if another program's lock outlasts these seconds."""
        deadline = time.monotonic() + seconds
        while True:
            try:
                action()
                return True
            except sqlite3.OperationalError as error:
                if error.sqlite_errorcode != sqlite3.SQLITE_BUSY:
                    raise
            if time.monotonic() > deadline:
                return False
            self._control.report("Waiting for the checkpoint")

    def _require_own_header(self) -> None:
        """Looks before SQLite does, which might recover, and so change, someone else's file."""
        try:
            with open(self._path, "rb") as file:
                header = file.read(_HEADER.size).ljust(_HEADER.size)
        except OSError as error:
            raise InputError(f"cannot be read: {error.strerror}", self._path) from None
        magic, version, application = _HEADER.unpack(header)
        if magic != b"SQLite format 3\0" or application != _APPLICATION_ID:
            raise self._refusal("this is no sigma3 checkpoint, or a damaged one")
        if version != FORMAT_VERSION:
            raise self._refusal(f"this checkpoint has format version {version}: upgrade sigma3")

    def _seal(self, tile: str, tally: str) -> str:
        sealed = f"{self._digest} {self._threshold} {tile} {tally}"
        return hashlib.sha256(sealed.encode()).hexdigest()[:_SEAL_DIGITS]

    def _load(self) -> dict[str, str]:
        def begin() -> None:
            self._database.execute("SELECT count(*) FROM run").fetchall()

        try:
            self._when_unlocked(begin, _SECONDS_TO_OPEN)
            health = self._database.execute("PRAGMA integrity_check").fetchall()
            runs = self._database.execute("SELECT circuit, threshold FROM run").fetchall()
            rows = self._database.execute("SELECT tile, tally, seal FROM tiles").fetchall()
        except (sqlite3.Error, UnicodeDecodeError) as error:
            raise self._refusal(f"this checkpoint is damaged or in use ({error})") from None
        if health != [("ok",)] or len(runs) != 1:
            raise self._refusal("this checkpoint is damaged")
        digest, threshold = runs[0]
        if digest != self._digest:
            raise self._refusal("this checkpoint belongs to another circuit")
        if threshold != self._threshold:
            raise self._refusal(f"this checkpoint is for threshold {threshold!r}")
        if any(seal != self._seal(tile, tally) for tile, tally, seal in rows):
            raise self._refusal("this checkpoint is damaged: a tile does not match its seal")
        return {tile: tally for tile, tally, _ in rows}

    def recall(self, tile: Tile) -> Tally | None:
        if (text := self._known.get(_key(tile))) is None:
            return None
        missed, first = json.loads(text)
        return Tally(missed, None if first is None else tuple(first))

    def record(self, tile: Tile, tally: Tally) -> None:
        key = _key(tile)
        text = json.dumps(tally)
        self._unsaved.append((key, text, self._seal(key, text)))
        if time.monotonic() - self._saved_at >= _SECONDS_BETWEEN_COMMITS:
            self._save(0)

    def _write(self) -> None:
        with self._database:
            self._database.executemany(
                "INSERT OR REPLACE INTO tiles VALUES (?, ?, ?)", self._unsaved
            )
        self._unsaved = []

    def _save(self, seconds: float) -> None:
        """While someone reads the file, the rows wait for the next time."""
        try:
            if self._unsaved:
                self._when_unlocked(self._write, seconds)
        except sqlite3.Error as error:
            self._unsaved = []
            raise InputError(f"cannot be written: {error}", self._path) from None
        self._saved_at = time.monotonic()

    def __enter__(self) -> Self:
        return self

    def __exit__(self, *_: object) -> None:
        with contextlib.closing(self._database), contextlib.suppress(Stopped):
            self._save(_SECONDS_TO_CLOSE)
        if self._unsaved:
            lost = f"{len(self._unsaved):,} finished tiles are not saved"
            warnings.warn(f"{self._path}: another program keeps it locked, so {lost}", stacklevel=2)
