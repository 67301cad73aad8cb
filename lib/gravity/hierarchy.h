/* A symmetric matrix between sources in a plane, kept as a hierarchy of blocks. A block between two groups that lie far
 * apart has a low rank, to rounding. So the work and the memory for n sources grow as n log n. */
#ifndef CCV_GRAVITY_HIERARCHY_H
#define CCV_GRAVITY_HIERARCHY_H

#include "gravity/solver.h"

/* Sources that follow each other along a curve. */
struct ccv_range {
  ptrdiff_t first, count;
};

struct ccv_box {
  double lower[2], upper[2];
};

struct ccv_hierarchy {
  struct ccv_block *blocks;
  /* These serve during the set-up. */
  double (*entry)(const void *context, ptrdiff_t a, ptrdiff_t b);
  const void *context;
  const struct ccv_box *box; /* round each source */
  double *factors;           /* room for those of a block */
};

/* About what so many sources need. */
double ccv_hierarchy_bytes(ptrdiff_t sources);
/* Starts with a matrix of zeros. The caller has given the entries and the boxes. */
int ccv_hierarchy_start(struct ccv_hierarchy *matrix, struct ccv_solver *solver, ptrdiff_t sources);
/* Adds the entries between two ranges, and their transpose. The ranges are the same, or have no source in common. */
int ccv_hierarchy_add(struct ccv_hierarchy *matrix, struct ccv_solver *solver, struct ccv_range a, struct ccv_range b);
/* Adds the matrix times some values to a sum. */
void ccv_hierarchy_apply(const struct ccv_hierarchy *matrix, const double *values, double *sum);

#endif
