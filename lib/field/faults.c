/* Finds the cells that are not admissible, and names the first. */
#include "field/model.h"

/* Whether the library itself, without a custom physics's opinion, can work with a primitive value. */
static bool is_usable(const cucurv_physics *physics, ptrdiff_t variable, double value) {
  bool is_positive = variable == physics->density ? physics->eos || physics->own < physics->variables
                                                  : physics->eos && variable == physics->energy;
  return is_positive ? ccv_is_positive(value) : isfinite(value);
}

int ccv_batch_judge(const struct ccv_model *model, struct ccv_batch *batch, ptrdiff_t n) {
  const cucurv_physics *physics = model->physics;
  for (ptrdiff_t c = 0; c < n; c++) batch->fault[c] = CCV_NONE;
  if (physics->admissible)
    TRY(ccv_stage_callback_status(
        physics->admissible(physics->admissible_user, (size_t)n, CCV_READ_ONLY(batch->primitive), batch->fault),
        "admissible"));
  for (ptrdiff_t c = 0; physics->admissible && c < n; c++)
    if (batch->fault[c] < CCV_NONE || batch->fault[c] >= physics->own)
      return ccv_fail(CUCURV_ERROR_CALLBACK, "the admissible callback blames variable %d, but there are %td",
                      batch->fault[c], physics->own);
  for (ptrdiff_t k = physics->variables - 1; k >= 0; k--)
    for (ptrdiff_t c = 0; c < n; c++)
      if (!is_usable(physics, k, batch->primitive[k][c]) && (batch->fault[c] == CCV_NONE || batch->fault[c] > k))
        batch->fault[c] = (int)k;
  return CUCURV_OK;
}

int ccv_batch_is_sound(const struct ccv_model *model, struct ccv_batch *batch, ptrdiff_t n, bool *is_sound) {
  const cucurv_physics *physics = model->physics;
  const struct ccv_kernel *kernel = model->kernel;
  *is_sound = physics->eos &&
              kernel->all_finite((struct ccv_lines){batch->primitive[0], CCV_LINE}, physics->variables, n) &&
              kernel->all_above(batch->primitive[physics->density], 0, n) &&
              (physics->energy == CCV_NONE || kernel->all_above(batch->primitive[physics->energy], 0, n));
  if (*is_sound) return CUCURV_OK;
  TRY(ccv_batch_judge(model, batch, n));
  *is_sound = true;
  for (ptrdiff_t c = 0; c < n; c++) *is_sound &= batch->fault[c] == CCV_NONE;
  return CUCURV_OK;
}

int ccv_batch_refuse_faults(const struct ccv_model *model, struct ccv_batch *batch, ptrdiff_t n, bool given,
                            ptrdiff_t *first) {
  const cucurv_physics *physics = model->physics;
  *first = CCV_NONE;
  given = given && !model->frees_tracers;
  TRY(ccv_batch_judge(model, batch, n));
  for (ptrdiff_t c = 0; c < n; c++) {
    ptrdiff_t k = batch->fault[c];
    for (ptrdiff_t tracer = physics->own; given && k == CCV_NONE && tracer < physics->variables; tracer++)
      if (fabs(batch->primitive[tracer][c] - 0.5) > 0.5 + CCV_GIVEN_TRACER_SLACK) k = tracer;
    if (k == CCV_NONE) continue;
    *first = c;
    double value = isnan(batch->primitive[k][c]) ? NAN : batch->primitive[k][c]; /* without a sign */
    if (k < physics->own) return ccv_fail(CUCURV_ERROR_UNPHYSICAL, "%s is %g", physics->variable[k].primitive, value);
    return ccv_fail(CUCURV_ERROR_UNPHYSICAL, "tracer %s, a fraction in [0, 1], is %s", physics->variable[k].primitive,
                    ccv_digits(value).text);
  }
  return CUCURV_OK;
}

/* Judges the batch. `number` is that of the cell to blame. */
static int refuse_run(const struct ccv_model *model, struct ccv_run run, bool given, double *number) {
  ptrdiff_t first = CCV_NONE;
  int status = ccv_batch_refuse_faults(model, model->batch, run.n, given, &first);
  if (first != CCV_NONE) {
    ccv_append_cell(model->mesh, run.i + first, run.j);
    *number = ccv_cell_number(model->mesh, run.i + first, run.j);
  }
  return status;
}

static int check_block(const struct ccv_model *model, struct ccv_view field, double *number) {
  for (struct ccv_run run = {0}; ccv_next_run(model->mesh, &run);) {
    TRY(ccv_batch_load(model, model->batch, field, run));
    TRY(refuse_run(model, run, false, number));
  }
  return CUCURV_OK;
}

int ccv_check_conserved(const struct ccv_model *model, struct ccv_view field) {
  double number = ccv_cell_number(model->mesh, 0, 0);
  int status = ccv_outside_step(check_block(model, field, &number));
  return ccv_agree_on_first(model->mesh, status, number);
}

/* A state that is sound as given may not be as conserved variables: its pressure can drown in its kinetic energy. */
static int check_given(const struct ccv_model *model, struct ccv_view given, double *number) {
  struct ccv_batch *batch = model->batch;
  for (struct ccv_run run = {0}; ccv_next_run(model->mesh, &run);) {
    ccv_gather(given, run, model->physics->variables, batch->primitive[0]);
    TRY(refuse_run(model, run, true, number));
    TRY(ccv_batch_to_conserved(model, batch, run));
    TRY(ccv_batch_to_primitive(model, batch, run));
    int status = refuse_run(model, run, false, number);
    if (status == CUCURV_ERROR_UNPHYSICAL) ccv_append_error(", once the state is rounded to conserved variables");
    TRY(status);
  }
  return CUCURV_OK;
}

static int store_given(const struct ccv_model *model, struct ccv_view given, struct ccv_view field) {
  for (struct ccv_run run = {0}; ccv_next_run(model->mesh, &run);) {
    ccv_gather(given, run, model->physics->variables, model->batch->primitive[0]);
    TRY(ccv_batch_to_conserved(model, model->batch, run));
    ccv_scatter(model->batch->conserved[0], model->physics->variables, run, field);
  }
  return CUCURV_OK;
}

int ccv_store_primitive(const struct ccv_model *model, const double *primitive, struct ccv_view field) {
  struct ccv_view given = ccv_dense_view(model->mesh, primitive);
  double number = ccv_cell_number(model->mesh, 0, 0);
  int status = ccv_outside_step(check_given(model, given, &number));
  TRY(ccv_agree_on_first(model->mesh, status, number));
  return cucurv_mesh_agree(model->mesh, ccv_outside_step(store_given(model, given, field)));
}
