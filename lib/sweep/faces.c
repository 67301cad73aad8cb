/* From face states to the fluxes through a row of faces. */
#include "sweep/workspace.h"

static struct ccv_faces describe_faces(const struct ccv_work *work, int d, ptrdiff_t j) {
  const struct ccv_metric *metric = &work->metric[ccv_ring_index(j, 2)];
  double *const *here = work->face_state[ccv_states_index(work, j)],
                *const *before = work->face_state[ccv_states_index(work, j - d)];
  struct ccv_faces faces = {
      .n = work->n + !d, .direction = d, .area = metric->term[CCV_AREA_1 + d], .mask = metric->mask};
  const ptrdiff_t index = d ? ccv_ring_index(j, 2) : ccv_states_index(work, j);
  faces.flux = work->flux[d][index];
  for (ptrdiff_t k = 0; k < 3; k++) faces.cells[k] = ccv_held(work, j - 1 + k)->reconstructed;
  faces.is_soft = work->model->is_soft;
  faces.speed = work->job->finds_cfl_rate ? work->speed[d][index] : NULL;
  faces.prefetch = ccv_share_of_prefetch(work, d ? CCV_WHILE_FLUX_2 : CCV_WHILE_FLUX_1);
  faces.orbital_velocity = d && work->job->orbital_velocity ? work->job->orbital_velocity + work->first : NULL;
  work->fluid->meet_at_faces(&work->row, before, here, &faces);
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

/* The faces of the row that lie on a side of the whole mesh: n of them from the tile's face i, which is that side's
 * face `first`. */
struct edge {
  ptrdiff_t i, n, first;
};

static struct edge edge_of(const struct ccv_work *work, int side, ptrdiff_t j) {
  const cucurv_mesh *mesh = work->model->mesh;
  if (!ccv_touches(mesh, side)) return (struct edge){0};
  switch (side) {
  case CUCURV_SIDE_X1_LOWER: return (struct edge){0, work->first == 0, j};
  case CUCURV_SIDE_X1_UPPER: return (struct edge){work->n, work->first + work->n == mesh->cells[0], j};
  case CUCURV_SIDE_X2_LOWER: return (struct edge){0, j == 0 ? work->n : 0, work->first};
  default: return (struct edge){0, j == mesh->cells[1] ? work->n : 0, work->first};
  }
}

/* Along x2 any face of the whole side counts, so that neither tiles nor blocks show. */
static bool has_given_state(const struct ccv_model *model, int side, ptrdiff_t j) {
  const ptrdiff_t first = side / 2 ? 0 : model->mesh->first[1] + j, end = side / 2 ? model->mesh->whole[0] : first + 1;
  for (ptrdiff_t face = first; face < end; face++)
    if (ccv_traits_of(ccv_boundaries_of(model)->face[side][face])->is_given) return true;
  return false;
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
  struct ccv_faces faces = describe_faces(work, direction, j);
  const struct edge edge[2] = {edge_of(work, 2 * direction, j), edge_of(work, 2 * direction + 1, j)};
  for (int end = 0; end < 2; end++) {
    const int side = 2 * direction + end;
    faces.is_given[end] = edge[end].n && has_given_state(model, side, j);
    if (!edge[end].n || !ccv_boundaries_of(model)->has_mirrored_faces[side]) continue;
    const double *mirror_kind = faces.mirror_kind[end] = ccv_boundaries_of(model)->mirror_kind[side] + edge[end].first;
    for (ptrdiff_t c = 0; !work->is_fused && c < edge[end].n; c++)
      if (mirror_kind[c] != CCV_NOT_MIRRORED) mirror_face(work, side, (int)mirror_kind[c], &faces, edge[end].i + c);
  }

  if (work->is_fused)
    work->fluid->find_fused_fluxes(row, &faces, &work->limiter[direction]);
  else
    TRY(work->fluid->find_fluxes(row, &faces));
  if (model->tracers) find_tracer_fluxes(work, &faces, j);
  CCV_EACH_TERM(use, work, add_fluxes) use->term->add_fluxes(use->data, ccv_row_for(work, use), &faces);

  ccv_meet_registers(work, direction, j, faces.flux);
  return CUCURV_OK;
}
