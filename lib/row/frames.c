#include "row/frames.h"

#include "boundary/boundary.h"

static void store_frame(struct ccv_frames *frames, int place, ptrdiff_t i, ptrdiff_t j, struct ccv_local_frame frame) {
  ccv_table_row(&frames->cosine[place], j)[i] = frame.cosine;
  ccv_table_row(&frames->sine[place], j)[i] = frame.sine;
  for (int k = 0; place == CCV_AT_CENTRES && k < 2; k++) ccv_table_row(&frames->centre[k], j)[i] = frame.at[k];
}

static struct ccv_local_frame frame_of_cell(const struct ccv_frames *frames, const ptrdiff_t cell[2]) {
  const ptrdiff_t i = cell[0], j = cell[1];
  return (struct ccv_local_frame){{ccv_table_at(&frames->centre[0], i, j), ccv_table_at(&frames->centre[1], i, j)},
                                  ccv_table_at(&frames->cosine[CCV_AT_CENTRES], i, j),
                                  ccv_table_at(&frames->sine[CCV_AT_CENTRES], i, j)};
}

static int tabulate_run(const cucurv_mesh *mesh, struct ccv_frames *frames, int place, struct ccv_run run,
                        bool *is_flat) {
  double x[2][CCV_CHUNK] = {{0}};
  struct ccv_local_frame found[CCV_CHUNK];
  for (ptrdiff_t c = 0; c < run.n; c++) {
    const struct ccv_run point = {ccv_nearest_inside(mesh, 0, run.i + c, place == 0),
                                  ccv_nearest_inside(mesh, 1, run.j, place == 1), 1, 0};
    ccv_potential_points(mesh, place, point, &x[0][c], &x[1][c]);
  }
  TRY(ccv_find_frames(mesh->geometry, &frames->plane, run.n, x[0], x[1], found,
                      place == CCV_AT_CENTRES ? is_flat : NULL));
  for (ptrdiff_t c = 0; c < run.n; c++) store_frame(frames, place, run.i + c, run.j, found[c]);
  return CUCURV_OK;
}

/* The image in a mirror that stands across direction d of another frame. */
static struct ccv_local_frame reflected(struct ccv_local_frame frame, struct ccv_local_frame mirror, int d) {
  const double normal[2] = {d ? -mirror.sine : mirror.cosine, d ? mirror.cosine : mirror.sine};
  const double height = normal[0] * (frame.at[0] - mirror.at[0]) + normal[1] * (frame.at[1] - mirror.at[1]);
  const double twice_cosine = mirror.cosine * mirror.cosine - mirror.sine * mirror.sine,
               twice_sine = 2 * mirror.cosine * mirror.sine;
  return (struct ccv_local_frame){{frame.at[0] - 2 * height * normal[0], frame.at[1] - 2 * height * normal[1]},
                                  twice_cosine * frame.cosine + twice_sine * frame.sine,
                                  twice_sine * frame.cosine - twice_cosine * frame.sine};
}

/* The frame on a side, between a barycentre and that of its ghost. Beyond a corner the side goes on as its own mirror
 * image. That mirror stands just short of the corner, which may be the focus. */
static int find_mirror(const cucurv_mesh *mesh, const struct ccv_frames *frames, int side, ptrdiff_t face,
                       struct ccv_local_frame *mirror) {
  const int d = side / 2;
  ptrdiff_t cell[2];
  double x[2];
  cell[d] = side % 2 ? mesh->cells[d] - 1 : 0;
  cell[!d] = ccv_nearest_inside(mesh, !d, face, false);
  x[d] = mesh->node[d][cell[d] + side % 2];
  x[!d] = ccv_centre(mesh, !d, cell[0], cell[1]);
  TRY(ccv_find_frames(mesh->geometry, &frames->plane, 1, &x[0], &x[1], mirror, NULL));
  if (face == cell[!d]) return CUCURV_OK;
  const double corner = mesh->node[!d][cell[!d] + (face > cell[!d])];
  struct ccv_local_frame at_corner;
  x[!d] = corner + 0x1p-20 * (x[!d] - corner);
  TRY(ccv_find_frames(mesh->geometry, &frames->plane, 1, &x[0], &x[1], &at_corner, NULL));
  *mirror = reflected(*mirror, at_corner, !d);
  return CUCURV_OK;
}

/* The geometry that is neither spaced nor stretched. */
static const cucurv_geometry *root_of(const cucurv_geometry *geometry) {
  while (geometry->base) geometry = geometry->base;
  return geometry;
}

static int unstretch(const cucurv_geometry *geometry, int d, double *x) {
  for (; geometry->base; geometry = geometry->base) {
    const double s = *x;
    double derivative = 0;
    TRY(ccv_callback_status(ccv_apply_spacing(&geometry->stretch[d], 1, &s, x, &derivative), "stretch"));
  }
  return CUCURV_OK;
}

