#define _FILE_OFFSET_BITS 64 /* NOLINT: the C library's own switch */

#include "draft.h"

#include "failure.h"

#include <errno.h>
#include <string.h>
#include <time.h>
#include <unistd.h>

static int write_status(const char *path, const char *cause) {
  return cause ? FAIL(CUCURV_ERROR_IO, "cannot write " QUOTED ": %s", path, cause) : 0;
}

int ccv_h5_create_draft(struct draft *draft, const char *target) {
  return write_status(target, ccv_temporary_create(&draft->file, target, TEMPORARY_SUFFIX));
}

int ccv_h5_mark_draft(struct draft *draft) {
  struct timespec now = {0};
  (void)clock_gettime(CLOCK_REALTIME, &now);
  draft->token[0] = (double)now.tv_sec;
  draft->token[1] = (double)now.tv_nsec;
  draft->token[2] = (double)getpid();
  FILE *stream = NULL;
  TRY(write_status(draft->file.target, ccv_temporary_open_stream(&draft->file, &stream)));
  (void)fseeko(stream, 0, SEEK_END);
  (void)fwrite(draft->token, sizeof draft->token, 1, stream);
  return write_status(draft->file.target, ccv_finish_stream(stream));
}

static off_t place_of_token(const struct draft *draft) {
  return lseek(draft->file.descriptor, -(off_t)sizeof draft->token, SEEK_END);
}

static int try_to_join(struct draft *draft, const char *target) {
  const char *cause = ccv_temporary_open(&draft->file, target, TEMPORARY_SUFFIX);
  if (cause && errno == ENOENT) cause = "all blocks must give the same path, on a file system that they share";
  TRY(write_status(target, cause));
  char found[sizeof draft->token];
  if (pread(draft->file.descriptor, found, sizeof found, place_of_token(draft)) == sizeof found &&
      !memcmp(found, (const char *)draft->token, sizeof found))
    return 0;
  ccv_temporary_close(&draft->file);
  return write_status(target, "a block sees another temporary file than the first block's. All must give the same "
                              "path, and their file system must not keep stale names (on NFS: lookupcache=none)");
}

/* A name that a machine has cached may still lead to the last temporary file, which is now the good checkpoint. */
int ccv_h5_join_draft(struct draft *draft, const char *target) {
  if (!try_to_join(draft, target)) return 0;
  ccv_sync_folder(target);
  return try_to_join(draft, target);
}

int ccv_h5_sync_draft(const struct draft *draft) {
  return write_status(draft->file.target, ccv_sync_file(draft->file.descriptor));
}

/* It needs no sync, as HDF5 reads a file with the token too. */
int ccv_h5_unmark_draft(const struct draft *draft) {
  return ftruncate(draft->file.descriptor, place_of_token(draft)) ? FAIL_SYSTEM("write", draft->file.target) : 0;
}

int ccv_h5_commit_draft(struct draft *draft) {
  return write_status(draft->file.target, ccv_temporary_rename(&draft->file));
}
