/* The host's floors. A cell keeps its other primitive variables, and what it gains is booked. */
#include "integrator/rescue.h"

#include "row/books.h"

#include <string.h>

struct floors {
  const cucurv_integrator *integrator;
  struct ccv_view field;
  double share;
};

/* A cell that has got mass keeps the fractions of its tracers. */
static void raise_tracers(const struct floors *floors, const struct ccv_row *row) {
  const cucurv_physics *physics = row->model->physics;
  for (ptrdiff_t k = physics->own; k < physics->variables; k++) {
    const double *before = ccv_conserved_line(row, physics->density), *after = row->batch->conserved[physics->density];
    const int may_pass = floors->integrator->review.may_pass[k - physics->own];
    const double *tracer = ccv_conserved_line(row, k);
    double *raised = memcpy(row->batch->conserved[k], tracer, (size_t)row->run.n * sizeof *tracer);
    for (ptrdiff_t c = 0; c < row->run.n; c++) {
      if (!isgreater(after[c], before[c])) continue;
      double fraction = before[c] != 0 ? tracer[c] / before[c] : 0;
      if (!(may_pass & CCV_TRACER_BELOW)) fraction = ccv_max(fraction, 0);
      if (!(may_pass & CCV_TRACER_ABOVE)) fraction = ccv_min(fraction, 1);
      raised[c] = after[c] * fraction;
    }
  }
}

static int raise_run(const void *context, const struct ccv_row *room, struct ccv_run run, double *count) {
  const struct floors *floors = context;
  struct ccv_row row = *room;
  row.run = run;
  row.conserved = ccv_view_row(floors->field, run.i, run.j);
  ptrdiff_t raised = 0;
  TRY(floors->integrator->scheme->fluid.raise_to_floors(&row, &raised));
  if (!raised) return CUCURV_OK;
  raise_tracers(floors, &row);
  ccv_replace_and_book(&row, floors->share);
  *count += (double)raised;
  return CUCURV_OK;
}

int ccv_apply_floors(cucurv_integrator *integrator, struct ccv_view field, double share) {
  const struct ccv_model *model = integrator->model;
  const ptrdiff_t variables = model->physics->variables;
  double raised[CCV_MAX_COUNTS] = {0};
  struct ccv_sum *account = integrator->tally.sums + CUCURV_ACCOUNT_FLOORS * variables;
  for (int thread = 0; thread < model->threads; thread++)
    ccv_open_books(ccv_thread_row(integrator->scheme->sweeper, thread));
  const int status = ccv_for_suspects(integrator, raise_run, &(struct floors){integrator, field, share}, raised);
  for (int thread = 0; thread < model->threads; thread++) {
    const struct ccv_row *row = ccv_thread_row(integrator->scheme->sweeper, thread);
    ccv_close_books(row);
    for (ptrdiff_t k = 0; k < variables; k++) ccv_sum_merge(&account[k], &row->sums[k]);
  }
  integrator->tally.count[CUCURV_COUNTER_FLOORS] += raised[0];
  return cucurv_mesh_agree(model->mesh, status);
}
