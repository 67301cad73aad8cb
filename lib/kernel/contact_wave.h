/* The flux that keeps contact and shear waves sharp. */
#ifndef CCV_CONTACT_WAVE_H
#define CCV_CONTACT_WAVE_H

#include "kernel/two_waves.h"

/* Toro's HLLC, in a form that gives a contact at rest no flux but its pressure. */
INLINE struct flux hllc(const struct settings *settings, const struct face *face) {
  const struct waves *waves = &face->waves;
  const struct side l = face->left, r = face->right;
  const vec radius = face->radius;
  vec swept_left = l.density * (waves->slowest - l.normal), swept_right = r.density * (waves->fastest - r.normal);
  vec contact =
      ((r.pressure - l.pressure) + (swept_left * l.normal - swept_right * r.normal)) / (swept_left - swept_right);
  truth left = above(contact, waves->orbital_velocity);
  struct side s = {choose(left, l.density, r.density),   choose(left, l.normal, r.normal),
                   choose(left, l.tangent, r.tangent),   choose(left, l.rotation, r.rotation) * radius,
                   choose(left, l.pressure, r.pressure), ZERO};
  vec wave = choose(left, waves->slowest, waves->fastest), swept = choose(left, swept_left, swept_right);
  vec pressure =
      0.5 * ((l.pressure + swept_left * (contact - l.normal)) + (r.pressure + swept_right * (contact - r.normal)));

  /* Beyond the outer waves the upwind state itself is at the face. */
  truth within = both(above(waves->fastest, waves->orbital_velocity), above(waves->orbital_velocity, waves->slowest));
  contact = choose(within, contact, s.normal);
  pressure = choose(within, pressure, s.pressure);
  vec share = (contact - waves->orbital_velocity) / (wave - contact),
      speed = s.normal * s.normal + s.tangent * s.tangent;
  struct flux flux = {.mass = share * swept};
  flux.normal = flux.mass * contact + pressure;
  flux.tangent = flux.mass * s.tangent;
  if (settings->reconstructed == MAX_RECONSTRUCTED) {
    flux.rotation = flux.mass * s.rotation * radius;
    speed += s.rotation * s.rotation;
  }
  vec energy = chosen_heat(settings, face, left) + 0.5 * s.density * speed;
  flux.energy =
      share * (energy * (wave - s.normal) + (contact - s.normal) * (swept * contact + s.pressure)) + pressure * contact;
  return flux;
}

/* A barotropic gas has no contact, so it has the shear alone restored. */
INLINE struct flux contact_flux(const struct settings *settings, const struct face *face) {
  return settings->adiabatic ? hllc(settings, face) : two_wave_flux(settings, face, true);
}

#endif
