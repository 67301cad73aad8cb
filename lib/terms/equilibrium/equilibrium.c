/* Holds a state of the host's to round-off.
 *
 * The sweep reconstructs departures from it. What truncation error leaves of its rate of change is then subtracted: for
 * the momenta as an acceleration, in proportion to the gas that is there. */
#include "terms/equilibrium/equilibrium.h"

#include <stdio.h>
#include <string.h>

static int require_positive(const struct ccv_model *model, const double *primitive) {
  size_t cells = ccv_cell_count(model->mesh);
  for (ptrdiff_t k = 0; k < model->physics->own; k++)
    for (size_t c = 0; ccv_is_ratio(model, k) && c < cells; c++)
      if (primitive[(size_t)k * cells + c] <= 0)
        return ccv_fail(CUCURV_ERROR_UNPHYSICAL, "%s must be positive in an equilibrium",
                        model->physics->variable[k].primitive);
  return CUCURV_OK;
}

static int create_equilibrium(const struct ccv_model *model, const double *primitive, struct ccv_equilibrium *made) {
  made->conserved = ccv_create_field(&made->pool, model);
  made->residual = ccv_create_field(&made->pool, model);
  made->var = ccv_pool_take(&made->pool, (size_t)model->own_reconstructed, sizeof *made->var);
  for (ptrdiff_t var = 0; made->var && var < model->own_reconstructed; var++) {
    ccv_table_create(&made->var[var], &made->pool, model->mesh->cells, 1);
    ccv_table_expand(&made->var[var], &made->pool);
  }
  ccv_create_edges(model, made);
  ccv_create_shares(model, made);
  TRY(cucurv_mesh_agree(model->mesh, made->pool.status));
  TRY(ccv_store_primitive(model, primitive, made->conserved));
  TRY(cucurv_mesh_agree(model->mesh, require_positive(model, primitive)));
  return ccv_gather_edges(model, primitive, made);
}

int cucurv_scheme_set_equilibrium(cucurv_scheme *scheme, const double *primitive) {
  NOT_NULL(scheme);
  struct ccv_model *model = ccv_model_of(scheme);
  TRY(ccv_require_idle(model));
  REQUIRE(ccv_is_balanced(model) || !primitive, "only CUCURV_VARIANT_BALANCED can hold an equilibrium");
  struct ccv_equilibrium made = {0};
  int status = primitive ? create_equilibrium(model, primitive, &made) : CUCURV_OK;
  struct ccv_equilibrium *equilibrium = ccv_equilibrium_of(model);
  ccv_pool_free(status ? &made.pool : &equilibrium->pool);
  TRY(status);
  *equilibrium = made;
  ccv_boundaries_of(model)->reference = primitive ? &equilibrium->sides : NULL;
  model->changed |= CCV_SETTING_REFERENCE;
  ccv_switch_term(model, &ccv_equilibrium_term, primitive != NULL);
  ccv_switch_term(model, &ccv_equilibrium_budget_term, false);
  return CUCURV_OK;
}

static double *reference_row(const struct ccv_equilibrium *equilibrium, const struct ccv_row *row, ptrdiff_t var,
                             ptrdiff_t up) {
  return ccv_table_row(&equilibrium->var[var], row->run.j + up) + row->run.i;
}

static void record_row(const void *data, const struct ccv_row *row) {
  const ptrdiff_t halo = row->model->halo;
  for (ptrdiff_t var = 0; var < row->model->own_reconstructed; var++)
    memcpy(reference_row(data, row, var, 0) - halo, row->reconstructed + var * CCV_LINE - halo,
           (size_t)(row->run.n + 2 * halo) * sizeof(double));
}

static int find_residual(struct ccv_equilibrium *equilibrium, const struct ccv_model *model,
                         const struct ccv_sweep_service *service) {
  TRY(service->show_rows(service->sweeper, equilibrium->conserved, record_row, equilibrium));
  for (ptrdiff_t var = 0; var < model->own_reconstructed; var++) ccv_table_finish(&equilibrium->var[var]);
  return service->find_rate(service->sweeper, equilibrium->conserved, equilibrium->residual);
}

