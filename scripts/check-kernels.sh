#!/usr/bin/env bash
# Checks the compiled kernels without a GPU: every variant as OpenCL C under Oclgrind and as PTX in an interpreter, and
# every case on PoCL, each bit for bit against the cpu back end. docs/evidence.md says what each proves.
# Needs the Debian packages gcc, ocl-icd-opencl-dev, pocl-opencl-icd, oclgrind and clang-15, and NVIDIA's
# ptxas on the path (conda-forge: cuda-nvcc-tools).
#   --full-groups                       also runs one kernel on PoCL in groups of 24, which takes minutes to compile
#   --real-driver [cuda|opencl] [NAME]  instead runs every variant, or those with NAME, on this machine's GPU; needs only it
set -euo pipefail
cd "$(dirname "$0")/.."

if [ "${1:-}" = --real-driver ]; then
    exec dotnet run -c Release --project tests/GpuOpinion.KernelCheck -- "${2:-cuda}" 96 "${@:3}" --real-driver
fi

oclgrind=/usr/lib/oclgrind/liboclgrind-rt-icd.so
for needed in /usr/include/CL/cl.h /etc/OpenCL/vendors/pocl.icd "$oclgrind" /usr/bin/clang-15; do
    [ -e "$needed" ] || { echo "$needed is missing: install the packages named in $0" >&2; exit 2; }
done

command -v ptxas > /dev/null || { echo "ptxas is not on the path: install the package named in $0" >&2; exit 2; }

work=$(mktemp -d)
export GPUOPINION_CACHE=$work
trap 'rm -rf "$work"' EXIT
mkdir "$work"/{cuda,opencl,pocl,oclgrind,sources}
dotnet build tests/GpuOpinion.KernelCheck -c Release -v quiet > "$work/build.log" || { cat "$work/build.log"; exit 1; }
cp -r artifacts/bin/GpuOpinion.KernelCheck/release "$work/bin"
gcc -O2 -Wall -Werror -shared -fPIC tests/drivers/cuda-stub.c -o "$work/cuda/libcuda.so.1"
gcc -O2 -Wall -Werror -shared -fPIC tests/drivers/opencl-shim.c -o "$work/opencl/libOpenCL.so" -Wl,--no-as-needed -l:libOpenCL.so.1
cp /etc/OpenCL/vendors/pocl.icd "$work/pocl/"
echo "$oclgrind" > "$work/oclgrind/oclgrind.icd"

check() { timeout 1200 dotnet "$work/bin/GpuOpinion.KernelCheck.dll" "$@"; }
on_cuda() { LD_LIBRARY_PATH="$work/cuda" check "$@"; }
on_pocl() { LD_LIBRARY_PATH="$work/opencl" OCL_ICD_VENDORS="$work/pocl" POCL_CACHE_DIR="$work/cache" check opencl "$@"; }
on_oclgrind() { LD_LIBRARY_PATH="$work/opencl" OCL_ICD_VENDORS="$work/oclgrind" OCLGRIND_LOCAL_MEM_SIZE=65536 OCLGRIND_DATA_RACES=1 OCLGRIND_UNIFORM_WRITES=1 check opencl "$@"; }

# PoCL copies all code behind each conditional barrier, which for a whole time loop takes minutes. So it gets groups of
# one thread, which need no barriers, and tests the optimised arithmetic; Oclgrind gets real groups.
# One size of shared memory serves for that. Its roots and quotients are made as loose as OpenCL allows, and it is free to fuse.
loosely() { SHIM_LOOSE=1 SHIM_FLAGS=-cl-mad-enable SHIM_PRELUDE='#define barrier(fence)' on_pocl 1 "$@"; }
pocl() { loosely --one-size; }
loose_arithmetic_is_corrected() { loosely arithmetic; }
pocl_full_groups() { on_pocl 24 particle-gaussian-delta1-small; }

