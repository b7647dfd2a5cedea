"""How a result shows itself: `str` is its text report, and a notebook gets the same as HTML."""


class Shown:
    """The base of the results that have a report.

    Reports import results, so these methods hold the package's only import against its order.
    tests/test_layout.py declares it, and fails on any other.
    """

    def __str__(self) -> str:
        from sigma3.reports.showing import text_of

        return text_of(self)

    def _repr_html_(self) -> str:
        from sigma3.reports.showing import html_of

        return html_of(self)
