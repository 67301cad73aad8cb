/* A flux's pass that reconstructs linearly too: the states at the faces never leave the registers.
 *
 * No reconstructed state can be inadmissible, so each direction stands alone. It gives the same bits as gas_reconstruct
 * and linear_flux_pass. */
#ifndef CCV_FUSED_FLUX_PASS_H
#define CCV_FUSED_FLUX_PASS_H

#include "kernel/limiter.h"
#include "kernel/riemann.h"

enum spacing { EVEN, FROM_WEIGHTS, FROM_OFFSETS };

struct row {
  struct ccv_faces faces;
  struct ccv_limiter limiter;
  struct settings settings;
  double gamma;
  enum spacing spacing;
  bool has_orbital_velocity;
};

/* The states at the lower and the upper face of a vector of cells, each with its speed of sound. */
INLINE void reconstruct_cells(const struct row *row, ptrdiff_t i, vec lower[MAX_RECONSTRUCTED + 1],
                              vec upper[MAX_RECONSTRUCTED + 1]) {
  const ptrdiff_t reconstructed = row->settings.reconstructed, last = reconstructed - 1, d = row->faces.direction;
  const bool even = row->spacing == EVEN;
  const struct weights weights =
      row->spacing == FROM_OFFSETS ? weights_from_offsets(&row->limiter, i) : weights_at(&row->limiter, even, i);
  vec shared = ZERO;
  EACH (index, reconstructed) { /* the density and the pressure first */
    ptrdiff_t k = index == 0 ? DENSITY : reconstructed - index, at = k * LINE + i;
    vec here = load(row->faces.cells[1] + at), rise[2];
    reach(&weights, even, load_once(row->faces.cells[1 - d] + at - !d), here,
          load_once(row->faces.cells[1 + d] + at + !d), rise);
    lower[k] = here - rise[0];
    upper[k] = here + rise[1];
    /* Here its operands are ready, and the other slopes fill the wait for it. */
    if (index == reconstructed - 3) shared = shared_quotient(row->gamma, lower[DENSITY], upper[DENSITY]);
  }
  lower[reconstructed] = sound_speed(lower[last], upper[DENSITY], shared);
  upper[reconstructed] = sound_speed(upper[last], lower[DENSITY], shared);
}

/* The two sides of a vector of faces. The left one was reconstructed with the cells before: along x1 it is in
 * `carried`, and along x2 in the faces' left face states. Both then take the states for the next faces. */
INLINE void find_sides(const struct row *row, vec carried[MAX_RECONSTRUCTED + 1], ptrdiff_t i, struct side side[2]) {
  const ptrdiff_t reconstructed = row->settings.reconstructed, d = row->faces.direction;
  vec left[MAX_RECONSTRUCTED + 1], lower[MAX_RECONSTRUCTED + 1], upper[MAX_RECONSTRUCTED + 1];
  reconstruct_cells(row, i, lower, upper);
  EACH (k, reconstructed + 1) {
    if (d) {
      left[k] = load(row->faces.left[0] + k * LINE + i);
      store(row->faces.left[0] + k * LINE + i, upper[k]);
    } else {
      left[k] = shifted(carried[k], upper[k]);
      carried[k] = upper[k];
    }
  }
  side[0] = side_of(left, reconstructed, d);
  side[1] = side_of(lower, reconstructed, d);
}

/* Where `kind` is a wall's, the side beyond the lower or upper end of the mesh becomes the other's mirror image. */
INLINE void mirror_kind(vec kind, ptrdiff_t end, struct side side[2]) {
  const struct side inner = side[!end], ghost = side[end];
  const vec slip = only(equal(kind, splat(CUCURV_BOUNDARY_WALL)), splat(1)) -
                   only(equal(kind, splat(CUCURV_BOUNDARY_NO_SLIP)), splat(1));
  const truth mirrored = equal(vabs(slip), splat(1));
  side[end] = (struct side){
      choose(mirrored, inner.density, ghost.density),        choose(mirrored, -inner.normal, ghost.normal),
      choose(mirrored, slip * inner.tangent, ghost.tangent), choose(mirrored, slip * inner.rotation, ghost.rotation),
      choose(mirrored, inner.pressure, ghost.pressure),      choose(mirrored, inner.sound, ghost.sound)};
}

INLINE vec in_lane(double value, ptrdiff_t lane) {
  static const double one[2 * CCV_LANES] = {[CCV_LANES] = 1};
  return value * load(one + CCV_LANES - lane);
}

