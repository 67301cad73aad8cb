/* Where a mesh's cells are, and what a host may ask about it. */
#include "mesh/mesh.h"

/* A weighted mean of the bounds, so that a range which is symmetric about zero gives points that are too. */
double ccv_even_coordinate(const cucurv_mesh *mesh, int direction, ptrdiff_t halves) {
  double lower = mesh->even_lower[direction], upper = mesh->even_upper[direction];
  double all = 2 * (double)mesh->whole[direction], part = (double)halves;
  double x = lower * ((all - part) / all) + upper * (part / all);
  return part < 0 || part > all ? x : ccv_min(ccv_max(x, lower), upper);
}

double ccv_even_centre(const cucurv_mesh *mesh, int direction, ptrdiff_t cell, double offset) {
  return ccv_even_coordinate(mesh, direction, 2 * cell + 1) + mesh->spacing[direction] * offset;
}

double ccv_coordinate(const cucurv_mesh *mesh, int direction, ptrdiff_t halves) {
  return mesh->half_point[direction] ? mesh->half_point[direction][halves]
                                     : ccv_even_coordinate(mesh, direction, halves);
}

void ccv_row_centres(const cucurv_mesh *mesh, ptrdiff_t i, ptrdiff_t j, ptrdiff_t n, double *x1, double *x2) {
  for (ptrdiff_t k = 0; k < n; k++) {
    x1[k] = ccv_centre(mesh, 0, i + k, j);
    x2[k] = ccv_centre(mesh, 1, i + k, j);
  }
}

void ccv_append_cell(const cucurv_mesh *mesh, ptrdiff_t i, ptrdiff_t j) {
  i = ccv_clamp(i, 0, mesh->cells[0] - 1);
  j = ccv_clamp(j, 0, mesh->cells[1] - 1);
  ccv_append_error(" in cell (%td, %td) at x = (%g, %g)", mesh->first[0] + i, mesh->first[1] + j,
                   ccv_centre(mesh, 0, i, j), ccv_centre(mesh, 1, i, j));
}

int cucurv_mesh_get_geometry(const cucurv_mesh *mesh, cucurv_geometry **geometry) {
  NOT_NULL(mesh);
  NOT_NULL(geometry);
  *geometry = mesh->geometry;
  return CUCURV_OK;
}

int cucurv_mesh_get_cells(const cucurv_mesh *mesh, size_t cells[2]) {
  NOT_NULL(mesh);
  NOT_NULL(cells);
  for (int d = 0; d < 2; d++) cells[d] = (size_t)mesh->cells[d];
  return CUCURV_OK;
}

int cucurv_mesh_get_block(const cucurv_mesh *mesh, size_t first[2], size_t whole[2]) {
  NOT_NULL(mesh);
  NOT_NULL(first);
  NOT_NULL(whole);
  for (int d = 0; d < 2; d++) {
    first[d] = (size_t)mesh->first[d];
    whole[d] = (size_t)mesh->whole[d];
  }
  return CUCURV_OK;
}

int cucurv_mesh_get_bounds(const cucurv_mesh *mesh, double lower[2], double upper[2]) {
  NOT_NULL(mesh);
  NOT_NULL(lower);
  NOT_NULL(upper);
  for (int d = 0; d < 2; d++) {
    lower[d] = mesh->lower[d];
    upper[d] = mesh->upper[d];
  }
  return CUCURV_OK;
}

int cucurv_mesh_get_quadrature(const cucurv_mesh *mesh, int *quadrature) {
  NOT_NULL(mesh);
  NOT_NULL(quadrature);
  *quadrature = mesh->quadrature;
  return CUCURV_OK;
}

int cucurv_mesh_get_centres(const cucurv_mesh *mesh, double *x1, double *x2) {
  NOT_NULL(mesh);
  NOT_NULL(x1);
  NOT_NULL(x2);
  ptrdiff_t n = mesh->cells[0];
  for (ptrdiff_t j = 0; j < mesh->cells[1]; j++) ccv_row_centres(mesh, 0, j, n, x1 + j * n, x2 + j * n);
  return CUCURV_OK;
}

int cucurv_mesh_get_corners(const cucurv_mesh *mesh, double *x1, double *x2) {
  NOT_NULL(mesh);
  NOT_NULL(x1);
  NOT_NULL(x2);
  for (ptrdiff_t j = 0; j <= mesh->cells[1]; j++)
    for (ptrdiff_t i = 0; i <= mesh->cells[0]; i++) {
      *x1++ = mesh->node[0][i];
      *x2++ = mesh->node[1][j];
    }
  return CUCURV_OK;
}

int cucurv_mesh_get_volumes(const cucurv_mesh *mesh, double *volume) {
  NOT_NULL(mesh);
  NOT_NULL(volume);
  for (ptrdiff_t j = 0; j < mesh->cells[1]; j++)
    for (ptrdiff_t i = 0; i < mesh->cells[0]; i++) *volume++ = ccv_metric_at(mesh, CCV_VOLUME, i, j);
  return CUCURV_OK;
}
