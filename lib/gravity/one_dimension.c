#include "gravity/one_dimension.h"

#include <string.h>

/* Each is the power of the distance by which the area grows. */
enum shape { PLANES, CYLINDERS, SPHERES, SHAPES };

static double distance_of(const struct ccv_line *line, ptrdiff_t k, enum shape shape) {
  const double r = ccv_line_radius(line, k), z = line->position[2][k];
  return shape == PLANES ? z : shape == CYLINDERS ? r : hypot(r, z);
}

/* Finds the distances of the faces across a direction, and whether each is the same all along its face. */
static int measure_faces(const struct ccv_grid *grid, struct ccv_line *line, int d, enum shape shape, double *distance,
                         bool *fits) {
  const double across[] = {0, 0.3, 0.5, 1};
  const ptrdiff_t n = grid->cells[d];
  *fits = grid->cells[!d] == 1;
  for (size_t probe = 0; *fits && probe < sizeof across / sizeof *across; probe++) {
    for (ptrdiff_t k = 0; k <= n; k++) {
      line->x[d][k] = grid->face[d][k];
      line->x[!d][k] = (1 - across[probe]) * grid->face[!d][0] + across[probe] * grid->face[!d][1];
    }
    TRY(ccv_line_sample(line, grid, n + 1, true));
    for (ptrdiff_t k = 0; probe == 0 && k <= n; k++) distance[k] = distance_of(line, k, shape);
    for (ptrdiff_t k = 0; k <= n; k++)
      *fits &= fabs(distance_of(line, k, shape) - distance[k]) <=
               CCV_NEGLIGIBLE * (fabs(distance[k]) + fabs(distance[k ? k - 1 : 1]));
  }
  return CUCURV_OK;
}

/* Areas are in the mesh's own measure, which follows from its volume. */
static void weigh_faces(struct ccv_shells *shells, enum shape shape, const double *distance, bool mirror) {
  const ptrdiff_t n = shells->n;
  const int outer = fabs(distance[n]) > fabs(distance[0]);
  double volume = 0;
  for (ptrdiff_t k = 0; k < n; k++) volume += shells->volume[k];
  const double measure = volume * (shape + 1) / fabs(pow(distance[n], shape + 1) - pow(distance[0], shape + 1));
  for (ptrdiff_t k = 0; k <= n; k++) {
    const double area = measure * pow(distance[k], shape);
    const double span = fabs(distance[ccv_min_index(k + 1, n)] - distance[k ? k - 1 : 0]) / 2;
    shells->resistance[k] = area > 0 ? span / area : 0;
  }
  shells->share[outer] = shape == PLANES && !mirror ? 0.5 : 1;
  shells->share[!outer] = 1 - shells->share[outer];
  shells->beyond = shape == SPHERES ? 1 / (measure * distance[outer * n]) : 0;
}

int ccv_shells_create(struct ccv_shells *shells, struct ccv_solver *solver, bool mirror) {
  const struct ccv_grid *grid = &solver->grid;
  const ptrdiff_t n = shells->n = grid->size;
  struct ccv_line line;
  double **lines[] = {&shells->resistance, &shells->flux, &shells->volume};
  for (int k = 0; k < 3; k++) *lines[k] = ccv_pool_doubles(&solver->pool, 0, (size_t)n + 1);
  double *distance = ccv_pool_doubles(&solver->setup, 0, (size_t)n + 1);
  TRY(solver->pool.status);
  TRY(ccv_line_create(&line, &solver->setup, n + 1));
  memcpy(shells->volume, grid->volume, (size_t)n * sizeof(double));
  for (int shape = SHAPES - 1; shape >= 0; shape--)
    for (int d = 0; d < 2; d++) {
      bool fits = false;
      TRY(measure_faces(grid, &line, d, shape, distance, &fits));
      if (!fits) continue;
      weigh_faces(shells, shape, distance, mirror);
      solver->periodicity[!d] = CCV_MAY_BE_PERIODIC;
      solver->rule[2 * d] = solver->rule[2 * d + 1] = CCV_SOLVED;
      return CUCURV_OK;
    }
  const int narrow = grid->cells[1] == 1;
  return ccv_fail(
      CUCURV_ERROR_ARGUMENT,
      "a mesh that is one cell wide along x%d is a problem in one dimension, which has self-gravity only if "
      "its faces are spheres round the origin, cylinders or planes; these are not, so give it more cells",
      narrow + 1);
}

void ccv_shells_solve(const struct ccv_shells *shells, const struct ccv_problem *problem) {
  const ptrdiff_t n = shells->n;
  const double *resistance = shells->resistance;
  double *flux = shells->flux;
  memset(problem->potential, 0, (size_t)n * sizeof(double));
  for (int end = 0; end < 2; end++) {
    if (shells->share[end] == 0) continue;
    /* Faces count from the other end here. */
    for (ptrdiff_t k = 0; k < n; k++) {
      const ptrdiff_t cell = end ? k : n - 1 - k;
      flux[k + 1] = flux[k] + 4 * M_PI * problem->constant * problem->density[cell] * shells->volume[cell];
    }
    double potential = -flux[n] * shells->beyond;
    for (ptrdiff_t k = n; k > 0; k--) {
      potential -= flux[k] * resistance[end ? k : n - k];
      problem->potential[end ? k - 1 : n - k] += shells->share[end] * potential;
    }
  }
}

double ccv_shells_end_potential(const struct ccv_shells *shells, int end, double inside) {
  return inside + shells->share[end] * shells->flux[shells->n] * shells->resistance[end * shells->n];
}
