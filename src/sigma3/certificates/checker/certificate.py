"""What a certificate holds, as typed values, in the order of the specification.

Such a value has the right shape, and no more: whether it is true is for the rules to say. A claimed
count stays the string that was written, and is compared with the digits of the true one.
"""

from dataclasses import dataclass
from typing import NamedTuple

MAX_VARIABLES = 1_000_000

Cnf = list[list[int]]


class Circuit(NamedTuple):
    """An OR of CNFs. Every literal is of a variable from 1 to n."""

    n: int
    cnfs: list[Cnf]


class Kind(NamedTuple):
    """The most literals that a clause may have: in all, positive ones, and negative ones."""

    width: int
    positive: int
    negative: int


# Proofs of counts. A step names its premises by their places in the list of steps.


@dataclass(frozen=True, eq=False)
class Group:
    """Says that every model has `need` or more members at 1, where 1 <= need <= len(members)."""

    need: int
    members: frozenset[int]


class Constant(NamedTuple):
    """The steps `true` and `false`."""

    truth: bool


class Bound(NamedTuple):
    groups: list[Group]


class Branch(NamedTuple):
    variable: int
    if_one: int
    if_zero: int


class Split(NamedTuple):
    """The steps `split` and `parts`."""

    premises: list[int]
    renumbering: bool


class Tight(NamedTuple):
    premise: int
    groups: list[Group]


class Gate(NamedTuple):
    group: Group


class Zero(NamedTuple):
    premise: int
    variables: list[int]


class Table(NamedTuple):
    order: list[int]


Step = Constant | Bound | Branch | Split | Tight | Gate | Zero | Table


class Proof(NamedTuple):
    steps: list[Step]
    roots: list[int]  # The step that each CNF starts with.


# Certificates of a count and of a check.


class CountClaims(NamedTuple):
    n: int
    tau: int | None
    models: str


class CountCertificate(NamedTuple):
    circuit: Circuit  # It has one CNF.
    claims: CountClaims
    start: str  # The n bits from which distance is measured.
    not_all_equal: bool
    proof: Proof


class Shape(NamedTuple):
    n: int
    size: int
    k: int
    monotone: bool


class Witness(NamedTuple):
    ones: list[int]  # Variables, in rising order.
    cnf: int | None  # Counted from 1.


class CnfClaims(NamedTuple):
    tau: int | None
    models: str | None  # Of the threshold's weight.


class CoverageClaims(NamedTuple):
    slice: str
    sum: str | None
    covered: str | None


class SizeClaims(NamedTuple):
    b: str
    source: str
    min_size: str


class CheckCertificate(NamedTuple):
    circuit: Circuit
    shape: Shape
    threshold: int  # From 0 to n.
    verdict: str  # One of the five.
    witness: Witness | None
    cnfs: list[CnfClaims]  # One for each CNF.
    coverage: CoverageClaims
    bound: SizeClaims
    proof: Proof
    blocks: list[list[int]] | None


# The steps of a classification. A set of variables is an integer, with bit v - 1 for variable v.

Permutation = tuple[int, ...]
"""The images of the bits 0 to n - 1, each once."""


class SignedClause(NamedTuple):
    positive: int
    negative: int


class Assume(NamedTuple):
    clause: SignedClause


class Symmetry(NamedTuple):
    permutation: Permutation


class Light(NamedTuple):
    ones: int


class Inside(NamedTuple):
    family: int  # The place of one of the lemma's families.
    permutation: Permutation


CaseStep = Assume | Symmetry | Light | Inside


# The lemmas of a bound. Each has 0 <= t <= n, and its premise is the place of an earlier one.


class Start(NamedTuple):
    n: int
    t: int


class Theorem(NamedTuple):
    n: int
    t: int
    name: str


class Average(NamedTuple):
    n: int
    t: int
    premise: int


class Branching(NamedTuple):
    n: int
    t: int
    premise: int


class Pad(NamedTuple):
    n: int
    t: int
    premise: int


class Classify(NamedTuple):
    n: int
    t: int
    premise: int
    least: int  # The specification's theta.
    families: list[list[int]]  # Each has distinct inputs of weight t.
    proofs: list[list[CaseStep]]


Lemma = Start | Theorem | Average | Branching | Pad | Classify


class BoundClaims(NamedTuple):
    n: int
    threshold: int
    count_at_most: str
    size_at_least: str


class BoundCertificate(NamedTuple):
    kind: Kind
    claims: BoundClaims
    lemmas: list[Lemma]  # At least one.


Certificate = CountCertificate | CheckCertificate | BoundCertificate
