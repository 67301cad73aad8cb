/* A thin disk on a polar grid. The sum over its cells is a convolution in the angle, so each Fourier mode takes a
 * symmetric matrix over the rings. On a logarithmic grid, after a factor sqrt(r r'), that is a convolution too. */
#include "gravity/disk_kernel.h"
#include "gravity/fourier.h"

#include <cucurv/gravity.h>
#include <stdio.h>
#include <string.h>

struct disk {
  struct ccv_fourier fourier;
  struct ccv_disk_kernel kernel; /* during the set-up */
  double *matrix;                /* the lower triangle of each mode's, unless the grid is logarithmic */
  ptrdiff_t pitch;
  double *shortfall; /* of the kernel, as a triangle, during the set-up */
};

static int check_row(const struct ccv_grid *grid, const struct ccv_line *line, ptrdiff_t j, const double *radius,
                     double height) {
  for (ptrdiff_t i = 0; i < line->n; i++)
    REQUIRE(ccv_nearly_equal(ccv_line_radius(line, i), radius[i]) && ccv_nearly_equal(line->h[2][i], 1) &&
                fabs(line->position[2][i] - height) <= CCV_NEGLIGIBLE * radius[i],
            "thin_disk self-gravity needs a flat polar grid with positions, whose x2 runs round the Z axis, but cell "
            "(%td, %td) is not on such a ring",
            i, j);
  for (ptrdiff_t i = 0; i < line->n; i++)
    REQUIRE(ccv_nearly_equal(grid->volume[j * line->n + i], grid->volume[i]),
            "thin_disk self-gravity needs a polar grid that is even in the angle, but cells (%td, 0) and (%td, %td) "
            "differ in size",
            i, i, j);
  return CUCURV_OK;
}

static int measure_rings(struct ccv_solver *solver, const struct ccv_disk_kernel *kernel) {
  const struct ccv_grid *grid = &solver->grid;
  const ptrdiff_t rings = grid->cells[0];
  struct ccv_line line;
  double height = 0;
  TRY(ccv_line_create(&line, &solver->setup, rings + 1));
  for (ptrdiff_t j = 0; j < grid->cells[1]; j++) {
    TRY(ccv_line_sample_row(&line, grid, j, true));
    for (ptrdiff_t i = 0; j == 0 && i < rings; i++) kernel->radius[i] = ccv_line_radius(&line, i);
    if (j == 0) height = line.position[2][0];
    TRY(check_row(grid, &line, j, kernel->radius, height));
  }
  for (ptrdiff_t i = 0; i < rings; i++) {
    const double turns =
        line.h[1][i] * (grid->face[1][grid->cells[1]] - grid->face[1][0]) / (2 * M_PI * kernel->radius[i]);
    REQUIRE(fabs(turns - 1) <= 1e-6,
            "thin_disk self-gravity needs a polar grid that goes once round the full circle, 2 pi, but x2 makes %.9g "
            "turns",
            turns);
  }
  for (ptrdiff_t i = 0; i <= rings; i++) line.x[0][i] = grid->face[0][i], line.x[1][i] = ccv_grid_middle(grid, 1, 0);
  TRY(ccv_line_sample(&line, grid, rings + 1, true));
  for (ptrdiff_t i = 0; i <= rings; i++) kernel->edge[i] = ccv_line_radius(&line, i);
  return CUCURV_OK;
}

static bool is_logarithmic(const struct ccv_disk_kernel *kernel, ptrdiff_t rings) {
  const double *edge = kernel->edge, *radius = kernel->radius;
  for (ptrdiff_t i = 0; i < rings; i++)
    for (int end = 0; end < 2; end++)
      if (fabs(edge[i + end] / radius[i] - edge[end] / radius[0]) > 1e-13) return false;
  return true;
}

static ptrdiff_t triangle(ptrdiff_t row, ptrdiff_t column) { return row * (row + 1) / 2 + column; }

/* Finds the modes of the kernel between a ring and n others, one to a lane. It is even in the angle, so they are the
 * real parts. */
static const struct ccv_batch *find_modes(const struct disk *disk, int worker, ptrdiff_t ring, ptrdiff_t first,
                                          ptrdiff_t n, double *shortfall) {
  const ptrdiff_t sectors = disk->fourier.cells[1];
  struct ccv_batch *line[2];
  ccv_fourier_lines(&disk->fourier, worker, line);
  memset(line[0], 0, (size_t)sectors * sizeof *line[0]);
  double *values = (double *)line[1];
  for (ptrdiff_t lane = 0; lane < n; lane++) {
    shortfall[lane] = ccv_disk_kernel_evaluate(&disk->kernel, ring, first + lane, values);
    for (ptrdiff_t j = 0; j < sectors; j++) line[0][j].part[0][lane] = values[j] * (-1 / (double)sectors);
  }
  ccv_fft_run(&disk->fourier.along[1], false, line);
  return line[0];
}

