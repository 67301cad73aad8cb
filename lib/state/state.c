#include "state/state.h"

#include <string.h>

static int create(cucurv_scheme *scheme, const struct ccv_view *host, int status, cucurv_state **state) {
  struct ccv_model *model = ccv_model_of(scheme);
  TRY(cucurv_mesh_agree(model->mesh, status));
  cucurv_state *made = ccv_allocate(1, sizeof *made);
  if (!made) return cucurv_mesh_agree(model->mesh, CUCURV_ERROR_MEMORY);
  ccv_retain(&scheme->references);
  made->scheme = scheme;
  made->model = model;
  made->budget = ccv_pool_doubles(&made->pool, 0, CCV_ACCOUNTS * (size_t)model->physics->variables);
  made->terms = ccv_pool_take(&made->pool, ccv_terms_of(model)->state_size, 1);
  if (!host || host->stride[0] != 1) made->own.view = ccv_create_field(&made->own.pool, model);
  if (host) made->host = *host;
  made->field = host ? *host : made->own.view;
  status = cucurv_mesh_agree(model->mesh, made->pool.status ? made->pool.status : made->own.pool.status);
  if (status)
    cucurv_state_destroy(made);
  else
    *state = made;
  return status;
}

int cucurv_state_create(cucurv_scheme *scheme, cucurv_state **state) {
  NOT_NULL(scheme);
  NOT_NULL(state);
  return create(scheme, NULL, CUCURV_OK, state);
}

/* Each stride must step over all that the lesser ones span. */
static int check_strides(const struct ccv_model *model, const ptrdiff_t strides[3]) {
  const ptrdiff_t extent[3] = {model->mesh->cells[0], model->mesh->cells[1], model->physics->variables};
  for (int a = 0; a < 3; a++) {
    double size = fabs((double)strides[a]), spanned = 0;
    for (int b = 0; b < 3; b++)
      if (b != a && fabs((double)strides[b]) <= size) spanned += fabs((double)strides[b]) * (double)(extent[b] - 1);
    REQUIRE(extent[a] == 1 || size > spanned,
            "the strides (%td, %td, %td) let values of %td x %td cells and %td variables overlap", strides[0],
            strides[1], strides[2], extent[0], extent[1], extent[2]);
    REQUIRE(size * (double)extent[a] < 0x1p56, "the stride %td is too large", strides[a]);
  }
  return CUCURV_OK;
}

int cucurv_state_create_wrapped(cucurv_scheme *scheme, double *conserved, const ptrdiff_t strides[3],
                                cucurv_state **state) {
  NOT_NULL(scheme);
  struct ccv_model *model = ccv_model_of(scheme);
  NOT_NULL_ON_ANY_BLOCK(model->mesh, conserved);
  NOT_NULL(strides);
  NOT_NULL(state);
  return create(scheme, &(struct ccv_view){conserved, {strides[0], strides[1], strides[2]}},
                check_strides(model, strides), state);
}

void cucurv_state_destroy(cucurv_state *state) {
  if (!state || !ccv_release(&state->references)) return;
  ccv_pool_free(&state->pool);
  ccv_pool_free(&state->own.pool);
  cucurv_scheme_destroy(state->scheme);
  free(state);
}

static int detach(cucurv_state *state) {
  if (!state->own.view.at) {
    struct ccv_field own = {0};
    own.view = ccv_create_field(&own.pool, state->model);
    const int status = cucurv_mesh_agree(state->model->mesh, own.pool.status);
    if (status) ccv_pool_free(&own.pool);
    TRY(status);
    state->own = own;
  }
  ccv_copy_field(state->model, state->host, state->own.view);
  state->field = state->own.view;
  return CUCURV_OK;
}

static int attach(cucurv_state *state) {
  ccv_copy_field(state->model, state->own.view, state->host);
  state->field = state->host;
  if (state->host.stride[0] != 1) return CUCURV_OK;
  ccv_pool_free(&state->own.pool);
  state->own = (struct ccv_field){0};
  return CUCURV_OK;
}

int cucurv_state_set_detached(cucurv_state *state, int on) {
  NOT_NULL(state);
  TRY(ccv_require_idle(state->model));
  REQUIRE(state->host.at, "only a state from cucurv_state_create_wrapped() has an array to be detached from");
  const bool is_attached = state->field.at == state->host.at;
  if (on) return is_attached ? detach(state) : CUCURV_OK;
  return is_attached ? CUCURV_OK : attach(state);
}

