/* One step, and the attempts that it may take.
 *
 * The size comes out of the first sweep, which therefore stores the rate of change and not a stage. So a step depends
 * on nothing but the state, and a restart gives the same bits. Split terms act before that sweep, and need the size
 * first; a survey of the state guesses it, and the sweep checks it. */
#include "integrator/integrator.h"

#include <string.h>

/* How often a step is halved before the last rescue may act, at the full step again, and how often it may fail. */
enum { HALVINGS_BEFORE_HEATING = 2, MOST_FAILURES = 8 };
/* By what factor the waves may outgrow a step that needs a repair. */
enum { MOST_SPEED_UP = 2 };
/* By what factor a guessed step may exceed that of the waves: cell averages show slightly slower ones than faces do. */
static const double GUESS_TOLERANCE = 1 + 1.0 / 32;
/* A limit that a shorter step has not met either falls with the step. It is then undercut by this factor. */
static const double UNDERCUT = 0.9;

static int sweep_unchecked(const struct ccv_step *step, const struct ccv_job *job, struct ccv_outcome *outcome) {
  int status = ccv_sweep(step->integrator->scheme->sweeper, job, outcome);
  if (status == CCV_SHORTER_STEP) ccv_append_error(", t = %.9g", job->time);
  return !status || status == CCV_SHORTER_STEP ? status : ccv_explain_failure(step->integrator->model, job, status);
}

static int survey(const struct ccv_step *step, struct ccv_view field, double time, struct ccv_outcome *outcome) {
  struct ccv_job job = ccv_step_job(step, field, time);
  job.task = CCV_SURVEY, job.finds_cfl_rate = true;
  return sweep_unchecked(step, &job, outcome);
}

static int find_rate(struct ccv_step *step) {
  cucurv_integrator *integrator = step->integrator;
  struct ccv_job job = ccv_step_job(step, step->start, step->time);
  job.task = CCV_FIND_RATE, job.out = integrator->field[0].view, job.finds_cfl_rate = true;
  TRY(sweep_unchecked(step, &job, &step->first));
  ccv_copy_inflow(integrator->model, ccv_boundaries_of(integrator->model)->inflow, integrator->first_inflow);
  integrator->limiting_cell = step->first.cell;
  step->wave_step = ccv_wave_step(integrator, step->first.cfl_rate);
  step->source_step = step->first.max_step;
  step->has_rate = true;
  return ccv_excuse_tracers(integrator, step->start, step->first.has_strays);
}

static int start_plainly(struct ccv_step *step) {
  if (!step->has_rate) TRY(find_rate(step));
  TRY(ccv_choose_size(step));
  ccv_clear_tally(step->integrator);
  return CUCURV_OK;
}

static int guess_size(struct ccv_step *step) {
  struct ccv_job job = ccv_step_job(step, step->state, step->time);
  job.task = CCV_SURVEY, job.finds_cfl_rate = job.is_guess = true;
  TRY(sweep_unchecked(step, &job, &step->first));
  step->wave_step = ccv_wave_step(step->integrator, step->first.cfl_rate);
  step->source_step = step->first.max_step;
  step->is_guessed = true;
  return ccv_excuse_tracers(step->integrator, step->state, step->first.has_strays);
}

/* Makes the first half of the split terms and the first sweep, again if that finds the step too long. */
static int start_split(struct ccv_step *step) {
  if (!step->is_guessed) TRY(guess_size(step));
  for (bool is_retry = false;; is_retry = true) {
    const double wave_step = step->wave_step, source_step = step->source_step;
    TRY(ccv_choose_size(step));
    ccv_clear_tally(step->integrator);
    TRY(ccv_split_half(step, false));
    TRY(find_rate(step));
    const bool fits = step->dt / GUESS_TOLERANCE <= step->wave_step && step->dt <= step->source_step;
    const double margin = is_retry && !fits ? UNDERCUT : 1;
    step->wave_step = ccv_min(wave_step, margin * step->wave_step);
    step->source_step = ccv_min(source_step, margin * step->source_step);
    if (fits) return CUCURV_OK;
  }
}

static int begin_terms(const struct ccv_step *step) {
  const struct ccv_stage_input gas = ccv_gas_of_half(step->integrator, step->time, step->start);
  return ccv_begin_step(step->integrator->model, &gas, step->dt, step->end);
}

/* Strang's splitting: the method has made half the step; the rings move on by all of it; the method makes the rest. */
static int shift_and_finish(struct ccv_step *step) {
  TRY(begin_terms(step));
  step->input = step->integrator->orbits.shifted.view, step->is_shifted = true;
  TRY(ccv_shift_orbits(step->integrator, step->result->view, step->dt, step->input));
  return ccv_run_stages(step);
}

/* Cold gas at rest has slow waves, and so a long step, however hard it is being flung outward. A floor or the last
 * rescue would let such a step stand, so one that needs them must also suit the waves at its end. */
static int check_end(const struct ccv_step *step, bool *is_too_long) {
  struct ccv_outcome outcome;
  TRY(survey(step, step->result->view, step->end, &outcome));
  *is_too_long = step->dt > MOST_SPEED_UP * ccv_wave_step(step->integrator, outcome.cfl_rate);
  return CUCURV_OK;
}

