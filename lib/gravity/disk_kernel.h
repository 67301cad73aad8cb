/* The inverse distance between two cells of a thin disk, 1 / sqrt(d^2 + s^2 r r'), which is symmetric in them. */
#ifndef CCV_GRAVITY_DISK_KERNEL_H
#define CCV_GRAVITY_DISK_KERNEL_H

#include "gravity/grid.h"

struct ccv_disk_kernel {
  ptrdiff_t sectors;
  double softening;
  double *edge, *radius; /* of the rings, and of their barycentres; with room for one more at each end */
  double (*chord)[3];    /* squared, on the unit circle: to the middle of each sector, and to its two Gauss points */
  double spread;         /* from 0, for point masses, to 1, for masses that are spread over their cells */
};

/* Makes room for the rings, which the caller fills. */
int ccv_disk_kernel_create(struct ccv_disk_kernel *kernel, struct ccv_pool *pool, const ptrdiff_t cells[2],
                           double softening);
/* Gives the kernel between the first cell of one ring and each cell of another. It is what the inner ring feels,
 * whose potential can least afford an error. Returns by how much the sum falls short of what the outer one feels. */
double ccv_disk_kernel_evaluate(const struct ccv_disk_kernel *kernel, ptrdiff_t ring, ptrdiff_t other, double *values);

/* Chooses the spread, once the edges and radii are filled in. */
void ccv_disk_kernel_choose(struct ccv_disk_kernel *kernel, ptrdiff_t rings);
/* Carries the spacing on for an empty ring beyond an end. Returns whether there is room for that. */
bool ccv_disk_kernel_add_ghost(const struct ccv_disk_kernel *kernel, ptrdiff_t rings, int end);

#endif
