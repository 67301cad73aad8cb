/* The door for operators: all that takes a turn in a step. doc/architecture.md shows how to add one. */
#ifndef CCV_OPERATOR_H
#define CCV_OPERATOR_H

#include "integrator/integrator.h"

/* How the attempts at a step have fared. */
struct ccv_retries {
  int halvings, failures, shorter_steps;
  bool may_heat; /* the entropy rescue may act */
};

/* What the rescues have met in one attempt. */
struct ccv_mishaps {
  bool is_repaired;    /* a floor or the entropy rescue has mended a cell of a stage that was not admissible */
  bool lacks_pressure; /* a stage has failed for that alone */
  bool is_drained;     /* a source has taken more heat than there was */
};

/* A step in the making. */
struct ccv_step {
  cucurv_integrator *integrator;
  cucurv_state *state; /* which only commit() may change */
  struct ccv_view start;
  double time, dt_max, t_end;
  struct ccv_retries retries;

  /* What operators tell each other, in begin(). */
  struct ccv_job sweep;         /* what all sweeps of the step have in common */
  struct ccv_view mean_density; /* if it is not empty, it gets the mean over the stages of each turn of the flow */

  /* This attempt. */
  double dt, end;
  struct ccv_view field;   /* as the last turn has left it */
  struct ccv_field *owner; /* of the flow's last result, which the step's is; before the flow, it is NULL and the field
                              must not be written */
  struct ccv_mishaps mishaps;
};

/* The last operator of the list acts once. Each other one acts for half the step before those that follow it, and for
 * half the step after them. That is symmetric, and so of second order (Strang 1968). */
struct ccv_turn {
  enum { CCV_WHOLE_STEP, CCV_FIRST_HALF, CCV_SECOND_HALF } part;
  double time, duration;
};

/* Where an operator stands among those that are on. */
struct ccv_place {
  bool gets_start; /* none before it changes the field */
  bool is_halved;
};

/* Any function may be NULL. Each gets the operator's own data, and those that can fail are collective. */
struct ccv_operator {
  size_t size;      /* of its data, which each integrator has, zeroed, from its creation */
  bool keeps_field; /* its turns only read the field */

  /* Comes once, when the integrator is made. Its failure may be that of one block. */
  int (*create)(void *data, cucurv_integrator *integrator);
  /* Whether it takes part in the next step. Without this it always does. */
  bool (*is_on)(const void *data, const cucurv_integrator *integrator);
  /* Comes once in each step, before any limit. */
  int (*begin)(void *data, struct ccv_step *step, struct ccv_place place);
  /* Gives the longest step that it allows, before each attempt. */
  int (*limit)(void *data, struct ccv_step *step, double *max_step);
  /* Adds to the error text why that is so short. Every block gets the text of the first that returns a failure. */
  int (*blame)(const void *data, const struct ccv_step *step);
  /* Takes the step's field through a turn, and sends what it makes down ccv_rescue(). It may also give CCV_NEW_LIMIT or
   * CCV_OUTRUN. */
  int (*advance)(void *data, struct ccv_step *step, const struct ccv_turn *turn);
  /* Changes the output of each stage of the flow, before any rescue. Sets `needs_review` if it adds suspects. */
  int (*filter)(void *data, const struct ccv_step *step, struct ccv_view field, bool *needs_review);
  /* A rung of its own, after the lower orders and the floors, for a stage that it has filtered. */
  void (*mend)(const void *data, const struct ccv_step *step, struct ccv_view field);
  /* Writes its memory in the state, when nothing can fail any more. */
  void (*commit)(const void *data, const struct ccv_step *step);

  /* Lists its settings, under names that start with "integrator.". */
  void (*list_settings)(const void *data, struct ccv_listing *listing);
  void (*destroy)(void *data);
};

/* An operator in one integrator. */
struct ccv_operator_use {
  const struct ccv_operator *does;
  void *data;
};

#define CCV_EACH_OPERATOR(use, list, function)                                                                         \
  for (const struct ccv_operator_use *(use) = (list).each; (use) < (list).each + (list).count; (use)++)                \
    if ((use)->does->function)

/* operators/list.c: all of them, and then NULL. */
extern const struct ccv_operator *const ccv_all_operators[];

/* operator.c */
/* Its failure may be that of one block. */
int ccv_create_operators(cucurv_integrator *integrator);
void ccv_destroy_operators(cucurv_integrator *integrator);
/* An operator's data, for its getters; and for its setters. */
const void *ccv_operator_data(const cucurv_integrator *integrator, const struct ccv_operator *wanted);
void *ccv_change_operator(cucurv_integrator *integrator, const struct ccv_operator *wanted);
/* Finds those that are on, and lets them begin. Collective. */
int ccv_begin_operators(struct ccv_step *step);
bool ccv_has_filters(const struct ccv_step *step);
/* Collective. */
int ccv_apply_filters(const struct ccv_step *step, struct ccv_view field, bool *needs_review);

/* step_size.c: sets the size and the end of an attempt from the operators' limits. Collective. */
int ccv_choose_size(struct ccv_step *step);

#endif
