#include "geometry/geometry.h"

#include "base/memory.h"

#include <math.h>
#include <string.h>

enum { POSITION = 3, BASIS = 9 };

int cucurv_geometry_create(cucurv_scale_fn scale, void *user, cucurv_geometry **geometry) {
  NOT_NULL(scale);
  NOT_NULL(geometry);
  cucurv_geometry *made = ccv_allocate(1, sizeof *made);
  if (!made) return CUCURV_ERROR_MEMORY;
  made->scale = scale;
  made->scale_user = user;
  *geometry = made;
  return CUCURV_OK;
}

int ccv_geometry_create_built_in(cucurv_scale_fn scale, cucurv_position_fn position, double length,
                                 cucurv_geometry **geometry) {
  TRY(cucurv_geometry_create(scale, NULL, geometry));
  cucurv_geometry *made = *geometry;
  made->scale_user = made->position_user = made;
  made->position = position;
  made->length = length;
  return CUCURV_OK;
}

int cucurv_geometry_set_position(cucurv_geometry *geometry, cucurv_position_fn position, void *user) {
  NOT_NULL(geometry);
  NOT_NULL(position);
  geometry->position = position;
  geometry->position_user = user;
  return CUCURV_OK;
}

void cucurv_geometry_destroy(cucurv_geometry *geometry) {
  while (geometry && ccv_release(&geometry->references)) {
    cucurv_geometry *base = geometry->base;
    free(geometry);
    geometry = base;
  }
}

int cucurv_geometry_get_scale_factors(const cucurv_geometry *geometry, size_t n, const double *x1, const double *x2,
                                      double *scale) {
  NOT_NULL(geometry);
  NOT_NULL(x1);
  NOT_NULL(x2);
  NOT_NULL(scale);
  if (n == 0) return CUCURV_OK;
  return ccv_callback_status(geometry->scale(geometry->scale_user, n, x1, x2, scale, scale + n, scale + 2 * n),
                             "scale factor");
}

/* The position and then the basis of at most CCV_CHUNK points. */
static int locate(const cucurv_geometry *geometry, size_t n, const double *x1, const double *x2,
                  double values[POSITION + BASIS][CCV_CHUNK]) {
  double *lines[POSITION + BASIS];
  for (int c = 0; c < POSITION + BASIS; c++) lines[c] = memset(values[c], 0, n * sizeof(double));
  if (!geometry->position) {
    for (size_t k = 0; k < n; k++) {
      lines[CCV_X][k] = x1[k];
      lines[CCV_Y][k] = x2[k];
      for (int d = 0; d < 3; d++) lines[POSITION + 3 * d + d][k] = 1;
    }
    return CUCURV_OK;
  }
  TRY(ccv_callback_status(geometry->position(geometry->position_user, n, x1, x2, lines, lines + POSITION), "position"));
  for (int c = 0; c < POSITION + BASIS; c++)
    for (size_t k = 0; k < n; k++)
      if (!isfinite(values[c][k]))
        return ccv_fail(CUCURV_ERROR_CALLBACK, "the position callback gave %g at x = (%g, %g)", values[c][k], x1[k],
                        x2[k]);
  return CUCURV_OK;
}

int cucurv_geometry_get_positions(const cucurv_geometry *geometry, size_t n, const double *x1, const double *x2,
                                  double *position, double *basis) {
  NOT_NULL(geometry);
  NOT_NULL(x1);
  NOT_NULL(x2);
  double values[POSITION + BASIS][CCV_CHUNK];
  for (size_t first = 0; first < n; first += CCV_CHUNK) {
    size_t count = ccv_chunk_from(first, n), bytes = count * sizeof(double);
    TRY(locate(geometry, count, x1 + first, x2 + first, values));
    for (size_t c = 0; position && c < POSITION; c++) memcpy(position + c * n + first, values[c], bytes);
    for (size_t c = 0; basis && c < BASIS; c++) memcpy(basis + c * n + first, values[POSITION + c], bytes);
  }
  return CUCURV_OK;
}

int ccv_geometry_rotation(const cucurv_geometry *geometry, size_t n, const double *x1, const double *x2,
                          double *velocity) {
  double values[POSITION + BASIS][CCV_CHUNK];
  for (size_t first = 0; first < n; first += CCV_CHUNK) {
    size_t count = ccv_chunk_from(first, n);
    TRY(locate(geometry, count, x1 + first, x2 + first, values));
    for (size_t d = 0; d < 3; d++) {
      const double *unit_x = values[POSITION + 3 * d + CCV_X], *unit_y = values[POSITION + 3 * d + CCV_Y];
      for (size_t k = 0; k < count; k++)
        velocity[d * n + first + k] = values[CCV_X][k] * unit_y[k] - values[CCV_Y][k] * unit_x[k];
    }
  }
  return CUCURV_OK;
}

int ccv_geometry_require_positions(const cucurv_geometry *geometry, const char *purpose) {
  REQUIRE(geometry->position, "%s needs the geometry's positions; give them with cucurv_geometry_set_position()",
          purpose);
  return CUCURV_OK;
}

void ccv_place_in_meridian(size_t k, const double at[2], const double along_1[2], const double along_2[2],
                           double *const *position, double *const *basis) {
  const double *along[2] = {along_1, along_2};
  position[CCV_X][k] = at[0];
  position[CCV_Z][k] = at[1];
  for (int d = 0; d < 2; d++) {
    double length = hypot(along[d][0], along[d][1]);
    basis[3 * d + CCV_X][k] = length > 0 ? along[d][0] / length : d == 0;
    basis[3 * d + CCV_Z][k] = length > 0 ? along[d][1] / length : d == 1;
  }
  basis[6 + CCV_Y][k] = 1;
}
