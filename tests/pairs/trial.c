#include "trial.h"

#include "custom_euler.h"

double posed_x2(const struct trial *trial, double time, double x2) {
  return trial->problem.domain->shape == CIRCLE ? x2 - trial->outside * (time - trial->problem.start_time) : x2;
}

struct point point_of_cell(const struct run *run, size_t cell) {
  struct point point = {.x = {run->x1[cell], run->x2[cell]}};
  cell_position(run, cell, point.position);
  for (size_t k = 0; k < 9; k++) point.basis[k / 3][k % 3] = run->basis[k * run->cells + cell];
  return point;
}

void to_primitive(const struct trial *trial, const struct point *point, struct gas gas, double *primitive) {
  gas.velocity[X] -= trial->outside * point->position[Y], gas.velocity[Y] += trial->outside * point->position[X];
  primitive[0] = gas.density;
  for (int d = 0; d < (trial->problem.physics & ROTATING ? 3 : 2); d++) {
    const double *unit = point->basis[d];
    primitive[1 + d] = gas.velocity[X] * unit[X] + gas.velocity[Y] * unit[Y] + gas.velocity[Z] * unit[Z];
  }
  if (trial->pressure) primitive[trial->pressure] = gas.pressure;
  initial_tracers(&trial->problem, point, trial->tracers, primitive + trial->own);
}

void lay(struct trial *trial, struct gas (*gas)(const struct problem *, const struct point *)) {
  for (size_t cell = 0; cell < trial->run.cells; cell++) {
    const struct point point = point_of_cell(&trial->run, cell);
    double primitive[MOST_VARIABLES] = {0};
    to_primitive(trial, &point, gas(&trial->problem, &point), primitive);
    for (size_t k = 0; k < trial->run.variables; k++) run_variable(&trial->run, k)[cell] = primitive[k];
  }
}

static int local_sound_speed(void *user, size_t n, const double *x1, const double *x2, double *speed) {
  const struct trial *trial = user;
  for (size_t k = 0; k < n; k++) {
    const struct point point = locate(trial->run.geometry, x1[k], x2[k]);
    const struct gas gas = balanced_gas(&trial->problem, &point);
    speed[k] = sqrt(gas.pressure / gas.density);
  }
  return 0;
}

static cucurv_physics *create_physics(struct trial *trial) {
  const int kind = trial->problem.physics;
  cucurv_physics *physics = NULL;
  if (value_of(&trial->meeting, PHYSICS) & CUSTOM)
    physics = create_custom_euler();
  else if (kind & ISOTHERMAL)
    OK((kind & ROTATING ? cucurv_physics_create_isothermal_rotating
                        : cucurv_physics_create_isothermal)(sqrt(trial->problem.temperature), &physics));
  else
    OK((kind & ROTATING ? cucurv_physics_create_euler_rotating : cucurv_physics_create_euler)(1.4, &physics));
  if (kind & LOCAL) OK(cucurv_physics_set_sound_speed_profile(physics, local_sound_speed, trial));
  OK(cucurv_physics_get_variables(physics, &trial->own));
  trial->pressure = kind & ISOTHERMAL ? 0 : trial->own - 1;
  trial->tracers = (size_t)value_of(&trial->meeting, TRACERS);
  for (size_t k = 0; k < trial->tracers; k++)
    OK(cucurv_physics_add_tracer(physics, k == 0 ? "first" : k == 1 ? "second" : "third"));
  return physics;
}

int create_trial(struct trial *trial, struct problem problem, struct meeting meeting, int refinement,
                 struct splitter *splitter) {
  const struct domain *domain = problem.domain;
  *trial = (struct trial){
      .problem = problem, .meeting = meeting, .refinement = refinement, .run.geometry = create_geometry(domain)};
  trial->outside = !value_of(&meeting, FRAME) && problem.is_round ? problem.omega : 0;
  struct setup setup = {.geometry = trial->run.geometry,
                        .physics = create_physics(trial),
                        .quadrature = value_of(&meeting, QUADRATURE),
                        .variant = value_of(&meeting, VARIANT),
                        .method = value_of(&meeting, METHOD)};
  for (int d = 0; d < 2; d++)
    setup.cells[d] = domain->cells[d] << refinement, setup.lower[d] = domain->lower[d],
    setup.upper[d] = domain->upper[d];
  for (int side = 0; side < 4; side++)
    setup.sides[side] = domain->sides[side] == FREE ? CUCURV_BOUNDARY_WALL : domain->sides[side];
  trial->run = run_create_block(setup, splitter);
  for (int kind = 0; kind < KINDS; kind++) {
    const int status = meeting.of[kind]->equip ? meeting.of[kind]->equip(trial, value_of(&meeting, kind)) : CUCURV_OK;
    if (status) return status;
  }
  OK(cucurv_state_set_time(trial->run.state, problem.start_time));
  lay(trial, initial_gas);
  run_set(&trial->run);
  return CUCURV_OK;
}

void destroy_trial(struct trial *trial) { run_destroy(&trial->run); }

void restart_trial(struct trial *trial, struct splitter *splitter) {
  struct run old = trial->run;
  double time = 0, amounts[MOST_VARIABLES];
  OK(create_trial(trial, trial->problem, trial->meeting, trial->refinement, splitter));
  cucurv_state *state = trial->run.state;
  OK(cucurv_state_get_conserved(old.state, old.field));
  OK(cucurv_state_set_conserved(state, old.field));
  OK(cucurv_state_get_time(old.state, &time));
  OK(cucurv_state_set_time(state, time));
  if (value_of(&trial->meeting, BODIES)) put_body(&trial->run, body_of(&old));
  for (int counter = 0; counter <= CUCURV_COUNTER_FLOORS; counter++)
    OK(cucurv_state_set_counter(state, counter, run_count(&old, counter)));
  for (int account = 0; account <= CUCURV_ACCOUNT_SPLIT_SOURCES; account++) {
    OK(cucurv_state_get_budget(old.state, account, amounts));
    OK(cucurv_state_set_budget(state, account, amounts));
  }
  run_destroy(&old);
}
