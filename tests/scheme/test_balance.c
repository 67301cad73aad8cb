/* What the balanced variant keeps, on grids that touch their axes, poles and foci. */
#include "audit.h"
#include "custom_euler.h"
#include "exact_scale.h"
#include "flows.h"
#include "kernels.h"

#include <fenv.h>

START_TEST(closed_box_keeps_mass_energy_and_angular_momentum) {
  struct setup setup = closed_box(choose(&_i, GRIDS), 9, 8);
  setup.quadrature = choose(&_i, 2), setup.flux = choose(&_i, 2), setup.rotating = 1;
  struct run run = run_create(setup);
  start_waves(&run);
  double before[5], after[5];
  OK(cucurv_state_get_totals(run.state, before));
  run_steps(&run, 1000);
  OK(cucurv_state_get_totals(run.state, after));
  ck_assert_double_eq_tol(after[0] / before[0], 1, 1e-13);
  ck_assert_double_eq_tol(after[3] / before[3], 1, 1e-13);
  ck_assert_double_eq_tol(after[4] / before[4], 1, 1e-13);
  run_destroy(&run);
}
END_TEST

static void assert_stays_at_rest(struct setup setup) {
  struct run run = run_create(setup);
  start_at_rest(&run);
  run_steps(&run, 100);
  double least[5], greatest[5], sound_speed = sqrt(1.4);
  OK(cucurv_state_compute_extrema(run.state, least, greatest));
  for (size_t k = 1; k + 1 < run.variables; k++) ck_assert_double_lt(fmax(-least[k], greatest[k]), 1e-13 * sound_speed);
  run_destroy(&run);
}

START_TEST(gas_at_rest_stays_at_rest) {
  static const size_t shapes[][2] = {{9, 7}, {1, 6}, {6, 1}};
  const size_t *cells = shapes[choose(&_i, COUNT(shapes))];
  struct setup setup = closed_box(choose(&_i, GRIDS), cells[0], cells[1]);
  setup.quadrature = choose(&_i, 2), setup.flux = setup.rotating = choose(&_i, 2);
  assert_stays_at_rest(setup);
}
END_TEST

/* Scale factors that neither factor nor belong to flat space. */
static int warped(void *user, size_t n, const double *x1, const double *x2, double *h1, double *h2, double *h3) {
  (void)user;
  for (size_t i = 0; i < n; i++)
    h1[i] = 2 + sin(3 * x1[i] * x2[i]), h2[i] = exp(x1[i] - x2[i] * x1[i]), h3[i] = 1 + x1[i] + x2[i] * x2[i];
  return 0;
}

START_TEST(gas_at_rest_stays_at_rest_on_a_geometry_by_callback) {
  struct setup setup = unit_square(9, 7, choose(&_i, 2) ? CUCURV_BOUNDARY_WALL : CUCURV_BOUNDARY_OUTFLOW);
  setup.quadrature = choose(&_i, 2);
  if (choose(&_i, 2)) setup.physics = create_custom_euler();
  OK(cucurv_geometry_create(warped, NULL, &setup.geometry));
  assert_stays_at_rest(setup);
}
END_TEST

static int place_as(void *user, size_t n, const double *x1, const double *x2, double *const *position,
                    double *const *basis) {
  for (size_t k = 0; k < n; k++) {
    double point[3], vectors[9];
    OK(cucurv_geometry_get_positions(user, 1, x1 + k, x2 + k, point, vectors));
    for (int c = 0; c < 3; c++) position[c][k] = point[c];
    for (int c = 0; c < 9; c++) basis[c][k] = vectors[c];
  }
  return 0;
}

