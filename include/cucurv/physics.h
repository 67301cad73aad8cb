/** @file
 *  Systems of balance laws: the built-in gases, and the host's own from callbacks. */
#ifndef CUCURV_PHYSICS_H
#define CUCURV_PHYSICS_H

#include <cucurv/base.h>

#ifdef __cplusplus
extern "C" {
#endif

/** Where a physics came from. */
enum cucurv_equations {
  CUCURV_EQUATIONS_CUSTOM = 0,             /**< cucurv_physics_create() */
  CUCURV_EQUATIONS_EULER = 1,              /**< cucurv_physics_create_euler() */
  CUCURV_EQUATIONS_EULER_ROTATING = 2,     /**< cucurv_physics_create_euler_rotating() */
  CUCURV_EQUATIONS_ISOTHERMAL = 3,         /**< cucurv_physics_create_isothermal() */
  CUCURV_EQUATIONS_ISOTHERMAL_ROTATING = 4 /**< cucurv_physics_create_isothermal_rotating() */
};

/** What a variable is, in its conserved and its primitive form alike. That decides how it reflects, what gravity acts
 *  on, and what files show as a vector. A wall reverses the normal component of a momentum or vector, the other two of
 *  a pseudovector, and a pseudoscalar. An axis reverses the normal and third component of any of the three. */
enum cucurv_role {
  CUCURV_ROLE_SCALAR = 0,          /**< A plain scalar; the default. */
  CUCURV_ROLE_DENSITY = 1,         /**< The density of mass, whose flux carries the tracers. */
  CUCURV_ROLE_ENERGY = 2,          /**< The total energy, whose primitive form is a pressure. */
  CUCURV_ROLE_TRACER = 3,          /**< A tracer; only cucurv_physics_add_tracer() makes one. */
  CUCURV_ROLE_PSEUDOSCALAR = 4,    /**< A scalar that changes sign in a mirror. */
  CUCURV_ROLE_MOMENTUM_1 = 5,      /**< Momentum along x1, whose primitive form is a velocity. */
  CUCURV_ROLE_MOMENTUM_2 = 6,      /**< Momentum along x2. */
  CUCURV_ROLE_MOMENTUM_3 = 7,      /**< Momentum along x3. */
  CUCURV_ROLE_VECTOR_1 = 8,        /**< Another vector's component along x1. */
  CUCURV_ROLE_VECTOR_2 = 9,        /**< Its component along x2. */
  CUCURV_ROLE_VECTOR_3 = 10,       /**< Its component along x3. */
  CUCURV_ROLE_PSEUDOVECTOR_1 = 11, /**< An axial vector's component along x1. */
  CUCURV_ROLE_PSEUDOVECTOR_2 = 12, /**< Its component along x2. */
  CUCURV_ROLE_PSEUDOVECTOR_3 = 13  /**< Its component along x3. */
};

/** The place of each coefficient in the array that a ::cucurv_geometric_source_fn gets. */
enum cucurv_commutator {
  CUCURV_COMMUTATOR_212 = 0, /**< dh2/dx1 / (h1 h2) */
  CUCURV_COMMUTATOR_121 = 1, /**< dh1/dx2 / (h1 h2) */
  CUCURV_COMMUTATOR_313 = 2, /**< dh3/dx1 / (h1 h3) */
  CUCURV_COMMUTATOR_323 = 3  /**< dh3/dx2 / (h2 h3) */
};

/** Gives the flux of each conserved variable along a ::cucurv_direction, for @p n admissible states.
 *  @param primitive,conserved `primitive[k][c]` is variable k of state c, and likewise for the others; tracers are left
 *  out.
 *  @param[out] flux per unit of area, with vectors along the grid's unit vectors; the scheme applies areas and
 *  volumes. */
typedef int (*cucurv_flux_fn)(void *user, int direction, size_t n, const double *x1, const double *x2,
                              const double *const *primitive, const double *const *conserved, double *const *flux);

/** Gives the least and the greatest eigenvalue along a ::cucurv_direction, or bounds on them, for @p n states.
 *  @param[out] least,greatest signed speeds, in length per time and not in coordinate per time. */
typedef int (*cucurv_eigenvalues_fn)(void *user, int direction, size_t n, const double *x1, const double *x2,
                                     const double *const *primitive, const double *const *conserved, double *least,
                                     double *greatest);

/** Gives the source of each conserved variable from the four ::cucurv_commutator coefficients; @p source arrives filled
 *  with zeros. For a vector whose flux along direction a is Tab in component b:
 *  S1 = c212 T22 + c313 T33 - c121 T12, S2 = c121 T11 + c323 T33 - c212 T21, S3 = -c313 T31 - c323 T32. */
typedef int (*cucurv_geometric_source_fn)(void *user, size_t n, const double *x1, const double *x2,
                                          const double *const *commutator, const double *const *primitive,
                                          const double *const *conserved, double *const *source);

/** Turns @p n states @p from one set of variables @p to the other. It may get states that are not admissible. */
typedef int (*cucurv_convert_fn)(void *user, size_t n, const double *const *from, double *const *to);

/** Judges @p n states. @p fault arrives filled with -1; for a state that is not admissible, set it to the index of the
 *  primitive variable that is to blame. The library itself refuses values that are not finite. */
typedef int (*cucurv_admissible_fn)(void *user, size_t n, const double *const *primitive, int *fault);

/** Gives a @p value at each of @p n points. */
typedef int (*cucurv_profile_fn)(void *user, size_t n, const double *x1, const double *x2, double *value);

/** Creates the ideal gas. Primitive variables: density, velocity_1, velocity_2, pressure. Conserved: mass, momentum_1,
 *  momentum_2, energy. @retval CUCURV_ERROR_ARGUMENT unless @p gamma is above 1. */
CUCURV_API int cucurv_physics_create_euler(double gamma, cucurv_physics **physics);

/** Creates the ideal gas with a third velocity, velocity_3, before the pressure. Its conserved form is
 *  angular_momentum, rho h3 v3, in the balanced variant, and momentum_3, rho v3, in the paper's. */
CUCURV_API int cucurv_physics_create_euler_rotating(double gamma, cucurv_physics **physics);

/** Creates a gas of constant @p sound_speed: cucurv_physics_create_euler() less its last variable. */
CUCURV_API int cucurv_physics_create_isothermal(double sound_speed, cucurv_physics **physics);

/** Creates a gas of constant @p sound_speed: cucurv_physics_create_euler_rotating() less its last variable. */
CUCURV_API int cucurv_physics_create_isothermal_rotating(double sound_speed, cucurv_physics **physics);

/** Makes an isothermal gas locally isothermal. The callback is asked at the barycentres when a scheme is created. */
CUCURV_API int cucurv_physics_set_sound_speed_profile(cucurv_physics *physics, cucurv_profile_fn sound_speed,
                                                      void *user);

/** Creates a system of 1 to 1024 @p variables, named u0, u1 and so on. It needs a flux and eigenvalues; the rest is
 *  optional. A physics can be changed only until a scheme uses it. */
CUCURV_API int cucurv_physics_create(size_t variables, cucurv_physics **physics);

/** Sets the flux of a custom physics. */
CUCURV_API int cucurv_physics_set_flux(cucurv_physics *physics, cucurv_flux_fn flux, void *user);

/** Sets the wave speeds of a custom physics. */
CUCURV_API int cucurv_physics_set_eigenvalues(cucurv_physics *physics, cucurv_eigenvalues_fn eigenvalues, void *user);

/** Sets the geometric source of a custom physics, which a vector needs on a curved grid. It may hold any other source
 *  that does not depend on time. */
CUCURV_API int cucurv_physics_set_geometric_source(cucurv_physics *physics, cucurv_geometric_source_fn source,
                                                   void *user);

/** Gives a custom physics primitive variables, as many as the conserved ones. Without them the two are the same. */
CUCURV_API int cucurv_physics_set_conversions(cucurv_physics *physics, cucurv_convert_fn to_primitive,
                                              cucurv_convert_fn to_conserved, void *user);

/** Says which states of a custom physics are admissible. Without it, all finite ones are. */
CUCURV_API int cucurv_physics_set_admissible(cucurv_physics *physics, cucurv_admissible_fn admissible, void *user);

/** Asks for about @p size states in each call of the flux and the eigenvalues of a custom physics. It is a hint, which
 *  changes no result: a callback must take any n. The default keeps a batch in the L1 cache. Where a call itself is
 *  costly, as into an interpreter, `SIZE_MAX` asks for the longest batches.
 *  @retval CUCURV_ERROR_ARGUMENT if @p size is 0. */
CUCURV_API int cucurv_physics_set_batch_size(cucurv_physics *physics, size_t size);

/** Gives a variable of a custom physics its ::cucurv_role and its two names, which are copied. A name is 1 to 63 bytes
 *  of UTF-8 with no control character. No two variables share a name of the same form, or the role of the density, the
 *  energy or a momentum. */
CUCURV_API int cucurv_physics_set_variable(cucurv_physics *physics, size_t variable, int role,
                                           const char *conserved_name, const char *primitive_name);

/** Appends a passive tracer to any physics that has a density. Its primitive form is a fraction of the mass, in [0, 1];
 *  a source or boundary callback may take it beyond. Its conserved form is that times the density. The callbacks of a
 *  custom physics do not see it. At most 1024. */
CUCURV_API int cucurv_physics_add_tracer(cucurv_physics *physics, const char *name);

/** Makes some tracers a group, such as the mass fractions of all species, whose sum stays uniform to round-off if it
 *  starts so. The tracers that are in no group need no call: they keep a sum of 1 wherever they have it. Since 1.2.
 *  @param variables the indices of @p n tracers among the variables, from 0.
 *  @retval CUCURV_ERROR_ARGUMENT if there are fewer than two, or one is no tracer or is in a group already. */
CUCURV_API int cucurv_physics_add_tracer_group(cucurv_physics *physics, size_t n, const size_t *variables);

/** Gets the group that a variable is in, counted from 0 in the order in which they were added, or -1. Since 1.2. */
CUCURV_API int cucurv_physics_get_tracer_group(const cucurv_physics *physics, size_t variable, int *group);

/** Gets which ::cucurv_equations these are. */
CUCURV_API int cucurv_physics_get_equations(const cucurv_physics *physics, int *equations);

/** Gets the number of variables, tracers included. */
CUCURV_API int cucurv_physics_get_variables(const cucurv_physics *physics, size_t *variables);

/** Gets the ratio of specific heats: 1 for an isothermal gas, and 0 for a custom physics. */
CUCURV_API int cucurv_physics_get_gamma(const cucurv_physics *physics, double *gamma);

/** Gets the sound speed of a gas in which it is constant, and 0 for any other. */
CUCURV_API int cucurv_physics_get_sound_speed(const cucurv_physics *physics, double *sound_speed);

/** Gets a variable's ::cucurv_role. */
CUCURV_API int cucurv_physics_get_role(const cucurv_physics *physics, size_t variable, int *role);

/** Gets the name of a primitive variable, borrowed. */
CUCURV_API int cucurv_physics_get_primitive_name(const cucurv_physics *physics, size_t variable, const char **name);

/** Gets the name, borrowed, of a conserved variable under a ::cucurv_variant of the scheme. */
CUCURV_API int cucurv_physics_get_conserved_name(const cucurv_physics *physics, int variant, size_t variable,
                                                 const char **name);

/** Gives up the caller's reference to a physics. */
CUCURV_API void cucurv_physics_destroy(cucurv_physics *physics);

#ifdef __cplusplus
}
#endif

#endif
