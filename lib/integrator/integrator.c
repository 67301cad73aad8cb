/* An integrator's handle, and the host's two ways to step. */
#include "integrator/operator.h"

static const double DEFAULT_CFL = 0.4;

static int furnish(cucurv_integrator *integrator) {
  ccv_create_review(integrator);
  ccv_create_tally(integrator);
  return ccv_create_operators(integrator);
}

int cucurv_integrator_create(cucurv_scheme *scheme, int method, cucurv_integrator **integrator) {
  NOT_NULL(scheme);
  struct ccv_model *model = ccv_model_of(scheme);
  NOT_NULL(integrator);
  REQUIRE(ccv_find_method(method), "%d is not a method", method);
  cucurv_integrator *made = ccv_allocate(1, sizeof *made);
  if (!made) return cucurv_mesh_agree(model->mesh, CUCURV_ERROR_MEMORY);
  ccv_retain(&scheme->references);
  made->scheme = scheme;
  made->model = model;
  made->method = method;
  made->cfl = DEFAULT_CFL;
  made->limiting_cell = -1;
  int status = cucurv_mesh_agree(model->mesh, furnish(made));
  if (status)
    cucurv_integrator_destroy(made);
  else
    *integrator = made;
  return status;
}

void cucurv_integrator_destroy(cucurv_integrator *integrator) {
  if (!integrator || !ccv_release(&integrator->references)) return;
  ccv_destroy_operators(integrator);
  ccv_pool_free(&integrator->pool);
  cucurv_scheme_destroy(integrator->scheme);
  free(integrator);
}

static int call_hook(cucurv_integrator *integrator, cucurv_state *state, double dt) {
  if (!integrator->hook) return CUCURV_OK;
  integrator->is_in_hook = true;
  bool stops = integrator->hook(integrator->hook_user, state, dt) != 0;
  integrator->is_in_hook = false;
  TRY(ccv_reduce_flags(integrator->model->mesh, 1, &stops));
  return stops ? ccv_fail(CUCURV_STOPPED, "the hook stopped the run at t = %.9g", state->time) : CUCURV_OK;
}

static int step_and_report(cucurv_integrator *integrator, cucurv_state *state, double dt_max, double t_end,
                           double *dt) {
  double made = 0;
  integrator->model->is_busy = true;
  int status = ccv_step(integrator, state, dt_max, t_end, &made);
  integrator->model->is_busy = false;
  TRY(status);
  if (dt) *dt = made;
  return call_hook(integrator, state, made);
}

/* Steps once, or until an end time. */
static int run(cucurv_integrator *integrator, cucurv_state *state, bool once, double dt_max, double t_end, double *dt) {
  REQUIRE(state->model == integrator->model, "the state and the integrator belong to different schemes");
  REQUIRE(!integrator->is_in_hook, "a hook cannot step with the integrator that called it");
  TRY(ccv_require_idle(integrator->model));
  if (integrator->model->changed & CCV_SETTING_SIDES) TRY(ccv_check_boundaries(integrator->model));
  ccv_retain(&integrator->references);
  ccv_retain(&state->references);
  int status = CUCURV_OK;
  while (!status && state->time < t_end) {
    status = step_and_report(integrator, state, dt_max, t_end, dt);
    if (once) break;
  }
  cucurv_state_destroy(state);
  cucurv_integrator_destroy(integrator);
  return status;
}

int cucurv_integrator_step(cucurv_integrator *integrator, cucurv_state *state, double dt_max, double *dt) {
  NOT_NULL(integrator);
  NOT_NULL(state);
  REQUIRE(isgreater(dt_max, 0), "dt_max is %g; it must be positive", dt_max);
  return run(integrator, state, true, dt_max, INFINITY, dt);
}

int cucurv_integrator_advance(cucurv_integrator *integrator, cucurv_state *state, double t_end) {
  NOT_NULL(integrator);
  NOT_NULL(state);
  REQUIRE(isgreaterequal(t_end, state->time),
          "the end time t_end is %.17g; it must not be before the state's time, %.17g", t_end, state->time);
  REQUIRE(isfinite(t_end) || integrator->hook, "the end time t_end is not finite, and there is no hook to end the run");
  return run(integrator, state, false, INFINITY, t_end, NULL);
}
