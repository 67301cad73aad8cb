/* What self-gravity costs: its set-up, its memory, and a step over a plain one, in CPU time and in the same rounds. */
#include "bench.h"

#include <math.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#ifdef HAVE_CUCURV_GRAVITY
#include <cucurv/gravity.h>
#include <sys/wait.h>
#include <unistd.h>

enum grid { SPHERICAL, CYLINDRICAL, WAVY, LOGARITHMIC, EVEN, BOX };
enum { WALL = CUCURV_BOUNDARY_WALL, AXIS = CUCURV_BOUNDARY_AXIS, ROUND = CUCURV_BOUNDARY_PERIODIC };

static const struct {
  const char *name;
  double lower[2], upper[2];
  int sides[4];
} GRIDS[] = {
    [SPHERICAL] = {"axisymmetric | spherical", {0, 0}, {1, M_PI}, {WALL, WALL, AXIS, AXIS}},
    [CYLINDRICAL] = {"axisymmetric | cylindrical", {-1, 0}, {1, 1}, {WALL, WALL, AXIS, WALL}},
    [WAVY] = {"axisymmetric | not separable", {0, 0}, {1, 1}, {WALL, WALL, AXIS, WALL}},
    [LOGARITHMIC] = {"thin disk | logarithmic", {-1, 0}, {1, 2 * M_PI}, {WALL, WALL, ROUND, ROUND}},
    [EVEN] = {"thin disk | even", {0.4, 0}, {2.5, 2 * M_PI}, {WALL, WALL, ROUND, ROUND}},
    [BOX] = {"periodic | Cartesian", {0, 0}, {1, 1}, {ROUND, ROUND, ROUND, ROUND}},
};

/* Each grid comes with ten times the cells too. The last two are long. */
static const struct trial {
  enum grid grid;
  size_t cells[2];
} TRIALS[] = {{SPHERICAL, {256, 256}},   {SPHERICAL, {512, 512}},    {SPHERICAL, {810, 810}}, {CYLINDRICAL, {256, 256}},
              {CYLINDRICAL, {810, 810}}, {WAVY, {256, 256}},         {WAVY, {512, 512}},      {WAVY, {810, 810}},
              {LOGARITHMIC, {256, 768}}, {LOGARITHMIC, {810, 2430}}, {EVEN, {162, 162}},      {EVEN, {512, 512}},
              {BOX, {256, 256}},         {BOX, {810, 810}},          {SPHERICAL, {8, 8192}},  {CYLINDRICAL, {8192, 8}}};

/* Z + i R is w + 0.1 sin w, for w = x1 + i x2. */
static int wavy_scale(void *user, size_t n, const double *x, const double *y, double *h1, double *h2, double *h3) {
  (void)user;
  for (size_t k = 0; k < n; k++) {
    h1[k] = h2[k] = hypot(1 + 0.1 * cos(x[k]) * cosh(y[k]), 0.1 * sin(x[k]) * sinh(y[k]));
    h3[k] = y[k] + 0.1 * cos(x[k]) * sinh(y[k]);
  }
  return 0;
}

static int wavy_place(void *user, size_t n, const double *x, const double *y, double *const *at, double *const *basis) {
  (void)user, (void)basis;
  for (size_t k = 0; k < n; k++)
    at[0][k] = y[k] + 0.1 * cos(x[k]) * sinh(y[k]), at[2][k] = x[k] + 0.1 * sin(x[k]) * cosh(y[k]);
  return 0;
}

static cucurv_geometry *create_geometry(enum grid grid) {
  cucurv_geometry *base = NULL, *stretched = NULL;
  check(grid == SPHERICAL     ? cucurv_geometry_create_spherical(&base)
        : grid == CYLINDRICAL ? cucurv_geometry_create_cylindrical(&base)
        : grid == WAVY        ? cucurv_geometry_create(wavy_scale, NULL, &base)
        : grid == BOX         ? cucurv_geometry_create_cartesian(&base)
                              : cucurv_geometry_create_polar(&base));
  if (grid == WAVY) check(cucurv_geometry_set_position(base, wavy_place, NULL));
  if (grid != LOGARITHMIC) return base;
  check(cucurv_geometry_create_logarithmic(base, CUCURV_DIRECTION_X1, &stretched));
  cucurv_geometry_destroy(base);
  return stretched;
}

