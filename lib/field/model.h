/* What is being solved, and how it is discretised: the part of a scheme that all layers share. Each layer above wraps
 * it in a struct that starts with it; see ccv_boundaries_of(), ccv_terms_of() and ccv_model_of(). */
#ifndef CCV_MODEL_H
#define CCV_MODEL_H

#include "field/batch.h"
#include "field/potential.h"

#include <cucurv/scheme.h>

/* The settings from which something may have to be worked out, as bits. */
enum ccv_setting {
  CCV_SETTING_SIDES = 1,       /* the kind of boundary at each face */
  CCV_SETTING_SIDE_STATES = 2, /* the states and callbacks beyond them */
  CCV_SETTING_RECONSTRUCTION = 4,
  CCV_SETTING_FLUXES = 8,     /* the flux, and the limiter's theta */
  CCV_SETTING_POTENTIAL = 16, /* the static one, and whether there is a moving one */
  CCV_SETTING_REFERENCE = 32,
  CCV_SETTING_TERM = 64, /* a term's own; see ccv_switch_term() */
  CCV_ALL_SETTINGS = 127
};

/* How many rungs a troubled cell has gone down. It and its four neighbours lose the tracers' slopes; then the gas's
 * high order; then all slopes, which makes its fluxes first order. */
enum { CCV_TROUBLED_TRACERS = 1, CCV_TROUBLED_HIGH_ORDER = 2, CCV_TROUBLED_ALL = 3 };

/* What a variant of the scheme has. See doc/method.md. */
struct ccv_variant {
  int constant;         /* the public one */
  bool has_moment_arms; /* momentum fluxes act on them, in place of a source for the shear; v3 is held as h3 v3 */
  bool has_tight_walls; /* a ghost cell lies where its mirror image does, and profiles are continued into it */
  bool bounds_slopes;   /* no face reaches a neighbour's value */
  bool rescues_gas;     /* by first order, and by the entropy */
};

struct ccv_model {
  struct ccv_pool pool;
  cucurv_mesh *mesh;
  cucurv_physics *physics;
  const struct ccv_kernel *kernel;
  const struct ccv_variant *variant;
  struct ccv_gas gas;
  struct ccv_table sound_squared; /* of an isothermal gas; 1 for any other barotropic one */

  int reconstruction, flux; /* the public constants */
  double theta;
  ptrdiff_t radius;           /* a cell is reconstructed from so many cells on each side of it */
  ptrdiff_t halo;             /* the layers of ghost cells, one more than that */
  struct ccv_table offset[2]; /* the mesh's, with the ghost cells that the boundaries call for */
  struct ccv_face_weights face_weights[2];

  /* A cell's reconstructed variables are the physics's own, then the tracers' fractions, then those of the terms, and
   * last the flag of a troubled cell. Ghost cells are made of them too. */
  ptrdiff_t own_reconstructed, tracers, term_variables, max_term_variables;

  struct ccv_tracer_groups tracer_groups;

  double *floor; /* of each primitive variable */
  bool has_floors;
  bool is_soft;       /* the gas is isothermal, or nearly so, and a shock may compress it without bound */
  bool frees_tracers; /* the host can take a tracer out of [0, 1], so a state from a run may lie outside */

  unsigned changed; /* the settings that have not been worked out yet */
  bool is_busy;     /* a callback must not start a second sweep */
  int threads;
  struct ccv_batch *batch; /* for calls that are not sweeps */
  struct ccv_sum *sums;    /* likewise; one for each variable */
};

/* A scheme starts with its model. */
static inline struct ccv_model *ccv_model_of(const cucurv_scheme *scheme) { return (struct ccv_model *)scheme; }

static inline const struct ccv_reconstruction *ccv_reconstruction_of(const struct ccv_model *model) {
  return model->kernel->reconstruction[model->reconstruction];
}

static inline const struct ccv_flux *ccv_flux_of(const struct ccv_model *model) {
  return model->kernel->flux[model->flux];
}

static inline bool ccv_is_high_order(const struct ccv_model *model) {
  return model->reconstruction != CUCURV_RECONSTRUCTION_LINEAR;
}

/* The reconstructed variables but for the flag of a troubled cell. */
static inline ptrdiff_t ccv_reconstructed_count(const struct ccv_model *model) {
  return model->own_reconstructed + model->tracers + model->term_variables;
}

/* Where a variable of the physics lies among them; a built-in gas's pressure; and that flag. */
static inline ptrdiff_t ccv_line_of(const struct ccv_model *model, ptrdiff_t variable) {
  return variable < model->physics->own ? variable : variable - model->physics->own + model->own_reconstructed;
}

static inline ptrdiff_t ccv_pressure_line(const struct ccv_model *model) { return model->own_reconstructed - 1; }

static inline ptrdiff_t ccv_trouble_line(const struct ccv_model *model) { return ccv_reconstructed_count(model); }

static inline ptrdiff_t ccv_max_reconstructed(const struct ccv_model *model) {
  return model->own_reconstructed + model->tracers + model->max_term_variables + 1;
}

/* Whether the third momentum is held as angular momentum. */
static inline bool ccv_is_angular(const struct ccv_model *model) {
  return model->gas.rotating && model->gas.has_moment_arms;
}

/* Whether it is held without its moment arm, which totals and budgets must then supply. */
static inline bool ccv_holds_plain_momentum_3(const struct ccv_model *model) {
  return model->gas.rotating && !ccv_is_angular(model);
}

/* The role of one of the physics's own reconstructed variables. A barotropic gas's pressure has that of the energy. */
static inline int ccv_reconstructed_role(const struct ccv_model *model, ptrdiff_t var) {
  return var < model->physics->own ? model->physics->variable[var].role : CUCURV_ROLE_ENERGY;
}

/* Whether one of the physics's own reconstructed variables is positive, and is compared by ratios. */
static inline bool ccv_is_ratio(const struct ccv_model *model, ptrdiff_t var) {
  int role = ccv_reconstructed_role(model, var);
  return role == CUCURV_ROLE_DENSITY || role == CUCURV_ROLE_ENERGY;
}

static inline bool ccv_is_balanced(const struct ccv_model *model) {
  return model->variant->constant == CUCURV_VARIANT_BALANCED;
}

/* Whether the face states lie at the corners of the cells. */
static inline bool ccv_has_corners(const cucurv_mesh *mesh) { return mesh->quadrature == CUCURV_QUADRATURE_TRAPEZOID; }

/* Refuses a call from one of the scheme's own callbacks that would pull its memory away, or start a second sweep. */
static inline int ccv_require_idle(const struct ccv_model *model) {
  REQUIRE(!model->is_busy, "the scheme is in the middle of a step; a callback cannot make this call, but a hook can");
  return CUCURV_OK;
}

#endif
