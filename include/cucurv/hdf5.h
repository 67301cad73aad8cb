/** @file
 *  Snapshots and checkpoints in HDF5: the library libcucurv-hdf5. It works on whole meshes and on blocks alike. */
#ifndef CUCURV_HDF5_H
#define CUCURV_HDF5_H

#include <cucurv/base.h>

#ifdef __cplusplus
extern "C" {
#endif

typedef struct cucurv_attributes cucurv_attributes; /**< The host's own numbers and texts, by name, for a file. */
typedef struct cucurv_snapshot cucurv_snapshot;     /**< All that a file holds, with no scheme. Since 1.1. */

/** Writes a state to one file that is both snapshot and checkpoint. A file already at @p path stays whole until the new
 *  one is on the disk. @p attributes may be NULL; those of the first block are written. @p series may be NULL, or is
 *  the path of an XDMF file, for ParaView and VisIt, to which the snapshot is added as cucurv_state_append_vtk() adds
 *  a frame. Another file at @p path is then kept as `PATH.earlier-1`, and so on, unless it is the only frame of the
 *  series and of an earlier time. Collective.
 *  @retval CUCURV_ERROR_IO if a file cannot be written, or @p series is a file that this library did not write. */
CUCURV_API int cucurv_state_write_hdf5(const cucurv_state *state, const cucurv_attributes *attributes, const char *path,
                                       const char *series);

/** Sets a state's conserved variables, time, counters, budget and bodies, exactly, from a file that any split into
 *  blocks wrote. The host builds the scheme, as it did for the first run; cucurv_state_compare_hdf5() tells whether
 *  it has. Collective.
 *  @retval CUCURV_ERROR_ARGUMENT for a file of another mesh, geometry, physics, variant, frame or number of bodies,
 *  naming what differs.
 *  @retval CUCURV_ERROR_IO if it cannot be read, is truncated or corrupted, or has a later format. */
CUCURV_API int cucurv_state_read_hdf5(cucurv_state *state, const char *path);

/** Creates the set of the settings that differ between a state and a file; it is empty if none does. Each has its name
 *  from cucurv_state_list_settings(), and a text such as `"0.1" in the file, and not set here`. A restart gives the
 *  state the file's integrator settings, so those can differ only after a step. Of a file from before 1.2, only the
 *  attributes of `/scheme` and `/bodies` are compared, under their own names. Collective. Since 1.2.
 *  @retval CUCURV_ERROR_IO as cucurv_snapshot_create() does. */
CUCURV_API int cucurv_state_compare_hdf5(const cucurv_state *state, const char *path, cucurv_attributes **differences);

/** Is cucurv_state_read_hdf5(), which now takes a file that another program has rewritten. Since 1.1. */
CUCURV_API int cucurv_state_recover_hdf5(cucurv_state *state, const char *path);

/** Opens a file of any version of the format, to be looked at. A dataset is checked when it is read. The file may be
 *  replaced while the snapshot lives, as cucurv_state_write_hdf5() does it, but not changed in place. Since 1.1.
 *  @retval CUCURV_ERROR_IO if it cannot be read, or is truncated or corrupted. */
CUCURV_API int cucurv_snapshot_create(const char *path, cucurv_snapshot **snapshot);

/** Gets the number of groups and datasets. Since 1.1. */
CUCURV_API int cucurv_snapshot_get_count(const cucurv_snapshot *snapshot, size_t *count);

/** Gets the name of one, borrowed: its path in the file, such as "/", "/host" or "/primitive/density". A group comes
 *  before what it holds. Since 1.1. */
CUCURV_API int cucurv_snapshot_get_name(const cucurv_snapshot *snapshot, size_t index, const char **name);

/** Gets a dataset's extents, the slowest first, and then zeros: {n2, n1, 0} for a field. A group has three zeros.
 *  Since 1.1. */
CUCURV_API int cucurv_snapshot_get_shape(const cucurv_snapshot *snapshot, const char *name, size_t shape[3]);

/** Gets a dataset's numbers, exactly. Since 1.1.
 *  @retval CUCURV_ERROR_ARGUMENT unless there is one of that name, with just @p n numbers.
 *  @retval CUCURV_ERROR_IO if it is corrupted. */
CUCURV_API int cucurv_snapshot_get_numbers(const cucurv_snapshot *snapshot, const char *name, size_t n, double *values);

/** Gets the attributes of a group or a dataset, borrowed: do not destroy them. Integers come as numbers. Since 1.1. */
CUCURV_API int cucurv_snapshot_get_attributes(const cucurv_snapshot *snapshot, const char *name,
                                              cucurv_attributes **attributes);

/** Destroys a snapshot. Since 1.1. */
CUCURV_API void cucurv_snapshot_destroy(cucurv_snapshot *snapshot);

/** Creates an empty set of attributes. */
CUCURV_API int cucurv_attributes_create(cucurv_attributes **attributes);

/** Creates the set of the host's attributes that a file holds. It needs no state, so a host can build its run from
 *  them. The fields are neither read nor checked.
 *  @retval CUCURV_ERROR_IO as cucurv_snapshot_create() does. */
CUCURV_API int cucurv_attributes_create_from_hdf5(const char *path, cucurv_attributes **attributes);

/** Sets an attribute to @p n numbers, 1 to 2^20, which are copied. A name is 1 to 255 bytes of UTF-8 with no control
 *  character. It replaces any attribute of that name. A set holds at most 4096 attributes. */
CUCURV_API int cucurv_attributes_set_numbers(cucurv_attributes *attributes, const char *name, size_t n,
                                             const double *values);

/** Sets an attribute to a @p text of at most 2^23 bytes of UTF-8, which is copied. */
CUCURV_API int cucurv_attributes_set_text(cucurv_attributes *attributes, const char *name, const char *text);

/** Gets the number of attributes. */
CUCURV_API int cucurv_attributes_get_count(const cucurv_attributes *attributes, size_t *count);

/** Gets an attribute's name, borrowed. The names are in the order of `strcmp`. */
CUCURV_API int cucurv_attributes_get_name(const cucurv_attributes *attributes, size_t index, const char **name);

/** Gets how many numbers an attribute has, or 0 if it is a text.
 *  @retval CUCURV_ERROR_ARGUMENT if there is none of that name. */
CUCURV_API int cucurv_attributes_get_size(const cucurv_attributes *attributes, const char *name, size_t *size);

/** Gets an attribute's numbers, exactly.
 *  @retval CUCURV_ERROR_ARGUMENT unless there is one of that name, with just @p n numbers. */
CUCURV_API int cucurv_attributes_get_numbers(const cucurv_attributes *attributes, const char *name, size_t n,
                                             double *values);

/** Gets an attribute's text, borrowed until the attribute is set again. */
CUCURV_API int cucurv_attributes_get_text(const cucurv_attributes *attributes, const char *name, const char **text);

/** Destroys a set of attributes. */
CUCURV_API void cucurv_attributes_destroy(cucurv_attributes *attributes);

#ifdef __cplusplus
}
#endif

#endif
