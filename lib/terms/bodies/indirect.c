/* The indirect term of the gas: the acceleration that it gives to the point mass with which the mesh falls. Whatever
 * feels the gas loses that. Bodies do so in their kicks, and self-gravitating gas by this term. */
#include "terms/bodies/bodies.h"
#include "terms/self_gravity.h"

const struct ccv_point_mass *ccv_falling_mass(const struct ccv_model *model) {
  if (!ccv_bodies_of(model)->has_indirect_term) return NULL;
  const struct ccv_point_mass *found = NULL;
  for (const struct ccv_point_mass *mass = ccv_point_masses(model); mass; mass = mass->next)
    if (ccv_length(mass->position) == 0 && (!found || mass->gm > found->gm)) found = mass;
  return found;
}

int ccv_require_falling_mass(const struct ccv_model *model) {
  REQUIRE(!ccv_bodies_of(model)->has_indirect_term || ccv_falling_mass(model),
          "the indirect term lets the mesh fall with the point mass at the origin, but there is none");
  return CUCURV_OK;
}

int ccv_find_pull_on_mesh(const struct ccv_model *model, struct ccv_view field, double pull[3]) {
  const struct ccv_point_mass *centre = ccv_falling_mass(model);
  pull[CCV_X] = pull[CCV_Y] = pull[CCV_Z] = 0;
  if (!centre) return CUCURV_OK;
  const struct ccv_pull_request request = {.well = {.gm = 1, .softening = centre->softening}};
  return ccv_sum_pull_with_images(model, field, request, (const double[3]){0}, pull);
}

static int add_potential(void *data, const struct ccv_model *model, const struct ccv_stage_input *input,
                         struct ccv_potential *sum) {
  (void)data;
  struct ccv_well well = {0};
  TRY(ccv_require_falling_mass(model));
  REQUIRE(ccv_gravitational_constant(model) > 0, "the indirect term of self-gravitating gas needs the gravitational "
                                                 "constant; call cucurv_scheme_set_gravitational_constant()");
  TRY(ccv_find_pull_on_mesh(model, input->field, well.slope));
  for (int c = 0; c < 3; c++) well.slope[c] *= ccv_gravitational_constant(model);
  return ccv_length(well.slope) == 0 ? CUCURV_OK : ccv_add_wells(model, 1, &well, sum);
}

const struct ccv_term ccv_indirect_term = {
    .name = "the indirect term", .traits = CCV_IN_EQUILIBRIUM | CCV_NEEDS_FIELD, .add_potential = add_potential};

void ccv_switch_indirect_term(struct ccv_model *model) {
  if (ccv_potentials_of(model)->of_gas) model->changed |= CCV_SETTING_POTENTIAL;
  ccv_switch_term(model, &ccv_indirect_term,
                  ccv_bodies_of(model)->has_indirect_term && ccv_potentials_of(model)->of_gas);
}
