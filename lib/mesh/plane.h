/* The grid's plane in Cartesian coordinates. The first is X, and the second is to it as x2 is to x1. */
#ifndef CCV_PLANE_H
#define CCV_PLANE_H

#include "mesh/mesh.h"

struct ccv_plane {
  double second_axis[3];
};

/* A point, and the angle by which local components are turned there to give Cartesian ones. */
struct ccv_local_frame {
  double at[2], cosine, sine;
};

/* plane.c */
int ccv_find_plane(const cucurv_mesh *mesh, struct ccv_plane *plane);
/* At up to CCV_CHUNK points. Clears `is_flat`, unless it is NULL, if X leaves the grid's plane at one of them. */
int ccv_find_frames(const cucurv_geometry *geometry, const struct ccv_plane *plane, ptrdiff_t n, const double *x1,
                    const double *x2, struct ccv_local_frame *frames, bool *is_flat);

/* focus.c */
/* Finds the plane too. Collective. */
int ccv_look_for_focus(const cucurv_mesh *mesh, struct ccv_plane *plane, bool *is_near);

#endif
