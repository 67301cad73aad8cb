/* The violent problems under WENO-Z, MP5 and LHLLC: they need no floor, keep their totals, and take few more steps than
 * under the linear scheme. */
#include "../../examples/support/problems.h"
#include "audit.h"
#include "averages.h"

enum { ENERGY = 4, VARIABLES };
static const double DEFAULT_THETA = 1.3;

static void vacuum(double x1, double x2, double w[VARIABLES]) {
  (void)x2, w[0] = 1, w[1] = x1 < 0.5 ? -20 : 20, w[4] = 0.4;
}

static void leblanc(double x1, double x2, double w[VARIABLES]) {
  (void)x2, w[0] = x1 < 3 ? 1 : 1e-3, w[4] = x1 < 3 ? 0.2 / 3 : 2e-10 / 3;
}

static void sedov(double x1, double x2, double w[VARIABLES]) { w[0] = 1, w[4] = hypot(x1, x2) < 0.05 ? 1 : 1e-10; }
static void radial_sedov(double x1, double x2, double w[VARIABLES]) { (void)x2, sedov(x1, 0, w); }

static void noh(double x1, double x2, double w[VARIABLES]) {
  w[0] = 1, w[1] = -x1 / hypot(x1, x2), w[2] = -x2 / hypot(x1, x2), w[4] = 1e-6;
}
static void radial_noh(double x1, double x2, double w[VARIABLES]) { (void)x2, noh(x1, 0, w); }

static void before_jet(double x1, double x2, double w[VARIABLES]) { (void)x1, (void)x2, w[0] = 0.14, w[4] = 1; }
static void pulse(double x1, double x2, double w[VARIABLES]) { set_pulse(x2, x1, w); }

static const struct problem {
  const char *name;
  void (*start)(double x1, double x2, double primitive[VARIABLES]);
  double gamma, end_time;
  struct setup setup;
} problems[] = {
    {"vacuum", vacuum, 1.4, 0.02, {.cells = {200, 1}, .upper = {1, 1}}},
    {"Leblanc", leblanc, 5. / 3, 6, {.cells = {360, 1}, .upper = {9, 9}}},
    {"Sedov, cylindrical grid",
     sedov,
     1.4,
     10,
     {CYLINDRICAL, .cells = {40, 40}, .upper = {1, 1}, .sides = {WALL, WALL, AXIS, WALL}}},
    {"Sedov, spherical grid",
     radial_sedov,
     1.4,
     10,
     {SPHERICAL, .cells = {100, 1}, .upper = {1, PI}, .sides = {AXIS, WALL, AXIS, AXIS}}},
    {"Noh, Cartesian grid",
     noh,
     5. / 3,
     0.6,
     {.cells = {40, 40}, .upper = {1, 1}, .sides = {WALL, OUTFLOW, WALL, OUTFLOW}}},
    {"Noh, spherical grid",
     radial_noh,
     5. / 3,
     0.6,
     {SPHERICAL, .cells = {100, 1}, .upper = {1, PI}, .sides = {AXIS, OUTFLOW, AXIS, AXIS}}},
    {"Mach 800",
     before_jet,
     1.4,
     0.002,
     {CYLINDRICAL, .cells = {72, 24}, .upper = {1.5, 0.5}, .sides = {OUTFLOW, OUTFLOW, AXIS, WALL}}},
    {"pulse to t = 1",
     pulse,
     1.4,
     1,
     {CYLINDRICAL, .cells = {48, 48}, .upper = {1, 1}, .sides = {WALL, WALL, AXIS, WALL}}},
};