# Oclgrind exits with 0 whatever it finds, and reports on standard error. Its compiler also counts its warnings there:
# ILGPU writes the integer -1 as 4294967295.
oclgrind() {
    SHIM_SOURCES="$work/sources" on_oclgrind 19 2> "$work/findings" && ! grep -qv 'warnings\? generated' "$work/findings" || { head -40 "$work/findings"; return 1; }
}

oclgrind_sees_a_missing_barrier() {
    SHIM_PRELUDE='#define barrier(fence) (__COUNTER__ == 0 ? (void)0 : barrier(fence))' \
        on_oclgrind 19 hybrid-gaussian-delta1-small 2>&1 | grep -c 'data race' > "$work/races" || true
    echo "with one barrier removed, Oclgrind reports $(cat "$work/races") data races"
    [ "$(cat "$work/races")" -gt 0 ]
}

# The shim defines the generic address space away, so have a real OpenCL 2.0 front end accept the source as it is.
opencl_2_accepts_the_source() {
    local sources=("$work"/sources/*.cl)
    clang-15 -cl-std=CL2.0 -target amdgcn-amd-amdhsa -nogpulib -fsyntax-only -w "${sources[@]}" && echo "${#sources[@]} sources compile"
}
# Of its optional features a device need have only the generic address space.
bare_opencl_3_accepts_the_atomics() {
    local sources
    mapfile -t sources < <(grep -l '= *atomic_fetch_add' "$work"/sources/*.cl)
    clang-15 -cl-std=CL3.0 -target amdgcn-amd-amdhsa -nogpulib -Xclang -finclude-default-header -Xclang -fdeclare-opencl-builtins \
        -Xclang -cl-ext=-all,+__opencl_c_generic_address_space,+__opencl_c_int64 -fsyntax-only -w "${sources[@]}" && echo "${#sources[@]} sources compile"
}

ptx_sm_80_and_its_assembly() { on_cuda cuda 96 --assemble; }
ptx_in_one_warp() { on_cuda cuda 32 discrete; }
ptx_sm_70() { STUB_ARCH=70 on_cuda cuda 64 discrete-delta1; }
random_layouts() { on_cuda layouts; }
ptx_cost() { on_cuda cost; }
two_devices() { on_cuda devices; }

# As a real driver, the stand-in gets no interpreter, and is a GPU that computes nothing.
a_real_driver_is_judged_by_itself() { { on_cuda cuda 96 arithmetic --real-driver || echo refused; } | tail -2 | xargs | grep -q 'other bits.* refused$'; }

# Runs the named parts in turn, each into a log of its own.
parts() { for part; do began=$SECONDS; "$part" > "$work/$part.log" 2>&1 && echo $((SECONDS - began)) > "$work/$part.ok"; done; true; }

# Later parts load the kernels that earlier ones have compiled, so they check the cache too.
first=(ptx_sm_80_and_its_assembly ptx_in_one_warp ptx_cost random_layouts two_devices a_real_driver_is_judged_by_itself)
second=(oclgrind oclgrind_sees_a_missing_barrier opencl_2_accepts_the_source bare_opencl_3_accepts_the_atomics pocl loose_arithmetic_is_corrected ptx_sm_70)
[ "${1:-}" != --full-groups ] || first+=(pocl_full_groups)
parts "${first[@]}" &
parts "${second[@]}"
wait

failed=0
for part in "${first[@]}" "${second[@]}"; do
    [ -e "$work/$part.ok" ] && verdict="passed in $(cat "$work/$part.ok") s" || { verdict=FAILED; failed=$((failed + 1)); }
    echo "== ${part//_/ }: $verdict ($(grep -c ': the same bits' "$work/$part.log" || true) cases with the same bits)" | sed 's/ (0 cases.*//'
    grep -v ': the same bits' "$work/$part.log" || true
done
echo "kernels: $((${#first[@]} + ${#second[@]} - failed)) passed, $failed failed"
[ "$failed" -eq 0 ]
