/* A body must be resolved: its softening by the cells in which it lies, and its path by the steps. */
#include "terms/bodies/bodies.h"

/* In widths of a cell. Below it, the torque on a planet that crosses the cells is mostly noise. */
static const double LEAST_SOFTENING = 0.5;
/* How far a cell reaches from its middle, in its widths. Curved cells leave no gaps then. */
static const double REACH = 0.75;
/* In a step, as a part of the body's softened distance from a cell. Towards the cell it is half that. */
static const double MOST_TRAVEL = 0.8;

struct search {
  const struct ccv_model *model;
  const struct ccv_places *places;
  const struct ccv_well *well;
  size_t body;
};

static double dot(const double a[3], const double b[3]) { return a[0] * b[0] + a[1] * b[1] + a[2] * b[2]; }

/* From the middle of a cell's face, or from its barycentre, to the body. */
static void find_offset(const struct search *search, int place, ptrdiff_t i, ptrdiff_t j, double offset[3]) {
  for (int c = 0; c < 3; c++)
    offset[c] = search->well->position[c] - ccv_table_at(&search->places->position[place][c], i, j);
}

/* The longer side of a cell. A direction that is one cell wide has checks of its own. */
static double width_of(const cucurv_mesh *mesh, ptrdiff_t i, ptrdiff_t j) {
  double width = 0;
  for (int d = 0; d < 2; d++)
    if (mesh->whole[d] > 1 || mesh->whole[!d] == 1)
      width = ccv_max(width, 1 / ccv_metric_at(mesh, CCV_PER_WIDTH_1 + d, i, j));
  return width;
}

/* Whether the body lies within the reach of a cell, and if so how far above the grid's surface. */
static bool reaches(const struct search *search, ptrdiff_t i, ptrdiff_t j, double *height) {
  double chord[2][3], lower[3], upper[3], normal[3];
  for (int d = 0; d < 2; d++) {
    find_offset(search, d, i, j, lower);
    find_offset(search, d, i + !d, j + d, upper);
    for (int c = 0; c < 3; c++) chord[d][c] = lower[c] - upper[c];
    if (fabs(dot(lower, chord[d]) + dot(upper, chord[d])) > 2 * REACH * dot(chord[d], chord[d])) return false;
  }
  for (int c = 0; c < 3; c++)
    normal[c] = chord[0][(c + 1) % 3] * chord[1][(c + 2) % 3] - chord[0][(c + 2) % 3] * chord[1][(c + 1) % 3];
  *height = ccv_length(normal) > 0 ? dot(lower, normal) / ccv_length(normal) : 0;
  return true;
}

/* How far the body lies beyond a face across d, along its normal. Newton's method finds the face's nearest point. */
static int find_distance(const struct search *search, int d, struct ccv_run face, double *distance) {
  const cucurv_mesh *mesh = search->model->mesh;
  const double *ends = mesh->node[!d] + (d ? face.i : face.j);
  double x[2], h[3], offset[3], basis[3][3];
  ccv_potential_points(mesh, d, face, x, x + 1);
  TRY(cucurv_geometry_get_scale_factors(mesh->geometry, 1, x, x + 1, h));
  for (int turn = 0; turn < 4; turn++) {
    TRY(cucurv_geometry_get_positions(mesh->geometry, 1, x, x + 1, offset, (double *)basis));
    for (int c = 0; c < 3; c++) offset[c] = search->well->position[c] - offset[c];
    *distance = dot(offset, basis[d]);
    if (h[!d] > 0) x[!d] = ccv_min(ccv_max(x[!d] + dot(offset, basis[!d]) / h[!d], ends[0]), ends[1]);
  }
  return CUCURV_OK;
}

/* Whether a cell has a face on a side of the whole mesh, and the body lies beyond that face. */
static int is_beyond(const struct search *search, int side, ptrdiff_t i, ptrdiff_t j, bool *answer) {
  const cucurv_mesh *mesh = search->model->mesh;
  const int d = side / 2, end = side % 2;
  const struct ccv_run face = {d ? i : i + end, d ? j + end : j, 1, 0};
  const bool is_on_side = mesh->first[d] + (d ? face.j : face.i) == (end ? mesh->whole[d] : 0);
  double distance = 0;
  if (is_on_side && !mesh->has_no_area[side]) TRY(find_distance(search, d, face, &distance));
  *answer = (end ? distance : -distance) * ccv_metric_at(mesh, CCV_PER_WIDTH_1 + d, i, j) > CCV_MISALIGNMENT;
  return CUCURV_OK;
}

/* A cell that is a whole ring or shell has one value of the potential, so that must not vary along it. */
static int check_symmetry(const struct search *search) {
  const struct ccv_places *places = search->places;
  const double *at = search->well->position;
  for (int d = 0; d < 2; d++) {
    const bool is_whole = (d == 1 && places->has_whole_cells) ||
                          ccv_is_one_bent_cell(search->model->mesh, &places->probes, d, CCV_STRIP_BEND);
    REQUIRE(!is_whole || !ccv_points_along(&places->probes, at, true, d),
            "the mesh has one cell along x%d, which stands for a whole ring or shell, but body %zu at (X, Y, Z) = "
            "(%g, %g, %g) breaks that symmetry; give x%d more cells, or keep the body at rest at the centre",
            d + 1, search->body, at[0], at[1], at[2], d + 1);
  }
  return CUCURV_OK;
}

