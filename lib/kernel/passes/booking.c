/* Replaces the values of a run of cells, and sums the change without rounding. So neither the width of a vector nor the
 * order of the cells matters. */
#include "kernel/booking.h"
#include "kernel/vector.h"

static const double LANE[CCV_LANES] = {0, 1, 2, 3, 4, 5, 6, 7};

/* Knuth's two-sum hands each partial sum's rounding error to the next. */
INLINE void add_exactly(vec amount, double *partial, struct ccv_sum *sum) {
  EACH (level, CCV_PARTIAL_LEVELS) {
    const vec before = load(partial + level * CCV_LANES), after = before + amount, taken = after - before;
    store(partial + level * CCV_LANES, after);
    amount = (before - (after - taken)) + (amount - taken);
  }
  if (RARELY(lanes(above(vabs(amount), ZERO))))
    for (int lane = 0; lane < WIDTH; lane++) ccv_sum_add(sum, amount[lane]);
}

INLINE void replace(const struct ccv_booking *b, ptrdiff_t i, ptrdiff_t left) {
  const truth is_cell = above(splat((double)left), load(LANE));
  const vec volume = b->share * load_part(b->volume + i, left);
  for (ptrdiff_t k = 0; k < b->variables; k++) {
    const vec fresh = load_part(b->fresh + k * LINE + i, left);
    const vec old = load_variable(b->field, k, i, left);
    const truth counts = both(is_cell, is_finite(old));
    const vec change = only(counts, fresh) - only(counts, old);
    store_part(b->field.at + k * b->field.pitch + i, left, fresh);
    if (!lanes(above(vabs(change), ZERO))) continue;
    vec amount = change * volume;
    if (k == b->angular && b->per_arm) amount /= load_part(b->per_arm + i, left);
    add_exactly(amount, b->partial + k * LINE, &b->sums[k]);
    if (k == b->density && b->potential)
      add_exactly(amount * load_part(b->potential + i, left), b->partial + b->energy * LINE, &b->sums[b->energy]);
  }
}

static void replace_and_book(const struct ccv_booking *booking) {
  const struct ccv_booking b = *booking;
  ALONG_ROW(b.n, replace(&b, i, left));
}

const struct ccv_booking_passes PASS(booking_passes) = {replace_and_book};
