/* One flux through each part of the shearing-periodic sides, so that what leaves by one enters by the other.
 *
 * The two sides' ghost cells give fluxes that differ by truncation error. A face of one side overlaps two of the other,
 * and each overlap takes the mean of the two sides' fluxes, which are linear along x2 (Stone and Gardiner 2010). That
 * mixes in the outflow of other cells, which a thin cell may not bear. So where the gas changes steeply along the
 * sides, and beside a troubled cell, an overlap takes the first-order flux between its own two cells. Velocities are
 * taken relative to the mean of the two sides' own. */
#include "boundary/shearing.h"
#include "fluid/gas.h"
#include "terms/sheet/sheet.h"

#include <string.h>

enum { LOWER, UPPER };

/* The first-order flux comes in where three cells along a side span this ratio, and is all there is at twice that. */
static const double STEEP = 2;

struct overlap {
  ptrdiff_t row[2]; /* at each side */
  double length;    /* in cells */
  double offset[2]; /* of its middle from that of each side's face */
};

/* What a side's velocities along x2 gain by that. */
static double boost_of(const struct ccv_model *model, int side) {
  return (side == UPPER ? 0.5 : -0.5) * ccv_boundaries_of(model)->sliding_speed;
}

static void boost_fluxes(const struct ccv_model *model, double *lines, int side, double boost) {
  const cucurv_physics *physics = model->physics;
  const double *mass = ccv_side_line(model, lines, physics->density, side);
  double *momentum = ccv_side_line(model, lines, physics->momentum[1], side);
  for (ptrdiff_t j = 0; j < model->mesh->whole[1]; j++) {
    if (physics->energy != CCV_NONE)
      ccv_side_line(model, lines, physics->energy, side)[j] += boost * (momentum[j] + 0.5 * boost * mass[j]);
    momentum[j] += boost * mass[j];
  }
}

static void find_mean_fluxes(const struct ccv_model *model, const struct overlap *overlap, double *flux) {
  const ptrdiff_t rows = model->mesh->whole[1];
  memset(flux, 0, (size_t)model->physics->variables * sizeof *flux);
  for (int side = 0; side < 2; side++) {
    const ptrdiff_t j = overlap->row[side], below = (j ? j : rows) - 1, above = j + 1 < rows ? j + 1 : 0;
    for (ptrdiff_t k = 0; k < model->physics->variables; k++) {
      const double *line = ccv_side_line(model, ccv_boundaries_of(model)->shearing->flux, k, side);
      flux[k] += 0.5 * (line[j] + 0.5 * overlap->offset[side] * (line[above] - line[below]));
    }
  }
}

static double cell_value(const struct ccv_model *model, const struct overlap *overlap, int side, ptrdiff_t var) {
  return ccv_side_cells(model, side, var, 0)[overlap->row[side]] +
         (var == model->physics->momentum[1] ? boost_of(model, side) : 0);
}

/* Between the two cells' averages. The upper side's cell lies before the face. */
static const double *find_first_order_fluxes(const struct ccv_row *room, const struct overlap *overlap) {
  const struct ccv_model *model = room->model;
  const ptrdiff_t state_size = model->own_reconstructed * CCV_LINE;
  double *left = ccv_boundaries_of(model)->shearing->riemann_lines, *right = left + state_size;
  double *area = right + state_size, *radius = area + CCV_LINE;
  for (ptrdiff_t var = 0; var < model->own_reconstructed; var++) {
    room->kernel->fill_line(cell_value(model, overlap, UPPER, var), 1, left + var * CCV_LINE);
    room->kernel->fill_line(cell_value(model, overlap, LOWER, var), 1, right + var * CCV_LINE);
  }
  room->kernel->fill_line(model->mesh->spacing[1], 1, area);
  room->kernel->fill_line(1, 1, radius);
  ccv_central_upwind_fluxes(
      room, &(struct ccv_faces){
                .n = 1, .ends = 1, .left = {left}, .right = {right}, .area = area, .radius = {radius}, .flux = right});
  return right;
}

/* The least and the greatest value of a variable in a cell at a side, and its two neighbours along that. */
static void find_range(const struct ccv_model *model, int side, ptrdiff_t var, ptrdiff_t j, double range[2]) {
  const ptrdiff_t rows = model->mesh->whole[1];
  const double *line = ccv_side_cells(model, side, var, 0);
  const double below = line[(j ? j : rows) - 1], above = line[j + 1 < rows ? j + 1 : 0];
  range[0] = ccv_min(line[j], ccv_min(below, above));
  range[1] = ccv_max(line[j], ccv_max(below, above));
}

/* From 0 to 1. A velocity along x1 that differs by the isothermal speed of sound counts as a ratio of 2. */
static double steepness_at(const struct ccv_model *model, int side, ptrdiff_t j) {
  double density[2], pressure[2], velocity[2];
  find_range(model, side, model->physics->density, j, density);
  find_range(model, side, ccv_pressure_line(model), j, pressure);
  find_range(model, side, model->physics->momentum[0], j, velocity);
  const double mach = (velocity[1] - velocity[0]) * sqrt(density[1] / pressure[1]);
  const double ratio = ccv_max(ccv_max(density[1] / density[0], pressure[1] / pressure[0]), 1 + mach);
  return ccv_min(ccv_max(ratio / STEEP - 1, 0), 1);
}

