#define _FILE_OFFSET_BITS 64 /* NOLINT: the C library's own switch */

#include "series_index.h"

#include "numbers.h"

#include <cucurv/base.h>
#include <errno.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>

static const char MARK[] = "<!-- The last run repeated the frames above, and has not come to those below. -->";

static int fail_memory(const char *path) {
  (void)ccv_file_status("read", path, "there is not enough memory");
  return CUCURV_ERROR_MEMORY;
}

static int fail_foreign(const char *path) {
  return ccv_file_status("continue", path, "it is not a series as libcucurv writes it; move it away");
}

static bool take_line(const struct ccv_index_format *format, const char *line, struct ccv_index *index) {
  if (!strcmp(line, MARK)) {
    index->reached = index->count;
    return true;
  }
  const size_t start = strlen(format->before_time);
  if (strncmp(line, format->before_time, start) != 0) return false;
  char *frame = NULL;
  double time = ccv_read_number(line + start, &frame);
  index->entry[index->count++] = (struct ccv_entry){time, line, frame};
  return format->is_entry(frame);
}

/* The text is what follows the opening. */
static int parse(const struct ccv_index_format *format, const char *path, size_t size, struct ccv_index *index) {
  if (strlen(index->text) != size) return fail_foreign(path);
  size_t lines = 1;
  for (const char *end = strchr(index->text, '\n'); end; end = strchr(end + 1, '\n')) lines++;
  index->entry = calloc(lines, sizeof *index->entry);
  if (!index->entry) return fail_memory(path);
  index->reached = lines;
  for (char *line = index->text, *end = NULL; strcmp(line, format->closing) != 0; line = end + 1) {
    end = strchr(line, '\n');
    if (!end) return fail_foreign(path);
    *end = '\0';
    if (!take_line(format, line, index)) return fail_foreign(path);
  }
  if (index->reached > index->count) index->reached = index->count;
  return CUCURV_OK;
}

/* Another kind of file may be large, and is told by its opening. */
static int read_stream(const struct ccv_index_format *format, const char *path, FILE *stream, size_t size,
                       struct ccv_index *index) {
  for (const char *byte = format->opening; *byte; byte++)
    if (fgetc(stream) != *byte)
      return ferror(stream) ? ccv_file_status("read", path, strerror(errno)) : fail_foreign(path);
  index->text = calloc(size + 1, 1);
  if (!index->text) return fail_memory(path);
  size = fread(index->text, 1, size, stream);
  return ferror(stream) ? ccv_file_status("read", path, strerror(errno)) : parse(format, path, size, index);
}

int ccv_index_read(const struct ccv_index_format *format, const char *path, struct ccv_index *index) {
  *index = (struct ccv_index){0};
  struct stat facts;
  if (stat(path, &facts)) return errno == ENOENT ? CUCURV_OK : ccv_file_status("read", path, strerror(errno));
  if (!S_ISREG(facts.st_mode)) return fail_foreign(path);
  if (!facts.st_size) return CUCURV_OK;
  FILE *stream = fopen(path, "rbe");
  if (!stream) return ccv_file_status("read", path, strerror(errno));
  int status = read_stream(format, path, stream, (size_t)facts.st_size, index);
  (void)fclose(stream);
  if (status) ccv_index_free(index);
  return status;
}

void ccv_index_free(struct ccv_index *index) {
  free(index->text);
  free(index->entry);
  *index = (struct ccv_index){0};
}

void ccv_index_put_mark(FILE *stream) { (void)fprintf(stream, "%s\n", MARK); }

int ccv_index_begin(const struct ccv_index_format *format, const struct ccv_temporary *file, FILE **stream) {
  const char *cause = ccv_temporary_open_stream(file, stream);
  if (!cause) (void)fputs(format->opening, *stream);
  return ccv_file_status("write", file->target, cause);
}

int ccv_index_end(const struct ccv_index_format *format, const struct ccv_temporary *file, FILE *stream) {
  (void)fputs(format->closing, stream);
  return ccv_file_status("write", file->target, ccv_finish_stream(stream));
}
