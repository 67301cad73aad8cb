/* Keeps the sum of a group of tracers, which a limiter that takes them one by one would not (Plewa and Mueller 1999).
 *
 * Where the fractions of a group rise by more than they fall, from some values that have the right sum, the rises are
 * scaled down; and the other way round. So no fraction leaves the range that its limiter gave it. */
#ifndef CCV_TRACER_SUMS_H
#define CCV_TRACER_SUMS_H

#include "kernel/vector.h"

/* A change this small does not show in the sum. It is left alone, or a rare species would lose its slopes to rounding.
 */
#define LOST_IN_SUM 0x1p-52

INLINE void keep_group_sum(const struct ccv_tracer_group *group, struct ccv_lines base, struct ccv_lines changed,
                           ptrdiff_t i, ptrdiff_t left) {
  vec sum = ZERO, rise = ZERO, fall = ZERO;
  for (ptrdiff_t m = 0; m < group->count; m++) {
    const vec from = load_variable(base, group->tracer[m], i, left);
    const vec change = load_variable(changed, group->tracer[m], i, left) - from;
    sum += from;
    rise += vmax(change, ZERO);
    fall -= vmin(change, ZERO);
  }
  const vec greater = vmax(rise, fall), lesser = vmin(rise, fall);
  truth is_off = above(greater - lesser, splat(LOST_IN_SUM));
  if (!group->is_named) is_off = both(is_off, above(splat(CCV_NEARLY_ONE), vabs(sum - 1)));
  if (!lanes(is_off)) return;
  const vec scale = lesser / choose(is_off, greater, splat(1));
  const vec direction = only(is_off, choose(above(rise, fall), splat(1), splat(-1)));
  for (ptrdiff_t m = 0; m < group->count; m++) {
    const vec from = load_variable(base, group->tracer[m], i, left);
    const vec value = load_variable(changed, group->tracer[m], i, left), change = value - from;
    store_part(changed.at + group->tracer[m] * changed.pitch + i, left,
               choose(above(direction * change, splat(LOST_IN_SUM)), from + scale * change, value));
  }
}

/* Both arguments have a line for each tracer. */
INLINE void keep_sums(const struct ccv_tracer_groups *groups, struct ccv_lines base, struct ccv_lines changed,
                      ptrdiff_t i, ptrdiff_t left) {
  for (ptrdiff_t g = 0; g < groups->count; g++) keep_group_sum(&groups->group[g], base, changed, i, left);
}

#endif
