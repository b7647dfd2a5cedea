"""Small permutation groups to impose on a search. A permutation lists the images of 0..n−1."""

import math
import random
from collections.abc import Sequence

Permutation = tuple[int, ...]


def _affine_map(rng: random.Random, modulus: int, dimension: int, linear: bool) -> list[int]:
    """x → Ax + b on vectors modulo `modulus`, each written as a number in that base."""
    size, axes = modulus**dimension, range(dimension)
    vectors = [[x // modulus**i % modulus for i in axes] for x in range(size)]
    while True:
        rows = [vectors[rng.randrange(size) if linear else modulus**i % size] for i in axes]
        shift = rng.choice(vectors)
        images = [
            sum((sum(map(int.__mul__, rows[i], x)) + shift[i]) % modulus * modulus**i for i in axes)
            for x in vectors
        ]
        if len(set(images)) == size:
            return images


def _power(images: Sequence[int], exponent: int) -> Permutation:
    result = tuple(range(len(images)))
    for _ in range(exponent):
        result = tuple(images[v] for v in result)
    return result


def random_generators(n: int, rng: random.Random) -> list[Permutation]:
    """Affine maps on copies of one small module, and on whatever variables are left over.

    Random permutations nearly always generate almost all of Sₙ; these give the small groups,
    cyclic, metacyclic and elementary abelian with their extensions, that designs tend to have.
    """
    count = rng.choice((1, 2, 2, 2, 3))
    linear = [rng.random() < 0.6 for _ in range(count)]
    generators: list[list[int]] = [[] for _ in range(count)]
    while left := n - len(generators[0]):
        size = rng.choice(
            [m for m in range(1, left + 1) if left % m <= 4] + [left, max(1, left - 1)]
        )
        copies = left // size if rng.random() < 0.8 else 1
        shapes = [(round(size ** (1 / d)), d) for d in range(1, size.bit_length() + 1)]
        modulus, dimension = rng.choice([(m, d) for m, d in shapes if m**d == size])
        for generator, is_linear in zip(generators, linear, strict=True):
            start, images = len(generator), _affine_map(rng, modulus, dimension, is_linear)
            turn = rng.randrange(copies) * (rng.random() < 0.5)
            generator += [
                start + (c + turn) % copies * size + v for c in range(copies) for v in images
            ]
    return [_power(generator, rng.choice((1, 1, 1, 2, 2, 3, 4, 6))) for generator in generators]


def fixed_share(n: int, group: Sequence[Sequence[int]]) -> float:
    """About how many elements besides the identity fix a random subset. Such subsets have short
    orbits, which are as hard to cover as whole ones and gain nothing from the group."""

    def cycles(element: Sequence[int]) -> int:
        seen, count = set[int](), 0
        for v in range(n):
            count += v not in seen
            while v not in seen:
                seen.add(v)
                v = element[v]
        return count

    step = len(group) // 400 + 1  # A sample will do for a large group.
    return step * math.fsum(2.0 ** (cycles(element) - n) for element in group[1::step])
