/* How a run gets the features that take callbacks or data. */
#include "trial.h"

/* The gas in balance, moving inward through a side. */
static void gas_beyond(const struct trial *trial, int side, const struct point *point, double speed,
                       double *primitive) {
  to_primitive(trial, point, balanced_gas(&trial->problem, point), primitive);
  primitive[1 + side / 2] += side % 2 ? -speed : speed;
}

static int piston(void *user, int side, double time, size_t n, const double *x1, const double *x2,
                  const double *const *inner, double *const *ghost) {
  (void)inner;
  const struct trial *trial = user;
  const struct domain *domain = trial->problem.domain;
  for (size_t k = 0; k < n; k++) {
    const struct point point = locate(trial->run.geometry, x1[k], posed_x2(trial, time, x2[k]));
    const double along =
        domain->sides[2] == CUCURV_BOUNDARY_PERIODIC ? cos(2 * PI * fraction_at(domain, 1, point.x[1])) : 0;
    double primitive[MOST_VARIABLES] = {0};
    gas_beyond(trial, side, &point, 0.1 * cos(3 * time) * (1 + 0.5 * along), primitive);
    for (size_t v = 0; v < trial->run.variables; v++) ghost[v][k] = primitive[v];
  }
  return 0;
}

/* A state is the same all along its part, so a stratified side takes several. */
static int set_states(struct trial *trial, int side, int boundary) {
  enum { PARTS = 8 };
  const struct domain *domain = trial->problem.domain;
  const int across = side / 2, along = !across, walls = boundary == CUCURV_BOUNDARY_INFLOW ? 2 : 0;
  int status = CUCURV_OK;
  for (int part = walls; !status && part < PARTS - walls; part++) {
    const double from = coordinate_at(domain, along, (double)part / PARTS),
                 to = coordinate_at(domain, along, (part + 1.0) / PARTS);
    double x[2], primitive[MOST_VARIABLES] = {0};
    x[across] = coordinate_at(domain, across, side % 2), x[along] = (from + to) / 2;
    const struct point point = locate(trial->run.geometry, x[0], x[1]);
    gas_beyond(trial, side, &point, 0.1, primitive);
    status = cucurv_scheme_set_boundary_state(trial->run.scheme, side, from, to, boundary, primitive);
  }
  return status;
}

int set_sides(struct trial *trial, int boundary) {
  int status = CUCURV_OK;
  for (int side = 0; !status && side < 4; side++) {
    if (trial->problem.domain->sides[side] != FREE) continue;
    if (boundary == CUCURV_BOUNDARY_CALLBACK)
      status = cucurv_scheme_set_boundary_callback(trial->run.scheme, side, -INFINITY, INFINITY, piston, trial);
    else if (boundary == CUCURV_BOUNDARY_INFLOW || boundary == CUCURV_BOUNDARY_FAR_FIELD)
      status = set_states(trial, side, boundary);
    else
      status = cucurv_scheme_set_boundary(trial->run.scheme, side, boundary);
  }
  return status;
}

static int potential_of_well(void *user, double time, size_t n, const double *x1, const double *x2, double *potential) {
  const struct trial *trial = user;
  for (size_t k = 0; k < n; k++) potential[k] = well(&trial->problem, time, x1[k], posed_x2(trial, time, x2[k]));
  return 0;
}

int add_gravity(struct trial *trial, int gravity) {
  const struct problem *problem = &trial->problem;
  cucurv_scheme *scheme = trial->run.scheme;
  switch (gravity) {
  case UNIFORM: return cucurv_scheme_add_uniform_gravity(scheme, problem->acceleration);
  case STATIC_WELL: return cucurv_scheme_add_potential(scheme, potential_of_well, trial);
  case MOVING_WELL: return cucurv_scheme_add_moving_potential(scheme, potential_of_well, trial);
  default: return cucurv_scheme_add_point_mass(scheme, problem->gm, problem->centre, problem->softening);
  }
}

static int centrifugal_potential(void *user, double time, size_t n, const double *x1, const double *x2,
                                 double *potential) {
  (void)time;
  const struct trial *trial = user;
  for (size_t k = 0; k < n; k++) {
    const struct point point = locate(trial->run.geometry, x1[k], x2[k]);
    potential[k] = -pow(trial->problem.omega * hypot(point.position[X], point.position[Y]), 2) / 2;
  }
  return 0;
}

static int coriolis_force(void *user, double time, size_t n, const double *x1, const double *x2,
                          const double *const *primitive, const double *const *conserved, double *const *rate,
                          double *max_step) {
  (void)time, (void)x1, (void)x2, (void)primitive, (void)max_step;
  const double twice = 2 * ((const struct trial *)user)->problem.omega;
  for (size_t k = 0; k < n; k++) rate[1][k] = twice * conserved[2][k], rate[2][k] = -twice * conserved[1][k];
  return 0;
}

int set_frame(struct trial *trial, int on) {
  cucurv_scheme *scheme = trial->run.scheme;
  if (on) return cucurv_scheme_set_rotating_frame(scheme, trial->problem.omega);
  if (trial->outside == trial->problem.omega) return CUCURV_OK;
  OK(cucurv_scheme_add_potential(scheme, centrifugal_potential, trial));
  return cucurv_scheme_add_source(scheme, coriolis_force, trial);
}

