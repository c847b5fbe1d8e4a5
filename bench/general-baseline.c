// A native baseline for any load model. It jumps from one change of load to the next, is vectorised over targets, and
// runs histories on every core. Intensities come from tables, which is quicker than any formula. It keeps only maxima.
// Usage: general-baseline FILE HISTORIES, where bench/general-baseline.js wrote the file. Prints mean severities.
#include <math.h>
#include <stdint.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

enum { PERMANENT, PULSE, RENEWAL };
enum { MOST_LOADS = 64, LANES = 32, TAIL_NODES = 63 * 128 + 2, NO_TABLE = -1 };

typedef struct {
  double process, duration, probability, reversible, needs[2], yields[2], tables[12];
} WrittenLoad;

typedef struct {
  int process, reversible, duration, tables[12];
  float probability, meanQuiet, meanLasting;
  uint64_t needs, yields;
} Load;

// One load in one history. `node` is its pulse's place in a table, and is negative between pulses.
typedef struct {
  int next, node;
  float fraction, sign;
} State;

static struct { int32_t steps, loads, paddedTargets, months, tables; } size;
static Load loads[MOST_LOADS];
static int32_t *monthStarts;
static float *tables, *effects;

// Wang Yi's wyrand.
static inline uint64_t randomWord(uint64_t *state) {
  const __uint128_t product = (__uint128_t)(*state += 0xa0761d6478bd642f) * (*state ^ 0xe7037ed1a0b428db);
  return (uint64_t)(product >> 64) ^ (uint64_t)product;
}

static inline float share(uint64_t word) { return ((int64_t)(word >> 2) + 1.f) * 0x1p-62f; }

// How many trials fail before one succeeds, where `mean` is -1 / ln(chance of failing).
static inline int failures(uint64_t *random, float mean) {
  return mean > 0 ? (int)fminf(-logf(share(randomWord(random))) * mean, 2e7f) : 0;
}

static inline void drawPulse(uint64_t *random, const Load *load, State *state) {
  const uint64_t word = randomWord(random);
  const float tail = 0.5f * share(word);
  int32_t bits;
  memcpy(&bits, &tail, sizeof bits);
  bits -= (127 - 64) << 23;
  state->node = (word & 1) * TAIL_NODES + (bits >> 16);
  state->fraction = (bits & 0xffff) * 0x1p-16f;
  state->sign = load->reversible && word & 2 ? -1 : 1;
}

static inline float intensity(const State *state, int table) {
  const float *at = tables + 2 * TAIL_NODES * table + state->node;
  return state->sign * (at[0] + (at[1] - at[0]) * state->fraction);
}

// Starts the load's next pulse, or its next run of empty intervals, which always ends in a pulse.
static inline void change(uint64_t *random, const Load *load, State *state, int step) {
  const int isLoaded = (step > 0 && state->node < 0) || load->probability == 1 || share(randomWord(random)) < load->probability;
  if (isLoaded) drawPulse(random, load, state);
  else state->node = -1;
  const int64_t intervals = 1 + failures(random, isLoaded ? load->meanLasting : load->meanQuiet);
  const int64_t end = step + intervals * load->duration;
  state->next = end < size.steps ? end : size.steps;
}

// Left to itself, the compiler vectorises over the loads, with gathers.
typedef float Eight __attribute__((vector_size(32)));

static inline void raiseMaxima(float *restrict best, int count, const float *values, const float **rows) {
  for (int first = 0; first < size.paddedTargets; first += LANES) {
    Eight sums[LANES / 8] = {0};
    for (int k = 0; k < count; k++) {
      for (int i = 0; i < LANES / 8; i++) sums[i] += values[k] * ((const Eight *)(rows[k] + first))[i];
    }
#pragma omp simd
    for (int i = 0; i < LANES; i++) best[first + i] = fmaxf(best[first + i], ((const float *)sums)[i]);
  }
}

// The loads come in order of dependence, with the permanent ones last.
static void runHistory(uint64_t random, int variables, float *restrict best) {
  State states[MOST_LOADS] = {0};
  for (int i = 0; i < size.paddedTargets; i++) best[i] = -3e38f;
  for (int step = 0, month = 0, next; step < size.steps; step = next) {
    while (monthStarts[month + 1] <= step) month++;
    next = monthStarts[month + 1];
    float values[MOST_LOADS];
    const float *rows[MOST_LOADS];
    uint64_t acting = 0;
    int count = 0;
    for (int k = 0; k < variables; k++) {
      const Load *load = loads + k;
      if (states[k].next == step) change(&random, load, states + k, step);
      if (states[k].next < next) next = states[k].next;
      if (states[k].node < 0 || load->needs & ~acting || load->yields & acting) continue;
      const int table = load->tables[month % 12];
      if (table == NO_TABLE) continue;
      acting |= 1ull << k;
      values[count] = intensity(states + k, table);
      rows[count++] = effects + k * size.paddedTargets;
    }
    raiseMaxima(best, count, values, rows);
  }
  for (int k = variables; k < size.loads; k++) {
    drawPulse(&random, loads + k, states + k);
    const float value = intensity(states + k, loads[k].tables[0]);
    for (int i = 0; i < size.paddedTargets; i++) best[i] += value * effects[k * size.paddedTargets + i];
  }
}

static void *readAll(FILE *file, size_t bytes) {
  void *data = aligned_alloc(64, (bytes + 64) & ~63);
  if (fread(data, 1, bytes, file) != bytes) exit(2);
  return data;
}

static float meanFailures(double chance) { return chance >= 1 ? 0 : -1 / log1p(-fmax(chance, 1e-30)); }

static Load loadFrom(const WrittenLoad *written) {
  const int isRenewal = written->process == RENEWAL;
  const double opening = isRenewal ? 1 / written->duration : 1;
  Load load = {
      .process = written->process,
      .reversible = written->reversible,
      .duration = isRenewal ? 1 : fmin(written->duration, size.steps),
      .probability = written->probability,
      .meanQuiet = meanFailures(opening * written->probability),
      .meanLasting = meanFailures(opening),
      .needs = (uint64_t)written->needs[0] | (uint64_t)written->needs[1] << 32,
      .yields = (uint64_t)written->yields[0] | (uint64_t)written->yields[1] << 32,
  };
  for (int month = 0; month < 12; month++) load.tables[month] = written->tables[month];
  return load;
}

int main(int argc, char **argv) {
  FILE *file = argc == 3 ? fopen(argv[1], "rb") : NULL;
  if (!file || fread(&size, sizeof size, 1, file) != 1) return 2;
  const long histories = atol(argv[2]);
  const WrittenLoad *written = readAll(file, size.loads * sizeof *written);
  monthStarts = readAll(file, size.months * sizeof *monthStarts);
  tables = readAll(file, size.tables * 2 * TAIL_NODES * sizeof *tables);
  effects = readAll(file, size.loads * size.paddedTargets * sizeof *effects);
  int variables = 0;
  for (int k = 0; k < size.loads; k++) {
    loads[k] = loadFrom(written + k);
    variables += loads[k].process != PERMANENT;
  }

  const int targets = size.paddedTargets;
  double *totals = calloc(targets, sizeof *totals);
#pragma omp parallel reduction(+ : totals[:targets])
  {
    float *best = aligned_alloc(64, targets * sizeof *best);
#pragma omp for schedule(guided)
    for (long history = 0; history < histories; history++) {
      uint64_t seed = history;
      runHistory(randomWord(&seed), variables, best);
      for (int i = 0; i < targets; i++) totals[i] += best[i];
    }
  }
  for (int i = 0; i < targets; i++) printf("%.9g\n", totals[i] / histories);
}
