/* Results that hold to the bit: across kernels and threads, in a mirror, and under a change of units. */
#include "audit.h"
#include "custom_euler.h"
#include "flows.h"
#include "kernels.h"

static void assert_kernel_is(const struct run *run, int kernel) {
  const char *name = NULL;
  OK(cucurv_scheme_get_kernel(run->scheme, &name));
  ck_assert_str_eq(name, kernel_name(kernel));
}

START_TEST(widest_kernel_is_the_default) {
  use_default_kernel();
  struct run run = run_create(closed_box(CARTESIAN, 4, 4));
  assert_kernel_is(&run, usable_kernels() - 1);
  run_destroy(&run);
}
END_TEST

START_TEST(unknown_kernel_is_refused) {
  struct run run = run_create(closed_box(CARTESIAN, 4, 4));
  cucurv_scheme *scheme = NULL;
  ck_assert_int_eq(setenv("CUCURV_KERNEL", "abacus", 1), 0);
  REFUSED(cucurv_scheme_create(run.mesh, run.physics, CUCURV_VARIANT_BALANCED, &scheme), "CUCURV_KERNEL");
  use_default_kernel();
  run_destroy(&run);
}
END_TEST

/* A few steps of a flow that is rough enough for the rescues, with one side open. */
static struct run rough_run(int index, const size_t cells[2], int kernel, int threads) {
  static const int grids[] = {CARTESIAN, SPHERICAL, OBLATE};
  struct setup setup = closed_box(grids[choose(&index, COUNT(grids))], cells[0], cells[1]);
  setup.quadrature = choose(&index, 2), setup.variant = choose(&index, 2), setup.flux = choose(&index, 2);
  setup.physics = index == 2 ? create_custom_euler() : create_dyed_gas(index, index);
  setup.sides[CUCURV_SIDE_X1_UPPER] = CUCURV_BOUNDARY_OUTFLOW;
  use_kernel(kernel);
  struct run run = run_create(setup);
  use_default_kernel();
  assert_kernel_is(&run, kernel);
  OK(cucurv_scheme_set_threads(run.scheme, threads));
  int paper = setup.variant == CUCURV_VARIANT_PAPER;
  start_noise(&run, 3, paper ? 3 : 1e6, paper ? 1 : 10);
  run_steps(&run, 3);
  return run;
}

static void assert_same_bits_everywhere(int index, const size_t cells[2]) {
  struct run expected = rough_run(index, cells, 0, 1);
  size_t limiting[2], expected_limiting[2];
  OK(cucurv_integrator_get_limiting_cell(expected.integrator, expected_limiting));
  for (int other = 0; other < 3; other++) {
    struct run run = rough_run(index, cells, other % usable_kernels(), 5 - 2 * other);
    assert_same_state(&run, &expected);
    OK(cucurv_integrator_get_limiting_cell(run.integrator, limiting));
    ck_assert_mem_eq(limiting, expected_limiting, sizeof limiting);
    run_destroy(&run);
  }
  run_destroy(&expected);
}

START_TEST(kernels_and_threads_give_the_same_bits) { assert_same_bits_everywhere(_i, (size_t[]){19, 13}); }
END_TEST

START_TEST(long_rows_give_the_same_bits) { assert_same_bits_everywhere(7 * _i + 1, (size_t[]){1100, 3}); }
END_TEST

START_TEST(flow_along_a_long_row_is_the_flow_along_a_long_column) {
  enum { LONG = 2100 };
  struct setup setups[2] = {unit_square(LONG, 1, CUCURV_BOUNDARY_WALL), unit_square(1, LONG, CUCURV_BOUNDARY_WALL)};
  setups[0].quadrature = setups[1].quadrature = _i;
  struct run row = run_create(setups[0]), column = run_create(setups[1]);
  start_noise(&row, 8, 100, 2);
  for (size_t k = 0; k < 4; k++)
    memcpy(run_variable(&column, k % 3 ? 3 - k : k), run_variable(&row, k), LONG * sizeof(double));
  run_set(&column);
  run_steps(&row, 3), run_steps(&column, 3);
  run_get(&row), run_get(&column);
  ck_assert_double_lt(relative_difference(run_variable(&row, 3), run_variable(&column, 3), LONG), 1e-13);
  run_destroy(&row), run_destroy(&column);
}
END_TEST

