"""What a certificate becomes: files of data and of checks, and the theorems that follow."""

from typing import NamedTuple


class Theorem(NamedTuple):
    """`statement` has only the words of Spec.v, arithmetic, and the names of the subject.

    `proof` is one short term: a lemma of the library, applied to the data and its checks.
    """

    name: str
    comment: str
    statement: str
    proof: str


class Theory(NamedTuple):
    """`files` has the text of each module, by its name. Coq knows it as `Certificate.Name`.

    The theorems' file loads the modules in `required`, but imports only the specification. So no
    other file can change what a word of a statement means, and a proof uses qualified names.
    """

    files: dict[str, str]
    required: list[str]
    theorems: list[Theorem]
    uses_reals: bool = False


class BeyondCoq(Exception):
    """The library cannot check this certificate, for the reason given."""
