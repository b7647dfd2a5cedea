"""A derivation in words, a sentence a step."""

from sigma3.analysis.bounds.derivation import Construction, Derivation, Step
from sigma3.analysis.bounds.theorems import SOURCES
from sigma3.circuits.kind import Kind
from sigma3.constructions.records import Record
from sigma3.numerals import brief
from sigma3.prose import Phrase, Text, command, formula, hint, noun_for, number

_DEFAULT_WIDTH = 3  # Of `sigma3 build circuit`, which then needs no -k.


def _sentence(kind: Kind, claim: str, reason: Text) -> Phrase:
    return Phrase(f"For {kind}, ", formula(claim), ", ", reason, ".")


def _to_run(line: str) -> Text:
    return hint(" (", command(line), ")") if line else ""


def _claim(step: Step) -> str:
    if step.rule in ("refute", "restrict"):
        return f"size({step.n}, {step.t}) ≥ {brief(step.value)}"
    return f"S({step.n}, {step.t}) ≤ {brief(step.value)}"


def _reason(step: Step, kind: Kind) -> Text:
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
        reason = Phrase(reason, " for ", formula(f"n = {record.n}"), ", with variables fixed")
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


def step_sentences(derivation: Derivation) -> list[Phrase]:
    """Why nothing does better."""
    return [_step_sentence(step, derivation.kind) for step in derivation.steps]


def construction_sentence(derivation: Derivation) -> Phrase:
    """How well something does."""
    built = derivation.construction
    if built.method == "mix":
        claim = f"S({built.n}, {built.t}) ≥ {brief(built.value)}"
        return _sentence(derivation.kind, claim, f"by {built.gadgets or 'the empty CNF'}")
    claim = f"size({built.n}, {built.t}) ≤ {brief(built.value)}"
    return _sentence(derivation.kind, claim, _by_circuit(built))


def sentences(derivation: Derivation) -> list[Phrase]:
    return [*step_sentences(derivation), construction_sentence(derivation)]
