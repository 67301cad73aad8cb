/* Tables of the local frames of a block and its ghost cells, for terms that work in Cartesian components. */
#ifndef CCV_FRAMES_H
#define CCV_FRAMES_H

#include "field/model.h"
#include "mesh/plane.h"

struct ccv_frames {
  struct ccv_plane plane;
  struct ccv_table cosine[CCV_POTENTIAL_PLACES], sine[CCV_POTENTIAL_PLACES];
  struct ccv_table centre[2]; /* the barycentres */
};

/* The plane is known. The frames of ghost cells beyond a side are mirror images. */
int ccv_tabulate_frames(struct ccv_model *model, struct ccv_frames *frames, bool *is_flat);
/* Lets the grid go on instead, where a callback gives their gas. */
int ccv_follow_callback_sides(const struct ccv_model *model, struct ccv_frames *frames);

/* The nearest cell of the whole mesh, or the nearest node, as the block counts. */
static inline ptrdiff_t ccv_nearest_inside(const cucurv_mesh *mesh, int d, ptrdiff_t index, bool is_node) {
  return ccv_clamp(mesh->first[d] + index, 0, mesh->whole[d] - !is_node) - mesh->first[d];
}

#endif
