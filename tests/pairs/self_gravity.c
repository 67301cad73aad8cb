/* Self-gravity in a trial. A static potential cancels that of the balanced gas, which so stays in balance. */
#include "trial.h"

#ifdef HAVE_CUCURV_GRAVITY
#include <cucurv/gravity.h>
#endif

enum { PATTERNS = 3 };

/* A host's solver of low rank: each of a few patterns attracts by the mass that lies in it. */
struct patterns {
  const cucurv_mesh *mesh;
  double constant, *value[PATTERNS], *weighed;
};

static int solve(void *user, double time, size_t n, const double *density, double *potential, double *const *sides,
                 double *max_step) {
  (void)time, (void)sides, (void)max_step;
  const struct patterns *patterns = user;
  memset(potential, 0, n * sizeof *potential);
  for (int k = 0; k < PATTERNS; k++) {
    double mass = 0;
    for (size_t cell = 0; cell < n; cell++) patterns->weighed[cell] = density[cell] * patterns->value[k][cell];
    if (cucurv_mesh_compute_integral(patterns->mesh, patterns->weighed, &mass)) return -1;
    for (size_t cell = 0; cell < n; cell++) potential[cell] -= patterns->constant * mass * patterns->value[k][cell];
  }
  return 0;
}

static void release(void *user) {
  struct patterns *patterns = user;
  for (int k = 0; k < PATTERNS; k++) free(patterns->value[k]);
  free(patterns->weighed), free(patterns);
}

static int set_host_solver(const struct domain *domain, const struct run *run, double constant) {
  struct patterns *patterns = malloc(sizeof *patterns);
  ck_assert_ptr_nonnull(patterns);
  *patterns = (struct patterns){run->mesh, constant, .weighed = doubles(run->cells)};
  for (int k = 0; k < PATTERNS; k++) {
    patterns->value[k] = doubles(run->cells);
    for (size_t cell = 0; cell < run->cells; cell++)
      patterns->value[k][cell] = k == 2 ? window(domain, run->x1[cell], run->x2[cell])
                                        : wave(domain, k * PI / 2, run->x1[cell], run->x2[cell]);
  }
  return cucurv_scheme_set_self_gravity_callback(run->scheme, "patterns", solve, release, patterns);
}

static int set_solver(const struct domain *domain, const struct run *run, int solver, double constant) {
  OK(cucurv_scheme_set_gravitational_constant(run->scheme, constant));
#ifdef HAVE_CUCURV_GRAVITY
  if (solver == BUILT_IN_SOLVER)
    return domain->shape == MERIDIAN ? cucurv_scheme_set_axisymmetric_gravity(run->scheme, 0)
           : domain->shape == CIRCLE ? cucurv_scheme_set_thin_disk_gravity(run->scheme, 0.5)
                                     : cucurv_scheme_set_periodic_gravity(run->scheme);
#endif
  (void)solver;
  return set_host_solver(domain, run, constant);
}

struct background {
  const struct domain *domain;
  ptrdiff_t cells[2];
  const double *potential;
  const double *rise[2]; /* of the potential across each cell, along each direction */
};

/* Of a cell, or of one just beyond a side, such that the cell inside has its rise. */
static double in_cell(const struct background *background, const ptrdiff_t at[2]) {
  const ptrdiff_t *cells = background->cells;
  ptrdiff_t cell = 0, inward = 0;
  int across = 0;
  for (int d = 0; d < 2; d++) {
    const ptrdiff_t n = cells[d], stride = d ? cells[0] : 1;
    const bool is_periodic =
        background->domain->sides[2 * d] == CUCURV_BOUNDARY_PERIODIC || is_sheet(background->domain);
    const ptrdiff_t inside = is_periodic ? (at[d] + n) % n : at[d] < 0 ? 0 : at[d] < n ? at[d] : n - 1;
    if (!is_periodic && inside != at[d]) inward = (inside - at[d]) * stride, across = d;
    cell += inside * stride;
  }
  if (!inward) return background->potential[cell];
  return background->potential[cell + inward] + (inward > 0 ? -2 : 2) * background->rise[across][cell];
}

