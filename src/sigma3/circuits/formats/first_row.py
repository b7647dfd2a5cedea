"""Is the first row of bare numbers an edge, or does it give the sizes of what follows?

A reading that fits the other rows exactly comes first: `n m`, then METIS's, then hMETIS's `m n`.
Next come those that nearly fit, which point to a damaged file. What is left is an edge. Wherever a
second reading is plausible, a warning names it.
"""

import re
from collections.abc import Sequence
from typing import NamedTuple

from sigma3.circuits.formats.lookalikes import OR_AS_EDGES, is_metis_graph
from sigma3.circuits.formats.parsed import LENIENT, Options
from sigma3.circuits.formats.rows import Rows
from sigma3.circuits.formats.source import Source

_LONGEST_HEADER = 4  # Numbers. METIS's has up to four.
_METIS = "a METIS graph, which is not read: write its edges one a line"


class Reading(NamedTuple):
    sizes: tuple[int, int] | None  # n and m, or None if the row is an edge.
    doubt: str = ""


def _may_be_a_header(first: Sequence[int], rest: Rows) -> bool:
    """The first row differs from the others, and has their number or that of the vertices."""
    if not rest or not 0 < len(first) <= _LONGEST_HEADER:
        return False
    if len(first) in rest.lengths:
        if len(first) != 3:
            return False
        square_matrix = first[0] == first[1]  # MatrixMarket's `n n entries`.
        weighted_hmetis = first[0] == len(rest) and first[2] == 1
        return square_matrix or weighted_hmetis
    if len(rest) == 1 and len(first) > 1:  # Two rows of different lengths are just two edges.
        return False
    counts_the_rows = len(rest) in first
    counts_the_vertices = len(first) <= 2 and max(first) >= rest.largest
    return counts_the_rows or counts_the_vertices


def _as_n_and_m(first: Sequence[int], rest: Rows) -> Reading | None:
    n, m = first
    if m != len(rest) or rest.largest > n:
        return None
    if is_metis_graph(first, rest):
        doubt = f"this line is read as `n m` and the others as edges, but this may be {_METIS}"
    elif 2 in rest.lengths:
        doubt = "this line is read as `n m`; if it is an edge, give --format edges"
    else:
        doubt = ""
    return Reading((n, m), doubt)


def _as_hmetis(source: Source, line: int, first: Sequence[int], rest: Rows) -> Reading | None:
    """In a plain graph, many an edge fits `m n` by chance. So it takes one more sign."""
    m, n = first
    if m != len(rest) or rest.largest > n or re.search("[,;]", source.line(line)):
        return None
    pairs = rest.lengths.count(2)
    signs = (
        m > n,  # As an edge, it would have a vertex beyond all the others.
        pairs == 0,
        pairs < len(rest) and rest.largest == n,
        source.text.lstrip().startswith("%"),  # That is hMETIS's kind of comment.
    )
    if any(signs):
        doubt = "this line is read as hMETIS's `m n`; if it is an edge, give --format edges"
        return Reading((n, m), doubt)
    doubt = "this line is read as an edge; if it is hMETIS's `m n`, give --format hmetis"
    return Reading(None, doubt)


def _as_a_damaged_header(
    source: Source, line: int, first: Sequence[int], rest: Rows, options: Options
) -> Reading | None:
    n, m = first
    if not rest:
        return None
    is_the_only_pair = 2 not in rest.lengths
    if rest.largest <= n and (is_the_only_pair or m >= n):
        if options.ignore_counts:
            return Reading((n, m))
        cause = f"as `n m`, this line declares {m} edges, but {len(rest)} follow"
        way_out = f"accept that with {LENIENT}, or make it an edge with --format edges"
        raise source.error(line, f"{cause}: the file may be cut off. Correct it, {way_out}")
    n_is_near = 2 * n > rest.largest
    if m == len(rest) and is_the_only_pair and n_is_near:
        cause = f"as `n m`, this line declares {n} vertices, but vertex {rest.largest} occurs"
        raise source.error(line, f"{cause}: correct it, or make it an edge with --format edges")
    return None


def _of_a_pair(
    source: Source, line: int, first: Sequence[int], rest: Rows, options: Options
) -> Reading:
    if reading := _as_n_and_m(first, rest):
        return reading
    if is_metis_graph(first, rest):
        raise source.error(line, f"this is {_METIS}; {OR_AS_EDGES}")
    if reading := _as_hmetis(source, line, first, rest):
        return reading
    if reading := _as_a_damaged_header(source, line, first, rest, options):
        return reading
    if rest and (first[0] >= rest.largest or _may_be_a_header(first, rest)):
        doubt = "this line is read as an edge; if it is `n m` or `m n`, then m is wrong"
        return Reading(None, doubt)
    return Reading(None)


def reading_of(
    source: Source, line: int, first: Sequence[int], rest: Rows, options: Options
) -> Reading:
    if len(first) == 2:
        return _of_a_pair(source, line, first, rest, options)
    if _may_be_a_header(first, rest):
        remedy = "if it counts the vertices or the edges, write `p hs N M` in its place"
        return Reading(None, f"this line is read as an edge; {remedy}")
    return Reading(None)
