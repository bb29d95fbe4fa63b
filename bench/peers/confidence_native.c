/* Speed baseline for bounded confidence: Test 1 with a bound of 0.5 and alpha = 16, by binning, at the machine's full
 * vector width. It has the engine's 32 bins to a bound, and the generator of particle_native.c.
 *   gcc -O3 -march=native -fopenmp confidence_native.c -lm -o confidence_native
 *   ./confidence_native AGENTS RUNS gaussian|discrete
 * Agent-steps per second and the mean size of the vote go to standard error. */
#define main particle_main
#include "particle_native.c"
#undef main

enum { REACH = 32, MIDDLE = 64, BINS = 2 * MIDDLE + 1, STEPS = 199, POLL_STEP = 100 };
static const float WIDTH = 0.5f / REACH, DT = 0.2f / STEPS, ALPHA = 16;

/* Each bin's drift is the line between the exact pulls on its edges. */
static void drifts(const float *w, const int32_t *bin, int n, float push, float *offset, float *slope) {
    struct { float sum, count; } cell[BINS] = {};
    for (int k = 0; k < n; k++) cell[bin[k]].sum += w[k], cell[bin[k]].count += 1;
    float sums[BINS + 2 * REACH + 1] = {}, counts[BINS + 2 * REACH + 1] = {}, pull[BINS + 1];
    for (int b = 0; b < BINS + REACH; b++) {
        sums[REACH + b + 1] = sums[REACH + b] + (b < BINS ? cell[b].sum : 0);
        counts[REACH + b + 1] = counts[REACH + b] + (b < BINS ? cell[b].count : 0);
    }
    float strength = ALPHA * DT / (n - 1);
    for (int e = 0; e <= BINS; e++)
        pull[e] = strength * (sums[e + 2 * REACH] - sums[e] - (e - MIDDLE - 0.5f) * WIDTH * (counts[e + 2 * REACH] - counts[e]));
    for (int b = 0; b < BINS; b++) {
        slope[b] = (pull[b + 1] - pull[b]) / WIDTH - fabsf(push);
        offset[b] = 0.5f * (pull[b] + pull[b + 1]) - (pull[b + 1] - pull[b]) * (b - MIDDLE) + push;
    }
}

static void increments(F *z, int vectors, int discrete, uint32_t step, uint32_t run) {
    int rows = discrete ? 32 : 6, blocks = (vectors + rows - 1) / rows;
    U bits[blocks][4];
    for (int b = 0; b < blocks; b++) philox(bits[b], b, step, run, 1);
    for (int b = 0; discrete && b < blocks; b++)
#pragma GCC unroll 32
        for (int i = 0; i < 32; i++) z[32 * b + i] = increment(bits[b][i / 8] >> i % 8 * BITS_PER_INCREMENT);
    for (int b = 0; !discrete && b < blocks; b++)
        for (int i = 0; i < 3; i++) z[6 * b + 2 * i] = radius(bits[b][i]);
    for (int b = 0; !discrete && b < blocks; b++) {
        rotate(z + 6 * b, bits[b][3] >> 16);
        rotate(z + 6 * b + 2, bits[b][3] & 0xFFFF);
        rotate(z + 6 * b + 4, (bits[b][0] << 8 & 0xFF00) | (bits[b][1] & 0xFF));
    }
}

static inline I bin_of(F w) { return __builtin_convertvector(w * (1 / WIDTH) + (MIDDLE + 0.5f), I); }

static inline F look_up(const float *row, I bin) {
#ifdef __AVX512F__
    return _mm512_i32gather_ps((Raw)bin, row, 4);
#else
    return _mm256_i32gather_ps(row, (Raw)bin, 4);
#endif
}

static float bounded_realization(int n, int discrete, uint32_t run) {
    int vectors = (n + LANES - 1) / LANES;
    F w[vectors], z[vectors + 32];
    I bin[vectors];
    float offset[BINS], slope[BINS], poll = 0, noise = sqrtf(DT);
    for (int k = 0; k < vectors * LANES; k++) w[k / LANES][k % LANES] = k < n ? -1 + 2.0 * k / (n - 1) : 1;
    for (int v = 0; v < vectors; v++) bin[v] = bin_of(w[v]);
    for (int m = 0; m < STEPS; m++) {
        if (m == POLL_STEP) poll = gap((float *)w, n, 0.1f);
        float since = (m - POLL_STEP) * DT, share = fminf(1, (since + DT) / 0.05f) - fminf(1, since / 0.05f);
        drifts((float *)w, (int32_t *)bin, n, copysignf(0.2f * sqrtf(fabsf(poll)) * share, poll), offset, slope);
        increments(z, vectors, discrete, m, run);
        for (int v = 0; v < vectors; v++) {
            F next = w[v] + (1.f - (F)((I)w[v] & INT32_MAX)) * (noise * z[v] + look_up(offset, bin[v]) + look_up(slope, bin[v]) * w[v]);
            w[v] = OP(min_ps)(SPLAT(1), OP(max_ps)(SPLAT(-1), next));
            bin[v] = bin_of(w[v]);
        }
    }
    return gap((float *)w, n, 0);
}

int main(int argc, char **argv) {
    if (argc < 4) return fputs("usage: confidence_native AGENTS RUNS gaussian|discrete\n", stderr), 2;
    int n = atoi(argv[1]), runs = atoi(argv[2]);
    choose_levels();
    double size = 0, start = omp_get_wtime();
#pragma omp parallel for schedule(dynamic) reduction(+ : size)
    for (int run = 0; run < runs; run++) size += fabsf(bounded_realization(n, argv[3][0] == 'd', run));
    fprintf(stderr, "%.3g agent-steps/s, mean |vote| %.4f\n", (double)n * runs * STEPS / (omp_get_wtime() - start), size / runs);
}
