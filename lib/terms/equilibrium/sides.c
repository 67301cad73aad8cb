/* An equilibrium's ghost cells.
 *
 * Where a boundary agrees with the equilibrium they are that boundary's own at time 0, so that it holds to round-off.
 * Where it does not they continue the equilibrium, so that the boundary acts on top of it. To agree is to give one of
 * the equilibrium's values at or near the side, within the error to which that can be extrapolated. */
#include "terms/equilibrium/equilibrium.h"

#include <string.h>

enum { LAYERS = 5 }; /* from which it is extrapolated */

static ptrdiff_t faces_of(const struct ccv_model *model, int side) { return model->mesh->whole[!(side / 2)]; }

/* A face has its layers of each variable, and last of the depth of the barycentres. */
static size_t values_on(const struct ccv_model *model, int side) {
  return (size_t)(faces_of(model, side) * (model->physics->own + 1) * LAYERS);
}

static double *layers_at(const struct ccv_model *model, double *edge, ptrdiff_t whole_face, ptrdiff_t variable) {
  return edge + (whole_face * (model->physics->own + 1) + variable) * LAYERS;
}

static void store_layer(const struct ccv_model *model, struct ccv_view field, int side, ptrdiff_t layer, double *edge) {
  const cucurv_mesh *mesh = model->mesh;
  const int d = side / 2;
  const ptrdiff_t own = model->physics->own, index = (side % 2 ? mesh->whole[d] - 1 - layer : layer) - mesh->first[d];
  for (ptrdiff_t face = 0; index >= 0 && index < mesh->cells[d] && face < mesh->cells[!d]; face++) {
    const double *cell = d ? ccv_view_at(field, face, index) : ccv_view_at(field, index, face);
    const double offset = ccv_table_across(&mesh->term[CCV_OFFSET_1 + d], d, index, face);
    for (ptrdiff_t k = 0; k <= own; k++)
      layers_at(model, edge, mesh->first[!d] + face, k)[layer] =
          k < own ? cell[k * field.stride[2]] : (double)layer + 0.5 + (side % 2 ? -offset : offset);
  }
}

int ccv_gather_edges(const struct ccv_model *model, const double *primitive, struct ccv_equilibrium *equilibrium) {
  for (int side = 0; side < 4; side++) {
    double *edge = equilibrium->edge[side];
    for (size_t k = 0; k < values_on(model, side); k++) edge[k] = -INFINITY;
    for (ptrdiff_t layer = 0; layer < LAYERS; layer++)
      store_layer(model, ccv_dense_view(model->mesh, primitive), side, layer, edge);
    TRY(cucurv_mesh_reduce(model->mesh, CUCURV_REDUCTION_MAX, values_on(model, side), edge));
  }
  return CUCURV_OK;
}

static bool is_steep(double value, double other) { return ccv_max(value, other) > 1.5 * ccv_min(value, other); }

static bool is_steep_at(const struct ccv_model *model, int side, ptrdiff_t face) {
  const int along = !(side / 2);
  const ptrdiff_t faces = faces_of(model, side);
  bool steep = false;
  for (ptrdiff_t k = 0; k < model->physics->own; k++) {
    const double *value[3];
    for (ptrdiff_t c = 0; c < 3; c++) {
      const ptrdiff_t at = model->mesh->first[along] + face + c - 1;
      value[c] = layers_at(model, ccv_equilibrium_of(model)->edge[side],
                           ccv_is_periodic(model, along) ? ccv_wrap(at, faces) : ccv_clamp(at, 0, faces - 1), k);
    }
    if (ccv_is_ratio(model, k))
      steep |= is_steep(value[1][0], value[1][1]) || is_steep(value[1][0], value[0][0]) ||
               is_steep(value[1][0], value[2][0]);
  }
  return steep;
}

/* One variable along the line of cells behind a face. A density or a pressure is taken by its logarithm. */
struct profile {
  ptrdiff_t n;
  bool is_ratio;
  const double *value, *depth;
  double newton[LAYERS]; /* divided differences */
};

struct estimate {
  double value, error;
};

