#include "gravity/hierarchy.h"

#include "gravity/lines.h"

#include <string.h>

/* A block with no more rows or columns than a leaf keeps its entries. */
enum { LEAF = 32, MOST_RANK = 40, DENSE = -1 };
/* Groups are far apart at this many diameters of the smaller. What their block leaves out is this small a part of it.
 */
static const double APART = 0.7, TOLERANCE = 1e-12;

struct ccv_block {
  struct ccv_block *next;
  struct ccv_range rows, columns;
  ptrdiff_t rank;
  /* For each rank a column and then a row, whose product it adds. Or the rows of a dense block; on the diagonal, those
   * of its lower half. */
  double values[];
};

double ccv_hierarchy_bytes(ptrdiff_t sources) {
  return (double)sources * MOST_RANK * (1 + log2(1 + (double)sources / LEAF)) * sizeof(double);
}

int ccv_hierarchy_start(struct ccv_hierarchy *matrix, struct ccv_solver *solver, ptrdiff_t sources) {
  matrix->factors = ccv_pool_doubles(&solver->setup, 0, (size_t)(sources * (MOST_RANK + 1)));
  return solver->setup.status;
}

static struct ccv_box box_round(const struct ccv_hierarchy *matrix, struct ccv_range range) {
  struct ccv_box box = matrix->box[range.first];
  for (ptrdiff_t k = range.first; k < range.first + range.count; k++)
    for (int d = 0; d < 2; d++) {
      box.lower[d] = ccv_min(box.lower[d], matrix->box[k].lower[d]);
      box.upper[d] = ccv_max(box.upper[d], matrix->box[k].upper[d]);
    }
  return box;
}

static double diameter(struct ccv_box box) { return hypot(box.upper[0] - box.lower[0], box.upper[1] - box.lower[1]); }

static double distance(struct ccv_box a, struct ccv_box b) {
  double gap[2];
  for (int d = 0; d < 2; d++) gap[d] = ccv_max(ccv_max(a.lower[d] - b.upper[d], b.lower[d] - a.upper[d]), 0);
  return hypot(gap[0], gap[1]);
}

static struct ccv_block *add_block(struct ccv_hierarchy *matrix, struct ccv_solver *solver, struct ccv_range a,
                                   struct ccv_range b, ptrdiff_t rank) {
  const ptrdiff_t values = rank == DENSE ? a.count * b.count : rank * (a.count + b.count);
  struct ccv_block *block = ccv_pool_take(&solver->pool, 1, sizeof *block + (size_t)values * sizeof(double));
  if (!block) return NULL;
  *block = (struct ccv_block){matrix->blocks, a, b, rank};
  return matrix->blocks = block;
}

static int add_dense(struct ccv_hierarchy *matrix, struct ccv_solver *solver, struct ccv_range a, struct ccv_range b) {
  struct ccv_block *block = add_block(matrix, solver, a, b, DENSE);
  if (!block) return solver->pool.status;
  const bool is_diagonal = a.first == b.first;
  for (ptrdiff_t i = 0; i < a.count; i++)
    for (ptrdiff_t j = 0; j < (is_diagonal ? i + 1 : b.count); j++)
      block->values[i * b.count + j] =
          matrix->entry(matrix->context, a.first + i, b.first + j) * (is_diagonal && i == j ? 0.5 : 1);
  return CUCURV_OK;
}

/* The place of the greatest value, other than at one place. */
static ptrdiff_t find_greatest(const double *values, ptrdiff_t n, ptrdiff_t other) {
  ptrdiff_t best = other == 0;
  for (ptrdiff_t k = 0; k < n; k++)
    if (k != other && fabs(values[k]) > fabs(values[best])) best = k;
  return best;
}

/* Adaptive cross approximation (Bebendorf 2000): takes away a row and a column of what is left, until some rows from
 * all over the block are empty. Returns the rank, or DENSE if that is too high. */
