/* A periodic Cartesian box, in bulk or as a thin sheet: each plane wave of the density gives one of the potential.
 *
 * Between shearing sides, each mode along x2 is first sheared back to its nearest periodic time (Gammie 2001). */
#include "gravity/fourier.h"

#include <cucurv/gravity.h>

/* The potential of a wave of unit density, for G = 1. */
typedef double (*response_fn)(const double width[2], const double wave_number[2]);

struct box {
  struct ccv_fourier fourier;
  response_fn response;
  double width[2]; /* of a cell */
  double slide;    /* of the sides past each other, for which those hold, as a part of their length */
};

/* By the eigenvalue of the five-point Laplacian. */
static double bulk_response(const double width[2], const double wave_number[2]) {
  double eigenvalue = 0;
  for (int d = 0; d < 2; d++) {
    const double root = 2 * sin(wave_number[d] * width[d] / 2) / width[d];
    eigenvalue += root * root;
  }
  return -4 * M_PI / eigenvalue;
}

static double sheet_response(const double width[2], const double wave_number[2]) {
  (void)width;
  return -2 * M_PI / hypot(wave_number[0], wave_number[1]);
}

static int measure_cells(struct ccv_solver *solver, double width[2]) {
  const struct ccv_grid *grid = &solver->grid;
  struct ccv_line line;
  double h[3] = {0}, mean[2];
  TRY(ccv_line_create(&line, &solver->setup, grid->cells[0]));
  for (int d = 0; d < 2; d++) mean[d] = (grid->face[d][grid->cells[d]] - grid->face[d][0]) / (double)grid->cells[d];
  for (ptrdiff_t j = 0; j < grid->cells[1]; j++) {
    TRY(ccv_line_sample_row(&line, grid, j, false));
    for (int c = 0; c < 3; c++) {
      if (j == 0) h[c] = line.h[c][0];
      for (ptrdiff_t i = 0; i < line.n; i++)
        REQUIRE(ccv_nearly_equal(line.h[c][i], h[c]) && ccv_nearly_equal(grid->volume[j * line.n + i], grid->volume[0]),
                "%s self-gravity needs an even Cartesian grid, but cell (%td, %td) differs from the first in size or "
                "shape",
                solver->kind->name, i, j);
    }
  }
  for (int d = 0; d < 2; d++) width[d] = h[d] * mean[d];
  return CUCURV_OK;
}

/* The part of a wave by which the shear has raised a mode's number of waves along x1. */
static double tilt_of(const struct box *box, ptrdiff_t mode) { return remainder((double)mode * box->slide, 1); }

static void find_gains_of_mode(const struct box *box, ptrdiff_t mode) {
  const ptrdiff_t *cells = box->fourier.cells;
  const double n = (double)cells[0], tilt = tilt_of(box, mode), size = n * (double)cells[1];
  const double unit[2] = {2 * M_PI / (n * box->width[0]), 2 * M_PI / ((double)cells[1] * box->width[1])};
  for (ptrdiff_t k = mode == 0; k < cells[0]; k++) { /* the mean has no gain */
    const double waves = fabs((double)k + tilt),
                 wave_number[2] = {unit[0] * ccv_min(waves, n - waves), unit[1] * (double)mode};
    *ccv_fourier_gain(&box->fourier, mode, k) = box->response(box->width, wave_number) / size;
  }
}

static void find_gains(const void *context, ptrdiff_t group, int worker) {
  (void)worker;
  const struct box *box = context;
  for (ptrdiff_t lane = 0; lane < ccv_fourier_lanes(&box->fourier, group); lane++)
    find_gains_of_mode(box, group * CCV_BATCH + lane);
}

static int create(struct ccv_solver *solver, response_fn response) {
  struct box *box = solver->own;
  const ptrdiff_t *cells = solver->grid.cells;
  solver->periodicity[0] = solver->periodicity[1] = CCV_PERIODIC;
  TRY(measure_cells(solver, box->width));
  TRY(ccv_fourier_create(&box->fourier, solver, cells[0]));
  box->response = response;
  ccv_gravity_run_tasks(solver->threads, box->fourier.groups, find_gains, box);
  return CUCURV_OK;
}

