/* Shares plain work on rows among a scheme's threads. */
#include "field/model.h"

#include "base/threads.h"

#include <stdio.h>

#ifdef _OPENMP
struct shared_rows {
  ccv_row_fn work;
  const void *context;
  ptrdiff_t rows, failed_row;
  int status;
  char message[CCV_MESSAGE_SIZE];
};

static void take_rows(void *context) {
  struct shared_rows *all = context;
  int own = CUCURV_OK;
#pragma omp for schedule(static) nowait
  for (ptrdiff_t j = 0; j < all->rows; j++) {
    if (own) continue;
    own = all->work(all->context, j);
    if (!own) continue;
#pragma omp critical(ccv_rows)
    if (j < all->failed_row) {
      all->failed_row = j;
      all->status = own;
      (void)snprintf(all->message, sizeof all->message, "%s", cucurv_last_error());
    }
  }
}

static int share_rows(int threads, ptrdiff_t rows, ccv_row_fn work, const void *context) {
  struct shared_rows all = {.work = work, .context = context, .rows = rows, .failed_row = rows};
  ccv_run_in_parallel(threads, take_rows, &all);
  return all.status ? ccv_fail(all.status, "%s", all.message) : CUCURV_OK;
}
#endif

int ccv_for_rows(const struct ccv_model *model, ptrdiff_t rows, ccv_row_fn work, const void *context) {
#ifdef _OPENMP
  if (model->threads > 1) return share_rows(model->threads, rows, work, context); /* even a team of one allocates */
#else
  (void)model;
#endif
  for (ptrdiff_t j = 0; j < rows; j++) TRY(work(context, j));
  return CUCURV_OK;
}
