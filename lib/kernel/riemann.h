/* A built-in gas's flux through a vector of faces. Every sum pairs left with right, so that mirror images agree to the
 * bit. */
#ifndef CCV_RIEMANN_H
#define CCV_RIEMANN_H

#include "kernel/gas.h"

/* A state on one side of a face. */
struct side {
  vec density, normal, tangent, rotation, pressure, sound;
};

/* The flux of each conserved variable through it. */
struct flux {
  vec mass, normal, tangent, rotation, energy;
};

/* The least and greatest wave speed, and the face's own. */
struct waves {
  vec slowest, fastest, orbital_velocity;
  /* For a flux of two waves: the speeds a- and a+, which enclose the face's, and a+ and a- over their difference. */
  vec minus, plus, left, right;
};

struct settings {
  ptrdiff_t reconstructed;
  double heat_per_pressure;
  bool adiabatic, has_moment_arms, has_orbits;
  bool has_heat_lines; /* the equation of state is not inlined */
};

/* The faces of a row from i on. */
struct face {
  const struct ccv_faces *row;
  ptrdiff_t i;
  struct side left, right;
  struct waves waves;
  vec radius; /* the rotation times this is a velocity */
};

/* Each file in flux/ defines this: the flux in the frame of the face, of the conserved variables of the mesh's. */
INLINE struct flux numerical_flux(const struct settings *settings, const struct face *face);

INLINE struct settings settings_of(const struct ccv_gas *gas, ptrdiff_t reconstructed) {
  return (struct settings){reconstructed,   gas->adiabatic ? 1 / pressure_per_heat(gas) : 0,
                           gas->adiabatic,  gas->has_moment_arms,
                           gas->has_orbits, false};
}

/* The heat of the two states, each with a weight. */
INLINE vec weighted_heat(const struct settings *settings, const struct face *face, vec of_left, vec of_right) {
  if (settings->has_heat_lines)
    return of_left * load(face->row->heat[0] + face->i) + of_right * load(face->row->heat[1] + face->i);
  return (of_left * face->left.pressure + of_right * face->right.pressure) * settings->heat_per_pressure;
}

/* That of one of them. */
INLINE vec chosen_heat(const struct settings *settings, const struct face *face, truth left) {
  if (settings->has_heat_lines)
    return choose(left, load(face->row->heat[0] + face->i), load(face->row->heat[1] + face->i));
  return choose(left, face->left.pressure, face->right.pressure) * settings->heat_per_pressure;
}

/* From a face state's primitive variables, and the speed of sound after them. */
INLINE struct side side_of(const vec *w, ptrdiff_t reconstructed, ptrdiff_t direction) {
  return (struct side){w[DENSITY],
                       w[ALONG_1 + direction],
                       w[ALONG_2 - direction],
                       reconstructed == MAX_RECONSTRUCTED ? w[ROTATION] : ZERO,
                       w[reconstructed - 1],
                       w[reconstructed]};
}

INLINE struct side side_at(const double *face_state, ptrdiff_t reconstructed, ptrdiff_t direction, vec sound) {
  return (struct side){load(face_state),
                       load(face_state + (ALONG_1 + direction) * LINE),
                       load(face_state + (ALONG_2 - direction) * LINE),
                       reconstructed == MAX_RECONSTRUCTED ? load(face_state + ROTATION * LINE) : ZERO,
                       load(face_state + (reconstructed - 1) * LINE),
                       sound};
}

/* The same where the speed of sound follows the variables. */
INLINE struct side side_with_sound(const double *face_state, const struct settings *settings, ptrdiff_t direction) {
  return side_at(face_state, settings->reconstructed, direction, load(face_state + settings->reconstructed * LINE));
}

/* Steep slopes can make two face states part where their cells collide. If they part as fast as sound, the face has
 * no pressure left, and a strong shock in a soft gas stays in one cell for ever. So they may part at half of that. */
