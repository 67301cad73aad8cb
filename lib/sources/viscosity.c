/* How viscous the gas is. The value is a slot, so that ghost cells get theirs as they get everything else. */
#include "scheme/sweep.h"

static int require_gas(const cucurv_scheme *scheme) {
  REQUIRE(scheme->physics->is_gas, "viscosity needs a built-in gas");
  return ccv_scheme_require_idle(scheme);
}

/* Replaces the scheme's viscosity, unless making the new one has failed on any block. */
static int install(cucurv_scheme *scheme, struct ccv_viscosity *made, int status) {
  for (int term = 0; made->on && term < CCV_VISCOUS_TERMS; term++) {
    ccv_table_create(&made->term[term], &made->pool, scheme->mesh->cells, 1);
    ccv_table_expand(&made->term[term], &made->pool);
  }
  status = cucurv_mesh_agree(scheme->mesh, status ? status : made->pool.status);
  ccv_pool_free(status ? &made->pool : &scheme->sources.viscosity.pool);
  TRY(status);
  scheme->sources.viscosity = *made;
  scheme->is_prepared = false;
  return CUCURV_OK;
}

int cucurv_scheme_set_viscosity(cucurv_scheme *scheme, double viscosity) {
  NOT_NULL(scheme);
  TRY(require_gas(scheme));
  REQUIRE(isfinite(viscosity) && viscosity >= 0, "the viscosity is %g; it must be finite, and zero or more", viscosity);
  return install(scheme, &(struct ccv_viscosity){.on = viscosity > 0, .constant = viscosity}, CUCURV_OK);
}

int cucurv_scheme_set_viscosity_callback(cucurv_scheme *scheme, cucurv_viscosity_fn viscosity, void *user) {
  NOT_NULL(scheme);
  NOT_NULL(viscosity);
  TRY(require_gas(scheme));
  return install(scheme, &(struct ccv_viscosity){.on = true, .callback = viscosity, .user = user}, CUCURV_OK);
}

static int tabulate_alpha_law(const cucurv_scheme *scheme, double alpha, double gm, struct ccv_viscosity *made) {
  struct ccv_batch *batch = scheme->batch;
  ccv_table_create(&made->per_temperature, &made->pool, scheme->mesh->cells, 0);
  ccv_table_expand(&made->per_temperature, &made->pool);
  TRY(made->pool.status);
  for (struct ccv_run run = {0}; ccv_next_run(scheme->mesh, &run);) {
    double position[3 * CCV_STRIP];
    ccv_row_centres(scheme->mesh, run.i, run.j, run.n, batch->x1, batch->x2);
    TRY(cucurv_geometry_get_positions(scheme->mesh->geometry, (size_t)run.n, batch->x1, batch->x2, position, NULL));
    for (ptrdiff_t c = 0; c < run.n; c++) {
      double radius = hypot(position[c], position[run.n + c]);
      ccv_table_row(&made->per_temperature, run.j)[run.i + c] = alpha * radius * sqrt(radius / gm);
    }
  }
  return CUCURV_OK;
}

int cucurv_scheme_set_alpha_viscosity(cucurv_scheme *scheme, double alpha, double gm) {
  NOT_NULL(scheme);
  TRY(require_gas(scheme));
  REQUIRE(isfinite(alpha) && alpha >= 0, "alpha is %g; it must be finite, and zero or more", alpha);
  REQUIRE(ccv_is_positive(gm), "gm is %g; it must be positive and finite", gm);
  TRY(ccv_geometry_require_positions(scheme->mesh->geometry, "alpha viscosity"));
  struct ccv_viscosity made = {.on = alpha > 0};
  return install(scheme, &made, made.on ? tabulate_alpha_law(scheme, alpha, gm, &made) : CUCURV_OK);
}

static int ask_host(const struct ccv_work *work, struct ccv_run run, double *value) {
  const struct ccv_viscosity *viscosity = &work->scheme->sources.viscosity;
  const struct ccv_batch *batch = work->batch;
  TRY(ccv_stage_callback_status(viscosity->callback(viscosity->user, work->job->time, (size_t)run.n, batch->x1,
                                                    batch->x2, CCV_READ_ONLY(batch->primitive), value),
                                "viscosity"));
  for (ptrdiff_t c = 0; c < run.n; c++) {
    if (isfinite(value[c]) && value[c] >= 0) continue;
    ccv_set_error("the viscosity must be finite, and zero or more, but its callback gave %g", value[c]);
    ccv_append_cell(work->scheme->mesh, run.i + (run.direction ? 0 : c), run.j + (run.direction ? c : 0));
    return CUCURV_ERROR_CALLBACK;
  }
  return CUCURV_OK;
}

int ccv_find_viscosity(struct ccv_work *work, struct ccv_run run, struct ccv_lines conserved, double *viscosity) {
  const cucurv_scheme *scheme = work->scheme;
  const struct ccv_viscosity *law = &scheme->sources.viscosity;
  double *const *w = work->batch->primitive;
  work->kernel->fill_line(law->constant, run.n, viscosity);
  if (law->constant > 0) return CUCURV_OK;
  if (law->callback || scheme->gas.adiabatic) TRY(ccv_present_run(work, conserved, run));
  if (law->callback) return ask_host(work, run, viscosity);
  for (ptrdiff_t c = 0; c < run.n; c++)
    viscosity[c] =
        ccv_run_value(&law->per_temperature, run, c) *
        (scheme->gas.adiabatic ? w[scheme->own_slots - 1][c] / w[0][c] : ccv_run_value(&scheme->sound_squared, run, c));
  return CUCURV_OK;
}
