/* A system of balance laws: its variables, and either a gas's constants or the host's callbacks. */
#ifndef CCV_PHYSICS_H
#define CCV_PHYSICS_H

#include "base/error.h"
#include "base/memory.h"
#include "base/references.h"
#include "physics/eos.h"

#include <cucurv/physics.h>
#include <math.h>

enum { CCV_NAME_SIZE = 64, CCV_MOST_VARIABLES = 1024, CCV_NONE = -1 };

/* How a variable in a role behaves in a mirror. */
struct ccv_role_traits {
  bool is_vector, is_pseudo, is_momentum;
  int component; /* of a vector, from 0 */
};

enum { CCV_ROLES = CUCURV_ROLE_PSEUDOVECTOR_3 + 1 };
extern const struct ccv_role_traits ccv_role_traits[CCV_ROLES];

struct ccv_variable {
  int role;
  char conserved[CCV_NAME_SIZE], primitive[CCV_NAME_SIZE];
  int group; /* of a tracer, counted from 1; 0 for none */
};

/* Tracers whose fractions keep their sum. */
struct ccv_tracer_group {
  ptrdiff_t count;
  const ptrdiff_t *tracer; /* counted from the first tracer */
  bool is_named;           /* by the host; the other tracers keep their sum only where it is 1 */
};

struct ccv_tracer_groups {
  ptrdiff_t count;
  struct ccv_tracer_group *group;
};

struct cucurv_physics {
  ccv_references references;
  atomic_bool in_use;
  int equations;
  ptrdiff_t own;       /* variables before the tracers */
  ptrdiff_t variables; /* with them */
  struct ccv_variable *variable;
  int named_groups;
  ptrdiff_t density, energy, momentum[3]; /* the variable in each role, or CCV_NONE */

  const struct ccv_eos *eos; /* of a built-in gas; NULL for a custom physics */
  void *eos_data;
  double gamma, sound_speed; /* of the inlined ones; an isothermal gas's ratio is 1 */
  cucurv_profile_fn sound_speed_profile;
  void *sound_speed_user;

  cucurv_flux_fn flux;
  cucurv_eigenvalues_fn eigenvalues;
  cucurv_geometric_source_fn source;
  cucurv_convert_fn to_primitive, to_conserved;
  cucurv_admissible_fn admissible;
  ptrdiff_t batch_size;
  void *flux_user, *eigenvalues_user, *source_user, *convert_user, *admissible_user;
};

static inline bool ccv_has_heat(const cucurv_physics *physics) { return physics->eos && physics->eos->has_energy; }

static inline bool ccv_is_barotropic(const cucurv_physics *physics) {
  return physics->eos && !physics->eos->has_energy;
}

static inline bool ccv_is_inlined(const cucurv_physics *physics) { return physics->eos && physics->eos->is_inlined; }

static inline bool ccv_is_isothermal(const cucurv_physics *physics) { return physics->eos == &ccv_isothermal_eos; }

/* For an error. */
static inline const char *ccv_kind_of(const cucurv_physics *physics) {
  return physics->eos ? physics->eos->name : "a custom physics";
}

/* A gas counts as soft below this adiabatic index. */
#define CCV_SOFT_INDEX 1.1

/* Whether a shock may compress it without bound, for all that is known. A custom physics with an energy is judged state
 * by state. */
static inline bool ccv_is_soft(const cucurv_physics *physics) {
  if (physics->energy == CCV_NONE) return true;
  return physics->eos && (!physics->eos->is_inlined || physics->gamma < CCV_SOFT_INDEX);
}

/* The equation of state, for one state. */
static inline double ccv_heat_at(const cucurv_physics *gas, double density, double pressure) {
  gas->eos->heat(gas, 1, &density, &pressure, &pressure);
  return pressure;
}

static inline double ccv_adiabatic_index_at(const cucurv_physics *gas, double density, double pressure) {
  gas->eos->adiabatic_index(gas, 1, &density, &pressure, &pressure);
  return pressure;
}

static inline double ccv_sound_speed_at(const cucurv_physics *gas, double density, double pressure) {
  return sqrt(ccv_adiabatic_index_at(gas, density, pressure) * pressure / density);
}

static inline double ccv_pressure_on_adiabat(const cucurv_physics *gas, double density, double pressure,
                                             double new_density) {
  return gas->eos->follow_adiabat(gas, density, pressure, new_density);
}

/* Refuses a change to a physics that a scheme uses. */
int ccv_physics_require_unused(const cucurv_physics *physics);
/* Refuses a custom physics that lacks a callback which every scheme needs. */
int ccv_physics_require_complete(const cucurv_physics *physics);
/* Refuses what needs a density and momenta along x1 and x2, if the physics has none. */
int ccv_physics_require_fluid(const cucurv_physics *physics, const char *purpose);
int ccv_physics_require_variable(const cucurv_physics *physics, size_t variable);

/* The groups that have more than one tracer. The pool tells whether that failed. */
struct ccv_tracer_groups ccv_list_tracer_groups(const cucurv_physics *physics, struct ccv_pool *pool);

/* Refuses a name that a file could not hold as text. */
int ccv_check_name(const char *name);

#endif
