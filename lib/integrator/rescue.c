/* A stage, and what is done when its output is not admissible: first-order fluxes round the cells that failed, then
 * the host's floors, then the last rescue. Every block takes the same turns. */
#include "integrator/integrator.h"

#include <string.h>

/* A first-order face changes the neighbour's update too, which may fail in turn. */
enum { MOST_RETRIES = 6 };

/* Beyond this Courant number the step itself is suspect, and shorter ones are always tried. */
static const double STABLE_CFL = 0.5;

/* Cells, as doubles that can be reduced. */
enum { NEWLY_TROUBLED, FAULTY, LACKING_PRESSURE, MADE_LINEAR, MADE_FIRST_ORDER, FINDINGS };
_Static_assert((int)FINDINGS == CCV_MAX_COUNTS, "a review counts them on the threads");

struct review {
  const cucurv_integrator *integrator;
  struct ccv_view field;
  int worst; /* trouble that a cell may be given */
};

static int review_run(const void *context, const struct ccv_row *room, struct ccv_run run, double *found) {
  const struct review *review = context;
  const cucurv_integrator *integrator = review->integrator;
  unsigned char *trouble = integrator->troubled + run.j * room->model->mesh->cells[0] + run.i;
  bool is_sound = false;
  TRY(ccv_judge_suspects(integrator, room, review->field, run, &is_sound));
  for (ptrdiff_t c = 0; !is_sound && c < run.n; c++) {
    int wanted = ccv_trouble_of(integrator, room->batch, c);
    found[FAULTY] += wanted == CCV_TROUBLED_ALL;
    found[LACKING_PRESSURE] += wanted == CCV_TROUBLED_ALL && room->batch->fault[c] == room->model->physics->energy;
    if (wanted == CCV_TROUBLED_ALL && trouble[c] < CCV_TROUBLED_HIGH_ORDER && ccv_is_high_order(room->model))
      wanted = CCV_TROUBLED_HIGH_ORDER;
    if (wanted > review->worst || wanted <= trouble[c]) continue;
    found[NEWLY_TROUBLED]++;
    found[MADE_LINEAR] += wanted == CCV_TROUBLED_HIGH_ORDER;
    found[MADE_FIRST_ORDER] += wanted != CCV_TROUBLED_HIGH_ORDER && trouble[c] != CCV_TROUBLED_TRACERS;
    integrator->changed[run.j] =
        ccv_span_union(integrator->changed[run.j], (struct ccv_span){run.i + c, run.i + c + 1});
    trouble[c] = (unsigned char)wanted;
  }
  return CUCURV_OK;
}

/* The paper's variant has no first-order rescue for the gas itself. */
static int review(cucurv_integrator *integrator, struct ccv_view field, bool may_retry, double found[FINDINGS]) {
  const struct ccv_model *model = integrator->model;
  const struct review all = {integrator, field,
                             !may_retry        ? 0
                             : model->balanced ? CCV_TROUBLED_ALL
                                               : CCV_TROUBLED_TRACERS};
  memset(found, 0, FINDINGS * sizeof *found);
  memset(integrator->changed, 0, (size_t)model->mesh->cells[1] * sizeof *integrator->changed);
  TRY(cucurv_mesh_agree(model->mesh, ccv_for_suspects(integrator, review_run, &all, found)));
  integrator->tally.count[CUCURV_COUNTER_FIRST_ORDER] += found[MADE_FIRST_ORDER];
  integrator->tally.count[CUCURV_COUNTER_SCALED_SLOPES] += found[MADE_LINEAR];
  return cucurv_mesh_reduce(model->mesh, CUCURV_REDUCTION_SUM, FINDINGS, found);
}

static int sweep(cucurv_integrator *integrator, const struct ccv_job *job, struct ccv_outcome *outcome) {
  TRY(ccv_sweep(integrator->scheme->sweeper, job, outcome));
  if (!integrator->rings.chunks) return CUCURV_OK;
  TRY(cucurv_mesh_agree(integrator->model->mesh, ccv_average_rings(integrator, job->out, &outcome->needs_review)));
  return ccv_reduce_flags(integrator->model->mesh, 1, &outcome->needs_review);
}

/* Sweeps again, with first-order fluxes round the troubled cells. A stage that was only formed now needs its fluxes.
 * Averaged rings are made anew, and elsewhere just the cells that the newly troubled cells reach. */
static int sweep_troubled(cucurv_integrator *integrator, struct ccv_job *job) {
  struct ccv_outcome outcome;
  job->is_repeated = job->task != CCV_FORM_INPUT;
  if (job->task == CCV_FORM_INPUT) job->task = CCV_MAKE_STAGE, job->input_rate = (struct ccv_view){0};
  job->troubled = integrator->troubled;
  job->changed = integrator->rings.chunks ? NULL : integrator->changed;
  return sweep(integrator, job, &outcome);
}

static bool has_heat(const struct ccv_model *model) { return model->physics->is_gas && model->gas.adiabatic; }

