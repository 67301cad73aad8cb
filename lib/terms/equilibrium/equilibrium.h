/* A state of the host's that the scheme holds still. */
#ifndef CCV_EQUILIBRIUM_H
#define CCV_EQUILIBRIUM_H

#include "boundary/boundary.h"
#include "row/term.h"

struct ccv_equilibrium {
  struct ccv_pool pool;
  struct ccv_view conserved, residual; /* the residual is the rate of change that truncation error would give it */
  struct ccv_table *var;               /* with ghost cells; NULL if there is no equilibrium */
  double *edge[4];                     /* the cells near each side of the whole mesh */
  struct ccv_reference_sides sides;
  double *share[4];              /* of each face in the flow through the sides, laid out as the boundaries' inflow */
  bool flows, sides_bear_weight; /* gas flows through the sides; open sides bear some of its weight */
  double *side_force[4];         /* what the residual takes of the momentum across such a side, [layer][face] */
  double *removed;               /* of each variable in a unit of time, whatever the gas */
};

extern const struct ccv_term ccv_equilibrium_term, ccv_equilibrium_budget_term;

static inline struct ccv_equilibrium *ccv_equilibrium_of(const struct ccv_model *model) {
  return ccv_term_data(model, &ccv_equilibrium_term);
}

/* Whether a variable's residual is subtracted in proportion to the density. */
static inline bool ccv_is_acceleration(const cucurv_physics *physics, ptrdiff_t k) {
  return physics->density != CCV_NONE &&
         (k == physics->momentum[0] || k == physics->momentum[1] || k == physics->momentum[2]);
}

/* equilibrium.c: a variable's residual in a row. It is subtracted times the weight, unless that is NULL. */
const double *ccv_residual_line(const struct ccv_equilibrium *equilibrium, const struct ccv_row *row,
                                ptrdiff_t variable, const double **weight);

/* They are described in passes.c. */
struct ccv_equilibrium_passes {
  void (*deviate)(const double *line, const double *reference, bool ratio, ptrdiff_t n, double *out);
  void (*restore)(const struct ccv_linear_stencil *stencil, ptrdiff_t line, const double *const reference[3],
                  bool ratio, bool corners);
};
CCV_DECLARE_PASSES(equilibrium_passes);

/* sides.c */
void ccv_create_edges(const struct ccv_model *model, struct ccv_equilibrium *equilibrium);
/* From a dense field of primitive variables. Collective. */
int ccv_gather_edges(const struct ccv_model *model, const double *primitive, struct ccv_equilibrium *equilibrium);

/* budget.c */
void ccv_create_shares(const struct ccv_model *model, struct ccv_equilibrium *equilibrium);
/* After the sweep that finds the residual. Collective. */
int ccv_prepare_shares(struct ccv_model *model);

#endif
