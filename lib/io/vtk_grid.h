/* A snapshot as a VTK structured grid. */
#ifndef CCV_IO_VTK_GRID_H
#define CCV_IO_VTK_GRID_H

#include "io/snapshot.h"
#include <stdbool.h>
#include <stdio.h>

/* Writes the path, or on a split mesh this block's piece and the .pvts that lists them. But if a twin is named,
 * and every block finds its bytes there already, nothing is written and that is told. Collective. */
int ccv_vtk_write_grid(const struct ccv_snapshot *snapshot, const char *path, const char *twin, bool *equals_twin);

/* Each writes an array's size in bytes and then its values, as one text of base64. Triples are the Cartesian
 * components of a vector, or with none the points. */
void ccv_vtk_write_scalar(FILE *stream, const struct ccv_snapshot *snapshot, const double *values);
int ccv_vtk_write_triples(FILE *stream, const struct ccv_snapshot *snapshot, const struct ccv_vector *vector);

static inline size_t ccv_vtk_cells(const struct ccv_snapshot *snapshot) {
  return snapshot->cells[0] * snapshot->cells[1];
}

static inline size_t ccv_vtk_points(const struct ccv_snapshot *snapshot) {
  return (snapshot->cells[0] + 1) * (snapshot->cells[1] + 1);
}

#endif
