#include "rows.h"

#include "failure.h"

#include <stdlib.h>

enum { NOTHING = -1, BASIS_COMPONENTS = 9 };

int ccv_h5_open_rows(const struct contents *contents, struct rows *rows) {
  size_t width = contents->count[0] + 1, corners = width * (contents->count[1] + 1);
  *rows = (struct rows){.contents = contents, .held_field = NOTHING, .held_points = NOTHING};
  rows->field = calloc(contents->cells, contents->variables * sizeof(double));
  rows->x1 = calloc(corners, sizeof(double));
  rows->x2 = calloc(corners, sizeof(double));
  rows->work = calloc(width, BASIS_COMPONENTS * sizeof(double));
  return rows->field && rows->x1 && rows->x2 && rows->work ? 0 : FAIL_MEMORY();
}

static int hold_field(struct rows *rows, int quantity) {
  if (rows->held_field == quantity) return 0;
  rows->held_field = quantity;
  if (quantity == VOLUME) return cucurv_mesh_get_volumes(rows->contents->mesh, rows->field);
  if (quantity == CONSERVED) return cucurv_state_get_conserved(rows->contents->state, rows->field);
  return cucurv_state_get_primitive(rows->contents->state, rows->field);
}

static int hold_points(struct rows *rows, int corners) {
  if (rows->held_points == corners) return 0;
  rows->held_points = corners;
  return (corners ? cucurv_mesh_get_corners : cucurv_mesh_get_centres)(rows->contents->mesh, rows->x1, rows->x2);
}

/* A corner between blocks belongs to the upper one. */
static size_t owned(const struct contents *contents, const struct dataset *dataset, int direction) {
  bool last = contents->first[direction] + contents->count[direction] == contents->whole[direction];
  return contents->count[direction] + (dataset->quantity == POINTS && last);
}

int ccv_h5_select_rows(struct rows *rows, const struct dataset *dataset) {
  rows->dataset = dataset;
  const struct contents *contents = rows->contents;
  const size_t width = owned(contents, dataset, CUCURV_DIRECTION_X1);
  rows->band = (struct part){dataset->path, {contents->first[0], contents->first[1]}, {width, 0}};
  rows->band_size = width * dataset->chunk[1] * dataset->components;
  free(rows->triples);
  rows->triples = dataset->components == 3 ? calloc(rows->band_size, sizeof(double)) : NULL;
  if (dataset->components == 3 && !rows->triples) return FAIL_MEMORY();
  switch (dataset->quantity) {
  case CONSERVED:
  case PRIMITIVE:
  case VOLUME: return hold_field(rows, (int)dataset->quantity);
  case VECTOR: TRY(hold_field(rows, PRIMITIVE)); return hold_points(rows, false);
  default: return hold_points(rows, dataset->quantity == POINTS);
  }
}

bool ccv_h5_next_band(struct rows *rows) {
  const size_t first = rows->band.first[1] + rows->band.count[1], height = rows->dataset->chunk[1];
  const size_t in_block = rows->contents->first[1] + owned(rows->contents, rows->dataset, CUCURV_DIRECTION_X2) - first;
  const size_t in_chunk = height - first % height;
  rows->band.first[1] = first;
  rows->band.count[1] = in_block < in_chunk ? in_block : in_chunk;
  return in_block > 0;
}

static const double *field_row(const struct rows *rows, size_t variable, size_t j) {
  return rows->field + variable * rows->contents->cells + j * rows->contents->count[0];
}

/* Turns the components along the coordinates into Cartesian ones, at the front of the basis that it consumes. */
static void rotate_vector(const struct rows *rows, size_t j, size_t n, double *basis) {
  const size_t *variable = rows->dataset->variable;
  for (size_t c = 0; c < 3; c++)
    for (size_t i = 0; i < n; i++) {
      double sum = 0;
      for (size_t d = 0; d < 3; d++)
        if (variable[d] != CCV_ABSENT) sum += field_row(rows, variable[d], j)[i] * basis[(3 * d + c) * n + i];
      basis[c * n + i] = sum;
    }
}

static int compute_triples(struct rows *rows, size_t j, double *triples) {
  const struct contents *contents = rows->contents;
  enum quantity quantity = rows->dataset->quantity;
  size_t n = rows->band.count[0], start = j * (contents->count[0] + (quantity == POINTS));
  const double *x1 = rows->x1 + start, *x2 = rows->x2 + start;
  if (quantity == SCALE_FACTORS) TRY(cucurv_geometry_get_scale_factors(contents->geometry, n, x1, x2, rows->work));
  if (quantity == POINTS) TRY(cucurv_geometry_get_positions(contents->geometry, n, x1, x2, rows->work, NULL));
  if (quantity == VECTOR) {
    TRY(cucurv_geometry_get_positions(contents->geometry, n, x1, x2, NULL, rows->work));
    rotate_vector(rows, j, n, rows->work);
  }
  for (size_t i = 0; i < n; i++)
    for (size_t c = 0; c < 3; c++) triples[3 * i + c] = rows->work[c * n + i];
  return 0;
}

int ccv_h5_get_band(struct rows *rows, const double **values) {
  const size_t j = rows->band.first[1] - rows->contents->first[1], width = rows->band.count[0];
  switch (rows->dataset->quantity) {
  case CONSERVED:
  case PRIMITIVE:
  case VOLUME: *values = field_row(rows, rows->dataset->variable[0], j); return 0;
  case CENTRE_X1: *values = rows->x1 + j * width; return 0;
  case CENTRE_X2: *values = rows->x2 + j * width; return 0;
  default: *values = rows->triples;
  }
  for (size_t k = 0; k < rows->band.count[1]; k++) TRY(compute_triples(rows, j + k, rows->triples + 3 * k * width));
  return 0;
}

void ccv_h5_close_rows(struct rows *rows) {
  free(rows->field);
  free(rows->x1);
  free(rows->x2);
  free(rows->work);
  free(rows->triples);
}
