/* Which operators an integrator has, and the calls that go to all of them. */
#include "integrator/operator.h"

int ccv_create_operators(cucurv_integrator *integrator) {
  size_t count = 0;
  while (ccv_all_operators[count]) count++;
  struct ccv_operators *lists[] = {&integrator->operators, &integrator->active, &integrator->advancing};
  for (size_t k = 0; k < sizeof lists / sizeof(void *); k++)
    lists[k]->each = ccv_pool_take(&integrator->pool, count, sizeof(struct ccv_operator_use));
  for (size_t k = 0; k < count; k++) {
    const struct ccv_operator_use use = {ccv_all_operators[k],
                                         ccv_pool_take(&integrator->pool, ccv_all_operators[k]->size, 1)};
    TRY(integrator->pool.status);
    integrator->operators.each[integrator->operators.count++] = use;
    if (use.does->create) TRY(use.does->create(use.data, integrator));
  }
  return CUCURV_OK;
}

void ccv_destroy_operators(cucurv_integrator *integrator) {
  CCV_EACH_OPERATOR(use, integrator->operators, destroy) use->does->destroy(use->data);
}

static void *data_of(const cucurv_integrator *integrator, const struct ccv_operator *wanted) {
  const struct ccv_operator_use *use = integrator->operators.each;
  while (use->does != wanted) use++;
  return use->data;
}

const void *ccv_operator_data(const cucurv_integrator *integrator, const struct ccv_operator *wanted) {
  return data_of(integrator, wanted);
}

void *ccv_change_operator(cucurv_integrator *integrator, const struct ccv_operator *wanted) {
  integrator->is_listed = false;
  return data_of(integrator, wanted);
}

static void list_active(cucurv_integrator *integrator) {
  integrator->active.count = integrator->advancing.count = 0;
  for (ptrdiff_t k = 0; k < integrator->operators.count; k++) {
    const struct ccv_operator_use use = integrator->operators.each[k];
    if (use.does->is_on && !use.does->is_on(use.data, integrator)) continue;
    integrator->active.each[integrator->active.count++] = use;
    if (use.does->advance) integrator->advancing.each[integrator->advancing.count++] = use;
  }
}

int ccv_begin_operators(struct ccv_step *step) {
  cucurv_integrator *integrator = step->integrator;
  list_active(integrator);
  const struct ccv_operator *last = integrator->advancing.each[integrator->advancing.count - 1].does;
  bool gets_start = true;
  for (ptrdiff_t k = 0; k < integrator->active.count; k++) {
    const struct ccv_operator_use use = integrator->active.each[k];
    if (use.does->begin) TRY(use.does->begin(use.data, step, (struct ccv_place){gets_start, use.does != last}));
    if (use.does->advance && !use.does->keeps_field) gets_start = false;
  }
  return CUCURV_OK;
}

bool ccv_has_filters(const struct ccv_step *step) {
  CCV_EACH_OPERATOR(use, step->integrator->active, filter) return true;
  return false;
}

int ccv_apply_filters(const struct ccv_step *step, struct ccv_view field, bool *needs_review) {
  const cucurv_mesh *mesh = step->integrator->model->mesh;
  CCV_EACH_OPERATOR(use, step->integrator->active, filter) {
    TRY(cucurv_mesh_agree(mesh, use->does->filter(use->data, step, field, needs_review)));
    TRY(ccv_reduce_flags(mesh, 1, needs_review));
  }
  return CUCURV_OK;
}
