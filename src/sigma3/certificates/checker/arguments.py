"""A proof by weighted branching, called an argument here, as typed values.

This establishes its shape: every weight, coefficient and 1/a is positive, every factor is at least
1, the first class is live and has weight 1, and a configuration has distinct wide clauses on live
variables.
"""

import math
import re
from collections.abc import Iterable
from fractions import Fraction

from .certificate import Argument, Configuration, ShortTable, VariableClass, WordTable
from .effort import poll_the_effort
from .json_values import Fields, int_from, ints_from, list_from
from .refusals import Invalid, located, require
from .surds import Surd

MAX_ARGUMENTS = 10
MAX_ARGUMENT_WIDTH = 64
MAX_CONFIGURATION_CLAUSES = 12
MAX_RADICAND = 1_000_000
MAX_NUMBER_LENGTH = 60
MAX_COMMON_DENOMINATOR = 10**100  # Cover is checked in integers, which must stay short.
RATIONAL = re.compile(r"-?[0-9]+(\.[0-9]+|/[1-9][0-9]*)?")


def read_rational(value: object) -> Fraction:
    poll_the_effort()
    if type(value) is not str or len(value) > MAX_NUMBER_LENGTH or not RATIONAL.fullmatch(value):
        raise Invalid("a number is not a string with a short decimal or fraction")
    return Fraction(value)


def read_positive(value: object, what: str) -> Fraction:
    number = read_rational(value)
    require(number > 0, f"{what} is not positive")
    return number


def require_a_short_denominator(numbers: Iterable[Fraction], what: str) -> None:
    common = 1
    for denominator in {number.denominator for number in numbers}:
        common = math.lcm(common, denominator)
        require(common <= MAX_COMMON_DENOMINATOR, f"{what} have too long a common denominator")


def read_surd(value: object, radicand: int) -> Surd:
    one = Surd(1, 0, radicand)
    if type(value) is not list:
        return one.scaled(read_rational(value))
    require(len(value) == 2 and radicand, "a pair of numbers needs two members and a radicand")
    whole, roots = map(read_rational, value)
    return one.scaled(whole).plus(Surd(0, 1, radicand).scaled(roots))


def read_radicand(fields: Fields) -> int:
    """0 if the argument has only rational numbers."""
    if not fields.has("radicand"):
        return 0
    radicand = int_from(fields.raw("radicand"), 2, MAX_RADICAND, "the radicand is out of range")
    require(math.isqrt(radicand) ** 2 != radicand, "the radicand is a square")
    return radicand


def read_classes(value: object, radicand: int) -> dict[str, VariableClass]:
    classes: dict[str, VariableClass] = {}
    for written in list_from(value, "the classes are no list"):
        fields = Fields(written, "a class", ("name", *VariableClass._fields))
        name = fields.text("name")
        is_new = re.fullmatch("[A-Z]", name) and name not in classes
        require(is_new, "a class has no capital letter of its own")
        weight = read_positive(fields.raw("weight"), f"the weight of {name}")
        factor = read_surd(fields.raw("factor"), radicand)
        require(not Surd(1, 0, radicand).exceeds(factor), f"the factor of {name} is less than 1")
        classes[name] = VariableClass(weight, factor, fields.truth("dead"))
    fresh = next(iter(classes.values()), None)
    require(fresh and fresh.weight == 1 and not fresh.dead, "the first class is not fresh")
    require_a_short_denominator((each.weight for each in classes.values()), "the weights")
    return classes


def read_words(value: object, variables: int, names: str) -> WordTable:
    if type(value) is not dict:
        raise Invalid("the table is no object")
    is_a_word = re.compile(f"[01{names}]{{{variables}}}").fullmatch
    table = {}
    for word, coefficient in value.items():
        require(is_a_word(word), "a word does not give each variable 0, 1 or a class")
        table[word] = read_positive(coefficient, "a coefficient")
    require_a_short_denominator(table.values(), "the coefficients")
    return table


