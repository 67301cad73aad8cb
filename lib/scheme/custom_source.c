/* The geometric source of a physics from callbacks. */
#include "scheme/sweep.h"

enum { IN_THE_CELL = -1 };

/* A row of points at which the source is taken. */
struct points {
  size_t n;
  const double *x1, *x2, *commutator[4];
  const double *const *primitive, *const *conserved;
};

static int describe_points(struct ccv_work *work, ptrdiff_t j, const struct ccv_cells *cells, int corner,
                           struct points *points) {
  const cucurv_scheme *scheme = work->scheme;
  struct ccv_batch *batch = work->batch;
  *points = (struct points){.n = (size_t)work->n, .x1 = batch->x1, .x2 = batch->x2};
  const bool is_curved = ccv_is_curved(scheme->mesh);
  if (is_curved) work->kernel->commutators(cells, corner, scheme->balanced, work->spare);
  for (ptrdiff_t c = 0; c < 4; c++) points->commutator[c] = is_curved ? work->spare + c * CCV_LINE : work->zeros;

  struct ccv_lines primitive = {work->slot[ccv_turn(j, 3)], CCV_LINE}, conserved = work->conserved[ccv_turn(j, 3)];
  if (corner != IN_THE_CELL) {
    primitive.at = cells->point[corner];
    conserved = (struct ccv_lines){primitive.at + scheme->own_slots * CCV_LINE, CCV_LINE};
    points->x1 = scheme->mesh->node[0] + work->first + corner % 2;
    work->kernel->fill_line(scheme->mesh->node[1][j + corner / 2], work->n, batch->x2);
  } else {
    ccv_load_centres(work, ccv_strip_run(work, j));
    if (!scheme->balanced) primitive.at = work->given[1];
  }
  double *const *w = ccv_point_to(work, 0, primitive), *const *u = ccv_point_to(work, 1, conserved);
  points->primitive = CCV_READ_ONLY(w), points->conserved = CCV_READ_ONLY(u);
  if (corner != IN_THE_CELL || scheme->balanced) return CUCURV_OK;
  return ccv_convert(scheme->physics, scheme->physics->to_primitive, work->n, u, w);
}

static int find_source(struct ccv_work *work, ptrdiff_t j, const struct points *p) {
  const cucurv_physics *physics = work->scheme->physics;
  struct ccv_lines source = {work->source, CCV_LINE};
  for (ptrdiff_t k = 0; k < physics->own; k++) work->kernel->fill_line(0, work->n, work->source + k * CCV_LINE);
  TRY(ccv_stage_callback_status(physics->source(physics->source_user, p->n, p->x1, p->x2, p->commutator, p->primitive,
                                                p->conserved, ccv_point_to(work, 2, source)),
                                "geometric source"));
  if (work->kernel->all_finite(source, physics->own, work->n)) return CUCURV_OK;
  return ccv_refuse_not_finite(work, "geometric source", work->source, physics->own, ccv_strip_run(work, j));
}

/* The commutator by which a component of momentum is sheared along a direction, or CCV_NONE if it has no lever there.
 */
static int lever_of(const cucurv_scheme *scheme, int direction, int component) {
  int commutator = component == 2 ? CUCURV_COMMUTATOR_313 + direction : direction;
  bool has_lever = scheme->balanced && component != direction && scheme->physics->momentum[component] != CCV_NONE;
  return has_lever && scheme->mesh->has_turn[commutator] ? commutator : CCV_NONE;
}

/* The host's source has the shear of momentum at these points. The balanced variant takes it from the levers, so that
 * any physics conserves angular momentum, and here gives back the host's. */
static int cancel_shear(struct ccv_work *work, ptrdiff_t j, const struct points *p, int direction) {
  const cucurv_physics *physics = work->scheme->physics;
  if (lever_of(work->scheme, direction, !direction) == CCV_NONE && lever_of(work->scheme, direction, 2) == CCV_NONE)
    return CUCURV_OK;
  struct ccv_lines flux = {work->given[0], CCV_LINE};
  TRY(ccv_stage_callback_status(physics->flux(physics->flux_user, direction, p->n, p->x1, p->x2, p->primitive,
                                              p->conserved, ccv_point_to(work, 2, flux)),
                                "flux"));
  if (!work->kernel->all_finite(flux, physics->own, work->n))
    return ccv_refuse_not_finite(work, "flux", flux.at, physics->own, ccv_strip_run(work, j));
  for (int component = 0; component < 3; component++) {
    int commutator = lever_of(work->scheme, direction, component);
    ptrdiff_t at = physics->momentum[component] * CCV_LINE;
    if (commutator != CCV_NONE)
      work->kernel->add_product(p->commutator[commutator], 1, flux.at + at, work->n, work->source + at);
  }
  return CUCURV_OK;
}

/* Leaves the source at a corner, or in the cell, in the workspace's lines for it. */
static int source_at(struct ccv_work *work, ptrdiff_t j, const struct ccv_cells *cells, int corner) {
  struct points points;
  TRY(describe_points(work, j, cells, corner, &points));
  TRY(find_source(work, j, &points));
  for (int direction = 0; direction < 2; direction++) TRY(cancel_shear(work, j, &points, direction));
  return CUCURV_OK;
}

/* Likewise their mean. Opposite corners are summed first, as a mirror maps those pairs onto each other. */
static int source_of_corners(struct ccv_work *work, ptrdiff_t j, const struct ccv_cells *cells) {
  double *const *pair[2] = {work->batch->conserved, work->batch->primitive};
  for (int corner = 0; corner < 4; corner++) {
    TRY(source_at(work, j, cells, corner));
    for (ptrdiff_t k = 0; k < work->scheme->own_slots; k++) {
      double *sum = pair[corner == 1 || corner == 2][k];
      work->kernel->add_scaled(corner < 2 ? work->zeros : sum, 0.25, work->source + k * CCV_LINE, work->n, sum);
    }
  }
  for (ptrdiff_t k = 0; k < work->scheme->own_slots; k++)
    work->kernel->add_scaled(pair[0][k], 1, pair[1][k], work->n, work->source + k * CCV_LINE);
  return CUCURV_OK;
}

int ccv_custom_source(struct ccv_work *work, ptrdiff_t j, const struct ccv_cells *cells) {
  return ccv_sources_from_corners(work->scheme) ? source_of_corners(work, j, cells)
                                                : source_at(work, j, cells, IN_THE_CELL);
}

void ccv_add_levers(struct ccv_work *work, const struct ccv_cells *cells) {
  const cucurv_scheme *scheme = work->scheme;
  const cucurv_physics *physics = scheme->physics;
  if (lever_of(scheme, 0, 1) != CCV_NONE && scheme->mesh->is_ring)
    work->kernel->add_lever(cells, physics->momentum[1], 1, 1, work->rate + physics->momentum[1] * CCV_LINE);
  for (int direction = 0; direction < 2; direction++)
    for (int component = 0; component < 3; component++) {
      ptrdiff_t k = physics->momentum[component];
      if (lever_of(scheme, direction, component) != CCV_NONE)
        work->kernel->add_lever(cells, k, direction, component, work->rate + k * CCV_LINE);
    }
}
