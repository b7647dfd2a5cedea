"""The charts of the reports. They hold numbers and sigma3's own words, never a user's text."""

import io
import math
from collections.abc import Callable, Sequence
from typing import NamedTuple

from sigma3.analysis.bounds.best import Best, Bracket
from sigma3.analysis.verdict.overlap import Overlap
from sigma3.analysis.verdict.results import Check
from sigma3.numerals import brief
from sigma3.reports.plotting import Axes, Figure, FuncFormatter, MaxNLocator, own_style

_BLUE, _ORANGE, _GREEN, _GREY = "#1f5fa8", "#c2570c", "#24824a", "#6b7280"


class Chart(NamedTuple):
    heading: str
    caption: str
    height: float
    draw: Callable[[Axes], None]


@own_style()
def rendered(charts: Sequence[Chart], file_format: str, titled: bool) -> bytes:
    """One figure, as "svg" or "pdf", with the charts one under another."""
    heights = [chart.height + 0.4 * titled for chart in charts]
    figure = Figure(figsize=(8, sum(heights)), layout="constrained")
    column = figure.subplots(len(charts), squeeze=False, height_ratios=heights)[:, 0]
    for chart, axes in zip(charts, column, strict=True):
        axes.spines[["top", "right"]].set_visible(False)
        chart.draw(axes)
        if has_legend := bool(axes.get_legend_handles_labels()[0]):
            axes.legend(frameon=False, loc="lower left", bbox_to_anchor=(0, 1), ncols=3)
        if titled:
            axes.set_title(chart.heading, loc="left", pad=30 if has_legend else 6, wrap=True)
    undated = ("Date", "Creator", "Format", "Type") if file_format == "svg" else ("CreationDate",)
    figure.savefig(data := io.BytesIO(), format=file_format, metadata=dict.fromkeys(undated))
    return data.getvalue()


def _log(number: int) -> float:
    """Axes hold exponents, since the numbers may be beyond a float."""
    return math.log10(number) if number > 0 else math.nan


def _label_by_powers(axes: Axes, which: str = "y") -> None:
    axis = axes.yaxis if which == "y" else axes.xaxis
    low, high = axis.get_view_interval()
    if high < 7 and high - low < 2:
        ticks = [
            _log(d * 10**e)
            for e in range(7)
            for d in ((1, 2, 5) if high - low > 0.8 else range(1, 10))
        ]
        axis.set_ticks([tick for tick in ticks if low <= tick <= high] or [high])
    else:
        axis.set_major_locator(MaxNLocator(7, integer=True))
    axis.set_major_formatter(FuncFormatter(lambda e, _: f"{10**e:,.0f}" if e < 7 else f"1e{e:.0f}"))


def size_chart(result: Check) -> Chart:
    known = result.best.size
    sizes = [
        ("lower bound", known.lower),
        ("known to be enough", known.upper),
        ("this circuit", result.size),
    ]
    sizes.sort(key=lambda size: -size[1])

    def draw(axes: Axes) -> None:
        for row, (label, size) in enumerate(sizes):
            colour, log = _BLUE if label == "this circuit" else _GREY, _log(max(1, size))
            axes.plot([0, log], [row, row], color=colour, marker="o", markevery=[1], clip_on=False)
            axes.annotate(
                brief(size), (log, row), (8, -4), textcoords="offset points", color=colour
            )
        axes.set_yticks(range(len(sizes)), [label for label, _ in sizes])
        axes.set(
            xlim=(0, max(1, _log(sizes[0][1])) * 1.25), ylim=(-0.5, 2.5), xlabel="CNFs (log scale)"
        )
        _label_by_powers(axes, "x")

    heading = (
        f"Size of an OR of {result.best.kind}, for weight ≥ {result.threshold} on {result.n} "
        "variables"
    )
    return Chart(heading, known.why[-1], 1.9, draw)


