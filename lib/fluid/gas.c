/* The built-in gases, which have passes for all their variables at once. */
#include "fluid/gas.h"

static unsigned metric(const struct ccv_model *model) {
  const bool *has_commutator = model->mesh->has_commutator;
  unsigned needed = CCV_METRIC_PAIR(CCV_AREA_) | CCV_METRIC(CCV_PER_VOLUME) | CCV_METRIC_PLANE_COMMUTATORS;
  if (!model->gas.has_moment_arms) return needed;
  if (model->gas.rotating) needed |= CCV_METRIC_PAIR(CCV_RADIUS_) | CCV_METRIC(CCV_PER_H3);
  if (has_commutator[CUCURV_COMMUTATOR_212]) needed |= CCV_METRIC(CCV_MOMENT_ARM_1) | CCV_METRIC(CCV_PER_H2);
  if (has_commutator[CUCURV_COMMUTATOR_121]) needed |= CCV_METRIC(CCV_MOMENT_ARM_2) | CCV_METRIC(CCV_PER_H1);
  return needed;
}

int ccv_load_gas(const struct ccv_row *row, enum ccv_demand demand, double *reconstructed) {
  const struct ccv_model *model = row->model;
  const struct ccv_table *table = &model->mesh->term[CCV_PER_H3];
  const ptrdiff_t mask = row->run.direction || table->varies[0] ? -1 : 0;
  const double *per_h3 = ccv_is_angular(model) ? ccv_table_run(row->kernel, table, row->run, mask, row->scratch) : NULL;
  const double *sound_squared =
      model->gas.adiabatic ? NULL
                           : ccv_table_run(row->kernel, &model->sound_squared, row->run, -1, row->scratch + CCV_LINE);
  struct ccv_gas gas = model->gas;
  if (demand != CCV_ABOVE_FLOORS) gas.least_density = gas.least_pressure = 0;
  return row->kernel->gas_load(&gas, row->conserved, per_h3, mask, sound_squared, row->run.n, reconstructed)
             ? CUCURV_OK
             : CCV_BAD_CELL;
}

/* Whether it goes through its flux's passes for the linear reconstruction. */
static bool has_linear_passes(const struct ccv_model *model) {
  return !ccv_is_high_order(model) && ccv_flux_of(model)->linear_pass;
}

static int reconstruct_linear(const struct ccv_row *row, const struct ccv_linear_stencil *stencil, ptrdiff_t *scaled) {
  if (!has_linear_passes(row->model)) return ccv_reconstruct_each_line(row, stencil, scaled);
  row->kernel->gas_reconstruct(&row->model->gas, stencil);
  return CUCURV_OK;
}

/* Beside an equilibrium both are ratios to its own, and so equal. */
static void derive_pressure(const struct ccv_row *row, const struct ccv_stencil *stencil) {
  const struct ccv_model *model = row->model;
  const double *sound_squared = ccv_has_trait(model, CCV_IS_EQUILIBRIUM) ? NULL : model->sound_squared.row + row->run.i;
  row->kernel->isothermal_pressure(stencil, sound_squared, ccv_pressure_line(model));
}

static int finish_states(const struct ccv_row *row, const struct ccv_linear_stencil *stencil, bool is_changed,
                         ptrdiff_t *scaled) {
  (void)scaled;
  if (is_changed && has_linear_passes(row->model)) row->kernel->gas_sound_speeds(&row->model->gas, stencil);
  return CUCURV_OK;
}

static void mirror_state(const struct ccv_model *model, const double *sign, const double *inner, double *ghost) {
  for (ptrdiff_t k = 0; k <= model->own_reconstructed; k++)
    ghost[k * CCV_LINE] = (sign && k < model->own_reconstructed ? sign[k] : 1) * inner[k * CCV_LINE];
}

static int find_fluxes(const struct ccv_row *row, const struct ccv_faces *faces) {
  const struct ccv_flux *flux = ccv_flux_of(row->model);
  (has_linear_passes(row->model) ? flux->linear_pass : flux->pass)(&row->model->gas, faces);
  return CUCURV_OK;
}

