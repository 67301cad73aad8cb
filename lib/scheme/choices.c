/* The choice of a reconstruction and a flux, from the kernel's lists. */
#include "scheme/scheme.h"

static int require_balanced_midpoint(const struct ccv_model *model, const char *name) {
  REQUIRE(model->balanced, "%s needs CUCURV_VARIANT_BALANCED, but the scheme has CUCURV_VARIANT_PAPER", name);
  REQUIRE(!model->gas.corners, "%s needs CUCURV_QUADRATURE_MIDPOINT, but the mesh has CUCURV_QUADRATURE_TRAPEZOID",
          name);
  return CUCURV_OK;
}

static int create_weights(const struct ccv_model *model, const struct ccv_reconstruction *chosen, struct ccv_pool *pool,
                          struct ccv_face_weights weights[2]) {
  const cucurv_mesh *mesh = model->mesh;
  if (chosen->find_faces) TRY(require_balanced_midpoint(model, chosen->name));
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
  const struct ccv_reconstruction *chosen = model->kernel->reconstruction[reconstruction];
  struct ccv_pool pool = {0};
  struct ccv_face_weights weights[2] = {{0}};
  int status = cucurv_mesh_agree(model->mesh, create_weights(model, chosen, &pool, weights));
  ccv_pool_free(status ? &pool : &scheme->weights_pool);
  TRY(status);
  scheme->weights_pool = pool;
  for (int d = 0; d < 2; d++) model->face_weights[d] = weights[d];
  model->reconstruction = reconstruction, model->radius = chosen->radius, model->halo = chosen->radius + 1;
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
  const struct ccv_flux *chosen = model->kernel->flux[flux];
  REQUIRE(model->physics->eos || chosen->custom != CCV_NO_CUSTOM,
          "%s needs a built-in gas; a custom physics can take CUCURV_FLUX_CONTACT", chosen->name);
  if (!chosen->linear_pass) TRY(require_balanced_midpoint(model, chosen->name));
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
