"""A certificate as text, and as a file."""

import json
import os
from typing import Any

from sigma3.certificates import checker
from sigma3.errors import Stopped
from sigma3.files import Path, atomic_output


def envelope(version: int, document: dict[str, Any]) -> str:
    text = json.dumps({"format_version": version, **document}, separators=(",", ":"))
    if len(text) >= checker.MAX_BYTES or text.count("[") > checker.MAX_LISTS - 100:
        raise Stopped("limit", "no certificate is written: it would be over the checker's limit")
    return text


def write_certificate(path: Path, text: str) -> None:
    with atomic_output(path, compress=os.fspath(path).lower().endswith(".gz")) as file:
        file.write(text.encode() + b"\n")
