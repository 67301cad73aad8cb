/* The potentials that the host gives by callback. A moving one is asked for a run of points at a time, on the threads;
 * or for the whole block at once, if each call of its is costly. */
#include "terms/gravity/gravity.h"

struct moving_potential {
  struct ccv_pool pool;
  cucurv_potential_fn callback;
  void *user;
  double *x1[CCV_POTENTIAL_PLACES], *x2[CCV_POTENTIAL_PLACES], *value; /* of the whole block, or NULL */
  struct moving_potential *next;
};

struct host_potentials {
  int static_count;
  struct moving_potential *first;
};

static ptrdiff_t extent(const cucurv_mesh *mesh, int place, int direction) {
  return mesh->cells[direction] + (place == direction);
}

static int add_for_block(const struct moving_potential *moving, const cucurv_mesh *mesh, double time,
                         struct ccv_potential *sum) {
  for (int place = 0; place < CCV_POTENTIAL_PLACES; place++) {
    const ptrdiff_t n = extent(mesh, place, 0), rows = extent(mesh, place, 1);
    TRY(ccv_ask_potential(moving->callback, moving->user, time, n * rows, moving->x1[place], moving->x2[place],
                          moving->value));
    for (ptrdiff_t j = 0; j < rows; j++)
      TRY(ccv_add_potential_values(mesh, sum, place, (struct ccv_run){0, j, n, 0}, moving->value + j * n));
  }
  return CUCURV_OK;
}

static int add_potential(void *data, const struct ccv_model *model, const struct ccv_stage_input *input,
                         struct ccv_potential *sum) {
  const struct host_potentials *all = data;
  for (const struct moving_potential *moving = all->first; moving; moving = moving->next)
    TRY(moving->value ? add_for_block(moving, model->mesh, input->time, sum)
                      : ccv_add_to_potential(model, sum, moving->callback, moving->user, input->time));
  return CUCURV_OK;
}

static void list_settings(const void *data, const struct ccv_model *model, struct ccv_listing *listing) {
  const struct host_potentials *all = data;
  int moving_count = 0;
  for (const struct moving_potential *moving = all->first; moving; moving = moving->next) moving_count++;
  ccv_list_number(listing, "moving_potentials", moving_count);
  if (all->static_count) ccv_list_table(listing, "static_potential", &ccv_potentials_of(model)->fixed.centre);
}

static void destroy(void *data) {
  struct host_potentials *all = data;
  while (all->first) {
    struct ccv_pool pool = all->first->pool;
    all->first = all->first->next;
    ccv_pool_free(&pool);
  }
}

const struct ccv_term ccv_host_potentials_term = {.name = "a moving potential",
                                                  .size = sizeof(struct host_potentials),
                                                  .add_potential = add_potential,
                                                  .list_settings = list_settings,
                                                  .destroy = destroy};

static int require_gravity(const struct ccv_model *model) {
  TRY(ccv_require_idle(model));
  return ccv_physics_require_fluid(model->physics, "gravity");
}

int cucurv_scheme_add_potential(cucurv_scheme *scheme, cucurv_potential_fn potential, void *user) {
  NOT_NULL(scheme);
  NOT_NULL(potential);
  struct ccv_model *model = ccv_model_of(scheme);
  TRY(require_gravity(model));
  TRY(ccv_add_static_potential(model, potential, user));
  ((struct host_potentials *)ccv_term_data(model, &ccv_host_potentials_term))->static_count++;
  return CUCURV_OK;
}

static void list_points(struct moving_potential *made, const cucurv_mesh *mesh) {
  const size_t most = (size_t)((mesh->cells[0] + 1) * (mesh->cells[1] + 1));
  made->value = ccv_pool_doubles(&made->pool, 0, most);
  for (int place = 0; place < CCV_POTENTIAL_PLACES; place++) {
    const ptrdiff_t n = extent(mesh, place, 0);
    double *x1 = made->x1[place] = ccv_pool_doubles(&made->pool, 0, most);
    double *x2 = made->x2[place] = ccv_pool_doubles(&made->pool, 0, most);
    for (ptrdiff_t j = 0; !made->pool.status && j < extent(mesh, place, 1); j++)
      ccv_potential_points(mesh, place, (struct ccv_run){0, j, n, 0}, x1 + j * n, x2 + j * n);
  }
}

static int add_moving(struct ccv_model *model, cucurv_potential_fn callback, void *user, bool takes_block) {
  TRY(require_gravity(model));
  struct moving_potential made = {.callback = callback, .user = user};
  struct moving_potential *place = ccv_pool_take(&made.pool, 1, sizeof *place);
  if (takes_block) list_points(&made, model->mesh);
  int status = cucurv_mesh_agree(model->mesh, made.pool.status);
  if (!status) status = ccv_let_potential_move(model);
  if (status || !place) {
    ccv_pool_free(&made.pool);
    return status;
  }
  struct moving_potential **end = &((struct host_potentials *)ccv_term_data(model, &ccv_host_potentials_term))->first;
  while (*end) end = &(*end)->next;
  *place = made;
  *end = place;
  ccv_switch_term(model, &ccv_host_potentials_term, true);
  return CUCURV_OK;
}

int cucurv_scheme_add_moving_potential(cucurv_scheme *scheme, cucurv_potential_fn potential, void *user) {
  NOT_NULL(scheme);
  NOT_NULL(potential);
  return add_moving(ccv_model_of(scheme), potential, user, false);
}

int cucurv_scheme_add_block_potential(cucurv_scheme *scheme, cucurv_potential_fn potential, void *user) {
  NOT_NULL(scheme);
  NOT_NULL(potential);
  return add_moving(ccv_model_of(scheme), potential, user, true);
}
