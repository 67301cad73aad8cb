/* The fluxes of a physics from callbacks. A row goes through the host's callbacks and the scheme's formula in pieces,
 * so that what passes between them stays in the nearest cache. */
#include "fluid/custom.h"

/* Faces of a row, from the tile's face `first`. */
struct piece {
  struct ccv_faces faces;
  ptrdiff_t first;
  bool has_conserved;
  const double *prefetch[CCV_MAX_PREFETCH_IN_PASS];
};

static void cut_piece(const struct ccv_faces *all, ptrdiff_t first, ptrdiff_t n, struct piece *piece) {
  const int ends = all->ends;
  struct ccv_faces *faces = &piece->faces;
  *faces = *all;
  piece->first = first;
  faces->n = n;
  for (int end = 0; end < ends; end++) {
    faces->left[end] += first;
    faces->right[end] += first;
  }
  for (int k = 0; k < 3; k++) faces->cells[k] += first;
  faces->flux += first;
  if (all->speed) faces->speed += first;
  faces->area += first & all->mask;
  if (ends == 2) faces->skew += first & all->mask;
  if (all->orbital_velocity) faces->orbital_velocity += first;
  for (ptrdiff_t k = 0; k < all->prefetch.count; k++) piece->prefetch[k] = all->prefetch.line[k] + first;
  faces->prefetch.line = piece->prefetch;
}

static int explain_flux(const struct ccv_row *row, const struct piece *piece, int states) {
  const ptrdiff_t i = row->run.i + piece->first, j = row->run.j, n = piece->faces.n;
  for (int k = 0; k < states; k++)
    TRY(ccv_refuse_not_finite(row->model, "flux", ccv_room_of(row)->given[k], row->model->own_reconstructed,
                              (struct ccv_run){i, j, n, 0}));
  for (ptrdiff_t c = 0; c < n; c++)
    for (int k = 0; k < 2 * states; k++) {
      const double value = (k % 2 ? ccv_room_of(row)->slowest : ccv_room_of(row)->fastest)[k / 2][c];
      if (isfinite(value)) continue;
      ccv_set_error("the eigenvalues callback gave a wave speed of %g", isnan(value) ? NAN : value);
      ccv_append_cell(row->model->mesh, i + c, j);
      return CUCURV_ERROR_CALLBACK;
    }
  ccv_set_error(
      "a flux is not finite, though the flux callback's was; the conversion to conserved variables may be at fault");
  ccv_append_cell(row->model->mesh, row->run.i, j);
  return CUCURV_ERROR_CALLBACK;
}

/* Asks about the left or the right states at one end of the faces. */
static int ask_host(const struct ccv_row *row, const struct piece *piece, int state, struct ccv_host_state *host) {
  const struct ccv_model *model = row->model;
  const cucurv_physics *physics = model->physics;
  const cucurv_mesh *mesh = model->mesh;
  const struct ccv_faces *faces = &piece->faces;
  const int d = faces->direction, end = state / 2;
  const bool at_nodes = faces->ends == 2 || d == CUCURV_DIRECTION_X1, converts = !piece->has_conserved;
  const double *x1 = (at_nodes ? mesh->node[0] : mesh->middle[0]) + row->run.i + piece->first + (d ? end : 0);
  const double *x2 = row->scratch + end * CCV_LINE;
  double *face_state = (state % 2 ? faces->right : faces->left)[end], *given = ccv_room_of(row)->given[state];

  double *const *w = ccv_point_to(row, 0, (struct ccv_lines){face_state, CCV_LINE});
  double *const *u = ccv_point_to(
      row, 1, (struct ccv_lines){(converts ? given : face_state) + model->own_reconstructed * CCV_LINE, CCV_LINE});
  *host = (struct ccv_host_state){u[0], given, ccv_room_of(row)->slowest[state], ccv_room_of(row)->fastest[state]};
  if (converts) TRY(ccv_convert(physics, physics->to_conserved, faces->n, w, u));
  TRY(ccv_stage_callback_status(physics->eigenvalues(physics->eigenvalues_user, d, (size_t)faces->n, x1, x2,
                                                     CCV_READ_ONLY(w), CCV_READ_ONLY(u), host->slowest, host->fastest),
                                "eigenvalues"));
  return ccv_stage_callback_status(physics->flux(physics->flux_user, d, (size_t)faces->n, x1, x2, CCV_READ_ONLY(w),
                                                 CCV_READ_ONLY(u),
                                                 ccv_point_to(row, 2, (struct ccv_lines){given, CCV_LINE})),
                                   "flux");
}

static int find_fluxes(const struct ccv_row *row, const struct piece *piece, int *noticed) {
  const int ends = piece->faces.ends;
  const struct ccv_model *model = row->model;
  struct ccv_host_state host[4] = {0};
  for (int state = 0; state < 2 * ends; state++) TRY(ask_host(row, piece, state, &host[state]));
  *noticed = row->kernel->custom_flux(&piece->faces, model->own_reconstructed,
                                      ccv_flux_of(model)->custom == CCV_CUSTOM_SHARPENED, host);
  return *noticed & CCV_FLUX_NOT_FINITE ? explain_flux(row, piece, 2 * ends) : CUCURV_OK;
}

