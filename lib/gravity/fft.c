#include "gravity/fft.h"

#include <string.h>

ptrdiff_t ccv_fft_quick_length(ptrdiff_t n) {
  ptrdiff_t best = PTRDIFF_MAX;
  for (ptrdiff_t odd = 1; odd <= 5; odd += 2) {
    ptrdiff_t length = odd;
    while (length < n) length *= 2;
    best = ccv_min_index(best, length);
  }
  return best;
}

/* A factor of n that a stage can take, or 1. */
static ptrdiff_t next_radix(ptrdiff_t n) {
  if (n % 4 == 0) return 4;
  for (ptrdiff_t radix = 2; radix <= ccv_min_index(n, CCV_LARGEST_RADIX); radix++)
    if (n % radix == 0) return radix;
  return 1;
}

static void run_stages(const struct ccv_fft *fft, bool back, struct ccv_batch *line[2]) {
  for (ptrdiff_t stride = 1; stride < fft->room;) {
    const ptrdiff_t radix = next_radix(fft->room / stride);
    struct ccv_batch *result = line[1];
    fft->passes->butterflies(fft, radix, stride, back, line[0], result);
    line[1] = line[0];
    line[0] = result;
    stride *= radix;
  }
}

/* exp(-2 pi i k / n), for k in [0, n). */
static void find_root(ptrdiff_t k, ptrdiff_t n, double root[2]) {
  const double angle = -2 * M_PI * (double)(2 * k > n ? k - n : k) / (double)n;
  root[0] = cos(angle);
  root[1] = sin(angle);
}

/* Bluestein (1970): between two products with a chirp, a transform is a convolution, which may have any length. */
static int prepare_chirp(struct ccv_fft *fft, struct ccv_solver *solver) {
  const ptrdiff_t n = fft->n, room = fft->room;
  struct ccv_batch *line[2];
  for (int k = 0; k < 2; k++) line[k] = ccv_pool_take(&solver->setup, (size_t)room, sizeof *line[k]);
  fft->chirp = ccv_pool_take(&solver->pool, (size_t)n, sizeof *fft->chirp);
  fft->gain = ccv_pool_take(&solver->pool, (size_t)room, sizeof *fft->gain);
  TRY(solver->setup.status);
  TRY(solver->pool.status);
  for (ptrdiff_t k = 0; k < n; k++) {
    find_root(k * k % (2 * n), 2 * n, fft->chirp[k]);
    line[0][k].part[0][0] = fft->chirp[k][0];
    line[0][k].part[1][0] = -fft->chirp[k][1];
    if (k) line[0][room - k] = line[0][k];
  }
  run_stages(fft, false, line);
  for (ptrdiff_t k = 0; k < room; k++)
    for (int part = 0; part < 2; part++) fft->gain[k][part] = line[0][k].part[part][0] / (double)room;
  return CUCURV_OK;
}

int ccv_fft_create(struct ccv_fft *fft, struct ccv_solver *solver, ptrdiff_t n) {
  ptrdiff_t rest = n;
  while (next_radix(rest) > 1) rest /= next_radix(rest);
  *fft = (struct ccv_fft){.passes = solver->passes, .n = n, .room = rest > 1 ? ccv_fft_quick_length(2 * n - 1) : n};
  fft->root = ccv_pool_take(&solver->pool, (size_t)fft->room, sizeof *fft->root);
  TRY(solver->pool.status);
  for (ptrdiff_t k = 0; k < fft->room; k++) find_root(k, fft->room, fft->root[k]);
  return rest > 1 ? prepare_chirp(fft, solver) : CUCURV_OK;
}

/* Going back, the factors are conjugated. */
static void multiply(struct ccv_batch *values, ptrdiff_t n, double (*factor)[2], bool back) {
  for (ptrdiff_t k = 0; k < n; k++) {
    const double re = factor[k][0], im = back ? -factor[k][1] : factor[k][1];
#pragma omp simd
    for (ptrdiff_t lane = 0; lane < CCV_BATCH; lane++) ccv_batch_turn(values + k, lane, re, im);
  }
}

void ccv_fft_run(const struct ccv_fft *fft, bool back, struct ccv_batch *line[2]) {
  if (!fft->chirp) {
    run_stages(fft, back, line);
    return;
  }
  multiply(line[0], fft->n, fft->chirp, back);
  memset(line[0] + fft->n, 0, (size_t)(fft->room - fft->n) * sizeof *line[0]);
  run_stages(fft, false, line);
  multiply(line[0], fft->room, fft->gain, back);
  run_stages(fft, true, line);
  multiply(line[0], fft->n, fft->chirp, back);
}
