/* A component of the positions is stored as a row times a column, if that holds on the whole mesh. The two lines pass
 * through the probe at which it is greatest, so they are the same bits on every block. */
#include "terms/bodies/places.h"

/* Of the mesh's extent. */
static const double ROUND_OFF = 1e-14;

static int locate(const cucurv_mesh *mesh, double x1, double x2, double position[3]) {
  return cucurv_geometry_get_positions(mesh->geometry, 1, &x1, &x2, position, NULL);
}

static double coordinate(const cucurv_mesh *mesh, int place, int direction, ptrdiff_t i, ptrdiff_t j) {
  double x[2];
  ccv_potential_points(mesh, place, (struct ccv_run){i, j, 1, 0}, x, x + 1);
  return x[direction];
}

static int find_factors(const cucurv_mesh *mesh, const struct ccv_probes *probes, int place, int c,
                        struct ccv_table *table) {
  int pivot = 0;
  for (int k = 0; k < CCV_PROBES; k++)
    if (fabs(probes->position[c][k]) > fabs(probes->position[c][pivot])) pivot = k;
  if (probes->position[c][pivot] == 0) return CUCURV_OK;
  double position[3];
  for (ptrdiff_t i = 0; i < ccv_place_count(mesh, place, 0); i++) {
    TRY(locate(mesh, coordinate(mesh, place, 0, i, 0), probes->x[1][pivot], position));
    table->row[i] = position[c];
  }
  for (ptrdiff_t j = 0; j < ccv_place_count(mesh, place, 1); j++) {
    TRY(locate(mesh, probes->x[0][pivot], coordinate(mesh, place, 1, 0, j), position));
    table->factor[j] = position[c] / probes->position[c][pivot];
  }
  return CUCURV_OK;
}

/* Fills the tables that are full. Tells which of the others are wrong, and in the last flag whether any Z is not 0. */
static int visit_points(const cucurv_mesh *mesh, struct ccv_places *places, int place, bool flags[4]) {
  const ptrdiff_t count = ccv_place_count(mesh, place, 0);
  double x[2][CCV_TILE], position[3 * CCV_TILE];
  for (ptrdiff_t j = 0; j < ccv_place_count(mesh, place, 1); j++)
    for (ptrdiff_t i = 0; i < count; i += CCV_TILE) {
      const ptrdiff_t n = ccv_min_index(CCV_TILE, count - i);
      ccv_potential_points(mesh, place, (struct ccv_run){i, j, n, 0}, x[0], x[1]);
      TRY(cucurv_geometry_get_positions(mesh->geometry, (size_t)n, x[0], x[1], position, NULL));
      for (ptrdiff_t k = 0; k < 3 * n; k++) {
        const struct ccv_table *table = &places->position[place][k / n];
        if (table->full) ccv_table_row(table, j)[i + k % n] = position[k];
        flags[k / n] |= fabs(ccv_table_at(table, i + k % n, j) - position[k]) > ROUND_OFF * places->extent;
        flags[3] |= k / n == CCV_Z && position[k] != 0;
      }
    }
  return CUCURV_OK;
}

static int try_factors(const cucurv_mesh *mesh, struct ccv_places *places, int place, bool flags[4]) {
  for (int c = 0; c < 3; c++) {
    ccv_table_create(&places->position[place][c], &places->pool, mesh->cells, 0);
    TRY(places->pool.status);
    TRY(find_factors(mesh, &places->probes, place, c, &places->position[place][c]));
  }
  return visit_points(mesh, places, place, flags);
}

static int store_whole(const cucurv_mesh *mesh, struct ccv_places *places, int place, bool flags[4]) {
  for (int c = 0; c < 3; c++)
    if (flags[c]) ccv_table_expand(&places->position[place][c], &places->pool);
  TRY(places->pool.status);
  return visit_points(mesh, places, place, flags);
}

static bool is_on_one_side(const struct ccv_probes *probes, int c, double level) {
  int above = 0;
  for (int k = 0; k < CCV_PROBES; k++) above += probes->position[c][k] > level;
  return above == 0 || above == CCV_PROBES;
}

