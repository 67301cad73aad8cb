/* The linear reconstruction, a variable at a time. A built-in gas has passes for all its variables at once, and every
 * other reconstruction falls back to this one. */
#include "kernel/limiter.h"

/* Fills the limiter's weights. */
void PASS(limiter_weights)(const struct ccv_limiter *limiter, ptrdiff_t n) {
  const struct ccv_limiter l = *limiter;
  for (ptrdiff_t i = l.mask ? -WIDTH : 0; i <= (n & l.mask); i += WIDTH) {
    const struct weights weights = weights_from_offsets(&l, i);
    store(l.weight + i, weights.back);
    store(l.weight + LINE + i, weights.central);
    store(l.weight + 2 * LINE + i, weights.ahead);
  }
}

INLINE void reconstruct_linear(struct ccv_linear_stencil s, ptrdiff_t line, bool even_1, bool even_2) {
  const struct ccv_limiter limiter[2] = {s.limiter[0], s.limiter[1]};
  const bool even[2] = {even_1, even_2};
  for (ptrdiff_t i = -WIDTH; i <= s.n; i += WIDTH) {
    const struct weights weights[2] = {weights_at(&limiter[0], even_1, i), weights_at(&limiter[1], even_2, i)};
    vec face_state[4];
    if (line == 0) prefetch_ahead(s.prefetch, i);
    reconstruct(s.row, line * LINE + i, weights, even, face_state);
    EACH (q, 4) store(s.face_state[q] + line * LINE + i, face_state[q]);
  }
}

/* Reconstructs one line of the rows into the same line of the face states. */
void PASS(reconstruct_linear)(const struct ccv_linear_stencil *stencil, ptrdiff_t line) {
  bool even_1 = !stencil->limiter[0].offset[1], even_2 = !stencil->limiter[1].offset[1];
  if (even_1 && even_2)
    reconstruct_linear(*stencil, line, true, true);
  else
    reconstruct_linear(*stencil, line, even_1, even_2);
}

const struct ccv_reconstruction PASS(linear) = {.name = "CUCURV_RECONSTRUCTION_LINEAR", .radius = CCV_MIN_RADIUS};
