#include "row/books.h"

#include "kernel/booking.h"
#include "row/term.h"

#include <string.h>

bool ccv_has_potential_energy(const struct ccv_model *model) {
  return ccv_potentials_of(model)->on && model->physics->energy != CCV_NONE;
}

static const double *line_of(const struct ccv_row *row, const struct ccv_table *table, ptrdiff_t scratch) {
  return ccv_table_run(row->kernel, table, row->run, -1, row->scratch + scratch * CCV_LINE);
}

void ccv_replace_and_book(const struct ccv_row *row, double share) {
  const struct ccv_model *model = row->model;
  const cucurv_physics *physics = model->physics;
  const struct ccv_table *metric = model->mesh->term;
  const struct ccv_booking booking = {
      .n = row->run.n,
      .variables = physics->variables,
      .share = share,
      .fresh = row->batch->conserved[0],
      .field = row->conserved,
      .volume = line_of(row, &metric[CCV_VOLUME], 0),
      .potential = ccv_has_potential_energy(model)
                       ? line_of(row, &ccv_potential_now(ccv_potentials_of(model))->centre, 1)
                       : NULL,
      .per_arm = ccv_holds_plain_momentum_3(model) ? line_of(row, &metric[CCV_PER_H3], 2) : NULL,
      .density = physics->density,
      .energy = physics->energy,
      .angular = physics->momentum[2],
      .partial = row->rate,
      .sums = row->sums};
  CCV_PASSES_OF(row->kernel, booking_passes)->replace_and_book(&booking);
}

void ccv_open_books(const struct ccv_row *row) {
  const ptrdiff_t variables = row->model->physics->variables;
  memset(row->sums, 0, (size_t)variables * sizeof *row->sums);
  for (ptrdiff_t k = 0; k < variables; k++) row->kernel->fill_line(0, CCV_PARTIAL_SUMS, row->rate + k * CCV_LINE);
}

void ccv_close_books(const struct ccv_row *row) {
  for (ptrdiff_t k = 0; k < row->model->physics->variables; k++) {
    for (int part = 0; part < CCV_PARTIAL_SUMS; part++) ccv_sum_add(&row->sums[k], row->rate[k * CCV_LINE + part]);
    ccv_sum_settle(&row->sums[k]);
  }
}
