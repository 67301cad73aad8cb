/* One step: attempts, until one stands. It depends on nothing but the state, so a restart gives the same bits. */
#include "integrator/rescue.h"

#include <string.h>

static int take_turn(struct ccv_step *step, ptrdiff_t index, struct ccv_turn turn) {
  const struct ccv_operator_use use = step->integrator->advancing.each[index];
  return use.does->advance(use.data, step, &turn);
}

static int attempt(struct ccv_step *step) {
  const ptrdiff_t last = step->integrator->advancing.count - 1;
  step->field = step->start;
  step->owner = NULL;
  step->mishaps = (struct ccv_mishaps){0};
  ccv_clear_tally(step->integrator);
  TRY(ccv_choose_size(step));
  const double half = 0.5 * step->dt;
  for (ptrdiff_t k = 0; k < last; k++) TRY(take_turn(step, k, (struct ccv_turn){CCV_FIRST_HALF, step->time, half}));
  TRY(take_turn(step, last, (struct ccv_turn){CCV_WHOLE_STEP, step->time, step->dt}));
  for (ptrdiff_t k = last - 1; k >= 0; k--)
    TRY(take_turn(step, k, (struct ccv_turn){CCV_SECOND_HALF, step->time + half, half}));
  return CUCURV_OK;
}

static int make_attempts(struct ccv_step *step) {
  for (;;) {
    const int status = attempt(step);
    if (!status) return CUCURV_OK;
    TRY(ccv_plan_retry(step, status));
  }
}

static int commit(const struct ccv_step *step) {
  cucurv_state *state = step->state;
  TRY(ccv_book_tally(step->integrator, state));
  CCV_EACH_OPERATOR(use, step->integrator->active, commit) use->does->commit(use->data, step);
  ccv_state_end_step(state, step->owner);
  state->counter[CUCURV_COUNTER_STEPS]++;
  state->counter[CUCURV_COUNTER_SHORTER_STEPS] += step->retries.shorter_steps;
  state->stepping = *ccv_settings_of(step->integrator);
  state->time = step->end;
  return CUCURV_OK;
}

int ccv_step(cucurv_integrator *integrator, cucurv_state *state, double dt_max, double t_end, double *dt) {
  TRY(ccv_prepare(integrator->scheme));
  struct ccv_step step = {.integrator = integrator,
                          .state = state,
                          .start = ccv_state_begin_step(state),
                          .time = state->time,
                          .dt_max = ccv_min(dt_max, t_end - state->time),
                          .t_end = t_end};
  TRY(ccv_begin_operators(&step));
  char earlier_error[CCV_MESSAGE_SIZE]; /* an attempt that is overcome is no failure of the host's call */
  memcpy(earlier_error, cucurv_last_error(), sizeof earlier_error);
  TRY(make_attempts(&step));
  if (strcmp(earlier_error, cucurv_last_error()) != 0) cucurv_set_last_error(earlier_error);
  *dt = step.dt;
  return commit(&step);
}
