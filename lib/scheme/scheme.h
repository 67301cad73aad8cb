/* A scheme: a model, and the room in which it is swept. */
#ifndef CCV_SCHEME_H
#define CCV_SCHEME_H

#include "boundary/boundary.h"
#include "row/stiff.h"
#include "sweep/sweep.h"

struct cucurv_scheme {
  struct ccv_problem problem; /* first; see ccv_model_of() */
  struct ccv_fluid fluid;
  ccv_references references;
  bool entropy_rescue;
  struct ccv_pool sweeper_pool, weights_pool;
  struct ccv_sweeper *sweeper;
};

/* scheme.c: replaces the sweeper. Collective. */
int ccv_set_threads(cucurv_scheme *scheme, int threads);

/* listing.c. Collective. */
void ccv_list_scheme(const cucurv_scheme *scheme, struct ccv_listing *listing);

/* prepare.c: checks the settings, and works out what follows from those that have changed. It comes before each call of
 * the host's that sweeps. Collective. */
int ccv_prepare(cucurv_scheme *scheme);
/* rhs.c: prepares the scheme and sweeps a job, with a public status. `memory` is as for ccv_load_state(). Collective.
 */
int ccv_sweep_outside_step(cucurv_scheme *scheme, const void *memory, struct ccv_job job, struct ccv_outcome *outcome);

#endif
