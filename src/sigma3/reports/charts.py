"""What all charts share. They hold numbers and sigma3's own words, never a user's text."""

import io
import math
import textwrap
from collections.abc import Callable, Sequence
from typing import Literal, NamedTuple

from sigma3.prose import Text
from sigma3.reports.plotting import Axes, Figure, FuncFormatter, MaxNLocator, own_style

BLUE = "#1f5fa8"
ORANGE = "#c2570c"
GREEN = "#24824a"
GREY = "#6b7280"

_WIDTH = 8  # In inches, as are the heights.
_HEIGHT_OF_A_TITLE = 0.4
_HEIGHT_OF_A_FOOTNOTE = 0.15
_LETTERS_IN_A_FOOTNOTE = 110  # On one line.
_TITLE_PAD = 6  # In points.
_TITLE_PAD_OVER_A_LEGEND = 30
# Left out, so that the same report gives the same bytes.
_VARYING_METADATA = {"svg": ("Date", "Creator", "Format", "Type"), "pdf": ("CreationDate",)}

_MOST_DIGITS_ON_A_TICK = 7  # An axis with a longer number shows all as powers of ten.
_MOST_TICKS = 7
# An axis that spans fewer powers of ten needs ticks between them: at 2 and 5, or at every digit.
_DECADES_FOR_POWERS_ALONE = 2
_DECADES_FOR_EVERY_DIGIT = 0.8


class Chart(NamedTuple):
    name: str  # By which it is asked for alone.
    heading: Text
    caption: Text
    draw: Callable[[Axes], None]
    height: float


def _draw_on(axes: Axes, chart: Chart, titled: bool) -> None:
    axes.spines[["top", "right"]].set_visible(False)
    chart.draw(axes)
    labelled_lines, _ = axes.get_legend_handles_labels()
    if labelled_lines:
        axes.legend(frameon=False, loc="lower left", bbox_to_anchor=(0, 1), ncols=3)
    if titled:
        pad = _TITLE_PAD_OVER_A_LEGEND if labelled_lines else _TITLE_PAD
        axes.set_title(str(chart.heading), loc="left", pad=pad, wrap=True)


@own_style()
def rendered(
    charts: Sequence[Chart], file_format: str, titled: bool, footnotes: Sequence[str] = ()
) -> bytes:
    """One figure, as "svg" or "pdf", with the charts one under another."""
    above = _HEIGHT_OF_A_TITLE if titled else 0.0
    heights = [chart.height + above for chart in charts]
    figure = Figure(figsize=(_WIDTH, sum(heights)), layout="constrained")
    column = figure.subplots(len(charts), squeeze=False, height_ratios=heights)[:, 0]
    for chart, axes in zip(charts, column, strict=True):
        _draw_on(axes, chart, titled)
    if footnotes:
        lines = [line for note in footnotes for line in textwrap.wrap(note, _LETTERS_IN_A_FOOTNOTE)]
        figure.set_figheight(sum(heights) + len(lines) * _HEIGHT_OF_A_FOOTNOTE)
        figure.supxlabel("\n".join(lines), x=0.01, ha="left", fontsize="small", parse_math=False)
    data = io.BytesIO()
    figure.savefig(data, format=file_format, metadata=dict.fromkeys(_VARYING_METADATA[file_format]))
    return data.getvalue()


def exponent(number: int) -> float:
    """Axes hold exponents of ten, since the numbers may be beyond a float."""
    return math.log10(number) if number > 0 else math.nan


def _in_digits(power: float, _place: int) -> str:
    return f"{10**power:,.0f}"


def _as_a_power(power: float, _place: int) -> str:
    return f"$10^{{{power:.0f}}}$"


def label_by_powers(axes: Axes, which: Literal["x", "y"] = "y") -> None:
    """Labels an axis of exponents with the numbers that they stand for."""
    axis = axes.yaxis if which == "y" else axes.xaxis
    low, high = axis.get_view_interval()
    all_short = high < _MOST_DIGITS_ON_A_TICK
    if all_short and high - low < _DECADES_FOR_POWERS_ALONE:
        leading = (1, 2, 5) if high - low > _DECADES_FOR_EVERY_DIGIT else range(1, 10)
        powers = range(_MOST_DIGITS_ON_A_TICK)
        ticks = [exponent(digit * 10**power) for power in powers for digit in leading]
        visible = [tick for tick in ticks if low <= tick <= high]
        axis.set_ticks(visible or [high])
    else:
        axis.set_major_locator(MaxNLocator(_MOST_TICKS, integer=True))
    axis.set_major_formatter(FuncFormatter(_in_digits if all_short else _as_a_power))
