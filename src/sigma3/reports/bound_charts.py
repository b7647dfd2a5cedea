"""The charts of a range of bounds: each bracket as a band, against n."""

from collections.abc import Sequence
from typing import NamedTuple

from sigma3.analysis.bounds.best import Best, Bracket
from sigma3.reports.charts import BLUE, GREY, ORANGE, Chart, exponent, label_by_powers
from sigma3.reports.plotting import Axes, MaxNLocator

_MOST_DOTS = 79  # More would run together.
_MOST_TICKS = 10


class _Band(NamedTuple):
    """A bracket for each n, and what its two ends are called."""

    ns: Sequence[int]
    brackets: Sequence[Bracket]
    lower_label: str
    upper_label: str


def _band_chart(
    band: _Band, name: str, heading: str, caption: str, ylabel: str, as_base: bool = False
) -> Chart:
    """`as_base` shows n-th roots, in place of a logarithmic scale."""

    def height(n: int, value: int) -> float:
        return float(10 ** (exponent(value) / n)) if as_base else exponent(value)

    def draw(axes: Axes) -> None:
        points = list(zip(band.ns, band.brackets, strict=True))
        lower = [height(n, bracket.lower) for n, bracket in points]
        upper = [height(n, bracket.upper) for n, bracket in points]
        marker = "." if len(points) <= _MOST_DOTS else ""
        axes.plot(band.ns, upper, color=ORANGE, marker=marker, label=band.upper_label)
        axes.plot(band.ns, lower, color=BLUE, marker=marker, label=band.lower_label)
        axes.fill_between(band.ns, lower, upper, color=GREY, alpha=0.15, label="open")
        axes.set(xlabel="n", ylabel=ylabel)
        axes.xaxis.set_major_locator(MaxNLocator(_MOST_TICKS, integer=True))
        if not as_base:
            label_by_powers(axes)

    return Chart(name, heading, caption, draw, height=3.2)


def bracket_charts(bests: Sequence[Best], about: str) -> list[Chart]:
    """There are none for a single n. `about` names the kind and the threshold."""
    bests = [best for best in bests if best.n]
    ns = [best.n for best in bests]
    if len(set(ns)) < 2:
        return []
    sizes = _Band(ns, [best.size for best in bests], "lower bound", "known to be enough")
    counts = _Band(ns, [best.count for best in bests], "best known CNF", "upper bound")
    return [
        _band_chart(
            sizes,
            "size",
            f"The least size: {about}",
            "The fewest CNFs of a circuit lies in the band.",
            ylabel="CNFs (log scale)",
        ),
        _band_chart(
            sizes,
            "base",
            f"The least size as cⁿ: {about}",
            "The same band, as the n-th root of the size.",
            ylabel="c",
            as_base=True,
        ),
        _band_chart(
            counts,
            "count",
            f"The largest count: {about}",
            "The most inputs of weight t that one CNF accepts, if it accepts no lighter one.",
            ylabel="inputs (log scale)",
        ),
    ]