/* Where the grid goes on. The ghost's coordinates mirror those of a real cell, since a stretch may end with the mesh.
 */
static int find_frame_beyond(const cucurv_mesh *mesh, const struct ccv_frames *frames, const ptrdiff_t ghost[2],
                             struct ccv_local_frame *frame) {
  ptrdiff_t real[2], edge[2];
  double x[2];
  for (int d = 0; d < 2; d++) {
    const ptrdiff_t last = ccv_nearest_inside(mesh, d, ghost[d], false);
    edge[d] = last + (ghost[d] > last);
    real[d] = ghost[d] == last ? last : ccv_nearest_inside(mesh, d, 2 * edge[d] - 1 - ghost[d], false);
  }
  for (int d = 0; d < 2; d++) {
    x[d] = ccv_centre(mesh, d, real[0], real[1]);
    TRY(unstretch(mesh->geometry, d, &x[d]));
    if (real[d] == ghost[d]) continue;
    double side = mesh->node[d][edge[d]];
    TRY(unstretch(mesh->geometry, d, &side));
    x[d] = 2 * side - x[d];
  }
  return ccv_find_frames(root_of(mesh->geometry), &frames->plane, 1, &x[0], &x[1], frame, NULL);
}

static int place_ghosts_at(const cucurv_mesh *mesh, struct ccv_frames *frames, int side, ptrdiff_t face, bool goes_on) {
  const int d = side / 2;
  const ptrdiff_t edge = side % 2 ? mesh->cells[d] : 0;
  struct ccv_local_frame mirror;
  TRY(find_mirror(mesh, frames, side, face, &mirror));
  for (ptrdiff_t layer = 0; layer < CCV_MAX_HALO; layer++) {
    ptrdiff_t ghost[2] = {face, face}, real[2] = {face, face};
    ghost[d] = side % 2 ? edge + layer : -1 - layer;
    real[d] = ccv_nearest_inside(mesh, d, 2 * edge - 1 - ghost[d], false);
    struct ccv_local_frame frame = reflected(frame_of_cell(frames, real), mirror, d);
    if (goes_on) TRY(find_frame_beyond(mesh, frames, ghost, &frame));
    store_frame(frames, CCV_AT_CENTRES, ghost[0], ghost[1], frame);
  }
  return CUCURV_OK;
}

static int place_ghosts(const struct ccv_model *model, struct ccv_frames *frames, bool follows_callbacks) {
  const cucurv_mesh *mesh = model->mesh;
  for (int side = 0; side < 4; side++) {
    if (!ccv_touches(mesh, side)) continue;
    for (ptrdiff_t face = -CCV_MAX_HALO; face < mesh->cells[!(side / 2)] + CCV_MAX_HALO; face++) {
      const bool goes_on = follows_callbacks && ccv_traits_of(ccv_condition_at(model, side, face))->needs_callback;
      TRY(place_ghosts_at(mesh, frames, side, face, goes_on));
    }
  }
  return CUCURV_OK;
}

/* The host's own geometry may end with the mesh, so its ghost cells stay mirror images. */
int ccv_follow_callback_sides(const struct ccv_model *model, struct ccv_frames *frames) {
  const bool is_spheroidal = root_of(model->mesh->geometry)->length > 0;
  return is_spheroidal ? place_ghosts(model, frames, true) : CUCURV_OK;
}

static void create_table(struct ccv_model *model, struct ccv_table *table, double value) {
  ccv_table_create(table, &model->pool, model->mesh->cells, value);
  ccv_table_expand(table, &model->pool);
}

int ccv_tabulate_frames(struct ccv_model *model, struct ccv_frames *frames, bool *is_flat) {
  const cucurv_mesh *mesh = model->mesh;
  const ptrdiff_t end = mesh->cells[0] + CCV_MAX_HALO;
  for (int k = 0; k < 2; k++) create_table(model, &frames->centre[k], 0);
  for (int place = 0; place < CCV_POTENTIAL_PLACES; place++) {
    create_table(model, &frames->cosine[place], 1);
    create_table(model, &frames->sine[place], 0);
    TRY(model->pool.status);
    for (ptrdiff_t j = -CCV_MAX_HALO; j < mesh->cells[1] + CCV_MAX_HALO; j++)
      for (ptrdiff_t i = -CCV_MAX_HALO; i < end; i += CCV_CHUNK)
        TRY(tabulate_run(mesh, frames, place, (struct ccv_run){i, j, ccv_min_index(CCV_CHUNK, end - i), 0}, is_flat));
  }
  return place_ghosts(model, frames, false);
}
