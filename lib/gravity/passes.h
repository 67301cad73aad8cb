/* The solvers' vector loops. Like the core's, they are compiled for each kernel, and give the same bits in all. */
#ifndef CCV_GRAVITY_PASSES_H
#define CCV_GRAVITY_PASSES_H

#include <stdbool.h>
#include <stddef.h>

struct ccv_batch;
struct ccv_fft;
struct ccv_product;

struct ccv_solver_passes {
  ptrdiff_t panel; /* the columns of a matrix that a product takes at once */
  /* Finds up to CCV_PRODUCT_LINES lines of a product. */
  void (*multiply)(const struct ccv_product *product, ptrdiff_t first_line);
  /* One stage of a transform. `stride` is the product of the radices before it. */
  void (*butterflies)(const struct ccv_fft *fft, ptrdiff_t radix, ptrdiff_t stride, bool back,
                      const struct ccv_batch *in, struct ccv_batch *out);
};

extern const struct ccv_solver_passes ccv_baseline_solver_passes, ccv_avx2_solver_passes, ccv_avx512_solver_passes;

#endif
