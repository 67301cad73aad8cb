/* A mesh is its metric terms. Indices (i, j) count from the block's first cell, and face i is cell i's lower one. */
#ifndef CCV_MESH_H
#define CCV_MESH_H

#include "base/numbers.h"
#include "base/sum.h"
#include "geometry/geometry.h"
#include "mesh/table.h"

#include <cucurv/mesh.h>

/* Where a name has a number, adding a direction to the first gives that direction's term. */
enum ccv_metric_term {
  /* At the faces across x1 and x2. */
  CCV_AREA_1,
  CCV_AREA_2,
  CCV_SKEW_1, /* trapezoidal rule: A H = area (H0 + H1) / 2 + skew (H0 - H1), from the face's two ends */
  CCV_SKEW_2,
  CCV_MOMENT_ARM_1, /* the scale factor along the face: h2, and h1 */
  CCV_MOMENT_ARM_2,
  CCV_RADIUS_1, /* h3 */
  CCV_RADIUS_2,
  /* At the lower corner, for the trapezoidal rule. */
  CCV_CORNER_H1,
  CCV_CORNER_H2,
  CCV_CORNER_H3,
  /* In the cell. */
  CCV_VOLUME,
  CCV_PER_VOLUME,
  CCV_OFFSET_1, /* from the middle to the barycentre, in cells */
  CCV_OFFSET_2,
  CCV_SPREAD_1, /* the J-weighted mean square distance from the middle, in cells, less an even cell's 1/12 */
  CCV_SPREAD_2,
  CCV_PER_WIDTH_1, /* 1 / (h Delta), at the middle */
  CCV_PER_WIDTH_2,
  CCV_PER_H1, /* at the barycentre */
  CCV_PER_H2,
  CCV_PER_H3,
  CCV_COMMUTATOR_212, /* the midpoint rule's commutators times the volume, in the order of enum cucurv_commutator */
  CCV_COMMUTATOR_121,
  CCV_COMMUTATOR_313,
  CCV_COMMUTATOR_323,
  CCV_METRIC_TERMS
};

struct cucurv_mesh {
  ccv_references references;
  struct ccv_pool pool;
  cucurv_geometry *geometry;
  int quadrature;
  ptrdiff_t whole[2], first[2], cells[2];
  double lower[2], upper[2];
  double *node[2], *middle[2]; /* the coordinates of faces and cells; those of ghost cells go on past the range */

  /* Cells are even in a coordinate s, which is the geometry's own x unless the direction has a spacing. The metric
   * terms, with their scale factors and offsets, are those of s. Every coordinate is x, unless its name says "even". */
  double even_lower[2], even_upper[2], spacing[2]; /* the last is a cell's width in s */
  double spacing_ends[2][2];                       /* the values of the host's function at 0 and 1 */
  double *half_point[2];                           /* under a spacing, x at every half cell of the whole mesh */
  struct ccv_table centre[2];                      /* and at the block's barycentres */

  /* A ghost cell beyond the whole mesh has the terms of the cell at the other end, as a periodic side needs them. */
  struct ccv_table term[CCV_METRIC_TERMS];

  /* Facts about the whole mesh, alike on every block. */
  bool has_offsets[2];    /* barycentres are off the middle */
  bool has_commutator[4]; /* a commutator is not zero */
  bool is_ring;           /* nothing depends on x2 */
  bool has_no_area[4];    /* of a side */
  bool is_point[4];       /* a side has no length */
  double turns[4];        /* how often the mesh goes round such a point */
  bool ends_match[2];     /* the scale factors are the same at both ends of a direction */
  double cfl_factor;      /* 1, unless a cell fills through one face much faster than its width tells */
  bool is_collapsed[2];   /* the trapezoidal rule meets one cell from axis to axis, so its corners move to the middle */

  cucurv_exchange_fn exchange;
  cucurv_reduce_fn reduce; /* NULL for a whole mesh */
  cucurv_release_fn release;
  void *user;
};

static inline double ccv_metric_at(const cucurv_mesh *mesh, int term, ptrdiff_t i, ptrdiff_t j) {
  return ccv_table_at(&mesh->term[term], i, j);
}

static inline bool ccv_is_spaced(const cucurv_mesh *mesh, int direction) {
  return mesh->geometry->spacing[direction].kind != CUCURV_SPACING_EVEN;
}

static inline double ccv_centre(const cucurv_mesh *mesh, int direction, ptrdiff_t i, ptrdiff_t j) {
  if (mesh->half_point[direction]) return ccv_table_at(&mesh->centre[direction], i, j);
  return mesh->middle[direction][direction ? j : i] +
         mesh->spacing[direction] * ccv_metric_at(mesh, CCV_OFFSET_1 + direction, i, j);
}

