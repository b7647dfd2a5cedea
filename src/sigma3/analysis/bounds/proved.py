"""The values that sigma3 has proved, each with its command. `make prove` runs them all again."""

import os
from functools import cache
from typing import NamedTuple

from sigma3.circuits.kind import Kind


class Proved(NamedTuple):
    """For a "count", S(n, t) ≤ `value`; for a "size", size(n, t) ≥ `value`."""

    quantity: str
    kind: Kind
    n: int
    t: int
    value: int
    seconds: int  # What the command takes, roughly, on two cores.
    command: str
    quick_to_verify: bool = False  # Then the certificate of a bound may use it unasked.


@cache
def proved_values() -> tuple[Proved, ...]:
    path = os.path.join(os.path.dirname(__file__), "proved.csv")
    with open(path, encoding="utf-8") as file:
        _heading, *rows = (line.rstrip("\n").split(",") for line in file)
    found = []
    for quantity, *numbers, command, quick in rows:
        width, positive, negative, n, t, value, seconds = map(int, numbers)
        kind = Kind(width, positive, negative)
        found.append(Proved(quantity, kind, n, t, value, seconds, command, quick == "yes"))
    return tuple(found)
