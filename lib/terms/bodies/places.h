/* The Cartesian positions of the points at which a potential is known. */
#ifndef CCV_PLACES_H
#define CCV_PLACES_H

#include "field/model.h"
#include "terms/gravity/probes.h"

/* The plane in which a side of the whole mesh lies, if that is one of constant X, Y or Z with all the mesh on one side
 * of it. */
struct ccv_side_plane {
  int normal; /* CCV_NONE if there is none */
  double level;
};

struct ccv_places {
  struct ccv_pool pool;
  struct ccv_table position[CCV_POTENTIAL_PLACES][3];
  double *ring_peak, *ring_mean; /* room for a value in each column of the whole mesh */

  /* Facts about the whole mesh, alike on every block. */
  struct ccv_probes probes;
  double extent; /* the probes' greatest distance from the origin */
  double widest; /* the greatest width of a cell */
  struct ccv_side_plane plane[4];
  bool is_flat;         /* it lies in Z = 0 */
  bool is_round;        /* the distance from the origin does not depend on x2 */
  bool has_whole_cells; /* it is round, and one cell stands for each ring or shell */
  bool is_axisymmetric; /* x3 is the azimuth about the Z axis */
  int ring_sense;       /* 1 or -1 if x2 is, and otherwise 0 */
};

/* The values at[i] * factor: a run of a table, which is not multiplied out. */
struct ccv_scaled_line {
  const double *at;
  double factor;
};

struct ccv_points {
  struct ccv_scaled_line position[3];
  bool is_flat;
};

static inline struct ccv_scaled_line ccv_scaled_line(const struct ccv_table *table, ptrdiff_t i, ptrdiff_t j) {
  return (struct ccv_scaled_line){ccv_table_row(table, j) + i, table->full ? 1 : table->factor[j]};
}

static inline struct ccv_points ccv_points_at(const struct ccv_places *places, int place, ptrdiff_t i, ptrdiff_t j) {
  const struct ccv_table *table = places->position[place];
  return (struct ccv_points){
      {ccv_scaled_line(table, i, j), ccv_scaled_line(table + 1, i, j), ccv_scaled_line(table + 2, i, j)},
      places->is_flat};
}

/* The block's number of points along a direction. */
static inline ptrdiff_t ccv_place_count(const cucurv_mesh *mesh, int place, int direction) {
  return mesh->cells[direction] + (place == direction);
}

/* A run of cells, as they lie in space. */
struct ccv_placed_cells {
  ptrdiff_t n;
  struct ccv_points centre, face[2][2]; /* the second by direction, at the lower and upper faces */
  struct ccv_scaled_line volume, per_width[2];
};

struct ccv_placed_cells ccv_place_cells(const cucurv_mesh *mesh, const struct ccv_places *places, struct ccv_run run);

/* Fills places that are zeroed, and leaves others alone. After a failure they are zeroed. Collective. */
int ccv_find_places(const struct ccv_model *model, struct ccv_places *places);

#endif
