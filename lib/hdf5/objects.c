/* Has HDF5 list and read a file's groups, datasets and attributes. What libcucurv has no kind for, such as a link or a
 * table of texts, is passed over. */
#include "snapshot.h"

#include "failure.h"
#include "layout.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>

static const double MOST_VALUES = 0x1p56;

/* The source is an attribute, or a dataset that stands for one. */
static bool read_whole(hid_t source, hid_t type, void *values) {
  if (H5Iget_type(source) == H5I_ATTR) return H5Aread(source, type, values) >= 0;
  return H5Dread(source, type, H5S_ALL, H5S_ALL, H5P_DEFAULT, values) >= 0;
}

static int read_text(hid_t source, hid_t type, const char *name, cucurv_attributes *set) {
  char *text = NULL;
  if (H5Tis_variable_str(type) > 0) {
    int status = read_whole(source, type, (void *)&text) ? ccv_h5_put_text(set, name, text ? text : "") : 0;
    H5free_memory(text);
    return status;
  }
  text = calloc(H5Tget_size(type) + 1, 1);
  if (!text) return FAIL_MEMORY();
  int status = read_whole(source, type, text) ? ccv_h5_put_text(set, name, text) : 0;
  free(text);
  return status;
}

static int read_numbers(hid_t source, enum kind kind, size_t size, const char *name, cucurv_attributes *set) {
  void *values = calloc(size, sizeof(double));
  if (!values) return FAIL_MEMORY();
  bool is_read = read_whole(source, kind == NUMBERS ? H5T_NATIVE_DOUBLE : H5T_NATIVE_INT64, values);
  int status = is_read ? ccv_h5_put(set, name, kind, size, values) : 0;
  free(values);
  return status;
}

static int read_value(hid_t source, const char *name, cucurv_attributes *set) {
  const bool is_attribute = H5Iget_type(source) == H5I_ATTR;
  hid_t type = is_attribute ? H5Aget_type(source) : H5Dget_type(source);
  hid_t space = is_attribute ? H5Aget_space(source) : H5Dget_space(source);
  hssize_t size = H5Sget_simple_extent_npoints(space);
  H5T_class_t class = H5Tget_class(type);
  int status = 0;
  if (class == H5T_STRING && size == 1)
    status = read_text(source, type, name, set);
  else if ((class == H5T_INTEGER || class == H5T_FLOAT) && size >= 1 && size <= MOST_NUMBERS)
    status = read_numbers(source, class == H5T_INTEGER ? INTEGERS : NUMBERS, (size_t)size, name, set);
  ccv_h5_release(space);
  ccv_h5_release(type);
  return status;
}

static herr_t read_attribute(hid_t object, const char *name, const H5A_info_t *info, void *set) {
  (void)info;
  hid_t attribute = H5Aopen(object, name, H5P_DEFAULT);
  int status = read_value(attribute, name, set);
  ccv_h5_release(attribute);
  return status;
}

static bool measure(hid_t dataset, struct object *object) {
  hid_t space = H5Dget_space(dataset), type = H5Dget_type(dataset);
  hsize_t shape[3] = {1, 1, 1};
  H5T_class_t class = H5Tget_class(type);
  int rank = H5Sget_simple_extent_ndims(space);
  bool fits = (class == H5T_FLOAT || class == H5T_INTEGER) && rank >= 0 && rank <= 3 &&
              H5Sget_simple_extent_dims(space, shape, NULL) >= 0 && H5Sget_simple_extent_npoints(space) > 0 &&
              (double)shape[0] * (double)shape[1] * (double)shape[2] < MOST_VALUES;
  for (int d = 0; d < 3; d++) object->shape[d] = d == 0 || d < rank ? (size_t)shape[d] : 0;
  object->size = (size_t)(shape[0] * shape[1] * shape[2]);
  ccv_h5_release(type);
  ccv_h5_release(space);
  return fits;
}

/* The snapshot takes over what the object holds. */
static int append(cucurv_snapshot *snapshot, struct object *object) {
  struct object *objects = realloc(snapshot->objects, (snapshot->count + 1) * sizeof *objects);
  if (!objects) return FAIL_MEMORY();
  snapshot->objects = objects;
  objects[snapshot->count++] = *object;
  *object = (struct object){0};
  return 0;
}

/* A true attribute of the name is another program's correction, and stays. */
static int add_large_attribute(const cucurv_snapshot *snapshot, hid_t dataset, char *path, const char *name) {
  *strrchr(path, '/') = '\0';
  struct object *group = ccv_h5_find_object(snapshot, path);
  return group && !ccv_h5_find(&group->attributes, name) ? read_value(dataset, name, &group->attributes) : 0;
}

