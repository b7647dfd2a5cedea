"""`write_proof_report`: a proof by weighted branching, for a person to read."""

import os

from sigma3.circuits.kind import Kind
from sigma3.errors import InputError
from sigma3.extras import require_extra
from sigma3.files import Path, write_file
from sigma3.proving.argument import Argument
from sigma3.reports.proof_document import for_print, proof_document
from sigma3.reports.render_proof_latex import proof_as_latex

_PAGES = (".html", ".htm")
_ARTICLE = ".tex"


def proof_report_suffix(path: Path) -> str:
    """Raises now if the report could not be made after the work."""
    suffix = os.path.splitext(path)[1].lower()
    if suffix in _PAGES:
        require_extra("report")
    elif suffix != _ARTICLE:
        raise InputError("the name of a proof's report ends in .html or .tex", os.fspath(path))
    return suffix


def write_proof_report(argument: Argument, kind: Kind, path: Path, command: str) -> None:
    """Writes a page (.html) or an article (.tex), by the file's name. It verifies nothing.

    `command` is what found the proof. A page needs the extra `report`, and has the whole proof.
    An article has only a sample of a long proof's tables.
    """
    suffix = proof_report_suffix(path)
    document = proof_document(argument, kind, command)
    if suffix == _ARTICLE:
        write_file(path, proof_as_latex(for_print(document, argument)))
        return
    from sigma3.reports.render_proof_page import proof_as_page  # Only a page needs Jinja.

    write_file(path, proof_as_page(document))
