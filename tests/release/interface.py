"""What the installed sigma3 offers to programs, as JSON.

To record a release, install it and run `python tests/release/interface.py > RECORD`.
"""

import csv
import dataclasses
import inspect
import json
import shlex
import shutil
import subprocess
import sys
import tempfile
from pathlib import Path

import click

import sigma3
from sigma3.cli import cli

ROOT = Path(__file__).parents[2]

RUNS = [
    "check majority8.cnf --json",
    "check majority3.txt --json",
    "check majority3.txt --threshold 1 --json",
    "check accepts-light.cnf --json",
    "check misses-heavier.cnf --json",
    "check misses-heavier.cnf --slice-only --json",
    "check misses-overlap.cnf --reach 0 --json",
    "check majority8.cnf --reach 0 --json",
    "check majority8.cnf --timeout 0 --json",
    "check majority8.cnf -k 2 --json",
    "check absent.cnf --json",
    "check majority8.cnf --nonsense",
    "count turan6.cnf --json",
    "count turan6.cnf --nae --from 100000 --algorithm sat --json",
    "count majority8.cnf --json",
    "enum turan6.cnf --json",
    "enum turan6.cnf --minimal --json",
    "enum turan6.cnf --distance 4 --json",
    "tree turan6.cnf --trials 10 --json",
    "tree turan6.cnf --from 110000 --json",
    "solve turan6.cnf --json",
    "solve turan6.cnf --from 000000 --radius 2 --json",
    "bound 24 --json",
    "bound 6..9 --monotone --json",
    "bound 20 -k 4 --threshold 7 --json",
    "bound 9..3 --json",
    "verify computes.json majority8.cnf --json",
    "verify misses.json --json",
    "verify count.json --json",
    "verify computes.json misses-overlap.cnf --json",
    "verify majority8.cnf --json",
    "convert majority3.txt --to json",
    "convert misses-heavier.cnf --to json",
    "build formula 8 --json",
    "build formula 20 --json",
    "build formula 14 --gadget turan6.cnf --json",
    "build circuit 6 --json",
    "build circuit --complete misses-overlap.cnf --json",
    "build circuit --prune majority8.cnf --json",
    "build circuit --prune misses-overlap.cnf --json",
    "search formula 6 --json",
    "search formula 7 -k 4 --threshold 3 --monotone --json",
    "search circuit 4 -k 2 --json",
    "search circuit 6 --monotone --json",
    # From 0.2.0 on.
    "check two-blocks.txt --json",
    "check two-blocks.txt --symmetry '(1 5)(2 6)(3 7)(4 8)' --json",
    "check misses-overlap.cnf --missed missed.txt --per-cnf cnfs.csv --json",
    "count turan6.cnf --timeout 0 --json",
    "bound 4..30 --json",
    "bound 10..16 -k 4 --json",
    "bound 40 -k 5 --monotone --json",
    "bound 12 --negatives 2 --json",
    "bound 100 --threshold 30 --json",
    "bound 10 --certificate out.json --json",
    "verify v2/blocks.json --json",
    "verify v2/bound.json --json",
    "verify v2/check.json --jobs 1 --json",
    "verify v2/search.json --json",
    "verify v2/table.json --json",
    "verify computes.json --threshold 3 --json",
    "convert two-blocks.txt --symmetry '(1 5)' --to json",
    "build circuit 10 --shipped --json",
    "search formula 6 --all --json",
    "search circuit 6 --afresh --json",
    # From 0.3.0 on.
    "prove --json",
    "prove -k 4 --json",
    "prove -k 5 --monotone --json",
    "prove -k 3 --negatives 5 --afresh --json",
    "prove -k 20 --certificate out.json --json",
    "prove -k 0 --json",
    "verify v3/all-n.json --json",
    "verify v3/bound.json --json",
    "verify v3/check.json majority8.cnf --json",
    "verify v3/count.json turan6.cnf --json",
    "verify v3/misses.json --json",
    "verify v3/check.json --coq project --json",
    "count turan6.cnf --certificate out.json --json",
    "build formula 12 -k 4 --negatives 4 --json",
]

