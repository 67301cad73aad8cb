/* A VTK file's path, and a stream to the temporary file that is to take its place. */
#ifndef CCV_IO_OUTPUT_H
#define CCV_IO_OUTPUT_H

#include "common/temporary_file.h"

#include <stdio.h>

/* It starts zeroed. Writes to the stream need no check of their own: closing finds their errors. */
struct ccv_output {
  FILE *stream;
  struct ccv_temporary file;
};

/* The target is the path, less the old ending if it has that, and then the new ending. */
int ccv_replace_ending(const char *path, const char *old_ending, const char *new_ending, char target[CCV_PATH_SIZE]);

/* The output needs ccv_output_commit(), also after a failure. */
int ccv_output_open(struct ccv_output *output, const char *target);
/* Each takes the status of the work so far, and returns that or its own failure. */
int ccv_output_close(struct ccv_output *output, int status);
/* Whether what was written to a closed stream is what another file holds. */
bool ccv_output_equals(const struct ccv_output *output, const char *path);
/* Renames the temporary file of a closed stream, or after a failure removes it. */
int ccv_output_commit(struct ccv_output *output, int status);

#endif