static int create_bulk(struct ccv_solver *solver, double unused) { return (void)unused, create(solver, bulk_response); }

static int create_sheet(struct ccv_solver *solver, double unused) {
  (void)unused;
  TRY(create(solver, sheet_response));
  const double *width = ((const struct box *)solver->own)->width;
  double shortest = INFINITY; /* of the cells along which there are waves */
  for (int d = 0; d < 2; d++)
    if (solver->grid.cells[d] > 1) shortest = ccv_min(shortest, width[d]);
  for (ptrdiff_t i = 0; i < solver->grid.cells[0]; i++) solver->growth[i] = 2 * M_PI / shortest;
  return CUCURV_OK;
}

/* Takes the shear's waves along x1 from a group of modes, or with a negative sign gives them back. */
static void shear_group(const struct box *box, ptrdiff_t group, double sign) {
  struct ccv_batch *values = ccv_fourier_group(&box->fourier, group), phase, step;
  for (ptrdiff_t lane = 0; lane < CCV_BATCH; lane++) {
    const double angle = -2 * M_PI * sign * tilt_of(box, group * CCV_BATCH + lane) / (double)box->fourier.period;
    phase.part[0][lane] = 1;
    phase.part[1][lane] = 0;
    step.part[0][lane] = cos(angle);
    step.part[1][lane] = sin(angle);
  }
  for (ptrdiff_t i = 0; i < box->fourier.period; i++) {
#pragma omp simd
    for (ptrdiff_t lane = 0; lane < CCV_BATCH; lane++) {
      ccv_batch_turn(values + i, lane, phase.part[0][lane], phase.part[1][lane]);
      ccv_batch_turn(&phase, lane, step.part[0][lane], step.part[1][lane]);
    }
  }
}

static void solve_group(const void *context, ptrdiff_t group, int worker) {
  const struct box *box = context;
  if (box->slide != 0) shear_group(box, group, 1);
  ccv_fourier_filter(&box->fourier, worker, group);
  if (box->slide != 0) shear_group(box, group, -1);
}

static double slide_at(const struct ccv_solver *solver, double time) {
  const struct box *box = solver->own;
  int boundary = -1;
  double omega = 0, shear = 0;
  (void)cucurv_scheme_get_boundary(solver->scheme, CUCURV_SIDE_X1_LOWER, 0, &boundary);
  (void)cucurv_scheme_get_shearing_sheet(solver->scheme, &omega, &shear);
  if (boundary != CUCURV_BOUNDARY_SHEARING) return 0;
  const double aspect =
      ((double)solver->grid.cells[0] * box->width[0]) / ((double)solver->grid.cells[1] * box->width[1]);
  return remainder(shear * omega * time * aspect, 1);
}

static void solve(const struct ccv_solver *solver, const struct ccv_problem *problem) {
  struct box *box = solver->own;
  const double slide = slide_at(solver, problem->time);
  if (slide != box->slide) {
    box->slide = slide;
    ccv_gravity_run_tasks(problem->threads, box->fourier.groups, find_gains, box);
  }
  ccv_fourier_solve(&box->fourier, problem, solve_group, box);
}

static const struct ccv_solver_kind BULK = {"periodic", 12, sizeof(struct box), create_bulk, solve, NULL};
static const struct ccv_solver_kind SHEET = {"thin_sheet", 12, sizeof(struct box), create_sheet, solve, NULL};

int cucurv_scheme_set_periodic_gravity(cucurv_scheme *scheme) {
  NOT_NULL(scheme);
  return ccv_solver_install(scheme, &BULK, 0, BULK.name);
}

int cucurv_scheme_set_thin_sheet_gravity(cucurv_scheme *scheme) {
  NOT_NULL(scheme);
  return ccv_solver_install(scheme, &SHEET, 0, SHEET.name);
}
