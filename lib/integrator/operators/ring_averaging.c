/* Ring averaging, after Zhang, Sorathia, Lyon, Merkin and Wiltberger (2019).
 *
 * After each stage, a ring of narrow cells is averaged over chunks, and each chunk gets a limited slope. The chunk's
 * width then limits the step. The first harmonic of a vector is set aside meanwhile, since that is a uniform wind. */
#include "integrator/operators/rings.h"

/* A chunk is at least this wide, beside the cell's length along x1, unless the ring would have too few. */
static const double LEAST_ASPECT = 0.4, TWO_PI = 6.283185307179586;
enum { LEAST_CHUNKS = 8 };

extern const struct ccv_operator ccv_ring_averaging_operator;

struct rings {
  struct ccv_pool pool;
  ptrdiff_t *chunks; /* for each ring, into how many it is averaged, or 0; NULL if ring averaging is off */
  double *averaging_factor, *cosine, *sine;
  struct ccv_ring_block *blocks; /* of those that have an averaged ring, each with room for all variables */
  ptrdiff_t block_count;
};

/* A multiple of four, so that the chunks keep the symmetry of the quadrants. */
static ptrdiff_t count_chunks(const cucurv_mesh *mesh, ptrdiff_t i) {
  double aspect = ccv_metric_at(mesh, CCV_PER_WIDTH_1, i, 0) / ccv_metric_at(mesh, CCV_PER_WIDTH_2, i, 0);
  double chunks = ccv_max(4 * floor((double)mesh->cells[1] / ceil(LEAST_ASPECT / aspect) / 4), LEAST_CHUNKS);
  return aspect < LEAST_ASPECT && 2 * chunks <= (double)mesh->cells[1] ? (ptrdiff_t)chunks : 0;
}

static ptrdiff_t chunk_start(ptrdiff_t chunk, ptrdiff_t chunks, ptrdiff_t cells) { return chunk * cells / chunks; }

static size_t room_of_variable(const cucurv_mesh *mesh) { return 2 * (size_t)mesh->cells[1] * CCV_LANES; }

static void create_block(const struct ccv_model *model, struct rings *rings, ptrdiff_t first) {
  const ptrdiff_t *cells = model->mesh->cells, size = (cells[1] + 1) * CCV_LANES;
  double *starts = ccv_pool_doubles(&rings->pool, 0, 3 * (size_t)size + 3 * (size_t)CCV_LANES);
  double *room = ccv_pool_doubles(&rings->pool, 0, (size_t)model->physics->variables * room_of_variable(model->mesh));
  if (!room) return;
  double *per_length = starts + size, *place = per_length + size, *harmonic = place + size;
  for (ptrdiff_t lane = 0; lane < CCV_LANES; lane++) {
    const ptrdiff_t averaged = first + lane < cells[0] ? rings->chunks[first + lane] : 0,
                    chunks = averaged ? averaged : cells[1];
    harmonic[lane] = averaged ? 2 / (double)cells[1] : 0;
    starts[cells[1] * CCV_LANES + lane] = 1;
    for (ptrdiff_t c = 0; c < chunks; c++) {
      const ptrdiff_t start = chunk_start(c, chunks, cells[1]), end = chunk_start(c + 1, chunks, cells[1]);
      starts[start * CCV_LANES + lane] = 1;
      for (ptrdiff_t j = start; j < end; j++) {
        per_length[j * CCV_LANES + lane] = 1 / (double)(end - start);
        place[j * CCV_LANES + lane] = 0.5 * (double)(2 * j + 1 - start - end);
      }
    }
  }
  rings->blocks[rings->block_count++] = (struct ccv_ring_block){.n = ccv_min_index(CCV_LANES, cells[0] - first),
                                                                .rows = cells[1],
                                                                .starts = starts,
                                                                .per_length = per_length,
                                                                .place = place,
                                                                .harmonic = harmonic,
                                                                .cosine = rings->cosine,
                                                                .sine = rings->sine,
                                                                .first = first,
                                                                .lifted = harmonic + CCV_LANES,
                                                                .total = harmonic + CCV_LANES + CCV_LANES,
                                                                .room = room};
}