static int prepare(void *data, struct ccv_model *model, const struct ccv_sweep_service *service) {
  struct ccv_equilibrium *equilibrium = data;
  ccv_hold_equilibrium(model, true);
  equilibrium->sides.is_recording = true;
  int status = find_residual(equilibrium, model, service);
  equilibrium->sides.is_recording = false;
  if (status) ccv_append_error(", for the equilibrium");
  if (!status) status = ccv_prepare_shares(model);
  ccv_hold_equilibrium(model, false);
  return status;
}

const double *ccv_residual_line(const struct ccv_equilibrium *equilibrium, const struct ccv_row *row,
                                ptrdiff_t variable, const double **weight) {
  const cucurv_physics *physics = row->model->physics;
  const struct ccv_lines residual = ccv_view_row(equilibrium->residual, row->run.i, row->run.j);
  if (variable >= physics->own) {
    *weight = row->reconstructed + ccv_line_of(row->model, variable) * CCV_LINE;
    return residual.at + physics->density * residual.pitch;
  }
  *weight = ccv_is_acceleration(physics, variable) ? row->transformed + physics->density * CCV_LINE : NULL;
  return residual.at + variable * residual.pitch;
}

static int subtract_residual(const void *data, const struct ccv_row *row) {
  if (((const struct ccv_equilibrium *)data)->sides.is_recording) return CUCURV_OK;
  for (ptrdiff_t k = 0; k < row->model->physics->variables; k++) {
    double *rate = row->rate + k * CCV_LINE;
    const double *weight = NULL, *residual = ccv_residual_line(data, row, k, &weight);
    if (weight)
      row->kernel->add_product(residual, -1, weight, row->run.n, rate);
    else
      row->kernel->add_scaled(rate, -1, residual, row->run.n, rate);
  }
  return CUCURV_OK;
}

/* Departures are ratios for density and pressure, so that the equilibrium does not diffuse however steep it is. */
static void find_departures(const void *data, const struct ccv_row *row, const double *from, double *to) {
  for (ptrdiff_t var = 0; var < row->model->own_reconstructed; var++)
    CCV_PASSES_OF(row->kernel, equilibrium_passes)
        ->deviate(from + var * CCV_LINE, reference_row(data, row, var, 0), ccv_is_ratio(row->model, var), row->run.n,
                  to + var * CCV_LINE);
}

static void restore(const void *data, const struct ccv_row *row, const struct ccv_linear_stencil *stencil) {
  for (ptrdiff_t var = 0; var < row->model->own_reconstructed; var++) {
    const double *rows[3] = {reference_row(data, row, var, -1), reference_row(data, row, var, 0),
                             reference_row(data, row, var, 1)};
    CCV_PASSES_OF(row->kernel, equilibrium_passes)
        ->restore(stencil, var, rows, ccv_is_ratio(row->model, var), ccv_has_corners(row->model->mesh));
  }
}

static void look_ahead(const void *data, const struct ccv_row *row, ptrdiff_t j, struct ccv_prefetch_list *list) {
  const struct ccv_equilibrium *equilibrium = data;
  for (ptrdiff_t var = 0; var < row->model->own_reconstructed; var++)
    ccv_fetch_table(list, &equilibrium->var[var], j + row->model->halo);
  ccv_fetch_field(list, row->model, equilibrium->residual, j);
}

static void destroy(void *data) { ccv_pool_free(&((struct ccv_equilibrium *)data)->pool); }

static void list_settings(const void *data, const struct ccv_model *model, struct ccv_listing *listing) {
  const struct ccv_equilibrium *equilibrium = data;
  for (ptrdiff_t k = 0; equilibrium->var && k < model->physics->own; k++) {
    char name[CCV_SETTING_SIZE];
    (void)snprintf(name, sizeof name, "equilibrium.%s", model->physics->variable[k].conserved);
    ccv_list_field(listing, name, equilibrium->conserved, k);
  }
}

const struct ccv_term ccv_equilibrium_term = {.name = "the equilibrium",
                                              .size = sizeof(struct ccv_equilibrium),
                                              .traits = CCV_IS_EQUILIBRIUM | CCV_TRANSFORMS,
                                              .depends_on = CCV_ALL_SETTINGS & ~CCV_SETTING_TERM,
                                              .prepare = prepare,
                                              .transform = find_departures,
                                              .restore = restore,
                                              .add_rates = subtract_residual,
                                              .look_ahead = look_ahead,
                                              .destroy = destroy,
                                              .list_settings = list_settings};
