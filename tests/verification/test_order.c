/* Second order on smooth exact solutions, in every geometry and every form of the scheme. */
#include "solution.h"

#include <stdio.h>

/* Gas in rigid rotation at a uniform pressure flies apart freely, whatever its density. The data is the contrast of a
 * Gaussian cloud in it. */
static struct gas expansion(const void *data, double time, const double position[3]) {
  double contrast = *(const double *)data, r = position[0], z = position[2], s = 1 + time * time;
  double cloud = 1 + contrast * exp(-2 * (r * r / s + (z - 0.3) * (z - 0.3)));
  return (struct gas){cloud / s, {time * r / s, r / s, 0}, pow(s, -1.4)};
}

/* An isentropic vortex in a wind. */
static struct gas vortex(const void *data, double time, const double position[3]) {
  (void)data;
  const double wind[2] = {0.6, 0.3}, radius = 0.4, strength = 0.5;
  double x = (position[0] - 0.8 - wind[0] * time) / radius, y = (position[1] - 0.8 - wind[1] * time) / radius;
  double spin = strength * exp((1 - x * x - y * y) / 2), temperature = 1 - spin * spin / 7;
  return (struct gas){pow(temperature, 2.5), {wind[0] - spin * y, wind[1] + spin * x, 0}, pow(temperature, 3.5)};
}

static struct gas wind(const void *data, double time, const double position[3]) {
  (void)time, (void)position;
  const double *velocity = data;
  return (struct gas){1, {velocity[0], velocity[1], velocity[2]}, 1};
}

enum stretch { EVEN, LOG_X1, SINH_X2 };

struct domain {
  const char *name;
  int grid, stretch;
  double lower[2], upper[2];
  int sides[4];
};

static const struct domain meridional_domains[] = {
    {"cylindrical", CYLINDRICAL, EVEN, {0, 0}, {1, 1}, {EXACT, EXACT, AXIS, EXACT}},
    {"spherical", SPHERICAL, EVEN, {0.3, 0}, {1.2, PI}, {EXACT, EXACT, AXIS, AXIS}},
    {"oblate", OBLATE, EVEN, {0, PI / 8}, {0.88, PI / 2}, {EXACT, EXACT, EXACT, AXIS}},
    {"prolate", PROLATE, EVEN, {0.3, 0}, {1, PI}, {EXACT, EXACT, AXIS, AXIS}},
    {"spherical, log r", SPHERICAL, LOG_X1, {-1.2, 0}, {0.2, PI}, {EXACT, EXACT, AXIS, AXIS}},
    {"cylindrical, sinh r", CYLINDRICAL, SINH_X2, {0, 0}, {1, 1.5}, {EXACT, EXACT, AXIS, EXACT}},
};

static const struct domain flat_domains[] = {
    {"Cartesian", CARTESIAN, EVEN, {0, 0}, {2, 2}, {EXACT, EXACT, EXACT, EXACT}},
    {"polar", POLAR, EVEN, {0.5, 0}, {2.2, PI / 2}, {EXACT, EXACT, EXACT, EXACT}},
    {"polar, log r", POLAR, LOG_X1, {-0.7, 0}, {0.8, PI / 2}, {EXACT, EXACT, EXACT, EXACT}},
    {"Cartesian, sinh y", CARTESIAN, SINH_X2, {0, 0.5}, {2, 2}, {EXACT, EXACT, EXACT, EXACT}},
};

static const struct domain windy_domains[] = {
    {"polar, through the origin", POLAR, EVEN, {0, 0}, {1, 2 * PI}, {POLE, EXACT, PERIODIC, PERIODIC}},
    {"spherical, along the axis", SPHERICAL, EVEN, {0.3, 0}, {1, PI}, {EXACT, EXACT, AXIS, AXIS}},
};

