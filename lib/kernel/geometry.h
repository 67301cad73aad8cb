/* The geometric terms of a vector of cells, shared by the built-in gases and a custom physics. */
#ifndef CCV_KERNEL_GEOMETRY_H
#define CCV_KERNEL_GEOMETRY_H

#include "kernel/vector.h"

/* The cell's commutators times its volume, in the order of enum cucurv_commutator. */
INLINE void commutators_at(const struct ccv_cells *cells, bool has_moment_arms, ptrdiff_t i, vec commutator[4]) {
  EACH (d, 2) {
    commutator[d] = metric_at(cells->metric, CCV_COMMUTATOR_212 + d, i);
    if (!cells->mesh->has_commutator[2 + d])
      commutator[2 + d] = ZERO;
    else if (!has_moment_arms)
      commutator[2 + d] = metric_at(cells->metric, CCV_COMMUTATOR_313 + d, i);
    else /* The two add up to the difference of the areas, which a uniform pressure then cancels. */
      commutator[2 + d] =
          (face_at(cells, CCV_AREA_1, d, true, i) - face_at(cells, CCV_AREA_1, d, false, i)) - commutator[d];
  }
}

/* What the fluxes along a direction bring to a component of momentum across it, when each acts on the moment arm of
 * that component's scale factor. This holds the shear's geometric source, in the form that conserves angular momentum.
 */
INLINE vec moment_arm_inflow(const struct ccv_cells *cells, ptrdiff_t variable, ptrdiff_t direction,
                             ptrdiff_t component, ptrdiff_t i) {
  ptrdiff_t moment_arm = component == 2 ? CCV_RADIUS_1 : CCV_MOMENT_ARM_1;
  vec lower = flux_at(cells, variable, direction, false, i) * face_at(cells, moment_arm, direction, false, i);
  vec upper = flux_at(cells, variable, direction, true, i) * face_at(cells, moment_arm, direction, true, i);
  return (lower - upper) * metric_at(cells->metric, CCV_PER_H1 + component, i);
}

INLINE vec inflow(const struct ccv_cells *cells, ptrdiff_t variable, ptrdiff_t direction, ptrdiff_t i) {
  return flux_at(cells, variable, direction, false, i) - flux_at(cells, variable, direction, true, i);
}

/* Round a ring, the flux of the momentum along it acts on the moment arm of the face's middle. Near the origin that is
 * not the barycentre's, and a uniform wind would feel the difference. */
INLINE vec ring_inflow(const struct ccv_cells *cells, ptrdiff_t variable, ptrdiff_t i) {
  vec middle = 0.5 * (face_at(cells, CCV_MOMENT_ARM_1, 0, false, i) + face_at(cells, CCV_MOMENT_ARM_1, 0, true, i));
  return inflow(cells, variable, 1, i) * (middle * metric_at(cells->metric, CCV_PER_H2, i));
}

#endif
