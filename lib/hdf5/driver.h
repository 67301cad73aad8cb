/* How HDF5 reaches the disk: through a descriptor that is open already, and without ever seeing a write fail.
 *
 * HDF5 cannot close a file after a failed write, and then crashes the host at exit. Its own drivers also open a file by
 * name, which may lead elsewhere by then, and take a lock that clashes with the temporary file's. */
#ifndef CCV_H5_DRIVER_H
#define CCV_H5_DRIVER_H

#include <hdf5.h>

struct disk {
  int descriptor;
  int error; /* errno of the first read or write that failed; nothing is written after it */
};

/* Registers the driver, and sets it in a file access property list. Unregister it once the file is closed. */
hid_t ccv_h5_set_driver(hid_t access, struct disk *disk);

#endif
