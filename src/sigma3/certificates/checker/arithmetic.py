"""Exact arithmetic on integers of any size.

Each function has a one-line equivalent in Python, which takes many seconds at n = 1,000,000.
"""

import decimal
import functools
import itertools
import math

MOST_CHOSEN_DIRECTLY = 2000  # Up to here, `math.comb` is the faster way.
MOST_BITS_CONVERTED_DIRECTLY = 10_000  # Beyond, converting to decimal is quicker in halves.
EXACTLY = decimal.Context(prec=decimal.MAX_PREC, Emax=decimal.MAX_EMAX, traps=[decimal.Inexact])


def divided_up(dividend: int, divisor: int) -> int:
    """The quotient, rounded up."""
    return -(-dividend // divisor)


def primes_up_to(n: int) -> list[int]:
    """By the sieve of Eratosthenes."""
    is_prime = [False, False] + [True] * (n - 1)
    for factor in range(2, math.isqrt(n) + 1):
        multiples = range(factor * factor, n + 1, factor)
        is_prime[multiples.start :: factor] = [False] * len(multiples)
    return list(itertools.compress(range(n + 1), is_prime))


def times_in_factorial(prime: int, n: int) -> int:
    """How often the prime divides n!, by Legendre's formula."""
    times = 0
    while n:
        n //= prime
        times += n
    return times


def product_of(factors: list[int]) -> int:
    """In halves, so that the long multiplications are few."""
    if len(factors) <= 2:
        return math.prod(factors)
    middle = len(factors) // 2
    return product_of(factors[:middle]) * product_of(factors[middle:])


@functools.lru_cache(maxsize=16)
def binomial(n: int, chosen: int) -> int:
    """`math.comb(n, chosen)`. A large one is put together from its prime factors."""
    if min(chosen, n - chosen) <= MOST_CHOSEN_DIRECTLY:
        return math.comb(n, chosen)
    powers = []
    for prime in primes_up_to(n):
        above = times_in_factorial(prime, n)
        below = times_in_factorial(prime, chosen) + times_in_factorial(prime, n - chosen)
        powers.append(prime ** (above - below))
    return product_of(powers)


def as_decimal(number: int) -> decimal.Decimal:
    if number.bit_length() <= MOST_BITS_CONVERTED_DIRECTLY:
        return decimal.Decimal(number)
    half = number.bit_length() // 2
    high = number >> half
    low = number - (high << half)
    return EXACTLY.fma(as_decimal(high), EXACTLY.power(2, half), as_decimal(low))


def digits(number: int) -> str:
    """`str(number)`, which Python refuses beyond 4,300 digits."""
    return f"{as_decimal(number):f}"


def digits_if_known(number: int | None) -> str | None:
    return None if number is None else digits(number)
