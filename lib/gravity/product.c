#include "gravity/product.h"

int ccv_matrix_create(struct ccv_matrix *matrix, struct ccv_solver *solver, ptrdiff_t n, const double *values,
                      struct ccv_strides stride) {
  const ptrdiff_t panel = solver->passes->panel;
  *matrix =
      (struct ccv_matrix){solver->passes, n, ccv_pool_doubles(&solver->pool, 0, (size_t)(n * ccv_round_up(n, panel)))};
  TRY(solver->pool.status);
  for (ptrdiff_t first = 0; first < n; first += panel)
    for (ptrdiff_t row = 0; row < n; row++)
      for (ptrdiff_t c = 0; c < ccv_min_index(panel, n - first); c++)
        matrix->entries[first * n + row * panel + c] = values[row * stride.line + (first + c) * stride.entry];
  return CUCURV_OK;
}

static void multiply_lines(const void *context, ptrdiff_t task, int worker) {
  (void)worker;
  const struct ccv_product *product = context;
  product->matrix->passes->multiply(product, task * CCV_PRODUCT_LINES);
}

void ccv_gravity_multiply(int threads, const struct ccv_product *product) {
  ccv_gravity_run_tasks(threads, ccv_task_count(product->lines, CCV_PRODUCT_LINES), multiply_lines, product);
}