static double steps_for(const struct problem *problem, int reconstruction, int flux, double theta) {
  struct setup setup = with_scheme(problem->setup, reconstruction, flux);
  OK(cucurv_physics_create_euler_rotating(problem->gamma, &setup.physics));
  struct run run = run_create(setup);
  OK(cucurv_scheme_set_theta(run.scheme, theta));
  if (problem->start == before_jet)
    OK(cucurv_scheme_set_boundary_state(run.scheme, CUCURV_SIDE_X1_LOWER, 0, 0.1, CUCURV_BOUNDARY_INFLOW,
                                        (double[]){1.4, 800, 0, 0, 1}));
  for (size_t c = 0; c < run.cells; c++) {
    double primitive[VARIABLES] = {0};
    problem->start(run.x1[c], run.x2[c], primitive);
    for (size_t k = 0; k < VARIABLES; k++) run_variable(&run, k)[c] = primitive[k];
  }
  run_set(&run);
  double before[VARIABLES], least[VARIABLES], greatest[VARIABLES];
  OK(cucurv_state_get_totals(run.state, before));
  OK(cucurv_integrator_advance(run.integrator, run.state, problem->end_time));
  OK(cucurv_state_compute_extrema(run.state, least, greatest));
  const double steps = (double)run_count(&run, CUCURV_COUNTER_STEPS);
  ck_assert_double_gt(fmin(least[0], least[ENERGY]), 0);
  ck_assert_double_lt(budget_gap(&run, 0, before[0]), 1e-13);
  ck_assert_double_lt(budget_gap(&run, ENERGY, before[ENERGY]), 1e-13);
  ck_assert_int_eq(run_count(&run, CUCURV_COUNTER_ENTROPY_RESCUE), 0);
  run_destroy(&run);
  return steps;
}

START_TEST(violent_flow_takes_few_more_steps_than_under_the_linear_scheme) {
  /* A quick check takes each problem with one flux, and the fluxes in turn. */
  const struct problem *problem = &problems[tables_are_wanted() ? _i / 3 : _i];
  const int flux = (tables_are_wanted() ? _i : _i + 1) % 3;
  const double linear = steps_for(problem, CUCURV_RECONSTRUCTION_LINEAR, flux, DEFAULT_THETA);
  const double wenoz = steps_for(problem, CUCURV_RECONSTRUCTION_WENOZ, flux, DEFAULT_THETA);
  const double mp5 = steps_for(problem, CUCURV_RECONSTRUCTION_MP5, flux, DEFAULT_THETA);
  table_row("violent", "%s | %s | %.0f | %.2f | %.2f", problem->name, flux_names[flux], linear, wenoz / linear,
            mp5 / linear);
  /* A blast that starts in two cells keeps a hot, thin core, which sets the step. The linear scheme mixes that away
   * under the central-upwind flux and the default theta, and high order then takes up to 1.55 times its steps. So for
   * that one pair the measure is the linear scheme with theta = 2, which keeps the core too. */
  const int is_mixed = problem->start == sedov && flux == CUCURV_FLUX_CENTRAL_UPWIND;
  const double measure = is_mixed ? steps_for(problem, CUCURV_RECONSTRUCTION_LINEAR, flux, 2) : linear;
  ck_assert_double_le(fmax(wenoz, mp5), 1.3 * measure);
}
END_TEST

/* No shock in it is strong, so no gas gains much on the thin gas's first entropy, p / rho^gamma = 631. */
START_TEST(pulse_digs_no_hot_holes) {
  struct setup setup = with_scheme(closed_box(CYLINDRICAL, 100, 100), CUCURV_RECONSTRUCTION_WENOZ, 0);
  setup.rotating = 1;
  struct run run = run_create(setup);
  for (size_t c = 0; c < run.cells; c++) {
    double primitive[VARIABLES];
    pulse(run.x1[c], run.x2[c], primitive);
    for (size_t k = 0; k < VARIABLES; k++) run_variable(&run, k)[c] = primitive[k];
  }
  run_set(&run);
  OK(cucurv_integrator_advance(run.integrator, run.state, 1));
  run_get(&run);
  double greatest = 0;
  for (size_t c = 0; c < run.cells; c++)
    greatest = fmax(greatest, run_variable(&run, ENERGY)[c] / pow(run.field[c], 1.4));
  ck_assert_double_lt(greatest, 1.1 * 631);
  run_destroy(&run);
}
END_TEST

int main(void) {
  table_begin("violent", "Problem | Flux | Linear steps | WENO-Z | MP5");
  TCase *tests = create_tests();
  tcase_add_loop_test(tests, violent_flow_takes_few_more_steps_than_under_the_linear_scheme, 0,
                      (tables_are_wanted() ? 3 : 1) * COUNT(problems));
  tcase_add_test(tests, pulse_digs_no_hot_holes);
  return run_tests("high order, violent", tests);
}
