/* What a sweep asks of a physics, for its own variables. The built-in gases and a custom physics each have a table. */
#ifndef CCV_FLUID_H
#define CCV_FLUID_H

#include "row/term.h"

/* What the cells that are being loaded must satisfy. */
enum ccv_demand { CCV_KNOWN_ADMISSIBLE, CCV_ADMISSIBLE, CCV_ABOVE_FLOORS };

struct ccv_fluid {
  /* The metric terms that it reads, by CCV_METRIC(). */
  unsigned (*metric)(const struct ccv_model *model);
  /* The lines of one face state. */
  ptrdiff_t (*state_lines)(const struct ccv_model *model);
  /* What it keeps for each thread, as the row's `fluid_room`. */
  void *(*create_room)(const struct ccv_model *model, struct ccv_pool *pool);

  /* Fills the reconstructed variables from the row's conserved variables. Gives CCV_BAD_CELL if those do not meet the
   * demand. */
  int (*load)(const struct ccv_row *row, enum ccv_demand demand, double *reconstructed);
  /* Where in a face state's lines the reconstructed variables lie. */
  ptrdiff_t (*first_reconstructed_line)(const struct ccv_model *model);
  /* Reconstructs them linearly, and gives how many cells lost slope. */
  ptrdiff_t (*reconstruct_linear)(const struct ccv_row *row, const struct ccv_linear_stencil *stencil);
  /* Makes the face states ready for their fluxes, once the sweep has, or has not, changed their values. */
  int (*finish_states)(const struct ccv_row *row, const struct ccv_linear_stencil *stencil, double *const face_state[4],
                       bool is_changed, ptrdiff_t *scaled);
  /* Makes one face state the image of another, with a sign for each variable unless that is NULL. */
  void (*mirror_state)(const struct ccv_model *model, const double *sign, const double *inner, double *ghost);
  int (*find_fluxes)(const struct ccv_row *row, const struct ccv_faces *faces);
  /* The same straight from the faces' cells, for the linear reconstruction, the balanced variant and the midpoint rule.
   * It may be NULL. */
  void (*find_fused_fluxes)(const struct ccv_row *row, const struct ccv_faces *faces,
                            const struct ccv_limiter *limiter);

  /* Whether its rates need lines of their own, so that its fluxes cannot go straight to a new state. */
  bool (*needs_rate_lines)(const struct ccv_model *model);
  /* Finds the geometric source, for the next two. */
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

/* floors.c: a raise_to_floors() for any physics. */
int ccv_raise_primitives(const struct ccv_row *row, ptrdiff_t *raised);

/* gas.c: the central-upwind fluxes between any face states of a built-in gas. */
void ccv_central_upwind_fluxes(const struct ccv_row *row, const struct ccv_faces *faces);

extern const struct ccv_fluid ccv_gas_fluid, ccv_custom_fluid;

static inline const struct ccv_fluid *ccv_fluid_of(const cucurv_physics *physics) {
  return physics->eos ? &ccv_gas_fluid : &ccv_custom_fluid;
}

/* Whether the geometric source comes from the corners. Beside a reference it must weigh the gas as a potential does, by
 * the cell's average, or a steep disk grows unstable. */
static inline bool ccv_sources_from_corners(const struct ccv_model *model) {
  return model->gas.corners && !ccv_has_trait(model, CCV_IS_EQUILIBRIUM);
}

#endif
