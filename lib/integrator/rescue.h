/* The ladder of rescues, which each operator's result goes down. */
#ifndef CCV_RESCUE_H
#define CCV_RESCUE_H

#include "integrator/operator.h"

/* What the lower rungs must know of a result that is a stage of the flow. */
struct ccv_stage_origin {
  struct ccv_job *job; /* that was swept last */
  double elapsed;      /* from its input to its output */
  double damping;      /* the method's */
  bool is_first;
};

/* A field that an operator has made. Its suspects are the review's. */
struct ccv_result {
  struct ccv_view field;
  double share; /* of it that reaches the end of the step */
  /* Makes it again, of lower order round the review's troubled cells. NULL if the operator cannot. Collective. */
  int (*remake)(void *context);
  void *context;
  bool skips_floors;                       /* it only mixes cells that were above them */
  const struct ccv_stage_input *potential; /* from which the potential must be found for floors; NULL if it is known */
  const struct ccv_stage_origin *stage;    /* NULL if it is none, and so gets no entropy rescue */
};

/* rescue.c. Collective. */
/* Mends a result. Gives CCV_SHORTER_STEP, with the cause as its text, if that fails. */
int ccv_rescue(struct ccv_step *step, const struct ccv_result *result);
/* The last rung: after an attempt that has failed, decides on the next, or gives the step's own failure. */
int ccv_plan_retry(struct ccv_step *step, int status);

/* floors.c and entropy_rescue.c. They act on the suspects, and book a share of what they add. Collective. */
int ccv_apply_floors(cucurv_integrator *integrator, const struct ccv_result *result);
int ccv_rescue_by_entropy(cucurv_integrator *integrator, const struct ccv_result *result, bool *is_mended);

/* source_heat.c: what the host's sources do to the heat of a built-in gas, at the input of the last sweep. */
/* Gives the reconstructed variables of a run and of the rows beside it, and the rate at which the sources change each
 * cell's heat, over that heat. */
int ccv_find_heating(const cucurv_integrator *integrator, struct ccv_run run, const double *rows[3],
                     double heating[CCV_TILE]);
/* Tells whether a source is to blame for a suspect's lack of pressure, and fails if shorter steps would only hide that.
 * Collective. */
int ccv_blame_sources(struct ccv_step *step, const struct ccv_stage_origin *stage);

#endif