static struct profile profile_at(const struct ccv_model *model, int side, ptrdiff_t face, ptrdiff_t variable) {
  double *edge = ccv_equilibrium_of(model)->edge[side];
  const ptrdiff_t whole_face = ccv_wrap(model->mesh->first[!(side / 2)] + face, faces_of(model, side));
  struct profile p = {.n = ccv_min_index(LAYERS, model->mesh->whole[side / 2]),
                      .is_ratio = ccv_is_ratio(model, variable),
                      .value = layers_at(model, edge, whole_face, variable),
                      .depth = layers_at(model, edge, whole_face, model->physics->own)};
  for (ptrdiff_t k = 0; k < p.n; k++) p.newton[k] = p.is_ratio ? log(p.value[k] / p.value[0]) : p.value[k] - p.value[0];
  for (ptrdiff_t order = 1; order < p.n; order++)
    for (ptrdiff_t k = p.n - 1; k >= order; k--)
      p.newton[k] = (p.newton[k] - p.newton[k - 1]) / (p.depth[k] - p.depth[k - order]);
  return p;
}

/* The change from the edge cell to a depth. Its error is taken from the last two terms, as either may vanish by chance.
 */
static struct estimate extrapolate(const struct profile *p, double depth) {
  struct estimate change = {0, 1e-12 * (p->is_ratio ? 1 : fabs(p->value[0]))};
  double product = 1;
  for (ptrdiff_t order = 1; order < p->n; order++) {
    product *= depth - p->depth[order - 1];
    change.value += p->newton[order] * product;
    change.error += fabs(p->newton[order] * product) * (order + 2 >= p->n ? 1 : 1e-3);
  }
  return change;
}

static double ghost_depth(const struct profile *p, ptrdiff_t layer) {
  return layer < p->n ? -p->depth[layer] : -0.5 - (double)layer;
}

static bool is_near(const struct profile *p, double value, double depth) {
  const struct estimate change = extrapolate(p, depth);
  if (!p->is_ratio) return fabs(value - p->value[0] - change.value) <= change.error;
  /* Beside a jump the error is large, and tells nothing. */
  return value > 0 && fabs(log(value / p->value[0]) - change.value) <= ccv_min(change.error, 0.25);
}

/* The value of the edge cell or of the mirror cell, or that at the face, in the first ghost cell, or in this one. */
static bool agrees(const struct profile *p, double value, ptrdiff_t layer) {
  const double mirrored = p->value[ccv_min_index(layer, p->n - 1)];
  return fabs(value - mirrored) <= 1e-12 * fabs(mirrored) || is_near(p, value, p->depth[0]) || is_near(p, value, 0) ||
         is_near(p, value, ghost_depth(p, 0)) || is_near(p, value, ghost_depth(p, layer));
}

/* A profile that is not smooth goes on with the lesser of its first two slopes. */
static double continued(const struct profile *p, ptrdiff_t layer) {
  const double depth = ghost_depth(p, layer);
  const struct estimate smooth = extrapolate(p, depth);
  const double first = p->newton[1], second = p->n > 2 ? first + p->newton[2] * (p->depth[2] - p->depth[0]) : 0;
  const double slope = ccv_max(ccv_min(first, second), ccv_min(ccv_max(first, second), 0));
  const double linear = slope * (depth - p->depth[0]), change = smooth.error < fabs(linear) ? smooth.value : linear;
  const double most =
      4 * (double)(layer + 1); /* beyond this a grid resolves nothing, and a ghost cell might overflow */
  return p->is_ratio ? p->value[0] * exp(ccv_max(ccv_min(change, most), -most)) : p->value[0] + change;
}

/* What a variable of a ghost layer is multiplied by, to give the host's variable. */
static double unit_of(const struct ccv_model *model, int side, ptrdiff_t var, ptrdiff_t layer, ptrdiff_t face) {
  return var == model->physics->momentum[2] && ccv_is_angular(model) ? ccv_layer_radius(model, side, -1 - layer, face)
                                                                     : 1;
}

/* A far field's ghost cells lie between its state and the gas's, so it is judged by the state. */
static bool far_field_agrees(const struct ccv_model *model, int side, ptrdiff_t face, const double *far) {
  for (ptrdiff_t k = 0; k < model->physics->own; k++) {
    const struct profile p = profile_at(model, side, face, k);
    if (!agrees(&p, far[k], 0)) return false;
  }
  return true;
}

