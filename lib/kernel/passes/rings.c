/* Ring averaging, for a vector of rings at once. Each walks round its own chunks. */
#include "kernel/vector.h"

#define AT(table, j) ((table) + (j)*CCV_LANES + i)

/* The first harmonic of each ring. Sums are taken about its first value, so that a uniform ring keeps its bits. */
INLINE void find_harmonic(const struct ccv_ring_block *b, ptrdiff_t i, ptrdiff_t left, vec amplitude[2]) {
  const vec first = load_part(b->values + i, left);
  for (ptrdiff_t j = 0; j < b->rows; j++) {
    const vec value = load_part(b->values + j * b->row_stride + i, left) - first;
    amplitude[0] += value * b->cosine[j];
    amplitude[1] += value * b->sine[j];
  }
  EACH (k, 2) amplitude[k] *= load(b->harmonic + i);
}

/* Leaves each chunk's mean at its last cell, and returns that of the first chunk. */
INLINE vec sum_chunks(const struct ccv_ring_block *b, const vec amplitude[2], ptrdiff_t i, ptrdiff_t left) {
  vec base = ZERO, excess = ZERO, begun = ZERO, first_mean = ZERO;
  for (ptrdiff_t j = 0; j < b->rows; j++) {
    const vec value =
        load_part(b->values + j * b->row_stride + i, left) - (amplitude[0] * b->cosine[j] + amplitude[1] * b->sine[j]);
    const vec start = load(AT(b->starts, j));
    base = choose(above(start, ZERO), value, base);
    excess = only(equal(start, ZERO), excess + (value - base));
    const vec mean = base + excess * load(AT(b->per_length, j));
    begun += start;
    first_mean = choose(above(begun, splat(1)), first_mean, mean);
    store(AT(b->room, j), mean);
  }
  return first_mean;
}

/* Gives each cell the mean of its chunk, and in a second table that of the next. */
INLINE void spread_means(const struct ccv_ring_block *b, vec mean, ptrdiff_t i) {
  vec next = mean;
  for (ptrdiff_t j = b->rows - 1; j >= 0; j--) {
    const truth ends = above(load(AT(b->starts, j + 1)), ZERO);
    next = choose(ends, mean, next);
    mean = choose(ends, load(AT(b->room, j)), mean);
    store(AT(b->room, j), mean);
    store(AT(b->room, b->rows + j), next);
  }
}

INLINE void average(const struct ccv_ring_block *b, ptrdiff_t i, ptrdiff_t left) {
  vec amplitude[2] = {ZERO, ZERO}, previous = ZERO, lifted = ZERO, total = ZERO;
  if (b->harmonic) find_harmonic(b, i, left, amplitude);
  spread_means(b, sum_chunks(b, amplitude, i, left), i);
  vec mean = load(AT(b->room, b->rows - 1));
  for (ptrdiff_t j = 0; j < b->rows; j++) {
    double *at = b->values + j * b->row_stride + i;
    previous = choose(above(load(AT(b->starts, j)), ZERO), mean, previous);
    mean = load(AT(b->room, j));
    const vec next = load(AT(b->room, b->rows + j));
    const vec slope =
        minmod(2 * minmod(mean - previous, next - mean), 0.5 * (next - previous)) * load(AT(b->per_length, j));
    const vec value =
        (mean + slope * load(AT(b->place, j))) + (amplitude[0] * b->cosine[j] + amplitude[1] * b->sine[j]);
    if (b->potential) {
      const vec height =
          load(ccv_table_row(b->potential, j) + b->first + i) - load(ccv_table_row(b->potential, 0) + b->first + i);
      lifted += (value - load_part(at, left)) * height;
      total += value;
    }
    store_part(at, left, value);
  }
  if (b->potential) {
    store(b->lifted + i, lifted);
    store(b->total + i, total);
  }
}

/* Gives each chunk its mean, with the monotonized central slope. */
void PASS(average_rings)(const struct ccv_ring_block *block) {
  const struct ccv_ring_block b = *block;
  ALONG_ROW(b.n, average(&b, i, left));
}