static void create_rings(const struct ccv_model *model, struct rings *rings) {
  const ptrdiff_t *cells = model->mesh->cells;
  rings->chunks = ccv_pool_take(&rings->pool, (size_t)cells[0], sizeof *rings->chunks);
  rings->averaging_factor = ccv_pool_doubles(&rings->pool, 0, (size_t)cells[0] + CCV_MARGIN);
  rings->cosine = ccv_pool_doubles(&rings->pool, 0, (size_t)cells[1]);
  rings->sine = ccv_pool_doubles(&rings->pool, 0, (size_t)cells[1]);
  rings->blocks = ccv_pool_take(&rings->pool, (size_t)cells[0] / CCV_LANES + 1, sizeof *rings->blocks);
  if (rings->pool.status) return;
  for (ptrdiff_t i = 0; i < cells[0]; i++) {
    rings->chunks[i] = count_chunks(model->mesh, i);
    ptrdiff_t narrowest = rings->chunks[i] ? cells[1] / rings->chunks[i] : 1;
    rings->averaging_factor[i] = 1 / (double)narrowest;
  }
  for (ptrdiff_t j = 0; j < cells[1]; j++) {
    double angle = TWO_PI * ((double)j + 0.5) / (double)cells[1];
    rings->cosine[j] = cos(angle);
    rings->sine[j] = sin(angle);
  }
  for (ptrdiff_t i = 0, done = 0; i < cells[0]; i++)
    if (i >= done && rings->chunks[i]) {
      create_block(model, rings, i / CCV_LANES * CCV_LANES);
      done = (i / CCV_LANES + 1) * CCV_LANES;
    }
}

int cucurv_integrator_set_ring_averaging(cucurv_integrator *integrator, int on) {
  NOT_NULL(integrator);
  TRY(ccv_require_idle(integrator->model));
  if (on) TRY(ccv_require_rings(integrator->model, "ring averaging"));
  struct rings made = {0};
  if (on) create_rings(integrator->model, &made);
  int status = cucurv_mesh_agree(integrator->model->mesh, made.pool.status);
  struct rings *rings = ccv_change_operator(integrator, &ccv_ring_averaging_operator);
  ccv_pool_free(status ? &made.pool : &rings->pool);
  if (!status) *rings = made;
  return status;
}

static bool is_on(const void *data, const cucurv_integrator *integrator) {
  (void)integrator;
  return ((const struct rings *)data)->chunks;
}

int cucurv_integrator_get_ring_averaging(const cucurv_integrator *integrator, int *on) {
  NOT_NULL(integrator);
  NOT_NULL(on);
  *on = is_on(ccv_operator_data(integrator, &ccv_ring_averaging_operator), integrator);
  return CUCURV_OK;
}

struct averaging {
  const cucurv_integrator *integrator;
  const struct rings *rings;
  struct ccv_view field;
  const struct ccv_table *potential; /* if the energy pays for lifting the gas in it */
};

static int average_variable(const void *context, ptrdiff_t task) {
  const struct averaging *all = context;
  const struct ccv_model *model = all->integrator->model;
  const ptrdiff_t k = task % model->physics->variables;
  const struct ccv_role_traits *role = &ccv_role_traits[model->physics->variable[k].role];
  struct ccv_ring_block block = all->rings->blocks[task / model->physics->variables];
  block.values = ccv_view_at(all->field, block.first, 0) + k * all->field.stride[2];
  block.row_stride = all->field.stride[1];
  block.room += (size_t)k * room_of_variable(model->mesh);
  if (!role->is_vector || role->component == 2) block.harmonic = NULL;
  if (k == model->physics->density) block.potential = all->potential;
  model->kernel->average_rings(&block);
  return CUCURV_OK;
}

