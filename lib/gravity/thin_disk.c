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
  /* An empty ring beyond each edge gives the potential there. They are the two columns of a field of their own. */
  struct ccv_fourier ghosts;
  struct ccv_batch *to_ghosts; /* [group][ring], with a part for each ghost: the kernel's modes */
  double *ghost_potential;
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

/* One cell in the angle stands for a whole ring, whatever part of a turn it spans. */
static int measure_rings(struct ccv_solver *solver, const struct ccv_disk_kernel *kernel, double *area) {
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
    area[i] = grid->cells[1] == 1 ? grid->volume[i] / turns : grid->volume[i];
    REQUIRE(grid->cells[1] == 1 || fabs(turns - 1) <= 1e-6,
            "thin_disk self-gravity needs a polar grid that goes once round the full circle, 2 pi, but x2 makes %.9g "
            "turns",
            turns);
  }
  for (ptrdiff_t i = 0; i <= rings; i++) {
    line.x[0][i] = grid->face[0][i];
    line.x[1][i] = ccv_grid_middle(grid, 1, 0);
  }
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
 * what symmetry has taken of those within it, so that a uniform disk comes out right. */
static void mend_diagonal(const struct disk *disk, const double *area) {
  const ptrdiff_t *cells = disk->fourier.cells;
  const double *radius = disk->kernel.radius;
  for (ptrdiff_t ring = 0; ring < cells[0]; ring++) {
    double sum = 0;
    for (ptrdiff_t other = 0; other < cells[0]; other++)
      if (radius[other] < radius[ring])
        sum += area[other] * disk->shortfall[other < ring ? triangle(ring, other) : triangle(other, ring)];
    disk->matrix[triangle(ring, ring)] -= sum / (area[ring] * (double)cells[1]);
  }
}

/* They reach the ghost ring, if there are rings enough to have one. */
static ptrdiff_t count_offsets(const struct disk *disk) {
  return ccv_min_index(disk->fourier.cells[0] + 1, disk->fourier.period);
}

static void fill_offsets(const void *context, ptrdiff_t task, int worker) {
  const struct disk *disk = context;
  const ptrdiff_t first = task * CCV_BATCH, n = ccv_min_index(CCV_BATCH, count_offsets(disk) - first);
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

/* The ghost ring takes the same kernel as the others, since any difference would exert a force. It has no mass with
 * which to make up for symmetry, so its neighbour does. */
static void fill_ghost(const struct disk *disk, const double *area, int end) {
  const struct ccv_fourier *fourier = &disk->fourier;
  const ptrdiff_t rings = fourier->cells[0], ghost = end ? rings : -1, neighbour = end * (rings - 1);
  double shortfall[CCV_BATCH], sum = 0;
  for (ptrdiff_t first = 0; first < rings; first += CCV_BATCH) {
    const ptrdiff_t n = ccv_min_index(CCV_BATCH, rings - first);
    const struct ccv_batch *modes = find_modes(disk, 0, ghost, first, n, shortfall);
    for (ptrdiff_t lane = 0, ring = first; lane < n; lane++, ring++) {
      if (disk->kernel.radius[ring] < disk->kernel.radius[ghost]) sum += area[ring] * shortfall[lane];
      for (ptrdiff_t m = 0; m < fourier->modes; m++)
        disk->to_ghosts[m / CCV_BATCH * rings + ring].part[end][m % CCV_BATCH] = modes[m].part[0][lane];
    }
  }
  disk->to_ghosts[neighbour].part[end][0] -= sum / (area[neighbour] * (double)fourier->cells[1]);
}

/* On a logarithmic grid the offsets have that kernel already. */
static void copy_ghost(const struct disk *disk, int end) {
  const struct ccv_fourier *fourier = &disk->fourier;
  const ptrdiff_t rings = fourier->cells[0];
  for (ptrdiff_t group = 0; group < fourier->groups; group++)
    for (ptrdiff_t ring = 0; ring < rings; ring++)
      memcpy(disk->to_ghosts[group * rings + ring].part[end],
             fourier->gain[group * fourier->period + (end ? rings - ring : ring + 1)], sizeof *fourier->gain);
  disk->ghosts.after[end] = 1 / sqrt(disk->kernel.radius[end ? rings : -1]);
}

static int add_ghosts(struct ccv_solver *solver, const double *area) {
  struct disk *disk = solver->own;
  const ptrdiff_t *cells = solver->grid.cells, groups = disk->fourier.groups;
  struct ccv_fourier *ghosts = &disk->ghosts;
  *ghosts = disk->fourier;
  ghosts->cells[0] = 2;
  ghosts->after = ccv_pool_doubles(&solver->pool, 0, 2);
  ghosts->spectrum = ccv_pool_take(&solver->pool, 2 * (size_t)groups, sizeof *ghosts->spectrum);
  disk->to_ghosts = ccv_pool_take(&solver->pool, (size_t)(groups * cells[0]), sizeof *disk->to_ghosts);
  disk->ghost_potential = ccv_pool_doubles(&solver->pool, 0, 2 * (size_t)cells[1]);
  TRY(solver->pool.status);
  for (int end = 0; end < 2; end++) {
    if (solver->rule[end] != CCV_SOLVED) continue;
    ghosts->after[end] = solver->reach[end] = 1;
    if (ghosts->period)
      copy_ghost(disk, end);
    else
      fill_ghost(disk, area, end);
  }
  return CUCURV_OK;
}

static int create(struct ccv_solver *solver, double softening) {
  struct disk *disk = solver->own;
  struct ccv_fourier *fourier = &disk->fourier;
  const ptrdiff_t rings = solver->grid.cells[0], modes = solver->grid.cells[1] / 2 + 1;
  double *area = ccv_pool_doubles(&solver->setup, 0, (size_t)rings);
  TRY(ccv_disk_kernel_create(&disk->kernel, &solver->setup, solver->grid.cells, softening));
  TRY(measure_rings(solver, &disk->kernel, area));
  ccv_disk_kernel_choose(&disk->kernel, rings);
  solver->periodicity[1] = CCV_PERIODIC;
  const double *edge = disk->kernel.edge, *radius = disk->kernel.radius;
  for (int end = 0; end < 2; end++) {
    if (ccv_disk_kernel_add_ghost(&disk->kernel, rings, end)) solver->rule[end] = CCV_SOLVED;
    if (edge[end * rings] <= CCV_NEGLIGIBLE * radius[end * (rings - 1)]) solver->rule[end] = CCV_ENCLOSED;
  }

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
    fourier->before[i] = area[i] * fourier->after[i];
  }
  if (period) {
    ccv_gravity_run_tasks(solver->threads, ccv_task_count(count_offsets(disk), CCV_BATCH), fill_offsets, disk);
    TRY(add_ghosts(solver, area));
    ccv_gravity_run_tasks(solver->threads, fourier->groups, transform_offsets, disk);
  } else {
    ccv_gravity_run_tasks(solver->threads, rings, fill_matrix_row, disk);
    mend_diagonal(disk, area);
    TRY(add_ghosts(solver, area));
  }
  return CUCURV_OK;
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
      sum_re += entry * in_re[k];
      sum_im += entry * in_im[k];
      out_re[k] += entry * re;
      out_im[k] += entry * im;
    }
    out_re[i] = sum_re;
    out_im[i] = sum_im;
  }
  for (ptrdiff_t i = 0; i < rings; i++) {
    values[i].part[0][lane] = out_re[i];
    values[i].part[1][lane] = out_im[i];
  }
}

