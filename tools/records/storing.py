"""Stores a gadget or a circuit if it beats what ships, once it has been counted or checked."""

import lzma
import os
import threading
from pathlib import Path

import sigma3
from records.cells import Cell
from sigma3.constructions import catalogue, records

LOCK = threading.RLock()
"""Held to read or change the records, since storing one may remove others."""


def _write_compressed(path: str | Path, text: str) -> None:
    Path(path).write_bytes(lzma.compress(text.encode(), preset=lzma.PRESET_EXTREME))


def _made_by(origin: str) -> str:
    return f"Made by sigma3 {sigma3.__version__}: {origin}"


def offer_gadget(cell: Cell, cnf: sigma3.Cnf, origin: str) -> None:
    counted = sigma3.count(cnf)
    with LOCK:
        known = cell.known_count
        if counted.tau != cell.t or counted.count <= known:
            return
        folder = Path(catalogue.FOLDER)
        shape = f"n{cell.n}-t{cell.t}-k{cnf.width}-count"
        beaten = list(folder.glob(f"{shape}*"))
        text = sigma3.convert(cnf, comment=_made_by(origin))
        _write_compressed(folder / f"{shape}{counted.count}.cnf.xz", text)
        for path in beaten:
            path.unlink()
        catalogue.shipped_names.cache_clear()
    print(f"{cell}: count {known} -> {counted.count}, by {origin}", flush=True)


def _as_text(circuit: sigma3.Circuit, origin: str) -> str:
    possible = records.possible_clauses(circuit.n, circuit.width)
    lines = [_made_by(origin)]
    for cnf in circuit:
        clauses = {tuple(sorted(clause)) for clause in cnf.clauses}
        lines.append("".join(str(int(clause in clauses)) for clause in possible))
    return "\n".join(lines) + "\n"


def offer_circuit(cell: Cell, circuit: sigma3.Circuit, origin: str) -> None:
    """Also removes the records that this one makes needless."""
    circuit = sigma3.prune(circuit, cell.t).circuit  # This raises `Refuted` if it is wrong.
    record = records.Record(circuit.size, cell.n, cell.t, circuit.width)
    with LOCK:
        known = cell.known_size
        if record.size >= known:
            return
        _write_compressed(record.path, _as_text(circuit, origin))
        for old in records.shipped_records():
            no_better = old.size >= record.size and old.k >= record.k
            if old != record and no_better and record.restricts_to(old.n, old.threshold):
                os.unlink(old.path)
        records.shipped_records.cache_clear()
    print(f"{cell}: size {known} -> {record.size}", flush=True)
