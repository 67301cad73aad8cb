/* The host's own sources. Each is asked for a row at a time, on the threads; or once a stage for the whole block, if
 * each call of its is costly. */
#include "row/term.h"

#include <string.h>

struct source {
  struct ccv_pool pool;
  cucurv_source_fn callback;
  void *user;
  double **block_rate; /* dense fields, or NULL for a source that takes rows */
  double max_step;     /* that came with those */
  struct source *next;
};

/* What the sources that take the block are shown, as dense fields. */
struct block {
  double *x1, *x2, **primitive, **conserved;
};

struct sources {
  struct source *first;
  struct block block; /* in the pool of the first that needed it */
  bool knows_block;   /* their rates are those of this stage */
};

/* The rates must be zero. */
static int ask_host(const struct source *source, const cucurv_mesh *mesh, double time, const struct ccv_shown *shown,
                    struct ccv_run run, double *const *rate, double *max_step) {
  *max_step = INFINITY;
  int status = ccv_stage_callback_status(source->callback(source->user, time, (size_t)run.n, shown->x1, shown->x2,
                                                          shown->primitive, shown->conserved, rate, max_step),
                                         "source");
  if (!status && !isgreater(*max_step, 0))
    status = ccv_fail(CUCURV_ERROR_CALLBACK, "the source callback limited the step to %g", *max_step);
  if (status) {
    ccv_append_error(" for the batch that starts");
    ccv_append_cell(mesh, run.i, run.j);
  }
  return status;
}

/* Stops at a cell that is not admissible. The sweep will report that, and no source may be shown it. */
static int present_block(const struct block *block, const struct ccv_model *model, struct ccv_view field,
                         bool *is_sound) {
  struct ccv_batch *batch = model->batch;
  for (struct ccv_run run = {0}; *is_sound && ccv_next_run(model->mesh, &run);) {
    const ptrdiff_t first = run.j * model->mesh->cells[0] + run.i;
    TRY(ccv_batch_load(model, batch, field, run));
    TRY(ccv_batch_is_sound(model, batch, run.n, is_sound));
    for (ptrdiff_t k = 0; k < model->physics->variables; k++) {
      memcpy(block->primitive[k] + first, batch->primitive[k], (size_t)run.n * sizeof(double));
      memcpy(block->conserved[k] + first, batch->conserved[k], (size_t)run.n * sizeof(double));
    }
  }
  return CUCURV_OK;
}

static int begin_stage(void *data, const struct ccv_model *model, const struct ccv_stage_input *input) {
  struct sources *all = data;
  const struct block *block = &all->block;
  const struct ccv_shown shown = {block->x1, block->x2, CCV_READ_ONLY(block->primitive),
                                  CCV_READ_ONLY(block->conserved)};
  const size_t cells = ccv_cell_count(model->mesh);
  bool is_sound = true;
  all->knows_block = false;
  if (!block->x1) return CUCURV_OK;
  TRY(present_block(block, model, input->field, &is_sound));
  for (struct source *source = all->first; is_sound && source; source = source->next) {
    if (!source->block_rate) continue;
    for (ptrdiff_t k = 0; k < model->physics->variables; k++) memset(source->block_rate[k], 0, cells * sizeof(double));
    TRY(ask_host(source, model->mesh, input->time, &shown, (struct ccv_run){0, 0, (ptrdiff_t)cells, 0},
                 source->block_rate, &source->max_step));
  }
  all->knows_block = is_sound;
  return CUCURV_OK;
}

/* Each of these two leaves a source's rates for the row in the batch's spare lines. */
static void recall_rates(const struct source *source, const struct ccv_row *row, double *max_step) {
  const ptrdiff_t first = row->run.j * row->model->mesh->cells[0] + row->run.i;
  for (ptrdiff_t k = 0; k < row->model->physics->variables; k++)
    memcpy(row->batch->spare[k], source->block_rate[k] + first, (size_t)row->run.n * sizeof(double));
  *max_step = source->max_step;
}

static int ask_for_rates(const struct source *source, const struct ccv_row *row, struct ccv_shown *shown,
                         double *max_step) {
  if (!shown->x1) TRY(ccv_present_row(row, shown));
  for (ptrdiff_t k = 0; k < row->model->physics->variables; k++)
    row->kernel->fill_line(0, row->run.n, row->batch->spare[k]);
  return ask_host(source, row->model->mesh, row->time, shown, row->run, row->batch->spare, max_step);
}

