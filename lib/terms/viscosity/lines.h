/* What the passes of both forms of the stress share. */
#ifndef CCV_VISCOUS_LINES_H
#define CCV_VISCOUS_LINES_H

#include "kernel/gas.h"

#define AT(lines, line) load((lines) + (line)*LINE)

INLINE void subtract(double *at, vec value) { store(at, load(at) - value); }

/* The harmonic mean, so that thin gas is not shaken by dense gas beside it. */
INLINE vec viscosity_between(vec left, vec right) {
  const vec sum = left + right;
  return 2 * (left * right) / choose(above(sum, ZERO), sum, splat(1));
}

#endif
