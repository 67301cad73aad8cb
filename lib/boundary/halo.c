/* The room for the ghost cells, where they lie, and how a mirror acts on them. */
#include "boundary/shearing.h"

static double *take_buffer(struct ccv_model *model, ptrdiff_t cells) {
  return ccv_pool_doubles(&model->pool, 0, ccv_halo_room(ccv_max_reconstructed(model), cells));
}

static double mirror_sign(const struct ccv_model *model, int kind, int direction, ptrdiff_t var) {
  int role = var < model->own_reconstructed ? ccv_reconstructed_role(model, var) : CUCURV_ROLE_SCALAR;
  const struct ccv_role_traits *traits = &ccv_role_traits[role];
  if (!traits->is_vector) return traits->is_pseudo && !ccv_boundary_traits[kind].is_turn ? -1 : 1;

  const int component = traits->component;
  bool flips = (component == direction) != traits->is_pseudo;
  if (kind == CUCURV_BOUNDARY_NO_SLIP) flips |= traits->is_momentum;
  if (kind == CUCURV_BOUNDARY_POLE) flips = component != 2;
  /* Across an axis v3 and h3 both change sign, so Omega does not. */
  if (kind == CUCURV_BOUNDARY_AXIS) flips = component == direction || (component == 2 && !ccv_is_angular(model));
  return flips ? -1 : 1;
}

static void create_signs(struct ccv_model *model) {
  const ptrdiff_t reconstructed = ccv_max_reconstructed(model), count = reconstructed * 2 * CCV_BOUNDARY_KINDS;
  double *signs = ccv_boundaries_of(model)->signs = ccv_pool_doubles(&model->pool, 0, (size_t)count);
  for (ptrdiff_t at = 0; signs && at < count; at++)
    signs[at] = mirror_sign(model, (int)(at / reconstructed / 2), (int)(at / reconstructed % 2), at % reconstructed);
}

void ccv_create_boundaries(struct ccv_model *model) {
  struct ccv_boundaries *boundaries = ccv_boundaries_of(model);
  const cucurv_mesh *mesh = model->mesh;
  ptrdiff_t ring = 0;
  for (int side = 0; side < 4; side++) {
    ptrdiff_t cells = mesh->cells[!(side / 2)];
    boundaries->face[side] = ccv_pool_take(&model->pool, (size_t)mesh->whole[!(side / 2)], sizeof(void *));
    boundaries->inner[side].values = take_buffer(model, cells);
    boundaries->ghost[side].values = take_buffer(model, cells);
    boundaries->deep[side].values = take_buffer(model, cells);
    boundaries->weights[side].values = take_buffer(model, cells);
    boundaries->mirror_kind[side] = ccv_pool_doubles(&model->pool, CCV_MARGIN, (size_t)(cells + CCV_MARGIN));
    const size_t fluxes = (size_t)(model->physics->variables * cells + CCV_MARGIN);
    boundaries->side_flux[side] = ccv_pool_doubles(&model->pool, 0, fluxes);
    boundaries->inflow[side] = ccv_pool_doubles(&model->pool, 0, fluxes);
    boundaries->rhs_inflow[side] = ccv_pool_doubles(&model->pool, 0, fluxes);
    if (mesh->is_point[side] && mesh->whole[!(side / 2)] > ring) ring = mesh->whole[!(side / 2)];
  }
  boundaries->spare = take_buffer(model, mesh->cells[mesh->cells[1] > mesh->cells[0]]);
  boundaries->ring = take_buffer(model, ring);
  create_signs(model);
}

/* Beyond a tight wall a ghost cell lies where its mirror image does, so that a wall's two face states are mirror
 * images too, and nothing leaks. Otherwise the mesh goes on as it ends, but across an axis. */
