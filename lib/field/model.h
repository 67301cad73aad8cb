/* What is being solved: the part of a scheme that the layers below it share. */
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

/* A shearing sheet's constants; both are 0 if there is none. */
struct ccv_sheet {
  double omega, shear;
};

struct ccv_model {
  struct ccv_pool pool;
  cucurv_mesh *mesh;
  cucurv_physics *physics;
  const struct ccv_kernel *kernel;
  bool balanced;
  struct ccv_gas gas;
  struct ccv_table sound_squared; /* of an isothermal gas */
  bool is_isothermal_along[2];    /* and that is known not to vary, in the whole mesh */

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

  double gravitational_constant; /* 0 until it is set */

  double *floor; /* of each primitive variable */
  bool has_floors;
  bool frees_tracers; /* the host can take a tracer out of [0, 1], so a state from a run may lie outside */

  /* What terms tell the other layers. */
  struct ccv_potentials potential;
  struct ccv_sheet sheet;
  bool is_transformed; /* other variables are reconstructed in place of the fluid's own */
  bool is_handed;      /* a force in the plane has no mirror symmetry */
  /* If there is a reference, departures from it are reconstructed. It has a table for each of the physics's own
   * reconstructed variables, with ghost cells. */
  struct ccv_table *reference;

  unsigned changed; /* the settings that have not been worked out yet */
  bool is_busy;     /* a callback must not start a second sweep */
  int threads;
  struct ccv_batch *batch; /* for calls that are not sweeps */
  struct ccv_sum *sums;    /* likewise; one for each variable */

  /* These belong to higher layers. */
  struct ccv_boundaries *boundaries;
  struct ccv_terms *terms;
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

/* Whether a built-in gas goes through its flux's passes for the linear reconstruction. */
static inline bool ccv_uses_linear_passes(const struct ccv_model *model) {
  return !ccv_is_high_order(model) && ccv_flux_of(model)->linear_pass;
}

/* The reconstructed variables but for the flag of a troubled cell, whose index this is. */
static inline ptrdiff_t ccv_reconstructed_count(const struct ccv_model *model) {
  return model->own_reconstructed + model->tracers + model->term_variables;
}

static inline ptrdiff_t ccv_max_reconstructed(const struct ccv_model *model) {
  return model->own_reconstructed + model->tracers + model->max_term_variables + 1;
}

/* Whether the third momentum is held as angular momentum. */
static inline bool ccv_is_angular(const struct ccv_model *model) { return model->gas.rotating && model->balanced; }

/* The role of one of the physics's own reconstructed variables. An isothermal gas's pressure has that of the energy. */
static inline int ccv_reconstructed_role(const struct ccv_model *model, ptrdiff_t var) {
  return var < model->physics->own ? model->physics->variable[var].role : CUCURV_ROLE_ENERGY;
}

/* Whether one of the physics's own reconstructed variables is positive, and is compared by ratios. */
static inline bool ccv_is_ratio(const struct ccv_model *model, ptrdiff_t var) {
  int role = ccv_reconstructed_role(model, var);
  return role == CUCURV_ROLE_DENSITY || role == CUCURV_ROLE_ENERGY;
}

/* Refuses a call from one of the scheme's own callbacks that would pull its memory away, or start a second sweep. */
static inline int ccv_require_idle(const struct ccv_model *model) {
  REQUIRE(!model->is_busy, "the scheme is in the middle of a step; a callback cannot make this call, but a hook can");
  return CUCURV_OK;
}

#endif
