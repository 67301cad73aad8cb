/** @file
 *  What acts on a scheme beside its fluxes: the host's sources, gravity, a rotating frame, viscosity, stiff terms. */
#ifndef CUCURV_SOURCES_H
#define CUCURV_SOURCES_H

#include <cucurv/base.h>
#include <cucurv/mesh.h>

#ifdef __cplusplus
extern "C" {
#endif

/** Gives the rate of change of each conserved variable in @p n cells, at the stage's @p time. @p rate arrives filled
 *  with zeros. To limit the step, lower `*max_step`, which arrives as INFINITY; it is applied at the start of a step. A
 *  stiff source must do so: the library notices only one that costs a cell its pressure, and then fails.
 *  @param x1,x2 the cells' barycentres.
 *  @param primitive,conserved `primitive[k][c]` is variable k of cell c, and likewise for the others; tracers come
 *  last.
 *  @param[out] rate du/dt of each conserved variable, so per unit of volume and time. A force needs its work added to
 *  the energy.
 *  @param[in,out] max_step the longest whole step that the source allows, whatever the method. */
typedef int (*cucurv_source_fn)(void *user, double time, size_t n, const double *x1, const double *x2,
                                const double *const *primitive, const double *const *conserved, double *const *rate,
                                double *max_step);

/** Advances the @p conserved variables of @p n cells in place, from @p time over a @p duration. @p primitive holds the
 *  same cells before that. A positive result asks for a shorter step. Since 1.1. */
typedef int (*cucurv_split_source_fn)(void *user, double time, double duration, size_t n, const double *x1,
                                      const double *x2, const double *const *primitive, double *const *conserved);

/** Gives the gravitational potential at @p n points: barycentres and the middles of faces.
 *  @param[out] potential `double[n]`, energy per unit of mass: -GM / r for a point mass. */
typedef int (*cucurv_potential_fn)(void *user, double time, size_t n, const double *x1, const double *x2,
                                   double *potential);

/** Gives the @p potential of the gas itself at the barycentres, from a stage's @p density; both are `double[j][i]`, of
 *  @p n cells. All blocks call it together, from the host's own thread, so it may communicate. It should be a symmetric
 *  linear function of the cells' masses, or energy is not conserved.
 *
 *  A face takes the mean of its two cells, also between blocks and across a periodic side. For the block's faces on any
 *  other ::cucurv_side, `sides[side]` arrives filled with NaN, and elsewhere it is NULL. What is left as NaN is
 *  extrapolated from three cells.
 *
 *  Cold gas may collapse faster than its waves cross a cell, so lower `*max_step`, as a source does, to a part of 1 /
 *  sqrt(4 pi G rho). A callback that stops may give its reason to cucurv_set_last_error(). Since 1.1. */
typedef int (*cucurv_self_gravity_fn)(void *user, double time, size_t n, const double *density, double *potential,
                                      double *const *sides, double *max_step);

/** Gives the kinematic viscosity, zero or more, in @p n cells. */
typedef int (*cucurv_viscosity_fn)(void *user, double time, size_t n, const double *x1, const double *x2,
                                   const double *const *primitive, double *viscosity);

/** What may stand for the index of a primitive variable in cucurv_scheme_add_relaxation(). Since 1.1. */
enum cucurv_variable {
  CUCURV_VARIABLE_TEMPERATURE = -1 /**< p / rho of a built-in ideal gas. */
};

/** Adds a source; there may be any number. Collective. */
CUCURV_API int cucurv_scheme_add_source(cucurv_scheme *scheme, cucurv_source_fn source, void *user);

/** Adds a source whose calls are costly, as an interpreter's are. It is asked once a stage, from the host's own thread,
 *  for all cells of the block in the order of a field. While a failed stage is examined it also gets smaller batches,
 *  as any source does. It keeps three copies of the field, and one more for each further source. Collective.
 *  Since 1.1. */
CUCURV_API int cucurv_scheme_add_block_source(cucurv_scheme *scheme, cucurv_source_fn source, void *user);

/** Adds a static potential, which is evaluated once, in this call, at time 0. Gravity acts on any physics with a
 *  density and momenta. In a static potential the sum of energy and potential energy is conserved to round-off.
 *  Collective. */
CUCURV_API int cucurv_scheme_add_potential(cucurv_scheme *scheme, cucurv_potential_fn potential, void *user);

/** Adds a potential that is evaluated anew at each stage. Collective. */
CUCURV_API int cucurv_scheme_add_moving_potential(cucurv_scheme *scheme, cucurv_potential_fn potential, void *user);

/** Adds a moving potential whose calls are costly. It is asked three times a stage, from the host's own thread: for all
 *  the block's faces across x1, all across x2, and all its barycentres. Collective. Since 1.1. */
CUCURV_API int cucurv_scheme_add_block_potential(cucurv_scheme *scheme, cucurv_potential_fn potential, void *user);

/** Adds uniform gravity, with a Cartesian @p acceleration (X, Y, Z). Collective.
 *  @retval CUCURV_ERROR_ARGUMENT if it is not along the axis of an axisymmetric grid. On another grid, if it is wholly
 *  along x3, or partly so where the physics has a third momentum; or if the mesh has one cell to a ring or shell. */
CUCURV_API int cucurv_scheme_add_uniform_gravity(cucurv_scheme *scheme, const double acceleration[3]);

/** Adds the potential -gm / sqrt(d^2 + softening^2), d being the distance from a Cartesian @p position. A mass that
 *  lies on the mesh needs some softening. Collective.
 *  @param gm the gravitational constant times the mass.
 *  @param position (X, Y, Z), not (x1, x2); it is fixed in the mesh's frame.
 *  @param softening a length, zero or more.
 *  @retval CUCURV_ERROR_ARGUMENT if it is off the axis of an axisymmetric grid, or out of the plane of another where
 *  the physics has a third momentum, or off the centre of a mesh that has one cell to a ring or shell. */
CUCURV_API int cucurv_scheme_add_point_mass(cucurv_scheme *scheme, double gm, const double position[3],
                                            double softening);

/** Sets the gravitational constant G, in the host's units. It has no default, and what needs it is refused until it is
 *  set. Collective. Since 1.1. */
CUCURV_API int cucurv_scheme_set_gravitational_constant(cucurv_scheme *scheme, double constant);

/** Gets the gravitational constant, which is 0 until set. Since 1.1. */
CUCURV_API int cucurv_scheme_get_gravitational_constant(const cucurv_scheme *scheme, double *constant);

/** Switches on self-gravity through a @p solver, in place of any other; NULL takes it away. gravity.h has some.
 *  Checkpoints record and check the @p name, which is 1 to 63 printable ASCII characters and is copied. @p release may
 *  be NULL; it is called when the solver is replaced or the scheme goes, but not if this call fails. Collective.
 *  Since 1.1. */
CUCURV_API int cucurv_scheme_set_self_gravity_callback(cucurv_scheme *scheme, const char *name,
                                                       cucurv_self_gravity_fn solver, cucurv_release_fn release,
                                                       void *user);

/** Gets the name of the self-gravity, borrowed until that is set again, or "" if there is none. Since 1.1. */
CUCURV_API int cucurv_scheme_get_self_gravity(const cucurv_scheme *scheme, const char **name);

/** Lets the mesh turn about the Z axis at the angular velocity @p omega. Velocities, momenta and energy are then those
 *  seen in that frame. The angular momentum of the inertial frame stays conserved to round-off. Collective.
 *  @param omega in radians per unit of time; a positive one turns from X towards Y. */
CUCURV_API int cucurv_scheme_set_rotating_frame(cucurv_scheme *scheme, double omega);

/** Gets the angular velocity of the frame, which is 0 until set. */
CUCURV_API int cucurv_scheme_get_rotating_frame(const cucurv_scheme *scheme, double *omega);

/** Makes an even Cartesian mesh a patch of a disk, which turns at @p omega at x1 = 0; x1 points outward. The gas feels
 *  the Coriolis force and the tidal potential -shear omega^2 x1^2. @p shear is -dln omega / dln r, 1.5 round a point
 *  mass. Velocities include the flow that balances these forces, v2 = -shear omega x1. The sides along x1 are
 *  ::CUCURV_BOUNDARY_SHEARING, or any that are not periodic. An @p omega of 0 takes the sheet away. Collective.
 *  Since 1.1.
 *  @retval CUCURV_ERROR_ARGUMENT on another grid, in a rotating frame, for a custom physics, or in the paper's
 *  variant. */
CUCURV_API int cucurv_scheme_set_shearing_sheet(cucurv_scheme *scheme, double omega, double shear);

/** Gets the angular velocity and the shear of the sheet, which are 0 if there is none. Since 1.1. */
CUCURV_API int cucurv_scheme_get_shearing_sheet(const cucurv_scheme *scheme, double *omega, double *shear);

/** Gives a built-in gas a constant kinematic @p viscosity, in place of any other; 0 takes it away. Collective.
 *  @param viscosity nu, in length^2 per time; the dynamic viscosity is rho nu. */
CUCURV_API int cucurv_scheme_set_viscosity(cucurv_scheme *scheme, double viscosity);

/** Gives a built-in gas the viscosity alpha (p / rho) / sqrt(gm / R^3), R being the distance from the Z axis, in place
 *  of any other. Collective.
 *  @param alpha Shakura and Sunyaev's, with the isothermal sound speed.
 *  @param gm that of the central mass. It sets the Keplerian frequency here, and adds no gravity. */
CUCURV_API int cucurv_scheme_set_alpha_viscosity(cucurv_scheme *scheme, double alpha, double gm);

/** Gives a built-in gas a viscosity by callback, in place of any other. Collective. */
CUCURV_API int cucurv_scheme_set_viscosity_callback(cucurv_scheme *scheme, cucurv_viscosity_fn viscosity, void *user);

/** Lets @p n primitive variables relax towards their targets: dq/dt = -rate (q - target). This is exact at any rate,
 *  and does not limit the step. The other primitive variables stay, but a built-in ideal gas keeps its temperature
 *  unless that or its pressure has a target. What is added is booked in ::CUCURV_ACCOUNT_RELAXATION. There may be any
 *  number of relaxations. Collective. Since 1.1.
 *  @param rate `double[j][i]`, zero or more; it is copied.
 *  @param n the number of variables.
 *  @param variables the index of each, or ::CUCURV_VARIABLE_TEMPERATURE.
 *  @param targets `double[n][j][i]`, in the mesh's frame; they are copied.
 *  @retval CUCURV_ERROR_ARGUMENT naming the first cell whose rate or target is not finite, or out of range. */
CUCURV_API int cucurv_scheme_add_relaxation(cucurv_scheme *scheme, const double *rate, size_t n, const int *variables,
                                            const double *targets);

/** Lets a built-in ideal gas cool as optically thin gas does: d(p / (gamma - 1))/dt = -rho^2 loss(p / rho). Between the
 *  @p n rows of the table the loss is a power law, or linear where one of the two @p losses is zero. Above the table
 *  the last law goes on, and below it nothing cools. This is exact at any rate, and does not limit the step. The table
 *  is copied, and what it takes is booked in ::CUCURV_ACCOUNT_COOLING. There may be any number. Collective. Since 1.1.
 *  @param temperatures `double[n]`, as p / rho, which is k T / (mu m_H); not in kelvin.
 *  @param losses `double[n]`; rho^2 times a loss is energy per unit of volume and time.
 *  @retval CUCURV_ERROR_ARGUMENT naming the first row, from 0, that is not finite, whose loss is negative, or whose
 *  temperature is not positive and above the one before; or if there are fewer than two. */
CUCURV_API int cucurv_scheme_add_cooling(cucurv_scheme *scheme, size_t n, const double *temperatures,
                                         const double *losses);

/** Adds a source that advances cells by its own means, over half of each step before the gas moves and half after.
 *  Floors and checks follow it, and what it adds is booked in ::CUCURV_ACCOUNT_SPLIT_SOURCES. A half may be asked for
 *  again, with another duration, so the callback must keep nothing from call to call. There may be any number.
 *  Collective. Since 1.1. */
CUCURV_API int cucurv_scheme_add_split_source(cucurv_scheme *scheme, cucurv_split_source_fn source, void *user);

#ifdef __cplusplus
}
#endif

#endif
