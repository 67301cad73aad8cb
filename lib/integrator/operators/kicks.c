/* The turns of the terms that have memory in the state, as bodies do. The gas kicks them for half the step, they drift
 * for all of it, and the gas kicks them for the other half.
 *
 * When the flow is halved, nothing moves while its stages run. The momentum that a potential gives the gas in them is
 * then that of their mean density, and a term takes exactly that from its own account. So the first kick, and with it
 * the drift, waits for the flow's first half. */
#include "integrator/operators/rings.h"

static struct ccv_stage_input gas_at(const struct ccv_step *step, double time) {
  return (struct ccv_stage_input){time, step->mean_density.at ? step->mean_density : step->field};
}

static int kick_and_drift(const struct ccv_step *step) {
  const struct ccv_stage_input gas = gas_at(step, step->time);
  return ccv_begin_step(step->integrator->model, &gas, step->dt, step->end);
}

static int begin(void *data, struct ccv_step *step, struct ccv_place place) {
  (void)data, (void)place;
  return ccv_load_state(step->integrator->model, step->state->terms, step->time);
}

static int kick(void *data, struct ccv_step *step, const struct ccv_turn *turn) {
  (void)data;
  if (turn->part == CCV_FIRST_HALF) return ccv_shifts_orbits(step->integrator) ? CUCURV_OK : kick_and_drift(step);
  const struct ccv_stage_input gas = gas_at(step, step->end);
  return ccv_end_step(step->integrator->model, &gas);
}

static void commit(const void *data, const struct ccv_step *step) {
  (void)data;
  ccv_store_state(step->integrator->model, step->state->terms);
}

const struct ccv_operator ccv_kicks_operator = {.keeps_field = true, .begin = begin, .advance = kick, .commit = commit};

static bool drifts_between_halves(const void *data, const cucurv_integrator *integrator) {
  (void)data;
  return ccv_shifts_orbits(integrator);
}

static int drift(void *data, struct ccv_step *step, const struct ccv_turn *turn) {
  (void)data;
  return turn->part == CCV_FIRST_HALF ? kick_and_drift(step) : CUCURV_OK;
}

const struct ccv_operator ccv_drift_operator = {.keeps_field = true, .is_on = drifts_between_halves, .advance = drift};
