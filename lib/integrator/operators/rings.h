/* What the operators that work on rings share. */
#ifndef CCV_RINGS_H
#define CCV_RINGS_H

#include "integrator/rescue.h"

/* Refuses what needs whole rings of equal cells along x2, unless the mesh has them. */
static inline int ccv_require_rings(const struct ccv_model *model, const char *purpose) {
  REQUIRE(model->mesh->is_ring, "%s needs scale factors that do not depend on x2", purpose);
  REQUIRE(!ccv_is_split(model->mesh, CUCURV_DIRECTION_X2),
          "%s needs each ring on one block; split the mesh along x1 alone", purpose);
  return CUCURV_OK;
}

/* The sides may be set later, and so are checked at each step. */
static inline int ccv_require_closed_rings(const struct ccv_model *model) {
  REQUIRE(ccv_is_periodic(model, CUCURV_DIRECTION_X2), "ring averaging and orbital advection need x2 to be periodic");
  return CUCURV_OK;
}

/* ring_tracers.c: brings back the tracers that a stage has taken out of their range in the rings that have chunks. */
void ccv_bound_ring_tracers(const cucurv_integrator *integrator, const ptrdiff_t *chunks, struct ccv_view field);

/* shift.c: whether orbital advection is on. */
bool ccv_shifts_orbits(const cucurv_integrator *integrator);

#endif
