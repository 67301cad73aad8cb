/* From a row's fluxes to its rates of change, and its new state. */
#include "sweep/workspace.h"

static struct ccv_cells describe_cells(const struct ccv_work *work, ptrdiff_t j) {
  const ptrdiff_t in_row = ccv_states_index(work, j), below = ccv_ring_index(j, 2), above = ccv_ring_index(j + 1, 2);
  return (struct ccv_cells){
      .n = work->n,
      .mesh = work->model->mesh,
      .flux = {{work->flux[0][in_row], work->flux[0][in_row] + 1}, {work->flux[1][below], work->flux[1][above]}},
      .speed = {{work->speed[0][in_row], work->speed[0][in_row] + 1}, {work->speed[1][below], work->speed[1][above]}},
      .reconstructed = ccv_held(work, j)->reconstructed,
      .face_state = work->face_state[below],
      .metric = &work->metric[below],
      .above = &work->metric[above]};
}

static void find_rates(const struct ccv_work *work, const struct ccv_stage *stage) {
  const cucurv_physics *physics = work->model->physics;
  work->fluid->find_rates(&work->row, stage);
  for (ptrdiff_t k = physics->own; k < physics->variables; k++)
    work->kernel->divergence(work->row.cells, k, NULL, stage->rate.at + k * stage->rate.pitch);
}

static int add_term_rates(struct ccv_work *work, const struct ccv_term_use *use) {
  const double max_step = work->outcome.max_step;
  TRY(use->term->add_rates(use->data, ccv_row_for(work, use)));
  if (work->outcome.max_step < max_step) work->outcome.step_limiter = use->term->name;
  return CUCURV_OK;
}

/* Widens `suspects` by the fluid's own, which count from the run's first cell, and by those of the tracers. */
static void add_suspects(struct ccv_work *work, struct ccv_lines conserved, const unsigned char *may_pass,
                         struct ccv_span found, struct ccv_span *suspects) {
  const cucurv_physics *physics = work->model->physics;
  const struct ccv_run run = work->row.run;
  for (ptrdiff_t k = physics->own; k < physics->variables; k++)
    if (work->kernel->tracer_fraction(conserved.at + k * conserved.pitch,
                                      conserved.at + physics->density * conserved.pitch, run.n, NULL) &
        ~may_pass[k - physics->own])
      found = (struct ccv_span){0, run.n};
  if (!found.end) return;
  work->outcome.needs_review = true;
  *suspects = ccv_span_union(*suspects, (struct ccv_span){run.i + found.first, run.i + found.end});
}

int ccv_find_suspects(struct ccv_sweeper *sweeper, int thread, struct ccv_run run, struct ccv_lines conserved,
                      const unsigned char *may_pass, struct ccv_span *suspects) {
  struct ccv_work *work = sweeper->work[thread];
  struct ccv_span found = {0};
  work->row.run = run;
  TRY(work->fluid->find_suspects(&work->row, conserved, &found));
  add_suspects(work, conserved, may_pass, found, suspects);
  return CUCURV_OK;
}

/* Writes the row's new state, from the stage's rates if it has them, and notes which cells need a closer look. */
static int write_stage(struct ccv_work *work, const struct ccv_stage *stage) {
  const cucurv_physics *physics = work->model->physics;
  struct ccv_span found = {0};
  for (ptrdiff_t k = physics->own; k < physics->variables; k++)
    if (stage->rate.at)
      work->kernel->combine(stage, k);
    else
      work->kernel->update(work->row.cells, k, NULL, stage);
  TRY(work->fluid->write_stage(&work->row, stage, &found));
  add_suspects(work, stage->out, work->job->may_pass, found, &work->job->suspects[work->row.run.j]);
  return CUCURV_OK;
}

int ccv_finish_row(struct ccv_work *work, ptrdiff_t j) {
  const struct ccv_job *job = work->job;
  const struct ccv_row *row = ccv_show_row(work, j);
  struct ccv_cells cells = describe_cells(work, j);
  struct ccv_stage stage = {.n = work->n,
                            .in = row->conserved,
                            .base = ccv_view_row(job->base, work->first, j),
                            .rate = {row->rate, CCV_LINE},
                            .out = ccv_view_row(job->out, work->first, j),
                            .step = job->step,
                            .weight = job->weight};
  work->row.cells = &cells;
  /* With nothing to add, no line of rates is needed: the fluxes go straight to the field. */
  const bool is_direct = stage.out.at && !work->has_term_rates && !work->fluid->needs_rate_lines;
  const bool makes_stage = job->task == CCV_MAKE_STAGE;
  if (is_direct) stage.rate = makes_stage ? (struct ccv_lines){0} : stage.out;

  if (work->fluid->find_source) TRY(work->fluid->find_source(row, &cells));
  if (stage.rate.at) find_rates(work, &stage);
  CCV_EACH_TERM(use, work, add_rates) TRY(add_term_rates(work, use));
  if (job->finds_cfl_rate) ccv_find_cfl_rate(work, stage.rate);

  if (makes_stage) return write_stage(work, &stage);
  if (!is_direct && stage.out.at) ccv_copy_lines(stage.rate, work->model->physics->variables, work->n, stage.out);
  return CUCURV_OK;
}

int ccv_store_row(struct ccv_work *work, ptrdiff_t j) {
  const struct ccv_job *job = work->job;
  const struct ccv_cells cells = describe_cells(work, j);
  const struct ccv_stage stage = {.n = work->n,
                                  .in = ccv_view_row(job->input, work->first, j),
                                  .rate = ccv_view_row(job->input_rate, work->first, j),
                                  .out = ccv_view_row(job->out, work->first, j),
                                  .step = job->input_step};
  work->row.run = ccv_tile_run(work, j);
  work->row.cells = &cells;
  return write_stage(work, &stage);
}

int ccv_find_source_rates(struct ccv_sweeper *sweeper, struct ccv_run run, struct ccv_lines conserved,
                          const double **rate) {
  struct ccv_work *work = sweeper->work[0];
  struct ccv_row *row = &work->row;
  const cucurv_physics *physics = work->model->physics;
  row->run = run;
  row->conserved = conserved;
  row->reconstructed = work->spare_variables;
  row->cells = NULL;
  TRY(work->fluid->load(row, CCV_ADMISSIBLE, work->spare_variables));
  for (ptrdiff_t t = 0; t < work->model->tracers; t++)
    (void)work->kernel->tracer_fraction(ccv_conserved_line(row, physics->own + t),
                                        ccv_conserved_line(row, physics->density), run.n,
                                        work->spare_variables + (work->model->own_reconstructed + t) * CCV_LINE);
  *rate = row->rate;
  for (ptrdiff_t k = 0; k < work->model->physics->variables; k++)
    work->kernel->fill_line(0, run.n, row->rate + k * CCV_LINE);
  CCV_EACH_TERM(use, work, add_rates)
  if (use->term->traits & CCV_IS_SOURCE) TRY(use->term->add_rates(use->data, ccv_row_for(work, use)));
  return CUCURV_OK;
}
