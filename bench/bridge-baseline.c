// The direct method in C: draws every pulse, and evaluates every target at each step where a load changes.
// Vectorised over targets, with OpenMP over histories. It keeps maxima only, where Fractile also keeps steps.
// Usage: bridge-baseline WORKLOAD HISTORIES. bench/workload.js writes the workload. Prints each target's 95% fractile.
#include <math.h>
#include <stdint.h>
#include <stdio.h>
#include <stdlib.h>

enum { MAX_LOADS = 64, BLOCK = 512, TILE = 32 };
enum { NORMAL, LOGNORMAL, GUMBEL };

// A `duration` of 0 marks a permanent load. `a` and `b` are the location and scale, of the logarithm for a lognormal.
typedef struct { int duration, family, reversible; double probability, a, b; } Load;

static int steps, load_count, variable_count, targets, stride;
static Load loads[MAX_LOADS];  // the variable ones first
static float *effects;         // a row of `stride` for each load, signed so that higher is more severe

// SplitMix64 (Steele, Lea and Flood, 2014).
static inline uint64_t next_word(uint64_t *state) {
    uint64_t z = *state += 0x9e3779b97f4a7c15;
    z = (z ^ z >> 30) * 0xbf58476d1ce4e5b9;
    z = (z ^ z >> 27) * 0x94d049bb133111eb;
    return z ^ z >> 31;
}

static inline double uniform(uint64_t *state) { return ((int64_t)(next_word(state) >> 11) + 0.5) * 0x1p-53; }

static inline float intensity(const Load *load, uint64_t *state) {
    float x;
    if (load->family == GUMBEL) {
        x = load->a - load->b * logf(-log(uniform(state)));
    } else {
        x = load->a + load->b * sqrtf(-2 * logf(uniform(state))) * cosf(6.2831853f * (float)uniform(state));
        if (load->family == LOGNORMAL) x = expf(x);
    }
    return load->reversible && next_word(state) & 1 ? -x : x;
}

// Empty intervals are skipped by drawing how many come in a row.
static inline int64_t empty_steps(const Load *load, double gap_scale, uint64_t *state) {
    return load->probability < 1 ? load->duration * (int64_t)(gap_scale * logf(uniform(state))) : 0;
}

// Inlined for each small number of loads, so that a tile's effects and maxima stay in registers.
static inline void reduce_with(int loads_used, int count, float (*events)[MAX_LOADS], float *restrict maxima) {
    for (int tile = 0; tile < stride; tile += TILE) {
        float best[TILE];
        for (int t = 0; t < TILE; t++) best[t] = maxima[tile + t];
        for (int e = 0; e < count; e++) {
#pragma omp simd
            for (int t = 0; t < TILE; t++) {
                float sum = 0;
                for (int l = 0; l < loads_used; l++) sum += effects[l * stride + tile + t] * events[e][l];
                best[t] = sum > best[t] ? sum : best[t];
            }
        }
        for (int t = 0; t < TILE; t++) maxima[tile + t] = best[t];
    }
}

static void reduce(int count, float (*events)[MAX_LOADS], float *maxima) {
    if (variable_count == 4) reduce_with(4, count, events, maxima);
    else reduce_with(variable_count, count, events, maxima);
}

static void run_history(uint64_t history, float *maxima) {
    uint64_t state = next_word(&history);
    float events[BLOCK][MAX_LOADS], now[MAX_LOADS] = {0};
    int64_t change_at[MAX_LOADS];
    double gap_scale[MAX_LOADS];
    int acting[MAX_LOADS] = {0}, count = 0;
    for (int t = 0; t < stride; t++) maxima[t] = -3e38f;
    for (int l = 0; l < variable_count; l++) {
        gap_scale[l] = 1 / log1p(-fmin(loads[l].probability, 0.999999));
        change_at[l] = empty_steps(&loads[l], gap_scale[l], &state);
    }

    for (int64_t step = 0, next; step < steps; step = next) {
        next = steps;
        for (int l = 0; l < variable_count; l++) {
            if (change_at[l] == step) {
                int64_t gap = acting[l] ? empty_steps(&loads[l], gap_scale[l], &state) : 0;
                acting[l] = gap == 0;
                now[l] = acting[l] ? intensity(&loads[l], &state) : 0;
                change_at[l] += acting[l] ? loads[l].duration : gap;
            }
            events[count][l] = now[l];
            if (change_at[l] < next) next = change_at[l];
        }
        if (++count == BLOCK) reduce(count, events, maxima), count = 0;
    }
    reduce(count, events, maxima);

    for (int l = variable_count; l < load_count; l++) {
        float x = intensity(&loads[l], &state);
        for (int t = 0; t < stride; t++) maxima[t] += effects[l * stride + t] * x;
    }
}

static int read_workload(FILE *file) {
    if (!file || fscanf(file, "%d %d %d", &steps, &load_count, &targets) != 3 || load_count > MAX_LOADS) return 0;
    stride = (targets + TILE - 1) / TILE * TILE;
    effects = calloc((size_t)load_count * stride, sizeof(float));
    for (int l = 0; l < load_count; l++) {
        Load *x = &loads[l];
        if (fscanf(file, "%d %d %d %lf %lf %lf", &x->duration, &x->family, &x->reversible, &x->probability, &x->a, &x->b) != 6) return 0;
        for (int t = 0; t < targets; t++) if (fscanf(file, "%f", &effects[l * stride + t]) != 1) return 0;
        variable_count += x->duration > 0;
    }
    return 1;
}

static int ascending(const void *a, const void *b) { return (*(float *)a > *(float *)b) - (*(float *)a < *(float *)b); }

int main(int argc, char **argv) {
    if (argc != 3 || !read_workload(fopen(argv[1], "r"))) return fputs("usage: baseline WORKLOAD HISTORIES\n", stderr), 2;
    size_t histories = atol(argv[2]);
    float *maxima = malloc(histories * stride * sizeof(float)), *fractiles = malloc(targets * sizeof(float));
#pragma omp parallel for schedule(dynamic, 8)
    for (size_t h = 0; h < histories; h++) run_history(h, maxima + h * stride);

#pragma omp parallel for
    for (int t = 0; t < targets; t++) {
        float *column = malloc(histories * sizeof(float));
        for (size_t h = 0; h < histories; h++) column[h] = maxima[h * stride + t];
        qsort(column, histories, sizeof(float), ascending);
        fractiles[t] = column[(95 * histories + 99) / 100 - 1];
        free(column);
    }
    for (int t = 0; t < targets; t++) printf("%g\n", fractiles[t]);
}
