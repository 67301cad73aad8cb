/* The pass that every flux has. It takes face states without their speeds of sound, from any reconstruction. */
#ifndef CCV_FLUX_PASS_H
#define CCV_FLUX_PASS_H

#include "kernel/riemann.h"

INLINE void find_sound_speeds(const struct ccv_faces *faces, ptrdiff_t reconstructed, double gamma, ptrdiff_t i,
                              vec sound[2]) {
  const double *left = faces->left[0] + i, *right = faces->right[0] + i;
  vec shared = shared_quotient(gamma, load(left), load(right));
  sound[0] = sound_speed(load(left + (reconstructed - 1) * LINE), load(right), shared);
  sound[1] = sound_speed(load(right + (reconstructed - 1) * LINE), load(left), shared);
}

/* The next faces' speeds of sound are found while the flux waits for its divisions. */
INLINE void flux_along_row(struct ccv_faces faces, const struct settings settings, double gamma, int direction,
                           bool has_orbital_velocity) {
  vec sound[2];
  faces.direction = direction;
  find_sound_speeds(&faces, settings.reconstructed, gamma, 0, sound);
  for (ptrdiff_t i = 0; i < faces.n; i += WIDTH) {
    struct side side[2];
    EACH (k, 2) side[k] = side_at((k ? faces.right : faces.left)[0] + i, settings.reconstructed, direction, sound[k]);
    const struct waves waves = find_waves(&faces, side, 1, has_orbital_velocity, i);
    prefetch_ahead(faces.prefetch, i);
    if (!RARELY(i + WIDTH >= faces.n)) find_sound_speeds(&faces, settings.reconstructed, gamma, i + WIDTH, sound);
    store_fluxes(&faces, &settings, &waves, side, i);
  }
}

INLINE void flux_by_direction(const struct ccv_gas *gas, const struct ccv_faces *faces, ptrdiff_t reconstructed,
                              bool adiabatic) {
  struct settings settings = settings_of(gas, reconstructed);
  settings.adiabatic = adiabatic;
  settings.has_moment_arms = true;
  if (!faces->direction)
    flux_along_row(*faces, settings, gas->gamma, 0, false);
  else if (!faces->orbital_velocity)
    flux_along_row(*faces, settings, gas->gamma, 1, false);
  else
    flux_along_row(*faces, settings, gas->gamma, 1, true);
}

/* With the speeds of sound and the heat that an equation of state has given. */
INLINE void general_flux(const struct ccv_gas *gas, const struct ccv_faces faces, ptrdiff_t reconstructed) {
  struct settings settings = settings_of(gas, reconstructed);
  settings.has_moment_arms = settings.has_heat_lines = true;
  for (ptrdiff_t i = 0; i < faces.n; i += WIDTH) {
    struct side side[2];
    prefetch_ahead(faces.prefetch, i);
    EACH (k, 2)
      side[k] =
          side_at((k ? faces.right : faces.left)[0] + i, reconstructed, faces.direction, load(faces.sound[k] + i));
    const struct waves waves = find_waves(&faces, side, 1, faces.orbital_velocity, i);
    store_fluxes(&faces, &settings, &waves, side, i);
  }
}

static void flux_pass(const struct ccv_gas *gas, const struct ccv_faces *faces) {
  if (faces->sound[0] && gas->rotating)
    general_flux(gas, *faces, MAX_RECONSTRUCTED);
  else if (faces->sound[0])
    general_flux(gas, *faces, MAX_RECONSTRUCTED - 1);
  else if (gas->rotating && gas->adiabatic)
    flux_by_direction(gas, faces, MAX_RECONSTRUCTED, true);
  else if (gas->rotating)
    flux_by_direction(gas, faces, MAX_RECONSTRUCTED, false);
  else if (gas->adiabatic)
    flux_by_direction(gas, faces, MAX_RECONSTRUCTED - 1, true);
  else
    flux_by_direction(gas, faces, MAX_RECONSTRUCTED - 1, false);
}

#endif
