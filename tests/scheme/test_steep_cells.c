/* A few cells that span decades, so that the Jacobian grows some hundredfold within each. */
#include "flows.h"
#include "gas.h"

#include <fenv.h>

START_TEST(slow_gas_stays_slow_and_raises_no_exception) {
  static const double SCALES[] = {0.3, 0.01};
  struct setup setup = closed_box(choose(&_i, 2) ? POLAR : SPHERICAL, 1, 2);
  setup.cells[0] += (size_t)choose(&_i, 3), setup.upper[0] = 2, setup.rotating = 1;
  setup.reconstruction = choose(&_i, 3), setup.flux = choose(&_i, 3), setup.method = CUCURV_METHOD_SSPRK104;
  cucurv_geometry *even = create_grid(setup.grid);
  OK(cucurv_geometry_create_spaced(even, CUCURV_DIRECTION_X1, CUCURV_SPACING_SINH, SCALES[_i], &setup.geometry));
  cucurv_geometry_destroy(even);
  struct run run = run_create(with_isothermal_gas(setup, 0.7));
  start_uniform(&run, (double[]){2.09, -0.04, 0, 0});
  feclearexcept(FE_ALL_EXCEPT);
  run_steps(&run, 8);
  ck_assert_int_eq(fetestexcept(FE_INVALID | FE_DIVBYZERO | FE_OVERFLOW), 0);
  ck_assert_double_lt(greatest_speed(&run), 0.7);
  run_destroy(&run);
}
END_TEST

int main(void) {
  TCase *tests = create_tests();
  tcase_add_loop_test(tests, slow_gas_stays_slow_and_raises_no_exception, 0, 2 * 3 * 3 * 3 * 2);
  return run_tests("steep cells", tests);
}
