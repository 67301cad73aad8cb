/** @file
 *  Files for ParaView and VisIt. */
#ifndef CUCURV_VTK_H
#define CUCURV_VTK_H

#include <cucurv/base.h>

#ifdef __cplusplus
extern "C" {
#endif

/** Writes a VTK structured grid, `NAME.vts`, with Cartesian points, the time, and each primitive variable by its name.
 *
 *  Variables whose ::cucurv_role makes them a vector are also written as one, in Cartesian components, under the start
 *  that their names share (`velocity`); if there is none, or it is taken, under the first name and `_vector`. The file
 *  is written beside its target and then renamed, so a failure leaves an earlier file whole. On a mesh that is split
 *  into blocks, the file to open is `NAME.pvts`, and the block that starts at cell (I, J) writes `NAME_I_J.vts`.
 *  Collective.
 *  @retval CUCURV_ERROR_IO naming the path and the cause. */
CUCURV_API int cucurv_state_write_vtk(const cucurv_state *state, const char *path);

/** Adds the state to the time series `NAME.pvd`, which starts if there is none.
 *
 *  Its frames are `NAME_0000.vts` and so on, written as by cucurv_state_write_vtk(), and none is ever overwritten. If
 *  the series has this very frame, it stays as it is. Otherwise frames at the state's time or later leave it, so a
 *  restarted run goes on with its series, and a new run begins it anew; the old list is then kept as
 *  `NAME.earlier-1.pvd`, and so on. The frame also gets @p n scalar @p fields of the host's, `double[n][j][i]`, under
 *  their @p names in UTF-8; there are at most 1024, and with none both may be NULL. Collective.
 *  @retval CUCURV_ERROR_IO also if @p path holds anything but such a series; it is left alone. */
CUCURV_API int cucurv_state_append_vtk(const cucurv_state *state, const char *path, size_t n, const char *const *names,
                                       const double *fields);

#ifdef __cplusplus
}
#endif

#endif
