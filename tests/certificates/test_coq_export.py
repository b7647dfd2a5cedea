"""What `verify --coq` writes and refuses. formal/tests has Coq check such projects."""

import errno
import json
import re
import shutil
from fractions import Fraction

import pytest

import oracle
import sigma3
from sigma3.certificates.checker import Configuration, Surd
from sigma3.certificates.coq import arguments, terms

FORMAL = oracle.ROOT / "formal"
STORED = sorted(oracle.DATA.glob("certificates-v*/*.json"))
COMPUTES = oracle.DATA / "certificates-v1" / "computes.json"


def sources_in(folder):
    return {file.relative_to(folder): file.read_text() for file in folder.rglob("*.v")}


def test_a_project_has_the_whole_library_and_says_how_to_check_it(command, tmp_path):
    done = command("verify", COMPUTES, "--coq", "my proof", "--json")
    assert done.returncode == 0 and json.loads(done.stdout)["valid"]
    assert "`make -C 'my proof'`" in done.stderr and "leave out the least size" in done.stderr
    project = tmp_path / "my proof"
    assert sources_in(project / "library") == sources_in(FORMAL)
    assert (
        "computes_majority 8 Certificate.Subject.circuit" in (project / "Statement.v").read_text()
    )
    assert (project / "Makefile").is_file()


@pytest.mark.parametrize("path", STORED, ids=lambda path: f"{path.parent.name}/{path.name}")
def test_a_stored_certificate_is_exported_or_refused_with_a_reason(path, tmp_path):
    document = json.loads(path.read_text())
    lemmas = document["evidence"].get("lemmas", [])
    if any(lemma[0] == "theorem" for lemma in lemmas):
        reason = "assumes the theorem"
    elif document.get("circuit", {"n": 0})["n"] > 24:
        reason = "at most 24 variables"
    else:
        assert sigma3.verify(path, coq=tmp_path).valid
        assert "Print Assumptions" in (tmp_path / "Statement.v").read_text()
        return
    with pytest.raises(sigma3.InputError, match=reason):
        sigma3.verify(path, coq=tmp_path / "project")
    assert not any(tmp_path.iterdir())


def test_a_refusal_comes_before_the_certificate_is_verified(tmp_path):
    sigma3.certify_bound(sigma3.bound(22, monotone=True), tmp_path / "b.json")
    document = json.loads((tmp_path / "b.json").read_text())
    document["claims"]["size_at_least"] = "1000"
    (tmp_path / "b.json").write_text(json.dumps(document))
    with pytest.raises(sigma3.InputError, match=r"b\.json: Coq cannot .* assumes the theorem"):
        sigma3.verify(tmp_path / "b.json", coq=tmp_path / "project")


def test_a_false_certificate_gets_no_project(tmp_path):
    (tmp_path / "c.json").write_text(COMPUTES.read_text().replace('"sum":"108"', '"sum":"109"'))
    assert not sigma3.verify(tmp_path / "c.json", coq=tmp_path / "project").valid
    assert not (tmp_path / "project").exists()


@pytest.mark.parametrize(
    ("folder", "reason"),
    [(".", "not empty"), ("Makefile", "no folder"), ("a/b", "does not exist"), ("", "the name")],
)
def test_nothing_is_overwritten(folder, reason, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    (tmp_path / "Makefile").write_text("mine")
    with pytest.raises(sigma3.InputError, match=reason):
        sigma3.verify(COMPUTES, coq=folder)
    assert [file.read_text() for file in tmp_path.iterdir()] == ["mine"]


def test_the_library_admits_nothing_and_turns_no_check_off():
    barred = r"\b(Admitted|admit|Axioms?|Conjecture|Unset \w+ Checking|bypass_check|Primitive)\b"
    for name, text in sources_in(FORMAL).items():
        assert not re.search(barred, text), name
        assert max(map(len, text.splitlines())) <= 100, name


def test_a_file_that_uses_finfun_imports_it():
    """In Coq 8 other modules load it on the side. In Rocq 9.2 they do not."""
    users = [text for text in sources_in(FORMAL).values() if "Injective_map_NoDup" in text]
    assert users and all(re.search(r"Require Import .*\bFinFun\b", text) for text in users)


def test_a_word_is_shared_evenly_among_its_images():
    """Two clauses meet in variable 2, and a symmetry exchanges them."""
    clauses = (frozenset({0, 1, 2}), frozenset({2, 3, 4}))
    table = {"10FFF": Fraction(1), "FF1FF": Fraction(1, 3)}
    both = Configuration("FFFFF", clauses, frozenset(), table, [[3, 4, 2, 0, 1]])
    written = arguments.written_table(both, [[0, 1], [2], [3, 4]], "F")
    assert written.term.startswith('spelled "F" 6 ')
    lines = re.findall(r'Line (\d+) "(\w+)"', written.term)
    assert lines == [("3", "01FFF"), ("2", "FF1FF"), ("3", "FFF01")]


@pytest.mark.parametrize(
    ("number", "notation"),
    [
        (Surd(6, 0, 0, 3), "2"),
        (Surd(1, 0, 0, 3), "1 / 3"),
        (Surd(14893, 0, 0, 10000), "1.4893"),
        (Surd(0, 3, 2), "3 * sqrt 2"),
        (Surd(-2, 2, 5, 4), "((-1) + sqrt 5) / 2"),
    ],
)
def test_a_number_is_written_in_lowest_terms(number, notation):
    assert terms.numeral_of(number).notation == notation


@pytest.mark.parametrize("options", [("--coq", "--json"), ("--coq", "same", "-o", "./same")])
def test_a_slip_in_the_folders_name_writes_nothing(options, command, tmp_path):
    done = command("verify", COMPUTES, *options)
    assert done.returncode == 2 and "--coq" in done.stderr
    assert not any(tmp_path.iterdir())


@pytest.mark.parametrize("out", ["proof/Statement.v", "proof/../proof/findings", "link/Makefile"])
def test_the_findings_may_not_go_into_the_folder(out, command, tmp_path):
    (tmp_path / "proof").mkdir()
    (tmp_path / "link").symlink_to("proof")
    done = command("verify", COMPUTES, "--coq", "proof", "-o", out)
    assert done.returncode == 2 and "outside the folder" in done.stderr
    assert not any((tmp_path / "proof").iterdir())
    assert command("verify", COMPUTES, "--coq", "proof", "-o", "proof.txt").returncode == 0


@pytest.mark.parametrize("was_there", [False, True])
@pytest.mark.parametrize("last_file", ["Spec.v", "Makefile"])
@pytest.mark.parametrize(
    ("failure", "raised"),
    [
        (OSError(errno.ENOSPC, "No space left on device"), sigma3.InputError),
        (KeyboardInterrupt(), KeyboardInterrupt),
        (sigma3.Stopped("timeout"), sigma3.Stopped),
    ],
)
def test_a_failure_leaves_nothing_in_the_way_of_a_retry(
    failure, raised, last_file, was_there, tmp_path, monkeypatch
):
    folder = tmp_path / "proof"
    if was_there:
        folder.mkdir()
    copy = shutil.copyfile

    def copy_and_fail(source, target):
        copy(source, target)
        if target.name == last_file:
            raise failure

    with monkeypatch.context() as patch, pytest.raises(raised):
        patch.setattr(shutil, "copyfile", copy_and_fail)
        sigma3.verify(COMPUTES, coq=folder)
    assert list(tmp_path.rglob("*")) == ([folder] if was_there else [])
    assert sigma3.verify(COMPUTES, coq=folder).valid
