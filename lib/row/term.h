/* The door for terms: all that acts on the gas beside its fluxes. doc/architecture.md shows how to add one. */
#ifndef CCV_TERM_H
#define CCV_TERM_H

#include "boundary/boundary.h"
#include "field/register.h"
#include "row/row.h"

/* What a term may declare, as bits. */
enum ccv_trait {
  CCV_IN_EQUILIBRIUM = 1 << 0, /* an equilibrium includes it; any other term acts on top of that */
  CCV_IS_EQUILIBRIUM =
      1 << 1, /* it cancels the rates of those, and has densities and pressures reconstructed as ratios */
  CCV_NEEDS_VARIABLE = 1 << 2,     /* it has a value in each cell, which ghost cells get as they get a scalar */
  CCV_NEEDS_PLAIN_METRIC = 1 << 3, /* it reads the metric terms as whole lines, without their mask */
  CCV_NEEDS_FIELD = 1 << 4,        /* its potential, or the beginning of its stage, depends on the stage's field */
  CCV_IS_SOURCE = 1 << 5, /* its rates need only the cell's own state, and may heat it, cool it or change a tracer */
  CCV_LIMITS_BY_CELL = 1 << 6,   /* its limit_step() reads only the reconstructed variables and the cells' widths */
  CCV_ADDS_TO_CFL_RATE = 1 << 7, /* its limit_step() adds to the rate, where that of others raises it to a minimum */
  CCV_TRANSFORMS = 1 << 8,       /* it has transform() and restore() */
  CCV_SUMS_CELLS = 1 << 9,       /* it adds to the rows' sums, so that a sweep must not leave any cell out */
  CCV_CHECKS_FIELD = 1 << 10,    /* it names a cell whose density is of no use, before other terms meet that */
  CCV_KEEPS_POTENTIAL = 1 << 11, /* its potential holds from step to step, until it sets the potentials' time to NAN */
};

/* Sets of metric terms. */
#define CCV_METRIC(term) (1U << (term))
#define CCV_METRIC_PAIR(stem) (CCV_METRIC(stem##1) | CCV_METRIC(stem##2))
#define CCV_METRIC_PER_H (CCV_METRIC_PAIR(CCV_PER_H) | CCV_METRIC(CCV_PER_H3))
#define CCV_METRIC_PLANE_COMMUTATORS (CCV_METRIC(CCV_COMMUTATOR_212) | CCV_METRIC(CCV_COMMUTATOR_121))
#define CCV_METRIC_THIRD_COMMUTATORS (CCV_METRIC(CCV_COMMUTATOR_313) | CCV_METRIC(CCV_COMMUTATOR_323))
/* All that a pass may ask for, but those of the trapezoidal rule. */
#define CCV_ALL_METRIC                                                                                                 \
  (CCV_METRIC_PAIR(CCV_AREA_) | CCV_METRIC_PAIR(CCV_MOMENT_ARM_) | CCV_METRIC_PAIR(CCV_RADIUS_) |                      \
   CCV_METRIC(CCV_PER_VOLUME) | CCV_METRIC_PAIR(CCV_PER_WIDTH_) | CCV_METRIC_PER_H | CCV_METRIC_PLANE_COMMUTATORS |    \
   CCV_METRIC_THIRD_COMMUTATORS)

/* The input of a sweep. */
struct ccv_stage_input {
  double time;
  struct ccv_view field; /* conserved variables, not checked yet; only for a term that declares CCV_NEEDS_FIELD */
};

/* What a sweep does for a term that is being prepared, at time 0. Collective. */
typedef void (*ccv_see_fn)(const void *data, const struct ccv_row *row);
struct ccv_sweep_service {
  /* Shows the reconstructed variables of a field's rows, with their ghost cells, and of its ghost rows. */
  int (*show_rows)(void *sweeper, struct ccv_view field, ccv_see_fn see, void *data);
  int (*find_rate)(void *sweeper, struct ccv_view field, struct ccv_view rate);
  void *sweeper;
};

/* A sweep whose ghost cells are known, as a term sees it that imposes the fluxes through some faces. */
struct ccv_flux_matching {
  double time;
  bool is_usable;           /* this block has not failed so far; the term clears it if another block has */
  bool has_trouble;         /* cells have the flag of a troubled cell */
  struct ccv_span *changed; /* as the job's, or NULL; the term widens it where its fluxes carry a change farther */
  const struct ccv_row *room;
  /* Records the fluxes that the sweep would find by itself, along the register's direction in a region. */
  void (*record)(struct ccv_flux_matching *matching, struct ccv_region region, struct ccv_flux_register recorded);
  struct ccv_flux_register imposed[2]; /* the term's result; one whose `is_imposed` is false is left out */
  void *sweeper;
};

