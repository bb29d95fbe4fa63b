/* A stand-in for libcuda, so that ILGPU's CUDA back end runs without a GPU. Device memory is host memory.
 * Launches go to the function given to stub_set_launcher; without one they do nothing, like a GPU that computes wrongly.
 * As in the driver, a thread has a current context, and may use only the memory, modules and streams of that one.
 *   STUB_FAULT=crash|init|context|compile|launch   makes the driver crash, or fail at that point
 *   STUB_ARCH=70  STUB_MEGABYTES=8000              describe its two devices
 *   STUB_CONTEXTS=FILE                             receives a device's number whenever a context is opened on it
 * Compiled with -DTOOLKIT it is the toolkit's stub, which never starts. */
#include <pthread.h>
#include <stdint.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

enum { OK = 0, INVALID_VALUE = 1, OUT_OF_MEMORY = 2, STUB_LIBRARY = 34, INVALID_CONTEXT = 201, INVALID_PTX = 218, INVALID_HANDLE = 400 };
enum { LAUNCH_FAILED = 719, DRIVER_MISMATCH = 803, UNKNOWN = 999 };
enum { DEVICES = 2, MOST_BUFFERS = 1024, ERROR_LOG_OPTION = 5, MOST_SHARED = 48 * 1024 };

typedef int (*launcher)(const char *ptx, int groups, int threads, int shared, void *parameters, size_t size);
typedef struct { int device; } context;
typedef struct { context *owner; char *ptx; } handle;
typedef struct { context *owner; char *start; size_t size; } buffer;

static launcher launch;
static __thread context *current;
static buffer buffers[MOST_BUFFERS];
static int buffers_used, launches[DEVICES];
static pthread_mutex_t gate = PTHREAD_MUTEX_INITIALIZER;

static long setting(const char *name, long otherwise) { return getenv(name) ? atol(getenv(name)) : otherwise; }
static int fault(const char *point) { return getenv("STUB_FAULT") && !strcmp(getenv("STUB_FAULT"), point); }
static size_t memory(void) { return setting("STUB_MEGABYTES", 8000) * 1000000; }

/* A null handle is the default stream, which every context has. */
static int check(const handle *own) { return !current ? INVALID_CONTEXT : own && own->owner != current ? INVALID_HANDLE : OK; }

static int create(handle **made, const char *ptx) {
    if (!current) return INVALID_CONTEXT;
    *made = malloc(sizeof(handle));
    **made = (handle){current, strdup(ptx)};
    return OK;
}

static int destroy(handle *own) {
    if (!own || check(own)) return INVALID_HANDLE;
    free(own->ptx);
    free(own);
    return OK;
}

static buffer *holder(const char *address, size_t size) {
    for (buffer *b = buffers; b < buffers + buffers_used; b++)
        if (b->start && address >= b->start && address + size <= b->start + b->size) return b;
    return 0;
}

/* The bytes of a module's shared arrays. The dynamic one has no size. */
static long static_shared(const char *ptx) {
    long bytes = 0;
    for (const char *at = strstr(ptx, ".shared .align"); at; at = strstr(at + 1, ".shared .align")) bytes += atol(strchr(at, '[') + 1);
    return bytes;
}

void stub_set_launcher(launcher function) { launch = function; }
int stub_launches(int device) { return launches[device]; }

/* For the launcher, during which the buffers do not change. */
int stub_owns(const char *address, size_t size) {
    buffer *b = holder(address, size);
    return b && b->owner == current;
}

int cuInit(void) {
#ifdef TOOLKIT
    return STUB_LIBRARY;
#endif
    return fault("crash") ? *(volatile int *)0 : fault("init") ? DRIVER_MISMATCH : OK;
}

int cuGetErrorString(int error, const char **text) {
    switch (error) {
    case INVALID_VALUE: return *text = "invalid argument", OK;
    case STUB_LIBRARY: return *text = "this is a stub library", OK;
    case INVALID_CONTEXT: return *text = "no context is current", OK;
    case INVALID_HANDLE: return *text = "this belongs to another context", OK;
    case INVALID_PTX: return *text = "the PTX did not compile", OK;
    case LAUNCH_FAILED: return *text = "launch failed", OK;
    case DRIVER_MISMATCH: return *text = "the display driver does not match", OK;
    default: return *text = "stub error", OK;
    }
}

int cuDriverGetVersion(int *version) { return *version = 12040, OK; }
int cuDeviceGetCount(int *count) { return *count = DEVICES, cuInit(); }
int cuDeviceGet(int *device, int index) { return *device = index, OK; }
int cuDeviceGetName(char *name, int length) { return strncpy(name, "Stub GPU", length), OK; }
int cuDeviceTotalMem_v2(size_t *bytes) { return *bytes = memory(), OK; }

