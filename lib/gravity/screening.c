#include "gravity/screening.h"

#include <string.h>

/* A side faces a hole if it fills less than this part of the sky, as seen from just within the mesh. A closed hole
 * fills none, a plane a half, and a cone of 58 degrees round the axis this much. */
static const double HOLE = 0.235;

struct layers {
  struct ccv_band *band;
  bool mirror;
};

static struct ccv_band measured(struct ccv_band band) {
  ccv_band_measure(&band);
  return band;
}

/* Dipoles of unit strength have the solid angle for their potential. A side and its image may make a hole together. */
static double part_of_sky(const struct ccv_outline *outline, bool mirror) {
  enum { VIEWS = 4 };
  struct ccv_point view[VIEWS], normal;
  double own = 0, image = 0;
  for (int k = 0; k < VIEWS; k++) {
    const struct ccv_point at = ccv_outline_at(outline, (k + 0.5) / VIEWS * (double)outline->faces, &normal);
    const double depth = 1e-3 * ccv_min(1, at.r / ccv_length(normal));
    view[k] = (struct ccv_point){at.r - depth * normal.r, at.z - depth * normal.z};
  }
  for (ptrdiff_t face = 0; face < outline->faces; face++) {
    const struct ccv_band band = measured(
        (struct ccv_band){.outline = outline, .source = CCV_DIPOLES, .from = (double)face, .to = (double)face + 1});
    for (int k = 0; k < VIEWS; k++) {
      own -= ccv_band_at(&band, view[k]) / VIEWS;
      if (mirror) image -= ccv_band_at(&band, ccv_image(view[k])) / VIEWS;
    }
  }
  return own + ccv_min(image, 0);
}

/* One side at least must let the flux out. */
static void find_holes(const struct ccv_laplacian *laplacian, const struct ccv_outline outline[4], bool mirror,
                       bool is_hole[4]) {
  int outermost = 0;
  double most = -INFINITY;
  for (int side = 0; side < 4; side++) {
    if (!laplacian->is_open[side]) continue;
    const double sky = part_of_sky(&outline[side], mirror);
    is_hole[side] = sky < HOLE;
    if (sky > most) {
      most = sky;
      outermost = side;
    }
  }
  is_hole[outermost] = false;
}

static void count_bands(struct ccv_screening *screening, const struct ccv_laplacian *laplacian, const bool is_hole[4]) {
  for (int side = 0; side < 4; side++) {
    const ptrdiff_t faces = laplacian->is_open[side] ? laplacian->cells[!(side / 2)] : 0;
    const ptrdiff_t count[CCV_SOURCES] = {[CCV_MASS] = is_hole[side] ? 0 : faces,
                                          [CCV_DIPOLES] = is_hole[side] ? faces : 0,
                                          [CCV_CURRENT] = is_hole[side] ? faces + 1 : 0};
    for (int source = 0; source < CCV_SOURCES; source++) {
      screening->range[side][source] = (struct ccv_range){screening->bands, count[source]};
      screening->bands += count[source];
    }
  }
}

/* A face's weight turns the value next to it into its mass, and its potential into a mass in that cell. */
static void lay_masses(const struct ccv_screening *screening, struct ccv_band *band, const struct ccv_outline *outline,
                       int side) {
  const struct ccv_range range = screening->range[side][CCV_MASS];
  for (ptrdiff_t face = 0; face < range.count; face++) {
    band[range.first + face] = measured(
        (struct ccv_band){.outline = outline, .source = CCV_MASS, .from = (double)face, .to = (double)face + 1});
    screening->factor[range.first + face] = screening->weight[side][face];
  }
}

/* The midpoint rule errs in the mass as in the area of the sides: by a tenth, for two cells in theta. One factor undoes
 * that for all faces, since any difference between them would exert a force. */
static void correct_masses(const struct ccv_screening *screening, const struct ccv_band *band,
                           const struct ccv_outline outline[4]) {
  double area = 0, by_rule = 0;
  for (int side = 0; side < 4; side++) {
    const struct ccv_range range = screening->range[side][CCV_MASS];
    for (ptrdiff_t face = 0; face < range.count; face++) {
      area += band[range.first + face].area;
      by_rule += outline[side].area[face];
    }
  }
  for (ptrdiff_t k = 0; k < screening->bands; k++)
    if (band[k].source == CCV_MASS) screening->factor[k] *= sqrt(area / by_rule);
}

