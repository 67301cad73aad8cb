/* The door for stiff terms, which advance each cell over a time by their own means: for half a step before the flow,
 * and for half a step after it. */
#ifndef CCV_STIFF_H
#define CCV_STIFF_H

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

/* Only advance_row() is needed. Each function gets the term's own data. */
struct ccv_stiff_term {
  const char *name; /* as an error says it */
  int account;      /* in which the integrator books what it adds */
  /* Comes before the rows of each half. If the term may change the density, it calls ccv_expect_mass(). Collective. */
  int (*begin_half)(void *data, struct ccv_model *model, const struct ccv_half_step *half);
  /* Advances any runs of a row over that half, on any thread. */
  int (*advance_row)(const void *data, struct ccv_split_row *split);
  void (*list_settings)(const void *data, const struct ccv_model *model, struct ccv_listing *listing);
};

/* A scheme may have a stiff term any number of times, each with its own data. */
struct ccv_stiff_use {
  const struct ccv_stiff_term *term;
  void *data;
  struct ccv_pool pool; /* holds the data, and this */
  struct ccv_stiff_use *next, *previous;
};

static inline struct ccv_stiff_terms *ccv_stiff_terms_of(const struct ccv_model *model) {
  return &((struct ccv_problem *)model)->stiff_terms;
}

/* For a term's setter. Adds the term after all others, and takes over the pool in which its data lie. It frees that if
 * memory has run out, on any block. The setter also sets the model's `is_soft` if the term may hold the temperature in
 * a shock. Collective. */
int ccv_add_stiff_term(struct ccv_model *model, const struct ccv_stiff_term *term, void *data, struct ccv_pool *pool);
/* Each under its place among them. */
void ccv_list_stiff_terms(const struct ccv_model *model, struct ccv_listing *listing);
void ccv_destroy_stiff_terms(struct ccv_model *model);

/* For advance_row(). Makes some cells of the row, at most CCV_TILE, its run. */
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
