/* Gradient, vorticity and vortensity, from differences between barycentres. */
#include "boundary/shearing.h"
#include "state/state.h"
#include "terms/frame.h"
#include "terms/sheet/sheet.h"

#include <cucurv/diagnostics.h>

/* A scalar field, and the cells beyond the two ends of one direction. */
struct column {
  const struct ccv_model *model;
  int direction;
  struct ccv_view field;
  double *send[2], *beyond[2];
};

/* Memory for the cells that are swapped, and for some whole fields. Collective. */
static int take_room(const cucurv_mesh *mesh, size_t fields, struct ccv_pool *pool, double **ends, double **room) {
  *ends = ccv_pool_doubles(pool, 0, 4 * (size_t)(mesh->cells[0] + mesh->cells[1]));
  *room = ccv_pool_doubles(pool, 0, fields * ccv_cell_count(mesh));
  return cucurv_mesh_agree(mesh, pool->status);
}

static double value_at(const struct column *column, ptrdiff_t along, ptrdiff_t across) {
  if (along < 0 || along == column->model->mesh->cells[column->direction]) return column->beyond[along > 0][across];
  return *(column->direction ? ccv_view_at(column->field, across, along) : ccv_view_at(column->field, along, across));
}

static double offset_at(const struct column *column, ptrdiff_t along, ptrdiff_t across) {
  const int d = column->direction;
  return ccv_metric_at(column->model->mesh, CCV_OFFSET_1 + d, d ? across : along, d ? along : across);
}

/* Finds the velocity along x2 beyond shearing sides. Collective. */
static int shear_velocity(const struct column *column, double time) {
  const struct ccv_model *model = column->model;
  TRY(ccv_shear_scalar(model, time, column->send, column->beyond));
  for (int side = 0; side < 2; side++)
    for (ptrdiff_t j = 0; ccv_touches(model->mesh, side) && j < model->mesh->cells[1]; j++)
      column->beyond[side][j] += (side ? -1 : 1) * ccv_boundaries_of(model)->sliding_speed;
  return CUCURV_OK;
}

static ptrdiff_t neighbour(const struct ccv_model *model, int d, ptrdiff_t index, bool stays_inside) {
  const ptrdiff_t first = model->mesh->first[d];
  return stays_inside ? ccv_clamp(index, -first, model->mesh->whole[d] - 1 - first) : ccv_real_index(model, d, index);
}

/* The derivative of a field by the length along a direction. Only the velocity along x2 is known beyond shearing sides;
 * it comes with its time, and any other field with NULL. Collective. */
static int differentiate(const struct ccv_model *model, int d, const double *field, const double *time, double *ends,
                         double *derivative) {
  const cucurv_mesh *mesh = model->mesh;
  const ptrdiff_t n = mesh->cells[d], width = mesh->cells[!d];
  struct column column = {
      model, d, ccv_dense_view(mesh, field), {ends, ends + width}, {ends + 2 * width, ends + 3 * width}};
  for (ptrdiff_t across = 0; across < width; across++) {
    column.send[0][across] = value_at(&column, 0, across);
    column.send[1][across] = value_at(&column, n - 1, across);
  }
  TRY(ccv_exchange(mesh, d, ccv_is_periodic(model, d), (size_t)width, column.send, column.beyond));
  const bool shears = !d && ccv_is_sheared(model);
  if (shears && time) TRY(shear_velocity(&column, *time));
  for (ptrdiff_t j = 0; j < mesh->cells[1]; j++)
    for (ptrdiff_t i = 0; i < mesh->cells[0]; i++) {
      ptrdiff_t across = d ? i : j, before = neighbour(model, d, (d ? j : i) - 1, shears && !time),
                after = neighbour(model, d, (d ? j : i) + 1, shears && !time);
      double span =
          ((double)(after - before) + (offset_at(&column, after, across) - offset_at(&column, before, across))) *
          mesh->spacing[d];
      double change = value_at(&column, after, across) - value_at(&column, before, across);
      *derivative++ = after > before ? change / span * ccv_metric_at(mesh, CCV_PER_H1 + d, i, j) : 0;
    }
  return CUCURV_OK;
}

int cucurv_scheme_compute_gradient_size(const cucurv_scheme *scheme, const double *field, double *size) {
  NOT_NULL(scheme);
  const struct ccv_model *model = ccv_model_of(scheme);
  NOT_NULL_ON_ANY_BLOCK(model->mesh, field);
  NOT_NULL_ON_ANY_BLOCK(model->mesh, size);
  const size_t cells = ccv_cell_count(model->mesh);
  struct ccv_pool pool = {0};
  double *ends = NULL, *gradient = NULL;
  int status = take_room(model->mesh, 2, &pool, &ends, &gradient);
  for (int d = 0; !status && d < 2; d++)
    status = differentiate(model, d, field, NULL, ends, gradient + (size_t)d * cells);
  for (size_t c = 0; !status && c < cells; c++) size[c] = hypot(gradient[c], gradient[cells + c]);
  ccv_pool_free(&pool);
  return status;
}

