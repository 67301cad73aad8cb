/* What the solvers share: their set-up, and the callback through which a scheme calls them.
 *
 * Each makes the potential a symmetric linear function of the cells' masses. Every block solves for the whole mesh. */
#ifndef CCV_GRAVITY_SOLVER_H
#define CCV_GRAVITY_SOLVER_H

#include "gravity/grid.h"
#include "gravity/passes.h"
#include "gravity/tasks.h"

/* What a solver asks of the sides along a direction. */
enum ccv_periodicity { CCV_NOT_PERIODIC, CCV_PERIODIC, CCV_MAY_BE_PERIODIC };

/* How the potential on a side follows from the cells next to it. */
enum ccv_side_rule {
  CCV_EXTRAPOLATED, /* by the core */
  CCV_EVEN,         /* an axis or a mirror */
  CCV_ENCLOSED,     /* a point that they surround */
  CCV_SOLVED        /* the solution has it */
};

/* One solution, on the whole mesh. */
struct ccv_problem {
  double time, constant;
  int threads;
  const double *density;
  double *potential;
};

struct ccv_solver {
  const struct ccv_solver_kind *kind;
  const cucurv_scheme *scheme; /* which owns the solver */
  const struct ccv_solver_passes *passes;
  struct ccv_grid grid;        /* its arrays last only through the set-up */
  struct ccv_pool pool, setup; /* what lasts, and what does not */
  int threads;                 /* of the set-up */
  double bytes;                /* that it is known to need, so far */
  enum ccv_periodicity periodicity[2];
  enum ccv_side_rule rule[4];
  double *share[4]; /* of each cell in the mean round an enclosed side */
  double reach[4];  /* the width of the cells along a side, over their distance from the next ones */
  double *growth;   /* for each column: the squared rate at which cold gas collapses, over G times its density */
  double *density, *potential; /* whole fields, on a block */
  void *own;
};

struct ccv_solver_kind {
  const char *name;
  double bytes_a_cell; /* the least that it needs */
  size_t size;         /* of solver->own, which starts as zeros */
  /* Refuses a grid that does not suit, or prepares for it. It is not collective. */
  int (*create)(struct ccv_solver *solver, double parameter);
  void (*solve)(const struct ccv_solver *solver, const struct ccv_problem *problem);
  /* Gives the last solution's potential on a face of a side that is CCV_SOLVED, from that of the cell inside. */
  double (*on_side)(const struct ccv_solver *solver, int side, ptrdiff_t face, double inside);
};

/* Makes a solver the scheme's self-gravity, under a name for checkpoints. Collective. */
int ccv_solver_install(cucurv_scheme *scheme, const struct ccv_solver_kind *kind, double parameter, const char *name);
/* Adds to what a solver needs, and refuses it if that would not fit. */
int ccv_solver_need_memory(struct ccv_solver *solver, double bytes);

#endif
