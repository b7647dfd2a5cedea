"""The numbers that callers pass in, checked in one place."""

import numbers
import operator
from typing import TYPE_CHECKING, Any

from sigma3.errors import InputError

if TYPE_CHECKING:
    import random

MAX_VARIABLES = 1_000_000
MAX_JOBS = 2**31 - 1  # The kernel takes them as an int.


def whole_number(value: Any, what: str, least: int | None = None, most: int | None = None) -> int:
    """`value` as an int, if it is a whole number in the range."""
    if isinstance(value, bool) or not isinstance(value, numbers.Integral):
        raise InputError(f"{what} must be a whole number, not {type(value).__name__}")
    number = operator.index(value)
    if least is not None and (number < least or (most is not None and number > most)):
        allowed = f"at least {least}" if most is None else f"from {least:,} to {most:,}"
        shown = number if number.bit_length() < 80 else "a number of that size"
        raise InputError(f"{what} must be {allowed}, not {shown}")
    return number


def variable_count(n: Any) -> int:
    return whole_number(n, "n", 0, MAX_VARIABLES)


def threshold_for(n: int, threshold: int | None) -> int:
    """The threshold that was asked for, or else Majority's."""
    return (n + 1) // 2 if threshold is None else whole_number(threshold, "the threshold", 0, n)


def plain(value: Any) -> Any:
    """NumPy's and SymPy's integers as Python's, which never overflow. Anything else as it is."""
    return operator.index(value) if isinstance(value, numbers.Integral) else value


def seeded(seed: int) -> "random.Random":
    import random

    return random.Random(plain(seed))


def valid_effort(effort: float) -> float:
    if not effort >= 0:
        raise InputError(f"the effort must be at least 0, not {effort}")
    return float(effort)
