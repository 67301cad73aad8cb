/* Bytes to and from the disk, and the replacement of a file in one step. */
#ifndef CCV_H5_DISK_H
#define CCV_H5_DISK_H

#include "../common/temporary_file.h"

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

/* Every release uses this one, so that each heeds the others' locks and removes what they leave. */
#define TEMPORARY_SUFFIX ".cucurv-draft"

struct file {
  const char *path; /* as the host gave it, for errors */
  int descriptor;   /* negative while closed */
};

/* Opens a regular file for reading. It is for ccv_h5_close(), also after a failure. */
int ccv_h5_open(const char *path, struct file *file, uint64_t *size);
void ccv_h5_close(struct file *file);
int ccv_h5_read(const struct file *file, uint64_t offset, size_t size, void *bytes);

int ccv_h5_write(const struct ccv_temporary *file, uint64_t offset, size_t size, const void *bytes);
int ccv_h5_sync(const struct ccv_temporary *file);

/* Creates a target's temporary file, of a given size. It is for ccv_temporary_close(), also after a failure. */
int ccv_h5_create(const char *target, uint64_t size, struct ccv_temporary *file);
/* Begins a temporary file with a new token, by which other blocks can tell it from any earlier file of its name. */
int ccv_h5_write_token(const struct ccv_temporary *file, uint64_t *token);
/* Opens the temporary file that another block has created, and refuses one that does not begin with its token. */
int ccv_h5_join(const char *target, uint64_t token, struct ccv_temporary *file);
/* Renames a temporary file, which is synced, to its target. */
int ccv_h5_commit(struct ccv_temporary *file);

#endif
