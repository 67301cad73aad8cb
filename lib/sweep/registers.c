/* The registers of a sweep: which there are, and how a row of fluxes meets them. */
#include "sweep/workspace.h"

void ccv_clear_registers(struct ccv_sweeper *sweeper) { sweeper->registers[0].count = sweeper->registers[1].count = 0; }

void ccv_add_register(struct ccv_sweeper *sweeper, struct ccv_flux_register added) {
  struct ccv_registers *registers = &sweeper->registers[added.direction];
  registers->each[registers->count++] = added;
}

void ccv_add_side_registers(struct ccv_sweeper *sweeper) {
  const cucurv_mesh *mesh = sweeper->model->mesh;
  double *const *flux = ccv_boundaries_of(sweeper->model)->side_flux;
  for (int side = 0; side < 4; side++)
    if (ccv_touches(mesh, side))
      ccv_add_register(sweeper, ccv_side_register(mesh, side, flux[side], mesh->cells[!(side / 2)]));
}

static void exchange(const struct ccv_work *work, const struct ccv_flux_register *own, double *stored, double *flux,
                     ptrdiff_t n) {
  const ptrdiff_t variables = work->model->physics->variables;
  const struct ccv_lines in_register = {stored, own->flux.stride[2]}, in_row = {flux, CCV_LINE};
  const struct ccv_lines from = own->is_imposed ? in_register : in_row, to = own->is_imposed ? in_row : in_register;
  if (n > 1)
    ccv_copy_lines(from, variables, n, to);
  else
    for (ptrdiff_t k = 0; k < variables; k++) to.at[k * to.pitch] = from.at[k * from.pitch];
}

static void meet_along_1(const struct ccv_work *work, const struct ccv_flux_register *own, ptrdiff_t j, double *flux) {
  const ptrdiff_t first = own->layers.first > work->first ? own->layers.first : work->first;
  const ptrdiff_t n = ccv_min_index(own->layers.end, work->first + work->n + 1) - first;
  if (n > 0) exchange(work, own, ccv_view_at(own->flux, first - own->layers.first, j), flux + (first - work->first), n);
}

/* The faces between two bands are recorded by the upper one, which may be another thread's. */
static void meet_along_2(const struct ccv_work *work, const struct ccv_flux_register *own, ptrdiff_t j, double *flux) {
  if (j < own->layers.first || j >= own->layers.end) return;
  if (own->is_imposed || j < work->end_row || j == work->region.rows.end)
    exchange(work, own, ccv_view_at(own->flux, work->first, j - own->layers.first), flux, work->n);
}

void ccv_meet_registers(const struct ccv_work *work, int direction, ptrdiff_t j, double *flux) {
  const struct ccv_registers *registers = &work->registers[direction];
  for (const struct ccv_flux_register *own = registers->each; own < registers->each + registers->count; own++)
    if (direction == CUCURV_DIRECTION_X1)
      meet_along_1(work, own, j, flux);
    else
      meet_along_2(work, own, j, flux);
}