static cucurv_geometry *create_geometry(const struct domain *domain) {
  cucurv_geometry *base = create_grid(domain->grid), *stretched = NULL;
  if (domain->stretch == EVEN) return base;
  if (domain->stretch == LOG_X1)
    OK(cucurv_geometry_create_logarithmic(base, CUCURV_DIRECTION_X1, &stretched));
  else
    OK(cucurv_geometry_create_sinh(base, CUCURV_DIRECTION_X2, 0.5, &stretched));
  cucurv_geometry_destroy(base);
  return stretched;
}

struct study {
  const char *table;
  struct solution solution;
  int rotating;
  double time;
  size_t cells; /* of the coarser grid; the finer has twice as many a side */
  double least_order;
};

static double find_error(const struct study *study, const struct domain *domain, int form, size_t cells) {
  struct setup setup = {.geometry = create_geometry(domain), .rotating = study->rotating, .cells = {cells, cells}};
  memcpy(setup.lower, domain->lower, sizeof setup.lower);
  memcpy(setup.upper, domain->upper, sizeof setup.upper);
  memcpy(setup.sides, domain->sides, sizeof setup.sides);
  return solve_for_errors(in_form(setup, form), study->solution, study->time).sum;
}

static void expect_order(const struct study *study, const struct domain *domain) {
  char row[256] = "";
  double order[FORMS];
  for (int form = 0; form < FORMS; form++) {
    double fine = find_error(study, domain, form, 2 * study->cells);
    order[form] = log2(find_error(study, domain, form, study->cells) / fine);
    snprintf(row + strlen(row), sizeof row - strlen(row), " | %.1e (%.2f)", fine, order[form]);
  }
  table_row(study->table, "%s%s", domain->name, row);
  for (int form = 0; form < FORMS; form++)
    ck_assert_msg(order[form] >= study->least_order, "%s; %s: order %.2f", domain->name, forms[form].name, order[form]);
}

START_TEST(uniform_gas_expands_at_second_order) {
  const double contrast = 0;
  expect_order(&(struct study){"expansion", {expansion, &contrast}, 1, 0.25, 24, 1.8}, &meridional_domains[_i]);
}
END_TEST

START_TEST(cloud_expands_at_second_order) {
  const double contrast = 2;
  size_t cells = meridional_domains[_i].grid == PROLATE ? 64 : 32; /* its cells are twice as wide at the cloud */
  expect_order(&(struct study){"cloud", {expansion, &contrast}, 1, 0.25, cells, 1.8}, &meridional_domains[_i]);
}
END_TEST

START_TEST(vortex_crosses_the_grid_at_second_order) {
  expect_order(&(struct study){"vortex", {vortex, NULL}, 0, 0.4, 32, 1.8}, &flat_domains[_i]);
}
END_TEST

START_TEST(error_of_a_uniform_wind_falls_with_the_cell_size) {
  static const double velocities[][3] = {{0.4, 0.3, 0}, {0, 0, 0.5}};
  expect_order(&(struct study){"wind", {wind, velocities[_i]}, 0, 0.2, 24, 1.7}, &windy_domains[_i]);
}
END_TEST

int main(void) {
  const char *tables[] = {"expansion", "cloud", "vortex", "wind"};
  char heading[256] = "Grid";
  for (int form = 0; form < FORMS; form++)
    snprintf(heading + strlen(heading), sizeof heading - strlen(heading), " | %s", forms[form].name);
  for (int k = 0; k < COUNT(tables); k++) table_begin(tables[k], heading);
  TCase *tests = create_tests();
  tcase_add_loop_test(tests, uniform_gas_expands_at_second_order, 0, COUNT(meridional_domains));
  tcase_add_loop_test(tests, cloud_expands_at_second_order, 0, COUNT(meridional_domains));
  tcase_add_loop_test(tests, vortex_crosses_the_grid_at_second_order, 0, COUNT(flat_domains));
  tcase_add_loop_test(tests, error_of_a_uniform_wind_falls_with_the_cell_size, 0, COUNT(windy_domains));
  return run_tests("order", tests);
}
