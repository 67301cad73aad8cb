#include "series.h"

#include "earlier_file.h"
#include "numbers.h"

#include <string.h>
#include <unistd.h>

/* An earlier index that is gone, or that the user has spoilt, has no entries. */
static int read_earlier(const struct ccv_series *series, size_t number, char path[CCV_PATH_SIZE],
                        struct ccv_index *index) {
  *index = (struct ccv_index){0};
  if (!ccv_earlier_path(series->file.target, series->format->extension, number, path)) return CUCURV_OK;
  return ccv_index_read(series->format, path, index) == CUCURV_ERROR_MEMORY ? CUCURV_ERROR_MEMORY : CUCURV_OK;
}

static const struct ccv_entry *first_after(const struct ccv_index *index, double time) {
  for (size_t k = 0; k < index->count; k++)
    if (index->entry[k].time > time) return &index->entry[k];
  return NULL;
}

/* A lone frame from before the restart began the series anew. If it has pushed out frames of the time that the restart
 * skips, the run is their continuation after all. */
static int undo_early_frame(struct ccv_series *series) {
  const double early = series->index.entry[0].time;
  for (size_t number = ccv_last_earlier(series->file.target, series->format->extension); number > 0; number--) {
    char path[CCV_PATH_SIZE];
    struct ccv_index earlier;
    int status = read_earlier(series, number, path, &earlier);
    const struct ccv_entry *next = first_after(&earlier, early);
    if (next && next->time <= series->start_time) {
      ccv_index_free(&series->index);
      series->index = earlier;
      series->index.reached = 0;
      series->loses_entries = true;
      return CUCURV_OK;
    }
    ccv_index_free(&earlier);
    if (status || next) return status;
  }
  return CUCURV_OK;
}

static int load(struct ccv_series *series) {
  struct ccv_index *index = &series->index;
  ccv_index_free(index);
  int status = ccv_index_read(series->format, series->file.target, index);
  bool follows_early_frame = index->count == 1 && series->has_steps && index->entry[0].time < series->start_time;
  return follows_early_frame ? undo_early_frame(series) : status;
}

int ccv_series_open(struct ccv_series *series, const struct ccv_index_format *format, const char *path,
                    const cucurv_state *state) {
  int64_t steps = 0;
  cucurv_state_get_time(state, &series->time);
  cucurv_state_get_start_time(state, &series->start_time);
  cucurv_state_get_counter(state, CUCURV_COUNTER_STEPS, &steps);
  series->has_steps = steps > 0;
  series->format = format;
  int status = ccv_file_status("write", path, ccv_temporary_create(&series->file, path, format->temporary_suffix));
  return status ? status : load(series);
}

const struct ccv_entry *ccv_series_find(const struct ccv_series *series) {
  for (size_t k = 0; k < series->index.count; k++)
    if (series->index.entry[k].time == series->time) return &series->index.entry[k];
  return NULL;
}

/* Returns the end of the first place where a text names a file: a whole attribute, or an element up to a colon. */
static const char *find_reference(const char *text, const char *reference) {
  const size_t length = strlen(reference);
  for (const char *at = strstr(text + 1, reference); at; at = strstr(at + 1, reference))
    if ((at[-1] == '"' && at[length] == '"') || (at[-1] == '>' && at[length] == ':')) return at + length;
  return NULL;
}

static bool refers_to(const struct ccv_index *index, const char *reference) {
  for (size_t k = 0; k < index->count; k++)
    if (find_reference(index->entry[k].frame, reference)) return true;
  return false;
}

static void put_with_suffix(FILE *stream, const struct ccv_index *index, const char *reference, const char *suffix) {
  for (size_t k = 0; k < index->count; k++) {
    if (k == index->reached) ccv_index_put_mark(stream);
    const char *rest = index->entry[k].line;
    for (const char *end = find_reference(rest, reference); end; end = find_reference(rest, reference)) {
      (void)fprintf(stream, "%.*s%s", (int)(end - rest), rest, suffix);
      rest = end;
    }
    (void)fprintf(stream, "%s\n", rest);
  }
}

