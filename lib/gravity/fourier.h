/* Fields as Fourier modes along x2. A solver acts on each mode, which is a complex function of x1. The modes lie in
 * groups, one to each lane of a batch. */
#ifndef CCV_GRAVITY_FOURIER_H
#define CCV_GRAVITY_FOURIER_H

#include "gravity/fft.h"

struct ccv_fourier {
  ptrdiff_t cells[2], modes, groups;
  ptrdiff_t period;           /* of transforms along x1, in cells; the mesh is padded with zeros up to it */
  double *before, *after;     /* factors of each column of the density and of the potential; they start as 1 */
  struct ccv_batch *spectrum; /* [group][column] */
  double (*gain)[CCV_BATCH];  /* [group][wave number along x1], which the solver fills in */
  struct ccv_batch *scratch;
  ptrdiff_t line; /* from one line of scratch to the next */
  struct ccv_fft along[2];
};

/* A period of 0 is for a solver that makes no transform along x1. */
int ccv_fourier_create(struct ccv_fourier *fourier, struct ccv_solver *solver, ptrdiff_t period);

static inline struct ccv_batch *ccv_fourier_group(const struct ccv_fourier *fourier, ptrdiff_t group) {
  return fourier->spectrum + group * fourier->cells[0];
}

/* The lanes of a group that hold modes. */
static inline ptrdiff_t ccv_fourier_lanes(const struct ccv_fourier *fourier, ptrdiff_t group) {
  return ccv_min_index(CCV_BATCH, fourier->modes - group * CCV_BATCH);
}

static inline double *ccv_fourier_gain(const struct ccv_fourier *fourier, ptrdiff_t mode, ptrdiff_t wave) {
  return fourier->gain[mode / CCV_BATCH * fourier->period + wave] + mode % CCV_BATCH;
}

/* Gives a worker's two lines, which have room for a transform along either direction. */
void ccv_fourier_lines(const struct ccv_fourier *fourier, int worker, struct ccv_batch *line[2]);

/* Transforms the density, calls a task for each group, and transforms back. */
void ccv_fourier_solve(const struct ccv_fourier *fourier, const struct ccv_problem *problem, ccv_task_fn task,
                       const void *context);
/* Only transforms back. */
void ccv_fourier_synthesise(const struct ccv_fourier *fourier, const struct ccv_problem *problem);
/* Multiplies a group's transforms along x1 by their gains. Those make up for both transforms' missing factors, the
 * period times the cells along x2. */
void ccv_fourier_filter(const struct ccv_fourier *fourier, int worker, ptrdiff_t group);

#endif