static void place_ghosts(struct ccv_model *model, int side, ptrdiff_t layer) {
  const int across = side / 2;
  const bool mirrors = model->variant->has_tight_walls || model->mesh->has_no_area[side];
  const ptrdiff_t last = model->mesh->cells[across] - 1, depth = mirrors ? layer : 0;
  for (int d = 0; d < 2; d++)
    ccv_table_copy_layer(&model->offset[d], across, side % 2 ? last + 1 + layer : -1 - layer,
                         side % 2 ? last - depth : depth, mirrors && d == across ? -1 : 1);
}

static void place_all_ghosts(struct ccv_model *model) {
  for (int d = 0; d < 2; d++) ccv_table_copy(&model->offset[d], &model->mesh->term[CCV_OFFSET_1 + d]);
  for (ptrdiff_t layer = 0; layer < CCV_MAX_HALO; layer++)
    for (int side = 0; side < 4; side++)
      if (ccv_is_physical(model, side)) place_ghosts(model, side, layer);
  for (int d = 0; d < 2; d++) ccv_table_finish(&model->offset[d]);
  bool is_mirrored[4];
  for (int side = 0; side < 4; side++) is_mirrored[side] = ccv_is_physical(model, side);
  for (int d = 0; d < 2; d++) ccv_face_weights_fill(&model->face_weights[d], model->mesh, is_mirrored);
}

static void lay_out_buffers(const struct ccv_model *model) {
  struct ccv_boundaries *boundaries = ccv_boundaries_of(model);
  for (int side = 0; side < 4; side++) {
    struct ccv_halo_buffer *buffers[] = {&boundaries->inner[side], &boundaries->ghost[side], &boundaries->deep[side],
                                         &boundaries->weights[side]};
    for (size_t k = 0; k < sizeof buffers / sizeof(void *); k++) {
      buffers[k]->layers = model->halo;
      buffers[k]->length = model->mesh->cells[!(side / 2)] + 2 * model->halo;
    }
  }
}

static void find_given_faces(const struct ccv_model *model) {
  struct ccv_boundaries *boundaries = ccv_boundaries_of(model);
  for (int side = 0; side < 4; side++) {
    boundaries->has_given_faces[side] = false;
    for (ptrdiff_t face = 0; face < model->mesh->whole[!(side / 2)]; face++)
      boundaries->has_given_faces[side] |= ccv_traits_of(boundaries->face[side][face])->is_given;
  }
}

int ccv_prepare_boundaries(struct ccv_model *model, const struct ccv_potential *potential) {
  const unsigned shape = CCV_SETTING_SIDES | CCV_SETTING_RECONSTRUCTION;
  if (model->changed & shape) {
    TRY(ccv_check_boundaries(model));
    find_given_faces(model);
    lay_out_buffers(model);
    place_all_ghosts(model);
  }
  TRY(ccv_check_shearing(model));
  return model->changed & (shape | CCV_SETTING_POTENTIAL | CCV_SETTING_REFERENCE) ? ccv_prepare_walls(model, potential)
                                                                                  : CUCURV_OK;
}

ptrdiff_t ccv_layer_index(const struct ccv_model *model, int side, ptrdiff_t layer) {
  return side % 2 ? model->mesh->cells[side / 2] - 1 - layer : layer;
}

double ccv_layer_radius(const struct ccv_model *model, int side, ptrdiff_t layer, ptrdiff_t face) {
  const struct ccv_table *term = model->mesh->term;
  const int d = side / 2;
  ptrdiff_t along = ccv_real_index(model, !d, face), edge = ccv_layer_index(model, side, 0) + side % 2;
  ptrdiff_t across = ccv_real_index(model, d, ccv_layer_index(model, side, layer < 0 ? -1 - layer : layer));
  double inside = 1 / ccv_table_across(&term[CCV_PER_H3], d, across, along);
  double beyond = 2 * ccv_table_across(&term[CCV_RADIUS_1 + d], d, edge, along) - inside;
  return layer < 0 && beyond != 0 ? beyond : inside;
}

const double *ccv_mirror_signs(const struct ccv_model *model, int kind, int direction) {
  return ccv_boundaries_of(model)->signs + (2 * kind + direction) * ccv_max_reconstructed(model);
}
