"""Brute force and random inputs. Nothing here uses sigma3."""

import functools
import itertools
import time
from pathlib import Path

import numpy as np

ROOT = Path(__file__).parent.parent
EXAMPLES = ROOT / "examples"
DATA = ROOT / "tests" / "data"


def wait_until(condition):
    """Its first true value."""
    deadline = time.monotonic() + 60
    while not (value := condition()):
        assert time.monotonic() < deadline
        time.sleep(0.02)
    return value


def children_of(pid):
    lists = Path(f"/proc/{pid}/task").glob("*/children")
    return {int(child) for path in lists for child in path.read_text().split()}


def weights(n):
    return np.bitwise_count(np.arange(1 << n)).astype(int)


@functools.cache
def column(n, literal):
    return (np.arange(1 << n) >> (abs(literal) - 1) & 1) == (literal > 0)


def table(n, cnf):
    """The truth table: entry x is the value where bit v - 1 of x gives variable v."""
    accepted = np.ones(1 << n, bool)
    for clause in cnf:
        satisfied = np.zeros(1 << n, bool)
        for literal in clause:
            satisfied |= column(n, literal)
        accepted &= satisfied
    return accepted


def union(n, circuit):
    accepted = np.zeros(1 << n, bool)
    for cnf in circuit:
        accepted |= table(n, cnf)
    return accepted


def clauses_of(circuit):
    return [cnf.clauses for cnf in circuit.cnfs]


def ones_of(point):
    return tuple(v + 1 for v in range(int(point).bit_length()) if int(point) >> v & 1)


def point_of(ones):
    return sum(1 << (v - 1) for v in ones)


def lightest(n, cnf, start=0):
    """τ from the start, and the models at that distance."""
    points = np.flatnonzero(table(n, cnf))
    if not len(points):
        return None, []
    distances = np.bitwise_count(points ^ start)
    return int(distances.min()), sorted(map(ones_of, points[distances == distances.min()]))


def minimal(n, cnf, start=0):
    points = np.flatnonzero(table(n, cnf)) ^ start
    return sorted(ones_of(x ^ start) for x in points if np.count_nonzero(points & ~x == 0) == 1)


def truth(n, circuit, t):
    """The verdict, each CNF's (τ, count), and the union's size on the slice."""
    weight, accepted, cnfs = weights(n), union(n, circuit), []
    for cnf in circuit:
        tau, models = lightest(n, cnf)
        cnfs.append((tau, 0 if tau is None or tau > t else len(models) if tau == t else None))
    verdict = "computes" if accepted[weight >= t].all() else "misses"
    if accepted[weight < t].any():
        verdict = "accepts-light"
    return verdict, cnfs, int(accepted[weight == t].sum())


def at_least(variables, need):
    return [list(c) for c in itertools.combinations(variables, len(variables) - need + 1)]


def random_cnf(rng, n):
    """With repeats, tautologies, cardinality groups, unused variables and now and then nothing."""
    if n == 0 or rng.random() < 0.03:
        return rng.choice(([], [[]]))
    used = rng.sample(range(1, n + 1), rng.choice((n, n, rng.randint(1, n))))
    negative, cnf = rng.choice((0, 0, 0.15, 0.5)), []
    for _ in range(rng.randint(0, 2 * n)):
        chosen = rng.choices(used, k=rng.choice((1, 2, 2, 3, 3, 3, 3, 3, 4, 6)))
        cnf.append([-v if rng.random() < negative else v for v in chosen])
    for _ in range(rng.choice((0, 0, 1, 3))):
        group = rng.sample(used, min(len(used), rng.randint(2, 6)))
        cnf += at_least(group, rng.randint(1, len(group)))
    cnf += [[]] * (rng.random() < 0.02)
    rng.shuffle(cnf)
    return cnf


def sound_cnf(rng, n, t):
    """Disjoint groups that force t variables in all."""
    variables, cnf = rng.sample(range(1, n + 1), n), []
    while t:
        spare = rng.randint(0, min(2, len(variables) - t))
        need = rng.randint(1, min(t, 3))
        cnf += at_least(variables[: need + spare], need)
        variables, t = variables[need + spare :], t - need
    return cnf


def random_circuit(rng, n, t):
    """A mix in which every verdict is common, heavier misses included."""
    style = rng.random()
    if style < 0.15:
        return [random_cnf(rng, n) for _ in range(rng.randint(0, 4))]
    circuit = [sound_cnf(rng, n, t) for _ in range(rng.randint(0, 12))]
    if rng.random() < 0.4:
        circuit = [cnf + random_cnf(rng, n)[:2] for cnf in circuit]
    if style < 0.8:
        for point in np.flatnonzero(~union(n, circuit) & (weights(n) == t))[:150]:
            exact = [[-v] for v in range(1, n + 1) if v not in ones_of(point)]
            circuit.append([[v] for v in ones_of(point)] + exact * (style < 0.35))
    if circuit and rng.random() < 0.15:
        victim = rng.choice(circuit)
        del victim[:1]
    return circuit


def circuit_on_blocks(rng):
    """n, t, a circuit and unequal blocks. It has negations, holes, and CNFs that cross the
    blocks."""
    sizes = [rng.randint(1, 4) for _ in range(rng.randint(2, 4))]
    n, negating = sum(sizes), rng.random() < 0.5
    t, names = rng.randint(1, n), iter(rng.sample(range(1, n + 1), n))
    blocks, circuit = [tuple(sorted(itertools.islice(names, size))) for size in sizes], []
    for needs in itertools.product(*(range(size + 1) for size in sizes)):
        if sum(needs) == t:
            circuit.append(
                [
                    c
                    for block, need in zip(blocks, needs, strict=True)
                    for c in at_least(block, need)
                ]
            )
            if negating and rng.random() < 0.4:
                place = rng.randrange(len(blocks))
                circuit[-1] += at_least(
                    [-v for v in blocks[place]],
                    max(0, sizes[place] - needs[place] - rng.randint(0, 1)),
                )
    for _ in range(rng.choice((0, 0, 1, 2))):
        cnf, change = (
            rng.choice(circuit),
            rng.choice(("drop", "cross", "cross", "stray", "stray", "copy", "lose")),
        )
        crossing = [
            [rng.choice(block) * rng.choice((1, -1) if negating else (1,)) for block in blocks]
            for _ in range(7)
        ]
        if change == "drop" and circuit[1:]:
            circuit.remove(cnf)
        elif change == "copy":
            circuit.append(list(cnf))
        elif change == "lose":
            del cnf[:1]
        elif change == "cross" or circuit[1:]:
            cnf += crossing[: 1 if change == "cross" else 7]
    never = [[blocks[0][0]], [-blocks[0][0]]] if negating else [[]]
    return n, t, [*circuit, never], blocks


def band(rng, n, reach, negating):
    """Each clause lies within `reach` neighbouring variables."""
    starts = (min(v, n - reach + 1) for v in range(1, n + 1) for _ in range(rng.randint(1, 2)))
    clauses = (rng.sample(range(v, v + reach), rng.randint(2, 3)) for v in starts)
    return [[-v if rng.random() < negating else v for v in clause] for clause in clauses]
