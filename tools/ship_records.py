"""Searches for better gadgets and circuits than those that ship, and stores what it finds.

It goes through each width, n and threshold that is asked for, unless the best value is proved
there. What it stores has been counted or checked. A run can be stopped at any time, and a further
one with another seed can only improve the records. Gadgets come first, as circuits use them.
"""

import argparse
import contextlib
import lzma
import math
import os
import random
import time
from collections.abc import Callable, Iterator
from pathlib import Path
from typing import NamedTuple

import sigma3
from sigma3.circuits.kind import kind_for
from sigma3.constructions import catalogue, records
from sigma3.constructions.mixes import Mix, best_mix, count_of, described, fullest_mix, side_by_side
from sigma3.control import in_threads, thread_count
from sigma3.synthesis.local_search import Outcome, Run, draw_batch
from sigma3.synthesis.spaces import Space

# The search on a slice of so many inputs gets all of the patience, and on a smaller one its share.
INPUTS_FOR_FULL_PATIENCE = 4000


class Cell(NamedTuple):
    n: int
    t: int
    k: int

    @property
    def space(self) -> Space:
        return Space(self.n, self.t, kind_for(self.k, monotone=True))

    @property
    def best(self) -> sigma3.Best:
        return sigma3.bound(self.n, self.k, self.t, monotone=True).best

    @property
    def known_count(self) -> int:
        """Unlike `best`, this is not remembered, and so sees the gadgets stored since."""
        return count_of(best_mix(self.n, self.t, self.space.kind))


def cells(options: argparse.Namespace) -> Iterator[Cell]:
    """With fewer than k 0s in the slice, one CNF accepts all of it."""
    for k in options.k:
        for n in options.n:
            for t in range(1, n - k + 1):
                if t == (n + 1) // 2 or not options.majority:
                    yield Cell(n, t, k)


def write_compressed(path: str | Path, text: str) -> None:
    Path(path).write_bytes(lzma.compress(text.encode(), preset=lzma.PRESET_EXTREME))


def offer_gadget(cell: Cell, cnf: sigma3.Cnf, origin: str) -> None:
    counted = sigma3.count(cnf)
    known = cell.known_count
    if counted.tau != cell.t or counted.count <= known:
        return
    folder = Path(catalogue.FOLDER)
    shape = f"n{cell.n}-t{cell.t}-k{cnf.width}-count"
    beaten = list(folder.glob(f"{shape}*"))
    text = sigma3.convert(cnf, comment=f"Made by sigma3 {sigma3.__version__}: {origin}")
    write_compressed(folder / f"{shape}{counted.count}.cnf.xz", text)
    for path in beaten:
        path.unlink()
    catalogue.shipped_names.cache_clear()
    print(f"{cell}: count {known} -> {counted.count}, by {origin}", flush=True)


def search_for_a_gadget(cell: Cell, options: argparse.Namespace) -> None:
    """The local search of `search formula`, until it has gained nothing for a while."""
    space = cell.space
    rng = random.Random(options.seed)
    enough = cell.best.count.upper
    share = min(1, math.comb(cell.n, cell.t) / INPUTS_FOR_FULL_PATIENCE)
    deadline = time.monotonic() + share * options.patience
    most = cell.known_count

    def search(run: Run, poll: Callable[[], None]) -> Outcome:
        return run.search(most, enough, poll)

    while most < enough and time.monotonic() < deadline:
        runs = draw_batch(space, (), rng)
        outcomes = in_threads(search, runs, thread_count(None), sigma3.Control())
        fullest = max(outcome for _, outcome in outcomes)
        if fullest.models > most:
            most = fullest.models
            offer_gadget(
                cell, space.cnf(fullest.clauses), "the local search of tools/ship_records.py"
            )
            deadline = time.monotonic() + share * options.patience


def with_a_variable_fixed(cnf: sigma3.Cnf, variable: int, value: bool) -> sigma3.Cnf:
    clauses = set()
    for clause in cnf.clauses:
        if not (value and variable in clause):
            clauses.add(tuple(v - (v > variable) for v in clause if v != variable))
    return sigma3.Cnf(cnf.n - 1, sorted(clauses))