START_TEST(oblate_grid_by_callback_agrees_with_the_built_in_one) {
  struct setup setup = closed_box(OBLATE, 10, 9);
  setup.quadrature = choose(&_i, 2), setup.variant = choose(&_i, 2), setup.rotating = 1;
  struct run built_in = run_create(setup);
  setup.geometry = create_grid_by_callback(OBLATE);
  OK(cucurv_geometry_set_position(setup.geometry, place_as, built_in.geometry));
  struct run own = run_create(setup);
  start_waves(&built_in), start_waves(&own);
  run_steps(&built_in, 30), run_steps(&own, 30);
  run_get(&built_in), run_get(&own);
  ck_assert_double_lt(relative_difference(own.field, built_in.field, 5 * own.cells), 1e-13);
  run_destroy(&built_in), run_destroy(&own);
}
END_TEST

START_TEST(angular_momentum_moves_with_the_wind_along_the_axis) {
  struct setup setup = closed_box(CYLINDRICAL, 8, 4);
  setup.rotating = 1, setup.flux = _i;
  struct run run = run_create(setup);
  start_uniform(&run, (double[]){1, 3, 0, 0, 1});
  for (size_t c = 0; c < run.cells; c++) run_variable(&run, 3)[c] = (1 + run.x1[c]) * run.x2[c];
  run_set(&run);
  double *conserved = conserved_field(&run);
  OK(cucurv_scheme_compute_rhs(run.scheme, 0, conserved, run.field));
  for (size_t c = 4; c < run.cells; c += 8)
    ck_assert_double_eq_tol(run_variable(&run, 3)[c] / pow(run.x2[c], 2), -3, 1e-12);
  free(conserved);
  run_destroy(&run);
}
END_TEST

static void use_everything(struct setup setup) {
  struct run run = run_create(setup);
  double *scalar = doubles(run.cells), total = 0;
  start_at_rest(&run);
  run_steps(&run, 1);
  start_waves(&run);
  run_steps(&run, 2);
  run_get(&run);
  OK(cucurv_state_compute_vorticity(run.state, scalar));
  OK(cucurv_state_compute_angular_momentum(run.state, &total));
  OK(cucurv_scheme_compute_gradient_size(run.scheme, run.field, scalar));
  free(scalar);
  run_destroy(&run);
}

START_TEST(axes_poles_and_foci_raise_no_floating_point_exception) {
  static const size_t shapes[][2] = {{1, 3}, {3, 2}, {13, 5}, {17, 3}};
  int grid = choose(&_i, GRIDS);
  use_kernel(_i);
  for (int choices = 0; choices < COUNT(shapes) * 2 * 2 * 2 * 3; choices++) {
    int index = choices;
    const size_t *cells = shapes[choose(&index, COUNT(shapes))];
    struct setup setup = closed_box(grid, cells[0], cells[1]);
    setup.quadrature = choose(&index, 2), setup.variant = choose(&index, 2), setup.flux = choose(&index, 2);
    setup.physics = index == 2 ? create_custom_euler() : create_dyed_gas(index, index);
    (void)feclearexcept(FE_ALL_EXCEPT);
    use_everything(setup);
    int raised = fetestexcept(FE_INVALID | FE_DIVBYZERO | FE_OVERFLOW);
    ck_assert_msg(!raised, "exceptions %#x in choice %d", raised, choices);
  }
  use_default_kernel();
}
END_TEST

int main(void) {
  TCase *tests = create_tests();
  tcase_add_loop_test(tests, closed_box_keeps_mass_energy_and_angular_momentum, 0, GRIDS * 4);
  tcase_add_loop_test(tests, gas_at_rest_stays_at_rest, 0, 3 * GRIDS * 4);
  tcase_add_loop_test(tests, gas_at_rest_stays_at_rest_on_a_geometry_by_callback, 0, 8);
  tcase_add_loop_test(tests, oblate_grid_by_callback_agrees_with_the_built_in_one, 0, 4);
  tcase_add_loop_test(tests, angular_momentum_moves_with_the_wind_along_the_axis, 0, 2);
  tcase_add_loop_test(tests, axes_poles_and_foci_raise_no_floating_point_exception, 0, GRIDS * usable_kernels());
  return run_small_tests("balance", tests);
}
