/* The cells of a new state that the vector passes could not vouch for, and what is asked of them. */
#include "integrator/integrator.h"

#include <string.h>

void ccv_create_review(cucurv_integrator *integrator) {
  const struct ccv_model *model = integrator->model;
  const size_t rows = (size_t)model->mesh->cells[1];
  struct ccv_review *review = &integrator->review;
  struct ccv_pool *pool = &integrator->pool;
  review->suspects = ccv_pool_take(pool, rows, sizeof *review->suspects);
  review->troubled = ccv_pool_take(pool, ccv_cell_count(model->mesh), 1);
  review->changed = ccv_pool_take(pool, rows, sizeof *review->changed);
  review->worst_in_column = ccv_pool_take(pool, (size_t)model->mesh->cells[0], 1);
  review->may_pass = ccv_pool_take(pool, (size_t)model->tracers, 1);
  review->passed_ends = ccv_pool_doubles(pool, 0, 2 * (size_t)model->tracers);
  review->thread_counts = ccv_pool_take(pool, rows, sizeof *review->thread_counts);
}

void ccv_clear_suspects(cucurv_integrator *integrator) {
  memset(integrator->review.suspects, 0,
         (size_t)integrator->model->mesh->cells[1] * sizeof *integrator->review.suspects);
}

bool ccv_next_suspects(const cucurv_integrator *integrator, struct ccv_run *run) {
  for (run->i += run->n; run->j < integrator->model->mesh->cells[1]; run->j++, run->i = 0) {
    const struct ccv_span span = integrator->review.suspects[run->j];
    if (!run->i) run->i = span.first / CCV_LANES * CCV_LANES;
    run->n = ccv_min_index(CCV_TILE, span.end - run->i);
    if (run->n > 0) return true;
  }
  return false;
}

struct shared_suspects {
  const cucurv_integrator *integrator;
  ccv_suspects_fn work;
  const void *context;
  ptrdiff_t bands;
};

static ptrdiff_t count_bands(const struct ccv_model *model) {
  return ccv_min_index(model->threads, model->mesh->cells[1]);
}

static int visit_band(const void *context, ptrdiff_t band) {
  const struct shared_suspects *all = context;
  const cucurv_integrator *integrator = all->integrator;
  const ptrdiff_t rows = integrator->model->mesh->cells[1];
  const struct ccv_row *room = ccv_thread_row(integrator->scheme->sweeper, (int)band);
  double counts[CCV_MAX_COUNTS] = {0};
  int status = CUCURV_OK;
  for (struct ccv_run run = {.j = rows * band / all->bands};
       !status && ccv_next_suspects(integrator, &run) && run.j < rows * (band + 1) / all->bands;)
    status = all->work(all->context, room, run, counts);
  memcpy(integrator->review.thread_counts[band], counts, sizeof counts);
  return status;
}

int ccv_for_suspects(const cucurv_integrator *integrator, ccv_suspects_fn work, const void *context,
                     double counts[CCV_MAX_COUNTS]) {
  const struct shared_suspects all = {integrator, work, context, count_bands(integrator->model)};
  TRY(ccv_for_rows(integrator->model, all.bands, visit_band, &all));
  for (ptrdiff_t band = 0; band < all.bands; band++)
    for (int k = 0; k < CCV_MAX_COUNTS; k++) counts[k] += integrator->review.thread_counts[band][k];
  return CUCURV_OK;
}

struct check {
  const cucurv_integrator *integrator;
  struct ccv_view field;
  struct ccv_span columns;
};

static int check_band(const void *context, ptrdiff_t band) {
  const struct check *check = context;
  const cucurv_integrator *integrator = check->integrator;
  const ptrdiff_t rows = integrator->model->mesh->cells[1], bands = count_bands(integrator->model),
                  end = check->columns.end;
  for (ptrdiff_t j = rows * band / bands; j < rows * (band + 1) / bands; j++)
    for (ptrdiff_t i = check->columns.first; i < end; i += CCV_TILE)
      TRY(ccv_find_suspects(
          integrator->scheme->sweeper, (int)band, (struct ccv_run){i, j, ccv_min_index(CCV_TILE, end - i), 0},
          ccv_view_row(check->field, i, j), integrator->review.may_pass, &integrator->review.suspects[j]));
  return CUCURV_OK;
}

