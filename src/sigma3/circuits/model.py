"""CNFs and circuits, immutable."""

import os
import sys
from array import array
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass, field
from functools import cached_property
from typing import Any, TypeAlias, overload

from sigma3 import _kernel
from sigma3.circuits.assignments import true_variables
from sigma3.circuits.cardinality import Expander
from sigma3.circuits.kind import Kind
from sigma3.circuits.objects import from_object
from sigma3.circuits.permutations import PermutationLike, new_images, table_of
from sigma3.errors import InputError
from sigma3.parameters import MAX_VARIABLES, variable_count, whole_number

Clause: TypeAlias = tuple[int, ...]
Model: TypeAlias = tuple[int, ...]
"""An assignment, as its true variables in rising order."""

_MOST_LITERALS_SHOWN = 200


def _items(value: Any, what: str) -> list[Any]:
    if what in ("a CNF", "a circuit") and isinstance(value, str | bytes | os.PathLike):
        cause = f"{what} must be a list, not {type(value).__name__}"
        raise InputError(
            f"{cause}: sigma3.read takes the path of a file, and sigma3.parse its text"
        )
    if hasattr(value, "tolist"):
        value = value.tolist()
    if isinstance(value, str | bytes | dict) or not isinstance(value, Iterable):
        raise InputError(f"{what} must be a list, not {type(value).__name__}")
    return list(value)


def _pack(clauses: Any) -> bytes:
    if any(getattr(clauses, extra, None) for extra in ("atmosts", "soft", "hard")):
        raise InputError("weights and cardinality constraints are not clauses of a CNF")
    literals = array("i")
    for clause in _items(getattr(clauses, "clauses", clauses), "a CNF"):
        for literal in clause if type(clause) in (list, tuple) else _items(clause, "a clause"):
            if type(literal) is not int or not -MAX_VARIABLES <= literal <= MAX_VARIABLES:
                literal = whole_number(literal, "a literal", -MAX_VARIABLES, MAX_VARIABLES)
            if not literal:
                raise InputError("0 is not a literal: variables are numbered from 1")
            literals.append(literal)
        literals.append(0)
    return literals.tobytes()


def unpacked(pieces: Iterable[bytes]) -> Iterator[Clause]:
    for piece in pieces:
        literals, start = tuple(memoryview(piece).cast("i")), 0
        while start < len(literals):
            end = literals.index(0, start)
            yield literals[start:end]
            start = end + 1


class _Shaped:
    """What a CNF and a circuit have in common."""

    @cached_property
    def _shape(self) -> tuple[int, int, int, int]:
        raise NotImplementedError

    @property
    def kind(self) -> Kind:
        """The smallest kind that has all the clauses."""
        return Kind(*self._shape[:3])

    @property
    def width(self) -> int:
        """k: the most distinct literals in a clause."""
        return self._shape[0]

    @property
    def positive_width(self) -> int:
        """The most distinct positive literals in a clause."""
        return self._shape[1]

    @property
    def monotone(self) -> bool:
        """No literal is negative."""
        return self.kind.monotone


@dataclass(frozen=True, init=False, repr=False)
class Cnf(_Shaped):
    """An AND of clauses on variables 1..n. A clause lists literals as DIMACS does.

    >>> Cnf(3, [[1, 2], [-2, 3]]).accepts([1])
    True
    """

    n: int
    _packed: bytes  # 32-bit literals, each clause ended by 0: what the kernel reads.

    def __init__(self, n: int, clauses: Iterable[Iterable[int]]) -> None:
        self.__dict__.update(n=variable_count(n), _packed=_pack(clauses))
        if self._shape[3] > n:
            raise InputError(f"variable {self._shape[3]} is beyond n = {n}")

    @cached_property
    def _shape(self) -> tuple[int, int, int, int]:
        return _kernel.shape(self._packed)

    @cached_property
    def clauses(self) -> tuple[Clause, ...]:
        """The clauses as they were given."""
        return tuple(unpacked([self._packed]))

    def accepts(self, ones: Iterable[int] | str) -> bool:
        """The value of the CNF on an input: its true variables, or n bits with variable 1 first."""
        return self._holds(true_variables(ones, self.n))

    def _holds(self, true: frozenset[int]) -> bool:
        satisfied = False
        for literal in memoryview(self._packed).cast("i"):
            if literal:
                satisfied = satisfied or (literal in true if literal > 0 else -literal not in true)
            elif satisfied:
                satisfied = False
            else:
                return False
        return True

    def __and__(self, other: "Cnf") -> "Cnf":
        """The clauses of both, on the larger number of variables."""
        if not isinstance(other, Cnf):
            return NotImplemented
        return from_packed(max(self.n, other.n), self._packed + other._packed)

    def __or__(self, other: "Cnf | Circuit") -> "Circuit":
        return Circuit(self.n, [self]).__or__(other)

    def permute(self, mapping: PermutationLike) -> "Cnf":
        """With each variable replaced by its image, under cycles or a dict."""
        return Circuit(self.n, [self]).permute(mapping).cnfs[0]

    def orbit(self, generators: PermutationLike | Iterable[PermutationLike]) -> "Circuit":
        """The OR of this CNF's distinct images under the group that these permutations generate."""
        return Circuit(self.n, [self]).orbit(generators)

    def __repr__(self) -> str:
        if len(self._packed) > 4 * _MOST_LITERALS_SHOWN:
            clauses = array("i", self._packed).count(0)
            return f"<Cnf of {clauses:,} clauses on {self.n:,} variables>"
        return f"Cnf({self.n}, {[list(clause) for clause in self.clauses]})"


