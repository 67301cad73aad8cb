/* The sides of an axisymmetric mesh, as curves in the meridional plane. */
#ifndef CCV_GRAVITY_OUTLINE_H
#define CCV_GRAVITY_OUTLINE_H

#include "gravity/solver.h"

struct ccv_point {
  double r, z;
};

/* Each face is some pieces of parabolas, through three points each. */
struct ccv_outline {
  ptrdiff_t faces, pieces; /* the pieces are those of one face */
  struct ccv_point *point;
  double *area; /* of each face, by the midpoint rule */
  double sense; /* 1 if it runs anticlockwise round the mesh, and -1 if not */
};

static inline double ccv_length(struct ccv_point a) { return sqrt(a.r * a.r + a.z * a.z); }

static inline double ccv_distance(struct ccv_point a, struct ccv_point b) {
  return ccv_length((struct ccv_point){a.r - b.r, a.z - b.z});
}

static inline struct ccv_point ccv_image(struct ccv_point point) { return (struct ccv_point){point.r, -point.z}; }

static inline ptrdiff_t ccv_outline_points(const struct ccv_outline *outline) {
  return 2 * outline->faces * outline->pieces + 1;
}

/* Traces the sides, in the solver's pool for the set-up. */
int ccv_outlines_create(struct ccv_outline outline[4], struct ccv_solver *solver);
/* The point so many faces from the side's start. Also gives the outward normal, as long as a face there. */
struct ccv_point ccv_outline_at(const struct ccv_outline *outline, double place, struct ccv_point *normal);
/* The angle between the chords of a face and of the one before it. */
double ccv_outline_bend(const struct ccv_outline *outline, ptrdiff_t face);

#endif
