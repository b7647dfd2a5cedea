"""Coq's syntax for lists, records and definitions."""

import textwrap
from collections.abc import Iterable, Mapping

from sigma3.certificates.checker import Kind

LINE_WIDTH = 100


def listed(terms: Iterable[object]) -> str:
    return "[" + "; ".join(map(str, terms)) + "]"


def listed_by_lines(terms: Iterable[object]) -> str:
    """One term a line."""
    return "[\n  " + ";\n  ".join(map(str, terms)) + "\n]"


def truth(value: bool) -> str:
    return "true" if value else "false"


def kind_term(kind: Kind) -> str:
    return f"(Kind {kind.width} {kind.positive} {kind.negative})"


def comment(text: str) -> str:
    return textwrap.fill(f"(** {text} *)", LINE_WIDTH, subsequent_indent="    ")


def definition(name: str, its_type: str, term: str) -> str:
    return f"Definition {name} : {its_type} := {term}."


def check(name: str, condition: str) -> str:
    """A lemma that a Boolean is true. Coq's kernel evaluates it, once, at the `Qed`."""
    return f"Lemma {name} : {condition} = true.\nProof. vm_cast_no_check (eq_refl true). Qed."


def module(about: str, required: Iterable[str], *parts: str) -> str:
    """The text of a file of data or of checks. `required` are full names of modules."""
    imports = ["From Coq Require Import List ZArith."]
    imports += [f"Require Import {name}." for name in required]
    head = "\n".join([comment(about), *imports, "Import ListNotations."])
    return "\n\n".join([head, *parts]) + "\n"


def record(fields: Mapping[str, object]) -> str:
    lines = [f"{name} := {value}" for name, value in fields.items()]
    return "{|\n  " + ";\n  ".join(lines) + "\n|}"


def for_all(predicate: str, proofs: Iterable[tuple[str, str]]) -> str:
    """A proof of `Forall predicate`, from each member of the list with its own proof."""
    term = "Forall_nil _"
    for member, proof in reversed(list(proofs)):
        term = f"@Forall_cons _ {predicate} {member} _ ({proof})\n  ({term})"
    return term
