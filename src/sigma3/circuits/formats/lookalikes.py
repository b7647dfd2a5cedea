"""What a file of bare numbers is, where nothing in it says so.

It may pass for an edge list and be something else. Where the other reading is all but certain, the
file is refused. Where both are plausible, a warning names the other. `--format edges` settles it.

Its first row may give sizes. A reading that fits the other rows exactly comes first: `n m`, then
METIS's, then hMETIS's `m n`. Next come those that nearly fit, which point to a damaged file. What
is left is an edge.
"""

import itertools
import re
from collections.abc import Iterator, Sequence
from typing import NamedTuple

from sigma3.circuits.formats.parsed import LENIENT, Options
from sigma3.circuits.formats.rows import Row, Rows
from sigma3.circuits.formats.source import Source

OR_AS_EDGES = "or, if these are edges, give --format edges"
# The comments with which NetworkX's `write_adjlist` starts: the command, and then the time.
ADJACENCY_LIST = re.compile(r"\s*(?:#.*\s*)?# *GMT \w{3} \w{3} +\d+ [\d:]+ \d{4}", re.I)

_SHORTEST_TRUTH_TABLE = 4  # That of two variables.
_MOST_DIGITS_OF_A_NUMBER = 18  # More bits than this are no number, whatever their count.
# As an edge, `0 1` is ordinary, and a lone line `101` is too. Rows of so many bits are not.
_SHORTEST_ROW_OF_BITS = 3
_SHORTEST_LONE_ROW_OF_BITS = 5
# `12` is as likely a vertex as the edge {1, 2}. Three words like `124` are hardly vertices.
_FEWEST_DIGITS_RUN_TOGETHER = 3
_FEWEST_WORDS_RUN_TOGETHER = 3
# The third number of hMETIS's header: its units say that edges have weights, its tens vertices.
_HMETIS_WEIGHTS = {1: (True, False), 10: (False, True), 11: (True, True)}
_LONGEST_HEADER = 4  # Numbers. METIS's has up to four.
_METIS = "a METIS graph, which is not read: write its edges one a line"


def _without_a_heading(rows: list[list[str]]) -> list[list[str]]:
    """A matrix may stand under its sizes or under a heading, which are no bits."""
    if len(rows) < 3:
        return rows
    first, *others = ("".join(row) for row in rows)
    equally_long = len(set(map(len, others))) == 1
    return rows[1:] if first.strip("01") and equally_long and "0" in others[0] else rows


def _is_a_truth_table(rows: list[str]) -> bool:
    """One line or one column, with a bit for each input."""
    bits = sum(map(len, rows))
    one_line_or_column = len(rows) == 1 or bits == len(rows)
    plausible = bits.bit_count() == 1 or bits > _MOST_DIGITS_OF_A_NUMBER
    return one_line_or_column and bits >= _SHORTEST_TRUTH_TABLE and plausible


def _is_a_matrix(rows: list[str], words: list[str]) -> bool:
    if len(set(map(len, rows))) != 1:
        return False
    has_leading_zeros = any(word[0] == "0" and len(word) > 1 for word in words)
    shortest = _SHORTEST_LONE_ROW_OF_BITS if len(rows) == 1 else _SHORTEST_ROW_OF_BITS
    return has_leading_zeros or len(rows[0]) >= shortest


def refuse_bits(source: Source, sample: Sequence[Row]) -> None:
    cells = _without_a_heading([words for _, words in sample])
    words = [word for row in cells for word in row]
    if not words or any(word.strip("01") for word in words):
        return
    rows = ["".join(row) for row in cells]
    if _is_a_truth_table(rows):
        what = "this is a truth table"
        way_out = "write its true rows as a PLA, or the circuit as a formula"
    elif _is_a_matrix(rows, words):
        what = "these rows of bits are an incidence matrix or a truth table"
        way_out = "write each edge as the numbers of its vertices, or the table as a PLA"
    else:
        return
    raise source.error(sample[0][0], f"{what}, which is not read: {way_out}; {OR_AS_EDGES}")


def _is_a_set_of_digits(word: str) -> bool:
    return word.isdigit() and 1 < len(word) == len(set(word))


def _doubt_of_digits_run_together(source: Source, sample: Sequence[Row]) -> str | None:
    """Papers write the edge {1, 2, 4} as 124."""
    line = sample[0][0]
    words = [word for _, row in sample for word in row]
    if len(words) < 2 or not all(map(_is_a_set_of_digits, words)):
        return None
    one_a_line = all(len(row) == 1 for _, row in sample)
    each_could_be_an_edge = one_a_line or len(sample) == 1
    are_long = min(map(len, words)) >= _FEWEST_DIGITS_RUN_TOGETHER
    are_sorted = all(list(word) == sorted(word) for word in words)
    are_many = len(words) >= _FEWEST_WORDS_RUN_TOGETHER
    cause = f"{words[0]} could be the edge {{{', '.join(words[0])}}} with no separators"
    if each_could_be_an_edge and are_long and are_many and (are_sorted or one_a_line):
        way_out = "part the vertices by spaces, one edge a line"
        raise source.error(line, f"{cause}: {way_out}; {OR_AS_EDGES}")
    if each_could_be_an_edge or are_long:
        return source.warning(line, f"{cause}, and is read as one vertex")
    return None


