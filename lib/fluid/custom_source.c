/* The geometric source of a physics from callbacks. */
#include "fluid/custom.h"

/* A row of face states at which the source is taken. */
struct points {
  size_t n;
  const double *x1, *x2, *commutator[4];
  const double *const *primitive, *const *conserved;
};

static int find_source(const struct ccv_row *row, const struct points *p) {
  const cucurv_physics *physics = row->model->physics;
  struct ccv_lines source = {ccv_room_of(row)->source, CCV_LINE};
  for (ptrdiff_t k = 0; k < physics->own; k++)
    row->kernel->fill_line(0, row->run.n, ccv_room_of(row)->source + k * CCV_LINE);
  TRY(ccv_stage_callback_status(physics->source(physics->source_user, p->n, p->x1, p->x2, p->commutator, p->primitive,
                                                p->conserved, ccv_point_to(row, 2, source)),
                                "geometric source"));
  if (row->kernel->all_finite(source, physics->own, row->run.n)) return CUCURV_OK;
  return ccv_refuse_not_finite(row->model, "geometric source", ccv_room_of(row)->source, physics->own, row->run);
}

/* The commutator by which a component of momentum is sheared along a direction, or CCV_NONE if it has no moment arm
 * there.
 */
static int moment_arm_of(const struct ccv_model *model, int direction, int component) {
  int commutator = component == 2 ? CUCURV_COMMUTATOR_313 + direction : direction;
  bool has_moment_arm =
      model->variant->has_moment_arms && component != direction && model->physics->momentum[component] != CCV_NONE;
  return has_moment_arm && model->mesh->has_commutator[commutator] ? commutator : CCV_NONE;
}

/* The host's source has the shear of momentum at these face states. Moment arms take its place, so that any physics
 * conserves angular momentum, and here the host's is given back. */
static int cancel_shear(const struct ccv_row *row, const struct points *p, int direction) {
  const cucurv_physics *physics = row->model->physics;
  if (moment_arm_of(row->model, direction, !direction) == CCV_NONE &&
      moment_arm_of(row->model, direction, 2) == CCV_NONE)
    return CUCURV_OK;
  struct ccv_lines flux = {ccv_room_of(row)->given[0], CCV_LINE};
  TRY(ccv_stage_callback_status(physics->flux(physics->flux_user, direction, p->n, p->x1, p->x2, p->primitive,
                                              p->conserved, ccv_point_to(row, 2, flux)),
                                "flux"));
  if (!row->kernel->all_finite(flux, physics->own, row->run.n))
    return ccv_refuse_not_finite(row->model, "flux", flux.at, physics->own, row->run);
  for (int component = 0; component < 3; component++) {
    int commutator = moment_arm_of(row->model, direction, component);
    ptrdiff_t at = physics->momentum[component] * CCV_LINE;
    if (commutator != CCV_NONE)
      row->kernel->add_product(p->commutator[commutator], 1, flux.at + at, row->run.n, ccv_room_of(row)->source + at);
  }
  return CUCURV_OK;
}

int ccv_custom_source_at(const struct ccv_row *row, const double *x1, struct ccv_lines primitive,
                         struct ccv_lines conserved) {
  struct points points = {.n = (size_t)row->run.n,
                          .x1 = x1,
                          .x2 = row->batch->x2,
                          .primitive = CCV_READ_ONLY(ccv_point_to(row, 0, primitive)),
                          .conserved = CCV_READ_ONLY(ccv_point_to(row, 1, conserved))};
  for (ptrdiff_t c = 0; c < 4; c++)
    points.commutator[c] = ccv_is_curved(row->model->mesh) ? row->scratch + c * CCV_LINE : row->zeros;
  TRY(find_source(row, &points));
  for (int direction = 0; direction < 2; direction++) TRY(cancel_shear(row, &points, direction));
  return CUCURV_OK;
}

int ccv_custom_source(const struct ccv_row *row, struct ccv_cells *cells) {
  const struct ccv_model *model = row->model;
  if (ccv_is_curved(model->mesh)) row->kernel->commutators(cells, model->variant->has_moment_arms, row->scratch);
  ccv_load_centres(row);
  return ccv_custom_source_at(row, row->batch->x1, (struct ccv_lines){(double *)row->reconstructed, CCV_LINE},
                              row->conserved);
}

void ccv_add_moment_arms(const struct ccv_row *row) {
  const struct ccv_cells *cells = row->cells;
  const struct ccv_model *model = row->model;
  const cucurv_physics *physics = model->physics;
  if (moment_arm_of(model, 0, 1) != CCV_NONE && model->mesh->is_ring)
    row->kernel->add_moment_arm(cells, physics->momentum[1], 1, 1, row->rate + physics->momentum[1] * CCV_LINE);
  for (int direction = 0; direction < 2; direction++)
    for (int component = 0; component < 3; component++) {
      ptrdiff_t k = physics->momentum[component];
      if (moment_arm_of(model, direction, component) != CCV_NONE)
        row->kernel->add_moment_arm(cells, k, direction, component, row->rate + k * CCV_LINE);
    }
}
