/* The ghost cells that each condition makes. */
#include "boundary/boundary.h"

#include <string.h>

/* Faces of a side that have one condition. */
struct segment {
  const struct ccv_ghost_job *job;
  const struct ccv_model *model;
  const struct ccv_condition *condition;
  int side, across;
  ptrdiff_t first, n;
  struct ccv_halo_buffer inner, ghost;
};

static double *line(const struct segment *s, struct ccv_halo_buffer buffer, ptrdiff_t var, ptrdiff_t layer) {
  return ccv_halo_line(buffer, var, layer) + s->first;
}

static double outward(const struct segment *s) { return s->side % 2 ? 1 : -1; }

static void mirror(const struct segment *s) {
  for (ptrdiff_t var = 0; var < s->job->reconstructed; var++) {
    double sign = ccv_mirror_signs(s->model, s->condition->kind, s->across)[var];
    for (ptrdiff_t layer = 0; layer < s->model->halo; layer++) {
      const double *inner = line(s, s->inner, var, layer);
      double *ghost = line(s, s->ghost, var, layer);
      for (ptrdiff_t c = 0; c < s->n; c++) ghost[c] = sign * inner[c];
    }
  }
}

static void extend(const struct segment *s, ptrdiff_t first, ptrdiff_t n) {
  for (ptrdiff_t var = 0; var < s->job->reconstructed; var++)
    for (ptrdiff_t layer = 0; layer < s->model->halo; layer++)
      memcpy(line(s, s->ghost, var, layer) + first, line(s, s->inner, var, 0) + first, (size_t)n * sizeof(double));
}

static ptrdiff_t depth(const struct segment *s, ptrdiff_t layer) { return ccv_layer_index(s->model, s->side, layer); }

static double table_at(const struct segment *s, const struct ccv_table *table, ptrdiff_t across, ptrdiff_t along) {
  return ccv_table_across(table, s->across, across, along);
}

static double radius(const struct segment *s, ptrdiff_t layer, ptrdiff_t c) {
  return ccv_layer_radius(s->model, s->side, layer, s->first + c);
}

/* A variable in any layer, which counts inward from 0 and outward from -1, of a ghost, an inner and a deep halo buffer.
 */
static double *line_among(const struct segment *s, const struct ccv_halo_buffer buffers[3], ptrdiff_t var,
                          ptrdiff_t layer) {
  return layer < 0 ? line(s, buffers[0], var, -1 - layer)
                   : line(s, buffers[1 + layer / s->model->halo], var, layer % s->model->halo);
}

static double *layer_line(const struct segment *s, ptrdiff_t var, ptrdiff_t layer) {
  return line_among(s, (struct ccv_halo_buffer[]){s->ghost, s->inner, ccv_boundaries_of(s->model)->deep[s->side]}, var,
                    layer);
}

/* A layer in the host's primitive variables. */
static void take_layer(const struct segment *s, ptrdiff_t layer, double *const *primitive) {
  for (ptrdiff_t k = 0; k < s->model->physics->variables; k++)
    memcpy(primitive[k], layer_line(s, ccv_line_of(s->model, k), layer), (size_t)s->n * sizeof(double));
  for (ptrdiff_t c = 0; ccv_is_angular(s->model) && c < s->n; c++)
    primitive[s->model->physics->momentum[2]][c] *= radius(s, layer, c);
}

/* A ghost layer from them. The reconstructed variables that the host does not see are those of the mirror cell. */
static void put_layer(const struct segment *s, double *const *primitive, ptrdiff_t layer) {
  const struct ccv_model *model = s->model;
  size_t bytes = (size_t)s->n * sizeof(double);
  for (ptrdiff_t var = 0; var < s->job->reconstructed; var++)
    memcpy(line(s, s->ghost, var, layer), line(s, s->inner, var, layer), bytes);
  for (ptrdiff_t k = 0; k < model->physics->variables; k++)
    memcpy(line(s, s->ghost, ccv_line_of(model, k), layer), primitive[k], bytes);
  for (ptrdiff_t c = 0; ccv_is_angular(model) && c < s->n; c++)
    line(s, s->ghost, model->physics->momentum[2], layer)[c] /= radius(s, -1 - layer, c);
  if (!ccv_is_barotropic(model->physics)) return;
  const double *density = line(s, s->inner, model->physics->density, layer);
  double *pressure = line(s, s->ghost, ccv_pressure_line(model), layer);
  for (ptrdiff_t c = 0; c < s->n; c++)
    pressure[c] =
        ccv_pressure_on_adiabat(model->physics, density[c], pressure[c], primitive[model->physics->density][c]);
}

/* Gives the cells that a custom physics does not admit their mirror images again. */
static int keep_admissible(const struct segment *s, ptrdiff_t layer, const double *sign) {
  struct ccv_batch *batch = s->job->batch;
  take_layer(s, layer, batch->primitive);
  TRY(ccv_batch_judge(s->model, batch, s->n));
  for (ptrdiff_t c = 0; c < s->n; c++)
    for (ptrdiff_t var = 0; batch->fault[c] != CCV_NONE && var < s->model->own_reconstructed; var++)
      layer_line(s, var, layer)[c] = sign[var] * layer_line(s, var, -1 - layer)[c];
  return CUCURV_OK;
}

