/* The XDMF file that shows snapshots as a series in time. */
#ifndef CCV_H5_XDMF_H
#define CCV_H5_XDMF_H

#include "../common/series.h"
#include "contents.h"

/* It starts zeroed, and needs ccv_h5_close_xdmf() also after a failure. */
struct xdmf {
  struct ccv_series series;
  char *reference; /* the snapshot's path, as the series has it */
  char *frame;     /* its entry, after the time */
};

/* Opens a series, and describes for it the snapshot that is to be written to a path. */
int ccv_h5_open_xdmf(const struct contents *contents, const char *path, const char *series, struct xdmf *xdmf);
void ccv_h5_close_xdmf(struct xdmf *xdmf);

#endif
