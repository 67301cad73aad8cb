/* The flow: the gas's fluxes and the terms that are not stiff, advanced by a Runge-Kutta method. */
#ifndef CCV_FLOW_H
#define CCV_FLOW_H

#include "integrator/rescue.h"

struct ccv_flow {
  const struct ccv_method *method;
  struct ccv_field field[3];                    /* two stages take turns; the third is the base after a remix */
  double *first_side_flux[4], *first_inflow[4]; /* the boundaries', after the first sweep */

  /* Of this step. */
  struct ccv_place place;
  struct ccv_outcome first; /* of the first sweep, or of the survey that guesses it */
  double wave_step, term_step;
  bool has_limits;         /* those two are known */
  bool has_rate;           /* field 0 holds the rate of change of the first turn's input */
  bool was_too_long;       /* the last attempt was, for what its first sweep found */
  bool stores_first_stage; /* otherwise the second makes it row by row, from that rate */
};

/* stages.c: takes the step's field through a turn. Gives CCV_BAD_CELL if a first stage that is not stored needs a
 * rescue. Collective. */
int ccv_run_stages(struct ccv_flow *flow, struct ccv_step *step, const struct ccv_turn *turn);

#endif