/* A cell at a floor gets no slope in its velocity. It would lose gas that is slower than its own, be filled again, and
 * speed up for ever. The farther weight bounds a profile's step. */
static const double *level_at_floor(const struct segment *s, const double *farther_weight) {
  const double *density = layer_line(s, s->model->physics->density, 0), least = s->model->gas.least_density;
  double *weight = s->job->batch->scratch;
  for (ptrdiff_t c = 0; c < s->n; c++)
    weight[c] = farther_weight[c] * ccv_min(ccv_max((density[c] - least) / (CCV_NEAR_FLOOR * least), 0), 1);
  return weight;
}

/* Replaces what a mirror leaves even. Tracers stay mirror images: they ride on the mass flux, and keep their range. */
static int continue_profiles(const struct segment *s) {
  const struct ccv_model *model = s->model;
  const double *sign = ccv_mirror_signs(model, s->condition->kind, s->across);
  const struct ccv_boundaries *boundaries = ccv_boundaries_of(model);
  const bool is_reference = ccv_is_recording_reference(boundaries), departs = boundaries->reference && !is_reference;
  /* A reference's own ghost cells stay mirror images where the gas's may become such, or copies, at any stage. */
  if (is_reference && (s->condition->kind == CUCURV_BOUNDARY_DIODE || !boundaries->is_asymmetric[s->side]))
    return CUCURV_OK;
  for (ptrdiff_t layer = 0; layer < s->model->halo; layer++) {
    for (ptrdiff_t var = 0; var < model->own_reconstructed; var++) {
      struct ccv_profile profile = {.n = s->n,
                                    .is_ratio = ccv_is_ratio(model, var),
                                    .keeps_sign = !ccv_role_traits[ccv_reconstructed_role(model, var)].is_vector};
      for (ptrdiff_t k = 0; k < 3; k++) {
        profile.value[k] = layer_line(s, var, k - layer);
        profile.weight[k] = line(s, boundaries->weights[s->side], k, layer);
      }
      if (!profile.keeps_sign && !is_reference && model->gas.least_density > 0)
        profile.weight[1] = level_at_floor(s, profile.weight[1]);
      for (ptrdiff_t k = 0; departs && k <= CCV_PROFILE_LAYERS; k++)
        profile.reference[k] = line_among(s, boundaries->reference->buffers[s->side], var, k - 1 - layer);
      if (sign[var] > 0) model->kernel->continue_line(&profile, line(s, s->ghost, var, layer));
    }
    if (model->physics->admissible) TRY(keep_admissible(s, -1 - layer, sign));
  }
  return CUCURV_OK;
}

static void mirror_kind(const struct segment *s, int kind) {
  for (ptrdiff_t c = 0; c < s->n; c++) ccv_boundaries_of(s->model)->mirror_kind[s->side][s->first + c] = kind;
}

/* Whether the states on the two sides of a face may differ from mirror images, though the cells do not. A ghost cell's
 * corners take a slope from its neighbours along the side, and transformed variables need not be symmetric. */
static bool reconstructs_unevenly(const struct segment *s) {
  return ccv_has_corners(s->model->mesh) || s->job->is_transformed;
}

static int wall(const struct segment *s) {
  const struct ccv_model *model = s->model;
  const bool continues = ccv_boundaries_of(model)->continues[s->side] && s->condition->kind != CUCURV_BOUNDARY_AXIS;
  mirror(s);
  if (model->variant->has_tight_walls && (continues || reconstructs_unevenly(s))) mirror_kind(s, s->condition->kind);
  return continues ? continue_profiles(s) : CUCURV_OK;
}

/* Outflow where gas moves out, and a wall where it does not. Where mirrored cells do not keep gas out, it asks again at
 * each face state. */
static int diode(const struct segment *s) {
  const struct ccv_model *model = s->model;
  const double *normal = line(s, s->inner, model->physics->momentum[s->across], 0);
  mirror(s);
  if (ccv_boundaries_of(model)->continues[s->side]) {
    mirror_kind(s, CUCURV_BOUNDARY_WALL);
    TRY(continue_profiles(s));
  }
  for (ptrdiff_t c = 0; c < s->n; c++)
    if (outward(s) * normal[c] > 0) {
      extend(s, c, 1);
      ccv_boundaries_of(model)->mirror_kind[s->side][s->first + c] = CCV_NOT_MIRRORED;
    }
  if (!model->variant->has_tight_walls || reconstructs_unevenly(s)) mirror_kind(s, CUCURV_BOUNDARY_DIODE);
  return CUCURV_OK;
}

static void inflow(const struct segment *s) {
  double *const *primitive = s->job->batch->primitive;
  for (ptrdiff_t k = 0; k < s->model->physics->variables; k++)
    s->model->kernel->fill_line(s->condition->primitive[k], s->n, primitive[k]);
  for (ptrdiff_t layer = 0; layer < s->model->halo; layer++) put_layer(s, primitive, layer);
}

