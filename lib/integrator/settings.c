/* An integrator's plain settings. */
#include "integrator/operator.h"

int cucurv_integrator_set_cfl(cucurv_integrator *integrator, double cfl) {
  NOT_NULL(integrator);
  REQUIRE(ccv_is_positive(cfl) && cfl <= 1, "the Courant number (cfl) is %s; it must lie in (0, 1]",
          ccv_digits(cfl).text);
  integrator->cfl = cfl;
  integrator->is_listed = false;
  return CUCURV_OK;
}

int cucurv_integrator_set_min_step(cucurv_integrator *integrator, double dt) {
  NOT_NULL(integrator);
  REQUIRE(isfinite(dt) && dt >= 0, "the least step is %g; it must be finite, and zero or more", dt);
  integrator->min_step = dt;
  return CUCURV_OK;
}

int cucurv_integrator_set_hook(cucurv_integrator *integrator, cucurv_hook_fn hook, void *user) {
  NOT_NULL(integrator);
  integrator->hook = hook;
  integrator->hook_user = user;
  return CUCURV_OK;
}

int cucurv_integrator_get_limiting_cell(const cucurv_integrator *integrator, size_t cell[2]) {
  NOT_NULL(integrator);
  NOT_NULL(cell);
  REQUIRE(integrator->limiting_cell >= 0, "no cell limits the step before the first step");
  size_t number = (size_t)integrator->limiting_cell, row = (size_t)integrator->model->mesh->whole[0];
  cell[0] = number % row;
  cell[1] = number / row;
  return CUCURV_OK;
}

int cucurv_integrator_get_scheme(const cucurv_integrator *integrator, cucurv_scheme **scheme) {
  NOT_NULL(integrator);
  NOT_NULL(scheme);
  *scheme = integrator->scheme;
  return CUCURV_OK;
}

int cucurv_integrator_get_method(const cucurv_integrator *integrator, int *method) {
  NOT_NULL(integrator);
  NOT_NULL(method);
  *method = integrator->method;
  return CUCURV_OK;
}

int cucurv_integrator_get_cfl(const cucurv_integrator *integrator, double *cfl) {
  NOT_NULL(integrator);
  NOT_NULL(cfl);
  *cfl = integrator->cfl;
  return CUCURV_OK;
}

int cucurv_integrator_get_min_step(const cucurv_integrator *integrator, double *dt) {
  NOT_NULL(integrator);
  NOT_NULL(dt);
  *dt = integrator->min_step;
  return CUCURV_OK;
}

const struct ccv_kept_settings *ccv_settings_of(cucurv_integrator *integrator) {
  if (integrator->is_listed) return &integrator->settings;
  struct ccv_listing listing = ccv_keep_settings(integrator->model->mesh, &integrator->settings);
  ccv_list_text(&listing, "integrator.method", ccv_find_method(integrator->method)->name);
  ccv_list_number(&listing, "integrator.cfl", integrator->cfl);
  CCV_EACH_OPERATOR(use, integrator->operators, list_settings) use->does->list_settings(use->data, &listing);
  integrator->is_listed = true;
  return &integrator->settings;
}
