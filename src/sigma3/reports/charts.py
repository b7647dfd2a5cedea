"""The charts of the HTML reports, as inline SVG. They hold numbers only, never a user's text."""

import io
import math
from collections.abc import Sequence
from typing import Any

from sigma3.analysis.bounds.bound import Bound
from sigma3.analysis.bounds.theorems import SOURCES
from sigma3.analysis.verdict.overlap import Overlap
from sigma3.numerals import brief
from sigma3.reports.plotting import Axes, Figure, FuncFormatter, MaxNLocator, own_style

_BLUE, _ORANGE, _GREEN, _GREY = "#1f5fa8", "#c2570c", "#24824a", "#6b7280"


def _axes(height: float) -> Axes:
    axes = Figure(figsize=(8, height), layout="constrained").add_subplot()
    axes.spines[["top", "right"]].set_visible(False)
    return axes


def _svg(axes: Axes) -> str:
    text, figure = io.StringIO(), axes.get_figure(root=True)
    assert figure
    figure.savefig(
        text, format="svg", metadata=dict.fromkeys(("Date", "Creator", "Format", "Type"))
    )
    return text.getvalue()[text.getvalue().index("<svg") :]


def _ratio(part: int, whole: int) -> float:
    """For drawing only. Exact division first, because both may be beyond a float."""
    return min(part * 10**9 // whole, 10**18) / 10**9


def _power_of_ten(exponent: float, _: int) -> str:
    return f"{10**exponent:,.0f}" if exponent < 7 else f"1e{exponent:.0f}"


@own_style()
def size_chart(sizes: Sequence[tuple[str, int, bool]]) -> str:
    """Sizes on a log scale: each with its label, and whether it is this circuit's."""
    axes = _axes(0.7 + 0.4 * len(sizes))
    ordered = sorted(sizes, key=lambda size: -size[1])
    logs = [math.log10(max(1, size)) for _, size, _ in ordered]
    for row, ((_, size, own), log) in enumerate(zip(ordered, logs, strict=True)):
        colour = _BLUE if own else _GREY
        axes.plot([0, log], [row, row], color=colour, marker="o", markevery=[1], clip_on=False)
        axes.annotate(brief(size), (log, row), (8, -4), textcoords="offset points", color=colour)
    axes.set_yticks(range(len(ordered)), [label for label, _, _ in ordered])
    axes.set(
        xlim=(0, max(1, *logs) * 1.25), ylim=(-0.5, len(ordered) - 0.5), xlabel="CNFs (log scale)"
    )
    axes.xaxis.set_major_locator(MaxNLocator(6, integer=True))
    axes.xaxis.set_major_formatter(FuncFormatter(_power_of_ten))
    return _svg(axes)


@own_style()
def counts_chart(counts: Sequence[int], b: int, best_known: int) -> str:
    axes = _axes(2.6)
    shares = [100 * _ratio(count, b) for count in counts]
    axes.hist(shares, bins=[edge - 1 for edge in range(0, 104, 2)], color=_BLUE)
    axes.axvline(100, color=_ORANGE, label=f"b = {brief(b)}")
    best = 100 * _ratio(best_known, b)
    axes.axvline(best, color=_GREEN, linestyle="--", label=f"best known = {brief(best_known)}")
    axes.set(xlim=(-2, 103), xlabel="models of weight t, in % of b", ylabel="CNFs")
    axes.yaxis.set_major_locator(MaxNLocator(5, integer=True))
    axes.legend(frameon=False, loc="lower left", bbox_to_anchor=(0, 1), ncols=2)
    return _svg(axes)


@own_style()
def coverage_chart(overlap: Overlap, counts: Sequence[int], total: int) -> str:
    axes = _axes(3)
    covered = [0.0, *(100 * _ratio(part, overlap.points) for part in overlap.covered)]
    summed, running = [0.0], 0
    for count in counts:
        running += count
        summed.append(min(100.0, 100 * _ratio(running, total)))
    marker = "o" if len(counts) <= 30 else ""
    axes.plot(summed, color=_GREY, linestyle="--", marker=marker, label="if no CNFs overlapped")
    axes.plot(covered, color=_BLUE, marker=marker, label="covered")
    axes.fill_between(
        range(len(covered)), covered, summed, color=_ORANGE, alpha=0.15, label="overlap"
    )
    axes.set(ylim=(0, 104), xlabel="CNFs, in the order given", ylabel="% of the slice")
    axes.xaxis.set_major_locator(MaxNLocator(8, integer=True))
    axes.legend(frameon=False, loc="lower left", bbox_to_anchor=(0, 1), ncols=3)
    return _svg(axes)


@own_style()
def bounds_chart(bounds: Sequence[Bound], best_known: Sequence[int], per_variable: bool) -> str:
    """Each bound and the construction against n: as powers of ten, or as their n-th roots."""
    axes = _axes(3.4)

    def plot(values: Sequence[int | None], **style: Any) -> None:
        points = [(b.n, math.log10(v)) for b, v in zip(bounds, values, strict=True) if v and b.n]
        heights = [10 ** (log / n) if per_variable else log for n, log in points]
        if points:
            axes.plot([n for n, _ in points], heights, marker="." * (len(points) < 80), **style)

    for name in SOURCES:
        plot([bound.bounds.get(name) for bound in bounds], label=name)
    plot([bound.best.count.upper for bound in bounds], label="best bound", color="black")
    plot(best_known, label="best known", color="black", linestyle="--")
    axes.set(xlabel="n", ylabel="n-th root of the count" if per_variable else "models of weight t")
    axes.xaxis.set_major_locator(MaxNLocator(10, integer=True))
    if not per_variable:
        axes.yaxis.set_major_locator(MaxNLocator(6, integer=True))
        axes.yaxis.set_major_formatter(FuncFormatter(_power_of_ten))
    if axes.lines:
        axes.legend(frameon=False, loc="lower left", bbox_to_anchor=(0, 1), ncols=6)
    return _svg(axes)
