/* Which frames a series lists after a new one is added, for VTK and XDMF alike. doc/files.md gives the rules. Only the
 * first block calls these. */
#ifndef CCV_COMMON_SERIES_H
#define CCV_COMMON_SERIES_H

#include "series_index.h"

#include <cucurv/state.h>

/* It starts zeroed, and needs ccv_series_close() also after a failure. */
struct ccv_series {
  const struct ccv_index_format *format;
  struct ccv_temporary file; /* the new index; its lock keeps other writers away */
  double time, start_time;   /* the state's */
  bool has_steps;            /* its own, or those of a checkpoint */
  struct ccv_index index;    /* the frames that the new one joins */
  bool loses_entries;        /* the present index has some that the new one will not */
};

int ccv_series_open(struct ccv_series *series, const struct ccv_index_format *format, const char *path,
                    const cucurv_state *state);
/* Returns the entry at the state's time, or NULL. */
const struct ccv_entry *ccv_series_find(const struct ccv_series *series);
/* Keeps any file at a path, which is about to be replaced, under another name. All indices of the series, which know it
 * by the reference, then lead there. One that none lists is kept too, as its index may have been deleted. */
int ccv_series_keep_file(struct ccv_series *series, const char *path, const char *reference);
/* Writes and syncs the new index, with an entry of the state's time and a frame. `is_unchanged` says that the frame's
 * file was there already, with the same bytes. */
int ccv_series_add(struct ccv_series *series, const char *frame, bool is_unchanged);
/* Puts the new index in place, once the frame's file is. */
int ccv_series_commit(struct ccv_series *series);
void ccv_series_close(struct ccv_series *series);

#endif
