"""The simplest proof: branch on which variable of a positive clause is 1. It gives S ≤ k^t."""

from sigma3.proving.argument import Argument, Configuration, ShortTable, Table, VariableClass


def _table(length: int) -> Table:
    """A table is averaged over twins, so one word stands for each variable's branch."""
    return {"1" + "F" * (length - 1): str(length)}


def plain_branching(k: int) -> Argument:
    return Argument(
        width=k,
        one_over_a=f"1/{k}",
        classes=(VariableClass("F", weight="1", factor="1", dead=False),),
        short=tuple(ShortTable("F" * length, _table(length)) for length in range(1, k)),
        configurations=(Configuration("F" * k, (tuple(range(k)),), closed=(), table=_table(k)),),
    )
