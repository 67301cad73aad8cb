/* A body that is symmetric about the Z axis, in vacuum: Poisson's equation, solved twice. See screening.h. */
#include "gravity/one_dimension.h"
#include "gravity/screening.h"

#include <cucurv/gravity.h>
#include <string.h>

enum { CELLS_A_TASK = 4096 };

struct body {
  struct ccv_inverse inverse;
  struct ccv_screening screening;
  double *volume;
  struct ccv_shells shells; /* in place of all that, in one dimension */
};

/* Probes a point's distance from the axis, and the length of a short step along each direction. */
static int check_point(const struct ccv_grid *grid, struct ccv_line *line, ptrdiff_t i, ptrdiff_t j) {
  const double step[2] = {1e-3 * ccv_grid_width(grid, 0, i), 1e-3 * ccv_grid_width(grid, 1, j)};
  for (int k = 0; k < 5; k++) {
    line->x[0][k] = ccv_grid_middle(grid, 0, i);
    line->x[1][k] = ccv_grid_middle(grid, 1, j);
  }
  for (int d = 0; d < 2; d++) {
    line->x[d][1 + 2 * d] -= step[d] / 2;
    line->x[d][2 + 2 * d] += step[d] / 2;
  }
  TRY(ccv_line_sample(line, grid, 5, true));
  REQUIRE(ccv_nearly_equal(line->h[2][0], ccv_line_radius(line, 0)),
          "axisymmetric self-gravity needs a geometry with positions whose x3 is the azimuth about the Z axis, but at "
          "x = (%g, %g) h3 is %g, and the distance from that axis is %g",
          line->x[0][0], line->x[1][0], line->h[2][0], ccv_line_radius(line, 0));
  for (int d = 0; d < 2; d++) {
    const int k = 1 + 2 * d;
    const double moved = hypot(ccv_line_radius(line, k + 1) - ccv_line_radius(line, k),
                               line->position[2][k + 1] - line->position[2][k]) /
                         step[d];
    REQUIRE(fabs(moved - line->h[d][0]) <= 1e-3 * moved,
            "axisymmetric self-gravity needs positions that agree with the scale factors, but at x = (%g, %g) h%d is "
            "%g, and the positions in the meridional plane give %g",
            line->x[0][0], line->x[1][0], d + 1, line->h[d][0], moved);
  }
  return CUCURV_OK;
}

static int check_geometry(struct ccv_solver *solver) {
  enum { PROBES = 5 };
  const struct ccv_grid *grid = &solver->grid;
  struct ccv_line line;
  TRY(ccv_line_create(&line, &solver->setup, 5));
  for (int k = 0; k < PROBES * PROBES; k++)
    TRY(check_point(grid, &line, (grid->cells[0] - 1) * (k % PROBES) / (PROBES - 1),
                    (grid->cells[1] - 1) * (k / PROBES) / (PROBES - 1)));
  return CUCURV_OK;
}

/* What rounding may leave of a zero in the position of an outline's point. */
static double tolerance_at(const struct ccv_outline *outline, ptrdiff_t k) {
  const struct ccv_point *point = outline->point + k;
  return CCV_NEGLIGIBLE * ccv_max(hypot(point->r, point->z), ccv_distance(*point, point[k ? -1 : 1]));
}

static int find_mirrors(const struct ccv_outline outline[4], bool is_mirror[4]) {
  double lowest = 0, highest = 0;
  for (int side = 0; side < 4; side++) {
    is_mirror[side] = true;
    for (ptrdiff_t k = 0; k < ccv_outline_points(&outline[side]); k++) {
      const double z = outline[side].point[k].z;
      if (fabs(z) <= tolerance_at(&outline[side], k)) continue;
      is_mirror[side] = false;
      lowest = ccv_min(lowest, z);
      highest = ccv_max(highest, z);
    }
  }
  REQUIRE(lowest == 0 || highest == 0,
          "a mirror needs a mesh on one side of the equator, the plane Z = 0, but this one reaches from Z = %g to %g",
          lowest, highest);
  return CUCURV_OK;
}

/* Whether all of one outline lies on another, or with `is_point` on that one's start. */
static bool lies_on(const struct ccv_outline *outline, const struct ccv_outline *other, bool is_point) {
  for (ptrdiff_t k = 0; k < ccv_outline_points(outline); k++)
    if (ccv_distance(outline->point[k], other->point[is_point ? 0 : k]) > tolerance_at(outline, k)) return false;
  return true;
}