/* Writes an index again, with a suffix to each reference, and frees it. The usual temporary name may be in use. */
static int redirect(const struct ccv_series *series, const char *path, struct ccv_index *index, const char *reference,
                    const char *suffix) {
  int status = CUCURV_OK;
  if (refers_to(index, reference)) {
    struct ccv_temporary file = {0};
    FILE *stream = NULL;
    status = ccv_file_status("write", path, ccv_temporary_create(&file, path, ".cucurv-redirected"));
    if (!status) status = ccv_index_begin(series->format, &file, &stream);
    if (!status) put_with_suffix(stream, index, reference, suffix);
    if (!status) status = ccv_index_end(series->format, &file, stream);
    if (!status) status = ccv_file_status("write", path, ccv_temporary_rename(&file));
    ccv_temporary_close(&file);
  }
  ccv_index_free(index);
  return status;
}

/* A series of one file that is written again and again is a checkpoint, whose copies would fill the disk. */
static bool is_rolling_checkpoint(const struct ccv_series *series, const char *reference) {
  const struct ccv_index *index = &series->index;
  return index->count == 1 && !series->loses_entries && index->entry[0].time < series->time &&
         refers_to(index, reference);
}

static void forget(struct ccv_index *index, const char *reference) {
  size_t count = 0, reached = 0;
  for (size_t k = 0; k < index->count; k++) {
    if (find_reference(index->entry[k].frame, reference)) continue;
    index->entry[count++] = index->entry[k];
    if (k < index->reached) reached = count;
  }
  index->count = count;
  index->reached = reached;
}

/* The indices on the disk change before the file does, so a writer may be killed at any point. */
int ccv_series_keep_file(struct ccv_series *series, const char *path, const char *reference) {
  if (access(path, F_OK) || is_rolling_checkpoint(series, reference)) {
    forget(&series->index, reference);
    return CUCURV_OK;
  }
  char kept[CCV_PATH_SIZE], other[CCV_PATH_SIZE];
  const char *target = series->file.target, *suffix = kept + strnlen(path, sizeof kept - 1);
  struct ccv_index index;
  int status = ccv_file_status("keep a copy of", path, ccv_keep_as_earlier(path, "", kept));
  if (!status) status = ccv_index_read(series->format, target, &index);
  if (!status) status = redirect(series, target, &index, reference, suffix);
  for (size_t number = ccv_last_earlier(target, series->format->extension); number > 0 && !status; number--) {
    status = read_earlier(series, number, other, &index);
    if (!status) status = redirect(series, other, &index, reference, suffix);
  }
  return status ? status : load(series);
}

/* Up to the time from which the state was stepped, the entries are its past. Later ones are only if it wrote them,
 * which it cannot have done if the last to be written is still ahead of it. */
static bool is_past(const struct ccv_series *series, size_t k) {
  const struct ccv_index *index = &series->index;
  if (index->entry[k].time >= series->time) return false;
  if (index->entry[k].time <= series->start_time) return true;
  return k < index->reached && index->entry[index->reached - 1].time <= series->time;
}

static void put_repeated(FILE *stream, const struct ccv_index *index, const struct ccv_entry *repeated) {
  for (size_t k = 0; k < index->count; k++) {
    if (index->entry + k == repeated + 1) ccv_index_put_mark(stream);
    (void)fprintf(stream, "%s\n", index->entry[k].line);
  }
}

static void put_continued(FILE *stream, struct ccv_series *series, const char *frame) {
  for (size_t k = 0; k < series->index.count; k++) {
    if (is_past(series, k))
      (void)fprintf(stream, "%s\n", series->index.entry[k].line);
    else
      series->loses_entries = true;
  }
  (void)fputs(series->format->before_time, stream);
  ccv_write_number(stream, series->time);
  (void)fprintf(stream, "%s\n", frame);
}

int ccv_series_add(struct ccv_series *series, const char *frame, bool is_unchanged) {
  FILE *stream = NULL;
  int status = ccv_index_begin(series->format, &series->file, &stream);
  if (status) return status;
  const struct ccv_entry *listed = ccv_series_find(series);
  if (is_unchanged && listed && !strcmp(listed->frame, frame))
    put_repeated(stream, &series->index, listed);
  else
    put_continued(stream, series, frame);
  return ccv_index_end(series->format, &series->file, stream);
}

int ccv_series_commit(struct ccv_series *series) {
  const char *path = series->file.target;
  char kept[CCV_PATH_SIZE];
  const char *cause = series->loses_entries ? ccv_keep_as_earlier(path, series->format->extension, kept) : NULL;
  if (cause) return ccv_file_status("keep a copy of", path, cause);
  return ccv_file_status("write", path, ccv_temporary_rename(&series->file));
}

void ccv_series_close(struct ccv_series *series) {
  ccv_temporary_close(&series->file);
  ccv_index_free(&series->index);
}
