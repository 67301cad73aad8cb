/* A stream of a custom gas hits a wall. The gas is so soft that the shock compresses it some hundredfold. */
#include "flows.h"

enum { DENSITY, VELOCITY_1, VELOCITY_2, PRESSURE };

/* Barotropic, with p = rho^gamma, unless it has an energy. */
struct soft_gas {
  double gamma;
  int has_energy;
};

static double pressure_of(const struct soft_gas *gas, const double *const *w, size_t i) {
  return gas->has_energy ? w[PRESSURE][i] : pow(w[DENSITY][i], gas->gamma);
}

static int to_primitive(void *user, size_t n, const double *const *u, double *const *w) {
  const struct soft_gas *gas = user;
  for (size_t i = 0; i < n; i++) {
    w[0][i] = u[0][i], w[1][i] = u[1][i] / u[0][i], w[2][i] = u[2][i] / u[0][i];
    if (gas->has_energy) w[3][i] = (gas->gamma - 1) * (u[3][i] - (u[1][i] * w[1][i] + u[2][i] * w[2][i]) / 2);
  }
  return 0;
}

static int to_conserved(void *user, size_t n, const double *const *w, double *const *u) {
  const struct soft_gas *gas = user;
  for (size_t i = 0; i < n; i++) {
    u[0][i] = w[0][i], u[1][i] = w[0][i] * w[1][i], u[2][i] = w[0][i] * w[2][i];
    if (gas->has_energy) u[3][i] = w[3][i] / (gas->gamma - 1) + (u[1][i] * w[1][i] + u[2][i] * w[2][i]) / 2;
  }
  return 0;
}

static int fluxes(void *user, int d, size_t n, const double *x1, const double *x2, const double *const *w,
                  const double *const *u, double *const *flux) {
  (void)x1, (void)x2;
  const struct soft_gas *gas = user;
  for (size_t i = 0; i < n; i++) {
    const double pressure = pressure_of(gas, w, i), speed = w[VELOCITY_1 + d][i];
    for (int k = 0; k < PRESSURE; k++) flux[k][i] = u[k][i] * speed + (k == VELOCITY_1 + d ? pressure : 0);
    if (gas->has_energy) flux[PRESSURE][i] = (u[PRESSURE][i] + pressure) * speed;
  }
  return 0;
}

static int eigenvalues(void *user, int d, size_t n, const double *x1, const double *x2, const double *const *w,
                       const double *const *u, double *least, double *greatest) {
  (void)x1, (void)x2, (void)u;
  const struct soft_gas *gas = user;
  for (size_t i = 0; i < n; i++) {
    const double sound = sqrt(gas->gamma * pressure_of(gas, w, i) / w[DENSITY][i]);
    least[i] = w[VELOCITY_1 + d][i] - sound, greatest[i] = w[VELOCITY_1 + d][i] + sound;
  }
  return 0;
}

static int admissible(void *user, size_t n, const double *const *w, int *fault) {
  const struct soft_gas *gas = user;
  for (size_t i = 0; i < n; i++)
    fault[i] = w[DENSITY][i] <= 0 ? DENSITY : gas->has_energy && w[PRESSURE][i] <= 0 ? PRESSURE : -1;
  return 0;
}

static cucurv_physics *create_soft_gas(struct soft_gas *gas) {
  cucurv_physics *physics = NULL;
  OK(cucurv_physics_create(3 + (size_t)gas->has_energy, &physics));
  OK(cucurv_physics_set_flux(physics, fluxes, gas));
  OK(cucurv_physics_set_eigenvalues(physics, eigenvalues, gas));
  OK(cucurv_physics_set_conversions(physics, to_primitive, to_conserved, gas));
  OK(cucurv_physics_set_admissible(physics, admissible, gas));
  OK(cucurv_physics_set_variable(physics, DENSITY, CUCURV_ROLE_DENSITY, "mass", "density"));
  OK(cucurv_physics_set_variable(physics, VELOCITY_1, CUCURV_ROLE_MOMENTUM_1, "momentum_1", "velocity_1"));
  OK(cucurv_physics_set_variable(physics, VELOCITY_2, CUCURV_ROLE_MOMENTUM_2, "momentum_2", "velocity_2"));
  if (gas->has_energy) OK(cucurv_physics_set_variable(physics, PRESSURE, CUCURV_ROLE_ENERGY, "energy", "pressure"));
  return physics;
}

/* By bisection in the jump conditions, for a density and a pressure of 1 upstream. */
static double compression(struct soft_gas gas, double speed) {
  const double g = gas.gamma;
  double low = 1, high = gas.has_energy ? (g + 1) / (g - 1) : 1e9;
  for (int k = 0; k < 100; k++) {
    const double density = sqrt(low * high);
    const double pressure =
        gas.has_energy ? ((g + 1) * density - (g - 1)) / ((g + 1) - (g - 1) * density) : pow(density, g);
    *((pressure - 1) * (1 - 1 / density) < speed * speed ? &low : &high) = density;
  }
  return low;
}

static const struct {
  struct soft_gas gas;
  int direction;
  struct setup scheme;
} CASES[] = {{{1, 0}, 0, {0}},
             {{1, 0}, 1, {.flux = CUCURV_FLUX_CONTACT}},
             {{1, 0}, 0, {.quadrature = CUCURV_QUADRATURE_TRAPEZOID}},
             {{1, 0}, 1, {.variant = CUCURV_VARIANT_PAPER}},
             {{1, 0}, 0, {.reconstruction = CUCURV_RECONSTRUCTION_MP5}},
             {{1.02, 0}, 1, {0}},
             {{1.002, 1}, 0, {0}}};

START_TEST(shock_of_mach_16_leaves_the_wall) {
  enum { CELLS = 12 };
  const double speed = 16;
  const int d = CASES[_i].direction;
  struct soft_gas gas = CASES[_i].gas;
  struct setup setup = CASES[_i].scheme;
  setup.physics = create_soft_gas(&gas), setup.method = CUCURV_METHOD_SSPRK43;
  setup.cells[d] = CELLS, setup.cells[!d] = 1, setup.upper[0] = setup.upper[1] = CELLS;
  setup.sides[d ? CUCURV_SIDE_X2_LOWER : CUCURV_SIDE_X1_LOWER] = CUCURV_BOUNDARY_WALL;
  struct run run = run_create(setup);
  start_uniform(&run, (double[]){1, d ? 0 : -speed, d ? -speed : 0, 1});
  const double right = compression(gas, speed);
  OK(cucurv_integrator_advance(run.integrator, run.state, 8 * (right - 1) / speed));
  run_get(&run);
  for (int cell = 1; cell < 5; cell++) ck_assert_double_eq_tol(run_variable(&run, DENSITY)[cell] / right, 1, 0.2);
  run_destroy(&run);
}
END_TEST

int main(void) {
  TCase *tests = create_tests();
  tcase_add_loop_test(tests, shock_of_mach_16_leaves_the_wall, 0, COUNT(CASES));
  return run_tests("soft shocks", tests);
}
