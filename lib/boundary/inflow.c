/* What the fluxes through the sides let into the mesh, in the terms of the totals. */
#include "boundary/boundary.h"

static double at_face(const struct ccv_model *model, const struct ccv_table *table, int side, ptrdiff_t face) {
  return ccv_table_across(table, side / 2, side % 2 ? model->mesh->cells[side / 2] : 0, face);
}

static void find_inflow(const struct ccv_model *model, int side, const struct ccv_potential *potential) {
  const struct ccv_boundaries *boundaries = ccv_boundaries_of(model);
  const cucurv_physics *physics = model->physics;
  const int d = side / 2;
  const ptrdiff_t faces = model->mesh->cells[!d];
  double *inflow = boundaries->inflow[side];
  model->kernel->scale_line(boundaries->side_flux[side], side % 2 ? -1 : 1, 0, physics->variables * faces, inflow);
  if (ccv_holds_plain_momentum_3(model))
    for (ptrdiff_t face = 0; face < faces; face++)
      inflow[physics->momentum[2] * faces + face] *= at_face(model, &model->mesh->term[CCV_RADIUS_1 + d], side, face);
  if (potential && physics->energy != CCV_NONE)
    for (ptrdiff_t face = 0; face < faces; face++)
      inflow[physics->energy * faces + face] +=
          inflow[physics->density * faces + face] * at_face(model, &potential->face[d], side, face);
}

void ccv_find_inflow(const struct ccv_model *model, const struct ccv_potential *potential) {
  for (int side = 0; side < 4; side++)
    if (ccv_touches(model->mesh, side)) find_inflow(model, side, potential);
}

void ccv_sum_inflow(const struct ccv_model *model, int side, const double *inflow, struct ccv_sum *sums) {
  ptrdiff_t faces = model->mesh->cells[!(side / 2)];
  for (ptrdiff_t k = 0; ccv_touches(model->mesh, side) && k < model->physics->variables; k++)
    for (ptrdiff_t face = 0; face < faces; face++)
      if (inflow[k * faces + face] != 0) ccv_sum_add(&sums[k], inflow[k * faces + face]);
}
