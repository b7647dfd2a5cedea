"""Files with no header that pass for an edge list and are something else.

Where the other reading is all but certain, the file is refused. Where both are plausible, it is
read as edges, with a warning that names the other. `--format edges` settles it. Each function tests
for one other format, and needs nothing of the rest.
"""

import itertools
import re
from collections.abc import Iterator, Sequence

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
