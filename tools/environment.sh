#!/bin/sh
# Makes the virtual environment FOLDER, unless one that will do is there already.
# Usage: environment.sh FOLDER [PYTHON]. Without PYTHON, it looks for one.
set -eu
folder=$1
wanted=${2:-}

will_do() {
    "$1" -c 'import sys; sys.exit(sys.version_info < (3, 11))' >/dev/null 2>&1
}

version_of() {
    "$1" -c 'import sys; print(sys.version)'
}

fail() {
    echo "$1" >&2
    exit 1
}

install="Install Python 3.11 or later, for example from python.org or with 'brew install python'."
if [ -n "$wanted" ] && ! will_do "$wanted"; then
    fail "$wanted is no Python 3.11 or later. $install"
fi

if will_do "$folder/bin/python" && [ -e "$folder/bin/pip" ]; then
    if [ -z "$wanted" ] || [ "$(version_of "$wanted")" = "$(version_of "$folder/bin/python")" ]; then
        exit 0
    fi
fi

if [ -z "$wanted" ]; then
    for minor in "" .15 .14 .13 .12 .11; do
        if will_do "python3$minor"; then
            wanted=python3$minor
            break
        fi
    done
fi
[ -n "$wanted" ] || fail "No Python here will do. $install Then run make again, or make PYTHON=PATH."

if [ -e "$folder/pyvenv.cfg" ]; then
    echo "$folder is of another Python, or unfinished, so it is made anew."
    # The Python that was asked for may be a link inside this folder.
    wanted=$("$wanted" -c 'import os, sys; print(os.path.realpath(sys.executable))')
    rm -rf "$folder"
fi
echo "$wanted -m venv $folder"
"$wanted" -m venv "$folder" || fail "On Debian and Ubuntu, 'apt install python3-venv python3-dev' mends this."
