"""Joins the checker's modules into one file. Usage: assemble_checker.py OUTPUT

The checker is written as a package and shipped as one file, as SQLite is, so that a referee can
copy it out. The modules stand in the order that the package's docstring lists, unchanged but for
their imports, which are gathered at the top, and their docstrings, which become comments.
"""

import ast
import re
import sys
from pathlib import Path

PACKAGE = Path(__file__).parents[1] / "src" / "sigma3" / "certificates" / "checker"
RULE = "# " + "=" * 98
ENDING = 'if __name__ == "__main__":\n    sys.exit(main(sys.argv[1:]))\n'


class Module:
    def __init__(self, path: Path) -> None:
        self.name = path.stem
        self.lines = path.read_text(encoding="utf-8").splitlines()
        self.tree = ast.parse("\n".join(self.lines))
        self.docstring = ast.get_docstring(self.tree) or ""
        self.imports = [n for n in self.tree.body if isinstance(n, ast.Import | ast.ImportFrom)]

    def body(self) -> str:
        """All that follows the docstring and the imports."""
        end_of_the_head = max(node.end_lineno or 0 for node in [self.tree.body[0], *self.imports])
        return "\n".join(self.lines[end_of_the_head:]).strip()

    def banner(self) -> str:
        lines = [f"{self.name}.py", "", *self.docstring.splitlines()]
        return "\n".join([RULE, *(f"# {line}".rstrip() for line in lines), RULE])

    def defined_names(self) -> list[str]:
        names = []
        for node in self.tree.body:
            if isinstance(node, ast.FunctionDef | ast.ClassDef):
                names.append(node.name)
            elif isinstance(node, ast.Assign | ast.AnnAssign):
                stored = (n for n in ast.walk(node) if isinstance(n, ast.Name))
                names += [name.id for name in stored if isinstance(name.ctx, ast.Store)]
        return names


def outside_imports(modules: list[Module]) -> tuple[list[str], set[str]]:
    """The statements that import what is not of the package, and the names that they bind."""
    plain = set()
    by_source: dict[str, set[str]] = {}
    bound: set[str] = set()
    for node in (node for module in modules for node in module.imports):
        if isinstance(node, ast.Import):
            plain.add(ast.unparse(node))
        elif node.level == 0:
            by_source.setdefault(node.module or "", set()).update(map(ast.unparse, node.names))
        else:
            continue
        bound.update(alias.asname or alias.name for alias in node.names)
    lines = sorted(plain)
    for source, names in sorted(by_source.items()):
        lines.append(f"from {source} import {', '.join(sorted(names))}")
    return lines, bound


def require_one_namespace(modules: list[Module], imported: set[str]) -> None:
    """In one file, a name that two modules define would silently take the later meaning."""
    taken = set(imported)
    earlier: set[str | None] = set()
    for module in modules:
        for node in module.imports:
            if not (isinstance(node, ast.ImportFrom) and node.level):
                continue
            if node.module not in earlier or any(alias.asname for alias in node.names):
                raise SystemExit(f"{module.name}.py imports a later module, or renames")
        for name in module.defined_names():
            if name in taken:
                raise SystemExit(f"{module.name}.py defines {name}, which is taken")
            taken.add(name)
        earlier.add(module.name)


def assembled(package: Path) -> str:
    front = Module(package / "__init__.py")
    order = re.findall(r"^    (\w+)  +\S", front.docstring, re.M)
    present = {path.stem for path in package.glob("[!_]*.py")}
    if sorted(order) != sorted(present):
        raise SystemExit("the checker's docstring must list each of its modules once")
    modules = [Module(package / f"{name}.py") for name in order]
    imports, imported = outside_imports(modules)
    require_one_namespace(modules, imported)
    head = f'"""{front.docstring}\n"""\n\n' + "\n".join(imports)
    parts = [f"{module.banner()}\n\n{module.body()}" for module in modules]
    return "\n\n\n".join([head, *parts, ENDING])


if __name__ == "__main__":
    output = Path(sys.argv[1])
    output.parent.mkdir(parents=True, exist_ok=True)
    output.write_text(assembled(PACKAGE), encoding="utf-8")