# Each writes out.csv.
TABLES = [
    "bound 8..12 --monotone --report out.csv",
    "bound 20 -k 4 --threshold 7 --report out.csv",
    "check majority8.cnf --report out.csv",
    "check accepts-light.cnf --report out.csv",
    # From 0.2.0 on.
    "check misses-overlap.cnf --per-cnf out.csv",
]


def parameters(function):
    """Those that can be given by position, in order, and all of them by name."""
    found = inspect.signature(function).parameters.values()
    return {
        "positional": [p.name for p in found if p.kind < p.KEYWORD_ONLY],
        "by_name": {
            p.name: {
                "by_keyword": p.kind in (p.POSITIONAL_OR_KEYWORD, p.KEYWORD_ONLY),
                "required": p.default is p.empty and p.kind != p.VAR_POSITIONAL,
                "default": None if p.default is p.empty else repr(p.default),
            }
            for p in found
        },
    }


def members(cls):
    own = [base for base in cls.__mro__ if base.__module__.startswith("sigma3")]
    methods = {n for base in own for n, value in vars(base).items() if inspect.isfunction(value)}
    names = {name for base in own for name in vars(base) if not name.startswith("_")}
    if dataclasses.is_dataclass(cls):
        names |= {field.name for field in dataclasses.fields(cls) if field.name[0] != "_"}
    names |= {name for name in methods if name.endswith("__")}
    return {
        name: parameters(getattr(cls, name)) if name in methods else {} for name in sorted(names)
    }


def library():
    def describe(value):
        if not inspect.isclass(value):
            return parameters(value)
        bases = (base.__name__ for base in value.__mro__ if not base.__name__.startswith("_"))
        return {"is_a": dict.fromkeys(bases, True), "members": members(value)}

    return {name: describe(getattr(sigma3, name)) for name in sigma3.__all__}


def options(command):
    def describe(parameter):
        info = parameter.to_info_dict()
        kind = info["type"]
        return {
            **{key: info.get(key) for key in ("required", "nargs", "multiple", "is_flag")},
            "default": info["default"] if isinstance(info["default"], int | float | str) else None,
            "type": kind["name"].removesuffix(" range"),
            "range": [kind.get("min"), kind.get("max")],
            "choices": dict.fromkeys(kind.get("choices", ()), True),
        }

    arguments = [p for p in command.params if isinstance(p, click.Argument)]
    named = {flag: p for p in command.params if p not in arguments for flag in p.opts}
    named |= {f"argument {place}": p for place, p in enumerate(arguments, 1)}
    return {
        "by_name": {name: describe(parameter) for name, parameter in named.items()},
        "commands": {name: options(c) for name, c in getattr(command, "commands", {}).items()},
    }


def run_in(folder, line):
    """The folder gets the examples and the stored certificates."""
    data = ROOT / "tests" / "data"
    for source in (ROOT / "examples", data / "certificates-v1"):
        shutil.copytree(source, folder, dirs_exist_ok=True)
    for version in ("v2", "v3"):
        shutil.copytree(data / f"certificates-{version}", Path(folder, version))
    command = [sys.executable, "-m", "sigma3", *shlex.split(line)]
    return subprocess.run(command, cwd=folder, capture_output=True, encoding="utf-8")


def run(line):
    """The exit code and the JSON printed."""
    with tempfile.TemporaryDirectory() as folder:
        done = run_in(folder, line)
    if line.startswith("enum"):  # A model a line, in no promised order.
        printed = sorted(map(json.loads, done.stdout.splitlines()))
    else:
        printed = json.loads(done.stdout or "null")
    return {"exit_code": done.returncode, "json": printed}


def table(line):
    """The columns of the CSV that is written, in order, each under its heading."""
    with tempfile.TemporaryDirectory() as folder:
        run_in(folder, line)
        rows = csv.reader(Path(folder, "out.csv").read_text().splitlines())
    return {heading: cells for heading, *cells in zip(*rows, strict=True)}


if __name__ == "__main__":
    record = {
        "library": library(),
        "command": {"sigma3": options(cli)},
        "runs": {line: run(line) for line in RUNS},
        "tables": {line: table(line) for line in TABLES},
    }
    sections = (
        f'"{name}": {{\n'
        + ",\n".join(f" {json.dumps(key)}: {json.dumps(value)}" for key, value in part.items())
        + "\n}"
        for name, part in record.items()
    )
    print("{" + ",\n".join(sections) + "}")
