"""Exact integers of any size: binomials, and digits past Python's limit on printing them."""

import dataclasses
import itertools
import math
from collections.abc import Iterable
from typing import Any

_CHUNK_DIGITS = 600  # Below the least limit that Python can be given.


def binomial(n: int, chosen: int) -> int:
    """C(n, chosen). Large ones come from their prime factors, where `math.comb` takes seconds."""
    if min(chosen, n - chosen) < 2000:
        return math.comb(n, chosen) if chosen >= 0 else 0
    is_prime = bytearray([0, 0]) + bytearray([1]) * (n - 1)
    for p in range(2, math.isqrt(n) + 1):
        is_prime[p * p :: p] = bytes(len(range(p * p, n + 1, p)))
    factors = []
    for p in itertools.compress(range(n + 1), is_prime):
        power = p
        while power <= n:
            if n // power - chosen // power - (n - chosen) // power:
                factors.append(p)
            power *= p
    while len(factors) > 1:
        factors = [math.prod(factors[i : i + 2]) for i in range(0, len(factors), 2)]
    return factors[0]


def digits(number: int) -> str:
    """`str(number)` at any size.

    >>> len(digits(10**5000))
    5001
    """
    if number.bit_length() < 3 * _CHUNK_DIGITS:
        return str(number)
    places = number.bit_length() * 3 // 20
    high, low = divmod(abs(number), 10**places)
    return "-" * (number < 0) + digits(high) + digits(low).zfill(places)


def brief(number: int, most_digits: int = 24) -> str:
    """A number for a sentence: whole if short, else its leading digits, cut and not rounded.

    >>> brief(2704156), brief(6**100)
    ('2,704,156', '6.53318…e77')
    """
    if number < 10**most_digits:
        return f"{number:,}"
    dropped = max(0, int(number.bit_length() * math.log10(2)) - 12)
    head = str(number // 10**dropped)
    return f"{head[0]}.{head[1 : most_digits // 4]}…e{dropped + len(head) - 1}"


def record_repr(record: Any, names: Iterable[str] = ()) -> str:
    """A short repr of a dataclass, or of these attributes, however long its integers are."""
    names = names or (field.name for field in dataclasses.fields(record) if field.repr)

    def shown(value: Any) -> str:
        if type(value) is int and abs(value) >= 10**60:
            return "-" * (value < 0) + brief(abs(value))
        return text if len(text := repr(value)) <= 120 else f"{text[:119]}…"

    fields = (f"{name}={shown(getattr(record, name))}" for name in names)
    return f"{type(record).__name__}({', '.join(fields)})"
