/* Vectors in the grid's plane, for passes. */
#ifndef CCV_FOCUS_PLANAR_H
#define CCV_FOCUS_PLANAR_H

#include "kernel/vector.h"
#include "terms/focus/focus.h"

struct planar {
  vec along[2];
};

INLINE struct planar turned(struct planar v, struct ccv_angle angle, double sign, ptrdiff_t i) {
  const vec cosine = load(angle.cosine + i), sine = sign * load(angle.sine + i);
  return (struct planar){{v.along[0] * cosine - v.along[1] * sine, v.along[0] * sine + v.along[1] * cosine}};
}

#endif
