/* The flow as an operator, and how long its step may be.
 *
 * That comes out of the first sweep, which therefore stores the rate of change and not a stage. An operator that acts
 * before the flow needs the size earlier. A survey of the state then guesses it, and the first sweep checks it. */
#include "integrator/operators/flow.h"

/* By what factor the waves may outgrow a step that needs a repair. */
enum { MOST_SPEED_UP = 2 };
/* By what factor a guessed step may exceed that of the waves: cell averages show slightly slower ones than faces do. */
static const double GUESS_TOLERANCE = 1 + 1.0 / 32;
/* A limit that a shorter step has not met either falls with the step. It is then undercut by this factor. */
static const double UNDERCUT = 0.9;

static int create(void *data, cucurv_integrator *integrator) {
  struct ccv_flow *flow = data;
  flow->method = ccv_find_method(integrator->method);
  for (int k = 0; k < (flow->method->remix.after_stages ? 3 : 2); k++) {
    flow->field[k].view = ccv_create_field(&flow->field[k].pool, integrator->model);
    TRY(flow->field[k].pool.status);
  }
  ccv_take_inflow(integrator, flow->first_side_flux);
  ccv_take_inflow(integrator, flow->first_inflow);
  return integrator->pool.status;
}

static void destroy(void *data) {
  struct ccv_flow *flow = data;
  for (int k = 0; k < 3; k++) ccv_pool_free(&flow->field[k].pool);
}

static int begin(void *data, struct ccv_step *step, struct ccv_place place) {
  struct ccv_flow *flow = data;
  const cucurv_integrator *integrator = step->integrator;
  REQUIRE(
      flow->method->order >= 3 || !ccv_is_high_order(integrator->model),
      "a reconstruction of high order needs a method of third order or more; forward Euler and SSPRK2 amplify waves");
  flow->place = place;
  flow->has_limits = flow->has_rate = flow->was_too_long = false;
  flow->stores_first_stage =
      flow->method->stages == 1 || ccv_has_filters(step) || ccv_has_trait(integrator->model, CCV_NEEDS_FIELD);
  step->sweep.suspects = integrator->review.suspects;
  step->sweep.may_pass = integrator->review.may_pass;
  return CUCURV_OK;
}

/* In two dimensions, an Euler step of the limited linear scheme makes no new extremum up to a Courant number of
 * 1 / (2 + theta). */
static double courant_number(const struct ccv_flow *flow, const cucurv_integrator *integrator) {
  const struct ccv_model *model = integrator->model;
  const bool is_planar = model->mesh->whole[0] > 1 && model->mesh->whole[1] > 1;
  const bool is_bounded = flow->method->needs_monotone_steps && is_planar && !ccv_is_high_order(model);
  return is_bounded ? ccv_min(integrator->cfl, 1 / (2 + model->theta)) : integrator->cfl;
}

/* The longest step that a CFL rate allows. */
static double wave_step(const struct ccv_flow *flow, const cucurv_integrator *integrator, double cfl_rate) {
  const int turns = flow->place.is_halved ? 2 : 1;
  const double most = ccv_reconstruction_of(integrator->model)->max_ssp_coefficient;
  const double coefficient = ccv_min(flow->method->ssp_coefficient, most > 0 ? most : INFINITY);
  return cfl_rate > 0 ? turns * coefficient * (courant_number(flow, integrator) / cfl_rate) : INFINITY;
}

static struct ccv_job survey_of(const struct ccv_step *step, struct ccv_view field, double time) {
  struct ccv_job job = step->sweep;
  job.task = CCV_SURVEY;
  job.time = time;
  job.input = field;
  job.finds_cfl_rate = true;
  return job;
}

static int sweep_unchecked(const struct ccv_step *step, const struct ccv_job *job, struct ccv_outcome *outcome) {
  const int status = ccv_sweep(step->integrator->scheme->sweeper, job, outcome);
  if (status == CCV_SHORTER_STEP) ccv_append_error(", t = %.9g", job->time);
  return !status || status == CCV_SHORTER_STEP ? status : ccv_explain_failure(step->integrator->model, job, status);
}

static int find_limits(struct ccv_flow *flow, const struct ccv_step *step, const struct ccv_job *job) {
  TRY(sweep_unchecked(step, job, &flow->first));
  flow->wave_step = wave_step(flow, step->integrator, flow->first.cfl_rate);
  flow->term_step = flow->first.max_step;
  flow->has_limits = true;
  return ccv_find_passed_ends(step->integrator, job->input, flow->first.has_tracers_out_of_range);
}