/* The dipoles have the strength of the first solution. That falls to zero towards a side with a layer of mass, and goes
 * on across an axis, a mirror, a seam, or a corner with another hole. */
static void lay_dipoles(const struct ccv_screening *screening, struct ccv_band *band, const struct ccv_outline *outline,
                        int side) {
  const struct ccv_range dipoles = screening->range[side][CCV_DIPOLES], currents = screening->range[side][CCV_CURRENT];
  const int along = !(side / 2);
  const ptrdiff_t n = dipoles.count;
  bool fades[2];
  for (int end = 0; end < 2; end++) fades[end] = screening->range[2 * along + end][CCV_MASS].count > 0;
  for (ptrdiff_t k = 0; k < n; k++) {
    band[dipoles.first + k] = measured((struct ccv_band){.outline = outline,
                                                         .source = CCV_DIPOLES,
                                                         .from = (double)k,
                                                         .to = (double)k + 1,
                                                         .fades = {fades[0] && k == 0, fades[1] && k == n - 1}});
    screening->factor[dipoles.first + k] = 1;
  }
  for (ptrdiff_t k = 0; k < currents.count; k++) {
    const bool is_end = k == 0 || k == n, is_seam = is_end && screening->is_closed[side];
    const bool flows = !is_end || is_seam || fades[k > 0];
    const double half = flows ? 0.5 : 1e-3; /* a band with no current only measures the flux at its end of the side */
    band[currents.first + k] = measured((struct ccv_band){.outline = outline,
                                                          .source = CCV_CURRENT,
                                                          .from = ccv_max((double)k - half, 0),
                                                          .to = ccv_min((double)k + half, (double)n)});
    screening->factor[currents.first + k] = flows ? outline->sense / (is_seam ? 2 : 1) : 0;
  }
}

/* Dipoles act on dipoles as their currents do, with the other sign. The image of a current runs the other way round. */
static double find_entry(const void *context, ptrdiff_t row, ptrdiff_t column) {
  const struct layers *layers = context;
  const struct ccv_band *a = layers->band + row, *b = layers->band + column;
  const double direct = ccv_band_mutual(a, b, false), image = layers->mirror ? ccv_band_mutual(a, b, true) : 0;
  return a->source == CCV_CURRENT ? image - direct : image + direct;
}

static int fill_matrix(struct ccv_screening *screening, struct ccv_solver *solver, const struct layers *layers) {
  struct ccv_box *box = ccv_pool_take(&solver->setup, (size_t)screening->bands, sizeof *box);
  struct ccv_hierarchy *matrix = &screening->matrix;
  *matrix = (struct ccv_hierarchy){.entry = find_entry, .context = layers, .box = box};
  TRY(ccv_hierarchy_start(matrix, solver, screening->bands));
  for (ptrdiff_t k = 0; k < screening->bands; k++) {
    const struct ccv_point at = layers->band[k].middle;
    const double half = layers->band[k].length / 2;
    box[k] = (struct ccv_box){{at.r - half, at.z - half}, {at.r + half, at.z + half}};
  }
  for (int side = 0; side < 4; side++)
    for (int other = 0; other < 4; other++) {
      const struct ccv_range *a = screening->range[side], *b = screening->range[other];
      TRY(ccv_hierarchy_add(matrix, solver, a[CCV_MASS], b[CCV_DIPOLES]));
      if (other > side) continue;
      TRY(ccv_hierarchy_add(matrix, solver, a[CCV_MASS], b[CCV_MASS]));
      TRY(ccv_hierarchy_add(matrix, solver, a[CCV_CURRENT], b[CCV_CURRENT]));
    }
  return CUCURV_OK;
}

