/* What is plotted against x1: means over the rings of cells along x2, and what flows from one ring to the next. */
#include "state/state.h"
#include "terms/frame.h"
#include "terms/sheet/sheet.h"

#include <cucurv/diagnostics.h>

/* Each ring has two sums, next to each other. Collective. */
static int take_sums(const cucurv_mesh *mesh, ptrdiff_t rings, struct ccv_pool *pool, struct ccv_sum **sums) {
  *sums = ccv_pool_take(pool, 2 * (size_t)rings, sizeof **sums);
  return cucurv_mesh_agree(mesh, pool->status);
}

static int find_means(const cucurv_mesh *mesh, const double *field, struct ccv_pool *pool, double *means) {
  struct ccv_sum *sums = NULL;
  TRY(take_sums(mesh, mesh->whole[0], pool, &sums));
  for (ptrdiff_t i = 0; i < mesh->cells[0]; i++)
    for (ptrdiff_t j = 0; j < mesh->cells[1]; j++) {
      const double volume = ccv_metric_at(mesh, CCV_VOLUME, i, j);
      ccv_sum_add(&sums[2 * (mesh->first[0] + i)], volume * field[j * mesh->cells[0] + i]);
      ccv_sum_add(&sums[2 * (mesh->first[0] + i) + 1], volume);
    }
  TRY(ccv_reduce_sums(mesh, 2 * (size_t)mesh->whole[0], sums));
  for (ptrdiff_t i = 0; i < mesh->whole[0]; i++)
    means[i] = ccv_sum_value(&sums[2 * i]) / ccv_sum_value(&sums[2 * i + 1]);
  return CUCURV_OK;
}

int cucurv_mesh_compute_ring_means(const cucurv_mesh *mesh, const double *field, double *means) {
  NOT_NULL(mesh);
  NOT_NULL_ON_ANY_BLOCK(mesh, field);
  NOT_NULL_ON_ANY_BLOCK(mesh, means);
  struct ccv_pool pool = {0};
  const int status = find_means(mesh, field, &pool, means);
  ccv_pool_free(&pool);
  return status;
}

/* What the fluxes of the three momenta, and that of mass, are multiplied by to give that of angular momentum. */
struct moment_arms {
  double of_momentum[3], of_mass;
};

/* At the lower face of cell (i, j), for what cucurv_state_compute_specific_angular_momentum() means. */
static int find_moment_arms(const struct ccv_model *model, ptrdiff_t i, ptrdiff_t j, struct moment_arms *arms) {
  const cucurv_mesh *mesh = model->mesh;
  const struct ccv_frame *frame = ccv_frame_of(model);
  const bool has_third = model->physics->momentum[2] != CCV_NONE;
  double rotation[3] = {0, ccv_metric_at(mesh, CCV_MOMENT_ARM_1, i, j), 0};
  *arms = (struct moment_arms){{0, 1, 0}, 2 * ccv_sheet_of(model)->omega * mesh->node[0][i]};
  if (ccv_sheet_of(model)->omega != 0) return CUCURV_OK;
  if (mesh->geometry->position)
    TRY(ccv_geometry_rotation(mesh->geometry, 1, &mesh->node[0][i], &mesh->middle[1][j], rotation));
  for (int d = 0; d < 3; d++) {
    const bool counts = has_third == (d == 2);
    arms->of_momentum[d] = counts ? rotation[d] : 0;
    if (counts && frame->has[d]) arms->of_mass += frame->omega * rotation[d] * rotation[d];
  }
  if (has_third) arms->of_momentum[2] = ccv_is_angular(model) ? 1 : ccv_metric_at(mesh, CCV_RADIUS_1, i, j);
  return CUCURV_OK;
}

/* A face between two blocks counts for the upper one. */
static int sum_fluxes(const struct ccv_model *model, struct ccv_view flux, struct ccv_sum *sums) {
  const cucurv_mesh *mesh = model->mesh;
  const cucurv_physics *physics = model->physics;
  for (ptrdiff_t i = 0; i < mesh->cells[0] + ccv_touches(mesh, CUCURV_SIDE_X1_UPPER); i++)
    for (ptrdiff_t j = 0; j < mesh->cells[1]; j++) {
      const double *face = ccv_view_at(flux, i, j), mass = face[physics->density * flux.stride[2]];
      struct moment_arms arms;
      TRY(find_moment_arms(model, i, j, &arms));
      double angular_momentum = arms.of_mass * mass;
      for (int d = 0; d < 3 && physics->momentum[d] != CCV_NONE; d++)
        angular_momentum += arms.of_momentum[d] * face[physics->momentum[d] * flux.stride[2]];
      ccv_sum_add(&sums[2 * (mesh->first[0] + i)], mass);
      ccv_sum_add(&sums[2 * (mesh->first[0] + i) + 1], angular_momentum);
    }
  return CUCURV_OK;
}

static int find_fluxes(const cucurv_state *state, struct ccv_pool *pool, double *mass, double *angular_momentum) {
  const struct ccv_model *model = state->model;
  const cucurv_mesh *mesh = model->mesh;
  const ptrdiff_t faces = mesh->cells[0] + 1, all = faces * mesh->cells[1];
  const struct ccv_flux_register recorded = {
      .direction = CUCURV_DIRECTION_X1,
      .layers = {0, faces},
      .flux = {ccv_pool_doubles(pool, 0, (size_t)(model->physics->variables * all)), {1, faces, all}}};
  const struct ccv_job job = {.time = state->time,
                              .input = ccv_create_field(pool, model),
                              .task = CCV_FIND_FLUXES,
                              .skips[CUCURV_DIRECTION_X2] = true,
                              .flux_register = &recorded};
  struct ccv_sum *sums = NULL;
  struct ccv_outcome outcome;
  TRY(take_sums(mesh, mesh->whole[0] + 1, pool, &sums));
  ccv_copy_field(model, state->field, job.input);
  TRY(ccv_sweep_outside_step(state->scheme, state->terms, job, &outcome));
  TRY(cucurv_mesh_agree(mesh, sum_fluxes(model, recorded.flux, sums)));
  TRY(ccv_reduce_sums(mesh, 2 * (size_t)(mesh->whole[0] + 1), sums));
  for (ptrdiff_t i = 0; i <= mesh->whole[0]; i++) {
    mass[i] = ccv_sum_value(&sums[2 * i]);
    angular_momentum[i] = ccv_sum_value(&sums[2 * i + 1]);
  }
  return CUCURV_OK;
}

int cucurv_state_compute_ring_fluxes(const cucurv_state *state, double *mass, double *angular_momentum) {
  NOT_NULL(state);
  TRY(ccv_require_idle(state->model));
  NOT_NULL_ON_ANY_BLOCK(state->model->mesh, mass);
  NOT_NULL_ON_ANY_BLOCK(state->model->mesh, angular_momentum);
  TRY(ccv_physics_require_fluid(state->model->physics, "a flux of angular momentum"));
  struct ccv_pool pool = {0};
  const int status = find_fluxes(state, &pool, mass, angular_momentum);
  ccv_pool_free(&pool);
  return status;
}
