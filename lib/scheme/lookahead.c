/* Lists the rows that the next turn of a sweep will read from memory, for the long passes of this one to fetch. */
#include "scheme/sweep.h"

static void add(struct ccv_work *work, const double *line) {
  if (work->soon_count < CCV_MOST_SOON) work->soon[work->soon_count++] = line + work->first;
}

static void add_field(struct ccv_work *work, struct ccv_view field, ptrdiff_t j) {
  if (!field.at || j < 0 || j >= work->scheme->mesh->cells[1]) return;
  for (ptrdiff_t k = 0; k < work->scheme->physics->variables; k++)
    add(work, ccv_view_at(field, 0, j) + k * field.stride[2]);
}

static void add_table(struct ccv_work *work, const struct ccv_table *table, ptrdiff_t j) {
  if (table->full && j <= table->cells[1]) add(work, ccv_table_row(table, j));
}

void ccv_look_ahead(struct ccv_work *work, ptrdiff_t j) {
  const cucurv_scheme *scheme = work->scheme;
  const struct ccv_job *job = work->job;
  work->soon_count = 0;
  add_field(work, job->input, j + 2);
  add_field(work, job->input_rate, j + 2);
  if (job->base.at != job->input.at) add_field(work, job->base, j);
  add_field(work, job->out, j);
  for (int k = 0; k < work->term_count; k++)
    add_table(work, &scheme->mesh->term[work->terms[k]], j + 1 + (work->terms[k] == CCV_PER_H3));
  for (int d = 0; d < 2; d++) add_table(work, &scheme->offset[d], j + 1 + d);
  if (scheme->sources.gravity.on) {
    const struct ccv_potential *potential = ccv_potential_now(scheme, job->is_bare);
    add_table(work, &potential->centre, j);
    for (int d = 0; d < 2; d++) add_table(work, &potential->face[d], j + d);
  }
  add_field(work, scheme->equilibrium.residual, j);
  for (ptrdiff_t slot = 0; scheme->equilibrium.slot && slot < scheme->own_slots; slot++)
    add_table(work, &scheme->equilibrium.slot[slot], j + 2);
  for (int term = 0; ccv_is_viscous(work) && term < CCV_VISCOUS_TERMS; term++)
    add_table(work, &scheme->sources.viscosity.term[term], j + 2);
}

/* Sampling takes as long as both fluxes, and so gets half, unless it is fused with them. */
struct ccv_soon ccv_share_of_soon(const struct ccv_work *work, int pass) {
  static const ptrdiff_t from[2][CCV_WHILE_FLUX_1 + 2] = {{0, 2, 3, 4}, {0, 0, 2, 4}};
  const ptrdiff_t *quarters = from[work->is_fused], first = work->soon_count * quarters[pass] / 4;
  return (struct ccv_soon){work->soon + first, work->soon_count * quarters[pass + 1] / 4 - first};
}
