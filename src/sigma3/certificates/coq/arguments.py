"""A proof by weighted branching as Coq files: its outline, its tables in parts, and checks."""

import math
from typing import NamedTuple

from sigma3.certificates import checker
from sigma3.certificates.checker import Argument, Surd
from sigma3.certificates.coq import terms, word_tables
from sigma3.certificates.coq.splits import Splits

# A file of tables is closed at this many words. Smaller files would each pay for Coq's start, and
# larger ones would share the cores less evenly.
WORDS_A_PART = 2_000

CHECKER = "Sigma3.Weighted.Checker"
CONCLUSIONS = "Sigma3.Weighted.Conclusions"
_LIBRARY = [
    "Sigma3.Numbers.Surds",
    "Sigma3.Weighted.Argument",
    "Sigma3.Weighted.Spelling",
    CHECKER,
]


class Part(NamedTuple):
    """Some configurations and their tables, as terms."""

    configurations: list[str]
    tables: list[str]


class WrittenArgument(NamedTuple):
    """`outline` is the full name of the data, and `checked` that of the proof that it holds."""

    files: dict[str, str]
    module: str
    outline: str
    checked: str


def _parameters_term(argument: Argument) -> str:
    classes = argument.classes.values()
    weight_unit = math.lcm(*(each.weight.denominator for each in classes))
    prices = [argument.one_over_a, *(each.factor for each in classes)]
    price_unit = math.lcm(*(price.denominator for price in prices))

    def surd_term(price: Surd) -> str:
        times = price_unit // price.denominator
        return f"(Surd ({price.whole * times}) ({price.roots * times}))"

    class_terms = [
        f"Class {each.weight * weight_unit} {surd_term(each.factor)} {terms.truth(each.dead)}"
        for each in classes
    ]
    fields = {
        "wide_length": argument.width,
        "radicand": argument.one_over_a.radicand,
        "weight_unit": weight_unit,
        "price_unit": price_unit,
        "one_over_a": surd_term(argument.one_over_a),
        "classes": terms.listed(class_terms),
    }
    return terms.record(fields)


def _short_term(argument: Argument) -> str:
    names = "".join(argument.classes)
    entries = []
    for classes, table in argument.short:
        clause = checker.one_clause(classes)._replace(table=table)
        groups = word_tables.ordered_twins(clause, names)
        written = word_tables.written_table(clause, groups, names)
        entries.append(f"({word_tables.groups_term(clause, groups, names)}, {written.term})")
    return terms.listed_by_lines(entries)


def _parts(argument: Argument) -> list[Part]:
    names = "".join(argument.classes)
    parts = []
    words = WORDS_A_PART
    for configuration in argument.configurations:
        if configuration.split is not None:
            continue
        if words >= WORDS_A_PART:
            parts.append(Part([], []))
            words = 0
        groups = word_tables.ordered_twins(configuration, names)
        written = word_tables.written_table(configuration, groups, names)
        parts[-1].configurations.append(
            word_tables.configuration_term(configuration, groups, names)
        )
        parts[-1].tables.append(written.term)
        words += written.words
    return parts


def _outline_file(argument: Argument, name: str, parts: list[Part]) -> str:
    splits = Splits(argument)
    fields = {
        "outline_parameters": "parameters",
        "short": "short_tables",
        "tabled": terms.listed(f"part{number}" for number in range(len(parts))),
        "splits": terms.listed_by_lines(splits.terms),
        "single_clause_hints": splits.hints_term(checker.single_wide_clauses(argument)),
    }
    return terms.module(
        "The short tables and the splits of a proof by weighted branching.",
        [*_LIBRARY, f"Certificate.{name}Configurations"],
        terms.definition("short_tables", "list (list group * table)", _short_term(argument)),
        terms.definition("outline", "outline", terms.record(fields)),
        terms.check("outline_holds", "outline_ok outline"),
    )


def _configurations_file(argument: Argument, parts: list[Part]) -> str:
    definitions = [terms.definition("parameters", "parameters", _parameters_term(argument))]
    for number, part in enumerate(parts):
        listed = terms.listed_by_lines(part.configurations)
        definitions.append(terms.definition(f"part{number}", "list configuration", listed))
    about = "The parameters of a proof by weighted branching, and the configurations with tables."
    return terms.module(about, _LIBRARY, *definitions)


def _tables_file(name: str, number: int, part: Part) -> str:
    """Each table is a definition of its own, as Coq is slow on one very large term."""
    table_names = [f"table{place}" for place in range(len(part.tables))]
    definitions = []
    for table_name, table in zip(table_names, part.tables, strict=True):
        definitions.append(terms.definition(table_name, "table", table))
    return terms.module(
        f"The tables of part {number}.",
        [*_LIBRARY, f"Certificate.{name}Configurations"],
        *definitions,
        terms.definition("tables", "list table", terms.listed(table_names)),
        terms.check("tables_hold", f"have_tables parameters part{number} tables"),
    )


def written_argument(argument: Argument, name: str) -> WrittenArgument:
    """The names of its modules start with `name`."""
    parts = _parts(argument)
    files = {
        f"{name}Configurations": _configurations_file(argument, parts),
        f"{name}Outline": _outline_file(argument, name, parts),
    }
    each_part = []
    for number, part in enumerate(parts):
        files[f"{name}Tables{number}"] = _tables_file(name, number, part)
        each_part.append((f"part{number}", f"ex_intro _ _ {name}Tables{number}.tables_hold"))
    outline = f"Certificate.{name}Outline.outline"
    all_have_tables = terms.for_all("(Has_tables parameters)", each_part)
    proof = f"conj\n  ({all_have_tables})\n  {name}Outline.outline_holds"
    files[name] = terms.module(
        "All the checks of a proof by weighted branching.",
        [CHECKER, CONCLUSIONS, *(f"Certificate.{module}" for module in files)],
        terms.definition("checked", f"Checked {outline}", proof),
    )
    module = f"Certificate.{name}"
    return WrittenArgument(files, module, outline, f"{module}.checked")