static void fill_matrix_row(const void *context, ptrdiff_t ring, int worker) {
  const struct disk *disk = context;
  for (ptrdiff_t first = 0; first <= ring; first += CCV_BATCH) {
    const ptrdiff_t n = ccv_min_index(CCV_BATCH, ring + 1 - first), place = triangle(ring, first);
    const struct ccv_batch *modes = find_modes(disk, worker, ring, first, n, disk->shortfall + place);
    for (ptrdiff_t m = 0; m < disk->fourier.modes; m++)
      memcpy(disk->matrix + m * disk->pitch + place, modes[m].part[0], (size_t)n * sizeof(double));
  }
}

/* Neighbouring rings may differ much in shape, as round an origin. Each ring's potential on itself then makes up for
 * what symmetry has taken, so that a uniform disk comes out right. */
static void mend_diagonal(const struct disk *disk, const double *area) {
  const ptrdiff_t *cells = disk->fourier.cells;
  for (ptrdiff_t ring = 0; ring < cells[0]; ring++) {
    double sum = 0;
    for (ptrdiff_t other = 0; other < cells[0]; other++)
      sum += area[other] *
             (other < ring ? disk->shortfall[triangle(ring, other)] : -disk->shortfall[triangle(other, ring)]);
    disk->matrix[triangle(ring, ring)] -= sum / (area[ring] * (double)cells[1]);
  }
}

static void fill_offsets(const void *context, ptrdiff_t task, int worker) {
  const struct disk *disk = context;
  const ptrdiff_t first = task * CCV_BATCH, n = ccv_min_index(CCV_BATCH, disk->fourier.cells[0] - first);
  double shortfall[CCV_BATCH];
  const struct ccv_batch *modes = find_modes(disk, worker, 0, first, n, shortfall);
  for (ptrdiff_t lane = 0; lane < n; lane++) {
    const double factor = sqrt(disk->kernel.radius[first + lane] * disk->kernel.radius[0]);
    for (ptrdiff_t m = 0; m < disk->fourier.modes; m++)
      *ccv_fourier_gain(&disk->fourier, m, first + lane) = factor * modes[m].part[0][lane];
  }
}

/* Turns a group's kernels from offsets in ln r to wave numbers. They are even in those too. */
static void transform_offsets(const void *context, ptrdiff_t group, int worker) {
  const struct ccv_fourier *fourier = &((const struct disk *)context)->fourier;
  const ptrdiff_t period = fourier->period;
  double(*gain)[CCV_BATCH] = fourier->gain + group * period;
  struct ccv_batch *line[2];
  ccv_fourier_lines(fourier, worker, line);
  memset(line[0], 0, (size_t)period * sizeof *line[0]);
  for (ptrdiff_t k = 0; k < period; k++) memcpy(line[0][k].part[0], gain[ccv_min_index(k, period - k)], sizeof *gain);
  ccv_fft_run(&fourier->along[0], false, line);
  for (ptrdiff_t k = 0; k < period; k++)
    for (ptrdiff_t lane = 0; lane < CCV_BATCH; lane++)
      gain[k][lane] = line[0][ccv_min_index(k, period - k)].part[0][lane] / (double)period;
}

