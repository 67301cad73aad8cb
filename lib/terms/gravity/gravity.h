/* Gravity: the force and the work of the sum of all potentials. Other terms add theirs to that sum. */
#ifndef CCV_GRAVITY_H
#define CCV_GRAVITY_H

#include "row/term.h"

/* What an accelerated frame adds to the static potential. */
struct ccv_inertial_forces {
  cucurv_potential_fn potential; /* NULL if the frame is inertial */
  void *user;
  const struct ccv_table *momentum; /* h2 times the frame's own velocity along x2, or NULL */
  bool is_round;                    /* that does not depend on x2 */
  double sheet_omega;               /* of a shearing sheet, or 0 */
};

/* These are collective, and change nothing if they fail. */
int ccv_add_static_potential(struct ccv_model *model, cucurv_potential_fn potential, void *user);
/* Replaces the earlier ones. What they point to must last until then. */
int ccv_set_inertial_forces(struct ccv_model *model, struct ccv_inertial_forces forces);
/* A term that has add_potential() calls this before it is switched on. */
int ccv_let_potential_move(struct ccv_model *model);

struct ccv_point_mass {
  double gm, position[3], softening;
  struct ccv_point_mass *next;
};
/* The list of those that the host has added. */
const struct ccv_point_mass *ccv_point_masses(const struct ccv_model *model);

/* They are described in passes.c. */
struct ccv_gravity_passes {
  void (*add_scalar_force)(const struct ccv_row *row, const struct ccv_potential_row *potential);
  void (*add_vector_force)(const struct ccv_row *row, const struct ccv_potential_row *potential, int component,
                           bool is_round);
  void (*free_fall_cfl_rate)(const struct ccv_cells *cells, const struct ccv_potential_row *potential,
                             const double *support, double *cfl_rate);
  void (*orbit_support)(const struct ccv_cells *cells, const double *orbital_velocity, const double *frame,
                        double *support, double *cfl_rate);
};
CCV_DECLARE_PASSES(gravity_passes);

#endif