static ptrdiff_t find_factors(const struct ccv_hierarchy *matrix, struct ccv_range a, struct ccv_range b) {
  const ptrdiff_t pitch = a.count + b.count, probe[] = {0, a.count - 1, a.count / 3};
  ptrdiff_t rank = 0, i = a.count / 2;
  double greatest = 0;
  for (size_t probes = 0;;) {
    double *column = matrix->factors + rank * pitch, *row = column + a.count;
    for (ptrdiff_t k = 0; k < b.count; k++) row[k] = matrix->entry(matrix->context, a.first + i, b.first + k);
    for (const double *f = matrix->factors; f < column; f += pitch) ccv_add_scaled(row, -f[i], f + a.count, b.count);
    const ptrdiff_t j = find_greatest(row, b.count, -1);
    if (fabs(row[j]) <= TOLERANCE * greatest) {
      if (probes == sizeof probe / sizeof *probe) return rank;
      i = probe[probes++];
      continue;
    }
    if (rank++ == MOST_RANK) return DENSE;
    for (ptrdiff_t k = 0; k < a.count; k++) column[k] = matrix->entry(matrix->context, a.first + k, b.first + j);
    for (const double *f = matrix->factors; f < column; f += pitch) ccv_add_scaled(column, -f[a.count + j], f, a.count);
    const double pivot = row[j];
    for (ptrdiff_t k = 0; k < b.count; k++) row[k] /= pivot;
    greatest = ccv_max(greatest, fabs(pivot));
    i = find_greatest(column, a.count, i);
  }
}

static struct ccv_range half_of(struct ccv_range range, int which) {
  const ptrdiff_t half = range.count / 2;
  return which ? (struct ccv_range){range.first + half, range.count - half} : (struct ccv_range){range.first, half};
}

/* NOLINTNEXTLINE(misc-no-recursion): each level halves a range */
int ccv_hierarchy_add(struct ccv_hierarchy *matrix, struct ccv_solver *solver, struct ccv_range a, struct ccv_range b) {
  if (a.count == 0 || b.count == 0) return CUCURV_OK;
  if (a.count <= LEAF || b.count <= LEAF) return add_dense(matrix, solver, a, b);
  if (a.first == b.first) {
    for (int k = 0; k < 3; k++) TRY(ccv_hierarchy_add(matrix, solver, half_of(a, k > 0), half_of(a, k > 1)));
    return CUCURV_OK;
  }
  const struct ccv_box box[2] = {box_round(matrix, a), box_round(matrix, b)};
  const bool is_far = distance(box[0], box[1]) > APART * ccv_min(diameter(box[0]), diameter(box[1]));
  const ptrdiff_t rank = is_far ? find_factors(matrix, a, b) : DENSE;
  if (rank == DENSE) {
    for (int k = 0; k < 4; k++) TRY(ccv_hierarchy_add(matrix, solver, half_of(a, k / 2), half_of(b, k % 2)));
    return CUCURV_OK;
  }
  struct ccv_block *block = add_block(matrix, solver, a, b, rank);
  if (block) memcpy(block->values, matrix->factors, (size_t)(rank * (a.count + b.count)) * sizeof(double));
  return solver->pool.status;
}

void ccv_hierarchy_apply(const struct ccv_hierarchy *matrix, const double *values, double *sum) {
  for (const struct ccv_block *block = matrix->blocks; block; block = block->next) {
    const struct ccv_range a = block->rows, b = block->columns;
    for (ptrdiff_t i = 0; block->rank == DENSE && i < a.count; i++) {
      const double *row = block->values + i * b.count;
      sum[a.first + i] += ccv_dot(row, values + b.first, b.count);
      ccv_add_scaled(sum + b.first, values[a.first + i], row, b.count);
    }
    for (ptrdiff_t k = 0; k < block->rank; k++) {
      const double *column = block->values + k * (a.count + b.count), *row = column + a.count;
      ccv_add_scaled(sum + a.first, ccv_dot(row, values + b.first, b.count), column, a.count);
      ccv_add_scaled(sum + b.first, ccv_dot(column, values + a.first, a.count), row, b.count);
    }
  }
}
