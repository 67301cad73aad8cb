/* Whether a mesh holds a focus, or comes near one. Scale factors vanish there, so it lies on a side or beyond one. */
#include "mesh/plane.h"

/* What some cell at a side may show. The first is enough. The other three together tell of a focus that lies outside,
 * and do not fade as the cells shrink. */
enum sign {
  TURNS_UNEVENLY, /* across its two halves; far from a focus the unit vectors turn evenly, however coarse the grid */
  HAS_TURNED,     /* far from the mesh's first cell */
  TURNS_ALONG_1,  /* faster than along the other direction */
  TURNS_ALONG_2,
  SIGNS
};

static const double UNEVEN_TURN = 0.01, WIDE_TURN = 0.75; /* in radians */
static const double FASTER = 1.1;

static double turn_between(struct ccv_local_frame a, struct ccv_local_frame b) {
  return atan2(a.cosine * b.sine - a.sine * b.cosine, a.cosine * b.cosine + a.sine * b.sine);
}

static int examine_cell(const cucurv_mesh *mesh, const struct ccv_plane *plane, ptrdiff_t i, ptrdiff_t j,
                        bool shows[SIGNS]) {
  enum { MIDDLE = 4, FIRST, POINTS }; /* after the middles of the faces */
  const double middle[2] = {mesh->middle[0][i], mesh->middle[1][j]};
  const double x1[POINTS] = {mesh->node[0][i], mesh->node[0][i + 1],      middle[0], middle[0],
                             middle[0],        ccv_coordinate(mesh, 0, 1)};
  const double x2[POINTS] = {
      middle[1], middle[1], mesh->node[1][j], mesh->node[1][j + 1], middle[1], ccv_coordinate(mesh, 1, 1)};
  struct ccv_local_frame at[POINTS];
  TRY(ccv_find_frames(mesh->geometry, plane, POINTS, x1, x2, at, NULL));
  shows[HAS_TURNED] |= fabs(turn_between(at[FIRST], at[MIDDLE])) > WIDE_TURN;
  for (ptrdiff_t d = 0; d < 2; d++) {
    const double before = turn_between(at[2 * d], at[MIDDLE]), after = turn_between(at[MIDDLE], at[2 * d + 1]);
    shows[TURNS_UNEVENLY] |= fabs(after - before) > UNEVEN_TURN;
  }
  for (int d = 0; d < 2; d++)
    shows[TURNS_ALONG_1 + d] |= fabs(ccv_metric_at(mesh, CCV_COMMUTATOR_121 - d, i, j)) >
                                FASTER * fabs(ccv_metric_at(mesh, CCV_COMMUTATOR_212 + d, i, j));
  return CUCURV_OK;
}

static int examine_sides(const cucurv_mesh *mesh, struct ccv_plane *plane, bool shows[SIGNS]) {
  TRY(ccv_find_plane(mesh, plane));
  for (int side = 0; side < 4; side++) {
    const int d = side / 2;
    const ptrdiff_t edge = side % 2 ? mesh->cells[d] - 1 : 0;
    for (ptrdiff_t face = 0; ccv_touches(mesh, side) && face < mesh->cells[!d]; face++)
      TRY(examine_cell(mesh, plane, d ? face : edge, d ? edge : face, shows));
  }
  return CUCURV_OK;
}

int ccv_look_for_focus(const cucurv_mesh *mesh, struct ccv_plane *plane, bool *is_near) {
  bool shows[SIGNS] = {false};
  TRY(cucurv_mesh_agree(mesh, examine_sides(mesh, plane, shows)));
  TRY(ccv_reduce_flags(mesh, SIGNS, shows));
  *is_near = shows[TURNS_UNEVENLY] || (shows[HAS_TURNED] && shows[TURNS_ALONG_1] && shows[TURNS_ALONG_2]);
  return CUCURV_OK;
}