/* Any other direction of one cell is a strip. One point stands for its width, so that must look small. */
static int check_strip(const struct search *search, int d, ptrdiff_t i, ptrdiff_t j) {
  const cucurv_mesh *mesh = search->model->mesh;
  const struct ccv_well *well = search->well;
  const bool is_symmetric =
      d ? search->places->has_whole_cells : search->places->is_round && ccv_length(well->position) == 0;
  if (mesh->whole[d] > 1 || is_symmetric) return CUCURV_OK;
  double lower[3], upper[3], chord[3], nearest[3];
  find_offset(search, d, i, j, lower);
  find_offset(search, d, i + !d, j + d, upper);
  for (int c = 0; c < 3; c++) chord[c] = lower[c] - upper[c];
  const double width = ccv_length(chord);
  if (width == 0) return CUCURV_OK;
  const double part = ccv_min(ccv_max(dot(lower, chord) / width / width, 0), 1);
  for (int c = 0; c < 3; c++) nearest[c] = lower[c] - part * chord[c];
  const double distance = hypot(well->softening, ccv_length(nearest));
  REQUIRE(distance >= (1 - CCV_MISALIGNMENT) * LEAST_SOFTENING * width,
          "the mesh has one cell along x%d, so to body %zu at (X, Y, Z) = (%g, %g, %g) it must be a thin strip, but it "
          "is %g wide at a softened distance of %g; give x%d more cells, or make it narrower than twice that distance, "
          "and than half of it to be accurate",
          d + 1, search->body, well->position[0], well->position[1], well->position[2], width, distance, d + 1);
  return CUCURV_OK;
}

static int check_cell(const struct search *search, ptrdiff_t i, ptrdiff_t j) {
  const cucurv_mesh *mesh = search->model->mesh;
  const struct ccv_well *well = search->well;
  const double least = LEAST_SOFTENING * width_of(mesh, i, j);
  double height = 0;
  for (int d = 0; d < 2; d++) TRY(check_strip(search, d, i, j));
  if (!reaches(search, i, j, &height) || hypot(well->softening, height) >= (1 - CCV_MISALIGNMENT) * least)
    return CUCURV_OK;
  for (int side = 0; side < 4; side++) {
    bool is_outside = false;
    TRY(is_beyond(search, side, i, j, &is_outside));
    if (is_outside) return CUCURV_OK;
  }
  return ccv_fail(CUCURV_ERROR_ARGUMENT,
                  "body %zu lies in the gas at (X, Y, Z) = (%g, %g, %g), with a softening of %g that the mesh does not "
                  "resolve; it needs more than %g there, half a cell, and four times that to be accurate",
                  search->body, well->position[0], well->position[1], well->position[2], well->softening, least);
}

static int check_row(const void *context, ptrdiff_t j) {
  const struct search *search = context;
  const cucurv_mesh *mesh = search->model->mesh;
  const struct ccv_body_passes *passes = CCV_PASSES_OF(search->model->kernel, body_passes);
  const double *position = search->well->position, width = search->well->softening / LEAST_SOFTENING;
  struct ccv_placed_cells cells = ccv_place_cells(mesh, search->places, (struct ccv_run){0, j, mesh->cells[0], 0});
  if (!passes->is_near_wide_cell(&cells, position, width)) return CUCURV_OK;
  for (ptrdiff_t i = 0; i < mesh->cells[0]; i++) {
    cells = ccv_place_cells(mesh, search->places, (struct ccv_run){i, j, 1, 0});
    if (passes->is_near_wide_cell(&cells, position, width)) TRY(check_cell(search, i, j));
  }
  return CUCURV_OK;
}

static bool is_same(const struct ccv_well *a, const struct ccv_well *b) {
  return a->gm == b->gm && a->softening == b->softening && a->position[0] == b->position[0] &&
         a->position[1] == b->position[1] && a->position[2] == b->position[2];
}

int ccv_require_resolved(const struct ccv_model *model, size_t k, const struct ccv_body *body) {
  struct ccv_bodies *bodies = ccv_bodies_of(model);
  const struct ccv_well well = ccv_well_of(body, &bodies->settings[k]);
  const struct search search = {model, &bodies->places, &well, k};
  if (is_same(&well, &bodies->resolved[k])) return CUCURV_OK;
  TRY(check_symmetry(&search));
  if (well.softening >= LEAST_SOFTENING * bodies->places.widest) return CUCURV_OK;
  TRY(cucurv_mesh_agree(model->mesh, ccv_for_rows(model, model->mesh->cells[1], check_row, &search)));
  bodies->resolved[k] = well;
  return CUCURV_OK;
}

/* The Courant condition covers the gas's speed past the cells, which under orbital advection move with their ring.
 * This covers the body's. */
double ccv_find_travel_step(const struct ccv_bodies *bodies, const struct ccv_row *row) {
  const struct ccv_body_passes *passes = CCV_PASSES_OF(row->kernel, body_passes);
  const struct ccv_placed_cells cells = ccv_place_cells(row->model->mesh, &bodies->places, row->run);
  double rate = 0;
  for (size_t k = 0; k < bodies->start.count; k++) {
    const struct ccv_body *body = &bodies->start.body[k];
    if (!ccv_meets_gas(body, &bodies->settings[k])) continue;
    rate = ccv_max(rate, passes->passing_rate(&cells, &bodies->start_wells[k], body->velocity, row->orbital_velocity));
  }
  return rate > 0 ? MOST_TRAVEL / rate : INFINITY;
}
