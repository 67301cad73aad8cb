/* Which table a physics gets, and what all of them share. */
#include "fluid/custom.h"
#include "fluid/gas.h"

const struct ccv_variant ccv_balanced_variant = {.constant = CUCURV_VARIANT_BALANCED,
                                                 .has_moment_arms = true,
                                                 .has_tight_walls = true,
                                                 .bounds_slopes = true,
                                                 .rescues_gas = true};

void ccv_make_fluid(struct ccv_model *model, struct ccv_fluid *fluid) {
  const cucurv_physics *physics = model->physics;
  model->own_reconstructed = physics->own + ccv_is_barotropic(physics);
  model->tracers = physics->variables - physics->own;
  model->is_soft = ccv_is_soft(physics);
  if (physics->eos)
    ccv_make_gas(model, fluid);
  else
    ccv_make_custom(model, fluid);
}

int ccv_tabulate_fluid(struct ccv_model *model, struct ccv_fluid *fluid) {
  return ccv_is_barotropic(model->physics) ? ccv_find_sound_speeds(model, fluid) : CUCURV_OK;
}

void ccv_note_floors(struct ccv_model *model) {
  const cucurv_physics *physics = model->physics;
  const double density = physics->density == CCV_NONE ? 0 : model->floor[physics->density];
  const double pressure = physics->energy == CCV_NONE ? 0 : model->floor[physics->energy];
  model->has_floors = density > 0 || pressure > 0;
  model->gas.least_density = density;
  model->gas.least_pressure = ccv_is_inlined(physics) ? pressure : 0;
}

int ccv_reconstruct_each_line(const struct ccv_row *row, const struct ccv_linear_stencil *stencil, ptrdiff_t *scaled) {
  (void)scaled;
  for (ptrdiff_t var = 0; var < row->model->own_reconstructed; var++) row->kernel->reconstruct_linear(stencil, var);
  return CUCURV_OK;
}

void ccv_meet_at_middles(const struct ccv_row *row, double *const before[4], double *const own[4],
                         struct ccv_faces *faces) {
  const bool is_along_1 = faces->direction == CUCURV_DIRECTION_X1;
  faces->ends = 1;
  faces->left[0] = is_along_1 ? before[CCV_EAST] - 1 : before[CCV_NORTH];
  faces->right[0] = own[is_along_1 ? CCV_WEST : CCV_SOUTH];
  faces->radius[0] = row->metric->term[CCV_RADIUS_1 + faces->direction];
}
