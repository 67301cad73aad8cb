/* An isothermal gas's speed of sound on the mesh, and along what that does not vary. */
#include "fluid/gas.h"

static int tabulate(struct ccv_model *model) {
  const cucurv_physics *physics = model->physics;
  struct ccv_table *table = &model->sound_squared;
  struct ccv_batch *batch = model->batch;
  ccv_table_create(
      table, &model->pool, model->mesh->cells,
      physics->sound_speed_profile || !ccv_is_isothermal(physics) ? 1 : physics->sound_speed * physics->sound_speed);
  if (!physics->sound_speed_profile) return model->pool.status;
  ccv_table_expand(table, &model->pool);
  TRY(model->pool.status);
  for (struct ccv_run run = {0}; ccv_next_run(model->mesh, &run);) {
    double *speed = ccv_table_row(table, run.j) + run.i;
    ccv_row_centres(model->mesh, run.i, run.j, run.n, batch->x1, batch->x2);
    TRY(ccv_callback_status(
        physics->sound_speed_profile(physics->sound_speed_user, (size_t)run.n, batch->x1, batch->x2, speed),
        "sound speed"));
    for (ptrdiff_t c = 0; c < run.n; c++) {
      if (!ccv_is_positive(speed[c])) {
        ccv_set_error("the sound speed must be positive and finite, but its callback gave %g", speed[c]);
        ccv_append_cell(model->mesh, run.i + c, run.j);
        return CUCURV_ERROR_CALLBACK;
      }
      speed[c] *= speed[c];
    }
  }
  return CUCURV_OK;
}

/* Most profiles of the speed of sound are the same in every row. Then one row is kept, and a reconstruction of high
 * order leaves the pressure out along x2. */
static int survey(struct ccv_model *model, bool is_level_along[2]) {
  struct ccv_table *table = &model->sound_squared;
  const cucurv_mesh *mesh = model->mesh;
  is_level_along[0] = is_level_along[1] = !table->full;
  if (!table->full) return CUCURV_OK;
  const ptrdiff_t columns = mesh->whole[0];
  double *greatest = ccv_allocate(2 * (size_t)columns, sizeof *greatest); /* of each column, and of its negative */
  int status = cucurv_mesh_agree(mesh, greatest ? CUCURV_OK : CUCURV_ERROR_MEMORY);
  for (ptrdiff_t k = 0; greatest && k < 2 * columns; k++) {
    const ptrdiff_t i = k % columns - mesh->first[0];
    greatest[k] = -INFINITY;
    for (ptrdiff_t j = 0; i >= 0 && i < mesh->cells[0] && j < mesh->cells[1]; j++)
      greatest[k] = ccv_max(greatest[k], (k < columns ? 1 : -1) * ccv_table_at(table, i, j));
  }
  if (!status) status = cucurv_mesh_reduce(mesh, CUCURV_REDUCTION_MAX, 2 * (size_t)columns, greatest);
  bool is_level = greatest && !status;
  for (ptrdiff_t i = 0; is_level && i < columns; i++) is_level = greatest[i] == -greatest[columns + i];
  free(greatest);
  if (!is_level) return status;
  for (ptrdiff_t i = -CCV_MAX_HALO; i < mesh->cells[0] + CCV_MAX_HALO; i++)
    table->row[i] = ccv_table_at(table, ccv_clamp(i, 0, mesh->cells[0] - 1), 0);
  table->full = NULL;
  ccv_table_finish(table);
  is_level_along[1] = true;
  return CUCURV_OK;
}

int ccv_find_sound_speeds(struct ccv_model *model, struct ccv_fluid *fluid) {
  TRY(cucurv_mesh_agree(model->mesh, tabulate(model)));
  return ccv_is_isothermal(model->physics) ? survey(model, fluid->derives_pressure) : CUCURV_OK;
}
