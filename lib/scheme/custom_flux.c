/* The fluxes of a physics from callbacks. A row goes through the host's callbacks and the scheme's formula in pieces,
 * so that what passes between them stays in the nearest cache. */
#include "scheme/sweep.h"

/* Faces of row j, from the strip's face `first`. */
struct piece {
  struct ccv_faces faces;
  ptrdiff_t first, j;
  const double *soon[CCV_MOST_SOON_IN_PASS];
};

static void cut_piece(const struct ccv_faces *row, ptrdiff_t first, ptrdiff_t n, int ends, struct piece *piece) {
  struct ccv_faces *faces = &piece->faces;
  *faces = *row;
  piece->first = first, faces->n = n;
  for (int end = 0; end < ends; end++) faces->left[end] += first, faces->right[end] += first;
  faces->flux += first;
  faces->area += first & row->mask;
  if (ends == 2) faces->skew += first & row->mask;
  if (row->drift) faces->drift += first;
  for (ptrdiff_t k = 0; k < row->soon.count; k++) piece->soon[k] = row->soon.line[k] + first;
  faces->soon.line = piece->soon;
}

static int explain_flux(const struct ccv_work *work, const struct piece *piece, int states) {
  const ptrdiff_t i = work->first + piece->first, j = piece->j, n = piece->faces.n;
  for (int k = 0; k < states; k++)
    TRY(ccv_refuse_not_finite(work, "flux", work->given[k], work->scheme->own_slots, (struct ccv_run){i, j, n, 0}));
  for (ptrdiff_t c = 0; c < n; c++)
    for (int k = 0; k < 2 * states; k++) {
      double value = work->given[k / 2][c - (ptrdiff_t)(1 + k % 2) * CCV_LINE];
      if (isfinite(value)) continue;
      ccv_set_error("the eigenvalues callback gave a wave speed of %g", isnan(value) ? NAN : value);
      ccv_append_cell(work->scheme->mesh, i + c, j);
      return CUCURV_ERROR_CALLBACK;
    }
  ccv_set_error(
      "a flux is not finite, though the flux callback's was; the conversion to conserved variables may be at fault");
  ccv_append_cell(work->scheme->mesh, work->first, j);
  return CUCURV_ERROR_CALLBACK;
}

/* Asks about the left or the right states at one end of the faces, and gives where their conserved variables are. */
static int ask_host(struct ccv_work *work, const struct piece *piece, int state, const double **conserved) {
  const cucurv_scheme *scheme = work->scheme;
  const cucurv_physics *physics = scheme->physics;
  const cucurv_mesh *mesh = scheme->mesh;
  const struct ccv_faces *faces = &piece->faces;
  const int d = faces->direction, end = state / 2;
  const bool corners = scheme->gas.corners, converts = ccv_converts_at_faces(scheme);
  const double *x1 = (corners || d == 0 ? mesh->node[0] : mesh->middle[0]) + work->first + piece->first + (d ? end : 0);
  const double *x2 = work->spare + end * CCV_LINE;
  double *point = (state % 2 ? faces->right : faces->left)[end], *given = work->given[state];

  double *const *w = ccv_point_to(work, 0, (struct ccv_lines){point, CCV_LINE});
  double *const *u =
      ccv_point_to(work, 1, (struct ccv_lines){(converts ? given : point) + scheme->own_slots * CCV_LINE, CCV_LINE});
  *conserved = u[0];
  if (converts) TRY(ccv_convert(physics, physics->to_conserved, faces->n, w, u));
  TRY(ccv_stage_callback_status(physics->eigenvalues(physics->eigenvalues_user, d, (size_t)faces->n, x1, x2,
                                                     CCV_READ_ONLY(w), CCV_READ_ONLY(u), given - CCV_LINE - CCV_LINE,
                                                     given - CCV_LINE),
                                "eigenvalues"));
  return ccv_stage_callback_status(physics->flux(physics->flux_user, d, (size_t)faces->n, x1, x2, CCV_READ_ONLY(w),
                                                 CCV_READ_ONLY(u),
                                                 ccv_point_to(work, 2, (struct ccv_lines){given, CCV_LINE})),
                                   "flux");
}

int ccv_custom_flux(struct ccv_work *work, ptrdiff_t j, const struct ccv_faces *faces) {
  const cucurv_scheme *scheme = work->scheme;
  const int ends = scheme->gas.corners ? 2 : 1;
  const ptrdiff_t width = ccv_even_width(faces->n, scheme->physics->batch_size);
  const double *x2 = ends == 2 || faces->direction ? scheme->mesh->node[1] : scheme->mesh->middle[1];
  for (int end = 0; end < ends; end++)
    work->kernel->fill_line(x2[j + (faces->direction ? 0 : end)], width, work->spare + end * CCV_LINE);
  struct piece piece;
  piece.j = j;
  for (ptrdiff_t first = 0; first < faces->n; first += width) {
    const double *conserved[4] = {NULL};
    cut_piece(faces, first, ccv_least(width, faces->n - first), ends, &piece);
    for (int state = 0; state < 2 * ends; state++) TRY(ask_host(work, &piece, state, &conserved[state]));
    if (!work->kernel->custom_flux(&piece.faces, scheme->own_slots, scheme->gas.contact, ends, conserved, work->given))
      return explain_flux(work, &piece, 2 * ends);
  }
  return CUCURV_OK;
}
