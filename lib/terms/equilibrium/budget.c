/* Books what an equilibrium's residual takes away, where gas flows through it.
 *
 * The discrete fluxes of a steady flow through the sides differ by truncation error, and the residual makes up for that
 * inside. So its sum is taken from the faces, in proportion to the equilibrium's flux through them.
 *
 * An open side gives a stratified gas no slope. The residual in the cells beside it makes up for that, and is a force
 * of the side. */
#include "terms/equilibrium/equilibrium.h"

#include <string.h>

static ptrdiff_t faces_of(const struct ccv_model *model, int side) { return model->mesh->cells[!(side / 2)]; }

static size_t variables_of(const struct ccv_model *model) { return (size_t)model->physics->variables; }

void ccv_create_shares(const struct ccv_model *model, struct ccv_equilibrium *equilibrium) {
  for (int side = 0; side < 4; side++)
    equilibrium->side_force[side] =
        ccv_pool_doubles(&equilibrium->pool, 0, CCV_MAX_HALO * (size_t)faces_of(model, side));
  for (int side = 0; side < 4; side++)
    equilibrium->share[side] =
        ccv_pool_doubles(&equilibrium->pool, 0, variables_of(model) * (size_t)faces_of(model, side));
  equilibrium->removed = ccv_pool_doubles(&equilibrium->pool, 0, variables_of(model));
}

static bool lets_through(const struct ccv_model *model, int side, ptrdiff_t face, double inflow) {
  if (!ccv_is_physical(model, side)) return false;
  const struct ccv_boundary_traits *traits = ccv_traits_of(ccv_condition_at(model, side, face));
  return traits->is_open && (!traits->reflects || inflow < 0);
}

/* Mass carries the other variables. */
static int find_shares(struct ccv_model *model, bool *flows) {
  struct ccv_equilibrium *equilibrium = ccv_equilibrium_of(model);
  const cucurv_physics *physics = model->physics;
  memset(model->sums, 0, variables_of(model) * sizeof *model->sums);
  for (int side = 0; side < 4; side++) {
    const ptrdiff_t faces = faces_of(model, side);
    const double *inflow = ccv_boundaries_of(model)->inflow[side];
    for (ptrdiff_t at = 0; at < physics->variables * faces; at++) {
      const double flux = inflow[physics->density == CCV_NONE ? at : physics->density * faces + at % faces];
      equilibrium->share[side][at] = lets_through(model, side, at % faces, flux) ? fabs(flux) : 0;
    }
    ccv_sum_inflow(model, side, equilibrium->share[side], model->sums);
  }
  TRY(ccv_reduce_sums(model->mesh, variables_of(model), model->sums));
  *flows = false;
  for (ptrdiff_t k = 0; k < physics->variables; k++) {
    const double total = ccv_sum_value(&model->sums[k]);
    *flows |= total > 0;
    for (int side = 0; total > 0 && side < 4; side++)
      for (ptrdiff_t face = 0; face < faces_of(model, side); face++)
        equilibrium->share[side][k * faces_of(model, side) + face] /= total;
  }
  return CUCURV_OK;
}

/* The part that does not depend on the gas, in the terms of the totals: the energy with its potential energy. */
static int sum_fixed_residual(struct ccv_model *model) {
  const cucurv_physics *physics = model->physics;
  const struct ccv_view residual = ccv_equilibrium_of(model)->residual;
  const bool has_potential = ccv_potentials_of(model)->on && physics->energy != CCV_NONE;
  memset(model->sums, 0, variables_of(model) * sizeof *model->sums);
  for (ptrdiff_t j = 0; j < model->mesh->cells[1]; j++)
    for (ptrdiff_t i = 0; i < model->mesh->cells[0]; i++) {
      const double *cell = ccv_view_at(residual, i, j), volume = ccv_metric_at(model->mesh, CCV_VOLUME, i, j);
      for (ptrdiff_t k = 0; k < physics->own; k++)
        if (!ccv_is_acceleration(physics, k)) ccv_sum_add(&model->sums[k], volume * cell[k * residual.stride[2]]);
      if (has_potential)
        ccv_sum_add(&model->sums[physics->energy],
                    volume * cell[physics->density * residual.stride[2]] *
                        ccv_table_at(&ccv_potential_now(ccv_potentials_of(model))->centre, i, j));
    }
  TRY(ccv_reduce_sums(model->mesh, variables_of(model), model->sums));
  for (ptrdiff_t k = 0; k < physics->variables; k++)
    ccv_equilibrium_of(model)->removed[k] = ccv_sum_value(&model->sums[k]);
  return CUCURV_OK;
}

static bool has_open_side(const struct ccv_model *model) {
  for (int side = 0; side < 4; side++)
    for (ptrdiff_t face = 0; face < model->mesh->whole[!(side / 2)]; face++)
      if (ccv_traits_of(ccv_boundaries_of(model)->face[side][face])->is_open) return true;
  return false;
}

