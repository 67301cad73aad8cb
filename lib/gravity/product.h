/* Many lines of values, each times one square matrix. The order of each sum is fixed, so any kernel and any number of
 * threads give the same bits. */
#ifndef CCV_GRAVITY_PRODUCT_H
#define CCV_GRAVITY_PRODUCT_H

#include "gravity/solver.h"

/* So many lines make a task. */
enum { CCV_PRODUCT_LINES = 24 };

struct ccv_matrix {
  const struct ccv_solver_passes *passes;
  ptrdiff_t n;
  double *entries; /* [panel][row][column of the panel] */
};

struct ccv_strides {
  ptrdiff_t line, entry;
};

/* out[line][column] is the sum over the rows of in[line][row] matrix[row][column]. */
struct ccv_product {
  const struct ccv_matrix *matrix;
  ptrdiff_t lines;
  const double *in;
  struct ccv_strides in_stride;
  double *out;
  struct ccv_strides out_stride;
};

/* Copies n x n values, whose rows are lines, to the solver's pool. */
int ccv_matrix_create(struct ccv_matrix *matrix, struct ccv_solver *solver, ptrdiff_t n, const double *values,
                      struct ccv_strides stride);
void ccv_gravity_multiply(int threads, const struct ccv_product *product);

#endif
