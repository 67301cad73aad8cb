#define _FILE_OFFSET_BITS 64 /* NOLINT: the C library's own switch */

#include "earlier_file.h"

#include <dirent.h>
#include <errno.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

static const char MARK[] = ".earlier-";

enum { MOST_DIGITS = 6 }; /* a name with more is not one of ours */

static size_t stem_length(const char *path, const char *extension) {
  size_t length = strlen(path), ending = strlen(extension);
  return length > ending && !strcmp(path + length - ending, extension) ? length - ending : length;
}

bool ccv_earlier_path(const char *path, const char *extension, size_t number, char earlier[CCV_PATH_SIZE]) {
  size_t stem = stem_length(path, extension);
  return snprintf(earlier, CCV_PATH_SIZE, "%.*s%s%zu%s", (int)stem, path, MARK, number, path + stem) < CCV_PATH_SIZE;
}

/* Returns 0 unless the other name is that of an earlier file. */
static size_t number_in(const char *other, const char *name, size_t stem) {
  if (strncmp(other, name, stem) != 0 || strncmp(other + stem, MARK, strlen(MARK)) != 0) return 0;
  const char *number = other + stem + strlen(MARK);
  size_t digits = strspn(number, "0123456789");
  return digits <= MOST_DIGITS && !strcmp(number + digits, name + stem) ? strtoul(number, NULL, 10) : 0;
}

size_t ccv_last_earlier(const char *path, const char *extension) {
  const char *name = ccv_file_name(path);
  const size_t stem = stem_length(path, extension) - (size_t)(name - path);
  char *folder_path = ccv_folder_of(path);
  DIR *folder = folder_path ? opendir(folder_path) : NULL;
  free(folder_path);
  if (!folder) return 0;
  size_t last = 0;
  for (const struct dirent *file = readdir(folder); file; file = readdir(folder)) {
    size_t number = number_in(file->d_name, name, stem);
    if (number > last) last = number;
  }
  closedir(folder);
  return last;
}

const char *ccv_keep_as_earlier(const char *path, const char *extension, char earlier[CCV_PATH_SIZE]) {
  size_t number = ccv_last_earlier(path, extension);
  do {
    if (!ccv_earlier_path(path, extension, ++number, earlier)) return strerror(ENAMETOOLONG);
  } while (!access(earlier, F_OK)); /* a folder need not let itself be listed */
  if (link(path, earlier) && (errno == EEXIST || rename(path, earlier))) return strerror(errno);
  ccv_sync_folder(earlier);
  return NULL;
}
