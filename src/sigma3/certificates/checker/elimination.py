"""The value of a formula by bucket elimination, which is the step `table`.

The variables are eliminated one at a time, in the order that the step gives. Eliminating v takes
the clauses and the earlier messages that depend on v, and leaves one message on their other
variables, which are v's bag. For each assignment to the bag, the message has a value: the least
weight of the variables eliminated into it that satisfies the clauses taken, and the number of ways
to reach it.

This is sound for any order. Each clause and each message is taken exactly once, and no variable is
eliminated into two messages. So for a fixed assignment to v and its bag, the messages taken are
independent parts, whose weights add and whose counts multiply. And v = 0 and v = 1 are cases that
share no model. The order decides only how large the messages get.
"""

import math
import sys
from collections import defaultdict
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from .effort import Effort
from .formulas import NO_MODEL, Formula, Value, variables_of
from .refusals import require

MAX_ENTRIES = 1 << 24  # Of all the messages that are held at one time.
ENTRIES_WORTH_WEIGHING = 1 << 16  # A smaller message is filled without a look at the memory.

# A weight is at most 1,000,000. These floats hold infinity, and every whole number up to 2^24.
Weights = NDArray[np.float32]
# Counts are of the narrowest type that cannot overflow. The last resort is Python's integers.
Counts = NDArray[np.generic]
COUNT_TYPES = (np.uint8, np.uint16, np.uint32, np.uint64)
LARGEST_FIXED_COUNT = 2**64 - 1

Falsifier = dict[int, int]
"""A clause, as the value of each of its variables that makes it false."""


class Turn(NamedTuple):
    """The elimination of one variable. Variables go by their places in the order."""

    variables: list[int]  # The variable itself, and then its bag, in rising order.
    clauses: list[Falsifier]


class Message(NamedTuple):
    """It has an axis for each variable of the bag. A count is 0 where the weight is infinite."""

    bag: list[int]
    weights: Weights
    counts: Counts
    largest_count: int


def plan_turns(formula: Formula, order: list[int]) -> list[Turn]:
    """A clause or a message is taken in the turn of its first variable.

    One more variable, which occurs nowhere, has the last turn. It takes whatever has no variable.
    """
    place = {variable: turn for turn, variable in enumerate(order)}
    require(len(place) == len(order) and variables_of(formula) <= place.keys(), "it is no order")
    last = len(order)
    clauses: defaultdict[int, list[Falsifier]] = defaultdict(list)
    for clause in formula:
        falsifier = {place[abs(literal)]: int(literal < 0) for literal in clause}
        clauses[min(falsifier, default=last)].append(falsifier)
    bags: defaultdict[int, list[list[int]]] = defaultdict(list)
    turns = []
    entries_held = 0
    for turn in range(last + 1):
        own_clauses = clauses.pop(turn, [])
        own_bags = bags.pop(turn, [])
        variables = sorted({turn}.union(*own_clauses, *own_bags))
        fits = entries_held + 2 ** len(variables) <= MAX_ENTRIES
        require(fits, "its bags are too large for this checker")
        bag = variables[1:]
        bags[min(bag, default=last)].append(bag)
        entries_held += 2 ** len(bag) - sum(2 ** len(taken) for taken in own_bags)
        turns.append(Turn(variables, own_clauses))
    return turns


def largest_possible_count(messages: list[Message]) -> int:
    """In a turn that takes these messages, the two values of the variable may both be lightest."""
    return 2 * math.prod(max(1, message.largest_count) for message in messages)


def without_common_factor(message: Message) -> tuple[int, Message]:
    """Every model passes through exactly one entry, so such a factor divides the final count."""
    factor = max(1, int(np.gcd.reduce(message.counts, axis=None)))
    if factor == 1:
        return 1, message
    counts = np.asarray(np.floor_divide(message.counts, factor), message.counts.dtype)
    return factor, message._replace(counts=counts, largest_count=message.largest_count // factor)


def joined(turn: Turn, messages: list[Message], effort: Effort) -> tuple[Weights, Counts]:
    """The value of the turn's messages and clauses, for each assignment to its variables."""
    largest = largest_possible_count(messages)
    fitting = (kind for kind in COUNT_TYPES if largest <= np.iinfo(kind).max)
    count_type = np.dtype(next(fitting, object))
    shape = [2] * len(turn.variables)
    if math.prod(shape) >= ENTRIES_WORTH_WEIGHING:
        digits_size = sys.getsizeof(largest) if count_type.hasobject else 0
        entry_size = np.float32().itemsize + count_type.itemsize + digits_size
        effort.make_sure_of(2 * entry_size * math.prod(shape))  # With the result and its copies.
    weights = np.zeros(shape, np.float32)
    counts = np.ones(shape, count_type)
    for message in messages:
        # Both have their axes in rising order. Along the axes that it lacks, the message repeats.
        own_shape = [2 if variable in message.bag else 1 for variable in turn.variables]
        weights += message.weights.reshape(own_shape)
        counts *= message.counts.reshape(own_shape).astype(count_type, copy=False)
    for falsifier in turn.clauses:
        falsified = tuple(falsifier.get(variable, slice(None)) for variable in turn.variables)
        weights[falsified] = math.inf
        counts[falsified] = 0
    return weights, counts


def take_turn(turn: Turn, messages: list[Message], effort: Effort) -> Message:
    weights, counts = joined(turn, messages, effort)
    weights[1] += 1  # The first axis is the variable's, and a 1 weighs 1.
    least = np.minimum(weights[:1], weights[1:])
    np.multiply(counts, weights == least, out=counts)  # The heavier case has no lightest model.
    lightest = np.add(counts[:1], counts[1:])
    return Message(turn.variables[1:], least, lightest, int(lightest.max()))


def eliminate(formula: Formula, order: list[int], effort: Effort, stage: str) -> Value:
    turns = plan_turns(formula, order)
    entries = sum(2 ** len(turn.variables) for turn in turns)
    entries_filled = 0
    waiting: defaultdict[int, list[Message]] = defaultdict(list)
    factored_out = 1
    for place, turn in enumerate(turns):
        effort.report(stage, entries_filled, entries)
        messages = waiting.pop(place, [])
        if largest_possible_count(messages) > LARGEST_FIXED_COUNT:  # Python's integers are slow.
            for index, message in enumerate(messages):
                factor, messages[index] = without_common_factor(message)
                factored_out *= factor
        result = take_turn(turn, messages, effort)
        waiting[min(result.bag, default=len(order))].append(result)
        entries_filled += 2 ** len(turn.variables)
    if not result.largest_count:  # The last message has one entry.
        return NO_MODEL
    return Value(int(result.weights.item()), factored_out * result.largest_count)
