/* The scheme for a host's own time stepper. */
#include "scheme/scheme.h"

#include <string.h>

int ccv_sweep_outside_step(cucurv_scheme *scheme, const void *memory, struct ccv_job job, struct ccv_outcome *outcome) {
  struct ccv_model *model = ccv_model_of(scheme);
  REQUIRE(isfinite(job.time), "the time is %g; it must be finite", job.time);
  TRY(ccv_require_idle(model));
  TRY(ccv_load_state(model, memory, job.time));
  model->is_busy = true;
  int status = ccv_prepare(scheme);
  if (!status) {
    status = ccv_sweep(scheme->sweeper, &job, outcome);
    if (status) status = ccv_explain_failure(model, &job, status);
  }
  model->is_busy = false;
  return status;
}

int cucurv_scheme_compute_rhs(cucurv_scheme *scheme, double time, const double *conserved, double *rate) {
  NOT_NULL(scheme);
  struct ccv_model *model = ccv_model_of(scheme);
  TRY(ccv_require_idle(model));
  NOT_NULL_ON_ANY_BLOCK(model->mesh, conserved);
  NOT_NULL_ON_ANY_BLOCK(model->mesh, rate);
  REQUIRE(!ccv_stiff_terms_of(model)->first,
          "%s acts over whole steps of the library's integrator, so the right-hand side would lack it",
          ccv_stiff_terms_of(model)->first->term->name);
  uintptr_t from = (uintptr_t)conserved, to = (uintptr_t)rate,
            bytes = ccv_cell_count(model->mesh) * (size_t)model->physics->variables * sizeof *rate;
  REQUIRE(from + bytes <= to || to + bytes <= from, "the conserved variables and their rate overlap in memory");
  struct ccv_job job = {.time = time,
                        .input = ccv_dense_view(model->mesh, conserved),
                        .task = CCV_FIND_RATE,
                        .out = ccv_dense_view(model->mesh, rate)};
  struct ccv_outcome outcome;
  TRY(ccv_sweep_outside_step(scheme, NULL, job, &outcome));
  for (int side = 0; side < 4; side++)
    memcpy(ccv_boundaries_of(model)->rhs_inflow[side], ccv_boundaries_of(model)->inflow[side],
           (size_t)(model->physics->variables * model->mesh->cells[!(side / 2)]) * sizeof(double));
  return CUCURV_OK;
}

int cucurv_scheme_compute_stable_step(cucurv_scheme *scheme, double time, const double *conserved, double cfl,
                                      double *dt) {
  NOT_NULL(scheme);
  struct ccv_model *model = ccv_model_of(scheme);
  TRY(ccv_require_idle(model));
  NOT_NULL_ON_ANY_BLOCK(model->mesh, conserved);
  NOT_NULL(dt);
  REQUIRE(ccv_is_positive(cfl), "the Courant number (cfl) is %g; it must be positive and finite", cfl);
  struct ccv_job job = {
      .time = time, .input = ccv_dense_view(model->mesh, conserved), .task = CCV_FIND_RATE, .finds_cfl_rate = true};
  struct ccv_outcome outcome;
  TRY(ccv_sweep_outside_step(scheme, NULL, job, &outcome));
  *dt = ccv_min(outcome.cfl_rate > 0 ? cfl / outcome.cfl_rate : INFINITY, outcome.max_step);
  return CUCURV_OK;
}
