/* The choice of a reconstruction and a flux, from the kernel's lists. */
#include "scheme/scheme.h"

static int require_choices(const cucurv_scheme *scheme, int flux, int reconstruction) {
  return scheme->fluid.require_choices ? scheme->fluid.require_choices(ccv_model_of(scheme), flux, reconstruction)
                                       : CUCURV_OK;
}

static int create_weights(const struct ccv_model *model, const struct ccv_reconstruction *chosen, struct ccv_pool *pool,
                          struct ccv_face_weights weights[2]) {
  const cucurv_mesh *mesh = model->mesh;
  for (int d = 0; d < 2; d++) {
    REQUIRE(mesh->cells[d] > chosen->radius || !ccv_is_split(mesh, d),
            "a block has %td cells along x%d; where the mesh is split, %s needs %td", mesh->cells[d], d + 1,
            chosen->name, chosen->radius + 1);
    ccv_face_weights_create(&weights[d], pool, mesh, d, chosen->weights);
  }
  return pool->status;
}

int cucurv_scheme_set_reconstruction(cucurv_scheme *scheme, int reconstruction) {
  NOT_NULL(scheme);
  struct ccv_model *model = ccv_model_of(scheme);
  TRY(ccv_require_idle(model));
  REQUIRE(reconstruction >= 0 && reconstruction < model->kernel->reconstructions, "%d is not a reconstruction",
          reconstruction);
  if (reconstruction == model->reconstruction) return CUCURV_OK;
  TRY(require_choices(scheme, model->flux, reconstruction));
  const struct ccv_reconstruction *chosen = model->kernel->reconstruction[reconstruction];
  struct ccv_pool pool = {0};
  struct ccv_face_weights weights[2] = {{0}};
  int status = cucurv_mesh_agree(model->mesh, create_weights(model, chosen, &pool, weights));
  ccv_pool_free(status ? &pool : &scheme->weights_pool);
  TRY(status);
  scheme->weights_pool = pool;
  for (int d = 0; d < 2; d++) model->face_weights[d] = weights[d];
  model->reconstruction = reconstruction;
  model->radius = chosen->radius;
  model->halo = chosen->radius + 1;
  model->changed |= CCV_SETTING_RECONSTRUCTION;
  return CUCURV_OK;
}

int cucurv_scheme_get_reconstruction(const cucurv_scheme *scheme, int *reconstruction) {
  NOT_NULL(scheme);
  NOT_NULL(reconstruction);
  *reconstruction = ccv_model_of(scheme)->reconstruction;
  return CUCURV_OK;
}

int cucurv_scheme_set_flux(cucurv_scheme *scheme, int flux) {
  NOT_NULL(scheme);
  struct ccv_model *model = ccv_model_of(scheme);
  TRY(ccv_require_idle(model));
  REQUIRE(flux >= 0 && flux < model->kernel->fluxes, "%d is not a flux", flux);
  TRY(require_choices(scheme, flux, model->reconstruction));
  model->flux = flux;
  model->changed |= CCV_SETTING_FLUXES;
  return CUCURV_OK;
}

int cucurv_scheme_get_flux(const cucurv_scheme *scheme, int *flux) {
  NOT_NULL(scheme);
  NOT_NULL(flux);
  *flux = ccv_model_of(scheme)->flux;
  return CUCURV_OK;
}
