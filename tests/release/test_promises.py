"""Programs written against a release keep working: additions pass, and any other change fails."""

import copy
import json

import pytest

from oracle import DATA
from release import interface
from sigma3.cli import cli

RELEASED = json.loads((DATA / "interface-0.1.0.json").read_text())


def breaks(old, new, place=""):
    """The places where `new` no longer offers what `old` did."""
    if place.endswith("/__repr__"):  # Only Python calls it.
        return
    if isinstance(old, dict) and isinstance(new, dict):
        if old.get("required") is True and "by_keyword" in old:  # It may gain a default.
            old = {"by_keyword": old["by_keyword"]}
        for key in old:
            if key in new:
                yield from breaks(old[key], new[key], f"{place}/{key}")
            else:
                yield f"{place}/{key} is gone"
        if place.endswith("/by_name"):
            added = (key for key in new if key not in old and new[key]["required"])
            yield from (f"{place}/{key} is new and required" for key in added)
    elif isinstance(old, list) and isinstance(new, list):
        if len(new) < len(old) or (len(new) > len(old) and not place.endswith("/positional")):
            yield f"{place} has {len(new)} items, not {len(old)}"
        for index, pair in enumerate(zip(old, new, strict=False)):
            yield from breaks(*pair, f"{place}/{index}")
    elif (type(old), old) != (type(new), new):
        yield f"{place} is {new!r}, not {old!r}"


def test_the_library():
    assert not list(breaks(RELEASED["library"], interface.library()))


def test_the_options():
    assert not list(breaks(RELEASED["command"]["sigma3"], interface.options(cli)))


@pytest.mark.parametrize("line", RELEASED["runs"])
def test_exit_codes_and_json(line):
    old, new = copy.deepcopy(RELEASED["runs"][line]), interface.run(line)
    if line.startswith(("build", "search")) and old["json"]:
        assert_no_weaker(old["json"], new["json"])
    if line.startswith("verify") and old["json"] and old["json"]["valid"]:
        # A first sentence now names the threshold, and the one on the bound names its kind.
        said = [text for text in old["json"].pop("findings") if not text.startswith("The size")]
        assert " ".join(said) in " ".join(new["json"]["findings"])
    assert not list(breaks(old, new))


def assert_no_weaker(old, new):
    """A bound may grow sharper, for the same kind, and then its proof is another."""
    assert new["kind"]["width"] == new["kind"]["positive"] == old["k"]
    assert int(new.get("lower_bound", 0)) >= int(old.pop("lower_bound", 0))
    assert int(new.get("upper_bound", 0)) <= int(old.pop("upper_bound", 0))
    assert new["optimal"] >= old.pop("optimal") and type(new["proof"]) is type(old.pop("proof"))


@pytest.mark.parametrize(
    ("new", "broken"),
    [
        (lambda a, b=1, c=2, *, d=3: 0, False),
        (lambda a, b=1, *, c: 0, True),
        (lambda a, c=2, b=1: 0, True),
        (lambda a, *, b=1: 0, True),
        (lambda a, /, b=1: 0, True),
        (lambda a, b=2: 0, True),
        (lambda a: 0, True),
    ],
)
def test_only_an_optional_parameter_may_be_added(new, broken):
    old = interface.parameters(lambda a, b=1: 0)
    assert any(breaks(old, interface.parameters(new))) == broken


def test_only_a_key_may_be_added():
    old = {"count": "1", "cnfs": [{"tau": 1}]}
    assert not any(breaks(old, {"count": "1", "cnfs": [{"tau": 1, "more": 2}], "best": 3}))
    for change in (
        {"count": 1},
        {"cnfs": [{"tau": True}]},
        {"cnfs": [{}]},
        {"cnfs": [{"tau": 1}] * 2},
    ):
        assert any(breaks(old, old | change))
