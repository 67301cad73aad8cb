/* What a sweep asks of a physics, for its own variables. Each scheme has a table, which is made for its physics, and
 * which the paper's variant and the trapezoidal rule change in part. */
#ifndef CCV_FLUID_H
#define CCV_FLUID_H

#include "row/term.h"

/* What the cells that are being loaded must satisfy. */
enum ccv_demand { CCV_KNOWN_ADMISSIBLE, CCV_ADMISSIBLE, CCV_ABOVE_FLOORS };

struct ccv_fluid {
  unsigned metric;        /* the terms that it reads, by CCV_METRIC() */
  ptrdiff_t state_lines;  /* of one face state, whose first are the reconstructed variables */
  bool reads_all_states;  /* all four of each cell, also round the tile */
  bool keeps_states;      /* a row's, until its rates are found */
  bool overwrites_states; /* its fluxes may lie where the states on their right do, which are then in the nearest cache
                           */
  bool needs_rate_lines;  /* its fluxes cannot go straight to a new state */
  bool derives_pressure[2]; /* along a direction it follows from the density; see derive_pressure() */

  /* What it keeps for each thread, as the row's `fluid_room`. It may be NULL. */
  void *(*create_room)(const struct ccv_model *model, struct ccv_pool *pool);
  /* Refuses a flux and a reconstruction that it cannot have. It may be NULL. */
  int (*require_choices)(const struct ccv_model *model, int flux, int reconstruction);
  /* It may be NULL. Collective. */
  void (*list_settings)(const struct ccv_model *model, struct ccv_listing *listing);

  /* Fills the reconstructed variables from the row's conserved variables. Gives CCV_BAD_CELL if those do not meet the
   * demand. */
  int (*load)(const struct ccv_row *row, enum ccv_demand demand, double *reconstructed);
  /* Finds others that are reconstructed in their place, for a row with its ghost cells. If it is not NULL, no term may
   * transform them, and reconstruct_linear() changes them back. */
  int (*transform)(const struct ccv_row *row, double *transformed);
  /* Reconstructs them linearly, and counts the cells that lose slope. */
  int (*reconstruct_linear)(const struct ccv_row *row, const struct ccv_linear_stencil *stencil, ptrdiff_t *scaled);
  /* Finds the pressure at the faces of a stencil of high order, which is the density's. */
  void (*derive_pressure)(const struct ccv_row *row, const struct ccv_stencil *stencil);
  /* Makes the face states ready for their fluxes, once the sweep has, or has not, changed their values. It may be NULL.
   */
  int (*finish_states)(const struct ccv_row *row, const struct ccv_linear_stencil *stencil, bool is_changed,
                       ptrdiff_t *scaled);
  /* Gives a row of faces their states, from those of the cells before them and of the row's own, and their radii. */
  void (*meet_at_faces)(const struct ccv_row *row, double *const before[4], double *const own[4],
                        struct ccv_faces *faces);
  /* Makes one face state the image of another, with a sign for each variable unless that is NULL. */
  void (*mirror_state)(const struct ccv_model *model, const double *sign, const double *inner, double *ghost);
  int (*find_fluxes)(const struct ccv_row *row, const struct ccv_faces *faces);
  /* The same straight from the faces' cells, if the first is not NULL and says so. */
  bool (*can_fuse)(const struct ccv_model *model);
  void (*find_fused_fluxes)(const struct ccv_row *row, const struct ccv_faces *faces,
                            const struct ccv_limiter *limiter);

  /* Finds the geometric source, for the next two. It may be NULL. */
  int (*find_source)(const struct ccv_row *row, struct ccv_cells *cells);
  void (*find_rates)(const struct ccv_row *row, const struct ccv_stage *stage);
  /* Writes a new state, from the stage's rates if it has them and else from the fluxes, and finds its suspects. */
  int (*write_stage)(const struct ccv_row *row, const struct ccv_stage *stage, struct ccv_span *suspects);
  /* The cells of the run that may be inadmissible, or below a floor, counted from its first. */
  int (*find_suspects)(const struct ccv_row *row, struct ccv_lines conserved, struct ccv_span *suspects);
  /* Counts the cells of the row that lie below a floor. If there are any, the batch gets the row's conserved variables
   * as they are raised to it, keeping their other primitive ones. */
  int (*raise_to_floors)(const struct ccv_row *row, ptrdiff_t *raised);

  /* Raises the CFL rate by what the waves do not show. It may be NULL. */
  void (*limit_step)(const struct ccv_row *row, double *cfl_rate);
  /* Two lines with the fastest wave of the cell averages along each direction. It may be NULL. */
  void (*find_speeds)(const struct ccv_row *row, double *speeds);
};

/* fluid.c */
extern const struct ccv_variant ccv_balanced_variant;
/* Lays out the model's reconstructed variables, and makes the table of its physics. */
void ccv_make_fluid(struct ccv_model *model, struct ccv_fluid *fluid);
/* Then, when the model has its room, makes the tables that the physics needs on the mesh. Collective. */
int ccv_tabulate_fluid(struct ccv_model *model, struct ccv_fluid *fluid);
/* Tells the passes of the model's floors. */
void ccv_note_floors(struct ccv_model *model);
/* A reconstruct_linear() for any physics. */
int ccv_reconstruct_each_line(const struct ccv_row *row, const struct ccv_linear_stencil *stencil, ptrdiff_t *scaled);
/* A meet_at_faces() for states at the middles of the faces. */
void ccv_meet_at_middles(const struct ccv_row *row, double *const before[4], double *const own[4],
                         struct ccv_faces *faces);

/* floors.c: a raise_to_floors() for any physics. */
int ccv_raise_primitives(const struct ccv_row *row, ptrdiff_t *raised);

#endif
