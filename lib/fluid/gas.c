/* The built-in gases, which have passes for all their variables at once. */
#include "fluid/fluid.h"

static unsigned metric(const struct ccv_model *model) {
  const bool *has_commutator = model->mesh->has_commutator;
  unsigned needed = CCV_METRIC_PAIR(CCV_AREA_) | CCV_METRIC(CCV_PER_VOLUME) | CCV_METRIC_PLANE_COMMUTATORS;
  if (ccv_is_angular(model)) needed |= CCV_METRIC_PAIR(CCV_RADIUS_) | CCV_METRIC(CCV_PER_H3);
  if (model->balanced && has_commutator[0]) needed |= CCV_METRIC(CCV_MOMENT_ARM_1) | CCV_METRIC(CCV_PER_H2);
  if (model->balanced && has_commutator[1]) needed |= CCV_METRIC(CCV_MOMENT_ARM_2) | CCV_METRIC(CCV_PER_H1);
  return model->balanced ? needed : needed | CCV_METRIC_THIRD_COMMUTATORS;
}

/* The speed of sound follows the primitive variables. */
static ptrdiff_t state_lines(const struct ccv_model *model) { return model->own_reconstructed + 1; }

/* For the geometric source of the three momenta. */
static void *create_room(const struct ccv_model *model, struct ccv_pool *pool) {
  (void)model;
  return ccv_take_lines(pool, 3);
}

static int load(const struct ccv_row *row, enum ccv_demand demand, double *reconstructed) {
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

static ptrdiff_t first_reconstructed_line(const struct ccv_model *model) { return (void)model, 0; }

static ptrdiff_t reconstruct_linear(const struct ccv_row *row, const struct ccv_linear_stencil *stencil) {
  if (ccv_uses_linear_passes(row->model)) return row->kernel->gas_reconstruct(&row->model->gas, stencil);
  for (ptrdiff_t var = 0; var < row->model->own_reconstructed; var++)
    row->kernel->reconstruct_linear(stencil, var, false);
  return 0;
}

static int finish_states(const struct ccv_row *row, const struct ccv_linear_stencil *stencil,
                         double *const face_state[4], bool is_changed, ptrdiff_t *scaled) {
  (void)face_state, (void)scaled;
  if (is_changed && ccv_uses_linear_passes(row->model)) row->kernel->gas_sound_speeds(&row->model->gas, stencil);
  return CUCURV_OK;
}

static void mirror_state(const struct ccv_model *model, const double *sign, const double *inner, double *ghost) {
  for (ptrdiff_t k = 0; k <= model->own_reconstructed; k++)
    ghost[k * CCV_LINE] = (sign && k < model->own_reconstructed ? sign[k] : 1) * inner[k * CCV_LINE];
}

static int find_fluxes(const struct ccv_row *row, const struct ccv_faces *faces) {
  const struct ccv_flux *flux = ccv_flux_of(row->model);
  (ccv_uses_linear_passes(row->model) ? flux->linear_pass : flux->pass)(&row->model->gas, faces);
  return CUCURV_OK;
}

void ccv_central_upwind_fluxes(const struct ccv_row *row, const struct ccv_faces *faces) {
  row->kernel->flux[CUCURV_FLUX_CENTRAL_UPWIND]->pass(&row->model->gas, faces);
}

static void find_fused_fluxes(const struct ccv_row *row, const struct ccv_faces *faces,
                              const struct ccv_limiter *limiter) {
  ccv_flux_of(row->model)->fused_pass(&row->model->gas, faces, limiter);
}

static bool needs_rate_lines(const struct ccv_model *model) { return (void)model, false; }

static struct ccv_gas gas_for_sources(const struct ccv_model *model) {
  struct ccv_gas gas = model->gas;
  gas.corners = ccv_sources_from_corners(model);
  return gas;
}

static int find_source(const struct ccv_row *row, struct ccv_cells *cells) {
  const struct ccv_gas gas = gas_for_sources(row->model);
  if ((!gas.corners && gas.balanced) || !ccv_is_curved(row->model->mesh)) return CUCURV_OK;
  row->kernel->gas_source(&gas, cells, row->fluid_room);
  cells->source = row->fluid_room;
  return CUCURV_OK;
}

static void find_rates(const struct ccv_row *row, const struct ccv_stage *stage) {
  const struct ccv_gas gas = gas_for_sources(row->model);
  row->kernel->gas_rates(&gas, row->cells, stage);
}

static int write_stage(const struct ccv_row *row, const struct ccv_stage *stage, struct ccv_span *suspects) {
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

/* An ideal gas that is flung too far loses its pressure, and is rescued. An isothermal one would give no such sign. */
static void limit_step(const struct ccv_row *row, double *cfl_rate) {
  if (ccv_is_angular(row->model) && !row->model->gas.adiabatic) row->kernel->spin_cfl_rate(row->cells, cfl_rate);
}

static void find_speeds(const struct ccv_row *row, double *speeds) {
  row->kernel->gas_speeds(&row->model->gas, row->reconstructed, row->orbital_velocity, row->run.n, speeds);
}

const struct ccv_fluid ccv_gas_fluid = {.metric = metric,
                                        .state_lines = state_lines,
                                        .create_room = create_room,
                                        .load = load,
                                        .first_reconstructed_line = first_reconstructed_line,
                                        .reconstruct_linear = reconstruct_linear,
                                        .finish_states = finish_states,
                                        .mirror_state = mirror_state,
                                        .find_fluxes = find_fluxes,
                                        .find_fused_fluxes = find_fused_fluxes,
                                        .needs_rate_lines = needs_rate_lines,
                                        .find_source = find_source,
                                        .find_rates = find_rates,
                                        .write_stage = write_stage,
                                        .find_suspects = find_suspects,
                                        .raise_to_floors = raise_to_floors,
                                        .limit_step = limit_step,
                                        .find_speeds = find_speeds};
