"""One numbering of the variables for a whole circuit.

sigma3's variables are 1..n. A caller's are *labels*: a graph's nodes, SymPy's symbols, the names in
a file. A label must be the same variable in every member of a circuit, so no member is numbered
before all have been seen. Labels that carry an index, such as node 3 or x3, keep it, plus 1 if any
index is 0. Other labels go in their natural order.
"""

import itertools
import numbers
import re
from array import array
from collections.abc import Hashable, Iterable, Sequence
from dataclasses import dataclass
from typing import Any, NamedTuple

from sigma3 import _kernel
from sigma3.errors import InputError
from sigma3.parameters import variable_count

Labels = Sequence[Hashable]
"""What each variable stands for, variable 1 first."""

FROM_ZERO = "the vertices start at 0, so vertex v is variable v + 1"

_INDEXED_NAME = re.compile(r"x_?([0-9]{1,7})")


@dataclass(frozen=True)
class IndexedNames(Sequence[str]):
    """x1, x2, …, without the memory for a million strings."""

    n: int

    def __len__(self) -> int:
        return self.n

    def __getitem__(self, position: Any) -> Any:
        indices = range(1, self.n + 1)[position]
        if isinstance(indices, range):
            return [f"x{index}" for index in indices]
        return f"x{indices}"


class Member(NamedTuple):
    """A part of a circuit, as packed CNFs on variables 1..n of its own."""

    cnfs: list[bytes]
    n: int
    labels: Labels | None = None  # None where the caller wrote the variables' numbers.
    indexed: bool = False  # Every label is a whole number from 0 up, or is written like x3.
    names: tuple[str, ...] | None = None
    numbered: bool = False  # It is a `Circuit`, so the caller may have seen its numbering.


class Joined(NamedTuple):
    """Each member's CNFs, in one numbering."""

    cnfs: list[list[bytes]]
    n: int
    labels: Labels | None
    names: tuple[str, ...] | None
    renumbered: bool


def natural_order(name: str) -> list[tuple[int, str]]:
    """A key that sorts b9 before b10."""
    pieces = re.split(r"([0-9]+)", name.casefold())
    return [(len(piece) * (index % 2), piece) for index, piece in enumerate(pieces)]


def index_of(label: Hashable) -> int | None:
    """3 for the label 3 and for x3. None for a label with no index."""
    if isinstance(label, numbers.Integral):
        return int(label) if int(label) >= 0 else None
    match = _INDEXED_NAME.fullmatch(str(label))
    return int(match[1]) if match else None


def names_from_zero(n: int) -> tuple[str, ...]:
    return tuple(f"x{index}" for index in range(n))


def with_unused(names: Sequence[str], n: int) -> tuple[str, ...]:
    """Exactly n names. Variables beyond the given names are unused1, unused2, …"""
    taken = set(names)
    candidates = (f"unused{index}" for index in itertools.count(1))
    spare = (name for name in candidates if name not in taken)
    return tuple(itertools.islice(itertools.chain(names, spare), n))


def _labelled(members: Iterable[Member]) -> list[tuple[Member, Labels]]:
    return [(member, member.labels) for member in members if member.labels is not None]


def _own_labels(members: Iterable[Member]) -> list[Hashable]:
    """The distinct objects that the caller gave as labels."""
    lists = (labels for member, labels in _labelled(members) if not member.numbered)
    return list(dict.fromkeys(itertools.chain.from_iterable(lists)))


def _as_they_are(members: Sequence[Member], n: int | None) -> Joined | None:
    """Where nothing has labels, or only circuits that agree on them."""
    cnfs = [member.cnfs for member in members]
    if n is None:
        n = max((member.n for member in members), default=0)
    labelled = _labelled(members)
    if not labelled:
        return Joined(cnfs, n, None, None, False)
    fullest, labels = max(labelled, key=lambda pair: len(pair[1]))
    for member, own in labelled:
        agrees = own is labels or all(a == b for a, b in zip(own, labels, strict=False))
        if not (member.numbered and agrees):
            return None
    names = next((member.names for member, _ in labelled if member.names), None)
    if len(labels) == n:
        return Joined(cnfs, n, labels, names and fullest.names, False)
    if fullest.indexed:
        return _by_index(members, n)._replace(renumbered=False)
    names = with_unused(fullest.names or (), n)
    return Joined(cnfs, n, (*labels[:n], *names[len(labels) :]), names, False)


