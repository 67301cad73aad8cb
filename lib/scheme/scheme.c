/* The life of a scheme. */
#include "scheme/scheme.h"

#include "terms/list.h"

static const double DEFAULT_THETA = 1.3;

static int find_sound_speeds(struct ccv_model *model) {
  const cucurv_physics *physics = model->physics;
  struct ccv_table *table = &model->sound_squared;
  struct ccv_batch *batch = model->batch;
  ccv_table_create(table, &model->pool, model->mesh->cells,
                   physics->sound_speed_profile ? 1 : physics->sound_speed * physics->sound_speed);
  if (!physics->sound_speed_profile) return model->pool.status;
  ccv_table_expand(table, &model->pool);
  TRY(model->pool.status);
  for (struct ccv_run run = {0}; ccv_next_run(model->mesh, &run);) {
    double *speed = ccv_table_row(table, run.j) + run.i;
    ccv_row_centres(model->mesh, run.i, run.j, run.n, batch->x1, batch->x2);
    TRY(ccv_callback_status(
        physics->sound_speed_profile(physics->sound_speed_user, (size_t)run.n, batch->x1, batch->x2, speed),
        "sound speed"));
    for (ptrdiff_t c = 0; c < run.n; c++) {
      if (!ccv_is_positive(speed[c])) {
        ccv_set_error("the sound speed must be positive and finite, but its callback gave %g", speed[c]);
        ccv_append_cell(model->mesh, run.i + c, run.j);
        return CUCURV_ERROR_CALLBACK;
      }
      speed[c] *= speed[c];
    }
  }
  return CUCURV_OK;
}

static void describe(struct ccv_model *model, int variant) {
  const cucurv_physics *physics = model->physics;
  model->balanced = variant == CUCURV_VARIANT_BALANCED;
  model->theta = DEFAULT_THETA;
  model->radius = CCV_MIN_RADIUS, model->halo = model->radius + 1;
  model->changed = CCV_ALL_SETTINGS;
  model->own_reconstructed = physics->own + ccv_is_isothermal(physics);
  model->is_soft = ccv_is_soft(physics);
  model->tracers = physics->variables - physics->own;
  model->gas = (struct ccv_gas){.gamma = physics->gamma,
                                .rotating = physics->eos && physics->momentum[2] != CCV_NONE,
                                .adiabatic = !ccv_is_isothermal(physics),
                                .balanced = model->balanced,
                                .has_orbits = model->mesh->is_ring && model->mesh->has_commutator[0],
                                .corners = model->mesh->quadrature == CUCURV_QUADRATURE_TRAPEZOID};
}

static int furnish(struct ccv_model *model) {
  size_t variables = (size_t)model->physics->variables;
  TRY(ccv_pick_kernel(&model->kernel));
  TRY(ccv_check_memory(3. * sizeof(double) * (double)variables * (double)ccv_cell_count(model->mesh),
                       "a run of this physics on this mesh"));
  model->floor = ccv_pool_doubles(&model->pool, 0, variables);
  model->sums = ccv_pool_take(&model->pool, variables, sizeof *model->sums);
  model->batch = ccv_create_batch(&model->pool, model->physics->variables);
  for (int d = 0; d < 2; d++) ccv_table_clone(&model->offset[d], &model->pool, &model->mesh->term[CCV_OFFSET_1 + d]);
  model->tracer_groups = ccv_list_tracer_groups(model->physics, &model->pool);
  ccv_create_terms(model, ccv_all_terms);
  ccv_create_boundaries(model);
  TRY(model->pool.status);
  return ccv_is_isothermal(model->physics) ? find_sound_speeds(model) : CUCURV_OK;
}

int ccv_set_threads(cucurv_scheme *scheme, int threads) {
  struct ccv_pool pool = {0};
  struct ccv_sweeper *sweeper = ccv_create_sweeper(ccv_model_of(scheme), scheme->fluid, threads, &pool);
  int status = cucurv_mesh_agree(ccv_model_of(scheme)->mesh, pool.status);
  ccv_pool_free(status ? &pool : &scheme->sweeper_pool);
  TRY(status);
  scheme->sweeper_pool = pool, scheme->sweeper = sweeper, ccv_model_of(scheme)->threads = threads;
  return CUCURV_OK;
}

int cucurv_scheme_create(cucurv_mesh *mesh, cucurv_physics *physics, int variant, cucurv_scheme **scheme) {
  NOT_NULL(mesh);
  NOT_NULL(physics);
  NOT_NULL(scheme);
  REQUIRE(variant == CUCURV_VARIANT_BALANCED || variant == CUCURV_VARIANT_PAPER, "%d is not a variant", variant);
  TRY(ccv_physics_require_complete(physics));
  cucurv_scheme *made = ccv_allocate(1, sizeof *made);
  if (!made) return cucurv_mesh_agree(mesh, CUCURV_ERROR_MEMORY);
  ccv_retain(&mesh->references);
  ccv_retain(&physics->references);
  ccv_model_of(made)->mesh = mesh;
  ccv_model_of(made)->physics = physics;
  made->fluid = ccv_fluid_of(physics);
  made->entropy_rescue = true;
  describe(ccv_model_of(made), variant);
  int status = cucurv_mesh_agree(mesh, furnish(ccv_model_of(made)));
  if (!status && ccv_is_isothermal(physics)) status = ccv_survey_sound_speeds(ccv_model_of(made));
  if (!status) status = ccv_start_terms(ccv_model_of(made));
  if (!status) status = ccv_set_threads(made, 1);
  if (status) {
    cucurv_scheme_destroy(made);
    return status;
  }
  physics->in_use = true;
  *scheme = made;
  return CUCURV_OK;
}

void cucurv_scheme_destroy(cucurv_scheme *scheme) {
  if (!scheme || !ccv_release(&scheme->references)) return;
  struct ccv_model *model = ccv_model_of(scheme);
  ccv_destroy_conditions(model);
  ccv_destroy_terms(model);
  ccv_destroy_stiff_terms(model);
  ccv_pool_free(&scheme->sweeper_pool);
  ccv_pool_free(&scheme->weights_pool);
  ccv_pool_free(&model->pool);
  cucurv_mesh_destroy(model->mesh);
  cucurv_physics_destroy(model->physics);
  free(scheme);
}
