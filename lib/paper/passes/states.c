/* Face states at the corners, and from conserved variables. */
#include "kernel/gas.h"
#include "kernel/limiter.h"
#include "paper/paper.h"

INLINE void find_conserved(const struct ccv_gas gas, ptrdiff_t reconstructed, const double *primitive, ptrdiff_t n,
                           double *conserved) {
  const ptrdiff_t last = reconstructed - 1;
  const double heat_per_pressure = 1 / pressure_per_heat(&gas);
  for (ptrdiff_t i = -WIDTH - WIDTH; i <= n + WIDTH; i += WIDTH) {
    const vec density = load(primitive + i), pressure = load(primitive + last * LINE + i);
    vec twice_kinetic = ZERO;
    store(conserved + i, density);
    EACH (c, last - 1) {
      const vec velocity = load(primitive + (ALONG_1 + c) * LINE + i), momentum = density * velocity;
      store(conserved + (ALONG_1 + c) * LINE + i, momentum);
      twice_kinetic += momentum * velocity;
    }
    store(conserved + last * LINE + i,
          gas.adiabatic ? total_energy(heat_per_pressure * pressure, 0.5 * twice_kinetic) : pressure);
  }
}

/* For a row with the margins that reconstruction reads. An isothermal gas keeps its pressure in place of an energy. */
static void gas_to_conserved(const struct ccv_gas *gas, const double *primitive, ptrdiff_t n, double *conserved) {
  if (gas->rotating)
    find_conserved(*gas, MAX_RECONSTRUCTED, primitive, n, conserved);
  else
    find_conserved(*gas, MAX_RECONSTRUCTED - 1, primitive, n, conserved);
}

/* A vector of cells, and how its slopes are limited. */
struct stencil {
  const double *const *row;
  ptrdiff_t i;
  struct weights weights[2];
  bool even[2], has_corners;
};

INLINE struct stencil stencil_at(const double *const row[3], const struct ccv_limiter limiter[2], bool has_corners,
                                 ptrdiff_t i) {
  const bool even[2] = {!limiter[0].offset[1], !limiter[1].offset[1]};
  return (struct stencil){row,
                          i,
                          {weights_at(&limiter[0], even[0], i), weights_at(&limiter[1], even[1], i)},
                          {even[0], even[1]},
                          has_corners};
}

/* Returns the variable's averages. */
INLINE vec reconstruct_variable(const struct stencil *at, ptrdiff_t k, vec state[4]) {
  if (!at->has_corners) return reconstruct(at->row, k * LINE + at->i, at->weights, at->even, state);
  vec x[2], y[2];
  const vec here = reach_both_ways(at->row, k * LINE + at->i, at->weights, at->even, x, y);
  state[CCV_SOUTH_WEST] = here - (x[0] + y[0]);
  state[CCV_SOUTH_EAST] = here + (x[1] - y[0]);
  state[CCV_NORTH_WEST] = here + (y[1] - x[0]);
  state[CCV_NORTH_EAST] = here + (x[1] + y[1]);
  return here;
}

INLINE vec lowest(const vec face_state[4]) {
  return vmin(vmin(face_state[0], face_state[1]), vmin(face_state[2], face_state[3]));
}

/* The balanced variant's faces lie between the neighbours' values, but a corner has both slopes. Half of them gives
 * the mean of two faces. Returns where the slopes were kept. */
INLINE truth reconstruct_primitive(const struct stencil *at, ptrdiff_t reconstructed, vec w[MAX_RECONSTRUCTED][4]) {
  const ptrdiff_t last = reconstructed - 1;
  vec average[MAX_RECONSTRUCTED];
  EACH (k, reconstructed) average[k] = reconstruct_variable(at, k, w[k]);
  vec density = average[DENSITY] + CCV_CORNER_PROBE * (lowest(w[DENSITY]) - average[DENSITY]);
  vec pressure = average[last] + CCV_CORNER_PROBE * (lowest(w[last]) - average[last]);
  truth kept = above(vmin(density, pressure), ZERO);
  if (RARELY(lanes(kept) != ALL_LANES)) {
    EACH (k, reconstructed)
      EACH (q, 4) w[k][q] = choose(kept, w[k][q], average[k] + 0.5 * (w[k][q] - average[k]));
  }
  return kept;
}

/* The paper's variant reconstructs conserved variables. Turns them into primitive ones, drops the slopes of a cell
 * where one is not admissible, and returns where they were kept. The density goes first, so that the other slopes fill
 * the wait for its inverse. */
INLINE truth reconstruct_conserved(const struct ccv_gas *gas, const struct stencil *at, ptrdiff_t reconstructed,
                                   vec w[MAX_RECONSTRUCTED][4]) {
  vec average[MAX_RECONSTRUCTED], u[MAX_RECONSTRUCTED], primitive[MAX_RECONSTRUCTED], per_density[4];
  EACH (k, 2) average[k] = reconstruct_variable(at, k, w[k]);
  truth kept = above(lowest(w[DENSITY]), ZERO);
  EACH (q, 4) per_density[q] = 1 / choose(kept, w[DENSITY][q], average[DENSITY]);
  EACH (k, reconstructed - 2) average[k + 2] = reconstruct_variable(at, k + 2, w[k + 2]);
  EACH (q, 4) {
    EACH (k, reconstructed) u[k] = w[k][q];
    divide_out(gas, reconstructed, u, per_density[q], primitive);
    EACH (k, reconstructed) w[k][q] = primitive[k];
  }
  kept = both(kept, above(lowest(w[reconstructed - 1]), ZERO));
  if (RARELY(lanes(kept) != ALL_LANES)) {
    to_primitive(gas, reconstructed, average, primitive);
    EACH (k, reconstructed)
      EACH (q, 4) w[k][q] = choose(kept, w[k][q], primitive[k]);
  }
  return kept;
}

