/* A built-in gas whose equation of state the passes do not inline. They take its heat for its pressure, and the
 * equation of state is asked about whole lines between them. */
#include "fluid/gas.h"

/* The room's lines. */
enum { SOUND_LEFT, SOUND_RIGHT, HEAT_LEFT, HEAT_RIGHT, CHECKED };

static double *line_of(const struct ccv_row *row, ptrdiff_t line) {
  return (double *)row->fluid_room + line * CCV_LINE;
}

static void *create_room(const struct ccv_model *model, struct ccv_pool *pool) {
  return ccv_take_lines(pool, CHECKED + model->own_reconstructed);
}

static int load(const struct ccv_row *row, enum ccv_demand demand, double *reconstructed) {
  const struct ccv_model *model = row->model;
  const cucurv_physics *gas = model->physics;
  double *pressure = reconstructed + ccv_pressure_line(model) * CCV_LINE;
  TRY(ccv_load_gas(row, demand, reconstructed));
  gas->eos->pressure(gas, row->run.n, reconstructed, pressure, pressure);
  const double least = demand == CCV_ABOVE_FLOORS && ccv_has_heat(gas) ? model->floor[gas->energy] : 0;
  const bool is_admissible = row->kernel->all_finite((struct ccv_lines){pressure, 0}, 1, row->run.n) &&
                             row->kernel->all_above(pressure, least, row->run.n);
  if (!is_admissible) row->kernel->fill_line(1, row->run.n, pressure);
  return is_admissible ? CUCURV_OK : CCV_BAD_CELL;
}

static int find_suspects(const struct ccv_row *row, struct ccv_lines conserved, struct ccv_span *suspects) {
  struct ccv_row checked = *row;
  checked.conserved = conserved;
  *suspects = (struct ccv_span){0, load(&checked, CCV_ABOVE_FLOORS, line_of(row, CHECKED)) ? row->run.n : 0};
  return CUCURV_OK;
}

static int write_stage(const struct ccv_row *row, const struct ccv_stage *stage, struct ccv_span *suspects) {
  TRY(ccv_write_gas_stage(row, stage, suspects));
  return find_suspects(row, stage->out, suspects);
}

void ccv_general_fluxes(const struct ccv_row *row, const struct ccv_flux *flux, const struct ccv_faces *faces) {
  const cucurv_physics *gas = row->model->physics;
  struct ccv_faces all = *faces;
  for (int side = 0; side < 2; side++) {
    const double *density = (side ? faces->right : faces->left)[0];
    const double *pressure = density + ccv_pressure_line(row->model) * CCV_LINE;
    double *sound = line_of(row, SOUND_LEFT + side), *heat = line_of(row, HEAT_LEFT + side);
    gas->eos->adiabatic_index(gas, faces->n, density, pressure, sound);
    row->kernel->sound_speeds_from_index(density, pressure, faces->n, sound);
    if (gas->eos->has_energy) gas->eos->heat(gas, faces->n, density, pressure, heat);
    all.sound[side] = sound;
    all.heat[side] = heat;
  }
  flux->pass(&row->model->gas, &all);
}

static int find_fluxes(const struct ccv_row *row, const struct ccv_faces *faces) {
  ccv_general_fluxes(row, ccv_flux_of(row->model), faces);
  return CUCURV_OK;
}

void ccv_generalise_gas(struct ccv_fluid *fluid) {
  fluid->create_room = create_room;
  fluid->load = load;
  fluid->reconstruct_linear = ccv_reconstruct_each_line;
  fluid->finish_states = NULL;
  fluid->find_fluxes = find_fluxes;
  fluid->can_fuse = NULL;
  fluid->write_stage = write_stage;
  fluid->find_suspects = find_suspects;
  fluid->raise_to_floors = ccv_raise_primitives;
  fluid->find_speeds = NULL;
}
