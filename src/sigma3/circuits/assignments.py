"""An input, as callers give it."""

import numbers
from collections.abc import Iterable, Mapping, Sequence, Set
from typing import Any

from sigma3.circuits.objects import items_of
from sigma3.common.errors import InputError


def true_variables(given: Any, n: int, names: Sequence[str] | None = None) -> frozenset[int]:
    """From n bits, from the true variables or their names, or from one literal for each
    variable."""
    forms = f"an input is {n} bits, or a list of its true variables from 1 to {n}"
    if isinstance(given, Mapping) or not isinstance(given, Iterable):
        raise InputError(f"{forms}, not {type(given).__name__}")
    values = list(given.tolist() if hasattr(given, "tolist") else given)
    numbered = all(isinstance(v, numbers.Integral) or type(v).__name__ == "bool" for v in values)
    bits = {"0", "1"} if isinstance(given, str) else {0, 1}
    if (numbered or isinstance(given, str)) and not isinstance(given, Set) and {*values} <= bits:
        if len(values) == n:
            return frozenset(v for v, value in enumerate(values, 1) if int(value))
        if values[1:] or isinstance(given, str) or any(isinstance(v, bool) for v in values):
            raise InputError(f"{forms}, and these are {len(values)} bits")
    if numbered and (
        all(1 <= v <= n for v in values) or sorted(map(abs, values)) == [*range(1, n + 1)]
    ):
        return frozenset(int(v) for v in values if v > 0)
    if names and not isinstance(given, str) and all(value in names for value in values):
        return frozenset(names.index(value) + 1 for value in values)
    odd = next(
        (v for v in values if not (isinstance(v, numbers.Integral) and 1 <= int(v) <= n)), None
    )
    raise InputError(f"{forms}, not {given if isinstance(given, str) else odd!r:.40}")


def parse_bits(bits: str | Iterable[int] | None, n: int) -> tuple[int, ...]:
    """The true variables of an assignment given as 0s and 1s, variable 1 first.

    >>> parse_bits("0110", 4)
    (2, 3)
    """
    if bits is None:
        return ()
    if isinstance(bits, Set):
        raise InputError("the starting assignment is a sequence of bits, and a set has no order")
    values: list[Any] = list(bits) if isinstance(bits, str | bytes) else items_of(bits, "a start")
    if any(value not in (0, 1, "0", "1") for value in values):
        raise InputError("the starting assignment must consist of 0s and 1s")
    if len(values) != n:
        raise InputError(f"the starting assignment has {len(values)} bits, but n = {n}")
    return tuple(variable for variable, value in enumerate(values, 1) if int(value))
