import ast
import re

import pytest

import sigma3
from oracle import ROOT

SOURCE, KERNEL = ROOT / "src" / "sigma3", ROOT / "kernel"

# A package imports only from those before it. "" stands for the small modules at the top.
LAYERS = [
    "",
    "circuits",
    "circuits.formats",
    "enum",
    "constructions",
    "analysis",
    "analysis.bounds",
    "analysis.trees",
    "analysis.verdict.sieve",
    "analysis.verdict.blocks",
    "analysis.verdict.coverage",
    "analysis.verdict",
    "certificates",
    "synthesis",
    "reports",
    "cli",
]
# What one engine may include of another. All its other headers are private.
PUBLIC_HEADERS = {
    "counting/counter.hpp",
    "counting/choices.hpp",
    "listing/lightest_models.hpp",
    "listing/model_stream.hpp",
}


def package_of(module):
    return max((p for p in LAYERS if f"{module}.".startswith(f"{p}.") or not p), key=len)


def imports(file):
    for node in ast.walk(ast.parse(file.read_text())):
        if isinstance(node, ast.ImportFrom):
            assert not node.level
            yield from (f"{node.module}.{name.name}" for name in node.names)
        elif isinstance(node, ast.Import):
            yield from (name.name for name in node.names)


def test_every_package_has_its_place():
    folders = {file.parent.relative_to(SOURCE) for file in SOURCE.rglob("*.py")}
    assert {".".join(folder.parts) for folder in folders} == set(LAYERS)


@pytest.mark.parametrize("layer", LAYERS)
def test_imports_point_one_way(layer):
    for file in SOURCE.joinpath(*layer.split(".")).glob("*.py"):
        if layer or not file.name.startswith("__"):
            own = (name[7:] for name in imports(file) if name.startswith("sigma3."))
            assert {*map(package_of, own)} <= {*LAYERS[: LAYERS.index(layer) + 1]}, file


def test_type_checkers_see_the_public_names():
    declared = {name[7:] for name in imports(SOURCE / "__init__.py") if name.startswith("sigma3.")}
    assert declared == {f"{module}.{name}" for name, module in sigma3._HOME.items()}


def test_engines_keep_out_of_each_others_private_headers():
    def included(file):
        names = re.findall(r'#include "(.*)"', file.read_text())
        return {name if "/" in name else f"{file.parent.name}/{name}" for name in names}

    assert [file.name for file in KERNEL.iterdir() if file.is_file()] == ["module.cpp"]
    for file in KERNEL.glob("*/*"):
        engine, shown = file.parent.name, f"{file.parent.name}/{file.name}" in PUBLIC_HEADERS
        for name in included(file):
            assert ".." not in name and (KERNEL / name).is_file(), file
            if engine == "shared" or name not in PUBLIC_HEADERS:
                assert name.split("/")[0] in ("shared", engine), file
            if shown:
                assert name in PUBLIC_HEADERS or name.startswith("shared/"), file
