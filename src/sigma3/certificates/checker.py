"""Verifies a sigma3 certificate. Usage: python checker.py CERTIFICATE

This file stands alone: it needs Python 3.11 and NumPy, and nothing else of sigma3. It believes no
number in the certificate. It works out every claim from the circuit and the proof steps, and
compares. docs/certificates.md is the specification, with the argument for each rule.

Exit code 0: every claim holds. 1: a claim or a step is false, or cannot be checked.
2: the file is no certificate, or is of a newer format. 4: the checker itself failed.
"""

import decimal
import functools
import gzip
import io
import itertools
import json
import math
import sys
import zlib
from collections import Counter
from collections.abc import Callable, Iterable, Iterator
from typing import Any, NamedTuple

FORMAT_VERSION = 2
MAX_BYTES = 256 << 20
MAX_VARIABLES = 1_000_000
MAX_STEPS = 3_000_000
MAX_LISTS = 8 * MAX_STEPS
MAX_LEMMAS, MAX_CLASSIFIED, MAX_SLICE, MAX_BARRED = 1000, 20, 50_000, 1_000_000
MAX_SIEVED = 1 << 38  # A larger slice is tried only as far as MAX_SPLITTING allows.
MAX_SPLITTING = 3_000_000
MAX_BLOCK, MAX_WORDS_A_CNF, MAX_BLOCK_BYTES, MAX_LEFT_TO_STRAYS = 22, 64, 1 << 31, 1_000_000
TILE_CELLS = 1 << 24

PAPER = "Gurumukhani, Paturi, Pudlak, Saks and Talebanfard, CCC 2024"
PREPRINT = "Gurumukhani, Kleber, Paturi, Rosin, Saks, Talebanfard, preprint arXiv 2601.04072"
THEOREMS = {
    "shadow": "a double count of subsets",
    "marking": f"Lemma 3 and the proof of Theorem 2 of {PAPER}",
    "tree": f"Lemmas 6 and 7 (behind Theorem 1) of {PAPER}",
    "monotone": PREPRINT,
    "exact-monotone": f"the main theorem of {PREPRINT}",
}

Clause = tuple[int, ...]  # Distinct literals in rising order.
Formula = frozenset[Clause]
Word = tuple[int, ...]  # The number of one truth table for each block.
Value = tuple[float, int | None]
"""(w, c): no model is lighter than w, and unless c is None, exactly c models weigh w."""
Progress = Callable[[str, int, int], None]

FALSE: Formula = frozenset({()})


class Kind(NamedTuple):
    """The most literals in a clause: in all, positive ones and negative ones."""

    width: int
    positive: int
    negative: int

    def __str__(self) -> str:
        if self.negative == 0 or self.width == self.positive == self.negative:
            return "monotone " * (self.negative == 0) + f"{self.width}-CNFs"
        signs = f"{self.positive} positive and {self.negative} negative"
        return f"{self.width}-CNFs (at most {signs} literals a clause)"


class NotACertificate(Exception):
    """The file cannot be read as a certificate of a known format."""


class Invalid(Exception):
    """The first claim or step that is false, or that cannot be checked."""


def require(holds: object, otherwise: str) -> None:
    if not holds:
        raise Invalid(otherwise)


def is_int(value: Any, least: int, most: int) -> bool:
    return type(value) is int and least <= value <= most


def are_ints(values: Any, least: int, most: int) -> bool:
    return type(values) is list and all(is_int(value, least, most) for value in values)


def digits(number: int | None) -> str | None:
    return None if number is None else f"{decimal.Decimal(number):f}"  # str() stops at 4,300.


def agree(what: str, claimed: Any, derived: Any) -> None:
    """Compares as JSON text, in which true is not 1 and 4.0 is not 4."""
    theirs, ours = (json.dumps(value, sort_keys=True) for value in (claimed, derived))
    require(theirs == ours, f"{what} is claimed as {theirs[:200]}, but is {ours[:200]}")


# Reading


def unique_keys(pairs: list[tuple[str, Any]]) -> dict[str, Any]:
    if len(dict(pairs)) != len(pairs):
        raise ValueError("a key occurs twice")
    return dict(pairs)


def load(path: str) -> Any:
    try:
        with open(0 if path == "-" else path, "rb", closefd=path != "-") as file:
            data = file.read(MAX_BYTES + 1)
        if data.startswith(b"\x1f\x8b"):
            data = gzip.GzipFile(fileobj=io.BytesIO(data)).read(MAX_BYTES + 1)
        if len(data) > MAX_BYTES or data.count(b"[") + data.count(b"{") > MAX_LISTS:
            raise NotACertificate("it is larger than a certificate may be")
        return json.loads(data, object_pairs_hook=unique_keys)
    except (OSError, EOFError, zlib.error, ValueError, RecursionError) as error:
        raise NotACertificate(f"it cannot be read as JSON: {error}") from None


def is_of_a_bound(document: Any) -> bool:
    """Checks the envelope. Only a bound's certificate has no circuit."""
    if type(document) is not dict or not is_int(document.get("format_version"), 1, 1 << 60):
        raise NotACertificate("it has no format_version")
    if document["format_version"] > FORMAT_VERSION:
        raise NotACertificate(f"format_version {document['format_version']} needs a newer checker")
    bound = document["format_version"] > 1 and "circuit" not in document
    keys = ["claims", "evidence"] + ["circuit"] * (not bound)
    if not all(type(document.get(key)) is dict for key in keys):
        raise NotACertificate("it lacks circuit, claims or evidence")
    require(len(document) == len(keys) + 1, "it has a key that this checker cannot check")
    return bool(bound)


