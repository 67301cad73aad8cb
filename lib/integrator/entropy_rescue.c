/* The entropy rescue: a cell that has lost its pressure takes it from the entropy round it. The energy is booked. */
#include "integrator/rescue.h"

/* The pressure that a density has at the lowest entropy of the input's cell c of the tile and its four neighbours. */
static double coolest_pressure(const struct ccv_model *model, const double *const rows[3], ptrdiff_t c,
                               double density) {
  static const int neighbours[5][2] = {{0, 0}, {-1, 0}, {1, 0}, {0, -1}, {0, 1}};
  double least = INFINITY;
  for (int k = 0; k < 5; k++) {
    const double *reconstructed = rows[1 + neighbours[k][1]] + c + neighbours[k][0];
    const double pressure = reconstructed[ccv_pressure_line(model) * CCV_LINE];
    least = ccv_min(least, ccv_pressure_on_adiabat(model->physics, reconstructed[model->physics->density * CCV_LINE],
                                                   pressure, density));
  }
  return least;
}

/* The sources' heating and cooling act on top of that entropy, so that the rescue does not undo them. */
static int rescue_run(cucurv_integrator *integrator, struct ccv_view field, double share, double elapsed,
                      struct ccv_run run, bool *is_lost) {
  const struct ccv_model *model = integrator->model;
  const struct ccv_batch *batch = model->batch;
  const ptrdiff_t energy = model->physics->energy;
  const double *rows[3];
  double heating[CCV_TILE];
  bool has_input = false;
  struct ccv_sum *account = integrator->tally.sums + CUCURV_ACCOUNT_ENTROPY_RESCUE * model->physics->variables;
  TRY(ccv_batch_load(model, model->batch, field, run));
  for (ptrdiff_t c = 0; c < run.n; c++) {
    double density = batch->primitive[model->physics->density][c], pressure = batch->primitive[energy][c], kinetic = 0;
    if (ccv_is_positive(pressure)) continue;
    *is_lost |= !isfinite(pressure);
    if (*is_lost) break;
    if (!has_input) TRY(ccv_find_heating(integrator, run, rows, heating));
    has_input = true;
    const double gain = elapsed * heating[c];
    pressure = coolest_pressure(model, rows, c, density) * (gain < 0 ? 1 / (1 - gain) : 1 + gain);
    for (ptrdiff_t k = 1; k < energy; k++) kinetic += 0.5 * density * batch->primitive[k][c] * batch->primitive[k][c];
    const double heated = CCV_HEATED(kinetic, ccv_heat_at(model->physics, density, pressure));
    *is_lost |= !ccv_is_positive(heated);
    ccv_view_at(field, run.i + c, run.j)[energy * field.stride[2]] = heated;
    ccv_sum_add(&account[energy],
                share * ccv_run_value(&model->mesh->term[CCV_VOLUME], run, c) * (heated - batch->conserved[energy][c]));
    integrator->tally.count[CUCURV_COUNTER_ENTROPY_RESCUE]++;
  }
  return CUCURV_OK;
}

/* A cell without pressure has been swept with first-order fluxes, so the halo buffers are those of the stage's input.
 */
int ccv_rescue_by_entropy(cucurv_integrator *integrator, const struct ccv_result *result, bool *is_mended) {
  int status = CUCURV_OK;
  bool is_lost = false;
  for (struct ccv_run run = {0}; !status && ccv_next_suspects(integrator, &run);)
    status = rescue_run(integrator, result->field, result->share, result->stage->elapsed, run, &is_lost);
  TRY(cucurv_mesh_agree(integrator->model->mesh, status));
  TRY(ccv_reduce_flags(integrator->model->mesh, 1, &is_lost));
  *is_mended = !is_lost;
  return CUCURV_OK;
}
