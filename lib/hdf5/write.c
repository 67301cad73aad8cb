/* The first block lays out a temporary file, the blocks take turns to fill in their parts, and the first renames it. */
#define _FILE_OFFSET_BITS 64 /* NOLINT: the C library's own switch */

#include "draft.h"
#include "failure.h"
#include "layout.h"
#include "rows.h"
#include "settings.h"
#include "xdmf.h"

#include <stdlib.h>
#include <string.h>

struct writing {
  struct contents contents;
  struct description description;
  const cucurv_attributes *attributes;
  const char *path, *series;
  struct draft draft;
  struct xdmf xdmf;
};

static int lay_out(struct writing *writing) {
  struct description all = writing->description;
  if (writing->attributes) all.section[HOST] = *writing->attributes;
  struct file file;
  int status = ccv_h5_open(&file, writing->path, writing->draft.file.descriptor, CREATE);
  if (!status) status = ccv_h5_lay_out(&file, &writing->contents, &all);
  return ccv_h5_close(&file, status);
}

static int prepare(struct writing *writing) {
  const char *path = writing->path, *series = writing->series;
  REQUIRE(path);
  if (!*path) return REFUSE("path is empty");
  if (series && !*series) return REFUSE("series is empty; pass NULL for none");
  TRY(ccv_h5_list_datasets(&writing->contents));
  if (!writing->contents.leads) return 0;
  TRY(ccv_h5_describe(&writing->contents, &writing->description));
  if (series) TRY(ccv_h5_open_xdmf(&writing->contents, path, series, &writing->xdmf));
  TRY(ccv_h5_create_draft(&writing->draft, path));
  TRY(lay_out(writing));
  return writing->contents.is_split ? ccv_h5_mark_draft(&writing->draft) : 0;
}

static int write_datasets(struct file *file, struct rows *rows) {
  for (size_t k = 0; k < rows->contents->datasets; k++) {
    TRY(ccv_h5_select_rows(rows, &rows->contents->dataset[k]));
    while (ccv_h5_next_band(rows)) {
      const double *values = NULL;
      TRY(ccv_h5_get_band(rows, &values));
      TRY(ccv_h5_write_part(file, rows->band, values));
    }
  }
  return 0;
}

/* A block opens the file only now, and syncs it, so that on a network it sees all that those before it wrote. */
static int take_turn(struct writing *writing) {
  if (!writing->contents.leads) TRY(ccv_h5_join_draft(&writing->draft, writing->path));
  struct file file = {0};
  struct rows rows;
  int status = ccv_h5_open_rows(&writing->contents, &rows);
  if (!status) status = ccv_h5_open(&file, writing->path, writing->draft.file.descriptor, UPDATE);
  if (!status) status = write_datasets(&file, &rows);
  ccv_h5_close_rows(&rows);
  TRY(ccv_h5_close(&file, status));
  TRY(ccv_h5_sync_draft(&writing->draft));
  if (!writing->contents.leads) ccv_temporary_close(&writing->draft.file);
  return 0;
}

/* Blocks go in the order of their first cells. Collective. */
static int take_turns(struct writing *writing) {
  const struct contents *contents = &writing->contents;
  double priority = (double)(contents->whole[0] * (contents->whole[1] - contents->first[1]) - contents->first[0]);
  for (;;) {
    double highest = priority;
    TRY(cucurv_mesh_reduce(contents->mesh, CUCURV_REDUCTION_MAX, 1, &highest));
    if (highest == 0) return 0;
    TRY(cucurv_mesh_agree(contents->mesh, priority == highest ? take_turn(writing) : 0));
    if (priority == highest) priority = 0;
  }
}

static bool have_same_bytes(const char *path, const char *other_path) {
  FILE *one = fopen(path, "rbe"), *other = fopen(other_path, "rbe");
  bool is_same = one && other;
  while (is_same && !feof(one)) {
    char bytes[2][4096];
    const size_t size = fread(bytes[0], 1, sizeof bytes[0], one);
    is_same = fread(bytes[1], 1, sizeof bytes[1], other) == size && !ferror(one) && !memcmp(bytes[0], bytes[1], size);
  }
  if (one) (void)fclose(one);
  if (other) (void)fclose(other);
  return is_same;
}

static int add_to_series(struct writing *writing) {
  struct xdmf *xdmf = &writing->xdmf;
  const bool is_unchanged = have_same_bytes(writing->path, writing->draft.file.path);
  if (!is_unchanged) TRY(ccv_series_keep_file(&xdmf->series, writing->path, xdmf->reference));
  return ccv_series_add(&xdmf->series, xdmf->frame, is_unchanged);
}

/* The snapshot goes first, so that a series never names a file that is not there. */
static int publish(struct writing *writing) {
  if (!writing->contents.leads) return 0;
  if (writing->contents.is_split) TRY(ccv_h5_unmark_draft(&writing->draft));
  if (writing->series) TRY(add_to_series(writing));
  TRY(ccv_h5_commit_draft(&writing->draft));
  return writing->series ? ccv_series_commit(&writing->xdmf.series) : 0;
}

static int write_together(struct writing *writing) {
  const cucurv_mesh *mesh = writing->contents.mesh;
  TRY(ccv_h5_list_settings(writing->contents.state, &writing->description));
  TRY(cucurv_mesh_agree(mesh, prepare(writing)));
  TRY(cucurv_mesh_reduce(mesh, CUCURV_REDUCTION_MAX, TOKEN_SIZE, writing->draft.token));
  TRY(take_turns(writing));
  return cucurv_mesh_agree(mesh, publish(writing));
}

int cucurv_state_write_hdf5(const cucurv_state *state, const cucurv_attributes *attributes, const char *path,
                            const char *series) {
  struct writing writing = {.attributes = attributes, .path = path, .series = series};
  TRY(ccv_h5_survey(state, &writing.contents));
  int status = write_together(&writing);
  ccv_temporary_close(&writing.draft.file);
  ccv_h5_close_xdmf(&writing.xdmf);
  ccv_h5_clear_description(&writing.description);
  free(writing.contents.dataset);
  return status;
}
