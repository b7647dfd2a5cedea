"""Searches for better gadgets, circuits and bounds than those that ship, and stores what it finds.

It goes through each width, n and threshold that is asked for, unless the best value is proved
there. What it stores has been counted or checked. A run can be stopped at any time, and a further
one with another seed can only improve the records. Gadgets come first, as covers use them.
"""

import argparse
import contextlib
import tempfile
from collections.abc import Callable, Iterator, Sequence
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

import sigma3
from records import storing
from records.cells import Cell
from records.clause_search import ClauseSearch
from records.hunting import CircuitHunt, GadgetHunt
from records.proving import lower_the_upper_bound
from sigma3.analysis.bounds.classification import within_reach
from sigma3.circuits.kind import command_for, kind_for
from sigma3.circuits.model import with_fixed
from sigma3.common.control import thread_count
from sigma3.constructions import catalogue
from sigma3.constructions.mixes import Mix, described, fullest_mix, side_by_side
from sigma3.constructions.records import smallest_shipped

# A slice of so many inputs gets all of the patience, and one of a quarter of them gets half.
INPUTS_FOR_FULL_PATIENCE = 4000


def cells(options: argparse.Namespace) -> Iterator[Cell]:
    """The largest of a width come first, since a record also serves for fewer variables.

    With fewer than k 0s in the slice, one CNF accepts all of it.
    """
    for k in options.k:
        for n in sorted(options.n, reverse=True):
            for t in range(1, n - k + 1):
                cell = Cell(n, t, k)
                if cell.is_majority or not options.majority:
                    yield cell


def patience_for(cell: Cell, options: argparse.Namespace) -> float:
    share = min(1, cell.inputs / INPUTS_FOR_FULL_PATIENCE) ** 0.5
    return float(share * options.patience)


def on_all_cores(work: Callable[[Cell], None], undecided: Sequence[Cell]) -> None:
    pool = ThreadPoolExecutor(thread_count(None))
    try:
        list(pool.map(work, undecided))
    finally:
        pool.shutdown(cancel_futures=True)


def with_a_variable_fixed(cnf: sigma3.Cnf, variable: int, value: bool) -> sigma3.Cnf:
    """The last variable takes its number."""
    swapped = cnf.permute({variable: cnf.n, cnf.n: variable})
    fixed = with_fixed([swapped], [cnf.n if value else -cnf.n], cnf.n - 1)
    return fixed[0] if fixed else sigma3.Cnf(cnf.n - 1, [[]])


def best_cnf(n: int, t: int, k: int) -> sigma3.Cnf:
    with storing.LOCK:
        return sigma3.build_formula(n, k, t).cnf


def inherit_a_gadget(cell: Cell) -> None:
    """The best CNF on one more variable may be far better than a search finds here."""
    for value in (False, True):
        larger = best_cnf(cell.n + 1, cell.t + value, cell.k)
        origin = f"the best CNF for n = {larger.n}, with a variable fixed"
        for variable in range(1, larger.n + 1):
            storing.offer_gadget(cell, with_a_variable_fixed(larger, variable, value), origin)


def ship_gadgets(options: argparse.Namespace, search: ClauseSearch) -> None:
    def work(cell: Cell) -> None:
        inherit_a_gadget(cell)
        hunt = GadgetHunt(cell, search, options.seed)
        hunt.hunt(patience_for(cell, options))
        hunt.polish(best_cnf(*cell))

    on_all_cores(work, [cell for cell in cells(options) if not cell.best.count.exact])


def inherit_a_circuit(cell: Cell) -> None:
    """With variables fixed, a larger circuit may have CNFs to spare."""
    with storing.LOCK:
        if record := smallest_shipped(cell.n, cell.t, cell.kind):
            origin = f"the circuit for n = {record.n} and t = {record.threshold}, cut down"
            storing.offer_circuit(cell, record.restricted(cell.n, cell.t), origin)


def ship_circuits(options: argparse.Namespace, search: ClauseSearch) -> None:
    def work(cell: Cell) -> None:
        inherit_a_circuit(cell)
        CircuitHunt(cell, search, options.seed).hunt(patience_for(cell, options))

    on_all_cores(work, [cell for cell in cells(options) if not cell.best.size.exact])


def mix_of_blocks(cell: Cell) -> Mix:
    """It may have fewer models than the best mix, but its many symmetries suit covers by orbits."""
    sizes = range(1, cell.n + 1)
    blocks = [
        catalogue.block(n, tau) for n in sizes for tau in range(max(1, n - cell.k + 1), n + 1)
    ]
    return fullest_mix(cell.n, cell.t, lambda n, t: blocks)


def build_a_cover(cell: Cell, options: argparse.Namespace) -> None:
    command = command_for(kind_for(cell.k), "build circuit", n=cell.n, t=cell.t)
    command += f" --effort {options.effort:g} --seed {options.seed}"
    gadget = None
    if options.blocks:
        mix = mix_of_blocks(cell)
        gadget = side_by_side(mix, cell.n)
        command += f" --gadget FILE, where that has {described(mix)}"
    found = sigma3.build_circuit(
        cell.n,
        cell.k,
        cell.t,
        gadget=gadget,
        effort=options.effort,
        seed=options.seed,
        control=sigma3.Control(timeout=options.timeout),
    )
    storing.offer_circuit(cell, found.circuit, command)


def ship_covers(options: argparse.Namespace) -> None:
    for cell in cells(options):
        if not cell.best.size.exact:
            with contextlib.suppress(sigma3.Stopped):
                build_a_cover(cell, options)


def ship_bounds(options: argparse.Namespace) -> None:
    """The smallest come first, since an upper bound carries over to more variables."""
    for cell in sorted(cells(options)):
        if within_reach(cell.n, cell.t, kind_for(cell.k, options.monotone)):
            lower_the_upper_bound(cell, options.monotone, options.effort)


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("what", choices=("gadgets", "circuits", "covers", "bounds"))
    parser.add_argument("-k", nargs="+", type=int, default=range(3, 7), help="the widths")
    parser.add_argument("-n", nargs="+", type=int, default=range(4, 17))
    parser.add_argument("--majority", action="store_true", help="only the threshold ⌈n/2⌉")
    parser.add_argument("--seed", type=int, default=0)
    searches = parser.add_argument_group("gadgets and circuits")
    searches.add_argument("--patience", type=float, default=10, help="seconds with no gain")
    commands = parser.add_argument_group("covers and bounds")
    commands.add_argument("--effort", type=float, default=1)
    covers = parser.add_argument_group("covers, by `sigma3 build circuit`")
    covers.add_argument("--timeout", type=float, default=60, help="seconds")
    covers.add_argument("--blocks", action="store_true", help="build from blocks alone")
    bounds = parser.add_argument_group("bounds, by `sigma3 search formula`")
    bounds.add_argument("--monotone", action="store_true", help="for CNFs with no negation")
    options = parser.parse_args()
    if options.what == "covers":
        ship_covers(options)
    elif options.what == "bounds":
        ship_bounds(options)
    else:
        ship = ship_gadgets if options.what == "gadgets" else ship_circuits
        with tempfile.TemporaryDirectory() as folder:
            ship(options, ClauseSearch(Path(folder)))


if __name__ == "__main__":
    main()
