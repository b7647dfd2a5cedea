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
import operator
import os
import re
import sys
import zlib
from collections import Counter, defaultdict
from collections.abc import Callable, Iterable, Iterator
from concurrent.futures import ThreadPoolExecutor
from typing import Any, NamedTuple

import numpy as np

FORMAT_VERSION = 2
MAX_BYTES, MAX_LISTS, MAX_VARIABLES = 256 << 20, 24_000_000, 1_000_000
MAX_STEPS, MAX_ENTRIES = 3_000_000, 1 << 24
MAX_LEMMAS, MAX_CLASSIFIED, MAX_SLICE, MAX_BARRED = 1000, 20, 50_000, 1_000_000
MAX_SIEVED, MAX_SPLITTING = 1 << 38, 3_000_000  # A larger slice is tried only by splitting it.
MAX_BLOCK, MAX_WORDS_A_CNF, MAX_BLOCK_BYTES, MAX_LEFT_TO_STRAYS = 22, 64, 1 << 31, 1_000_000
TILE_INPUTS, TILE_CELLS, ROWS, BATCH = 1 << 28, 1 << 24, 2048, 32

PAPER = "Gurumukhani, Paturi, Pudlak, Saks and Talebanfard, CCC 2024"
PREPRINT = "Gurumukhani, Kleber, Paturi, Rosin, Saks, Talebanfard, preprint arXiv 2601.04072"
THEOREMS = {
    "shadow": "a double count of subsets",
    "marking": f"Lemma 3 and the proof of Theorem 2 of {PAPER}",
    "tree": f"Lemmas 6 and 7 (behind Theorem 1) of {PAPER}",
    "monotone": PREPRINT,
    "exact-monotone": f"the main theorem of {PREPRINT}",
}

Clause = frozenset[int]
Formula = frozenset[Clause]
Word = tuple[int, ...]  # The number of one truth table for each block.
Value = tuple[float, int | None]
"""(w, c): no model is lighter than w, and unless c is None, exactly c models weigh w."""
Progress = Callable[[str, int, int], None]

FALSE: Formula = frozenset({frozenset()})
RULES = {1: ["branch", "bound", "true", "false", "split"]}  # Of each format version.
RULES[2] = [*RULES[1], "tight", "parts", "gate", "zero", "table"]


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


# === Reading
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


# === The lightest models of one CNF
@functools.lru_cache(maxsize=1 << 18)
def clause_of(literals: tuple[int, ...]) -> Clause | None:
    return frozenset(literals) if len({*literals}) == len({*map(abs, literals)}) else None


def formula_of(clauses: Iterable[Iterable[int]]) -> Formula:
    """Repeats and tautologies go; the models stay."""
    return frozenset(c for c in map(clause_of, map(tuple, clauses)) if c is not None)


def accepts(formula: Formula, ones: set[int]) -> bool:
    return all(any((literal > 0) == (abs(literal) in ones) for literal in c) for c in formula)


def variables_of(clauses: Iterable[Clause]) -> set[int]:
    return {*map(abs, set[int]().union(*clauses))}


def renumbered(formula: Formula) -> Formula:
    number = {s * v: s * i for i, v in enumerate(sorted(variables_of(formula)), 1) for s in (1, -1)}
    return frozenset(frozenset(map(number.__getitem__, clause)) for clause in formula)


class Index:
    """Works on formulas in linear time, by keeping the clauses that hold each literal."""

    def __init__(self) -> None:
        self.known, self.holding = set[Clause](), defaultdict[int, set[Clause]](set)

    def copy(self, formula: Formula) -> set[Clause]:
        """Post: `copy & holding[literal]` is exactly the copy's clauses with that literal."""
        for clause in formula - self.known:
            self.known.add(clause)
            for literal in clause:
                self.holding[literal].add(clause)
        return set(formula)

    def propagate(self, formula: Formula, true: list[int] | None = None) -> tuple[int, Formula]:
        """Sets these literals, or else the units, and all that follow: the cost, and the rest."""
        pending = [min(c) for c in formula if len(c) == 1] if true is None else [*true]
        left, false, sizes = self.copy(formula), set[int](), dict[Clause, int]()
        for literal in pending:  # The list grows as it is read.
            if literal in false:
                return 0, FALSE
            if -literal not in false:
                false.add(-literal)
                left -= self.holding[literal]
                for clause in left & self.holding[-literal]:
                    sizes[clause] = size = sizes.get(clause, len(clause)) - 1
                    pending += clause - false if size == 1 else ()
        left -= (cut := left.intersection(sizes))
        rest = frozenset([clause - false for clause in cut]).union(left)
        return (0, FALSE) if rest >= FALSE else (len([v for v in false if v < 0]), rest)

    def components(self, formula: Formula) -> Iterator[Formula]:
        """In the order of their least variables. Pre: no clause is empty."""
        left, unseen, holding = self.copy(formula), variables_of(formula), self.holding
        for least in filter(unseen.__contains__, sorted(unseen)):
            part, reached = set[Clause](), {least}
            while reached:
                new = {c for v in reached for c in left & holding[v] | left & holding[-v]}
                left -= new
                part |= new
                unseen -= reached
                reached = unseen & variables_of(new)
            yield frozenset(part)


