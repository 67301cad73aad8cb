/* The order of the work in a tile, and which tiles a band of rows needs. */
#include "sweep/workspace.h"

/* Up to this many cells, listing the rows to be fetched costs more than it saves. */
enum { NARROW = 64 };

static int load_row(struct ccv_work *work, ptrdiff_t j) {
  TRY(ccv_load_row(work, j));
  return work->is_transformed ? ccv_transform_row(work, j) : CUCURV_OK;
}

static void show_to_terms(struct ccv_work *work, ptrdiff_t j) {
  CCV_EACH_TERM(use, work, see_row) {
    ccv_show_row(work, j);
    use->term->see_row(use->data, ccv_row_for(work, use));
  }
}

/* A vector that straddles an end of the tile computes with the margins. A gas at rest there raises no exception. */
static void fill_margins(const struct ccv_work *work) {
  for (ptrdiff_t k = 0; k <= 2 * work->model->radius; k++)
    for (ptrdiff_t var = 0; var < work->reconstructed; var++) {
      double *values = work->ring[k].reconstructed + var * CCV_LINE,
             value = var < work->model->own_reconstructed && ccv_is_ratio(work->model, var);
      work->kernel->fill_line(value, CCV_MARGIN, values - CCV_MARGIN);
      work->kernel->fill_line(value, CCV_MARGIN, values + work->n);
    }
}

/* With row j reconstructed, the faces below it are known, and with them all faces of row j - 1. */
static int sweep_tile(struct ccv_work *work, ptrdiff_t first_row, ptrdiff_t end_row) {
  const ptrdiff_t radius = work->model->radius;
  const bool finds_rates = work->job->task != CCV_FIND_FLUXES;
  const bool finds[2] = {finds_rates || !work->job->skips[0], finds_rates || !work->job->skips[1]};
  work->prefetches = work->n > NARROW || work->n < work->model->mesh->cells[0];
  work->prefetch.count = 0;
  ccv_begin_faces(work);
  fill_margins(work);
  for (ptrdiff_t j = first_row - 1 - radius; j < first_row - 1 + radius; j++) TRY(load_row(work, j));
  show_to_terms(work, first_row - 1);
  for (ptrdiff_t j = first_row - 1; j <= end_row; j++) {
    ptrdiff_t scaled = 0;
    TRY(load_row(work, j + radius));
    show_to_terms(work, j + 1);
    if (work->prefetches) ccv_look_ahead(work, j);
    ccv_load_limiters(work, j, j < first_row);
    if (work->model->tracers) ccv_reconstruct_tracers(work, j);
    if (!work->is_fused || j < first_row) TRY(ccv_reconstruct_row(work, j, &scaled));
    if (j < first_row) continue;
    ccv_load_metric(work, j);
    if (finds[CUCURV_DIRECTION_X2]) TRY(ccv_find_fluxes(work, CUCURV_DIRECTION_X2, j));
    if (finds_rates && j > first_row) TRY(ccv_finish_row(work, j - 1));
    if (j == end_row) break;
    if (finds[CUCURV_DIRECTION_X1]) TRY(ccv_find_fluxes(work, CUCURV_DIRECTION_X1, j));
    if (finds_rates) work->outcome.scaled += (double)scaled;
  }
  return CUCURV_OK;
}

bool ccv_needs_fluxes(const struct ccv_work *work) {
  return work->job->task != CCV_STORE_INPUT && !(work->job->task == CCV_SURVEY && work->fluid->find_speeds);
}

/* A tile whose rows stand alone. */
static int visit_tile(struct ccv_work *work, ptrdiff_t first_row, ptrdiff_t end_row) {
  for (ptrdiff_t j = first_row; j < end_row; j++) {
    ccv_load_metric(work, j);
    TRY((work->job->task == CCV_STORE_INPUT ? ccv_store_row : ccv_survey_row)(work, j));
  }
  return CUCURV_OK;
}

static int sweep_rectangle(struct ccv_work *work, struct ccv_span columns, ptrdiff_t first_row, ptrdiff_t end_row) {
  const ptrdiff_t first = columns.first / CCV_LANES * CCV_LANES, width = ccv_even_width(columns.end - first, CCV_TILE);
  work->first_row = first_row;
  work->end_row = end_row;
  for (work->first = first; work->first < columns.end; work->first += width) {
    work->n = ccv_min_index(width, columns.end - work->first);
    TRY((ccv_needs_fluxes(work) ? sweep_tile : visit_tile)(work, first_row, end_row));
  }
  return CUCURV_OK;
}

/* Whatever the reconstruction, a troubled cell changes the face states of the cells whose linear stencil holds it, and
 * their faces are those of the next cells too. That is as far as the narrowest halo reaches. */
enum { REACH_OF_TROUBLE = CCV_MIN_RADIUS + 1 };

/* The cells of row j that a newly troubled cell may change. */
static struct ccv_span reached(const struct ccv_work *work, ptrdiff_t j) {
  const ptrdiff_t *cells = work->model->mesh->cells;
  struct ccv_span span = {0};
  for (ptrdiff_t row = j - REACH_OF_TROUBLE; row <= j + REACH_OF_TROUBLE; row++)
    span = ccv_span_union(span, work->job->changed[ccv_clamp(row, 0, cells[1] - 1)]);
  if (!span.end) return span;
  const struct ccv_span columns = work->region.columns;
  span.first = ccv_clamp(span.first - REACH_OF_TROUBLE, columns.first, columns.end);
  span.end = ccv_clamp(span.end + REACH_OF_TROUBLE, columns.first, columns.end);
  return span.first < span.end ? span : (struct ccv_span){0};
}

int ccv_sweep_rows(struct ccv_work *work, ptrdiff_t first_row, ptrdiff_t end_row) {
  if (!work->job->changed || ccv_has_trait(work->model, CCV_SUMS_CELLS))
    return sweep_rectangle(work, work->region.columns, first_row, end_row);
  for (ptrdiff_t j = first_row; j < end_row; j++) {
    const ptrdiff_t start = j;
    struct ccv_span columns = {0};
    for (struct ccv_span row; j < end_row && (row = reached(work, j)).end; j++) columns = ccv_span_union(columns, row);
    if (columns.end) TRY(sweep_rectangle(work, columns, start, j));
  }
  return CUCURV_OK;
}

void ccv_note_troubled_ghosts(const struct ccv_model *model, struct ccv_span *changed) {
  const ptrdiff_t *cells = model->mesh->cells;
  for (int side = 0; side < 4; side++) {
    const int d = side / 2;
    const ptrdiff_t corner = d ? REACH_OF_TROUBLE : 0;
    for (ptrdiff_t layer = 0; layer < REACH_OF_TROUBLE; layer++) {
      const double *troubled = ccv_halo_line(ccv_boundaries_of(model)->ghost[side], ccv_trouble_line(model), layer);
      for (ptrdiff_t c = -corner; c < cells[!d] + corner; c++) {
        if (troubled[c] == 0) continue;
        ptrdiff_t cell[2];
        cell[d] = side % 2 ? cells[d] - 1 : 0;
        cell[!d] = ccv_clamp(c, 0, cells[!d] - 1);
        changed[cell[1]] = ccv_span_union(changed[cell[1]], (struct ccv_span){cell[0], cell[0] + 1});
      }
    }
  }
}