def at_least(need: int, literals: Iterable[int], *, n: int | None = None) -> Cnf:
    """The clauses that say: `need` or more of these literals are true.

    >>> at_least(2, [1, 2, -3])
    Cnf(3, [[1, 2], [1, -3], [2, -3]])
    """
    given = as_cnf([literals], n)
    need = whole_number(need, "the number of true literals", -MAX_VARIABLES)
    return from_packed(given.n, Expander().at_least(need, given.clauses[0]))


def packed(cnf: Cnf) -> bytes:
    return cnf._packed


def little_endian(cnf: Cnf) -> bytes:
    """The packed literals, the same on every machine."""
    literals = array("i", cnf._packed)
    if sys.byteorder == "big":
        literals.byteswap()
    return literals.tobytes()


def literal_count(cnfs: Iterable[Cnf]) -> int:
    """The length of these CNFs, with the end of each clause counted as one."""
    return sum(len(cnf._packed) for cnf in cnfs) // 4


def from_packed(n: int, literals: bytes) -> Cnf:
    """A CNF from literals that the caller has checked against n."""
    cnf = object.__new__(Cnf)
    cnf.__dict__.update(n=n, _packed=literals)
    return cnf


def flipped(cnf: Cnf, variables: Iterable[int]) -> Cnf:
    """The CNF with these variables negated."""
    chosen = frozenset(variables)
    if not chosen:
        return cnf
    table = array("i", (-v if v in chosen else v for v in range(cnf.n + 1)))
    return from_packed(cnf.n, _kernel.renumbered(packed(cnf), table.tobytes()))


@dataclass(frozen=True, init=False)
class Circuit(_Shaped):
    """An OR of CNFs on variables 1..n; `names[0]` is the name of variable 1, if they have names.

    >>> circuit = Circuit(3, [[[1], [2]], [[3], [1, 2]]])
    >>> circuit.size, circuit.width, circuit.accepts([2, 3])
    (2, 2, True)
    """

    n: int
    cnfs: tuple[Cnf, ...] = field(repr=False)
    names: tuple[str, ...] | None
    n_inferred: bool = field(compare=False, repr=False)
    """Nothing stated n, so it was taken from the variables that occur."""
    warnings: tuple[str, ...] = field(compare=False, repr=False)
    """What the reader ignored or assumed."""

    def __init__(
        self,
        n: int,
        cnfs: Iterable["CnfLike"],
        names: Sequence[str] | None = None,
        *,
        n_inferred: bool = False,
        warnings: Iterable[str] = (),
    ) -> None:
        n = variable_count(n)
        if names is not None:
            names = tuple(_items(names, "names"))
            if any(type(name) is not str for name in names) or not n == len(names) == len({*names}):
                raise InputError(f"names must be {n} different strings, one for each variable")
        members = tuple(as_cnf(cnf, n) for cnf in _items(cnfs, "a circuit"))
        self.__dict__.update(
            n=n, cnfs=members, names=names, n_inferred=n_inferred, warnings=tuple(warnings)
        )

    @property
    def size(self) -> int:
        """The number of CNFs."""
        return len(self.cnfs)

    @cached_property
    def _shape(self) -> tuple[int, int, int, int]:
        # A 0 ends every clause, so the CNFs end to end have the shape of the circuit.
        return _kernel.shape(b"".join(map(packed, self.cnfs)))

    def accepts(self, ones: Iterable[int] | Iterable[str]) -> bool:
        """The value on an input: its true variables or their names, or n bits with variable 1
        first."""
        true = true_variables(ones, self.n, self.names)
        return any(cnf._holds(true) for cnf in self.cnfs)

    def _with(self, cnfs: Iterable[bytes]) -> "Circuit":
        members = [from_packed(self.n, literals) for literals in cnfs]
        return Circuit(
            self.n, members, self.names, n_inferred=self.n_inferred, warnings=self.warnings
        )

    def __len__(self) -> int:
        return len(self.cnfs)

    def __bool__(self) -> bool:
        """Also with no CNF: that is the constant false, and not the lack of a circuit."""
        return True

    def __iter__(self) -> Iterator[Cnf]:
        return iter(self.cnfs)

    @overload
    def __getitem__(self, index: int) -> Cnf: ...
    @overload
    def __getitem__(self, index: slice) -> "Circuit": ...
    def __getitem__(self, index: int | slice) -> "Cnf | Circuit":
        """Counted from 0, though reports number the CNFs from 1."""
        return (
            self._with(map(packed, self.cnfs[index]))
            if isinstance(index, slice)
            else self.cnfs[index]
        )

    def __or__(self, other: "Cnf | Circuit") -> "Circuit":
        """The CNFs of both, on the larger number of variables."""
        if not isinstance(other, Cnf | Circuit):
            return NotImplemented
        other, n = as_circuit(other), max(self.n, other.n)
        names = {circuit.names for circuit in (self, other) if circuit.names}
        if len(names) > 1 or any(len(own) < n for own in names):
            raise InputError(
                "these circuits have different names for their variables: read them together"
            )
        return Circuit(n, [from_packed(n, packed(cnf)) for cnf in (*self, *other)], *names)

    def permute(self, mapping: PermutationLike) -> "Circuit":
        """With each variable replaced by its image, under cycles such as "(1 2 3)" or a dict."""
        table = table_of(mapping, self.n, self.names)
        return self._with(_kernel.renumbered(packed(cnf), table) for cnf in self)

    def orbit(self, generators: PermutationLike | Iterable[PermutationLike]) -> "Circuit":
        """These CNFs, and then their other images under the group that the permutations generate.

        >>> len(Cnf(3, [[1], [2]]).orbit("(1 2 3)"))
        3
        """
        given = [packed(cnf) for cnf in self]
        return self._with([*given, *new_images(given, generators, self.n, self.names)])