/* Averaging moves gas through a potential that varies round the ring. The ring's energy pays for that, by mass. */
static void pay_for_lifting(const struct averaging *all, ptrdiff_t i, double lifted, double mass) {
  const struct ccv_model *model = all->integrator->model;
  const ptrdiff_t pitch = all->field.stride[2];
  for (ptrdiff_t j = 0; lifted != 0 && mass > 0 && j < model->mesh->cells[1]; j++) {
    double *cell = ccv_view_at(all->field, i, j);
    cell[model->physics->energy * pitch] -= lifted / mass * cell[model->physics->density * pitch];
  }
}

static int pay_for_block(const void *context, ptrdiff_t index) {
  const struct averaging *all = context;
  const struct ccv_ring_block *block = &all->rings->blocks[index];
  for (ptrdiff_t lane = 0; lane < block->n; lane++)
    pay_for_lifting(all, block->first + lane, block->lifted[lane], block->total[lane]);
  return CUCURV_OK;
}

/* A variable's mean over some cells of ring i. */
static double mean_of(const struct averaging *all, ptrdiff_t i, ptrdiff_t k, struct ccv_span chunk) {
  const double *values = ccv_view_at(all->field, i, 0) + k * all->field.stride[2],
               base = values[chunk.first * all->field.stride[1]];
  double excess = 0;
  for (ptrdiff_t j = chunk.first; j < chunk.end; j++) excess += values[j * all->field.stride[1]] - base;
  return base + excess / (double)(chunk.end - chunk.first);
}

/* Plain means are convex, and so the safest. If only the tracers need them, they get a plain fraction of the mass. */
static void flatten_ring(const struct averaging *all, ptrdiff_t i, bool only_tracers) {
  const cucurv_physics *physics = all->integrator->model->physics;
  const ptrdiff_t rows = all->integrator->model->mesh->cells[1], chunks = all->rings->chunks[i],
                  pitch = all->field.stride[2];
  double lifted = 0, mass = 0;
  for (ptrdiff_t c = 0; c < chunks; c++) {
    const struct ccv_span chunk = {chunk_start(c, chunks, rows), chunk_start(c + 1, chunks, rows)};
    const double density = only_tracers ? mean_of(all, i, physics->density, chunk) : 1;
    for (ptrdiff_t k = only_tracers ? physics->own : 0; k < physics->variables; k++) {
      const double mean = mean_of(all, i, k, chunk) / density;
      for (ptrdiff_t j = chunk.first; j < chunk.end; j++) {
        double *cell = ccv_view_at(all->field, i, j);
        if (all->potential && k == physics->density) {
          lifted +=
              (mean - cell[k * pitch]) * (ccv_table_at(all->potential, i, j) - ccv_table_at(all->potential, i, 0));
          mass += mean;
        }
        cell[k * pitch] = only_tracers ? mean * cell[physics->density * pitch] : mean;
      }
    }
  }
  pay_for_lifting(all, i, lifted, mass);
}

/* Each tracer has got a slope of its own in a chunk. Scales what that adds to its mean fraction, so that a group keeps
 * its sum. The scale that suits the chunk's first cell suits them all. */
static void keep_sums_in_chunk(const struct averaging *all, const struct ccv_batch *batch, ptrdiff_t i,
                               struct ccv_span chunk) {
  const struct ccv_model *model = all->integrator->model;
  const cucurv_physics *physics = model->physics;
  const ptrdiff_t pitch = all->field.stride[2], density = physics->density * pitch;
  const double mean_density = mean_of(all, i, physics->density, chunk);
  const double *first = ccv_view_at(all->field, i, chunk.first);
  if (!ccv_is_positive(mean_density) || !ccv_is_positive(first[density])) return;
  double *mean = batch->conserved[0], *before = batch->primitive[0], *after = batch->spare[0];
  for (ptrdiff_t t = 0; t < model->tracers; t++) {
    mean[t] = mean_of(all, i, physics->own + t, chunk) / mean_density;
    before[t] = after[t] = first[(physics->own + t) * pitch] / first[density];
  }
  model->kernel->keep_tracer_sums(&model->tracer_groups, (struct ccv_lines){mean, 1}, (struct ccv_lines){after, 1}, 1);
  for (ptrdiff_t t = 0; t < model->tracers; t++) {
    if (after[t] == before[t]) continue;
    const double scale = (after[t] - mean[t]) / (before[t] - mean[t]);
    for (ptrdiff_t j = chunk.first; j < chunk.end; j++) {
      double *cell = ccv_view_at(all->field, i, j), *tracer = cell + (physics->own + t) * pitch;
      *tracer = mean[t] * cell[density] + scale * (*tracer - mean[t] * cell[density]);
    }
  }
}

