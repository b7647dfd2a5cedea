"""A configuration and its table, in the form that formal/Weighted checks.

That checker knows the exchanges of twins, and no other symmetry. So each word is shared out here
over its images under the table's symmetries, which gives the same average.
"""

import math
from collections import defaultdict
from fractions import Fraction
from typing import NamedTuple

from sigma3.certificates.checker import Configuration, twins_in
from sigma3.certificates.coq import terms
from sigma3.certificates.coq.theory import BeyondCoq

# Coq takes about a millisecond to read a word, and more to check it.
MAX_WORDS_OF_A_TABLE = 100_000

Groups = list[list[int]]
"""The variables of a configuration, by twins. Coq numbers them in this order."""


class WrittenTable(NamedTuple):
    term: str
    words: int


def role_term(configuration: Configuration, variable: int, names: str) -> str:
    place = names.index(configuration.classes[variable])
    closed = terms.truth(variable in configuration.closed)
    in_clauses = "".join("1" if variable in clause else "0" for clause in configuration.clauses)
    return f'(role_with {place} {closed} "{in_clauses}")'


def groups_term(configuration: Configuration, groups: Groups, names: str) -> str:
    written = []
    for group in groups:
        written.append(f"Group {role_term(configuration, group[0], names)} {len(group)}")
    return terms.listed(written)


def configuration_term(configuration: Configuration, groups: Groups, names: str) -> str:
    return f"Configuration {len(configuration.clauses)} {groups_term(configuration, groups, names)}"


def ordered_twins(configuration: Configuration, names: str) -> Groups:
    """In the order of their classes, in which Coq looks for the table of a short clause."""
    return sorted(twins_in(configuration), key=lambda g: names.index(configuration.classes[g[0]]))


def _in_coqs_order(word: str, groups: Groups) -> str:
    """Words that differ by exchanges of twins come out the same."""
    letters: list[str] = []
    for group in groups:
        letters += sorted(map(word.__getitem__, group))
    return "".join(letters)


def _orbit(word: str, configuration: Configuration, groups: Groups) -> set[str]:
    orbit = {_in_coqs_order(word, groups)}
    pending = [word]
    while pending:
        known = pending.pop()
        for images in configuration.symmetries:
            image = "".join(known[variable] for variable in images)
            spelling = _in_coqs_order(image, groups)
            if spelling not in orbit:
                orbit.add(spelling)
                pending.append(image)
        _require_few(len(orbit))
    return orbit


def _require_few(words: int) -> None:
    if words > MAX_WORDS_OF_A_TABLE:
        raise BeyondCoq(f"a table has more than {MAX_WORDS_OF_A_TABLE:,} words with their images")


def written_table(configuration: Configuration, groups: Groups, names: str) -> WrittenTable:
    shares: dict[str, Fraction] = defaultdict(Fraction)
    for word, coefficient in (configuration.table or {}).items():
        orbit = _orbit(word, configuration, groups)
        for image in orbit:
            shares[image] += coefficient / len(orbit)
        _require_few(len(shares))
    scale = math.lcm(*(share.denominator for share in shares.values()))
    lines = [f'Line {share * scale} "{word}"' for word, share in sorted(shares.items())]
    return WrittenTable(f'spelled "{names}" {scale} {terms.listed_by_lines(lines)}', len(lines))
