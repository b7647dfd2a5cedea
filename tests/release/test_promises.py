"""Programs written against a release keep working: additions pass, and any other change fails."""

import copy
import json

import pytest

import oracle
from oracle import DATA
from release import interface
from sigma3.cli import cli

RELEASES = {
    version: json.loads((DATA / f"interface-{version}.json").read_text())
    for version in ("0.1.0", "0.2.0")
}


def widenings(old, new, place):
    """A bracket may narrow, and then its derivation is another."""
    if any(type(new.get(key)) is not type(old[key]) for key in old):
        yield f"{place} has lost a key, or changed its type"
    elif not int(old["lower"]) <= int(new["lower"]) <= int(new["upper"]) <= int(old["upper"]):
        yield f"{place} is {new['lower']}..{new['upper']}, beyond {old['lower']}..{old['upper']}"


def breaks(old, new, place=""):
    """The places where `new` no longer offers what `old` did."""
    if place.endswith("/__repr__"):  # Only Python calls it.
        return
    if place.endswith(("/best/count", "/best/size")):
        yield from widenings(old, new, place)
    elif isinstance(old, dict) and isinstance(new, dict):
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


@pytest.mark.parametrize("version", RELEASES)
def test_the_library(version):
    assert not list(breaks(RELEASES[version]["library"], interface.library()))


@pytest.mark.parametrize("version", RELEASES)
def test_the_options(version):
    assert not list(breaks(RELEASES[version]["command"]["sigma3"], interface.options(cli)))


@pytest.mark.parametrize("line", interface.RUNS)
def test_exit_codes_and_json(line):
    new = interface.run(line)
    recorded = [release["runs"][line] for release in RELEASES.values() if line in release["runs"]]
    assert recorded
    for old in copy.deepcopy(recorded):
        if line.startswith(("build", "search")) and old["json"]:
            assert_no_weaker(old["json"], new["json"])
        if "--shipped" in line:
            assert_ships_no_worse(old["json"], new["json"])
        if line.startswith("verify") and old["json"] and old["json"]["valid"]:
            # Since 0.1.0, a first sentence names the threshold, and that on the bound its kind.
            said = [text for text in old["json"].pop("findings") if not text.startswith("The size")]
            assert " ".join(said) in " ".join(new["json"]["findings"])
        assert not list(breaks(old, new))


def test_every_recorded_run_is_still_made():
    for release in RELEASES.values():
        assert release["runs"].keys() <= set(interface.RUNS)


def assert_ships_no_worse(old, new):
    """The smallest circuit that ships may be replaced by another that is no larger."""
    cnfs = new["circuit"]["cnfs"]
    del old["circuit"]["cnfs"]
    assert len(cnfs) == new["size"] <= old.pop("size")
    assert oracle.truth(new["n"], cnfs, new["threshold"])[0] == "computes"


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


@pytest.mark.parametrize(
    ("lower", "upper", "broken"),
    [("9", "20", False), ("10", "10", False), ("8", "20", True), ("9", "100", True), (9, 20, True)],
)
def test_a_bracket_may_narrow_and_never_widen(lower, upper, broken):
    old = {"best": {"size": {"lower": "9", "upper": "20", "why": ["a", "b"]}}}
    new = {"best": {"size": {"lower": lower, "upper": upper, "why": ["c"]}}}
    assert any(breaks(old, new)) == broken
