/* What the files of a physics from callbacks share. */
#ifndef CCV_CUSTOM_H
#define CCV_CUSTOM_H

#include "fluid/fluid.h"

struct ccv_custom_room {
  double *given[4];     /* by the callbacks; two lines for wave speeds lie before the first */
  double *limited[4];   /* copies of face states that part too fast */
  double **pointers[3]; /* for their arguments */
  double *source;       /* the geometric one, but for the part that the moment arms add to the rates */
  unsigned char *faulty;
};

static inline struct ccv_custom_room *ccv_room_of(const struct ccv_row *row) { return row->fluid_room; }

/* Whether the face states get their conserved variables only with their fluxes, as nothing else needs them. */
static inline bool ccv_converts_at_faces(const struct ccv_model *model) {
  return model->balanced && !model->gas.corners;
}

/* custom.c */
double *const *ccv_point_to(const struct ccv_row *row, int argument, struct ccv_lines lines);

/* custom_flux.c */
int ccv_custom_flux(const struct ccv_row *row, const struct ccv_faces *faces);

/* custom_source.c */
int ccv_custom_source(const struct ccv_row *row, struct ccv_cells *cells);
void ccv_add_moment_arms(const struct ccv_row *row);

#endif
