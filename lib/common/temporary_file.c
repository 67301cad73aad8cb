#define _FILE_OFFSET_BITS 64 /* NOLINT: the C library's own switch */

#include "temporary_file.h"

#include <cucurv/base.h>
#include <errno.h>
#include <fcntl.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/file.h>
#include <sys/stat.h>
#include <unistd.h>
#ifdef __linux__
#include <sys/xattr.h>
#endif

/* A link or a pipe of the temporary file's name must not mislead a writer, or hold it up. */
enum { OPEN_FLAGS = O_CLOEXEC | O_NOFOLLOW | O_NONBLOCK, READ_AND_WRITE = S_IRUSR | S_IWUSR };

static const char BUSY[] = "another writer is at work on it";

/* A long path loses its start, so that the cause still fits in the error text. */
int ccv_file_status(const char *action, const char *path, const char *cause) {
  if (!cause) return CUCURV_OK;
  size_t length = strlen(path), cut = length > 350 ? length - 350 : 0;
  char text[512];
  (void)snprintf(text, sizeof text, "cannot %s %s%s: %s", action, cut ? "..." : "", path + cut, cause);
  cucurv_set_last_error(text);
  return CUCURV_ERROR_IO;
}

const char *ccv_file_name(const char *path) {
  const char *slash = strrchr(path, '/');
  return slash ? slash + 1 : path;
}

char *ccv_folder_of(const char *path) {
  const char *name = ccv_file_name(path);
  return name > path ? strndup(path, (size_t)(name - path)) : strdup(".");
}

/* EINVAL is the answer of a file system that has no way to sync. */
const char *ccv_sync_file(int descriptor) {
  while (fsync(descriptor))
    if (errno != EINTR) return errno == EINVAL ? NULL : strerror(errno);
  return NULL;
}

void ccv_sync_folder(const char *path) {
  char *folder = ccv_folder_of(path);
  int descriptor = folder ? open(folder, O_RDONLY | O_CLOEXEC) : -1;
  if (descriptor >= 0) {
    (void)fsync(descriptor);
    close(descriptor);
  }
  free(folder);
}

static const char *set_paths(struct ccv_temporary *file, const char *target, const char *suffix) {
  if (snprintf(file->path, sizeof file->path, "%s%s", target, suffix) >= CCV_PATH_SIZE)
    return strerror(errno = ENAMETOOLONG);
  (void)snprintf(file->target, sizeof file->target, "%s", target);
  return NULL;
}

static const char *open_path(struct ccv_temporary *file, int flags, mode_t mode) {
  file->descriptor = open(file->path, O_RDWR | OPEN_FLAGS | flags, mode);
  file->is_open = file->descriptor >= 0;
  return file->is_open ? NULL : strerror(errno);
}

static bool has_path(int descriptor, const char *path) {
  struct stat opened, named;
  return !fstat(descriptor, &opened) && !lstat(path, &named) && named.st_ino == opened.st_ino;
}

/* The name is fixed, so that killed writers leave only one file; the lock keeps two live ones apart. A file system
 * without locks goes without. The last holder may have renamed the file since it was opened. */
static bool lock(int descriptor, const char *path) {
  return (!flock(descriptor, LOCK_EX | LOCK_NB) || errno != EWOULDBLOCK) && has_path(descriptor, path);
}

/* What is left is unlinked, and never reused: through a hard link or a stale lookup it may be the target itself. */
static const char *remove_leftover(const char *path) {
  int descriptor = open(path, O_WRONLY | OPEN_FLAGS); /* NFS locks only a file that is open for writing */
  if (descriptor < 0) descriptor = open(path, O_RDONLY | OPEN_FLAGS);
  const char *cause = descriptor < 0 || lock(descriptor, path) ? NULL : BUSY;
  if (!cause && unlink(path) && errno != ENOENT) cause = strerror(errno);
  if (descriptor >= 0) close(descriptor);
  return cause;
}

