/* Sod's tube, and the far field of the quadrant problems, against the exact Riemann solution. */
#include "../../examples/support/problems.h"
#include "riemann.h"

static struct riemann sod(int normal) {
  return solve_riemann((struct gas){.density = 1, .pressure = 1}, (struct gas){.density = 0.125, .pressure = 0.1},
                       normal);
}

static struct gas tube(const void *data, double time, const double position[3]) {
  const struct riemann *problem = data;
  return sample_riemann(problem, position[problem->normal] / time);
}

START_TEST(exact_solver_gives_the_known_states_of_sods_tube) {
  struct riemann problem = sod(0);
  ck_assert_double_eq_tol(problem.pressure, 0.30313, 1e-5);
  ck_assert_double_eq_tol(problem.velocity, 0.92745, 1e-5);
  ck_assert_double_eq_tol(sample_riemann(&problem, 0.5).density, 0.42632, 1e-5);
  ck_assert_double_eq_tol(sample_riemann(&problem, 1.752).density, 0.26557, 1e-5);
  ck_assert_double_eq(sample_riemann(&problem, 1.753).density, 0.125);
}
END_TEST

/* Along x, along y, and along the axis of a cylinder. */
static struct errors sod_errors(int form, int normal, size_t cells) {
  struct riemann problem = sod(normal);
  struct setup along_x1 = {.cells = {cells, 2}, .lower = {-0.5, 0}, .upper = {0.5, 1}};
  struct setup along_x2 = {.cells = {2, cells}, .lower = {0, -0.5}, .upper = {1, 0.5}};
  if (normal == 2) along_x1.grid = CYLINDRICAL, along_x1.sides[2] = AXIS, along_x1.sides[3] = WALL;
  return solve_for_errors(in_form(normal == 1 ? along_x2 : along_x1, form), (struct solution){tube, &problem}, 0.2);
}

START_TEST(sods_tube_converges_alike_along_each_direction) {
  struct errors errors[3];
  for (int level = 0; level < 3; level++) errors[level] = sod_errors(_i, 0, 100U << level);
  double order = log2(errors[0].density / errors[2].density) / 2;
  table_row("sod", "%s | %.2e | %.2e | %.2e | %.2f", forms[_i].name, errors[0].density, errors[1].density,
            errors[2].density, order);
  ck_assert_double_gt(order, 0.85); /* between the 2/3 of a contact and the 1 of a shock */
  ck_assert_double_gt(log2(errors[0].sum / errors[2].sum) / 2, 0.9);
  ck_assert_double_lt(errors[2].density, 2e-3);
  for (int normal = 1; normal < 3; normal++)
    ck_assert_double_eq_tol(sod_errors(_i, normal, 100).sum, errors[0].sum, 1e-10);
}
END_TEST

enum { NORTH, SOUTH, EAST, WEST, INTERFACES };

static struct gas far_field(const void *data, double time, const double position[3]) {
  const struct riemann *interfaces = data;
  double x = position[0], y = position[1];
  int nearest = fabs(y) > fabs(x) ? (y > 0 ? NORTH : SOUTH) : (x > 0 ? EAST : WEST);
  return tube(&interfaces[nearest], time, position);
}

/* Returns the time at which the fastest signal has gone 0.35 from the origin. */
static double solve_interfaces(const struct configuration *configuration, struct riemann interfaces[INTERFACES]) {
  static const int quadrants[INTERFACES][2] = {[NORTH] = {1, 0}, [SOUTH] = {2, 3}, [EAST] = {3, 0}, [WEST] = {2, 1}};
  double fastest = 0;
  for (int k = 0; k < INTERFACES; k++) {
    const double *left = configuration->gas[quadrants[k][0]], *right = configuration->gas[quadrants[k][1]];
    interfaces[k] = solve_riemann((struct gas){left[0], {left[1], left[2]}, left[3]},
                                  (struct gas){right[0], {right[1], right[2]}, right[3]}, k >= EAST);
    fastest = fmax(fastest, fastest_signal(&interfaces[k]));
  }
  return 0.35 / fastest;
}

