/* A trial that has run to its end, and how two of them differ. */
#ifndef TESTS_PAIRS_OUTCOME_H
#define TESTS_PAIRS_OUTCOME_H

#include "books.h"

struct outcome {
  int status;
  char error[512];
  size_t cells[2], own, variables;
  double *field, *volume; /* of the whole mesh; primitive variables, in the problem's frame */
  double budget[CUCURV_ACCOUNT_SPLIT_SOURCES + 1][MOST_VARIABLES];
  int64_t counts[CUCURV_COUNTER_FLOORS + 1];
  struct body body;
  double widest; /* of the cells of the first block, along x1 */
  double turn;   /* of the frame, if the trial stood outside it on a polar grid */
  /* Only from an audit: */
  double defect[BOOKS];
  /* The worst after any step: */
  bool broke_floor;
  double overshoot, gap_in_sum; /* of tracers beyond [0, 1], and of the species' sum from 1 */
};

/* Runs a problem with a meeting's features. An audit keeps the books too, and needs one block. */
struct outcome play(struct problem problem, struct meeting meeting, int refinement);
struct outcome audit(struct problem problem, struct meeting meeting, int refinement);
void destroy_outcome(struct outcome *outcome);

/* The same meeting with the twins of all features that have an effect. */
struct meeting without(struct meeting meeting, enum effect effect);

/* Of the first outcome's variables. The bits are also those of the budget, the counters, the body and any error. */
bool has_same_fields(const struct outcome *a, const struct outcome *b);
bool has_same_bits(const struct outcome *a, const struct outcome *b);

/* A test notes all that is wrong with a meeting, and then fails once, with the names of the meeting's features. */
__attribute__((format(printf, 1, 2))) void complain(const char *format, ...);
void pass_judgement(const struct meeting *meeting);

#endif
