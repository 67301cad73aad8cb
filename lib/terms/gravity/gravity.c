/* The energy takes its work from the mass fluxes, so that a static potential conserves the total exactly. */
#include "terms/gravity/gravity.h"

struct gravity {
  struct ccv_potentials *sum; /* the model's */
  bool has_static;
  struct ccv_inertial_forces inertial;
  struct ccv_potential at_rest; /* the static potentials without the frame's, where there are both */
};

static struct ccv_potential_row potential_of(const struct ccv_row *row) {
  return ccv_potential_row(ccv_potential_now(ccv_potentials_of(row->model)), row->run.i, row->run.j);
}

static int add_rates(const void *data, const struct ccv_row *row) {
  (void)data;
  const struct ccv_potential_row potential = potential_of(row);
  CCV_PASSES_OF(row->kernel, gravity_passes)->add_scalar_force(row, &potential);
  return CUCURV_OK;
}

static void limit_step(const void *data, const struct ccv_row *row, double *cfl_rate) {
  const struct ccv_inertial_forces *frame = &((const struct gravity *)data)->inertial;
  const struct ccv_gravity_passes *passes = CCV_PASSES_OF(row->kernel, gravity_passes);
  const struct ccv_potential_row potential = potential_of(row);
  double *support = row->orbital_velocity && row->model->mesh->has_commutator[0] ? row->scratch : NULL;
  if (support)
    passes->orbit_support(
        row->cells, row->orbital_velocity,
        frame->momentum ? ccv_table_row(frame->momentum, frame->is_round ? 0 : row->run.j) + row->run.i : NULL, support,
        cfl_rate);
  if (frame->sheet_omega != 0) /* the Coriolis force of the shear bears the tidal force */
    row->kernel->add_scaled(row->zeros, 2 * frame->sheet_omega * row->model->mesh->spacing[0],
                            row->reconstructed + row->model->physics->momentum[1] * CCV_LINE, row->run.n,
                            support = row->scratch);
  passes->free_fall_cfl_rate(row->cells, &potential, support, cfl_rate);
}

static void look_ahead(const void *data, const struct ccv_row *row, ptrdiff_t j, struct ccv_prefetch_list *list) {
  (void)data;
  const struct ccv_potential *potential = ccv_potential_now(ccv_potentials_of(row->model));
  if (row->model->physics->energy != CCV_NONE) ccv_fetch_table(list, &potential->centre, j);
  for (int d = 0; d < 2; d++) ccv_fetch_table(list, &potential->face[d], j + d);
}

static void destroy(void *data) {
  struct gravity *gravity = data;
  ccv_pool_free(&gravity->at_rest.pool);
  if (gravity->sum) {
    ccv_pool_free(&gravity->sum->fixed.pool);
    ccv_pool_free(&gravity->sum->now.pool);
  }
}

const struct ccv_term ccv_gravity_term = {.name = "gravity",
                                          .size = sizeof(struct gravity),
                                          .traits = CCV_IN_EQUILIBRIUM,
                                          .metric = CCV_METRIC(CCV_PER_WIDTH_1) | CCV_METRIC(CCV_PER_WIDTH_2) |
                                                    CCV_METRIC(CCV_MOMENT_ARM_1) | CCV_METRIC(CCV_PER_H2),
                                          .add_rates = add_rates,
                                          .limit_step = limit_step,
                                          .look_ahead = look_ahead,
                                          .destroy = destroy};

static void note_change(struct ccv_model *model) {
  struct gravity *gravity = ccv_term_data(model, &ccv_gravity_term);
  gravity->sum = ccv_potentials_of(model);
  ccv_potentials_of(model)->on = gravity->has_static || gravity->inertial.potential || ccv_potentials_of(model)->moves;
  model->changed |= CCV_SETTING_POTENTIAL;
  ccv_switch_term(model, &ccv_gravity_term, ccv_potentials_of(model)->on);
}

/* The frame's potential is added last, to a copy, so that an earlier frame leaves no rounding error. */
static int fill_fixed(const struct ccv_model *model, struct gravity *made, struct ccv_potential *fixed,
                      cucurv_potential_fn potential, void *user) {
  const struct gravity *old = ccv_term_data(model, &ccv_gravity_term);
  ccv_create_potential(fixed, model->mesh);
  TRY(fixed->pool.status);
  if (old->has_static)
    ccv_copy_potential(fixed, old->inertial.potential ? &old->at_rest : &ccv_potentials_of(model)->fixed);
  if (potential) TRY(ccv_add_to_potential(model, fixed, potential, user, 0));
  if (!made->inertial.potential) return CUCURV_OK;
  if (made->has_static) {
    ccv_create_potential(&made->at_rest, model->mesh);
    TRY(made->at_rest.pool.status);
    ccv_copy_potential(&made->at_rest, fixed);
  }
  return ccv_add_to_potential(model, fixed, made->inertial.potential, made->inertial.user, 0);
}

static int renew_fixed(struct ccv_model *model, struct ccv_inertial_forces inertial, cucurv_potential_fn potential,
                       void *user) {
  struct gravity *gravity = ccv_term_data(model, &ccv_gravity_term);
  struct gravity made = {.has_static = gravity->has_static || potential, .inertial = inertial};
  struct ccv_potential fixed = {0};
  const bool on = made.has_static || inertial.potential || ccv_potentials_of(model)->moves;
  int status = cucurv_mesh_agree(model->mesh,
                                 on ? ccv_outside_step(fill_fixed(model, &made, &fixed, potential, user)) : CUCURV_OK);
  ccv_pool_free(status ? &fixed.pool : &ccv_potentials_of(model)->fixed.pool);
  ccv_pool_free(&(status ? &made : gravity)->at_rest.pool);
  TRY(status);
  *gravity = made;
  ccv_potentials_of(model)->fixed = fixed;
  note_change(model);
  return CUCURV_OK;
}

int ccv_add_static_potential(struct ccv_model *model, cucurv_potential_fn potential, void *user) {
  return renew_fixed(model, ((struct gravity *)ccv_term_data(model, &ccv_gravity_term))->inertial, potential, user);
}

int ccv_set_inertial_forces(struct ccv_model *model, struct ccv_inertial_forces forces) {
  return renew_fixed(model, forces, NULL, NULL);
}

int ccv_let_potential_move(struct ccv_model *model) {
  struct ccv_potentials made = *ccv_potentials_of(model);
  if (made.moves) return CUCURV_OK;
  if (!made.on) ccv_create_potential(&made.fixed, model->mesh);
  ccv_create_potential(&made.now, model->mesh);
  int status = cucurv_mesh_agree(model->mesh, made.fixed.pool.status ? made.fixed.pool.status : made.now.pool.status);
  if (status && !made.on) ccv_pool_free(&made.fixed.pool);
  if (status) ccv_pool_free(&made.now.pool);
  TRY(status);
  made.moves = true;
  *ccv_potentials_of(model) = made;
  note_change(model);
  return CUCURV_OK;
}
