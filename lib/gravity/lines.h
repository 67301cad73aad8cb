/* Loops along lines of values. */
#ifndef CCV_GRAVITY_LINES_H
#define CCV_GRAVITY_LINES_H

#include <stddef.h>

static inline double ccv_dot(const double *a, const double *b, ptrdiff_t n) {
  double sum = 0;
#pragma omp simd reduction(+ : sum)
  for (ptrdiff_t k = 0; k < n; k++) sum += a[k] * b[k];
  return sum;
}

static inline void ccv_add_scaled(double *sum, double factor, const double *values, ptrdiff_t n) {
#pragma omp simd
  for (ptrdiff_t k = 0; k < n; k++) sum[k] += factor * values[k];
}

#endif
