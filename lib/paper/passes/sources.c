/* The geometric source, from the commutators in the cell or at its corners. */
#include "kernel/gas.h"
#include "kernel/geometry.h"
#include "paper/paper.h"

/* One corner's share of the commutators times the volume, in the order of enum cucurv_commutator. */
INLINE void commutators_at_corner(const struct ccv_cells *cells, ptrdiff_t corner, ptrdiff_t i, vec commutator[4]) {
  vec h[3][4];
  EACH (c, 3)
    EACH (q, 4)
      h[c][q] =
          load((q / 2 ? cells->above : cells->metric)->term[CCV_CORNER_H1 + c] + (i & cells->metric->mask) + q % 2);
  EACH (d, 2) {
    ptrdiff_t lower = corner & ~(1 << d), upper = corner | 1 << d, along = 1 - d;
    double quarter = cells->mesh->spacing[along] / 4;
    commutator[d] = quarter * h[2][corner] * (h[along][upper] - h[along][lower]);
    commutator[2 + d] = quarter * h[along][corner] * (h[2][upper] - h[2][lower]);
  }
}

/* Adds the geometric source of the state at one face state. The balanced variant gets the cell's own pressure from the
 * areas, and its shear from the moment arms, so only the rest is added here. */
INLINE void add_source(bool is_variant, ptrdiff_t reconstructed, const vec *w, vec pressure, const vec commutator[4],
                       vec source[3]) {
  EACH (d, 2) {
    vec across = w[ALONG_2 - d], stress = commutator[d] * (w[DENSITY] * across * across + pressure);
    stress += commutator[2 + d] *
              (reconstructed == MAX_RECONSTRUCTED ? w[DENSITY] * w[ROTATION] * w[ROTATION] + pressure : pressure);
    source[d] += is_variant ? stress - commutator[1 - d] * (w[DENSITY] * (w[ALONG_1] * w[ALONG_2])) : stress;
  }
  if (reconstructed == MAX_RECONSTRUCTED && is_variant)
    source[2] -= w[DENSITY] * w[ROTATION] * (commutator[2] * w[ALONG_1] + commutator[3] * w[ALONG_2]);
}

/* Opposite corners are summed first, as a mirror maps those pairs onto each other. */
INLINE void add_corners(const struct ccv_cells *cells, bool is_variant, ptrdiff_t reconstructed, ptrdiff_t i,
                        vec source[2][3]) {
  const vec own_pressure = load(cells->reconstructed + (reconstructed - 1) * LINE + i);
  EACH (q, 4) {
    vec w[MAX_RECONSTRUCTED], commutator[4];
    EACH (k, reconstructed) w[k] = load(cells->face_state[q] + k * LINE + i);
    if (reconstructed == MAX_RECONSTRUCTED && !is_variant)
      w[ROTATION] *=
          load((q / 2 ? cells->above : cells->metric)->term[CCV_CORNER_H3] + (i & cells->metric->mask) + q % 2);
    commutators_at_corner(cells, q, i, commutator);
    const vec pressure = is_variant ? w[reconstructed - 1] : w[reconstructed - 1] - own_pressure;
    add_source(is_variant, reconstructed, w, pressure, commutator, source[q == CCV_SOUTH_EAST || q == CCV_NORTH_WEST]);
  }
}

INLINE void add_middle(const struct ccv_cells *cells, ptrdiff_t reconstructed, ptrdiff_t i, vec source[3]) {
  vec w[MAX_RECONSTRUCTED], commutator[4];
  EACH (k, reconstructed) w[k] = load(cells->reconstructed + k * LINE + i);
  commutators_at(cells, false, i, commutator);
  add_source(true, reconstructed, w, w[reconstructed - 1], commutator, source);
}

INLINE void find_source(struct ccv_paper paper, ptrdiff_t reconstructed, const struct ccv_cells cells, double *out) {
  for (ptrdiff_t i = 0; i < cells.n; i += WIDTH) {
    vec source[2][3] = {{ZERO, ZERO, ZERO}, {ZERO, ZERO, ZERO}};
    if (paper.has_corners)
      add_corners(&cells, paper.is_variant, reconstructed, i, source);
    else
      add_middle(&cells, reconstructed, i, source[0]);
    EACH (c, 3) store(out + c * LINE + i, source[0][c] + source[1][c]);
  }
}

/* The geometric source of a gas's three momenta, times the volume. */
static void gas_source(const struct ccv_gas *gas, struct ccv_paper paper, const struct ccv_cells *cells,
                       double *source) {
  if (gas->rotating)
    find_source(paper, MAX_RECONSTRUCTED, *cells, source);
  else
    find_source(paper, MAX_RECONSTRUCTED - 1, *cells, source);
}

/* Four lines of commutators at a corner. A cell's source is the mean of its corners'. */
static void corner_commutators(const struct ccv_cells *cells, int corner, double *out) {
  const struct ccv_cells own = *cells;
  for (ptrdiff_t i = 0; i < own.n; i += WIDTH) {
    vec commutator[4];
    commutators_at_corner(&own, corner, i, commutator);
    EACH (c, 4) store(out + c * LINE + i, commutator[c] * (4 * metric_at(own.metric, CCV_PER_VOLUME, i)));
  }
}

const struct ccv_paper_sources PASS(paper_sources) = {gas_source, corner_commutators};
