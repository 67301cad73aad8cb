/* Runs a part that has been added through a door, and prints its error. */
#include "physics/physics.h"

#include <cucurv.h>
#include <stdio.h>
#include <string.h>

int cucurv_scheme_set_drag(cucurv_scheme *scheme, double rate);
int cucurv_integrator_set_mixing(cucurv_integrator *integrator, double rate);
int cucurv_physics_create_polytrope(double index, cucurv_physics **physics);

enum { N1 = 64, N2 = 6, CELLS = N1 * N2 };
static const double GAMMA = 1.4;

static void check(int status) {
  if (!status) return;
  (void)fprintf(stderr, "%s\n", cucurv_last_error());
  exit(1);
}

static void find_pressure(const cucurv_physics *gas, ptrdiff_t n, const double *density, const double *heat,
                          double *pressure) {
  (void)gas, (void)density;
  for (ptrdiff_t c = 0; c < n; c++) pressure[c] = (GAMMA - 1) * heat[c];
}

static cucurv_physics *ideal_gas(bool is_inlined) {
  static struct ccv_eos by_lines;
  cucurv_physics *gas = NULL;
  by_lines = ccv_ideal_eos;
  by_lines.is_inlined = false;
  by_lines.pressure = find_pressure;
  check(ccv_create_gas(is_inlined ? &ccv_ideal_eos : &by_lines, false, NULL, 0, &gas));
  gas->gamma = GAMMA;
  return gas;
}

struct run {
  cucurv_scheme *scheme;
  cucurv_state *state;
  cucurv_integrator *integrator;
  double field[4][CELLS];
};

/* A periodic unit square. */
static void create(struct run *run, cucurv_physics *gas) {
  cucurv_geometry *geometry = NULL;
  cucurv_mesh *mesh = NULL;
  check(cucurv_geometry_create_cartesian(&geometry));
  check(cucurv_mesh_create(geometry, (size_t[]){N1, N2}, (double[]){0, 0}, (double[]){1, 1}, CUCURV_QUADRATURE_MIDPOINT,
                           &mesh));
  check(cucurv_scheme_create(mesh, gas, CUCURV_VARIANT_BALANCED, &run->scheme));
  for (int side = 0; side < 4; side++) check(cucurv_scheme_set_boundary(run->scheme, side, CUCURV_BOUNDARY_PERIODIC));
  check(cucurv_state_create(run->scheme, &run->state));
  check(cucurv_integrator_create(run->scheme, CUCURV_METHOD_SSPRK3, &run->integrator));
  cucurv_geometry_destroy(geometry);
  cucurv_mesh_destroy(mesh);
  cucurv_physics_destroy(gas);
}

static double wave(int cell) { return sin(2 * M_PI * (cell % N1 + 0.5) / N1); }

/* From a density of 1 and a velocity that are both changed by the wave, in steps that no limit shortens. */
static void advance(struct run *run, double bump, double velocity, double swing, double time) {
  for (int c = 0; c < CELLS; c++) {
    run->field[0][c] = 1 + bump * wave(c);
    run->field[1][c] = velocity + swing * wave(c);
    run->field[2][c] = swing * wave(c + c / N1);
    run->field[3][c] = 1;
  }
  check(cucurv_state_set_primitive(run->state, run->field[0]));
  for (int step = 0; step < 500; step++) check(cucurv_integrator_step(run->integrator, run->state, time / 500, NULL));
  check(cucurv_state_get_primitive(run->state, run->field[0]));
  cucurv_integrator_destroy(run->integrator);
  cucurv_state_destroy(run->state);
  cucurv_scheme_destroy(run->scheme);
}

static double error_of(const double *values, double mean, double amplitude) {
  double worst = 0;
  for (int c = 0; c < CELLS; c++) worst = fmax(worst, fabs(values[c] - (mean + amplitude * wave(c))));
  return worst;
}

/* Shocks between a wall and a far field, with viscosity, gravity and floors that act. */
static void run_harshly(struct run *run, cucurv_physics *gas, int reconstruction, int flux) {
  const bool has_energy = gas->energy != CCV_NONE;
  create(run, gas);
  check(cucurv_scheme_set_reconstruction(run->scheme, reconstruction));
  check(cucurv_scheme_set_flux(run->scheme, flux));
  check(cucurv_scheme_set_boundary(run->scheme, CUCURV_SIDE_X1_LOWER, CUCURV_BOUNDARY_WALL));
  check(cucurv_scheme_set_boundary_state(run->scheme, CUCURV_SIDE_X1_UPPER, -INFINITY, INFINITY,
                                         CUCURV_BOUNDARY_FAR_FIELD, (double[]){1.5, -0.2, 0, 2}));
  check(cucurv_scheme_set_viscosity(run->scheme, 1e-3));
  check(cucurv_scheme_add_uniform_gravity(run->scheme, (double[]){-1, 0, 0}));
  check(cucurv_scheme_set_floor(run->scheme, 0, 0.7));
  if (has_energy) check(cucurv_scheme_set_floor(run->scheme, 3, 0.7));
  advance(run, 0.2, 0, 0.8, 0.3);
}

static double compare(bool is_ideal, int reconstruction, int flux) {
  static struct run runs[2];
  cucurv_physics *gas[2] = {is_ideal ? ideal_gas(true) : NULL, is_ideal ? ideal_gas(false) : NULL};
  if (!is_ideal) check(cucurv_physics_create_isothermal(1, &gas[0]));
  if (!is_ideal) check(cucurv_physics_create_polytrope(1, &gas[1]));
  for (int k = 0; k < 2; k++) run_harshly(&runs[k], gas[k], reconstruction, flux);
  double worst = 0;
  for (int k = 0; k < 4; k++)
    for (int c = 0; c < CELLS; c++) worst = fmax(worst, fabs(runs[0].field[k][c] - runs[1].field[k][c]));
  return worst;
}

static double run_case(const char *name) {
  static struct run run;
  if (strcmp(name, "sound") == 0) { /* a standing wave, until it passes through zero */
    cucurv_physics *gas = NULL;
    check(cucurv_physics_create_polytrope(2, &gas));
    create(&run, gas);
    check(cucurv_scheme_set_reconstruction(run.scheme, CUCURV_RECONSTRUCTION_MP5));
    advance(&run, 1e-6, 0, 0, 0.25 / sqrt(2));
    return error_of(run.field[0], 1, 0) / 1e-6;
  }
  create(&run, ideal_gas(true));
  if (strcmp(name, "drag") == 0) {
    check(cucurv_scheme_set_drag(run.scheme, 2));
    advance(&run, 0, 1, 0, 0.5);
    return error_of(run.field[1], exp(-1), 0);
  }
  check(cucurv_scheme_set_flux(run.scheme, CUCURV_FLUX_CONTACT));
  check(cucurv_integrator_set_mixing(run.integrator, 2));
  advance(&run, 0.5, 0, 0, 0.5);
  return error_of(run.field[0], 1, 0.5 * exp(-1));
}

int main(int count, char **words) {
  const double error =
      count == 4 ? compare(strcmp(words[1], "ideal") == 0, words[2][0] - '0', words[3][0] - '0') : run_case(words[1]);
  return printf("%.17g\n", error) < 0;
}
