/* The temporary file that all blocks write, and that takes its target's place when it is whole. */
#ifndef CCV_H5_DRAFT_H
#define CCV_H5_DRAFT_H

#include "../common/temporary_file.h"

/* Every release uses this one, so that each heeds the others' locks and removes what they leave. */
#define TEMPORARY_SUFFIX ".cucurv-draft"

enum { TOKEN_SIZE = 3 };

/* It starts zeroed, and its file needs ccv_temporary_close() also after a failure. */
struct draft {
  struct ccv_temporary file;
  double token[TOKEN_SIZE]; /* tells it from any earlier file of its name; no number is negative */
};

int ccv_h5_create_draft(struct draft *draft, const char *target);
/* Appends a new token, beyond what HDF5 uses. */
int ccv_h5_mark_draft(struct draft *draft);
/* Opens the draft that another block has created, and refuses one that does not end with the token. */
int ccv_h5_join_draft(struct draft *draft, const char *target);
int ccv_h5_sync_draft(const struct draft *draft);
int ccv_h5_unmark_draft(const struct draft *draft);
int ccv_h5_commit_draft(struct draft *draft);

#endif
