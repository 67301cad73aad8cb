/* What lies beyond the four sides of a block. */
#ifndef CCV_BOUNDARY_H
#define CCV_BOUNDARY_H

#include "boundary/traits.h"
#include "field/listing.h"
#include "field/model.h"

struct ccv_condition {
  int kind;
  cucurv_boundary_fn callback;
  void *user;
  double *primitive;          /* the state outside */
  struct ccv_condition *next; /* of those that have data, and so are allocated */
};

static inline const struct ccv_boundary_traits *ccv_traits_of(const struct ccv_condition *condition) {
  return &ccv_boundary_traits[condition->kind];
}

/* The halo's layers of reconstructed variables along a side, counted from it. They go on for as many cells beyond each
 * end. One value more follows them when they are sent, which tells the neighbour whether they are of use. */
struct ccv_halo_buffer {
  double *values;
  ptrdiff_t layers, length;
};

/* Beyond a wall, the gas's departure from a reference state may be continued in place of the gas itself. This is what
 * the owner of that state keeps and does at the sides. */
struct ccv_reference_sides {
  bool is_recording;                    /* the ghost cells that are being filled are the reference's own */
  struct ccv_halo_buffer buffers[4][3]; /* what the boundaries' `ghost`, `inner` and `deep` hold for the reference */
  /* Whether its density or pressure changes by more than half from the cell inside a face to a neighbour. */
  bool (*is_steep)(const struct ccv_model *model, int side, ptrdiff_t face);
  /* Frees a side's ghost cells, as its conditions have made them for the reference, of what would drive the gas. */
  void (*free_ghosts)(const struct ccv_model *model, int side);
};

/* One filling of the ghost cells. */
struct ccv_ghost_job {
  const struct ccv_model *model;
  double time;
  ptrdiff_t reconstructed;                      /* in use */
  bool is_transformed;                          /* other variables than those are reconstructed in their place */
  const struct ccv_potential *moving_potential; /* the whole potential, if any part of it moves; else NULL */
  struct ccv_batch *batch;
  /* Gives the reconstructed variables of a run of real cells, as lines. */
  int (*load)(void *context, struct ccv_run run, double **reconstructed);
  void *context;
};

struct ccv_boundaries {
  const struct ccv_condition **face[4]; /* for each face of a side of the whole mesh; NULL until set */
  bool has_given_faces[4];              /* any of them has the trait `is_given` */
  struct ccv_condition *allocated;
  struct ccv_halo_buffer inner[4], ghost[4];
  const struct ccv_reference_sides *reference; /* or NULL */
  double *signs;                               /* see ccv_mirror_signs() */

  /* Beyond a wall that is no plane of symmetry, what a mirror would leave even is continued from three inner layers. */
  bool lacks_mirror_symmetry;        /* a force in the plane has no mirror symmetry */
  bool is_asymmetric[4];             /* of a side of the whole mesh, by its metric and the static potential */
  bool continues[4];                 /* in this sweep, which may have moving potentials too */
  struct ccv_halo_buffer deep[4];    /* the layers that follow those of `inner`, as far as they are needed */
  struct ccv_halo_buffer weights[4]; /* for each ghost layer, three in place of reconstructed variables */
  /* Such ghost cells only give the cells inside their slopes. The state beyond a mirrored face is the mirror image of
   * the state before it. This holds, for each of the block's faces, the kind of that mirror or CCV_NOT_MIRRORED. */
  double *mirror_kind[4];
  bool has_mirrored_faces[4]; /* any face of the side, in this sweep */

  bool may_shear;                /* there is a shearing sheet */
  double sliding_speed;          /* its velocity along x2 at the lower side, less that at the upper */
  struct ccv_shearing *shearing; /* once there has been one */

  double *spare;         /* room for a halo buffer of either direction */
  double *ring;          /* room for a halo buffer round a pole of the whole mesh */
  double *side_flux[4];  /* the last sweep's, through each of the block's faces on a side, [variable][face] */
  double *inflow[4];     /* what that let in, with its potential energy, and as angular momentum */
  double *rhs_inflow[4]; /* the same, of the host's last right-hand side */
};

struct ccv_domain {
  struct ccv_model model;
  struct ccv_boundaries boundaries;
};

static inline struct ccv_boundaries *ccv_boundaries_of(const struct ccv_model *model) {
  return &((struct ccv_domain *)model)->boundaries;
}

