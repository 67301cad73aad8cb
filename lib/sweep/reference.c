/* Records a reference, and finds its rate of change. */
#include "sweep/workspace.h"

static double *row_of(const struct ccv_work *work, ptrdiff_t var, ptrdiff_t j) {
  return ccv_table_row(&work->model->reference[var], j) + work->first;
}

static int record_reference(struct ccv_work *work) {
  const struct ccv_model *model = work->model;
  const ptrdiff_t *cells = model->mesh->cells, halo = model->halo;
  for (work->first = 0; work->first < cells[0]; work->first += CCV_TILE) {
    work->n = ccv_min_index(CCV_TILE, cells[0] - work->first);
    for (ptrdiff_t j = -halo; j < cells[1] + halo; j++) {
      TRY(ccv_load_row(work, j));
      for (ptrdiff_t var = 0; var < model->own_reconstructed; var++)
        ccv_copy_lines((struct ccv_lines){ccv_held(work, j)->reconstructed + var * CCV_LINE - halo, 0}, 1,
                       work->n + 2 * halo, (struct ccv_lines){row_of(work, var, j) - halo, 0});
    }
  }
  for (ptrdiff_t var = 0; var < model->own_reconstructed; var++) ccv_table_finish(&model->reference[var]);
  return CUCURV_OK;
}

static int find_residual(void *context, struct ccv_view field, struct ccv_view residual) {
  struct ccv_sweeper *sweeper = context;
  const struct ccv_job job = {.input = field, .task = CCV_FIND_RATE, .out = residual, .is_residual_pass = true};
  struct ccv_outcome outcome;
  int status = ccv_sweep_ghosts(sweeper, &job);
  if (!status) status = cucurv_mesh_agree(sweeper->model->mesh, record_reference(sweeper->work[0]));
  if (!status) status = ccv_sweep(sweeper, &job, &outcome);
  return status ? ccv_explain_failure(sweeper->model, &job, status) : CUCURV_OK;
}

struct ccv_sweep_service ccv_service_of(struct ccv_sweeper *sweeper) {
  return (struct ccv_sweep_service){find_residual, sweeper};
}
