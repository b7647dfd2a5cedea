"""A circuit as a typed formula, plain or in LaTeX."""

import re
from collections.abc import Callable, Iterator

from sigma3.circuits.formats.formula_tokens import PRODUCT
from sigma3.circuits.formats.parsed import names_comment
from sigma3.circuits.model import Circuit, Cnf

_LATEX_TERMS_A_LINE = 3


def _clauses(cnf: Cnf, literal: Callable[[int], str], either: str, false: str) -> list[str]:
    return [f"({either.join(map(literal, clause)) or false})" for clause in cnf.clauses]


def _free_stem(circuit: Circuit, stem: str = "x") -> str:
    """Leading zeros keep a variable's number from being taken for another's name."""
    while any(re.fullmatch(f"{stem}[1-9][0-9]*", name) for name in circuit.names or ()):
        stem += "0"
    return stem


def write(circuit: Circuit) -> Iterator[str]:
    names = circuit.names or ()
    yield f"# {names_comment(names)}" if names else f"# n = {circuit.n}"
    # Where one name would not read back, all go by number and the comment alone has the names.
    plain = all(re.fullmatch(r"(?a)[a-zA-Z]\w*", n) and not PRODUCT.fullmatch(n) for n in names)
    if not plain or {"and", "or", "not", "true", "false"} & {name.lower() for name in names}:
        names = ()
    stem = "x" if names else _free_stem(circuit)

    def literal(value: int) -> str:
        variable = abs(value)
        name = names[variable - 1] if names else f"{stem}{variable}"
        return f"~{name}" if value < 0 else name

    for cnf in circuit.cnfs:
        yield " & ".join(_clauses(cnf, literal, " | ", "false")) or "true"
    if not circuit.cnfs:
        yield "false"


def write_latex(circuit: Circuit) -> Iterator[str]:
    """An `align*` block. Variables go by number, so that no name is ever read as LaTeX."""
    yield f"% {names_comment(circuit.names)}" if circuit.names else f"% n = {circuit.n}"
    yield r"\begin{align*}"
    zeros = _free_stem(circuit, "x_").removeprefix("x_")

    def literal(value: int) -> str:
        name = f"x_{{{zeros}{abs(value)}}}"
        return rf"\neg {name}" if value < 0 else name

    rows = []
    for index, cnf in enumerate(circuit.cnfs):
        clauses = _clauses(cnf, literal, r" \vee ", r"\bot") or [r"\top"]
        starts = range(0, len(clauses), _LATEX_TERMS_A_LINE)
        pieces = [r" \wedge ".join(clauses[at : at + _LATEX_TERMS_A_LINE]) for at in starts]
        opening = r"\vee{} &\bigl[" if index else r"&\bigl["
        rows.append(opening + pieces[0])
        rows += [rf"&\quad \wedge {piece}" for piece in pieces[1:]]
        rows[-1] += r"\bigr]"
    yield from (row + r" \\" for row in rows[:-1])
    yield rows[-1] if rows else r"\bot"
    yield r"\end{align*}"
