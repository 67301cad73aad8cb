/* What is done when a result is not admissible. The rungs are: fluxes of lower order round the cells that have failed;
 * the host's floors; the entropy rescue; and a shorter step. Every block takes the same ones. */
#include "integrator/rescue.h"

#include <string.h>

/* A first-order face changes the neighbour's update too, which may fail in turn. */
enum { MOST_REMAKES = 6 };
/* How often a step is halved before the entropy rescue may act, at the full step again, and how often it may fail. */
enum { HALVINGS_BEFORE_HEATING = 2, MOST_FAILURES = 8 };
/* Beyond this Courant number the step itself is suspect, and shorter ones are always tried. */
static const double STABLE_CFL = 0.5;

/* What a review counts, as doubles that can be reduced. */
enum { SUSPECT, NEWLY_TROUBLED, FAULTY, LACKING_PRESSURE, MADE_LINEAR, MADE_FIRST_ORDER, FINDINGS };
_Static_assert((int)FINDINGS == CCV_MAX_COUNTS, "a review counts them on the threads");

struct review {
  const cucurv_integrator *integrator;
  struct ccv_view field;
  int worst;       /* trouble that a cell may be given */
  bool blames_gas; /* nothing but its fluxes can have taken a tracer out of range */
};

/* The next rung for a cell that has failed. Upwind tracers stay in their range unless more gas leaves the cell than it
 * held, which only the gas's own order can mend. */
static int next_rung(const struct review *review, int judged, int trouble) {
  const struct ccv_model *model = review->integrator->model;
  if (!judged) return 0;
  if (judged == CCV_TROUBLED_TRACERS && !(trouble && review->blames_gas)) return CCV_TROUBLED_TRACERS;
  return trouble < CCV_TROUBLED_HIGH_ORDER && ccv_is_high_order(model) ? CCV_TROUBLED_HIGH_ORDER : CCV_TROUBLED_ALL;
}

static int review_run(const void *context, const struct ccv_row *room, struct ccv_run run, double *found) {
  const struct review *review = context;
  const struct ccv_review *cells = &review->integrator->review;
  unsigned char *trouble = cells->troubled + run.j * room->model->mesh->cells[0] + run.i, judged[CCV_TILE];
  bool is_sound = false;
  TRY(ccv_judge_suspects(review->integrator, room, review->field, run, judged, &is_sound));
  found[SUSPECT] += (double)run.n;
  for (ptrdiff_t c = 0; !is_sound && c < run.n; c++) {
    const bool is_faulty = judged[c] == CCV_TROUBLED_ALL;
    found[FAULTY] += is_faulty;
    found[LACKING_PRESSURE] += is_faulty && room->batch->fault[c] == room->model->physics->energy;
    const int wanted = next_rung(review, judged[c], trouble[c]);
    const bool tries_linear = wanted == CCV_TROUBLED_HIGH_ORDER;
    if (wanted > review->worst || wanted <= trouble[c]) continue;
    found[NEWLY_TROUBLED]++;
    found[MADE_LINEAR] += tries_linear;
    found[MADE_FIRST_ORDER] += !tries_linear && trouble[c] != CCV_TROUBLED_TRACERS;
    cells->changed[run.j] = ccv_span_union(cells->changed[run.j], (struct ccv_span){run.i + c, run.i + c + 1});
    trouble[c] = (unsigned char)wanted;
  }
  return CUCURV_OK;
}

static int review(const struct ccv_step *step, struct ccv_view field, bool may_trouble, double found[FINDINGS]) {
  cucurv_integrator *integrator = step->integrator;
  const struct ccv_model *model = integrator->model;
  const int worst = model->variant->rescues_gas ? CCV_TROUBLED_ALL : CCV_TROUBLED_TRACERS;
  const struct review all = {integrator, field, may_trouble ? worst : 0,
                             !model->frees_tracers && !ccv_has_filters(step)};
  memset(found, 0, FINDINGS * sizeof *found);
  memset(integrator->review.changed, 0, (size_t)model->mesh->cells[1] * sizeof *integrator->review.changed);
  TRY(cucurv_mesh_agree(model->mesh, ccv_for_suspects(integrator, review_run, &all, found)));
  integrator->tally.count[CUCURV_COUNTER_FIRST_ORDER] += found[MADE_FIRST_ORDER];
  integrator->tally.count[CUCURV_COUNTER_SCALED_SLOPES] += found[MADE_LINEAR];
  return cucurv_mesh_reduce(model->mesh, CUCURV_REDUCTION_SUM, FINDINGS, found);
}

static int lower_order(const struct ccv_step *step, const struct ccv_result *result, double found[FINDINGS]) {
  const int most = ccv_is_high_order(step->integrator->model) ? 2 * MOST_REMAKES : MOST_REMAKES;
  for (int remakes = 0; result->remake && remakes < most; remakes++) {
    TRY(review(step, result->field, true, found));
    if (found[NEWLY_TROUBLED] == 0) return CUCURV_OK;
    TRY(result->remake(result->context));
  }
  return review(step, result->field, false, found);
}

static int raise_to_floors(const struct ccv_step *step, const struct ccv_result *result, double found[FINDINGS]) {
  struct ccv_model *model = step->integrator->model;
  if (!model->has_floors || result->skips_floors || found[SUSPECT] == 0) return CUCURV_OK;
  if (result->potential && model->gas.least_density > 0) TRY(ccv_expect_mass(model, result->potential));
  TRY(ccv_apply_floors(step->integrator, result));
  return found[FAULTY] > 0 ? review(step, result->field, false, found) : CUCURV_OK;
}