static int find_plane(const cucurv_mesh *mesh, struct ccv_places *places, int side) {
  enum { POINTS = CCV_PROBES_A_SIDE };
  const int d = side / 2;
  double x[2][POINTS], position[3][POINTS], basis[3][3][POINTS];
  places->plane[side].normal = CCV_NONE;
  if (mesh->has_no_area[side]) return CUCURV_OK;
  for (int k = 0; k < POINTS; k++) {
    x[d][k] = side % 2 ? mesh->upper[d] : mesh->lower[d];
    x[!d][k] = places->probes.x[!d][k * (POINTS + 1)];
  }
  TRY(cucurv_geometry_get_positions(mesh->geometry, POINTS, x[0], x[1], (double *)position, (double *)basis));
  for (int c = 0; c < 3; c++) {
    bool is_plane = is_on_one_side(&places->probes, c, position[c][0]);
    for (int k = 0; k < POINTS; k++) is_plane &= fabs(basis[d][c][k]) > 1 - CCV_MISALIGNMENT;
    if (is_plane) places->plane[side] = (struct ccv_side_plane){c, position[c][0]};
  }
  return CUCURV_OK;
}

static int survey_block(const cucurv_mesh *mesh, struct ccv_places *places) {
  for (int side = 0; side < 4; side++) TRY(find_plane(mesh, places, side));
  for (ptrdiff_t j = 0; j < mesh->cells[1]; j++)
    for (ptrdiff_t i = 0; i < mesh->cells[0]; i++)
      for (int d = 0; d < 2; d++)
        places->widest = ccv_max(places->widest, 1 / ccv_metric_at(mesh, CCV_PER_WIDTH_1 + d, i, j));
  places->ring_peak = ccv_pool_doubles(&places->pool, 0, (size_t)mesh->whole[0]);
  places->ring_mean = ccv_pool_doubles(&places->pool, 0, (size_t)mesh->whole[0]);
  return places->pool.status;
}

static int fill_places(const cucurv_mesh *mesh, struct ccv_places *places) {
  const struct ccv_probes *probes = &places->probes;
  TRY(cucurv_mesh_agree(mesh, ccv_place_probes(mesh, &places->probes)));
  double distance[CCV_PROBES];
  places->is_round = true;
  for (int k = 0; k < CCV_PROBES; k++) {
    distance[k] = ccv_length((const double[3]){probes->position[0][k], probes->position[1][k], probes->position[2][k]});
    places->extent = ccv_max(places->extent, distance[k]);
    places->is_round &= fabs(distance[k] - distance[k % CCV_PROBES_A_SIDE]) <= CCV_MISALIGNMENT * distance[k];
  }
  places->has_whole_cells = places->is_round && ccv_is_one_bent_cell(mesh, probes, 1, CCV_MISALIGNMENT);
  places->is_axisymmetric = ccv_azimuth_sense(probes, 2) != 0;
  places->ring_sense = ccv_azimuth_sense(probes, 1);
  TRY(cucurv_mesh_agree(mesh, survey_block(mesh, places)));
  TRY(cucurv_mesh_reduce(mesh, CUCURV_REDUCTION_MAX, 1, &places->widest));
  places->is_flat = true;
  for (int place = 0; place < CCV_POTENTIAL_PLACES; place++) {
    bool flags[4] = {false};
    TRY(cucurv_mesh_agree(mesh, try_factors(mesh, places, place, flags)));
    TRY(ccv_reduce_flags(mesh, 4, flags));
    places->is_flat &= !flags[3];
    if (flags[0] || flags[1] || flags[2]) TRY(cucurv_mesh_agree(mesh, store_whole(mesh, places, place, flags)));
  }
  return CUCURV_OK;
}

int ccv_find_places(const struct ccv_model *model, struct ccv_places *places) {
  if (places->ring_mean) return CUCURV_OK;
  const int status = fill_places(model->mesh, places);
  if (!status) return CUCURV_OK;
  ccv_pool_free(&places->pool);
  *places = (struct ccv_places){0};
  return status;
}

struct ccv_placed_cells ccv_place_cells(const cucurv_mesh *mesh, const struct ccv_places *places, struct ccv_run run) {
  struct ccv_placed_cells cells = {.n = run.n,
                                   .centre = ccv_points_at(places, CCV_AT_CENTRES, run.i, run.j),
                                   .volume = ccv_scaled_line(&mesh->term[CCV_VOLUME], run.i, run.j)};
  for (int d = 0; d < 2; d++) {
    cells.per_width[d] = ccv_scaled_line(&mesh->term[CCV_PER_WIDTH_1 + d], run.i, run.j);
    cells.face[d][0] = ccv_points_at(places, d, run.i, run.j);
    cells.face[d][1] = ccv_points_at(places, d, run.i + !d, run.j + d);
  }
  return cells;
}
