#include "gravity/solver.h"

#include "base/threads.h"

#include <fenv.h>
#include <stdio.h>
#include <string.h>

/* The grid's arrays, and the core's density and potential at cells and faces. */
static const double COMMON_BYTES_A_CELL = 80;
/* The e-foldings of the fastest collapse in one step. */
static const double MOST_GROWTH = 0.4;

int ccv_solver_need_memory(struct ccv_solver *solver, double bytes) {
  const struct ccv_grid *grid = &solver->grid;
  char purpose[128];
  (void)snprintf(purpose, sizeof purpose, "%s self-gravity on %td x %td cells", solver->kind->name, grid->cells[0],
                 grid->cells[1]);
  return ccv_check_memory(solver->bytes += bytes, purpose);
}

/* Sides may be set after the solver, so each solution looks at them. */
static int check_sides(const struct ccv_solver *solver) {
  for (int side = 0; side < 4; side++) {
    const int d = side / 2;
    int boundary = -1;
    TRY(cucurv_scheme_get_boundary(solver->scheme, side, 0, &boundary));
    if (boundary < 0) continue;
    const bool is_periodic = boundary == CUCURV_BOUNDARY_PERIODIC || boundary == CUCURV_BOUNDARY_SHEARING;
    REQUIRE(is_periodic || solver->periodicity[d] != CCV_PERIODIC || solver->grid.cells[d] == 1,
            "%s self-gravity needs both sides along x%d to be periodic", solver->kind->name, d + 1);
    REQUIRE(!is_periodic || solver->periodicity[d] != CCV_NOT_PERIODIC,
            "%s self-gravity has vacuum beyond the sides along x%d, so they cannot be periodic", solver->kind->name,
            d + 1);
  }
  return CUCURV_OK;
}

static void fill_side(const struct ccv_solver *solver, int side, const double *potential, double *values) {
  const struct ccv_grid *grid = &solver->grid;
  const int along = !(side / 2);
  double mean = 0;
  for (ptrdiff_t k = 0; solver->share[side] && k < grid->cells[along]; k++)
    mean += solver->share[side][k] * potential[ccv_grid_side_cell(grid, side, k)];
  for (ptrdiff_t k = 0, face = grid->first[along]; k < grid->count[along]; k++, face++) {
    const double inside = solver->share[side] ? mean : potential[ccv_grid_side_cell(grid, side, face)];
    values[k] = inside;
    /* A face takes the mean of two cells, so on a stretched grid the one beyond must lie as far off as it would. */
    if (solver->rule[side] == CCV_SOLVED)
      values[k] += solver->reach[side] * (solver->kind->on_side(solver, side, face, inside) - inside);
  }
}

/* From the block's own density. */
static double limit_step(const struct ccv_solver *solver, double constant, const double *density) {
  enum { COLUMNS = 1024 };
  const double *growth = solver->growth + solver->grid.first[0];
  const ptrdiff_t n = solver->grid.count[0];
  double densest[COLUMNS], fastest = 0;
  for (ptrdiff_t first = 0; first < n; first += COLUMNS) {
    const ptrdiff_t count = ccv_min_index(COLUMNS, n - first);
    memset(densest, 0, sizeof densest);
    for (ptrdiff_t j = 0; j < solver->grid.count[1]; j++) {
#pragma omp simd
      for (ptrdiff_t i = 0; i < count; i++) densest[i] = ccv_max(density[j * n + first + i], densest[i]);
    }
    for (ptrdiff_t i = 0; i < count; i++) fastest = ccv_max(growth[first + i] * densest[i], fastest);
  }
  return constant * fastest > 0 ? MOST_GROWTH / sqrt(constant * fastest) : INFINITY;
}

static int solve(void *user, double time, size_t n, const double *density, double *potential, double *const *sides,
                 double *max_step) {
  (void)n;
  const struct ccv_solver *solver = user;
  const bool is_split = solver->grid.is_split;
  struct ccv_problem problem = {.time = time,
                                .density = is_split ? solver->density : density,
                                .potential = is_split ? solver->potential : potential};
  if (check_sides(solver) || cucurv_scheme_get_gravitational_constant(solver->scheme, &problem.constant) ||
      cucurv_scheme_get_threads(solver->scheme, &problem.threads))
    return -1;
  if (is_split && ccv_grid_gather(&solver->grid, density, solver->density)) return -1;
  *max_step = limit_step(solver, problem.constant, density);
  solver->kind->solve(solver, &problem);
  if (is_split) ccv_grid_cut_out(&solver->grid, problem.potential, potential);
  for (int side = 0; side < 4; side++)
    if (sides[side] && solver->rule[side] != CCV_EXTRAPOLATED) fill_side(solver, side, problem.potential, sides[side]);
  return 0;
}

static void release(void *user) {
  struct ccv_solver *solver = user;
  ccv_pool_free(&solver->pool);
  free(solver);
}

