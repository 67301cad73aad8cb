/* A row's tables and variables, in the forms that passes and callbacks take. */
#include "row/row.h"

#include <string.h>

void ccv_load_centres(const struct ccv_row *row) {
  const cucurv_mesh *mesh = row->model->mesh;
  const struct ccv_run run = row->run;
  const ptrdiff_t first[2] = {run.i, run.j};
  double *x[2] = {row->batch->x1, row->batch->x2};
  for (int d = 0; d < 2; d++) {
    if (mesh->half_point[d]) {
      memcpy(x[d], ccv_table_run(row->kernel, &mesh->centre[d], run, -1, row->batch->spare[0]),
             (size_t)run.n * sizeof(double));
      continue;
    }
    if (d == run.direction)
      memcpy(x[d], mesh->middle[d] + first[d], (size_t)run.n * sizeof(double));
    else
      row->kernel->fill_line(mesh->middle[d][first[d]], run.n, x[d]);
    if (mesh->has_offsets[d])
      row->kernel->add_scaled(x[d], mesh->spacing[d],
                              ccv_table_run(row->kernel, &mesh->term[CCV_OFFSET_1 + d], run, -1, row->batch->spare[0]),
                              run.n, x[d]);
  }
}

int ccv_fill_batch(const struct ccv_row *row) {
  ccv_load_centres(row);
  ccv_copy_lines(row->conserved, row->model->physics->variables, row->run.n,
                 (struct ccv_lines){row->batch->conserved[0], CCV_LINE});
  return ccv_batch_to_primitive(row->model, row->batch, row->run);
}

int ccv_present_row(const struct ccv_row *row, struct ccv_shown *shown) {
  const struct ccv_model *model = row->model;
  const cucurv_physics *physics = model->physics;
  struct ccv_batch *batch = row->batch;
  const double **primitive = batch->shown, **conserved = primitive + physics->variables;
  *shown = (struct ccv_shown){batch->x1, batch->x2, primitive, conserved};
  for (ptrdiff_t k = 0; k < physics->variables; k++) {
    primitive[k] = row->reconstructed + ccv_line_of(model, k) * CCV_LINE;
    conserved[k] = ccv_conserved_line(row, k);
  }
  if (ccv_is_angular(model)) { /* what is reconstructed is not what the host knows */
    shown->primitive = CCV_READ_ONLY(batch->primitive);
    return ccv_fill_batch(row);
  }
  ccv_load_centres(row);
  return CUCURV_OK;
}

int ccv_refuse_not_finite(const struct ccv_model *model, const char *callback, const double *lines, ptrdiff_t variables,
                          struct ccv_run run) {
  for (ptrdiff_t c = 0; c < run.n; c++)
    for (ptrdiff_t k = 0; k < variables; k++) {
      double value = lines[k * CCV_LINE + c];
      const char *name = "";
      if (isfinite(value)) continue;
      (void)cucurv_physics_get_conserved_name(model->physics, model->variant->constant, (size_t)k, &name);
      ccv_set_error("the %s callback gave %g for %s", callback, isnan(value) ? NAN : value, name);
      ccv_append_cell(model->mesh, run.i + c, run.j);
      return CUCURV_ERROR_CALLBACK;
    }
  return CUCURV_OK;
}