def doubts_of_words(source: Source, sample: Sequence[Row]) -> Iterator[str]:
    """Of bits, of digits run together, and of one number for each set."""
    refuse_bits(source, sample)
    if doubt := _doubt_of_digits_run_together(source, sample):
        yield doubt
    elif all(len(row) == 1 for _, row in sample) and any(len(row[0]) > 1 for _, row in sample):
        cause = "each line is one number, which is read as an edge with one vertex"
        others = "a bit mask, a truth table or digits run together"
        yield source.warning(sample[0][0], f"{cause}, and not as {others}")


def heading_of_pandas(sample: Sequence[Row]) -> str | None:
    """A data frame with no names for its columns is written under their numbers."""
    heading = sample[0][1]
    if len(sample) < 2 or len(heading) < 2 or heading != [*map(str, range(len(heading)))]:
        return None
    way_out = "remove it and any column of row numbers, as header=False and index=False do"
    return f"if this line is a heading, as pandas writes one, {way_out}"


def _start_with_their_length(rows: Rows) -> bool:
    """A first row may count them. In a star around vertex 1, every pair does so by chance."""
    first = next(iter(rows), [])
    skipping = int(len(first) <= 2 and len(rows) - 1 in first)
    body = itertools.islice(rows, skipping, None)
    if len(rows) < skipping + 2 or not all(row[:1] == [len(row) - 1] for row in body):
        return False
    return max(rows.lengths[skipping:]) > 2


def _is_an_adjacency_list(rows: Rows) -> bool:
    """Each vertex starts one row. The last has nothing left to list."""
    if len(rows) < 3 or rows.lengths[-1] != 1 or min(rows.lengths) == 0 or max(rows.lengths) == 1:
        return False
    firsts = {row[0] for row in rows}
    return len(firsts) == len(rows) and all(firsts.issuperset(row) for row in rows)


def doubts_of_rows(source: Source, rows: Rows) -> list[str]:
    """Of rows whose first number may be no vertex of an edge."""
    if _start_with_their_length(rows):
        cause = "each row starts with what could be its length, and that is read as a vertex"
        return [source.warning(rows.lines[0], f"{cause}: if these are lengths, remove them")]
    if _is_an_adjacency_list(rows):
        cause = "each row is read as one edge; if this is an adjacency list"
        return [source.warning(rows.lines[0], f"{cause}, give --format adjacency")]
    return []


def is_metis_graph(first: Sequence[int], rest: Rows) -> bool:
    """`n m`, and then the neighbours of each vertex."""
    if len(first) != 2 or len(rest) != first[0] or sum(rest.lengths) != 2 * first[1]:
        return False
    arcs = {(vertex, other) for vertex, row in enumerate(rest, 1) for other in row}
    return len(arcs) == 2 * first[1] and all(u != v and (v, u) in arcs for u, v in arcs)


def _is_set_cover(first: Sequence[int], rest: Rows) -> bool:
    """OR-Library's: `m n`, the n costs, and then each row's length and its columns."""
    if len(first) != 2:
        return False
    m, n = first
    if len(rest) <= m or set(rest.lengths) == {2}:
        return False
    rows = iter(rest)

    def take(wanted: int, taken: list[int]) -> list[int] | None:
        """So many numbers, if they end where a line does."""
        while len(taken) < wanted and (row := next(rows, None)):
            taken += row
        return taken if len(taken) == wanted else None

    if not take(n, []):
        return False
    for _ in range(m):
        length, *start = next(rows, None) or [0]
        columns = take(length, start)
        if not columns or max(columns) > n:
            return False
    return next(rows, None) is None


def _is_weighted_hmetis(first: Sequence[int], rest: Rows) -> bool:
    """`m n kind`, the m edges, each perhaps after its weight, and perhaps the vertices' weights."""
    if len(first) != 3 or first[2] not in _HMETIS_WEIGHTS:
        return False
    m, n, kind = first
    edges_have_weights, vertices_have_weights = _HMETIS_WEIGHTS[kind]
    if m == 0 or len(rest) != (m + n if vertices_have_weights else m):
        return False
    edges = (row[1:] if edges_have_weights else row for row in itertools.islice(rest, m))
    if not all(edge and max(edge) <= n for edge in edges) or not set(rest.lengths[m:]) <= {1}:
        return False
    plain_triples = set(rest.lengths) == {3} and not rest.repeating and rest.largest <= n
    return vertices_have_weights or not plain_triples


def refuse_other_formats(source: Source, line: int, first: Sequence[int], rest: Rows) -> None:
    if _is_weighted_hmetis(first, rest):
        what = "this is hMETIS with weights"
        way_out = "remove them, and the header's third number"
    elif _is_set_cover(first, rest):
        what = "this is OR-Library's set cover format"
        way_out = "drop the costs and the lengths, and write each row as an edge under `p hs N M`"
    else:
        return
    raise source.error(line, f"{what}, which is not read: {way_out}; {OR_AS_EDGES}")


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
