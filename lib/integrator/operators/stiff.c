/* The stiff terms as an operator. The second half takes them in reverse order, which keeps the step symmetric. Each
 * one's result goes down the rescues, so that the next gets admissible cells. */
#include "integrator/rescue.h"

#include "row/books.h"

struct task {
  const cucurv_integrator *integrator;
  const struct ccv_stiff_use *use;
  struct ccv_half_step half;
  ptrdiff_t bands;
};

static int check_run(const struct ccv_split_row *split) {
  const cucurv_integrator *integrator = split->checker;
  const struct ccv_row *row = &split->row;
  return ccv_find_suspects(integrator->scheme->sweeper, row->thread, row->run, row->conserved,
                           integrator->review.may_pass, &integrator->review.suspects[row->run.j]);
}

/* Floors look at whole rows, or it would depend on the blocks which untouched cells they find. */
static int split_row(const struct task *task, struct ccv_split_row *split, ptrdiff_t j) {
  const struct ccv_model *model = split->row.model;
  const struct ccv_view from = task->half.input.field, to = task->half.field;
  const ptrdiff_t n = model->mesh->cells[0];
  if (from.at != to.at) ccv_copy_lines(ccv_view_row(from, 0, j), model->physics->variables, n, ccv_view_row(to, 0, j));
  split->row.run = (struct ccv_run){.j = j};
  TRY(task->use->term->advance_row(task->use->data, split));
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

static int apply(struct ccv_step *step, const struct task *task) {
  cucurv_integrator *integrator = step->integrator;
  struct ccv_model *model = integrator->model;
  const struct ccv_stiff_term *term = task->use->term;
  if (term->begin_half) TRY(term->begin_half(task->use->data, model, &task->half));
  ccv_clear_suspects(integrator);
  TRY(cucurv_mesh_agree(model->mesh, ccv_for_rows(model, task->bands, split_band, task)));
  ccv_tally_books(integrator, term->account, task->bands);
  const int status =
      ccv_rescue(step, &(struct ccv_result){.field = task->half.field, .share = 1, .potential = &task->half.input});
  if (status == CCV_SHORTER_STEP) ccv_append_error(", from %s", term->name);
  return status;
}

static int advance(void *data, struct ccv_step *step, const struct ccv_turn *turn) {
  (void)data;
  const struct ccv_model *model = step->integrator->model;
  const struct ccv_stiff_terms *terms = ccv_stiff_terms_of(model);
  const bool is_first = turn->part == CCV_FIRST_HALF;
  const struct ccv_stage_input input = {is_first ? step->time : step->end, step->field};
  if (!step->owner) step->field = terms->room;
  struct task task = {.integrator = step->integrator,
                      .half = {turn->time, turn->duration, input, step->field},
                      .bands = ccv_min_index(model->threads, model->mesh->cells[1])};
  for (task.use = is_first ? terms->first : terms->last; task.use;
       task.use = is_first ? task.use->next : task.use->previous) {
    const int status = apply(step, &task);
    if (status) ccv_append_error(", t = %.9g", turn->time);
    TRY(status);
    task.half.input.field = step->field;
  }
  return CUCURV_OK;
}

static bool is_on(const void *data, const cucurv_integrator *integrator) {
  (void)data;
  return ccv_stiff_terms_of(integrator->model)->first;
}

const struct ccv_operator ccv_stiff_terms_operator = {.is_on = is_on, .advance = advance};
