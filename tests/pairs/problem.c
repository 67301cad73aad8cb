#include "problem.h"

bool has_third_momentum(const struct meeting *meeting) {
  const int physics = value_of(meeting, PHYSICS);
  return physics & ROTATING || (physics & LOCAL && domain_of(meeting)->shape == MERIDIAN);
}

static void choose_gravity(struct problem *problem) {
  if (problem->gravity == UNIFORM) problem->acceleration[problem->domain->shape == MERIDIAN ? Z : X] = -0.2;
  if (problem->gravity == CENTRAL_MASS || problem->gravity == OFFSET_MASS) problem->gm = 0.4, problem->softening = 0.7;
  if (problem->gravity == OFFSET_MASS) problem->centre[X] = 0.6;
}

struct problem pose(const struct meeting *meeting, enum flow flow) {
  struct problem problem = {.domain = domain_of(meeting),
                            .flow = flow,
                            .physics = value_of(meeting, PHYSICS) | (has_third_momentum(meeting) ? ROTATING : 0),
                            .gravity = value_of(meeting, GRAVITY),
                            .duration = (const double[]){[SMOOTH] = 0.3, [HARSH] = 0.6, [COLD] = 2}[flow],
                            .longest_step = flow == SMOOTH ? 0.1 : INFINITY};
  const enum shape shape = problem.domain->shape;
  choose_gravity(&problem);
  problem.is_round =
      shape == MERIDIAN || (shape == CIRCLE && problem.gravity != UNIFORM && problem.gravity != OFFSET_MASS);
  problem.omega = value_of(meeting, FRAME) ? 0.65 : 0;
  problem.spin = problem.is_round && (shape == CIRCLE || problem.physics & ROTATING) ? 0.9 : problem.omega;
  problem.temperature = 0.25;
  return problem;
}

/* It starts while a body grows, and when shearing sides have slid apart. A pole or a focus makes the steps short. */
struct problem pose_briefly(const struct meeting *meeting) {
  struct problem problem = pose(meeting, SMOOTH);
  const int geometry = value_of(meeting, GEOMETRY);
  const bool has_small_cells = geometry == DISK || geometry == PROLATE_FOCUS;
  problem.start_time = 0.2;
  problem.duration = has_small_cells ? 0.004 : 0.012;
  problem.longest_step = problem.duration;
  return problem;
}

struct point locate(const cucurv_geometry *geometry, double x1, double x2) {
  struct point point = {.x = {x1, x2}};
  OK(cucurv_geometry_get_positions(geometry, 1, &x1, &x2, point.position, (double *)point.basis));
  return point;
}

double well(const struct problem *problem, double time, double x1, double x2) {
  if (problem->gravity == MOVING_WELL) return 0.1 * wave(problem->domain, 1 + 2 * time, x1, x2);
  return problem->gravity == STATIC_WELL ? -0.15 * window(problem->domain, x1, x2) : 0;
}

double static_potential(const struct problem *problem, const struct point *point) {
  double potential = problem->gravity == STATIC_WELL ? well(problem, 0, point->x[0], point->x[1]) : 0;
  double squared = problem->softening * problem->softening;
  for (int c = 0; c < 3; c++) {
    potential -= problem->acceleration[c] * point->position[c];
    squared += (point->position[c] - problem->centre[c]) * (point->position[c] - problem->centre[c]);
  }
  return problem->gm > 0 ? potential - problem->gm / sqrt(squared) : potential;
}

struct forcing forcing_at(const struct problem *problem, double time, double x1, double x2) {
  const struct domain *domain = problem->domain;
  const double here = wave(domain, 2 - 3 * time, x1, x2), s = fraction_at(domain, 1, x2);
  /* A push along x2 must vanish on an axis, and at a pole. */
  const double reach = domain->shape == MERIDIAN ? 4 * s * (1 - s) : domain->shape == CIRCLE ? x1 : 1;
  return (struct forcing){0.4 * reach * (here + 0.5 * window(domain, x1, x2)), 0.2 * here * here};
}

/* The temperature is a function of the potential in the frame that turns with the gas, so the pressure is one too. */
struct gas balanced_gas(const struct problem *problem, const struct point *point) {
  const double x = point->position[X], y = point->position[Y], turning = problem->spin - problem->omega;
  const double height =
      (static_potential(problem, point) - problem->spin * problem->spin * (x * x + y * y) / 2) / problem->temperature;
  const bool is_even = problem->physics & ISOTHERMAL && !(problem->physics & LOCAL);
  const double warmth = is_even ? 1 : 1 + height / 32, pressure = is_even ? exp(-height) : pow(warmth, -32);
  const double shearing = is_sheet(problem->domain) ? SHEAR * SHEET_OMEGA : 0;
  return (struct gas){pressure / warmth, {-turning * y, (turning - shearing) * x, 0}, problem->temperature * pressure};
}

static void stir(const struct problem *problem, const struct point *point, double strength, struct gas *gas) {
  const double x = point->position[X], y = point->position[Y],
               w = strength * window(problem->domain, point->x[0], point->x[1]);
  const double stirring[][3] = {[PLANE] = {0.1, -0.1 * x, 0.2},
                                [CURVED] = {0.1, -0.1, 0.2},
                                [CIRCLE] = {0.1 - 0.4 * y, 0.4 * x, 0.2},
                                [MERIDIAN] = {0.1 * x, 0.2 * x, 0.1}};
  for (int c = 0; c < 3; c++) gas->velocity[c] += w * stirring[problem->domain->shape][c];
  if (problem->domain->shape == PLANE && problem->domain->sides[2] != FREE) gas->velocity[Y] += 0.7 * w;
  if (is_sheet(problem->domain)) gas->velocity[X] += 0.15 * strength; /* through the sides */
}

struct gas initial_gas(const struct problem *problem, const struct point *point) {
  struct gas gas = balanced_gas(problem, point);
  const double lump = wave(problem->domain, 0, point->x[0], point->x[1]);
  if (problem->flow == SMOOTH) {
    gas.density *= 1 + 0.2 * lump, gas.pressure *= 1 + 0.1 * lump;
    stir(problem, point, 1, &gas);
    return gas;
  }
  gas.density = problem->flow == HARSH && lump > 0.1 ? 0.01 : 1;
  gas.pressure = 1e-6 * gas.density;
  if (problem->flow == HARSH) stir(problem, point, 4, &gas);
  return gas;
}

static double stain(const struct problem *problem, const struct point *point, double phase) {
  const double lump = wave(problem->domain, phase, point->x[0], point->x[1]);
  return problem->flow == SMOOTH ? 0.6 + 0.3 * lump : lump > 0.1;
}

/* The first is the dye. The age starts as that does, and two other species share what it leaves. */
void initial_tracers(const struct problem *problem, const struct point *point, size_t count, double *fractions) {
  for (size_t k = 0; k < count; k++) fractions[k] = stain(problem, point, 0.7);
  if (count != THREE_SPECIES) return;
  fractions[1] = (1 - fractions[0]) * stain(problem, point, -1.1);
  fractions[2] = 1 - fractions[0] - fractions[1];
}
