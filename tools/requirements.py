"""Prints what sigma3 needs with some extras, a requirement a line, without sigma3 itself.

pip would first build the kernel. With this list, `make test` installs the rest meanwhile.
"""

import argparse
import tomllib
from collections.abc import Iterable, Iterator
from pathlib import Path

PYPROJECT = Path(__file__).parents[1] / "pyproject.toml"
SETTINGS = tomllib.loads(PYPROJECT.read_text(encoding="utf-8"))
PROJECT = SETTINGS["project"]
OWN_EXTRAS = "sigma3["


def needs_of(extras: Iterable[str]) -> Iterator[str]:
    for extra in extras:
        for requirement in PROJECT["optional-dependencies"][extra]:
            if requirement.startswith(OWN_EXTRAS):
                inner = requirement.removeprefix(OWN_EXTRAS).removesuffix("]")
                yield from needs_of(inner.split(","))
            else:
                yield requirement


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("extras", nargs="*")
    parser.add_argument(
        "--minimums", action="store_true", help="pin each minimum, and add what the build needs"
    )
    options = parser.parse_args()
    needs = [*PROJECT["dependencies"], *needs_of(options.extras)]
    if options.minimums:
        needs += SETTINGS["build-system"]["requires"]
        needs = [need.replace(">=", "==") for need in needs]
    print(*needs, sep="\n")


if __name__ == "__main__":
    main()
