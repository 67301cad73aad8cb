#include "layout.h"

#include <string.h>

/* HDF5 keeps a few attributes in their group's header, and more in a heap. Both have checksums, but the header takes
 * no attribute above 64 KiB, and the heap checks none above 4 KiB. These limits leave room for a name and a type. */
enum { MOST_ATTRIBUTES_IN_HEADER = 128, MOST_BYTES_IN_HEADER = 64000, MOST_BYTES_IN_HEAP = 3600 };

/* Returns a creation property list that keeps the clock out of the file, so that equal states give equal files. */
static hid_t create_timeless(hid_t kind) {
  hid_t list = H5Pcreate(kind);
  H5Pset_obj_track_times(list, false);
  return list;
}

static hid_t create_utf8_naming(hid_t kind) {
  hid_t list = H5Pcreate(kind);
  H5Pset_char_encoding(list, H5T_CSET_UTF8);
  return list;
}

/* A text has a fixed length, as HDF5 keeps others in a heap without a checksum. */
static hid_t create_stored_type(const struct attribute *entry) {
  if (entry->kind != TEXT) return H5Tcopy(entry->kind == NUMBERS ? H5T_IEEE_F64LE : H5T_STD_I64LE);
  hid_t type = H5Tcopy(H5T_C_S1);
  H5Tset_size(type, entry->size);
  H5Tset_cset(type, H5T_CSET_UTF8);
  return type;
}

static hid_t memory_type(const struct attribute *entry, hid_t stored) {
  if (entry->kind == TEXT) return stored;
  return entry->kind == NUMBERS ? H5T_NATIVE_DOUBLE : H5T_NATIVE_INT64;
}

/* All chunks get their places at once, so the file does not depend on the order in which blocks fill them. */
static hid_t create_dataset(hid_t file, const char *path, hid_t type, int rank, const hsize_t *shape,
                            const hsize_t *chunk) {
  hid_t space = H5Screate_simple(rank, shape, NULL);
  hid_t creation = create_timeless(H5P_DATASET_CREATE), naming = create_utf8_naming(H5P_LINK_CREATE);
  H5Pset_chunk(creation, rank, chunk);
  H5Pset_fletcher32(creation);
  H5Pset_alloc_time(creation, H5D_ALLOC_TIME_EARLY);
  hid_t dataset = H5Dcreate2(file, path, type, space, naming, creation, H5P_DEFAULT);
  ccv_h5_release(naming);
  ccv_h5_release(creation);
  ccv_h5_release(space);
  return dataset;
}

static void add_attribute(hid_t object, const struct attribute *entry) {
  const hsize_t size = entry->size;
  hid_t space = entry->kind == TEXT || size == 1 ? H5Screate(H5S_SCALAR) : H5Screate_simple(1, &size, NULL);
  hid_t type = create_stored_type(entry), naming = create_utf8_naming(H5P_ATTRIBUTE_CREATE);
  hid_t attribute = H5Acreate2(object, entry->name, type, space, naming, H5P_DEFAULT);
  H5Awrite(attribute, memory_type(entry, type), entry->values);
  ccv_h5_release(attribute);
  ccv_h5_release(naming);
  ccv_h5_release(type);
  ccv_h5_release(space);
}

static void add_large_attribute(hid_t file, const char *group, const struct attribute *entry) {
  const hsize_t size = entry->kind == TEXT ? 1 : entry->size;
  char path[4 * LONGEST_ATTRIBUTE_NAME];
  ccv_h5_make_path(group + 1, entry->name, path, sizeof path);
  hid_t type = create_stored_type(entry), dataset = create_dataset(file, path, type, 1, &size, &size);
  H5Dwrite(dataset, memory_type(entry, type), H5S_ALL, H5S_ALL, H5P_DEFAULT, entry->values);
  add_attribute(dataset, &(struct attribute){STANDS_FOR, TEXT, strlen(entry->name) + 1, entry->name});
  ccv_h5_release(dataset);
  ccv_h5_release(type);
}

static void add_group(const struct file *file, const char *path, const cucurv_attributes *set) {
  hid_t creation = create_timeless(H5P_GROUP_CREATE);
  H5Pset_attr_phase_change(creation, MOST_ATTRIBUTES_IN_HEADER, 0);
  hid_t group = strcmp(path, "/") != 0 ? H5Gcreate2(file->id, path, H5P_DEFAULT, creation, H5P_DEFAULT)
                                       : H5Gopen2(file->id, path, H5P_DEFAULT);
  const size_t most_bytes = set->count <= MOST_ATTRIBUTES_IN_HEADER ? MOST_BYTES_IN_HEADER : MOST_BYTES_IN_HEAP;
  for (size_t k = 0; k < set->count && !ccv_h5_has_failed(file); k++) {
    if (ccv_h5_bytes_of(&set->entries[k]) > most_bytes)
      add_large_attribute(file->id, path, &set->entries[k]);
    else
      add_attribute(group, &set->entries[k]);
  }
  ccv_h5_release(group);
  ccv_h5_release(creation);
}

static void add_dataset(hid_t file, const struct dataset *entry) {
  const hsize_t shape[3] = {entry->extent[1], entry->extent[0], 3}, chunk[3] = {entry->chunk[1], entry->chunk[0], 3};
  ccv_h5_release(create_dataset(file, entry->path, H5T_IEEE_F64LE, entry->components == 1 ? 2 : 3, shape, chunk));
}

struct plan {
  const struct contents *contents;
  const struct description *description;
};

static int lay_out(struct file *file, void *task) {
  const struct plan *plan = task;
  for (int section = 0; section < SECTIONS; section++)
    if (section != BODIES || plan->contents->bodies)
      add_group(file, ccv_h5_section_path(section), &plan->description->section[section]);
  add_group(file, "/conserved", &(cucurv_attributes){0});
  add_group(file, "/primitive", &(cucurv_attributes){0});
  add_group(file, "/cartesian", &(cucurv_attributes){0});
  for (size_t k = 0; k < plan->contents->datasets && !ccv_h5_has_failed(file); k++)
    add_dataset(file->id, &plan->contents->dataset[k]);
  return 0;
}

int ccv_h5_lay_out(struct file *file, const struct contents *contents, const struct description *description) {
  return ccv_h5_use(file, lay_out, &(struct plan){contents, description});
}
