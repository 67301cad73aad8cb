/* The host's sources that advance cells over a time by their own means. */
#include "row/stiff.h"

#include <cucurv/sources.h>
#include <cucurv/state.h>

struct source {
  cucurv_split_source_fn advance;
  void *user;
};

static int begin_half(void *data, struct ccv_model *model, const struct ccv_half_step *half) {
  (void)data;
  return ccv_expect_mass(model, &half->input);
}

static int advance_run(const struct source *source, const struct ccv_split_row *split) {
  const struct ccv_row *row = &split->row;
  const struct ccv_batch *batch = row->batch;
  const ptrdiff_t variables = row->model->physics->variables;
  TRY(ccv_fill_batch(row));
  const int status = ccv_stage_callback_status(source->advance(source->user, split->half->time, split->half->duration,
                                                               (size_t)row->run.n, batch->x1, batch->x2,
                                                               CCV_READ_ONLY(batch->primitive), batch->conserved),
                                               "split source");
  if (status) {
    ccv_append_error(" for the batch that starts");
    ccv_append_cell(row->model->mesh, row->run.i, row->run.j);
    return status;
  }
  if (!row->kernel->all_finite((struct ccv_lines){batch->conserved[0], CCV_LINE}, variables, row->run.n))
    return ccv_refuse_not_finite(row->model, "split source", batch->conserved[0], variables, row->run);
  return ccv_accept_run(split);
}

static int advance_row(const void *data, struct ccv_split_row *split) {
  while (ccv_select_next_run(split)) TRY(advance_run(data, split));
  return CUCURV_OK;
}

static const struct ccv_stiff_term TERM = {.name = "a split source callback",
                                           .account = CUCURV_ACCOUNT_SPLIT_SOURCES,
                                           .begin_half = begin_half,
                                           .advance_row = advance_row};

int cucurv_scheme_add_split_source(cucurv_scheme *scheme, cucurv_split_source_fn source, void *user) {
  NOT_NULL(scheme);
  NOT_NULL(source);
  struct ccv_model *model = ccv_model_of(scheme);
  TRY(ccv_require_idle(model));
  struct ccv_pool pool = {0};
  struct source *made = ccv_pool_take(&pool, 1, sizeof *made);
  if (made) *made = (struct source){source, user};
  TRY(ccv_add_stiff_term(model, &TERM, made, &pool));
  model->frees_tracers = model->is_soft = true;
  return CUCURV_OK;
}
