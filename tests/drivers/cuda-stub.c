/* A stand-in for libcuda, so that ILGPU's CUDA back end runs without a GPU. Device memory is host memory.
 * Launches go to the function given to stub_set_launcher; without one they do nothing, like a GPU that computes wrongly.
 *   STUB_FAULT=crash|init|context|launch   makes the driver crash, or fail at that point
 *   STUB_ARCH=70  STUB_MEGABYTES=8000      describe its two devices */
#include <stdint.h>
#include <stdlib.h>
#include <string.h>

enum { OK = 0, OUT_OF_MEMORY = 2, NO_DEVICE = 100, LAUNCH_FAILED = 719, UNKNOWN = 999, MOST_BUFFERS = 256 };
typedef int (*launcher)(const char *ptx, int groups, int threads, int shared, void *parameters, size_t size);

static launcher launch;
static struct { char *start; size_t size; } buffers[MOST_BUFFERS];

static long setting(const char *name, long otherwise) { return getenv(name) ? atol(getenv(name)) : otherwise; }
static int fault(const char *point) { return getenv("STUB_FAULT") && !strcmp(getenv("STUB_FAULT"), point); }
static size_t memory(void) { return setting("STUB_MEGABYTES", 8000) * 1000000; }

void stub_set_launcher(launcher function) { launch = function; }

int stub_owns(const char *address, size_t size) {
    for (int i = 0; i < MOST_BUFFERS; i++)
        if (address >= buffers[i].start && address + size <= buffers[i].start + buffers[i].size) return 1;
    return 0;
}

int cuInit(void) { return fault("crash") ? *(volatile int *)0 : fault("init") ? NO_DEVICE : OK; }
int cuDriverGetVersion(int *version) { return *version = 12040, OK; }
int cuDeviceGetCount(int *count) { return *count = 2, fault("init") ? NO_DEVICE : OK; }
int cuDeviceGet(int *device, int index) { return *device = index, OK; }
int cuDeviceGetName(char *name, int length) { return strncpy(name, "Stub GPU", length), OK; }
int cuDeviceTotalMem_v2(size_t *bytes) { return *bytes = memory(), OK; }
int cuMemGetInfo_v2(size_t *free, size_t *total) { return *free = *total = memory(), OK; }
int cuGetErrorString(int error, const char **text) { return *text = error == LAUNCH_FAILED ? "launch failed" : "stub error", OK; }
int cuCtxCreate_v2(void **context) { return *context = &launch, fault("context") ? UNKNOWN : OK; }
int cuCtxGetCacheConfig(int *config) { return *config = 0, OK; }
int cuCtxGetSharedMemConfig(int *config) { return *config = 0, OK; }
int cuCtxSetCurrent(void) { return OK; }
int cuCtxSynchronize(void) { return OK; }
int cuCtxDestroy_v2(void) { return OK; }
int cuStreamSynchronize(void) { return OK; }
int cuMemcpyAsync(void *to, const void *from, size_t size) { return memcpy(to, from, size), OK; }
int cuModuleLoadDataEx(char **module, const char *ptx) { return *module = strdup(ptx), OK; }
int cuModuleGetFunction(char **function, char *module) { return *function = module, OK; }
int cuModuleUnload(char *module) { return free(module), OK; }

/* The numbers are those of CUdevice_attribute. */
int cuDeviceGetAttribute(int *value, int attribute) {
    switch (attribute) {
    case 1: case 2: case 3: case 4: return *value = 1024, OK; /* threads in a block */
    case 5: case 6: case 7: return *value = INT32_MAX, OK;    /* blocks in a grid */
    case 8: return *value = 48 * 1024, OK;                    /* shared memory of a block */
    case 10: return *value = 32, OK;                          /* warp size */
    case 16: return *value = 2, OK;                           /* multiprocessors */
    case 39: return *value = 2048, OK;                        /* threads on a multiprocessor */
    case 75: return *value = setting("STUB_ARCH", 80) / 10, OK;
    case 76: return *value = setting("STUB_ARCH", 80) % 10, OK;
    default: return *value = 0, OK;
    }
}

/* New memory holds NaNs, so that a kernel which relies on zeros is found out. */
int cuMemAlloc_v2(char **address, size_t size) {
    for (int i = 0; i < MOST_BUFFERS; i++)
        if (!buffers[i].start) {
            buffers[i].size = size;
            return *address = buffers[i].start = memset(aligned_alloc(256, size + 256), 0xFF, size), OK;
        }
    return OUT_OF_MEMORY;
}

int cuMemFree_v2(char *address) {
    for (int i = 0; i < MOST_BUFFERS; i++)
        if (buffers[i].start == address) buffers[i].start = 0, buffers[i].size = 0;
    return free(address), OK;
}

/* ILGPU passes the parameters as one buffer: extra[1] is its address, and extra[3] points to its size. */
int cuLaunchKernel(const char *ptx, int groups, int gy, int gz, int threads, int ty, int tz, int shared, void *stream, void **unused, void **extra) {
    if (fault("launch")) return LAUNCH_FAILED;
    return launch && launch(ptx, groups, threads, shared, extra[1], *(size_t *)extra[3]) ? LAUNCH_FAILED : OK;
}
