/* The direct solver for any grid: sparse factors L D L^T, by SuiteSparse's LDL in the order of its AMD. Neither has
 * threads, state or a need of BLAS. */
#include "gravity/laplacian.h"

#include <amd.h>
#include <ldl.h>
#include <limits.h>

/* A sparse matrix, column by column. Both libraries take a column's entries in any order, and add up repeated ones. */
struct columns {
  int *start, *row;
  double *value;
};

struct sparse {
  const struct ccv_grid *grid;
  struct columns lower;     /* L, without its diagonal */
  double *pivot, *solution; /* in the factors' order */
  int *place;               /* of each cell in that */
};

static void add_entry(const struct columns *matrix, ptrdiff_t column, ptrdiff_t row, double value) {
  const int entry = matrix->start[column + 1]++;
  matrix->row[entry] = (int)row;
  matrix->value[entry] = value;
}

static void fill_matrix(const struct ccv_laplacian *laplacian, const struct columns *matrix) {
  const ptrdiff_t *cells = laplacian->cells;
  for (ptrdiff_t j = 0, cell = 0; j < cells[1]; j++)
    for (ptrdiff_t i = 0; i < cells[0]; i++, cell++) {
      const ptrdiff_t at[2] = {i, j};
      double sum = 0;
      matrix->start[cell + 1] = matrix->start[cell];
      for (int side = 0; side < 4; side++) {
        const int d = side / 2;
        const ptrdiff_t next = at[d] + (side % 2 ? 1 : -1), wrapped = ccv_wrap(next, cells[d]);
        const double weight = ccv_face_weight(laplacian, d, at[d] + side % 2, at[!d]);
        sum += weight;
        if (next == wrapped || laplacian->has_seam[d])
          add_entry(matrix, cell, cell + (wrapped - at[d]) * (d ? cells[0] : 1), -weight);
      }
      add_entry(matrix, cell, cell, sum);
    }
}

/* LDL's own substitution has no vector sum. */
static void substitute(const struct sparse *s, const double *field) {
  const ptrdiff_t n = s->grid->size;
  const int *start = s->lower.start, *row = s->lower.row;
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

static int *take_indices(struct ccv_pool *pool, ptrdiff_t n) { return ccv_pool_take(pool, (size_t)n, sizeof(int)); }

/* Indices are short, since a solution takes as long as reading the factors does. */
static int check_entries(const struct ccv_grid *grid, double entries) {
  if (entries <= INT_MAX) return CUCURV_OK;
  return ccv_fail(CUCURV_ERROR_MEMORY,
                  "%td x %td cells are too many for the sparse factors of axisymmetric self-gravity", grid->cells[0],
                  grid->cells[1]);
}

static int factorise(struct sparse *s, struct ccv_solver *solver, const struct ccv_laplacian *laplacian) {
  const int n = (int)s->grid->size;
  struct ccv_pool *setup = &solver->setup;
  struct columns matrix = {.start = take_indices(setup, n + 1)}, *lower = &s->lower;
  matrix.row = take_indices(setup, 5 * (ptrdiff_t)n);
  matrix.value = ccv_pool_doubles(setup, 0, 5 * (size_t)n);
  int *order = take_indices(setup, n), *parent = take_indices(setup, n), *count = take_indices(setup, n);
  int *flag = take_indices(setup, n), *pattern = take_indices(setup, n);
  TRY(setup->status);
  fill_matrix(laplacian, &matrix);
  if (amd_order(n, matrix.start, matrix.row, order, NULL, NULL) < AMD_OK)
    return ccv_fail(CUCURV_ERROR_MEMORY, "out of memory for the sparse factors of axisymmetric self-gravity");
  ldl_symbolic(n, matrix.start, matrix.row, lower->start, parent, count, flag, order, s->place);
  double entries = 0;
  for (int k = 0; k < n; k++) entries += count[k];
  TRY(check_entries(s->grid, entries));
  lower->row = take_indices(&solver->pool, lower->start[n]);
  lower->value = ccv_pool_doubles(&solver->pool, 0, (size_t)lower->start[n]);
  TRY(solver->pool.status);
  REQUIRE(ldl_numeric(n, matrix.start, matrix.row, matrix.value, lower->start, parent, count, lower->row, lower->value,
                      s->pivot, s->solution, pattern, flag, order, s->place) == n,
          "the grid's Laplacian is singular to rounding: its cells differ too much in shape");
  return CUCURV_OK;
}

/* Of the factor, as measured on square grids up to 512 cells a side; and of the matrix. */
static double estimate_entries(const struct ccv_grid *grid) {
  const double width = (double)ccv_min_index(grid->cells[0], grid->cells[1]);
  return (double)grid->size * (0.5 * log2(width) * log2(width) + 12);
}

int ccv_invert_sparse(struct ccv_solver *solver, const struct ccv_laplacian *laplacian, struct ccv_inverse *inverse) {
  const struct ccv_grid *grid = &solver->grid;
  TRY(check_entries(grid, estimate_entries(grid)));
  TRY(ccv_solver_need_memory(solver, estimate_entries(grid) * (sizeof(double) + sizeof(int))));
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
