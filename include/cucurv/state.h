/** @file
 *  Cell averages, with their time, their counters and their budget. With any bodies, these are all that a restart
 *  needs. */
#ifndef CUCURV_STATE_H
#define CUCURV_STATE_H

#include <cucurv/base.h>

#ifdef __cplusplus
extern "C" {
#endif

/** What a state counts, over the whole mesh and all its accepted steps. Cells count once in each stage. */
enum cucurv_counter {
  CUCURV_COUNTER_STEPS = 0,          /**< Steps. */
  CUCURV_COUNTER_SCALED_SLOPES = 1,  /**< Cells whose slopes were scaled or dropped, for an admissible reconstruction,
                                        and cells that a rescue took from high order to the linear one. */
  CUCURV_COUNTER_FIRST_ORDER = 2,    /**< Cells whose update was made again, with first-order fluxes. */
  CUCURV_COUNTER_SHORTER_STEPS = 3,  /**< Times that a step was tried again, shorter. */
  CUCURV_COUNTER_ENTROPY_RESCUE = 4, /**< Cells that took their pressure from the entropy around them. */
  CUCURV_COUNTER_FLOORS = 5          /**< Cells that were raised to a floor. */
};

/** Where a state's totals have come from. The first four have the values of ::cucurv_side. */
enum cucurv_account {
  CUCURV_ACCOUNT_X1_LOWER = 0,       /**< Through the side where x1 is least. */
  CUCURV_ACCOUNT_X1_UPPER = 1,       /**< Through the side where x1 is greatest. */
  CUCURV_ACCOUNT_X2_LOWER = 2,       /**< Through the side where x2 is least. */
  CUCURV_ACCOUNT_X2_UPPER = 3,       /**< Through the side where x2 is greatest. */
  CUCURV_ACCOUNT_FLOORS = 4,         /**< From floors. */
  CUCURV_ACCOUNT_ENTROPY_RESCUE = 5, /**< From the entropy rescue. */
  CUCURV_ACCOUNT_RELAXATION = 6,     /**< From all relaxations. Since 1.1. */
  CUCURV_ACCOUNT_COOLING = 7,        /**< From optically thin cooling. Since 1.1. */
  CUCURV_ACCOUNT_SPLIT_SOURCES = 8   /**< From the host's split sources. Since 1.1. */
};

/** Creates a state at time 0, with memory of its own. It is zero until it is set. Collective. */
CUCURV_API int cucurv_state_create(cucurv_scheme *scheme, cucurv_state **state);

/** Creates a state at time 0 that lives in the host's array, and is stepped in place. Conserved variable k of cell
 *  (i, j) is `conserved[i * strides[0] + j * strides[1] + k * strides[2]]`; nothing else is touched. The array must
 *  outlive the state. This call neither checks nor changes its values. The host may change them between steps, and they
 *  are checked at each. Strides may be negative. Collective.
 *  @param conserved the address of variable 0 of cell (0, 0), past any ghost cells of the host's. The host keeps
 *  ownership.
 *  @param strides in doubles, not bytes: from one i to the next, one j to the next, and one variable to the next.
 *  @retval CUCURV_ERROR_ARGUMENT if the strides do not nest, so that values could overlap. */
CUCURV_API int cucurv_state_create_wrapped(cucurv_scheme *scheme, double *conserved, const ptrdiff_t strides[3],
                                           cucurv_state **state);

/** Detaches a wrapped state from the host's array, or attaches it again. A step of an attached state ends with a copy
 * of its field. A detached one lives in memory of its own, and neither reads nor writes the array until it is attached,
 *  which brings the array up to date. Collective. Since 1.2.
 *  @retval CUCURV_ERROR_ARGUMENT if the state is not wrapped. */
CUCURV_API int cucurv_state_set_detached(cucurv_state *state, int on);

/** Sets the state from a dense field of primitive variables. Collective.
 *  @param field `double[variable][j][i]`, without ghost cells; it is copied. Velocities are components along the grid's
 *  unit vectors, in the mesh's frame, and tracers are mass fractions.
 *  @retval CUCURV_ERROR_UNPHYSICAL naming the first cell that is not admissible. */
CUCURV_API int cucurv_state_set_primitive(cucurv_state *state, const double *field);

/** Gets a dense field of primitive variables.
 *  @param[out] field `double[variable][j][i]`, without ghost cells; the caller provides the memory. */
CUCURV_API int cucurv_state_get_primitive(const cucurv_state *state, double *field);

/** Sets the state, exactly, from a dense field of conserved variables. Collective.
 *  @retval CUCURV_ERROR_UNPHYSICAL naming the first cell that is not admissible. */
CUCURV_API int cucurv_state_set_conserved(cucurv_state *state, const double *field);

/** Gets a dense field of conserved variables, exactly.
 *  @param[out] field `double[variable][j][i]`, without ghost cells; the caller provides the memory. */
CUCURV_API int cucurv_state_get_conserved(const cucurv_state *state, double *field);

/** Sets the time. */
CUCURV_API int cucurv_state_set_time(cucurv_state *state, double time);

/** Gets the time. */
CUCURV_API int cucurv_state_get_time(const cucurv_state *state, double *time);

/** Gets the time from which the state has been stepped: 0, or what the host or a checkpoint last set. Since 1.2. */
CUCURV_API int cucurv_state_get_start_time(const cucurv_state *state, double *time);

/** Sets a ::cucurv_counter, for a restart. */
CUCURV_API int cucurv_state_set_counter(cucurv_state *state, int counter, int64_t count);

/** Gets a ::cucurv_counter. */
CUCURV_API int cucurv_state_get_counter(const cucurv_state *state, int counter, int64_t *count);

/** Sets a ::cucurv_account, one amount for each variable, for a restart. */
CUCURV_API int cucurv_state_set_budget(cucurv_state *state, int account, const double *amounts);

/** Gets how much of each variable the whole mesh has gained from a ::cucurv_account; a loss is negative. For a variable
 *  without sources, the sum of all accounts is the change of cucurv_state_get_totals(). Under gravity the energy's
 *  amount includes the potential energy of the mass gained.
 *  @param[out] amounts `double[variables]`, tracers included. They are conserved variables times volume, per unit of
 *  x3. */
CUCURV_API int cucurv_state_get_budget(const cucurv_state *state, int account, double *amounts);

/** Gets the volume integral of each conserved variable over the whole mesh, summed so that the order does not matter.
 *  For a rotating gas the fourth is the angular momentum, in both variants. Collective.
 *  @param[out] totals `double[variables]`, tracers included. They are per unit of x3: per radian on an axisymmetric
 *  grid. */
CUCURV_API int cucurv_state_get_totals(const cucurv_state *state, double *totals);

/** Gets the state's scheme, borrowed. */
CUCURV_API int cucurv_state_get_scheme(const cucurv_state *state, cucurv_scheme **scheme);

/** Destroys a state. A host's array is left as it is. */
CUCURV_API void cucurv_state_destroy(cucurv_state *state);

#ifdef __cplusplus
}
#endif

#endif
