"""Small permutation groups to impose on a search. A permutation lists the images of 0..n−1."""

import math
import operator
import random
from collections.abc import Sequence

Permutation = tuple[int, ...]

# The odds of the draw. Drawing more freely gives more kinds of group, but more that are too large.
_GENERATOR_COUNTS = (1, 2, 2, 2, 3)
_CHANCE_OF_A_MATRIX = 0.6  # Otherwise a generator is a translation, and those commute.
_CHANCE_OF_MANY_COPIES = 0.8  # Otherwise the next variables get a module of their own.
_CHANCE_OF_A_TURN = 0.5  # That a generator also moves the copies round.
_MOST_LEFT_OVER = 4  # Variables, after as many copies as fit. The group hardly moves those.
_EXPONENTS = (1, 1, 1, 2, 2, 3, 4, 6)  # A power of a generator gives a subgroup.

_SAMPLED_ELEMENTS = 400  # A rough share will do, so a large group is sampled.


def _affine_map(rng: random.Random, modulus: int, dimension: int, with_matrix: bool) -> list[int]:
    """x → Ax + b on vectors modulo `modulus`, each written as a number in that base.

    A is random and invertible if `with_matrix`, and otherwise the identity.
    """
    size = modulus**dimension
    places = [modulus**axis for axis in range(dimension)]
    vectors = [[number // place % modulus for place in places] for number in range(size)]
    while True:
        if with_matrix:
            rows = [vectors[rng.randrange(size)] for _ in places]
        else:
            rows = [vectors[place % size] for place in places]
        shift = rng.choice(vectors)
        images = [0] * size
        for row, offset, place in zip(rows, shift, places, strict=True):
            for number, vector in enumerate(vectors):
                coordinate = (sum(map(operator.mul, row, vector)) + offset) % modulus
                images[number] += coordinate * place
        if len(set(images)) == size:
            return images


def _power(images: Sequence[int], exponent: int) -> Permutation:
    result = tuple(range(len(images)))
    for _ in range(exponent):
        result = tuple(images[v] for v in result)
    return result


def _draw_size(variables: int, rng: random.Random) -> int:
    """The size of a module whose copies nearly fill the variables."""
    sizes = [size for size in range(1, variables + 1) if variables % size <= _MOST_LEFT_OVER]
    favoured = [variables, max(1, variables - 1)]  # One orbit, alone or beside a fixed point.
    return rng.choice(sizes + favoured)


def _as_powers(size: int) -> list[tuple[int, int]]:
    """Each modulus and dimension that give a module of this size."""
    powers = []
    for dimension in range(1, size.bit_length() + 1):
        modulus = round(size ** (1 / dimension))
        if modulus**dimension == size:
            powers.append((modulus, dimension))
    return powers


def random_generators(n: int, rng: random.Random) -> list[Permutation]:
    """Affine maps on copies of one small module, and on whatever variables are left over.

    Random permutations nearly always generate almost all of Sₙ; these give the small groups,
    cyclic, metacyclic and elementary abelian with their extensions, that designs tend to have.
    """
    count = rng.choice(_GENERATOR_COUNTS)
    with_matrix = [rng.random() < _CHANCE_OF_A_MATRIX for _ in range(count)]
    generators: list[list[int]] = [[] for _ in range(count)]
    start = 0  # The variables before this one have their images.
    while start < n:
        size = _draw_size(n - start, rng)
        copies = (n - start) // size if rng.random() < _CHANCE_OF_MANY_COPIES else 1
        modulus, dimension = rng.choice(_as_powers(size))
        for generator, has_matrix in zip(generators, with_matrix, strict=True):
            images = _affine_map(rng, modulus, dimension, has_matrix)
            turn = rng.randrange(copies)
            if rng.random() >= _CHANCE_OF_A_TURN:
                turn = 0
            for copy in range(copies):
                target = start + (copy + turn) % copies * size
                generator += [target + image for image in images]
        start += copies * size
    return [_power(generator, rng.choice(_EXPONENTS)) for generator in generators]


def _cycle_count(element: Sequence[int]) -> int:
    seen: set[int] = set()
    cycles = 0
    for v in range(len(element)):
        if v not in seen:
            cycles += 1
        while v not in seen:
            seen.add(v)
            v = element[v]
    return cycles


def fixed_share(n: int, group: Sequence[Sequence[int]]) -> float:
    """About how many elements besides the identity fix a random subset. Such subsets have short
    orbits, which are as hard to cover as whole ones and gain nothing from the group."""
    step = len(group) // _SAMPLED_ELEMENTS + 1
    # An element fixes just the unions of its cycles. The identity comes first.
    return step * math.fsum(2.0 ** (_cycle_count(element) - n) for element in group[1::step])
