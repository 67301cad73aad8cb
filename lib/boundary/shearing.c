/* The ghost cells beyond shearing-periodic sides. Each is the mean over the two cells of the other side that it
 * overlaps, in which the gas is linear along x2. */
#include "boundary/shearing.h"

#include <string.h>

/* The monotonized central slope from three evenly spaced values. */
static double limited_slope(double below, double here, double above) {
  double back = 2 * (here - below), ahead = 2 * (above - here), central = (above - below) / 2;
  double size = ccv_min(ccv_min(fabs(back), fabs(ahead)), fabs(central));
  return (copysign(0.5, back) + copysign(0.5, ahead)) * size; /* without a branch */
}

int ccv_create_shearing(struct ccv_model *model) {
  if (ccv_boundaries_of(model)->shearing) return CUCURV_OK;
  const size_t rows = 2 * (size_t)model->mesh->whole[1], variables = (size_t)model->physics->variables;
  struct ccv_pool pool = {0};
  struct ccv_shearing *place = ccv_pool_take(&pool, 1, sizeof *place), made = {0};
  made.cells = ccv_pool_doubles(&pool, 0, (size_t)ccv_max_reconstructed(model) * CCV_MAX_HALO * rows + 1);
  made.flux = ccv_pool_doubles(&pool, 0, variables * rows + 1);
  made.matched = ccv_pool_doubles(&pool, 0, variables * rows);
  made.riemann_lines = ccv_take_lines(&pool, 2 * model->own_reconstructed + 2);
  made.sub = ccv_pool_doubles(&pool, 0, variables);
  const int status = cucurv_mesh_agree(model->mesh, pool.status);
  if (status || !place) {
    ccv_pool_free(&pool);
    return status;
  }
  made.pool = pool;
  *place = made;
  ccv_boundaries_of(model)->shearing = place;
  return CUCURV_OK;
}

int ccv_check_shearing(const struct ccv_model *model) {
  if (!ccv_is_sheared(model)) {
    REQUIRE(ccv_boundaries_of(model)->sliding_speed == 0 || !ccv_is_periodic(model, CUCURV_DIRECTION_X1),
            "x1 cannot be periodic in a shearing sheet; set its sides to CUCURV_BOUNDARY_SHEARING");
    return CUCURV_OK;
  }
  REQUIRE(ccv_boundaries_of(model)->may_shear,
          "shearing sides need a shearing sheet; use cucurv_scheme_set_shearing_sheet()");
  REQUIRE(ccv_is_periodic(model, CUCURV_DIRECTION_X2), "shearing sides need x2 to be periodic");
  REQUIRE(!ccv_boundaries_of(model)->reference,
          "shearing sides cannot hold an equilibrium; the sheet's own shear is held without one");
  return CUCURV_OK;
}

struct ccv_slide ccv_slide_at(const struct ccv_model *model, double speed, double time) {
  const cucurv_mesh *mesh = model->mesh;
  const double length = mesh->upper[1] - mesh->lower[1];
  if (fabs(speed) * 0x1p1000 < length) return (struct ccv_slide){0};
  const double distance = fmod(time, length / fabs(speed)) * speed / mesh->spacing[1], whole = floor(distance);
  return (struct ccv_slide){ccv_wrap((ptrdiff_t)whole, mesh->whole[1]), distance - whole};
}

static size_t values_in(const struct ccv_model *model, ptrdiff_t count) {
  return (size_t)(2 * count * model->mesh->whole[1]);
}

void ccv_clear_side_lines(const struct ccv_model *model, double *lines, ptrdiff_t count) {
  for (size_t k = 0; model->mesh->reduce && k < values_in(model, count); k++) lines[k] = -INFINITY;
}

int ccv_share_side_lines(const struct ccv_model *model, double *lines, ptrdiff_t count, bool *usable) {
  const size_t flag = values_in(model, count);
  lines[flag] = !*usable;
  const int status = cucurv_mesh_reduce(model->mesh, CUCURV_REDUCTION_MAX, flag + 1, lines);
  *usable = !status && lines[flag] == 0;
  return status;
}

enum rule {
  LIMITED, /* the mean lies between the two cells */
  LINEAR,  /* the slopes are central */
  FLAT,    /* there are none */
  GREATER  /* of the two cells, for the flag of a troubled cell */
};

static double overlap(const double u[4], double part, enum rule rule) {
  if (rule == GREATER) return ccv_max(u[1], u[2]);
  if (rule == FLAT) return u[1] + part * (u[2] - u[1]);
  const double bend = rule == LINEAR ? 0.5 * ((u[2] - u[0]) - (u[3] - u[1]))
                                     : limited_slope(u[0], u[1], u[2]) - limited_slope(u[1], u[2], u[3]);
  const double mean = u[1] + part * ((u[2] - u[1]) + 0.5 * (1 - part) * bend);
  return rule == LINEAR ? mean : ccv_min(ccv_max(mean, ccv_min(u[1], u[2])), ccv_max(u[1], u[2]));
}

