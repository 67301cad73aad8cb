/* The direct solver for any grid: sparse factors L D L^T, by SuiteSparse's LDL in the order of its AMD. Neither has
 * threads, state or a need of BLAS. */
#include "gravity/laplacian.h"

#include <amd.h>
#include <ldl.h>

/* A sparse matrix, column by column. */
struct columns {
  SuiteSparse_long *start, *row;
  double *value;
};

struct sparse {
  const struct ccv_grid *grid;
  struct columns lower;     /* L, without its diagonal */
  double *pivot, *solution; /* in the factors' order */
  SuiteSparse_long *place;  /* of each cell in that */
};

static void add_entry(const struct columns *matrix, ptrdiff_t column, ptrdiff_t row, double value) {
  const SuiteSparse_long entry = matrix->start[column + 1]++;
  matrix->row[entry] = row, matrix->value[entry] = value;
}

static void fill_matrix(const struct ccv_laplacian *laplacian, const struct columns *matrix) {
  const ptrdiff_t *cells = laplacian->cells;
  for (ptrdiff_t j = 0, cell = 0; j < cells[1]; j++)
    for (ptrdiff_t i = 0; i < cells[0]; i++, cell++) {
      const double west = ccv_face_weight(laplacian, 0, i, j), east = ccv_face_weight(laplacian, 0, i + 1, j);
      const double south = ccv_face_weight(laplacian, 1, j, i), north = ccv_face_weight(laplacian, 1, j + 1, i);
      matrix->start[cell + 1] = matrix->start[cell];
      if (j > 0) add_entry(matrix, cell, cell - cells[0], -south);
      if (i > 0) add_entry(matrix, cell, cell - 1, -west);
      add_entry(matrix, cell, cell, (west + east) + (south + north));
      if (i + 1 < cells[0]) add_entry(matrix, cell, cell + 1, -east);
      if (j + 1 < cells[1]) add_entry(matrix, cell, cell + cells[0], -north);
    }
}

/* LDL's own substitution has no vector sum. */
static void substitute(const struct sparse *s, const double *field) {
  const ptrdiff_t n = s->grid->size;
  const SuiteSparse_long *start = s->lower.start, *row = s->lower.row;
  const double *value = s->lower.value;
  double *x = s->solution;
  for (ptrdiff_t cell = 0; cell < n; cell++) x[s->place[cell]] = field[cell];
  for (ptrdiff_t k = 0; k < n; k++) {
    const double known = x[k];
    for (ptrdiff_t p = start[k]; p < start[k + 1]; p++) x[row[p]] -= value[p] * known;
  }
  for (ptrdiff_t k = n - 1; k >= 0; k--) {
    double sum = 0;
#pragma omp simd reduction(+ : sum)
    for (ptrdiff_t p = start[k]; p < start[k + 1]; p++) sum += value[p] * x[row[p]];
    x[k] = x[k] / s->pivot[k] - sum;
  }
}

static void begin(void *self, int threads, const double *field, double *const edge[4]) {
  (void)threads;
  const struct sparse *s = self;
  substitute(s, field);
  for (int side = 0; side < 4; side++)
    for (ptrdiff_t k = 0; edge[side] && k < s->grid->cells[!(side / 2)]; k++)
      edge[side][k] = s->solution[s->place[ccv_grid_side_cell(s->grid, side, k)]];
}

static void finish(void *self, int threads, double *const edge[4], double *field) {
  (void)threads;
  const struct sparse *s = self;
  for (int side = 0; side < 4; side++)
    for (ptrdiff_t k = 0; edge[side] && k < s->grid->cells[!(side / 2)]; k++)
      field[ccv_grid_side_cell(s->grid, side, k)] += edge[side][k];
  substitute(s, field);
  for (ptrdiff_t cell = 0; cell < s->grid->size; cell++) field[cell] = s->solution[s->place[cell]];
}

static SuiteSparse_long *take_indices(struct ccv_pool *pool, ptrdiff_t n) {
  return ccv_pool_take(pool, (size_t)n, sizeof(SuiteSparse_long));
}

static int factorise(struct sparse *s, struct ccv_solver *solver, const struct ccv_laplacian *laplacian) {
  const ptrdiff_t n = s->grid->size;
  struct ccv_pool *setup = &solver->setup;
  struct columns matrix = {.start = take_indices(setup, n + 1)}, *lower = &s->lower;
  matrix.row = take_indices(setup, 5 * n);
  matrix.value = ccv_pool_doubles(setup, 0, 5 * (size_t)n);
  SuiteSparse_long *order = take_indices(setup, n), *parent = take_indices(setup, n), *count = take_indices(setup, n);
  SuiteSparse_long *flag = take_indices(setup, n), *pattern = take_indices(setup, n);
  TRY(setup->status);
  fill_matrix(laplacian, &matrix);
  if (amd_l_order(n, matrix.start, matrix.row, order, NULL, NULL) != AMD_OK)
    return ccv_fail(CUCURV_ERROR_MEMORY, "out of memory for the sparse factors of axisymmetric self-gravity");
  ldl_l_symbolic(n, matrix.start, matrix.row, lower->start, parent, count, flag, order, s->place);
  lower->row = take_indices(&solver->pool, lower->start[n]);
  lower->value = ccv_pool_doubles(&solver->pool, 0, (size_t)lower->start[n]);
  TRY(solver->pool.status);
  REQUIRE(ldl_l_numeric(n, matrix.start, matrix.row, matrix.value, lower->start, parent, count, lower->row,
                        lower->value, s->pivot, s->solution, pattern, flag, order, s->place) == n,
          "the grid's Laplacian is singular to rounding: its cells differ too much in shape");
  return CUCURV_OK;
}

/* The factor's entries, of 16 bytes, as measured on square grids up to 512 cells a side; and the work of ordering. */
static double estimate_bytes(const struct ccv_grid *grid) {
  const double width = (double)ccv_min_index(grid->cells[0], grid->cells[1]);
  return (double)grid->size * (16 * 0.5 * log2(width) * log2(width) + 200);
}

int ccv_invert_sparse(struct ccv_solver *solver, const struct ccv_laplacian *laplacian, struct ccv_inverse *inverse) {
  const struct ccv_grid *grid = &solver->grid;
  TRY(ccv_solver_need_memory(solver, estimate_bytes(grid)));
  struct sparse *s = ccv_pool_take(&solver->pool, 1, sizeof *s);
  TRY(solver->pool.status);
  s->grid = grid;
  s->solution = ccv_pool_doubles(&solver->pool, 0, (size_t)grid->size);
  s->pivot = ccv_pool_doubles(&solver->pool, 0, (size_t)grid->size);
  s->place = take_indices(&solver->pool, grid->size);
  s->lower.start = take_indices(&solver->pool, grid->size + 1);
  TRY(solver->pool.status);
  *inverse = (struct ccv_inverse){begin, finish, s};
  return factorise(s, solver, laplacian);
}