/* Rows of tables that a later turn of the sweep will read, to be fetched into the cache meanwhile. */
enum { CCV_MAX_PREFETCH = 2 * CCV_MAX_PREFETCH_IN_PASS };
struct ccv_prefetch_list {
  const double *line[CCV_MAX_PREFETCH];
  ptrdiff_t count, first; /* the second is the tile's first cell */
};

/* Any function may be NULL. Each gets the term's own data. Those that take a row run on any thread, and those that take
 * the model are collective, on the host's thread. */
struct ccv_term {
  const char *name;    /* as an error says it: "viscosity" */
  size_t size;         /* of its data, which each scheme has, zeroed, from its creation */
  size_t state_size;   /* of its memory in each state, which has that, zeroed, from its creation */
  unsigned traits;     /* of enum ccv_trait */
  unsigned metric;     /* the metric terms that its passes read, by CCV_METRIC() */
  unsigned depends_on; /* the settings after whose change it must be prepared again, beside its own */
  ptrdiff_t lines;     /* that it keeps in a tile */

  /* Comes once, when the scheme is made. It may allocate in the model's pool. */
  int (*create)(void *data, struct ccv_model *model);
  /* Works out what follows from the settings. It must not allocate. */
  int (*prepare)(void *data, struct ccv_model *model, const struct ccv_sweep_service *service);
  /* Adds to the potential of a stage. Its failure may be that of one block. */
  int (*add_potential)(void *data, const struct ccv_model *model, const struct ccv_stage_input *input,
                       struct ccv_potential *sum);
  /* Comes after that, and before the stage's rows. Its failure may be that of one block. */
  int (*begin_stage)(void *data, const struct ccv_model *model, const struct ccv_stage_input *input);

  /* Comes when the ghost cells are known, on every block, whether or not it is usable. */
  int (*impose_fluxes)(void *data, const struct ccv_model *model, struct ccv_flux_matching *matching);

  /* Fills its variable, for a run along either direction whose other reconstructed variables are known. */
  int (*fill_variable)(const void *data, const struct ccv_row *row, double *var);
  /* Changes the fluid's own variables into those that are reconstructed in their place, for a row with its ghost cells.
   * The two arguments may be the same lines. The term that acts last comes first. */
  void (*transform)(const void *data, const struct ccv_row *row, const double *from, double *to);
  /* Changes them back, in the row's face states. */
  void (*restore)(const void *data, const struct ccv_row *row, const struct ccv_linear_stencil *stencil);
  /* Sees the reconstructed variables of a row with its ghost cells, or of a ghost row, one turn before that row's
   * fluxes are found. */
  ccv_see_fn see_row;
  /* Adds to the fluxes, times their areas, through the row's lower faces along a direction. */
  void (*add_fluxes)(const void *data, const struct ccv_row *row, const struct ccv_faces *faces);
  int (*add_rates)(const void *data, const struct ccv_row *row);
  /* Raises each cell's CFL rate, which holds that of the waves. */
  void (*limit_step)(const void *data, const struct ccv_row *row, double *cfl_rate);
  /* Lists what the turn that finishes row j will read. */
  void (*look_ahead)(const void *data, const struct ccv_row *row, ptrdiff_t j, struct ccv_prefetch_list *list);

  /* Comes after a sweep that has succeeded, with the block's total of the rows' sums if it has CCV_SUMS_CELLS. It may
   * change the inflow. */
  int (*end_stage)(void *data, const struct ccv_model *model, struct ccv_sum *sums);

  /* For a term that has memory in the state. It works on a copy, so that a step which fails leaves the state alone. */
  /* Copies it, before a step or a look at a state. A host's own time stepper has no state, and gives NULL. */
  int (*load_state)(void *data, struct ccv_model *model, const void *memory, double time);
  /* Begins an attempt at a step, from that copy, before any stage at a later time. This
   * and the next may read only the density of their field; see wants_mean_density. */
  int (*begin_step)(void *data, struct ccv_model *model, const struct ccv_stage_input *start, double dt, double end);
  /* Sees the result of the attempt's stages. Stiff terms act before begin_step(), and after this. */
  int (*end_step)(void *data, const struct ccv_model *model, const struct ccv_stage_input *end);
  /* Writes the state's memory, when nothing can fail any more. */
  void (*store_state)(const void *data, void *memory);