/* The gas is at rest and has one pressure, so gravity alone gives it momentum. Returns the array that holds them. */
static double *find_rises(struct background *background, const struct run *whole) {
  const struct domain *domain = background->domain;
  double *conserved = doubles(4 * whole->cells), *rate = doubles(4 * whole->cells);
  OK(cucurv_state_get_conserved(whole->state, conserved));
  OK(cucurv_scheme_compute_rhs(whole->scheme, 0, conserved, rate));
  for (size_t cell = 0; cell < whole->cells; cell++) {
    const size_t at[2] = {cell % (size_t)background->cells[0], cell / (size_t)background->cells[0]};
    double x[2], width[2], h[3];
    for (int d = 0; d < 2; d++) {
      const double n = (double)background->cells[d], middle = ((double)at[d] + 0.5) / n;
      const double range = domain->upper[d] - domain->lower[d];
      x[d] = coordinate_at(domain, d, middle), width[d] = range / n;
      if (d || domain->spacing != CUCURV_SPACING_LOGARITHMIC) continue;
      x[d] = domain->lower[d] * pow(domain->upper[d] / domain->lower[d], middle);
      width[d] = x[d] * log(domain->upper[d] / domain->lower[d]) / n;
    }
    OK(cucurv_geometry_get_scale_factors(whole->geometry, 1, x, x + 1, h));
    for (size_t d = 0; d < 2; d++) rate[(1 + d) * whole->cells + cell] *= -h[d] * width[d] / conserved[cell];
  }
  for (size_t d = 0; d < 2; d++) background->rise[d] = rate + (1 + d) * whole->cells;
  free(conserved);
  return rate;
}

/* How far along a direction's cells a coordinate lies, from 0 to 1. */
static double among_cells(const struct domain *domain, int d, double x) {
  if (d || domain->spacing != CUCURV_SPACING_LOGARITHMIC) return fraction_at(domain, d, x);
  return log(x / domain->lower[0]) / log(domain->upper[0] / domain->lower[0]);
}

static int cancel_background(void *user, double time, size_t n, const double *x1, const double *x2, double *potential) {
  (void)time;
  const struct background *background = user;
  for (size_t k = 0; k < n; k++) {
    ptrdiff_t around[2][2]; /* the same cell twice for a barycentre, and two for a face */
    for (int d = 0; d < 2; d++)
      for (int end = 0; end < 2; end++)
        around[end][d] = (ptrdiff_t)floor(
            among_cells(background->domain, d, (d ? x2 : x1)[k]) * (double)background->cells[d] + (end ? 0.01 : -0.01));
    potential[k] = -(in_cell(background, around[0]) + in_cell(background, around[1])) / 2;
  }
  return 0;
}

/* Of the balanced gas, roughly, and 1 at least. It scales G, so that no flow has the time to collapse. */
static double greatest_density(const struct trial *trial) {
  const struct domain *domain = trial->problem.domain;
  double greatest = 1;
  for (int i = 0; i <= 4; i++)
    for (int j = 0; j <= 4; j++) {
      const struct point point =
          locate(trial->run.geometry, coordinate_at(domain, 0, i / 4.0), coordinate_at(domain, 1, j / 4.0));
      greatest = fmax(greatest, balanced_gas(&trial->problem, &point).density);
    }
  return greatest;
}

int set_self_gravity(struct trial *trial, int solver) {
  const struct domain *domain = trial->problem.domain;
  const double constant = 0.1 / greatest_density(trial);
  const int status = set_solver(domain, &trial->run, solver, constant);
  if (status) return status;
  struct setup setup = {.geometry = create_geometry(domain), .quadrature = value_of(&trial->meeting, QUADRATURE)};
  struct background background = {.domain = domain};
  for (int d = 0; d < 2; d++) {
    setup.cells[d] = domain->cells[d] << trial->refinement, background.cells[d] = (ptrdiff_t)setup.cells[d];
    setup.lower[d] = domain->lower[d], setup.upper[d] = domain->upper[d];
  }
  for (int side = 0; side < 4; side++)
    setup.sides[side] = domain->sides[side] == FREE ? CUCURV_BOUNDARY_WALL : domain->sides[side];
  if (is_sheet(domain)) setup.sides[0] = setup.sides[1] = CUCURV_BOUNDARY_PERIODIC; /* as they are at time 0 */
  struct run whole = run_create(setup);
  OK(set_solver(domain, &whole, solver, constant));
  for (size_t cell = 0; cell < whole.cells; cell++) {
    const struct point point = point_of_cell(&whole, cell);
    run_variable(&whole, 0)[cell] = balanced_gas(&trial->problem, &point).density, run_variable(&whole, 3)[cell] = 1;
  }
  run_set(&whole);
  OK(cucurv_state_compute_potential(whole.state, whole.field));
  background.potential = whole.field;
  double *rises = find_rises(&background, &whole);
  OK(cucurv_scheme_add_potential(trial->run.scheme, cancel_background, &background));
  free(rises);
  run_destroy(&whole);
  return CUCURV_OK;
}
