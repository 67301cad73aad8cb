/* The bodies' own motion. Gragg's midpoint rule is extrapolated to eighth order, in steps that are short beside the
 * fastest encounter, so an orbit is good to round-off whatever the gas's step. Nothing is carried between calls. */
#include "terms/bodies/bodies.h"
#include "terms/frame.h"
#include "terms/sheet/sheet.h"

#include <string.h>

/* The angle through which the fastest pair may turn in a step. */
static const double GREATEST_TURN = 0.05;
/* Bodies that need more steps than this for one of the gas's, or a step below this part of it, have collided. */
static const double MOST_STEPS = 1e6, LEAST_STEP = 0x1p-50;

struct system {
  const struct ccv_bodies *bodies;
  const struct ccv_body_list *list;
  const struct ccv_point_mass *point_masses, *centre; /* the second with the indirect term */
  double omega, stretch[3]; /* the frame's Coriolis force, and its outward force over the position */
};

double ccv_grown_part(const struct ccv_body_settings *settings, double time) {
  if (settings->growth_time == 0 || time >= settings->growth_time) return 1;
  const double root = sin(M_PI / 2 * ccv_max(time, 0) / settings->growth_time);
  return root * root;
}

static double squared_distance(const double a[3], const double b[3]) {
  return (a[0] - b[0]) * (a[0] - b[0]) + (a[1] - b[1]) * (a[1] - b[1]) + (a[2] - b[2]) * (a[2] - b[2]);
}

static void attract(double gm, const double source[3], double softening, const double at[3], double acceleration[3]) {
  const double squared = squared_distance(source, at) + softening * softening;
  if (gm == 0 || squared == 0) return; /* a collision is found by fastest_rate() */
  const double strength = gm / squared / sqrt(squared);
  for (int c = 0; c < 3; c++) acceleration[c] += strength * (source[c] - at[c]);
}

void ccv_find_mesh_acceleration(const struct ccv_model *model, const struct ccv_body_list *list, double time,
                                double acceleration[3]) {
  const struct ccv_bodies *bodies = ccv_bodies_of(model);
  const struct ccv_point_mass *centre = ccv_falling_mass(model);
  acceleration[0] = acceleration[1] = acceleration[2] = 0;
  for (size_t k = 0; centre && k < list->count; k++)
    attract(list->body[k].gm * ccv_grown_part(&bodies->settings[k], time), list->body[k].position, centre->softening,
            centre->position, acceleration);
}

/* Adds the list to a change of it, and finds the rate of change there. */
static void find_rates(const struct system *system, double time, struct ccv_phase *phase, struct ccv_phase *rates) {
  const size_t count = system->list->count;
  double gm[CCV_MAX_BODIES], mesh[3] = {0};
  for (size_t k = 0; k < count; k++) {
    const struct ccv_body *body = &system->list->body[k];
    for (int c = 0; c < 3; c++) {
      phase->of[k][c] += body->position[c];
      phase->of[k][3 + c] += body->velocity[c];
    }
    gm[k] = body->gm * ccv_grown_part(&system->bodies->settings[k], time);
    if (system->centre) attract(gm[k], phase->of[k], system->centre->softening, system->centre->position, mesh);
  }
  for (size_t k = 0; k < count; k++) {
    const double *x = phase->of[k], *v = x + 3;
    double *a = rates->of[k] + 3;
    for (int c = 0; c < 3; c++) {
      rates->of[k][c] = v[c];
      a[c] = system->stretch[c] * x[c] - mesh[c];
    }
    a[CCV_X] += 2 * system->omega * v[CCV_Y];
    a[CCV_Y] -= 2 * system->omega * v[CCV_X];
    for (const struct ccv_point_mass *mass = system->point_masses; mass; mass = mass->next)
      attract(mass->gm, mass->position, mass->softening, x, a);
    for (size_t other = 0; other < count; other++)
      if (other != k) attract(gm[other], phase->of[other], 0, x, a);
    if (system->bodies->places.is_axisymmetric) a[CCV_X] = a[CCV_Y] = 0;
  }
}

/* The change over a time, by the midpoint rule in an even number of steps. */
static void cross(const struct system *system, double time, double span, int steps, struct ccv_phase room[3],
                  struct ccv_phase *even) {
  const size_t count = system->list->count, bytes = count * sizeof *even->of;
  struct ccv_phase *odd = room, *phase = room + 1, *rates = room + 2;
  const double h = span / steps;
  memset(even, 0, bytes);
  memset(odd, 0, bytes);
  for (int step = 0; step < steps; step++) {
    struct ccv_phase *next = step % 2 ? even : odd;
    memcpy(phase, step % 2 ? odd : even, bytes);
    find_rates(system, time + step * h, phase, rates);
    for (size_t k = 0; k < count; k++)
      for (int c = 0; c < 6; c++) next->of[k][c] += (step ? 2 * h : h) * rates->of[k][c];
  }
}

