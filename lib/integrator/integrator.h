/* An integrator: a method, its limits, and the room for one step. The state itself is written only when a step stands.
 */
#ifndef CCV_INTEGRATOR_H
#define CCV_INTEGRATOR_H

#include "scheme/scheme.h"
#include "state/state.h"

#include <cucurv/integrator.h>

/* out = base + weight (in + step dt L(in, t + time dt) - base), where the base is the step's start unless it is said.
 */
struct ccv_rule {
  double time, step, weight;
  double share; /* of the stage's output that reaches the step's */
};

struct ccv_method {
  int stages;
  double ssp_coefficient; /* the step, in those of forward Euler */
  double damping;         /* the greatest rate of decay that it damps, times the step of forward Euler */
  int fork;               /* the stage after which ccv_fork() is due, or 0 */
  struct ccv_rule rule[10];
};

/* What an attempt at a step has counted and added, on this block. */
struct ccv_tally {
  double count[CCV_COUNTERS];
  double *inflow[4];    /* laid out as the boundaries' */
  struct ccv_sum *sums; /* [account][variable], and then one for each counter */
};

enum { CCV_MAX_COUNTS = 5 };

struct cucurv_integrator {
  ccv_references references; /* a step holds one, in case its hook destroys the integrator */
  cucurv_scheme *scheme;
  struct ccv_model *model; /* the scheme's */
  struct ccv_pool pool;
  int method;
  const struct ccv_method *rules;
  double cfl, min_step;
  cucurv_hook_fn hook;
  void *hook_user;
  bool is_in_hook;

  struct ccv_field field[3];               /* two stages take turns; the third is for a fork */
  unsigned char *troubled;                 /* all zero between stages */
  struct ccv_span *suspects;               /* for each row, the cells of a stage's output that need a review */
  struct ccv_span *changed;                /* for each row, the cells that the last review troubled */
  double (*thread_counts)[CCV_MAX_COUNTS]; /* for each row, as there are no more bands than rows */
  unsigned char *excused;  /* for each tracer, the ends of [0, 1] that it had passed at the start of the step */
  double *strays;          /* the same, as two values for each that can be reduced */
  double *first_inflow[4]; /* what the sweep of the step's start let in, laid out as the boundaries' */
  struct ccv_tally tally;
  double limiting_cell; /* its number, or negative */

  unsigned char *ring_trouble; /* for each column, how troubled its cells are after averaging or a shift */
  struct ccv_rings {
    struct ccv_pool pool;
    ptrdiff_t *chunks; /* for each ring, into how many it is averaged, or 0; NULL if that is switched off */
    double *averaging_factor, *cosine, *sine;
    struct ccv_ring_block *blocks; /* of those that have an averaged ring, each with room for all variables */
    ptrdiff_t block_count;
  } rings;
  struct ccv_orbits {
    struct ccv_pool pool;
    double *orbital_velocity;                    /* for each ring, its mean velocity; NULL if that is switched off */
    double *mass, *turning;                      /* the second in cells per unit of time */
    double *part, *weight[2 * CCV_SHIFT_RADIUS]; /* of the shift */
    struct ccv_jump *jumps;
    struct ccv_field shifted;
    struct ccv_view mean_density; /* of the last half step, in the place of every variable */
  } orbits;
};

/* A step in the making. */
struct ccv_step {
  cucurv_integrator *integrator;
  struct ccv_view state, start; /* the second is after the first half of the split terms, if there are any */
  double time, dt_max, t_end;

  /* What is known of the start, and holds for all attempts. */
  bool has_rate;            /* the rate of change is in field 0 */
  struct ccv_outcome first; /* of its sweep */
  double wave_step, source_step, slip_step;
  bool is_guessed; /* a survey has found those, for the split terms */

  /* How the attempts have fared. */
  int halvings, failures, shorter_steps;
  bool is_formed; /* the first stage is stored, as it needs a rescue or is averaged */
  bool may_heat;

  /* This attempt. */
  double dt, end;
  double span;           /* that the method covers: the step, or under orbital advection half of it */
  bool is_shifted;       /* the second half is under way */
  struct ccv_view input; /* of the method */
  bool is_repaired;      /* a floor or the last rescue has mended a cell that was not admissible */
  bool lacks_pressure;   /* it failed where the last rescue could have helped */
  bool is_drained;       /* it failed where a source took more heat than there was */
  struct ccv_field *result;
};

/* suspects.c */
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
/* Sets each column's entry in `ring_trouble` to that of its worst suspect. */
int ccv_review_columns(const cucurv_integrator *integrator, struct ccv_view field);
/* Loads a run into the room's batch. Unless the vector passes find all its cells sound, it is judged. */
int ccv_judge_suspects(const cucurv_integrator *integrator, const struct ccv_row *room, struct ccv_view field,
                       struct ccv_run run, bool *is_sound);
