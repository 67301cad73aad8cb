/* Terms that act over a whole step: for half of it before the gas's step, and for half of it after. */
#ifndef CCV_SPLIT_H
#define CCV_SPLIT_H

#include "row/term.h"

/* One half of a step. */
struct ccv_half_step {
  double time, duration;        /* from when, and for how long */
  struct ccv_stage_input input; /* the field before it, at the time of the step's nearer end */
  struct ccv_view field;        /* the field that it changes; a row holds admissible cells when a term gets it */
};

/* A row of that field, on some thread. */
struct ccv_split_row {
  struct ccv_row row; /* its model, kernel, run, conserved variables, scratch and batch are the term's to use */
  const struct ccv_half_step *half;
  /* Widens the row's suspects by those of the run. */
  int (*check)(const struct ccv_split_row *split);
  const void *checker;
};

/* A scheme may have a split term any number of times, each with its own data. */
struct ccv_split {
  const struct ccv_term *term;
  void *data;
  struct ccv_pool pool; /* holds the data, and this */
  struct ccv_split *next, *previous;
};

/* For a term's setter. Adds the term after all others, and takes over the pool in which its data lie. It frees that if
 * memory has run out, on any block. Collective. */
int ccv_add_split(struct ccv_model *model, const struct ccv_term *term, void *data, struct ccv_pool *pool);
/* Each under its place among them. */
void ccv_list_splits(const struct ccv_model *model, struct ccv_listing *listing);
void ccv_destroy_splits(struct ccv_terms *terms);

/* For begin_split() of a term that may change the density, whose potential energy is booked too. Collective. */
int ccv_expect_mass(struct ccv_model *model, const struct ccv_half_step *half);

/* For split_row(). Makes some cells of the row, at most CCV_TILE, its run. */
void ccv_select_run(struct ccv_split_row *split, struct ccv_span cells);
/* Or moves the run through the whole row. Returns false after the last. */
bool ccv_select_next_run(struct ccv_split_row *split);
/* Replaces the run's conserved variables by those of the batch, which are finite, and books the change. */
int ccv_accept_run(const struct ccv_split_row *split);
/* A table's values along the run, in a scratch line if they have to be multiplied out. */
static inline const double *ccv_split_line(const struct ccv_row *row, const struct ccv_table *table,
                                           ptrdiff_t scratch) {
  return ccv_table_run(row->kernel, table, row->run, -1, row->scratch + scratch * CCV_LINE);
}

#endif