static inline bool ccv_is_recording_reference(const struct ccv_boundaries *boundaries) {
  return boundaries->reference && boundaries->reference->is_recording;
}

static inline double *ccv_halo_line(struct ccv_halo_buffer buffer, ptrdiff_t var, ptrdiff_t layer) {
  return buffer.values + (var * buffer.layers + layer) * buffer.length + buffer.layers;
}

/* One layer of all reconstructed variables, from a face on. */
static inline struct ccv_lines ccv_halo_layer(struct ccv_halo_buffer buffer, ptrdiff_t layer, ptrdiff_t first) {
  return (struct ccv_lines){ccv_halo_line(buffer, 0, layer) + first, buffer.layers * buffer.length};
}

/* The values that some reconstructed variables take, along a side of so many cells, with the widest halo. */
static inline size_t ccv_halo_room(ptrdiff_t reconstructed, ptrdiff_t cells) {
  return (size_t)(reconstructed * CCV_MAX_HALO * (cells + CCV_MAX_HALO + CCV_MAX_HALO) + 1);
}

/* conditions.c */
void ccv_destroy_conditions(struct ccv_model *model);
/* Refuses sides that are not set, or do not fit each other or the mesh. */
int ccv_check_boundaries(const struct ccv_model *model);
/* Shearing sides count as periodic. */
bool ccv_is_periodic(const struct ccv_model *model, int direction);
bool ccv_is_sheared(const struct ccv_model *model);
/* Whether the block's side has ghost cells that no real cell stands for. */
bool ccv_is_physical(const struct ccv_model *model, int side);
/* The index itself if a real cell stands for it, on any block, and else that of the last cell before the side. */
ptrdiff_t ccv_real_index(const struct ccv_model *model, int direction, ptrdiff_t index);
/* The condition at one of the block's faces on a side, or beyond a corner. */
const struct ccv_condition *ccv_condition_at(const struct ccv_model *model, int side, ptrdiff_t face);

/* listing.c */
void ccv_list_boundaries(const struct ccv_model *model, struct ccv_listing *listing);

/* halo.c */
/* The model's pool tells whether that failed. */
void ccv_create_boundaries(struct ccv_model *model);
/* Works out what follows from the sides, the width of the halo, the reference, and the static potential, which may be
 * NULL. Collective. */
int ccv_prepare_boundaries(struct ccv_model *model, const struct ccv_potential *potential);
/* The index across a side of a layer, which counts inward from 0 and outward from -1. */
ptrdiff_t ccv_layer_index(const struct ccv_model *model, int side, ptrdiff_t layer);
/* h3 in a layer's cell, to turn Omega into v3. That of a ghost cell is extrapolated through the face. */
double ccv_layer_radius(const struct ccv_model *model, int side, ptrdiff_t layer, ptrdiff_t face);
/* What a mirror of a kind, across a direction, multiplies each of the reconstructed variables by. */
const double *ccv_mirror_signs(const struct ccv_model *model, int kind, int direction);

/* inflow.c */
/* Finds `inflow` from `side_flux`. The potential may be NULL. */
void ccv_find_inflow(const struct ccv_model *model, const struct ccv_potential *potential);
/* Adds up what entered through a side of the block, from values laid out as `inflow` is. */
void ccv_sum_inflow(const struct ccv_model *model, int side, const double *inflow, struct ccv_sum *sums);

/* ghosts.c: fills the halo buffers. `usable` tells whether they are sound; they are not if a neighbour failed.
 * Collective. */
int ccv_fill_ghosts(const struct ccv_ghost_job *job, bool *usable);

/* fill.c: fills a physical side's halo buffer from its inner one. */
int ccv_fill_side(const struct ccv_ghost_job *job, int side);

/* far_field.c: replaces n primitive states of a built-in gas inside a side, which have these pressures, by those that
 * meet a far field's. */
void ccv_meet_far_field(const cucurv_physics *gas, int side, const double *far, const double *pressure, ptrdiff_t n,
                        double *const *primitive);

/* walls.c */
/* Needs the ghost cells' barycentres. Collective. */
int ccv_prepare_walls(struct ccv_model *model, const struct ccv_potential *potential);
/* Sets the flags of the sides whose walls are no planes of symmetry. The potential may be NULL. Collective. */
int ccv_find_asymmetric_sides(const struct ccv_model *model, const struct ccv_potential *potential, bool asymmetric[4]);

#endif
