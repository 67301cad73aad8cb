/* A planet that grows, and feels the gas. It starts in the midst of the mesh, or on its axis. Where it has
 * a Hill sphere, that is tapered, and its softening goes as the root of its distance. Round a central mass it is light
 * enough to be spared the axisymmetric pull. */
#include "trial.h"

static const double SOFTENING = 0.5, GROWTH_TIME = 0.4, CONSTANT = 0.3;
static const double HEAVY_GM = 0.08, LIGHT_GM = 0.015;
static const double HILL_TAPER = 2, SOFTENING_RADIUS = 0.6, FLARING_INDEX = -0.5;

static bool has_hill_sphere(const struct trial *trial) {
  return trial->problem.gm > 0 || is_sheet(trial->problem.domain);
}

/* Adds the velocity of a rotation about the Z axis. */
static void spin(double omega, const double position[3], double velocity[3]) {
  velocity[X] -= omega * position[Y], velocity[Y] += omega * position[X];
}

int add_body(struct trial *trial, int on) {
  (void)on;
  const double gm = trial->problem.gravity == CENTRAL_MASS ? LIGHT_GM : HEAVY_GM;
  const bool on_axis = trial->problem.domain->shape == MERIDIAN;
  const double position[3] = {on_axis ? 0 : 0.7, on_axis ? 0 : 0.3, on_axis ? 0.4 : 0};
  double velocity[3] = {on_axis ? 0 : -0.2, on_axis ? 0 : 0.5, on_axis ? -0.3 : 0};
  cucurv_scheme *scheme = trial->run.scheme;
  size_t body = 0;
  spin(trial->outside, position, velocity);
  if (!value_of(&trial->meeting, SELF_GRAVITY)) OK(cucurv_scheme_set_gravitational_constant(scheme, CONSTANT));
  OK(cucurv_scheme_add_body(scheme, gm, position, velocity, SOFTENING, &body));
  OK(cucurv_scheme_set_body_growth_time(scheme, body, GROWTH_TIME));
  if (has_hill_sphere(trial)) {
    OK(cucurv_scheme_set_body_softening_law(scheme, body, SOFTENING_RADIUS, FLARING_INDEX));
    OK(cucurv_scheme_set_body_hill_taper(scheme, body, HILL_TAPER));
  }
  return cucurv_scheme_set_body_feels_gas(scheme, body, 1);
}

struct body body_of(const struct run *run) {
  struct body body = {0};
  size_t count = 0;
  OK(cucurv_scheme_get_body_count(run->scheme, &count));
  if (count) OK(cucurv_state_get_body(run->state, 0, &body.gm, body.position, body.velocity));
  return body;
}

void put_body(struct run *run, struct body body) {
  OK(cucurv_state_set_body(run->state, 0, body.gm, body.position, body.velocity));
}

void add_frame_to_body(struct trial *trial, struct body before, double dt) {
  const double omega = trial->problem.omega;
  if (!value_of(&trial->meeting, BODIES) || value_of(&trial->meeting, FRAME) || trial->outside == omega) return;
  struct body body = body_of(&trial->run);
  double acceleration[2] = {0};
  for (int pass = 0; pass < 2; pass++) { /* that in the middle of the step */
    const double vx = (before.velocity[X] + body.velocity[X] + dt * acceleration[X]) / 2;
    const double vy = (before.velocity[Y] + body.velocity[Y] + dt * acceleration[Y]) / 2;
    acceleration[X] = omega * (omega * (before.position[X] + body.position[X]) / 2 + 2 * vy);
    acceleration[Y] = omega * (omega * (before.position[Y] + body.position[Y]) / 2 - 2 * vx);
  }
  for (int c = 0; c < 2; c++)
    body.position[c] += dt * dt / 2 * acceleration[c], body.velocity[c] += dt * acceleration[c];
  put_body(&trial->run, body);
}

/* The square of the softening, and its rate of change. */
static double squared_softening(const struct trial *trial, const struct body *body, double *rate) {
  const double *x = body->position, *v = body->velocity, distance = hypot(hypot(x[X], x[Y]), x[Z]);
  *rate = 0;
  if (!has_hill_sphere(trial)) return SOFTENING * SOFTENING;
  *rate = SOFTENING * SOFTENING / SOFTENING_RADIUS * (x[X] * v[X] + x[Y] * v[Y] + x[Z] * v[Z]) / distance;
  return SOFTENING * SOFTENING / SOFTENING_RADIUS * distance;
}

static double potential_per_gm(const struct trial *trial, const struct body *body, const double position[3]) {
  double rate = 0, squared = squared_softening(trial, body, &rate);
  for (int c = 0; c < 3; c++) squared += pow(position[c] - body->position[c], 2);
  return -1 / sqrt(squared);
}

/* The body has no periodic images, so gas that a ring's shift carries over the ends of a Cartesian x2 jumps in
 * potential. The sides' accounts hold only what the fluxes carry. This is that power, per unit of gm. */
static double power_of_jump(const struct trial *trial, const struct body *body) {
  const struct run *run = &trial->run;
  const struct domain *domain = trial->problem.domain;
  const size_t rings = domain->cells[0] << trial->refinement;
  double power = 0;
  for (size_t i = 0; i < rings; i++) {
    const double x = run->x1[i], density = (run->field[i] + run->field[run->cells - rings + i]) / 2;
    double mass = 0, momentum = 0;
    for (size_t cell = i; cell < run->cells; cell += rings)
      mass += run->field[cell], momentum += run->field[cell] * run_variable(run, 2)[cell];
    power += density * momentum / mass *
             (potential_per_gm(trial, body, (double[]){x, domain->lower[1], 0}) -
              potential_per_gm(trial, body, (double[]){x, domain->upper[1], 0}));
  }
  return power * (domain->upper[0] - domain->lower[0]) / (double)rings;
}

/* The gas's potential energy changes as the body moves against its pull, as it grows, and with its softening. */
void find_reaction(struct trial *trial, double time, double *power, double momenta[2]) {
  const struct run *run = &trial->run;
  const enum shape shape = trial->problem.domain->shape;
  const struct body body = body_of(run);
  const double growth = time < GROWTH_TIME ? body.gm * PI / (2 * GROWTH_TIME) * sin(PI * time / GROWTH_TIME) : 0;
  const double gm = body.gm * pow(sin(PI / 2 * fmin(time / GROWTH_TIME, 1)), 2);
  double force[3], widening = 0;
  squared_softening(trial, &body, &widening);
  OK(cucurv_state_compute_force_on_gas(run->state, 0, force));
  *power = 0;
  for (int c = 0; c < 3; c++) force[c] /= shape == MERIDIAN ? 2 * PI : 1, *power += force[c] * body.velocity[c];
  for (size_t cell = 0; cell < run->cells; cell++) {
    double position[3];
    cell_position(run, cell, position);
    const double potential = potential_per_gm(trial, &body, position);
    *power += run->field[cell] * run->volume[cell] * (growth * potential - gm * widening / 2 * pow(potential, 3));
  }
  if (shape == PLANE && value_of(&trial->meeting, ORBITAL_ADVECTION)) *power += gm * power_of_jump(trial, &body);
  momenta[0] = force[shape == MERIDIAN ? Z : X];
  momenta[1] = shape == CIRCLE ? body.position[X] * force[Y] - body.position[Y] * force[X] : force[Y];
}
