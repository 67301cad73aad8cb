/* What the scheme itself computes for a custom physics, between the host's callbacks. */
#include "kernel/geometry.h"

INLINE int find_fluxes(const struct ccv_faces f, ptrdiff_t variables, bool contact, ptrdiff_t ends,
                       bool has_orbital_velocity, const double *const conserved_at[4], double *const given_at[4]) {
  const double *const conserved[4] = {conserved_at[0], conserved_at[1], conserved_at[2], conserved_at[3]};
  const double *const given[4] = {given_at[0], given_at[1], given_at[2], given_at[3]};
  unsigned not_finite = 0, parting = 0;
  for (ptrdiff_t i = 0; i < f.n; i += WIDTH) {
    prefetch_ahead(f.prefetch, i);
    vec orbital_velocity = has_orbital_velocity ? load(f.orbital_velocity + i) : ZERO, minus = ZERO, plus = ZERO,
        all = ZERO;
    vec sum[4], span[4];
    EACH (k, 2 * ends) {
      vec slowest = load(given[k] - 2 * LINE + i), fastest = load(given[k] - LINE + i);
      sum[k] = slowest + fastest, span[k] = fastest - slowest;
      all += sum[k];
      minus = vmin(minus, has_orbital_velocity ? slowest - orbital_velocity : slowest),
      plus = vmax(plus, has_orbital_velocity ? fastest - orbital_velocity : fastest);
    }
    EACH (end, ends) parting |= lanes(above(CCV_EXCESS_PARTING(sum + 2 * end, span + 2 * end), ZERO));
    if (f.speed) store(f.speed + i, vmax(plus, -minus));
    /* Where no wave moves, the flux is the mean of the two. */
    truth moves = above(plus, minus);
    vec inverse = 1 / ((plus - minus) + choose(moves, ZERO, splat(1))), damping = plus * minus * inverse;
    vec from_left = choose(moves, plus * inverse, splat(0.5)), from_right = choose(moves, minus * inverse, splat(-0.5));
    vec area = load(f.area + (i & f.mask));
    for (ptrdiff_t at = i; at < i + variables * LINE; at += LINE) {
      vec value[2];
      EACH (end, ends) {
        vec left = load(conserved[2 * end] + at), right = load(conserved[2 * end + 1] + at);
        vec flux_left = load(given[2 * end] + at), flux_right = load(given[2 * end + 1] + at), jump = right - left;
        if (has_orbital_velocity) flux_left -= orbital_velocity * left, flux_right -= orbital_velocity * right;
        if (contact) { /* Kurganov and Lin: the mean state between the waves gets a limited slope of its own. */
          vec mean = (from_left * right - from_right * left) - (flux_right - flux_left) * inverse;
          jump -= minmod(right - mean, mean - left);
        }
        value[end] = (from_left * flux_left - from_right * flux_right) + damping * jump;
      }
      vec total = ends == 1
                      ? area * value[0]
                      : area * (0.5 * (value[0] + value[1])) + load(f.skew + (i & f.mask)) * (value[0] - value[1]);
      all += total;
      store(f.flux + at, total);
    }
    not_finite |= failures(is_finite(all), f.n - i);
  }
  return (not_finite ? CCV_FLUX_NOT_FINITE : 0) | (parting ? CCV_FLUX_MAY_PART : 0);
}

/* Area times flux through each face. For the left and the right state at each end, `conserved` has its variables, and
 * `given` the host's fluxes, after two lines with the least and greatest eigenvalue. Returns what it noticed.
 */
int PASS(custom_flux)(const struct ccv_faces *faces, ptrdiff_t variables, bool contact, int ends,
                      const double *const conserved[4], double *const given[4]) {
  if (ends == 2) return find_fluxes(*faces, variables, contact, 2, faces->orbital_velocity, conserved, given);
  if (contact || faces->orbital_velocity)
    return find_fluxes(*faces, variables, contact, 1, faces->orbital_velocity, conserved, given);
  return find_fluxes(*faces, variables, false, 1, false, conserved, given);
}

INLINE void find_commutators(const struct ccv_cells cells, ptrdiff_t corner, bool balanced, double *out) {
  for (ptrdiff_t i = 0; i < cells.n; i += WIDTH) {
    vec commutator[4], per_volume = metric_at(cells.metric, CCV_PER_VOLUME, i);
    commutators_at(&cells, corner, balanced, i, commutator);
    EACH (c, 4) store(out + c * LINE + i, commutator[c] * (corner == MIDDLE ? per_volume : 4 * per_volume));
  }
}

/* Four lines of commutators, at a corner, or for -1 in the cell. The cell's source is the mean of its corners'. */
void PASS(commutators)(const struct ccv_cells *cells, int corner, bool balanced, double *out) {
  if (corner == MIDDLE)
    find_commutators(*cells, MIDDLE, balanced, out);
  else
    find_commutators(*cells, corner, balanced, out);
}

/* Adds to a component of momentum what the moment arms make of its fluxes along a direction. */
void PASS(add_moment_arm)(const struct ccv_cells *cells, ptrdiff_t variable, int direction, int component,
                          double *rate) {
  const struct ccv_cells c = *cells;
  for (ptrdiff_t i = 0; i < c.n; i += WIDTH) {
    vec with_arms = direction == component ? ring_inflow(&c, variable, i)
                                           : moment_arm_inflow(&c, variable, direction, component, i);
    vec gain = with_arms - inflow(&c, variable, direction, i);
    store(rate + i, load(rate + i) + gain * metric_at(c.metric, CCV_PER_VOLUME, i));
  }
}
