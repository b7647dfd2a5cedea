"""JSON: {"n": 4, "cnfs": [[[1, 2, 3], [1, -2, 4]], ...]}, with "names" if there are any."""

import json
import re
from collections.abc import Iterator
from typing import Any

from sigma3.circuits.arguments import as_cnf
from sigma3.circuits.formats.parsed import Aside, Options, Parsed, Role
from sigma3.circuits.formats.source import Source, quoted
from sigma3.circuits.model import Circuit, packed
from sigma3.common.errors import InputError
from sigma3.common.parameters import variable_count

_SHAPE = 'a circuit reads {"n": 4, "cnfs": [[[1, 2], [3, -4]], ...]}'
_MOST_KEYS_NAMED = 10
_LIST_OF_LISTS = re.compile(r"\[\[-?[0-9]")
_TOKEN = re.compile(r'"[^"\\]*+(?:\\.[^"\\]*+)*+"|[\[\]{},]')


def _key_line(source: Source, key: str, last: bool = False) -> int:
    places = [m.start() for m in re.finditer(f'"{re.escape(key)}"\\s*:', source.text, re.I)]
    return source.line_at(places[-1 if last else 0] if places else 0)


def _item_line(source: Source, path: list[int]) -> int:
    """The line of cnfs[path[0]][path[1]]."""
    key = re.search(r'"cnfs"\s*:', source.text, re.I)
    position: list[int] = []
    for token in _TOKEN.finditer(source.text, key.end() if key else 0):
        if token[0] in "[{":
            position.append(0)
        elif token[0] in "]}":
            del position[-1:]
        elif token[0] == "," and position:
            position[-1] += 1
        if position == path:
            rest = source.text[token.end() :]
            return source.line_at(len(source.text) - len(rest.lstrip()))
    return 1


def _document(source: Source) -> Any:
    def without_repeats(pairs: list[tuple[str, Any]]) -> dict[str, Any]:
        members: dict[str, Any] = {}
        for key, value in pairs:
            if key.lower() in members:
                cause = f"the key {quoted(key)} occurs twice: keep one"
                raise source.error(_key_line(source, key, last=True), cause)
            members[key.lower()] = value
        return members

    try:
        return json.loads(source.text, object_pairs_hook=without_repeats)
    except json.JSONDecodeError as error:
        cut_off = error.pos >= len(source.text.rstrip())
        cause = "the JSON ends early: it may be cut off" if cut_off else f"bad JSON: {error.msg}"
        raise source.error(error.lineno, f"{cause}; {_SHAPE}") from None
    except RecursionError:
        raise source.error(1, f"the JSON is nested too deeply; {_SHAPE}") from None
    except InputError:
        raise
    except ValueError:
        raise source.error(1, f"a number has thousands of digits; {_SHAPE}") from None


def _fault_in(source: Source, index: int, cnf: Any, n: int | None) -> InputError:
    """Finds the clause that made a CNF fail."""
    for position, clause in enumerate(cnf if isinstance(cnf, list) else ()):
        try:
            as_cnf([clause], n)
        except InputError as error:
            cause = f"CNF {index + 1}, clause {position + 1}: {error.cause}; {_SHAPE}"
            return source.error(_item_line(source, [index, position]), cause)
    return source.error(_item_line(source, [index]), f"CNF {index + 1} is not a list; {_SHAPE}")


def _leave_out_other_keys(source: Source, document: dict[str, Any], parsed: Parsed) -> None:
    others = sorted(document.keys() - {"n", "cnfs", "names", "comment"})
    for key in others[:_MOST_KEYS_NAMED]:
        cause = f"the key {quoted(key)} is ignored"
        parsed.warnings.append(source.warning(_key_line(source, key), cause))
    for key in others:
        text = json.dumps({key: document[key]}, ensure_ascii=False)[1:-1]
        if _LIST_OF_LISTS.search(text):  # Nothing else can be a CNF here.
            objection = 'only what is under "cnfs" is read'
            parsed.asides.append(Aside(_key_line(source, key), text, Role.EXTRA, objection))
            return


def read(source: Source, options: Options) -> Parsed:
    document = _document(source)
    parsed = Parsed()
    if isinstance(document, dict) and "format_version" in document and "circuit" in document:
        document = document["circuit"]
        parsed.warnings.append(source.warning(1, "only the circuit of this certificate is read"))
    if not isinstance(document, dict) or not isinstance(document.get("cnfs"), list):
        raise source.error(1, f'there is no list "cnfs"; {_SHAPE}')
    _leave_out_other_keys(source, document, parsed)
    names = document.get("names")
    try:
        if "n" in document or isinstance(names, list):
            parsed.line = _key_line(source, "n") if "n" in document else 1
            stated = document["n"] if "n" in document else len(names or ())
            parsed.n = variable_count(stated)
        parsed.names = Circuit(parsed.n or 0, (), names).names or None
    except InputError as error:
        raise source.error(parsed.line or 1, error.cause) from None
    widest = 0
    for index, clauses in enumerate(document["cnfs"]):
        try:
            cnf = as_cnf(clauses, parsed.n)
        except InputError:
            raise _fault_in(source, index, clauses, parsed.n) from None
        parsed.cnfs.append(packed(cnf))
        if parsed.n is None and cnf.n > parsed.largest:
            parsed.largest = cnf.n
            widest = index
    if parsed.largest:
        parsed.largest_line = _item_line(source, [widest])
    return parsed


def as_document(circuit: Circuit) -> dict[str, Any]:
    names = {"names": circuit.names} if circuit.names else {}
    return {"n": circuit.n, **names, "cnfs": [cnf.clauses for cnf in circuit.cnfs]}


def write(circuit: Circuit, comment: str = "") -> Iterator[str]:
    document = ({"comment": comment} if comment else {}) | as_document(circuit)
    cnfs = document.pop("cnfs")
    yield json.dumps(document)[:-1] + ', "cnfs": ['
    for number, cnf in enumerate(cnfs, 1):
        comma = "," if number < len(cnfs) else ""
        yield f" {json.dumps(cnf)}{comma}"
    yield "]}"
