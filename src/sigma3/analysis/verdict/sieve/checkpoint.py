"""Finished tiles in SQLite, so that a check can resume. docs/long-runs.md gives the format."""

import hashlib
import json
import os
import sqlite3
import struct
import time
from typing import Self

from sigma3.analysis.verdict.sieve.tiles import Tally, Tile
from sigma3.circuits.model import Circuit, little_endian
from sigma3.errors import InputError
from sigma3.files import Path, atomic_output

FORMAT_VERSION = 1
_APPLICATION_ID = 0x53696733  # "Sig3"
_SECONDS_BETWEEN_COMMITS = 1.0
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

    def __init__(self, path: Path, circuit: Circuit, threshold: int) -> None:
        self._path, self._run = os.fspath(path), (_digest(circuit), threshold)
        self._unsaved: list[tuple[str, str, str]] = []
        self._saved_at = time.monotonic()
        if not os.path.exists(path) or (os.path.isfile(path) and not os.path.getsize(path)):
            self._create()
        self._require_own_header()
        self._database = sqlite3.connect(self._path)
        try:
            self._known = self._load()
        except BaseException:
            self._database.close()
            raise

    def _refusal(self, cause: str) -> InputError:
        return InputError(f"{cause}; it is left as it is. Name another checkpoint file", self._path)

    def _create(self) -> None:
        """Whole or not at all, so that a kill at this moment leaves nothing to refuse."""
        database = sqlite3.connect(":memory:")
        database.executescript(_SCHEMA)
        with database:
            database.execute("INSERT INTO run VALUES (?, ?)", self._run)
        with atomic_output(self._path, compress=False) as file:
            file.write(database.serialize())
        database.close()

    def _require_own_header(self) -> None:
        """Looks before SQLite does, which might recover, and so change, someone else's file."""
        try:
            with open(self._path, "rb") as file:
                header = file.read(72).ljust(72)
        except OSError as error:
            raise InputError(f"cannot be read: {error.strerror}", self._path) from None
        version, _, application = struct.unpack(">III", header[60:])
        if not header.startswith(b"SQLite format 3\0") or application != _APPLICATION_ID:
            raise self._refusal("this is no sigma3 checkpoint, or a damaged one")
        if version != FORMAT_VERSION:
            raise self._refusal(f"this checkpoint has format version {version}: upgrade sigma3")

    def _seal(self, tile: str, tally: str) -> str:
        sealed = f"{self._run[0]} {self._run[1]} {tile} {tally}"
        return hashlib.sha256(sealed.encode()).hexdigest()[:16]

    def _load(self) -> dict[str, str]:
        try:
            health = self._database.execute("PRAGMA integrity_check").fetchall()
            runs = self._database.execute("SELECT circuit, threshold FROM run").fetchall()
            rows = self._database.execute("SELECT tile, tally, seal FROM tiles").fetchall()
        except (sqlite3.Error, UnicodeDecodeError) as error:
            raise self._refusal(f"this checkpoint is damaged or in use ({error})") from None
        if health != [("ok",)] or len(runs) != 1:
            raise self._refusal("this checkpoint is damaged")
        if runs[0][0] != self._run[0]:
            raise self._refusal("this checkpoint belongs to another circuit")
        if runs[0][1] != self._run[1]:
            raise self._refusal(f"this checkpoint is for threshold {runs[0][1]!r}")
        if any(seal != self._seal(tile, tally) for tile, tally, seal in rows):
            raise self._refusal("this checkpoint is damaged: a tile does not match its seal")
        return {tile: tally for tile, tally, _ in rows}

    def recall(self, tile: Tile) -> Tally | None:
        if (text := self._known.get(_key(tile))) is None:
            return None
        missed, first = json.loads(text)
        return Tally(missed, None if first is None else tuple(first))

    def record(self, tile: Tile, tally: Tally) -> None:
        key, text = _key(tile), json.dumps(tally)
        self._unsaved.append((key, text, self._seal(key, text)))
        if time.monotonic() - self._saved_at >= _SECONDS_BETWEEN_COMMITS:
            self._save()

    def _save(self) -> None:
        rows, self._unsaved, self._saved_at = self._unsaved, [], time.monotonic()
        try:
            with self._database:
                self._database.executemany("INSERT OR REPLACE INTO tiles VALUES (?, ?, ?)", rows)
        except sqlite3.Error as error:
            raise InputError(f"cannot be written: {error}", self._path) from None

    def __enter__(self) -> Self:
        return self

    def __exit__(self, *_: object) -> None:
        try:
            self._save()
        finally:
            self._database.close()
