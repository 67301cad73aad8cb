#include "gravity/outline.h"

enum { LEAST_PIECES_A_SIDE = 32 };

static int trace(struct ccv_outline *outline, struct ccv_solver *solver, int side) {
  const struct ccv_grid *grid = &solver->grid;
  const int across = side / 2, along = !across;
  outline->faces = grid->cells[along];
  outline->pieces = ccv_task_count(LEAST_PIECES_A_SIDE, outline->faces);
  const ptrdiff_t n = ccv_outline_points(outline), steps = 2 * outline->pieces;
  struct ccv_line line;
  outline->point = ccv_pool_take(&solver->setup, (size_t)n, sizeof *outline->point);
  outline->area = ccv_pool_doubles(&solver->setup, 0, (size_t)outline->faces);
  TRY(ccv_line_create(&line, &solver->setup, n));
  for (ptrdiff_t k = 0; k < n; k++) {
    const ptrdiff_t face = k / steps, step = k % steps;
    line.x[across][k] = grid->face[across][side % 2 ? grid->cells[across] : 0];
    line.x[along][k] =
        grid->face[along][face] + (step ? ccv_grid_width(grid, along, face) * (double)step / (double)steps : 0);
  }
  TRY(ccv_line_sample(&line, grid, n, true));
  for (ptrdiff_t k = 0; k < n; k++)
    outline->point[k] = (struct ccv_point){ccv_line_radius(&line, k), line.position[2][k]};
  for (ptrdiff_t face = 0, k = outline->pieces; face < outline->faces; face++, k += steps)
    outline->area[face] = line.h[along][k] * line.h[2][k] * ccv_grid_width(grid, along, face);
  return CUCURV_OK;
}

/* The sense follows from the sign of the area that they enclose. */
int ccv_outlines_create(struct ccv_outline outline[4], struct ccv_solver *solver) {
  const double sense[4] = {-1, 1, 1, -1}; /* in the plane of x1 and x2 */
  double area = 0;
  for (int side = 0; side < 4; side++) {
    TRY(trace(&outline[side], solver, side));
    const struct ccv_point *p = outline[side].point;
    for (ptrdiff_t k = 1; k < ccv_outline_points(&outline[side]); k++)
      area += sense[side] * (p[k - 1].r + p[k].r) * (p[k].z - p[k - 1].z);
  }
  for (int side = 0; side < 4; side++) outline[side].sense = area > 0 ? sense[side] : -sense[side];
  return CUCURV_OK;
}

struct ccv_point ccv_outline_at(const struct ccv_outline *outline, double place, struct ccv_point *normal) {
  const double pieces = place * (double)outline->pieces;
  const ptrdiff_t piece = ccv_min_index((ptrdiff_t)pieces, outline->faces * outline->pieces - 1);
  const struct ccv_point *p = outline->point + 2 * piece;
  const double t = pieces - (double)piece - 0.5;
  const struct ccv_point slope = {p[2].r - p[0].r, p[2].z - p[0].z};
  const struct ccv_point bend = {(p[0].r + p[2].r) - 2 * p[1].r, (p[0].z + p[2].z) - 2 * p[1].z};
  const double scale = outline->sense * (double)outline->pieces;
  *normal = (struct ccv_point){scale * (slope.z + 4 * t * bend.z), -scale * (slope.r + 4 * t * bend.r)};
  return (struct ccv_point){fabs(p[1].r + t * (slope.r + 2 * t * bend.r)), p[1].z + t * (slope.z + 2 * t * bend.z)};
}

double ccv_outline_bend(const struct ccv_outline *outline, ptrdiff_t face) {
  const ptrdiff_t steps = 2 * outline->pieces;
  const struct ccv_point *p = outline->point + face * steps;
  const struct ccv_point a = {p->r - p[-steps].r, p->z - p[-steps].z}, b = {p[steps].r - p->r, p[steps].z - p->z};
  return atan2(fabs(a.r * b.z - a.z * b.r), a.r * b.r + a.z * b.z);
}
