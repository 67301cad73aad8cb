/* A planet raises a spiral wake in a disk, opens a gap, and migrates. The grid is centred on the star, and falls with
 * it. The star's GM is 1, so the planet's first orbit, at r = 1, takes 2 pi. */
#include "support/example.h"

static const double aspect_ratio = 0.05, inner_radius = 0.4, outer_radius = 2.5;

static int sound_speed(void *user, size_t n, const double *r, const double *phi, double *speed) {
  (void)user, (void)phi;
  for (size_t k = 0; k < n; k++) speed[k] = aspect_ratio / sqrt(r[k]);
  return 0;
}

static void steady_disk(const void *user, const struct point *point, double *primitive) {
  (void)user;
  primitive[0] = 1;
  primitive[2] = sqrt((1 - aspect_ratio * aspect_ratio) / point->x1);
}

static void damping_rate(const void *user, const struct point *point, double *rate) {
  (void)user;
  const double r = point->x1, depth = fmax((0.5 - r) / (0.5 - inner_radius), (r - 2.1) / (outer_radius - 2.1));
  *rate = depth > 0 ? 3 * depth * depth / (r * sqrt(r)) : 0;
}

/* Draws the gas near the walls back to the steady disk, after de Val-Borro et al. (2006). They then reflect no wake,
 * and the gas that viscosity brings inward does not pile up. */
static void damp_waves(cucurv_scheme *scheme) {
  double *rate = sample_gas(scheme, damping_rate, NULL), *targets = sample_gas(scheme, steady_disk, NULL);
  check(cucurv_scheme_add_relaxation(scheme, rate, 3, (const int[]){0, 1, 2}, targets));
  free(rate), free(targets);
}

static int report_each_orbit(void *planet, cucurv_state *state, double dt) {
  double time = 0, gm = 0, x[3], v[3];
  check(cucurv_state_get_time(state, &time));
  if (floor(time / (2 * PI)) == floor((time - dt) / (2 * PI))) return 0;
  check(cucurv_state_get_body(state, *(const size_t *)planet, &gm, x, v));
  printf("t = %.4f: the planet's semi-major axis is %.6f\n", time,
         1 / (2 / hypot(x[0], x[1]) - (v[0] * v[0] + v[1] * v[1]) / (1 + gm)));
  return 0;
}

int main(int argc, char **argv) {
  int orbital_advection = 1;
  double mass = 1e-3, disk = 2e-3, alpha = 4e-3;
  size_t planet = 0;
  const struct option options[] = {
      {"--mass", "of the planet, over the star's", .number = &mass, .least = 1e-12, .greatest = 0.01},
      {"--disk", "surface density, in the star's mass; 0 holds the orbit", .number = &disk, .greatest = 0.1},
      {"--alpha", "viscosity", .number = &alpha, .greatest = 1},
      {"--orbital-advection", "longer steps", .integer = &orbital_advection,
       .words = (const char *[]){"off", "on", NULL}},
      {0}};
  struct example example = {.name = "planet",
                            .summary = "A planet that migrates in a locally isothermal disk.",
                            .cells = {128, 384},
                            .end_time = 20 * PI,
                            .reconstruction = CUCURV_RECONSTRUCTION_MP5,
                            .flux = CUCURV_FLUX_LHLLC,
                            .options = options,
                            .hook = report_each_orbit,
                            .user = &planet};
  parse_options(&example, argc, argv);

  cucurv_geometry *geometry = NULL;
  cucurv_mesh *mesh = NULL;
  cucurv_physics *physics = NULL;
  const double lower[2] = {inner_radius, -PI}, upper[2] = {outer_radius, PI};
  check(cucurv_geometry_create_polar(&geometry));
  check(cucurv_mesh_create(geometry, example.cells, lower, upper, example.quadrature, &mesh));
  check(cucurv_physics_create_isothermal(aspect_ratio, &physics));
  check(cucurv_physics_set_sound_speed_profile(physics, sound_speed, NULL));

  cucurv_scheme *scheme = create_scheme(&example, mesh, physics);
  set_sides(scheme, CUCURV_BOUNDARY_WALL, CUCURV_BOUNDARY_WALL, CUCURV_BOUNDARY_PERIODIC, CUCURV_BOUNDARY_PERIODIC);
  check(cucurv_scheme_set_alpha_viscosity(scheme, alpha, 1));
  damp_waves(scheme);

  const double origin[3] = {0, 0, 0}, position[3] = {1, 0, 0}, velocity[3] = {0, sqrt(1 + mass), 0};
  const double cell = fmax((outer_radius - inner_radius) / (double)example.cells[0], 2 * PI / (double)example.cells[1]);
  const double softening = fmax(0.6 * aspect_ratio, 0.75 * cell); /* a coarse mesh needs more */
  check(cucurv_scheme_add_point_mass(scheme, 1, origin, 0));
  check(cucurv_scheme_add_body(scheme, mass, position, velocity, softening, &planet));
  check(cucurv_scheme_set_body_softening_law(scheme, planet, 1, 0));
  check(cucurv_scheme_set_body_hill_taper(scheme, planet, 1));
  check(cucurv_scheme_set_indirect_term(scheme, 1));
  if (disk > 0) { /* the surface density is 1, so G sets the disk's mass */
    check(cucurv_scheme_set_gravitational_constant(scheme, disk));
    check(cucurv_scheme_set_body_feels_gas(scheme, planet, 1));
  }

  cucurv_state *state = create_state(scheme, steady_disk, NULL);
  cucurv_integrator *integrator = NULL;
  check(cucurv_integrator_create(scheme, example.method, &integrator));
  check(cucurv_integrator_set_orbital_advection(integrator, orbital_advection));
  run_example(&example, integrator, state);
  destroy_run(geometry, mesh, physics, scheme, state, integrator);
  return 0;
}