static void keep_tracer_sums(const struct averaging *all) {
  const struct ccv_model *model = all->integrator->model;
  const ptrdiff_t rows = model->mesh->cells[1];
  for (ptrdiff_t i = 0; i < model->mesh->cells[0]; i++)
    for (ptrdiff_t c = 0, chunks = all->rings->chunks[i]; c < chunks; c++)
      keep_sums_in_chunk(all, model->batch, i,
                         (struct ccv_span){chunk_start(c, chunks, rows), chunk_start(c + 1, chunks, rows)});
}

/* Neighbouring blocks are checked together. */
static int check_blocks(const struct averaging *all) {
  const struct ccv_ring_block *block = all->rings->blocks, *end = block + all->rings->block_count;
  while (block < end) {
    struct ccv_span columns = {block->first, block->first};
    for (; block < end && block->first == columns.end; block++) columns.end += block->n;
    TRY(ccv_check_columns(all->integrator, all->field, columns));
  }
  return CUCURV_OK;
}

static int filter(void *data, const struct ccv_step *step, struct ccv_view field, bool *needs_review) {
  const cucurv_integrator *integrator = step->integrator;
  const struct ccv_model *model = integrator->model;
  const struct rings *rings = data;
  const bool lifts = ccv_potentials_of(model)->on && model->physics->energy != CCV_NONE;
  const struct averaging all = {integrator, rings, field,
                                lifts ? &ccv_lasting_potential(ccv_potentials_of(model))->centre : NULL};
  TRY(ccv_for_rows(model, rings->block_count * model->physics->variables, average_variable, &all));
  if (lifts) TRY(ccv_for_rows(model, rings->block_count, pay_for_block, &all));
  if (model->tracer_groups.count) keep_tracer_sums(&all);
  TRY(check_blocks(&all));
  if (!ccv_next_suspects(integrator, &(struct ccv_run){0})) return CUCURV_OK;
  *needs_review = true;
  TRY(ccv_review_columns(integrator, field));
  for (ptrdiff_t i = 0; i < model->mesh->cells[0]; i++)
    if (rings->chunks[i] && integrator->review.worst_in_column[i])
      flatten_ring(&all, i, integrator->review.worst_in_column[i] == CCV_TROUBLED_TRACERS);
  return check_blocks(&all);
}

static void mend(const void *data, const struct ccv_step *step, struct ccv_view field) {
  ccv_bound_ring_tracers(step->integrator, ((const struct rings *)data)->chunks, field);
}

static int begin(void *data, struct ccv_step *step, struct ccv_place place) {
  (void)place;
  step->sweep.averaging_factor = ((const struct rings *)data)->averaging_factor;
  return ccv_require_closed_rings(step->integrator->model);
}

static void list_settings(const void *data, struct ccv_listing *listing) {
  ccv_list_flag(listing, "integrator.ring_averaging", is_on(data, NULL));
}

static void destroy(void *data) { ccv_pool_free(&((struct rings *)data)->pool); }

const struct ccv_operator ccv_ring_averaging_operator = {.size = sizeof(struct rings),
                                                         .is_on = is_on,
                                                         .begin = begin,
                                                         .filter = filter,
                                                         .mend = mend,
                                                         .list_settings = list_settings,
                                                         .destroy = destroy};