/* Whether the attempt has failed where the entropy rescue can help, and is switched on. */
static bool could_heat(const struct ccv_step *step) {
  const struct ccv_model *model = step->integrator->model;
  return step->mishaps.lacks_pressure && !step->mishaps.is_drained && ccv_has_heat(model->physics) &&
         model->variant->rescues_gas && step->integrator->scheme->entropy_rescue;
}

/* Whether a cell would lack pressure after a quarter of a stage too, so that shorter steps need not be tried. */
static int is_past_halving(const cucurv_integrator *integrator, const struct ccv_job *job, bool *is_past) {
  const struct ccv_model *model = integrator->model;
  struct ccv_batch *batch = model->batch;
  *is_past = false;
  for (struct ccv_run run = {0}; !*is_past && ccv_next_suspects(integrator, &run);) {
    ccv_gather(job->input, run, model->physics->variables, batch->spare[0]);
    ccv_gather(job->out, run, model->physics->variables, batch->conserved[0]);
    for (ptrdiff_t k = 0; k < model->physics->own; k++)
      for (ptrdiff_t c = 0; c < run.n; c++)
        batch->conserved[k][c] = 0.75 * batch->spare[k][c] + 0.25 * batch->conserved[k][c];
    TRY(ccv_batch_to_primitive(model, batch, run));
    for (ptrdiff_t c = 0; c < run.n; c++) *is_past |= batch->primitive[model->physics->energy][c] <= 0;
  }
  return ccv_reduce_flags(model->mesh, 1, is_past);
}

static int heat(struct ccv_step *step, const struct ccv_result *result, const double found[FINDINGS], bool *is_mended) {
  struct ccv_retries *retries = &step->retries;
  step->mishaps.lacks_pressure = found[LACKING_PRESSURE] == found[FAULTY];
  if (!could_heat(step)) return CUCURV_OK;
  if (!retries->may_heat && result->stage->is_first && !retries->failures && step->integrator->cfl <= STABLE_CFL)
    TRY(is_past_halving(step->integrator, result->stage->job, &retries->may_heat));
  return retries->may_heat ? ccv_rescue_by_entropy(step->integrator, result, is_mended) : CUCURV_OK;
}

static void let_operators_mend(const struct ccv_step *step, struct ccv_view field) {
  CCV_EACH_OPERATOR(use, step->integrator->active, mend) use->does->mend(use->data, step, field);
}

static int descend(struct ccv_step *step, const struct ccv_result *result) {
  const struct ccv_model *model = step->integrator->model;
  double found[FINDINGS];
  TRY(lower_order(step, result, found));
  if (result->stage && found[FAULTY] > 0) step->mishaps.is_repaired = true;
  if (result->stage && found[LACKING_PRESSURE] > 0 && ccv_has_heat(model->physics) &&
      ccv_has_trait(model, CCV_IS_SOURCE))
    TRY(ccv_blame_sources(step, result->stage));
  TRY(raise_to_floors(step, result, found));
  if (result->stage) let_operators_mend(step, result->field);
  bool is_mended = found[FAULTY] == 0;
  if (!is_mended && result->stage) TRY(heat(step, result, found, &is_mended));
  if (is_mended) return CUCURV_OK;
  const int status = ccv_check_conserved(model, result->field);
  return status == CUCURV_ERROR_UNPHYSICAL ? CCV_SHORTER_STEP : status;
}

int ccv_rescue(struct ccv_step *step, const struct ccv_result *result) {
  const cucurv_integrator *integrator = step->integrator;
  const int status = descend(step, result);
  for (struct ccv_run run = {0}; result->remake && ccv_next_suspects(integrator, &run);)
    memset(integrator->review.troubled + run.j * integrator->model->mesh->cells[0] + run.i, 0, (size_t)run.n);
  return status;
}

static int give_up(const struct ccv_step *step) {
  const struct ccv_model *model = step->integrator->model;
  ccv_append_error(", after %d shorter steps", step->retries.shorter_steps);
  if (!model->physics->eos) return CUCURV_ERROR_UNPHYSICAL;
  if (step->mishaps.is_drained)
    ccv_append_error("; a source takes more heat than the cell has, so let it lower max_step,");
  else if (!ccv_is_balanced(model))
    ccv_append_error("; use CUCURV_VARIANT_BALANCED");
  else if (step->mishaps.lacks_pressure && !step->integrator->scheme->entropy_rescue)
    ccv_append_error("; switch on cucurv_scheme_set_entropy_rescue(),");
  else
    ccv_append_error("; check the sources,");
  ccv_append_error(" or set a floor with cucurv_scheme_set_floor()");
  return CUCURV_ERROR_UNPHYSICAL;
}

static void halve(struct ccv_retries *retries) {
  retries->halvings++;
  retries->shorter_steps++;
}

static void go_back_to_full_step_and_heat(struct ccv_retries *retries) {
  retries->may_heat = true;
  retries->halvings -= retries->failures;
  retries->failures = 0;
}

int ccv_plan_retry(struct ccv_step *step, int status) {
  struct ccv_retries *retries = &step->retries;
  switch (status) {
  case CCV_NEW_LIMIT: return CUCURV_OK;
  case CCV_OUTRUN: halve(retries); return CUCURV_OK;
  case CCV_SHORTER_STEP: break;
  default: return status;
  }
  if (could_heat(step) && !retries->may_heat && retries->failures >= HALVINGS_BEFORE_HEATING) {
    go_back_to_full_step_and_heat(retries);
    return CUCURV_OK;
  }
  if (retries->failures == MOST_FAILURES) return give_up(step);
  retries->failures++;
  halve(retries);
  return CUCURV_OK;
}
