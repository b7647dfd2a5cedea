"""The ways in which verifying can end without a yes. Each is an exception."""

import contextlib
from collections.abc import Iterator


class NotACertificate(Exception):
    """The file cannot be read as a certificate of a known format."""


class Invalid(Exception):
    """A claim or a step is false, or is beyond the limits of the format."""


class Unfinished(Exception):
    """The time or the memory that the user allows has run out. Nothing is established."""


def require(holds: object, otherwise: str) -> None:
    if not holds:
        raise Invalid(otherwise)


@contextlib.contextmanager
def located(place: str) -> Iterator[None]:
    """Says where in the certificate a refusal comes from."""
    try:
        yield
    except Invalid as refusal:
        raise Invalid(f"{place}: {refusal}") from None