struct ccv_view ccv_state_begin_step(cucurv_state *state) {
  if (state->field.stride[0] == 1) return state->field;
  ccv_copy_field(state->model, state->field, state->own.view);
  return state->own.view;
}

void ccv_state_end_step(cucurv_state *state, struct ccv_field *result) {
  if (state->field.at != state->own.view.at) {
    ccv_copy_field(state->model, result->view, state->field);
    return;
  }
  struct ccv_field old = state->own;
  state->own = *result;
  state->field = result->view;
  *result = old;
}

int cucurv_state_set_primitive(cucurv_state *state, const double *field) {
  NOT_NULL(state);
  TRY(ccv_require_idle(state->model));
  NOT_NULL_ON_ANY_BLOCK(state->model->mesh, field);
  return ccv_store_primitive(state->model, field, state->field);
}

int cucurv_state_get_primitive(const cucurv_state *state, double *field) {
  NOT_NULL(state);
  NOT_NULL(field);
  const struct ccv_model *model = state->model;
  TRY(ccv_require_idle(model));
  for (struct ccv_run run = {0}; ccv_next_run(model->mesh, &run);) {
    TRY(ccv_outside_step(ccv_batch_load(model, model->batch, state->field, run)));
    ccv_scatter(model->batch->primitive[0], model->physics->variables, run, ccv_dense_view(model->mesh, field));
  }
  return CUCURV_OK;
}

int cucurv_state_set_conserved(cucurv_state *state, const double *field) {
  NOT_NULL(state);
  TRY(ccv_require_idle(state->model));
  NOT_NULL_ON_ANY_BLOCK(state->model->mesh, field);
  TRY(ccv_check_conserved(state->model, ccv_dense_view(state->model->mesh, field)));
  ccv_copy_field(state->model, ccv_dense_view(state->model->mesh, field), state->field);
  return CUCURV_OK;
}

int cucurv_state_get_conserved(const cucurv_state *state, double *field) {
  NOT_NULL(state);
  NOT_NULL(field);
  ccv_copy_field(state->model, state->field, ccv_dense_view(state->model->mesh, field));
  return CUCURV_OK;
}

int cucurv_state_set_time(cucurv_state *state, double time) {
  NOT_NULL(state);
  TRY(ccv_require_idle(state->model));
  REQUIRE(isfinite(time), "the time is %g; it must be finite", time);
  state->time = state->start_time = time;
  return CUCURV_OK;
}

int cucurv_state_get_time(const cucurv_state *state, double *time) {
  NOT_NULL(state);
  NOT_NULL(time);
  *time = state->time;
  return CUCURV_OK;
}

int cucurv_state_get_start_time(const cucurv_state *state, double *time) {
  NOT_NULL(state);
  NOT_NULL(time);
  *time = state->start_time;
  return CUCURV_OK;
}

int cucurv_state_list_settings(const cucurv_state *state, cucurv_setting_fn each, void *user) {
  NOT_NULL(state);
  NOT_NULL(each);
  struct ccv_listing listing = {.mesh = state->model->mesh, .each = each, .user = user};
  TRY(ccv_require_idle(state->model));
  ccv_list_scheme(state->scheme, &listing);
  ccv_list_kept(&listing, &state->stepping);
  return cucurv_mesh_agree(listing.mesh, listing.status);
}

int cucurv_state_set_integrator_setting(cucurv_state *state, const char *name, const char *value) {
  static const char PREFIX[] = "integrator.";
  NOT_NULL(state);
  NOT_NULL(name);
  NOT_NULL(value);
  TRY(ccv_require_idle(state->model));
  if (!*name) {
    state->stepping = (struct ccv_kept_settings){{0}};
    return CUCURV_OK;
  }
  REQUIRE(!strncmp(name, PREFIX, strlen(PREFIX)), "the name of an integrator's setting must start with \"%s\"", PREFIX);
  REQUIRE(ccv_replace_kept(&state->stepping, name, value), "the integrator's settings would take over %zu bytes",
          sizeof state->stepping.text);
  return CUCURV_OK;
}

int cucurv_state_get_scheme(const cucurv_state *state, cucurv_scheme **scheme) {
  NOT_NULL(state);
  NOT_NULL(scheme);
  *scheme = state->scheme;
  return CUCURV_OK;
}
