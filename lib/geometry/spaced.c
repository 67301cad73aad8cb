/* Any geometry with a spacing for its meshes. Its coordinates and scale factors are those of its base. */
#include "geometry/geometry.h"

#include "base/numbers.h"

static int create(cucurv_geometry *base, int direction, struct ccv_spacing spacing, cucurv_geometry **geometry) {
  NOT_NULL(base);
  NOT_NULL(geometry);
  REQUIRE(direction == CUCURV_DIRECTION_X1 || direction == CUCURV_DIRECTION_X2, "%d is not a direction", direction);
  TRY(cucurv_geometry_create(base->scale, base->scale_user, geometry));
  cucurv_geometry *made = *geometry;
  ccv_retain(&base->references);
  made->base = base;
  made->position = base->position;
  made->position_user = base->position_user;
  made->spacing[direction] = spacing;
  made->spacing[!direction] = base->spacing[!direction];
  return CUCURV_OK;
}

int cucurv_geometry_create_spaced(cucurv_geometry *base, int direction, int spacing, double length,
                                  cucurv_geometry **geometry) {
  const bool is_sinh = spacing == CUCURV_SPACING_SINH;
  REQUIRE(spacing != CUCURV_SPACING_CALLBACK, "this spacing needs cucurv_geometry_create_spaced_callback()");
  REQUIRE(spacing == CUCURV_SPACING_EVEN || spacing == CUCURV_SPACING_LOGARITHMIC || is_sinh, "%d is not a spacing",
          spacing);
  REQUIRE(!is_sinh || ccv_is_positive(length), "the scale of a sinh spacing is %g; it must be positive and finite",
          length);
  return create(base, direction, (struct ccv_spacing){.kind = spacing, .length = is_sinh ? length : 1}, geometry);
}

int cucurv_geometry_create_spaced_callback(cucurv_geometry *base, int direction, cucurv_stretch_fn spacing, void *user,
                                           cucurv_geometry **geometry) {
  NOT_NULL(spacing);
  return create(base, direction, (struct ccv_spacing){CUCURV_SPACING_CALLBACK, 1, spacing, user}, geometry);
}