/* How troubled cell c of a judged batch is, or 0. */
int ccv_trouble_of(const cucurv_integrator *integrator, const struct ccv_batch *batch, ptrdiff_t c);
/* Finds the ends of [0, 1] that each tracer has passed, anywhere in a field. Collective. */
int ccv_excuse_tracers(cucurv_integrator *integrator, struct ccv_view field, bool has_strays);

/* methods.c */
/* NULL if there is no such method. */
const struct ccv_method *ccv_find_method(int method);
/* Mixes the step's start into a stage's output, and makes the base of the last stage from the two. */
void ccv_fork(const struct ccv_model *model, struct ccv_view start, struct ccv_view output, struct ccv_view base);

/* step.c: one step, with as many attempts as it takes. Either limit may be infinite. Collective. */
int ccv_step(cucurv_integrator *integrator, cucurv_state *state, double dt_max, double t_end, double *dt);

/* step_size.c */
/* The longest step that a CFL rate allows. */
double ccv_wave_step(const cucurv_integrator *integrator, double cfl_rate);
/* Sets the size and the end of an attempt from the step's limits. Collective. */
int ccv_choose_size(struct ccv_step *step);

/* stages.c */
/* A job on a field, with all that is alike in each of the step's sweeps. */
struct ccv_job ccv_step_job(const struct ccv_step *step, struct ccv_view input, double time);
/* Takes the attempt from its input, whose rate is in field 0, to its result. Unless the first stage is formed, it is
 * never stored: the second makes it row by row, and gives CCV_BAD_CELL if it needs a rescue. Collective. */
int ccv_run_stages(struct ccv_step *step);

/* split.c: half a step of the split terms, from the state to the start, or on the result. Collective. */
int ccv_split_half(struct ccv_step *step, bool is_second);

/* rescue.c */
/* Whether the attempt failed where the last rescue could have helped, and is switched on. */
bool ccv_could_heat(const struct ccv_step *step);
/* Sweeps a stage, and mends its output. Gives CCV_SHORTER_STEP, with the cause as its text, if that fails. Collective.
 */
int ccv_make_stage(struct ccv_step *step, struct ccv_job job, int stage);
/* Gives CCV_SHORTER_STEP for the first cell of a field that is not admissible. Collective. */
int ccv_name_fault(const struct ccv_model *model, struct ccv_view field);

/* floors.c and entropy_rescue.c. They act on the suspects, and book a share of what they add. Collective. */
int ccv_apply_floors(cucurv_integrator *integrator, struct ccv_view field, double share);
/* The job has just been swept, and its output is `elapsed` later than its input. */
int ccv_rescue_by_entropy(cucurv_integrator *integrator, const struct ccv_job *job, double share, double elapsed,
                          bool *is_mended);

/* source_heat.c: what the host's sources do to the heat of a built-in ideal gas, at the input of the last sweep. */
/* Gives the reconstructed variables of a run and of the rows beside it, and the rate at which the sources change each
 * cell's pressure, over that pressure. */
int ccv_find_heating(const cucurv_integrator *integrator, struct ccv_run run, const double *rows[3],
                     double heating[CCV_TILE]);
/* Tells whether a source is to blame for a suspect's lack of pressure, and fails if shorter steps would only hide that.
 * Collective. */
int ccv_blame_sources(struct ccv_step *step, struct ccv_job *job);

/* tally.c */
/* Clears all but the inflow; and that. */
void ccv_clear_tally(cucurv_integrator *integrator);
void ccv_restart_inflow(cucurv_integrator *integrator);
/* Adds what the last sweep let in through the sides, over a time. */
void ccv_tally_inflow(cucurv_integrator *integrator, double duration);
/* Copies what a sweep let in. */
void ccv_copy_inflow(const struct ccv_model *model, double *const from[4], double *const to[4]);
/* Sums over all blocks, and only then adds to the state's counters and budget. Collective. */
int ccv_book_tally(cucurv_integrator *integrator, cucurv_state *state);

/* rings.c */
/* Refuses what needs whole, periodic rings of equal cells along x2, unless the scheme has them. */
int ccv_require_rings(const struct ccv_model *model, const char *purpose);
/* Averages a stage's output. Tells whether any cell that it wrote is a suspect. */
int ccv_average_rings(cucurv_integrator *integrator, struct ccv_view field, bool *needs_review);

/* mean_density.c: it is kept under orbital advection, if a term wants it. */
/* Adds a field, times a factor, as the input of a stage. The first stage starts anew. */
void ccv_add_to_mean_density(const cucurv_integrator *integrator, int stage, struct ccv_view field, double factor);
/* What terms see of half a step: that mean, or else the field at one end of the step. */
struct ccv_stage_input ccv_gas_of_half(const cucurv_integrator *integrator, double time, struct ccv_view field);

/* orbits.c */
/* Finds the rings' velocities, and the longest step in which neighbours stay side by side. Collective. */
int ccv_find_orbits(cucurv_integrator *integrator, struct ccv_view field, double *max_step);
/* Moves each ring on for a time. The suspects are then those of `to`. Collective. */
int ccv_shift_orbits(cucurv_integrator *integrator, struct ccv_view from, double duration, struct ccv_view to);

#endif
