/* The order of a sweep's work among threads, and among blocks. */
#include "sweep/workspace.h"

#include "base/threads.h"

#include <stdio.h>
#include <string.h>
#ifdef _OPENMP
#include <omp.h>
#endif

/* A band repeats the work of about three rows. Several for each thread even out those that are held up. */
enum { LEAST_ROWS_IN_BAND = 96, MOST_BANDS_A_THREAD = 8 };

/* Which failure counts, of several: the one that a step can do least about. */
static int severity(int status) {
  return status == CUCURV_OK ? 0 : status == CCV_SHORTER_STEP ? 1 : status == CCV_BAD_CELL ? 2 : 3;
}

static bool is_worse(int status, ptrdiff_t band, const struct ccv_work *work) {
  return status && (severity(status) > severity(work->status) ||
                    (severity(status) == severity(work->status) && band < work->failed_band));
}

static void note_failure(struct ccv_work *work, int status, ptrdiff_t band, const char *message) {
  if (!is_worse(status, band, work)) return;
  work->status = status;
  work->failed_band = band;
  (void)snprintf(work->message, sizeof work->message, "%s", status == CCV_BAD_CELL ? "" : message);
}

static ptrdiff_t count_rows(const struct ccv_work *work) { return work->region.rows.end - work->region.rows.first; }

static void sweep_band(struct ccv_work *work, ptrdiff_t band, ptrdiff_t bands) {
  const ptrdiff_t first = work->region.rows.first, rows = count_rows(work);
  int status = ccv_sweep_rows(work, first + rows * band / bands, first + rows * (band + 1) / bands);
  if (status) note_failure(work, status, band, cucurv_last_error());
}

#ifdef _OPENMP
static void share_bands(void *context) {
  const struct ccv_sweeper *sweeper = context;
  const ptrdiff_t rows = count_rows(sweeper->work[0]), threads = ccv_min_index(sweeper->model->threads, rows);
  const ptrdiff_t bands = threads * ccv_clamp(rows / (threads * LEAST_ROWS_IN_BAND), 1, MOST_BANDS_A_THREAD);
#pragma omp for schedule(dynamic) nowait
  for (ptrdiff_t band = 0; band < bands; band++) sweep_band(sweeper->work[omp_get_thread_num()], band, bands);
}
#endif

static void sweep_bands(struct ccv_sweeper *sweeper) {
#ifdef _OPENMP
  const ptrdiff_t threads = ccv_min_index(sweeper->model->threads, count_rows(sweeper->work[0]));
  if (threads > 1) {
    ccv_run_in_parallel((int)threads, share_bands, sweeper);
    return;
  }
#endif
  sweep_band(sweeper->work[0], 0, 1);
}

/* Whether nothing has to be done to the face states before their fluxes are found. */
static bool can_fuse(const struct ccv_work *work) {
  return work->fluid->can_fuse && work->fluid->can_fuse(work->model) && !work->job->troubled && !work->is_transformed;
}

static void assign(const struct ccv_sweeper *sweeper, const struct ccv_job *job) {
  const ptrdiff_t *cells = sweeper->model->mesh->cells;
  const struct ccv_region block = {{0, cells[0]}, {0, cells[1]}};
  for (int thread = 0; thread < sweeper->model->threads; thread++) {
    sweeper->work[thread]->job = job;
    sweeper->work[thread]->region = job->region.columns.end ? job->region : block;
  }
}

static void start(const struct ccv_sweeper *sweeper, const struct ccv_job *job) {
  const struct ccv_model *model = sweeper->model;
  assign(sweeper, job);
  for (int thread = 0; thread < model->threads; thread++) {
    struct ccv_work *work = sweeper->work[thread];
    work->row.time = job->time;
    work->reconstructed = ccv_reconstructed_count(model) + (job->troubled != NULL);
    work->is_transformed = ccv_has_trait(model, CCV_TRANSFORMS) || work->fluid->transform;
    work->is_fused = can_fuse(work);
    work->status = CUCURV_OK;
    work->outcome = (struct ccv_outcome){.cell = INFINITY, .max_step = INFINITY};
    work->has_term_rates = false;
    CCV_EACH_TERM(use, work, add_rates) work->has_term_rates = true;
    if (ccv_has_trait(model, CCV_SUMS_CELLS))
      memset(work->row.sums, 0, (size_t)model->physics->variables * sizeof *work->row.sums);
    ccv_choose_metric(work);
  }
}

