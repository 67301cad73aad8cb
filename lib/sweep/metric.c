/* Brings a row's metric terms to the passes, as cheaply as their tables allow. */
#include "sweep/workspace.h"

static unsigned needed_metric(const struct ccv_work *work) {
  const unsigned widths = CCV_METRIC(CCV_PER_WIDTH_1) | CCV_METRIC(CCV_PER_WIDTH_2);
  if (work->job->task == CCV_SURVEY && !ccv_needs_fluxes(work)) return widths;
  unsigned needed = work->fluid->metric;
  if (work->job->finds_cfl_rate) needed |= widths;
  CCV_EACH_TERM(use, work, metric) needed |= use->term->metric;
  return needed;
}

void ccv_choose_metric(struct ccv_work *work) {
  const struct ccv_model *model = work->model;
  const unsigned needed = needed_metric(work);
  bool varies = ccv_has_trait(model, CCV_NEEDS_PLAIN_METRIC);
  work->metric_count = 0;
  work->has_level_metric = true;
  for (int term = 0; term < CCV_METRIC_TERMS; term++) {
    if (!(needed & CCV_METRIC(term))) continue;
    work->metric_terms[work->metric_count++] = term;
    varies |= model->mesh->term[term].varies[0];
    work->has_level_metric &= !model->mesh->term[term].full && !model->mesh->term[term].varies[1];
  }
  for (int k = 0; k < 2; k++) {
    work->metric[k].mask = varies ? -1 : 0;
    work->limiter[k].mask = model->offset[k].varies[0] ? -1 : 0;
    work->limiter[k].theta = model->theta;
    work->limiter[k].bounded = model->variant->bounds_slopes;
    work->limiter[k].even_reach =
        (model->variant->bounds_slopes ? ccv_min(model->theta, CCV_BOUND / 2) : model->theta) / 2;
    work->limiter[k].even_central = 0.25 / work->limiter[k].even_reach;
  }
}

static const double *table_line(const struct ccv_work *work, const struct ccv_table *table, ptrdiff_t j, ptrdiff_t mask,
                                double *room) {
  return ccv_table_line(work->kernel, table, ccv_tile_run(work, j), mask, room);
}

void ccv_load_metric(struct ccv_work *work, ptrdiff_t j) {
  if (work->has_level_metric && j >= work->first_row + 2) return;
  struct ccv_metric *metric = &work->metric[ccv_ring_index(j, 2)];
  double *room = work->metric_room[ccv_ring_index(j, 2)];
  for (int k = 0; k < work->metric_count; k++, room += CCV_LINE)
    metric->term[work->metric_terms[k]] =
        table_line(work, &work->model->mesh->term[work->metric_terms[k]], j, metric->mask, room);
}

void ccv_load_limiters(struct ccv_work *work, ptrdiff_t j, bool is_new_tile) {
  for (ptrdiff_t d = 0; d < 2; d++) {
    const struct ccv_table *table = &work->model->offset[d];
    struct ccv_limiter *limiter = &work->limiter[d];
    if (!work->model->mesh->has_offsets[d] || !(is_new_tile || table->varies[1])) continue;
    const double *here = table_line(work, table, j, limiter->mask, work->offset_room + d * CCV_LINE);
    limiter->offset[0] = here - 1;
    limiter->offset[1] = here;
    limiter->offset[2] = here + 1;
    for (ptrdiff_t up = 0; d == 1 && up < 2; up++)
      limiter->offset[2 * up] =
          table_line(work, table, j + 2 * up - 1, limiter->mask, work->offset_room + (2 + up) * CCV_LINE);
    /* Weights that serve just one cell are not worth storing. */
    limiter->is_weighed = is_new_tile || !work->is_fused || work->model->tracers || !limiter->mask;
    if (limiter->is_weighed) work->kernel->limiter_weights(limiter, work->n);
  }
}
