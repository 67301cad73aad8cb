/* What the host's sources do to the heat of a built-in gas, for a cell that has lost its pressure. */
#include "integrator/rescue.h"

/* The part of its heat that a cell keeps, to learn whether the sources would heat it when it is nearly cold. */
static const double NEARLY_COLD = 0x1p-10;

/* For a run with these conserved variables, the rate at which the sources change the heat. The first thread's batch
 * then holds that state. */
static int find_heat_rate(const cucurv_integrator *integrator, struct ccv_run run, struct ccv_lines conserved,
                          double *result) {
  const struct ccv_model *model = integrator->model;
  const struct ccv_row *row = ccv_thread_row(integrator->scheme->sweeper, 0);
  const ptrdiff_t energy = model->physics->energy;
  const double *rate = NULL;
  TRY(ccv_find_source_rates(integrator->scheme->sweeper, run, conserved, &rate));
  ccv_copy_lines(conserved, model->physics->variables, run.n, (struct ccv_lines){row->batch->conserved[0], CCV_LINE});
  TRY(ccv_batch_to_primitive(model, row->batch, run));
  for (ptrdiff_t c = 0; c < run.n; c++) {
    double heat = rate[energy * CCV_LINE + c];
    for (ptrdiff_t k = 1; k < energy; k++) {
      const double velocity = row->batch->primitive[k][c];
      const double per_moment_arm = ccv_per_moment_arm(model, k, run, c);
      heat -= velocity * (per_moment_arm * rate[k * CCV_LINE + c] - 0.5 * velocity * rate[c]);
    }
    result[c] = heat;
  }
  return CUCURV_OK;
}

static double heat_of(const struct ccv_model *model, const struct ccv_batch *batch, ptrdiff_t c) {
  const cucurv_physics *gas = model->physics;
  return ccv_heat_at(gas, batch->primitive[gas->density][c], batch->primitive[gas->energy][c]);
}

int ccv_find_heating(const cucurv_integrator *integrator, struct ccv_run run, const double *rows[3],
                     double heating[CCV_TILE]) {
  const struct ccv_model *model = integrator->model;
  const struct ccv_batch *batch = ccv_thread_row(integrator->scheme->sweeper, 0)->batch;
  struct ccv_lines conserved;
  TRY(ccv_look_at_input(integrator->scheme->sweeper, run, rows, &conserved));
  for (ptrdiff_t c = 0; c < run.n; c++) heating[c] = 0;
  if (!ccv_has_trait(model, CCV_IS_SOURCE)) return CUCURV_OK;
  TRY(find_heat_rate(integrator, run, conserved, heating));
  for (ptrdiff_t c = 0; c < run.n; c++) heating[c] /= heat_of(model, batch, c);
  return CUCURV_OK;
}

/* After that, finds the heating of the same cells when they are nearly cold. It is relative to the heat that they
 * had. */
static int find_cold_heating(const cucurv_integrator *integrator, struct ccv_run run, double *heating) {
  const struct ccv_model *model = integrator->model;
  const struct ccv_batch *batch = ccv_thread_row(integrator->scheme->sweeper, 0)->batch;
  const ptrdiff_t energy = model->physics->energy;
  const struct ccv_lines cold = {model->batch->spare[0], CCV_LINE};
  double heat[CCV_TILE];
  ccv_copy_lines((struct ccv_lines){batch->conserved[0], CCV_LINE}, model->physics->variables, run.n, cold);
  for (ptrdiff_t c = 0; c < run.n; c++) {
    heat[c] = heat_of(model, batch, c);
    if (NEARLY_COLD * heat[c] > 0x1p-40 * cold.at[energy * CCV_LINE + c])
      cold.at[energy * CCV_LINE + c] -= (1 - NEARLY_COLD) * heat[c];
  }
  TRY(find_heat_rate(integrator, run, cold, heating));
  for (ptrdiff_t c = 0; c < run.n; c++) heating[c] /= heat[c];
  return CUCURV_OK;
}

/* A source that cools hot gas and heats cold gas faster than the method can follow makes it swing about their balance.
 * Halving the steps that fail would keep that swing bounded, and hide it. */
static int blame_run(struct ccv_step *step, const struct ccv_stage_origin *stage, struct ccv_run run, double *number) {
  const struct ccv_job *job = stage->job;
  const struct ccv_model *model = step->integrator->model;
  const double full_step = ldexp(job->step, step->retries.halvings);
  double heating[CCV_TILE], cold_heating[CCV_TILE];
  const double *rows[3];
  bool has_heating = false, has_cold = false;
  TRY(ccv_batch_load(model, model->batch, job->out, run));
  for (ptrdiff_t c = 0; c < run.n; c++) {
    if (isgreater(model->batch->primitive[model->physics->energy][c], 0)) continue;
    if (!has_heating) TRY(ccv_find_heating(step->integrator, run, rows, heating));
    has_heating = true;
    if (job->step * heating[c] > -1) continue;
    step->mishaps.is_drained = true;
    if (!has_cold) TRY(find_cold_heating(step->integrator, run, cold_heating));
    has_cold = true;
    const double rate = cold_heating[c] - heating[c];
    if (cold_heating[c] <= 0 || full_step * rate <= stage->damping) continue;
    ccv_set_error(
        "a source is too stiff for the step of %g, so let it lower max_step: it relaxes the pressure within %.3g",
        ldexp(step->dt, step->retries.halvings), 1 / rate);
    ccv_append_cell(model->mesh, run.i + c, run.j);
    *number = ccv_cell_number(model->mesh, run.i + c, run.j);
    return CUCURV_ERROR_UNPHYSICAL;
  }
  return CUCURV_OK;
}

int ccv_blame_sources(struct ccv_step *step, const struct ccv_stage_origin *stage) {
  struct ccv_job *job = stage->job;
  struct ccv_model *model = step->integrator->model;
  if (job->task == CCV_STORE_INPUT) { /* no rescue has swept it, so its ghost cells are not known */
    job->input_rate = (struct ccv_view){0};
    TRY(ccv_sweep_ghosts(step->integrator->scheme->sweeper, job));
  }
  double number = ccv_cell_number(model->mesh, 0, 0);
  int status = CUCURV_OK;
  step->mishaps.is_drained = false;
  for (struct ccv_run run = {0}; !status && ccv_next_suspects(step->integrator, &run);)
    status = blame_run(step, stage, run, &number);
  TRY(ccv_agree_on_first(model->mesh, status, number));
  return ccv_reduce_flags(model->mesh, 1, &step->mishaps.is_drained);
}
