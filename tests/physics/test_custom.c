/* Physics from callbacks. */
#include "audit.h"
#include "custom_advection.h"
#include "custom_euler.h"
#include "flows.h"

START_TEST(euler_by_callbacks_agrees_with_the_built_in_gas) {
  struct setup setup = closed_box(choose(&_i, GRIDS), 11, 8);
  setup.quadrature = choose(&_i, 2), setup.variant = choose(&_i, 2);
  int rough = choose(&_i, 2);
  setup.physics = create_dyed_gas(0, 1);
  struct run runs[2] = {run_create(setup)};
  setup.physics = create_custom_euler();
  OK(cucurv_physics_add_tracer(setup.physics, "dye"));
  runs[1] = run_create(setup);
  for (int r = 0; r < 2; r++) {
    if (rough)
      start_noise(&runs[r], 9, 10, 2);
    else
      start_waves(&runs[r]);
    run_steps(&runs[r], 20);
    run_get(&runs[r]);
  }
  ck_assert_double_lt(relative_difference(runs[1].field, runs[0].field, 5 * runs[0].cells), 1e-13);
  run_destroy(&runs[0]), run_destroy(&runs[1]);
}
END_TEST

START_TEST(batch_size_changes_no_bit) {
  static const size_t sizes[] = {SIZE_MAX, 1, 20};
  struct setup setup = closed_box(choose(&_i, 2) ? OBLATE : POLAR, 43, 6);
  setup.quadrature = choose(&_i, 2), setup.variant = choose(&_i, 2), setup.flux = choose(&_i, 2);
  struct run runs[COUNT(sizes)];
  for (int r = 0; r < COUNT(sizes); r++) {
    setup.physics = create_custom_euler();
    REFUSED(cucurv_physics_set_batch_size(setup.physics, 0), "at least 1");
    OK(cucurv_physics_set_batch_size(setup.physics, sizes[r]));
    runs[r] = run_create(setup);
    if (setup.grid == POLAR) OK(cucurv_integrator_set_orbital_advection(runs[r].integrator, 1));
    start_waves(&runs[r]);
    run_steps(&runs[r], 3);
    if (r) assert_same_state(&runs[r], &runs[0]);
  }
  for (int r = 0; r < COUNT(sizes); r++) run_destroy(&runs[r]);
}
END_TEST

/* The flux (x1 x2, x1 x2), which is not finite beyond x1 = `end`. */
struct saddle {
  double end;
  size_t longest_batch;
};

static int saddle_flux(void *user, int direction, size_t n, const double *x1, const double *x2,
                       const double *const *primitive, const double *const *conserved, double *const *flux) {
  (void)direction, (void)primitive, (void)conserved;
  struct saddle *saddle = user;
  if (n > saddle->longest_batch) saddle->longest_batch = n;
  for (size_t i = 0; i < n; i++) flux[0][i] = x1[i] > saddle->end ? NAN : x1[i] * x2[i];
  return 0;
}

START_TEST(each_batch_of_a_row_knows_where_it_is) {
  enum { LONG = 64, SHORT = 3 };
  struct advection still = {1, {0, 0}};
  struct saddle saddle = {INFINITY, 0};
  struct setup setup = unit_square(LONG, SHORT, CUCURV_BOUNDARY_OUTFLOW);
  setup.quadrature = _i, setup.physics = create_custom_advection(&still);
  OK(cucurv_physics_set_flux(setup.physics, saddle_flux, &saddle));
  OK(cucurv_physics_set_batch_size(setup.physics, 16));
  struct run run = run_create(setup);
  double rate[LONG * SHORT];
  OK(cucurv_scheme_compute_rhs(run.scheme, 0, run.field, rate));
  for (size_t c = 0; c < run.cells; c++) ck_assert_double_eq_tol(rate[c], -(run.x1[c] + run.x2[c]), 1e-13);
  ck_assert_uint_eq(saddle.longest_batch, 16);
  saddle.end = 40.75 / LONG;
  FAILS(cucurv_scheme_compute_rhs(run.scheme, 0, run.field, rate), CUCURV_ERROR_CALLBACK, "cell (41, 0)");
  run_destroy(&run);
}
END_TEST

static struct run advection_run(struct advection *advection, struct setup setup) {
  setup.physics = create_custom_advection(advection);
  return run_create(setup);
}

START_TEST(any_number_of_variables_move_as_one_does) {
  static const size_t counts[] = {2, 9, 67, 1024};
  struct advection one = {1, {1, -0.5}}, many = {counts[choose(&_i, COUNT(counts))], {1, -0.5}};
  struct setup setup = unit_square(9, 5, CUCURV_BOUNDARY_PERIODIC);
  setup.quadrature = choose(&_i, 2), setup.flux = choose(&_i, 2);
  struct run all = advection_run(&many, setup), last = advection_run(&one, setup);
  start_waves(&all);
  memcpy(last.field, run_variable(&all, many.variables - 1), last.cells * sizeof(double));
  run_set(&last);
  run_steps(&all, 3), run_steps(&last, 3);
  run_get(&all), run_get(&last);
  assert_same_bits(run_variable(&all, many.variables - 1), last.field, last.cells);
  run_destroy(&all), run_destroy(&last);
}
END_TEST

