"""The charts of a check: its size, its CNFs' counts, and what the first CNFs miss."""

from typing import NamedTuple

from sigma3.analysis.bounds.sentences import construction_sentence
from sigma3.analysis.verdict.overlap import Overlap
from sigma3.analysis.verdict.results import Check
from sigma3.numerals import brief
from sigma3.prose import Phrase
from sigma3.reports.charts import BLUE, GREEN, GREY, ORANGE, Chart, exponent, label_by_powers
from sigma3.reports.phrases import weight_at_least
from sigma3.reports.plotting import Axes, MaxNLocator

_MOST_DIGITS = 9  # Three entries of a legend stand side by side.
_MOST_TICKS = 8
# Markers of each size run together beyond so many.
_MOST_DOTS = 59
_MOST_CIRCLES = 40
_ROOM_FOR_A_NUMBER = 1.25  # The axis is so much longer than the longest bar.
_BESIDE_THE_END = (8, -4)  # Where that number stands, in points.
_MARGIN = 0.02  # Of an axis, so that the markers at its ends are whole.


class _Bar(NamedTuple):
    label: str
    size: int
    colour: str


def _size_chart(result: Check) -> Chart:
    known = result.best.size
    bars = [
        _Bar("lower bound", known.lower, GREY),
        _Bar("known to be enough", known.upper, GREY),
        _Bar("this circuit", result.size, BLUE),
    ]
    bars.sort(key=lambda bar: -bar.size)

    def draw(axes: Axes) -> None:
        for row, (_, size, colour) in enumerate(bars):
            end = exponent(max(1, size))
            axes.plot([0, end], [row, row], color=colour, marker="o", markevery=[1], clip_on=False)
            axes.annotate(
                brief(size), (end, row), _BESIDE_THE_END, textcoords="offset points", color=colour
            )
        axes.set_yticks(range(len(bars)), [bar.label for bar in bars])
        longest = max(1, exponent(bars[0].size))
        axes.set_xlim(0, longest * _ROOM_FOR_A_NUMBER)
        axes.set_ylim(-0.5, len(bars) - 0.5)
        axes.set_xlabel("CNFs (log scale)")
        label_by_powers(axes, "x")

    function = Phrase(weight_at_least(result.threshold), f" on {result.n} variables")
    heading = Phrase(f"Size of an OR of {result.best.kind}, for ", function)
    caption = construction_sentence(known.derivation) if known.derivation else ""
    return Chart("size", heading, caption, draw, height=1.9)


def _counts_chart(result: Check) -> Chart | None:
    """None where all the counts are alike."""
    counts = sorted((cnf.count for cnf in result.cnfs if cnf.count), reverse=True)
    if len(set(counts)) < 2:
        return None
    known = result.best.count

    def draw(axes: Axes) -> None:
        places = range(1, len(counts) + 1)
        heights = [exponent(count) for count in counts]
        marker = "." if len(counts) <= _MOST_DOTS else ""
        axes.step(places, heights, where="mid", color=BLUE, marker=marker, label="this circuit")
        label = f"upper bound, {brief(known.upper, _MOST_DIGITS)}"
        axes.axhline(exponent(known.upper), color=ORANGE, label=label)
        if not known.exact:
            label = f"best known, {brief(known.lower, _MOST_DIGITS)}"
            axes.axhline(exponent(known.lower), color=GREEN, linestyle="--", label=label)
        axes.set(xlabel="CNFs, the fullest first", ylabel="inputs accepted (log scale)")
        axes.xaxis.set_major_locator(MaxNLocator(_MOST_TICKS, integer=True))
        label_by_powers(axes)

    heading = f"Inputs of weight {result.threshold} that each CNF accepts"
    caption = f"The bound holds for all {result.best.kind} that accept no lighter input."
    return Chart("count", heading, caption, draw, height=3)


def _missed_chart(result: Check, overlap: Overlap) -> Chart | None:
    """None where fewer than two CNFs add anything."""
    missed = overlap.missed_of(result.coverage.slice)
    if len(set(missed)) < 3:
        return None
    caption = "How many the first CNFs, in the order given, still miss."
    if not overlap.exact:
        caption += f" This is estimated from {brief(overlap.points)} random inputs."
    if 0 in missed:
        none = "None" if overlap.exact else "None of those"
        caption += f" {none} is left after CNF {missed.index(0):,}."

    def draw(axes: Axes) -> None:
        marker = "o" if len(missed) <= _MOST_CIRCLES else ""
        axes.plot([exponent(count) for count in missed], color=BLUE, marker=marker)
        if 0 in missed:
            axes.axvline(missed.index(0), color=GREEN, linestyle="--", label="none left")
        scale = "log scale" if overlap.exact else "estimate"
        axes.set(xlabel="CNFs so far", ylabel=f"inputs missed ({scale})")
        axes.set_xlim(-_MARGIN * result.size, (1 + _MARGIN) * result.size)
        axes.xaxis.set_major_locator(MaxNLocator(_MOST_TICKS, integer=True))
        label_by_powers(axes)

    heading = f"Inputs of weight {result.threshold} that are still missed"
    return Chart("missed", heading, caption, draw, height=3)


def check_charts(result: Check, overlap: Overlap | None) -> list[Chart]:
    """Those that have something to show."""
    charts = [_size_chart(result), _counts_chart(result)]
    if overlap:
        charts.append(_missed_chart(result, overlap))
    return [chart for chart in charts if chart]
