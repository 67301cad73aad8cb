/* Shearing-periodic sides (Hawley, Gammie and Balbus 1995). They are periodic along x1, but the gas beyond the lower
 * side moves along x2 faster than the gas of which it is the image, and so the two sides slide past each other. */
#ifndef CCV_SHEARING_H
#define CCV_SHEARING_H

#include "boundary/boundary.h"

/* What lies along the two sides, for every row of the whole mesh. Each block holds all of it. */
struct ccv_shearing {
  struct ccv_pool pool;
  double *cells;         /* the reconstructed variables inside each side, at the last filling of the ghost cells */
  double *flux;          /* through each side, as the sweep finds it there from the ghost cells */
  double *matched, *sub; /* what it takes instead, and room for the fluxes through the parts of one face */
  double *riemann_lines; /* room for one Riemann problem: two face states, and two metric terms */
};

/* Row j at the upper side lies beside the rows j + `rows` and the next at the lower side; `part` of it beside the next.
 */
struct ccv_slide {
  ptrdiff_t rows;
  double part;
};

/* The two sides' lines take turns in each of the arrays. */
static inline double *ccv_side_line(const struct ccv_model *model, double *lines, ptrdiff_t line, int side) {
  return lines + (2 * line + side) * model->mesh->whole[1];
}

static inline double *ccv_side_cells(const struct ccv_model *model, int side, ptrdiff_t var, ptrdiff_t layer) {
  return ccv_side_line(model, ccv_boundaries_of(model)->shearing->cells, var * model->halo + layer, side);
}

/* Makes the room, unless it is there. Collective. */
int ccv_create_shearing(struct ccv_model *model);
/* Refuses sides that do not go with the sheet, or with the lack of one. */
int ccv_check_shearing(const struct ccv_model *model);
/* Of sides that move past each other at a speed. */
struct ccv_slide ccv_slide_at(const struct ccv_model *model, double speed, double time);

/* Blocks put together whole lines: each clears them, writes its own rows, and shares them. The lines have room for one
 * value more. `usable` becomes false if it is on any block. The second call is collective. */
void ccv_clear_side_lines(const struct ccv_model *model, double *lines, ptrdiff_t count);
int ccv_share_side_lines(const struct ccv_model *model, double *lines, ptrdiff_t count, bool *usable);

/* Fills the ghost cells beyond both sides from the inner halo buffers. Collective. */
int ccv_shear_ghosts(const struct ccv_ghost_job *job, bool *usable);
/* Gives the block's rows of a scalar just beyond each side that it touches, from those just inside. The result is
 * linear in them. It must not be called within a sweep's rows. Collective. */
int ccv_shear_scalar(const struct ccv_model *model, double time, double *const inside[2], double *const beyond[2]);

#endif
