/* The life of a scheme. */
#include "scheme/scheme.h"

#include "paper/paper.h"
#include "terms/list.h"

static const double DEFAULT_THETA = 1.3;

static int describe(cucurv_scheme *scheme, int variant) {
  struct ccv_model *model = ccv_model_of(scheme);
  model->variant = variant == CUCURV_VARIANT_PAPER ? &ccv_paper_variant : &ccv_balanced_variant;
  model->theta = DEFAULT_THETA;
  model->radius = CCV_MIN_RADIUS;
  model->halo = model->radius + 1;
  model->changed = CCV_ALL_SETTINGS;
  scheme->entropy_rescue = true;
  ccv_make_fluid(model, &scheme->fluid);
  return ccv_follow_paper(model, &scheme->fluid);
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
  return model->pool.status;
}

int ccv_set_threads(cucurv_scheme *scheme, int threads) {
  struct ccv_pool pool = {0};
  struct ccv_sweeper *sweeper = ccv_create_sweeper(ccv_model_of(scheme), &scheme->fluid, threads, &pool);
  int status = cucurv_mesh_agree(ccv_model_of(scheme)->mesh, pool.status);
  ccv_pool_free(status ? &pool : &scheme->sweeper_pool);
  TRY(status);
  scheme->sweeper_pool = pool;
  scheme->sweeper = sweeper;
  ccv_model_of(scheme)->threads = threads;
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
  struct ccv_model *model = ccv_model_of(made);
  model->mesh = mesh;
  model->physics = physics;
  int status = describe(made, variant);
  if (!status) status = cucurv_mesh_agree(mesh, furnish(model));
  if (!status) status = ccv_tabulate_fluid(model, &made->fluid);
  if (!status) status = ccv_start_terms(model);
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