/* Returns whether the new file has the target's access control list, or like the target has none. */
static bool copy_access_list(const struct ccv_temporary *file) {
#ifdef __linux__
  static const char NAME[] = "system.posix_acl_access";
  char list[8192];
  ssize_t size = getxattr(file->target, NAME, list, sizeof list);
  if (size >= 0) return !fsetxattr(file->descriptor, NAME, list, (size_t)size, 0);
  if (errno == ERANGE) return false;
  (void)fremovexattr(file->descriptor, NAME); /* that of the folder */
#else
  (void)file;
#endif
  return true;
}

/* Only root can keep another's ownership, and only a member a group. Another group gets no more than everyone had. */
static void copy_permissions(struct ccv_temporary *file, const struct stat *old) {
  const int descriptor = file->descriptor;
  struct stat made;
  bool same_group = !fchown(descriptor, old->st_uid, old->st_gid) || !fchown(descriptor, (uid_t)-1, old->st_gid) ||
                    (!fstat(descriptor, &made) && made.st_gid == old->st_gid);
  mode_t mode = old->st_mode & 0777;
  if (!same_group || !copy_access_list(file)) mode &= ~(mode_t)S_IRWXG | (mode & S_IRWXO) << 3;
  file->withheld = READ_AND_WRITE & ~mode; /* other blocks have yet to open it */
  (void)fchmod(descriptor, mode | READ_AND_WRITE);
}

const char *ccv_temporary_create(struct ccv_temporary *file, const char *target, const char *suffix) {
  struct stat old;
  const bool replaces = !stat(target, &old);
  if (replaces && !S_ISREG(old.st_mode)) return "it is not a regular file";
  const mode_t mode = replaces ? READ_AND_WRITE : 0666;
  const char *cause = set_paths(file, target, suffix);
  if (!cause) cause = open_path(file, O_CREAT | O_EXCL, mode);
  if (cause && errno == EEXIST) {
    cause = remove_leftover(file->path);
    if (!cause && open_path(file, O_CREAT | O_EXCL, mode)) cause = errno == EEXIST ? BUSY : strerror(errno);
  }
  if (cause) return cause;
  file->is_owned = lock(file->descriptor, file->path);
  if (file->is_owned && replaces) copy_permissions(file, &old);
  return file->is_owned ? NULL : BUSY;
}

const char *ccv_temporary_open(struct ccv_temporary *file, const char *target, const char *suffix) {
  const char *cause = set_paths(file, target, suffix);
  return cause ? cause : open_path(file, 0, 0);
}

const char *ccv_temporary_open_stream(const struct ccv_temporary *file, FILE **stream) {
  int descriptor = fcntl(file->descriptor, F_DUPFD_CLOEXEC, 0);
  *stream = descriptor < 0 ? NULL : fdopen(descriptor, "wb");
  if (*stream) return NULL;
  const char *cause = strerror(errno);
  if (descriptor >= 0) close(descriptor);
  return cause;
}

const char *ccv_finish_stream(FILE *stream) {
  const char *cause = fflush(stream) || ferror(stream) ? strerror(errno) : ccv_sync_file(fileno(stream));
  return fclose(stream) && !cause ? strerror(errno) : cause;
}

/* Without locks, a second writer may have put its own file under the name. */
const char *ccv_temporary_rename(struct ccv_temporary *file) {
  struct stat made;
  if (!has_path(file->descriptor, file->path)) return "its temporary file was removed or replaced meanwhile";
  if (file->withheld && !fstat(file->descriptor, &made))
    (void)fchmod(file->descriptor, made.st_mode & 0777 & ~file->withheld);
  if (rename(file->path, file->target)) return strerror(errno);
  file->is_owned = false;
  ccv_sync_folder(file->target);
  return NULL;
}

void ccv_temporary_close(struct ccv_temporary *file) {
  if (file->is_owned && has_path(file->descriptor, file->path)) unlink(file->path);
  if (file->is_open) close(file->descriptor);
  file->is_open = file->is_owned = false;
}
