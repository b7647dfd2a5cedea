"""A proof by weighted branching, as values and as the JSON of a certificate.

docs/mathematics.md explains the rule, and docs/certificates.md the JSON. Numbers stay as they are
written, so that a proof is shown and stored with the decimals and fractions that its finder chose.
Nothing here is checked: that is the checker's job.
"""

from collections.abc import Mapping
from typing import Any, NamedTuple

from sigma3.analysis.bounds.written_numbers import Written

Table = Mapping[str, str]
"""Each word with its coefficient. A word has a letter for each variable: 0, 1 or a class's name."""


class VariableClass(NamedTuple):
    name: str  # One capital letter.
    weight: str
    factor: Written
    dead: bool


class ShortTable(NamedTuple):
    """For one positive clause that is not wide, whose variables have these classes."""

    classes: str
    table: Table


class Configuration(NamedTuple):
    """It has either a `table`, which stands for its average over the symmetries, or a `split`."""

    classes: str  # A letter for each variable. Variables count from 0.
    clauses: tuple[tuple[int, ...], ...]
    closed: tuple[int, ...]
    symmetries: tuple[tuple[int, ...], ...] = ()  # Each lists the images of the variables.
    table: Table | None = None
    split: int | None = None


class Argument(NamedTuple):
    """It shows S(n, t) ≤ a^t·B^n, where B is the factor of the first class, the fresh one."""

    width: int
    one_over_a: Written
    classes: tuple[VariableClass, ...]
    short: tuple[ShortTable, ...]
    configurations: tuple[Configuration, ...]
    radicand: int | None = None


def _configuration_json(configuration: Configuration) -> dict[str, object]:
    written: dict[str, object] = {
        "classes": configuration.classes,
        "clauses": [list(clause) for clause in configuration.clauses],
        "closed": list(configuration.closed),
    }
    if configuration.table is None:
        return written | {"split": configuration.split}
    if configuration.symmetries:
        written["symmetries"] = [list(images) for images in configuration.symmetries]
    return written | {"table": dict(configuration.table)}


def argument_json(argument: Argument) -> dict[str, object]:
    written: dict[str, object] = {"width": argument.width}
    if argument.radicand is not None:
        written["radicand"] = argument.radicand
    return written | {
        "one_over_a": argument.one_over_a,
        "classes": [variable_class._asdict() for variable_class in argument.classes],
        "short": [{"classes": classes, "table": dict(table)} for classes, table in argument.short],
        "configurations": [_configuration_json(each) for each in argument.configurations],
    }


def _read_configuration(written: Mapping[str, Any]) -> Configuration:
    return Configuration(
        classes=written["classes"],
        clauses=tuple(map(tuple, written["clauses"])),
        closed=tuple(written["closed"]),
        symmetries=tuple(map(tuple, written.get("symmetries", ()))),
        table=written.get("table"),
        split=written.get("split"),
    )


def read_argument(written: Mapping[str, Any]) -> Argument:
    return Argument(
        width=written["width"],
        one_over_a=written["one_over_a"],
        classes=tuple(VariableClass(**each) for each in written["classes"]),
        short=tuple(ShortTable(**each) for each in written["short"]),
        configurations=tuple(map(_read_configuration, written["configurations"])),
        radicand=written.get("radicand"),
    )
