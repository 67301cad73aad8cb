/* A restart. All that it takes from a file is read, and held against the run, before the state is touched. */
#include "bodies.h"
#include "compatibility.h"
#include "failure.h"
#include "settings.h"
#include "snapshot.h"

#include <math.h>
#include <stdlib.h>

struct reading {
  struct contents contents;
  cucurv_snapshot *snapshot;
  struct description found; /* borrowed from the snapshot */
  struct file file;
  struct rows rows;
};

static int check_shape(const struct reading *reading, const struct dataset *dataset) {
  const struct object *object = ccv_h5_find_object(reading->snapshot, dataset->path);
  if (object && object->shape[0] == dataset->extent[1] && object->shape[1] == dataset->extent[0] &&
      object->shape[2] == (dataset->components == 1 ? 0 : dataset->components))
    return 0;
  return FAIL(CUCURV_ERROR_IO, QUOTED " is malformed: dataset %s is missing or wrong", reading->file.path,
              dataset->path);
}

static int read_block(struct reading *reading, const struct dataset *dataset, double *values) {
  const size_t *first = reading->contents.first, *count = reading->contents.count;
  TRY(check_shape(reading, dataset));
  return ccv_h5_read_part(&reading->file, (struct part){dataset->path, {first[0], first[1]}, {count[0], count[1]}},
                          values);
}

static const struct dataset *dataset_of(const struct contents *contents, enum quantity quantity) {
  const struct dataset *dataset = contents->dataset;
  while (dataset->quantity != quantity) dataset++;
  return dataset;
}

static int check_geometry(struct reading *reading, enum quantity quantity) {
  struct rows *rows = &reading->rows;
  const struct dataset *dataset = dataset_of(&reading->contents, quantity);
  TRY(check_shape(reading, dataset));
  TRY(ccv_h5_select_rows(rows, dataset));
  double *found = calloc(rows->band_size, sizeof *found);
  int status = found ? 0 : FAIL_MEMORY();
  while (!status && ccv_h5_next_band(rows)) {
    status = ccv_h5_read_part(&reading->file, rows->band, found);
    if (!status) status = ccv_h5_check_geometry_band(rows, reading->file.path, found);
  }
  free(found);
  return status;
}

/* Formats 1 and 2 took the volume of a mesh that is one cell wide from a point or two, and not from the whole cell. */
static bool may_have_other_volumes(const struct reading *reading) {
  return ccv_h5_format_of(&reading->found) <= 2 && (reading->contents.whole[0] == 1 || reading->contents.whole[1] == 1);
}

static int recognise(struct reading *reading, const char *path, cucurv_state *state) {
  TRY(ccv_h5_list_datasets(&reading->contents));
  TRY(cucurv_snapshot_create(path, &reading->snapshot));
  reading->found = ccv_h5_description_of(reading->snapshot);
  TRY(ccv_h5_check_description(&reading->contents, path, &reading->found));
  TRY(ccv_h5_check_bodies(&reading->found.section[BODIES], path, state));
  TRY(ccv_h5_open_rows(&reading->contents, &reading->rows));
  TRY(ccv_h5_open(&reading->file, path, reading->snapshot->descriptor, READ));
  TRY(check_geometry(reading, SCALE_FACTORS));
  return may_have_other_volumes(reading) ? 0 : check_geometry(reading, VOLUME);
}

/* A stale name, or a writer at work, could give blocks checkpoints of different moments. Collective. */
static int check_same_moment(const struct reading *reading) {
  const cucurv_attributes *root = &reading->found.section[ROOT];
  const double own[3] = {ccv_h5_number(ccv_h5_find(root, "time"), 0), ccv_h5_number(ccv_h5_find(root, "step"), 0),
                         ccv_h5_format_of(&reading->found)};
  double first[3] = {0};
  for (int k = 0; k < 3 && reading->contents.leads; k++) first[k] = own[k];
  TRY(cucurv_mesh_reduce(reading->contents.mesh, CUCURV_REDUCTION_SUM, 3, first));
  int status = 0;
  if (first[0] != own[0] || first[1] != own[1] || first[2] != own[2])
    status = FAIL(CUCURV_ERROR_IO,
                  QUOTED " is not the file that the first block sees: all must give the same path, and it must not be "
                         "replaced meanwhile",
                  reading->file.path);
  return cucurv_mesh_agree(reading->contents.mesh, status);
}

/* Gives each cell's volume in the file over its own. */
static int compare_volumes(struct reading *reading, double *ratio) {
  const struct contents *contents = &reading->contents;
  double *own = calloc(contents->cells, sizeof *own);
  int status = own ? cucurv_mesh_get_volumes(contents->mesh, own) : FAIL_MEMORY();
  if (!status) status = read_block(reading, dataset_of(contents, VOLUME), ratio);
  for (size_t cell = 0; !status && cell < contents->cells; cell++) ratio[cell] /= own[cell];
  free(own);
  return status;
}

/* The budget is in the terms of the totals, and so goes with the mesh's volume. Collective. */
static int find_budget_scale(struct reading *reading, double *scale) {
  const struct contents *contents = &reading->contents;
  double there = 0, here = 0, *field = reading->rows.field;
  TRY(cucurv_mesh_agree(contents->mesh, compare_volumes(reading, field)));
  TRY(cucurv_mesh_compute_integral(contents->mesh, field, &there));
  for (size_t cell = 0; cell < contents->cells; cell++) field[cell] = 1;
  TRY(cucurv_mesh_compute_integral(contents->mesh, field, &here));
  if (!(there > 0 && isfinite(here / there))) return REFUSE(QUOTED " is of another geometry", reading->file.path);
  *scale = fabs(here / there - 1) > 1e-9 ? here / there : 1;
  return 0;
}

static int read_conserved(struct reading *reading) {
  const struct contents *contents = &reading->contents;
  for (size_t k = 0; k < contents->variables; k++)
    TRY(read_block(reading, &contents->dataset[k], reading->rows.field + k * contents->cells));
  return ccv_h5_close(&reading->file, 0);
}

static int restart(struct reading *reading, const char *path, cucurv_state *state) {
  const cucurv_mesh *mesh = reading->contents.mesh;
  double budget_scale = 1;
  TRY(cucurv_mesh_agree(mesh, recognise(reading, path, state)));
  TRY(check_same_moment(reading));
  if (may_have_other_volumes(reading)) TRY(find_budget_scale(reading, &budget_scale));
  TRY(cucurv_mesh_agree(mesh, read_conserved(reading)));
  TRY(cucurv_state_set_conserved(state, reading->rows.field));
  TRY(ccv_h5_restore_integrator(&reading->found.section[SETTINGS], state));
  return ccv_h5_restore_history(&reading->found, budget_scale, state);
}

int cucurv_state_read_hdf5(cucurv_state *state, const char *path) {
  struct reading reading = {0};
  TRY(ccv_h5_survey(state, &reading.contents));
  int status = ccv_h5_close(&reading.file, restart(&reading, path, state));
  ccv_h5_close_rows(&reading.rows);
  cucurv_snapshot_destroy(reading.snapshot);
  free(reading.contents.dataset);
  return status;
}

int cucurv_state_recover_hdf5(cucurv_state *state, const char *path) { return cucurv_state_read_hdf5(state, path); }
