"""The works that sigma3 cites. The checker has its own list, since it imports nothing."""

from typing import NamedTuple


class Source(NamedTuple):
    authors: str
    title: str
    place: str

    def __str__(self) -> str:
        return f"{self.authors}, {self.place}"


PAPER = Source(
    "Gurumukhani, Paturi, Pudlák, Saks and Talebanfard",
    "Local Enumeration and Majority Lower Bounds",
    "CCC 2024",
)
PREPRINT = Source(
    "Gurumukhani, Kleber, Paturi, Rosin, Saks and Talebanfard",
    "Optimal Monotone Depth-Three Circuit Lower Bounds for Majority",
    "arXiv 2601.04072, a preprint",
)
TIGHT_BOUND = PREPRINT._replace(place="arXiv 2601.04072, version 3")
