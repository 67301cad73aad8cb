/* Face values of high order: the reconstruction's own, kept in range, and taken back to linear ones where need be. */
#include "sweep/workspace.h"

static enum ccv_face_range range_of(const struct ccv_model *model, ptrdiff_t var) {
  return var >= model->own_reconstructed ? CCV_FRACTION : ccv_is_ratio(model, var) ? CCV_POSITIVE : CCV_ANY_VALUE;
}

/* A transform works on all four states of the cells round the tile too, and so may a fluid. */
static bool needs_all_states(const struct ccv_work *work) {
  return work->fluid->reads_all_states || work->is_transformed;
}

/* The rows below and above it have no fluxes along x1. */
static bool is_in_tile(const struct ccv_work *work, ptrdiff_t j) { return j >= work->first_row && j < work->end_row; }

/* The stencil of a variable along a direction, whose face values go to the first line of the face states. */
static struct ccv_stencil stencil_of(const struct ccv_work *work, ptrdiff_t var, ptrdiff_t d, ptrdiff_t j,
                                     double *const face_state[4]) {
  const struct ccv_model *model = work->model;
  const bool is_transformed = work->is_transformed && var < model->own_reconstructed;
  struct ccv_stencil stencil = {.n = work->n,
                                .has_halo = !d || (var < model->own_reconstructed && needs_all_states(work)),
                                .weights = ccv_face_weights_row(&model->face_weights[d], work->first, j),
                                .lower = face_state[2 * d],
                                .upper = face_state[2 * d + 1]};
  for (ptrdiff_t k = -CCV_MAX_RADIUS; k <= CCV_MAX_RADIUS; k++) {
    const ptrdiff_t distance = ccv_clamp(k, -model->radius, model->radius);
    const struct ccv_held_row *held = ccv_held(work, d ? j + distance : j);
    stencil.line[CCV_MAX_RADIUS + k] =
        (is_transformed ? held->transformed : held->reconstructed) + var * CCV_LINE + (d ? 0 : distance);
  }
  return stencil;
}

/* The face values of `count` variables, from the stencil's on, which is the `first`. */
static void reconstruct(const struct ccv_work *work, ptrdiff_t d, struct ccv_stencil stencil, ptrdiff_t first,
                        ptrdiff_t count) {
  const struct ccv_model *model = work->model;
  for (ptrdiff_t var = first; var < first + count; var++) {
    ccv_reconstruction_of(model)->find_faces(&stencil);
    work->kernel->keep_in_range(&stencil, range_of(model, var));
    if (var == model->physics->density) work->kernel->fall_back_in_thin_gas(&stencil, &work->limiter[d]);
    for (ptrdiff_t k = 0; k <= CCV_MAX_RADIUS + CCV_MAX_RADIUS; k++) stencil.line[k] += CCV_LINE;
    stencil.lower += CCV_LINE;
    stencil.upper += CCV_LINE;
  }
}

static void reconstruct_tracers(const struct ccv_work *work, int d, ptrdiff_t j, double *const face_state[4]) {
  const ptrdiff_t first = work->model->own_reconstructed;
  reconstruct(work, d, stencil_of(work, first, d, j, face_state), first, work->model->tracers);
}

void ccv_high_order_tracers(const struct ccv_work *work, ptrdiff_t j, double *const face_state[4]) {
  if (is_in_tile(work, j)) reconstruct_tracers(work, CUCURV_DIRECTION_X1, j, face_state);
  reconstruct_tracers(work, CUCURV_DIRECTION_X2, j, face_state);
}

/* The cells of a row that touch an origin which is a mirror, and not a pole. Gas that crosses it has a jump there in
 * the mirrored velocity, which the weights of so uneven a stencil would amplify. */
static struct ccv_span beside_origin(const struct ccv_work *work, int side, ptrdiff_t j) {
  const cucurv_mesh *mesh = work->model->mesh;
  const int d = side / 2;
  const ptrdiff_t cell = ccv_layer_index(work->model, side, 0), i = cell - work->first;
  if (!mesh->is_point[side] || !ccv_touches(mesh, side) || mesh->whole[0] == 1 || mesh->whole[1] == 1 ||
      ccv_boundaries_of(work->model)->face[side][0]->kind == CUCURV_BOUNDARY_POLE)
    return (struct ccv_span){0};
  if (d) return (struct ccv_span){0, j == cell ? work->n : 0};
  return i >= 0 && i <= work->n ? (struct ccv_span){i, i + 1} : (struct ccv_span){0};
}

/* Where there is no energy, the density tells of a shock. */
static void fall_back(const struct ccv_work *work, ptrdiff_t d, ptrdiff_t j, const struct ccv_stencil *stencil,
                      ptrdiff_t count) {
  const cucurv_physics *physics = work->model->physics;
  const ptrdiff_t pressure = physics->energy == CCV_NONE ? physics->density : physics->energy;
  if (pressure != CCV_NONE) work->kernel->fall_back_at_shocks(stencil, count, &work->limiter[d], pressure);
  if (work->model->gas.least_density > 0)
    work->kernel->fall_back_at_floor(stencil, count, &work->limiter[d],
                                     work->row.reconstructed + physics->density * CCV_LINE,
                                     work->model->gas.least_density);
  for (int side = 2 * (int)d; side < 2 * d + 2; side++) {
    const struct ccv_span span = beside_origin(work, side, j);
    if (span.first != span.end) work->kernel->fall_back_in_span(stencil, count, &work->limiter[d], span);
  }
  if (!work->job->troubled) return;
  const double *troubled[3];
  ccv_find_troubled_lines(work, j, troubled);
  work->kernel->fall_back_if_troubled(stencil, count, &work->limiter[d], troubled, CCV_TROUBLED_TRACERS);
}

static void reconstruct_fluid(const struct ccv_work *work, int d, ptrdiff_t j, double *const face_state[4]) {
  const struct ccv_stencil stencil = stencil_of(work, 0, d, j, face_state);
  const bool derives_pressure = work->fluid->derives_pressure[d];
  const ptrdiff_t count = derives_pressure ? ccv_pressure_line(work->model) : work->model->own_reconstructed;
  reconstruct(work, d, stencil, 0, count);
  fall_back(work, d, j, &stencil, count);
  if (derives_pressure) work->fluid->derive_pressure(&work->row, &stencil);
}

void ccv_high_order_states(const struct ccv_work *work, ptrdiff_t j, double *const face_state[4]) {
  if (is_in_tile(work, j) || needs_all_states(work)) reconstruct_fluid(work, CUCURV_DIRECTION_X1, j, face_state);
  reconstruct_fluid(work, CUCURV_DIRECTION_X2, j, face_state);
}
