#!/usr/bin/env bash
# Measures the cpu back end. docs/performance.md and docs/fluctuating.md hold the tables that this prints.
#   bench/run.sh            beside the C, NumPy and Numba baselines, then memory and the core's limit (5 minutes)
#   bench/run.sh loops      the inner loops, with BenchmarkDotNet
#   bench/run.sh validity   where the fluctuating model parts from the particle model
# The first needs x86-64, gcc, and a Python with NumPy and Numba ($PYTHON; Debian: python3-numpy python3-numba).
set -euo pipefail
cd "$(dirname "$0")/.."

work=$(mktemp -d)
trap 'rm -rf "$work"' EXIT
quietly() { "$@" > "$work/log" 2>&1 || { cat "$work/log"; exit 1; }; }
quietly dotnet build bench/GpuOpinion.Bench -c Release -o "$work/bench"
if [ $# -gt 0 ]; then
    dotnet "$work/bench/GpuOpinion.Bench.dll" "$@"
    exit
fi

for python in ${PYTHON:-python3 /usr/bin/python3} ''; do
    [ -n "$python" ] || { echo "No Python with NumPy and Numba was found; set PYTHON." >&2; exit 2; }
    "$python" -c 'import numba' 2> /dev/null && break
done
quietly dotnet publish src/GpuOpinion.Cli -o "$work/tool"
gcc -O3 -mavx2 -mfma -fopenmp bench/peers/particle_avx2.c -lm -o "$work/particle_avx2"
grep -m1 'model name' /proc/cpuinfo || true
dotnet "$work/bench/GpuOpinion.Bench.dll" peers "$work/tool/gpuopinion" "$work/particle_avx2" "$python" "$PWD/bench/peers/particle_python.py"
