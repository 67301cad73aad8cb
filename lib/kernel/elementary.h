/* Exponentials and logarithms of vectors, within a few units in the last place. They are plain arithmetic, so that they
 * give the same bits on every instruction set, which libm's need not. */
#ifndef CCV_ELEMENTARY_H
#define CCV_ELEMENTARY_H

#include "kernel/vector.h"

typedef uint64_t vec_bits __attribute__((vector_size(sizeof(vec))));

/* The first has trailing zeros, so that its product with an exponent is exact. */
#define LN2_HIGH 0x1.62e42feep-1
#define LN2_LOW 0x1.a39ef35793c76p-33

/* exp(x) = scale (1 + excess), where the scale is a power of two. */
struct exponential {
  vec scale, excess;
};

/* For |x| up to 700. Taylor's series, after whole multiples of ln 2 are taken out. */
INLINE struct exponential split_exp(vec x) {
  const vec biased = x * M_LOG2E + (0x1.8p52 + 1023), whole = biased - (0x1.8p52 + 1023);
  const vec r = (x - whole * LN2_HIGH) - whole * LN2_LOW, r2 = r * r;
  vec even = splat(1 / 479001600.), odd = splat(1 / 6227020800.);
  even = even * r2 + 1 / 3628800.;
  odd = odd * r2 + 1 / 39916800.;
  even = even * r2 + 1 / 40320.;
  odd = odd * r2 + 1 / 362880.;
  even = even * r2 + 1 / 720.;
  odd = odd * r2 + 1 / 5040.;
  even = even * r2 + 1 / 24.;
  odd = odd * r2 + 1 / 120.;
  even = even * r2 + 1 / 2.;
  odd = odd * r2 + 1 / 6.;
  return (struct exponential){(vec)((vec_bits)biased << 52), r + r2 * (even + r * odd)};
}

INLINE vec exp_of(struct exponential e) { return e.scale + e.scale * e.excess; }
INLINE vec expm1_of(struct exponential e) { return (e.scale - 1) + e.scale * e.excess; }

/* ln((1 + s) / (1 - s)), for |s| up to 0.172. */
INLINE vec twice_atanh(vec s) {
  const vec s2 = s * s, s4 = s2 * s2;
  vec even = splat(2 / 19.), odd = splat(2 / 21.);
  even = even * s4 + 2 / 15.;
  odd = odd * s4 + 2 / 17.;
  even = even * s4 + 2 / 11.;
  odd = odd * s4 + 2 / 13.;
  even = even * s4 + 2 / 7.;
  odd = odd * s4 + 2 / 9.;
  even = even * s4 + 2 / 3.;
  odd = odd * s4 + 2 / 5.;
  return 2 * s + s * s2 * (even + s2 * odd);
}

/* ln(x + rest), for a positive x and a rest that is lost in its rounding. It must be a normal number below 2^1022. */
INLINE vec log_of_sum(vec x, vec rest) {
  const vec_bits biased = (vec_bits)(x * M_SQRT2) >> 52;
  const vec whole = (vec)(biased | (vec_bits)splat(0x1p52)) - (0x1p52 + 1023), per_scale = (vec)((2046 - biased) << 52);
  const vec excess = (x * per_scale - 1) + rest * per_scale;
  return whole * LN2_HIGH + (twice_atanh(excess / (2 + excess)) + whole * LN2_LOW);
}

INLINE vec vlog(vec x) { return log_of_sum(x, ZERO); }
INLINE vec vlog1p(vec x) { return log_of_sum(1 + x, x - ((1 + x) - 1)); }

#endif
