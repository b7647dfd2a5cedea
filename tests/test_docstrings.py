"""The docstrings of the public API agree with its signatures, and the reference with them."""

import dataclasses
import functools
import inspect
import runpy
import types

import pytest

import sigma3
from oracle import ROOT

tool = types.SimpleNamespace(**runpy.run_path(str(ROOT / "tools" / "write_reference.py")))

PUBLIC = {name: getattr(sigma3, name) for name in sigma3.__all__}
CLASSES = {name: thing for name, thing in PUBLIC.items() if inspect.isclass(thing)}
FUNCTIONS = {name: thing for name, thing in PUBLIC.items() if name not in CLASSES}
METHODS = {
    f"{owner}.{name}": method
    for owner, cls in CLASSES.items()
    for name, method in tool.public_methods(cls).items()
}
ERRORS = {name for name, cls in CLASSES.items() if issubclass(cls, Exception)}


def parameters_of(function):
    return [name for name in inspect.signature(function).parameters if name != "self"]


@pytest.mark.parametrize("name", FUNCTIONS | METHODS)
def test_a_function_documents_its_parameters_and_its_result(name):
    function = (FUNCTIONS | METHODS)[name]
    docstring = tool.docstring_of(function)
    assert docstring.text
    assert list(docstring.entries("Args")) == parameters_of(function)
    has_a_result = inspect.signature(function).return_annotation is not None
    assert ("Returns" in docstring.sections) == has_a_result
    assert docstring.entries("Raises").keys() <= ERRORS


@pytest.mark.parametrize("name", FUNCTIONS)
def test_a_function_that_takes_arguments_documents_its_errors(name):
    documented = tool.docstring_of(FUNCTIONS[name]).entries("Raises")
    assert ("InputError" in documented) == bool(parameters_of(FUNCTIONS[name]))


@pytest.mark.parametrize("name", CLASSES)
def test_a_class_documents_its_attributes_and_how_it_is_made(name):
    cls = CLASSES[name]
    docstring = tool.docstring_of(cls)
    lazy = property | functools.cached_property
    attributes = {name for name, member in inspect.getmembers(cls) if isinstance(member, lazy)}
    documented = docstring.entries("Args") | docstring.entries("Attributes")
    if "Args" in docstring.sections:
        assert list(docstring.entries("Args")) == parameters_of(cls)
    elif "__init__" in vars(cls):
        attributes |= set(parameters_of(cls))
    if dataclasses.is_dataclass(cls):
        attributes |= {field.name for field in dataclasses.fields(cls)}
    assert {name for name in attributes if not name.startswith("_")} <= documented.keys()
    assert all(name in attributes or hasattr(cls, name) for name in docstring.entries("Attributes"))


@pytest.mark.parametrize("name", PUBLIC)
def test_each_name_has_an_example(name):
    """pytest runs the examples, as it does all docstrings of the source."""
    assert ">>> " in tool.docstring_of(PUBLIC[name]).sections["Example"]


def test_the_reference_is_that_of_the_docstrings():
    assert tool.PAGE.read_text() == tool.reference(), "run `python tools/write_reference.py`"
