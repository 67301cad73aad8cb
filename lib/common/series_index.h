/* The file that lists the frames of a series, in the order of their times. It has one line for each, between a fixed
 * opening and closing, so it is continued without a parser. */
#ifndef CCV_COMMON_SERIES_INDEX_H
#define CCV_COMMON_SERIES_INDEX_H

#include "temporary_file.h"

#include <stdio.h>

struct ccv_index_format {
  const char *extension, *temporary_suffix;
  const char *opening, *closing;
  const char *before_time;             /* how an entry starts */
  bool (*is_entry)(const char *frame); /* judges the rest of one */
};

struct ccv_entry {
  double time;
  const char *line, *frame; /* without the line's end; the frame is what follows the time */
};

struct ccv_index {
  char *text;
  struct ccv_entry *entry;
  size_t count;
  size_t reached; /* the entries up to the one that was written last; a run that repeats another has more ahead */
};

/* A missing or empty file has no entries, and nor has the index after a failure. */
int ccv_index_read(const struct ccv_index_format *format, const char *path, struct ccv_index *index);
void ccv_index_free(struct ccv_index *index);

/* Puts the line that follows the entries that are reached, if there are others. */
void ccv_index_put_mark(FILE *stream);

/* Starts a new index with its opening, in a temporary file that is made already. */
int ccv_index_begin(const struct ccv_index_format *format, const struct ccv_temporary *file, FILE **stream);
/* Puts the closing, syncs the file, and closes the stream. */
int ccv_index_end(const struct ccv_index_format *format, const struct ccv_temporary *file, FILE *stream);

#endif
