/* A built-in gas in the paper's scheme. */
#include "paper/paper.h"

static int to_conserved(const struct ccv_row *row, double *conserved) {
  CCV_PASSES_OF(row->kernel, paper_states)
      ->gas_to_conserved(&row->model->gas, row->reconstructed, row->run.n, conserved);
  return CUCURV_OK;
}

static int reconstruct(const struct ccv_row *row, const struct ccv_linear_stencil *stencil, ptrdiff_t *scaled) {
  *scaled =
      CCV_PASSES_OF(row->kernel, paper_states)->reconstruct_gas(&row->model->gas, ccv_paper_of(row->model), stencil);
  return CUCURV_OK;
}

/* Only the balanced variant's states are ever changed, and so here only corners. */
static int finish_states(const struct ccv_row *row, const struct ccv_linear_stencil *stencil, bool is_changed,
                         ptrdiff_t *scaled) {
  (void)scaled;
  if (is_changed) CCV_PASSES_OF(row->kernel, paper_states)->corner_sound_speeds(&row->model->gas, stencil);
  return CUCURV_OK;
}

static int find_fluxes(const struct ccv_row *row, const struct ccv_faces *faces) {
  if (row->model->flux == CUCURV_FLUX_CONTACT)
    CCV_PASSES_OF(row->kernel, paper_contact)->pass(&row->model->gas, faces);
  else
    CCV_PASSES_OF(row->kernel, paper_central_upwind)->pass(&row->model->gas, faces);
  return CUCURV_OK;
}

/* For the geometric source of the three momenta. */
static void *create_room(const struct ccv_model *model, struct ccv_pool *pool) {
  (void)model;
  return ccv_take_lines(pool, 3);
}

static int find_source(const struct ccv_row *row, struct ccv_cells *cells) {
  const struct ccv_model *model = row->model;
  const struct ccv_paper paper = {ccv_paper_of(model).is_variant, ccv_sources_from_corners(model)};
  if (!(paper.is_variant || paper.has_corners) || !ccv_is_curved(model->mesh)) return CUCURV_OK;
  CCV_PASSES_OF(row->kernel, paper_sources)->gas_source(&model->gas, paper, cells, row->fluid_room);
  cells->source = row->fluid_room;
  return CUCURV_OK;
}

void ccv_follow_paper_with_gas(struct ccv_paper paper, struct ccv_fluid *fluid) {
  fluid->create_room = create_room;
  fluid->transform = paper.is_variant ? to_conserved : NULL;
  fluid->reconstruct_linear = reconstruct;
  fluid->finish_states = finish_states;
  fluid->find_fluxes = find_fluxes;
  fluid->find_source = find_source;
}
