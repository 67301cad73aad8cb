/* The inside of a sweep.
 *
 * The block is cut into tiles, each some columns of a band of rows. A tile's rows pass through the lines of a thread's
 * workspace: reconstructed variables, then face states, then fluxes, then rates. */
#ifndef CCV_WORKSPACE_H
#define CCV_WORKSPACE_H

#include "boundary/boundary.h"
#include "fluid/fluid.h"
#include "sweep/sweep.h"

enum { CCV_MOST_ROWS_HELD = 2 * CCV_MAX_RADIUS + 1, CCV_ROW_PLACES = 8 };
_Static_assert(CCV_ROW_PLACES >= CCV_MOST_ROWS_HELD, "each row that is held needs a place");

/* A row of cell averages. */
struct ccv_held_row {
  struct ccv_lines conserved;
  double *room; /* for those, if they cannot be read where they are */
  double *reconstructed, *transformed;
};

struct ccv_registers {
  struct ccv_flux_register *each; /* those that are imposed come first */
  ptrdiff_t count;
};

/* A thread's lines. Those of consecutive rows take turns. */
struct ccv_work {
  struct ccv_row row; /* as it was last shown */
  const struct ccv_model *model;
  const struct ccv_kernel *kernel;
  const struct ccv_fluid *fluid;
  const struct ccv_job *job;
  struct ccv_region region;
  const struct ccv_registers *registers; /* the sweeper's */
  ptrdiff_t reconstructed;               /* in use */
  ptrdiff_t first, n;                    /* the tile's columns */
  ptrdiff_t first_row, end_row;          /* and its rows */
  bool touches[4];                       /* the sides of the whole mesh */
  bool prefetches;                       /* it is too wide for the processor to see that its rows follow each other */
  bool is_fused; /* fluxes come straight from the reconstructed variables, without face states */

  const struct ccv_terms *terms;
  bool is_transformed; /* other variables are reconstructed in place of the fluid's own */
  bool has_term_rates;
  double *term_lines;

  struct ccv_held_row ring[CCV_MOST_ROWS_HELD], held[CCV_ROW_PLACES]; /* see ccv_held() */
  double *face_state[2][4], *tracer_state[2][4];
  double *flux[2][2], *speed[2][2]; /* by direction; the second is that of the fastest wave */
  double *cfl_rate, *cfl_rate_room, *spare_variables;

  struct ccv_metric metric[2];
  double *metric_room[2], *offset_room;
  int metric_terms[CCV_METRIC_TERMS], metric_count; /* that the sweep needs */
  bool has_level_metric; /* none of them varies along x2, so a tile's first rows serve for all */
  struct ccv_limiter limiter[2];
  struct ccv_faces faces[2]; /* by direction, as they were last found */
  struct ccv_prefetch_list prefetch;

  struct ccv_outcome outcome;
  int status;
  ptrdiff_t failed_band;
  char message[CCV_MESSAGE_SIZE];
};

struct ccv_sweeper {
  struct ccv_model *model;
  struct ccv_work **work;            /* for each thread */
  struct ccv_registers registers[2]; /* by direction */
};

/* One of the rows that were loaded last. */
static inline const struct ccv_held_row *ccv_held(const struct ccv_work *work, ptrdiff_t j) {
  return &work->held[ccv_ring_index(j, CCV_ROW_PLACES)];
}

/* The flags of troubled cells in the rows below, at and above row j. */
static inline void ccv_find_troubled_lines(const struct ccv_work *work, ptrdiff_t j, const double *troubled[3]) {
  for (ptrdiff_t k = 0; k < 3; k++)
    troubled[k] = ccv_held(work, j - 1 + k)->reconstructed + ccv_trouble_line(work->model) * CCV_LINE;
}

/* Which set of face states, and of fluxes along x1, a row has. A fused sweep is done with one row's before it makes the
 * next. */
static inline ptrdiff_t ccv_states_index(const struct ccv_work *work, ptrdiff_t j) {
  return work->is_fused ? 0 : ccv_ring_index(j, 2);
}

static inline struct ccv_run ccv_tile_run(const struct ccv_work *work, ptrdiff_t j) {
  return (struct ccv_run){work->first, j, work->n, 0};
}

