/* The equations of state that the passes inline. Heat is the internal energy in a unit of volume.
 *
 * For any other gas the ratio is 2, so that what a pass takes for the pressure is the heat; see fluid/general_gas.c. */
#ifndef CCV_THERMODYNAMICS_H
#define CCV_THERMODYNAMICS_H

#include "kernel/vector.h"

/* A compiler may divide by this before it knows that the gas is not isothermal. */
INLINE double pressure_per_heat(const struct ccv_gas *gas) { return ccv_max(gas->gamma - 1, 0x1p-52); }

INLINE vec sound_speed_of(const struct ccv_gas *gas, vec density, vec pressure) {
  return vsqrt(gas->gamma * pressure / density);
}

/* The speeds of sound of two states share one division. */
INLINE vec shared_quotient(double gamma, vec density_a, vec density_b) { return gamma / (density_a * density_b); }
INLINE vec sound_speed(vec pressure, vec other_density, vec shared) { return vsqrt(pressure * other_density * shared); }

/* The energy of a gas whose heat has been changed. It keeps enough that rounding cannot take its pressure away. */
INLINE vec total_energy(vec heat, vec kinetic) { return kinetic + vmax(heat, 0x1p-44 * kinetic); }

#endif
