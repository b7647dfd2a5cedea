"""A proof as a document: what it says and shows, in no format yet."""

from collections.abc import Sequence
from typing import NamedTuple

from sigma3.prose import Text
from sigma3.proving.argument import Configuration, Table as Words
from sigma3.reports.model import Table


class Paragraph(NamedTuple):
    """Its `lead` is set in bold type before the text. The `items` follow as a list."""

    lead: str
    text: Text
    items: Sequence[Text] = ()


class Chapter(NamedTuple):
    heading: str
    paragraphs: Sequence[Paragraph]
    table: Table | None = None


class ShortEntry(NamedTuple):
    classes: str
    words: Words
    cost: str


class Entry(NamedTuple):
    """A configuration, with what stands beside its drawing. A split has no `words`."""

    number: int
    configuration: Configuration
    summary: str
    facts: Sequence[str]
    words: Words


class ProofDocument(NamedTuple):
    """In the order of the page. The `legend` explains the drawing of the `example`."""

    title: str
    chapters: Sequence[Chapter]
    short_chapter: Chapter
    short: Sequence[ShortEntry]
    configuration_chapter: Chapter
    example: Configuration
    legend: Text
    entries: Sequence[Entry]
