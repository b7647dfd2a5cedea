"""Exact arithmetic on integers of any size.

Each function has a one-line equivalent in Python. At n = 1,000,000 that takes seconds or far more,
and only a signal can stop it. So long numbers are taken in pieces, with a poll for each.
"""

import decimal
import functools
import itertools
import math

from .effort import poll_the_effort

MOST_PAIRS_OF_BITS = 1 << 35  # Python divides such a piece in about a tenth of a second.
BITS_PER_WORD = 64  # With so short an operand, the work is linear.
MOST_CHOSEN_DIRECTLY = 2000  # Up to here, `math.comb` is the faster way.
MOST_BITS_CONVERTED_DIRECTLY = 10_000  # Beyond, converting to decimal is quicker in halves.
EXACTLY = decimal.Context(prec=decimal.MAX_PREC, Emax=decimal.MAX_EMAX, traps=[decimal.Inexact])


def is_one_piece(bits: int, other_bits: int) -> bool:
    """May Python multiply numbers of these lengths at once? Dividing is as much work."""
    return bits * other_bits <= MOST_PAIRS_OF_BITS or min(bits, other_bits) <= BITS_PER_WORD


def cut_at(number: int, bits: int) -> tuple[int, int]:
    """`divmod(number, 2**bits)`."""
    high = number >> bits
    return high, number - (high << bits)


def multiplied(left: int, right: int) -> int:
    """`left * right`, by Karatsuba's rule, as Python does it."""
    if is_one_piece(left.bit_length(), right.bit_length()):
        return left * right
    poll_the_effort()
    half = max(left.bit_length(), right.bit_length()) // 2
    left_high, left_low = cut_at(abs(left), half)
    right_high, right_low = cut_at(abs(right), half)
    high = multiplied(left_high, right_high)
    low = multiplied(left_low, right_low)
    middle = multiplied(left_high + left_low, right_high + right_low) - high - low
    magnitude = (high << 2 * half) + (middle << half) + low
    return magnitude if (left < 0) == (right < 0) else -magnitude


def long_division(dividend: int, divisor: int) -> tuple[int, int]:
    """`divmod(dividend, divisor)`: the high half of the quotient, and then the low half."""
    quotient_bits = dividend.bit_length() - divisor.bit_length()
    if is_one_piece(quotient_bits, divisor.bit_length()):
        return divmod(dividend, divisor)
    poll_the_effort()
    half = quotient_bits // 2
    leading, trailing = cut_at(dividend, half)
    high, carried = long_division(leading, divisor)
    low, remainder = long_division((carried << half) + trailing, divisor)
    return (high << half) + low, remainder


def divided_down(dividend: int, divisor: int) -> int:
    """The quotient, rounded down."""
    quotient, _ = long_division(dividend, divisor)
    return quotient


def divided_up(dividend: int, divisor: int) -> int:
    """The quotient, rounded up."""
    return -divided_down(-dividend, divisor)


def square_root(number: int) -> int:
    """`math.isqrt(number)`. The root of the leading half starts Newton's method from above.

    Its step never passes the root, and ends within a few units of it.
    """
    quarter = number.bit_length() // 4
    if is_one_piece(quarter, quarter):
        return math.isqrt(number)
    start = square_root(number >> 2 * quarter) + 1  # In units of 2^quarter.
    excess = (multiplied(start, start) << 2 * quarter) - number
    root = (start << quarter) - divided_down(excess >> quarter, 2 * start)
    while multiplied(root, root) > number:
        root -= 1
    return root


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
    if len(factors) <= 1:
        return math.prod(factors)
    middle = len(factors) // 2
    return multiplied(product_of(factors[:middle]), product_of(factors[middle:]))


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
    poll_the_effort()
    half = number.bit_length() // 2
    high, low = cut_at(number, half)
    return EXACTLY.fma(as_decimal(high), EXACTLY.power(2, half), as_decimal(low))


def digits(number: int) -> str:
    """`str(number)`, which Python refuses beyond 4,300 digits."""
    return f"{as_decimal(number):f}"


def digits_if_known(number: int | None) -> str | None:
    return None if number is None else digits(number)