def circuit_of(document: Any) -> tuple[int, list[list[list[int]]]]:
    require(not is_of_a_bound(document), "it speaks of a bound, and of no circuit")
    n, cnfs = document["circuit"].get("n"), document["circuit"].get("cnfs")
    if not is_int(n, 0, MAX_VARIABLES) or type(cnfs) is not list:
        raise NotACertificate(f"its circuit needs a list of CNFs and an n up to {MAX_VARIABLES}")
    for number, cnf in enumerate(cnfs, 1):
        typed = type(cnf) is list and {*map(type, cnf)} <= {list}
        typed = typed and {*map(type, itertools.chain(*cnf))} <= {int}
        if not typed or not all(0 < abs(literal) <= n for literal in {*itertools.chain(*cnf)}):
            raise NotACertificate(f"CNF {number} is not a list of clauses on variables 1..{n}")
    known = document["circuit"].keys() <= {"n", "cnfs", "names"}
    require(known, "its circuit has a key that this checker cannot check")
    return n, cnfs


# The lightest models of one CNF


@functools.lru_cache(maxsize=1 << 18)
def clause_of(literals: tuple[int, ...]) -> Clause | None:
    distinct = set(literals)
    return tuple(sorted(distinct)) if len(distinct) == len(set(map(abs, distinct))) else None


def formula_of(clauses: Iterable[Iterable[int]]) -> Formula:
    """Repeats and tautologies go; the models stay."""
    return frozenset(c for c in map(clause_of, map(tuple, clauses)) if c is not None)


def accepts(formula: Formula, ones: set[int]) -> bool:
    return all(any((literal > 0) == (abs(literal) in ones) for literal in c) for c in formula)


def assign(formula: Formula, true: set[int]) -> Formula:
    """What is left when these literals are true. Pre: they do not contradict each other."""
    false = {-literal for literal in true}
    return frozenset(
        c if false.isdisjoint(c) else tuple(literal for literal in c if literal not in false)
        for c in formula
        if true.isdisjoint(c)
    )


def propagate(formula: Formula, true: set[int]) -> tuple[int, Formula]:
    """Sets these literals and then all unit clauses: the variables made 1, and what is left."""
    weight = 0
    while True:
        weight += sum(literal > 0 for literal in true)
        formula = assign(formula, true) if true else formula
        true = {clause[0] for clause in formula if len(clause) == 1}
        if () in formula or any(-literal in true for literal in true):
            return 0, FALSE
        if not true:
            return weight, formula


def components(formula: Formula) -> list[tuple[list[int], Formula]]:
    """Each component's variables and its clauses renumbered from 1, by least variable."""
    clauses_with: dict[int, list[Clause]] = {}
    for clause in formula:
        for literal in clause:
            clauses_with.setdefault(abs(literal), []).append(clause)
    found = []
    for start in sorted(clauses_with):
        variables, clauses, pending = [], set(), [start]
        while pending:
            if (variable := pending.pop()) in clauses_with:
                variables.append(variable)
                for clause in clauses_with.pop(variable):
                    if clause not in clauses:
                        clauses.add(clause)
                        pending += map(abs, clause)
        if variables:
            variables.sort()
            number = {s * v: s * i for i, v in enumerate(variables, 1) for s in (1, -1)}
            found.append((variables, frozenset(tuple(map(number.__getitem__, c)) for c in clauses)))
    return found


def packing_bound(formula: Formula, groups: list[Any]) -> int:
    """Each group [need, variables...] must force `need` of its variables, and share none."""
    used: set[int] = set()
    for group in groups:
        require(are_ints(group, 1, MAX_VARIABLES) and len(group) > 1, "a group is malformed")
        need, *variables = group
        require(need <= len(variables) == len(set(variables) - used), "the groups overlap")
        used.update(variables)
        subsets = itertools.combinations(sorted(variables), len(variables) - need + 1)
        require(all(s in formula for s in subsets), f"no clauses force {need} of {variables[:20]}")
    return sum(group[0] for group in groups)


def expand(formula: Formula, step: Any) -> Value | list[tuple[Any, int, Formula]]:
    """A step's value, or else its premises: a step's number, the weight spent, and the formula."""
    require(type(step) is list and step, "it is not a step")
    rule, *arguments = step
    if rule in ("true", "false"):
        holds = formula == (FALSE if rule == "false" else frozenset())
        require(holds and not arguments, f"the formula here is not {rule}")
        return (math.inf, 0) if rule == "false" else (0, 1)
    if rule == "bound":
        return packing_bound(formula, arguments), None
    if rule == "branch":
        require(len(arguments) == 3 and is_int(arguments[0], 1, MAX_VARIABLES), "it is malformed")
        variable, if_one, if_zero = arguments
        require(any(variable in c or -variable in c for c in formula), "its variable is absent")
        cases = ((if_one, variable), (if_zero, -variable))
        return [(premise, *propagate(formula, {literal})) for premise, literal in cases]
    require(rule == "split", "its rule is unknown")
    parts = components(formula)
    require(() not in formula, "the formula here has an empty clause")
    require(len(parts) == len(arguments), f"the formula here has {len(parts)} components")
    return [(premise, 0, part) for premise, (_, part) in zip(arguments, parts, strict=True)]


def combine(rule: str, values: list[Value]) -> Value:
    weights = [weight for weight, _ in values]
    weight = sum(weights) if rule == "split" else min(weights)
    counts = [count for own, count in values if rule == "split" or own == weight]
    known = [count for count in counts if count is not None]
    if weight == math.inf:
        return weight, 0
    if len(known) < len(counts):
        return weight, None
    return weight, math.prod(known) if rule == "split" else sum(known)


