/* Half a step of the split terms. The second half takes them in reverse order, which makes the whole step symmetric and
 * so second order (Strang 1968). Floors and checks follow each term, so that the next one gets admissible cells. */
#include "integrator/integrator.h"

#include "row/books.h"
#include "row/split.h"

struct task {
  const cucurv_integrator *integrator;
  const struct ccv_split *split;
  struct ccv_half_step half;
  ptrdiff_t bands;
};

static int check_run(const struct ccv_split_row *split) {
  const cucurv_integrator *integrator = split->checker;
  const struct ccv_row *row = &split->row;
  return ccv_find_suspects(integrator->scheme->sweeper, row->thread, row->run, row->conserved, integrator->excused,
                           &integrator->suspects[row->run.j]);
}

/* Floors look at whole rows, or it would depend on the blocks which untouched cells they find. */
static int split_row(const struct task *task, struct ccv_split_row *split, ptrdiff_t j) {
  const struct ccv_model *model = split->row.model;
  const struct ccv_view from = task->half.input.field, to = task->half.field;
  const ptrdiff_t n = model->mesh->cells[0];
  if (from.at != to.at) ccv_copy_lines(ccv_view_row(from, 0, j), model->physics->variables, n, ccv_view_row(to, 0, j));
  split->row.run = (struct ccv_run){.j = j};
  TRY(task->split->term->split_row(task->split->data, split));
  split->row.run = (struct ccv_run){.j = j};
  while (model->has_floors && ccv_select_next_run(split)) TRY(check_run(split));
  return CUCURV_OK;
}

static int split_band(const void *context, ptrdiff_t band) {
  const struct task *task = context;
  const cucurv_integrator *integrator = task->integrator;
  const ptrdiff_t rows = integrator->model->mesh->cells[1];
  struct ccv_split_row split = {*ccv_thread_row(integrator->scheme->sweeper, (int)band), &task->half,
                                integrator->model->has_floors ? NULL : check_run, integrator};
  ccv_open_books(&split.row);
  for (ptrdiff_t j = rows * band / task->bands; j < rows * (band + 1) / task->bands; j++)
    TRY(split_row(task, &split, j));
  ccv_close_books(&split.row);
  return CUCURV_OK;
}

static void tally_bands(cucurv_integrator *integrator, const struct task *task) {
  const ptrdiff_t variables = integrator->model->physics->variables;
  struct ccv_sum *sums = integrator->tally.sums + task->split->term->account * variables;
  for (int band = 0; band < task->bands; band++)
    for (ptrdiff_t k = 0; k < variables; k++)
      ccv_sum_merge(&sums[k], &ccv_thread_row(integrator->scheme->sweeper, band)->sums[k]);
}

static int find_fault(const cucurv_integrator *integrator, struct ccv_view field, bool *is_faulty) {
  const struct ccv_model *model = integrator->model;
  for (struct ccv_run run = {0}; ccv_next_suspects(integrator, &run);) {
    TRY(ccv_batch_load(model, model->batch, field, run));
    TRY(ccv_batch_judge(model, model->batch, run.n));
    for (ptrdiff_t c = 0; c < run.n; c++) *is_faulty |= model->batch->fault[c] != CCV_NONE;
  }
  return CUCURV_OK;
}

/* The mass that a floor adds is booked with its potential energy, which must be that of this field. */
static int apply_floors(cucurv_integrator *integrator, const struct ccv_half_step *half) {
  struct ccv_model *model = integrator->model;
  if (model->gas.least_density > 0 && ccv_potentials_of(model)->moves) {
    bool has_suspects = ccv_next_suspects(integrator, &(struct ccv_run){0});
    TRY(ccv_reduce_flags(model->mesh, 1, &has_suspects));
    if (has_suspects) TRY(ccv_expect_mass(model, half));
  }
  return ccv_apply_floors(integrator, half->field, 1);
}

static int apply(cucurv_integrator *integrator, const struct task *task) {
  struct ccv_model *model = integrator->model;
  const struct ccv_term *term = task->split->term;
  bool is_faulty = false;
  if (term->begin_split) TRY(term->begin_split(task->split->data, model, &task->half));
  ccv_clear_suspects(integrator);
  TRY(cucurv_mesh_agree(model->mesh, ccv_for_rows(model, task->bands, split_band, task)));
  tally_bands(integrator, task);
  TRY(apply_floors(integrator, &task->half));
  TRY(cucurv_mesh_agree(model->mesh, find_fault(integrator, task->half.field, &is_faulty)));
  TRY(ccv_reduce_flags(model->mesh, 1, &is_faulty));
  if (!is_faulty) return CUCURV_OK;
  const int status = ccv_name_fault(model, task->half.field);
  ccv_append_error(", from %s", term->name);
  return status;
}

int ccv_split_half(struct ccv_step *step, bool is_second) {
  const struct ccv_model *model = step->integrator->model;
  const double duration = 0.5 * step->dt;
  struct task task = {
      step->integrator, is_second ? ccv_terms_of(model)->last_split : ccv_terms_of(model)->first_split,
      is_second
          ? (struct ccv_half_step){step->time + duration, duration, {step->end, step->result->view}, step->result->view}
          : (struct ccv_half_step){step->time, duration, {step->time, step->state}, step->start},
      ccv_min_index(model->threads, model->mesh->cells[1])};
  for (; task.split; task.split = is_second ? task.split->previous : task.split->next) {
    const int status = apply(step->integrator, &task);
    if (status) {
      ccv_append_error(", t = %.9g", task.half.time);
      return status;
    }
    task.half.input.field = task.half.field;
  }
  return CUCURV_OK;
}
