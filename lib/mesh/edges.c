/* What the scale factors say about the four sides of the whole mesh. Every block looks at all of them. */
#include "mesh/mesh.h"

enum { CHUNK = 128 };

double ccv_edge_scale(double on_edge, double inside) {
  return isfinite(on_edge) && isfinite(inside) && fabs(on_edge) <= 1e-9 * inside ? 0 : on_edge;
}

/* The scale factors at the middles of n faces of a side. */
static int sample_side(const cucurv_mesh *mesh, int side, ptrdiff_t first, ptrdiff_t n, double h[3][CHUNK]) {
  int across = side / 2;
  ptrdiff_t edge = side % 2 ? 2 * mesh->whole[across] : 0, inside = side % 2 ? edge - 1 : 1;
  double x[2][2 * CHUNK], scale[3 * 2 * CHUNK];
  for (ptrdiff_t k = 0; k < 2 * n; k++) {
    x[across][k] = ccv_even_coordinate(mesh, across, k % 2 ? inside : edge);
    x[!across][k] = ccv_even_coordinate(mesh, !across, 2 * (first + k / 2) + 1);
  }
  TRY(ccv_even_scale_factors(mesh, 2 * n, x[0], x[1], scale));
  for (ptrdiff_t c = 0; c < 3; c++)
    for (ptrdiff_t k = 0; k < n; k++) h[c][k] = ccv_edge_scale(scale[2 * (c * n + k)], scale[2 * (c * n + k) + 1]);
  return CUCURV_OK;
}

/* The angle round a side that is a point, over 2 pi: how fast a small ring's length grows with its radius. */
static int count_turns(cucurv_mesh *mesh, int side) {
  enum { POINTS = 2 * CHUNK };
  const int across = side / 2, along = !across;
  const double edge = side % 2 ? mesh->even_upper[across] : mesh->even_lower[across];
  const double step = (side % 2 ? -1e-3 : 1e-3) * mesh->spacing[across];
  const double ring[2] = {edge + step, edge + 1.01 * step},
               arc = (mesh->even_upper[along] - mesh->even_lower[along]) / CHUNK;
  double x[2][POINTS], h[3][POINTS] = {{0}};
  for (int k = 0; k < CHUNK; k++) {
    x[across][k] = ring[0];
    x[across][CHUNK + k] = ring[1];
    x[along][k] = x[along][CHUNK + k] = mesh->even_lower[along] + (k + 0.5) * arc;
  }
  TRY(ccv_even_scale_factors(mesh, POINTS, x[0], x[1], (double *)h));
  for (int k = 0; k < CHUNK; k++) {
    const double apart = (h[across][k] + h[across][CHUNK + k]) / 2 * fabs(ring[1] - ring[0]);
    if (ccv_is_positive(apart)) mesh->turns[side] += (h[along][CHUNK + k] - h[along][k]) * arc / apart / (2 * M_PI);
  }
  return CUCURV_OK;
}

static int survey_ends(cucurv_mesh *mesh, int across) {
  int along = !across, lower = 2 * across;
  bool *no_area = &mesh->has_no_area[lower], *point = &mesh->is_point[lower];
  no_area[0] = no_area[1] = point[0] = point[1] = mesh->ends_match[across] = true;
  for (ptrdiff_t first = 0; first < mesh->whole[along]; first += CHUNK) {
    ptrdiff_t n = ccv_min_index(CHUNK, mesh->whole[along] - first);
    double h[2][3][CHUNK];
    for (int end = 0; end < 2; end++) TRY(sample_side(mesh, lower + end, first, n, h[end]));
    for (ptrdiff_t k = 0; k < n; k++) {
      for (int end = 0; end < 2; end++) {
        point[end] &= h[end][along][k] == 0;
        no_area[end] &= h[end][along][k] == 0 || h[end][2][k] == 0;
      }
      for (int c = 0; c < 3; c++)
        mesh->ends_match[across] &= islessequal(fabs(h[0][c][k] - h[1][c][k]), 1e-9 * h[0][c][k]);
    }
  }
  mesh->is_collapsed[across] =
      mesh->quadrature == CUCURV_QUADRATURE_TRAPEZOID && mesh->whole[across] == 1 && no_area[0] && no_area[1];
  return CUCURV_OK;
}

int ccv_survey_edges(cucurv_mesh *mesh) {
  TRY(survey_ends(mesh, CUCURV_DIRECTION_X1));
  TRY(survey_ends(mesh, CUCURV_DIRECTION_X2));
  for (int side = 0; side < 4; side++)
    if (mesh->is_point[side]) TRY(count_turns(mesh, side));
  return CUCURV_OK;
}

void ccv_append_rounded_pi(const cucurv_mesh *mesh, int side) {
  const double bound = (side % 2 ? mesh->upper : mesh->lower)[side / 2], quarters = round(bound / M_PI_2);
  const double meant = quarters * M_PI_2, miss = fabs(bound - meant);
  if (fabs(quarters) > 4 || miss <= 1e-15 * fabs(meant) || miss > 1e-3 * fabs(meant)) return;
  ccv_append_error("; if the bound %s of x%d stands for %g pi, give all its digits: %s", ccv_digits(bound).text,
                   side / 2 + 1, quarters / 2, ccv_digits(meant).text);
}
