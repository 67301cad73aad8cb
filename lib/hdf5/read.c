/* A file is checked whole, and held against the run, before the state is touched. */
#include "bodies.h"
#include "checksum.h"
#include "compatibility.h"
#include "failure.h"
#include "head.h"
#include "snapshot.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

struct reading {
  struct file file;
  struct checksums checksums;
  struct description description;
  /* A recovery reads through HDF5, a whole dataset at a time, since it may be compressed. */
  bool recovers;
  cucurv_snapshot snapshot;
  const struct dataset *held;
  double *held_values;
};

static int read_description(struct reading *reading, uint64_t size, struct contents *contents) {
  void *head = NULL;
  int status = ccv_h5_read_head(&reading->file, size, &reading->checksums, &head);
  if (!status) status = ccv_h5_check_version(&reading->file, &reading->checksums);
  if (!status)
    status = ccv_h5_parse_head(reading->file.path, head, (size_t)reading->checksums.head_size, contents,
                               &reading->description);
  free(head);
  return status;
}

static int recover_description(struct reading *reading, uint64_t size) {
  const struct image *image = &reading->snapshot.image;
  TRY(ccv_h5_check_version(&reading->file, &reading->checksums));
  TRY(ccv_h5_open_snapshot(&reading->file, size, &reading->checksums, &reading->snapshot));
  TRY(ccv_h5_check_moved_data(&reading->snapshot));
  return ccv_h5_parse_head(reading->file.path, image->bytes, image->size, NULL, &reading->description);
}

static int open_reading(const char *path, struct contents *contents, struct reading *reading) {
  REQUIRE(path);
  uint64_t size = 0;
  TRY(ccv_h5_open(path, &reading->file, &size));
  TRY(ccv_h5_read_checksums(&reading->file, &reading->checksums));
  return reading->recovers ? recover_description(reading, size) : read_description(reading, size, contents);
}

static void close_reading(struct reading *reading) {
  ccv_h5_close(&reading->file);
  ccv_h5_clear_description(&reading->description);
  ccv_h5_close_snapshot(&reading->snapshot);
  free(reading->held_values);
}

static int recognise(const char *path, struct contents *contents, struct reading *reading, cucurv_state *state) {
  TRY(ccv_h5_list_datasets(contents));
  TRY(open_reading(path, contents, reading));
  TRY(ccv_h5_check_description(contents, path, &reading->description));
  return ccv_h5_check_bodies(&reading->description.section[BODIES], path, state);
}

static int fail_malformed(const struct file *file, const struct dataset *dataset) {
  return FAIL(CUCURV_ERROR_IO, QUOTED " is malformed: dataset %s is missing or wrong", file->path, dataset->path);
}

static int hold(struct reading *reading, const struct dataset *dataset) {
  if (reading->held == dataset) return 0;
  const struct object *object = ccv_h5_find_object(&reading->snapshot, dataset->path);
  if (!object || object->size * WORD != ccv_h5_dataset_bytes(dataset)) return fail_malformed(&reading->file, dataset);
  free(reading->held_values);
  reading->held = dataset;
  reading->held_values = calloc(object->size, WORD);
  return reading->held_values ? ccv_h5_read_object(&reading->snapshot, object, reading->held_values) : FAIL_MEMORY();
}

/* Reads so many rows of the block, from row j; they must follow on in the file. */
static int read_rows(const struct contents *contents, struct reading *reading, const struct dataset *dataset, size_t j,
                     size_t rows, double *values) {
  const struct file *file = &reading->file;
  size_t n = rows * contents->count[0] * dataset->components;
  if (reading->recovers) {
    TRY(hold(reading, dataset));
    memcpy(values, reading->held_values + (ccv_h5_row_offset(contents, dataset, j) - dataset->offset) / WORD, n * WORD);
    return 0;
  }
  if (!dataset->offset) return fail_malformed(file, dataset);
  TRY(ccv_h5_read(file, ccv_h5_row_offset(contents, dataset, j), n * WORD, values));
  ccv_h5_order_words(n, values);
  return 0;
}

/* Formats 1 and 2 took the volume of a mesh that is one cell wide from a point or two, and not from the whole cell. */
static bool may_have_other_volumes(const struct contents *contents) {
  return contents->whole[0] == 1 || contents->whole[1] == 1;
}

static int check_geometry(struct reading *reading, struct rows *rows, double *found) {
  const struct contents *contents = rows->contents;
  for (size_t k = 0; k < contents->datasets; k++) {
    const struct dataset *dataset = &contents->dataset[k];
    if (dataset->quantity != SCALE_FACTORS && (dataset->quantity != VOLUME || may_have_other_volumes(contents)))
      continue;
    TRY(ccv_h5_select_rows(rows, dataset));
    for (size_t j = 0; j < rows->count; j++) {
      TRY(read_rows(contents, reading, dataset, j, 1, found));
      TRY(ccv_h5_check_geometry_row(rows, reading->file.path, j, found));
    }
  }
  return 0;
}