static void describe_sides(struct ccv_solver *solver, const struct ccv_outline outline[4],
                           struct ccv_laplacian *laplacian) {
  const bool *is_open = laplacian->is_open;
  for (int d = 0; d < 2; d++) {
    if (!lies_on(&outline[2 * d], &outline[2 * d + 1], false)) continue;
    solver->periodicity[d] = CCV_MAY_BE_PERIODIC;
    ccv_laplacian_close_seam(laplacian, d);
  }
  for (int side = 0; side < 4; side++) {
    const int along = !(side / 2);
    if (laplacian->has_seam[side / 2]) continue;
    if (is_open[side])
      solver->rule[side] = CCV_SOLVED;
    else if (!lies_on(&outline[side], &outline[side], true))
      solver->rule[side] = CCV_EVEN;
    else if (!is_open[2 * along] && !is_open[2 * along + 1])
      solver->rule[side] = CCV_ENCLOSED;
  }
}

static int create(struct ccv_solver *solver, double mirror) {
  struct body *body = solver->own;
  struct ccv_outline outline[4];
  struct ccv_laplacian laplacian;
  bool is_mirror[4] = {false};
  TRY(check_geometry(solver));
  TRY(ccv_outlines_create(outline, solver));
  if (mirror != 0) TRY(find_mirrors(outline, is_mirror));
  if (solver->grid.cells[0] == 1 || solver->grid.cells[1] == 1)
    return ccv_shells_create(&body->shells, solver, mirror != 0);
  TRY(ccv_laplacian_create(&laplacian, solver, is_mirror));
  describe_sides(solver, outline, &laplacian);
  ccv_laplacian_fit_to_bends(&laplacian, outline);
  for (int side = 0; side < 4; side++)
    if (lies_on(&outline[side], &outline[side], true))
      TRY(ccv_laplacian_fit_to_origin(&laplacian, solver, side, outline[side].point->z));
  TRY(ccv_screening_create(&body->screening, solver, &laplacian, outline, mirror != 0));
  TRY(ccv_invert_separable(solver, &laplacian, &body->inverse));
  if (!body->inverse.self) TRY(ccv_invert_sparse(solver, &laplacian, &body->inverse));
  body->volume = ccv_pool_doubles(&solver->pool, 0, (size_t)solver->grid.size);
  TRY(solver->pool.status);
  memcpy(body->volume, solver->grid.volume, (size_t)solver->grid.size * sizeof(double));
  return CUCURV_OK;
}

struct weighing {
  const struct ccv_solver *solver;
  const struct ccv_problem *problem;
};

/* Puts -4 pi G times the masses in the potential's place. */
static void weigh_cells(const void *context, ptrdiff_t task, int worker) {
  (void)worker;
  const struct weighing *weighing = context;
  const struct body *body = weighing->solver->own;
  const ptrdiff_t first = task * CELLS_A_TASK, end = ccv_min_index(first + CELLS_A_TASK, weighing->solver->grid.size);
  const double factor = -4 * M_PI * weighing->problem->constant, *density = weighing->problem->density;
  double *mass = weighing->problem->potential;
#pragma omp simd
  for (ptrdiff_t cell = first; cell < end; cell++) mass[cell] = factor * density[cell] * body->volume[cell];
}

static void solve(const struct ccv_solver *solver, const struct ccv_problem *problem) {
  const struct body *body = solver->own;
  if (body->shells.n) {
    ccv_shells_solve(&body->shells, problem);
    return;
  }
  ccv_gravity_run_tasks(problem->threads, ccv_task_count(solver->grid.size, CELLS_A_TASK), weigh_cells,
                        &(struct weighing){solver, problem});
  body->inverse.begin(body->inverse.self, problem->threads, problem->potential, body->screening.edge);
  ccv_screening_apply(&body->screening);
  body->inverse.finish(body->inverse.self, problem->threads, body->screening.edge, problem->potential);
}

static double on_side(const struct ccv_solver *solver, int side, ptrdiff_t face, double inside) {
  const struct body *body = solver->own;
  if (body->shells.n) return ccv_shells_end_potential(&body->shells, side % 2, inside);
  return ccv_screening_side_potential(&body->screening, side, face, inside);
}

static const struct ccv_solver_kind KIND = {"axisymmetric", 56, sizeof(struct body), create, solve, on_side};

int cucurv_scheme_set_axisymmetric_gravity(cucurv_scheme *scheme, int mirror) {
  NOT_NULL(scheme);
  return ccv_solver_install(scheme, &KIND, mirror != 0, mirror ? "axisymmetric, mirror" : KIND.name);
}
