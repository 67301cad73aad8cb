/* Lists the rows that the next turn of a sweep will read from memory, for the long passes of this one to fetch. */
#include "sweep/workspace.h"

void ccv_look_ahead(struct ccv_work *work, ptrdiff_t j) {
  const struct ccv_model *model = work->model;
  const struct ccv_job *job = work->job;
  struct ccv_prefetch_list *list = &work->prefetch;
  list->count = 0;
  list->first = work->first;
  ccv_fetch_field(list, model, job->input, j + model->halo);
  ccv_fetch_field(list, model, job->input_rate, j + model->halo);
  if (job->base.at != job->input.at) ccv_fetch_field(list, model, job->base, j);
  ccv_fetch_field(list, model, job->out, j);
  for (int k = 0; !work->has_level_metric && k < work->metric_count; k++)
    ccv_fetch_table(list, &model->mesh->term[work->metric_terms[k]], j + 1 + (work->metric_terms[k] == CCV_PER_H3));
  for (int d = 0; d < 2; d++) ccv_fetch_table(list, &model->offset[d], j + 1 + d);
  CCV_EACH_TERM(use, work, look_ahead) use->term->look_ahead(use->data, &work->row, j, list);
}

/* Reconstruction takes as long as both fluxes, and so gets half, unless it is fused with them or of high order. */
struct ccv_prefetch ccv_share_of_prefetch(const struct ccv_work *work, int pass) {
  static const ptrdiff_t from[2][CCV_WHILE_FLUX_1 + 2] = {{0, 2, 3, 4}, {0, 0, 2, 4}};
  const ptrdiff_t *quarters = from[work->is_fused || ccv_is_high_order(work->model)],
                  first = work->prefetch.count * quarters[pass] / 4;
  return (struct ccv_prefetch){work->prefetch.line + first, work->prefetch.count * quarters[pass + 1] / 4 - first};
}