static int read_conserved(const struct contents *contents, struct reading *reading, double *field) {
  size_t rows = contents->count[0] == contents->whole[0] ? contents->count[1] : 1;
  for (size_t k = 0; k < contents->variables; k++)
    for (size_t j = 0; j < contents->count[1]; j += rows)
      TRY(read_rows(contents, reading, &contents->dataset[k], j, rows,
                    field + k * contents->cells + j * contents->count[0]));
  return 0;
}

/* Gives each cell's volume in the file over its own. */
static int compare_volumes(struct reading *reading, struct rows *rows, double *found) {
  const struct contents *contents = rows->contents;
  const struct dataset *dataset = contents->dataset;
  while (dataset->quantity != VOLUME) dataset++;
  TRY(cucurv_mesh_get_volumes(contents->mesh, rows->field));
  for (size_t j = 0; j < contents->count[1]; j++) {
    TRY(read_rows(contents, reading, dataset, j, 1, found));
    double *ratio = rows->field + j * contents->count[0];
    for (size_t i = 0; i < contents->count[0]; i++) ratio[i] = found[i] / ratio[i];
  }
  return 0;
}

/* The budget is in the terms of the totals, and so goes with the mesh's volume. Collective. */
static int find_budget_scale(struct reading *reading, struct rows *rows, double *found, double *scale) {
  const struct contents *contents = rows->contents;
  double there = 0, here = 0;
  TRY(cucurv_mesh_agree(contents->mesh, compare_volumes(reading, rows, found)));
  TRY(cucurv_mesh_compute_integral(contents->mesh, rows->field, &there));
  for (size_t cell = 0; cell < contents->cells; cell++) rows->field[cell] = 1;
  TRY(cucurv_mesh_compute_integral(contents->mesh, rows->field, &here));
  if (!(there > 0 && isfinite(here / there))) return REFUSE(QUOTED " is of another geometry", reading->file.path);
  *scale = fabs(here / there - 1) > 1e-9 ? here / there : 1;
  return 0;
}

static int restore_field(const struct contents *contents, struct reading *reading, cucurv_state *state,
                         double *budget_scale) {
  struct rows rows;
  int status = ccv_h5_open_rows(contents, &rows);
  double *found = calloc(contents->count[0], 3 * sizeof *found);
  if (!status) status = found ? check_geometry(reading, &rows, found) : FAIL_MEMORY();
  status = cucurv_mesh_agree(contents->mesh, status);
  if (!status && may_have_other_volumes(contents)) status = find_budget_scale(reading, &rows, found, budget_scale);
  if (!status) status = read_conserved(contents, reading, rows.field);
  status = cucurv_mesh_agree(contents->mesh, status);
  if (!status) status = cucurv_state_set_conserved(state, rows.field);
  free(found);
  ccv_h5_close_rows(&rows);
  return status;
}

static int restart(cucurv_state *state, const char *path, bool recovers) {
  struct contents contents;
  TRY(ccv_h5_survey(state, &contents));
  struct reading reading = {.file.descriptor = -1, .recovers = recovers};
  double budget_scale = 1;
  int status = cucurv_mesh_agree(contents.mesh, recognise(path, &contents, &reading, state));
  if (!status) status = ccv_h5_check_same_file(&contents, &reading.file, &reading.checksums);
  if (!status && !recovers) status = ccv_h5_check_data(&contents, &reading.file, &reading.checksums);
  if (!status) status = restore_field(&contents, &reading, state, &budget_scale);
  if (!status) status = ccv_h5_restore_history(&reading.description, budget_scale, state);
  close_reading(&reading);
  free(contents.dataset);
  return status;
}

int cucurv_state_read_hdf5(cucurv_state *state, const char *path) { return restart(state, path, false); }

int cucurv_state_recover_hdf5(cucurv_state *state, const char *path) { return restart(state, path, true); }

int cucurv_attributes_create_from_hdf5(const char *path, cucurv_attributes **attributes) {
  REQUIRE(attributes);
  struct reading reading = {.file.descriptor = -1};
  int status = open_reading(path, NULL, &reading);
  if (!status) status = cucurv_attributes_create(attributes);
  if (!status) {
    **attributes = reading.description.section[HOST];
    reading.description.section[HOST] = (cucurv_attributes){0};
  }
  close_reading(&reading);
  return status;
}
