/* The host's floors. A cell keeps its other primitive variables, and what it gains is booked. */
#include "integrator/rescue.h"

#include "row/books.h"

#include <string.h>

struct floors {
  const cucurv_integrator *integrator;
  const struct ccv_result *result;
};

/* What is left of a cell below this part of the floor is a small difference of large fluxes. */
static const double DRAINED = 0.5;

/* Its velocity and its fractions mean little then, and must not be given to all the gas that the floor adds. So it is
 * first filled to that part, with cold gas that has those of the stage's input. */
static int refill_drained(const struct floors *floors, const struct ccv_row *row) {
  const cucurv_physics *physics = row->model->physics;
  const double least = DRAINED * row->model->gas.least_density, *density = ccv_conserved_line(row, physics->density);
  if (row->kernel->all_above(density, least, row->run.n)) return CUCURV_OK;
  double *const *u = row->batch->conserved, *const *w = row->batch->primitive;
  TRY(ccv_batch_load(row->model, row->batch, floors->result->stage->job->input, row->run));
  for (ptrdiff_t c = 0; c < row->run.n; c++) {
    const bool is_drained = isfinite(density[c]) && density[c] < least && u[physics->density][c] > 0;
    const double mass = is_drained ? least - density[c] : 0, part = is_drained ? mass / u[physics->density][c] : 0;
    double kinetic = 0;
    for (ptrdiff_t k = 0; k < physics->variables; k++) {
      const bool is_momentum = ccv_role_traits[physics->variable[k].role].is_momentum;
      if (is_momentum) kinetic += 0.5 * mass * w[k][c] * w[k][c];
      u[k][c] = ccv_conserved_line(row, k)[c] + (is_momentum || k >= physics->own ? part * u[k][c] : 0);
    }
    if (is_drained) u[physics->density][c] = least;
    if (physics->energy != CCV_NONE) u[physics->energy][c] += kinetic;
  }
  ccv_replace_and_book(row, floors->result->share);
  return CUCURV_OK;
}

/* Cutting fractions off must not change the sum of their group. */
static void keep_sum(const struct ccv_tracer_group *group, double *const *uncut, double *const *fraction, ptrdiff_t c) {
  double wanted = 0, sum = 0;
  for (ptrdiff_t m = 0; m < group->count; m++) {
    wanted += uncut[group->tracer[m]][c];
    sum += fraction[group->tracer[m]][c];
  }
  if (sum == wanted || !ccv_keeps_sum(group, wanted)) return;
  for (ptrdiff_t m = 0; m < group->count; m++) {
    const ptrdiff_t t = group->tracer[m];
    fraction[t][c] = sum > 0 && wanted >= 0 ? fraction[t][c] * (wanted / sum) : uncut[t][c];
  }
}

/* A cell that has got mass keeps its fractions. Those that it must not have are cut off. */
static void raise_tracers(const struct floors *floors, const struct ccv_row *row, ptrdiff_t c) {
  const struct ccv_model *model = row->model;
  const ptrdiff_t own = model->physics->own, density = model->physics->density;
  const double before = ccv_conserved_line(row, density)[c], after = row->batch->conserved[density][c];
  double *const *uncut = row->batch->spare + own, *const *fraction = row->batch->primitive + own;
  if (!isgreater(after, before)) return;
  for (ptrdiff_t t = 0; t < model->tracers; t++) {
    const int may_pass = floors->integrator->review.may_pass[t];
    fraction[t][c] = uncut[t][c] = before != 0 ? ccv_conserved_line(row, own + t)[c] / before : 0;
    if (!(may_pass & CCV_TRACER_BELOW)) fraction[t][c] = ccv_max(fraction[t][c], 0);
    if (!(may_pass & CCV_TRACER_ABOVE)) fraction[t][c] = ccv_min(fraction[t][c], 1);
  }
  for (ptrdiff_t g = 0; g < model->tracer_groups.count; g++)
    keep_sum(&model->tracer_groups.group[g], uncut, fraction, c);
  for (ptrdiff_t t = 0; t < model->tracers; t++) row->batch->conserved[own + t][c] = after * fraction[t][c];
}

static int raise_run(const void *context, const struct ccv_row *room, struct ccv_run run, double *count) {
  const struct floors *floors = context;
  struct ccv_row row = *room;
  row.run = run;
  row.conserved = ccv_view_row(floors->result->field, run.i, run.j);
  if (floors->result->stage && row.model->gas.least_density > 0) TRY(refill_drained(floors, &row));
  ptrdiff_t raised = 0;
  TRY(floors->integrator->scheme->fluid.raise_to_floors(&row, &raised));
  if (!raised) return CUCURV_OK;
  const ptrdiff_t own = row.model->physics->own, tracers = row.model->tracers;
  for (ptrdiff_t k = own; k < own + tracers; k++)
    memcpy(row.batch->conserved[k], ccv_conserved_line(&row, k), (size_t)run.n * sizeof(double));
  for (ptrdiff_t c = 0; tracers && c < run.n; c++) raise_tracers(floors, &row, c);
  ccv_replace_and_book(&row, floors->result->share);
  *count += (double)raised;
  return CUCURV_OK;
}

int ccv_apply_floors(cucurv_integrator *integrator, const struct ccv_result *result) {
  const struct ccv_model *model = integrator->model;
  double raised[CCV_MAX_COUNTS] = {0};
  for (int thread = 0; thread < model->threads; thread++)
    ccv_open_books(ccv_thread_row(integrator->scheme->sweeper, thread));
  const int status = ccv_for_suspects(integrator, raise_run, &(struct floors){integrator, result}, raised);
  for (int thread = 0; thread < model->threads; thread++)
    ccv_close_books(ccv_thread_row(integrator->scheme->sweeper, thread));
  ccv_tally_books(integrator, CUCURV_ACCOUNT_FLOORS, model->threads);
  integrator->tally.count[CUCURV_COUNTER_FLOORS] += raised[0];
  return cucurv_mesh_agree(model->mesh, status);
}
