/* An HDF5 file that is open. Its first failure is kept, so a run of HDF5's calls needs one check, at the end. */
#ifndef CCV_H5_FILE_H
#define CCV_H5_FILE_H

#include "driver.h"

#include <stdbool.h>

enum mode { READ, CREATE, UPDATE };

/* It starts zeroed, and must not move while it is open. */
struct file {
  const char *path; /* as the host gave it, for errors */
  enum mode mode;
  struct disk disk;
  hid_t id, driver;
  char cause[160]; /* of HDF5's first failure, in its words */
};

/* The descriptor stays the caller's. The file is for ccv_h5_close(), also after a failure. */
int ccv_h5_open(struct file *file, const char *path, int descriptor, enum mode mode);
/* Returns the status that it is given, or if that is 0, its own. */
int ccv_h5_close(struct file *file, int status);

/* Does some work with HDF5, in one thread at a time and with no error printed. It fails if the work returns a status,
 * or any of HDF5's calls has failed. The work must neither call the host nor wait for other blocks. */
int ccv_h5_use(struct file *file, int (*work)(struct file *file, void *task), void *task);
bool ccv_h5_has_failed(const struct file *file);
/* Closes an identifier of any kind, if it is valid. */
void ccv_h5_release(hid_t identifier);

/* A rectangle of a dataset of two or three dimensions, with all components of each cell. */
struct part {
  const char *dataset;
  size_t first[2], count[2]; /* along x1 and x2 */
};

int ccv_h5_read_part(struct file *file, struct part part, double *values);
int ccv_h5_write_part(struct file *file, struct part part, const double *values);

#endif
