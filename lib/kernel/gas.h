/* What the passes of the built-in gases share. Each is compiled for four reconstructed variables and for five, the last
 * being pressure.
 */
#ifndef CCV_GAS_H
#define CCV_GAS_H

#include "kernel/thermodynamics.h"

enum { DENSITY, ALONG_1, ALONG_2, ROTATION, MAX_RECONSTRUCTED = 5 };

/* Primitive variables from conserved ones with plain momenta, and the inverse of their density. */
INLINE void divide_out(const struct ccv_gas *gas, ptrdiff_t reconstructed, const vec *conserved, vec per_density,
                       vec *primitive) {
  const ptrdiff_t last = reconstructed - 1;
  vec kinetic[MAX_RECONSTRUCTED];
  primitive[DENSITY] = conserved[DENSITY];
  EACH (c, last - 1) {
    primitive[ALONG_1 + c] = conserved[ALONG_1 + c] * per_density;
    kinetic[c] = conserved[ALONG_1 + c] * primitive[ALONG_1 + c];
  }
  vec twice_kinetic =
      reconstructed == MAX_RECONSTRUCTED ? kinetic[0] + kinetic[1] + kinetic[2] : kinetic[0] + kinetic[1];
  primitive[last] = gas->adiabatic ? pressure_per_heat(gas) * (conserved[last] - 0.5 * twice_kinetic) : conserved[last];
}

INLINE void to_primitive(const struct ccv_gas *gas, ptrdiff_t reconstructed, const vec *conserved, vec *primitive) {
  divide_out(gas, reconstructed, conserved, 1 / conserved[DENSITY], primitive);
}

/* Whether a state with plain momenta is admissible and above the floors, with room to spare for rounding, and without a
 * division. */
INLINE truth is_safe(const struct ccv_gas *gas, ptrdiff_t reconstructed, const vec *u) {
  vec momentum = u[ALONG_1] * u[ALONG_1] + u[ALONG_2] * u[ALONG_2];
  if (reconstructed == MAX_RECONSTRUCTED) momentum += u[ROTATION] * u[ROTATION];
  truth dense = above(u[DENSITY], splat(gas->least_density));
  if (!gas->adiabatic) return both(dense, above(splat(INFINITY), u[DENSITY] + momentum));
  vec most_momentum =
      u[DENSITY] * ((2 - 0x1p-46) * u[reconstructed - 1] - 2 * gas->least_pressure / pressure_per_heat(gas));
  return both(dense, both(above(most_momentum, momentum), above(splat(INFINITY), most_momentum)));
}

/* Widens a span by some lanes of the vector that starts at cell i. The vectors come in order. */
INLINE void note_suspects(unsigned unsafe, ptrdiff_t i, struct ccv_span *span) {
  if (!RARELY(unsafe)) return;
  if (!span->end) span->first = i + __builtin_ctz(unsafe);
  span->end = i + 32 - __builtin_clz(unsafe);
}

/* Stores the speeds of sound of two of a cell's face states. */
INLINE void store_sound_speeds(double gamma, const vec density[4], const vec pressure[4], ptrdiff_t a, ptrdiff_t b,
                               double *const face_state[4], ptrdiff_t at) {
  const vec shared = shared_quotient(gamma, density[a], density[b]);
  store(face_state[a] + at, sound_speed(pressure[a], density[b], shared));
  store(face_state[b] + at, sound_speed(pressure[b], density[a], shared));
}

#endif
