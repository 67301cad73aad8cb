/* From face states to the fluxes through a row of faces. */
#include "sweep/workspace.h"

void ccv_begin_faces(struct ccv_work *work) {
  const cucurv_mesh *mesh = work->model->mesh;
  for (int d = 0; d < 2; d++)
    work->faces[d] = (struct ccv_faces){
        .n = work->n + !d, .direction = d, .mask = work->metric[0].mask, .is_soft = work->model->is_soft};
  if (work->job->orbital_velocity)
    work->faces[CUCURV_DIRECTION_X2].orbital_velocity = work->job->orbital_velocity + work->first;
  const bool reaches[4] = {work->first == 0, work->first + work->n == mesh->cells[0], work->first_row == 0,
                           work->end_row == mesh->cells[1]};
  for (int side = 0; side < 4; side++) work->touches[side] = reaches[side] && ccv_touches(mesh, side);
}

/* Moves the tile's faces along a direction to row j. */
static struct ccv_faces *describe_faces(struct ccv_work *work, int d, ptrdiff_t j) {
  struct ccv_faces *faces = &work->faces[d];
  const ptrdiff_t index = d ? ccv_ring_index(j, 2) : ccv_states_index(work, j);
  faces->area = work->row.metric->term[CCV_AREA_1 + d];
  faces->flux = work->flux[d][index];
  if (work->job->finds_cfl_rate) faces->speed = work->speed[d][index];
  for (ptrdiff_t k = 0; k < 3; k++) faces->cells[k] = ccv_held(work, j - 1 + k)->reconstructed;
  if (work->prefetches) faces->prefetch = ccv_share_of_prefetch(work, d ? CCV_WHILE_FLUX_2 : CCV_WHILE_FLUX_1);
  work->fluid->meet_at_faces(&work->row, work->face_state[ccv_states_index(work, j - d)],
                             work->face_state[ccv_states_index(work, j)], faces);
  return faces;
}

/* Takes the state beyond a face from the state before it. A diode asks at each face state. */
static void mirror_face(const struct ccv_work *work, int side, int kind, const struct ccv_faces *faces, ptrdiff_t i) {
  const struct ccv_model *model = work->model;
  for (int end = 0; end < faces->ends; end++) {
    const double *inner = (side % 2 ? faces->left : faces->right)[end] + i;
    const bool leaves =
        kind == CUCURV_BOUNDARY_DIODE && (side % 2 ? 1 : -1) * inner[model->physics->momentum[side / 2] * CCV_LINE] > 0;
    work->fluid->mirror_state(model, leaves ? NULL : ccv_mirror_signs(model, kind, side / 2), inner,
                              (side % 2 ? faces->right : faces->left)[end] + i);
  }
}

/* Along x2 any face of the whole side counts, so that neither tiles nor blocks show. */
static bool has_given_state(const struct ccv_model *model, int side, ptrdiff_t j) {
  const struct ccv_boundaries *boundaries = ccv_boundaries_of(model);
  if (!boundaries->has_given_faces[side]) return false;
  return side / 2 == CUCURV_DIRECTION_X2 || ccv_traits_of(boundaries->face[side][model->mesh->first[1] + j])->is_given;
}

/* Tells the faces of row j what lies beyond a side of the whole mesh, if any of them are on it. */
static void meet_side(const struct ccv_work *work, int side, ptrdiff_t j, struct ccv_faces *faces) {
  const struct ccv_boundaries *boundaries = ccv_boundaries_of(work->model);
  const int end = side % 2;
  const bool is_across_1 = side / 2 == CUCURV_DIRECTION_X1;
  const bool is_on_side = work->touches[side] && (is_across_1 || j == (end ? work->end_row : work->first_row));
  faces->is_given[end] = is_on_side && has_given_state(work->model, side, j);
  faces->mirror_kind[end] = NULL;
  if (!is_on_side || !boundaries->has_mirrored_faces[side]) return;
  const double *kind = faces->mirror_kind[end] = boundaries->mirror_kind[side] + (is_across_1 ? j : work->first);
  if (work->is_fused) return;
  const ptrdiff_t first = is_across_1 && end ? work->n : 0, count = is_across_1 ? 1 : work->n;
  for (ptrdiff_t c = 0; c < count; c++)
    if (kind[c] != CCV_NOT_MIRRORED) mirror_face(work, side, (int)kind[c], faces, first + c);
}

static void find_tracer_fluxes(const struct ccv_work *work, const struct ccv_faces *faces, ptrdiff_t j) {
  const cucurv_physics *physics = work->model->physics;
  const int d = faces->direction;
  const double *left = work->tracer_state[ccv_ring_index(j - d, 2)][d ? CCV_NORTH : CCV_EAST] - !d;
  const double *right = work->tracer_state[ccv_ring_index(j, 2)][d ? CCV_SOUTH : CCV_WEST];
  for (ptrdiff_t k = physics->own; k < physics->variables; k++, left += CCV_LINE, right += CCV_LINE)
    work->kernel->tracer_flux(faces->flux + physics->density * CCV_LINE, left, right, faces->n,
                              faces->flux + k * CCV_LINE);
}

int ccv_find_fluxes(struct ccv_work *work, int direction, ptrdiff_t j) {
  const struct ccv_model *model = work->model;
  const struct ccv_row *row = ccv_show_row(work, j);
  struct ccv_faces *faces = describe_faces(work, direction, j);
  meet_side(work, 2 * direction, j, faces);
  meet_side(work, 2 * direction + 1, j, faces);
  if (work->is_fused)
    work->fluid->find_fused_fluxes(row, faces, &work->limiter[direction]);
  else
    TRY(work->fluid->find_fluxes(row, faces));
  if (model->tracers) find_tracer_fluxes(work, faces, j);
  CCV_EACH_TERM(use, work, add_fluxes) use->term->add_fluxes(use->data, ccv_row_for(work, use), faces);

  ccv_meet_registers(work, direction, j, faces->flux);
  return CUCURV_OK;
}
