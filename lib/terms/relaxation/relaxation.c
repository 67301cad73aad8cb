/* Half a step of relaxation, in the cells that have a rate. */
#include "terms/relaxation/relaxation.h"

#include <cucurv/state.h>
#include <stdio.h>
#include <string.h>

#define PASSES(kernel) CCV_PASSES_OF(kernel, relaxation_passes)

/* The scratch lines. A gas's own variables have one each for their targets. */
enum { WEIGHT, PER_H3, TARGET };

static int begin_half(void *data, struct ccv_model *model, const struct ccv_half_step *half) {
  const struct ccv_relaxation *relaxation = data;
  const struct ccv_table *rate = &relaxation->rate;
  const ptrdiff_t density = model->physics->density;
  if (!rate->full)
    PASSES(model->kernel)
        ->find_weights(rate->varies[1] ? rate->factor : rate->row, half->duration, rate->cells[rate->varies[1]],
                       relaxation->weight);
  const bool adds_mass = !model->physics->eos || relaxation->target[density].row;
  return adds_mass ? ccv_expect_mass(model, &half->input) : CUCURV_OK;
}

static const double *weights(const struct ccv_relaxation *relaxation, const struct ccv_row *row, double duration) {
  const struct ccv_table *rate = &relaxation->rate;
  double *room = row->scratch + (ptrdiff_t)WEIGHT * CCV_LINE;
  if (!rate->varies[1]) return relaxation->weight + row->run.i;
  if (rate->full)
    PASSES(row->kernel)->find_weights(ccv_table_row(rate, row->run.j) + row->run.i, duration, row->run.n, room);
  else
    row->kernel->fill_line(relaxation->weight[row->run.j], row->run.n, room);
  return room;
}

static const double *targets(const struct ccv_relaxation *relaxation, const struct ccv_row *row, ptrdiff_t variable,
                             ptrdiff_t scratch) {
  return relaxation->target[variable].row ? ccv_split_line(row, &relaxation->target[variable], scratch) : NULL;
}

static void relax_gas(const struct ccv_relaxation *relaxation, const struct ccv_row *row, const double *weight) {
  const struct ccv_model *model = row->model;
  struct ccv_relaxing_gas run = {
      .n = row->run.n,
      .conserved = row->conserved,
      .weight = weight,
      .is_temperature = relaxation->is_temperature,
      .per_h3 = ccv_is_angular(model) ? ccv_split_line(row, &model->mesh->term[CCV_PER_H3], PER_H3) : NULL,
      .out = row->batch->conserved[0]};
  for (ptrdiff_t k = 0; k < model->physics->own; k++) run.target[k] = targets(relaxation, row, k, TARGET + k);
  PASSES(row->kernel)->relax_gas(&model->gas, &run);
}

/* Any other physics keeps its other primitive variables. */
static int relax_primitives(const struct ccv_relaxation *relaxation, const struct ccv_row *row, const double *weight) {
  const cucurv_physics *physics = row->model->physics;
  struct ccv_batch *batch = row->batch;
  const ptrdiff_t n = row->run.n;
  bool is_changed[CCV_TILE] = {false};
  ccv_copy_lines(row->conserved, physics->variables, n, (struct ccv_lines){batch->conserved[0], CCV_LINE});
  TRY(ccv_batch_to_primitive(row->model, batch, row->run));
  for (ptrdiff_t k = 0; k < physics->own; k++) {
    double *before = memcpy(batch->spare[0], batch->primitive[k], (size_t)n * sizeof *before);
    PASSES(row->kernel)->relax_line(before, targets(relaxation, row, k, TARGET), weight, n, batch->primitive[k]);
    for (ptrdiff_t c = 0; c < n; c++) is_changed[c] |= batch->primitive[k][c] != before[c];
  }
  TRY(ccv_batch_to_conserved(row->model, batch, row->run));
  for (ptrdiff_t k = 0; k < physics->own; k++)
    for (ptrdiff_t c = 0; c < n; c++)
      if (!is_changed[c]) batch->conserved[k][c] = ccv_conserved_line(row, k)[c];
  if (row->kernel->all_finite((struct ccv_lines){batch->conserved[0], CCV_LINE}, physics->own, n)) return CUCURV_OK;
  return ccv_refuse_not_finite(row->model, "conversion", batch->conserved[0], physics->own, row->run);
}

static int advance_row(const void *data, struct ccv_split_row *split) {
  const struct ccv_relaxation *relaxation = data;
  const struct ccv_row *row = &split->row;
  const cucurv_physics *physics = row->model->physics;
  double *const *out = row->batch->conserved;
  for (ptrdiff_t s = relaxation->first_span[row->run.j]; s < relaxation->first_span[row->run.j + 1]; s++) {
    ccv_select_run(split, relaxation->spans[s]);
    const double *weight = weights(relaxation, row, split->half->duration);
    if (ccv_is_inlined(physics))
      relax_gas(relaxation, row, weight);
    else
      TRY(relax_primitives(relaxation, row, weight));
    for (ptrdiff_t k = physics->own; k < physics->variables; k++)
      PASSES(row->kernel)
          ->relax_tracer(ccv_conserved_line(row, k),
                         (const double *[]){ccv_conserved_line(row, physics->density), out[physics->density]},
                         targets(relaxation, row, k, TARGET), weight, row->run.n, out[k]);
    TRY(ccv_accept_run(split));
  }
  return CUCURV_OK;
}

static void list_settings(const void *data, const struct ccv_model *model, struct ccv_listing *listing) {
  const struct ccv_relaxation *relaxation = data;
  ccv_list_table(listing, "rate", &relaxation->rate);
  for (ptrdiff_t k = 0; k < model->physics->variables; k++) {
    if (!relaxation->target[k].row) continue;
    const bool is_temperature = relaxation->is_temperature && k == model->physics->energy;
    char name[CCV_SETTING_SIZE];
    (void)snprintf(name, sizeof name, "target.%s",
                   is_temperature ? "temperature" : model->physics->variable[k].primitive);
    ccv_list_table(listing, name, &relaxation->target[k]);
  }
}

const struct ccv_stiff_term ccv_relaxation_term = {.name = "relaxation",
                                                   .account = CUCURV_ACCOUNT_RELAXATION,
                                                   .begin_half = begin_half,
                                                   .advance_row = advance_row,
                                                   .list_settings = list_settings};
