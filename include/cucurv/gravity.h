/** @file
 *  Solvers for the gas's own gravity: the library libcucurv-gravity.
 *
 *  Each call replaces the scheme's self-gravity, through cucurv_scheme_set_self_gravity_callback(). It needs the
 *  gravitational constant to be set, and follows later changes of it. It refuses a grid or sides that do not suit with
 *  ::CUCURV_ERROR_ARGUMENT, and at once what would not fit with ::CUCURV_ERROR_MEMORY. All are collective. */
#ifndef CUCURV_GRAVITY_H
#define CUCURV_GRAVITY_H

#include <cucurv/base.h>

#ifdef __cplusplus
extern "C" {
#endif

/** Sets the gravity of a body that is symmetric about the Z axis, with vacuum beyond the mesh and in any hole of it.
 *  The geometry has positions, and x3 is the azimuth. With @p mirror the gas has an image in the plane Z = 0, which the
 *  mesh may touch but not cross. A mesh that is one cell wide stands for whole spheres, endless cylinders or endless
 *  planes, and is refused if its faces are none of these. Since 1.1. */
CUCURV_API int cucurv_scheme_set_axisymmetric_gravity(cucurv_scheme *scheme, int mirror);

/** Sets the gravity of a thin disk, whose density is a mass per area. The grid is polar, with any spacing in r, and x2
 *  goes evenly once round, or has one cell. Masses at r and r' attract with the softening length
 *  @p softening sqrt(r r'), which may be zero. A logarithmic grid is the fastest, and needs the least memory.
 *  Since 1.1.
 *  @param softening has no dimension: it is the softening length over the radius. */
CUCURV_API int cucurv_scheme_set_thin_disk_gravity(cucurv_scheme *scheme, double softening);

/** Sets the gravity of a periodic, even Cartesian box that is infinite along x3. The mean density is subtracted (the
 *  Jeans swindle), and the mean potential is zero. The sides along x1 may be shearing. Since 1.1. */
CUCURV_API int cucurv_scheme_set_periodic_gravity(cucurv_scheme *scheme);

/** Is cucurv_scheme_set_periodic_gravity() for a thin sheet, whose density is a mass per area. Since 1.1. */
CUCURV_API int cucurv_scheme_set_thin_sheet_gravity(cucurv_scheme *scheme);

#ifdef __cplusplus
}
#endif

#endif