static int load_for_ghosts(void *context, struct ccv_run run, double **reconstructed) {
  struct ccv_work *work = context;
  *reconstructed = work->ring[0].reconstructed;
  work->row.run = run;
  return ccv_load_run(work, &work->ring[0], 0);
}

/* Returns whether the block can be swept. */
static bool find_ghosts(const struct ccv_sweeper *sweeper, const struct ccv_job *job) {
  struct ccv_work *work = sweeper->work[0];
  const struct ccv_potentials *potential = ccv_potentials_of(sweeper->model);
  const struct ccv_ghost_job ghosts = {.model = sweeper->model,
                                       .time = job->time,
                                       .reconstructed = work->reconstructed,
                                       .is_transformed = ccv_has_trait(sweeper->model, CCV_TRANSFORMS),
                                       .moving_potential = potential->moves ? &potential->now : NULL,
                                       .batch = work->row.batch,
                                       .load = load_for_ghosts,
                                       .context = work};
  bool usable = false;
  int status =
      job->is_repeated ? CUCURV_OK : ccv_begin_stage(sweeper->model, &(struct ccv_stage_input){job->time, job->input});
  if (!status) status = ccv_fill_ghosts(&ghosts, &usable);
  if (status) note_failure(work, status, 0, cucurv_last_error());
  if (usable && job->changed) ccv_note_troubled_ghosts(sweeper->model, job->changed);
  return usable;
}

static void record_ahead(struct ccv_flux_matching *matching, struct ccv_region region,
                         struct ccv_flux_register recorded) {
  struct ccv_sweeper *sweeper = matching->sweeper;
  const struct ccv_job *job = sweeper->work[0]->job;
  struct ccv_job ahead = *job;
  ahead.task = CCV_FIND_FLUXES;
  ahead.region = region;
  ahead.changed = NULL;
  for (int d = 0; d < 2; d++) ahead.skips[d] = d != recorded.direction;
  ccv_add_register(sweeper, recorded);
  assign(sweeper, &ahead);
  sweep_bands(sweeper);
  assign(sweeper, job);
  sweeper->registers[recorded.direction].count--;
  for (int thread = 0; thread < sweeper->model->threads; thread++)
    matching->is_usable &= !sweeper->work[thread]->status;
}

/* Returns whether the block can still be swept. */
static bool choose_registers(struct ccv_sweeper *sweeper, const struct ccv_job *job, bool usable) {
  struct ccv_work *work = sweeper->work[0];
  ccv_clear_registers(sweeper);
  CCV_EACH_TERM(use, work, impose_fluxes) {
    struct ccv_flux_matching matching = {.time = job->time,
                                         .is_usable = usable,
                                         .has_trouble = job->troubled != NULL,
                                         .changed = job->changed,
                                         .room = &work->row,
                                         .record = record_ahead,
                                         .sweeper = sweeper};
    const int status = use->term->impose_fluxes(use->data, sweeper->model, &matching);
    if (status) note_failure(work, status, 0, cucurv_last_error());
    usable = matching.is_usable;
    for (int k = 0; k < 2; k++)
      if (matching.imposed[k].is_imposed) ccv_add_register(sweeper, matching.imposed[k]);
  }
  if (job->flux_register) ccv_add_register(sweeper, *job->flux_register);
  ccv_add_side_registers(sweeper);
  return usable;
}

/* Gathers what all threads found in the first workspace. */
static void join_threads(const struct ccv_sweeper *sweeper) {
  struct ccv_outcome *all = &sweeper->work[0]->outcome;
  for (int thread = 1; thread < sweeper->model->threads; thread++) {
    const struct ccv_work *work = sweeper->work[thread];
    const struct ccv_outcome *own = &work->outcome;
    note_failure(sweeper->work[0], work->status, work->failed_band, work->message);
    if (own->cfl_rate > all->cfl_rate || (own->cfl_rate == all->cfl_rate && own->cell < all->cell)) {
      all->cfl_rate = own->cfl_rate;
      all->cell = own->cell;
      all->cfl_rate_setter = own->cfl_rate_setter;
    }
    if (own->max_step < all->max_step) {
      all->max_step = own->max_step;
      all->step_limiter = own->step_limiter;
    }
    all->needs_review |= own->needs_review;
    all->has_tracers_out_of_range |= own->has_tracers_out_of_range;
    all->scaled += own->scaled;
  }
}