int ccv_check_columns(const cucurv_integrator *integrator, struct ccv_view field, struct ccv_span columns) {
  return ccv_for_rows(integrator->model, count_bands(integrator->model), check_band,
                      &(struct check){integrator, field, columns});
}

static unsigned char trouble_of(const cucurv_integrator *integrator, const struct ccv_batch *batch, ptrdiff_t c) {
  const cucurv_physics *physics = integrator->model->physics;
  for (ptrdiff_t k = physics->own; k < physics->variables; k++) {
    double part = batch->conserved[k][c], all = batch->conserved[physics->density][c], slack = CCV_TRACER_SLACK * all;
    int found = (part <= -slack) * CCV_TRACER_BELOW | (part >= all + slack) * CCV_TRACER_ABOVE;
    if (found & ~integrator->review.may_pass[k - physics->own]) return CCV_TROUBLED_TRACERS;
  }
  return 0;
}

int ccv_judge_suspects(const cucurv_integrator *integrator, const struct ccv_row *room, struct ccv_view field,
                       struct ccv_run run, unsigned char trouble[CCV_TILE], bool *is_sound) {
  const struct ccv_model *model = integrator->model;
  const cucurv_physics *physics = model->physics;
  struct ccv_batch *batch = room->batch;
  bool is_admissible = false;
  TRY(ccv_batch_load(model, batch, field, run));
  TRY(ccv_batch_is_sound(model, batch, run.n, &is_admissible));
  *is_sound = is_admissible;
  for (ptrdiff_t k = physics->own; *is_sound && k < physics->variables; k++)
    *is_sound = !(model->kernel->tracer_fraction(batch->conserved[k], batch->conserved[physics->density], run.n, NULL) &
                  ~integrator->review.may_pass[k - physics->own]);
  for (ptrdiff_t c = 0; !*is_sound && c < run.n; c++)
    trouble[c] = is_admissible || batch->fault[c] == CCV_NONE ? trouble_of(integrator, batch, c) : CCV_TROUBLED_ALL;
  return CUCURV_OK;
}

int ccv_review_columns(const cucurv_integrator *integrator, struct ccv_view field) {
  const struct ccv_row *room = ccv_thread_row(integrator->scheme->sweeper, 0);
  unsigned char *worst = integrator->review.worst_in_column, trouble[CCV_TILE];
  memset(worst, 0, (size_t)integrator->model->mesh->cells[0]);
  for (struct ccv_run run = {0}; ccv_next_suspects(integrator, &run);) {
    bool is_sound = false;
    TRY(ccv_judge_suspects(integrator, room, field, run, trouble, &is_sound));
    for (ptrdiff_t c = 0; !is_sound && c < run.n; c++)
      if (trouble[c] > worst[run.i + c]) worst[run.i + c] = trouble[c];
  }
  return CUCURV_OK;
}

/* Only the host can have taken a tracer out of its range, and first-order fluxes would not bring it back. */
int ccv_find_passed_ends(cucurv_integrator *integrator, struct ccv_view field, bool is_any_out_of_range) {
  const struct ccv_model *model = integrator->model;
  const cucurv_physics *physics = model->physics;
  double *passed = integrator->review.passed_ends;
  memset(passed, 0, 2 * (size_t)model->tracers * sizeof *passed);
  for (ptrdiff_t j = 0; is_any_out_of_range && j < model->mesh->cells[1]; j++)
    for (ptrdiff_t t = 0; t < model->tracers; t++) {
      const struct ccv_lines row = ccv_view_row(field, 0, j);
      int found = model->kernel->tracer_fraction(row.at + (physics->own + t) * row.pitch,
                                                 row.at + physics->density * row.pitch, model->mesh->cells[0], NULL);
      if (found & CCV_TRACER_BELOW) passed[2 * t] = CCV_TRACER_BELOW;
      if (found & CCV_TRACER_ABOVE) passed[2 * t + 1] = CCV_TRACER_ABOVE;
    }
  if (is_any_out_of_range)
    TRY(cucurv_mesh_reduce(model->mesh, CUCURV_REDUCTION_MAX, 2 * (size_t)model->tracers, passed));
  for (ptrdiff_t t = 0; t < model->tracers; t++)
    integrator->review.may_pass[t] = (unsigned char)(passed[2 * t] + passed[2 * t + 1]);
  return CUCURV_OK;
}
