/* An axisymmetric mesh that is one cell wide stands for whole spheres, endless cylinders or endless planes, whatever
 * part of them it covers. Gauss's law gives their gravity. */
#ifndef CCV_GRAVITY_ONE_DIMENSION_H
#define CCV_GRAVITY_ONE_DIMENSION_H

#include "gravity/solver.h"

struct ccv_shells {
  ptrdiff_t n;
  double share[2];    /* of the flux, that leaves by each end */
  double beyond;      /* the resistance of the vacuum, from there to where the potential is zero */
  double *resistance; /* distance / area, across each face */
  double *flux;       /* 4 pi G times the mass within each face, of the last solution */
  double *volume;
};

/* Refuses a mesh whose faces are none of these. */
int ccv_shells_create(struct ccv_shells *shells, struct ccv_solver *solver, bool mirror);
void ccv_shells_solve(const struct ccv_shells *shells, const struct ccv_problem *problem);
/* After that, the potential at an end, from that of the cell inside. */
double ccv_shells_end_potential(const struct ccv_shells *shells, int end, double inside);

#endif