int ccv_screening_create(struct ccv_screening *screening, struct ccv_solver *solver,
                         const struct ccv_laplacian *laplacian, const struct ccv_outline outline[4], bool mirror) {
  bool is_hole[4] = {false};
  find_holes(laplacian, outline, mirror, is_hole);
  count_bands(screening, laplacian, is_hole);
  TRY(ccv_solver_need_memory(solver, ccv_hierarchy_bytes(screening->bands)));
  double **lines[] = {&screening->factor, &screening->strength, &screening->field};
  for (int k = 0; k < 3; k++) *lines[k] = ccv_pool_doubles(&solver->pool, 0, (size_t)screening->bands);
  for (int side = 0; side < 4; side++) {
    if (!laplacian->is_open[side]) continue;
    screening->edge[side] = ccv_pool_doubles(&solver->pool, 1, (size_t)outline[side].faces + 1);
    screening->weight[side] = ccv_pool_doubles(&solver->pool, 0, (size_t)outline[side].faces);
  }
  struct ccv_band *band = ccv_pool_take(&solver->setup, (size_t)screening->bands, sizeof *band);
  TRY(solver->pool.status);
  TRY(solver->setup.status);
  for (int side = 0; side < 4; side++) {
    for (ptrdiff_t face = 0; laplacian->is_open[side] && face < outline[side].faces; face++) {
      double *weight = ccv_side_weight(laplacian, side, face);
      screening->weight[side][face] = *weight;
      if (is_hole[side]) *weight = 0;
    }
    screening->is_closed[side] = laplacian->has_seam[!(side / 2)];
    screening->sense[side] = outline[side].sense;
    lay_masses(screening, band, &outline[side], side);
    lay_dipoles(screening, band, &outline[side], side);
  }
  correct_masses(screening, band, outline);
  return fill_matrix(screening, solver, &(struct layers){band, mirror});
}

/* Beyond either end an edge has a zero, or goes on round. */
static void find_strengths(const struct ccv_screening *screening, int side) {
  double *edge = screening->edge[side];
  const ptrdiff_t n = screening->range[side][CCV_DIPOLES].count;
  if (n && screening->is_closed[side]) {
    edge[-1] = edge[n - 1];
    edge[n] = edge[0];
  }
  for (int source = 0; source < CCV_SOURCES; source++) {
    const struct ccv_range range = screening->range[side][source];
    for (ptrdiff_t k = 0; k < range.count; k++)
      screening->strength[range.first + k] =
          screening->factor[range.first + k] * (source == CCV_CURRENT ? edge[k] - edge[k - 1] : edge[k]);
  }
}

/* The transpose of that. */
static void find_masses(const struct ccv_screening *screening, int side) {
  double *edge = screening->edge[side];
  for (int source = 0; source < CCV_SOURCES; source++) {
    const struct ccv_range range = screening->range[side][source];
    const double *factor = screening->factor + range.first, *field = screening->field + range.first;
    for (ptrdiff_t k = 0; source != CCV_CURRENT && k < range.count; k++) edge[k] = factor[k] * field[k];
    for (ptrdiff_t k = 0; source == CCV_CURRENT && k + 1 < range.count; k++)
      edge[k] += factor[k] * field[k] - factor[k + 1] * field[k + 1];
    if (source != CCV_CURRENT || !range.count || !screening->is_closed[side]) continue;
    edge[0] += factor[range.count - 1] * field[range.count - 1];
    edge[range.count - 2] -= factor[0] * field[0];
  }
}

void ccv_screening_apply(const struct ccv_screening *screening) {
  for (int side = 0; side < 4; side++) find_strengths(screening, side);
  memset(screening->field, 0, (size_t)screening->bands * sizeof *screening->field);
  ccv_hierarchy_apply(&screening->matrix, screening->strength, screening->field);
  for (int side = 0; side < 4; side++) find_masses(screening, side);
}

/* Where two holes meet, the cell's mass leaves out the flux that enters by the one side and leaves by the other. */
double ccv_screening_side_potential(const struct ccv_screening *screening, int side, ptrdiff_t face, double inside) {
  const struct ccv_range currents = screening->range[side][CCV_CURRENT];
  const double weight = screening->weight[side][face];
  double mass = screening->edge[side][face];
  if (weight == 0) return inside;
  if (currents.count == 0) return mass / weight;
  for (ptrdiff_t end = 0, k = currents.first + face; end < 2; end++, k++)
    if (screening->factor[k] == 0) mass += (end ? -1 : 1) * screening->sense[side] * screening->field[k];
  return inside + mass / weight;
}
