"""What `prove` prints: the theorem, its standing, and the size of its proof."""

from typing import TYPE_CHECKING, Any

from sigma3.analysis.bounds.sentences import bound_for_all_n, credit_for
from sigma3.prose import Phrase, command, formula, hint, plural
from sigma3.reports.best_text import kind_json, kind_with_signs
from sigma3.reports.model import Document, Section

if TYPE_CHECKING:
    from sigma3.proving.api import Proof


def proof_json(proof: "Proof") -> dict[str, Any]:
    return {
        "kind": kind_json(proof.kind),
        "size_base": proof.size_base,
        "a": str(proof.a),
        "b": str(proof.b),
        "rate": proof.rate._asdict(),
        "command": proof.command,
        "stopped": proof.stopped,
    }


def _extent(proof: "Proof") -> Phrase:
    argument = proof._argument
    splits = sum(each.table is None for each in argument.configurations)
    tables = len(argument.short) + len(argument.configurations) - splits
    parts = Phrase(plural(tables, "table"), " and ", plural(splits, "split"))
    return Phrase("weighted branching, with ", parts, hint(" (", command(proof.command), ")"))


def proof_document(proof: "Proof") -> Document:
    cnfs = kind_with_signs(proof.kind)
    size = Phrase(formula(f"{proof.size_base}^n"), ", up to a polynomial factor")
    title = Phrase(f"For all n, an OR of {cnfs} for Majority has size at least ", size)
    one = proof.kind.name(plural=False)
    count = Phrase(
        Phrase(f"no {one} on n variables with ", formula("τ ≥ t"), " has more than "),
        Phrase(bound_for_all_n(proof.a, proof.b), " models of weight t"),
    )
    enough = Phrase(formula(f"{proof.rate.upper}^n"), " such CNFs will do for Majority")
    credit = credit_for(proof.a, proof.b)
    partial = f"PARTIAL ({proof.stopped}): this is the best proof that was found by then"
    sections = [
        Section("Count", [count]),
        Section("Circuits", [Phrase(enough, ", up to a polynomial factor")]),
        Section("Proof", [_extent(proof)]),
        Section("Credit", [credit] if credit else []),
        Section("Note", [partial] if proof.stopped else []),
    ]
    return Document(title, sections)
