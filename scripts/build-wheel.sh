#!/usr/bin/env bash
# Builds the Python package as a wheel with the tool inside, so that it needs no .NET, and prints its path.
#   build-wheel.sh DIR [RUNTIME]     by default for this machine
# Needs a Python with build, setuptools and wheel ($PYTHON; Debian: python3-build python3-setuptools).
set -euo pipefail
[ $# -eq 1 ] || [ $# -eq 2 ] || { echo "usage: build-wheel.sh DIR [RUNTIME]" >&2; exit 2; }
root=$(cd "$(dirname "$0")/.." && pwd)
out=$(mkdir -p "$1" && cd "$1" && pwd)

# The tags name the oldest systems on which .NET 10 runs.
runtime=${2:-$(dotnet msbuild "$root/src/GpuOpinion" -getProperty:NETCoreSdkPortableRuntimeIdentifier)}
case $runtime in
    linux-x64) platform=manylinux_2_27_x86_64 ;;
    linux-arm64) platform=manylinux_2_27_aarch64 ;;
    win-x64) platform=win_amd64 ;;
    osx-arm64) platform=macosx_14_0_arm64 ;;
    osx-x64) platform=macosx_14_0_x86_64 ;;
    *) echo "error: there is no wheel for '$runtime'; see $0 for those there are" >&2; exit 2 ;;
esac

for python in ${PYTHON:-python3 /usr/bin/python3} ''; do
    [ -n "$python" ] || { echo "error: no Python with build, setuptools and wheel was found; set PYTHON" >&2; exit 2; }
    "$python" -c 'import setuptools, wheel, build.__main__' 2> /dev/null && break
done

work=$(mktemp -d)
trap 'rm -rf "$work"' EXIT
cp -r "$root/src/python/." "$work"
"$root/scripts/publish.sh" "$runtime" "$work/gpuopinion/tool"

# This only traces the runtime, and needs liblttng-ust, which manylinux does not allow.
rm -f "$work/gpuopinion/tool/libcoreclrtraceptprovider.so"
cp "$root/scripts/wheel-setup.py" "$work/setup.py"
log=$(WHEEL_PLATFORM=$platform "$python" -m build --wheel --no-isolation --outdir "$work/dist" "$work" 2>&1) || { echo "$log" >&2; exit 1; }
wheel=$(basename "$work"/dist/*.whl)
mv "$work/dist/$wheel" "$out"
echo "$out/$wheel"
