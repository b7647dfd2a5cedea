import ast
import importlib
import inspect
import re

import pytest

import sigma3
from oracle import ROOT

SOURCE, KERNEL = ROOT / "src" / "sigma3", ROOT / "kernel"

# A package imports only from those before it.
LAYERS = [
    "",
    "common",
    "circuits",
    "circuits.formats",
    "enum",
    "constructions",
    "analysis",
    "analysis.bounds",
    "analysis.trees",
    "analysis.verdict.sieve",
    "analysis.verdict.blocks",
    "analysis.verdict",
    "certificates.checker",
    "certificates.coq",
    "certificates",
    "proving",
    "synthesis",
    "reports",
    "cli",
]
ROOMS_OF_REPORTS = ["reports.wording", "reports.rendering", "reports.pictures"]
# The only import against that order: `str` of a result finds its report.
UPWARD = {"common/prose.py": {"reports.showing"}}
# These import a module whose name the source does not show: the home of a public name, that of
# the work which a child process is given, and on a cluster's worker the module itself.
IMPORTS_ANY_MODULE = {"__init__.py", "common/children.py", "analysis/verdict/sieve/cluster.py"}
ENGINES = ("enum", "analysis", "certificates", "proving", "synthesis")
# What the modules of `reports` may call in the analysis. `write_report` fetches what its figures
# show. The others convert a result, look up its bounds, or have the checker list a proof's cases.
CALLED_BY = {
    "reports/documents.py": {"bounds_around", "checked_circuit", "overlap_of"},
    "reports/wording/check.py": {"check_claims"},
    "reports/wording/found.py": {"circuit_of", "known_for"},
    "reports/wording/proof.py": {"checker", "read_number", "stated_by", "surd_of"},
}
# What one engine may include of another. All its other headers are private.
PUBLIC_HEADERS = {
    "counting/counter.hpp",
    "counting/choices.hpp",
    "listing/lightest_models.hpp",
    "listing/model_stream.hpp",
}


def package_of(module):
    return max((p for p in LAYERS if f"{module}.".startswith(f"{p}.") or not p), key=len)


def dynamic_import(call):
    """The module that a call imports, with * for what is known only at run time."""
    match call.args:
        case [ast.Constant(str(name)), *_] if not name.startswith("."):
            return name
        case [ast.JoinedStr([ast.Constant(start), *_]), *_] if re.match(r"sigma3\.\w+\.", start):
            return f"{start}*"
    return "*"


def imports(file):
    for node in ast.walk(ast.parse(file.read_text())):
        if isinstance(node, ast.ImportFrom):
            assert node.level == (file.parent.name == "checker" and node.level == 1)
            assert not any(name.name == "import_module" and name.asname for name in node.names)
            yield from (f"{node.module}.{name.name}" for name in node.names)
        elif isinstance(node, ast.Import):
            yield from (name.name for name in node.names)
        elif isinstance(node, ast.Call):
            function = ast.unparse(node.func).rpartition(".")[2]
            if function in ("import_module", "__import__"):
                yield dynamic_import(node)


def own_imports(file):
    """Without `sigma3.` in front. A public name stands under the module that defines it."""
    for name in imports(file):
        if name.startswith("sigma3."):
            name = name.removeprefix("sigma3.")
            yield f"{sigma3._HOME[name]}.{name}" if name in sigma3._HOME else name


def upward_imports(file, layer):
    """The modules that a file of this layer imports from later ones."""
    allowed = LAYERS[: LAYERS.index(layer) + 1]
    later = (name for name in own_imports(file) if package_of(name) not in allowed)
    return {".".join(name.split(".")[: package_of(name).count(".") + 2]) for name in later}


def test_every_package_has_its_place():
    folders = {file.parent.relative_to(SOURCE) for file in SOURCE.rglob("*.py")}
    assert {".".join(folder.parts) for folder in folders} == {*LAYERS, *ROOMS_OF_REPORTS}


@pytest.mark.parametrize("layer", LAYERS)
def test_imports_point_one_way(layer):
    folder = SOURCE.joinpath(*layer.split("."))
    for file in folder.glob("**/*.py" if layer == "reports" else "*.py"):
        if layer or not file.name.startswith("__"):
            declared = UPWARD.get(file.relative_to(SOURCE).as_posix(), set())
            assert upward_imports(file, layer) == declared, file


def test_the_tests_mirror_the_source():
    for package in (folder for folder in SOURCE.iterdir() if (folder / "__init__.py").exists()):
        assert list((ROOT / "tests" / package.name).rglob("test_*.py")), package.name


def test_the_checker_imports_nothing_of_sigma3():
    for file in (SOURCE / "certificates" / "checker").glob("*.py"):
        assert not any(name.startswith("sigma3") for name in imports(file)), file


def test_no_import_hides_its_module():
    hiding = (file for file in SOURCE.rglob("*.py") if "*" in imports(file))
    assert {file.relative_to(SOURCE).as_posix() for file in hiding} == IMPORTS_ANY_MODULE


@pytest.mark.parametrize(
    ("line", "seen"),
    [
        ("def f():\n    from sigma3.reports.showing import text_of", "reports.showing"),
        ("from sigma3 import write_report", "reports.documents"),
        ("importlib.import_module('sigma3.reports.showing')", "reports.showing"),
        ("import_module(f'sigma3.reports.{name}')", "reports.*"),
        ("__import__('sigma3.cli.runtime')", "cli.runtime"),
    ],
)
def test_an_upward_import_is_seen(tmp_path, line, seen):
    (tmp_path / "module.py").write_text(line)
    assert upward_imports(tmp_path / "module.py", "analysis") == {seen}


@pytest.mark.parametrize("name", ["name", "f'sigma3.{name}'", "'.reports', 'sigma3'"])
def test_a_hidden_import_is_seen(tmp_path, name):
    (tmp_path / "module.py").write_text(f"importlib.import_module({name})")
    assert list(imports(tmp_path / "module.py")) == ["*"]


def test_reports_call_no_engine():
    calls = {}
    for file in (SOURCE / "reports").rglob("*.py"):
        called = set()
        for imported in own_imports(file):
            module, _, name = imported.rpartition(".")
            if module.startswith(ENGINES):
                value = getattr(importlib.import_module(f"sigma3.{module}"), name)
                if inspect.isroutine(value) or inspect.ismodule(value):
                    called.add(name)
        if called:
            calls[file.relative_to(SOURCE).as_posix()] = called
    assert calls == CALLED_BY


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
