/* Between conserved and primitive variables. */
#include "field/model.h"

#include <string.h>

struct ccv_batch *ccv_create_batch(struct ccv_pool *pool, ptrdiff_t variables) {
  struct ccv_batch *batch = ccv_pool_take(pool, 1, sizeof *batch);
  double **pointers = ccv_pool_take(pool, 3 * (size_t)variables, sizeof *pointers);
  const double **shown = ccv_pool_take(pool, 2 * (size_t)variables, sizeof *shown);
  double *lines = ccv_take_lines(pool, 3 * variables + 3);
  int *fault = ccv_pool_take(pool, CCV_LINE, sizeof *fault);
  if (pool->status) return NULL;
  for (ptrdiff_t k = 0; k < 3 * variables; k++, lines += CCV_LINE) pointers[k] = lines;
  *batch = (struct ccv_batch){pointers, pointers + variables, pointers + 2 * variables,    shown,
                              lines,    lines + CCV_LINE,     lines + CCV_LINE + CCV_LINE, fault};
  return batch;
}

int ccv_outside_step(int status) { return status == CCV_SHORTER_STEP ? CUCURV_ERROR_CALLBACK : status; }

int ccv_convert(const cucurv_physics *physics, cucurv_convert_fn convert, ptrdiff_t n, double *const *from,
                double *const *to) {
  if (convert)
    return ccv_stage_callback_status(convert(physics->convert_user, (size_t)n, CCV_READ_ONLY(from), to), "conversion");
  for (ptrdiff_t k = 0; k < physics->own; k++) memcpy(to[k], from[k], (size_t)n * sizeof(double));
  return CUCURV_OK;
}

double ccv_per_moment_arm(const struct ccv_model *model, ptrdiff_t variable, struct ccv_run run, ptrdiff_t cell) {
  const bool has_arm = variable == model->physics->momentum[2] && ccv_is_angular(model);
  return has_arm ? ccv_run_value(&model->mesh->term[CCV_PER_H3], run, cell) : 1;
}

const double *ccv_per_moment_arms(const struct ccv_model *model, struct ccv_run run, double *room) {
  return ccv_is_angular(model) ? ccv_table_run(model->kernel, &model->mesh->term[CCV_PER_H3], run, -1, room) : NULL;
}

static void gas_to_conserved(const struct ccv_model *model, const struct ccv_batch *batch, struct ccv_run run) {
  const cucurv_physics *gas = model->physics;
  double *const *u = batch->conserved, *const *w = batch->primitive;
  const ptrdiff_t last = ccv_pressure_line(model);
  const bool has_energy = gas->eos->has_energy;
  if (has_energy) gas->eos->heat(gas, run.n, w[gas->density], w[last], u[last]);
  for (ptrdiff_t c = 0; c < run.n; c++) {
    double twice_kinetic = 0;
    u[0][c] = w[0][c];
    for (ptrdiff_t k = 1; k < last; k++) {
      u[k][c] = w[0][c] * w[k][c];
      twice_kinetic += u[k][c] * w[k][c];
    }
    if (has_energy) u[last][c] += 0.5 * twice_kinetic;
  }
  const double *per_h3 = ccv_per_moment_arms(model, run, batch->scratch);
  for (ptrdiff_t c = 0; per_h3 && c < run.n; c++) u[gas->momentum[2]][c] /= per_h3[c];
}

static void gas_to_primitive(const struct ccv_model *model, const struct ccv_batch *batch, struct ccv_run run) {
  const cucurv_physics *gas = model->physics;
  double *const *w = batch->primitive;
  model->kernel->gas_primitive(&model->gas, (struct ccv_lines){batch->conserved[0], CCV_LINE},
                               ccv_per_moment_arms(model, run, batch->scratch), run.n, w[0]);
  if (gas->eos->has_energy && !gas->eos->is_inlined)
    gas->eos->pressure(gas, run.n, w[gas->density], w[gas->energy], w[gas->energy]);
}

int ccv_batch_to_primitive(const struct ccv_model *model, struct ccv_batch *batch, struct ccv_run run) {
  const cucurv_physics *physics = model->physics;
  double *const *u = batch->conserved, *const *w = batch->primitive;
  if (physics->eos)
    gas_to_primitive(model, batch, run);
  else
    TRY(ccv_convert(physics, physics->to_primitive, run.n, u, w));
  for (ptrdiff_t k = physics->own; k < physics->variables; k++)
    model->kernel->divide_lines(u[k], u[physics->density], run.n, w[k]);
  return CUCURV_OK;
}

int ccv_batch_to_conserved(const struct ccv_model *model, struct ccv_batch *batch, struct ccv_run run) {
  const cucurv_physics *physics = model->physics;
  double *const *u = batch->conserved, *const *w = batch->primitive;
  if (physics->eos)
    gas_to_conserved(model, batch, run);
  else
    TRY(ccv_convert(physics, physics->to_conserved, run.n, w, u));
  for (ptrdiff_t k = physics->own; k < physics->variables; k++)
    for (ptrdiff_t c = 0; c < run.n; c++) u[k][c] = u[physics->density][c] * w[k][c];
  return CUCURV_OK;
}

int ccv_batch_load(const struct ccv_model *model, struct ccv_batch *batch, struct ccv_view field, struct ccv_run run) {
  ccv_gather(field, run, model->physics->variables, batch->conserved[0]);
  return ccv_batch_to_primitive(model, batch, run);
}