void ccv_central_upwind_fluxes(const struct ccv_row *row, const struct ccv_faces *faces) {
  const struct ccv_flux *flux = row->kernel->flux[CUCURV_FLUX_CENTRAL_UPWIND];
  if (ccv_is_inlined(row->model->physics))
    flux->pass(&row->model->gas, faces);
  else
    ccv_general_fluxes(row, flux, faces);
}

static void find_fused_fluxes(const struct ccv_row *row, const struct ccv_faces *faces,
                              const struct ccv_limiter *limiter) {
  ccv_flux_of(row->model)->fused_pass(&row->model->gas, faces, limiter);
}

static void find_rates(const struct ccv_row *row, const struct ccv_stage *stage) {
  row->kernel->gas_rates(&row->model->gas, row->cells, stage);
}

int ccv_write_gas_stage(const struct ccv_row *row, const struct ccv_stage *stage, struct ccv_span *suspects) {
  *suspects = row->kernel->gas_update(&row->model->gas, row->cells, stage);
  return CUCURV_OK;
}

static int find_suspects(const struct ccv_row *row, struct ccv_lines conserved, struct ccv_span *suspects) {
  *suspects = row->kernel->gas_suspects(&row->model->gas, conserved,
                                        ccv_per_moment_arms(row->model, row->run, row->scratch), row->run.n);
  return CUCURV_OK;
}

static int raise_to_floors(const struct ccv_row *row, ptrdiff_t *raised) {
  const double *per_h3 = ccv_per_moment_arms(row->model, row->run, row->scratch);
  *raised = row->kernel->gas_floors(&row->model->gas, row->conserved, per_h3, row->run.n, row->batch->conserved[0]);
  return CUCURV_OK;
}

/* A gas with heat that is flung too far loses its pressure, and is rescued. A barotropic one would give no such sign.
 */
static void limit_step(const struct ccv_row *row, double *cfl_rate) {
  if (ccv_is_angular(row->model) && !row->model->gas.adiabatic) row->kernel->spin_cfl_rate(row->cells, cfl_rate);
}

static void find_speeds(const struct ccv_row *row, double *speeds) {
  row->kernel->gas_speeds(&row->model->gas, row->reconstructed, row->orbital_velocity, row->run.n, speeds);
}

static void list_settings(const struct ccv_model *model, struct ccv_listing *listing) {
  if (ccv_is_isothermal(model->physics)) ccv_list_table(listing, "sound_speed_squared", &model->sound_squared);
}

void ccv_make_gas(struct ccv_model *model, struct ccv_fluid *fluid) {
  const cucurv_physics *gas = model->physics;
  model->gas =
      (struct ccv_gas){.gamma = gas->eos->is_inlined ? gas->gamma : 2,
                       .rotating = gas->momentum[2] != CCV_NONE,
                       .adiabatic = gas->eos->has_energy,
                       .has_moment_arms = model->variant->has_moment_arms,
                       .has_orbits = model->mesh->is_ring && model->mesh->has_commutator[CUCURV_COMMUTATOR_212]};
  *fluid = (struct ccv_fluid){.metric = metric(model),
                              .state_lines = model->own_reconstructed + 1, /* with the speed of sound */
                              .overwrites_states = true,
                              .list_settings = list_settings,
                              .load = ccv_load_gas,
                              .reconstruct_linear = reconstruct_linear,
                              .derive_pressure = derive_pressure,
                              .finish_states = finish_states,
                              .meet_at_faces = ccv_meet_at_middles,
                              .mirror_state = mirror_state,
                              .find_fluxes = find_fluxes,
                              .can_fuse = has_linear_passes,
                              .find_fused_fluxes = find_fused_fluxes,
                              .find_rates = find_rates,
                              .write_stage = ccv_write_gas_stage,
                              .find_suspects = find_suspects,
                              .raise_to_floors = raise_to_floors,
                              .limit_step = limit_step,
                              .find_speeds = find_speeds};
  if (!gas->eos->is_inlined) ccv_generalise_gas(fluid);
}
