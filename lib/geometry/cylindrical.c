/* Cylindrical coordinates (z, r, phi). */
#include "geometry/geometry.h"

static int scale(void *user, size_t n, const double *z, const double *r, double *h1, double *h2, double *h3) {
  (void)user, (void)z;
  for (size_t k = 0; k < n; k++) {
    h1[k] = h2[k] = 1;
    h3[k] = r[k];
  }
  return 0;
}

static int place(void *user, size_t n, const double *z, const double *r, double *const *position,
                 double *const *basis) {
  (void)user;
  for (size_t k = 0; k < n; k++)
    ccv_place_in_meridian(k, (double[]){r[k], z[k]}, (double[]){0, 1}, (double[]){1, 0}, position, basis);
  return 0;
}

int cucurv_geometry_create_cylindrical(cucurv_geometry **geometry) {
  return ccv_geometry_create_built_in(scale, place, 0, geometry);
}
