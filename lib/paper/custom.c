/* A physics from callbacks in the paper's scheme. Its face states have both forms of the variables before any flux is
 * found. */
#include "fluid/custom.h"
#include "paper/paper.h"

static double *conserved_part(const struct ccv_row *row, double *face_state) {
  return face_state + row->model->own_reconstructed * CCV_LINE;
}

/* Its margins keep states of earlier rows. */
static int to_conserved(const struct ccv_row *row, double *conserved) {
  const ptrdiff_t halo = row->model->halo;
  return ccv_convert_lines(row, row->model->physics->to_conserved,
                           (struct ccv_lines){(double *)row->reconstructed - halo, CCV_LINE}, row->run.n + 2 * halo,
                           conserved - halo);
}

/* Fills one form of the variables from the other, in cells -1 to n. */
static int convert_states(const struct ccv_row *row, double *const from[4], cucurv_convert_fn convert,
                          double *const to[4]) {
  for (int q = 0; q < 4; q++)
    TRY(ccv_convert_lines(row, convert, (struct ccv_lines){from[q] - 1, CCV_LINE}, row->run.n + 2, to[q] - 1));
  return CUCURV_OK;
}

static void reconstruct_lines(const struct ccv_row *row, const struct ccv_linear_stencil *stencil) {
  for (ptrdiff_t var = 0; var < row->model->own_reconstructed; var++)
    if (ccv_has_corners(row->model->mesh))
      CCV_PASSES_OF(row->kernel, paper_states)->reconstruct_corners(stencil, var);
    else
      row->kernel->reconstruct_linear(stencil, var);
}

static int reconstruct_primitive(const struct ccv_row *row, const struct ccv_linear_stencil *stencil,
                                 ptrdiff_t *scaled) {
  (void)scaled;
  reconstruct_lines(row, stencil);
  return CUCURV_OK;
}

/* A cell with a state that is not admissible loses its slopes. */
static int reconstruct_conserved(const struct ccv_row *row, const struct ccv_linear_stencil *stencil,
                                 ptrdiff_t *scaled) {
  const cucurv_convert_fn to_primitive = row->model->physics->to_primitive;
  struct ccv_linear_stencil conserved = *stencil;
  bool is_dropped = false;
  for (int q = 0; q < 4; q++) conserved.face_state[q] = conserved_part(row, stencil->face_state[q]);
  reconstruct_lines(row, &conserved);
  TRY(convert_states(row, conserved.face_state, to_primitive, stencil->face_state));
  TRY(ccv_scale_faulty_cells(row, stencil->face_state, &conserved, 0, &is_dropped));
  if (!is_dropped) return CUCURV_OK;
  *scaled += ccv_count_scaled_cells(row);
  return convert_states(row, conserved.face_state, to_primitive, stencil->face_state);
}

/* As for a built-in gas: corners that come near to being inadmissible get half the slopes, and those that are, none. */
static int finish_corners(const struct ccv_row *row, const struct ccv_linear_stencil *stencil, bool is_changed,
                          ptrdiff_t *scaled) {
  (void)is_changed;
  const struct ccv_model *model = row->model;
  const bool probes = model->physics->admissible && !ccv_has_trait(model, CCV_IS_EQUILIBRIUM);
  double *const *probed = ccv_room_of(row)->given, *conserved[4];
  bool is_halved = false, is_dropped = false;
  for (ptrdiff_t var = 0; probes && var < model->own_reconstructed; var++)
    CCV_PASSES_OF(row->kernel, paper_states)->probe_corners(stencil, var, probed);
  if (probes) TRY(ccv_scale_faulty_cells(row, probed, stencil, 0.5, &is_halved));
  if (is_halved || !probes) TRY(ccv_scale_faulty_cells(row, stencil->face_state, stencil, 0, &is_dropped));
  if (is_halved || is_dropped) *scaled += ccv_count_scaled_cells(row);
  for (int q = 0; q < 4; q++) conserved[q] = conserved_part(row, stencil->face_state[q]);
  return convert_states(row, stencil->face_state, model->physics->to_conserved, conserved);
}

static int find_fluxes(const struct ccv_row *row, const struct ccv_faces *faces) {
  return ccv_custom_flux(row, faces, true);
}

static int source_at_corner(const struct ccv_row *row, const struct ccv_cells *cells, int corner) {
  const cucurv_mesh *mesh = row->model->mesh;
  double *state = cells->face_state[corner];
  if (ccv_is_curved(mesh)) CCV_PASSES_OF(row->kernel, paper_sources)->corner_commutators(cells, corner, row->scratch);
  row->kernel->fill_line(mesh->node[1][row->run.j + corner / 2], row->run.n, row->batch->x2);
  return ccv_custom_source_at(row, mesh->node[0] + row->run.i + corner % 2, (struct ccv_lines){state, CCV_LINE},
                              (struct ccv_lines){conserved_part(row, state), CCV_LINE});
}

/* The mean of the corners'. Opposite ones are summed first, as a mirror maps those pairs onto each other. */
static int find_source(const struct ccv_row *row, struct ccv_cells *cells) {
  if (!ccv_sources_from_corners(row->model)) return ccv_custom_source(row, cells);
  double *const *pair[2] = {row->batch->conserved, row->batch->primitive};
  double *source = ccv_room_of(row)->source;
  for (int corner = 0; corner < 4; corner++) {
    const bool is_south = corner == CCV_SOUTH_WEST || corner == CCV_SOUTH_EAST;
    double *const *sum = pair[corner == CCV_SOUTH_EAST || corner == CCV_NORTH_WEST];
    TRY(source_at_corner(row, cells, corner));
    for (ptrdiff_t k = 0; k < row->model->own_reconstructed; k++)
      row->kernel->add_scaled(is_south ? row->zeros : sum[k], 0.25, source + k * CCV_LINE, row->run.n, sum[k]);
  }
  for (ptrdiff_t k = 0; k < row->model->own_reconstructed; k++)
    row->kernel->add_scaled(pair[0][k], 1, pair[1][k], row->run.n, source + k * CCV_LINE);
  return CUCURV_OK;
}

void ccv_follow_paper_with_custom(struct ccv_paper paper, struct ccv_fluid *fluid) {
  fluid->transform = paper.is_variant ? to_conserved : NULL;
  fluid->reconstruct_linear = paper.is_variant ? reconstruct_conserved : reconstruct_primitive;
  fluid->finish_states = paper.is_variant ? NULL : finish_corners;
  fluid->find_fluxes = find_fluxes;
  if (fluid->find_source) fluid->find_source = find_source;
}