CnfLike: TypeAlias = Cnf | Circuit | Iterable[Iterable[int]]
"""A `Cnf`, a circuit of one CNF, lists or a NumPy array of literals, PySAT's `CNF`, a NetworkX
graph or a SymPy expression."""


def _as_object(value: Any, n: int | None) -> Circuit | None:
    if type(value) in (list, tuple, Cnf) or not (plain := from_object(value)):
        return None
    own, cnfs, names = plain
    return Circuit(own if n is None else n, cnfs, names if n in (None, own) else None)


CircuitLike: TypeAlias = Circuit | Cnf | Iterable[CnfLike]


def as_cnf(formula: CnfLike, n: int | None = None) -> Cnf:
    """`formula` as a `Cnf`. Without `n`, it has the variables that it declares or uses."""
    if (converted := _as_object(formula, n)) is not None:
        formula = converted
    if isinstance(formula, Circuit):
        if formula.size != 1:
            raise InputError(f"one CNF is needed, and this circuit has {formula.size}")
        formula = formula.cnfs[0]
    if isinstance(formula, Cnf):
        if n is not None and n != formula.n:
            raise InputError(f"a CNF on {formula.n} variables was given where n = {n}")
        return formula
    if n is not None:
        return Cnf(n, formula)
    literals = _pack(formula)
    declared = variable_count(getattr(formula, "nv", 0))
    return from_packed(max(declared, _kernel.shape(literals)[3]), literals)


def as_circuit(circuit: CircuitLike, n: int | None = None) -> Circuit:
    """`circuit` as a `Circuit`. A lone `Cnf` or PySAT `CNF` is a circuit of size 1."""
    if isinstance(circuit, Circuit):
        if n is not None and n != circuit.n:
            raise InputError(f"a circuit on {circuit.n} variables was given where n = {n}")
        return circuit
    if (converted := _as_object(circuit, n)) is not None:
        return converted
    is_one_cnf = hasattr(circuit, "clauses") or hasattr(circuit, "hard")
    members: list[Any] = [circuit] if is_one_cnf else _items(circuit, "a circuit")
    if any(plain and plain[2] for plain in map(from_object, members)):  # Each would number its own.
        raise InputError(
            "graphs and expressions in a list need numbered variables: join them into one"
        )
    declared = [member.n for member in members if isinstance(member, Cnf | Circuit)]
    if n is not None or declared:
        return Circuit(declared[0] if n is None else n, members)
    cnfs = [as_cnf(member) for member in members]
    n = max((cnf.n for cnf in cnfs), default=0)
    return Circuit(n, [from_packed(n, packed(cnf)) for cnf in cnfs], n_inferred=True)


def parse_bits(bits: str | Iterable[int] | None, n: int) -> Model:
    """The true variables of an assignment given as 0s and 1s, variable 1 first.

    >>> parse_bits("0110", 4)
    (2, 3)
    """
    if bits is None:
        return ()
    values: list[Any] = list(bits)
    if any(value not in (0, 1, "0", "1") for value in values):
        raise InputError("the starting assignment must consist of 0s and 1s")
    if len(values) != n:
        raise InputError(f"the starting assignment has {len(values)} bits, but n = {n}")
    return tuple(variable for variable, value in enumerate(values, 1) if int(value))
