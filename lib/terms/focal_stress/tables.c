#include "terms/focal_stress/focal_stress.h"

static int tabulate_corners(const cucurv_mesh *mesh, const struct ccv_frames *frames, struct ccv_run run,
                            struct ccv_table *term) {
  double x[2][CCV_CHUNK] = {{0}}, scale[3 * CCV_CHUNK];
  struct ccv_local_frame found[CCV_CHUNK];
  for (ptrdiff_t c = 0; c < run.n; c++) {
    x[0][c] = mesh->node[0][ccv_nearest_inside(mesh, 0, run.i + c, true)];
    x[1][c] = mesh->node[1][ccv_nearest_inside(mesh, 1, run.j, true)];
  }
  TRY(ccv_find_frames(mesh->geometry, &frames->plane, run.n, x[0], x[1], found, NULL));
  TRY(cucurv_geometry_get_scale_factors(mesh->geometry, (size_t)run.n, x[0], x[1], scale));
  for (ptrdiff_t c = 0; c < run.n; c++) {
    for (int k = 0; k < 2; k++) ccv_table_row(&term[CCV_FOCAL_CORNER_1 + k], run.j)[run.i + c] = found[c].at[k];
    ccv_table_row(&term[CCV_FOCAL_CORNER_H3], run.j)[run.i + c] = scale[2 * run.n + c];
  }
  return CUCURV_OK;
}

/* The gradient of ln h3 in Cartesian components, from the changes along the cell's two diagonals. */
static void find_hoop(const cucurv_mesh *mesh, const struct ccv_table *term, ptrdiff_t i, ptrdiff_t j, double hoop[2]) {
  double rising[3], falling[3];
  for (int k = 0; k < 3; k++) {
    const struct ccv_table *corner = &term[CCV_FOCAL_CORNER_1 + k];
    rising[k] = ccv_table_at(corner, i + 1, j + 1) - ccv_table_at(corner, i, j);
    falling[k] = ccv_table_at(corner, i + 1, j) - ccv_table_at(corner, i, j + 1);
  }
  const double twice_area = falling[0] * rising[1] - falling[1] * rising[0];
  const double weight = twice_area == 0 ? 0 : ccv_metric_at(mesh, CCV_PER_H3, i, j) / twice_area;
  hoop[0] = weight * (falling[2] * rising[1] - falling[1] * rising[2]);
  hoop[1] = weight * (falling[0] * rising[2] - falling[2] * rising[0]);
}

int ccv_tabulate_focal_terms(const cucurv_mesh *mesh, const struct ccv_frames *frames, struct ccv_table *term) {
  const ptrdiff_t end = mesh->cells[0] + 2;
  for (ptrdiff_t j = -1; j < mesh->cells[1] + 2; j++)
    for (ptrdiff_t i = -1; i < end; i += CCV_CHUNK)
      TRY(tabulate_corners(mesh, frames, (struct ccv_run){i, j, ccv_min_index(CCV_CHUNK, end - i), 0}, term));
  for (ptrdiff_t j = -1; j <= mesh->cells[1]; j++)
    for (ptrdiff_t i = -1; i <= mesh->cells[0]; i++) {
      double hoop[2];
      find_hoop(mesh, term, ccv_nearest_inside(mesh, 0, i, false), ccv_nearest_inside(mesh, 1, j, false), hoop);
      for (int d = 0; d < 2; d++) ccv_table_row(&term[CCV_FOCAL_HOOP_1 + d], j)[i] = hoop[d];
    }
  return CUCURV_OK;
}

void ccv_mark_focal_sides(const struct ccv_model *model, struct ccv_table *term) {
  const cucurv_mesh *mesh = model->mesh;
  for (int side = 0; side < 4; side++) {
    const int d = side / 2;
    for (ptrdiff_t face = 0; ccv_touches(mesh, side) && face < mesh->cells[!d]; face++) {
      const struct ccv_condition *condition = ccv_condition_at(model, side, face);
      const struct ccv_boundary_traits *traits = ccv_traits_of(condition);
      const ptrdiff_t edge = side % 2 ? mesh->cells[d] : 0, i = d ? face : edge, j = d ? edge : face;
      ccv_table_row(&term[CCV_FOCAL_SHEARS_1 + d], j)[i] =
          traits->has_own_gas || condition->kind == CUCURV_BOUNDARY_NO_SLIP;
      ccv_table_row(&term[CCV_FOCAL_WORKS_1 + d], j)[i] = traits->is_open;
    }
  }
}

/* The unit vector along a side that lies across d, in a cell. */
static void find_tangent(const struct ccv_frames *frames, int d, ptrdiff_t layer, ptrdiff_t face, double tangent[2]) {
  const double sine = ccv_table_across(&frames->sine[CCV_AT_CENTRES], d, layer, face);
  tangent[!d] = ccv_table_across(&frames->cosine[CCV_AT_CENTRES], d, layer, face);
  tangent[d] = d ? sine : -sine;
}

void ccv_mirror_focal_lines(const struct ccv_frames *frames, const struct ccv_table *term, int side, ptrdiff_t face,
                            const double *real, double *ghost) {
  const int d = side / 2;
  const ptrdiff_t outside = side % 2 ? term->cells[d] : -1;
  double of_real[2], of_ghost[2], lack = 0;
  find_tangent(frames, d, side % 2 ? outside - 1 : 0, face, of_real);
  find_tangent(frames, d, outside, face, of_ghost);
  for (ptrdiff_t c = 0; c < 2; c++) {
    const ptrdiff_t line = (CCV_FOCAL_VELOCITY_1 + c) * CCV_LINE;
    lack += of_real[c] * real[line] - of_ghost[c] * ghost[line];
  }
  for (int c = 0; c < 2; c++) {
    ghost[(ptrdiff_t)(CCV_FOCAL_VELOCITY_1 + c) * CCV_LINE] += lack * of_ghost[c];
    ghost[(ptrdiff_t)CCV_FOCAL_STRAIN_33 * CCV_LINE] +=
        lack * of_ghost[c] * ccv_table_across(&term[CCV_FOCAL_HOOP_1 + c], d, outside, face);
  }
  ghost[(ptrdiff_t)CCV_FOCAL_OMEGA * CCV_LINE] = real[(ptrdiff_t)CCV_FOCAL_OMEGA * CCV_LINE];
}

struct ccv_focal_row ccv_focal_row(const struct ccv_frames *frames, const struct ccv_table *term, struct ccv_run run) {
  struct ccv_focal_row focal = {.pitch = term->pitch, .angles = ccv_focus_angles(frames, run)};
  for (int k = 0; k < CCV_FOCAL_TERMS; k++) focal.term[k] = ccv_table_row(&term[k], run.j) + run.i;
  for (int k = 0; k < 2; k++) focal.centre[k] = ccv_table_row(&frames->centre[k], run.j) + run.i;
  return focal;
}