static int varying_viscosity(void *user, double time, size_t n, const double *x1, const double *x2,
                             const double *const *primitive, double *viscosity) {
  const struct trial *trial = user;
  for (size_t k = 0; k < n; k++)
    viscosity[k] = 2e-3 * (1 + 0.7 * wave(trial->problem.domain, 3 * time, x1[k], posed_x2(trial, time, x2[k]))) *
                   primitive[0][k] / (1 + primitive[0][k]);
  return 0;
}

int set_viscosity(struct trial *trial, int law) {
  cucurv_scheme *scheme = trial->run.scheme;
  if (law == CONSTANT_VISCOSITY) return cucurv_scheme_set_viscosity(scheme, 1e-3);
  if (law == ALPHA_VISCOSITY) return cucurv_scheme_set_alpha_viscosity(scheme, 4e-3, 1);
  return cucurv_scheme_set_viscosity_callback(scheme, varying_viscosity, trial);
}

static int source(void *user, double time, size_t n, const double *x1, const double *x2, const double *const *primitive,
                  const double *const *conserved, double *const *rate, double *max_step) {
  (void)conserved;
  const struct trial *trial = user;
  for (size_t k = 0; k < n; k++) {
    const struct forcing forcing = forcing_at(&trial->problem, time, x1[k], posed_x2(trial, time, x2[k]));
    rate[2][k] = primitive[0][k] * forcing.push;
    if (trial->pressure) rate[trial->pressure][k] = primitive[0][k] * (forcing.push * primitive[2][k] + forcing.heat);
    if (trial->tracers == DYE_AND_AGE) rate[trial->own + 1][k] = primitive[0][k] * AGEING / trial->problem.duration;
  }
  *max_step = ldexp(0.1, -trial->refinement);
  return 0;
}

int add_source(struct trial *trial, int kind) {
  return (kind == 2 ? cucurv_scheme_add_block_source : cucurv_scheme_add_source)(trial->run.scheme, source, trial);
}

/* Towards the gas in balance, in the outer two thirds along x1. The zone is round where a twin may turn against it. */
static int add_relaxation(struct trial *trial) {
  const struct domain *domain = trial->problem.domain;
  struct run *run = &trial->run;
  double *rate = doubles(run->cells);
  for (size_t cell = 0; cell < run->cells; cell++) {
    const double depth = fmax(0, 1.5 * fraction_at(domain, 0, run->x1[cell]) - 0.5);
    const bool is_ring = domain->shape == CIRCLE && trial->problem.is_round;
    rate[cell] = 4 * pow(depth, 3) * (is_ring ? 1 : 2 + cos(2 * PI * fraction_at(domain, 1, run->x2[cell])));
  }
  lay(trial, balanced_gas);
  const int status = cucurv_scheme_add_relaxation(run->scheme, rate, trial->own, (int[]){0, 1, 2, 3, 4}, run->field);
  free(rate);
  return status;
}

/* A smooth flow stays smooth only if even its densest gas cools slowly. */
static int add_cooling(const struct trial *trial) {
  const struct problem *problem = &trial->problem;
  double densest = 1;
  for (int k = 0; problem->flow == SMOOTH && k < 4; k++) {
    const struct point point = locate(trial->run.geometry, coordinate_at(problem->domain, 0, k % 2 ? 0.99 : 0.01),
                                      coordinate_at(problem->domain, 1, k < 2 ? 0.5 : 0.99));
    densest = fmax(densest, balanced_gas(problem, &point).density);
  }
  const double losses[] = {1e-6 / densest, 3e-3 / densest, 2 / densest};
  return cucurv_scheme_add_cooling(trial->run.scheme, 3, (double[]){1e-7, 0.01, 1}, losses);
}

/* A drag along x1 that comes and goes, and turns what it takes into heat. */
static int split_source(void *user, double time, double duration, size_t n, const double *x1, const double *x2,
                        const double *const *primitive, double *const *conserved) {
  (void)primitive;
  const struct trial *trial = user;
  const double middle = time + duration / 2;
  for (size_t k = 0; k < n; k++)
    conserved[1][k] *=
        exp(-10 * duration * forcing_at(&trial->problem, middle, x1[k], posed_x2(trial, middle, x2[k])).heat);
  return 0;
}

int add_split_terms(struct trial *trial, int terms) {
  cucurv_scheme *scheme = trial->run.scheme;
  int status = terms & RELAXATION ? add_relaxation(trial) : CUCURV_OK;
  if (!status && terms & COOLING) status = add_cooling(trial);
  return !status && terms & SPLIT_SOURCE ? cucurv_scheme_add_split_source(scheme, split_source, trial) : status;
}

int hold_equilibrium(struct trial *trial, int on) {
  (void)on;
  lay(trial, balanced_gas);
  return cucurv_scheme_set_equilibrium(trial->run.scheme, trial->run.field);
}

/* Both are idle in the smooth flow. The high ones touch the thin part of the harsh flow from its start. */
int set_floors(struct trial *trial, int height) {
  const double density = height == HIGH_FLOORS ? 0.01 : 1e-8;
  const int status = cucurv_scheme_set_floor(trial->run.scheme, 0, density);
  return status || !trial->pressure ? status
                                    : cucurv_scheme_set_floor(trial->run.scheme, trial->pressure, 1e-6 * density);
}
