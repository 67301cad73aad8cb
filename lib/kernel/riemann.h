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
  double per_gamma_less_1;
  bool adiabatic, balanced, has_orbits;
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
  return (struct settings){reconstructed, gas->adiabatic ? 1 / (gas->gamma - 1) : 0, gas->adiabatic, gas->balanced,
                           gas->has_orbits};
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
  waves.minus = slowest, waves.plus = fastest, waves.left = plus * inverse, waves.right = minus * inverse;
  return waves;
}

/* Stores area times flux. */
INLINE void store_fluxes(const struct ccv_faces *faces, const struct settings *settings, const struct waves *waves,
                         const struct side *side, ptrdiff_t ends, ptrdiff_t i) {
  const ptrdiff_t reconstructed = settings->reconstructed, direction = faces->direction, at = i & faces->mask;
  vec value[2][MAX_RECONSTRUCTED];
  EACH (end, ends) {
    vec radius = reconstructed == MAX_RECONSTRUCTED && settings->balanced ? load(faces->radius[end] + at) : splat(1);
    const struct face face = {faces, i, side[2 * end], side[2 * end + 1], *waves, radius};
    const struct flux flux = numerical_flux(settings, &face);
    value[end][DENSITY] = flux.mass, value[end][ALONG_1] = flux.normal, value[end][ALONG_2] = flux.tangent;
    value[end][ROTATION] = flux.rotation, value[end][reconstructed - 1] = flux.energy;
  }
  vec area = load(faces->area + at);
  EACH (k, reconstructed) {
    ptrdiff_t line = k == ALONG_1 ? ALONG_1 + direction : k == ALONG_2 ? ALONG_2 - direction : k;
    vec total = ends == 1
                    ? area * value[0][k]
                    : area * (0.5 * (value[0][k] + value[1][k])) + load(faces->skew + at) * (value[0][k] - value[1][k]);
    if (k < reconstructed - 1 || settings->adiabatic) store(faces->flux + line * LINE + i, total);
  }
}

#endif
