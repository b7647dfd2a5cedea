"""Any result as its text report, and as HTML for a notebook."""

import html
from collections.abc import Callable
from typing import Any

from sigma3.reports.bound_table import best_text, bound_text
from sigma3.reports.check_text import check_text
from sigma3.reports.found_text import found_text
from sigma3.reports.phrases import label_and_text
from sigma3.reports.plain_text import count_text, solution_text, verification_text
from sigma3.reports.tree_text import tree_text

_REPORTS: dict[str, Callable[[Any], str]] = {
    "Best": best_text,
    "Bound": bound_text,
    "Check": check_text,
    "Count": count_text,
    "FoundCircuit": found_text,
    "FoundFormula": found_text,
    "Solution": solution_text,
    "Tree": tree_text,
    "Verification": verification_text,
}


def as_text(result: object) -> str:
    return next(_REPORTS[c.__name__] for c in type(result).__mro__ if c.__name__ in _REPORTS)(
        result
    )


def as_html(result: object) -> str:
    sentence, *lines = filter(None, as_text(result).split("\n"))
    style = 'style="text-align: left; vertical-align: top"'
    cells = (map(html.escape, map(str.strip, label_and_text(line))) for line in lines)
    rows = "".join(
        f"<tr><th {style}>{label}</th><td {style}>{text}</td></tr>" for label, text in cells
    )
    return f"<p><strong>{html.escape(sentence)}</strong></p>" + f"<table>{rows}</table>" * bool(
        rows
    )
