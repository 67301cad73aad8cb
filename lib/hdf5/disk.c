#define _FILE_OFFSET_BITS 64 /* NOLINT: the C library's own switch */

#include "disk.h"

#include "failure.h"

#include <errno.h>
#include <fcntl.h>
#include <sys/stat.h>
#include <time.h>
#include <unistd.h>

static int write_status(const char *path, const char *cause) {
  return cause ? FAIL(CUCURV_ERROR_IO, "cannot write " QUOTED ": %s", path, cause) : 0;
}

int ccv_h5_open(const char *path, struct file *file, uint64_t *size) {
  *file = (struct file){path, open(path, O_RDONLY | O_CLOEXEC | O_NONBLOCK)}; /* a pipe must not hold it up */
  struct stat facts;
  if (file->descriptor < 0 || fstat(file->descriptor, &facts)) return FAIL_SYSTEM("open", path);
  *size = (uint64_t)facts.st_size;
  return S_ISREG(facts.st_mode) ? 0 : FAIL(CUCURV_ERROR_IO, QUOTED " is not a regular file", path);
}

void ccv_h5_close(struct file *file) {
  if (file->descriptor >= 0) close(file->descriptor);
  file->descriptor = -1;
}

int ccv_h5_read(const struct file *file, uint64_t offset, size_t size, void *bytes) {
  for (size_t done = 0; done < size;) {
    ssize_t count = pread(file->descriptor, (char *)bytes + done, size - done, (off_t)(offset + done));
    if (count == 0) return FAIL(CUCURV_ERROR_IO, QUOTED " is truncated", file->path);
    if (count < 0 && errno != EINTR) return FAIL_SYSTEM("read", file->path);
    if (count > 0) done += (size_t)count;
  }
  return 0;
}

int ccv_h5_write(const struct ccv_temporary *file, uint64_t offset, size_t size, const void *bytes) {
  for (size_t done = 0; done < size;) {
    ssize_t count = pwrite(file->descriptor, (const char *)bytes + done, size - done, (off_t)(offset + done));
    if (count == 0) errno = ENOSPC;
    if (count <= 0 && errno != EINTR) return FAIL_SYSTEM("write", file->target);
    if (count > 0) done += (size_t)count;
  }
  return 0;
}

int ccv_h5_sync(const struct ccv_temporary *file) {
  return write_status(file->target, ccv_sync_file(file->descriptor));
}

int ccv_h5_create(const char *target, uint64_t size, struct ccv_temporary *file) {
  TRY(write_status(target, ccv_temporary_create(file, target, TEMPORARY_SUFFIX)));
  return ftruncate(file->descriptor, (off_t)size) ? FAIL_SYSTEM("write", target) : 0;
}

/* The token is the time in nanoseconds, and the process. It is synced, so that other machines see it. */
int ccv_h5_write_token(const struct ccv_temporary *file, uint64_t *token) {
  struct timespec now = {0};
  (void)clock_gettime(CLOCK_REALTIME, &now);
  *token = ((uint64_t)now.tv_sec * 1000000000 + (uint64_t)now.tv_nsec) ^ (uint64_t)getpid() << 40;
  TRY(ccv_h5_write(file, 0, sizeof *token, token));
  return ccv_h5_sync(file);
}

static int try_to_join(const char *target, uint64_t token, struct ccv_temporary *file) {
  const char *cause = ccv_temporary_open(file, target, TEMPORARY_SUFFIX);
  if (cause && errno == ENOENT) cause = "all blocks must give the same path, on a file system that they share";
  TRY(write_status(target, cause));
  uint64_t found = 0;
  if (!ccv_h5_read(&(struct file){target, file->descriptor}, 0, sizeof found, &found) && found == token) return 0;
  ccv_temporary_close(file);
  return write_status(target, "a block sees another temporary file than the first block's. All must give the same "
                              "path, and their file system must not keep stale names (on NFS: lookupcache=none)");
}

/* A name that a machine has cached may still lead to the last temporary file, which is now the good checkpoint. */
int ccv_h5_join(const char *target, uint64_t token, struct ccv_temporary *file) {
  if (!try_to_join(target, token, file)) return 0;
  ccv_sync_folder(target);
  return try_to_join(target, token, file);
}

int ccv_h5_commit(struct ccv_temporary *file) { return write_status(file->target, ccv_temporary_rename(file)); }