/* The numbers are those of CUdevice_attribute. */
int cuDeviceGetAttribute(int *value, int attribute, int device) {
    switch (attribute) {
    case 1: case 2: case 3: case 4: return *value = 1024, OK; /* threads in a block */
    case 5: case 6: case 7: return *value = INT32_MAX, OK;    /* blocks in a grid */
    case 8: return *value = MOST_SHARED, OK;                  /* shared memory of a block */
    case 10: return *value = 32, OK;                          /* warp size */
    case 16: return *value = 2, OK;                           /* multiprocessors */
    case 33: return *value = 1 + device, OK;                  /* PCI bus, by which ILGPU tells devices apart */
    case 39: return *value = 2048, OK;                        /* threads on a multiprocessor */
    case 75: return *value = setting("STUB_ARCH", 80) / 10, OK;
    case 76: return *value = setting("STUB_ARCH", 80) % 10, OK;
    default: return *value = 0, OK;
    }
}

int cuCtxCreate_v2(context **made, unsigned flags, int device) {
    FILE *log = getenv("STUB_CONTEXTS") ? fopen(getenv("STUB_CONTEXTS"), "a") : 0;
    if (log) fprintf(log, "%d\n", device), fclose(log);
    if (fault("context")) return UNKNOWN;
    *made = current = malloc(sizeof(context));
    current->device = device;
    return OK;
}

/* Its memory stays, so that no later context can have its address. */
int cuCtxDestroy_v2(context *gone) { return current = current == gone ? 0 : current, OK; }
int cuCtxSetCurrent(context *next) { return current = next, OK; }
int cuCtxGetCacheConfig(int *config) { return *config = 0, check(0); }
int cuCtxGetSharedMemConfig(int *config) { return *config = 0, check(0); }
int cuCtxSynchronize(void) { return check(0); }
int cuMemGetInfo_v2(size_t *free, size_t *total) { return *free = *total = memory(), check(0); }
int cuStreamCreate(handle **stream) { return create(stream, ""); }
int cuStreamSynchronize(handle *stream) { return check(stream); }
int cuStreamDestroy_v2(handle *stream) { return destroy(stream); }
int cuModuleGetFunction(handle **function, handle *module) { return *function = module, check(module); }
int cuModuleUnload(handle *module) { return destroy(module); }

int cuModuleLoadDataEx(handle **module, const char *ptx, int count, const int *options, char **values) {
    if (!fault("compile")) return create(module, ptx);
    for (int i = 0; i < count; i++)
        if (options[i] == ERROR_LOG_OPTION) strcpy(values[i], "ptxas fatal: out of registers");
    return INVALID_PTX;
}

/* New memory holds NaNs, so that a kernel which relies on zeros is found out. */
int cuMemAlloc_v2(char **address, size_t size) {
    if (!current) return INVALID_CONTEXT;
    pthread_mutex_lock(&gate);
    int slot = 0;
    while (slot < buffers_used && buffers[slot].start) slot++;
    if (slot < MOST_BUFFERS) {
        *address = memset(aligned_alloc(256, size + 256), 0xFF, size);
        buffers[slot] = (buffer){current, *address, size};
        buffers_used += slot == buffers_used;
    }
    pthread_mutex_unlock(&gate);
    return slot < MOST_BUFFERS ? OK : OUT_OF_MEMORY;
}

int cuMemFree_v2(char *address) {
    pthread_mutex_lock(&gate);
    int owned = stub_owns(address, 1);
    if (owned) holder(address, 1)->start = 0, free(address);
    pthread_mutex_unlock(&gate);
    return owned ? OK : INVALID_CONTEXT;
}

int cuMemcpyAsync(char *to, const char *from, size_t size, handle *stream) {
    if (check(stream)) return check(stream);
    pthread_mutex_lock(&gate);
    int owned = stub_owns(to, size) || stub_owns(from, size);
    pthread_mutex_unlock(&gate);
    return owned ? (memcpy(to, from, size), OK) : INVALID_HANDLE;
}

/* ILGPU passes the parameters as one buffer: extra[1] is its address, and extra[3] points to its size. */
int cuLaunchKernel(handle *function, int groups, int gy, int gz, int threads, int ty, int tz, int shared, handle *stream, void **unused, void **extra) {
    if (check(function) || check(stream)) return INVALID_HANDLE;
    if (fault("launch")) return LAUNCH_FAILED;
    if (static_shared(function->ptx) + shared > MOST_SHARED) return INVALID_VALUE;
    pthread_mutex_lock(&gate);
    launches[current->device]++;
    int failed = launch && launch(function->ptx, groups, threads, shared, extra[1], *(size_t *)extra[3]);
    pthread_mutex_unlock(&gate);
    return failed ? LAUNCH_FAILED : OK;
}
