/* A scheme's plain settings. */
#include "scheme/scheme.h"

#ifdef _OPENMP
#include "base/threads.h"

#include <omp.h>
#endif

enum { MOST_THREADS = 1024 };

int cucurv_scheme_set_theta(cucurv_scheme *scheme, double theta) {
  NOT_NULL(scheme);
  struct ccv_model *model = ccv_model_of(scheme);
  TRY(ccv_require_idle(model));
  REQUIRE(isfinite(theta) && theta >= 1 && theta <= 2, "theta is %s; it must lie in [1, 2]", ccv_digits(theta).text);
  model->theta = theta;
  model->changed |= CCV_SETTING_FLUXES;
  return CUCURV_OK;
}

int cucurv_scheme_set_threads(cucurv_scheme *scheme, int threads) {
  NOT_NULL(scheme);
  struct ccv_model *model = ccv_model_of(scheme);
  TRY(ccv_require_idle(model));
  REQUIRE(threads >= 0 && threads <= MOST_THREADS, "the number of threads is %d; it must lie in [0, %d]", threads,
          MOST_THREADS);
#ifdef _OPENMP
  if (threads != 1) ccv_prepare_threads();
  return ccv_set_threads(scheme, threads ? threads : (int)ccv_min_index(omp_get_max_threads(), MOST_THREADS));
#else
  return ccv_set_threads(scheme, 1);
#endif
}

int cucurv_scheme_set_floor(cucurv_scheme *scheme, size_t variable, double value) {
  NOT_NULL(scheme);
  struct ccv_model *model = ccv_model_of(scheme);
  TRY(ccv_require_idle(model));
  const cucurv_physics *physics = model->physics;
  TRY(ccv_physics_require_variable(physics, variable));
  REQUIRE((ptrdiff_t)variable == physics->density || (ptrdiff_t)variable == physics->energy,
          "only the density and the pressure can have a floor, not %s", physics->variable[variable].primitive);
  REQUIRE(isfinite(value) && value >= 0, "the floor is %g; it must be finite and positive, or 0 for none", value);
  model->floor[variable] = value;
  ccv_note_floors(model);
  return CUCURV_OK;
}

int cucurv_scheme_get_floor(const cucurv_scheme *scheme, size_t variable, double *value) {
  NOT_NULL(scheme);
  const struct ccv_model *model = ccv_model_of(scheme);
  NOT_NULL(value);
  TRY(ccv_physics_require_variable(model->physics, variable));
  *value = model->floor[variable];
  return CUCURV_OK;
}

int cucurv_scheme_set_entropy_rescue(cucurv_scheme *scheme, int on) {
  NOT_NULL(scheme);
  struct ccv_model *model = ccv_model_of(scheme);
  TRY(ccv_require_idle(model));
  scheme->entropy_rescue = on;
  return CUCURV_OK;
}

int cucurv_scheme_get_mesh(const cucurv_scheme *scheme, cucurv_mesh **mesh) {
  NOT_NULL(scheme);
  const struct ccv_model *model = ccv_model_of(scheme);
  NOT_NULL(mesh);
  *mesh = model->mesh;
  return CUCURV_OK;
}

int cucurv_scheme_get_physics(const cucurv_scheme *scheme, cucurv_physics **physics) {
  NOT_NULL(scheme);
  const struct ccv_model *model = ccv_model_of(scheme);
  NOT_NULL(physics);
  *physics = model->physics;
  return CUCURV_OK;
}

int cucurv_scheme_get_variant(const cucurv_scheme *scheme, int *variant) {
  NOT_NULL(scheme);
  const struct ccv_model *model = ccv_model_of(scheme);
  NOT_NULL(variant);
  *variant = model->variant->constant;
  return CUCURV_OK;
}

int cucurv_scheme_get_theta(const cucurv_scheme *scheme, double *theta) {
  NOT_NULL(scheme);
  const struct ccv_model *model = ccv_model_of(scheme);
  NOT_NULL(theta);
  *theta = model->theta;
  return CUCURV_OK;
}

int cucurv_scheme_get_threads(const cucurv_scheme *scheme, int *threads) {
  NOT_NULL(scheme);
  const struct ccv_model *model = ccv_model_of(scheme);
  NOT_NULL(threads);
  *threads = model->threads;
  return CUCURV_OK;
}

int cucurv_scheme_get_entropy_rescue(const cucurv_scheme *scheme, int *on) {
  NOT_NULL(scheme);
  NOT_NULL(on);
  *on = scheme->entropy_rescue;
  return CUCURV_OK;
}

int cucurv_scheme_get_kernel(const cucurv_scheme *scheme, const char **name) {
  NOT_NULL(scheme);
  const struct ccv_model *model = ccv_model_of(scheme);
  NOT_NULL(name);
  *name = model->kernel->name;
  return CUCURV_OK;
}
