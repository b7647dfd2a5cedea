import pytest

import sigma3


@pytest.fixture(autouse=True)
def as_a_reader_would_run_it(request, doctest_namespace):
    """An example in a docstring has `sigma3` imported, and a folder of its own for its files."""
    if isinstance(request.node, pytest.DoctestItem):
        doctest_namespace["sigma3"] = sigma3
        request.getfixturevalue("monkeypatch").chdir(request.getfixturevalue("tmp_path"))
