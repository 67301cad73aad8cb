/* Near a focus of a spheroidal grid the unit vectors turn by a right angle within a cell, however fine the grid is. The
 * components of a uniform wind are then not resolved, and the focus would stand in its way like an obstacle.
 *
 * So on such a grid the velocity is reconstructed in Cartesian components, and the momenta lose the error that their
 * geometric source would have in a wind of the cell's own velocity. */
#ifndef CCV_FOCUS_H
#define CCV_FOCUS_H

#include "kernel/kernel.h"
#include "row/frames.h"

struct ccv_focus {
  struct ccv_frames frames;
  bool is_found; /* the mesh has a focus, and the tables are full */
  bool is_idle;  /* the limiter would treat the two ends of a period differently */
};

/* Along a row, the cosine and the sine of the angle by which local components are turned to give Cartesian ones. */
struct ccv_angle {
  const double *cosine, *sine;
};

/* At the barycentres, and by direction at the lower and the upper faces. */
struct ccv_angles {
  struct ccv_angle centre, face[2][2];
};

/* The lines of the two components in the plane. */
struct ccv_pair {
  double *along[2];
};

/* NULL if the scheme has no focus to treat. */
const struct ccv_focus *ccv_focus_of(const struct ccv_model *model);
struct ccv_angles ccv_focus_angles(const struct ccv_frames *frames, struct ccv_run run);

struct ccv_focus_passes {
  /* For cells `first` up to `end`. A sign of -1 turns the other way. */
  void (*turn)(struct ccv_angle angle, double sign, ptrdiff_t first, ptrdiff_t end, struct ccv_pair vector);
  void (*correct_rates)(const struct ccv_cells *cells, const struct ccv_angles *angles, const double *density,
                        struct ccv_pair velocity, struct ccv_pair rate);
};
CCV_DECLARE_PASSES(focus_passes);

#endif
