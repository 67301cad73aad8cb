/* A flux's pass for the linear reconstruction, whose face states have their speeds of sound. */
#ifndef CCV_LINEAR_FLUX_PASS_H
#define CCV_LINEAR_FLUX_PASS_H

#include "kernel/riemann.h"

INLINE void find_fluxes(const struct ccv_faces faces, struct settings settings, bool adiabatic,
                        bool has_orbital_velocity) {
  settings.adiabatic = adiabatic;
  settings.has_moment_arms = true;
  for (ptrdiff_t i = 0; i < faces.n; i += WIDTH) {
    struct side side[2];
    prefetch_ahead(faces.prefetch, i);
    EACH (k, 2) side[k] = side_with_sound((k ? faces.right : faces.left)[0] + i, &settings, faces.direction);
    const struct waves waves = find_waves(&faces, side, 1, has_orbital_velocity, i);
    store_fluxes(&faces, &settings, &waves, side, i);
  }
}

/* The settings that matter most to speed get a loop of their own. */
INLINE void fluxes_by_settings(const struct ccv_gas *gas, const struct ccv_faces *faces, ptrdiff_t reconstructed) {
  const struct settings settings = settings_of(gas, reconstructed);
  if (!gas->adiabatic)
    find_fluxes(*faces, settings, false, faces->orbital_velocity);
  else if (faces->orbital_velocity)
    find_fluxes(*faces, settings, true, true);
  else
    find_fluxes(*faces, settings, true, false);
}

static void linear_flux_pass(const struct ccv_gas *gas, const struct ccv_faces *faces) {
  if (gas->rotating)
    fluxes_by_settings(gas, faces, MAX_RECONSTRUCTED);
  else
    fluxes_by_settings(gas, faces, MAX_RECONSTRUCTED - 1);
}

#endif
