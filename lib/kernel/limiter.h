/* The linear reconstruction of one variable in a vector of cells. */
#ifndef CCV_LIMITER_H
#define CCV_LIMITER_H

#include "kernel/vector.h"

/* What a limiter is for one vector of cells, and one direction. */
struct weights {
  vec back, central, ahead, to_lower, to_upper;
};

INLINE struct weights weights_from_offsets(const struct ccv_limiter *limiter, ptrdiff_t i) {
  vec here = load(limiter->offset[1] + i), behind = 1 + (here - load(limiter->offset[0] + i)),
      before = 1 + (load(limiter->offset[2] + i) - here);
  vec span = behind + before, inverse = 1 / ((behind * before) * span);
  struct weights weights = {limiter->theta * (before * span * inverse), (behind * before) * inverse,
                            limiter->theta * (behind * span * inverse), 0.5 + here, 0.5 - here};
  if (limiter->bounded) {
    weights.back = vmin(weights.back, CCV_BOUND * weights.to_upper);
    weights.ahead = vmin(weights.ahead, CCV_BOUND * weights.to_lower);
  }
  return weights;
}

/* With even spacing the two one-sided differences need no weight: theta moves to the central one, and to the result. */
INLINE struct weights weights_at(const struct ccv_limiter *limiter, bool even, ptrdiff_t i) {
  if (even)
    return (struct weights){.central = splat(limiter->even_central),
                            .to_lower = splat(limiter->even_reach),
                            .to_upper = splat(limiter->even_reach)};
  const double *weight = limiter->weight + (i & limiter->mask);
  vec offset = load(limiter->offset[1] + (i & limiter->mask));
  return (struct weights){load(weight), load(weight + LINE), load(weight + 2 * LINE), 0.5 + offset, 0.5 - offset};
}

/* How far the variable falls to the lower face, and rises to the upper. */
INLINE void reach(const struct weights *weights, bool even, vec below, vec here, vec beyond, vec rise[2]) {
  vec back = here - below, ahead = beyond - here, central = (beyond - below) * weights->central;
  if (!even) {
    back *= weights->back;
    ahead *= weights->ahead;
  }
  vec slope = vmin(vmax(central, vmin(vmax(back, ahead), ZERO)), vmax(vmin(back, ahead), ZERO));
  rise[0] = slope * weights->to_lower;
  rise[1] = even ? rise[0] : slope * weights->to_upper;
}

/* The same along x1 and x2, for the middle one of three rows. Returns its averages. */
INLINE vec reach_both_ways(const double *const row[3], ptrdiff_t at, const struct weights weights[2],
                           const bool even[2], vec x[2], vec y[2]) {
  const vec here = load(row[1] + at);
  reach(&weights[0], even[0], load_once(row[1] + at - 1), here, load_once(row[1] + at + 1), x);
  reach(&weights[1], even[1], load(row[0] + at), here, load(row[2] + at), y);
  return here;
}

/* The variable at the middles of the cells' four faces. Returns its averages. */
INLINE vec reconstruct(const double *const row[3], ptrdiff_t at, const struct weights weights[2], const bool even[2],
                       vec face_state[4]) {
  vec x[2], y[2];
  const vec here = reach_both_ways(row, at, weights, even, x, y);
  face_state[CCV_WEST] = here - x[0];
  face_state[CCV_EAST] = here + x[1];
  face_state[CCV_SOUTH] = here - y[0];
  face_state[CCV_NORTH] = here + y[1];
  return here;
}

#endif
