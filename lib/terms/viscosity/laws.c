/* How viscous the gas is. The value is a variable, so that ghost cells get theirs as they get everything else. */
#include "terms/viscosity/viscosity.h"

static int require_gas(const struct ccv_model *model) {
  REQUIRE(model->physics->eos, "viscosity needs a built-in gas");
  return ccv_require_idle(model);
}

static void create_tables(const cucurv_mesh *mesh, struct ccv_pool *pool, int count, struct ccv_table *tables) {
  for (int k = 0; k < count; k++) {
    ccv_table_create(&tables[k], pool, mesh->cells, 1);
    ccv_table_expand(&tables[k], pool);
  }
}

static int create_terms(const struct ccv_model *model, struct ccv_viscosity *viscosity) {
  create_tables(model->mesh, &viscosity->pool, CCV_VISCOUS_TERMS, viscosity->term);
  viscosity->focus = ccv_focus_of(model);
  if (!viscosity->focus) return viscosity->pool.status;
  create_tables(model->mesh, &viscosity->pool, CCV_FOCAL_TERMS, viscosity->focal_term);
  TRY(viscosity->pool.status);
  return ccv_tabulate_focal_terms(model->mesh, &viscosity->focus->frames, viscosity->focal_term);
}

/* Replaces the law, unless making the new one has failed on any block. The metric tables do not depend on it. */
static int install(struct ccv_model *model, bool on, struct ccv_viscous_law *law, int status) {
  struct ccv_viscosity *viscosity = ccv_term_data(model, &ccv_viscosity_term), made = {.law = *law};
  const bool is_switched = on != (viscosity->term[0].full != NULL);
  if (on && is_switched && !status) status = create_terms(model, &made);
  status = cucurv_mesh_agree(model->mesh, status);
  ccv_pool_free(status ? &law->pool : &viscosity->law.pool);
  if (is_switched) ccv_pool_free(status ? &made.pool : &viscosity->pool);
  TRY(status);
  viscosity->law = *law;
  if (is_switched) {
    *viscosity = made;
    ccv_switch_term(model, &ccv_viscosity_term, on);
  }
  model->changed |= CCV_SETTING_TERM;
  return CUCURV_OK;
}

int cucurv_scheme_set_viscosity(cucurv_scheme *scheme, double viscosity) {
  NOT_NULL(scheme);
  struct ccv_model *model = ccv_model_of(scheme);
  TRY(require_gas(model));
  REQUIRE(isfinite(viscosity) && viscosity >= 0, "the viscosity is %g; it must be finite, and zero or more", viscosity);
  return install(model, viscosity > 0, &(struct ccv_viscous_law){.constant = viscosity}, CUCURV_OK);
}

int cucurv_scheme_set_viscosity_callback(cucurv_scheme *scheme, cucurv_viscosity_fn viscosity, void *user) {
  NOT_NULL(scheme);
  struct ccv_model *model = ccv_model_of(scheme);
  NOT_NULL(viscosity);
  TRY(require_gas(model));
  return install(model, true, &(struct ccv_viscous_law){.callback = viscosity, .user = user}, CUCURV_OK);
}

static int tabulate_alpha_law(const struct ccv_model *model, double alpha, double gm, struct ccv_viscous_law *made) {
  struct ccv_batch *batch = model->batch;
  made->alpha = alpha;
  made->gm = gm;
  ccv_table_create(&made->per_temperature, &made->pool, model->mesh->cells, 0);
  ccv_table_expand(&made->per_temperature, &made->pool);
  TRY(made->pool.status);
  for (struct ccv_run run = {0}; ccv_next_run(model->mesh, &run);) {
    double position[3 * CCV_TILE];
    ccv_row_centres(model->mesh, run.i, run.j, run.n, batch->x1, batch->x2);
    TRY(cucurv_geometry_get_positions(model->mesh->geometry, (size_t)run.n, batch->x1, batch->x2, position, NULL));
    for (ptrdiff_t c = 0; c < run.n; c++) {
      double radius = hypot(position[c], position[run.n + c]);
      ccv_table_row(&made->per_temperature, run.j)[run.i + c] = alpha * radius * sqrt(radius / gm);
    }
  }
  return CUCURV_OK;
}

int cucurv_scheme_set_alpha_viscosity(cucurv_scheme *scheme, double alpha, double gm) {
  NOT_NULL(scheme);
  struct ccv_model *model = ccv_model_of(scheme);
  TRY(require_gas(model));
  REQUIRE(isfinite(alpha) && alpha >= 0, "alpha is %g; it must be finite, and zero or more", alpha);
  REQUIRE(ccv_is_positive(gm), "gm is %g; it must be positive and finite", gm);
  TRY(ccv_geometry_require_positions(model->mesh->geometry, "alpha viscosity"));
  struct ccv_viscous_law made = {0};
  return install(model, alpha > 0, &made, alpha > 0 ? tabulate_alpha_law(model, alpha, gm, &made) : CUCURV_OK);
}

static int ask_host(const struct ccv_viscous_law *law, const struct ccv_row *row, double *value) {
  const struct ccv_run run = row->run;
  struct ccv_shown shown;
  TRY(ccv_present_row(row, &shown));
  TRY(ccv_stage_callback_status(
      law->callback(law->user, row->time, (size_t)run.n, shown.x1, shown.x2, shown.primitive, value), "viscosity"));
  if (CCV_PASSES_OF(row->kernel, viscous_passes)->is_usable(value, run.n)) return CUCURV_OK;
  for (ptrdiff_t c = 0; c < run.n; c++) {
    if (isfinite(value[c]) && value[c] >= 0) continue;
    ccv_set_error("the viscosity must be finite, and zero or more, but its callback gave %g", value[c]);
    ccv_append_cell(row->model->mesh, run.i + (run.direction ? 0 : c), run.j + (run.direction ? c : 0));
    return CUCURV_ERROR_CALLBACK;
  }
  return CUCURV_OK;
}

int ccv_fill_viscosity(const void *data, const struct ccv_row *row, double *viscosity) {
  const struct ccv_viscous_law *law = &((const struct ccv_viscosity *)data)->law;
  if (law->per_temperature.full) {
    const double *per_temperature = ccv_table_run(row->kernel, &law->per_temperature, row->run, -1, row->scratch);
    CCV_PASSES_OF(row->kernel, viscous_passes)->alpha_law(row, per_temperature, viscosity);
    return CUCURV_OK;
  }
  row->kernel->fill_line(law->constant, row->run.n, viscosity);
  return law->callback ? ask_host(law, row, viscosity) : CUCURV_OK;
}
