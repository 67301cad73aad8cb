/** @file
 *  Bodies: planets, moons, a binary. They move under the point masses, each other and, if asked, the gas; and the gas
 *  feels them. Vectors are Cartesian (X, Y, Z), and in the mesh's frame.
 *
 *  A body's mass, position and velocity belong to the state. So cucurv_scheme_compute_rhs() and
 *  cucurv_scheme_compute_stable_step(), which have no state, refuse a scheme that has bodies. */
#ifndef CUCURV_BODIES_H
#define CUCURV_BODIES_H

#include <cucurv/base.h>

#ifdef __cplusplus
extern "C" {
#endif

/** Adds a body, and gives its index, which counts from 0. Each state, also one that exists already, starts with this
 *  @p gm, which may be 0, and with this @p position and @p velocity. The gas feels the potential -gm / sqrt(d^2 +
 *  softening^2), on top of any equilibrium. The @p softening acts only between the body and the gas. Collective.
 *  Since 1.1.
 *  @param gm the gravitational constant times the mass.
 *  @param position,velocity (X, Y, Z), in the mesh's frame.
 *  @param softening a length. Where the body lies in the gas, it must be at least half the longer side of the cell
 *  there; otherwise steps and forces are refused, unless the body has no mass and does not feel the gas.
 *  @param[out] body its index.
 *  @retval CUCURV_ERROR_ARGUMENT if there are 64 already; if it leaves the axis of an axisymmetric grid; or if it
 *  leaves the plane of another where the physics has a third momentum. */
CUCURV_API int cucurv_scheme_add_body(cucurv_scheme *scheme, double gm, const double position[3],
                                      const double velocity[3], double softening, size_t *body);

/** Gets the number of bodies. Since 1.1. */
CUCURV_API int cucurv_scheme_get_body_count(const cucurv_scheme *scheme, size_t *count);

/** Gets a body's softening length, as it was given. Since 1.1. */
CUCURV_API int cucurv_scheme_get_body_softening(const cucurv_scheme *scheme, size_t body, double *softening);

/** Lets a body's softening follow the disk's scale height. At a distance r from the origin it is then the given
 *  softening times (r / @p radius)^(1 + @p flaring_index). Since 1.2.
 *  @param radius where the given softening holds. The default, 0, keeps that everywhere.
 *  @param flaring_index the power of r in the aspect ratio, from -1 to 1. */
CUCURV_API int cucurv_scheme_set_body_softening_law(cucurv_scheme *scheme, size_t body, double radius,
                                                    double flaring_index);

/** Gets how a body's softening follows the scale height. Since 1.2. */
CUCURV_API int cucurv_scheme_get_body_softening_law(const cucurv_scheme *scheme, size_t body, double *radius,
                                                    double *flaring_index);

/** Leaves the gas near a body out of the force on it. Gas counts in full beyond so many @p hill_radii, and not at all
 *  within half as many. The default, 0, leaves nothing out. All the gas still feels the body. The force is refused
 *  unless there is a shearing sheet, or a point mass or another body that is at least as heavy. Since 1.2. */
CUCURV_API int cucurv_scheme_set_body_hill_taper(cucurv_scheme *scheme, size_t body, double hill_radii);

/** Gets the extent of a body's taper. Since 1.2. */
CUCURV_API int cucurv_scheme_get_body_hill_taper(const cucurv_scheme *scheme, size_t body, double *hill_radii);

/** Lets a body's mass grow from nothing at time 0 to its whole gm at @p growth_time, as sin^2(pi t / 2 growth_time).
 *  The default, 0, gives it all its mass at all times. Since 1.1. */
CUCURV_API int cucurv_scheme_set_body_growth_time(cucurv_scheme *scheme, size_t body, double growth_time);

/** Gets the time in which a body's mass grows. Since 1.1. */
CUCURV_API int cucurv_scheme_get_body_growth_time(const cucurv_scheme *scheme, size_t body, double *growth_time);

/** Lets the gas pull on a body, which is off by default. A step is then refused until
 *  cucurv_scheme_set_gravitational_constant() has been called. Since 1.1. */
CUCURV_API int cucurv_scheme_set_body_feels_gas(cucurv_scheme *scheme, size_t body, int on);

/** Gets whether the gas pulls on a body. Since 1.1. */
CUCURV_API int cucurv_scheme_get_body_feels_gas(const cucurv_scheme *scheme, size_t body, int *on);

/** Switches the indirect term, which is off by default: the mesh's origin then follows the point mass there. The gas
 *  and the bodies then lose the acceleration that the bodies give to that mass. Whatever feels the gas also loses the
 *  one that the gas gives to it: such a body, and under self-gravity the gas. If there are bodies or self-gravity, a
 *  step is refused unless there is such a mass. Collective. Since 1.1. */
CUCURV_API int cucurv_scheme_set_indirect_term(cucurv_scheme *scheme, int on);

/** Gets whether the indirect term is switched on. Since 1.1. */
CUCURV_API int cucurv_scheme_get_indirect_term(const cucurv_scheme *scheme, int *on);

/** Sets a body, between steps: for a restart, for accretion, or from the host's own N-body code. @p gm is that of the
 *  grown body. It is refused as in cucurv_scheme_add_body(). Since 1.1. */
CUCURV_API int cucurv_state_set_body(cucurv_state *state, size_t body, double gm, const double position[3],
                                     const double velocity[3]);

/** Gets a body, exactly, as cucurv_state_set_body() takes it. Since 1.1. */
CUCURV_API int cucurv_state_get_body(const cucurv_state *state, size_t body, double *gm, double position[3],
                                     double velocity[3]);

/** Computes the force of the gas on a body, as the body feels it or would: with mirror images of the gas, with its Hill
 *  taper, and for a planet in a disk without self-gravity, less the axisymmetric pull in the plane. It needs no
 *  gravitational constant, and holds no indirect term. On an axisymmetric grid it is that of the whole turn about the
 *  axis. Collective. Since 1.1. */
CUCURV_API int cucurv_state_compute_body_force(const cucurv_state *state, size_t body, double force[3]);

/** Computes the force of a body on all the gas of the mesh. It is minus that of cucurv_state_compute_body_force(),
 *  but with no image, no taper and nothing left out. Collective. Since 1.2. */
CUCURV_API int cucurv_state_compute_force_on_gas(const cucurv_state *state, size_t body, double force[3]);

#ifdef __cplusplus
}
#endif

#endif
