/* What a step counts, and what it adds to the totals. It reaches the state only if the step stands. */
#include "integrator/integrator.h"

#include <string.h>

static ptrdiff_t values_on(const struct ccv_model *model, int side) {
  return model->physics->variables * model->mesh->cells[!(side / 2)];
}

static size_t sums_of(const struct ccv_model *model) {
  return CCV_ACCOUNTS * (size_t)model->physics->variables + CCV_COUNTERS;
}

void ccv_take_inflow(cucurv_integrator *integrator, double *inflow[4]) {
  for (int side = 0; side < 4; side++)
    inflow[side] = ccv_pool_doubles(&integrator->pool, 0, (size_t)values_on(integrator->model, side));
}

void ccv_create_tally(cucurv_integrator *integrator) {
  integrator->tally.sums = ccv_pool_take(&integrator->pool, sums_of(integrator->model), sizeof(struct ccv_sum));
  ccv_take_inflow(integrator, integrator->tally.inflow);
}

void ccv_clear_tally(cucurv_integrator *integrator) {
  struct ccv_tally *tally = &integrator->tally;
  memset(tally->count, 0, sizeof tally->count);
  memset(tally->sums, 0, sums_of(integrator->model) * sizeof *tally->sums);
}

void ccv_restart_inflow(cucurv_integrator *integrator) {
  for (int side = 0; side < 4; side++)
    memset(integrator->tally.inflow[side], 0, (size_t)values_on(integrator->model, side) * sizeof(double));
}

void ccv_tally_inflow(cucurv_integrator *integrator, double duration) {
  const struct ccv_model *model = integrator->model;
  for (int side = 0; side < 4; side++) {
    double *inflow = integrator->tally.inflow[side];
    if (ccv_touches(model->mesh, side))
      model->kernel->add_scaled(inflow, duration, ccv_boundaries_of(model)->inflow[side], values_on(model, side),
                                inflow);
  }
}

void ccv_tally_books(cucurv_integrator *integrator, int account, ptrdiff_t threads) {
  const ptrdiff_t variables = integrator->model->physics->variables;
  struct ccv_sum *sums = integrator->tally.sums + account * variables;
  for (int thread = 0; thread < threads; thread++)
    for (ptrdiff_t k = 0; k < variables; k++)
      ccv_sum_merge(&sums[k], &ccv_thread_row(integrator->scheme->sweeper, thread)->sums[k]);
}

void ccv_copy_inflow(const struct ccv_model *model, double *const from[4], double *const to[4]) {
  for (int side = 0; side < 4; side++) memcpy(to[side], from[side], (size_t)values_on(model, side) * sizeof(double));
}

int ccv_book_tally(cucurv_integrator *integrator, cucurv_state *state) {
  const struct ccv_model *model = integrator->model;
  const ptrdiff_t variables = model->physics->variables;
  struct ccv_tally *tally = &integrator->tally;
  struct ccv_sum *counts = tally->sums + CCV_ACCOUNTS * variables;
  for (int side = 0; side < 4; side++) ccv_sum_inflow(model, side, tally->inflow[side], tally->sums + side * variables);
  for (int counter = 0; counter < CCV_COUNTERS; counter++) ccv_sum_add(&counts[counter], tally->count[counter]);
  TRY(ccv_reduce_sums(model->mesh, sums_of(model), tally->sums));
  for (ptrdiff_t k = 0; k < CCV_ACCOUNTS * variables; k++) state->budget[k] += ccv_sum_value(&tally->sums[k]);
  for (int counter = 0; counter < CCV_COUNTERS; counter++)
    state->counter[counter] += (int64_t)ccv_sum_value(&counts[counter]);
  return CUCURV_OK;
}
