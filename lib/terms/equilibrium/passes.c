/* Departures from an equilibrium, which is their reference. */
#include "kernel/vector.h"
#include "terms/equilibrium/equilibrium.h"

/* A line's departure from its reference, as a ratio or a difference, with the margins that reconstruction reads. */
static void deviate(const double *line, const double *reference, bool ratio, ptrdiff_t n, double *out) {
  for (ptrdiff_t i = -WIDTH - WIDTH; i <= n + WIDTH; i += WIDTH)
    store(out + i, ratio ? load(line + i) / load(reference + i) : load(line + i) - load(reference + i));
}

/* The harmonic mean is at most twice the lesser, so that a thin cell is never drained through a dense face. */
INLINE vec between(vec a, vec b, bool ratio) { return ratio ? 2 * (a * b) / (a + b) : 0.5 * (a + b); }

/* Turns reconstructed departures back into values. The reference is the same on both sides of a face, so it does not
 * diffuse. */
static void restore(const struct ccv_linear_stencil *stencil, ptrdiff_t line, const double *const reference[3],
                    bool ratio, bool corners) {
  const struct ccv_linear_stencil s = *stencil;
  for (ptrdiff_t i = -WIDTH; i <= s.n; i += WIDTH) {
    vec here = load(reference[1] + i), value[4];
    EACH (end, 2) {
      ptrdiff_t beside = i + 2 * end - 1;
      vec face = between(here, load(reference[1] + beside), ratio);
      if (corners) {
        EACH (up, 2)
          value[end + 2 * up] =
              between(face, between(load(reference[2 * up] + i), load(reference[2 * up] + beside), ratio), ratio);
      } else {
        value[CCV_WEST + end] = face;
        value[CCV_SOUTH + end] = between(here, load(reference[2 * end] + i), ratio);
      }
    }
    EACH (q, 4) {
      double *at = s.face_state[q] + line * LINE + i;
      store(at, ratio ? load(at) * value[q] : load(at) + value[q]);
    }
  }
}

const struct ccv_equilibrium_passes PASS(equilibrium_passes) = {deviate, restore};
