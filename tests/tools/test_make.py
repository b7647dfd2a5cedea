import shutil
import subprocess
import sys
import tomllib

from oracle import ROOT


def fake_python(folder, name, minor):
    """It answers as that version would, and makes an environment with a copy of itself."""
    (folder / name).write_text(f"""#!/bin/sh
case "$1$2" in
-mvenv) mkdir -p "$3/bin"; cp "$0" "$3/bin/python"; touch "$3/bin/pip" "$3/pyvenv.cfg" ;;
*version_info*) exit {int(minor < 11)} ;;
*executable*) echo "$0" ;;
*) echo 3.{minor} ;;
esac
""")
    (folder / name).chmod(0o755)


def test_make_finds_a_python_that_will_do_and_keeps_no_stale_environment(tmp_path):
    for tool in ("sh", "mkdir", "cp", "touch", "rm", "grep"):
        (tmp_path / tool).symlink_to(shutil.which(tool))
    folder = tmp_path / "venv"

    def make(*settings):
        line = [shutil.which("make"), f"VENV={folder}", *settings, f"{folder}/pyvenv.cfg"]
        return subprocess.run(line, cwd=ROOT, env={"PATH": tmp_path}, capture_output=True)

    def version():
        return subprocess.check_output([folder / "bin" / "python"]).strip()

    fake_python(tmp_path, "python3", 9)
    for refused in (make(), make("PYTHON=python3")):
        assert refused.returncode and b"Install Python 3.11" in refused.stderr
    assert not folder.exists()
    subprocess.run([tmp_path / "python3", "-m", "venv", folder], check=True)
    fake_python(tmp_path, "python3.12", 12)
    fake_python(tmp_path, "mine", 13)
    assert make().returncode == 0 and version() == b"3.12"
    assert make("PYTHON=mine").returncode == 0 and version() == b"3.13"
    assert make().returncode == 0 and version() == b"3.13"


def test_every_dependency_has_a_minimum_that_make_minimums_pins():
    settings = tomllib.loads((ROOT / "pyproject.toml").read_text())
    extras = settings["project"]["optional-dependencies"]
    declared = settings["project"]["dependencies"] + extras["cluster"] + extras["report"]
    declared += settings["build-system"]["requires"]
    line = [sys.executable, ROOT / "tools" / "requirements.py", "--minimums", "all"]
    pinned = subprocess.check_output(line, text=True).split()
    assert [pin.split("==") for pin in pinned] == [need.split(">=") for need in declared]