/* The sign that the header gives a role beyond a wall or an axis whose normal is along a direction. */
static double reflection(int role, int axis, int direction) {
  if (role < CUCURV_ROLE_MOMENTUM_1) return role == CUCURV_ROLE_PSEUDOSCALAR && !axis ? -1 : 1;
  int component = (role - CUCURV_ROLE_MOMENTUM_1) % 3;
  if (axis) return component == direction || component == 2 ? -1 : 1;
  return (component == direction) == (role < CUCURV_ROLE_PSEUDOVECTOR_1) ? -1 : 1;
}

/* A value of 1 that is carried in from a side brings the ghost's value with it. */
START_TEST(each_role_reflects_as_documented) {
  int axis = choose(&_i, 2), direction = choose(&_i, 2);
  for (int role = 0; role <= CUCURV_ROLE_PSEUDOVECTOR_3; role++) {
    if (role == CUCURV_ROLE_TRACER) continue;
    struct advection advection = {1, {!direction, direction}};
    struct setup setup = unit_square(4, 4, axis ? CUCURV_BOUNDARY_AXIS : CUCURV_BOUNDARY_WALL);
    setup.variant = _i, setup.physics = create_custom_advection(&advection);
    OK(cucurv_physics_set_variable(setup.physics, 0, role, "u", "u"));
    struct run run = run_create(setup);
    double rate[16], entering = 0;
    start_uniform(&run, (double[]){1});
    OK(cucurv_scheme_compute_rhs(run.scheme, 0, run.field, rate));
    OK(cucurv_scheme_get_boundary_rates(run.scheme, 2 * direction, &entering));
    ck_assert_msg(entering == reflection(role, axis, direction), "role %d brings %g", role, entering);
    run_destroy(&run);
  }
}
END_TEST

static int copy_commutators(void *user, size_t n, const double *x1, const double *x2, const double *const *commutator,
                            const double *const *primitive, const double *const *conserved, double *const *source) {
  (void)user, (void)x1, (void)x2, (void)primitive, (void)conserved;
  for (int k = 0; k < 4; k++)
    for (size_t i = 0; i < n; i++) source[k][i] += commutator[k][i];
  return 0;
}

START_TEST(geometric_source_is_handed_the_commutators) {
  struct advection still = {4, {0, 0}};
  struct setup setup = {.grid = OBLATE, .cells = {20, 20}, .lower = {0.5, 0.5}, .upper = {0.7, 0.7}};
  setup.quadrature = choose(&_i, 2), setup.variant = choose(&_i, 2), setup.physics = create_custom_advection(&still);
  OK(cucurv_physics_set_geometric_source(setup.physics, copy_commutators, NULL));
  struct run run = run_create(setup);
  double *rate = doubles(4 * run.cells), dt = 0;
  OK(cucurv_scheme_compute_rhs(run.scheme, 0, run.field, rate));
  for (size_t c = 0; c < run.cells; c++) {
    double xi = run.x1[c], eta = run.x2[c], s = hypot(sinh(xi), sin(eta));
    double exact[] = {sinh(xi) * cosh(xi) / pow(s, 3), sin(eta) * cos(eta) / pow(s, 3), tanh(xi) / s, -tan(eta) / s};
    for (size_t k = 0; k < 4; k++) ck_assert_double_eq_tol(rate[k * run.cells + c], exact[k], 5e-4);
  }
  OK(cucurv_scheme_compute_stable_step(run.scheme, 0, run.field, 0.4, &dt));
  ck_assert_double_eq(dt, INFINITY);
  free(rate);
  run_destroy(&run);
}
END_TEST

/* How much of a density jump at rest is left after a while. */
static double sharpness(int custom, int flux, int variant) {
  struct setup setup = unit_square(20, 1, CUCURV_BOUNDARY_OUTFLOW);
  setup.flux = flux, setup.variant = variant, setup.physics = custom ? create_custom_euler() : NULL;
  struct run run = run_create(setup);
  start_at_rest(&run);
  for (size_t c = 0; c < 10; c++) run.field[c] = 2;
  run_set(&run);
  OK(cucurv_integrator_advance(run.integrator, run.state, 0.5));
  run_get(&run);
  double jump = run.field[9] - run.field[10];
  run_destroy(&run);
  return jump;
}

START_TEST(contact_flux_keeps_contacts_sharper) {
  ck_assert_double_eq_tol(sharpness(0, CUCURV_FLUX_CONTACT, _i), 1, 1e-14);
  ck_assert_double_gt(sharpness(1, CUCURV_FLUX_CONTACT, _i), 1.1 * sharpness(1, CUCURV_FLUX_CENTRAL_UPWIND, _i));
}
END_TEST

int main(void) {
  TCase *tests = create_tests();
  tcase_add_loop_test(tests, euler_by_callbacks_agrees_with_the_built_in_gas, 0, GRIDS * 8);
  tcase_add_loop_test(tests, batch_size_changes_no_bit, 0, 16);
  tcase_add_loop_test(tests, each_batch_of_a_row_knows_where_it_is, 0, 2);
  tcase_add_loop_test(tests, any_number_of_variables_move_as_one_does, 0, 16);
  tcase_add_loop_test(tests, each_role_reflects_as_documented, 0, 8);
  tcase_add_loop_test(tests, geometric_source_is_handed_the_commutators, 0, 4);
  tcase_add_loop_test(tests, contact_flux_keeps_contacts_sharper, 0, 2);
  return run_small_tests("custom physics", tests);
}