def eliminate(formula: Formula, order: list[int], progress: Progress) -> Value:
    """Each variable in turn leaves a table: for each assignment to its bag, the value so far."""
    turn = {variable: i for i, variable in enumerate(order)}
    require(len(turn) == len(order) and variables_of(formula) <= turn.keys(), "it is no order")
    clauses, tables, held = defaultdict(list), defaultdict[int, list[Any]](list), 0
    for clause in formula:  # Each is kept as the assignment that falsifies it.
        falsifying = {turn[abs(literal)]: int(literal < 0) for literal in clause}
        clauses[min(falsifying, default=len(order))].append(falsifying)
    for i in range(len(order) + 1):  # The last turn, of a spare variable, joins all that is left.
        progress("Filling tables", i, len(order) + 1)
        own, joined = clauses.pop(i, []), tables.pop(i, [])
        bag = sorted({i}.union(*own, *(table[0] for table in joined)))
        require(held + 2 ** len(bag) <= MAX_ENTRIES, "its tables are too large for this checker")
        small = math.prod(int(counts.max()) or 1 for _, _, counts in joined) < 1 << 62
        weight = np.zeros([2] * len(bag), np.float32)  # Exact below 2^24, and it has infinity.
        count = np.ones(weight.shape, np.int64 if small else object)
        for among, weights, counts in joined:
            shape, held = [1 + (j in among) for j in bag], held - weights.size
            weight += weights.reshape(shape)
            count *= counts.reshape(shape).astype(count.dtype, copy=False)
        for falsifying in own:
            place = tuple(falsifying.get(j, slice(None)) for j in bag)
            weight[place], count[place] = math.inf, 0
        weight[1] += 1
        least, held = weight.min(0, keepdims=True), held + weight.size // 2
        count = (count * (weight == least)).sum(0, keepdims=True)
        tables[min(bag[1:], default=len(order))].append((bag[1:], least, count))
    return (int(least.item()), count.item()) if count.item() else (math.inf, 0)


class Rules:
    """A group [need, variables...] says that a formula forces `need` of these variables to 1."""

    def __init__(self, groups: list[Any], progress: Progress) -> None:
        self.groups, self.progress, self.index = groups, progress, Index()
        self.read: dict[int | None, tuple[int, Clause, Formula]] = {}

    def packing(self, formula: Formula, groups: Iterable[Any]) -> tuple[int, set[int]]:
        """The sum of the needs, and the variables. Each group is written out, or has a number."""
        needs, used = 0, set[int]()
        for key in groups:
            if type(key) is not int or key not in self.read:
                numbered = is_int(key, 0, len(self.groups) - 1)
                group, key = (self.groups[key], key) if numbered else (key, None)
                fit = are_ints(group, 1, MAX_VARIABLES) and len(group) > 1
                require(fit and group[0] <= len(group) - 1 == len({*group[1:]}), "it has no group")
                subsets = itertools.combinations(group[1:], len(group) - group[0])
                require(all(frozenset(s) in formula for s in subsets), "no clauses force a group")
                subsets = itertools.combinations(group[1:], len(group) - group[0])
                self.read[key] = group[0], frozenset(group[1:]), frozenset(map(frozenset, subsets))
            need, members, forcing = self.read[key]
            if not (forcing <= formula and used.isdisjoint(members)):
                raise Invalid("no clauses force a group, or the groups overlap")
            needs += need
            used |= members
        return needs, used

    def expand(self, formula: Formula, rule: str, given: list[Any]) -> tuple[list[Value], Any]:
        """The values that a step has at once, and its premises, each with its cost and formula."""
        if rule == "branch" and len(given) == 3 and is_int(given[0], 1, MAX_VARIABLES):
            cases = (given[1], [given[0]]), (given[2], [-given[0]])
            return [], [(step, *self.index.propagate(formula, true)) for step, true in cases]
        if rule == "bound":
            return [(self.packing(formula, given)[0], None)], []
        if rule == "tight" and given:
            needs, used = self.packing(formula, given[1:])
            zeros = [-variable for variable in variables_of(formula) - used]
            return [(needs + 1, None)], [(given[0], *self.index.propagate(formula, zeros))]
        if rule == "gate" and len(given) == 1:
            need, used = self.packing(formula, given)
            require(all(c <= used and len(c) > len(used) - need for c in formula), "it is no gate")
            return [(need, math.comb(len(used), need))], []
        if rule == "zero" and given and are_ints(given[1:], 1, MAX_VARIABLES):
            left = self.index.copy(formula)
            for variable in given[1:]:
                require(not left & self.index.holding[variable], f"variable {variable} may help")
                left -= self.index.holding[-variable]
            return [], [(given[0], 0, frozenset(left))]
        if rule in ("split", "parts") and not formula >= FALSE:
            parts = [*self.index.components(formula)]
            parts = [*map(renumbered, parts)] if rule == "split" else parts
            require(len(parts) == len(given), f"the formula here has {len(parts)} components")
            return [], [(step, 0, part) for step, part in zip(given, parts, strict=True)]
        if rule == "table" and are_ints(given, 1, MAX_VARIABLES):
            return [eliminate(formula, given, self.progress)], []
        constant = (rule, formula, given) in (("true", frozenset(), []), ("false", FALSE, []))
        require(constant, f"the rule {rule} does not apply here in this form")
        return [(math.inf, 0) if formula else (0, 1)], []


