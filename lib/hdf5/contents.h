/* The datasets that a state's file has, and the block's place in the mesh. */
#ifndef CCV_H5_CONTENTS_H
#define CCV_H5_CONTENTS_H

#include "../common/vectors.h"

#include <cucurv.h>
#include <stdbool.h>

enum quantity { CONSERVED, PRIMITIVE, VECTOR, CENTRE_X1, CENTRE_X2, VOLUME, SCALE_FACTORS, POINTS };

struct dataset {
  enum quantity quantity;
  char name[CCV_FIELD_NAME_SIZE];
  char path[256];     /* within the file */
  size_t variable[3]; /* one, or a vector's three, some of which may be CCV_ABSENT */
  size_t components;  /* 1 or 3, in each cell or corner */
  size_t extent[2];   /* cells or corners along x1 and x2 of the whole mesh */
  size_t chunk[2];    /* those of a piece that has a checksum of its own */
};

struct contents {
  const cucurv_state *state;
  cucurv_scheme *scheme;
  cucurv_mesh *mesh;
  cucurv_geometry *geometry;
  cucurv_physics *physics;
  int variant;
  size_t variables, bodies;
  size_t first[2], count[2], whole[2], cells; /* the block, in the whole mesh */
  bool is_split;                              /* there are other blocks */
  bool leads;                                 /* it is the first block, and does what only one may */
  size_t datasets;
  struct dataset *dataset; /* in the order of the file; for free() */
};

/* Fills in all but the datasets. */
int ccv_h5_survey(const cucurv_state *state, struct contents *contents);
int ccv_h5_list_datasets(struct contents *contents);

/* Makes the path of a dataset from the name of its variable. */
void ccv_h5_make_path(const char *group, const char *name, char *path, size_t size);

#endif