static inline bool ccv_is_curved(const cucurv_mesh *mesh) {
  return mesh->has_commutator[0] || mesh->has_commutator[1] || mesh->has_commutator[2] || mesh->has_commutator[3];
}

static inline bool ccv_is_split(const cucurv_mesh *mesh, int direction) {
  return mesh->cells[direction] < mesh->whole[direction];
}

/* Whether the block touches a side of the whole mesh. */
static inline bool ccv_touches(const cucurv_mesh *mesh, int side) {
  int direction = side / 2;
  return side % 2 ? mesh->first[direction] + mesh->cells[direction] == mesh->whole[direction]
                  : mesh->first[direction] == 0;
}

/* A cell's place in the whole mesh, row by row; a double holds it exactly, and can be reduced. */
static inline double ccv_cell_number(const cucurv_mesh *mesh, ptrdiff_t i, ptrdiff_t j) {
  return (double)((mesh->first[1] + j) * mesh->whole[0] + mesh->first[0] + i);
}

static inline size_t ccv_cell_count(const cucurv_mesh *mesh) { return (size_t)(mesh->cells[0] * mesh->cells[1]); }

/* mesh.c */
/* The coordinate a number of half cells from the whole mesh's lower end. */
double ccv_coordinate(const cucurv_mesh *mesh, int direction, ptrdiff_t halves);
double ccv_even_coordinate(const cucurv_mesh *mesh, int direction, ptrdiff_t halves);
/* Of the point that lies a part of a cell off the middle of a cell of the whole mesh. */
double ccv_even_centre(const cucurv_mesh *mesh, int direction, ptrdiff_t cell, double offset);
/* The barycentres of n cells of a row. */
void ccv_row_centres(const cucurv_mesh *mesh, ptrdiff_t i, ptrdiff_t j, ptrdiff_t n, double *x1, double *x2);
/* Adds " in cell (I, J) at x = (x1, x2)" to the error text. */
void ccv_append_cell(const cucurv_mesh *mesh, ptrdiff_t i, ptrdiff_t j);

/* spacing.c */
/* Turns n values of the even coordinate into the geometry's own, in place. It may call the host. */
int ccv_from_even(const cucurv_mesh *mesh, int direction, ptrdiff_t n, double *points);
/* The scale factors of the even coordinates at n such points, as double[3][n]. */
int ccv_even_scale_factors(const cucurv_mesh *mesh, ptrdiff_t n, const double *s1, const double *s2, double *scale);
/* In this order, for a mesh that is being made. The last needs the metric terms. */
int ccv_find_even_range(cucurv_mesh *mesh, int d);
int ccv_tabulate_spacing(cucurv_mesh *mesh, int d);
int ccv_tabulate_centres(cucurv_mesh *mesh, int d);

/* edges.c */
int ccv_survey_edges(cucurv_mesh *mesh);
/* A scale factor on the mesh's edge, or 0 if it is only rounding error beside the one half a cell inside, as sin(pi).
 */
double ccv_edge_scale(double on_edge, double inside);

/* Adds a hint to the error text if a side's bound is nearly a multiple of pi / 2, but not quite. */
void ccv_append_rounded_pi(const cucurv_mesh *mesh, int side);

/* terms.c */
int ccv_compute_terms(cucurv_mesh *mesh);

/* blocks.c: all are collective. */
/* For a field of a collective call, which a host may have failed to allocate on one block alone. */
#define NOT_NULL_ON_ANY_BLOCK(mesh, field)                                                                             \
  do {                                                                                                                 \
    int here =                                                                                                         \
        (field) ? CUCURV_OK : ccv_fail(CUCURV_ERROR_ARGUMENT, "%s: %s is a null pointer (NULL)", __func__, #field);    \
    TRY(cucurv_mesh_agree(mesh, here));                                                                                \
    NOT_NULL(field);                                                                                                   \
  } while (0)
/* As cucurv_mesh_agree(), for the failure with the lowest number. No two blocks pass the same. */
int ccv_agree_on_first(const cucurv_mesh *mesh, int status, double number);
int ccv_reduce_sums(const cucurv_mesh *mesh, size_t n, struct ccv_sum *sums);
/* Makes each flag true if it is on any block. At most 16. */
int ccv_reduce_flags(const cucurv_mesh *mesh, size_t n, bool *flags);
/* Swaps n values with the neighbours along a direction, or with itself if it spans a periodic one. Both arguments hold
 * the lower side's array and the upper's. Where the whole mesh ends, nothing arrives. */
int ccv_exchange(const cucurv_mesh *mesh, int direction, bool periodic, size_t n, double *const send[2],
                 double *const receive[2]);

#endif