  /* Lists its settings, also while it is off. */
  void (*list_settings)(const void *data, const struct ccv_model *model, struct ccv_listing *listing);
  /* Frees what the data point to. */
  void (*destroy)(void *data);
};

/* A term in one scheme. */
struct ccv_term_use {
  const struct ccv_term *term;
  void *data;
  ptrdiff_t var, first_line;
  size_t state_offset;
  unsigned added_traits;
  bool on, is_changed;
};

struct ccv_terms {
  ptrdiff_t count, active_count, lines;
  struct ccv_term_use *all, *active; /* in the order in which they act; the second are copies of those that act */
  unsigned traits;                   /* of those */
  size_t state_size;                 /* of all */
  struct ccv_potentials potential;   /* the sum of theirs */
  /* Under orbital advection, begin_step() and end_step() then get the mean density of their half of the step. */
  bool wants_mean_density;
};

/* See stiff.h. */
struct ccv_stiff_terms {
  struct ccv_stiff_use *first, *last;
  struct ccv_view room; /* for a state after their first half step */
};

struct ccv_problem {
  struct ccv_domain domain;
  struct ccv_terms terms;
  struct ccv_stiff_terms stiff_terms;
};

static inline struct ccv_terms *ccv_terms_of(const struct ccv_model *model) {
  return &((struct ccv_problem *)model)->terms;
}

static inline struct ccv_potentials *ccv_potentials_of(const struct ccv_model *model) {
  return &ccv_terms_of(model)->potential;
}

/* Whether any term that acts has a trait. */
static inline bool ccv_has_trait(const struct ccv_model *model, unsigned trait) {
  return ccv_terms_of(model)->traits & trait;
}

/* For a term's setters. */
void *ccv_term_data(const struct ccv_model *model, const struct ccv_term *term);
/* Its part of the memory that a state has for all terms. */
void *ccv_term_state(const struct ccv_model *model, const struct ccv_term *term, void *memory);
/* Gives it more traits in this scheme, from when it is next switched on. */
void ccv_add_traits(struct ccv_model *model, const struct ccv_term *term, unsigned traits);
/* Switches a term on or off. One that is switched on is prepared before the next sweep. */
void ccv_switch_term(struct ccv_model *model, const struct ccv_term *term, bool on);
/* Lets only an equilibrium act, with the terms that it includes; or all terms again. */
void ccv_hold_equilibrium(struct ccv_model *model, bool is_held);

void ccv_fetch_table(struct ccv_prefetch_list *list, const struct ccv_table *table, ptrdiff_t j);
void ccv_fetch_field(struct ccv_prefetch_list *list, const struct ccv_model *model, struct ccv_view field, ptrdiff_t j);

/* For the layers above. */
/* From a list that ends with NULL. The model's pool tells whether that failed. */
void ccv_create_terms(struct ccv_model *model, const struct ccv_term *const *list);
/* Lets each look at the finished model. Collective. */
int ccv_start_terms(struct ccv_model *model);
void ccv_destroy_terms(struct ccv_model *model);
/* Collective. */
void ccv_list_terms(const struct ccv_model *model, struct ccv_listing *listing);
/* Prepares the terms that depend on a setting which has changed. Collective. */
int ccv_prepare_terms(struct ccv_model *model, const struct ccv_sweep_service *service);
/* Finds the potential for a stage, unless that of the last one still holds. Collective. */
int ccv_move_potential(struct ccv_model *model, const struct ccv_stage_input *input);
/* The same if mass that is added to that field will be booked with its potential energy. Collective. */
int ccv_expect_mass(struct ccv_model *model, const struct ccv_stage_input *input);
/* The same, and then begins the stage for each term. Collective. */
int ccv_begin_stage(struct ccv_model *model, const struct ccv_stage_input *input);
/* Forgets the potential of the last stage, unless all its terms keep theirs. */
void ccv_expire_potential(struct ccv_model *model);
/* Each calls the terms' functions of that name. The memory is that of all terms. Collective. */
int ccv_load_state(struct ccv_model *model, const void *memory, double time);
int ccv_begin_step(struct ccv_model *model, const struct ccv_stage_input *start, double dt, double end);
int ccv_end_step(const struct ccv_model *model, const struct ccv_stage_input *end);
void ccv_store_state(const struct ccv_model *model, void *memory);

#endif
