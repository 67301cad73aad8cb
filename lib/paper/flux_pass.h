/* A flux's pass for the paper's scheme. The face states have their speeds of sound. */
#ifndef CCV_PAPER_FLUX_PASS_H
#define CCV_PAPER_FLUX_PASS_H

#include "kernel/riemann.h"
#include "paper/paper.h"

/* Area times flux by the trapezoidal rule, whose two ends have areas of their own. */
INLINE struct flux trapezoid(const struct ccv_faces *faces, const struct flux end[2], ptrdiff_t i) {
  const vec area = load(faces->area + (i & faces->mask)), skew = load(faces->skew + (i & faces->mask));
#define ACROSS(part) (area * (0.5 * (end[0].part + end[1].part)) + skew * (end[0].part - end[1].part))
  return (struct flux){ACROSS(mass), ACROSS(normal), ACROSS(tangent), ACROSS(rotation), ACROSS(energy)};
#undef ACROSS
}

/* Both ends of a face have the same pair of wave speeds. */
INLINE void find_fluxes(const struct ccv_faces faces, struct settings settings, bool adiabatic, bool has_moment_arms,
                        ptrdiff_t ends, bool has_orbital_velocity) {
  settings.adiabatic = adiabatic;
  settings.has_moment_arms = has_moment_arms;
  for (ptrdiff_t i = 0; i < faces.n; i += WIDTH) {
    struct side side[4];
    struct flux flux[2];
    prefetch_ahead(faces.prefetch, i);
    EACH (k, 2 * ends)
      side[k] = side_with_sound((k % 2 ? faces.right : faces.left)[k / 2] + i, &settings, faces.direction);
    const struct waves waves = find_waves(&faces, side, ends, has_orbital_velocity, i);
    EACH (end, ends) flux[end] = flux_between(&faces, &settings, &waves, side + 2 * end, faces.radius[end], i);
    store_flux(&faces, &settings, ends == 2 ? trapezoid(&faces, flux, i) : times_area(&faces, flux[0], i), i);
  }
}

/* The settings that matter most to speed get a loop of their own. */
INLINE void fluxes_by_settings(const struct ccv_gas *gas, const struct ccv_faces *faces, ptrdiff_t reconstructed) {
  const struct settings settings = settings_of(gas, reconstructed);
  const bool has_orbital_velocity = faces->orbital_velocity;
  if (faces->ends == 2 && gas->adiabatic)
    find_fluxes(*faces, settings, true, gas->has_moment_arms, 2, has_orbital_velocity);
  else if (faces->ends == 2)
    find_fluxes(*faces, settings, false, gas->has_moment_arms, 2, has_orbital_velocity);
  else if (gas->adiabatic && !has_orbital_velocity)
    find_fluxes(*faces, settings, true, false, 1, false);
  else
    find_fluxes(*faces, settings, gas->adiabatic, false, 1, has_orbital_velocity);
}

static void flux_pass(const struct ccv_gas *gas, const struct ccv_faces *faces) {
  if (gas->rotating)
    fluxes_by_settings(gas, faces, MAX_RECONSTRUCTED);
  else
    fluxes_by_settings(gas, faces, MAX_RECONSTRUCTED - 1);
}

#endif