/* The departures from a density and pressure of 1 are the values themselves. With an equilibrium the sweep stores its
 * sampled points, and without one it goes straight to the fluxes. */
START_TEST(equilibrium_of_ones_changes_no_bit) {
  static const int grids[] = {CARTESIAN, POLAR, SPHERICAL, OBLATE};
  struct setup setup = closed_box(grids[choose(&_i, COUNT(grids))], 21, 9);
  setup.flux = choose(&_i, 2);
  const int rotating = choose(&_i, 2);
  struct run runs[2];
  for (int k = 0; k < 2; k++) {
    setup.physics = create_dyed_gas(rotating, 1);
    runs[k] = run_create(setup);
    start_at_rest(&runs[k]);
    if (k) OK(cucurv_scheme_set_equilibrium(runs[k].scheme, runs[k].field));
    start_noise(&runs[k], 5, 100, 2);
    run_steps(&runs[k], 3);
  }
  assert_same_state(&runs[1], &runs[0]);
  run_destroy(&runs[0]), run_destroy(&runs[1]);
}
END_TEST

enum { SIDE = 14 };

static size_t mirror_cell(size_t c, int direction) {
  size_t i = c % SIDE, j = c / SIDE;
  return direction ? (SIDE - 1 - j) * SIDE + i : j * SIDE + SIDE - 1 - i;
}

static void assert_symmetric(const struct run *run, int direction) {
  for (size_t k = 0; k < run->variables; k++)
    for (size_t c = 0; c < run->cells; c++) {
      double sign = k == 1 + (size_t)direction ? -1 : 1, *values = run_variable(run, k);
      if (values[c] != sign * values[mirror_cell(c, direction)]) ck_abort_msg("variable %zu, cell %zu", k, c);
    }
}

START_TEST(mirror_symmetric_blast_stays_symmetric) {
  static const int grids[] = {CARTESIAN, CYLINDRICAL, OBLATE};
  struct setup setup = closed_box(grids[choose(&_i, COUNT(grids))], SIDE, SIDE);
  setup.quadrature = choose(&_i, 2), setup.variant = choose(&_i, 2), setup.flux = choose(&_i, 2);
  setup.physics = _i ? create_custom_euler() : create_dyed_gas(1, 1);
  if (setup.grid == OBLATE) setup.lower[1] = -PI / 2, setup.sides[CUCURV_SIDE_X2_LOWER] = CUCURV_BOUNDARY_AXIS;
  struct run run = run_create(setup);
  start_at_rest(&run);
  for (size_t c = 0; c < run.cells; c++) {
    size_t row = c / SIDE;
    if (hypot((double)(c % SIDE) - 6.5, (double)row - 6.5) > 3) continue;
    run_variable(&run, _i ? 3 : 4)[c] = setup.variant == CUCURV_VARIANT_PAPER ? 10 : 1e6;
    if (!_i) run_variable(&run, 3)[c] = run_variable(&run, 5)[c] = 1;
  }
  run_set(&run);
  run_steps(&run, 40);
  run_get(&run);
  if (setup.grid != OBLATE) assert_symmetric(&run, 0);
  if (setup.grid != CYLINDRICAL) assert_symmetric(&run, 1);
  run_destroy(&run);
}
END_TEST

static struct run run_in_units(struct setup setup, double density, double length) {
  if (setup.grid == OBLATE) OK(cucurv_geometry_create_oblate(length, &setup.geometry));
  if (setup.grid == PROLATE) OK(cucurv_geometry_create_prolate(length, &setup.geometry));
  if (!setup.geometry) setup.upper[0] *= length;
  if (setup.grid == CARTESIAN || setup.grid == CYLINDRICAL) setup.upper[1] *= length;
  setup.physics = create_dyed_gas(1, 1);
  struct run run = run_create(setup);
  int paper = setup.variant == CUCURV_VARIANT_PAPER;
  start_noise(&run, 21, paper ? 3 : 1e9, paper ? 1 : 30);
  for (size_t c = 0; c < run.cells; c++) run_variable(&run, 0)[c] *= density, run_variable(&run, 4)[c] *= density;
  run_set(&run);
  run_steps(&run, 15);
  run_get(&run);
  for (size_t c = 0; c < run.cells; c++) run_variable(&run, 0)[c] /= density, run_variable(&run, 4)[c] /= density;
  return run;
}

