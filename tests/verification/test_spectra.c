/* The library's mass spectrum against the three that are known in closed form. The rotation law is l = r^alpha, so that
 * the gas below l is that within the radius whose square is q = l^(2 / alpha). */
#include "solution.h"

#define SIGMA 0.2 /* of the Gaussian, whose upper half has the mass sigma^3 sqrt(pi / 2) per radian */

static double cylinder_share(double q) { return q; }
static double sphere_share(double q) { return 1 - pow(1 - q, 1.5); }
static double gaussian_share(double q) { return 1 - exp(-q / (2 * SIGMA * SIGMA)); }

static const struct body {
  const char *name;
  double (*share)(double q);
  double alpha, sigma, mass; /* the mass is per radian */
  double bound;              /* of the error on 256 by 256 cells */
  struct setup setup;
} bodies[] = {
    {"uniform cylinder; cylindrical; α = 2", cylinder_share, 2, INFINITY, 0.5, 3.8e-3, {CYLINDRICAL, .upper = {1, 1}}},
    {"uniform sphere; spherical; α = 1/2", sphere_share, 0.5, INFINITY, 2.0 / 3, 3.8e-4, {SPHERICAL, .upper = {1, PI}}},
    {"Gaussian; oblate; α = 1",
     gaussian_share,
     1,
     SIGMA,
     SIGMA *SIGMA *SIGMA * 1.2533141373155,
     3.3e-3,
     {OBLATE, .upper = {1, PI / 2}}},
};

static struct gas body_gas(const void *data, double time, const double position[3]) {
  (void)time;
  const struct body *body = data;
  double r = position[0], density = exp(-pow(hypot(r, position[2]) / body->sigma, 2) / 2);
  return (struct gas){density, {0, pow(r, body->alpha - 1), 0}, density};
}

/* The greatest error of M(l) over the body's mass. */
static double find_error(const struct body *body, int variant, size_t cells) {
  enum { POINTS = 97 };
  struct setup setup = body->setup;
  setup.rotating = 1, setup.variant = variant, setup.cells[0] = setup.cells[1] = cells;
  struct run run = solve(setup, (struct solution){body_gas, body}, 0);
  double specific[POINTS], mass[POINTS], worst = 0;
  for (int k = 0; k < POINTS; k++) specific[k] = pow((k + 1.0) / POINTS, body->alpha);
  OK(cucurv_state_compute_mass_spectrum(run.state, POINTS, specific, mass));
  for (int k = 0; k < POINTS; k++)
    worst = fmax(worst, fabs(mass[k] / body->mass - body->share(pow(specific[k], 2 / body->alpha))));
  run_destroy(&run);
  return worst;
}

/* M(l) is a staircase, which is out by no more than a layer of cells. */
START_TEST(mass_spectrum_converges_to_the_closed_form) {
  const struct body *body = &bodies[_i];
  double errors[3];
  for (int level = 0; level < 3; level++) errors[level] = find_error(body, CUCURV_VARIANT_BALANCED, 64U << level);
  table_row("spectra", "%s | %.1e | %.1e | %.1e", body->name, errors[0], errors[1], errors[2]);
  ck_assert_double_lt(errors[2], body->bound);
  ck_assert_double_lt(errors[2], errors[0] / 3);
  ck_assert_double_eq_tol(find_error(body, CUCURV_VARIANT_PAPER, 64), errors[0], 1e-12);
}
END_TEST

int main(void) {
  table_begin("spectra", "Body; grid; law | 64² | 128² | 256²");
  TCase *tests = create_tests();
  tcase_add_loop_test(tests, mass_spectrum_converges_to_the_closed_form, 0, COUNT(bodies));
  return run_tests("spectra", tests);
}