static void sum_ghosts(const struct disk *disk, ptrdiff_t group) {
  const ptrdiff_t rings = disk->fourier.cells[0];
  const struct ccv_batch *mass = ccv_fourier_group(&disk->fourier, group), *kernel = disk->to_ghosts + group * rings;
  for (int end = 0; end < 2; end++) {
    struct ccv_batch sum = {0};
    for (ptrdiff_t i = 0; i < rings; i++) {
#pragma GCC unroll 8
      for (ptrdiff_t lane = 0; lane < CCV_BATCH; lane++) {
        sum.part[0][lane] += kernel[i].part[end][lane] * mass[i].part[0][lane];
        sum.part[1][lane] += kernel[i].part[end][lane] * mass[i].part[1][lane];
      }
    }
    ccv_fourier_group(&disk->ghosts, group)[end] = sum;
  }
}

static void solve_group(const void *context, ptrdiff_t group, int worker) {
  const struct disk *disk = context;
  sum_ghosts(disk, group);
  if (disk->fourier.period) {
    ccv_fourier_filter(&disk->fourier, worker, group);
    return;
  }
  struct ccv_batch *line[2];
  ccv_fourier_lines(&disk->fourier, worker, line);
  for (ptrdiff_t lane = 0; lane < ccv_fourier_lanes(&disk->fourier, group); lane++)
    multiply_mode(disk, group * CCV_BATCH + lane, (double *)line[0]);
}

static void solve(const struct ccv_solver *solver, const struct ccv_problem *problem) {
  const struct disk *disk = solver->own;
  ccv_fourier_solve(&disk->fourier, problem, solve_group, disk);
  ccv_fourier_synthesise(
      &disk->ghosts,
      &(struct ccv_problem){.constant = problem->constant, .threads = 1, .potential = disk->ghost_potential});
}

static double on_side(const struct ccv_solver *solver, int side, ptrdiff_t face, double inside) {
  return (((const struct disk *)solver->own)->ghost_potential[2 * face + side] + inside) / 2;
}

static const struct ccv_solver_kind KIND = {"thin_disk", 8, sizeof(struct disk), create, solve, on_side};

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