def combine(independent: bool, values: list[Value]) -> Value:
    """The value of independent parts together, or else of cases that share no model."""
    weight = (sum if independent else min)([own for own, _ in values])
    counts: list[Any] = [count for own, count in values if independent or own == weight]
    if weight == math.inf or None in counts:
        return weight, 0 if weight == math.inf else None
    return weight, math.prod(counts) if independent else sum(counts)


def replay(formulas: list[Formula], evidence: Any, version: int, progress: Progress) -> list[Value]:
    """Formulas flow down from the roots and values flow back up. Premises come after their step."""
    steps, roots, groups = evidence.get("steps"), evidence.get("roots"), evidence.get("groups", [])
    known = evidence.keys() <= {"steps", "roots", *["groups"] * (version > 1)}
    require(known and type(steps) is type(groups) is list, "the evidence is not steps and roots")
    require(len(steps) <= MAX_STEPS, f"there are more than {MAX_STEPS} steps")
    require(are_ints(roots, 0, len(steps) - 1) and len(roots) == len(formulas), "a root is missing")
    rules, subjects, values = Rules(groups, progress), dict[int, Formula](), dict[int, Value]()

    def bind(first: int, premise: Any, cost: int, formula: Formula) -> tuple[int, int]:
        require(is_int(premise, first, len(steps) - 1), "a premise is missing or not a later step")
        require(subjects.setdefault(premise, formula) == formula, "a premise has two formulas")
        return premise, cost

    starts = [bind(0, roots[i], *rules.index.propagate(f)) for i, f in enumerate(formulas)]
    found = []
    for number, step in enumerate(steps):
        rules.index = rules.index if number % 1000 else Index()  # It would grow without end.
        progress("Replaying the proof", number, len(steps))
        try:
            require(number in subjects, "nothing uses it")
            require(type(step) is list and step and step[0] in RULES[version], "it has no rule")
            own, premises = rules.expand(subjects.pop(number), step[0], step[1:])
            found.append((own, [bind(number + 1, *premise) for premise in premises]))
        except Invalid as error:
            raise Invalid(f"step {number}: {error}") from None
    for number in reversed(range(len(steps))):
        own, premises = found.pop()
        own += [(values[premise][0] + cost, values[premise][1]) for premise, cost in premises]
        values[number] = combine(steps[number][0] in ("split", "parts"), own)
    return [(values[root][0] + cost, values[root][1]) for root, cost in starts]


# === Coverage. A table has an assignment in each column and variable v in row v; row 0 is all true.
# A grid is a table for the low variables and one for the high: an input for each pair of columns.
def layer(free: int, weight: int) -> Any:
    ones = np.array([(0, *c) for c in itertools.combinations(range(1, free + 1), weight)])
    table = np.zeros((free + 1, len(ones)), bool)
    table[ones.T, np.arange(len(ones))] = True
    return table


