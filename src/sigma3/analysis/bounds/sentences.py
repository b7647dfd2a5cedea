"""A derivation in words, a sentence a step."""

import itertools
import math

from sigma3.analysis.bounds.derivation import Construction, Derivation, Step
from sigma3.analysis.bounds.surds import Surd
from sigma3.analysis.bounds.theorems import SOURCES
from sigma3.analysis.bounds.weighted import BASE_PLACES, Shipped, with_places
from sigma3.circuits.kind import Kind
from sigma3.constructions.records import Record
from sigma3.numerals import brief
from sigma3.prose import Phrase, Text, command, formula, hint, noun_for, number

_DEFAULT_WIDTH = 3  # Of `sigma3 build circuit`, which then needs no -k.
_LONGEST_EXACT_BASE = 5  # Characters. A longer fraction says less than its decimal.
_TIGHT_SQUARES = Surd(8, 0, 3), Surd(3, 0, 2)  # a² and B² of the tight bound at width 3.
_TIGHT_SOURCE = (
    "Gurumukhani, Kleber, Paturi, Rosin, Saks and Talebanfard, arXiv 2601.04072, version 3"
)


def _base(number: Surd) -> str:
    """Exact if that is short, and otherwise rounded up."""
    exact = str(number)
    if len(exact) > _LONGEST_EXACT_BASE:
        return with_places(-math.floor(number * -(10**BASE_PLACES)))
    return exact if exact.isdigit() else f"({exact})"


def bound_for_all_n(a: Surd, b: Surd) -> Phrase:
    """a^t·B^n, with a factor for each 1 and one for each 0 of a model.

    >>> print(bound_for_all_n(Surd(8, 0, 5), Surd(5, 0, 4)))
    2^t·(5/4)^(n−t)
    """
    for_the_zeros = "" if b == 1 else f"·{_base(b)}^(n−t)"
    return formula(f"{_base(a * b)}^t{for_the_zeros}")


def is_tight_at_width_3(a: Surd, b: Surd) -> bool:
    return (a**2, b**2) == _TIGHT_SQUARES


def credit_for(a: Surd, b: Surd) -> Phrase | None:
    """Whose theorem S(n, t) ≤ a^t·B^n is, where sigma3 knows of an earlier proof."""
    if not is_tight_at_width_3(a, b):
        return None
    theorem = Phrase("the bound ", bound_for_all_n(a, b), f" is a theorem of {_TIGHT_SOURCE}")
    return Phrase(theorem, ", and is proved here in a different way")


def _sentence(kind: Kind, claim: str, reason: Text) -> Phrase:
    return Phrase(f"For {kind}, ", formula(claim), ", ", reason, ".")


def _to_run(line: str) -> Text:
    return hint(" (", command(line), ")") if line else ""


def _claim(step: Step) -> str:
    if step.rule in ("refute", "restrict"):
        return f"size({step.n}, {step.t}) ≥ {brief(step.value)}"
    return f"S({step.n}, {step.t}) ≤ {brief(step.value)}"


def _by_weighted_branching(proof: Shipped) -> Phrase:
    theorem = proof.theorem
    bound = bound_for_all_n(theorem.a, theorem.b)
    reason = Phrase("as weighted branching bounds every count by ", bound, _to_run(proof.command))
    if is_tight_at_width_3(theorem.a, theorem.b):
        return Phrase(reason, f", which is a theorem of {_TIGHT_SOURCE}")
    return reason


def _reason(step: Step, kind: Kind) -> Text:
    if step.proof:
        return _by_weighted_branching(step.proof)
    fixed = step.n - step.premise.n if step.premise else 0
    match step.rule:
        case "shadow":
            return f"by {SOURCES['shadow']} (the shadow bound)"
        case "branch":
            times = f"{fixed:,} {noun_for(fixed, 'time')}"
            literals = f"{kind.positive} positive {noun_for(kind.positive, 'literal')}"
            return f"by branching {times} on a clause of at most {literals}"
        case "average":
            variables = "a fixed variable" if fixed == 1 else f"{fixed:,} fixed variables"
            return f"by averaging over {variables}"
        case "averages":
            return f"by averaging over {fixed:,} fixed variables in turn, and rounding down"
        case "pad":
            return "by adding unused variables and unit clauses"
        case "classify":
            return Phrase("by classifying the sound families", _to_run(step.command))
        case "refute":
            return Phrase("by a SAT solver's refutation", _to_run(step.command))
        case "restrict":
            return "by fixing variables"
        case theorem:
            return f"by {SOURCES[theorem]}"


def _step_sentence(step: Step, kind: Kind) -> Phrase:
    if step.rule == "divide" and step.premise:  # The formula is its own reason.
        quotient = f"⌈C({step.n}, {step.t}) / {brief(step.premise.value)}⌉"
        claim = f"size({step.n}, {step.t}) ≥ {quotient} = {brief(step.value)}"
        return Phrase(f"For {kind}, ", formula(claim), ".")
    return _sentence(kind, _claim(step), _reason(step, kind))


def _by_shipped(record: Record, n: int, t: int) -> Phrase:
    line = f"sigma3 build circuit {n}"
    if record.k != _DEFAULT_WIDTH:
        line += f" -k {record.k}"
    if t != (n + 1) // 2:
        line += f" --threshold {t}"
    reason = Phrase("by the shipped circuit")
    if record.n != n:
        larger = Phrase(formula(f"n = {record.n}"), " and ", formula(f"t = {record.threshold}"))
        reason = Phrase(reason, " for ", larger, ", with variables fixed")
    return Phrase(reason, _to_run(f"{line} --shipped"))


def _by_circuit(built: Construction) -> Text:
    if built.record:
        return _by_shipped(built.record, built.n, built.t)
    if built.method == "one-cnf":
        return "as one CNF accepts the whole slice"
    copies = Phrase("permuted copies of a monotone CNF with count ", number(built.count_of_each))
    if built.method == "new-inputs":
        return Phrase("by ", copies, ", each with a new input")
    return Phrase("as a greedy cover by ", copies, " is no larger (Johnson, Lovász, Stein)")


def _with_averagings_joined(steps: tuple[Step, ...]) -> list[Step]:
    """A run of them differs from one only by its roundings, so it gets one sentence."""
    joined = []
    for rule, group in itertools.groupby(steps, key=lambda step: step.rule):
        run = list(group)
        if rule == "average" and len(run) > 1:
            run = [run[-1]._replace(rule="averages", premise=run[0].premise)]
        joined += run
    return joined


def step_sentences(derivation: Derivation) -> list[Phrase]:
    """Why nothing does better."""
    steps = _with_averagings_joined(derivation.steps)
    return [_step_sentence(step, derivation.kind) for step in steps]


def construction_sentence(derivation: Derivation) -> Phrase:
    """How well something does."""
    built = derivation.construction
    if built.method == "mix":
        claim = f"S({built.n}, {built.t}) ≥ {brief(built.value)}"
        return _sentence(derivation.kind, claim, f"by {built.gadgets}")
    claim = f"size({built.n}, {built.t}) ≤ {brief(built.value)}"
    return _sentence(derivation.kind, claim, _by_circuit(built))


def sentences(derivation: Derivation) -> list[Phrase]:
    return [*step_sentences(derivation), construction_sentence(derivation)]
