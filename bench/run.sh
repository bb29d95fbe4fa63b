#!/usr/bin/env bash
# Measures the cpu back end. docs/performance.md and docs/evidence.md hold the tables that this prints.
#   bench/run.sh            beside the C, NumPy and Numba baselines, then memory and the core's limit (15 minutes)
#   bench/run.sh only TEXT  those of its comparisons whose names hold TEXT
#   bench/run.sh loops      the inner loops, with BenchmarkDotNet
#   bench/run.sh validity   where the fluctuating model parts from the particle model
#   bench/run.sh confidence the errors of bins and of cells under bounded confidence
#   bench/run.sh coverage [RACES [SEED]]  how often the interval of a close race holds the truth (15 minutes)
# The first needs x86-64, gcc, and a Python with SciPy and Numba ($PYTHON; Debian: python3-scipy python3-numba).
# $FACEBOOK may name SNAP's facebook_combined.txt by its full path.
set -euo pipefail
cd "$(dirname "$0")/.."

work=$(mktemp -d)
trap 'rm -rf "$work"' EXIT
quietly() { "$@" > "$work/log" 2>&1 || { cat "$work/log"; exit 1; }; }
quietly dotnet build bench/GpuOpinion.Bench -c Release -o "$work/bench"
if [ $# -gt 0 ] && [ "$1" != only ]; then
    dotnet "$work/bench/GpuOpinion.Bench.dll" "$@"
    exit
fi

for python in ${PYTHON:-python3 /usr/bin/python3} ''; do
    [ -n "$python" ] || { echo "No Python with SciPy and Numba was found; set PYTHON." >&2; exit 2; }
    "$python" -c 'import numba, scipy' 2> /dev/null && break
done
scripts/publish.sh linux-x64 "$work/tool"
gcc -O2 -shared -fPIC tests/drivers/cuda-stub.c -o "$work/libcuda.so.1"

# The baselines get the same width as we do.
width=()
[ "${DOTNET_EnableAVX512:-1}" != 0 ] || width=(-mno-avx512f)
for source in bench/peers/*.c; do
    gcc -O3 -march=native "${width[@]}" -fopenmp "$source" -lm -o "$work/$(basename "$source" .c)"
done
grep -m1 'model name' /proc/cpuinfo || true
dotnet "$work/bench/GpuOpinion.Bench.dll" peers "$work" "$python" "$PWD/bench/peers" "${2:-}"
