/* The CFL rate of a row: the Courant number that a step of 1 would have in each of its cells. */
#include "sweep/workspace.h"

/* A term is said to set the CFL rate if it raises that by this factor. */
static const double NOTABLE_RISE = 1.5;

/* In a direction one cell wide, whether the ghost cells beyond a side of the row's cell i are copies of it, and will
 * stay so. No wave then crosses that side. */
static bool sees_itself(const struct ccv_row *row, int side, ptrdiff_t i, struct ccv_lines rate) {
  const int d = side / 2, kind = ccv_condition_at(row->model, side, d ? row->run.i + i : row->run.j)->kind;
  if (kind == CUCURV_BOUNDARY_OUTFLOW || kind == CUCURV_BOUNDARY_PERIODIC) return true;
  if (ccv_boundary_traits[kind].has_own_gas) return false;
  for (ptrdiff_t k = 0; k < row->model->physics->own; k++)
    if (ccv_mirror_signs(row->model, kind, d)[k] < 0 &&
        (ccv_conserved_line(row, k)[i] != 0 || (rate.at && rate.at[k * rate.pitch + i] != 0)))
      return false;
  return true;
}

/* A cell that no wave crosses along d counts as at least as wide there as along the other direction. */
static const double *widen(const struct ccv_row *row, int d, struct ccv_lines rate, double *widening) {
  const struct ccv_metric *metric = row->metric;
  row->kernel->fill_line(1, row->run.n, widening);
  for (ptrdiff_t i = 0; i < row->run.n; i++) {
    const double across = metric->term[CCV_PER_WIDTH_1 + d][i & metric->mask],
                 along = metric->term[CCV_PER_WIDTH_1 + !d][i & metric->mask];
    if (across > along && sees_itself(row, 2 * d, i, rate) && sees_itself(row, 2 * d + 1, i, rate))
      widening[i] = along / across;
  }
  return widening;
}

static void note_greatest(struct ccv_work *work, double cfl_rate, const char *setter) {
  const cucurv_mesh *mesh = work->model->mesh;
  struct ccv_outcome *outcome = &work->outcome;
  const ptrdiff_t j = work->row.run.j;
  if (cfl_rate < outcome->cfl_rate ||
      (cfl_rate == outcome->cfl_rate && ccv_cell_number(mesh, work->first, j) > outcome->cell))
    return;
  ptrdiff_t i = 0;
  while (i + 1 < work->n && work->cfl_rate[i] != cfl_rate) i++;
  const double cell = ccv_cell_number(mesh, work->first + i, j);
  if (cfl_rate > outcome->cfl_rate || cell < outcome->cell) {
    outcome->cfl_rate = cfl_rate;
    outcome->cell = cell;
    outcome->cfl_rate_setter = setter;
  }
}

struct greatest {
  double cfl_rate;
  const char *setter;
};

static void apply_limit(struct ccv_work *work, const struct ccv_term_use *use, bool is_survey,
                        struct greatest *greatest) {
  if (is_survey && !(work->job->is_guess && use->term->traits & CCV_LIMITS_BY_CELL)) return;
  const double before = greatest->cfl_rate;
  use->term->limit_step(use->data, ccv_row_for(work, use), work->cfl_rate);
  greatest->cfl_rate = work->kernel->greatest(work->cfl_rate, work->n);
  if (greatest->cfl_rate > NOTABLE_RISE * before) greatest->setter = use->term->name;
}

void ccv_find_cfl_rate(struct ccv_work *work, struct ccv_lines rate) {
  struct ccv_row *row = &work->row;
  const ptrdiff_t *whole = work->model->mesh->whole;
  row->averaging_factor = work->job->averaging_factor ? work->job->averaging_factor + work->first : NULL;
  for (int d = 0; d < 2; d++)
    row->widening[d] = whole[d] == 1 && whole[!d] > 1 ? widen(row, d, rate, work->cfl_rate_room) : NULL;
  work->kernel->fill_line(0, work->n, work->cfl_rate);
  if (rate.at && work->fluid->limit_step) work->fluid->limit_step(row, work->cfl_rate);
  struct greatest greatest = {work->kernel->cfl_rate(row->cells, row->widening, row->averaging_factor, work->cfl_rate),
                              NULL};
  const bool is_survey = !rate.at;
  CCV_EACH_TERM(use, work, limit_step)
  if (!(use->term->traits & CCV_ADDS_TO_CFL_RATE)) apply_limit(work, use, is_survey, &greatest);
  CCV_EACH_TERM(use, work, limit_step)
  if (use->term->traits & CCV_ADDS_TO_CFL_RATE) apply_limit(work, use, is_survey, &greatest);
  note_greatest(work, greatest.cfl_rate, greatest.setter);
}

int ccv_survey_row(struct ccv_work *work, ptrdiff_t j) {
  double *speeds = work->cfl_rate_room + CCV_LINE;
  work->row.run = ccv_tile_run(work, j);
  TRY(ccv_load_run(work, ccv_hold_row(work, j), 0));
  const struct ccv_row *row = ccv_show_row(work, j);
  work->fluid->find_speeds(row, speeds);
  const double *along_1 = speeds, *along_2 = along_1 + CCV_LINE;
  work->row.cells =
      &(struct ccv_cells){.n = work->n, .speed = {{along_1, along_1}, {along_2, along_2}}, .metric = row->metric};
  ccv_find_cfl_rate(work, (struct ccv_lines){0});
  return CUCURV_OK;
}
