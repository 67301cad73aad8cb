/* Which walls are no planes of symmetry, and where the cells lie from which the gas is continued beyond those.
 *
 * Beside a mirror a cell has no slope. That is right on a plane of symmetry. Elsewhere pressure and rotation have a
 * gradient at the wall, and a cell without it diffuses at first order. */
#include "boundary/boundary.h"

/* What a mirror must leave as it is: the two scale factors along the wall, and the potential. */
enum { MOMENT_ARM, RADIUS, POTENTIAL, FIELDS };

/* From a field's values on the wall and on the next two faces, which are `ratio` times as far from it as each other:
 * 1 if it changes more like the distance than like its square, -1 if not, and 0 if only by rounding beside `size`. */
static int vote(const double value[3], double ratio, double size) {
  const double near = value[1] - value[0], far = value[2] - value[0];
  if (fabs(near) <= 1e-12 * (fabs(value[0]) + size)) return 0;
  return far / near < 0.5 * ratio * (1 + ratio) ? 1 : -1;
}

static void vote_at_face(const cucurv_mesh *mesh, const struct ccv_potential *potential, int side, ptrdiff_t face,
                         double votes[FIELDS]) {
  const int d = side / 2;
  const ptrdiff_t wall = side % 2 ? mesh->cells[d] : 0, inward = side % 2 ? -1 : 1, cell = wall - side % 2;
  const struct ccv_table *field[FIELDS] = {&mesh->term[CCV_MOMENT_ARM_1 + d], &mesh->term[CCV_RADIUS_1 + d],
                                           potential ? &potential->face[d] : NULL};
  const struct ccv_table *per_width = &mesh->term[CCV_PER_WIDTH_1 + d];
  const double ratio =
      1 + ccv_table_across(per_width, d, cell, face) / ccv_table_across(per_width, d, cell + inward, face);
  for (int f = 0; f < FIELDS && field[f]; f++) {
    double value[3], size = 0;
    for (ptrdiff_t k = 0; k < 3; k++) value[k] = ccv_table_across(field[f], d, wall + k * inward, face);
    /* Potentials may cancel at a face, while their rounding errors do not. */
    for (ptrdiff_t end = 0; f == POTENTIAL && end < 2; end++)
      size += fabs(ccv_table_across(&potential->face[!d], d, cell, face + end));
    votes[f] += vote(value, ratio, size);
  }
}

/* The faces vote, as a few may lie beside a point mass or a focus that the grid does not resolve. */
int ccv_find_asymmetric_sides(const struct ccv_model *model, const struct ccv_potential *potential,
                              bool asymmetric[4]) {
  const cucurv_mesh *mesh = model->mesh;
  double votes[4][FIELDS] = {{0}};
  for (int side = 0; side < 4; side++) {
    const int d = side / 2;
    if (!model->variant->has_tight_walls || !ccv_is_physical(model, side) || mesh->has_no_area[side] ||
        mesh->whole[d] < CCV_PROFILE_LAYERS)
      continue;
    for (ptrdiff_t face = 0; face < mesh->cells[!d]; face++) {
      if (!ccv_traits_of(ccv_condition_at(model, side, face))->reflects) continue;
      if (ccv_boundaries_of(model)->lacks_mirror_symmetry)
        votes[side][POTENTIAL]++;
      else
        vote_at_face(mesh, potential, side, face, votes[side]);
    }
  }
  TRY(cucurv_mesh_reduce(mesh, CUCURV_REDUCTION_SUM, sizeof votes / sizeof(double), (double *)votes));
  for (int side = 0; side < 4; side++)
    for (int f = 0; f < FIELDS; f++) asymmetric[side] |= votes[side][f] > 0;
  return CUCURV_OK;
}

/* How far inside a side a layer's barycentre lies, in cells. */
static double depth_of(const struct ccv_model *model, int side, ptrdiff_t layer, ptrdiff_t face) {
  const int d = side / 2;
  const double offset = ccv_table_across(&model->offset[d], d, ccv_layer_index(model, side, layer), face);
  return (double)layer + 0.5 + (side % 2 ? -offset : offset);
}

/* Each ghost layer comes from the three layers before it. See the pass continue_line. */
static void find_weights(const struct ccv_model *model, int side, ptrdiff_t layer, ptrdiff_t face) {
  const struct ccv_halo_buffer weights = ccv_boundaries_of(model)->weights[side];
  /* Where the grid does not resolve a reference, slopes beside the wall would stir its thin gas. */
  const struct ccv_reference_sides *reference = ccv_boundaries_of(model)->reference;
  const bool is_level = reference && reference->is_steep(model, side, face);
  double depth[4];
  for (ptrdiff_t k = 0; k < 4; k++) depth[k] = depth_of(model, side, k - 1 - layer, face);
  /* Mirrored barycentres are unevenly spaced at the wall, which feeds curvature back. This outweighs that. */
  const double share = 1 - 3 * ccv_min(ccv_max(depth_of(model, side, 0, face) - 0.5, 0), 1. / 3);
  ccv_halo_line(weights, 0, layer)[face] = (depth[1] - depth[0]) / (depth[2] - depth[1]);
  ccv_halo_line(weights, 1, layer)[face] = is_level ? 0 : (depth[1] - depth[0]) / (depth[3] - depth[2]);
  ccv_halo_line(weights, 2, layer)[face] = share * (depth[2] - depth[0]) / (depth[3] - depth[1]);
}

int ccv_prepare_walls(struct ccv_model *model, const struct ccv_potential *potential) {
  for (int side = 0; side < 4; side++) {
    ccv_boundaries_of(model)->is_asymmetric[side] = false;
    if (!model->variant->has_tight_walls || !ccv_is_physical(model, side) ||
        model->mesh->whole[side / 2] < CCV_PROFILE_LAYERS)
      continue;
    for (ptrdiff_t layer = 0; layer < model->halo; layer++)
      for (ptrdiff_t face = -model->halo; face < model->mesh->cells[!(side / 2)] + model->halo; face++)
        find_weights(model, side, layer, face);
  }
  return ccv_find_asymmetric_sides(model, potential, ccv_boundaries_of(model)->is_asymmetric);
}
