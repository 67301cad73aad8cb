/* The five-point form of minus the Laplacian, times the volume, on an axisymmetric grid: each face has the weight
 * area / distance. It is symmetric, and positive definite with a potential of zero on the sides that are open. */
#ifndef CCV_GRAVITY_LAPLACIAN_H
#define CCV_GRAVITY_LAPLACIAN_H

#include "gravity/outline.h"

struct ccv_laplacian {
  ptrdiff_t cells[2];
  double *weight[2]; /* of the faces across a direction, as [face][cell along the other] */
  bool is_open[4];   /* a side has area, and is no mirror */
  bool has_seam[2];  /* the two sides along a direction are one, with the same weights */
};

static inline double ccv_face_weight(const struct ccv_laplacian *laplacian, int direction, ptrdiff_t face,
                                     ptrdiff_t cell) {
  return laplacian->weight[direction][face * laplacian->cells[!direction] + cell];
}

static inline double *ccv_side_weight(const struct ccv_laplacian *laplacian, int side, ptrdiff_t cell) {
  const int d = side / 2;
  return laplacian->weight[d] + (side % 2 ? laplacian->cells[d] : 0) * laplacian->cells[!d] + cell;
}

/* Makes it in the solver's pool for the set-up. */
int ccv_laplacian_create(struct ccv_laplacian *laplacian, struct ccv_solver *solver, const bool is_mirror[4]);
/* Joins the two sides along a direction, which lie on each other. */
void ccv_laplacian_close_seam(struct ccv_laplacian *laplacian, int direction);
/* Corrects it along the largest open side, where that is curved. */
void ccv_laplacian_fit_to_bends(const struct ccv_laplacian *laplacian, const struct ccv_outline outline[4]);
/* Corrects it round a side that is a point, at a height Z. */
int ccv_laplacian_fit_to_origin(const struct ccv_laplacian *laplacian, struct ccv_solver *solver, int side,
                                double height);

/* A direct solver, in the two halves that James's method needs. `edge` has a value for each cell along each open side,
 * and is NULL for the others. */
struct ccv_inverse {
  /* Solves for the masses in a field, and gives the solution's values along the sides. */
  void (*begin)(void *self, int threads, const double *field, double *const edge[4]);
  /* Solves for the same field with more masses along the sides, and puts the whole solution in its place. */
  void (*finish)(void *self, int threads, double *const edge[4], double *field);
  void *self;
};

/* separable.c: leaves the inverse as it is if the operator does not separate. */
int ccv_invert_separable(struct ccv_solver *solver, const struct ccv_laplacian *laplacian, struct ccv_inverse *inverse);
/* sparse.c */
int ccv_invert_sparse(struct ccv_solver *solver, const struct ccv_laplacian *laplacian, struct ccv_inverse *inverse);

#endif
