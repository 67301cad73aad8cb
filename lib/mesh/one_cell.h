/* A mesh that is one cell wide is a problem in one dimension. No rule of one or two points can span that cell, which
 * may reach from pole to pole, so its volumes and areas are integrals across it. Cells count in the whole mesh. */
#ifndef CCV_ONE_CELL_H
#define CCV_ONE_CELL_H

#include "mesh/mesh.h"

struct ccv_cell_integrals {
  double volume;
  /* Times the volume, in the order of enum cucurv_commutator. Only those along a direction across which the mesh is one
   * cell wide are found. */
  double commutator[4];
};

static inline bool ccv_is_one_cell_wide(const cucurv_mesh *mesh) { return mesh->whole[0] == 1 || mesh->whole[1] == 1; }

int ccv_integrate_cell(const cucurv_mesh *mesh, const ptrdiff_t cell[2], struct ccv_cell_integrals *integrals);
/* For a face across a direction that spans the whole mesh: its true area over that of the mesh's rule. */
int ccv_find_area_factor(const cucurv_mesh *mesh, int direction, ptrdiff_t face, double *factor);

#endif
