#!/bin/sh
# Builds the kernel for 64-bit ARM, and runs pytest with the given arguments under qemu.
# It needs Debian or Ubuntu with g++-aarch64-linux-gnu and qemu-user, and no root.
# Usage: arm64.sh FOLDER HOST-PYTHON PYTEST-ARGUMENTS...
set -eu
mkdir -p "$1"
folder=$(cd "$1" && pwd)
host=$2
shift 2
root=$folder/root

# The distribution's own Python for ARM, unpacked with a package list that is private to this folder.
if [ ! -e "$root/.unpacked" ]; then
    mkdir -p "$folder/apt/lists/partial" "$folder/apt/archives/partial" "$root"
    : >"$folder/apt/status"
    apt="apt-get -qq -o APT::Architecture=arm64 -o APT::Architectures=arm64 -o Debug::NoLocking=true
        -o Dir::State=$folder/apt -o Dir::State::status=$folder/apt/status -o Dir::Cache=$folder/apt"
    $apt update
    $apt install --download-only --no-install-recommends --yes python3-minimal libpython3-dev libstdc++6
    for package in "$folder"/apt/archives/*.deb; do
        dpkg-deb --extract "$package" "$root"
    done
    touch "$root/.unpacked"
fi

# It names itself as the program, so that sigma3's child processes are emulated too.
python=$root/usr/bin/emulated-python
cat >"$python" <<END
#!/bin/sh
export PYTHONPATH="\${PYTHONPATH:+\$PYTHONPATH:}$folder/site"
exec qemu-aarch64 -L "$root" -0 "$python" "$root/usr/bin/python3" "\$@"
END
chmod +x "$python"
version=$("$python" -c 'import sys; print("%d.%d" % sys.version_info[:2])')

if [ ! -e "$folder/site/.installed" ]; then
    "$host" - >"$folder/requirements.txt" <<END
import tomllib
with open("pyproject.toml", "rb") as file:
    print(*tomllib.load(file)["project"]["dependencies"], sep="\n")
END
    "$host" -m pip install --quiet --upgrade --target "$folder/site" --only-binary=:all: \
        --python-version "$version" --platform manylinux_2_28_aarch64 --platform manylinux2014_aarch64 \
        --requirement "$folder/requirements.txt" hypothesis pytest pytest-timeout pytest-xdist
    touch "$folder/site/.installed"
fi

tools=$(dirname "$host")
"$tools/cmake" -S . -B "$folder/build" -DCMAKE_BUILD_TYPE=Release --log-level=WARNING \
    -DSIGMA3_STRICT=ON -DSIGMA3_ASSERTS=ON \
    -DCMAKE_SYSTEM_NAME=Linux -DCMAKE_SYSTEM_PROCESSOR=aarch64 -DCMAKE_CXX_COMPILER=aarch64-linux-gnu-g++ \
    -DCMAKE_CXX_FLAGS="-idirafter $root/usr/include" -DCMAKE_CROSSCOMPILING_EMULATOR=env \
    -DPython_EXECUTABLE="$python" -DPython_INCLUDE_DIR="$root/usr/include/python$version" \
    -Dnanobind_DIR="$("$host" -m nanobind --cmake_dir)"
"$tools/cmake" --build "$folder/build" --parallel 2
rm -rf "$folder/site/sigma3"
cp -R src/sigma3 "$folder/site"
"$tools/cmake" --install "$folder/build" --prefix "$folder/site"

"$python" -c 'import platform, sigma3._kernel as k; print(platform.machine(), k.sieve_paths())'
"$python" -m pytest "$@"
