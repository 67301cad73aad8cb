/* The values of a block's part of each dataset, a band of rows at a time. */
#ifndef CCV_H5_ROWS_H
#define CCV_H5_ROWS_H

#include "contents.h"
#include "file.h"

struct rows {
  const struct contents *contents;
  const struct dataset *dataset;
  struct part band; /* of the selected dataset; it ends where a chunk or the block does */
  size_t band_size; /* the most doubles that one has */
  double *field;    /* one dense field of the block */
  double *x1, *x2;  /* centres, or corners */
  double *work, *triples;
  int held_field, held_points; /* which ones those hold */
};

/* The result is for ccv_h5_close_rows(), also after a failure. */
int ccv_h5_open_rows(const struct contents *contents, struct rows *rows);
int ccv_h5_select_rows(struct rows *rows, const struct dataset *dataset);
/* Moves to the first band, or the next. Returns false if there is none. */
bool ccv_h5_next_band(struct rows *rows);
/* The values last until the next call. */
int ccv_h5_get_band(struct rows *rows, const double **values);
void ccv_h5_close_rows(struct rows *rows);

#endif