def _moved(members: Sequence[Member], number: dict[Hashable, int]) -> list[list[bytes]]:
    """Each member's CNFs, with every label as its number."""
    moved = []
    for member in members:
        if member.labels is None:
            moved.append(member.cnfs)
            continue
        table = array("i", [0, *(number[label] for label in member.labels)]).tobytes()
        moved.append([_kernel.renumbered(cnf, table) for cnf in member.cnfs])
    return moved


def _all_labels(members: Sequence[Member]) -> list[Hashable]:
    """The caller's own objects come first, so that they are the ones given back."""
    lists = (labels for _, labels in _labelled(members))
    return list(dict.fromkeys(itertools.chain(_own_labels(members), *lists)))


def _have_indices(members: Sequence[Member]) -> bool:
    """x1 and x_1 are two symbols with one index, so together they go by name."""
    symbols = [label for label in _own_labels(members) if not isinstance(label, numbers.Integral)]
    distinct = len({index_of(symbol) for symbol in symbols}) == len(symbols)
    return distinct and all(member.indexed for member, _ in _labelled(members))


def _by_index(members: Sequence[Member], n: int | None) -> Joined:
    indices = {label: index_of(label) or 0 for label in _all_labels(members)}
    shift = int(0 in indices.values())
    number = {label: index + shift for label, index in indices.items()}
    largest = variable_count(max(number.values(), default=0))
    if n is None:
        n = max(largest, *(member.n for member in members))
    vertices = all(isinstance(label, numbers.Integral) for label in number)
    given = {variable: label for label, variable in reversed(number.items())}
    labels = tuple(
        given.get(variable, variable - shift if vertices else f"x{variable - shift}")
        for variable in range(1, n + 1)
    )
    names = tuple(map(str, labels)) if shift and not vertices else None
    return Joined(_moved(members, number), n, labels, names, bool(shift))


def _require_distinct_names(labels: Iterable[Hashable]) -> None:
    seen: set[str] = set()
    for name in map(str, labels):
        if name in seen:
            raise InputError(f"two different labels are both written {name!r:.40}: rename one")
        seen.add(name)


def _by_name(members: Sequence[Member], n: int | None, order: Sequence[str] | None) -> Joined:
    _require_distinct_names(_own_labels(members))
    labels = _all_labels(members)
    given = {str(label): label for label in reversed(labels)}
    if order is None:
        order = sorted(dict.fromkeys(map(str, labels)), key=natural_order)
    place = {name: variable for variable, name in enumerate(order, 1)}
    names = with_unused(order, variable_count(len(order)) if n is None else n)
    cnfs = _moved(members, {label: place[str(label)] for label in labels})
    return Joined(cnfs, len(names), tuple(given.get(name, name) for name in names), names, True)


def _are_named(members: Sequence[Member], names: Sequence[str]) -> bool:
    """Do these names list the members' labels? If they list none, they rename the variables."""
    written = {str(label) for label in _all_labels(members)}
    unlisted = written.difference(names)
    if unlisted and unlisted != written:
        raise InputError(f"the names list some of the labels, but not {min(unlisted)!r:.40}")
    return bool(written) and not unlisted


def join(members: Sequence[Member], n: int | None, names: Sequence[str] | None = None) -> Joined:
    """Numbers the members' labels, in the order of `names` if those list them.

    Without `n`, there are as many variables as the labels and the members' own numbers need.
    """
    if names and _are_named(members, names):
        return _by_name(members, n, names)
    if unchanged := _as_they_are(members, n):
        return unchanged
    joined = _by_index(members, n) if _have_indices(members) else _by_name(members, n, None)
    bare = (member for member in members if member.labels is None)
    if joined.renumbered and any(any(cnf) for member in bare for cnf in member.cnfs):
        cause = "some CNFs give their variables by number, and others by labels that are renumbered"
        raise InputError(f"{cause}: give all of them in one way")
    return joined
