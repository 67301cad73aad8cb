/* A built-in gas, from its conserved variables to the states at its face states. */
#include "kernel/gas.h"
#include "kernel/limiter.h"

/* A row of cells on its way to its reconstructed variables. */
struct cells {
  struct ccv_gas gas;
  ptrdiff_t reconstructed;
  struct ccv_lines conserved;
  const double *per_h3, *sound_squared;
  ptrdiff_t mask;
  double *out;
};

/* Returns the lanes that are admissible. */
INLINE truth load_vector(const struct cells *cells, ptrdiff_t i, ptrdiff_t left) {
  const struct ccv_gas *gas = &cells->gas;
  const ptrdiff_t last = cells->reconstructed - 1;
  const bool angular = cells->reconstructed == MAX_RECONSTRUCTED && gas->has_moment_arms;
  vec u[MAX_RECONSTRUCTED], w[MAX_RECONSTRUCTED],
      per_radius = angular ? load_part(cells->per_h3 + (i & cells->mask), left) : ZERO;
  EACH (k, last) u[k] = load_variable(cells->conserved, k, i, left);
  u[last] =
      gas->adiabatic ? load_variable(cells->conserved, last, i, left) : u[DENSITY] * load(cells->sound_squared + i);
  truth dense = above(u[DENSITY], splat(gas->least_density));
  if (RARELY(lanes(dense) != ALL_LANES)) return dense;
  if (angular) u[ROTATION] *= per_radius;
  to_primitive(gas, cells->reconstructed, u, w);

  vec all = u[DENSITY] + u[last], negligible = NEGLIGIBLE * u[last];
  EACH (c, last - 1) {
    vec kinetic = u[ALONG_1 + c] * w[ALONG_1 + c], value = w[ALONG_1 + c];
    if (!gas->adiabatic) all += kinetic;
    if (angular && ALONG_1 + c == ROTATION) value *= per_radius;
    store(cells->out + (ALONG_1 + c) * LINE + i, only(above(kinetic, negligible), value));
  }
  store(cells->out + i, u[DENSITY]);
  store(cells->out + last * LINE + i, w[last]);
  return both(above(w[last], splat(gas->least_pressure)), above(splat(INFINITY), all));
}

INLINE bool find_row(struct cells cells, ptrdiff_t reconstructed, ptrdiff_t n) {
  truth admissible = is_finite(ZERO);
  cells.reconstructed = reconstructed;
  if (cells.gas.adiabatic && cells.gas.has_moment_arms)
    ALONG_ROW(n, admissible =
                     both(admissible,
                          load_vector(&cells, i, left))); // NOLINT(bugprone-branch-clone): the usual gas's own loop
  else if (reconstructed < MAX_RECONSTRUCTED && cells.gas.has_moment_arms)
    ALONG_ROW(n, admissible = both(admissible, load_vector(&cells, i, left)));
  else
    ALONG_ROW(n, admissible = both(admissible, load_vector(&cells, i, left)));
  return lanes(admissible) == ALL_LANES;
}

/* Fills the reconstructed variables of n cells. Returns whether all are admissible and above the floors; if not, the
 * reconstructed variables are of no use.
 */
bool PASS(gas_load)(const struct ccv_gas *gas, struct ccv_lines conserved, const double *per_h3, ptrdiff_t mask,
                    const double *sound_squared, ptrdiff_t n, double *reconstructed) {
  const struct cells cells = {*gas, 0, conserved, per_h3, sound_squared, mask, reconstructed};
  return gas->rotating ? find_row(cells, 5, n) : find_row(cells, 4, n);
}

/* In pairs that a mirror maps onto pairs. */
INLINE void store_all_sound_speeds(double gamma, const vec density[4], const vec pressure[4],
                                   double *const face_state[4], ptrdiff_t at) {
  store_sound_speeds(gamma, density, pressure, CCV_WEST, CCV_EAST, face_state, at);
  store_sound_speeds(gamma, density, pressure, CCV_SOUTH, CCV_NORTH, face_state, at);
}

/* A face's value lies between two cells', so no state is inadmissible, and each variable leaves the registers at once.
 */
INLINE void reconstruct_linear(const struct ccv_gas gas, const struct ccv_linear_stencil s, ptrdiff_t reconstructed,
                               bool even_1, bool even_2) {
  const struct ccv_limiter limiter[2] = {s.limiter[0], s.limiter[1]};
  const bool even[2] = {even_1, even_2};
  for (ptrdiff_t i = -WIDTH; i <= s.n; i += WIDTH) {
    const struct weights weights[2] = {weights_at(&limiter[0], even_1, i), weights_at(&limiter[1], even_2, i)};
    vec w[MAX_RECONSTRUCTED][4];
    prefetch_ahead(s.prefetch, i);
    EACH (index, reconstructed) { /* the density and the pressure first */
      const ptrdiff_t k = index == 0 ? DENSITY : reconstructed - index;
      reconstruct(s.row, k * LINE + i, weights, even, w[k]);
      EACH (q, 4) store(s.face_state[q] + k * LINE + i, w[k][q]);
      if (index == 1) store_all_sound_speeds(gas.gamma, w[DENSITY], w[k], s.face_state, reconstructed * LINE + i);
    }
  }
}

INLINE void reconstruct_by_spacing(const struct ccv_gas *gas, const struct ccv_linear_stencil *stencil,
                                   ptrdiff_t reconstructed) {
  const bool even_1 = !stencil->limiter[0].offset[1], even_2 = !stencil->limiter[1].offset[1];
  if (even_1 && even_2)
    reconstruct_linear(*gas, *stencil, reconstructed, true, true);
  else if (even_1)
    reconstruct_linear(*gas, *stencil, reconstructed, true, false);
  else if (even_2)
    reconstruct_linear(*gas, *stencil, reconstructed, false, true);
  else
    reconstruct_linear(*gas, *stencil, reconstructed, false, false);
}

/* Reconstructs all reconstructed variables, and finds the speeds of sound. */
void PASS(gas_reconstruct)(const struct ccv_gas *gas, const struct ccv_linear_stencil *stencil) {
  if (gas->rotating)
    reconstruct_by_spacing(gas, stencil, MAX_RECONSTRUCTED);
  else
    reconstruct_by_spacing(gas, stencil, MAX_RECONSTRUCTED - 1);
}

/* Finds the speed of sound anew, for face states that have been changed. */
void PASS(gas_sound_speeds)(const struct ccv_gas *gas, const struct ccv_linear_stencil *stencil) {
  const ptrdiff_t reconstructed = gas->rotating ? MAX_RECONSTRUCTED : MAX_RECONSTRUCTED - 1;
  for (ptrdiff_t i = -WIDTH; i <= stencil->n; i += WIDTH) {
    vec density[4], pressure[4];
    EACH (q, 4) density[q] = load(stencil->face_state[q] + i);
    EACH (q, 4) pressure[q] = load(stencil->face_state[q] + (reconstructed - 1) * LINE + i);
    store_all_sound_speeds(gas->gamma, density, pressure, stencil->face_state, reconstructed * LINE + i);
  }
}