def read_short_table(value: object, width: int, names: str) -> ShortTable:
    fields = Fields(value, "it", ShortTable._fields)
    classes = fields.text("classes")
    require(0 < len(classes) < width, "its clause is empty or wide")
    require(set(classes) <= set(names), "a variable has no class")
    return ShortTable(classes, read_words(fields.raw("table"), len(classes), names))


def read_variables(value: object, variables: int, what: str) -> frozenset[int]:
    members = ints_from(value, 0, variables - 1, f"{what} is no set of its variables")
    require(len(set(members)) == len(members), f"{what} is no set of its variables")
    return frozenset(members)


def read_wide_clauses(value: object, variables: int, width: int) -> tuple[frozenset[int], ...]:
    written = list_from(value, "the clauses are no list")
    few = 0 < len(written) <= MAX_CONFIGURATION_CLAUSES
    require(few, f"it has no clause, or more than {MAX_CONFIGURATION_CLAUSES}")
    clauses = tuple(read_variables(clause, variables, "a clause") for clause in written)
    require(all(len(clause) == width for clause in clauses), "a clause is not wide")
    require(len(set(clauses)) == len(clauses), "a clause occurs twice")
    require(len(frozenset().union(*clauses)) == variables, "a variable is in no clause")
    return clauses


def read_symmetries(value: object, variables: int) -> list[list[int]]:
    symmetries = []
    for written in list_from(value, "the symmetries are no list"):
        images = ints_from(written, 0, variables - 1, "a symmetry is no permutation")
        require(sorted(images) == list(range(variables)), "a symmetry is no permutation")
        symmetries.append(images)
    return symmetries


def read_configuration(value: object, width: int, names: str, live: str) -> Configuration:
    shape = ("classes", "clauses", "closed")
    if type(value) is dict and "split" in value:
        fields = Fields(value, "it", (*shape, "split"))
    else:
        fields = Fields(value, "it", (*shape, "table"), optional=("symmetries",))
    classes = fields.text("classes")
    require(set(classes) <= set(live), "a variable has no live class")
    variables = len(classes)
    clauses = read_wide_clauses(fields.raw("clauses"), variables, width)
    closed = read_variables(fields.raw("closed"), variables, "closed")
    if fields.has("split"):
        split = int_from(fields.raw("split"), 0, variables - 1, "it splits on no variable")
        require(split not in closed, "it splits on a closed variable")
        return Configuration(classes, clauses, closed, split=split)
    written_symmetries = fields.raw("symmetries") if fields.has("symmetries") else []
    symmetries = read_symmetries(written_symmetries, variables)
    table = read_words(fields.raw("table"), variables, names)
    return Configuration(classes, clauses, closed, table, symmetries)


def read_argument(value: object) -> Argument:
    keys = ("width", "one_over_a", "classes", "short", "configurations")
    fields = Fields(value, "the proof", keys, optional=("radicand",))
    width = int_from(fields.raw("width"), 1, MAX_ARGUMENT_WIDTH, "the width is out of range")
    radicand = read_radicand(fields)
    one_over_a = read_surd(fields.raw("one_over_a"), radicand)
    require(one_over_a.is_positive(), "1/a is not positive")
    argument = Argument(width, one_over_a, read_classes(fields.raw("classes"), radicand), [], [])
    names = "".join(argument.classes)
    for place, written in enumerate(list_from(fields.raw("short"), "short is no list")):
        with located(f"short table {place}"):
            argument.short.append(read_short_table(written, width, names))
    configurations = list_from(fields.raw("configurations"), "the configurations are no list")
    for place, written in enumerate(configurations):
        poll_the_effort()
        with located(f"configuration {place}"):
            argument.configurations.append(read_configuration(written, width, names, argument.live))
    return argument


def read_arguments(value: object) -> list[Argument]:
    written = list_from(value, "the proofs are no list")
    require(len(written) <= MAX_ARGUMENTS, f"there are more than {MAX_ARGUMENTS} proofs")
    arguments = []
    for place, each in enumerate(written):
        with located(f"proof {place}"):
            arguments.append(read_argument(each))
    return arguments
