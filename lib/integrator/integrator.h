/* An integrator: its settings, its operators, and the room that they share. A state is written only when a step stands.
 */
#ifndef CCV_INTEGRATOR_H
#define CCV_INTEGRATOR_H

#include "integrator/methods.h"
#include "scheme/scheme.h"
#include "state/state.h"

#include <cucurv/integrator.h>

/* What an attempt at a step has counted and added, on this block. */
struct ccv_tally {
  double count[CCV_COUNTERS];
  double *inflow[4];    /* laid out as the boundaries' */
  struct ccv_sum *sums; /* [account][variable], and then one for each counter */
};

enum { CCV_MAX_COUNTS = 6 };

/* The cells of an operator's result that the vector passes could not vouch for, and what has been found of them. */
struct ccv_review {
  struct ccv_span *suspects; /* for each row */
  unsigned char *troubled;   /* for each cell; all zero between rescues */
  struct ccv_span *changed;  /* for each row, the cells that the last review troubled */
  unsigned char *worst_in_column;
  unsigned char *may_pass; /* for each tracer, the ends of [0, 1] that it had passed at the start of the step */
  double *passed_ends;     /* the same, as two values for each that can be reduced */
  double (*thread_counts)[CCV_MAX_COUNTS]; /* for each row, as there are no more bands than rows */
};

struct ccv_operators {
  struct ccv_operator_use *each;
  ptrdiff_t count;
};

struct cucurv_integrator {
  ccv_references references; /* a step holds one, in case its hook destroys the integrator */
  cucurv_scheme *scheme;
  struct ccv_model *model; /* the scheme's */
  struct ccv_pool pool;
  int method;
  double cfl, min_step;
  cucurv_hook_fn hook;
  void *hook_user;
  bool is_in_hook;
  struct ccv_kept_settings settings;
  bool is_listed; /* those are up to date */

  struct ccv_operators operators, active, advancing; /* all; those of this step; and those among them that take turns */
  struct ccv_review review;
  struct ccv_tally tally;
  double limiting_cell; /* its number, or negative */
};

/* step.c: one step, with as many attempts as it takes. Either limit may be infinite. Collective. */
int ccv_step(cucurv_integrator *integrator, cucurv_state *state, double dt_max, double t_end, double *dt);

/* settings.c */
const struct ccv_kept_settings *ccv_settings_of(cucurv_integrator *integrator);

/* suspects.c */
/* The integrator's pool tells whether that failed. */
void ccv_create_review(cucurv_integrator *integrator);
void ccv_clear_suspects(cucurv_integrator *integrator);
/* Moves a run, which starts zeroed, through the suspects. Each run starts on a whole vector. */
bool ccv_next_suspects(const cucurv_integrator *integrator, struct ccv_run *run);
/* Does some work for each run of suspects, on the threads. Each has a row's room, and may add to its own values among
 * `counts`, whose sums are added to those. */
typedef int (*ccv_suspects_fn)(const void *context, const struct ccv_row *room, struct ccv_run run, double *counts);
int ccv_for_suspects(const cucurv_integrator *integrator, ccv_suspects_fn work, const void *context,
                     double counts[CCV_MAX_COUNTS]);
/* Adds to the suspects those of some columns of a field. */
int ccv_check_columns(const cucurv_integrator *integrator, struct ccv_view field, struct ccv_span columns);
/* Finds the review's `worst_in_column`, from the suspects. */
int ccv_review_columns(const cucurv_integrator *integrator, struct ccv_view field);
/* Loads a run into the room's batch, and finds how troubled each cell is, or 0. That is left out if `is_sound`. */
int ccv_judge_suspects(const cucurv_integrator *integrator, const struct ccv_row *room, struct ccv_view field,
                       struct ccv_run run, unsigned char trouble[CCV_TILE], bool *is_sound);
/* Finds the ends of [0, 1] that each tracer has passed, anywhere in a field. Collective. */
int ccv_find_passed_ends(cucurv_integrator *integrator, struct ccv_view field, bool is_any_out_of_range);

/* tally.c */
/* The integrator's pool tells whether that failed. */
void ccv_create_tally(cucurv_integrator *integrator);
/* Takes room for values that are laid out as the boundaries' inflow. */
void ccv_take_inflow(cucurv_integrator *integrator, double *inflow[4]);
/* Clears all but the inflow; and that. */
void ccv_clear_tally(cucurv_integrator *integrator);
void ccv_restart_inflow(cucurv_integrator *integrator);
/* Adds what the last sweep let in through the sides, over a time. */
void ccv_tally_inflow(cucurv_integrator *integrator, double duration);
/* Adds the closed books of the first threads to an account. */
void ccv_tally_books(cucurv_integrator *integrator, int account, ptrdiff_t threads);
/* Copies what a sweep let in. */
void ccv_copy_inflow(const struct ccv_model *model, double *const from[4], double *const to[4]);
/* Sums over all blocks, and only then adds to the state's counters and budget. Collective. */
int ccv_book_tally(cucurv_integrator *integrator, cucurv_state *state);

#endif