static int create(struct ccv_solver *solver, double softening) {
  struct disk *disk = solver->own;
  struct ccv_fourier *fourier = &disk->fourier;
  const ptrdiff_t rings = solver->grid.cells[0], modes = solver->grid.cells[1] / 2 + 1;
  TRY(ccv_disk_kernel_create(&disk->kernel, &solver->setup, solver->grid.cells, softening));
  TRY(measure_rings(solver, &disk->kernel));
  ccv_disk_kernel_choose(&disk->kernel, rings);
  solver->periodicity[1] = CCV_PERIODIC;
  const double *edge = disk->kernel.edge, *radius = disk->kernel.radius;
  if (edge[0] <= CCV_NEGLIGIBLE * radius[0]) solver->rule[CUCURV_SIDE_X1_LOWER] = CCV_ENCLOSED;
  if (edge[rings] <= CCV_NEGLIGIBLE * radius[rings - 1]) solver->rule[CUCURV_SIDE_X1_UPPER] = CCV_ENCLOSED;

  const ptrdiff_t period = is_logarithmic(&disk->kernel, rings) ? ccv_fft_quick_length(2 * rings - 1) : 0;
  disk->pitch = period ? 0 : triangle(rings, 0);
  TRY(ccv_solver_need_memory(solver, (double)(modes + 1) * (double)(disk->pitch + period) * sizeof(double)));
  TRY(ccv_fourier_create(fourier, solver, period));
  disk->matrix = ccv_pool_doubles(&solver->pool, 0, (size_t)(modes * disk->pitch));
  disk->shortfall = ccv_pool_doubles(&solver->setup, 0, (size_t)disk->pitch);
  TRY(solver->pool.status);
  TRY(solver->setup.status);
  for (ptrdiff_t i = 0; i < rings; i++) {
    solver->growth[i] = 2 * M_PI / fabs(edge[i + 1] - edge[i]);
    fourier->after[i] = period ? 1 / sqrt(radius[i]) : 1;
    fourier->before[i] = solver->grid.volume[i] * fourier->after[i];
  }
  if (period) {
    ccv_gravity_run_tasks(solver->threads, ccv_task_count(rings, CCV_BATCH), fill_offsets, disk);
    ccv_gravity_run_tasks(solver->threads, fourier->groups, transform_offsets, disk);
  } else {
    ccv_gravity_run_tasks(solver->threads, rings, fill_matrix_row, disk);
    mend_diagonal(disk, solver->grid.volume);
  }
  return CUCURV_OK;
}

static void convolve_group(const void *context, ptrdiff_t group, int worker) {
  ccv_fourier_filter(&((const struct disk *)context)->fourier, worker, group);
}

/* The matrices are far larger than any cache, so each is read once, for its real and imaginary parts together. */
static void multiply_mode(const struct disk *disk, ptrdiff_t mode, double *scratch) {
  const ptrdiff_t rings = disk->fourier.cells[0], lane = mode % CCV_BATCH;
  struct ccv_batch *values = ccv_fourier_group(&disk->fourier, mode / CCV_BATCH);
  double *in_re = scratch, *in_im = in_re + rings, *out_re = in_im + rings, *out_im = out_re + rings;
  const double *row = disk->matrix + mode * disk->pitch;
  for (ptrdiff_t i = 0; i < rings; row += ++i) {
    const double re = in_re[i] = values[i].part[0][lane], im = in_im[i] = values[i].part[1][lane];
    double sum_re = row[i] * re, sum_im = row[i] * im;
#pragma omp simd reduction(+ : sum_re, sum_im)
    for (ptrdiff_t k = 0; k < i; k++) {
      const double entry = row[k];
      sum_re += entry * in_re[k], sum_im += entry * in_im[k];
      out_re[k] += entry * re, out_im[k] += entry * im;
    }
    out_re[i] = sum_re, out_im[i] = sum_im;
  }
  for (ptrdiff_t i = 0; i < rings; i++) values[i].part[0][lane] = out_re[i], values[i].part[1][lane] = out_im[i];
}

static void multiply_group(const void *context, ptrdiff_t group, int worker) {
  const struct disk *disk = context;
  struct ccv_batch *line[2];
  ccv_fourier_lines(&disk->fourier, worker, line);
  for (ptrdiff_t lane = 0; lane < ccv_fourier_lanes(&disk->fourier, group); lane++)
    multiply_mode(disk, group * CCV_BATCH + lane, (double *)line[0]);
}

static void solve(const struct ccv_solver *solver, const struct ccv_problem *problem) {
  const struct disk *disk = solver->own;
  ccv_fourier_solve(&disk->fourier, problem, disk->fourier.period ? convolve_group : multiply_group, disk);
}

static const struct ccv_solver_kind KIND = {"thin_disk", 8, sizeof(struct disk), create, solve};

int cucurv_scheme_set_thin_disk_gravity(cucurv_scheme *scheme, double softening) {
  NOT_NULL(scheme);
  REQUIRE(isfinite(softening) && softening >= 0 && softening <= 1e100,
          "the softening is %g; it must be zero or more, and at most 1e100", softening);
  char name[64];
  (void)snprintf(name, sizeof name, "%s, softening %.12g", KIND.name, softening + 0);
  /* A host's locale must not enter a checkpoint. */
  char *comma = strchr(name + sizeof "thin_disk,", ',');
  if (comma) *comma = '.';
  return ccv_solver_install(scheme, &KIND, softening, name);
}
