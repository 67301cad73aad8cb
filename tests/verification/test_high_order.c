/* The errors of WENO-Z and MP5, on smooth flows and at shocks. */
#include "averages.h"
#include "muscl.h"
#include "riemann.h"

enum { LINEAR = CUCURV_RECONSTRUCTION_LINEAR, WENOZ = CUCURV_RECONSTRUCTION_WENOZ, MP5 = CUCURV_RECONSTRUCTION_MP5 };
enum { CONTACT = CUCURV_FLUX_CONTACT, LHLLC = CUCURV_FLUX_LHLLC };

static struct setup periodic_square(size_t cells, double lower, double upper) {
  return (struct setup){.cells = {cells, cells},
                        .lower = {lower, lower},
                        .upper = {upper, upper},
                        .sides = {PERIODIC, PERIODIC, PERIODIC, PERIODIC}};
}

static void report(const char *problem, struct setup setup, double value) {
  table_row("high-order", "%s | %s | %s | %.3g", problem, reconstruction_names[setup.reconstruction],
            flux_names[setup.flux], value);
}

/* Loop tests count through both reconstructions, with each flux from the contact flux on. */
static struct setup in_case(struct setup setup, int index) {
  return with_scheme(setup, WENOZ + index % 2, (CONTACT + index / 2) % 3);
}

/* It is back in its place at t = 16. */
static struct gas vortex(const void *data, double time, const double at[3]) {
  (void)data, (void)time;
  double spin = 5 / (2 * PI) * exp((1 - at[0] * at[0] - at[1] * at[1]) / 2), heat = 1 - 0.4 * spin * spin / 2.8;
  return (struct gas){pow(heat, 2.5), {1 - at[1] * spin, 1 + at[0] * spin, 0}, pow(heat, 3.5)};
}

START_TEST(vortex_crosses_the_box_with_little_error) {
  struct setup setup = in_case(periodic_square(128, -8, 8), _i);
  double error = error_of_averages(setup, (struct solution){vortex, NULL}, 16, 0);
  report("vortex, 128²", setup, error);
  ck_assert_double_lt(error, 8.2e-5);
}
END_TEST

static struct gas sound(const void *data, double time, const double at[3]) {
  (void)data;
  double wave = 1e-6 * sin(2 * PI * (at[0] + 2 * at[1] - sqrt(5) * time));
  return (struct gas){1 + wave, {wave / sqrt(5), 2 * wave / sqrt(5), 0}, 1 / 1.4 + wave};
}

START_TEST(sound_keeps_its_shape_for_five_periods) {
  struct setup setup = in_case(periodic_square(64, 0, 1), _i);
  double error = error_of_averages(setup, (struct solution){sound, NULL}, sqrt(5), 0);
  report("sound, 64²", setup, error);
  ck_assert_double_lt(error, 2.6e-9);
}
END_TEST

/* Short steps of the fourth-order method leave the error to the reconstruction. */
START_TEST(sound_converges_at_fifth_order) {
  const struct solution solution = {sound, NULL};
  double errors[2] = {0, 0};
  for (int level = 0; level < 2; level++) {
    struct setup setup = in_case(periodic_square(24U << level, 0, 1), _i);
    setup.method = CUCURV_METHOD_SSPRK104;
    struct run run = solve_from_averages(setup, solution, 0);
    OK(cucurv_integrator_set_cfl(run.integrator, 0.1));
    OK(cucurv_integrator_advance(run.integrator, run.state, 0.3));
    run_get(&run);
    double *exact = average_solution(&run, solution, 0.3);
    for (size_t c = 0; c < run.cells; c++) errors[level] += run.volume[c] * fabs(run.field[c] - exact[c]);
    free(exact);
    run_destroy(&run);
  }
  report("order of convergence for sound", in_case((struct setup){0}, _i), log2(errors[0] / errors[1]));
  ck_assert_double_gt(log2(errors[0] / errors[1]), 4.8);
}
END_TEST

/* A Gaussian excess of pressure about a point on the axis, at rest at first. With f(s) = s exp(-s^2 / w^2), the excess
 * is [f(r - t) + f(r + t)] / 2r. Only its density is used after time 0. */
static struct gas ball_of_sound(const void *data, double time, const double at[3]) {
  const double r = hypot(hypot(at[0], at[1]), at[2] - *(const double *)data), width = 0.1;
  double excess = 0;
  for (int sign = -1; sign <= 1; sign += 2)
    excess += 1e-6 * (r + sign * time) * exp(-pow((r + sign * time) / width, 2)) / (2 * r);
  return (struct gas){1 + excess, {0}, 1 / 1.4 + excess};
}

static const struct ball {
  const char *name;
  double height, bound;
  struct setup setup;
} balls[] = {
    {"ball of sound, cylindrical, over linear",
     0,
     1. / 6,
     {CYLINDRICAL, .cells = {96, 48}, .lower = {-1, 0}, .upper = {1, 1}, .sides = {WALL, WALL, AXIS, WALL}}},
    {"ball of sound, spherical, over linear",
     0.9,
     0.075,
     {SPHERICAL, .cells = {80, 80}, .lower = {0.1, 0}, .upper = {1.7, PI / 2}, .sides = {WALL, WALL, AXIS, WALL}}},
    {"ball of sound through the origin, over linear",
     0.2,
     0.088,
     {SPHERICAL, .cells = {48, 32}, .upper = {1, PI}, .sides = {AXIS, WALL, AXIS, AXIS}}},
    {"ball of sound, oblate, over linear",
     0.9,
     0.14,
     {OBLATE, .cells = {80, 80}, .upper = {1.3, PI / 2}, .sides = {WALL, WALL, WALL, AXIS}}},
};

