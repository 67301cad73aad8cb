/* From a field's conserved variables to the reconstructed variables. */
#include "sweep/workspace.h"

static struct ccv_lines fetch(const struct ccv_work *work, struct ccv_run run, double *room) {
  const struct ccv_job *job = work->job;
  const ptrdiff_t variables = work->model->physics->variables;
  struct ccv_lines input = ccv_view_row(job->input, run.i, run.j), rate = ccv_view_row(job->input_rate, run.i, run.j);
  if (run.direction) {
    ccv_gather(job->input, run, variables, room);
    input = (struct ccv_lines){room, CCV_LINE};
    if (rate.at) {
      ccv_gather(job->input_rate, run, variables, work->row.rate);
      rate = (struct ccv_lines){work->row.rate, CCV_LINE};
    }
  }
  if (!rate.at) return input;
  for (ptrdiff_t k = 0; k < variables; k++)
    work->kernel->add_scaled(input.at + k * input.pitch, job->input_step, rate.at + k * rate.pitch, run.n,
                             room + k * CCV_LINE);
  return (struct ccv_lines){room, CCV_LINE};
}

static int load_tracers(struct ccv_work *work, double *reconstructed) {
  const cucurv_physics *physics = work->model->physics;
  const struct ccv_job *job = work->job;
  const struct ccv_row *row = &work->row;
  for (ptrdiff_t k = physics->own; k < physics->variables; k++, reconstructed += CCV_LINE) {
    int found = work->kernel->tracer_fraction(ccv_conserved_line(row, k), ccv_conserved_line(row, physics->density),
                                              row->run.n, reconstructed);
    work->outcome.has_tracers_out_of_range |= found != 0;
    if (job->may_pass) found &= ~job->may_pass[k - physics->own];
    if (job->input_rate.at ? found : found & CCV_TRACER_NOT_FINITE) return CCV_BAD_CELL;
  }
  return CUCURV_OK;
}

static void load_troubled(const struct ccv_work *work, struct ccv_run run, double *var) {
  ptrdiff_t row = work->model->mesh->cells[0];
  const unsigned char *troubled = work->job->troubled + run.j * row + run.i;
  for (ptrdiff_t c = 0; c < run.n; c++) var[c] = troubled[run.direction ? c * row : c];
}

int ccv_load_run(struct ccv_work *work, struct ccv_held_row *held, ptrdiff_t at) {
  const struct ccv_model *model = work->model;
  const struct ccv_job *job = work->job;
  double *reconstructed = held->reconstructed + at;
  const struct ccv_lines conserved = fetch(work, work->row.run, held->room + at);
  work->row.reconstructed = reconstructed;
  work->row.conserved = conserved;
  held->conserved = (struct ccv_lines){conserved.at - at, conserved.pitch};
  /* An input with a rate is the output of a first stage, on which floors act. */
  TRY(work->fluid->load(&work->row,
                        job->input_rate.at ? CCV_ABOVE_FLOORS
                        : job->is_checked  ? CCV_KNOWN_ADMISSIBLE
                                           : CCV_ADMISSIBLE,
                        reconstructed));
  TRY(load_tracers(work, reconstructed + model->own_reconstructed * CCV_LINE));
  CCV_EACH_TERM(use, work, fill_variable)
  TRY(use->term->fill_variable(use->data, ccv_row_for(work, use), reconstructed + use->var * CCV_LINE));
  if (job->troubled) load_troubled(work, work->row.run, reconstructed + ccv_trouble_line(model) * CCV_LINE);
  return CUCURV_OK;
}

static void load_ghost_row(const struct ccv_work *work, ptrdiff_t j, double *reconstructed) {
  const ptrdiff_t rows = work->model->mesh->cells[1], halo = work->model->halo;
  struct ccv_halo_buffer ghost =
      ccv_boundaries_of(work->model)->ghost[j < 0 ? CUCURV_SIDE_X2_LOWER : CUCURV_SIDE_X2_UPPER];
  ccv_copy_lines(ccv_halo_layer(ghost, j < 0 ? -1 - j : j - rows, work->first - halo), work->reconstructed,
                 work->n + 2 * halo, (struct ccv_lines){reconstructed - halo, CCV_LINE});
}

static void load_ghost_columns(const struct ccv_work *work, int side, ptrdiff_t j, double *nearest) {
  const struct ccv_halo_buffer ghost = ccv_boundaries_of(work->model)->ghost[side];
  const ptrdiff_t count = work->reconstructed;
  for (ptrdiff_t layer = 0; layer < ghost.layers; layer++) {
    const struct ccv_lines from = ccv_halo_layer(ghost, layer, j);
    double *to = side == CUCURV_SIDE_X1_UPPER ? nearest + layer : nearest - layer;
    for (ptrdiff_t var = 0; var < count; var++) to[var * CCV_LINE] = from.at[var * from.pitch];
  }
}

struct ccv_held_row *ccv_hold_row(struct ccv_work *work, ptrdiff_t j) {
  struct ccv_held_row *held = &work->held[ccv_ring_index(j, CCV_ROW_PLACES)];
  *held = work->ring[ccv_ring_index(j, 2 * work->model->radius + 1)];
  return held;
}

int ccv_load_row(struct ccv_work *work, ptrdiff_t j) {
  const ptrdiff_t *cells = work->model->mesh->cells, halo = work->model->halo;
  struct ccv_held_row *held = ccv_hold_row(work, j);
  if (j < 0 || j >= cells[1]) {
    load_ghost_row(work, j, held->reconstructed);
    return CUCURV_OK;
  }
  /* A whole vector before the tile keeps the rest aligned. */
  const ptrdiff_t before = work->first ? CCV_LANES : 0, left = cells[0] - work->first;
  work->row.run = (struct ccv_run){work->first - before, j, before + ccv_min_index(left, work->n + halo), 0};
  TRY(ccv_load_run(work, held, -before));
  if (!before) load_ghost_columns(work, CUCURV_SIDE_X1_LOWER, j, held->reconstructed - 1);
  if (left < work->n + halo) load_ghost_columns(work, CUCURV_SIDE_X1_UPPER, j, held->reconstructed + left);
  return CUCURV_OK;
}

int ccv_look_at_input(struct ccv_sweeper *sweeper, struct ccv_run run, const double *reconstructed[3],
                      struct ccv_lines *conserved) {
  struct ccv_work *work = sweeper->work[0];
  work->first = run.i;
  work->n = run.n;
  for (ptrdiff_t k = 0; k < 3; k++) {
    TRY(ccv_load_row(work, run.j - 1 + k));
    reconstructed[k] = ccv_held(work, run.j - 1 + k)->reconstructed;
  }
  *conserved = ccv_held(work, run.j)->conserved;
  return CUCURV_OK;
}
