/* The list of a scheme's settings. */
#include "scheme/scheme.h"

#include <stdio.h>

static void list_variables(const struct ccv_model *model, struct ccv_listing *listing) {
  for (ptrdiff_t k = 0; k < model->physics->variables; k++) {
    const struct ccv_variable *variable = &model->physics->variable[k];
    char name[CCV_SETTING_SIZE];
    (void)snprintf(name, sizeof name, "floor.%s", variable->primitive);
    ccv_list_number(listing, name, model->floor[k]);
    (void)snprintf(name, sizeof name, "tracer_group.%s", variable->primitive);
    if (variable->group) ccv_list_numbers(listing, name, 1, &(double){variable->group - 1});
  }
}

void ccv_list_scheme(const cucurv_scheme *scheme, struct ccv_listing *listing) {
  const struct ccv_model *model = ccv_model_of(scheme);
  ccv_list_constant(listing, "reconstruction", ccv_reconstruction_of(model)->name);
  ccv_list_constant(listing, "flux", ccv_flux_of(model)->name);
  ccv_list_number(listing, "theta", model->theta);
  ccv_list_flag(listing, "entropy_rescue", scheme->entropy_rescue);
  if (scheme->fluid.list_settings) scheme->fluid.list_settings(model, listing);
  list_variables(model, listing);
  ccv_list_boundaries(model, listing);
  ccv_list_terms(model, listing);
  ccv_list_stiff_terms(model, listing);
}

int cucurv_scheme_list_settings(const cucurv_scheme *scheme, cucurv_setting_fn each, void *user) {
  NOT_NULL(scheme);
  NOT_NULL(each);
  struct ccv_listing listing = {.mesh = ccv_model_of(scheme)->mesh, .each = each, .user = user};
  TRY(ccv_require_idle(ccv_model_of(scheme)));
  ccv_list_scheme(scheme, &listing);
  return cucurv_mesh_agree(listing.mesh, listing.status);
}
