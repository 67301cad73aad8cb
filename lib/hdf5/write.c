/* The first block lays out a temporary file, every block writes its own rows into it, and the first adds the checksums
 * and renames it. */
#include "checksum.h"
#include "failure.h"
#include "head.h"
#include "rows.h"
#include "xdmf.h"

#include <stdlib.h>
#include <string.h>
#include <unistd.h>

struct writing {
  struct contents contents;
  const cucurv_attributes *attributes;
  const char *path, *series;
  struct ccv_temporary file;
  struct xdmf xdmf;
  uint64_t token;
  struct checksums checksums;
  void *head;
  /* Rows that follow on in the file are gathered into one write. */
  double *buffer;
  size_t buffered;
  uint64_t buffer_offset;
};

static int flush(struct writing *writing) {
  size_t n = writing->buffered;
  writing->buffered = 0;
  ccv_h5_order_words(n, writing->buffer);
  writing->checksums.data_checksum += ccv_h5_checksum(writing->buffer_offset, n, writing->buffer);
  return ccv_h5_write(&writing->file, writing->buffer_offset, n * WORD, writing->buffer);
}

static int put_values(struct writing *writing, uint64_t offset, size_t n, const double *values) {
  while (n) {
    if (writing->buffered == BUFFER_WORDS || offset != writing->buffer_offset + writing->buffered * WORD) {
      TRY(flush(writing));
      writing->buffer_offset = offset;
    }
    size_t room = BUFFER_WORDS - writing->buffered, taken = n < room ? n : room;
    memcpy(writing->buffer + writing->buffered, values, taken * WORD);
    writing->buffered += taken;
    offset += taken * WORD;
    values += taken;
    n -= taken;
  }
  return 0;
}

static int put_datasets(struct writing *writing, struct rows *rows) {
  const struct contents *contents = &writing->contents;
  for (size_t k = 0; k < contents->datasets; k++) {
    TRY(ccv_h5_select_rows(rows, &contents->dataset[k]));
    for (size_t j = 0; j < rows->count; j++) {
      const double *values = NULL;
      TRY(ccv_h5_get_row(rows, j, &values));
      TRY(put_values(writing, ccv_h5_row_offset(contents, rows->dataset, j), rows->length, values));
    }
  }
  return flush(writing);
}

/* The first block syncs later, with the head. */
static int write_data(struct writing *writing) {
  bool leads = writing->contents.leads;
  if (!leads) TRY(ccv_h5_join(writing->path, writing->token, &writing->file));
  writing->buffer = calloc(BUFFER_WORDS, WORD);
  if (!writing->buffer) return FAIL_MEMORY();
  struct rows rows;
  int status = ccv_h5_open_rows(&writing->contents, &rows);
  if (!status) status = put_datasets(writing, &rows);
  ccv_h5_close_rows(&rows);
  if (leads) return status;
  if (!status) status = ccv_h5_sync(&writing->file);
  ccv_temporary_close(&writing->file);
  return status;
}

static int compose_head(struct writing *writing) {
  struct description own;
  int status = ccv_h5_describe(&writing->contents, &own);
  struct description all = own;
  if (writing->attributes) all.section[HOST] = *writing->attributes;
  if (!status) status = ccv_h5_compose_head(&writing->contents, &all, &writing->head, &writing->checksums.head_size);
  ccv_h5_clear_description(&own);
  return status;
}

static int prepare(struct writing *writing) {
  const char *path = writing->path, *series = writing->series;
  REQUIRE(path);
  if (!*path) return REFUSE("path is empty");
  if (series && !*series) return REFUSE("series is empty; pass NULL for none");
  TRY(ccv_h5_list_datasets(&writing->contents));
  if (!writing->contents.leads) return 0;
  TRY(compose_head(writing));
  if (series) TRY(ccv_h5_open_xdmf(&writing->contents, path, series, &writing->xdmf));
  TRY(ccv_h5_create(path, ccv_h5_lay_out(&writing->contents, writing->checksums.head_size), &writing->file));
  return writing->contents.is_split ? ccv_h5_write_token(&writing->file, &writing->token)
                                    : 0; /* the head replaces it */
}

/* The user block has the checksums of all the rest. */
static bool is_same_snapshot(const struct writing *writing) {
  if (access(writing->path, F_OK)) return false; /* and no error's text */
  struct file old;
  uint64_t size = 0;
  char block[USER_BLOCK];
  bool is_same = !ccv_h5_open(writing->path, &old, &size) && size == writing->checksums.file_size &&
                 !ccv_h5_read(&old, 0, sizeof block, block) && !memcmp(block, writing->head, sizeof block);
  ccv_h5_close(&old);
  return is_same;
}

static int add_to_series(struct writing *writing) {
  struct xdmf *xdmf = &writing->xdmf;
  const bool is_unchanged = is_same_snapshot(writing);
  if (!is_unchanged) TRY(ccv_series_keep_file(&xdmf->series, writing->path, xdmf->reference));
  return ccv_series_add(&xdmf->series, xdmf->frame, is_unchanged);
}

/* The snapshot goes first, so that a series never names a file that is not there. */
static int publish(struct writing *writing) {
  if (!writing->contents.leads) return 0;
  writing->checksums.version = (uint64_t)ccv_h5_format_of(&writing->contents);
  ccv_h5_store_checksums(&writing->checksums, writing->head);
  TRY(ccv_h5_write(&writing->file, 0, writing->checksums.head_size, writing->head));
  TRY(ccv_h5_sync(&writing->file));
  if (writing->series) TRY(add_to_series(writing));
  TRY(ccv_h5_commit(&writing->file));
  return writing->series ? ccv_series_commit(&writing->xdmf.series) : 0;
}

static int write_together(struct writing *writing) {
  const cucurv_mesh *mesh = writing->contents.mesh;
  TRY(cucurv_mesh_agree(mesh, prepare(writing)));
  TRY(ccv_h5_add_over_blocks(mesh, &writing->checksums.head_size)); /* only the first block has these */
  TRY(ccv_h5_add_over_blocks(mesh, &writing->token));
  writing->checksums.file_size = ccv_h5_lay_out(&writing->contents, writing->checksums.head_size);
  TRY(cucurv_mesh_agree(mesh, write_data(writing)));
  TRY(ccv_h5_add_over_blocks(mesh, &writing->checksums.data_checksum));
  return cucurv_mesh_agree(mesh, publish(writing));
}

int cucurv_state_write_hdf5(const cucurv_state *state, const cucurv_attributes *attributes, const char *path,
                            const char *series) {
  struct writing writing = {.attributes = attributes, .path = path, .series = series};
  TRY(ccv_h5_survey(state, &writing.contents));
  int status = write_together(&writing);
  ccv_temporary_close(&writing.file);
  ccv_h5_close_xdmf(&writing.xdmf);
  free(writing.contents.dataset);
  free(writing.head);
  free(writing.buffer);
  return status;
}
