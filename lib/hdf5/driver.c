#define _FILE_OFFSET_BITS 64 /* NOLINT: the C library's own switch */

#include "driver.h"

#include <errno.h>
#include <stdbool.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

struct driver {
  H5FD_t base;
  struct disk *disk;
  haddr_t allocated, size;
};

static H5FD_t *open_file(const char *name, unsigned flags, hid_t access, haddr_t limit) {
  (void)name, (void)flags, (void)limit;
  struct disk *const *disk = H5Pget_driver_info(access);
  struct stat facts;
  if (!disk || fstat((*disk)->descriptor, &facts)) return NULL;
  struct driver *driver = malloc(sizeof *driver);
  if (driver) *driver = (struct driver){.disk = *disk, .size = (haddr_t)facts.st_size};
  return (H5FD_t *)driver;
}

static herr_t close_file(H5FD_t *file) {
  free(file);
  return 0;
}

static herr_t get_features(const H5FD_t *file, unsigned long *flags) {
  (void)file;
  *flags = H5FD_FEAT_AGGREGATE_METADATA | H5FD_FEAT_ACCUMULATE_METADATA | H5FD_FEAT_DATA_SIEVE;
  return 0;
}

static haddr_t get_allocated(const H5FD_t *file, H5FD_mem_t kind) {
  (void)kind;
  return ((const struct driver *)file)->allocated;
}

static herr_t set_allocated(H5FD_t *file, H5FD_mem_t kind, haddr_t end) {
  (void)kind;
  ((struct driver *)file)->allocated = end;
  return 0;
}

static haddr_t get_size(const H5FD_t *file, H5FD_mem_t kind) {
  (void)kind;
  return ((const struct driver *)file)->size;
}

/* HDF5 expects zeros beyond the end. */
static herr_t read_bytes(H5FD_t *file, H5FD_mem_t kind, hid_t transfer, haddr_t offset, size_t size, void *bytes) {
  (void)kind, (void)transfer;
  struct disk *disk = ((struct driver *)file)->disk;
  size_t done = 0;
  while (done < size && !disk->error) {
    ssize_t count = pread(disk->descriptor, (char *)bytes + done, size - done, (off_t)(offset + done));
    if (count == 0) break;
    if (count > 0) done += (size_t)count;
    if (count < 0 && errno != EINTR) disk->error = errno;
  }
  memset((char *)bytes + done, 0, size - done);
  return 0;
}

static bool is_zero(const char *bytes, size_t size) { return size && !*bytes && !memcmp(bytes, bytes + 1, size - 1); }

/* HDF5 fills each new chunk with zeros. Beyond the end of the file they are there already. */
static herr_t write_bytes(H5FD_t *file, H5FD_mem_t kind, hid_t transfer, haddr_t offset, size_t size,
                          const void *bytes) {
  (void)kind, (void)transfer;
  struct driver *driver = (struct driver *)file;
  struct disk *disk = driver->disk;
  if (offset >= driver->size && is_zero(bytes, size)) return 0;
  for (size_t done = 0; done < size && !disk->error;) {
    ssize_t count = pwrite(disk->descriptor, (const char *)bytes + done, size - done, (off_t)(offset + done));
    if (count == 0) disk->error = ENOSPC;
    if (count > 0) done += (size_t)count;
    if (count < 0 && errno != EINTR) disk->error = errno;
  }
  if (offset + size > driver->size) driver->size = offset + size;
  return 0;
}

/* A file that is shorter than what HDF5 has allocated counts as truncated. */
static herr_t extend(H5FD_t *file, hid_t transfer, hbool_t closes) {
  (void)transfer, (void)closes;
  struct driver *driver = (struct driver *)file;
  if (driver->size >= driver->allocated || driver->disk->error) return 0;
  if (ftruncate(driver->disk->descriptor, (off_t)driver->allocated)) driver->disk->error = errno;
  driver->size = driver->allocated;
  return 0;
}

/* With no function to lock, HDF5 also ignores the mark that a killed program has left in a file. */
static const H5FD_class_t DRIVER = {
#ifdef H5FD_CLASS_VERSION
    .version = H5FD_CLASS_VERSION,
    .value = H5_VFD_RESERVED, /* the first that is not HDF5's own; no file records it */
#endif
    .name = "cucurv",
    .maxaddr = INT64_MAX,
    .fc_degree = H5F_CLOSE_STRONG,
    .fapl_size = sizeof(struct disk *),
    .open = open_file,
    .close = close_file,
    .query = get_features,
    .get_eoa = get_allocated,
    .set_eoa = set_allocated,
    .get_eof = get_size,
    .read = read_bytes,
    .write = write_bytes,
    .truncate = extend,
    .fl_map = H5FD_FLMAP_DICHOTOMY};

hid_t ccv_h5_set_driver(hid_t access, struct disk *disk) {
  hid_t driver = H5FDregister(&DRIVER);
  H5Pset_driver(access, driver, (const void *)&disk);
  return driver;
}
