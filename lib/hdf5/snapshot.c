/* The public calls on a snapshot. */
#define _FILE_OFFSET_BITS 64 /* NOLINT: the C library's own switch */

#include "snapshot.h"

#include "description.h"
#include "failure.h"

#include <fcntl.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

static int open_snapshot(const char *path, cucurv_snapshot *snapshot) {
  struct stat facts;
  snapshot->descriptor = open(path, O_RDONLY | O_CLOEXEC | O_NONBLOCK); /* a pipe must not hold it up */
  if (snapshot->descriptor < 0 || fstat(snapshot->descriptor, &facts)) return FAIL_SYSTEM("open", path);
  if (!S_ISREG(facts.st_mode)) return FAIL(CUCURV_ERROR_IO, QUOTED " is not a regular file", path);
  snapshot->path = strdup(path);
  if (!snapshot->path) return FAIL_MEMORY();
  TRY(ccv_h5_list_objects(snapshot));
  const struct description found = ccv_h5_description_of(snapshot);
  if (ccv_h5_format_of(&found) >= 1) return 0;
  return FAIL(CUCURV_ERROR_IO, QUOTED " was not written by libcucurv: its root names no format", path);
}

int cucurv_snapshot_create(const char *path, cucurv_snapshot **snapshot) {
  REQUIRE(path);
  REQUIRE(snapshot);
  cucurv_snapshot *made = calloc(1, sizeof *made);
  if (!made) return FAIL_MEMORY();
  int status = open_snapshot(path, made);
  if (status)
    cucurv_snapshot_destroy(made);
  else
    *snapshot = made;
  return status;
}

int cucurv_snapshot_get_count(const cucurv_snapshot *snapshot, size_t *count) {
  REQUIRE(snapshot);
  REQUIRE(count);
  *count = snapshot->count;
  return 0;
}

int cucurv_snapshot_get_name(const cucurv_snapshot *snapshot, size_t index, const char **name) {
  REQUIRE(snapshot);
  REQUIRE(name);
  if (index >= snapshot->count)
    return REFUSE("index is %zu, but there are %zu groups and datasets", index, snapshot->count);
  *name = snapshot->objects[index].path;
  return 0;
}

static int look_up(const cucurv_snapshot *snapshot, const char *name, const struct object **object) {
  REQUIRE(snapshot);
  REQUIRE(name);
  *object = ccv_h5_find_object(snapshot, name);
  return *object ? 0 : REFUSE(QUOTED " has no group or dataset " QUOTED, snapshot->path, name);
}

int cucurv_snapshot_get_shape(const cucurv_snapshot *snapshot, const char *name, size_t shape[3]) {
  const struct object *object = NULL;
  TRY(look_up(snapshot, name, &object));
  REQUIRE(shape);
  for (int d = 0; d < 3; d++) shape[d] = object->shape[d];
  return 0;
}

int cucurv_snapshot_get_numbers(const cucurv_snapshot *snapshot, const char *name, size_t n, double *values) {
  const struct object *object = NULL;
  TRY(look_up(snapshot, name, &object));
  REQUIRE(values);
  if (!object->size) return REFUSE(QUOTED " is a group, not a dataset", name);
  if (object->size != n) return REFUSE("dataset " QUOTED " has %zu numbers, not %zu", name, object->size, n);
  return ccv_h5_read_object(snapshot, object, values);
}

int cucurv_snapshot_get_attributes(const cucurv_snapshot *snapshot, const char *name, cucurv_attributes **attributes) {
  const struct object *object = NULL;
  TRY(look_up(snapshot, name, &object));
  REQUIRE(attributes);
  *attributes = &snapshot->objects[object - snapshot->objects].attributes;
  return 0;
}

void cucurv_snapshot_destroy(cucurv_snapshot *snapshot) {
  if (!snapshot) return;
  for (size_t k = 0; k < snapshot->count; k++) {
    free(snapshot->objects[k].path);
    ccv_h5_clear(&snapshot->objects[k].attributes);
  }
  if (snapshot->descriptor >= 0) close(snapshot->descriptor);
  free(snapshot->objects);
  free(snapshot->path);
  free(snapshot);
}

int cucurv_attributes_create_from_hdf5(const char *path, cucurv_attributes **attributes) {
  REQUIRE(attributes);
  cucurv_snapshot *snapshot = NULL;
  TRY(cucurv_snapshot_create(path, &snapshot));
  struct object *host = ccv_h5_find_object(snapshot, ccv_h5_section_path(HOST));
  int status = cucurv_attributes_create(attributes);
  if (!status && host) {
    **attributes = host->attributes;
    host->attributes = (cucurv_attributes){0};
  }
  cucurv_snapshot_destroy(snapshot);
  return status;
}
