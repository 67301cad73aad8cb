#include "gravity/fourier.h"

#include <string.h>

/* A transform along x2 takes one real column as its real part, and another as its imaginary part. */
enum { COLUMNS = 2 * CCV_BATCH };
/* Rows lie too far apart for a processor to see the next ones coming. */
enum { ROWS_AHEAD = 8 };

static inline void prefetch_row(const struct ccv_fourier *fourier, const double *row, ptrdiff_t j, ptrdiff_t n) {
  if (j + ROWS_AHEAD >= fourier->cells[1]) return;
  row += ROWS_AHEAD * fourier->cells[0];
  __builtin_prefetch(row);
  __builtin_prefetch(row + n / 2);
  __builtin_prefetch(row + n - 1);
}

void ccv_fourier_lines(const struct ccv_fourier *fourier, int worker, struct ccv_batch *line[2]) {
  for (int k = 0; k < 2; k++) line[k] = fourier->scratch + (2 * worker + k) * fourier->line;
}

int ccv_fourier_create(struct ccv_fourier *fourier, struct ccv_solver *solver, ptrdiff_t period) {
  const ptrdiff_t *cells = solver->grid.cells, modes = cells[1] / 2 + 1, groups = ccv_task_count(modes, CCV_BATCH);
  *fourier = (struct ccv_fourier){
      .cells = {cells[0], cells[1]}, .modes = modes, .groups = groups, .period = period, .line = cells[0]};
  for (int d = period ? 0 : 1; d < 2; d++) {
    TRY(ccv_fft_create(&fourier->along[d], solver, d ? cells[1] : period));
    if (fourier->line < fourier->along[d].room) fourier->line = fourier->along[d].room;
  }
  fourier->line += CCV_BATCH / 2; /* so that a power of two does not put both lines in the same sets of a cache */
  fourier->before = ccv_pool_doubles(&solver->pool, 0, (size_t)cells[0]);
  fourier->after = ccv_pool_doubles(&solver->pool, 0, (size_t)cells[0]);
  fourier->spectrum = ccv_pool_take(&solver->pool, (size_t)(groups * cells[0]), sizeof *fourier->spectrum);
  fourier->gain = ccv_pool_take(&solver->pool, (size_t)(groups * period), sizeof *fourier->gain);
  fourier->scratch =
      ccv_pool_take(&solver->pool, (size_t)(fourier->line * 2 * CCV_MOST_WORKERS), sizeof *fourier->scratch);
  TRY(solver->pool.status);
  for (ptrdiff_t i = 0; i < cells[0]; i++) fourier->before[i] = fourier->after[i] = 1;
  return CUCURV_OK;
}

struct transform {
  const struct ccv_fourier *fourier;
  const struct ccv_problem *problem;
};

/* The columns of a task, in which neighbours are the two parts of a lane: they are alike in size, so neither is lost in
 * the rounding of the other. */
static void analyse_columns(const void *context, ptrdiff_t task, int worker) {
  const struct transform *transform = context;
  const struct ccv_fourier f = *transform->fourier;
  const ptrdiff_t first = task * COLUMNS, n = ccv_min_index(COLUMNS, f.cells[0] - first);
  const double *density = transform->problem->density + first, *before = f.before + first;
  struct ccv_batch *line[2];
  ccv_fourier_lines(&f, worker, line);
  if (n < COLUMNS) memset(line[0], 0, (size_t)f.cells[1] * sizeof *line[0]);
  for (ptrdiff_t j = 0; j < f.cells[1]; j++, density += f.cells[0]) {
    struct ccv_batch *to = line[0] + j;
    prefetch_row(&f, density, j, n);
#pragma omp simd
    for (ptrdiff_t k = 0; k < n / 2; k++) {
      to->part[0][k] = before[2 * k] * density[2 * k];
      to->part[1][k] = before[2 * k + 1] * density[2 * k + 1];
    }
    if (n % 2) to->part[0][n / 2] = before[n - 1] * density[n - 1];
  }
  ccv_fft_run(&f.along[1], false, line);
  for (ptrdiff_t m = 0; m < f.modes; m++) {
    const struct ccv_batch *a = line[0] + m, *b = line[0] + (m ? f.cells[1] - m : 0);
    struct ccv_batch *to = ccv_fourier_group(&f, m / CCV_BATCH) + first;
    const ptrdiff_t lane = m % CCV_BATCH;
    for (ptrdiff_t k = 0; 2 * k < n; k++, to += 2) {
      to[0].part[0][lane] = (a->part[0][k] + b->part[0][k]) / 2;
      to[0].part[1][lane] = (a->part[1][k] - b->part[1][k]) / 2;
      if (2 * k + 1 == n) break;
      to[1].part[0][lane] = (a->part[1][k] + b->part[1][k]) / 2;
      to[1].part[1][lane] = (b->part[0][k] - a->part[0][k]) / 2;
    }
  }
}