/* From a whole line to the block's rows. */
static void remap(const cucurv_mesh *mesh, const double *line, struct ccv_slide slide, enum rule rule, double *out) {
  const ptrdiff_t rows = mesh->whole[1];
  ptrdiff_t next = ccv_wrap(mesh->first[1] + slide.rows - 1, rows);
  double u[4] = {0};
  for (ptrdiff_t j = -3; j < mesh->cells[1]; j++, next = next + 1 < rows ? next + 1 : 0) {
    u[0] = u[1];
    u[1] = u[2];
    u[2] = u[3];
    u[3] = line[next];
    if (j >= 0) out[j] = overlap(u, slide.part, rule);
  }
}

static void keep_tracer_sums(const struct ccv_model *model, int side, ptrdiff_t layer, struct ccv_slide slide) {
  const struct ccv_halo_buffer ghost = ccv_boundaries_of(model)->ghost[side];
  const struct ccv_lines flat = {ccv_boundaries_of(model)->spare, model->mesh->cells[1]};
  for (ptrdiff_t tracer = 0; tracer < model->tracers; tracer++)
    remap(model->mesh, ccv_side_cells(model, !side, model->own_reconstructed + tracer, layer), slide, FLAT,
          flat.at + tracer * flat.pitch);
  struct ccv_lines fractions = ccv_halo_layer(ghost, layer, 0);
  fractions.at += model->own_reconstructed * fractions.pitch;
  model->kernel->keep_tracer_sums(&model->tracer_groups, flat, fractions, model->mesh->cells[1]);
}

/* In a mesh that is narrower than the halo, the deeper layers lie in images that are farther away. */
static void fill_layer(const struct ccv_ghost_job *job, int side, ptrdiff_t layer) {
  const struct ccv_model *model = job->model;
  const ptrdiff_t images = 1 + layer / model->mesh->whole[0];
  const double speed = (double)(side ? images : -images) * ccv_boundaries_of(model)->sliding_speed;
  const struct ccv_slide slide = ccv_slide_at(model, speed, job->time);
  for (ptrdiff_t var = 0; var < job->reconstructed; var++)
    remap(model->mesh, ccv_side_cells(model, !side, var, layer), slide,
          var == ccv_trouble_line(model) ? GREATER : LIMITED,
          ccv_halo_line(ccv_boundaries_of(model)->ghost[side], var, layer));
  if (model->tracer_groups.count) keep_tracer_sums(model, side, layer, slide);
  double *velocity = ccv_halo_line(ccv_boundaries_of(model)->ghost[side], model->physics->momentum[1], layer);
  for (ptrdiff_t j = 0; j < model->mesh->cells[1]; j++) velocity[j] -= speed;
}

static void put_rows(const struct ccv_model *model, const double *own, double *line) {
  memcpy(line + model->mesh->first[1], own, (size_t)model->mesh->cells[1] * sizeof *own);
}

int ccv_shear_ghosts(const struct ccv_ghost_job *job, bool *usable) {
  const struct ccv_model *model = job->model;
  const ptrdiff_t count = job->reconstructed * model->halo;
  double *cells = ccv_boundaries_of(model)->shearing->cells;
  ccv_clear_side_lines(model, cells, count);
  for (int side = 0; side < 2; side++)
    for (ptrdiff_t line = 0; *usable && ccv_touches(model->mesh, side) && line < count; line++)
      put_rows(model, ccv_halo_line(ccv_boundaries_of(model)->inner[side], 0, line),
               ccv_side_line(model, cells, line, side));
  TRY(ccv_share_side_lines(model, cells, count, usable));
  for (int side = 0; side < 2; side++)
    for (ptrdiff_t layer = 0; *usable && ccv_touches(model->mesh, side) && layer < model->halo; layer++)
      fill_layer(job, side, layer);
  return CUCURV_OK;
}

int ccv_shear_scalar(const struct ccv_model *model, double time, double *const inside[2], double *const beyond[2]) {
  TRY(ccv_check_shearing(model));
  double *lines = ccv_boundaries_of(model)->shearing->flux;
  bool usable = true;
  ccv_clear_side_lines(model, lines, 1);
  for (int side = 0; side < 2; side++)
    if (ccv_touches(model->mesh, side)) put_rows(model, inside[side], ccv_side_line(model, lines, 0, side));
  TRY(ccv_share_side_lines(model, lines, 1, &usable));
  for (int side = 0; side < 2; side++)
    if (ccv_touches(model->mesh, side))
      remap(model->mesh, ccv_side_line(model, lines, 0, !side),
            ccv_slide_at(model, (side ? 1 : -1) * ccv_boundaries_of(model)->sliding_speed, time), LINEAR, beyond[side]);
  return CUCURV_OK;
}
