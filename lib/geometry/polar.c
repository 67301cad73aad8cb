/* Polar coordinates (r, phi, z). */
#include "geometry/geometry.h"

#include <math.h>

static int scale(void *user, size_t n, const double *r, const double *phi, double *h1, double *h2, double *h3) {
  (void)user, (void)phi;
  for (size_t k = 0; k < n; k++) {
    h1[k] = 1;
    h2[k] = r[k];
    h3[k] = 1;
  }
  return 0;
}

static int place(void *user, size_t n, const double *r, const double *phi, double *const *position,
                 double *const *basis) {
  (void)user;
  for (size_t k = 0; k < n; k++) {
    double cosine = cos(phi[k]), sine = sin(phi[k]);
    position[CCV_X][k] = r[k] * cosine;
    position[CCV_Y][k] = r[k] * sine;
    basis[CCV_X][k] = cosine;
    basis[CCV_Y][k] = sine;
    basis[3 + CCV_X][k] = -sine;
    basis[3 + CCV_Y][k] = cosine;
    basis[6 + CCV_Z][k] = 1;
  }
  return 0;
}

int cucurv_geometry_create_polar(cucurv_geometry **geometry) {
  return ccv_geometry_create_built_in(scale, place, 0, geometry);
}