int ccv_prepare_shares(struct ccv_model *model) {
  struct ccv_equilibrium *equilibrium = ccv_equilibrium_of(model);
  TRY(find_shares(model, &equilibrium->flows));
  /* On a curved grid the momenta in the plane have no budget to close. */
  equilibrium->sides_bear_weight = ccv_potentials_of(model)->on &&
                                   !(model->mesh->has_commutator[0] || model->mesh->has_commutator[1]) &&
                                   has_open_side(model);
  ccv_switch_term(model, &ccv_equilibrium_budget_term, equilibrium->flows || equilibrium->sides_bear_weight);
  return equilibrium->flows ? sum_fixed_residual(model) : CUCURV_OK;
}

/* The layers that feel a side's ghost cells. */
static ptrdiff_t layers_at(const struct ccv_model *model, int side) {
  return ccv_is_physical(model, side) ? ccv_min_index(model->halo, model->mesh->whole[side / 2] / 2) : 0;
}

static void note_side_force(const struct ccv_equilibrium *equilibrium, const struct ccv_row *row, int side) {
  const struct ccv_model *model = row->model;
  const struct ccv_run run = row->run;
  const int d = side / 2;
  const double *weight = NULL, *residual = ccv_residual_line(equilibrium, row, model->physics->momentum[d], &weight);
  for (ptrdiff_t layer = 0; layer < layers_at(model, side); layer++) {
    const ptrdiff_t index = ccv_layer_index(model, side, layer);
    if (d ? index != run.j : index < run.i || index >= run.i + run.n) continue;
    for (ptrdiff_t c = d ? 0 : index - run.i, end = d ? run.n : c + 1; c < end; c++) {
      const ptrdiff_t face = d ? run.i + c : run.j;
      equilibrium->side_force[side][layer * faces_of(model, side) + face] =
          ccv_traits_of(ccv_condition_at(model, side, face))->is_open
              ? ccv_run_value(&model->mesh->term[CCV_VOLUME], run, c) * (residual[c] * weight[c])
              : 0;
    }
  }
}

/* Sums the part of the residual that depends on the gas. */
static int count_residual(const void *data, const struct ccv_row *row) {
  (void)data;
  const struct ccv_model *model = row->model;
  const ptrdiff_t *momentum = model->physics->momentum;
  const bool has_forces = ccv_is_curved(model->mesh) || ccv_potentials_of(model)->on;
  const struct ccv_equilibrium *equilibrium = ccv_equilibrium_of(model);
  for (int side = 0; equilibrium->sides_bear_weight && side < 4; side++) note_side_force(equilibrium, row, side);
  for (ptrdiff_t k = 0; equilibrium->flows && k < model->physics->variables; k++) {
    const double *weight = NULL, *residual = ccv_residual_line(equilibrium, row, k, &weight);
    /* Where forces act on them, the momenta in the plane have no budget to close. */
    if (!weight || (has_forces && (k == momentum[0] || k == momentum[1]))) continue;
    for (ptrdiff_t i = 0; i < row->run.n; i++)
      if (residual[i] != 0)
        ccv_sum_add(&row->sums[k],
                    ccv_run_value(&model->mesh->term[CCV_VOLUME], row->run, i) * (residual[i] * weight[i]));
  }
  return CUCURV_OK;
}

static int book_residual(void *data, const struct ccv_model *model, struct ccv_sum *sums) {
  (void)data;
  const struct ccv_equilibrium *equilibrium = ccv_equilibrium_of(model);
  for (int side = 0; equilibrium->sides_bear_weight && side < 4; side++) {
    const ptrdiff_t faces = faces_of(model, side);
    double *inflow = ccv_boundaries_of(model)->inflow[side] + model->physics->momentum[side / 2] * faces;
    for (ptrdiff_t layer = 0; layer < layers_at(model, side); layer++)
      model->kernel->add_scaled(inflow, -1, equilibrium->side_force[side] + layer * faces, faces, inflow);
  }
  if (!equilibrium->flows) return CUCURV_OK;
  TRY(ccv_reduce_sums(model->mesh, variables_of(model), sums));
  for (ptrdiff_t k = 0; k < model->physics->variables; k++) {
    const double removed = equilibrium->removed[k] + ccv_sum_value(&sums[k]);
    for (int side = 0; side < 4; side++) {
      const ptrdiff_t faces = faces_of(model, side);
      double *inflow = ccv_boundaries_of(model)->inflow[side] + k * faces;
      if (ccv_is_physical(model, side))
        model->kernel->add_scaled(inflow, -removed, equilibrium->share[side] + k * faces, faces, inflow);
    }
  }
  return CUCURV_OK;
}

const struct ccv_term ccv_equilibrium_budget_term = {.name = "the equilibrium's budget",
                                                     .traits = CCV_SUMS_CELLS,
                                                     .add_rates = count_residual,
                                                     .end_stage = book_residual};