bool ccv_could_heat(const struct ccv_step *step) {
  const struct ccv_model *model = step->integrator->model;
  return step->lacks_pressure && !step->is_drained && has_heat(model) && model->balanced &&
         step->integrator->scheme->entropy_rescue;
}

/* Whether a cell would lack pressure after a quarter of the first stage too, so that shorter steps need not be tried.
 */
static int is_past_halving(const struct ccv_step *step, struct ccv_view output, bool *is_past) {
  const struct ccv_model *model = step->integrator->model;
  struct ccv_batch *batch = model->batch;
  *is_past = false;
  for (struct ccv_run run = {0}; !*is_past && ccv_next_suspects(step->integrator, &run);) {
    ccv_gather(step->input, run, model->physics->variables, batch->spare[0]);
    ccv_gather(output, run, model->physics->variables, batch->conserved[0]);
    for (ptrdiff_t k = 0; k < model->physics->own; k++)
      for (ptrdiff_t c = 0; c < run.n; c++)
        batch->conserved[k][c] = 0.75 * batch->spare[k][c] + 0.25 * batch->conserved[k][c];
    TRY(ccv_batch_to_primitive(model, batch, run));
    for (ptrdiff_t c = 0; c < run.n; c++) *is_past |= batch->primitive[model->physics->energy][c] <= 0;
  }
  return ccv_reduce_flags(model->mesh, 1, is_past);
}

int ccv_name_fault(const struct ccv_model *model, struct ccv_view field) {
  int status = ccv_check_conserved(model, field);
  return status == CUCURV_ERROR_UNPHYSICAL ? CCV_SHORTER_STEP : status;
}

/* How much later a stage's output is than its input, as a part of the step. */
static double elapsed(const struct ccv_method *method, int stage) {
  const struct ccv_rule *rule = &method->rule[stage];
  return (stage + 1 == method->stages ? 1 : rule->weight * (rule->time + rule->step)) - rule->time;
}

static int repair(struct ccv_step *step, struct ccv_job *job, int stage, double found[FINDINGS]) {
  cucurv_integrator *integrator = step->integrator;
  const struct ccv_model *model = integrator->model;
  const double share = integrator->rules->rule[stage].share;
  if (found[LACKING_PRESSURE] > 0 && has_heat(model) && ccv_has_trait(model, CCV_IS_SOURCE))
    TRY(ccv_blame_sources(step, job));
  if (model->has_floors && job->task == CCV_FORM_INPUT) /* an attempt that failed has left the potential elsewhere */
    TRY(ccv_move_potential(integrator->model, &(struct ccv_stage_input){.time = job->time, .field = job->input}));
  TRY(ccv_apply_floors(integrator, job->out, share));
  if (found[FAULTY] == 0) return CUCURV_OK;
  step->is_repaired = true;
  if (model->has_floors) TRY(review(integrator, job->out, false, found));
  if (found[FAULTY] == 0) return CUCURV_OK;
  step->lacks_pressure = found[LACKING_PRESSURE] == found[FAULTY];
  if (ccv_could_heat(step) && !step->may_heat && stage == 0 && !step->failures && integrator->cfl <= STABLE_CFL)
    TRY(is_past_halving(step, job->out, &step->may_heat));
  if (!ccv_could_heat(step) || !step->may_heat) return ccv_name_fault(model, job->out);
  bool is_mended = true;
  TRY(ccv_rescue_by_entropy(integrator, job, share, elapsed(integrator->rules, stage) * step->span, &is_mended));
  return is_mended ? CUCURV_OK : ccv_name_fault(model, job->out);
}

static int make_admissible(struct ccv_step *step, struct ccv_job *job, int stage) {
  cucurv_integrator *integrator = step->integrator;
  struct ccv_outcome outcome;
  double found[FINDINGS] = {0};
  ccv_clear_suspects(integrator);
  TRY(sweep(integrator, job, &outcome));
  integrator->tally.count[CUCURV_COUNTER_SCALED_SLOPES] += outcome.scaled;
  if (!outcome.needs_review) return CUCURV_OK;
  const int retries = ccv_is_high_order(integrator->model) ? 2 * MOST_RETRIES : MOST_RETRIES;
  for (int retry = 0;; retry++) {
    TRY(review(integrator, job->out, retry < retries, found));
    if (found[NEWLY_TROUBLED] == 0) return repair(step, job, stage, found);
    TRY(sweep_troubled(integrator, job));
  }
}

int ccv_make_stage(struct ccv_step *step, struct ccv_job job, int stage) {
  cucurv_integrator *integrator = step->integrator;
  const struct ccv_rule *rule = &integrator->rules->rule[stage];
  const ptrdiff_t row = integrator->model->mesh->cells[0];
  int status = make_admissible(step, &job, stage);
  for (struct ccv_run run = {0}; ccv_next_suspects(integrator, &run);)
    memset(integrator->troubled + run.j * row + run.i, 0, (size_t)run.n);
  if (status)
    ccv_append_error(", t = %.9g", job.time);
  else
    ccv_tally_inflow(integrator, rule->share * rule->weight * job.step);
  return status;
}