/* A row without cells is a trial state, in the search for why a step has failed. */
static int add_rates(const void *data, const struct ccv_row *row) {
  const struct sources *all = data;
  const ptrdiff_t variables = row->model->physics->variables;
  struct ccv_shown shown = {0};
  for (const struct source *source = all->first; source; source = source->next) {
    double max_step = INFINITY;
    if (source->block_rate && all->knows_block && row->cells)
      recall_rates(source, row, &max_step);
    else
      TRY(ask_for_rates(source, row, &shown, &max_step));
    if (!row->kernel->add_lines(row->batch->spare[0], variables, row->run.n, row->rate))
      return ccv_refuse_not_finite(row->model, "source", row->batch->spare[0], variables, row->run);
    *row->max_step = ccv_min(*row->max_step, max_step);
  }
  return CUCURV_OK;
}

static void list_settings(const void *data, const struct ccv_model *model, struct ccv_listing *listing) {
  (void)model;
  int count = 0;
  for (const struct source *source = ((const struct sources *)data)->first; source; source = source->next) count++;
  ccv_list_number(listing, "sources", count);
}

static void destroy(void *data) {
  struct sources *all = data;
  while (all->first) {
    struct ccv_pool pool = all->first->pool;
    all->first = all->first->next;
    ccv_pool_free(&pool);
  }
}

const struct ccv_term ccv_host_sources_term = {.name = "a source callback",
                                               .size = sizeof(struct sources),
                                               .traits = CCV_IS_SOURCE,
                                               .begin_stage = begin_stage,
                                               .add_rates = add_rates,
                                               .list_settings = list_settings,
                                               .destroy = destroy};

static double **take_fields(struct ccv_pool *pool, const struct ccv_model *model) {
  double **fields = ccv_pool_take(pool, (size_t)model->physics->variables, sizeof *fields);
  for (ptrdiff_t k = 0; fields && k < model->physics->variables; k++)
    fields[k] = ccv_pool_doubles(pool, 0, ccv_cell_count(model->mesh));
  return fields;
}

static struct block create_block(struct ccv_pool *pool, const struct ccv_model *model) {
  struct block block = {.x1 = ccv_pool_doubles(pool, 0, ccv_cell_count(model->mesh))};
  block.x2 = ccv_pool_doubles(pool, 0, ccv_cell_count(model->mesh));
  block.primitive = take_fields(pool, model);
  block.conserved = take_fields(pool, model);
  if (!pool->status) (void)cucurv_mesh_get_centres(model->mesh, block.x1, block.x2);
  return block;
}

static int add_source(struct ccv_model *model, cucurv_source_fn callback, void *user, bool takes_block) {
  TRY(ccv_require_idle(model));
  struct sources *all = ccv_term_data(model, &ccv_host_sources_term);
  struct source made = {.callback = callback, .user = user}, *place = ccv_pool_take(&made.pool, 1, sizeof *place);
  const struct block block = takes_block && !all->block.x1 ? create_block(&made.pool, model) : all->block;
  if (takes_block) made.block_rate = take_fields(&made.pool, model);
  const int status = cucurv_mesh_agree(model->mesh, made.pool.status);
  if (status || !place) {
    ccv_pool_free(&made.pool);
    return status;
  }
  struct source **end = &all->first;
  while (*end) end = &(*end)->next;
  *place = made;
  *end = place;
  all->block = block;
  if (takes_block) ccv_add_traits(model, &ccv_host_sources_term, CCV_NEEDS_FIELD);
  ccv_switch_term(model, &ccv_host_sources_term, true);
  return CUCURV_OK;
}

int cucurv_scheme_add_source(cucurv_scheme *scheme, cucurv_source_fn source, void *user) {
  NOT_NULL(scheme);
  NOT_NULL(source);
  return add_source(ccv_model_of(scheme), source, user, false);
}

int cucurv_scheme_add_block_source(cucurv_scheme *scheme, cucurv_source_fn source, void *user) {
  NOT_NULL(scheme);
  NOT_NULL(source);
  return add_source(ccv_model_of(scheme), source, user, true);
}