/* The whole square is run, and judged in its outer rim. */
static double cartesian_error(struct solution solution, double time, size_t cells) {
  struct run run =
      solve((struct setup){.cells = {cells, cells}, .lower = {-0.5, -0.5}, .upper = {0.5, 0.5}}, solution, time);
  for (size_t c = 0; c < run.cells; c++)
    if (fmax(fabs(run.x1[c]), fabs(run.x2[c])) < 0.46) run.volume[c] = 0;
  double error = measure_errors(&run, solution, time).sum;
  run_destroy(&run);
  return error;
}

/* A ring that lies wholly in the far field, where every wave crosses the grid at a slant. */
static double polar_error(struct solution solution, double time, size_t cells) {
  struct setup ring = {.grid = POLAR,
                       .cells = {cells / 5, 4 * cells},
                       .lower = {0.6, 0},
                       .upper = {0.8, 2 * PI},
                       .sides = {EXACT, EXACT, PERIODIC, PERIODIC}};
  return solve_for_errors(ring, solution, time).sum;
}

static double sum_of_jumps(const struct riemann interfaces[INTERFACES]) {
  double sum = 0;
  for (int k = 0; k < INTERFACES; k++) {
    struct gas left = interfaces[k].left, right = interfaces[k].right;
    sum += fabs(left.density - right.density) + fabs(left.pressure - right.pressure) +
           hypot(left.velocity[0] - right.velocity[0], left.velocity[1] - right.velocity[1]);
  }
  return sum;
}

START_TEST(far_field_of_each_quadrant_problem_is_four_riemann_problems) {
  struct riemann interfaces[INTERFACES];
  struct solution solution = {far_field, interfaces};
  double time = solve_interfaces(&configurations[_i], interfaces), errors[2][2];
  for (int level = 0; level < 2; level++) {
    errors[0][level] = cartesian_error(solution, time, 50U << level);
    errors[1][level] = polar_error(solution, time, 50U << level);
  }
  table_row("far-field", "%d | %.3f | %.4f | %.4f | %.4f | %.4f", _i + 1, time, errors[0][0], errors[0][1],
            errors[1][0], errors[1][1]);
  for (int grid = 0; grid < 2; grid++) {
    ck_assert_double_lt(errors[grid][1], 0.75 * errors[grid][0]);
    ck_assert_double_lt(errors[grid][1], sum_of_jumps(interfaces) * 3 / 400); /* each 3 cells out of place, of 400 */
  }
}
END_TEST

/* Lax and Liu chose the states so that one wave parts each pair. A misprint in the table would raise a second. */
START_TEST(one_wave_parts_each_pair_of_quadrants) {
  struct riemann interfaces[INTERFACES];
  solve_interfaces(&configurations[_i], interfaces);
  for (int k = 0; k < INTERFACES; k++) {
    const struct riemann *problem = &interfaces[k];
    struct gas left = sample_riemann(problem, problem->velocity - 1e-9);
    struct gas right = sample_riemann(problem, problem->velocity + 1e-9);
    double contact = fabs(left.density / right.density - 1) +
                     fabs(left.velocity[1 - problem->normal] - right.velocity[1 - problem->normal]);
    int waves = (fabs(left.pressure / problem->left.pressure - 1) > 2e-3) + (contact > 2e-3) +
                (fabs(right.pressure / problem->right.pressure - 1) > 2e-3);
    ck_assert_msg(waves == 1, "configuration %d has %d waves at interface %d", _i + 1, waves, k);
  }
}
END_TEST

int main(void) {
  table_begin("sod", "Scheme | 100 cells | 200 | 400 | Order");
  table_begin("far-field", "Configuration | t | Cartesian, 50² | 100² | Polar, 10 × 200 | 20 × 400");
  TCase *tests = create_tests();
  tcase_add_test(tests, exact_solver_gives_the_known_states_of_sods_tube);
  tcase_add_loop_test(tests, sods_tube_converges_alike_along_each_direction, 0, FORMS);
  tcase_add_loop_test(tests, one_wave_parts_each_pair_of_quadrants, 0, CONFIGURATIONS);
  tcase_add_loop_test(tests, far_field_of_each_quadrant_problem_is_four_riemann_problems, 0, CONFIGURATIONS);
  return run_tests("riemann", tests);
}