static void take_step(const struct system *system, struct ccv_phase *room, double time, double span,
                      struct ccv_body_list *list) {
  /* They extrapolate from 2, 4, 6 and 8 steps to infinitely many. That of the last is 1 less the others. */
  static const double WEIGHT[CCV_ORBIT_LEVELS - 1] = {-1. / 360, 16. / 45, -729. / 280};
  for (int level = 0; level < CCV_ORBIT_LEVELS; level++)
    cross(system, time, span, 2 * (level + 1), room + CCV_ORBIT_LEVELS, room + level);
  for (size_t k = 0; k < list->count; k++)
    for (int c = 0; c < 6; c++) {
      const double finest = room[CCV_ORBIT_LEVELS - 1].of[k][c];
      double correction = 0;
      for (int level = 0; level + 1 < CCV_ORBIT_LEVELS; level++)
        correction += WEIGHT[level] * (room[level].of[k][c] - finest);
      (c < 3 ? list->body[k].position : list->body[k].velocity)[c % 3] += finest + correction;
    }
}

/* The square of the rate at which two masses fall towards each other, or pass each other. */
static double encounter(double gm, double squared_distance, double squared_speed) {
  if (gm == 0) return 0;
  return squared_distance > 0 ? (gm / sqrt(squared_distance) + squared_speed) / squared_distance : INFINITY;
}

/* Also gives the body that has it, and the other body, which is the same for a point mass. */
static double fastest_rate(const struct system *system, double time, size_t pair[2]) {
  const struct ccv_body *body = system->list->body;
  double most = ccv_max(4 * system->omega * system->omega, fabs(system->stretch[CCV_X]));
  for (size_t k = 0; k < system->list->count; k++) {
    const double growth_time = system->bodies->settings[k].growth_time;
    if (time < growth_time && time >= 0) most = ccv_max(most, 1 / growth_time / growth_time);
    for (const struct ccv_point_mass *mass = system->point_masses; mass; mass = mass->next) {
      const double own =
          encounter(mass->gm + (mass == system->centre ? body[k].gm : 0),
                    squared_distance(body[k].position, mass->position) + mass->softening * mass->softening,
                    squared_distance(body[k].velocity, (const double[3]){0}));
      if (own > most) {
        most = own;
        pair[0] = pair[1] = k;
      }
    }
    for (size_t other = 0; other < k; other++) {
      const double own =
          encounter(body[k].gm + body[other].gm, squared_distance(body[k].position, body[other].position),
                    squared_distance(body[k].velocity, body[other].velocity));
      if (own > most) {
        most = own;
        pair[0] = other;
        pair[1] = k;
      }
    }
  }
  return sqrt(most);
}

static int report_collision(const struct ccv_body_list *list, const size_t pair[2], double time) {
  const double *at = list->body[pair[0]].position;
  if (pair[0] == pair[1])
    ccv_set_error("body %zu falls into a point mass", pair[0]);
  else
    ccv_set_error("bodies %zu and %zu collide", pair[0], pair[1]);
  ccv_append_error(" at (X, Y, Z) = (%g, %g, %g), t = %.9g, or the orbit is far too fast for the gas's step", at[0],
                   at[1], at[2], time);
  return CUCURV_ERROR_UNPHYSICAL;
}

/* A shearing sheet gives Hill's equations. */
static void describe_frame(const struct ccv_model *model, struct system *system) {
  const bool is_sheet = ccv_sheet_of(model)->omega != 0;
  system->omega = is_sheet ? ccv_sheet_of(model)->omega : ccv_frame_of(model)->omega;
  const double squared = system->omega * system->omega;
  system->stretch[CCV_X] = is_sheet ? 2 * ccv_sheet_of(model)->shear * squared : squared;
  system->stretch[CCV_Y] = is_sheet ? 0 : squared;
  system->stretch[CCV_Z] = is_sheet ? -squared : 0;
}

int ccv_drift_bodies(const struct ccv_model *model, struct ccv_body_list *list, double time, double duration) {
  struct ccv_bodies *bodies = ccv_bodies_of(model);
  struct system system = {
      .bodies = bodies, .list = list, .point_masses = ccv_point_masses(model), .centre = ccv_falling_mass(model)};
  describe_frame(model, &system);
  double left = duration;
  for (int taken = 0; left > 0; taken++) {
    size_t pair[2] = {0};
    const double now = time + (duration - left), turn = fastest_rate(&system, now, pair) * left;
    const double span = left / ccv_max(1, ceil(turn / GREATEST_TURN));
    if (taken > MOST_STEPS || span < LEAST_STEP * duration) return report_collision(list, pair, now);
    take_step(&system, bodies->room, now, span, list);
    left -= span;
  }
  return CUCURV_OK;
}