static int attempt(struct ccv_step *step, bool *is_too_long) {
  cucurv_integrator *integrator = step->integrator;
  step->is_repaired = step->lacks_pressure = step->is_drained = *is_too_long = false;
  step->input = step->start, step->is_shifted = false;
  const bool is_split = ccv_terms_of(integrator->model)->first_split != NULL;
  TRY(is_split ? start_split(step) : start_plainly(step));
  if (!integrator->orbits.orbital_velocity) TRY(begin_terms(step));
  integrator->tally.count[CUCURV_COUNTER_SCALED_SLOPES] = step->first.scaled;
  int status = ccv_run_stages(step);
  if (status == CCV_BAD_CELL && step->has_rate && !step->is_formed)
    step->is_formed = true, status = ccv_run_stages(step);
  if (!status && integrator->orbits.orbital_velocity) status = shift_and_finish(step);
  if (status == CCV_BAD_CELL)
    return ccv_fail(CUCURV_ERROR_UNPHYSICAL, "a cell's variables overflow, t = %.9g", step->time);
  TRY(status);
  if (step->is_repaired) TRY(check_end(step, is_too_long));
  if (*is_too_long) return CUCURV_OK;
  const struct ccv_stage_input gas = ccv_gas_of_half(integrator, step->end, step->result->view);
  TRY(ccv_end_step(integrator->model, &gas));
  return is_split ? ccv_split_half(step, true) : CUCURV_OK;
}

static int give_up(const struct ccv_step *step) {
  const struct ccv_model *model = step->integrator->model;
  ccv_append_error(", after %d shorter steps", step->shorter_steps);
  if (step->is_drained)
    ccv_append_error("; a source takes more heat than the cell has, so let it lower max_step, or set a floor with "
                     "cucurv_scheme_set_floor()");
  else if (model->physics->is_gas && !model->balanced)
    ccv_append_error("; use CUCURV_VARIANT_BALANCED or set a floor with cucurv_scheme_set_floor()");
  else if (step->lacks_pressure && model->physics->is_gas && !step->integrator->scheme->entropy_rescue)
    ccv_append_error("; switch on cucurv_scheme_set_entropy_rescue(), or set a floor with cucurv_scheme_set_floor()");
  else if (model->physics->is_gas)
    ccv_append_error("; check the sources, or set a floor with cucurv_scheme_set_floor()");
  return CUCURV_ERROR_UNPHYSICAL;
}

static int make_attempts(struct ccv_step *step) {
  for (;;) {
    bool is_too_long = false;
    int status = attempt(step, &is_too_long);
    if (status ? status != CCV_SHORTER_STEP : !is_too_long) return status;
    if (status && ccv_could_heat(step) && !step->may_heat && step->failures >= HALVINGS_BEFORE_HEATING) {
      step->may_heat = true, step->halvings -= step->failures, step->failures = 0;
      continue;
    }
    if (status && step->failures++ == MOST_FAILURES) return give_up(step);
    step->halvings++, step->shorter_steps++;
  }
}

int ccv_step(cucurv_integrator *integrator, cucurv_state *state, double dt_max, double t_end, double *dt) {
  const struct ccv_model *model = integrator->model;
  TRY(ccv_prepare(integrator->scheme));
  REQUIRE(
      integrator->rules->stages >= 3 || !ccv_is_high_order(model),
      "a reconstruction of high order needs a method of third order or more; forward Euler and SSPRK2 amplify waves");
  TRY(ccv_load_state(integrator->model, state->terms, state->time));
  if (integrator->rings.chunks || integrator->orbits.orbital_velocity)
    REQUIRE(ccv_is_periodic(model, CUCURV_DIRECTION_X2), "ring averaging and orbital advection need x2 to be periodic");
  struct ccv_step step = {.integrator = integrator,
                          .state = ccv_state_begin_step(state),
                          .time = state->time,
                          .dt_max = ccv_min(dt_max, t_end - state->time),
                          .t_end = t_end,
                          .slip_step = INFINITY};
  step.start = ccv_terms_of(model)->first_split ? ccv_terms_of(model)->split_start : step.state;
  if (integrator->orbits.orbital_velocity) TRY(ccv_find_orbits(integrator, step.state, &step.slip_step));
  step.is_formed = integrator->rules->stages == 1 || integrator->rings.chunks || ccv_has_trait(model, CCV_NEEDS_FIELD);
  char earlier_error[CCV_MESSAGE_SIZE]; /* an attempt that is overcome is no failure of the host's call */
  memcpy(earlier_error, cucurv_last_error(), sizeof earlier_error);
  TRY(make_attempts(&step));
  if (strcmp(earlier_error, cucurv_last_error()) != 0) cucurv_set_last_error(earlier_error);
  TRY(ccv_book_tally(integrator, state));
  ccv_store_state(model, state->terms);
  ccv_state_end_step(state, step.result);
  state->counter[CUCURV_COUNTER_STEPS]++;
  state->counter[CUCURV_COUNTER_SHORTER_STEPS] += step.shorter_steps;
  struct ccv_listing listing = ccv_keep_settings(model->mesh, &state->stepping);
  static const char *const NAMES[] = {"", "euler", "ssprk2", "ssprk3", "ssprk43", "ssprk104"};
  ccv_list_text(&listing, "integrator.method", NAMES[integrator->method]);
  ccv_list_number(&listing, "integrator.cfl", integrator->cfl);
  ccv_list_flag(&listing, "integrator.orbital_advection", integrator->orbits.orbital_velocity);
  ccv_list_flag(&listing, "integrator.ring_averaging", integrator->rings.chunks);
  state->time = step.end;
  *dt = step.dt;
  return CUCURV_OK;
}
