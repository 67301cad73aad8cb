/* Spherical coordinates (r, theta, phi). */
#include "geometry/geometry.h"

#include <math.h>

static int scale(void *user, size_t n, const double *r, const double *theta, double *h1, double *h2, double *h3) {
  (void)user;
  for (size_t k = 0; k < n; k++) {
    h1[k] = 1;
    h2[k] = r[k];
    h3[k] = r[k] * sin(theta[k]);
  }
  return 0;
}

static int place(void *user, size_t n, const double *r, const double *theta, double *const *position,
                 double *const *basis) {
  (void)user;
  for (size_t k = 0; k < n; k++) {
    double cosine = cos(theta[k]), sine = sin(theta[k]);
    ccv_place_in_meridian(k, (double[]){r[k] * sine, r[k] * cosine}, (double[]){sine, cosine},
                          (double[]){cosine, -sine}, position, basis);
  }
  return 0;
}

int cucurv_geometry_create_spherical(cucurv_geometry **geometry) {
  return ccv_geometry_create_built_in(scale, place, 0, geometry);
}
