/* The lines that each thread sweeps with. Pages that no sweep touches cost no memory. */
#include "sweep/workspace.h"

/* The next row needs a row's north face states, and a fluid may keep them all. */
static void take_states(struct ccv_pool *pool, ptrdiff_t lines, bool keeps_all, double *face_state[2][4]) {
  for (int q = 0; q < 4; q++) {
    face_state[0][q] = ccv_take_lines(pool, lines);
    if (face_state[0][q] && !keeps_all && q == CCV_EAST)
      face_state[0][q]++; /* aligned where they are read: from cell -1 */
    face_state[1][q] = keeps_all || q == CCV_NORTH ? ccv_take_lines(pool, lines) : face_state[0][q];
  }
}

static void take_fluxes(const struct ccv_model *model, struct ccv_pool *pool, struct ccv_work *work) {
  for (int d = 0; d < 2; d++)
    for (int index = 0; index < 2; index++) {
      work->speed[d][index] = ccv_take_lines(pool, 1);
      work->flux[d][index] = ccv_take_lines(pool, ccv_max_reconstructed(model));
      if (work->fluid->overwrites_states) work->face_state[index][d ? CCV_SOUTH : CCV_WEST] = work->flux[d][index];
    }
}

static struct ccv_work *create_work(const struct ccv_model *model, const struct ccv_fluid *fluid, int thread,
                                    struct ccv_pool *pool) {
  const ptrdiff_t variables = model->physics->variables;
  struct ccv_work *work = ccv_pool_take(pool, 1, sizeof *work);
  if (!work) return NULL;
  work->model = model;
  work->kernel = model->kernel;
  work->fluid = fluid;
  for (int k = 0; k < CCV_MOST_ROWS_HELD; k++) {
    work->ring[k].room = ccv_take_lines(pool, variables);
    work->ring[k].reconstructed = ccv_take_lines(pool, ccv_max_reconstructed(model));
    work->ring[k].transformed = ccv_take_lines(pool, model->own_reconstructed);
  }
  take_states(pool, fluid->state_lines, fluid->keeps_states, work->face_state);
  take_states(pool, model->tracers, false, work->tracer_state);
  for (int k = 0; k < 2; k++) {
    work->metric_room[k] = ccv_take_lines(pool, CCV_METRIC_TERMS);
    work->limiter[k].weight = ccv_take_lines(pool, 3);
  }
  take_fluxes(model, pool, work);
  work->cfl_rate = ccv_take_lines(pool, 1);
  work->spare_variables = ccv_take_lines(pool, ccv_max_reconstructed(model));
  work->cfl_rate_room = ccv_take_lines(pool, 3);
  work->offset_room = ccv_take_lines(pool, 4);
  work->terms = ccv_terms_of(model);
  work->term_lines = ccv_take_lines(pool, ccv_terms_of(model)->lines);

  struct ccv_row *row = &work->row;
  row->model = model;
  row->kernel = model->kernel;
  row->thread = thread;
  row->max_step = &work->outcome.max_step;
  row->rate = ccv_take_lines(pool, variables);
  row->scratch = ccv_take_lines(pool, CCV_SCRATCH_LINES);
  row->batch = ccv_create_batch(pool, variables);
  row->zeros = ccv_take_lines(pool, 1);
  row->sums = ccv_pool_take(pool, (size_t)variables, sizeof *row->sums);
  if (fluid->create_room) row->fluid_room = fluid->create_room(model, pool);
  return work;
}

struct ccv_sweeper *ccv_create_sweeper(struct ccv_model *model, const struct ccv_fluid *fluid, int threads,
                                       struct ccv_pool *pool) {
  struct ccv_sweeper *sweeper = ccv_pool_take(pool, 1, sizeof *sweeper);
  struct ccv_work **work = ccv_pool_take(pool, (size_t)threads, sizeof(void *));
  for (int thread = 0; work && thread < threads; thread++) work[thread] = create_work(model, fluid, thread, pool);
  if (!work || pool->status) return NULL;
  *sweeper = (struct ccv_sweeper){.model = model, .work = work};
  const size_t most_registers = 2 * (size_t)ccv_terms_of(model)->count + 3; /* the terms', two sides' and the job's */
  for (int d = 0; d < 2; d++)
    sweeper->registers[d].each = ccv_pool_take(pool, most_registers, sizeof(struct ccv_flux_register));
  for (int thread = 0; thread < threads; thread++) work[thread]->registers = sweeper->registers;
  return sweeper;
}

const struct ccv_row *ccv_thread_row(struct ccv_sweeper *sweeper, int thread) { return &sweeper->work[thread]->row; }
