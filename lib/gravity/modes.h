/* The modes of a second difference: -(weight v')' = value metric v, with v = 0 beyond the ends. */
#ifndef CCV_GRAVITY_MODES_H
#define CCV_GRAVITY_MODES_H

#include "gravity/solver.h"

struct ccv_modes {
  ptrdiff_t n;
  const double *weight, *metric; /* of the n + 1 faces, and of the n cells */
  double *values;                /* in rising order */
  double *vectors;               /* [mode][cell], orthonormal under the metric */
};

/* Fills in the values and the vectors, in a time of order n^2. Small values and entries have as many digits as large
 * ones, however much the cells differ. */
int ccv_modes_find(const struct ccv_modes *modes, struct ccv_solver *solver);

#endif
