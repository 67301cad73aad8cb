/** @file
 *  What lies beyond the sides of a scheme's mesh. A later call replaces an earlier one where they overlap. */
#ifndef CUCURV_BOUNDARY_H
#define CUCURV_BOUNDARY_H

#include <cucurv/base.h>

#ifdef __cplusplus
extern "C" {
#endif

/** A side of the whole mesh. */
enum cucurv_side {
  CUCURV_SIDE_X1_LOWER = 0, /**< Where x1 is least. */
  CUCURV_SIDE_X1_UPPER = 1, /**< Where x1 is greatest. */
  CUCURV_SIDE_X2_LOWER = 2, /**< Where x2 is least. */
  CUCURV_SIDE_X2_UPPER = 3  /**< Where x2 is greatest. */
};

/** A boundary condition. */
enum cucurv_boundary {
  CUCURV_BOUNDARY_OUTFLOW = 0,  /**< No gradient; gas may leave or enter. */
  CUCURV_BOUNDARY_WALL = 1,     /**< An impermeable wall along which gas slips, or a plane of symmetry. */
  CUCURV_BOUNDARY_AXIS = 2,     /**< The axis of symmetry. */
  CUCURV_BOUNDARY_PERIODIC = 3, /**< The opposite side, which must be periodic too and have the same scale factors. */
  CUCURV_BOUNDARY_NO_SLIP = 4,  /**< A wall at rest, to which viscous gas sticks. */
  CUCURV_BOUNDARY_DIODE = 5,    /**< Outflow that lets nothing back in. */
  CUCURV_BOUNDARY_POLE = 6,   /**< A whole side that is one point, as a polar grid's origin: flow passes through to the
                                 cells opposite. The other coordinate is periodic, once round. */
  CUCURV_BOUNDARY_INFLOW = 7, /**< A fixed state outside. */
  CUCURV_BOUNDARY_FAR_FIELD = 8, /**< Sound leaves; what enters comes from a fixed state far away. For a custom physics
                                    it acts as ::CUCURV_BOUNDARY_INFLOW. */
  CUCURV_BOUNDARY_CALLBACK = 9,  /**< A ::cucurv_boundary_fn. */
  CUCURV_BOUNDARY_SHEARING = 10  /**< Both whole sides along x1 of a shearing sheet: periodic, and sliding past each
                                    other. They line up at time 0. x2 is periodic. Since 1.1. */
};

/** Gives the primitive variables of @p n ghost cells beyond a ::cucurv_side, at the stage's @p time. There are two
 *  layers, or three with a reconstruction of high order; (x1, x2) are the ghost cells' own centres, outside the mesh.
 *  @p inner holds, for each, the cell of which it is the mirror image, and @p ghost arrives as a copy of that. It is
 *  called from the host's own thread.
 *  @param inner `inner[k][c]` is primitive variable k of the cell that ghost cell c mirrors.
 *  @param[in,out] ghost `ghost[k][c]`, likewise. */
typedef int (*cucurv_boundary_fn)(void *user, int side, double time, size_t n, const double *x1, const double *x2,
                                  const double *const *inner, double *const *ghost);

/** Sets a whole ::cucurv_side to a ::cucurv_boundary that needs no data. A side left unset is an error at first use. */
CUCURV_API int cucurv_scheme_set_boundary(cucurv_scheme *scheme, int side, int boundary);

/** Sets the faces of a side whose middles lie between @p from and @p to, in the coordinate that runs along it. Either
 *  may be infinite. Periodic or shearing sides and poles cannot be parts. */
CUCURV_API int cucurv_scheme_set_boundary_part(cucurv_scheme *scheme, int side, double from, double to, int boundary);

/** Sets a part of a side, or with infinite limits all of it, to ::CUCURV_BOUNDARY_INFLOW or
 *  ::CUCURV_BOUNDARY_FAR_FIELD. @p primitive has one value for each variable, and is copied. Collective.
 *  @param from,to the range along the side: of x2 on a side across x1, and of x1 on a side across x2. Either may be
 *  infinite.
 *  @param primitive the state outside, with velocities along the grid's unit vectors; tracers come last. */
CUCURV_API int cucurv_scheme_set_boundary_state(cucurv_scheme *scheme, int side, double from, double to, int boundary,
                                                const double *primitive);

/** Sets a part of a side, or with infinite limits all of it, to a callback. Collective.
 *  @param from,to the range along the side: of x2 on a side across x1, and of x1 on a side across x2. Either may be
 *  infinite.
 *  @param user is passed to the callback, and may be NULL. It must stay valid while the scheme can call back. */
CUCURV_API int cucurv_scheme_set_boundary_callback(cucurv_scheme *scheme, int side, double from, double to,
                                                   cucurv_boundary_fn callback, void *user);

/** Gets the faces, from @p first up to but without @p end, that a part of a side covers. They are counted along the
 *  whole mesh. A callback is not called again once all its faces are set anew, and its data may then be freed.
 *  Since 1.2.
 *  @retval CUCURV_ERROR_ARGUMENT if no face has its middle between @p from and @p to. */
CUCURV_API int cucurv_scheme_get_boundary_faces(const cucurv_scheme *scheme, int side, double from, double to,
                                                size_t *first, size_t *end);

/** Gets the ::cucurv_boundary of a side's @p face, counted along the whole mesh, or -1 if it is not set. */
CUCURV_API int cucurv_scheme_get_boundary(const cucurv_scheme *scheme, int side, size_t face, int *boundary);

/** Gets how much of each conserved variable enters through a side per unit of time, as the last call of
 *  cucurv_scheme_compute_rhs() found it; zero before the first. With it a host's own time stepper can keep a budget.
 *  Collective.
 *  @param[out] rates `double[variables]`, tracers included. They are per unit of x3, and an outflow is negative. */
CUCURV_API int cucurv_scheme_get_boundary_rates(const cucurv_scheme *scheme, int side, double *rates);

#ifdef __cplusplus
}
#endif

#endif
