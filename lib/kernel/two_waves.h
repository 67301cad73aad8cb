/* The flux between two waves, on which several fluxes build. */
#ifndef CCV_TWO_WAVES_H
#define CCV_TWO_WAVES_H

#include "kernel/riemann.h"

/* If it carries the shear, the tangential momentum rides on the mass flux. */
INLINE struct flux two_wave_flux(const struct settings *settings, const struct face *face, bool carries_shear) {
  const struct waves *waves = &face->waves;
  const struct side l = face->left, r = face->right;
  const vec radius = face->radius;
  vec from_left = waves->left * (l.normal - waves->minus), from_right = waves->right * (waves->plus - r.normal);
  vec mass_left = from_left * l.density, mass_right = from_right * r.density;
  vec speed_left = l.normal * l.normal + l.tangent * l.tangent,
      speed_right = r.normal * r.normal + r.tangent * r.tangent;
  /* Written so that equal pressures give that pressure, to the bit. */
  vec lower = vmin(l.pressure, r.pressure);
  vec pressure = lower + (waves->left * (l.pressure - lower) - waves->right * (r.pressure - lower));

  struct flux flux = {.mass = mass_left + mass_right};
  truth rightward = above(flux.mass, ZERO);
  flux.normal = (mass_left * l.normal + mass_right * r.normal) + pressure;
  flux.tangent = carries_shear ? flux.mass * choose(rightward, l.tangent, r.tangent)
                               : mass_left * l.tangent + mass_right * r.tangent;
  vec kinetic = mass_left * speed_left + mass_right * speed_right;
  if (settings->reconstructed == MAX_RECONSTRUCTED && (settings->has_moment_arms || carries_shear)) {
    /* Angular momentum rides on the mass flux, and its kinetic energy with it. */
    vec velocity = choose(rightward, l.rotation, r.rotation) * radius, momentum = flux.mass * velocity;
    flux.rotation = momentum * radius;
    kinetic += momentum * velocity;
  } else if (settings->reconstructed == MAX_RECONSTRUCTED) {
    flux.rotation = mass_left * l.rotation + mass_right * r.rotation;
    kinetic += mass_left * l.rotation * l.rotation + mass_right * r.rotation * r.rotation;
  }
  vec heat = weighted_heat(settings, face, from_left, from_right);
  vec work = waves->left * l.pressure * l.normal - waves->right * r.pressure * r.normal;
  flux.energy = 0.5 * kinetic + heat + work;
  return flux;
}

#endif