/* As inside the mesh, a cell loses its slopes if it or a neighbour is troubled. */
static double trouble_at(const struct ccv_model *model, const struct overlap *overlap) {
  double trouble = 0;
  for (int side = 0; side < 2; side++) {
    const double *flags = ccv_side_cells(model, side, ccv_trouble_line(model), 0);
    for (ptrdiff_t step = -1; step <= 1; step++)
      trouble = ccv_max(trouble, flags[ccv_wrap(overlap->row[side] + step, model->mesh->whole[1])]);
  }
  return trouble;
}

static void match_overlap(const struct ccv_flux_matching *matching, const struct overlap *overlap) {
  const struct ccv_model *model = matching->room->model;
  const cucurv_physics *physics = model->physics;
  const struct ccv_shearing *shearing = ccv_boundaries_of(model)->shearing;
  const double trouble = matching->has_trouble ? trouble_at(model, overlap) : 0;
  double *flux = shearing->sub;
  find_mean_fluxes(model, overlap, flux);
  const double steepness =
      ccv_max(steepness_at(model, LOWER, overlap->row[LOWER]), steepness_at(model, UPPER, overlap->row[UPPER]));
  const double share = trouble == CCV_TROUBLED_ALL ? 1 : steepness;
  const double *first_order = share > 0 ? find_first_order_fluxes(matching->room, overlap) : NULL;
  for (ptrdiff_t k = 0; first_order && k < physics->own; k++)
    flux[k] = (1 - share) * flux[k] + share * first_order[k * CCV_LINE];
  const double mass = flux[physics->density];
  for (ptrdiff_t k = physics->own; (trouble > 0 || share > 0) && k < physics->variables; k++)
    flux[k] = mass * cell_value(model, overlap, mass > 0 ? UPPER : LOWER, ccv_line_of(model, k));
  for (int side = 0; side < 2; side++)
    for (ptrdiff_t k = 0; k < physics->variables; k++)
      ccv_side_line(model, shearing->matched, k, side)[overlap->row[side]] += overlap->length * flux[k];
}

/* A troubled cell near one side changes fluxes at both, some rows away. */
static void note_trouble(const struct ccv_model *model, struct ccv_span *changed) {
  const cucurv_mesh *mesh = model->mesh;
  const double *flags = ccv_side_cells(model, LOWER, ccv_trouble_line(model), 0);
  bool any = false;
  for (ptrdiff_t k = 0; k < 2 * model->halo * mesh->whole[1]; k++) any |= flags[k] != 0;
  for (int side = 0; any && side < 2; side++) {
    const ptrdiff_t i = ccv_layer_index(model, side, 0);
    for (ptrdiff_t j = 0; ccv_touches(mesh, side) && j < mesh->cells[1]; j++)
      changed[j] = ccv_span_union(changed[j], (struct ccv_span){i, i + 1});
  }
}

static struct ccv_flux_register register_of(const struct ccv_model *model, double *lines, int side) {
  double *first = ccv_side_line(model, lines, 0, side) + model->mesh->first[1];
  return ccv_side_register(model->mesh, side, first,
                           ccv_side_line(model, lines, 1, side) - ccv_side_line(model, lines, 0, side));
}

/* The fluxes that both sides get from their ghost cells, for all rows of the whole mesh. */
static int gather_fluxes(const struct ccv_model *model, struct ccv_flux_matching *matching) {
  double *lines = ccv_boundaries_of(model)->shearing->flux;
  ccv_clear_side_lines(model, lines, model->physics->variables);
  for (int side = 0; side < 2; side++) {
    const ptrdiff_t i = ccv_layer_index(model, side, 0);
    if (matching->is_usable && ccv_touches(model->mesh, side))
      matching->record(matching, (struct ccv_region){{i, i + 1}, {0, model->mesh->cells[1]}},
                       register_of(model, lines, side));
  }
  return ccv_share_side_lines(model, lines, model->physics->variables, &matching->is_usable);
}

int ccv_match_sheared_fluxes(void *data, const struct ccv_model *model, struct ccv_flux_matching *matching) {
  (void)data;
  if (!ccv_is_sheared(model)) return CUCURV_OK;
  TRY(gather_fluxes(model, matching));
  if (!matching->is_usable) return CUCURV_OK;
  const struct ccv_shearing *shearing = ccv_boundaries_of(model)->shearing;
  const ptrdiff_t rows = model->mesh->whole[1], variables = model->physics->variables;
  const struct ccv_slide slide = ccv_slide_at(model, ccv_boundaries_of(model)->sliding_speed, matching->time);
  const double part = slide.part, rest = 1 - part;
  for (int side = 0; side < 2; side++) boost_fluxes(model, shearing->flux, side, boost_of(model, side));
  memset(shearing->matched, 0, (size_t)(2 * variables * rows) * sizeof *shearing->matched);
  for (ptrdiff_t j = 0, beside = slide.rows; j < rows; j++) {
    match_overlap(matching, &(struct overlap){{beside, j}, rest, {0.5 * part, -0.5 * part}});
    beside = beside + 1 < rows ? beside + 1 : 0;
    match_overlap(matching, &(struct overlap){{beside, j}, part, {-0.5 * rest, 0.5 * rest}});
  }
  for (int side = 0; side < 2; side++) {
    boost_fluxes(model, shearing->matched, side, -boost_of(model, side));
    matching->imposed[side] = register_of(model, shearing->matched, side);
    matching->imposed[side].is_imposed = ccv_touches(model->mesh, side);
  }
  if (matching->changed) note_trouble(model, matching->changed);
  return CUCURV_OK;
}
