/* What a row of a tile shows to a term, and to a fluid. */
#ifndef CCV_ROW_H
#define CCV_ROW_H

#include "field/model.h"

enum { CCV_SCRATCH_LINES = 8 };

/* A line holds a value for each cell of the run, and has margins for whole vectors. Variable k of some lines starts
 * k * CCV_LINE after the first. */
struct ccv_row {
  const struct ccv_model *model;
  const struct ccv_kernel *kernel;
  int thread;
  double time;

  struct ccv_run run;          /* the cells, in the block */
  struct ccv_lines conserved;  /* a row of a field, which must not be read beyond the run */
  const double *reconstructed; /* lines */
  const double *transformed;   /* what is reconstructed in place of the physics's own, if anything is */
  const struct ccv_metric *metric;
  const struct ccv_cells *cells;  /* with their fluxes, for rates and for the step's limit */
  const double *orbital_velocity; /* the velocity along x2 that the fluxes leave out, or NULL */

  double *rate; /* a line for each conserved variable, to add to */
  /* For the step's limit: lines by which the inverse width of the cells is multiplied, or NULL. */
  const double *widening[2], *averaging_factor;

  double *scratch;         /* CCV_SCRATCH_LINES, for the length of one call */
  struct ccv_batch *batch; /* likewise */
  const double *zeros;     /* a line */
  double *lines;           /* the term's own, which last from row to row of a tile */
  ptrdiff_t term_variable; /* the index of its variable */
  struct ccv_sum *sums;    /* the thread's, one for each variable, which last until the end of the stage */
  double *max_step;        /* which the term may lower, to limit the whole step */
  void *fluid_room;
};

/* Which of some sets of lines a row has, where consecutive rows take turns. */
static inline ptrdiff_t ccv_ring_index(ptrdiff_t j, ptrdiff_t sets) {
  return (ptrdiff_t)((size_t)(j + CCV_MARGIN * sets) % (size_t)sets);
}

/* The width of the fewest pieces of about `most` that n can be cut into, evenly and in whole vectors. */
static inline ptrdiff_t ccv_even_width(ptrdiff_t n, ptrdiff_t most) {
  const ptrdiff_t pieces = ccv_round_up(n, most) / most;
  return ccv_round_up(ccv_round_up(n, pieces) / pieces, CCV_LANES);
}

static inline const double *ccv_conserved_line(const struct ccv_row *row, ptrdiff_t variable) {
  return row->conserved.at + variable * row->conserved.pitch;
}

/* The row's barycentres, in the batch's lines for them. */
void ccv_load_centres(const struct ccv_row *row);
/* Fills the batch with the barycentres, and with copies of both forms of the variables. */
int ccv_fill_batch(const struct ccv_row *row);

/* What a callback of the host's is shown. */
struct ccv_shown {
  const double *x1, *x2, *const *primitive, *const *conserved;
};

/* Shows the row's own lines where it can, and else those of its batch. */
int ccv_present_row(const struct ccv_row *row, struct ccv_shown *shown);
/* Fails for the first value that is not finite, in a callback's result for a run along x1. */
int ccv_refuse_not_finite(const struct ccv_model *model, const char *callback, const double *lines, ptrdiff_t variables,
                          struct ccv_run run);

#endif