def counts_chart(result: Check) -> Chart | None:
    """None where all the counts are alike."""
    counts, known = (
        sorted((cnf.count for cnf in result.cnfs if cnf.count), reverse=True),
        result.best.count,
    )
    if len({*counts}) < 2:
        return None

    def draw(axes: Axes) -> None:
        axes.step(
            range(1, len(counts) + 1),
            [*map(_log, counts)],
            where="mid",
            color=_BLUE,
            marker="." * (len(counts) < 60),
            label="this circuit",
        )
        axes.axhline(
            _log(known.upper), color=_ORANGE, label=f"upper bound, {brief(known.upper, 9)}"
        )
        if not known.exact:
            axes.axhline(
                _log(known.lower),
                color=_GREEN,
                linestyle="--",
                label=f"best known, {brief(known.lower, 9)}",
            )
        axes.set(xlabel="CNFs, the fullest first", ylabel="inputs accepted (log scale)")
        axes.xaxis.set_major_locator(MaxNLocator(8, integer=True))
        _label_by_powers(axes)

    caption = f"The bound holds for all {result.best.kind} that accept no lighter input."
    return Chart(f"Inputs of weight {result.threshold} that each CNF accepts", caption, 3, draw)


def missed_chart(result: Check, overlap: Overlap) -> Chart | None:
    """None where fewer than two CNFs add anything."""
    total = result.coverage.slice
    missed = [
        (overlap.points - covered) * total // overlap.points for covered in (0, *overlap.covered)
    ]
    if len({*missed}) < 3:
        return None
    caption = "How many the first CNFs, in the order given, still miss."
    if not overlap.exact:
        caption += f" This is estimated from {brief(overlap.points)} random inputs."
    if 0 in missed:
        caption += (
            f" None{'' if overlap.exact else ' of those'} is left after CNF {missed.index(0):,}."
        )

    def draw(axes: Axes) -> None:
        axes.plot([*map(_log, missed)], color=_BLUE, marker="o" * (len(missed) <= 40))
        if 0 in missed:
            axes.axvline(missed.index(0), color=_GREEN, linestyle="--", label="none left")
        axes.set(
            xlabel="CNFs so far",
            ylabel="inputs missed (log scale)" if overlap.exact else "inputs missed (estimate)",
        )
        axes.set_xlim(-0.02 * result.size, 1.02 * result.size)
        axes.xaxis.set_major_locator(MaxNLocator(8, integer=True))
        _label_by_powers(axes)

    return Chart(f"Inputs of weight {result.threshold} that are still missed", caption, 3, draw)


def _bracket_chart(
    heading: str,
    caption: str,
    ylabel: str,
    rows: Sequence[tuple[int, Bracket]],
    labels: tuple[str, str],
    as_base: bool,
) -> Chart:
    def height(n: int, value: int) -> float:
        return float(10 ** (_log(value) / n)) if as_base else _log(value)

    def draw(axes: Axes) -> None:
        ns = [n for n, _ in rows]
        lower, upper = (
            [height(n, getattr(known, end)) for n, known in rows] for end in ("lower", "upper")
        )
        marker = "." * (len(ns) < 80)
        axes.plot(ns, upper, color=_ORANGE, marker=marker, label=labels[1])
        axes.plot(ns, lower, color=_BLUE, marker=marker, label=labels[0])
        axes.fill_between(ns, lower, upper, color=_GREY, alpha=0.15, label="open")
        axes.set(xlabel="n", ylabel=ylabel)
        axes.xaxis.set_major_locator(MaxNLocator(10, integer=True))
        if not as_base:
            _label_by_powers(axes)

    return Chart(heading, caption, 3.2, draw)


def bracket_charts(bests: Sequence[Best], about: str) -> list[Chart]:
    """Against n, so there are none for a single n. `about` names the kind and the threshold."""
    bests = [best for best in bests if best.n]
    if len({best.n for best in bests}) < 2:
        return []
    sizes, counts = (
        [(best.n, getattr(best, part)) for best in bests] for part in ("size", "count")
    )
    of_size, of_count = ("lower bound", "known to be enough"), ("best known CNF", "upper bound")
    return [
        _bracket_chart(
            f"The least size: {about}",
            "The fewest CNFs of a circuit lies in the band.",
            "CNFs (log scale)",
            sizes,
            of_size,
            False,
        ),
        _bracket_chart(
            f"The least size as cⁿ: {about}",
            "The same band, as the n-th root of the size.",
            "c",
            sizes,
            of_size,
            True,
        ),
        _bracket_chart(
            f"The largest count: {about}",
            "The most inputs of weight t that one CNF accepts, if it accepts no lighter one.",
            "inputs (log scale)",
            counts,
            of_count,
            False,
        ),
    ]
