"""A proof by weighted branching as Coq files: its outline, its tables in parts, and their checks.

Coq lists the cases of each split itself. It is only told where to look for each: the hints are the
embeddings that the Python checker finds. A case that has none gets none, and Coq refuses the proof.
"""

import math
from collections.abc import Iterable
from typing import NamedTuple

from sigma3.certificates import checker
from sigma3.certificates.checker import Argument, Configuration, Kind, Surd, Weighted
from sigma3.certificates.coq import terms, word_tables

# A file of tables is closed at this many words. Smaller files would each pay for Coq's start, and
# larger ones would share the cores less evenly.
WORDS_A_PART = 2_000

_LIBRARY = [
    "Sigma3.Numbers.Surds",
    "Sigma3.Weighted.Argument",
    "Sigma3.Weighted.Spelling",
    "Sigma3.Weighted.Checker",
]
CONCLUSIONS = "Sigma3.Weighted.Conclusions"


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


class GivenFacts(NamedTuple):
    """`module` defines `givens`, a triple for each lemma, and proves `givens_hold`."""

    files: dict[str, str]
    module: str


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


class Splits:
    """Goes through the configurations, and gathers the splits with their hints."""

    def __init__(self, argument: Argument) -> None:
        self._argument = argument
        self._settled = checker.Settled(checker.Effort())
        # Coq settles all the configurations with a table first, and then the splits.
        is_a_split = [each.split is not None for each in argument.configurations]
        in_coqs_order = sorted(range(len(is_a_split)), key=is_a_split.__getitem__)
        self._place_in_coq = {place: there for there, place in enumerate(in_coqs_order)}
        self.terms: list[str] = []
        for configuration in argument.configurations:
            if configuration.split is not None:
                self.terms.append(self._split_term(configuration, configuration.split))
            self._settled.add(configuration)

    def hints_term(self, cases: Iterable[Configuration]) -> str:
        hints = []
        for case in cases:
            if embedding := self._settled.one_inside(case):
                images = terms.listed(map(case.clauses.index, embedding.images))
                hints.append(f"Hint {self._place_in_coq[embedding.place]} {images}")
        return terms.listed(dict.fromkeys(hints))

    def _split_term(self, configuration: Configuration, pivot: int) -> str:
        names = "".join(self._argument.classes)
        groups = []
        for twins in checker.twins_in(configuration):
            if others := [variable for variable in twins if variable != pivot]:
                groups.append(others)
        role = word_tables.role_term(configuration, pivot, names)
        beside = word_tables.configuration_term(configuration, groups, names)
        hints = self.hints_term(checker.cases_of(configuration, pivot, self._argument.live))
        return f"Split {role}\n    ({beside})\n    {hints}"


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
        each_part.append(f"(ex_intro _ _ {name}Tables{number}.tables_hold)")
    outline = f"Certificate.{name}Outline.outline"
    proof = f"conj\n  ({terms.for_all(each_part)})\n  {name}Outline.outline_holds"
    files[name] = terms.module(
        "All the checks of a proof by weighted branching.",
        [CONCLUSIONS, *(f"Certificate.{module}" for module in files)],
        terms.definition("checked", f"Checked {outline}", proof),
    )
    module = f"Certificate.{name}"
    return WrittenArgument(files, module, outline, f"{module}.checked")


def given_facts(arguments: list[Argument], kind: Kind, lemmas: list[Weighted]) -> GivenFacts:
    """The counts that the lemmas of a bound take from its proofs by weighted branching."""
    used = sorted({lemma.argument for lemma in lemmas})
    written = {place: written_argument(arguments[place], f"Proof{place}") for place in used}
    its_kind = terms.kind_term(kind)
    files = {}
    checks = []
    for place, argument in written.items():
        files.update(argument.files)
        checks.append(terms.check(f"kind{place}", f"kind_ok {argument.outline} {its_kind}"))
    triples = []
    proofs = []
    for number, (n, t, place) in enumerate(lemmas):
        most = checker.count_by(arguments[place], n, t)
        triples.append(f"({n}, {t}, {most}%Z)")
        checks.append(
            terms.check(f"count{number}", f"count_ok {written[place].outline} {n} {t} {most}")
        )
        proofs.append(
            f"(count_for_one_n _ {written[place].checked} _ _ _ _ kind{place} count{number})"
        )
    claim = f"Forall (fun '(n, t, most) => count_at_most {its_kind} n t most) givens"
    library = ["Sigma3.Spec", "Sigma3.Basics.Claims", "Sigma3.Weighted.Checker", CONCLUSIONS]
    files["Givens"] = terms.module(
        "The counts that weighted branching gives.",
        [*(argument.module for argument in written.values()), *library],
        terms.definition("givens", "list (nat * nat * Z)", terms.listed(triples)),
        *checks,
        terms.definition("givens_hold", claim, terms.for_all(proofs)),
    )
    return GivenFacts(files, "Certificate.Givens")
