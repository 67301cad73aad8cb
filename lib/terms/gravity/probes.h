/* How a mesh lies in space, from points that are spread over all of it, the same on every block. */
#ifndef CCV_PROBES_H
#define CCV_PROBES_H

#include "mesh/mesh.h"

enum { CCV_PROBES_A_SIDE = 5, CCV_PROBES = CCV_PROBES_A_SIDE * CCV_PROBES_A_SIDE };
struct ccv_probes {
  double x[2][CCV_PROBES], h[3][CCV_PROBES], position[3][CCV_PROBES], basis[3][3][CCV_PROBES];
};

/* Relative; it forgives the rounding of a direction or a place that the host has computed. */
#define CCV_MISALIGNMENT 1e-9

/* In radians. A single cell that bends by more is no thin strip, and one point cannot stand for it. */
#define CCV_STRIP_BEND 0.1

static inline double ccv_length(const double vector[3]) { return hypot(hypot(vector[0], vector[1]), vector[2]); }

int ccv_place_probes(const cucurv_mesh *mesh, struct ccv_probes *probes);
/* 1 if a coordinate is the azimuth about the Z axis, -1 if it is its negative, and otherwise 0. */
int ccv_azimuth_sense(const struct ccv_probes *probes, int direction);
/* Whether the way to a point, or else a vector, has a part along a coordinate anywhere. */
bool ccv_points_along(const struct ccv_probes *probes, const double given[3], bool is_point, int direction);
/* Whether the mesh has one cell along a direction, which bends by more than an angle. */
bool ccv_is_one_bent_cell(const cucurv_mesh *mesh, const struct ccv_probes *probes, int direction, double angle);
/* Refuses a Cartesian vector that is not finite. */
int ccv_require_finite(const double vector[3], const char *name);

#endif