START_TEST(ball_of_sound_gains_on_curved_grids) {
  const struct ball *ball = &balls[_i];
  const struct solution solution = {ball_of_sound, &ball->height};
  double linear = error_of_averages(with_scheme(ball->setup, LINEAR, CONTACT), solution, 0.5, 0), ratio[2];
  for (int k = 0; k < 2; k++) {
    ratio[k] = error_of_averages(in_case(ball->setup, k), solution, 0.5, 0) / linear;
    report(ball->name, in_case(ball->setup, k), ratio[k]);
  }
  ck_assert_double_lt(fmax(ratio[0], ratio[1]), ball->bound);
}
END_TEST

/* Each stays within the range of its exact solution, and the density, which only falls, never rises again by more. */
START_TEST(sods_tube_overshoots_by_less_than_a_hundredth) {
  const struct riemann exact =
      solve_riemann((struct gas){.density = 1, .pressure = 1}, (struct gas){.density = 0.125, .pressure = 0.1}, 0);
  struct setup setup = in_case((struct setup){.cells = {200, 1}, .lower = {-0.5, 0}, .upper = {0.5, 1}}, _i);
  struct run run = run_create(setup);
  for (size_t c = 0; c < run.cells; c++) {
    const struct gas *gas = run.x1[c] < 0 ? &exact.left : &exact.right;
    run_variable(&run, 0)[c] = gas->density, run_variable(&run, 3)[c] = gas->pressure;
  }
  run_set(&run);
  OK(cucurv_integrator_advance(run.integrator, run.state, 0.2));
  run_get(&run);
  double overshoot = 0, lowest[2] = {1, 1};
  for (size_t c = 0; c < run.cells; c++) {
    const double speed = run_variable(&run, 1)[c] / exact.velocity;
    overshoot = fmax(overshoot, fmax(speed - 1, -speed));
    for (size_t k = 0; k < 2; k++) {
      const double value = run_variable(&run, 3 * k)[c], end = k ? exact.right.pressure : exact.right.density;
      lowest[k] = fmin(lowest[k], value);
      overshoot = fmax(overshoot, fmax(value - lowest[k], end - value) / (1 - end));
    }
  }
  report("Sod's overshoot, 200 cells", setup, overshoot);
  ck_assert_double_lt(overshoot, 0.0085);
  run_destroy(&run);
}
END_TEST

static struct gas shock_and_ripples(const void *data, double time, const double at[3]) {
  (void)data, (void)time;
  return at[0] < -4 ? (struct gas){3.857143, {2.629369, 0, 0}, 10.33333}
                    : (struct gas){1 + 0.2 * sin(5 * at[0]), {0}, 1};
}

/* It has no exact solution. Another solver stands in for one, on sixteen times the cells. */
START_TEST(shu_and_oshers_shock_leaves_its_ripples) {
  enum { CELLS = 400, FINER = 16, FINE_CELLS = CELLS * FINER };
  static double fine[FINE_CELLS][3];
  const struct setup tube = {.cells = {CELLS, 1}, .lower = {-5, 0}, .upper = {5, 1}};
  const double width = 10.0 / FINE_CELLS, time = 1.8;
  for (int c = 0; c < FINE_CELLS; c++) {
    const struct gas gas = shock_and_ripples(NULL, 0, (double[3]){-5 + (c + 0.5) * width});
    fine[c][0] = gas.density, fine[c][1] = gas.velocity[0], fine[c][2] = gas.pressure;
  }
  advance_plane_flow(FINE_CELLS, width, time, fine);
  for (int index = 0; index < 4; index++) {
    const struct setup setup = in_case(tube, index);
    struct run run = solve_from_averages(setup, (struct solution){shock_and_ripples, NULL}, time);
    double error = 0;
    for (size_t c = 0; c < CELLS; c++) {
      double mean = 0;
      for (size_t k = 0; k < FINER; k++) mean += fine[c * FINER + k][0] / FINER;
      error += fabs(run.field[c] - mean) / CELLS;
    }
    report("Shu and Osher, 400 cells", setup, error);
    ck_assert_double_lt(error, setup.reconstruction == WENOZ ? 0.0156 : 0.019);
    run_destroy(&run);
  }
}
END_TEST

int main(void) {
  table_begin("high-order", "Problem | Reconstruction | Flux | Error");
  const int all = tables_are_wanted();
  TCase *tests = create_tests();
  tcase_add_loop_test(tests, vortex_crosses_the_box_with_little_error, all ? 0 : 1, all ? 4 : 3);
  tcase_add_loop_test(tests, sound_keeps_its_shape_for_five_periods, all ? 0 : 1, all ? 4 : 3);
  tcase_add_loop_test(tests, sound_converges_at_fifth_order, 0, all ? 6 : 2);
  /* The last grid has a focus, whose small cells make it slow. */
  tcase_add_loop_test(tests, ball_of_sound_gains_on_curved_grids, 0, COUNT(balls) - !all);
  tcase_add_loop_test(tests, sods_tube_overshoots_by_less_than_a_hundredth, 0, 6);
  tcase_add_test(tests, shu_and_oshers_shock_leaves_its_ripples);
  return run_tests("high order", tests);
}