def replay(formulas: list[Formula], evidence: dict[str, Any], progress: Progress) -> list[Value]:
    """Formulas flow down from the roots and values flow back up. Premises come after their step."""
    steps, roots = evidence.get("steps"), evidence.get("roots")
    if type(steps) is not list or type(roots) is not list or len(evidence) != 2:
        raise Invalid("the evidence is not a list of steps and a list of roots")
    require(len(steps) <= MAX_STEPS, f"there are more than {MAX_STEPS} steps")
    require(len(roots) == len(formulas), "there is not one root for each CNF")
    subjects: dict[int, Formula] = {}

    def bind(premise: Any, formula: Formula, first: int) -> None:
        require(is_int(premise, first, len(steps) - 1), "a premise is missing or not a later step")
        require(subjects.setdefault(premise, formula) == formula, f"step {premise} is misused")

    require(are_ints(roots, 0, len(steps) - 1), "a root is missing")
    starts = [propagate(formula, set()) for formula in formulas]
    for root, (_, formula) in zip(roots, starts, strict=True):
        bind(root, formula, 0)
    values: dict[int, Value] = {}
    waiting: list[tuple[int, str, list[tuple[int, int]]]] = []
    for index, step in enumerate(steps):
        progress("Replaying the proof", index, len(steps))
        try:
            require(index in subjects, "nothing uses it")
            found = expand(subjects.pop(index), step)
            if isinstance(found, tuple):
                values[index] = found
                continue
            for premise, _, formula in found:
                bind(premise, formula, index + 1)
            waiting.append((index, step[0], [(premise, spent) for premise, spent, _ in found]))
        except Invalid as error:
            raise Invalid(f"step {index}: {error}") from None

    def value(premise: int, spent: int) -> Value:
        return values[premise][0] + spent, values[premise][1]

    for index, rule, premises in reversed(waiting):
        values[index] = combine(rule, [value(*premise) for premise in premises])
    return [value(root, spent) for root, (spent, _) in zip(roots, starts, strict=True)]


# Coverage


@functools.lru_cache(maxsize=8)
def layer(free: int, weight: int) -> Any:
    """Every assignment of this weight, one a column, by the combinatorial number system."""
    import numpy as np

    size = math.comb(free, weight)
    rank, ones = np.arange(size), np.full(size, weight)
    table = np.empty((free, size), bool)
    for row in reversed(range(free)):
        needed = range(max(0, weight - free + row), weight + 1)
        without = np.array([min(math.comb(row, k), size) for k in needed])[ones - needed[0]]
        table[row] = rank >= without
        rank, ones = rank - without * table[row], ones - table[row]
    return table


def missed_in_table(formulas: list[Formula], table: Any) -> int:
    """Strikes out the columns that a CNF accepts, and drops them once they are the most."""
    import numpy as np

    pending = iter(formulas)
    while size := table.shape[1]:
        rows = np.packbits(table, axis=1)
        literals = [rows[0], *rows, *~rows[::-1]]  # Indexed by literal, negative ones from the end.
        alive = np.packbits(np.ones(size, bool))
        for seen, formula in enumerate(pending, 1):
            accepted = alive.copy()
            for clause in formula:
                accepted &= functools.reduce(np.bitwise_or, [literals[v] for v in clause])
            alive ^= accepted
            if seen % 16 == 0 and 3 * np.count_nonzero(np.unpackbits(alive)) < size:
                break
        else:
            return int(np.count_nonzero(np.unpackbits(alive)))
        table = table.take(np.flatnonzero(np.unpackbits(alive)), axis=1)
    return 0