static int weigh_enclosed_side(struct ccv_solver *solver, int side) {
  const struct ccv_grid *grid = &solver->grid;
  const ptrdiff_t n = grid->cells[!(side / 2)];
  double *share = solver->share[side] = ccv_pool_doubles(&solver->pool, 0, (size_t)n), total = 0;
  TRY(solver->pool.status);
  for (ptrdiff_t k = 0; k < n; k++) total += share[k] = grid->volume[ccv_grid_side_cell(grid, side, k)];
  for (ptrdiff_t k = 0; k < n; k++) share[k] /= total;
  return CUCURV_OK;
}

static double find_reach(const struct ccv_grid *grid, int side) {
  const int d = side / 2;
  const ptrdiff_t n = grid->cells[d], outer = side % 2 ? n - 1 : 0, inner = ccv_clamp(side % 2 ? n - 2 : 1, 0, n - 1);
  return 2 * ccv_grid_width(grid, d, outer) / (ccv_grid_width(grid, d, outer) + ccv_grid_width(grid, d, inner));
}

/* Takes the passes of the scheme's kernel. */
static int pick_passes(struct ccv_solver *solver) {
  const char *kernel = NULL;
  TRY(cucurv_scheme_get_kernel(solver->scheme, &kernel));
  solver->passes = &ccv_baseline_solver_passes;
#ifdef CCV_X86_KERNELS
  if (strcmp(kernel, "avx2") == 0) solver->passes = &ccv_avx2_solver_passes;
  if (strcmp(kernel, "avx512") == 0) solver->passes = &ccv_avx512_solver_passes;
#endif
  return CUCURV_OK;
}

static int prepare(struct ccv_solver *solver, double parameter) {
  solver->own = ccv_pool_take(&solver->pool, 1, solver->kind->size);
  solver->growth = ccv_pool_doubles(&solver->pool, 0, (size_t)solver->grid.cells[0]);
  if (solver->grid.is_split) {
    solver->density = ccv_pool_doubles(&solver->pool, 0, (size_t)solver->grid.size);
    solver->potential = ccv_pool_doubles(&solver->pool, 0, (size_t)solver->grid.size);
  }
  TRY(solver->pool.status);
  for (ptrdiff_t i = 0; i < solver->grid.cells[0]; i++) solver->growth[i] = 4 * M_PI; /* unless the gas is thin */
  TRY(cucurv_scheme_get_threads(solver->scheme, &solver->threads));
  TRY(pick_passes(solver));
  for (int side = 0; side < 4; side++) solver->reach[side] = find_reach(&solver->grid, side);
#ifdef _OPENMP
  ccv_prepare_threads();
#endif
  /* The search for modes may overflow on its way, which must not stop a host that traps that. */
  fenv_t environment;
  (void)feholdexcept(&environment);
  const int status = solver->kind->create(solver, parameter);
  (void)fesetenv(&environment);
  TRY(status);
  for (int side = 0; side < 4; side++)
    if (solver->rule[side] == CCV_ENCLOSED) TRY(weigh_enclosed_side(solver, side));
  return check_sides(solver);
}

static int set_up(struct ccv_solver *solver, double parameter) {
  int status = ccv_grid_collect(&solver->grid, &solver->setup);
  if (!status) status = cucurv_mesh_agree(solver->grid.mesh, prepare(solver, parameter));
  ccv_pool_free(&solver->setup);
  for (int d = 0; d < 2; d++) solver->grid.face[d] = solver->grid.centre[d] = NULL;
  solver->grid.volume = NULL;
  return status;
}

int ccv_solver_install(cucurv_scheme *scheme, const struct ccv_solver_kind *kind, double parameter, const char *name) {
  struct ccv_solver draft = {.kind = kind, .scheme = scheme};
  double constant = 0;
  TRY(cucurv_scheme_get_gravitational_constant(scheme, &constant));
  REQUIRE(constant > 0, "self-gravity needs the gravitational constant G, which has no default; set it first, with "
                        "cucurv_scheme_set_gravitational_constant()");
  TRY(ccv_grid_measure(&draft.grid, scheme));
  const double least = (COMMON_BYTES_A_CELL + kind->bytes_a_cell) * (double)draft.grid.size;
  TRY(cucurv_mesh_agree(draft.grid.mesh, ccv_solver_need_memory(&draft, least)));
  struct ccv_solver *solver = ccv_allocate(1, sizeof *solver);
  int status = cucurv_mesh_agree(draft.grid.mesh, solver ? CUCURV_OK : CUCURV_ERROR_MEMORY);
  if (!solver) return status;
  *solver = draft;
  if (!status) status = set_up(solver, parameter);
  if (!status) status = cucurv_scheme_set_self_gravity_callback(scheme, name, solve, release, solver);
  if (status) release(solver);
  return status;
}