def violated(false: list[Any], clauses: Iterable[tuple[int, ...]]) -> Any:
    """Where one of these clauses is false, given that of each literal and of the empty clause."""
    each = (functools.reduce(operator.and_, [false[v] for v in c or [0]]) for c in clauses)
    return functools.reduce(operator.ior, each, false[0] ^ false[0])


@functools.lru_cache(maxsize=1 << 16)
def halves(clause: Clause, low: int) -> tuple[tuple[int, ...], tuple[int, ...]]:
    high = (v - low if v > 0 else v + low for v in clause if abs(v) > low)
    return tuple(sorted(v for v in clause if abs(v) <= low)), tuple(sorted(high))


def lookups(low: list[Any], high: list[Any], formula: Formula) -> list[tuple[Any, Any]]:
    """Pairs (outcomes, choice). With high assignment h, the CNF rejects outcomes[choice[h]]."""
    highs, lows, found = defaultdict(set), defaultdict(list), []
    for low_half, high_half in (halves(clause, len(low) // 2) for clause in formula):
        highs[low_half].add(high_half)
    for low_half, high_halves in highs.items():
        lows[frozenset(high_halves)].append(low_half)
    # The CNF rejects where, in some pair, a high half is false and a low half is too.
    always, pairs = violated(low, lows.pop(frozenset({()}), [])), list(lows.items())
    for first in range(stride := len(pairs) // 8 + 1):  # Up to 8 pairs share a lookup.
        outcomes, choice = always[None], np.zeros(len(high[0]), np.uint8)
        for bit, pair in enumerate(pairs[first::stride]):
            outcomes = np.vstack([outcomes, outcomes | violated(low, pair[1])])
            choice |= violated(high, pair[0]) * np.uint8(1 << bit)
        found.append((outcomes, choice))
    return found


def strike(batch: list[Any], span: tuple[slice, slice, Any]) -> int:
    """Clears the bits of the inputs that a CNF accepts. Returns how many bytes are left."""
    rows, columns, bits = span
    for cnf in batch:
        rejected = (outcomes[:, columns].take(choice[rows], 0) for outcomes, choice in cnf)
        bits &= functools.reduce(operator.ior, rejected)
    return int(np.count_nonzero(bits))


def missed_in(grids: Any, formulas: list[Formula], jobs: int, poll: Callable[[], None]) -> int:
    """Sieves, with a bit for each input. When few are left, they become a grid of one row."""
    tables = [np.packbits(low, 1) for low, _ in grids], [high for _, high in grids]
    (low, high), spans, row, column, share = map(np.hstack, tables), [], 0, 0, 1.0
    for every, width, height in map(lambda a, b: (a[0], len(a[0]), len(b[0])), *tables):
        for a, b in itertools.pairwise([*range(row, row + height, ROWS), row + height]):
            spans.append((slice(a, b), slice(column, column + width), np.tile(every, (b - a, 1))))
        row, column = row + height, column + width
    size = sum(bits.size for _, _, bits in spans)
    many = max(1, min(BATCH, 4 * TILE_CELLS // (row * max(map(len, formulas)))))  # CNFs at once.
    # Where each literal is false. Negative ones count from the end.
    lows, highs = ([side[0], *(side[0] ^ side[1:]), *side[:0:-1]] for side in (low, high))
    with ThreadPoolExecutor(jobs) as pool:
        while formulas and share > (1 / 16 if row > 1 else 1 / 2):
            poll()
            batch, formulas = [lookups(lows, highs, f) for f in formulas[:many]], formulas[many:]
            share = sum(pool.map(functools.partial(strike, batch), spans)) / size
    if not (share and formulas):
        return sum(int(np.bitwise_count(bits).sum()) for _, _, bits in spans)
    low, rest = np.unpackbits(low, 1).view(bool), []
    for r, c, bits in spans:
        rows, columns = divmod(np.flatnonzero(np.unpackbits(bits).view(bool)), 8 * bits.shape[1])
        rest.append(np.vstack([low.take(columns + 8 * c.start, 1), high[1:, r].take(rows, 1)]))
    grids, rest = [(np.hstack(rest), layer(0, 0))], []  # The pieces are freed before going deeper.
    return missed_in(grids, formulas, jobs, poll)


def missed(
    formulas: list[Formula], n: int, weights: range, none: bool, progress: Progress, jobs: int
) -> int:
    """How many inputs of these weights no CNF accepts; with `none`, any is an error."""
    found = splitting = 0
    beyond = any(math.comb(n, w) > MAX_SIEVED for w in (*weights[:1], n // 2) if w in weights)
    for weight in weights:
        total, done = math.comb(n, weight), 0
        pending = [(formulas, n, weight)]
        while pending:
            (poll := functools.partial(progress, f"Sieving weight {weight}", done, total))()
            left, free, ones = pending.pop()
            left, size = [f for f in left if not f >= FALSE], math.comb(free, ones)
            low, cells = free // 2, free + max(map(len, left), default=0) // 4  # For each row.
            shares = range(max(0, ones - free + low), min(ones, low) + 1)
            rows = (math.comb(free - low, ones - k) for k in shares)
            fits = size <= TILE_INPUTS and min(size * free, cells * sum(rows)) <= TILE_CELLS
            if beyond or n > 64:
                splitting += 100 + sum(map(len, left))
                require(splitting < MAX_SPLITTING, f"weight {weight} is too much for this checker")
            if not left or not all(left):
                found += 0 if left else size
            elif size == 1:
                found += not any(accepts(f, set(range(1, ones + 1))) for f in left)
            elif fits and not beyond:
                grids = [(layer(low, k), layer(free - low, ones - k)) for k in shares]
                left.sort(key=lambda f: len({halves(c, low)[0] for c in f}))  # The cheapest first.
                found += missed_in(grids, left, jobs, poll)
            else:  # Fixes the last variable, until the grids fit.
                for true, rest in (free, ones - 1), (-free, ones):
                    kept = ([c for c in f if true not in c] for f in left)
                    fixed = [frozenset(c - {-true} if -true in c else c for c in f) for f in kept]
                    pending.append((fixed, free - 1, rest))
                continue
            require(not (none and found), f"the circuit misses an input of weight {weight}")
            done += size
    return found


# === Circuits made of blocks. A truth table is an integer whose bit x is its value on the input x.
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
    """Writes each CNF as words that share no input, or else leaves it as a stray. A word accepts
    an input if each of its tables accepts the part of it in that block."""

    def __init__(self, n: int, blocks: Any, formulas: list[Formula], progress: Progress) -> None:
        fit = type(blocks) is list and 0 < len(blocks) <= 400
        fit = fit and all(are_ints(b, 1, n) and 0 < len(b) <= MAX_BLOCK for b in blocks)
        once = fit and sorted(itertools.chain(*blocks)) == list(range(1, n + 1))
        require(once, "the blocks are too large or too many, or do not hold each variable once")
        self.blocks, self.room, self.progress = blocks, MAX_BLOCK_BYTES, progress
        self.place = {v: (b, i) for b, block in enumerate(blocks) for i, v in enumerate(block)}
        self.number, self.piece = functools.cache(self._number), functools.cache(self._piece)
        self.parts, self.missed = functools.cache(self._parts), functools.cache(self._missed)
        self.homes = functools.cache(lambda c: sorted({self.place[abs(v)][0] for v in c}) or [0])
        self.weights, self.tables, self.words = functools.cache(self._weights), list[int](), []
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

    def value(self, word: Word) -> Value:
        return combine(True, [min([(math.inf, 0), *self.weights(*p)]) for p in enumerate(word)])

    def values(self, of_strays: list[Value]) -> list[Value]:
        strays = iter(of_strays)
        return [combine(False, [*map(self.value, w)]) if w else next(strays) for w in self.words]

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
        if not self.strays or sum(left.values()) > MAX_LEFT_TO_STRAYS:
            return None if self.strays else sum(left.values())
        inputs = (ones for weight in left for ones in self.each_missed(0, self.all, weight))
        return sum(not any(accepts(f, ones) for f in self.strays) for ones in inputs)


# === The theorems. A factor (a, b) stands for (a + b*sqrt(3))/3, and lambda is 1/sqrt(3).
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


# === Sound families. An input is an integer, with bit v - 1 for variable v.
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


# === The claims
def subject(what: str, n: int, t: int) -> str:
    majority = "Majority's" if t == (n + 1) // 2 else f"NOT Majority's, {(n + 1) // 2}"
    threshold = f"the threshold t = {t}, which is {majority}"
    return f"It speaks of {what} on n = {n} variables, and {threshold}."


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
    weight, count = replay([formula], document["evidence"], document["format_version"], progress)[0]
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
    require(is_int(number, 1, len(formulas)) and len(ones) < t, "no CNF has a light witness")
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


def verify_check(n: int, cnfs: Any, document: Any, progress: Progress, jobs: int) -> list[str]:
    claims, formulas = document["claims"], [formula_of(cnf) for cnf in cnfs]
    kind = kind_of(cnfs)
    k, monotone = kind.width, kind.negative == 0
    shape = {"n": n, "size": len(cnfs), "k": k, "monotone": monotone}
    others = {"threshold", "verdict", "witness", "cnfs", "coverage", "bound"}
    require(claims.keys() == {*shape, *others}, "a claim is missing, or of an unknown kind")
    agree("the circuit's shape", {key: claims[key] for key in shape}, shape)
    t, verdict, coverage = claims["threshold"], claims["verdict"], claims["coverage"]
    require(is_int(t, 0, n), "the threshold is not between 0 and n")
    evidence, version, blocks = dict(document["evidence"]), document["format_version"], None
    if version > 1 and "blocks" in evidence:
        blocks = Blocks(n, evidence.pop("blocks"), formulas, progress)
    values = replay(blocks.strays if blocks else formulas, evidence, version, progress)
    values = blocks.values(values) if blocks else values

    def rejected(weights: range, none: bool) -> int:
        found = blocks.missed_by_all(weights) if blocks else None
        require(not (none and found), f"the circuit misses an input of weight {weights[0]} or more")
        return missed(formulas, n, weights, none, progress, jobs) if found is None else found

    counts = [None if c is None or w < t else c if w == t else 0 for w, c in values]
    claimed, sound = claims["cnfs"], all(w >= t for w, _ in values)
    require(type(claimed) is list and len(claimed) == len(cnfs), "cnfs has the wrong length")
    for i, (w, c) in enumerate(values):
        agree(f"CNF {i + 1}", claimed[i], {"tau": w if c else None, "count": digits(counts[i])})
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


def verify(document: Any, progress: Progress = lambda *_: None, jobs: int = 1) -> list[str]:
    """What the certificate establishes, in sentences. Raises `Invalid` or `NotACertificate`."""
    try:
        if is_of_a_bound(document):
            findings = verify_bound(document, progress)
        elif "verdict" in document["claims"]:
            findings = verify_check(*circuit_of(document), document, progress, jobs)
        else:
            n, cnfs = circuit_of(document)
            require(len(cnfs) == 1, "there is no verdict, and a count is of one CNF")
            findings = verify_count(n, cnfs[0], document, progress)
        trusted = "; and ".join(assumptions(document))
        return [*findings, f"The bound assumes {trusted}." if trusted else "It assumes no theorem."]
    except RecursionError:
        raise Invalid("a claim is nested too deeply") from None


def usable_cores(process: str = "/proc/self") -> int:
    """SLURM and Docker allow a process only some cores, or a quota of time in a control group."""
    affinity = getattr(os, "sched_getaffinity", None)
    limits = [len(affinity(0)) if affinity else os.cpu_count() or 1]

    def text_of(path: str) -> str:
        try:
            with open(path, encoding="utf-8", errors="surrogateescape") as file:
                return file.read()
        except OSError:
            return ""

    paths = re.findall(r"^\d+:(?:|(?:.*,)?cpu(?:,.*)?):(/.*)", text_of(f"{process}/cgroup"), re.M)
    mounts = re.findall(
        r"^(?:\S+ ){3}(\S+) (\S+) .* - cgroup", text_of(f"{process}/mountinfo"), re.M
    )
    for path, (root, folder) in itertools.product(paths, mounts):
        below = os.path.relpath(path, root).split("/")
        for depth in range(len(below) + 1):
            group = os.path.join(folder, *below[:depth])
            names = ("cpu.max", "cpu.cfs_quota_us", "cpu.cfs_period_us")
            words = " ".join(text_of(f"{group}/{name}") for name in names).split()
            if len(words) == 2 and all(map(str.isdigit, words)):
                limits.append(math.ceil(int(words[0]) / int(words[1])))
    return min(limits)


def main(arguments: list[str]) -> int:
    def show(stage: str, done: int, total: int) -> None:
        if sys.stderr.isatty() and (stage.startswith("Sieving") or done % 1000 == 0):
            print(f"\x1b[K{stage}: {100 * done // total}%", end="\r", file=sys.stderr)

    if len(arguments) != 1:
        print(__doc__, file=sys.stderr)
        return 2
    try:
        findings = verify(load(arguments[0]), show, usable_cores())
        print("The certificate is valid.".ljust(40), *findings, sep="\n")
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