static void far_field(const struct segment *s) {
  double *const *primitive = s->job->batch->primitive;
  take_layer(s, 0, primitive);
  ccv_meet_far_field(s->model->physics, s->side, s->condition->primitive,
                     line(s, s->inner, ccv_pressure_line(s->model), 0), s->n, primitive);
  for (ptrdiff_t layer = 0; layer < s->model->halo; layer++) put_layer(s, primitive, layer);
}

static int find_ghost_centres(const struct segment *s, ptrdiff_t layer, double *const x[2]) {
  const cucurv_mesh *mesh = s->model->mesh;
  const int d = s->across, t = !d;
  const ptrdiff_t across = depth(s, -1 - layer);
  for (ptrdiff_t c = 0; c < s->n; c++) {
    ptrdiff_t along = s->first + c, cell = mesh->first[t] + along;
    x[d][c] = ccv_even_centre(mesh, d, mesh->first[d] + across, table_at(s, &s->model->offset[d], across, along));
    x[t][c] = ccv_even_centre(mesh, t, ccv_is_periodic(s->model, t) ? ccv_wrap(cell, mesh->whole[t]) : cell,
                              table_at(s, &s->model->offset[t], across, along));
  }
  TRY(ccv_from_even(mesh, 0, s->n, x[0]));
  return ccv_from_even(mesh, 1, s->n, x[1]);
}

/* Names the cell inside a face of the segment. Beyond a corner that may be another block's. */
static void append_face(const struct segment *s, ptrdiff_t c) {
  const cucurv_mesh *mesh = s->model->mesh;
  const int d = s->across, t = !d;
  const ptrdiff_t along = ccv_real_index(s->model, t, s->first + c);
  ptrdiff_t cell[2];
  double x[2];
  cell[d] = mesh->first[d] + depth(s, 0);
  cell[t] = ccv_wrap(mesh->first[t] + along, mesh->whole[t]);
  for (int k = 0; k < 2; k++) {
    x[k] = ccv_even_centre(mesh, k, cell[k], table_at(s, &mesh->term[CCV_OFFSET_1 + k], depth(s, 0), along));
    if (ccv_from_even(mesh, k, 1, &x[k])) return;
  }
  ccv_append_error(", beyond the face in cell (%td, %td) at x = (%g, %g)", cell[0], cell[1], x[0], x[1]);
}

static int ask_host(const struct segment *s, ptrdiff_t layer) {
  struct ccv_batch *batch = s->job->batch;
  take_layer(s, layer, batch->spare);
  take_layer(s, layer, batch->primitive);
  TRY(find_ghost_centres(s, layer, (double *[]){batch->x1, batch->x2}));
  int status = ccv_stage_callback_status(s->condition->callback(s->condition->user, s->side, s->job->time, (size_t)s->n,
                                                                batch->x1, batch->x2, CCV_READ_ONLY(batch->spare),
                                                                batch->primitive),
                                         "boundary");
  ptrdiff_t bad = CCV_NONE;
  if (!status) status = ccv_batch_refuse_faults(s->model, batch, s->n, false, &bad);
  if (!status) {
    put_layer(s, batch->primitive, layer);
    return CUCURV_OK;
  }
  if (bad != CCV_NONE) ccv_set_error("the boundary callback gave a ghost cell whose %s", cucurv_last_error());
  append_face(s, bad == CCV_NONE ? 0 : bad);
  return bad == CCV_NONE ? status : CUCURV_ERROR_CALLBACK;
}

static int apply(const struct segment *s) {
  mirror_kind(s, CCV_NOT_MIRRORED);
  switch (s->condition->kind) {
  case CUCURV_BOUNDARY_OUTFLOW: extend(s, 0, s->n); break;
  case CUCURV_BOUNDARY_DIODE: return diode(s);
  case CUCURV_BOUNDARY_INFLOW: inflow(s); break;
  case CUCURV_BOUNDARY_FAR_FIELD: (s->model->physics->eos ? far_field : inflow)(s); break;
  case CUCURV_BOUNDARY_CALLBACK:
    for (ptrdiff_t layer = 0; layer < s->model->halo; layer++) TRY(ask_host(s, layer));
    break;
  default: return wall(s);
  }
  return CUCURV_OK;
}

int ccv_fill_side(const struct ccv_ghost_job *job, int side) {
  const struct ccv_model *model = job->model;
  const struct ccv_boundaries *boundaries = ccv_boundaries_of(model);
  struct segment s = {job, model, NULL, side, side / 2, 0, 0, boundaries->inner[side], boundaries->ghost[side]};
  ptrdiff_t corner = s.across ? model->halo : 0, end = model->mesh->cells[!s.across] + corner;
  for (s.first = -corner; s.first < end; s.first += s.n) {
    s.condition = ccv_condition_at(model, side, s.first);
    s.n = 1;
    while (s.n < CCV_TILE && s.first + s.n < end && ccv_condition_at(model, side, s.first + s.n) == s.condition) s.n++;
    TRY(apply(&s));
  }
  return CUCURV_OK;
}
