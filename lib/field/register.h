/* Where a sweep works, and where it leaves or finds the fluxes through chosen faces. */
#ifndef CCV_REGISTER_H
#define CCV_REGISTER_H

#include "field/batch.h"

/* A rectangle of the block's cells. */
struct ccv_region {
  struct ccv_span columns, rows;
};

/* Area times flux, through some layers of faces across a direction. */
struct ccv_flux_register {
  int direction;
  struct ccv_span layers; /* counted in the block, whose first cell lies between layers 0 and 1 */
  struct ccv_view flux;   /* its index across the layers starts at the first of them */
  bool is_imposed;        /* the sweep takes these in place of its own; otherwise it records its own */
};

/* The register of the block's faces on a side, whose variables are `pitch` apart. */
static inline struct ccv_flux_register ccv_side_register(const cucurv_mesh *mesh, int side, double *flux,
                                                         ptrdiff_t pitch) {
  const int d = side / 2;
  const ptrdiff_t layer = side % 2 ? mesh->cells[d] : 0;
  return (struct ccv_flux_register){.direction = d, .layers = {layer, layer + 1}, .flux = {flux, {d, !d, pitch}}};
}

#endif
