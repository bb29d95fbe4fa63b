#!/usr/bin/env bash
# Checks what needs no .NET: the archives, the wheel with the Python tests, and the Windows build under Wine.
#   --full   builds for Windows exactly as for a release
# Needs the Debian packages python3-venv, -build, -setuptools, -pandas, -networkx, -scipy and -pytest, zip, unzip and wine64,
# and auditwheel.
set -euo pipefail
root=$(cd "$(dirname "$0")/.." && pwd)
work=$(mktemp -d)
cd "$work"
export WINEPREFIX=$work/wine WINEDEBUG=-all WINEDLLOVERRIDES='mshtml=;winemenubuilder.exe=' WINESERVER=/usr/lib/wine/wineserver64
trap '"$WINESERVER" -k 2> /dev/null || true; wait; rm -rf "$work"' EXIT

passed=0
expect() { "${@:2}" > log 2>&1 || { echo "FAILED: $1"; tail -n 40 log; exit 1; }; echo "ok     $1"; passed=$((passed + 1)); }
await() { for _ in $(seq 1200); do "$@" > /dev/null 2>&1 && return; sleep 0.1; done; return 1; }

"$root/scripts/build-archives.sh" . linux-x64 > /dev/null

# Compiling all assemblies as one takes two minutes, so only --full does it for Windows too.
PublishReadyToRunComposite=$([ "${1:-}" = --full ] && echo true || echo false) "$root/scripts/build-archives.sh" . win-x64 > /dev/null

# This one is only listed, so it need not be compiled ahead of time.
PublishReadyToRun=false "$root/scripts/build-archives.sh" . osx-arm64 > /dev/null
mkdir linux osx
tar -C linux --strip-components=1 -xzf ./*linux-x64.tar.gz
tar -C osx --strip-components=1 -xzf ./*osx-arm64.tar.gz
unzip -q ./*win-x64.zip
mv ./*win-x64 windows
has_only() { [ "$(find "$1" -name 'libSkiaSharp.*' -printf %f)" = "libSkiaSharp.$2" ] && [ -z "$(find "$1" -name "$3" -o -name "$4")" ]; }
expect 'the Linux archive has only its own libraries' has_only linux so '*.dylib' '*.exe'
expect 'so has that for macOS' has_only osx dylib '*.so' '*.exe'
expect 'and that for Windows' has_only windows dll '*.so' '*.dylib'

for archive in linux osx windows; do
    expect "the $archive archive has its notices" /usr/bin/python3 "$root/scripts/check-notices.py" "$archive"
done

# Nothing is on the path, and the variable by which a launcher finds an installed .NET points at nothing.
bare() { env -i HOME="$work" PATH="$work/nothing" DOTNET_ROOT="$work/nothing" "$@"; }
jobs=('--preset test1-full --runs 300' '--preset test1 --runs 300 --increments discrete' '--preset referendum --runs 300')
for i in 0 1 2; do
    expect "the Linux archive runs ${jobs[i]}" bare linux/gpuopinion run ${jobs[i]} --out "linux-$i"
done
expect 'with its own runtime, and draws' test -s linux/libcoreclr.so -a -s linux-2/course.png

/usr/bin/python3 -m venv --system-site-packages venv
wheel=$("$root/scripts/build-wheel.sh" .)
venv/bin/pip install --quiet --no-index "$wheel"
expect 'the wheel has its notices' /usr/bin/python3 "$root/scripts/check-notices.py" venv
expect 'and says that it holds binaries' grep -x 'Root-Is-Purelib: false' venv/lib/*/site-packages/gpuopinion-*/WHEEL
is_manylinux() { auditwheel show "$wheel" | tr -s ' \n' ' ' | grep -E 'following platform tag: "manylinux_2_(1.|2[0-7])_'; }
expect 'which need only what its manylinux allows' is_manylinux
expect 'the wheel gives the command' bare venv/bin/gpuopinion run ${jobs[0]} --out wheel
expect 'with the same bytes' cmp wheel/runs.csv linux-0/runs.csv
expect 'the Python tests pass on the wheel' bare PYTHONDONTWRITEBYTECODE=1 venv/bin/python -m pytest -q -p no:cacheprovider "$root/tests/python"
passed=$((passed - 1 + $(sed -nE 's/^([0-9]+) passed.*/\1/p' log)))

wine() { env -u DOTNET_ROOT -u DISPLAY /usr/lib/wine/wine64 "$@"; }
windows() { wine windows/gpuopinion.exe "$@"; }
expect 'Wine starts' wine wineboot --init
for i in 0 1 2; do
    expect "Windows runs ${jobs[i]}" windows run ${jobs[i]} --out "windows-$i"
    expect "and gives Linux's bytes" cmp "windows-$i/runs.csv" "linux-$i/runs.csv"
done
expect 'and draws' test -s windows-2/course.png

long=(run --agents 1000 --runs 40000 --threads 1 --out long)
windows "${long[@]}" > first.log 2>&1 &
expect 'a long job reaches the disk' await grep '^0,' long/runs.csv
windows "${long[@]}" --resume > second.log 2>&1 || true
expect 'a second writer is refused' grep 'another process is writing' second.log
"$WINESERVER" -k
wait
expect 'the killed job is unfinished' test -e long/unfinished.json -a ! -e long/summary.json
expect 'it resumes' windows run --out long --resume
bare linux/gpuopinion run long/scenario.toml --out whole > log 2>&1
expect "to Linux's bytes" cmp long/runs.csv whole/runs.csv
echo "standalone: $passed passed, 0 failed"
