#include "gravity/grid.h"

#include <string.h>

int ccv_grid_measure(struct ccv_grid *grid, const cucurv_scheme *scheme) {
  size_t first[2], whole[2], count[2];
  TRY(cucurv_scheme_get_mesh(scheme, &grid->mesh));
  TRY(cucurv_mesh_get_geometry(grid->mesh, &grid->geometry));
  TRY(cucurv_mesh_get_block(grid->mesh, first, whole));
  TRY(cucurv_mesh_get_cells(grid->mesh, count));
  for (int d = 0; d < 2; d++) {
    grid->cells[d] = (ptrdiff_t)whole[d];
    grid->first[d] = (ptrdiff_t)first[d];
    grid->count[d] = (ptrdiff_t)count[d];
  }
  grid->size = grid->cells[0] * grid->cells[1];
  grid->is_split = grid->count[0] * grid->count[1] < grid->size;
  return CUCURV_OK;
}

/* All but one term of each sum are zero, so it is exact. */
int ccv_grid_gather(const struct ccv_grid *grid, const double *part, double *whole) {
  memset(whole, 0, (size_t)grid->size * sizeof *whole);
  for (ptrdiff_t j = 0; j < grid->count[1]; j++)
    memcpy(whole + (grid->first[1] + j) * grid->cells[0] + grid->first[0], part + j * grid->count[0],
           (size_t)grid->count[0] * sizeof *whole);
  return cucurv_mesh_reduce(grid->mesh, CUCURV_REDUCTION_SUM, (size_t)grid->size, whole);
}

void ccv_grid_cut_out(const struct ccv_grid *grid, const double *whole, double *part) {
  for (ptrdiff_t j = 0; j < grid->count[1]; j++)
    memcpy(part + j * grid->count[0], whole + (grid->first[1] + j) * grid->cells[0] + grid->first[0],
           (size_t)grid->count[0] * sizeof *whole);
}

static int gather_faces(const struct ccv_grid *grid, int d, const double *corners) {
  const ptrdiff_t stride = d ? grid->count[0] + 1 : 1;
  for (ptrdiff_t k = 0; k <= grid->cells[d]; k++) grid->face[d][k] = -INFINITY;
  for (ptrdiff_t k = 0; k <= grid->count[d]; k++) grid->face[d][grid->first[d] + k] = corners[k * stride];
  return cucurv_mesh_reduce(grid->mesh, CUCURV_REDUCTION_MAX, (size_t)grid->cells[d] + 1, grid->face[d]);
}

static int gather_arrays(const struct ccv_grid *grid, double *const part[2]) {
  TRY(cucurv_mesh_get_corners(grid->mesh, part[0], part[1]));
  for (int d = 0; d < 2; d++) TRY(gather_faces(grid, d, part[d]));
  TRY(cucurv_mesh_get_centres(grid->mesh, part[0], part[1]));
  for (int d = 0; d < 2; d++) TRY(ccv_grid_gather(grid, part[d], grid->centre[d]));
  TRY(cucurv_mesh_get_volumes(grid->mesh, part[0]));
  return ccv_grid_gather(grid, part[0], grid->volume);
}

int ccv_grid_collect(struct ccv_grid *grid, struct ccv_pool *pool) {
  double *part[2];
  for (int d = 0; d < 2; d++) {
    part[d] = ccv_pool_doubles(pool, 0, (size_t)((grid->count[0] + 1) * (grid->count[1] + 1)));
    grid->face[d] = ccv_pool_doubles(pool, 0, (size_t)grid->cells[d] + 1);
    grid->centre[d] = ccv_pool_doubles(pool, 0, (size_t)grid->size);
  }
  grid->volume = ccv_pool_doubles(pool, 0, (size_t)grid->size);
  TRY(cucurv_mesh_agree(grid->mesh, pool->status));
  return gather_arrays(grid, part);
}

int ccv_line_create(struct ccv_line *line, struct ccv_pool *pool, ptrdiff_t n) {
  for (int d = 0; d < 2; d++) line->x[d] = ccv_pool_doubles(pool, 0, (size_t)n);
  line->values = ccv_pool_doubles(pool, 0, 6 * (size_t)n);
  return pool->status;
}

int ccv_line_sample(struct ccv_line *line, const struct ccv_grid *grid, ptrdiff_t n, bool with_positions) {
  line->n = n;
  for (int c = 0; c < 3; c++) {
    line->h[c] = line->values + c * n;
    line->position[c] = line->values + (3 + c) * n;
  }
  TRY(cucurv_geometry_get_scale_factors(grid->geometry, (size_t)n, line->x[0], line->x[1], line->h[0]));
  if (!with_positions) return CUCURV_OK;
  return cucurv_geometry_get_positions(grid->geometry, (size_t)n, line->x[0], line->x[1], line->position[0], NULL);
}

int ccv_line_sample_row(struct ccv_line *line, const struct ccv_grid *grid, ptrdiff_t j, bool with_positions) {
  const ptrdiff_t n = grid->cells[0];
  for (int d = 0; d < 2; d++) memcpy(line->x[d], grid->centre[d] + j * n, (size_t)n * sizeof(double));
  return ccv_line_sample(line, grid, n, with_positions);
}
