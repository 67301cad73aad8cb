/* The rotating pulse at t = 0.1, while it still flies apart freely: its peak density is 5, and the pressure 2^-1.4. */
#include "../../examples/support/problems.h"
#include "solution.h"

static struct gas pulse(const void *data, double time, const double position[3]) {
  (void)data, (void)time;
  double primitive[5];
  set_pulse(position[0], position[2], primitive);
  return (struct gas){primitive[0], {0, primitive[3], 0}, primitive[4]};
}

/* The default scheme runs on all 400 by 400 cells, as every form does for the table. To save time the others run on the
 * 40 rows above the pulse's plane of symmetry; no gas moves along z. */
START_TEST(peak_has_the_density_and_pressure_of_free_expansion) {
  struct setup setup = in_form(closed_box(CYLINDRICAL, 400, 400), _i);
  setup.rotating = 1;
  if (_i > 0 && !tables_are_wanted()) setup.cells[0] = 40, setup.lower[0] = 0.4, setup.upper[0] = 0.5;
  struct run run = solve(setup, (struct solution){pulse, NULL}, 0.1);
  size_t peak = 0;
  for (size_t c = 0; c < run.cells; c++)
    if (run_variable(&run, 0)[c] > run_variable(&run, 0)[peak]) peak = c;
  double density = run_variable(&run, 0)[peak], pressure = run_variable(&run, 4)[peak];
  table_row("peak", "%s | %.3f | %.4f", forms[_i].name, density, pressure);
  ck_assert_double_eq_tol(density, 5, 0.015 * 5);
  ck_assert_double_eq_tol(pressure, pow(2, -1.4), 0.0025 * pow(2, -1.4));
  ck_assert_double_lt(hypot(run.x1[peak] - 0.4, run.x2[peak]), 0.005);
  run_destroy(&run);
}
END_TEST

int main(void) {
  table_begin("peak", "400² cells, t = 0.1 | Peak density | Pressure there");
  table_row("peak", "exact | 5 | %.4f", pow(2, -1.4));
  table_row("peak", "published | 5.0 | 0.3787");
  TCase *tests = create_tests();
  tcase_add_loop_test(tests, peak_has_the_density_and_pressure_of_free_expansion, 0, 4);
  return run_tests("pulse", tests);
}
