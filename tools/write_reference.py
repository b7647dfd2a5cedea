"""Writes docs/reference.md from the docstrings of the public API. A test keeps the two equal."""

import inspect
import re
import textwrap
from collections.abc import Callable, Iterator
from pathlib import Path
from typing import Any, NamedTuple

import sigma3

PAGE = Path(__file__).parents[1] / "docs" / "reference.md"
OPENING = """# Reference

Every public function and class of the package `sigma3`. [From Python](python.md) is the guide, and
the examples here need `import sigma3`. This page is made from the docstrings by
`python tools/write_reference.py`, so change those and not this."""

SECTIONS = ("Args", "Attributes", "Returns", "Raises", "Example")
FIRST_COLUMNS = {"Args": "parameter", "Attributes": "attribute", "Raises": "raises"}


class Docstring(NamedTuple):
    text: str
    sections: dict[str, str]  # By their headings, and without their indentation.

    def entries(self, heading: str) -> dict[str, str]:
        """An entry is a name and a colon, and goes on in the lines that are indented further."""
        found = re.findall(r"^(\w+): (.*(?:\n .*)*)", self.sections.get(heading, ""), re.M)
        return {name: " ".join(text.split()) for name, text in found}


def docstring_of(thing: object) -> Docstring:
    heading = rf"^({'|'.join(SECTIONS)}):\n"
    text, *rest = re.split(heading, inspect.getdoc(thing) or "", flags=re.M)
    bodies = [textwrap.dedent(body).strip() for body in rest[1::2]]
    return Docstring(text.strip(), dict(zip(rest[::2], bodies, strict=True)))


def public_methods(cls: type) -> dict[str, Callable[..., Any]]:
    own = (base for base in cls.__mro__ if base.__module__.startswith("sigma3"))
    members = {name: member for base in own for name, member in vars(base).items()}
    return {
        name: member
        for name, member in members.items()
        if inspect.isfunction(member) and not name.startswith("_")
    }


def call_of(name: str, function: Callable[..., Any]) -> str:
    """The signature without types, which the descriptions say better."""
    parameters = inspect.signature(function).parameters.values()
    plain = [each.replace(annotation=each.empty) for each in parameters if each.name != "self"]
    return f"{name}{inspect.Signature(plain)}"


def _table(first_column: str, entries: dict[str, str]) -> str:
    lines = [f"| {first_column} | meaning |", "|---|---|"]
    for name, text in entries.items():
        cell = text.replace("|", r"\|")
        lines.append(f"| `{name}` | {cell} |")
    return "\n".join(lines)


def _paragraphs(name: str, thing: Any) -> Iterator[str]:
    docstring = docstring_of(thing)
    if not inspect.isclass(thing) or "Args" in docstring.sections:
        yield f"`{call_of(name, thing)}`"
    yield docstring.text
    for heading, body in docstring.sections.items():
        if heading == "Returns":
            yield f"**Returns:** {body}"
        elif heading == "Example":
            yield f"```python\n{body}\n```"
        else:
            yield _table(FIRST_COLUMNS[heading], docstring.entries(heading))


def reference() -> str:
    public = {
        name: getattr(sigma3, name) for name in sorted(vars(sigma3)["__all__"], key=str.lower)
    }
    functions = {name: each for name, each in public.items() if not inspect.isclass(each)}
    classes = {name: each for name, each in public.items() if inspect.isclass(each)}
    parts = [OPENING, "## Functions"]
    for name, function in functions.items():
        parts += [f"### {name}", *_paragraphs(name, function)]
    parts.append("## Classes")
    for name, cls in classes.items():
        parts += [f"### {name}", *_paragraphs(name, cls)]
        for method_name, method in public_methods(cls).items():
            parts += [f"#### {name}.{method_name}", *_paragraphs(method_name, method)]
    return "\n\n".join(parts) + "\n"


if __name__ == "__main__":
    PAGE.write_text(reference(), encoding="utf-8")