/* h v along a direction. */
static int find_circulation(const cucurv_state *state, int d, double *circulation) {
  const struct ccv_model *model = state->model;
  for (struct ccv_run run = {0}; ccv_next_run(model->mesh, &run);) {
    TRY(ccv_batch_load(model, model->batch, state->field, run));
    for (ptrdiff_t c = 0; c < run.n; c++)
      *circulation++ = model->batch->primitive[model->physics->momentum[d]][c] /
                       ccv_run_value(&model->mesh->term[CCV_PER_H1 + d], run, c);
  }
  return CUCURV_OK;
}

int cucurv_state_compute_vorticity(const cucurv_state *state, double *vorticity) {
  NOT_NULL(state);
  TRY(ccv_require_idle(state->model));
  NOT_NULL_ON_ANY_BLOCK(state->model->mesh, vorticity);
  const struct ccv_model *model = state->model;
  const cucurv_mesh *mesh = model->mesh;
  REQUIRE(model->physics->momentum[0] != CCV_NONE && model->physics->momentum[1] != CCV_NONE,
          "vorticity needs momenta along x1 and x2; give their roles with cucurv_physics_set_variable()");
  const ptrdiff_t cells = (ptrdiff_t)ccv_cell_count(mesh);
  struct ccv_pool pool = {0};
  double *ends = NULL, *room = NULL;
  int status = take_room(mesh, 3, &pool, &ends, &room);
  for (int d = 0; !status && d < 2; d++) {
    status = cucurv_mesh_agree(mesh, ccv_outside_step(find_circulation(state, !d, room + 2 * cells)));
    if (!status) status = differentiate(model, d, room + 2 * cells, &state->time, ends, room + d * cells);
  }
  for (ptrdiff_t c = 0; !status && c < cells; c++) {
    ptrdiff_t i = c % mesh->cells[0], j = c / mesh->cells[0];
    vorticity[c] =
        room[c] * ccv_metric_at(mesh, CCV_PER_H2, i, j) - room[cells + c] * ccv_metric_at(mesh, CCV_PER_H1, i, j);
  }
  ccv_pool_free(&pool);
  return status;
}

/* Adds the frame's own vorticity across the grid, and divides. */
static int to_vortensity(const cucurv_state *state, struct ccv_run run, double *field) {
  const struct ccv_model *model = state->model;
  const double frame = ccv_frame_of(model)->omega;
  const double *density = ccv_view_at(state->field, run.i, run.j) + model->physics->density * state->field.stride[2];
  double basis[9 * CCV_TILE] = {0};
  const double *unit_1 = basis, *unit_2 = basis + 3 * run.n;
  if (frame != 0) {
    ccv_row_centres(model->mesh, run.i, run.j, run.n, model->batch->x1, model->batch->x2);
    TRY(cucurv_geometry_get_positions(model->mesh->geometry, (size_t)run.n, model->batch->x1, model->batch->x2, NULL,
                                      basis));
  }
  for (ptrdiff_t c = 0; c < run.n; c++, density += state->field.stride[0]) {
    if (!ccv_is_positive(*density)) {
      ccv_set_error("%s is %g", model->physics->variable[model->physics->density].primitive, *density);
      ccv_append_cell(model->mesh, run.i + c, run.j);
      return CUCURV_ERROR_UNPHYSICAL;
    }
    const double turning =
        frame * (unit_1[c] * unit_2[run.n + c] - unit_1[run.n + c] * unit_2[c]) + ccv_sheet_of(model)->omega;
    field[c] = (field[c] + 2 * turning) * ccv_run_value(&model->mesh->term[CCV_PER_H3], run, c) / *density;
  }
  return CUCURV_OK;
}

int cucurv_state_compute_vortensity(const cucurv_state *state, double *vortensity) {
  NOT_NULL(state);
  TRY(ccv_require_idle(state->model));
  const cucurv_mesh *mesh = state->model->mesh;
  NOT_NULL_ON_ANY_BLOCK(mesh, vortensity);
  TRY(ccv_physics_require_fluid(state->model->physics, "vortensity"));
  TRY(cucurv_state_compute_vorticity(state, vortensity));
  int status = CUCURV_OK;
  for (struct ccv_run run = {0}; !status && ccv_next_run(mesh, &run);)
    status = to_vortensity(state, run, vortensity + run.j * mesh->cells[0] + run.i);
  return cucurv_mesh_agree(mesh, status);
}
