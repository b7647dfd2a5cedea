"""Prints what sigma3 needs with some extras, a requirement a line, without sigma3 itself.

pip would first build the kernel. With this list, `make test` installs the rest meanwhile.
"""

import sys
import tomllib
from collections.abc import Iterable, Iterator
from pathlib import Path

PYPROJECT = Path(__file__).parents[1] / "pyproject.toml"
PROJECT = tomllib.loads(PYPROJECT.read_text(encoding="utf-8"))["project"]
OWN_EXTRAS = "sigma3["


def needs_of(extras: Iterable[str]) -> Iterator[str]:
    for extra in extras:
        for requirement in PROJECT["optional-dependencies"][extra]:
            if requirement.startswith(OWN_EXTRAS):
                inner = requirement.removeprefix(OWN_EXTRAS).removesuffix("]")
                yield from needs_of(inner.split(","))
            else:
                yield requirement


if __name__ == "__main__":
    print(*PROJECT["dependencies"], *needs_of(sys.argv[1:]), sep="\n")
