/* The last rescue of tracers in averaged rings.
 *
 * A step that suits a ring's chunks is too long for its cells. A stage whose input has not been averaged, as the host's
 * own field and a shifted one have not, can therefore take more of a tracer from a chunk than that holds, even at first
 * order. The mean of the whole ring is in range all the same, and the tracer is drawn towards it as little as will do.
 */
#include "integrator/operators/rings.h"

struct ring {
  const cucurv_integrator *integrator;
  struct ccv_view field;
  ptrdiff_t i;
  double *mean, *share; /* for each tracer: its fraction of the ring's mass, and how far it is drawn towards that */
};

static double *value_in(const struct ring *ring, ptrdiff_t variable, ptrdiff_t j) {
  return ccv_view_at(ring->field, ring->i, j) + variable * ring->field.stride[2];
}

static bool has_positive_density(const struct ring *ring) {
  const struct ccv_model *model = ring->integrator->model;
  for (ptrdiff_t j = 0; j < model->mesh->cells[1]; j++)
    if (!ccv_is_positive(*value_in(ring, model->physics->density, j))) return false;
  return true;
}

/* A mean that is itself out of range is a source's doing. */
static void survey_tracer(const struct ring *ring, ptrdiff_t t) {
  const struct ccv_model *model = ring->integrator->model;
  const int may_pass = ring->integrator->review.may_pass[t];
  double mass = 0, amount = 0, least = INFINITY, greatest = -INFINITY;
  for (ptrdiff_t j = 0; j < model->mesh->cells[1]; j++) {
    const double density = *value_in(ring, model->physics->density, j),
                 tracer = *value_in(ring, model->physics->own + t, j);
    mass += density;
    amount += tracer;
    least = ccv_min(least, tracer / density);
    greatest = ccv_max(greatest, tracer / density);
  }
  const double mean = ring->mean[t] = amount / mass;
  ring->share[t] = 0;
  if (!(may_pass & CCV_TRACER_BELOW) && least <= -CCV_TRACER_SLACK && mean >= 0)
    ring->share[t] = least / (least - mean);
  if (!(may_pass & CCV_TRACER_ABOVE) && greatest >= 1 + CCV_TRACER_SLACK && mean <= 1)
    ring->share[t] = ccv_max(ring->share[t], (greatest - 1) / (greatest - mean));
}

/* Tracers that add up are drawn alike, which keeps their sum. */
static void level_shares(const struct ring *ring, const struct ccv_tracer_group *group) {
  double sum = 0, share = 0;
  for (ptrdiff_t m = 0; m < group->count; m++) {
    sum += ring->mean[group->tracer[m]];
    share = ccv_max(share, ring->share[group->tracer[m]]);
  }
  if (!ccv_keeps_sum(group, sum)) return;
  for (ptrdiff_t m = 0; m < group->count; m++) ring->share[group->tracer[m]] = share;
}

static void draw_towards_mean(const struct ring *ring, ptrdiff_t t) {
  const struct ccv_model *model = ring->integrator->model;
  for (ptrdiff_t j = 0; j < model->mesh->cells[1]; j++) {
    double *tracer = value_in(ring, model->physics->own + t, j);
    *tracer += ring->share[t] * (ring->mean[t] * *value_in(ring, model->physics->density, j) - *tracer);
  }
}

void ccv_bound_ring_tracers(const cucurv_integrator *integrator, const ptrdiff_t *chunks, struct ccv_view field) {
  const struct ccv_model *model = integrator->model;
  if (!model->tracers) return;
  for (ptrdiff_t i = 0; i < model->mesh->cells[0]; i++) {
    const struct ring ring = {integrator, field, i, model->batch->primitive[0], model->batch->spare[0]};
    if (!chunks[i] || !has_positive_density(&ring)) continue;
    for (ptrdiff_t t = 0; t < model->tracers; t++) survey_tracer(&ring, t);
    for (ptrdiff_t g = 0; g < model->tracer_groups.count; g++) level_shares(&ring, &model->tracer_groups.group[g]);
    for (ptrdiff_t t = 0; t < model->tracers; t++)
      if (ring.share[t] > 0) draw_towards_mean(&ring, t);
  }
}
