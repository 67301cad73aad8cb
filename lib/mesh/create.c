/* Makes a mesh or a block, once its description has been found sound. */
#include "mesh/mesh.h"

#include <string.h>

static const size_t MOST_CELLS_A_SIDE = (size_t)1 << 30;
static const double MOST_CELLS = 0x1p53;
/* A state and two stages: of four variables, and of one. */
static const double BYTES_A_CELL = 96, LEAST_BYTES_A_CELL = 24;

static int describe_direction(cucurv_mesh *mesh, int d, size_t cells, double lower, double upper) {
  REQUIRE(cells > 0, "the mesh has no cells along x%d", d + 1);
  REQUIRE(cells <= MOST_CELLS_A_SIDE, "the mesh is too large: %zu cells along x%d overflow the limit of 2^30", cells,
          d + 1);
  REQUIRE(isfinite(lower) && isfinite(upper), "the bounds of x%d, %g and %g, are not finite", d + 1, lower, upper);
  REQUIRE(lower < upper, "the bounds of x%d are reversed or equal: lower is %s and upper is %s", d + 1,
          ccv_digits(lower).text, ccv_digits(upper).text);
  double spacing = (upper - lower) / (double)cells;
  REQUIRE(isnormal(spacing) && spacing > 0x1p-49 * fmax(fabs(lower), fabs(upper)),
          "the bounds of x%d, %.17g and %.17g, give %zu cells a width that rounding cannot hold", d + 1, lower, upper,
          cells);
  mesh->whole[d] = mesh->cells[d] = (ptrdiff_t)cells;
  mesh->lower[d] = lower;
  mesh->upper[d] = upper;
  return ccv_find_even_range(mesh, d);
}

static int describe_whole(cucurv_mesh *mesh, cucurv_geometry *geometry, const size_t cells[2], const double lower[2],
                          const double upper[2], int quadrature) {
  REQUIRE(geometry && cells && lower && upper, "the mesh's %s is a null pointer (NULL)",
          !geometry ? "geometry"
          : !cells  ? "cells"
          : !lower  ? "lower"
                    : "upper");
  REQUIRE(quadrature == CUCURV_QUADRATURE_MIDPOINT || quadrature == CUCURV_QUADRATURE_TRAPEZOID,
          "%d is not a quadrature", quadrature);
  mesh->geometry = geometry;
  mesh->quadrature = quadrature;
  for (int d = 0; d < 2; d++) TRY(describe_direction(mesh, d, cells[d], lower[d], upper[d]));
  return CUCURV_OK;
}

static int describe_block(cucurv_mesh *mesh, const size_t first[2], const size_t count[2]) {
  REQUIRE((double)mesh->whole[0] * (double)mesh->whole[1] <= MOST_CELLS,
          "the mesh is too large: it has more than 2^53 cells");
  for (int d = 0; d < 2; d++) {
    size_t whole = (size_t)mesh->whole[d];
    REQUIRE(first[d] < whole && count[d] <= whole - first[d],
            "a block of %zu cells from cell %zu lies outside the %zu cells along x%d", count[d], first[d], whole,
            d + 1);
    REQUIRE(count[d] > CCV_MIN_RADIUS || count[d] == whole,
            "a block has %zu cells along x%d; where the mesh is split it needs two", count[d], d + 1);
    mesh->first[d] = (ptrdiff_t)first[d];
    mesh->cells[d] = (ptrdiff_t)count[d];
  }
  return CUCURV_OK;
}

static int check_tiling(const cucurv_mesh *mesh) {
  double covered = (double)ccv_cell_count(mesh), whole = (double)mesh->whole[0] * (double)mesh->whole[1];
  TRY(cucurv_mesh_reduce(mesh, CUCURV_REDUCTION_SUM, 1, &covered));
  REQUIRE(covered == whole, "the blocks hold %.0f cells together, but the mesh has %.0f", covered, whole);
  return CUCURV_OK;
}

static int measure(cucurv_mesh *mesh) {
  const double cells = (double)mesh->cells[0] * (double)mesh->cells[1];
  TRY(ccv_check_physical_memory(BYTES_A_CELL * cells, "the mesh"));
  TRY(ccv_check_memory(LEAST_BYTES_A_CELL * cells, "the mesh"));
  for (int d = 0; d < 2; d++) {
    TRY(ccv_tabulate_spacing(mesh, d));
    mesh->node[d] = ccv_pool_doubles(&mesh->pool, CCV_MARGIN, (size_t)mesh->cells[d] + CCV_MARGIN);
    mesh->middle[d] = ccv_pool_doubles(&mesh->pool, CCV_MARGIN, (size_t)mesh->cells[d] + CCV_MARGIN);
    TRY(mesh->pool.status);
    for (ptrdiff_t k = -CCV_MARGIN; k < mesh->cells[d] + CCV_MARGIN; k++) {
      mesh->node[d][k] = ccv_coordinate(mesh, d, 2 * (mesh->first[d] + k));
      mesh->middle[d][k] = ccv_coordinate(mesh, d, 2 * (mesh->first[d] + k) + 1);
    }
  }
  TRY(ccv_survey_edges(mesh));
  TRY(ccv_compute_terms(mesh));
  TRY(ccv_tabulate_centres(mesh, 0));
  return ccv_tabulate_centres(mesh, 1);
}

