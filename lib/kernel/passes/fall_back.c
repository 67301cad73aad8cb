/* Takes cells from high order back to the linear reconstruction, along one direction: at a very strong shock, in thin
 * gas beside dense gas, at a floor, beside an origin, and where a rescue asks for it.
 *
 * In the first two places an error that is small beside the jump is large beside the cell's own value. It would leave
 * cells far hotter than the flow makes them, and their speed of sound would set the step. */
#include "kernel/limiter.h"
#include "kernel/stencil.h"

/* The fall begins where a stencil's pressures span this ratio, as at Mach 4, and is complete at twice that. */
#define STRONG_SHOCK 20
/* Likewise for the density alone, where that of another cell in the stencil is this many times the cell's own. */
#define STEEP_RISE 4

/* Moves a vector of cells' face values by a share of the way to the linear ones. */
static void blend(const struct ccv_stencil *stencil, ptrdiff_t variables, const struct ccv_limiter *limiter,
                  ptrdiff_t i, vec share) {
  const bool even = !limiter->offset[1];
  const struct weights weights = weights_at(limiter, even, i);
  double *const face[2] = {stencil->lower, stencil->upper};
  for (ptrdiff_t at = i; at < i + variables * LINE; at += LINE) {
    vec here = average_at(stencil, 0, at), rise[2];
    reach(&weights, even, average_at(stencil, -1, at), here, average_at(stencil, 1, at), rise);
    EACH (end, 2) {
      vec high = load(face[end] + at), linear = end ? here + rise[1] : here - rise[0];
      store(face[end] + at, choose(above(share, ZERO), linear + (1 - share) * (high - linear), high));
    }
  }
}

/* Rises from 0 to 1 as a value goes from a positive start to twice that. */
INLINE vec share_of_fall(vec value, vec start) {
  truth falls = both(above(value, start), above(start, ZERO));
  return only(falls, vmin(value - start, start)) / choose(falls, start, splat(1));
}

/* The stencil is that of the first of some variables in consecutive lines, whose face values of high order have been
 * found. The one numbered `pressure` tells of shocks, wherever it is positive. */
void PASS(fall_back_at_shocks)(const struct ccv_stencil *stencil, ptrdiff_t variables,
                               const struct ccv_limiter *limiter, ptrdiff_t pressure) {
  const struct ccv_stencil s = *stencil;
  for (ptrdiff_t i = first_cell(&s); i < end_cell(&s); i += WIDTH) {
    vec lowest = average_at(&s, 0, pressure * LINE + i), highest = lowest;
    EACH (k, CCV_MAX_RADIUS) {
      vec below = average_at(&s, -1 - k, pressure * LINE + i), beyond = average_at(&s, 1 + k, pressure * LINE + i);
      lowest = vmin(lowest, vmin(below, beyond));
      highest = vmax(highest, vmax(below, beyond));
    }
    vec start = STRONG_SHOCK * lowest;
    if (RARELY(lanes(above(highest, start)))) blend(stencil, variables, limiter, i, share_of_fall(highest, start));
  }
}

/* The same for a stencil of the density. */
void PASS(fall_back_in_thin_gas)(const struct ccv_stencil *stencil, const struct ccv_limiter *limiter) {
  const struct ccv_stencil s = *stencil;
  for (ptrdiff_t i = first_cell(&s); i < end_cell(&s); i += WIDTH) {
    vec highest = average_at(&s, 0, i), start = STEEP_RISE * highest;
    EACH (k, CCV_MAX_RADIUS) highest = vmax(highest, vmax(average_at(&s, -1 - k, i), average_at(&s, 1 + k, i)));
    if (RARELY(lanes(above(highest, start)))) blend(stencil, 1, limiter, i, share_of_fall(highest, start));
  }
}

/* As at shocks, for the cells whose density is at a floor. At high order a cell can lose gas that is slower than its
 * own even where it is the fastest. That ends as it empties; but a floor would fill it again, and let it speed up for
 * ever. */
void PASS(fall_back_at_floor)(const struct ccv_stencil *stencil, ptrdiff_t variables, const struct ccv_limiter *limiter,
                              const double *density, double least) {
  for (ptrdiff_t i = first_cell(stencil); i < end_cell(stencil); i += WIDTH) {
    const vec room = (1 + CCV_NEAR_FLOOR) * least - load(density + i);
    if (lanes(above(room, ZERO)))
      blend(stencil, variables, limiter, i, vmin(room * (1 / (CCV_NEAR_FLOOR * least)), splat(1)));
  }
}

/* As at shocks, for some cells of the row. */
void PASS(fall_back_in_span)(const struct ccv_stencil *stencil, ptrdiff_t variables, const struct ccv_limiter *limiter,
                             struct ccv_span span) {
  for (ptrdiff_t i = span.first / WIDTH * WIDTH; i < span.end; i += WIDTH) {
    vec share = ZERO;
    EACH (lane, WIDTH) share[lane] = i + lane >= span.first && i + lane < span.end;
    blend(stencil, variables, limiter, i, share);
  }
}

/* As at shocks, for each cell that is troubled beyond a level, or has such a one among its four neighbours. The flags
 * are those of the rows below, at and above the cells. */
void PASS(fall_back_if_troubled)(const struct ccv_stencil *stencil, ptrdiff_t variables,
                                 const struct ccv_limiter *limiter, const double *const troubled[3], double level) {
  for (ptrdiff_t i = first_cell(stencil); i < end_cell(stencil); i += WIDTH) {
    vec beside = vmax(vmax(load(troubled[1] + i - 1), load(troubled[1] + i + 1)),
                      vmax(load(troubled[0] + i), load(troubled[2] + i)));
    truth falls = above(vmax(beside, load(troubled[1] + i)), splat(level));
    if (lanes(falls)) blend(stencil, variables, limiter, i, only(falls, splat(1)));
  }
}