/* Describes row j of the tile. */
static inline const struct ccv_row *ccv_show_row(struct ccv_work *work, ptrdiff_t j) {
  const struct ccv_held_row *held = ccv_held(work, j);
  struct ccv_row *row = &work->row;
  row->run = ccv_tile_run(work, j);
  row->conserved = held->conserved;
  row->reconstructed = held->reconstructed;
  row->transformed = held->transformed;
  row->metric = &work->metric[ccv_ring_index(j, 2)];
  row->orbital_velocity = work->job->orbital_velocity ? work->job->orbital_velocity + work->first : NULL;
  return row;
}

/* The row that was shown last, for one term. */
static inline const struct ccv_row *ccv_row_for(struct ccv_work *work, const struct ccv_term_use *use) {
  work->row.lines = work->term_lines + use->first_line * CCV_LINE;
  work->row.term_variable = use->var;
  return &work->row;
}

/* Goes through the terms of this sweep that have a function. */
#define CCV_EACH_TERM(use, work, function)                                                                             \
  for (const struct ccv_term_use *(use) = (work)->terms->active, *end = (use) + (work)->terms->active_count;           \
       (use) < end; (use)++)                                                                                           \
    if ((use)->term->function)

/* tile.c: does the job for some rows. */
int ccv_sweep_rows(struct ccv_work *work, ptrdiff_t first_row, ptrdiff_t end_row);
bool ccv_needs_fluxes(const struct ccv_work *work);
/* A troubled ghost cell may be newly so, so it counts as a change in the nearest cell of the block. */
void ccv_note_troubled_ghosts(const struct ccv_model *model, struct ccv_span *changed);

/* load.c */
/* The reconstructed variables of the row's run of real cells, which go to the held row's lines from `at` on. */
int ccv_load_run(struct ccv_work *work, struct ccv_held_row *held, ptrdiff_t at);
/* Gives row j its turn in the ring. */
struct ccv_held_row *ccv_hold_row(struct ccv_work *work, ptrdiff_t j);
/* The reconstructed variables of a row of the tile, with the halo at each end. */
int ccv_load_row(struct ccv_work *work, ptrdiff_t j);

/* metric.c */
void ccv_choose_metric(struct ccv_work *work);
void ccv_load_metric(struct ccv_work *work, ptrdiff_t j);
void ccv_load_limiters(struct ccv_work *work, ptrdiff_t j, bool is_new_tile);

/* prefetch.c */
enum { CCV_WHILE_RECONSTRUCTING, CCV_WHILE_FLUX_2, CCV_WHILE_FLUX_1 };
void ccv_look_ahead(struct ccv_work *work, ptrdiff_t j);
struct ccv_prefetch ccv_share_of_prefetch(const struct ccv_work *work, int pass);

/* face_states.c */
void ccv_reconstruct_tracers(struct ccv_work *work, ptrdiff_t j);
/* Lets the fluid or the terms transform the variables of a row that has been loaded. */
int ccv_transform_row(struct ccv_work *work, ptrdiff_t j);
/* Reconstructs the physics's own reconstructed variables, and gives how many of the row's cells lost slope. */
int ccv_reconstruct_row(struct ccv_work *work, ptrdiff_t j, ptrdiff_t *scaled);

/* high_order.c: their face values, from a reconstruction that takes a variable and a direction at a time. */
void ccv_high_order_tracers(const struct ccv_work *work, ptrdiff_t j, double *const face_state[4]);
void ccv_high_order_states(const struct ccv_work *work, ptrdiff_t j, double *const face_state[4]);

/* faces.c */
/* Sets what is the same for all rows of the tile. */
void ccv_begin_faces(struct ccv_work *work);
/* The fluxes through the lower faces of a row along a direction. Along x1 that includes the last upper one. */
int ccv_find_fluxes(struct ccv_work *work, int direction, ptrdiff_t j);

/* registers.c */
void ccv_clear_registers(struct ccv_sweeper *sweeper);
void ccv_add_register(struct ccv_sweeper *sweeper, struct ccv_flux_register added);
void ccv_add_side_registers(struct ccv_sweeper *sweeper);
/* Replaces or records the fluxes through the tile's lower faces of row j. */
void ccv_meet_registers(const struct ccv_work *work, int direction, ptrdiff_t j, double *flux);

/* rates.c */
int ccv_finish_row(struct ccv_work *work, ptrdiff_t j);
int ccv_store_row(struct ccv_work *work, ptrdiff_t j);

/* cfl_rate.c */
/* Finds the CFL rate of the row that was shown last, and notes the greatest. `rate` is empty in a survey. */
void ccv_find_cfl_rate(struct ccv_work *work, struct ccv_lines rate);
int ccv_survey_row(struct ccv_work *work, ptrdiff_t j);

#endif
