/* What the files of a physics from callbacks share. */
#ifndef CCV_CUSTOM_H
#define CCV_CUSTOM_H

#include "fluid/fluid.h"

struct ccv_custom_room {
  double *given[4]; /* lines for the callbacks' results: twice the variables */
  double *slowest[4], *fastest[4];
  double *limited[4];   /* copies of face states that part too fast */
  double **pointers[3]; /* for their arguments */
  double *source;       /* the geometric one, but for the part that the moment arms add to the rates */
  unsigned char *faulty;
};

static inline struct ccv_custom_room *ccv_room_of(const struct ccv_row *row) { return row->fluid_room; }

/* custom.c */
void ccv_make_custom(const struct ccv_model *model, struct ccv_fluid *fluid);
int ccv_require_custom_choices(const struct ccv_model *model, int flux, int reconstruction);
double *const *ccv_point_to(const struct ccv_row *row, int argument, struct ccv_lines lines);
int ccv_convert_lines(const struct ccv_row *row, cucurv_convert_fn callback, struct ccv_lines from, ptrdiff_t n,
                      double *to);
/* Judges the primitive variables at four face states of cells -1 to n, and multiplies the slopes of a cell that fails.
 */
int ccv_scale_faulty_cells(const struct ccv_row *row, double *const judged[4], const struct ccv_linear_stencil *stencil,
                           double scale, bool *any);
/* How many of the row's own cells have failed since the last count. */
ptrdiff_t ccv_count_scaled_cells(const struct ccv_row *row);

/* custom_flux.c. The face states' conserved variables follow their primitive ones, if they have them. */
int ccv_custom_flux(const struct ccv_row *row, const struct ccv_faces *faces, bool has_conserved);

/* custom_source.c */
/* Finds the room's source at some points, whose x2 is the batch's, and whose commutators are in the row's scratch lines
 * if the mesh is curved. */
int ccv_custom_source_at(const struct ccv_row *row, const double *x1, struct ccv_lines primitive,
                         struct ccv_lines conserved);
/* The same in the cells. */
int ccv_custom_source(const struct ccv_row *row, struct ccv_cells *cells);
void ccv_add_moment_arms(const struct ccv_row *row);

#endif
