"""The opening of a proof's report: the theorem, whose it is, and the proof's parameters."""

from fractions import Fraction

from sigma3.analysis.bounds.sentences import is_tight_at_width_3
from sigma3.analysis.bounds.surds import Surd
from sigma3.analysis.bounds.weighted import Weighted
from sigma3.analysis.bounds.written_numbers import Written
from sigma3.circuits.kind import Kind
from sigma3.prose import Phrase, command, formula
from sigma3.proving.argument import Argument
from sigma3.reports.model import Cell, Table
from sigma3.reports.proof_formulas import marked
from sigma3.reports.proof_model import Chapter, Paragraph

_SETTLED_WIDTH = 3  # Its tight bound is in print.
_PLACES = 6  # Of an irrational number, as many as a rate has.

_TERMS = (
    "A model of a CNF is an assignment that satisfies it. Among the CNFs of this kind on $n$ "
    "variables that have no model with fewer than $t$ ones, $S(n, t)$ is the largest number of "
    "models with exactly $t$ ones. Majority accepts the inputs with at least $⌈n/2⌉$ ones. A "
    "circuit is an OR of CNFs of this kind, so it has depth 3, and its size is the number of "
    "its CNFs."
)
_ORIGIN = (
    "Gurumukhani, Paturi, Pudlák, Saks and Talebanfard (CCC 2024) proved the size $1.251^{n}$ "
    "for 3-CNFs, and asked for the true base and for bounds with wider clauses. "
)
_SETTLED = (
    "The tight bound for 3-CNFs, $S(n, t) ≤ 2^{t}·(3/2)^{(n − t)/2}$, is the theorem of "
    "Gurumukhani, Kleber, Paturi, Rosin, Saks and Talebanfard (arXiv 2601.04072, version 3), a "
    "version that we have seen only in summaries by others. "
)
_SAME = "Our statement is their theorem, and the credit belongs to them; only the proof differs."
_WEAKER = "For 3-CNFs the statement above is weaker than theirs, and has a different proof."
_NEGATIVES = " The proof here also allows any number of negative literals in a clause."
_WIDER = "As for published sizes above $(k/(k − 1))^{n/2}$ at a width $k ≥ 4$, we know of none."


def _surd_text(value: Surd) -> str:
    """
    >>> _surd_text(Surd(0, 4, 6, radicand=6)), _surd_text(Surd(8, 0, 5))
    ('2√6/3 ≈ 1.632993', '8/5')
    """
    if not value.radical:
        return str(value)
    return f"{value} ≈ {float(value):.{_PLACES}f}"


def _is_decimal(written: Written) -> bool:
    return isinstance(written, str) and "." in written and written.replace(".", "").isdigit()


def _factor(written: Written, radicand: int | None) -> Phrase:
    if isinstance(written, str):
        return Phrase(written)
    rational, radical = map(Fraction, written)
    root = Surd(0, 1, radicand=radicand or 0)
    return formula(_surd_text(root * radical + rational))


def _constants(argument: Argument, theorem: Weighted) -> str:
    """A decimal stays as the proof has it, since its fraction would be hard to read."""
    factor = argument.classes[0].factor
    a = f"1/{argument.one_over_a}" if _is_decimal(argument.one_over_a) else _surd_text(theorem.a)
    b = factor if _is_decimal(factor) else _surd_text(theorem.b)
    return f"$a = {a}$ and $B = {b}$"


def _credit(theorem: Weighted) -> Phrase:
    if theorem.width < _SETTLED_WIDTH:
        return marked(_ORIGIN + _SETTLED)
    if theorem.width > _SETTLED_WIDTH:
        return marked(_ORIGIN + _SETTLED + _WIDER)
    is_settled = is_tight_at_width_3(theorem.a, theorem.b)
    standing = _SAME if is_settled else _WEAKER
    if theorem.any_negatives:
        standing += _NEGATIVES
    return marked(_ORIGIN + _SETTLED + standing)


def theorem_chapter(argument: Argument, theorem: Weighted, kind: Kind, found_by: str) -> Chapter:
    statement = (
        f"Let {_constants(argument, theorem)}. For {kind}, and for all $n$ and $t$, "
        "$S(n, t) ≤ a^{t}·B^{n}$. Hence every circuit for Majority on $n$ variables has size at "
        f"least ${theorem.size_base()}^{{n}}$, up to a factor polynomial in $n$. This base is "
        "rounded down."
    )
    source = Phrase(
        "The tables were found by ",
        command(found_by),
        ". This report displays them and does not verify them. For that, add ",
        command("--certificate FILE"),
        " to the command that wrote this report, and run ",
        command("sigma3 verify FILE"),
        ", which tests every table and every case in exact arithmetic.",
    )
    paragraphs = [
        Paragraph("Theorem.", marked(statement)),
        Paragraph("Terms.", marked(_TERMS)),
        Paragraph("Credit and standing.", _credit(theorem)),
        Paragraph("Source.", source),
    ]
    return Chapter("The theorem", paragraphs)


def _life(dead: bool) -> str:
    return "dead" if dead else "live"


def classes_chapter(argument: Argument) -> Chapter:
    rows: list[list[Cell]] = [
        [each.name, each.weight, _factor(each.factor, argument.radicand), _life(each.dead)]
        for each in argument.classes
    ]
    lead = Phrase("The class ", argument.classes[0].name, " is the fresh one.")
    table = Table(["class", "weight", "factor", ""], rows)
    return Chapter("The classes", [Paragraph("", lead)], table)
