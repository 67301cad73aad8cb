/* What the passes of the built-in gases share. Each is compiled for four slots and for five, the last being pressure.
 */
#ifndef CCV_GAS_H
#define CCV_GAS_H

#include "scheme/kernel/vector.h"

enum { DENSITY, ALONG_1, ALONG_2, ROTATION, MOST_SLOTS = 5 };

/* Primitive variables from slots that hold conserved ones, and the inverse of their density. */
INLINE void divide_out(const struct ccv_gas *gas, ptrdiff_t slots, const vec *conserved, vec per_density,
                       vec *primitive) {
  const ptrdiff_t last = slots - 1;
  vec kinetic[MOST_SLOTS];
  primitive[DENSITY] = conserved[DENSITY];
  EACH (c, last - 1) {
    primitive[ALONG_1 + c] = conserved[ALONG_1 + c] * per_density;
    kinetic[c] = conserved[ALONG_1 + c] * primitive[ALONG_1 + c];
  }
  vec twice_kinetic = slots == MOST_SLOTS ? kinetic[0] + kinetic[1] + kinetic[2] : kinetic[0] + kinetic[1];
  primitive[last] = gas->adiabatic ? (gas->gamma - 1) * (conserved[last] - 0.5 * twice_kinetic) : conserved[last];
}

INLINE void to_primitive(const struct ccv_gas *gas, ptrdiff_t slots, const vec *conserved, vec *primitive) {
  divide_out(gas, slots, conserved, 1 / conserved[DENSITY], primitive);
}

/* The speeds of sound of two states share one division. */
INLINE vec shared_quotient(double gamma, vec density_a, vec density_b) { return gamma / (density_a * density_b); }
INLINE vec sound_speed(vec pressure, vec other_density, vec shared) { return root(pressure * other_density * shared); }

#endif
