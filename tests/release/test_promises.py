"""Programs written against a release keep working: additions pass, and any other change fails."""

import copy
import json
from fractions import Fraction

import pytest

import oracle
from oracle import DATA
from release import interface
from sigma3.cli import cli

RELEASES = {
    version: json.loads((DATA / f"interface-{version}.json").read_text())
    for version in ("0.1.0", "0.2.0", "0.3.0")
}
LATEST = RELEASES["0.3.0"]

# A bound may grow sharper, and then it has another reason. These JSON keys and CSV columns may
# change in that direction, and keep their type.
MAY_RISE = {"lower", "lower_bound", "best_known", "size_base", "optimal"}
MAY_RISE |= {"size at least", "count at least", "size_at_least", "count_at_least"}
MAY_RISE |= {"best known count"}
MAY_FALL = {"upper", "upper_bound", "size at most", "count at most", "size_at_most"}
MAY_FALL |= {"count_at_most"}
REASONS = {"why", "proof", "command", "reference", "least size by", "most count by"}


def weakenings(old, new, place, name):
    """A column is compared cell by cell."""
    if type(new) is not type(old):
        yield f"{place} has changed its type"
    elif name in REASONS:
        return
    elif isinstance(old, list):
        for pair in zip(old, new, strict=True):
            yield from weakenings(*pair, place, name)
    elif old != new and (Fraction(new) > Fraction(old)) != (name in MAY_RISE):
        yield f"{place} is {new}, which is weaker than {old}"


def breaks(old, new, place=""):
    """The places where `new` no longer offers what `old` did."""
    name = place.rpartition("/")[2]
    if name == "__repr__":  # Only Python calls it.
        return
    is_a_result = place.startswith(("/json", "/table")) and "/claims/" not in place
    if is_a_result and name in MAY_RISE | MAY_FALL | REASONS:
        yield from weakenings(old, new, place, name)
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


def breaks_of_a_run(line, old, new):
    old = copy.deepcopy(old)
    was, now = old["json"], new["json"]
    if was and "--shipped" in line:  # Another circuit may ship, if it is no larger.
        cnfs = now["circuit"]["cnfs"]
        is_right = oracle.truth(now["n"], cnfs, now["threshold"])[0] == "computes"
        if not (is_right and len(cnfs) == now["size"] <= was["size"]):
            yield "the circuit is wrong, or larger"
        del was["circuit"]["cnfs"], was["size"]
    if was and line.startswith("prove") and was["size_base"] != now["size_base"]:
        was |= {key: str(now[key]) for key in ("a", "b")}  # Those of the sharper theorem.
    if was and line.startswith("verify") and was["valid"]:
        # Since 0.1.0, a first sentence names the threshold, and that on the bound its kind.
        said = [text for text in was.pop("findings") if not text.startswith("The size")]
        if not all(text in " ".join(now["findings"]) for text in said):
            yield "a finding is gone"
    yield from breaks(old, new)


@pytest.mark.parametrize("line", interface.RUNS)
def test_exit_codes_and_json(line):
    new = interface.run(line)
    assert line in LATEST["runs"]
    for release in RELEASES.values():
        if line in release["runs"]:
            assert not list(breaks_of_a_run(line, release["runs"][line], new))
    if line.startswith(("build", "search")) and new["json"] and "--negatives" not in line:
        assert new["json"]["kind"]["width"] == new["json"]["kind"]["positive"] == new["json"]["k"]


@pytest.mark.parametrize("line", interface.TABLES)
def test_csv_columns(line):
    """Every release's columns are there by name, and the latest's in their places too."""
    new = interface.table(line)
    for release in RELEASES.values():
        assert not list(breaks(release["tables"].get(line, {}), new, "/table"))
    heading = list(LATEST["tables"][line])
    assert list(new)[: len(heading)] == heading


def test_every_recorded_run_is_still_made():
    for release in RELEASES.values():
        assert release["runs"].keys() <= set(interface.RUNS)
        assert release["tables"].keys() <= set(interface.TABLES)


def without_a_key(value):
    """Each copy of a JSON value that lacks one key. Of a list, the first item stands for all."""
    if isinstance(value, dict):
        for key, inner in value.items():
            yield {other: value[other] for other in value if other != key}
            yield from (value | {key: less} for less in without_a_key(inner))
    elif isinstance(value, list) and value:
        yield from ([less, *value[1:]] for less in without_a_key(value[0]))


def is_noticed(line, old, new):
    try:
        return any(breaks_of_a_run(line, old, new))
    except KeyError:
        return True


def test_the_loss_of_any_key_or_column_is_noticed():
    for line, old in LATEST["runs"].items():
        assert not is_noticed(line, old, old)
        assert all(is_noticed(line, old, less) for less in without_a_key(old)), line
    for old in LATEST["tables"].values():
        assert all(any(breaks(old, less, "/table")) for less in without_a_key(old))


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
    assert any(breaks(old, new, "/json")) == broken
    old = {"size at least": ["9"], "size at most": ["20"]}
    new = {"size at least": [lower], "size at most": [upper]}
    assert any(breaks(old, new, "/table")) == broken
