/* Floors for a physics that has no pass of its own for them. */
#include "fluid/fluid.h"

int ccv_raise_primitives(const struct ccv_row *row, ptrdiff_t *raised) {
  const struct ccv_model *model = row->model;
  struct ccv_batch *batch = row->batch;
  bool is_raised[CCV_TILE] = {false};
  ccv_copy_lines(row->conserved, model->physics->variables, row->run.n,
                 (struct ccv_lines){batch->conserved[0], CCV_LINE});
  TRY(ccv_batch_to_primitive(model, batch, row->run));
  for (ptrdiff_t k = 0; k < model->physics->own; k++)
    for (ptrdiff_t c = 0; model->floor[k] > 0 && c < row->run.n; c++) {
      if (!isfinite(batch->primitive[k][c]) || batch->primitive[k][c] >= model->floor[k]) continue;
      batch->primitive[k][c] = model->floor[k];
      is_raised[c] = true;
    }
  *raised = 0;
  for (ptrdiff_t c = 0; c < row->run.n; c++) *raised += is_raised[c];
  if (!*raised) return CUCURV_OK;
  TRY(ccv_batch_to_conserved(model, batch, row->run));
  for (ptrdiff_t k = 0; k < model->physics->own; k++)
    for (ptrdiff_t c = 0; c < row->run.n; c++)
      if (!is_raised[c]) batch->conserved[k][c] = ccv_conserved_line(row, k)[c];
  return CUCURV_OK;
}
