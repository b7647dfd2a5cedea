"""Finds the words that would make a table cheaper: the pricing step of column generation.

A word's *worth* is its column's product with the duals, and a word helps if that is above 1. So we
seek a tensor of rank one, from a finite set, that agrees best with a given tensor. A small set is
tried in full. In a large one, many words climb at once, each taking the best syllable for one group
after another. That may miss a word, which makes a table dearer but never wrong.
"""

import math
from functools import cached_property, reduce

import numpy as np

from sigma3.proving.covering import Covering, Floats, Integers, outer_rows

MOST_WORDS_TRIED_IN_FULL = 200_000  # Up to here that is as quick as climbing.
FEWEST_CLIMBERS = 100  # Fewer would take no less time, which goes into calling NumPy.
SWEEPS = 2  # Most words have stopped changing by then.
MUTATED_GROUPS = 2  # A change in one would be undone by the first sweep.
HELPFUL_WORTH = 1 + 1e-7  # The LP solver's tolerance hides any smaller gain.
WORTH_PLACES = 11  # Words whose worths agree so far are taken for images of each other.


class Pricing:
    def __init__(self, covering: Covering) -> None:
        self._covering = covering
        self._choices = [len(group.letters) for group in covering.groups]
        self._random = np.random.default_rng(0)

    def helpful_words(self, duals: Floats, used: Integers, most: int) -> tuple[Integers, Floats]:
        """The best ones first, and their worths. The search starts from the words in use."""
        tensor = self._covering.rows.spread(duals)
        if math.prod(self._choices) <= MOST_WORDS_TRIED_IN_FULL:
            words, worths = self._try_all(tensor, most)
        else:
            words, worths = self._climb(tensor, self._climbers(used))
        _, distinct = np.unique(-worths.round(WORTH_PLACES), return_index=True)
        best = distinct[worths[distinct] > HELPFUL_WORTH][:most]
        return words[best], worths[best]

    @cached_property
    def _allowed(self) -> Integers:
        """The numbers of the words whose deaths are honest, without the old word."""
        fixed = reduce(np.bitwise_or.outer, self._covering.fixed)
        needed = reduce(np.bitwise_or.outer, self._covering.needed)
        allowed = needed & ~fixed == 0
        allowed[tuple(self._covering.old)] = False
        return np.flatnonzero(allowed)

    def _try_all(self, tensor: Floats, most: int) -> tuple[Integers, Floats]:
        for group in self._covering.groups:
            tensor = tensor.reshape(group.values.shape[1], -1).T @ group.values.T
        worths = tensor.ravel()[self._allowed]
        best = np.flatnonzero(worths > HELPFUL_WORTH)
        images = most * int(self._covering.rows.sizes.max())
        if len(best) > images:
            best = best[np.argpartition(-worths[best], images)[:images]]
        return np.column_stack(np.unravel_index(self._allowed[best], self._choices)), worths[best]

    def _climbers(self, used: Integers) -> Integers:
        """The words in use, and mutations of them and of the old word."""
        parents = np.vstack([used, self._covering.old])
        count = max(FEWEST_CLIMBERS, len(used))
        mutants = parents[self._random.integers(len(parents), size=count)]
        for _ in range(MUTATED_GROUPS):
            groups = self._random.integers(len(self._choices), size=count)
            mutants[np.arange(count), groups] = self._random.integers(
                np.take(self._choices, groups)
            )
        return np.vstack([parents, mutants])

    def _climb(self, tensor: Floats, words: Integers) -> tuple[Integers, Floats]:
        for _ in range(SWEEPS):
            worths = self._sweep(tensor, words)
        return words, worths

    def _sweep(self, tensor: Floats, words: Integers) -> Floats:
        """Improves the words in place. The worth of one that is not allowed is 0."""
        groups = self._covering.groups
        later = [np.ones((len(words), 1))]  # Products of the values of the last groups.
        for index in range(len(groups) - 1, 0, -1):
            later.append(outer_rows(groups[index].values[words[:, index]], later[-1]))

        rest = tensor[None]  # The duals, contracted with each word's syllables so far.
        for index, group in enumerate(groups):
            rest = rest.reshape(len(rest), group.values.shape[1], -1)
            by_count = (rest @ later.pop()[:, :, None])[:, :, 0]
            worths = by_count @ group.values.T
            worths *= self._replacements(words, index)
            words[:, index] = worths.argmax(axis=1)
            rest = group.values[words[:, index], None, :] @ rest
        return np.asarray(worths.max(axis=1))

    def _replacements(self, words: Integers, index: int) -> Integers:
        """For each word, which syllables it is allowed to have in this group."""
        covering = self._covering
        fixed = np.zeros(len(words), np.intp)
        needed = np.zeros(len(words), np.intp)
        for other, syllables in enumerate(words.T):
            if other != index:
                fixed |= covering.fixed[other][syllables]
                needed |= covering.needed[other][syllables]
        fixed = fixed[:, None] | covering.fixed[index]
        needed = needed[:, None] | covering.needed[index]
        allowed = needed & ~fixed == 0
        old_elsewhere = np.delete(words == covering.old, index, axis=1).all(axis=1)
        allowed[old_elsewhere, covering.old[index]] = False
        return np.asarray(allowed)