static int add_object(cucurv_snapshot *snapshot, hid_t found, struct object *object) {
  const H5I_type_t kind = H5Iget_type(found);
  if (kind != H5I_GROUP && kind != H5I_DATASET) return 0;
  TRY(H5Aiterate2(found, H5_INDEX_NAME, H5_ITER_NATIVE, NULL, read_attribute, &object->attributes));
  if (kind == H5I_GROUP) return append(snapshot, object);
  const struct attribute *name = ccv_h5_find(&object->attributes, STANDS_FOR);
  if (name && name->kind == TEXT) return add_large_attribute(snapshot, found, object->path, name->values);
  return measure(found, object) ? append(snapshot, object) : 0;
}

/* Where a walk through links starts: at the root, whose name is empty, or at one of its groups. */
struct walk {
  cucurv_snapshot *snapshot;
  const char *start;
};

static herr_t visit(hid_t file, const char *name, const H5L_info_t *link, void *task) {
  const struct walk *walk = task;
  if (link && link->type != H5L_TYPE_HARD) return 0;
  const size_t size = strlen(walk->start) + strlen(name) + sizeof "//";
  struct object object = {.path = malloc(size)};
  if (!object.path) return FAIL_MEMORY();
  (void)snprintf(object.path, size, "%s%s/%s", *walk->start ? "/" : "", walk->start, name);
  hid_t found = H5Oopen(file, object.path, H5P_DEFAULT);
  int status = found < 0 ? CUCURV_ERROR_IO : add_object(walk->snapshot, found, &object);
  ccv_h5_release(found);
  ccv_h5_clear(&object.attributes);
  free(object.path);
  return status;
}

/* A walk enters a group only under the first name that it meets. So each group of the root has a walk of its own, and
 * the format's paths are found whatever other links lead to them. */
static herr_t visit_member_of_root(hid_t root, const char *name, const H5L_info_t *link, void *task) {
  cucurv_snapshot *snapshot = task;
  const size_t place = snapshot->count;
  TRY(visit(root, name, link, &(struct walk){snapshot, ""}));
  if (snapshot->count == place || snapshot->objects[place].size) return 0;
  return H5Lvisit_by_name(root, name, H5_INDEX_NAME, H5_ITER_NATIVE, visit, &(struct walk){snapshot, name},
                          H5P_DEFAULT);
}

/* HDF5 is not asked to sort, as 1.10 crashes if it meets a wrong checksum while it does. */
static int list(struct file *file, void *snapshot) {
  TRY(visit(file->id, "", NULL, &(struct walk){snapshot, ""}));
  return H5Literate(file->id, H5_INDEX_NAME, H5_ITER_NATIVE, NULL, visit_member_of_root, snapshot);
}

static int use_snapshot(const cucurv_snapshot *snapshot, int (*work)(struct file *file, void *task), void *task) {
  struct file file;
  int status = ccv_h5_open(&file, snapshot->path, snapshot->descriptor, READ);
  if (!status) status = ccv_h5_use(&file, work, task);
  return ccv_h5_close(&file, status);
}

static int compare_paths(const void *a, const void *b) {
  return strcmp(((const struct object *)a)->path, ((const struct object *)b)->path);
}

int ccv_h5_list_objects(cucurv_snapshot *snapshot) {
  TRY(use_snapshot(snapshot, list, snapshot));
  qsort(snapshot->objects, snapshot->count, sizeof *snapshot->objects, compare_paths);
  return 0;
}

struct object *ccv_h5_find_object(const cucurv_snapshot *snapshot, const char *path) {
  for (size_t k = 0; k < snapshot->count; k++)
    if (!strcmp(snapshot->objects[k].path, path)) return &snapshot->objects[k];
  return NULL;
}

struct request {
  const struct object *object;
  double *values;
};

static int read_dataset(struct file *file, void *task) {
  const struct request *request = task;
  hid_t dataset = H5Dopen2(file->id, request->object->path, H5P_DEFAULT);
  struct object now = {0};
  const bool is_as_listed = measure(dataset, &now) && now.size == request->object->size;
  if (is_as_listed) read_whole(dataset, H5T_NATIVE_DOUBLE, request->values);
  ccv_h5_release(dataset);
  return is_as_listed ? 0 : FAIL(CUCURV_ERROR_IO, QUOTED " has been changed since it was opened", file->path);
}

int ccv_h5_read_object(const cucurv_snapshot *snapshot, const struct object *object, double *values) {
  return use_snapshot(snapshot, read_dataset, &(struct request){object, values});
}