def inherit_a_gadget(cell: Cell) -> None:
    """The best CNF on one more variable may be far better than a search finds here."""
    for value in (False, True):
        larger = sigma3.build_formula(cell.n + 1, cell.k, cell.t + value).cnf
        for variable in range(1, larger.n + 1):
            smaller = with_a_variable_fixed(larger, variable, value)
            offer_gadget(cell, smaller, f"the best CNF for n = {larger.n}, with a variable fixed")


def ship_gadgets(options: argparse.Namespace) -> None:
    undecided = [cell for cell in cells(options) if not cell.best.count.exact]
    for cell in undecided:
        search_for_a_gadget(cell, options)
    for cell in reversed(undecided):
        inherit_a_gadget(cell)


def store_circuit(circuit: sigma3.Circuit, t: int, origin: str) -> None:
    """Also removes the records that this one makes needless."""
    record = records.Record(circuit.size, circuit.n, t, circuit.width)
    possible = records.possible_clauses(record.n, record.k)
    lines = [origin]
    for cnf in circuit:
        clauses = {tuple(sorted(clause)) for clause in cnf.clauses}
        lines.append("".join(str(int(clause in clauses)) for clause in possible))
    write_compressed(record.path, "\n".join(lines) + "\n")
    for old in records.shipped_records():
        no_better = old.size >= record.size and old.k >= record.k
        if old != record and no_better and record.restricts_to(old.n, old.threshold):
            os.unlink(old.path)
    records.shipped_records.cache_clear()


def mix_of_blocks(cell: Cell) -> Mix:
    """It may have fewer models than the best mix, but its many symmetries suit covers by orbits."""
    sizes = range(1, cell.n + 1)
    blocks = [
        catalogue.block(n, tau) for n in sizes for tau in range(max(1, n - cell.k + 1), n + 1)
    ]
    return fullest_mix(cell.n, cell.t, lambda n, t: blocks)


def search_for_a_circuit(cell: Cell, options: argparse.Namespace) -> None:
    known = cell.best.size
    if known.exact:
        return
    control = sigma3.Control(timeout=options.timeout)
    means = {"effort": options.effort, "seed": options.seed, "control": control}
    command = f"circuit {cell.n} -k {cell.k} --threshold {cell.t}"
    command += f" --effort {options.effort:g} --seed {options.seed}"
    if options.sat:
        found = sigma3.search_circuit(cell.n, cell.k, cell.t, monotone=True, **means)
        command = f"sigma3 search {command} --monotone"
    elif options.blocks:
        mix = mix_of_blocks(cell)
        found = sigma3.build_circuit(
            cell.n, cell.k, cell.t, gadget=side_by_side(mix, cell.n), **means
        )
        command = f"sigma3 build {command} --gadget FILE, where that has {described(mix)}"
    else:
        found = sigma3.build_circuit(cell.n, cell.k, cell.t, **means)
        command = f"sigma3 build {command}"
    if found.size < known.upper:
        store_circuit(found.circuit, cell.t, f"Made by sigma3 {sigma3.__version__}: {command}")
        print(f"{cell}: size {known.upper} -> {found.size}", flush=True)


def ship_circuits(options: argparse.Namespace) -> None:
    """The largest come first, since a circuit also serves for fewer variables."""
    for cell in sorted(cells(options), key=lambda cell: (cell.k, -cell.n, cell.t)):
        with contextlib.suppress(sigma3.Stopped):
            search_for_a_circuit(cell, options)


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("what", choices=("gadgets", "circuits"))
    parser.add_argument("-k", nargs="+", type=int, default=range(3, 7), help="the widths")
    parser.add_argument("-n", nargs="+", type=int, default=range(4, 17))
    parser.add_argument("--majority", action="store_true", help="only the threshold ⌈n/2⌉")
    parser.add_argument("--seed", type=int, default=0)
    parser.add_argument("--patience", type=float, default=10, help="seconds, for a gadget")
    parser.add_argument("--effort", type=float, default=1, help="for a circuit")
    parser.add_argument("--timeout", type=float, default=60, help="seconds, for a circuit")
    method = parser.add_mutually_exclusive_group()
    method.add_argument("--blocks", action="store_true", help="build from blocks alone")
    method.add_argument("--sat", action="store_true", help="`search circuit` in place of `build`")
    options = parser.parse_args()
    if options.what == "gadgets":
        ship_gadgets(options)
    else:
        ship_circuits(options)


if __name__ == "__main__":
    main()
