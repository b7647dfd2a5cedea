"""Check, certify and build depth-3 circuits for Majority.

The names in `__all__` are the public API. Each is imported when it is first used, so that the
command line starts fast.

>>> import sigma3
>>> circuit = sigma3.parse("x1 & x2 | x1 & x3 | x2 & x3")
>>> sigma3.check(circuit).verdict
'computes'
"""

import importlib
from typing import TYPE_CHECKING

__version__ = "0.1.0"

_EXPORTS = {
    "analysis.bounds": ("Bound", "bound"),
    "analysis.recurrences": (
        "growth_rate",
        "l_closed",
        "l_recurrence",
        "m2",
        "m2_recurrence",
        "m_prime",
        "m_prime_recurrence",
        "theorem1",
        "theorem1_bases",
        "theorem2_base",
    ),
    "analysis.results": ("Check", "CnfCount", "Coverage", "Witness"),
    "analysis.surds": ("Surd",),
    "analysis.survival": ("Estimate", "Tree", "tree"),
    "analysis.verdict": ("check",),
    "certificates.api": ("Verification", "certify", "verify"),
    "circuits.model": ("Circuit", "Cnf"),
    "circuits.reading": ("parse", "read"),
    "circuits.writing": ("convert",),
    "control": ("Control",),
    "enum.api": ("Count", "Models", "count", "enumerate_models"),
    "enum.padding": ("pad",),
    "enum.solving": ("Solution", "solve"),
    "errors": ("Fault", "InputError", "PromiseBroken", "Refuted", "Sigma3Error", "Stopped"),
    "reports.documents": ("write_report",),
    "reports.drawing": ("draw",),
    "synthesis.circuit_building": ("build_circuit", "complete", "prune"),
    "synthesis.circuit_search": ("search_circuit",),
    "synthesis.formula_search": ("search_formula",),
    "synthesis.formulas": ("build_formula",),
    "synthesis.results": ("FoundCircuit", "FoundFormula"),
}
_HOME = {name: module for module, names in _EXPORTS.items() for name in names}

__all__ = [
    "Bound",
    "Check",
    "Circuit",
    "Cnf",
    "CnfCount",
    "Control",
    "Count",
    "Coverage",
    "Estimate",
    "Fault",
    "FoundCircuit",
    "FoundFormula",
    "InputError",
    "Models",
    "PromiseBroken",
    "Refuted",
    "Sigma3Error",
    "Solution",
    "Stopped",
    "Surd",
    "Tree",
    "Verification",
    "Witness",
    "bound",
    "build_circuit",
    "build_formula",
    "certify",
    "check",
    "complete",
    "convert",
    "count",
    "draw",
    "enumerate_models",
    "growth_rate",
    "l_closed",
    "l_recurrence",
    "m2",
    "m2_recurrence",
    "m_prime",
    "m_prime_recurrence",
    "pad",
    "parse",
    "prune",
    "read",
    "search_circuit",
    "search_formula",
    "solve",
    "theorem1",
    "theorem1_bases",
    "theorem2_base",
    "tree",
    "verify",
    "write_report",
]

if TYPE_CHECKING:
    from sigma3.analysis.bounds import Bound, bound
    from sigma3.analysis.recurrences import (
        growth_rate,
        l_closed,
        l_recurrence,
        m2,
        m2_recurrence,
        m_prime,
        m_prime_recurrence,
        theorem1,
        theorem1_bases,
        theorem2_base,
    )
    from sigma3.analysis.results import Check, CnfCount, Coverage, Witness
    from sigma3.analysis.surds import Surd
    from sigma3.analysis.survival import Estimate, Tree, tree
    from sigma3.analysis.verdict import check
    from sigma3.certificates.api import Verification, certify, verify
    from sigma3.circuits.model import Circuit, Cnf
    from sigma3.circuits.reading import parse, read
    from sigma3.circuits.writing import convert
    from sigma3.control import Control
    from sigma3.enum.api import Count, Models, count, enumerate_models
    from sigma3.enum.padding import pad
    from sigma3.enum.solving import Solution, solve
    from sigma3.errors import Fault, InputError, PromiseBroken, Refuted, Sigma3Error, Stopped
    from sigma3.reports.documents import write_report
    from sigma3.reports.drawing import draw
    from sigma3.synthesis.circuit_building import build_circuit, complete, prune
    from sigma3.synthesis.circuit_search import search_circuit
    from sigma3.synthesis.formula_search import search_formula
    from sigma3.synthesis.formulas import build_formula
    from sigma3.synthesis.results import FoundCircuit, FoundFormula
else:

    def __getattr__(name):
        if name not in _HOME:
            raise AttributeError(f"module 'sigma3' has no attribute {name!r}")
        value = globals()[name] = getattr(importlib.import_module(f"sigma3.{_HOME[name]}"), name)
        return value

    def __dir__():
        return [*__all__, "__version__"]
