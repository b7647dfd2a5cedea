"""The optional dependencies."""

import importlib.util

from sigma3.errors import InputError

_MODULES = {"cluster": ("distributed",), "report": ("jinja2", "matplotlib")}


def require_extra(extra: str) -> None:
    for module in _MODULES[extra]:
        if importlib.util.find_spec(module) is None:
            command = f"pip install '.[{extra}]'"
            raise InputError(f"this needs {module}: run `{command}` in sigma3's source folder")