/* An ideal gas at rest, with a wave in its density. */
static struct simulation create_gas(const struct trial *trial) {
  const size_t n = trial->cells[0] * trial->cells[1];
  cucurv_geometry *geometry = create_geometry(trial->grid);
  cucurv_mesh *mesh = NULL;
  cucurv_physics *physics = NULL;
  struct simulation made = {0};
  check(cucurv_mesh_create(geometry, trial->cells, GRIDS[trial->grid].lower, GRIDS[trial->grid].upper, 0, &mesh));
  check(cucurv_physics_create_euler(1.4, &physics));
  check(cucurv_scheme_create(mesh, physics, CUCURV_VARIANT_BALANCED, &made.scheme));
  for (int side = 0; side < 4; side++)
    check(cucurv_scheme_set_boundary(made.scheme, side, GRIDS[trial->grid].sides[side]));
  check(cucurv_state_create(made.scheme, &made.state));
  check(cucurv_integrator_create(made.scheme, CUCURV_METHOD_SSPRK3, &made.integrator));
  double *gas = calloc(4 * n, sizeof *gas);
  if (!gas) abort();
  check(cucurv_mesh_get_centres(mesh, gas, gas + 3 * n));
  for (size_t c = 0; c < n; c++) gas[c] = gas[3 * n + c] = 1 + 0.1 * sin(2 * M_PI * gas[c]) * cos(gas[3 * n + c]);
  check(cucurv_state_set_primitive(made.state, gas));
  free(gas), cucurv_physics_destroy(physics), cucurv_mesh_destroy(mesh), cucurv_geometry_destroy(geometry);
  return made;
}

static double time_steps(const struct simulation *simulation, size_t steps) {
  const double start = cpu_seconds();
  for (size_t k = 0; k < steps; k++) check(cucurv_integrator_step(simulation->integrator, simulation->state, 1, NULL));
  return (cpu_seconds() - start) / (double)steps;
}

static void print_trial(const struct trial *trial, const char *description, int rounds) {
  struct simulation plain = create_gas(trial), heavy = create_gas(trial);
  const size_t cells = trial->cells[0] * trial->cells[1], steps = 1 + 1000000 / cells;
  time_steps(&plain, 1), time_steps(&heavy, 1);
  const double bytes = bytes_in_use(), start = cpu_seconds();
  check(cucurv_scheme_set_gravitational_constant(heavy.scheme, 0.1));
  check(trial->grid <= WAVY  ? cucurv_scheme_set_axisymmetric_gravity(heavy.scheme, 0)
        : trial->grid == BOX ? cucurv_scheme_set_periodic_gravity(heavy.scheme)
                             : cucurv_scheme_set_thin_disk_gravity(heavy.scheme, 0));
  const double set_up = cpu_seconds() - start;
  double step[MOST_ROUNDS], ratio[MOST_ROUNDS];
  time_steps(&heavy, 1);
  for (int round = 0; round < rounds; round++)
    step[round] = time_steps(&heavy, steps), ratio[round] = step[round] / time_steps(&plain, steps);
  printf("| %s | %.2g | %.0f | %.3g | %.2f |\n", description, set_up, (bytes_in_use() - bytes) / 1e6,
         1e3 * median(step, rounds), median(ratio, rounds));
  destroy_simulation(&plain), destroy_simulation(&heavy);
}

/* Each is a process of its own, so that it finds no memory that another has left. */
void print_gravity(const struct options *options) {
  printf("| Solver | Grid | Cells | Set-up, s | MB more | ms a step | Over a plain step "
         "|\n|---|---|---|---|---|---|---|\n");
  for (const struct trial *trial = TRIALS; trial < TRIALS + sizeof TRIALS / sizeof *TRIALS; trial++) {
    char description[128];
    (void)snprintf(description, sizeof description, "%s | %zu x %zu", GRIDS[trial->grid].name, trial->cells[0],
                   trial->cells[1]);
    if (!strstr(description, options->only)) continue;
    (void)fflush(stdout);
    int status = 1;
    const pid_t child = fork();
    if (child == 0) print_trial(trial, description, options->rounds), exit(EXIT_SUCCESS);
    if (child < 0 || waitpid(child, &status, 0) < 0 || status) exit(EXIT_FAILURE);
  }
}
#else
void print_gravity(const struct options *options) {
  (void)options;
  (void)fprintf(stderr, "bench: this build has no libcucurv-gravity\n");
  exit(EXIT_FAILURE);
}
#endif
