/* What follows from a scheme's settings, worked out at its first use after a change. It allocates nothing. */
#include "scheme/scheme.h"

int ccv_prepare(cucurv_scheme *scheme) {
  struct ccv_model *model = ccv_model_of(scheme);
  ccv_expire_potential(model); /* the host may have changed what its callbacks give */
  if (!model->changed) return CUCURV_OK;
  const struct ccv_sweep_service service = ccv_service_of(scheme->sweeper);
  const struct ccv_potentials *potential = ccv_potentials_of(model);
  TRY(ccv_prepare_boundaries(model, potential->on ? &potential->fixed : NULL));
  TRY(ccv_prepare_terms(model, &service));
  model->changed = 0;
  return CUCURV_OK;
}
