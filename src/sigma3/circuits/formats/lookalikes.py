"""Files with no header that pass for an edge list and are something else.

Where the other reading is all but certain, the file is refused. Where both are plausible, it is
read as edges, with a warning that names the other. `--format edges` settles it.
"""

import itertools
import re
from collections.abc import Iterator, Sequence

from sigma3.circuits.formats.parsed import LENIENT, Options
from sigma3.circuits.formats.rows import Row, Rows
from sigma3.circuits.formats.source import Source

_OR_AS_EDGES = "or, if these are edges, give --format edges"


def refuse_bits(source: Source, sample: Sequence[Row]) -> None:
    rows = [words for _, words in sample]
    if (
        rows[2:]
        and "".join(rows[0]).strip("01")
        and len({len("".join(row)) for row in rows[1:]}) == 1
    ):
        rows = rows[1:] if "0" in "".join(rows[1]) else rows  # Under their sizes, or a heading.
    words = [word for row in rows for word in row]
    if not words or any(word.strip("01") for word in words):
        return
    bits, lengths = "".join(words), {len("".join(row)) for row in rows}
    one_line_or_column = len(rows) == 1 or lengths == {1}
    padded = any(word[0] == "0" and word[1:] for word in words)
    if one_line_or_column and len(bits) >= 4 and (len(bits).bit_count() == 1 or len(bits) > 18):
        cause = (
            "this is a truth table, which is not read: write its true rows as a PLA, or the "
            "circuit as a formula"
        )
    elif len(lengths) == 1 and (min(lengths) > 2 + 2 * (len(rows) == 1) or padded):
        cause = (
            "these rows of bits are an incidence matrix or a truth table, which is not read: "
            "write each edge as the numbers of its vertices, or the table as a PLA"
        )
    else:
        return
    raise source.error(sample[0][0], f"{cause}; {_OR_AS_EDGES}")


def doubts_of_words(source: Source, sample: Sequence[Row]) -> Iterator[str]:
    """Of bits, of digits run together, and of one number for each set."""
    refuse_bits(source, sample)
    line, words = sample[0][0], [word for _, row in sample for word in row]
    singles = all(len(row) == 1 for _, row in sample)
    alone = singles or len(sample) == 1
    sets_of_digits = all(w.isdigit() and 1 < len(w) == len({*w}) for w in words) and words[1:]
    long = min(map(len, words), default=0) > 2
    rising = all(list(word) == sorted(word) for word in words)
    if sets_of_digits and (rising or alone or long):
        cause = f"{words[0]} could be the edge {{{', '.join(words[0])}}} with no separators"
        if long and alone and words[2:] and (rising or singles):
            raise source.error(
                line, f"{cause}: part the vertices by spaces, one edge a line; {_OR_AS_EDGES}"
            )
        if long or alone:
            yield source.warning(line, f"{cause}, and is read as one vertex")
            return
    if singles and any(word[1:] for word in words):
        cause = "each line is one number, which is read as an edge with one vertex"
        yield source.warning(
            line, f"{cause}, and not as a bit mask, a truth table or digits run together"
        )


def is_metis_graph(first: Sequence[int], rest: Rows) -> bool:
    """`n m`, and then the neighbours of each vertex."""
    if len(first) != 2 or len(rest) != first[0] or sum(rest.lengths) != 2 * first[1]:
        return False
    arcs = {(vertex, other) for vertex, row in enumerate(rest, 1) for other in row}
    return len(arcs) == 2 * first[1] and all(u != v and (v, u) in arcs for u, v in arcs)


def _is_set_cover(first: Sequence[int], rest: Rows) -> bool:
    """OR-Library's: `m n`, the n costs, and then each row's length and its columns."""
    (m, n), rows = first, iter(rest)
    if len(rest) <= m or {*rest.lengths} == {2}:
        return False

    def take(wanted: int, taken: list[int]) -> list[int] | None:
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


def refuse_other_formats(source: Source, line: int, first: Sequence[int], rest: Rows) -> None:
    if len(first) == 3 and first[2] in (1, 10, 11):
        m, n, kind = first
        edges = (
            [row[kind % 2 :] for row in itertools.islice(rest, m)]
            if len(rest) == m + n * (kind > 1)
            else []
        )
        fits = edges and all(edge and max(edge) <= n for edge in edges)
        plain = kind == 1 and {*rest.lengths} == {3} and not rest.repeating and rest.largest <= n
        if fits and not plain and {*rest.lengths[m:]} <= {1}:
            cause = (
                "this is hMETIS with weights, which is not read: remove them, and the header's "
                "third number"
            )
            raise source.error(line, f"{cause}; {_OR_AS_EDGES}")
    if len(first) == 2 and _is_set_cover(first, rest):
        cause = (
            "this is OR-Library's set cover format, which is not read: drop the costs and the "
            "lengths, and write each row as an edge under `p hs N M`"
        )
        raise source.error(line, f"{cause}; {_OR_AS_EDGES}")


def may_be_a_header(first: Sequence[int], rest: Rows) -> bool:
    """The first row differs from the others, and has their number or that of the vertices."""
    if not rest or not 0 < len(first) <= 4:
        return False
    counts = len(rest) in first or (len(first) < 3 and max(first) >= rest.largest)
    if len(first) not in rest.lengths:
        return counts if len(rest) > 1 or len(first) == 1 else False
    return len(first) == 3 and (first[0] == first[1] or (first[0] == len(rest) and first[2] == 1))


def sizes_in(
    source: Source, line: int, first: Sequence[int], rest: Rows, options: Options
) -> tuple[tuple[int, int] | None, str]:
    """n and m if this first pair is no edge, and a warning if it may be the other."""
    (a, b), pairs = first, rest.lengths.count(2)
    metis = "a METIS graph, which is not read: write its edges one a line"
    if b == len(rest) and rest.largest <= a:
        if is_metis_graph(first, rest):
            return (
                a,
                b,
            ), f"this line is read as `n m` and the others as edges, but this may be {metis}"
        return (a, b), "this line is read as `n m`; if it is an edge, give --format edges" * bool(
            pairs
        )
    if is_metis_graph(first, rest):
        raise source.error(line, f"this is {metis}; or, if these are edges, give --format edges")
    if a == len(rest) and rest.largest <= b and not re.search("[,;]", source.line(line)):
        mixed_and_tight = pairs < len(rest) and rest.largest == b
        if a > b or not pairs or mixed_and_tight or source.text.lstrip().startswith("%"):
            return (
                b,
                a,
            ), "this line is read as hMETIS's `m n`; if it is an edge, give --format edges"
        return None, "this line is read as an edge; if it is hMETIS's `m n`, give --format hmetis"
    stands_out = bool(rest) and not pairs
    if rest and rest.largest <= a and (stands_out or b >= a):
        if options.ignore_counts:
            return (a, b), ""
        cause = f"as `n m`, this line declares {b} edges, but {len(rest)} follow"
        way_out = f"accept that with {LENIENT}, or make it an edge with --format edges"
        raise source.error(line, f"{cause}: the file may be cut off. Correct it, {way_out}")
    if b == len(rest) and stands_out and 2 * a > rest.largest:
        cause = f"as `n m`, this line declares {a} vertices, but vertex {rest.largest} occurs"
        raise source.error(line, f"{cause}: correct it, or make it an edge with --format edges")
    doubtful = rest and (a >= rest.largest or may_be_a_header(first, rest))
    return None, "this line is read as an edge; if it is `n m` or `m n`, then m is wrong" * bool(
        doubtful
    )
