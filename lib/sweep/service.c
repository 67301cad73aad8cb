/* What a sweep does for a term that is being prepared. */
#include "sweep/workspace.h"

static int show_block(struct ccv_work *work, ccv_see_fn see, void *data) {
  const ptrdiff_t *cells = work->model->mesh->cells, halo = work->model->halo;
  for (work->first = 0; work->first < cells[0]; work->first += CCV_TILE) {
    work->n = ccv_min_index(CCV_TILE, cells[0] - work->first);
    for (ptrdiff_t j = -halo; j < cells[1] + halo; j++) {
      TRY(ccv_load_row(work, j));
      see(data, ccv_show_row(work, j));
    }
  }
  return CUCURV_OK;
}

static int show_rows(void *context, struct ccv_view field, ccv_see_fn see, void *data) {
  struct ccv_sweeper *sweeper = context;
  const struct ccv_job job = {.input = field, .task = CCV_FIND_RATE};
  int status = ccv_sweep_ghosts(sweeper, &job);
  if (!status) status = cucurv_mesh_agree(sweeper->model->mesh, show_block(sweeper->work[0], see, data));
  return status ? ccv_explain_failure(sweeper->model, &job, status) : CUCURV_OK;
}

static int find_rate(void *context, struct ccv_view field, struct ccv_view rate) {
  struct ccv_sweeper *sweeper = context;
  const struct ccv_job job = {.input = field, .task = CCV_FIND_RATE, .out = rate};
  struct ccv_outcome outcome;
  const int status = ccv_sweep(sweeper, &job, &outcome);
  return status ? ccv_explain_failure(sweeper->model, &job, status) : CUCURV_OK;
}

struct ccv_sweep_service ccv_service_of(struct ccv_sweeper *sweeper) {
  return (struct ccv_sweep_service){show_rows, find_rate, sweeper};
}
