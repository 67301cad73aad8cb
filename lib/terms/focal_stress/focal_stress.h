/* The viscous stress on a mesh with a focus, where differences of local components tell nothing.
 *
 * The strain comes from differences of Cartesian components between barycentres, and is exact for a velocity that is
 * linear in position. The stress acts on the chords between the corners. Those close round each cell, so a uniform
 * stress exerts no force. */
#ifndef CCV_FOCAL_STRESS_H
#define CCV_FOCAL_STRESS_H

#include "row/frames.h"
#include "row/term.h"
#include "terms/focus/focus.h"

/* Adding a direction or a component to a numbered name gives that one's. */
enum ccv_focal_term {
  CCV_FOCAL_CORNER_1, /* the lower corner's Cartesian coordinates */
  CCV_FOCAL_CORNER_2,
  CCV_FOCAL_CORNER_H3,
  CCV_FOCAL_HOOP_1, /* the gradient of ln h3, in Cartesian components */
  CCV_FOCAL_HOOP_2,
  CCV_FOCAL_SHEARS_1, /* 1 if shear acts through the lower face, and else 0 */
  CCV_FOCAL_SHEARS_2,
  CCV_FOCAL_WORKS_1, /* likewise, if the gas moves there, so that the stress in the plane does work */
  CCV_FOCAL_WORKS_2,
  CCV_FOCAL_TERMS
};

/* The lines that the passes keep for a row. */
enum ccv_focal_line {
  CCV_FOCAL_VELOCITY_1, /* Cartesian */
  CCV_FOCAL_VELOCITY_2,
  CCV_FOCAL_OMEGA,
  CCV_FOCAL_MU,
  CCV_FOCAL_STRAIN_33,
  CCV_FOCAL_FORCE, /* on the lower faces, by their direction and then by Cartesian component */
  CCV_FOCAL_LINES = CCV_FOCAL_FORCE + 4
};

/* A row, as the passes see it. Each table starts at its first cell, and has the next row `pitch` further on. */
struct ccv_focal_row {
  const double *term[CCV_FOCAL_TERMS], *centre[2];
  ptrdiff_t pitch;
  struct ccv_angles angles;
  double *lines[3]; /* of the row below, of this one, and of that above */
};

/* tables.c */
/* Fills the terms that follow from the mesh. It calls the host. */
int ccv_tabulate_focal_terms(const cucurv_mesh *mesh, const struct ccv_frames *frames, struct ccv_table *term);
/* Fills those that follow from the boundaries. */
void ccv_mark_focal_sides(const struct ccv_model *model, struct ccv_table *term);
/* Gives the ghost cell beyond a face of a side the real one's velocities along it. The last two are their lines. */
void ccv_mirror_focal_lines(const struct ccv_frames *frames, const struct ccv_table *term, int side, ptrdiff_t face,
                            const double *real, double *ghost);
struct ccv_focal_row ccv_focal_row(const struct ccv_frames *frames, const struct ccv_table *term, struct ccv_run run);

/* They are described in passes.c. */
struct ccv_focal_passes {
  void (*derive_lines)(const struct ccv_row *row, const struct ccv_focal_row *focal);
  void (*add_flux)(const struct ccv_row *row, const struct ccv_focal_row *focal, const struct ccv_faces *faces);
  void (*add_source)(const struct ccv_row *row, const struct ccv_focal_row *focal);
};
CCV_DECLARE_PASSES(focal_passes);

#endif