INLINE void limit_parting(const struct ccv_faces *faces, struct side side[2], ptrdiff_t i) {
  if (!faces->is_soft) return;
  const vec excess = (side[1].normal - side[0].normal) - 0.25 * (side[0].sound + side[1].sound);
  if (!RARELY(lanes(above(excess, ZERO)))) return;
  const ptrdiff_t d = faces->direction, at = (ALONG_1 + d) * LINE + i;
  const truth crossed =
      both(above(excess, ZERO), above(load(faces->cells[1 - d] + at - !d), load(faces->cells[1] + at)));
  side[0].normal = choose(crossed, side[0].normal + 0.5 * excess, side[0].normal);
  side[1].normal = choose(crossed, side[1].normal - 0.5 * excess, side[1].normal);
}

/* One pair of speeds for the face, from the left and right state at each of its ends. Stores the greater in size.
 * The states are limited first. */
INLINE struct waves find_waves(const struct ccv_faces *faces, struct side *side, ptrdiff_t ends,
                               bool has_orbital_velocity, ptrdiff_t i) {
  EACH (end, ends) limit_parting(faces, side + 2 * end, i);
  struct waves waves = {.orbital_velocity = has_orbital_velocity ? load(faces->orbital_velocity + i) : ZERO};
  EACH (k, 2 * ends) {
    vec normal = side[k].normal, sound = side[k].sound;
    waves.slowest = k ? vmin(waves.slowest, normal - sound) : normal - sound;
    waves.fastest = k ? vmax(waves.fastest, normal + sound) : normal + sound;
  }
  vec slowest = vmin(waves.slowest, waves.orbital_velocity), fastest = vmax(waves.fastest, waves.orbital_velocity);
  vec minus = has_orbital_velocity ? slowest - waves.orbital_velocity : slowest,
      plus = has_orbital_velocity ? fastest - waves.orbital_velocity : fastest;
  if (faces->speed) store(faces->speed + i, vmax(plus, -minus));
  vec inverse = 1 / (fastest - slowest);
  waves.minus = slowest;
  waves.plus = fastest;
  waves.left = plus * inverse;
  waves.right = minus * inverse;
  return waves;
}

INLINE struct flux flux_between(const struct ccv_faces *faces, const struct settings *settings,
                                const struct waves *waves, const struct side side[2], const double *radius,
                                ptrdiff_t i) {
  const bool is_angular = settings->reconstructed == MAX_RECONSTRUCTED && settings->has_moment_arms;
  const struct face face = {faces,   i,      side[0],
                            side[1], *waves, is_angular ? load(radius + (i & faces->mask)) : splat(1)};
  return numerical_flux(settings, &face);
}

INLINE struct flux times_area(const struct ccv_faces *faces, struct flux flux, ptrdiff_t i) {
  const vec area = load(faces->area + (i & faces->mask));
  return (struct flux){area * flux.mass, area * flux.normal, area * flux.tangent, area * flux.rotation,
                       area * flux.energy};
}

INLINE void store_flux(const struct ccv_faces *faces, const struct settings *settings, struct flux flux, ptrdiff_t i) {
  double *at = faces->flux + i;
  store(at + DENSITY * LINE, flux.mass);
  store(at + (ALONG_1 + faces->direction) * LINE, flux.normal);
  store(at + (ALONG_2 - faces->direction) * LINE, flux.tangent);
  if (settings->reconstructed == MAX_RECONSTRUCTED) store(at + ROTATION * LINE, flux.rotation);
  if (settings->adiabatic) store(at + (settings->reconstructed - 1) * LINE, flux.energy);
}

/* Stores area times flux, from the states at the middles of the faces. */
INLINE void store_fluxes(const struct ccv_faces *faces, const struct settings *settings, const struct waves *waves,
                         const struct side side[2], ptrdiff_t i) {
  store_flux(faces, settings, times_area(faces, flux_between(faces, settings, waves, side, faces->radius[0], i), i), i);
}

#endif