/* In pairs that a mirror maps onto pairs. */
INLINE void store_all_sound_speeds(double gamma, bool has_corners, const vec density[4], const vec pressure[4],
                                   double *const face_state[4], ptrdiff_t at) {
  if (has_corners) {
    store_sound_speeds(gamma, density, pressure, CCV_SOUTH_WEST, CCV_NORTH_EAST, face_state, at);
    store_sound_speeds(gamma, density, pressure, CCV_SOUTH_EAST, CCV_NORTH_WEST, face_state, at);
  } else {
    store_sound_speeds(gamma, density, pressure, CCV_WEST, CCV_EAST, face_state, at);
    store_sound_speeds(gamma, density, pressure, CCV_SOUTH, CCV_NORTH, face_state, at);
  }
}

INLINE ptrdiff_t reconstruct_row(const struct ccv_gas gas, const struct ccv_linear_stencil s, ptrdiff_t reconstructed,
                                 struct ccv_paper paper) {
  const struct ccv_limiter limiter[2] = {s.limiter[0], s.limiter[1]};
  ptrdiff_t scaled = 0;
  for (ptrdiff_t i = -WIDTH; i <= s.n; i += WIDTH) {
    const struct stencil at = stencil_at(s.row, limiter, paper.has_corners, i);
    vec w[MAX_RECONSTRUCTED][4];
    prefetch_ahead(s.prefetch, i);
    const truth kept = paper.is_variant ? reconstruct_conserved(&gas, &at, reconstructed, w)
                                        : reconstruct_primitive(&at, reconstructed, w);
    if (RARELY(lanes(kept) != ALL_LANES) && i >= 0) scaled += __builtin_popcount(failures(kept, s.n - i));
    EACH (k, reconstructed)
      EACH (q, 4) store(s.face_state[q] + k * LINE + i, w[k][q]);
    store_all_sound_speeds(gas.gamma, paper.has_corners, w[DENSITY], w[reconstructed - 1], s.face_state,
                           reconstructed * LINE + i);
  }
  return scaled;
}

INLINE ptrdiff_t reconstruct_by_rule(const struct ccv_gas *gas, struct ccv_paper paper,
                                     const struct ccv_linear_stencil *stencil, ptrdiff_t reconstructed) {
  if (paper.has_corners)
    return reconstruct_row(*gas, *stencil, reconstructed, (struct ccv_paper){paper.is_variant, true});
  return reconstruct_row(*gas, *stencil, reconstructed, (struct ccv_paper){true, false});
}

/* Finds primitive face states that are admissible. Returns how many of cells 0 to n - 1 lost slope for that. */
static ptrdiff_t reconstruct_gas(const struct ccv_gas *gas, struct ccv_paper paper,
                                 const struct ccv_linear_stencil *stencil) {
  return gas->rotating ? reconstruct_by_rule(gas, paper, stencil, MAX_RECONSTRUCTED)
                       : reconstruct_by_rule(gas, paper, stencil, MAX_RECONSTRUCTED - 1);
}

/* Finds the speed of sound anew, for corners that have been changed. */
static void corner_sound_speeds(const struct ccv_gas *gas, const struct ccv_linear_stencil *stencil) {
  const ptrdiff_t reconstructed = gas->rotating ? MAX_RECONSTRUCTED : MAX_RECONSTRUCTED - 1;
  for (ptrdiff_t i = -WIDTH; i <= stencil->n; i += WIDTH) {
    vec density[4], pressure[4];
    EACH (q, 4) density[q] = load(stencil->face_state[q] + i);
    EACH (q, 4) pressure[q] = load(stencil->face_state[q] + (reconstructed - 1) * LINE + i);
    store_all_sound_speeds(gas->gamma, true, density, pressure, stencil->face_state, reconstructed * LINE + i);
  }
}

/* Reconstructs one line of the rows into the same line of the corners' states. */
static void reconstruct_corners(const struct ccv_linear_stencil *stencil, ptrdiff_t line) {
  const struct ccv_linear_stencil s = *stencil;
  const struct ccv_limiter limiter[2] = {s.limiter[0], s.limiter[1]};
  for (ptrdiff_t i = -WIDTH; i <= s.n; i += WIDTH) {
    const struct stencil at = stencil_at(s.row, limiter, true, i);
    vec state[4];
    if (line == 0) prefetch_ahead(s.prefetch, i);
    reconstruct_variable(&at, line, state);
    EACH (q, 4) store(s.face_state[q] + line * LINE + i, state[q]);
  }
}

/* Moves a line of the face states away from the cells' averages, to probe how admissible they are. */
static void probe_corners(const struct ccv_linear_stencil *stencil, ptrdiff_t line, double *const stretched[4]) {
  for (ptrdiff_t i = line * LINE - WIDTH; i <= line * LINE + stencil->n; i += WIDTH) {
    vec here = load(stencil->row[1] + i);
    EACH (q, 4) store(stretched[q] + i, here + CCV_CORNER_PROBE * (load(stencil->face_state[q] + i) - here));
  }
}

const struct ccv_paper_states PASS(paper_states) = {gas_to_conserved, reconstruct_gas, corner_sound_speeds,
                                                    reconstruct_corners, probe_corners};