/* `face` may lie beyond a corner, where it follows the last real one. Returns whether the ghost cell was changed. */
static bool free_ghost(const struct ccv_model *model, int side, ptrdiff_t face, ptrdiff_t var, ptrdiff_t layer) {
  const ptrdiff_t real = ccv_real_index(model, !(side / 2), face);
  const int kind = ccv_condition_at(model, side, face)->kind;
  const struct profile p = profile_at(model, side, real, var);
  const double unit = unit_of(model, side, var, layer, real);
  const double *inner = ccv_halo_line(ccv_boundaries_of(model)->inner[side], var, 0);
  double *ghost = ccv_halo_line(ccv_boundaries_of(model)->ghost[side], var, layer);
  const bool is_wall = kind == CUCURV_BOUNDARY_WALL || kind == CUCURV_BOUNDARY_NO_SLIP;
  /* A wall stops what it reverses. */
  if ((is_wall || kind == CUCURV_BOUNDARY_DIODE) &&
      (ccv_mirror_signs(model, kind, side / 2)[var] > 0 || is_near(&p, 0, 0)))
    return false;
  if (!is_wall && agrees(&p, ghost[real] * unit, layer)) return false;

  double value = continued(&p, layer) / unit;
  if (face != real) value = p.is_ratio ? value * (inner[face] / inner[real]) : value + (inner[face] - inner[real]);
  if (var == model->physics->density && ccv_is_barotropic(model->physics)) {
    double *pressure = ccv_halo_line(ccv_boundaries_of(model)->ghost[side], ccv_pressure_line(model), layer) + face;
    *pressure = ccv_pressure_on_adiabat(model->physics, ghost[face], *pressure, value);
  }
  ghost[face] = value;
  return true;
}

static void free_face(const struct ccv_model *model, int side, ptrdiff_t face) {
  const struct ccv_condition *condition = ccv_condition_at(model, side, face);
  const ptrdiff_t real = ccv_real_index(model, !(side / 2), face);
  if (condition->kind == CUCURV_BOUNDARY_OUTFLOW || condition->kind == CUCURV_BOUNDARY_AXIS) return;
  if (condition->kind == CUCURV_BOUNDARY_FAR_FIELD && far_field_agrees(model, side, real, condition->primitive)) return;
  for (ptrdiff_t var = 0; var < model->physics->own; var++)
    for (ptrdiff_t layer = 0; layer < model->halo; layer++)
      if (free_ghost(model, side, face, var, layer))
        ccv_boundaries_of(model)->mirror_kind[side][face] = CCV_NOT_MIRRORED;
}

/* From the ends inward, so that a corner is judged before the face that it follows has changed. */
static void free_ghosts(const struct ccv_model *model, int side) {
  const ptrdiff_t corner = side / 2 ? model->halo : 0, faces = model->mesh->cells[!(side / 2)];
  for (ptrdiff_t k = corner; k > 0; k--) {
    free_face(model, side, -k);
    free_face(model, side, faces - 1 + k);
  }
  for (ptrdiff_t face = 0; face < faces; face++) free_face(model, side, face);
  const struct ccv_boundaries *boundaries = ccv_boundaries_of(model);
  const struct ccv_halo_buffer buffers[3] = {boundaries->ghost[side], boundaries->inner[side], boundaries->deep[side]};
  for (int k = 0; k < 3; k++) {
    struct ccv_halo_buffer *kept = &ccv_equilibrium_of(model)->sides.buffers[side][k];
    kept->layers = buffers[k].layers;
    kept->length = buffers[k].length;
    memcpy(kept->values, buffers[k].values,
           (size_t)(model->own_reconstructed * kept->layers * kept->length) * sizeof(double));
  }
}

void ccv_create_edges(const struct ccv_model *model, struct ccv_equilibrium *equilibrium) {
  equilibrium->sides.is_steep = is_steep_at;
  equilibrium->sides.free_ghosts = free_ghosts;
  for (int side = 0; side < 4; side++) {
    equilibrium->edge[side] = ccv_pool_doubles(&equilibrium->pool, 0, values_on(model, side));
    for (int k = 0; k < 3; k++)
      equilibrium->sides.buffers[side][k].values = ccv_pool_doubles(
          &equilibrium->pool, 0, ccv_halo_room(model->own_reconstructed, model->mesh->cells[!(side / 2)]));
  }
}