/* By how much the states at one end of face c part too fast, as a built-in gas's may; see limit_parting(). Only the
 * eigenvalues tell of the speed of sound, and so of how soft the gas is. */
static double find_excess(const struct ccv_row *row, const struct ccv_faces *faces, ptrdiff_t end, ptrdiff_t c) {
  const cucurv_physics *physics = row->model->physics;
  const ptrdiff_t d = faces->direction, normal = physics->momentum[d] * CCV_LINE + c;
  if (faces->cells[1 - d][normal - !d] <= faces->cells[1][normal]) return 0;
  double sum[2], span[2];
  bool is_soft = faces->is_soft;
  for (ptrdiff_t side = 0; side < 2; side++) {
    const double *fastest = ccv_room_of(row)->fastest[2 * end + side],
                 *slowest = ccv_room_of(row)->slowest[2 * end + side];
    const double *state = (side ? faces->right : faces->left)[end] + c;
    sum[side] = slowest[c] + fastest[c];
    span[side] = fastest[c] - slowest[c];
    if (!is_soft && physics->density != CCV_NONE)
      is_soft = state[physics->density * CCV_LINE] * span[side] * span[side] <
                4 * CCV_SOFT_INDEX * state[physics->energy * CCV_LINE];
  }
  return is_soft && span[0] + span[1] > 0 ? 0.5 * CCV_EXCESS_PARTING(sum, span) : 0;
}

/* Other faces share a corner, so the piece gets its own copy of the states that it changes. */
static void copy_states(const struct ccv_row *row, struct ccv_faces *faces, ptrdiff_t end) {
  for (ptrdiff_t side = 0; side < 2; side++) {
    double **state = &(side ? faces->right : faces->left)[end], *copy = ccv_room_of(row)->limited[2 * end + side];
    ccv_copy_lines((struct ccv_lines){*state, CCV_LINE}, 2 * row->model->own_reconstructed, faces->n,
                   (struct ccv_lines){copy, CCV_LINE});
    *state = copy;
  }
}

static int convert_face(const struct ccv_row *row, double *state) {
  const struct ccv_model *model = row->model;
  const struct ccv_lines primitive = {state, CCV_LINE},
                         conserved = {state + model->own_reconstructed * CCV_LINE, CCV_LINE};
  return ccv_convert(model->physics, model->physics->to_conserved, 1, ccv_point_to(row, 0, primitive),
                     ccv_point_to(row, 1, conserved));
}

static int limit_parting(const struct ccv_row *row, struct piece *piece, ptrdiff_t end, bool *is_limited) {
  struct ccv_faces *faces = &piece->faces;
  const ptrdiff_t normal = row->model->physics->momentum[faces->direction] * CCV_LINE;
  bool is_copied = false;
  for (ptrdiff_t c = 0; c < faces->n; c++) {
    const double excess = find_excess(row, faces, end, c);
    if (excess <= 0) continue;
    if (!is_copied) copy_states(row, faces, end);
    is_copied = *is_limited = true;
    faces->left[end][normal + c] += 0.5 * excess;
    faces->right[end][normal + c] -= 0.5 * excess;
    if (!piece->has_conserved) continue;
    TRY(convert_face(row, faces->left[end] + c));
    TRY(convert_face(row, faces->right[end] + c));
  }
  return CUCURV_OK;
}

static int cross_piece(const struct ccv_row *row, struct piece *piece) {
  const cucurv_physics *physics = row->model->physics;
  int noticed = 0;
  TRY(find_fluxes(row, piece, &noticed));
  const bool has_velocity = physics->momentum[piece->faces.direction] != CCV_NONE && physics->to_primitive;
  if (!(noticed & CCV_FLUX_MAY_PART) || !has_velocity) return CUCURV_OK;
  bool is_limited = false;
  for (int end = 0; end < piece->faces.ends; end++) TRY(limit_parting(row, piece, end, &is_limited));
  return is_limited ? find_fluxes(row, piece, &noticed) : CUCURV_OK;
}

int ccv_custom_flux(const struct ccv_row *row, const struct ccv_faces *faces, bool has_conserved) {
  const struct ccv_model *model = row->model;
  const int ends = faces->ends;
  const ptrdiff_t width = ccv_even_width(faces->n, model->physics->batch_size);
  const double *x2 = ends == 2 || faces->direction ? model->mesh->node[1] : model->mesh->middle[1];
  for (int end = 0; end < ends; end++)
    row->kernel->fill_line(x2[row->run.j + (faces->direction ? 0 : end)], width, row->scratch + end * CCV_LINE);
  struct piece piece;
  piece.has_conserved = has_conserved;
  for (ptrdiff_t first = 0; first < faces->n; first += width) {
    cut_piece(faces, first, ccv_min_index(width, faces->n - first), &piece);
    TRY(cross_piece(row, &piece));
  }
  return CUCURV_OK;
}
