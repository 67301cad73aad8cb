/* What the scheme itself computes for a custom physics, between the host's callbacks. */
#include "kernel/geometry.h"

INLINE int find_fluxes(const struct ccv_faces f, ptrdiff_t variables, bool contact, ptrdiff_t ends,
                       bool has_orbital_velocity, const struct ccv_host_state states[4]) {
  const struct ccv_host_state state[4] = {states[0], states[1], states[2], states[3]};
  unsigned not_finite = 0, parting = 0;
  for (ptrdiff_t i = 0; i < f.n; i += WIDTH) {
    prefetch_ahead(f.prefetch, i);
    vec orbital_velocity = has_orbital_velocity ? load(f.orbital_velocity + i) : ZERO, minus = ZERO, plus = ZERO,
        all = ZERO;
    vec sum[4], span[4];
    EACH (k, 2 * ends) {
      vec slowest = load(state[k].slowest + i), fastest = load(state[k].fastest + i);
      sum[k] = slowest + fastest;
      span[k] = fastest - slowest;
      all += sum[k];
      minus = vmin(minus, has_orbital_velocity ? slowest - orbital_velocity : slowest);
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
        vec left = load(state[2 * end].conserved + at), right = load(state[2 * end + 1].conserved + at);
        vec flux_left = load(state[2 * end].flux + at), flux_right = load(state[2 * end + 1].flux + at),
            jump = right - left;
        if (has_orbital_velocity) {
          flux_left -= orbital_velocity * left;
          flux_right -= orbital_velocity * right;
        }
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

/* Area times flux through each face, from the left and the right state at each end. Returns what it noticed. */
int PASS(custom_flux)(const struct ccv_faces *faces, ptrdiff_t variables, bool contact,
                      const struct ccv_host_state state[4]) {
  if (faces->ends == 2) return find_fluxes(*faces, variables, contact, 2, faces->orbital_velocity, state);
  if (contact || faces->orbital_velocity)
    return find_fluxes(*faces, variables, contact, 1, faces->orbital_velocity, state);
  return find_fluxes(*faces, variables, false, 1, false, state);
}

/* Four lines with the cells' commutators. */
void PASS(commutators)(const struct ccv_cells *cells, bool has_moment_arms, double *out) {
  const struct ccv_cells own = *cells;
  for (ptrdiff_t i = 0; i < own.n; i += WIDTH) {
    vec commutator[4];
    commutators_at(&own, has_moment_arms, i, commutator);
    EACH (c, 4) store(out + c * LINE + i, commutator[c] * metric_at(own.metric, CCV_PER_VOLUME, i));
  }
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
