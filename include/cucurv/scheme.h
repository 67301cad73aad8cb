/** @file
 *  The central-upwind scheme, which turns cell averages into their rate of change. */
#ifndef CUCURV_SCHEME_H
#define CUCURV_SCHEME_H

#include <cucurv/base.h>

#ifdef __cplusplus
extern "C" {
#endif

/** Which form of the scheme runs. */
enum cucurv_variant {
  CUCURV_VARIANT_BALANCED = 0, /**< Recommended: well balanced, positive, and conserves angular momentum. */
  CUCURV_VARIANT_PAPER = 1     /**< As Illenseer and Duschl published it. */
};

/** The numerical flux. */
enum cucurv_flux {
  CUCURV_FLUX_CENTRAL_UPWIND = 0, /**< Two waves; the default. */
  /** Sharper contact and shear waves: HLLC for the built-in gases, and the anti-diffusion of Kurganov and Lin for a
   *  custom physics. HLLC has two weaknesses: a strong shock that lies along the grid breaks up (the carbuncle), and
   *  its error grows as the Mach number falls. */
  CUCURV_FLUX_CONTACT = 1,
  /** The low-dissipation HLLC of Minoshima and Miyoshi, which is as sharp and has neither weakness. It needs a built-in
   *  gas, the balanced variant and the midpoint rule. Since 1.1. */
  CUCURV_FLUX_LHLLC = 2
};

/** How the states at a cell's faces follow from the averages. The two of high order take five cells along each
 *  direction. They are of fifth order for linear waves, and otherwise of second order with a far smaller error.
 *  Since 1.1. */
enum cucurv_reconstruction {
  CUCURV_RECONSTRUCTION_LINEAR = 0, /**< A limited slope; the default. */
  CUCURV_RECONSTRUCTION_WENOZ = 1,  /**< WENO-Z, of Borges and others: the smoother at shocks. */
  CUCURV_RECONSTRUCTION_MP5 = 2     /**< MP5, of Suresh and Huynh: the faster, and it damps least. */
};

/** Creates a scheme of a ::cucurv_variant. Its four sides must be set before it is used. The environment variable
 *  `CUCURV_KERNEL` (baseline, avx2 or avx512) overrides the pick of the widest kernel that the CPU runs. Collective.
 *  @param mesh,physics the scheme takes its own references, so the caller may destroy them afterwards. The physics can
 *  then no longer be changed.
 *  @param[out] scheme the caller destroys it. */
CUCURV_API int cucurv_scheme_create(cucurv_mesh *mesh, cucurv_physics *physics, int variant, cucurv_scheme **scheme);

/** Sets how steep the limiter lets a slope be: 1 is minmod, 2 the monotonized-central limit. The default is 1.3.
 *  @retval CUCURV_ERROR_ARGUMENT if @p theta is outside [1, 2]. */
CUCURV_API int cucurv_scheme_set_theta(cucurv_scheme *scheme, double theta);

/** Sets the ::cucurv_flux.
 *  @retval CUCURV_ERROR_ARGUMENT if the scheme lacks what the flux needs. */
CUCURV_API int cucurv_scheme_set_flux(cucurv_scheme *scheme, int flux);

/** Sets the ::cucurv_reconstruction. One of high order needs the balanced variant, the midpoint rule, and blocks of at
 *  least three cells along a direction that is split. A boundary callback then fills three layers of ghost cells, and
 *  theta acts only in cells that fall back to the linear reconstruction. Step it with a method of third order or more.
 *  Collective. Since 1.1.
 *  @retval CUCURV_ERROR_ARGUMENT if the scheme lacks what the reconstruction needs. */
CUCURV_API int cucurv_scheme_set_reconstruction(cucurv_scheme *scheme, int reconstruction);

/** Sets the number of threads, at most 1024. It is 1 until set, and 0 takes OpenMP's default. A library built without
 *  OpenMP runs on one. Results do not depend on it. Collective. */
CUCURV_API int cucurv_scheme_set_threads(cucurv_scheme *scheme, int threads);

/** Gives the balanced variant a dense field of primitive variables to hold to round-off, or NULL for none. The scheme
 *  then reconstructs departures from it. It should balance the fluxes, the geometric source, static gravity and the
 *  rotating frame; see cucurv_scheme_compute_imbalance(). Boundaries, source callbacks, moving potentials and viscosity
 *  act on top of it. It is copied. Collective.
 *  @param primitive `double[variable][j][i]`, without ghost cells, at the barycentres; on a block, its own cells. */
CUCURV_API int cucurv_scheme_set_equilibrium(cucurv_scheme *scheme, const double *primitive);

/** Keeps a primitive variable, the density or the pressure, at or above a positive @p value after each stage; 0 takes
 *  the floor away. There is none until set. What floors add goes to ::CUCURV_ACCOUNT_FLOORS. A cell keeps its other
 *  primitive variables, so the mass that it gets has its velocity, and no heat.
 *  @param variable the index of the density or the pressure among the primitive variables, from 0. */
CUCURV_API int cucurv_scheme_set_floor(cucurv_scheme *scheme, size_t variable, double value);

/** Switches the entropy rescue of the balanced variant's ideal gas, which is on by default. Where first-order fluxes
 *  and shorter steps both leave a cell without pressure, it takes the lowest entropy that the cell and its neighbours
 *  had. The energy that this adds goes to ::CUCURV_ACCOUNT_ENTROPY_RESCUE. */
CUCURV_API int cucurv_scheme_set_entropy_rescue(cucurv_scheme *scheme, int on);

/** Gets the scheme's mesh, borrowed. */
CUCURV_API int cucurv_scheme_get_mesh(const cucurv_scheme *scheme, cucurv_mesh **mesh);

/** Gets the scheme's physics, borrowed. */
CUCURV_API int cucurv_scheme_get_physics(const cucurv_scheme *scheme, cucurv_physics **physics);

/** Gets the ::cucurv_variant. */
CUCURV_API int cucurv_scheme_get_variant(const cucurv_scheme *scheme, int *variant);

/** Gets the limiter's theta. */
CUCURV_API int cucurv_scheme_get_theta(const cucurv_scheme *scheme, double *theta);

/** Gets the ::cucurv_flux. */
CUCURV_API int cucurv_scheme_get_flux(const cucurv_scheme *scheme, int *flux);

/** Gets the ::cucurv_reconstruction. Since 1.1. */
CUCURV_API int cucurv_scheme_get_reconstruction(const cucurv_scheme *scheme, int *reconstruction);

/** Gets the number of threads that the scheme asks OpenMP for. */
CUCURV_API int cucurv_scheme_get_threads(const cucurv_scheme *scheme, int *threads);

/** Gets the floor of a primitive variable, or 0 if it has none. */
CUCURV_API int cucurv_scheme_get_floor(const cucurv_scheme *scheme, size_t variable, double *value);

/** Gets whether the entropy rescue is switched on. */
CUCURV_API int cucurv_scheme_get_entropy_rescue(const cucurv_scheme *scheme, int *on);

/** Gets the name of the kernel in use: "baseline", "avx2" or "avx512". */
CUCURV_API int cucurv_scheme_get_kernel(const cucurv_scheme *scheme, const char **name);

/** Computes the right-hand side du/dt for the host's own time stepper. Both are dense fields, and they do not overlap.
 *  Floors and rescues belong to a step, and do not act here. After a failure @p rate holds nothing of use. Collective.
 *  @param time is passed to the callbacks of boundaries, sources and potentials.
 *  @param conserved `double[variable][j][i]`, without ghost cells.
 *  @param[out] rate du/dt, in the same layout.
 *  @retval CUCURV_ERROR_UNPHYSICAL if a cell is not admissible, or a callback asks for a shorter step. */
CUCURV_API int cucurv_scheme_compute_rhs(cucurv_scheme *scheme, double time, const double *conserved, double *rate);

/** Computes the forward Euler step at a Courant number @p cfl, within the limits of viscosity and source callbacks. It
 *  is INFINITY where nothing moves. Collective. */
CUCURV_API int cucurv_scheme_compute_stable_step(cucurv_scheme *scheme, double time, const double *conserved,
                                                 double cfl, double *dt);

/** Gives up the caller's reference to a scheme. */
CUCURV_API void cucurv_scheme_destroy(cucurv_scheme *scheme);

#ifdef __cplusplus
}
#endif

#endif