static int find_rate(struct ccv_flow *flow, const struct ccv_step *step, struct ccv_view input) {
  cucurv_integrator *integrator = step->integrator;
  struct ccv_job job = survey_of(step, input, step->time);
  job.task = CCV_FIND_RATE;
  job.out = flow->field[0].view;
  TRY(find_limits(flow, step, &job));
  const struct ccv_boundaries *boundaries = ccv_boundaries_of(integrator->model);
  ccv_copy_inflow(integrator->model, boundaries->side_flux, flow->first_side_flux);
  ccv_copy_inflow(integrator->model, boundaries->inflow, flow->first_inflow);
  integrator->limiting_cell = flow->first.cell;
  flow->has_rate = true;
  return CUCURV_OK;
}

static int guess_limits(struct ccv_flow *flow, const struct ccv_step *step) {
  struct ccv_job job = survey_of(step, step->start, step->time);
  job.is_guess = true;
  return find_limits(flow, step, &job);
}

static int limit(void *data, struct ccv_step *step, double *max_step) {
  struct ccv_flow *flow = data;
  if (flow->place.gets_start && !flow->has_rate) TRY(find_rate(flow, step, step->start));
  if (!flow->has_limits) TRY(guess_limits(flow, step));
  *max_step = ccv_min(flow->wave_step, flow->term_step);
  return CUCURV_OK;
}

static int blame(const void *data, const struct ccv_step *step) {
  const struct ccv_flow *flow = data;
  const cucurv_mesh *mesh = step->integrator->model->mesh;
  if (flow->term_step < flow->wave_step) {
    if (!flow->first.step_limiter) return CUCURV_OK;
    ccv_append_error("; %s limits it", flow->first.step_limiter);
    return CUCURV_ERROR_UNPHYSICAL;
  }
  const ptrdiff_t cell = (ptrdiff_t)flow->first.cell;
  const ptrdiff_t i = cell % mesh->whole[0] - mesh->first[0], j = cell / mesh->whole[0] - mesh->first[1];
  if (i < 0 || i >= mesh->cells[0] || j < 0 || j >= mesh->cells[1]) return CUCURV_OK;
  if (flow->first.cfl_rate_setter)
    ccv_append_error("; %s limits it most", flow->first.cfl_rate_setter);
  else
    ccv_append_error("; the fastest wave is");
  ccv_append_cell(mesh, i, j);
  return CUCURV_ERROR_UNPHYSICAL;
}

/* Makes the first sweep, on what earlier operators have left. The limits only ever fall, so that the attempts end. */
static int check_guess(struct ccv_flow *flow, const struct ccv_step *step) {
  const double guessed_waves = flow->wave_step, guessed_terms = flow->term_step;
  TRY(find_rate(flow, step, step->field));
  const bool fits = step->dt / GUESS_TOLERANCE <= flow->wave_step && step->dt <= flow->term_step;
  const double margin = flow->was_too_long && !fits ? UNDERCUT : 1;
  flow->wave_step = ccv_min(guessed_waves, margin * flow->wave_step);
  flow->term_step = ccv_min(guessed_terms, margin * flow->term_step);
  flow->was_too_long = !fits;
  return fits ? CUCURV_OK : CCV_NEW_LIMIT;
}

/* Cold gas at rest has slow waves, and so a long step, however hard it is being flung outward. A floor or the entropy
 * rescue would let such a step stand, so one that needs them must also suit the waves at its end. */
static int check_end(const struct ccv_flow *flow, const struct ccv_step *step) {
  const struct ccv_job job = survey_of(step, step->field, step->end);
  struct ccv_outcome outcome;
  const int status = ccv_sweep(step->integrator->scheme->sweeper, &job, &outcome);
  if (status == CCV_BAD_CELL) return CCV_OUTRUN; /* they overflow */
  if (status) ccv_append_error(", t = %.9g", job.time);
  TRY(status);
  return step->dt > MOST_SPEED_UP * wave_step(flow, step->integrator, outcome.cfl_rate) ? CCV_OUTRUN : CUCURV_OK;
}

static int advance(void *data, struct ccv_step *step, const struct ccv_turn *turn) {
  struct ccv_flow *flow = data;
  if (turn->part != CCV_SECOND_HALF) {
    if (!flow->place.gets_start) TRY(check_guess(flow, step));
    step->integrator->tally.count[CUCURV_COUNTER_SCALED_SLOPES] += flow->first.scaled;
  }
  int status = ccv_run_stages(flow, step, turn);
  if (status == CCV_BAD_CELL && flow->has_rate && !flow->stores_first_stage) {
    flow->stores_first_stage = true;
    status = ccv_run_stages(flow, step, turn);
  }
  if (status == CCV_BAD_CELL) return ccv_fail(CCV_SHORTER_STEP, "a cell's variables overflow, t = %.9g", step->time);
  TRY(status);
  return turn->part != CCV_FIRST_HALF && step->mishaps.is_repaired ? check_end(flow, step) : CUCURV_OK;
}

const struct ccv_operator ccv_flow_operator = {.size = sizeof(struct ccv_flow),
                                               .create = create,
                                               .begin = begin,
                                               .limit = limit,
                                               .blame = blame,
                                               .advance = advance,
                                               .destroy = destroy};
