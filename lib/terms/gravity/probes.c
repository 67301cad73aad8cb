#include "terms/gravity/probes.h"

int ccv_place_probes(const cucurv_mesh *mesh, struct ccv_probes *probes) {
  double(*x)[CCV_PROBES] = probes->x;
  for (int k = 0; k < CCV_PROBES; k++)
    for (int d = 0; d < 2; d++) {
      const int place = d ? k / CCV_PROBES_A_SIDE : k % CCV_PROBES_A_SIDE;
      x[d][k] = mesh->lower[d] + (mesh->upper[d] - mesh->lower[d]) * (place + 0.5) / CCV_PROBES_A_SIDE;
    }
  TRY(cucurv_geometry_get_scale_factors(mesh->geometry, CCV_PROBES, x[0], x[1], (double *)probes->h));
  return cucurv_geometry_get_positions(mesh->geometry, CCV_PROBES, x[0], x[1], (double *)probes->position,
                                       (double *)probes->basis);
}

int ccv_azimuth_sense(const struct ccv_probes *probes, int direction) {
  double moment_arm = 0;
  for (int k = 0; k < CCV_PROBES; k++) {
    const double x = probes->position[CCV_X][k], y = probes->position[CCV_Y][k], radius = hypot(x, y);
    moment_arm = x * probes->basis[direction][CCV_Y][k] - y * probes->basis[direction][CCV_X][k];
    if (fabs(fabs(moment_arm) - radius) + fabs(probes->h[direction][k] - radius) > CCV_MISALIGNMENT * radius) return 0;
  }
  return moment_arm < 0 ? -1 : 1;
}

bool ccv_points_along(const struct ccv_probes *probes, const double given[3], bool is_point, int direction) {
  for (int k = 0; k < CCV_PROBES; k++) {
    double vector[3], part = 0;
    for (int c = 0; c < 3; c++) {
      vector[c] = is_point ? given[c] - probes->position[c][k] : given[c];
      part += vector[c] * probes->basis[direction][c][k];
    }
    if (fabs(part) > CCV_MISALIGNMENT * ccv_length(vector)) return true;
  }
  return false;
}

bool ccv_is_one_bent_cell(const cucurv_mesh *mesh, const struct ccv_probes *probes, int direction, double angle) {
  if (mesh->whole[direction] > 1) return false;
  const int along = direction ? CCV_PROBES_A_SIDE : 1, across = direction ? 1 : CCV_PROBES_A_SIDE;
  for (int line = 0; line < CCV_PROBES_A_SIDE; line++) {
    double bend = 0, change[3];
    for (int k = line * across, gap = 1; gap < CCV_PROBES_A_SIDE; gap++, k += along) {
      for (int c = 0; c < 3; c++) change[c] = probes->basis[direction][c][k + along] - probes->basis[direction][c][k];
      bend += ccv_length(change);
    }
    if (bend * CCV_PROBES_A_SIDE > angle * (CCV_PROBES_A_SIDE - 1)) return true;
  }
  return false;
}

int ccv_require_finite(const double vector[3], const char *name) {
  REQUIRE(isfinite(vector[0]) && isfinite(vector[1]) && isfinite(vector[2]), "the %s (%g, %g, %g) is not finite", name,
          vector[0], vector[1], vector[2]);
  return CUCURV_OK;
}
