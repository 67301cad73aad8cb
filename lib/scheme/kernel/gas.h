/* What the passes of the built-in gases share. Each is compiled for four slots and for five, the last being pressure.
 */
#ifndef CCV_GAS_H
#define CCV_GAS_H

#include "scheme/kernel/vector.h"

enum { DENSITY, ALONG_1, ALONG_2, ROTATION, MOST_SLOTS = 5 };

/* Primitive variables from slots that hold conserved ones, with a positive density. */
INLINE void to_primitive(const struct ccv_gas *gas, ptrdiff_t slots, const vec *conserved, vec *primitive) {
  const ptrdiff_t last = slots - 1;
  vec per_density = 1 / conserved[DENSITY], kinetic[MOST_SLOTS];
  primitive[DENSITY] = conserved[DENSITY];
  EACH (c, last - 1) {
    primitive[ALONG_1 + c] = conserved[ALONG_1 + c] * per_density;
    kinetic[c] = conserved[ALONG_1 + c] * primitive[ALONG_1 + c];
  }
  vec twice_kinetic = slots == MOST_SLOTS ? kinetic[0] + kinetic[1] + kinetic[2] : kinetic[0] + kinetic[1];
  primitive[last] = gas->adiabatic ? (gas->gamma - 1) * (conserved[last] - 0.5 * twice_kinetic) : conserved[last];
}

/* The speed of sound in two states, with one division for both. */
INLINE void sound_speeds(double gamma, vec density_a, vec pressure_a, vec density_b, vec pressure_b, vec *a, vec *b) {
  vec shared = gamma / (density_a * density_b);
  *a = root(pressure_a * density_b * shared), *b = root(pressure_b * density_a * shared);
}

#endif