/* A face's area times the cell's width, over its volume: 1 on an even grid, and 4 beside a spherical origin, which the
 * usual Courant number bears. Where the Jacobian is steeper still, the step must be shorter. */
static const double MOST_OPENNESS = 5;

static double find_cfl_factor(const cucurv_mesh *mesh) {
  double openness = MOST_OPENNESS;
  for (int d = 0; d < 2; d++) {
    const struct ccv_table *area = &mesh->term[CCV_AREA_1 + d];
    for (ptrdiff_t j = 0; j < mesh->cells[1]; j++)
      for (ptrdiff_t i = 0; i < mesh->cells[0]; i++) {
        const double widest = ccv_max(ccv_table_at(area, i, j), ccv_table_at(area, i + !d, j + d));
        const double section = ccv_metric_at(mesh, CCV_VOLUME, i, j) * ccv_metric_at(mesh, CCV_PER_WIDTH_1 + d, i, j);
        openness = ccv_max(openness, widest / section);
      }
  }
  return openness / MOST_OPENNESS;
}

/* A sweep skips the terms that vanish, and every block must skip the same. */
static int share_facts(cucurv_mesh *mesh) {
  bool varies = false;
  for (int term = 0; term < CCV_METRIC_TERMS; term++) varies |= mesh->term[term].varies[1];
  for (int d = 0; d < 2; d++) mesh->has_offsets[d] = !ccv_table_is_zero(&mesh->term[CCV_OFFSET_1 + d]);
  for (int c = 0; c < 4; c++) mesh->has_commutator[c] = !ccv_table_is_zero(&mesh->term[CCV_COMMUTATOR_212 + c]);
  mesh->cfl_factor = find_cfl_factor(mesh);
  TRY(cucurv_mesh_reduce(mesh, CUCURV_REDUCTION_MAX, 1, &mesh->cfl_factor));
  TRY(ccv_reduce_flags(mesh, 1, &varies));
  mesh->is_ring = !varies;
  TRY(ccv_reduce_flags(mesh, 2, mesh->has_offsets));
  return ccv_reduce_flags(mesh, 4, mesh->has_commutator);
}

static int build(cucurv_mesh *draft, cucurv_mesh **mesh) {
  cucurv_mesh *made = ccv_allocate(1, sizeof *made);
  int status = cucurv_mesh_agree(draft, made ? measure(draft) : CUCURV_ERROR_MEMORY);
  if (!status) status = share_facts(draft);
  if (status || !made) {
    ccv_pool_free(&draft->pool);
    free(made);
    return status;
  }
  ccv_retain(&draft->geometry->references);
  *mesh = memcpy(made, draft, sizeof *made);
  return CUCURV_OK;
}

int cucurv_mesh_create(cucurv_geometry *geometry, const size_t cells[2], const double lower[2], const double upper[2],
                       int quadrature, cucurv_mesh **mesh) {
  NOT_NULL(mesh);
  cucurv_mesh draft = {0};
  TRY(describe_whole(&draft, geometry, cells, lower, upper, quadrature));
  return build(&draft, mesh);
}

int cucurv_mesh_create_block(cucurv_geometry *geometry, const size_t cells[2], const double lower[2],
                             const double upper[2], int quadrature, const size_t first[2], const size_t count[2],
                             cucurv_exchange_fn exchange, cucurv_reduce_fn reduce, cucurv_release_fn release,
                             void *user, cucurv_mesh **mesh) {
  NOT_NULL(first);
  NOT_NULL(count);
  NOT_NULL(exchange);
  NOT_NULL(reduce);
  NOT_NULL(mesh);
  cucurv_mesh draft = {.exchange = exchange, .reduce = reduce, .release = release, .user = user};
  int status = describe_whole(&draft, geometry, cells, lower, upper, quadrature);
  if (!status) status = describe_block(&draft, first, count);
  TRY(ccv_agree_on_first(&draft, status, (double)first[1] * (double)MOST_CELLS_A_SIDE + (double)first[0]));
  TRY(check_tiling(&draft));
  return build(&draft, mesh);
}

void cucurv_mesh_destroy(cucurv_mesh *mesh) {
  if (!mesh || !ccv_release(&mesh->references)) return;
  if (mesh->release) mesh->release(mesh->user);
  cucurv_geometry_destroy(mesh->geometry);
  ccv_pool_free(&mesh->pool);
  free(mesh);
}
