"""Kinds of CNF. Every bound is about one kind and one threshold."""

from dataclasses import dataclass

from sigma3.common.errors import InputError
from sigma3.common.parameters import is_majority, plain, whole_number
from sigma3.common.prose import command_line


@dataclass(frozen=True)
class Kind:
    """The most literals that a clause may have. Fixing a variable keeps a CNF within its kind.

    Attributes:
        width: In all.
        positive: Positive ones.
        negative: Negative ones.
        monotone: It allows no negative literal.
        any_signs: It limits only the width.

    Example:
        >>> print(sigma3.Kind(5, 3, 2))
        5-CNFs (at most 3 positive and 2 negative literals a clause)
    """

    width: int
    positive: int
    negative: int

    def __post_init__(self) -> None:
        self.__dict__.update({name: plain(value) for name, value in vars(self).items()})

    @property
    def monotone(self) -> bool:
        return self.negative == 0

    @property
    def any_signs(self) -> bool:
        return self.positive == self.negative == self.width

    def within(self, other: "Kind") -> bool:
        """Compares two kinds.

        Args:
            other: The other kind.

        Returns:
            True if every CNF of this kind is one of the other.
        """
        signs_fit = self.positive <= other.positive and self.negative <= other.negative
        return signs_fit and self.width <= other.width

    def name(self, plural: bool = True) -> str:
        """Puts the kind into words.

        Args:
            plural: Speak of several CNFs.

        Returns:
            The words.

        Example:
            >>> sigma3.Kind(3, 3, 0).name(), sigma3.Kind(3, 1, 3).name(plural=False)
            ('monotone 3-CNFs', '3-CNF (at most 1 positive literal a clause)')
        """
        cnfs = f"{self.width}-CNFs" if plural else f"{self.width}-CNF"
        if self.monotone:
            return f"monotone {cnfs}"
        if self.any_signs:
            return cnfs
        signs = {"positive": self.positive, "negative": self.negative}
        limits = {sign: most for sign, most in signs.items() if most < self.width}
        counted = " and ".join(f"{most} {sign}" for sign, most in limits.items())
        literals = "literal" if list(limits.values())[-1:] == [1] else "literals"
        return f"{cnfs} (at most {counted} {literals} a clause)"

    def __str__(self) -> str:
        return self.name()


def command_for(kind: Kind, name: str, *options: str, n: int | None = None, t: int = 0) -> str:
    """The command that asks about the narrowest kind with this one in it, and about n and t.

    >>> command_for(Kind(4, 3, 2), "bound", "--json", n=10, t=4)
    'sigma3 bound 10 -k 3 --negatives 2 --threshold 4 --json'
    """
    words = [] if n is None else [str(n)]
    words += ["-k", str(kind.positive)]
    if kind.monotone:
        words.append("--monotone")
    elif kind.positive < kind.width:
        words += ["--negatives", str(kind.negative)]
    if n is not None and not is_majority(n, t):
        words += ["--threshold", str(t)]
    return command_line(name, *words, *options)


def kind_for(k: int, monotone: bool = False, negatives: int | None = None) -> Kind:
    """Width k; or with `negatives`, k positive literals and that many negative ones.

    >>> kind_for(3, negatives=2)
    Kind(width=5, positive=3, negative=2)
    """
    k = whole_number(k, "k", 1)
    if monotone and negatives:
        raise InputError("a monotone CNF has no negative literals: ask for one or the other")
    if negatives is None:
        return Kind(k, k, 0 if monotone else k)
    negatives = whole_number(negatives, "negatives", 0)
    return Kind(k + negatives, k, negatives)
