#include "terms/focus/planar.h"

INLINE struct planar load_pair(struct ccv_pair pair, ptrdiff_t i) {
  return (struct planar){{load(pair.along[0] + i), load(pair.along[1] + i)}};
}

static void turn(struct ccv_angle angle, double sign, ptrdiff_t first, ptrdiff_t end, struct ccv_pair vector) {
  for (ptrdiff_t i = first; i < end; i += WIDTH) {
    const struct planar result = turned(load_pair(vector, i), angle, sign, i);
    EACH (d, 2) store(vector.along[d] + i, result.along[d]);
  }
}

/* Mass that flows in at the cell's own velocity should bring just that. Subtracts what the scheme makes of it. */
static void correct_rates(const struct ccv_cells *cells, const struct ccv_angles *angles, const double *density,
                          struct ccv_pair velocity, struct ccv_pair rate) {
  for (ptrdiff_t i = 0; i < cells->n; i += WIDTH) {
    const struct planar own = load_pair(velocity, i), cartesian = turned(own, angles->centre, 1, i);
    vec error[2][2]; /* by component, and by the direction of the flux */
    EACH (d, 2) {
      vec normal[2], tangent[2];
      EACH (upper, 2) {
        const struct planar at_face = turned(cartesian, angles->face[d][upper], -1, i);
        const vec flow = face_at(cells, CCV_AREA_1, d, upper, i) * at_face.along[d];
        const vec arm = face_at(cells, CCV_MOMENT_ARM_1, d, upper, i) * metric_at(cells->metric, CCV_PER_H2 - d, i);
        normal[upper] = flow * (at_face.along[d] - own.along[d]);
        tangent[upper] = flow * (at_face.along[!d] * arm - own.along[!d]);
      }
      const vec centrifugal = metric_at(cells->metric, CCV_COMMUTATOR_212 + d, i) * own.along[!d] * own.along[!d];
      error[d][d] = (normal[0] - normal[1]) + centrifugal;
      error[!d][d] = tangent[0] - tangent[1];
    }
    const vec weight = load(density + i) * metric_at(cells->metric, CCV_PER_VOLUME, i);
    EACH (c, 2) store(rate.along[c] + i, load(rate.along[c] + i) - weight * (error[c][0] + error[c][1]));
  }
}

const struct ccv_focus_passes PASS(focus_passes) = {turn, correct_rates};
