/* A stretched geometry is a spaced one that takes the even coordinate s for its own. */
#include "geometry/geometry.h"

static int map(const void *owner, int direction, size_t n, const double *s, double *x, double *derivative) {
  const cucurv_geometry *geometry = owner;
  return ccv_apply_spacing(&geometry->stretch[direction], n, s, x, derivative);
}

static int scale_in_x(const void *owner, size_t n, const double *x1, const double *x2, double *h) {
  const cucurv_geometry *base = ((const cucurv_geometry *)owner)->base;
  return base->scale(base->scale_user, n, x1, x2, h, h + n, h + 2 * n);
}

static int scale(void *user, size_t n, const double *s1, const double *s2, double *h1, double *h2, double *h3) {
  const struct ccv_substitution stretch = {user, map, scale_in_x};
  return ccv_substituted_scale_factors(stretch, n, s1, s2, (double *[]){h1, h2, h3});
}

static int place(void *user, size_t n, const double *s1, const double *s2, double *const *position,
                 double *const *basis) {
  const cucurv_geometry *geometry = user, *base = geometry->base;
  double x[2][CCV_CHUNK], derivative[CCV_CHUNK];
  for (int d = 0; d < 2; d++) TRY(map(geometry, d, n, d ? s2 : s1, x[d], derivative));
  return base->position(base->position_user, n, x[0], x[1], position, basis);
}

static int require_even(const cucurv_geometry *base, int direction) {
  NOT_NULL(base);
  for (int d = 0; d < 2; d++)
    REQUIRE(d != direction || base->spacing[d].kind == CUCURV_SPACING_EVEN,
            "x%d has a spacing, so it cannot be stretched too", d + 1);
  return CUCURV_OK;
}

static void turn_spacing_into_stretch(cucurv_geometry *geometry, int direction) {
  geometry->stretch[direction] = geometry->spacing[direction];
  geometry->spacing[direction] = (struct ccv_spacing){.kind = CUCURV_SPACING_EVEN};
  geometry->scale = scale;
  if (geometry->position) geometry->position = place;
  geometry->scale_user = geometry->position_user = geometry;
}

static int create_built_in(cucurv_geometry *base, int direction, int spacing, double length,
                           cucurv_geometry **geometry) {
  TRY(require_even(base, direction));
  TRY(cucurv_geometry_create_spaced(base, direction, spacing, length, geometry));
  turn_spacing_into_stretch(*geometry, direction);
  return CUCURV_OK;
}

int cucurv_geometry_create_stretched(cucurv_geometry *base, int direction, cucurv_stretch_fn stretch, void *user,
                                     cucurv_geometry **geometry) {
  NOT_NULL(stretch);
  TRY(require_even(base, direction));
  TRY(cucurv_geometry_create_spaced_callback(base, direction, stretch, user, geometry));
  turn_spacing_into_stretch(*geometry, direction);
  return CUCURV_OK;
}

int cucurv_geometry_create_logarithmic(cucurv_geometry *base, int direction, cucurv_geometry **geometry) {
  return create_built_in(base, direction, CUCURV_SPACING_LOGARITHMIC, 0, geometry);
}

int cucurv_geometry_create_sinh(cucurv_geometry *base, int direction, double scale, cucurv_geometry **geometry) {
  return create_built_in(base, direction, CUCURV_SPACING_SINH, scale, geometry);
}