static void synthesise_columns(const void *context, ptrdiff_t task, int worker) {
  const struct transform *transform = context;
  const struct ccv_fourier f = *transform->fourier;
  const ptrdiff_t first = task * COLUMNS, n = ccv_min_index(COLUMNS, f.cells[0] - first);
  double *potential = transform->problem->potential + first, factor[COLUMNS] = {0};
  struct ccv_batch *line[2];
  ccv_fourier_lines(&f, worker, line);
  if (n < COLUMNS) memset(line[0], 0, (size_t)f.cells[1] * sizeof *line[0]);
  for (ptrdiff_t m = 0; m < f.modes; m++) {
    struct ccv_batch *a = line[0] + m, *b = line[0] + (m ? f.cells[1] - m : 0);
    const struct ccv_batch *from = ccv_fourier_group(&f, m / CCV_BATCH) + first;
    const ptrdiff_t lane = m % CCV_BATCH;
    for (ptrdiff_t k = 0; 2 * k < n; k++, from += 2) {
      const struct ccv_batch *second = 2 * k + 1 < n ? from + 1 : from;
      const double re[2] = {from->part[0][lane], second->part[0][lane]};
      /* A mode that is its own conjugate is real. */
      const double im[2] = {a == b ? 0 : from->part[1][lane], a == b ? 0 : second->part[1][lane]};
      a->part[0][k] = re[0] - im[1];
      a->part[1][k] = re[1] + im[0];
      b->part[0][k] = re[0] + im[1];
      b->part[1][k] = re[1] - im[0];
    }
  }
  ccv_fft_run(&f.along[1], true, line);
  for (ptrdiff_t c = 0; c < n; c++) factor[c] = transform->problem->constant * f.after[first + c];
  for (ptrdiff_t j = 0; j < f.cells[1]; j++, potential += f.cells[0]) {
    const struct ccv_batch *from = line[0] + j;
    prefetch_row(&f, potential, j, n);
#pragma omp simd
    for (ptrdiff_t k = 0; k < n / 2; k++) {
      potential[2 * k] = factor[2 * k] * from->part[0][k];
      potential[2 * k + 1] = factor[2 * k + 1] * from->part[1][k];
    }
    if (n % 2) potential[n - 1] = factor[n - 1] * from->part[0][n / 2];
  }
}

void ccv_fourier_synthesise(const struct ccv_fourier *fourier, const struct ccv_problem *problem) {
  ccv_gravity_run_tasks(problem->threads, ccv_task_count(fourier->cells[0], COLUMNS), synthesise_columns,
                        &(struct transform){fourier, problem});
}

void ccv_fourier_solve(const struct ccv_fourier *fourier, const struct ccv_problem *problem, ccv_task_fn task,
                       const void *context) {
  ccv_gravity_run_tasks(problem->threads, ccv_task_count(fourier->cells[0], COLUMNS), analyse_columns,
                        &(struct transform){fourier, problem});
  ccv_gravity_run_tasks(problem->threads, fourier->groups, task, context);
  ccv_fourier_synthesise(fourier, problem);
}

void ccv_fourier_filter(const struct ccv_fourier *fourier, int worker, ptrdiff_t group) {
  const ptrdiff_t n = fourier->cells[0], period = fourier->period;
  struct ccv_batch *line[2], *values = ccv_fourier_group(fourier, group);
  ccv_fourier_lines(fourier, worker, line);
  memcpy(line[0], values, (size_t)n * sizeof *values);
  memset(line[0] + n, 0, (size_t)(period - n) * sizeof *values);
  ccv_fft_run(&fourier->along[0], false, line);
  for (ptrdiff_t k = 0; k < period; k++) {
    const double *gain = fourier->gain[group * period + k];
    struct ccv_batch *wave = line[0] + k;
#pragma omp simd
    for (ptrdiff_t lane = 0; lane < CCV_BATCH; lane++) {
      wave->part[0][lane] *= gain[lane];
      wave->part[1][lane] *= gain[lane];
    }
  }
  ccv_fft_run(&fourier->along[0], true, line);
  memcpy(values, line[0], (size_t)n * sizeof *values);
}
