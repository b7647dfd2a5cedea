"""Counts of inputs by weight, packed into one integer.

A tally is the polynomial Σ count(w)·x^w, evaluated at a power of two that no count reaches. So the
counts stand side by side as its digits, and Python's integers do the polynomial arithmetic. The sum
of two tallies is that of a disjoint union. Their product is that of all pairs of an input from
each, on disjoint variables.
"""

from sigma3.analysis.verdict.blocks.partition import layers

Tally = int

NO_INPUT: Tally = 0
EMPTY_INPUT: Tally = 1  # The one input on no variables.


class Tallies:
    """Makes and reads tallies of inputs on up to n variables.

    >>> tallies = Tallies(4)
    >>> either = tallies.of_table(0b1110, 2)
    >>> [tallies.count(either * either, weight) for weight in range(5)]
    [0, 0, 4, 4, 1]
    """

    def __init__(self, n: int) -> None:
        self._digit_bits = n + 1  # A count is at most 2^n.
        self._digit_mask = (1 << self._digit_bits) - 1

    def of_table(self, table: int, size: int) -> Tally:
        """The inputs that a truth table on `size` variables accepts."""
        tally = NO_INPUT
        for weight, layer in enumerate(layers(size)):
            count = (table & layer).bit_count()
            tally += count << (weight * self._digit_bits)
        return tally

    def count(self, tally: Tally, weight: int) -> int:
        if weight < 0:
            return 0
        return (tally >> (weight * self._digit_bits)) & self._digit_mask
