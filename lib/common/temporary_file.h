/* Write-and-rename: a temporary file is written beside its target, and takes the target's place only when it is whole.
 * A function that can fail returns NULL, or the cause for its caller's error text. */
#ifndef CCV_TEMPORARY_FILE_H
#define CCV_TEMPORARY_FILE_H

#include "names.h"

#include <stdbool.h>
#include <stdio.h>

enum { CCV_PATH_SIZE = 4096 };

/* It starts zeroed, and needs ccv_temporary_close() also after a failure. */
struct ccv_temporary {
  char target[CCV_PATH_SIZE], path[CCV_PATH_SIZE];
  int descriptor;
  bool is_open;
  bool is_owned;     /* this writer made it, holds its lock, and is to rename or remove it */
  unsigned withheld; /* what its owner may do now, and not once it is renamed */
};

/* Creates an empty file, named as the target with a suffix, with the owner, group and permissions of any file at the
 * target. It takes the place of one that a killed writer left, but not that of a writer who is at work. */
const char *ccv_temporary_create(struct ccv_temporary *file, const char *target, const char *suffix);
/* Opens, to read and write, what has the name of another writer's temporary file. A failure sets errno. */
const char *ccv_temporary_open(struct ccv_temporary *file, const char *target, const char *suffix);
/* The stream has a descriptor of its own, so that the file stays locked until it is renamed. */
const char *ccv_temporary_open_stream(const struct ccv_temporary *file, FILE **stream);
/* Syncs and closes a stream. Writes to it need no check of their own, as this finds their errors. */
const char *ccv_finish_stream(FILE *stream);
/* Puts a file that is owned, and synced, in its target's place. */
const char *ccv_temporary_rename(struct ccv_temporary *file);
/* Also removes the file, if it is owned and not renamed. */
void ccv_temporary_close(struct ccv_temporary *file);

const char *ccv_sync_file(int descriptor);
/* Makes the names in a path's folder last through a loss of power, where the file system can. On NFS it also drops
 * what this machine has cached of them, if they have changed. */
void ccv_sync_folder(const char *path);

/* Returns 0 if there is no cause. Otherwise it says that an action on a path failed, and returns that status. */
int ccv_file_status(const char *action, const char *path, const char *cause);

const char *ccv_file_name(const char *path);
/* Returns a path's folder, for free(), or NULL if there is no memory. */
char *ccv_folder_of(const char *path);

#endif
