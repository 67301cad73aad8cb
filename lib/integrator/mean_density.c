/* Under orbital advection nothing moves while the stages of half a step run. So the momentum that a potential gives the
 * gas in them is that of their mean density, with the method's weights, and a term can take exactly that from its own
 * account. */
#include "integrator/integrator.h"

struct addition {
  const struct ccv_model *model;
  struct ccv_view from, to;
  double weight;
  bool is_first;
};

static bool is_kept(const cucurv_integrator *integrator) {
  return integrator->orbits.orbital_velocity && ccv_terms_of(integrator->model)->wants_mean_density;
}

static int add_row(const void *context, ptrdiff_t j) {
  const struct addition *addition = context;
  const struct ccv_model *model = addition->model;
  const double *density = ccv_view_at(addition->from, 0, j) + model->physics->density * addition->from.stride[2];
  double *mean = ccv_view_at(addition->to, 0, j);
  if (addition->is_first) model->kernel->fill_line(0, model->mesh->cells[0], mean);
  model->kernel->add_scaled(mean, addition->weight, density, model->mesh->cells[0], mean);
  return CUCURV_OK;
}

void ccv_add_to_mean_density(const cucurv_integrator *integrator, int stage, struct ccv_view field, double factor) {
  if (!is_kept(integrator)) return;
  const struct ccv_rule *rule = &integrator->rules->rule[stage];
  const struct addition addition = {integrator->model, field, integrator->orbits.mean_density,
                                    factor * rule->share * rule->weight * rule->step, stage == 0};
  (void)ccv_for_rows(integrator->model, integrator->model->mesh->cells[1], add_row, &addition);
}

struct ccv_stage_input ccv_gas_of_half(const cucurv_integrator *integrator, double time, struct ccv_view field) {
  return (struct ccv_stage_input){.time = time, .field = is_kept(integrator) ? integrator->orbits.mean_density : field};
}
