/* A state's bodies. */
#include "state/state.h"

#include "terms/bodies/bodies.h"

#include <cucurv/bodies.h>
#include <string.h>

static struct ccv_body_list *list_of(const cucurv_state *state) {
  return ccv_term_state(state->model, &ccv_bodies_term, state->terms);
}

static const struct ccv_body *body_of(const cucurv_state *state, size_t body) {
  return &(body < list_of(state)->count ? list_of(state) : &ccv_bodies_of(state->model)->added)->body[body];
}

int cucurv_state_set_body(cucurv_state *state, size_t body, double gm, const double position[3],
                          const double velocity[3]) {
  NOT_NULL(state);
  NOT_NULL(position);
  NOT_NULL(velocity);
  const struct ccv_bodies *bodies = ccv_bodies_of(state->model);
  struct ccv_body made;
  TRY(ccv_require_idle(state->model));
  TRY(ccv_require_body(state->model, body));
  TRY(ccv_make_body(state->model, &bodies->places, gm, position, velocity, &made));
  ccv_complete_bodies(bodies, list_of(state), list_of(state));
  list_of(state)->body[body] = made;
  return CUCURV_OK;
}

int cucurv_state_get_body(const cucurv_state *state, size_t body, double *gm, double position[3], double velocity[3]) {
  NOT_NULL(state);
  NOT_NULL(gm);
  NOT_NULL(position);
  NOT_NULL(velocity);
  TRY(ccv_require_body(state->model, body));
  const struct ccv_body *found = body_of(state, body);
  *gm = found->gm;
  memcpy(position, found->position, sizeof found->position);
  memcpy(velocity, found->velocity, sizeof found->velocity);
  return CUCURV_OK;
}

/* The body's gm at the state's time, which turns a pull into a force. */
static double present_gm(const cucurv_state *state, size_t body) {
  return body_of(state, body)->gm * ccv_grown_part(&ccv_bodies_of(state->model)->settings[body], state->time);
}

static int require_force(const cucurv_state *state, size_t body) {
  TRY(ccv_require_idle(state->model));
  TRY(ccv_require_body(state->model, body));
  TRY(ccv_require_no_own_image(state->model, body, body_of(state, body)));
  return body_of(state, body)->gm > 0 ? ccv_require_resolved(state->model, body, body_of(state, body)) : CUCURV_OK;
}

int cucurv_state_compute_body_force(const cucurv_state *state, size_t body, double force[3]) {
  NOT_NULL(state);
  NOT_NULL(force);
  TRY(require_force(state, body));
  const struct ccv_stage_input gas = {.time = state->time, .field = state->field};
  const double gm = present_gm(state, body);
  struct ccv_body_list list;
  double pull[3] = {0};
  ccv_complete_bodies(ccv_bodies_of(state->model), list_of(state), &list);
  if (gm > 0) TRY(ccv_find_pull_on_body(state->model, &gas, &list, body, pull));
  for (int c = 0; c < 3; c++) force[c] = gm * pull[c];
  return CUCURV_OK;
}

int cucurv_state_compute_force_on_gas(const cucurv_state *state, size_t body, double force[3]) {
  NOT_NULL(state);
  NOT_NULL(force);
  TRY(require_force(state, body));
  const struct ccv_pull_request request = {
      .well = ccv_well_of(body_of(state, body), &ccv_bodies_of(state->model)->settings[body])};
  const double gm = present_gm(state, body);
  double pull[3] = {0};
  if (gm > 0) TRY(ccv_sum_pull(state->model, state->field, &request, pull));
  for (int c = 0; c < 3; c++) force[c] = -gm * pull[c];
  return CUCURV_OK;
}