START_TEST(change_of_units_scales_the_answer_exactly) {
  struct setup setup = closed_box(choose(&_i, GRIDS), 9, 8);
  setup.quadrature = choose(&_i, 2), setup.variant = choose(&_i, 2), setup.flux = choose(&_i, 2);
  struct run plain = run_in_units(setup, 1, 1), scaled = run_in_units(setup, 0x1p-80, 0x1p60);
  assert_same_bits(scaled.field, plain.field, plain.variables * plain.cells);
  ck_assert_double_eq(state_time(&scaled), 0x1p60 * state_time(&plain));
  for (int counter = 0; counter < COUNTERS; counter++)
    ck_assert_int_eq(run_count(&scaled, counter), run_count(&plain, counter));
  run_destroy(&plain), run_destroy(&scaled);
}
END_TEST

static void assert_never_denormal(struct run *run, int steps) {
  for (int step = 0; step < steps; step += 10) {
    run_steps(run, 10);
    double *conserved = conserved_field(run);
    for (size_t i = 0; i < run->variables * run->cells; i++)
      if (fpclassify(conserved[i]) == FP_SUBNORMAL) ck_abort_msg("value %zu is %g, step %d", i, conserved[i], step);
    free(conserved);
  }
}

START_TEST(quiet_gas_ahead_of_a_blast_holds_no_denormal_number) {
  struct setup setup = unit_square(600, 1, CUCURV_BOUNDARY_WALL);
  setup.variant = choose(&_i, 2), setup.flux = choose(&_i, 2);
  setup.physics = create_dyed_gas(1, 1);
  struct run run = run_create(setup);
  start_blast(&run, 2);
  for (size_t c = 0; c < 150; c++) run_variable(&run, 2)[c] = run_variable(&run, 3)[c] = run_variable(&run, 5)[c] = 0.5;
  run_set(&run);
  assert_never_denormal(&run, 400);
  run_destroy(&run);
}
END_TEST

/* Clean gas flushes the dye out, so that what is left of it dies away exponentially. */
START_TEST(tail_of_a_tracer_holds_no_denormal_number) {
  struct setup setup = unit_square(4, 1, CUCURV_BOUNDARY_OUTFLOW);
  setup.variant = choose(&_i, 2), setup.flux = choose(&_i, 2);
  setup.physics = create_dyed_gas(0, 1);
  struct run run = run_create(setup);
  start_uniform(&run, (double[]){1, 10, 0, 1, 1});
  OK(cucurv_scheme_set_boundary_state(run.scheme, CUCURV_SIDE_X1_LOWER, -INFINITY, INFINITY, CUCURV_BOUNDARY_INFLOW,
                                      (double[]){1, 10, 0, 1, 0}));
  assert_never_denormal(&run, 2500);
  ck_assert_double_lt(state_total(&run, 4), 1e-30);
  run_destroy(&run);
}
END_TEST

int main(void) {
  TCase *tests = create_tests();
  tcase_add_test(tests, widest_kernel_is_the_default);
  tcase_add_test(tests, unknown_kernel_is_refused);
  tcase_add_loop_test(tests, kernels_and_threads_give_the_same_bits, 0, 3 * 8 * 3);
  tcase_add_loop_test(tests, long_rows_give_the_same_bits, 0, 10);
  tcase_add_loop_test(tests, flow_along_a_long_row_is_the_flow_along_a_long_column, 0, 2);
  tcase_add_loop_test(tests, equilibrium_of_ones_changes_no_bit, 0, 4 * 2 * 2);
  tcase_add_loop_test(tests, mirror_symmetric_blast_stays_symmetric, 0, 3 * 8 * 2);
  tcase_add_loop_test(tests, change_of_units_scales_the_answer_exactly, 0, GRIDS * 8);
  tcase_add_loop_test(tests, quiet_gas_ahead_of_a_blast_holds_no_denormal_number, 0, 4);
  tcase_add_loop_test(tests, tail_of_a_tracer_holds_no_denormal_number, 0, 4);
  return run_small_tests("bits", tests);
}
