#include "file.h"

#include "failure.h"

#include <pthread.h>
#include <stdio.h>
#include <string.h>

static herr_t note_innermost(unsigned depth, const H5E_error2_t *error, void *user) {
  struct file *file = user;
  if (depth == 0 && error->desc) (void)snprintf(file->cause, sizeof file->cause, "%s", error->desc);
  return 0;
}

static herr_t note_failure(hid_t stack, void *user) {
  struct file *file = user;
  if (*file->cause) return 0;
  H5Ewalk2(stack, H5E_WALK_UPWARD, note_innermost, file);
  if (!*file->cause) strcpy(file->cause, "failed");
  return 0;
}

bool ccv_h5_has_failed(const struct file *file) { return file->disk.error || *file->cause; }

static int fail(const struct file *file) {
  const char *cause = file->disk.error ? strerror(file->disk.error) : file->cause;
  if (file->mode != READ) return FAIL(CUCURV_ERROR_IO, "cannot write " QUOTED ": %s", file->path, cause);
  if (file->disk.error) return FAIL(CUCURV_ERROR_IO, "cannot read " QUOTED ": %s", file->path, cause);
  return FAIL(CUCURV_ERROR_IO, QUOTED " is truncated or corrupted, or was not written by libcucurv; HDF5 says: %s",
              file->path, cause);
}

static int run_alone(struct file *file, int (*work)(struct file *file, void *task), void *task) {
  static pthread_mutex_t turn = PTHREAD_MUTEX_INITIALIZER; /* most builds of HDF5 have no lock of their own */
  int status = 0;
  pthread_mutex_lock(&turn);
  H5E_BEGIN_TRY { /* its end puts the host's error handler back */
    H5Eset_auto2(H5E_DEFAULT, note_failure, file);
    status = work(file, task);
  }
  H5E_END_TRY;
  pthread_mutex_unlock(&turn);
  return status;
}

int ccv_h5_use(struct file *file, int (*work)(struct file *file, void *task), void *task) {
  int status = run_alone(file, work, task);
  return ccv_h5_has_failed(file) ? fail(file) : status;
}

void ccv_h5_release(hid_t identifier) {
  if (identifier > 0) H5Idec_ref(identifier);
}

/* After a failed write, HDF5 could not read back what it had evicted, and so could not close the file. */
static void keep_metadata_in_memory(hid_t access) {
  H5AC_cache_config_t cache = {.version = H5AC__CURR_CACHE_CONFIG_VERSION};
  H5Pget_mdc_config(access, &cache);
  cache.evictions_enabled = false;
  cache.incr_mode = H5C_incr__off;
  cache.flash_incr_mode = H5C_flash_incr__off;
  cache.decr_mode = H5C_decr__off;
  H5Pset_mdc_config(access, &cache);
}

static int open_file(struct file *file, void *task) {
  hid_t access = H5Pcreate(H5P_FILE_ACCESS);
  file->driver = ccv_h5_set_driver(access, &file->disk);
  H5Pset_cache(access, 0, 0, 0, 1); /* no chunk is used twice */
  if (file->mode != READ) {
    H5Pset_libver_bounds(access, H5F_LIBVER_V110, H5F_LIBVER_V110);
    keep_metadata_in_memory(access);
  }
  hid_t creation = H5Pcreate(H5P_FILE_CREATE);
  H5Pset_obj_track_times(creation, false);
  if (!ccv_h5_has_failed(file))
    file->id = file->mode == CREATE ? H5Fcreate(task, H5F_ACC_TRUNC, creation, access)
                                    : H5Fopen(task, file->mode == READ ? H5F_ACC_RDONLY : H5F_ACC_RDWR, access);
  ccv_h5_release(creation);
  ccv_h5_release(access);
  return 0;
}

/* HDF5 wants a name that exists, though the driver ignores it. The path itself may be gone, or not there yet. */
int ccv_h5_open(struct file *file, const char *path, int descriptor, enum mode mode) {
  *file = (struct file){.path = path, .mode = mode, .disk.descriptor = descriptor};
  return ccv_h5_use(file, open_file, ".");
}

static int close_file(struct file *file, void *task) {
  (void)task;
  ccv_h5_release(file->id);
  ccv_h5_release(file->driver);
  file->id = file->driver = 0;
  return 0;
}

int ccv_h5_close(struct file *file, int status) {
  if (file->driver) run_alone(file, close_file, NULL);
  return !status && ccv_h5_has_failed(file) ? fail(file) : status;
}

struct transfer {
  struct part part;
  double *to;
  const double *from;
};

static int transfer_part(struct file *file, void *task) {
  const struct transfer *transfer = task;
  const struct part *part = &transfer->part;
  const hsize_t first[3] = {part->first[1], part->first[0], 0}, count[3] = {part->count[1], part->count[0], 3};
  hid_t dataset = H5Dopen2(file->id, part->dataset, H5P_DEFAULT), space = H5Dget_space(dataset);
  hid_t memory = H5Screate_simple(H5Sget_simple_extent_ndims(space) == 3 ? 3 : 2, count, NULL);
  H5Sselect_hyperslab(space, H5S_SELECT_SET, first, NULL, count, NULL);
  if (transfer->to) H5Dread(dataset, H5T_NATIVE_DOUBLE, memory, space, H5P_DEFAULT, transfer->to);
  if (transfer->from) H5Dwrite(dataset, H5T_NATIVE_DOUBLE, memory, space, H5P_DEFAULT, transfer->from);
  ccv_h5_release(memory);
  ccv_h5_release(space);
  ccv_h5_release(dataset);
  return 0;
}

int ccv_h5_read_part(struct file *file, struct part part, double *values) {
  return ccv_h5_use(file, transfer_part, &(struct transfer){part, .to = values});
}

int ccv_h5_write_part(struct file *file, struct part part, const double *values) {
  return ccv_h5_use(file, transfer_part, &(struct transfer){part, .from = values});
}
