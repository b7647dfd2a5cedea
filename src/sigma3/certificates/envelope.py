"""A certificate as text, and as a file."""

import functools
import json
import os
from typing import Any

from sigma3.certificates import checker
from sigma3.circuits.formats.json_format import as_document
from sigma3.circuits.model import Circuit
from sigma3.errors import Stopped
from sigma3.files import Path, atomic_output

_compact = functools.partial(json.dumps, separators=(",", ":"))


def _circuit_text(circuit: Circuit) -> str:
    """Large circuits repeat their clauses, so each is spelled out once."""
    document, clause_text = as_document(circuit), functools.lru_cache(1 << 18)(_compact)
    cnfs = ",".join(f"[{','.join(map(clause_text, cnf))}]" for cnf in document.pop("cnfs"))
    return f'{_compact(document)[:-1]},"cnfs":[{cnfs}]}}'


def envelope(version: int, claims: Any, evidence: Any, circuit: Circuit | None = None) -> str:
    subject = "" if circuit is None else f'"circuit":{_circuit_text(circuit)},'
    rest = _compact({"claims": claims, "evidence": evidence})[1:]
    text = f'{{"format_version":{version},{subject}{rest}'
    if len(text) >= checker.MAX_BYTES or text.count("[") > checker.MAX_LISTS - 100:
        raise Stopped("limit", "no certificate is written: it would be over the checker's limit")
    return text


def write_certificate(path: Path, text: str) -> None:
    with atomic_output(path, compress=os.fspath(path).lower().endswith(".gz")) as file:
        file.write(text.encode() + b"\n")
