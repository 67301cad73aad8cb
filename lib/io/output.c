#include "io/output.h"

#include <cucurv/base.h>
#include <string.h>
#include <sys/stat.h>

int ccv_replace_ending(const char *path, const char *old_ending, const char *new_ending, char target[CCV_PATH_SIZE]) {
  size_t length = strlen(path), old_length = strlen(old_ending);
  if (length >= old_length && !strcmp(path + length - old_length, old_ending)) length -= old_length;
  if (length + strlen(new_ending) >= CCV_PATH_SIZE) return ccv_file_status("write", path, "the path is too long");
  snprintf(target, CCV_PATH_SIZE, "%.*s%s", (int)length, path, new_ending);
  return CUCURV_OK;
}

int ccv_output_open(struct ccv_output *output, const char *target) {
  const char *cause = ccv_temporary_create(&output->file, target, ".part");
  if (!cause) cause = ccv_temporary_open_stream(&output->file, &output->stream);
  return ccv_file_status("write", target, cause);
}

int ccv_output_close(struct ccv_output *output, int status) {
  FILE *stream = output->stream;
  if (!stream) return status;
  output->stream = NULL;
  if (!status) return ccv_file_status("write", output->file.target, ccv_finish_stream(stream));
  (void)fclose(stream);
  return status;
}

static bool have_same_bytes(FILE *first, FILE *second) {
  char one[8192], other[sizeof one];
  for (size_t size = sizeof one; size == sizeof one;) {
    size = fread(one, 1, sizeof one, first);
    if (fread(other, 1, sizeof other, second) != size || memcmp(one, other, size) != 0) return false;
  }
  return !ferror(first) && !ferror(second);
}

bool ccv_output_equals(const struct ccv_output *output, const char *path) {
  struct stat facts;
  if (stat(path, &facts) || !S_ISREG(facts.st_mode)) return false;
  FILE *written = fopen(output->file.path, "rbe"), *other = fopen(path, "rbe");
  bool is_equal = written && other && have_same_bytes(written, other);
  if (written) (void)fclose(written);
  if (other) (void)fclose(other);
  return is_equal;
}

int ccv_output_commit(struct ccv_output *output, int status) {
  if (!status && output->file.is_owned)
    status = ccv_file_status("write", output->file.target, ccv_temporary_rename(&output->file));
  ccv_temporary_close(&output->file);
  return status;
}
