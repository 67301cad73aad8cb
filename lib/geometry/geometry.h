/* A geometry is its callbacks. The built-in ones keep the data of theirs in the handle. */
#ifndef CCV_GEOMETRY_H
#define CCV_GEOMETRY_H

#include "base/error.h"
#include "base/references.h"

#include <cucurv/geometry.h>

struct ccv_spacing {
  int kind;
  double length; /* the factor before exp(s) or sinh(s) */
  cucurv_stretch_fn callback;
  void *user;
};

struct cucurv_geometry {
  ccv_references references;
  cucurv_scale_fn scale;
  cucurv_position_fn position; /* is given at most CCV_CHUNK points */
  void *scale_user, *position_user;
  double length; /* a spheroid's focal distance */

  struct ccv_spacing spacing[2]; /* of its meshes */
  struct ccv_spacing stretch[2]; /* from its coordinates to those of its base */
  cucurv_geometry *base;         /* of a spaced or stretched geometry */
};

/* The most points that are worked on at once. */
enum { CCV_CHUNK = 256 };

static inline size_t ccv_chunk_from(size_t first, size_t n) { return n - first < CCV_CHUNK ? n - first : CCV_CHUNK; }

/* Finds x and dx/ds at n values of s. Returns what the host's function did, if there is one. */
int ccv_apply_spacing(const struct ccv_spacing *spacing, size_t n, const double *s, double *x, double *derivative);

/* Coordinates s in place of a geometry's x. Both functions get the owner, and at most a chunk of points. */
struct ccv_substitution {
  const void *owner;
  int (*map)(const void *owner, int direction, size_t n, const double *s, double *x, double *derivative);
  int (*scale_in_x)(const void *owner, size_t n, const double *x1, const double *x2, double *scale); /* double[3][n] */
};

/* The scale factors of s, by the chain rule. Returns the first result of either function that is not 0. */
int ccv_substituted_scale_factors(struct ccv_substitution substitution, size_t n, const double *s1, const double *s2,
                                  double *const scale[3]);

enum ccv_axis { CCV_X, CCV_Y, CCV_Z };

/* Both callbacks get the new handle as their user data. */
int ccv_geometry_create_built_in(cucurv_scale_fn scale, cucurv_position_fn position, double length,
                                 cucurv_geometry **geometry);

/* For a position callback: point k lies at (r, z) in the XZ plane, with the unit vectors along x1 and x2 given as
 * (r, z) components of any length. Where both vanish, at a focus, any pair serves. */
void ccv_place_in_meridian(size_t k, const double at[2], const double along_1[2], const double along_2[2],
                           double *const *position, double *const *basis);

/* For each point the components along x1, x2 and x3, as double[3][n], of Z x position: the velocity of a rigid rotation
 * about the Z axis at unit angular velocity. The geometry has positions. */
int ccv_geometry_rotation(const cucurv_geometry *geometry, size_t n, const double *x1, const double *x2,
                          double *velocity);

/* Refuses what needs positions, if the geometry has none. */
int ccv_geometry_require_positions(const cucurv_geometry *geometry, const char *purpose);

#endif
