"""A certificate as text, and as a file."""

import contextlib
import functools
import json
import os
from collections.abc import Iterator
from typing import Any

from sigma3.certificates import checker
from sigma3.circuits.formats.json_format import as_document
from sigma3.circuits.model import Circuit
from sigma3.errors import Stopped
from sigma3.files import Path, atomic_output

compact = functools.partial(json.dumps, separators=(",", ":"))


@contextlib.contextmanager
def naming_the_loss() -> Iterator[None]:
    """Whatever stops a writer also says that its certificate is not written."""
    try:
        yield
    except Stopped as stop:
        known = ": ".join(filter(None, ("no certificate is written", stop.known)))
        raise Stopped(stop.reason, known) from None


def _circuit_text(circuit: Circuit) -> str:
    """Large circuits repeat their clauses, so each is spelled out once."""
    document, clause_text = as_document(circuit), functools.lru_cache(1 << 18)(compact)
    cnfs = ",".join(f"[{','.join(map(clause_text, cnf))}]" for cnf in document.pop("cnfs"))
    return f'{compact(document)[:-1]},"cnfs":[{cnfs}]}}'


def envelope(claims: Any, evidence: str, circuit: Circuit | None = None) -> str:
    """`evidence` is the members of a JSON object."""
    subject = "" if circuit is None else f'"circuit":{_circuit_text(circuit)},'
    rest = f'"claims":{compact(claims)},"evidence":{{{evidence}}}'
    text = f'{{"format_version":{checker.FORMAT_VERSION},{subject}{rest}}}'
    if len(text) >= checker.MAX_BYTES or text.count("[") > checker.MAX_LISTS - 100:
        raise Stopped("limit", "the file would be larger than a certificate may be")
    return text


def write_certificate(path: Path, text: str) -> None:
    with atomic_output(path, compress=os.fspath(path).lower().endswith(".gz")) as file:
        file.write(text.encode() + b"\n")
