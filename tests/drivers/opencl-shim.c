/* Stands before PoCL or Oclgrind as libOpenCL.so, so that ILGPU's OpenCL back end accepts them. Both lack the generic
 * address space, so the shim claims OpenCL 2.0 and compiles each kernel as OpenCL C 1.2, with that space defined away
 * and that version's atomics.
 * All other calls reach the library that it is linked against.
 *   SHIM_PRELUDE=TEXT   goes before each kernel, to spoil it on purpose
 *   SHIM_LOOSE=1        makes roots and quotients err as far as OpenCL allows, by turns up and down
 *   SHIM_FLAGS=TEXT     further compiler options
 *   SHIM_SOURCES=DIR    receives each kernel's unmodified source */
#define _GNU_SOURCE
#define CL_TARGET_OPENCL_VERSION 120
#include <CL/cl.h>
#include <dlfcn.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

#define REAL(function) ((__typeof__(&function))dlsym(RTLD_NEXT, #function))

static cl_int answer(const void *data, size_t size, size_t room, void *value, size_t *written) {
    if (value && room < size) return CL_INVALID_VALUE;
    if (value) memcpy(value, data, size);
    if (written) *written = size;
    return CL_SUCCESS;
}

cl_int clGetDeviceInfo(cl_device_id device, cl_device_info name, size_t room, void *value, size_t *written) {
    static const cl_device_type gpu = CL_DEVICE_TYPE_GPU;
    static const char version[] = "OpenCL 2.0 shim", extensions[] = "cl_khr_byte_addressable_store";
    switch (name) {
    case CL_DEVICE_TYPE: return answer(&gpu, sizeof gpu, room, value, written);
    case CL_DEVICE_VERSION: return answer(version, sizeof version, room, value, written);
    case CL_DEVICE_EXTENSIONS: return answer(extensions, sizeof extensions, room, value, written);
    default: return REAL(clGetDeviceInfo)(device, name, room, value, written);
    }
}

/* Overwrites each occurrence with a text that is no longer, and says how many there were. */
static int overwrite(char *source, const char *from, const char *to) {
    int count = 0;
    for (char *at = strstr(source, from); at; at = strstr(at + 1, from), count++)
        memcpy(memset(at, ' ', strlen(from)), to, strlen(to));
    return count;
}

static const char loose[] =
    "float spoilt(float x, int most) { return isnormal(x) && isnormal(2 * x) && isnormal(x / 2) "
    "? as_float(as_int(x) + (as_int(x) & 0xFFFF) % (2 * most + 1) - most) : x; }\n"
    "float loose_sqrt(float x) { return spoilt(sqrt(x), 3); }\n"
    "float q(float a, float b) { return spoilt(a / b, 2); }\n"
    "#undef sqrt\n#define sqrt loose_sqrt\n";

cl_program clCreateProgramWithSource(cl_context context, cl_uint count, const char **sources, const size_t *lengths, cl_int *error) {
    static int kept;
    size_t length = lengths ? lengths[0] : strlen(sources[0]);
    char *source = strndup(sources[0], length);
    const char *parts[] = {"#define __generic __global\n", getenv("SHIM_LOOSE") ? loose : "", getenv("SHIM_PRELUDE") ?: "", "\n", source};
    overwrite(source, "atomic_fetch_add", "atomic_add");
    overwrite(source, "(atomic_int*)", "");

    /* No macro reaches an operator, so this relies on the kernels' dividing in one place. */
    int divides = strstr(source, "exact_div") != 0;
    if (getenv("SHIM_LOOSE") && divides && overwrite(source, "{ return a / b; }", "{return q(a,b);}") != 1) abort();
    if (getenv("SHIM_SOURCES")) {
        char path[4096];
        snprintf(path, sizeof path, "%s/%d-%d.cl", getenv("SHIM_SOURCES"), getpid(), kept++);
        FILE *file = fopen(path, "w");
        if (file) fwrite(sources[0], 1, length, file), fclose(file);
    }
    cl_program program = REAL(clCreateProgramWithSource)(context, 5, parts, 0, error);
    free(source);
    return program;
}

cl_int clBuildProgram(cl_program program, cl_uint count, const cl_device_id *devices, const char *options, void (*done)(cl_program, void *), void *data) {
    char flags[256];
    snprintf(flags, sizeof flags, "-cl-std=CL1.2 -w %s", getenv("SHIM_FLAGS") ?: "");
    return REAL(clBuildProgram)(program, count, devices, flags, done, data);
}
