/* A sweep: one pass over a region of the block that takes a field to its fluxes, to its rate of change, or through a
 * Runge-Kutta stage. */
#ifndef CCV_SWEEP_H
#define CCV_SWEEP_H

#include "fluid/fluid.h"

/* The room in which a model is swept, on each of its threads. */
struct ccv_sweeper;

/* The views have their cells next to each other, and one that is not used is zeroed. */
struct ccv_job {
  double time;
  /* The sweep's input is `input + input_step * input_rate`, so that a first stage need not know its step beforehand. */
  struct ccv_view input, input_rate;
  double input_step;
  bool is_checked;  /* the input is known to be admissible */
  bool is_repeated; /* the last sweep had the same input, so the terms have begun this stage */

  enum {
    CCV_FIND_RATE,   /* out = the rate of change */
    CCV_MAKE_STAGE,  /* out = base + weight (input + step rate - base) */
    CCV_FIND_FLUXES, /* only the fluxes, for the register */
    CCV_STORE_INPUT, /* out = the input; no flux is computed */
    CCV_SURVEY /* only the CFL rate of the waves; from the cell averages, without fluxes, if the fluid can do that */
  } task;
  struct ccv_region region;                      /* the whole block, if it is zeroed */
  bool skips[2];                                 /* the directions along which CCV_FIND_FLUXES finds none */
  const struct ccv_flux_register *flux_register; /* or NULL; those of the sides are always there */
  struct ccv_view out, base;
  double step, weight;
  struct ccv_span *suspects; /* for each row of a new state, widened by the cells that need a review */
  /* For each row, the newly troubled cells. If given, only the cells of the region that they reach are swept. */
  struct ccv_span *changed;
  const unsigned char *may_pass; /* for each tracer, the ends of [0, 1] that it may pass, or NULL */

  bool finds_cfl_rate;
  bool is_guess;                  /* a survey also heeds the terms that limit the step by the cell */
  const unsigned char *troubled;  /* [j][i], or NULL */
  const double *orbital_velocity; /* for each column, the velocity along x2 that the fluxes leave out, or NULL */
  const double *averaging_factor; /* for each column, by what the CFL rate along x2 is multiplied, or NULL */
};

/* What a sweep found. The last three are this block's, and the others the whole mesh's. */
struct ccv_outcome {
  bool needs_review; /* a cell of the output may be inadmissible, below a floor, or hold a tracer out of range */
  bool has_tracers_out_of_range; /* a tracer of the input is out of range */
  double cfl_rate;               /* the Courant number of a step of 1 */
  double cell;                   /* the number of the first cell that has it */
  double max_step;               /* that the terms allow */
  double scaled;                 /* cells that lost slope */
  /* The names of the terms that set the CFL rate and the longest step. NULL if that is the waves, or another block's.
   */
  const char *cfl_rate_setter, *step_limiter;
};

/* Makes a sweeper for so many threads in a pool, which tells whether that failed. */
struct ccv_sweeper *ccv_create_sweeper(struct ccv_model *model, const struct ccv_fluid *fluid, int threads,
                                       struct ccv_pool *pool);

/* Collective. Gives CCV_BAD_CELL, without a text, for input that is not admissible; and for input with a rate, also for
 * a tracer out of range, or a built-in gas at a floor. */
int ccv_sweep(struct ccv_sweeper *sweeper, const struct ccv_job *job, struct ccv_outcome *outcome);
/* The public status and text for a sweep's failure on a plain input. Collective. */
int ccv_explain_failure(const struct ccv_model *model, const struct ccv_job *job, int status);
struct ccv_sweep_service ccv_service_of(struct ccv_sweeper *sweeper);

/* Between sweeps, a thread's scratch lines and batch serve other work. */
const struct ccv_row *ccv_thread_row(struct ccv_sweeper *sweeper, int thread);
/* Widens `suspects` by the cells of a run that may be inadmissible, below a floor, or hold a tracer out of range
 * where it may not pass. */
int ccv_find_suspects(struct ccv_sweeper *sweeper, int thread, struct ccv_run run, struct ccv_lines conserved,
                      const unsigned char *may_pass, struct ccv_span *suspects);

/* A look at the input of a job, on the first thread. */
/* Fills the ghost cells for it. The job must last while it is looked at. Collective, and fails as a sweep does. */
int ccv_sweep_ghosts(struct ccv_sweeper *sweeper, const struct ccv_job *job);
/* After that, or after the job's own sweep, gives the reconstructed variables of a run that starts on a whole vector,
 * with those of the rows below and above it, and the run's conserved variables. */
int ccv_look_at_input(struct ccv_sweeper *sweeper, struct ccv_run run, const double *reconstructed[3],
                      struct ccv_lines *conserved);
/* The rates that the terms which are sources give to such a run, if it has these conserved variables. */
int ccv_find_source_rates(struct ccv_sweeper *sweeper, struct ccv_run run, struct ccv_lines conserved,
                          const double **rate);

#endif
