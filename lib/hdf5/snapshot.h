/* All that a file holds, as HDF5 finds it, with no scheme. Every format is read this way. */
#ifndef CCV_H5_SNAPSHOT_H
#define CCV_H5_SNAPSHOT_H

#include "attributes.h"
#include "file.h"

/* A group, or a dataset of numbers. */
struct object {
  char *path;
  size_t shape[3], size; /* a group has zeros */
  cucurv_attributes attributes;
};

/* Between calls only the descriptor is open. So the host's HDF5 sees nothing, and a writer may replace the path. */
struct cucurv_snapshot {
  char *path;
  int descriptor;
  size_t count;
  struct object *objects;
};

/* Reads the attributes and shapes of all objects. */
int ccv_h5_list_objects(cucurv_snapshot *snapshot);
/* Returns NULL if there is none. */
struct object *ccv_h5_find_object(const cucurv_snapshot *snapshot, const char *path);
int ccv_h5_read_object(const cucurv_snapshot *snapshot, const struct object *object, double *values);

#endif
