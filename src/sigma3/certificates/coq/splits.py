"""The splits of a proof by weighted branching, with hints for their cases.

Coq lists the cases of each split itself. It is only told where to look for each: the hints are the
embeddings that the Python checker finds. A case that has none gets none, and Coq refuses the proof.
"""

from collections.abc import Iterable

from sigma3.certificates import checker
from sigma3.certificates.checker import Argument, Configuration
from sigma3.certificates.coq import terms, word_tables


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