def missed(formulas: list[Formula], n: int, weights: range, none: bool, progress: Progress) -> int:
    """How many inputs of these weights no CNF accepts; with `none`, any is an error."""
    found = splitting = 0
    beyond = any(math.comb(n, w) > MAX_SIEVED for w in (*weights[:1], n // 2) if w in weights)
    for weight in weights:
        total, done = math.comb(n, weight), 0
        pending = [(formulas, n, weight)]
        while pending:
            progress(f"Sieving weight {weight}", done, total)
            left, free, ones = pending.pop()
            left, size = [f for f in left if () not in f], math.comb(free, ones)
            if beyond or n > 64:
                splitting += 100 + sum(map(len, left))
                require(splitting < MAX_SPLITTING, f"weight {weight} is too much for this checker")
            if not left or not all(left):
                found += 0 if left else size
            elif size == 1:
                found += not any(accepts(f, set(range(1, ones + 1))) for f in left)
            elif size * free <= TILE_CELLS and not beyond:
                found += missed_in_table(left, layer(free, ones))
            else:  # Fixes the last variable, until a table fits.
                pending.append(([assign(f, {free}) for f in left], free - 1, ones - 1))
                pending.append(([assign(f, {-free}) for f in left], free - 1, ones))
                continue
            require(not (none and found), f"the circuit misses an input of weight {weight}")
            done += size
    return found


# Circuits made of blocks. A truth table is an integer whose bit x is its value on the input x.


@functools.cache
def tables_for(size: int) -> tuple[int, list[int], list[int]]:
    """The truth tables on so many variables of: true, each variable, and each weight."""
    if size == 0:
        return 1, [], [1]
    (true, variables, weights), half = tables_for(size - 1), 1 << size - 1
    variables = [table | table << half for table in variables] + [true << half]
    weights = [same | less << half for less, same in itertools.pairwise([0, *weights, 0])]
    return true | true << half, variables, weights


class Blocks:
    """Writes each CNF as words that share no input, or else leaves it as a stray.

    A word accepts an input if each of its tables accepts the part of it in that block.
    """

    def __init__(self, n: int, blocks: Any, formulas: list[Formula], progress: Progress) -> None:
        fit = type(blocks) is list and 0 < len(blocks) <= 400
        fit = fit and all(are_ints(b, 1, n) and 0 < len(b) <= MAX_BLOCK for b in blocks)
        once = fit and sorted(itertools.chain(*blocks)) == list(range(1, n + 1))
        require(once, "the blocks are too large or too many, or do not hold each variable once")
        self.blocks, self.room, self.progress = blocks, MAX_BLOCK_BYTES, progress
        self.place = {v: (b, i) for b, block in enumerate(blocks) for i, v in enumerate(block)}
        self.tables: list[int] = []
        self.number, self.piece = functools.cache(self._number), functools.cache(self._piece)
        self.parts, self.missed = functools.cache(self._parts), functools.cache(self._missed)
        self.homes = functools.cache(lambda c: sorted({self.place[abs(v)][0] for v in c}) or [0])
        self.weights = functools.cache(self._weights)
        self.words = []
        for index, formula in enumerate(formulas):
            progress("Cutting into blocks", index, len(formulas))
            self.words.append(self.words_of(formula))
        self.all = frozenset(word for words in self.words for word in words or ())
        self.strays = [f for f, words in zip(formulas, self.words, strict=True) if words is None]

    def spend(self, size: int) -> None:
        self.room -= size
        require(self.room >= 0, "the blocks take too much memory for this checker")

    def _number(self, table: int) -> int:
        self.spend(100 + table.bit_length() // 8)
        self.tables.append(table)
        return len(self.tables) - 1

    def satisfying(self, b: int, clause: Clause) -> int:
        """The inputs of block b that make one of the clause's literals true."""
        (true, variables, _), table = tables_for(len(self.blocks[b])), 0
        for literal in clause:
            home, i = self.place[abs(literal)]
            table |= 0 if home != b else variables[i] if literal > 0 else true ^ variables[i]
        return table

    def _piece(self, b: int, clauses: Formula) -> int:
        true = tables_for(len(self.blocks[b]))[0]
        tables = (self.satisfying(b, clause) for clause in clauses)
        return self.number(functools.reduce(int.__and__, tables, true))

    def words_of(self, formula: Formula) -> list[Word] | None:
        inside, crossing = [list[Clause]() for _ in self.blocks], list[Clause]()
        for clause in formula:
            homes = self.homes(clause)
            (crossing if len(homes) > 1 else inside[homes[0]]).append(clause)
        if math.prod(len(self.homes(clause)) for clause in crossing[:64]) > MAX_WORDS_A_CNF:
            return None
        words = [[self.piece(b, frozenset(own)) for b, own in enumerate(inside)]]
        for clause in crossing:  # One word for each block that can be the first to satisfy it.
            earlier, words = words, []
            for word, b in itertools.product(earlier, self.homes(clause)):
                table, true = self.tables[word[b]], self.satisfying(b, clause)
                words.append([*word[:b], self.number(table & true), *word[b + 1 :]])
                word[b] = self.number(table & ~true)
        self.spend(len(words) * (100 + 8 * len(self.blocks)))
        return [*map(tuple, words)]

    def _weights(self, b: int, number: int) -> list[tuple[int, int]]:
        """Each weight at which this table accepts inputs, and how many."""
        layers = enumerate(tables_for(len(self.blocks[b]))[2])
        return [(w, c) for w, layer in layers if (c := (self.tables[number] & layer).bit_count())]

    def value(self, words: list[Word]) -> Value:
        none: Value = (math.inf, 0)
        pieces = ([min([none, *self.weights(*piece)]) for piece in enumerate(w)] for w in words)
        return combine("branch", [combine("split", values) for values in pieces])

    def _parts(self, b: int, tails: frozenset[Word]) -> list[tuple[int, frozenset[Word]]]:
        """The inputs of block b, parted by the tails that accept them; those lose a letter."""
        self.progress("Deciding block by block", b, len(self.blocks))
        rests: dict[int, set[Word]] = {}
        for tail in tails:
            rests.setdefault(tail[0], set()).add(tail[1:])
        parts = {frozenset[Word](): tables_for(len(self.blocks[b]))[0]}
        for number, rest in rests.items():
            for alive, inputs in list(parts.items()):
                if (accepted := inputs & self.tables[number]) and not rest <= alive:
                    parts[alive] ^= accepted
                    parts[alive | rest] = parts.get(alive | rest, 0) | accepted
            parts = {alive: inputs for alive, inputs in parts.items() if inputs}
            size = sum(200 + 32 * len(alive) + x.bit_length() // 8 for alive, x in parts.items())
            require(size < self.room, "the blocks take too much memory for this checker")
        self.spend(sum(200 + 32 * len(alive) for alive in parts))
        return [(self.number(inputs), alive) for alive, inputs in parts.items()]

    def _missed(self, b: int, tails: frozenset[Word]) -> Counter[int]:
        """For each weight, how many inputs of the blocks from b on no tail accepts."""
        if b == len(self.blocks):
            return Counter({} if tails else {0: 1})
        found = Counter[int]()
        for inputs, alive in self.parts(b, tails):
            later = self.missed(b + 1, alive).items()
            for (w, count), (more, ways) in itertools.product(self.weights(b, inputs), later):
                found[w + more] += count * ways
        self.spend(100 * len(found))
        return found

    def each_missed(self, b: int, tails: frozenset[Word], weight: int) -> Iterator[set[int]]:
        """The 1s of each such input. Pre: there is one."""
        if b == len(self.blocks):
            yield set()
            return
        for inputs, alive in self.parts(b, tails):
            for w, _ in self.weights(b, inputs):
                if self.missed(b + 1, alive)[weight - w]:
                    table = self.tables[inputs] & tables_for(len(self.blocks[b]))[2][w]
                    own = [x for x, bit in enumerate(f"{table:b}"[::-1]) if bit == "1"]
                    for rest in self.each_missed(b + 1, alive, weight - w):
                        for x in own:
                            yield rest | {v for i, v in enumerate(self.blocks[b]) if x >> i & 1}

    def missed_by_all(self, weights: range) -> int | None:
        """How many inputs of these weights no CNF accepts; None if the strays must try too many."""
        left = {w: count for w, count in self.missed(0, self.all).items() if w in weights}
        if not self.strays:
            return sum(left.values())
        if sum(left.values()) > MAX_LEFT_TO_STRAYS:
            return None
        inputs = (ones for weight in left for ones in self.each_missed(0, self.all, weight))
        return sum(not any(accepts(f, ones) for f in self.strays) for ones in inputs)


# The theorems. A factor (a, b) stands for (a + b*sqrt(3))/3, and lambda is 1/sqrt(3).

MARKED = [(9, 0), (6, 1), (3, 2), (0, 3)]  # 3, 2 + lambda, 1 + 2 lambda, 3 lambda
DOUBLY = [(0, 0), (7, 0), (4, 1), (1, 2)]  # The same with one lambda squared; 0 marks cannot be.


def floor_of_product(powers: list[tuple[tuple[int, int], int]]) -> int:
    a, b = 1, 0
    for (c, d), exponent in powers:
        while exponent:
            if exponent & 1:
                a, b = a * c + 3 * b * d, a * d + b * c
            c, d, exponent = c * c + 3 * d * d, 2 * c * d, exponent >> 1
    return int((a + math.isqrt(3 * b * b)) // 3 ** sum(exponent for _, exponent in powers))


def spread(factors: list[tuple[int, int]], w: int, d: int) -> list[tuple[tuple[int, int], int]]:
    """The factors of d levels over which weight w is spread evenly. Pre: 0 <= w <= 3d."""
    marks, heavier = divmod(w, d) if d else (0, 0)
    return [(factors[marks], d - heavier), (factors[min(marks + 1, 3)], heavier)]


def tree_term(w: int, t: int, m: int) -> int:
    """3^m * L(w, t - m, 2m), rounded down."""
    d, y = t - m, min(2 * m, t - m)
    w = max(w, d)
    on_full = w // d * y + min(w % d, y)
    full, rest = spread(MARKED, on_full, y), spread(DOUBLY, w - on_full, d - y)
    return floor_of_product([(MARKED[0], m), *full, *rest])


def bounds(n: int, t: int, kind: Kind) -> dict[str, int]:
    width, positive, monotone = kind.width, kind.positive, kind.negative == 0
    k = max(1, positive)
    j = next((j for j in range(t) if k * (j + 1) >= n - t + j + 1), t)  # Where the terms turn up.
    found = {"shadow": math.comb(n, t - j) * k**j // math.comb(t, j)}
    if positive <= 3:
        found["marking"] = floor_of_product(spread(MARKED, max(0, 3 * t - n), t))
    if width <= 3 and 3 * t > n:
        padded = max(n, 2 * t)
        w, most = 3 * t - padded, padded // 3
        # Between these corners the term is geometric in m, so its largest value is next to one.
        corners = (0, t // 3, t - w, t - (w + 1) // 2, most)
        candidates = {min(corner + step, most) for corner in corners for step in (0, 1)}
        found["tree"] = max(tree_term(w, t, m) for m in candidates)
    if width <= 3 and monotone and t == (n + 1) // 2:
        found["monotone"] = math.isqrt(6**t)
    return found


# Sound families. An input is an integer, with bit v - 1 for variable v.


class Lemma(NamedTuple):
    """No sound family for (n, t) has more than `most` members. If there are `families`, each sound
    one of `least` members or more has a permuted copy inside one of them."""

    n: int
    t: int
    most: int
    least: int = 0
    families: list[list[int]] | None = None


def subsets(members: int, size: int) -> Iterable[int]:
    bits = [1 << v for v in range(members.bit_length()) if members >> v & 1]
    return map(sum, itertools.combinations(bits, size))


class Classification:
    """The rules for the cases of one slice. A set of inputs is an integer, with a bit for each."""

    def __init__(self, n: int, t: int, kind: Kind, least: int, families: Any) -> None:
        self.n, self.t, self.kind, self.least = n, t, kind, least
        self.inputs = list(subsets((1 << n) - 1, t))
        self.bit = {x: 1 << i for i, x in enumerate(self.inputs)}
        self.having = [self.set_of(x for x in self.inputs if x >> v & 1) for v in range(n)]
        self.lost = functools.cache(self.falsifying)
        self.image = functools.lru_cache(1 << 20)(self.permuted)
        require(type(families) is list, "the families are no list")
        for family in families:
            whole = are_ints(family, 0, 1 << n) and len(self.bit.keys() & family) == len(family)
            require(whole, f"a family is not a set of inputs of weight {t}")
        self.families = [self.set_of(family) for family in families]

    def set_of(self, inputs: Iterable[int]) -> int:
        return sum(map(self.bit.__getitem__, inputs))

    def falsifying(self, plus: int, minus: int) -> int:
        return self.set_of(x for x in self.inputs if not x & plus and x & minus == minus)

    def permuted(self, images: tuple[int, ...], variables: int) -> int:
        return sum(1 << image for v, image in enumerate(images) if variables >> v & 1)

    def moved(self, images: Any, candidates: int) -> int:
        whole = are_ints(images, 0, self.n) and sorted(images) == list(range(self.n))
        require(whole, "it has no permutation")
        members = itertools.compress(self.inputs, map(int, f"{candidates:b}"[::-1]))
        return self.set_of(map(functools.partial(self.image, tuple(images)), members))

    def hopeless(self, candidates: int, barred: set[tuple[int, int]]) -> bool:
        """Too few members fit under the last variable's degree, or all satisfy a barred clause."""
        degrees = [(candidates & column).bit_count() for column in self.having]
        if sum(min(degree, degrees[-1]) for degree in degrees) < self.least * self.t:
            return True
        return not all(candidates & self.lost(*clause) for clause in barred)

    def rejecting(self, light: int) -> Iterable[tuple[int, int]]:
        """The clauses of the kind that this input falsifies, with as many literals as fit."""
        zeros, (width, positive, negative) = (1 << self.n) - 1 - light, self.kind
        negatives = range(min(negative, light.bit_count()) + 1)
        widest = {min(positive, width - j, zeros.bit_count()): j for j in negatives}
        for i, j in widest.items():
            yield from itertools.product(subsets(zeros, i), subsets(light, j))

    def replay(self, link: list[int], steps: Any, progress: Progress) -> None:
        """An open case is its candidates, barred clauses, symmetries, and the clause it assumes."""
        n, last = self.n, 1 << self.n - 1
        start = self.set_of([x + last for x in link] + [x for x in self.inputs if x < last])
        cases: list[tuple[int, set[Any], list[Any], Any]] = [(start, set(), [], None)]
        require(type(steps) is list, "a link's proof is no list")
        for index, step in enumerate(steps):
            progress(f"Replaying the families for n = {n}", index, len(steps))
            require(cases and type(step) is list and step, f"step {index} is spare or malformed")
            (rule, *arguments), (candidates, barred, symmetries, _) = step, cases[-1]
            if rule == "assume":
                require(len(step) == 3 and are_ints(arguments, 0, 2 * last - 1), "no clause")
                cases.append((candidates & ~self.lost(*arguments), set(barred), [], (*arguments,)))
                continue
            if rule == "symmetry":
                holds = len(step) == 2 and self.moved(step[1], candidates) == candidates
                require(holds and step[1][-1] == n - 1, f"step {index} has no symmetry of its case")
                symmetries.append(tuple(step[1]))
                self.bar(list(barred), barred, symmetries)
                continue
            if rule == "light":
                light = len(step) == 2 and is_int(step[1], 0, 2 * last - 1)
                require(light and step[1].bit_count() < self.t, f"step {index} has no light input")
                for clause in set(self.rejecting(step[1])) - barred:
                    done = self.hopeless(candidates & ~self.lost(*clause), barred)
                    require(done, f"step {index} leaves open the clause {clause}")
            else:
                known = rule == "inside" and len(step) == 3
                require(known and is_int(step[1], 0, len(self.families) - 1), "an unknown step")
                outside = self.moved(step[2], candidates) & ~self.families[step[1]]
                require(not outside, f"step {index} is not inside its family")
            *_, assumed = cases.pop()
            if cases:
                self.bar([assumed], cases[-1][1], cases[-1][2])
        require(not cases, "a case is left open")

    def bar(self, clauses: list[Any], barred: set[Any], symmetries: list[Any]) -> None:
        barred.update(clauses)
        for plus, minus in clauses:  # The list grows as it is read.
            images = {(self.image(g, plus), self.image(g, minus)) for g in symmetries} - barred
            clauses += images
            barred |= images
            require(len(barred) <= MAX_BARRED, "too many clauses are barred")


def derive(step: Any, earlier: list[Lemma], kind: Kind, progress: Progress) -> Lemma:
    require(type(step) is list and len(step) > 2, "it is malformed")
    rule, n, t, *arguments = step
    require(is_int(n, 0, MAX_VARIABLES) and is_int(t, 0, n), "it has no n and t")
    if rule == "start":
        require(t == 0 and not arguments, "only weight 0 is a start")
        return Lemma(n, 0, 1, 1, [[0]])
    if rule == "theorem":
        applying = bounds(n, t, kind)
        if kind.width <= 3 and kind.negative == 0 and 3 * t >= n:
            pairs, odd = divmod(3 * t - n, 2)
            applying["exact-monotone"] = 2**pairs * 7**odd * 3**t // 3 ** (pairs + 2 * odd)
        require(arguments in [[name] for name in applying], "no such theorem applies")
        return Lemma(n, t, applying[arguments[0]])
    require(arguments and is_int(arguments[0], 0, len(earlier) - 1), "it has no earlier premise")
    before = earlier[arguments[0]]
    ones, zeros = t - before.t, n - t - (before.n - before.t)  # So many variables are fixed.
    if rule != "classify":
        fits = {"average": min(ones, zeros) >= 0, "branch": ones >= 0 == zeros}
        fits["pad"] = max(ones, zeros) <= 0
        require(type(rule) is str and fits.get(rule) and len(step) == 4, "no such rule applies")
        if rule == "average":
            return Lemma(n, t, math.comb(n, t) * before.most // math.comb(before.n, before.t))
        power = ones * (kind.positive.bit_length() - 1)
        require(rule == "pad" or before.most.bit_length() + power <= 2 * n + 2, "it shows nothing")
        return Lemma(n, t, before.most * (kind.positive**ones if rule == "branch" else 1))
    small = n <= MAX_CLASSIFIED and math.comb(n, t) <= MAX_SLICE
    require(len(arguments) == 4 and small, "it is malformed or too large")
    (_, least, families, proofs), links = arguments, before.families
    require(is_int(least, 1, 1 << n), "it has no least size")
    degree = max(-(-least * t // max(1, n)), -(-least // kind.positive))
    if links is None or (ones, zeros) != (1, 0) or before.least > degree:
        raise Invalid("its premise does not list all the links")
    require(type(proofs) is list and len(proofs) == len(links), "not one proof for each link")
    classification = Classification(n, t, kind, least, families)
    for link, proof in zip(links, proofs, strict=True):
        classification.replay(link, proof, progress)
    return Lemma(n, t, max([least - 1, *map(len, families)]), least, families)


# The claims


def subject(what: str, n: int, t: int) -> str:
    majority = "Majority's" if t == (n + 1) // 2 else f"NOT Majority's, {(n + 1) // 2}"
    return (
        f"It speaks of {what} on n = {n} variables, and the threshold t = {t}, which is {majority}."
    )


def kind_of(cnfs: Any) -> Kind:
    clauses = map(set, {(), *map(tuple, itertools.chain(*cnfs))})
    signs = {(len(clause), sum(literal > 0 for literal in clause)) for clause in clauses}
    return Kind(*map(max, zip(*((w, p, w - p) for w, p in signs), strict=True)))


def verify_bound(document: Any, progress: Progress) -> list[str]:
    claims, steps, lemmas = document["claims"], document["evidence"].get("lemmas"), list[Lemma]()
    limits = claims.get("kind")
    require(type(limits) is dict and limits.keys() == set(Kind._fields), "it names no kind")
    kind = Kind(**limits)
    fits = is_int(kind.width, 1, 1 << 60) and is_int(kind.positive, 1, kind.width)
    require(fits and is_int(kind.negative, kind.width - kind.positive, kind.width), "no such kind")
    require(type(steps) is list and len(document["evidence"]) == 1, "the evidence is not lemmas")
    require(0 < len(steps) <= MAX_LEMMAS, f"there are no lemmas, or more than {MAX_LEMMAS}")
    for index, step in enumerate(steps):
        try:
            lemmas.append(derive(step, lemmas, kind, progress))
        except Invalid as error:
            raise Invalid(f"lemma {index}: {error}") from None
    n, t, most = lemmas[-1][:3]
    smaller = (lemma for lemma in lemmas if lemma.t <= t and lemma.n - lemma.t <= n - t)
    size = digits(max(-(-math.comb(one.n, one.t) // max(1, one.most)) for one in smaller))
    derived = {"n": n, "threshold": t, "count_at_most": digits(most), "size_at_least": size}
    agree("the bound", claims, derived | {"kind": kind._asdict()})
    among, function = f"On {n} variables, among {kind}", f"exactly the inputs of weight {t} or more"
    return [
        subject(f"all ORs, of any size, of {kind}", n, t),
        f"{among} with no model lighter than {t}, none has more than {digits(most)} of weight {t}.",
        f"On {n} variables, an OR of {kind} that accepts {function} has size at least {size}.",
    ]


def verify_count(n: int, cnf: list[list[int]], document: Any, progress: Progress) -> list[str]:
    claims = document["claims"]
    start, nae = claims.get("from", "0" * n), claims.get("nae", False)
    require(type(start) is str and len(start) == n and not start.strip("01"), "from is not n bits")
    require(type(nae) is bool, "nae is not true or false")
    about = f"It speaks of one of the {kind_of([cnf])} on n = {n} variables, and of no threshold."
    cnf = cnf + [[-literal for literal in clause] for clause in cnf if nae]
    formula = formula_of([-v if start[abs(v) - 1] == "1" else v for v in c] for c in cnf)
    ((weight, count),) = replay([formula], document["evidence"], progress)
    require(count is not None, "the proof gives only a lower bound")
    derived = {"n": n, "tau": weight if count else None, "count": digits(count)}
    agree("the count", {key: v for key, v in claims.items() if key not in ("from", "nae")}, derived)
    models = "not-all-equal models" if nae else "models"
    if not count:
        return [f"{about} The CNF has no {models}."]
    centre = start if "1" in start else "all 0s"
    return [f"{about} The least distance from {centre} is {weight}, with {digits(count)} {models}."]


def verify_witness(claims: Any, formulas: list[Formula]) -> str:
    witness, t = claims["witness"], claims["threshold"]
    require(type(witness) is dict and witness.keys() == {"ones", "cnf"}, "there is no witness")
    ones, number = witness["ones"], witness["cnf"]
    require(are_ints(ones, 1, claims["n"]) and ones == sorted(set(ones)), "the witness is no set")
    true = set(ones)
    if claims["verdict"] == "misses":
        require(number is None and len(ones) >= t, "the witness is not a heavy input")
        require(not any(accepts(f, true) for f in formulas), "the circuit accepts the witness")
        return f"The circuit is sound, but rejects the input {ones} of weight {len(ones)}."
    require(is_int(number, 1, len(formulas)) and len(ones) < t, "the witness is not a light input")
    require(accepts(formulas[number - 1], true), f"CNF {number} rejects the witness")
    return f"CNF {number} accepts the input {ones} of weight {len(ones)}, below the threshold."


def verify_size_bound(claims: Any, kind: Kind) -> str:
    n, t = claims["n"], claims["threshold"]
    applying = bounds(n, t, kind)
    source = claims["bound"].get("source") if type(claims["bound"]) is dict else None
    b = min(applying.values())
    require(type(source) is str and applying.get(source) == b, "the bound's source is not the best")
    size = digits(-(-math.comb(n, t) // b))
    agree("the bound", claims["bound"], {"b": digits(b), "source": source, "min_size": size})
    function = f"For weight {t} or more on {n} variables"
    return f"{function}, an OR of {kind} has size at least {size}, from b = {digits(b)}."


def verify_counts(claimed: Any, values: list[Value], t: int) -> list[int | None]:
    require(type(claimed) is list and len(claimed) == len(values), "cnfs has the wrong length")
    counts = [None if c is None or w < t else c if w == t else 0 for w, c in values]
    for index, (weight, count) in enumerate(values):
        derived = {"tau": weight if count else None, "count": digits(counts[index])}
        agree(f"CNF {index + 1}", claimed[index], derived)
    return counts


def verify_check(n: int, cnfs: Any, document: Any, progress: Progress) -> list[str]:
    claims, formulas = document["claims"], [formula_of(cnf) for cnf in cnfs]
    kind = kind_of(cnfs)
    k, monotone = kind.width, kind.negative == 0
    shape = {"n": n, "size": len(cnfs), "k": k, "monotone": monotone}
    others = {"threshold", "verdict", "witness", "cnfs", "coverage", "bound"}
    require(claims.keys() == {*shape, *others}, "a claim is missing, or of an unknown kind")
    agree("the circuit's shape", {key: claims[key] for key in shape}, shape)
    t, verdict, coverage = claims["threshold"], claims["verdict"], claims["coverage"]
    require(is_int(t, 0, n), "the threshold is not between 0 and n")
    evidence, blocks = dict(document["evidence"]), None
    if document["format_version"] > 1 and "blocks" in evidence:
        blocks = Blocks(n, evidence.pop("blocks"), formulas, progress)
    values = replay(blocks.strays if blocks else formulas, evidence, progress)
    if blocks:
        replayed = iter(values)
        values = [blocks.value(words) if words else next(replayed) for words in blocks.words]

    def rejected(weights: range, none: bool) -> int:
        found = blocks.missed_by_all(weights) if blocks else None
        require(not (none and found), f"the circuit misses an input of weight {weights[0]} or more")
        return missed(formulas, n, weights, none, progress) if found is None else found

    counts, sound = verify_counts(claims["cnfs"], values, t), all(w >= t for w, _ in values)
    require(sound or verdict in ("accepts-light", "unknown"), "a CNF is not shown to be sound")

    complete = verdict in ("computes", "covers-slice")
    if complete or verdict == "unknown":
        agree("the witness", claims["witness"], None)
        weights = f"weight {t}" + " or more" * (verdict == "computes")
        yes = f"The circuit accepts every input of {weights}, and no lighter one."
        findings = [yes if complete else "The verdict is unknown: no function is claimed."]
    else:
        require(verdict in ("accepts-light", "misses"), "the verdict is of no known kind")
        findings = [verify_witness(claims, formulas)]

    stated = coverage.get("slice") if type(coverage) is dict else None
    require(type(stated) is str and 4 * len(stated) >= min(t, n - t), "the slice is misstated")
    total, covered, only_t = math.comb(n, t), None, range(t, t + 1)
    summed = None if None in counts else sum(filter(None, counts))
    at_most = total if summed is None else min(summed, total)
    if at_most < total:
        require(not complete, "the counts sum to less than the slice")
        findings.append(f"The counts sum to {digits(summed)}, less than the slice.")
    if complete or coverage.get("covered") is not None:
        pinned = at_most == 0 or at_most in counts  # One CNF accepts all that can be covered.
        lost = total - at_most if pinned else rejected(only_t, complete)
        covered = total - lost
        findings.append(f"It accepts {digits(covered)} of {digits(total)} inputs of weight {t}.")
    derived = {"slice": digits(total), "sum": digits(summed), "covered": digits(covered)}
    agree("the coverage", coverage, derived)
    require(not complete or covered == total, "the slice is not covered")
    if verdict == "computes" and not monotone and t < n:
        rejected(range(t + 1, n + 1), True)
    light = any(count and weight < t for weight, count in values)
    decided = light or (sound and covered is not None and (covered < total or monotone))
    require(verdict != "unknown" or not decided, "the other claims decide the unknown verdict")
    about = subject(f"an OR of size {len(cnfs)} of {kind}", n, t)
    return [about, *findings, verify_size_bound(claims, kind)]


def assumptions(document: Any) -> list[str]:
    """The theorems that a valid certificate takes on trust: they are evaluated, and not proved."""
    names = [lemma[3] for lemma in document["evidence"].get("lemmas", ()) if lemma[0] == "theorem"]
    names += [document["claims"]["bound"]["source"]] if "bound" in document["claims"] else []
    return [f"the {name} bound: {THEOREMS[name]}" for name in dict.fromkeys(names)]


def verify(document: Any, progress: Progress = lambda stage, done, total: None) -> list[str]:
    """What the certificate establishes, in sentences. Raises `Invalid` or `NotACertificate`."""
    try:
        if is_of_a_bound(document):
            findings = verify_bound(document, progress)
        elif "verdict" in document["claims"]:
            findings = verify_check(*circuit_of(document), document, progress)
        else:
            n, cnfs = circuit_of(document)
            require(len(cnfs) == 1, "there is no verdict, and a count is of one CNF")
            findings = verify_count(n, cnfs[0], document, progress)
        trusted = "; and ".join(assumptions(document))
        return [*findings, f"The bound assumes {trusted}." if trusted else "It assumes no theorem."]
    except RecursionError:
        raise Invalid("a claim is nested too deeply") from None


def main(arguments: list[str]) -> int:
    def show(stage: str, done: int, total: int) -> None:
        if sys.stderr.isatty() and (stage.startswith("Sieving") or done % 1000 == 0):
            print(f"\x1b[K{stage}: {100 * done // total}%", end="\r", file=sys.stderr)

    if len(arguments) != 1:
        print(__doc__, file=sys.stderr)
        return 2
    try:
        print("The certificate is valid.".ljust(40), *verify(load(arguments[0]), show), sep="\n")
    except Invalid as error:
        print(f"The certificate is NOT valid: {error}.")
        return 1
    except NotACertificate as error:
        print(f"{arguments[0]} is no certificate: {error}.", file=sys.stderr)
        return 2
    except Exception as error:
        print(f"The checker failed, so nothing is established: {error!r}", file=sys.stderr)
        return 4
    return 0


if __name__ == "__main__":
    sys.exit(main(sys.argv[1:]))
