/* Cell averages, with their time, their counters and their budget. */
#ifndef CCV_STATE_H
#define CCV_STATE_H

#include "scheme/scheme.h"

#include <cucurv/state.h>

enum { CCV_COUNTERS = CUCURV_COUNTER_FLOORS + 1, CCV_ACCOUNTS = CUCURV_ACCOUNT_SPLIT_SOURCES + 1 };

struct cucurv_state {
  ccv_references references; /* a step holds one, in case its hook destroys the state */
  cucurv_scheme *scheme;
  struct ccv_model *model; /* the scheme's */
  struct ccv_pool pool;
  struct ccv_view field; /* the conserved variables */
  struct ccv_view host;  /* the array that it wraps, if any; that is the field unless it is detached */
  struct ccv_field own; /* that field; or the copy that a step sweeps, if the host's cells are not next to each other */
  double time, start_time;
  int64_t counter[CCV_COUNTERS];
  double *budget;                    /* [account][variable] */
  struct ccv_kept_settings stepping; /* the settings of its last step */
  void *terms;                       /* the memory that they have in it */
};

/* The conserved variables, with their cells next to each other. */
struct ccv_view ccv_state_begin_step(cucurv_state *state);
/* Makes a step's result the state's. That field may get the state's old memory in return. */
void ccv_state_end_step(cucurv_state *state, struct ccv_field *result);

#endif
