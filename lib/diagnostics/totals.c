/* Sums and extrema over the whole mesh. */
#include "state/state.h"

#include <cucurv/diagnostics.h>
#include <string.h>

static double volume_at(const cucurv_mesh *mesh, struct ccv_run run, ptrdiff_t c) {
  return ccv_run_value(&mesh->term[CCV_VOLUME], run, c);
}

int cucurv_mesh_compute_integral(const cucurv_mesh *mesh, const double *field, double *integral) {
  NOT_NULL(mesh);
  NOT_NULL_ON_ANY_BLOCK(mesh, field);
  NOT_NULL(integral);
  struct ccv_sum sum = {0};
  for (struct ccv_run run = {0}; ccv_next_run(mesh, &run);)
    for (ptrdiff_t c = 0; c < run.n; c++) ccv_sum_add(&sum, *field++ * volume_at(mesh, run, c));
  TRY(ccv_reduce_sums(mesh, 1, &sum));
  *integral = ccv_sum_value(&sum);
  return CUCURV_OK;
}

/* Adds a variable's volume integral over the block, with a weight unless that is NULL. */
static void integrate(const cucurv_state *state, ptrdiff_t variable, const struct ccv_table *weight, bool divides,
                      struct ccv_sum *sum) {
  const cucurv_mesh *mesh = state->model->mesh;
  for (struct ccv_run run = {0}; ccv_next_run(mesh, &run);)
    for (ptrdiff_t c = 0; c < run.n; c++) {
      double amount =
          ccv_view_at(state->field, run.i + c, run.j)[variable * state->field.stride[2]] * volume_at(mesh, run, c);
      double factor = weight ? ccv_run_value(weight, run, c) : 1;
      ccv_sum_add(sum, divides ? amount / factor : amount * factor);
    }
}

int cucurv_state_get_totals(const cucurv_state *state, double *totals) {
  NOT_NULL(state);
  NOT_NULL(totals);
  const struct ccv_model *model = state->model;
  const ptrdiff_t variables = model->physics->variables;
  TRY(ccv_require_idle(model));
  memset(model->sums, 0, (size_t)variables * sizeof *model->sums);
  for (ptrdiff_t k = 0; k < variables; k++) {
    bool needs_moment_arm = ccv_holds_plain_momentum_3(model) && k == model->physics->momentum[2];
    integrate(state, k, needs_moment_arm ? &model->mesh->term[CCV_PER_H3] : NULL, needs_moment_arm, &model->sums[k]);
  }
  TRY(ccv_reduce_sums(model->mesh, (size_t)variables, model->sums));
  for (ptrdiff_t k = 0; k < variables; k++) totals[k] = ccv_sum_value(&model->sums[k]);
  return CUCURV_OK;
}

static int find_potential(const cucurv_state *state) {
  struct ccv_model *model = state->model;
  TRY(ccv_require_idle(model));
  TRY(ccv_load_state(model, state->terms, state->time));
  ccv_potentials_of(model)->time = NAN;
  model->is_busy = true;
  const int status = ccv_move_potential(model, &(struct ccv_stage_input){.time = state->time, .field = state->field});
  model->is_busy = false;
  return status ? ccv_explain_failure(model, &(struct ccv_job){.time = state->time, .input = state->field}, status)
                : status;
}

int cucurv_state_compute_potential(const cucurv_state *state, double *potential) {
  NOT_NULL(state);
  const struct ccv_model *model = state->model;
  NOT_NULL_ON_ANY_BLOCK(model->mesh, potential);
  TRY(find_potential(state));
  const struct ccv_potential *all = ccv_potential_now(ccv_potentials_of(model));
  for (struct ccv_run run = {0}; ccv_next_run(model->mesh, &run);)
    for (ptrdiff_t c = 0; c < run.n; c++) *potential++ = all ? ccv_run_value(&all->centre, run, c) : 0;
  return CUCURV_OK;
}

/* Each pair of masses is in the integral twice. */
static void remove_half_of_own(const cucurv_state *state, struct ccv_sum *sum) {
  const struct ccv_model *model = state->model;
  const double *own = ccv_potentials_of(model)->of_gas;
  for (struct ccv_run run = {0}; own && ccv_next_run(model->mesh, &run);)
    for (ptrdiff_t c = 0; c < run.n; c++) {
      const double density =
          ccv_view_at(state->field, run.i + c, run.j)[model->physics->density * state->field.stride[2]];
      ccv_sum_add(sum, -0.5 * density * volume_at(model->mesh, run, c) * *own++);
    }
}

int cucurv_state_compute_potential_energy(const cucurv_state *state, double *energy) {
  NOT_NULL(state);
  NOT_NULL(energy);
  const struct ccv_model *model = state->model;
  struct ccv_sum sum = {0};
  TRY(find_potential(state));
  if (ccv_potentials_of(model)->on)
    integrate(state, model->physics->density, &ccv_potential_now(ccv_potentials_of(model))->centre, false, &sum);
  remove_half_of_own(state, &sum);
  TRY(ccv_reduce_sums(model->mesh, 1, &sum));
  *energy = ccv_sum_value(&sum);
  return CUCURV_OK;
}

/* For each variable the negative of its least value, and its greatest. A NaN makes both infinite. */
static int find_extrema(const cucurv_state *state, double *extrema) {
  const struct ccv_model *model = state->model;
  for (ptrdiff_t k = 0; k < 2 * model->physics->variables; k++) extrema[k] = -INFINITY;
  for (struct ccv_run run = {0}; ccv_next_run(model->mesh, &run);) {
    TRY(ccv_batch_load(model, model->batch, state->field, run));
    for (ptrdiff_t k = 0; k < model->physics->variables; k++)
      for (ptrdiff_t c = 0; c < run.n; c++) {
        double value = model->batch->primitive[k][c];
        extrema[2 * k] = isnan(value) ? INFINITY : ccv_max(extrema[2 * k], -value);
        extrema[2 * k + 1] = isnan(value) ? INFINITY : ccv_max(extrema[2 * k + 1], value);
      }
  }
  return CUCURV_OK;
}

int cucurv_state_compute_extrema(const cucurv_state *state, double *least, double *greatest) {
  NOT_NULL(state);
  NOT_NULL(least);
  NOT_NULL(greatest);
  const struct ccv_model *model = state->model;
  double *extrema = model->batch->spare[0];
  TRY(ccv_require_idle(model));
  TRY(cucurv_mesh_agree(model->mesh, ccv_outside_step(find_extrema(state, extrema))));
  TRY(cucurv_mesh_reduce(model->mesh, CUCURV_REDUCTION_MAX, 2 * (size_t)model->physics->variables, extrema));
  for (ptrdiff_t k = 0; k < model->physics->variables; k++) {
    least[k] = 0 - extrema[2 * k];
    greatest[k] = 0 + extrema[2 * k + 1];
  }
  return CUCURV_OK;
}
