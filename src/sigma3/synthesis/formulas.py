"""`build_formula`: the sound k-CNF with the most models that we know."""

from sigma3 import log
from sigma3.analysis.bounds.best import rules_for
from sigma3.circuits.kind import Kind, kind_for
from sigma3.circuits.model import CnfLike, as_cnf
from sigma3.constructions.catalogue import Gadget
from sigma3.constructions.mixes import best_mix, count_of, described, mix_around, side_by_side
from sigma3.control import Control
from sigma3.enum.api import count
from sigma3.errors import Fault, InputError
from sigma3.parameters import threshold_for, variable_count, whole_number
from sigma3.synthesis.results import FoundFormula, checked_count


def kind_asked(k: int, made: Kind) -> Kind:
    """Any signs, at width k or at that of the CNFs made. Clauses wider than k, from a user's
    gadget, do not raise the limit on positive literals."""
    width = max(1, k, made.width)
    return Kind(width, max(k or width, made.positive), width)


def _users_gadget(formula: CnfLike, k: int | None, control: Control) -> tuple[Gadget, int]:
    """The gadget, and the width for the rest: k, or else the gadget's most positive literals."""
    cnf = as_cnf(formula)
    if k is not None and cnf.width > k:
        raise InputError(f"the gadget has a clause of {cnf.width} literals: raise k, or omit it")
    result = count(cnf, control=control)
    if not result.tau:
        raise InputError("a gadget must have a model, and must reject the input of all 0s")
    gadget = Gadget(
        "gadget", cnf.n, result.tau, result.count, len(cnf.clauses), lambda: cnf.clauses
    )
    return gadget, k or cnf.positive_width


def build_formula(
    n: int,
    k: int | None = None,
    threshold: int | None = None,
    *,
    gadget: CnfLike | None = None,
    control: Control | None = None,
) -> FoundFormula:
    """The best mix of known gadgets side by side, after as many copies of `gadget` as fit.

    k is 3 by default, or what the gadget has.

    >>> result = build_formula(10)
    >>> result.count, result.method
    (84, '1 × block(2 of 4), 1 × Turán(6)')
    """
    n = variable_count(n)
    control = control or Control()
    t = threshold_for(n, threshold)
    if k is not None:
        k = whole_number(k, "k", 1)
    if gadget is None:
        k = k or 3
        mix = best_mix(n, t, kind_for(k, monotone=True))
    else:
        own, k = _users_gadget(gadget, k, control)
        mix = mix_around(own, n, t, kind_for(k, monotone=True))
    log.info("the best mix of gadgets is %s", described(mix))
    cnf = side_by_side(mix, n)
    if checked_count(cnf, t, control) != count_of(mix):
        raise Fault("the formula does not have the product of its gadgets' counts")
    kind = kind_asked(k, cnf.kind)
    most = rules_for(kind).count_at_most(n, t)
    return FoundFormula(
        cnf, t, count_of(mix), most.value, most.summary(), described(mix), None, kind
    )