/* A flux waits for a division, a root and another division in turn. The next faces are reconstructed meanwhile. */
INLINE void cross_row(struct row row, int direction, enum spacing spacing) {
  const double *const *walls = row.faces.mirror_kind;
  vec unused[MAX_RECONSTRUCTED + 1], carried[MAX_RECONSTRUCTED + 1];
  struct side next[2];
  row.faces.direction = direction;
  row.limiter.bounded = true;
  row.spacing = spacing;
  if (!direction) reconstruct_cells(&row, -WIDTH, unused, carried);
  find_sides(&row, carried, 0, next);
  if (!direction && walls[0]) mirror_kind(in_lane(*walls[0], 0), 0, next);
  ptrdiff_t i = 0;
  for (; i + WIDTH < row.faces.n; i += WIDTH) {
    struct side side[2] = {next[0], next[1]};
    const struct waves waves = find_waves(&row.faces, side, 1, direction && row.has_orbital_velocity, i);
    prefetch_ahead(row.faces.prefetch, i);
    find_sides(&row, carried, i + WIDTH, next);
    store_fluxes(&row.faces, &row.settings, &waves, side, i);
  }
  if (!direction && walls[1]) mirror_kind(in_lane(*walls[1], row.faces.n - 1 - i), 1, next);
  const struct waves waves = find_waves(&row.faces, next, 1, direction && row.has_orbital_velocity, i);
  prefetch_ahead(row.faces.prefetch, i);
  store_fluxes(&row.faces, &row.settings, &waves, next, i);
}

/* A row of faces along x2 that lies on a wall. */
INLINE void cross_wall(struct row row, enum spacing spacing) {
  row.faces.direction = 1;
  row.limiter.bounded = true;
  row.spacing = spacing;
  for (ptrdiff_t i = 0; i < row.faces.n; i += WIDTH) {
    struct side side[2];
    find_sides(&row, NULL, i, side);
    EACH (end, 2)
      if (row.faces.mirror_kind[end]) mirror_kind(load(row.faces.mirror_kind[end] + i), end, side);
    const struct waves waves = find_waves(&row.faces, side, 1, row.has_orbital_velocity, i);
    store_fluxes(&row.faces, &row.settings, &waves, side, i);
  }
}

INLINE void cross(struct row row, enum spacing spacing) {
  if (row.faces.direction)
    cross_row(row, 1, spacing);
  else
    cross_row(row, 0, spacing);
}

/* The settings that matter most to speed get a loop of their own. */
INLINE void cross_by_settings(const struct ccv_gas *gas, const struct ccv_faces *faces,
                              const struct ccv_limiter *limiter, ptrdiff_t reconstructed) {
  const enum spacing spacing = !limiter->offset[1] ? EVEN : limiter->is_weighed ? FROM_WEIGHTS : FROM_OFFSETS;
  struct row row = {*faces, *limiter, settings_of(gas, reconstructed), gas->gamma, EVEN, faces->orbital_velocity};
  row.settings.has_moment_arms = true;
  if (RARELY(faces->direction && (faces->mirror_kind[0] || faces->mirror_kind[1]))) {
    cross_wall(row, spacing);
    return;
  }
  if (!gas->adiabatic) {
    row.settings.adiabatic = false;
    if (reconstructed < MAX_RECONSTRUCTED && faces->orbital_velocity && spacing == EVEN) /* a disk, round its rings */
    {
      row.has_orbital_velocity = true;
      cross_row(row, 1, EVEN);
    } else if (reconstructed < MAX_RECONSTRUCTED && !faces->direction && spacing == FROM_WEIGHTS) /* and across them */
      cross_row(row, 0, FROM_WEIGHTS);
    else
      cross(row, spacing);
    return;
  }
  row.settings.adiabatic = true;
  row.has_orbital_velocity = false;
  if (faces->orbital_velocity) {
    row.has_orbital_velocity = true;
    cross_row(row, 1, spacing);
  } else if (spacing == EVEN)
    cross(row, EVEN);
  else if (spacing == FROM_WEIGHTS)
    cross(row, FROM_WEIGHTS);
  else
    cross(row, FROM_OFFSETS);
}

/* Along x2 the faces' left states hold the upper states of the row below, and are replaced by this row's; no other face
 * state is used. */
static void fused_flux_pass(const struct ccv_gas *gas, const struct ccv_faces *faces,
                            const struct ccv_limiter *limiter) {
  if (gas->rotating)
    cross_by_settings(gas, faces, limiter, MAX_RECONSTRUCTED);
  else
    cross_by_settings(gas, faces, limiter, MAX_RECONSTRUCTED - 1);
}

#endif