static int join_blocks(const struct ccv_work *work, struct ccv_outcome *outcome) {
  const cucurv_mesh *mesh = work->model->mesh;
  const struct ccv_outcome *own = &work->outcome;
  double all[] = {severity(work->status), own->needs_review, own->has_tracers_out_of_range, own->cfl_rate,
                  -own->max_step};
  TRY(cucurv_mesh_reduce(mesh, CUCURV_REDUCTION_MAX, sizeof all / sizeof *all, all));
  if (all[0] == severity(CCV_BAD_CELL)) return CCV_BAD_CELL;
  if (all[0] != 0)
    return cucurv_mesh_agree(mesh, all[0] == severity(work->status) ? ccv_fail(work->status, "%s", work->message)
                                                                    : CUCURV_OK);

  double cell = own->cfl_rate == all[3] ? -own->cell : -INFINITY;
  if (work->job->finds_cfl_rate) TRY(cucurv_mesh_reduce(mesh, CUCURV_REDUCTION_MAX, 1, &cell));
  *outcome = (struct ccv_outcome){.needs_review = all[1] != 0,
                                  .has_tracers_out_of_range = all[2] != 0,
                                  .cfl_rate = mesh->cfl_factor * all[3],
                                  .cell = -cell,
                                  .max_step = -all[4],
                                  .scaled = own->scaled,
                                  .cfl_rate_setter = own->cell == -cell ? own->cfl_rate_setter : NULL,
                                  .step_limiter = own->max_step == -all[4] ? own->step_limiter : NULL};
  return CUCURV_OK;
}

static int end_stage(const struct ccv_sweeper *sweeper) {
  struct ccv_model *model = sweeper->model;
  const size_t variables = (size_t)model->physics->variables;
  ccv_find_inflow(model, ccv_potential_now(ccv_potentials_of(model)));
  CCV_EACH_TERM(use, sweeper->work[0], end_stage) {
    const bool has_sums = use->term->traits & CCV_SUMS_CELLS;
    if (has_sums) memset(model->sums, 0, variables * sizeof *model->sums);
    for (int thread = 0; has_sums && thread < model->threads; thread++)
      for (size_t k = 0; k < variables; k++) {
        struct ccv_sum *own = &sweeper->work[thread]->row.sums[k];
        ccv_sum_settle(own);
        ccv_sum_merge(&model->sums[k], own);
      }
    TRY(use->term->end_stage(use->data, model, model->sums));
  }
  return CUCURV_OK;
}

int ccv_sweep(struct ccv_sweeper *sweeper, const struct ccv_job *job, struct ccv_outcome *outcome) {
  start(sweeper, job);
  const bool has_fluxes = ccv_needs_fluxes(sweeper->work[0]);
  bool usable = !has_fluxes || find_ghosts(sweeper, job);
  if (has_fluxes) usable = choose_registers(sweeper, job, usable);
  if (usable) sweep_bands(sweeper);
  join_threads(sweeper);
  TRY(join_blocks(sweeper->work[0], outcome));
  return has_fluxes && job->task != CCV_FIND_FLUXES ? end_stage(sweeper) : CUCURV_OK;
}

int ccv_sweep_ghosts(struct ccv_sweeper *sweeper, const struct ccv_job *job) {
  struct ccv_outcome outcome;
  start(sweeper, job);
  find_ghosts(sweeper, job);
  return join_blocks(sweeper->work[0], &outcome);
}

int ccv_explain_failure(const struct ccv_model *model, const struct ccv_job *job, int status) {
  if (status == CCV_BAD_CELL) {
    status = ccv_check_conserved(model, job->input);
    if (!status) status = ccv_fail(CUCURV_ERROR_UNPHYSICAL, "a cell's variables overflow");
  }
  ccv_append_error(", t = %.9g", job->time);
  return status == CCV_SHORTER_STEP ? CUCURV_ERROR_UNPHYSICAL : status;
}
