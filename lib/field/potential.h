/* Potentials: scalar fields that are known at the barycentres, and at the middles of the faces. */
#ifndef CCV_POTENTIAL_H
#define CCV_POTENTIAL_H

#include "field/batch.h"

#include <cucurv/sources.h>

/* A place is the faces across a direction, or after those the barycentres. */
enum { CCV_AT_CENTRES = 2, CCV_POTENTIAL_PLACES };

struct ccv_potential {
  struct ccv_pool pool;
  struct ccv_table centre, face[2];
};

/* A row of one: at its barycentres, and by direction at its lower and upper faces. */
struct ccv_potential_row {
  const double *centre, *face[2][2];
};

/* The sum of the potentials in which the gas lies. */
struct ccv_potentials {
  bool on, moves;
  bool is_held;               /* only the terms that an equilibrium includes act */
  struct ccv_potential fixed; /* the static ones */
  struct ccv_potential now;   /* those and the moving ones, at the last stage */
  double time;                /* of that stage, or NAN if it must not be used again */
  const double *of_gas;       /* the part of `now` that is the gas's own, as a dense field, or NULL */
};

/* The part of the last stage's that an equilibrium includes: the static ones, unless the gas has one of its own. */
static inline const struct ccv_potential *ccv_lasting_potential(const struct ccv_potentials *all) {
  return all->of_gas ? &all->now : &all->fixed;
}

/* The potential of the last stage, or NULL if there is none. */
static inline const struct ccv_potential *ccv_potential_now(const struct ccv_potentials *all) {
  if (!all->on) return NULL;
  return all->moves && !all->is_held ? &all->now : ccv_lasting_potential(all);
}

/* Makes a potential of zero. Its pool tells whether that failed. */
void ccv_create_potential(struct ccv_potential *potential, const cucurv_mesh *mesh);
void ccv_copy_potential(struct ccv_potential *potential, const struct ccv_potential *other);
/* Adds what a callback gives, on the model's threads. */
int ccv_add_to_potential(const struct ccv_model *model, struct ccv_potential *potential, cucurv_potential_fn callback,
                         void *user, double time);
/* The same at time 0, for a callback that takes the mesh's even coordinates, as it needs their scale factors. */
int ccv_add_to_potential_evenly(const struct ccv_model *model, struct ccv_potential *potential,
                                cucurv_potential_fn callback, void *user);
/* The three steps of either, for a run of one place. */
void ccv_potential_points(const cucurv_mesh *mesh, int place, struct ccv_run run, double *x1, double *x2);
int ccv_ask_potential(cucurv_potential_fn callback, void *user, double time, ptrdiff_t n, const double *x1,
                      const double *x2, double *value);
int ccv_add_potential_values(const cucurv_mesh *mesh, struct ccv_potential *potential, int place, struct ccv_run run,
                             const double *value);
struct ccv_potential_row ccv_potential_row(const struct ccv_potential *potential, ptrdiff_t i, ptrdiff_t j);

#endif
