"""How a result shows itself: `str` is its text report, and a notebook gets the same as HTML."""

import importlib


class Shown:
    """The reports import the results, so this one call goes the other way, by name."""

    def __str__(self) -> str:
        text: str = importlib.import_module("sigma3.reports.showing").as_text(self)
        return text

    def _repr_html_(self) -> str:
        page: str = importlib.import_module("sigma3.reports.showing").as_html(self)
        return page
