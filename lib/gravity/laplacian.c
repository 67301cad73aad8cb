#include "gravity/laplacian.h"

/* A side is sampled this part of a cell inside, since at a focal point only the ratio of h1 and h2 has a limit. */
static const double NUDGE = 1e-10;

/* Finds area / h for the faces across a direction at a coordinate. */
static int sample_faces(const struct ccv_grid *grid, struct ccv_line *line, int d, double x, double *conductance) {
  const ptrdiff_t n = grid->cells[!d];
  for (ptrdiff_t k = 0; k < n; k++) {
    line->x[d][k] = x;
    line->x[!d][k] = ccv_grid_middle(grid, !d, k);
  }
  TRY(ccv_line_sample(line, grid, n, false));
  for (ptrdiff_t k = 0; k < n; k++) {
    conductance[k] = line->h[!d][k] / line->h[d][k] * line->h[2][k] * ccv_grid_width(grid, !d, k);
    REQUIRE(isfinite(conductance[k]) && conductance[k] >= 0, "the scale factors at x = (%g, %g) are (%g, %g, %g)",
            line->x[0][k], line->x[1][k], line->h[0][k], line->h[1][k], line->h[2][k]);
  }
  return CUCURV_OK;
}

static int weigh_side(struct ccv_laplacian *laplacian, const struct ccv_grid *grid, struct ccv_line *line, int side,
                      double *inside) {
  const int d = side / 2;
  const ptrdiff_t face = side % 2 ? grid->cells[d] : 0, n = grid->cells[!d];
  const double edge = grid->face[d][face], middle = ccv_grid_middle(grid, d, face - side % 2);
  double *weight = laplacian->weight[d] + face * n;
  TRY(sample_faces(grid, line, d, edge + NUDGE * (middle - edge), weight));
  TRY(sample_faces(grid, line, d, middle, inside));
  for (ptrdiff_t k = 0; k < n; k++) {
    weight[k] = weight[k] > CCV_NEGLIGIBLE * inside[k] ? weight[k] / fabs(middle - edge) : 0;
    laplacian->is_open[side] |= weight[k] > 0;
  }
  return CUCURV_OK;
}

int ccv_laplacian_create(struct ccv_laplacian *laplacian, struct ccv_solver *solver, const bool is_mirror[4]) {
  const struct ccv_grid *grid = &solver->grid;
  const ptrdiff_t *cells = grid->cells;
  struct ccv_line line;
  *laplacian = (struct ccv_laplacian){.cells = {cells[0], cells[1]}};
  for (int d = 0; d < 2; d++)
    laplacian->weight[d] = ccv_pool_doubles(&solver->setup, 0, (size_t)((cells[d] + 1) * cells[!d]));
  double *inside = ccv_pool_doubles(&solver->setup, 0, (size_t)(cells[0] + cells[1]));
  TRY(ccv_line_create(&line, &solver->setup, cells[0] + cells[1]));
  for (int d = 0; d < 2; d++)
    for (ptrdiff_t face = 1; face < cells[d]; face++) {
      double *weight = laplacian->weight[d] + face * cells[!d];
      const double distance = ccv_grid_middle(grid, d, face) - ccv_grid_middle(grid, d, face - 1);
      TRY(sample_faces(grid, &line, d, grid->face[d][face], weight));
      for (ptrdiff_t k = 0; k < cells[!d]; k++) weight[k] /= distance;
    }
  for (int side = 0; side < 4; side++)
    if (!is_mirror[side]) TRY(weigh_side(laplacian, grid, &line, side, inside));
  return CUCURV_OK;
}

void ccv_laplacian_close_seam(struct ccv_laplacian *laplacian, int direction) {
  for (ptrdiff_t k = 0; k < laplacian->cells[!direction]; k++) {
    double *lower = ccv_side_weight(laplacian, 2 * direction, k),
           *upper = ccv_side_weight(laplacian, 2 * direction + 1, k);
    *lower = *upper = *lower > 0 ? *lower * (*upper / (*lower + *upper)) : 0;
  }
  laplacian->has_seam[direction] = true;
  laplacian->is_open[2 * direction] = laplacian->is_open[2 * direction + 1] = false;
}

static int find_largest_side(const struct ccv_laplacian *laplacian, const struct ccv_outline outline[4]) {
  double area[4] = {0};
  int largest = 0;
  for (int side = 0; side < 4; side++) {
    for (ptrdiff_t k = 0; laplacian->is_open[side] && k < outline[side].faces; k++) area[side] += outline[side].area[k];
    if (area[side] > area[largest]) largest = side;
  }
  return largest;
}

/* On a spherical grid the five points take a uniform field for one that grows towards the centre, as a power of r: by
 * a fifth over four decades, with 8 cells in theta. This factor, of the angle between two cells, makes it uniform. */
void ccv_laplacian_fit_to_bends(const struct ccv_laplacian *laplacian, const struct ccv_outline outline[4]) {
  const int side = find_largest_side(laplacian, outline), along = !(side / 2);
  const ptrdiff_t n = laplacian->cells[!along];
  for (ptrdiff_t face = 1; face < laplacian->cells[along]; face++) {
    const double angle = ccv_min(ccv_outline_bend(&outline[side], face), M_PI / 2);
    const double factor = angle > 0 ? angle * angle / (2 * sin(angle / 2) * sin(angle)) : 1;
    for (ptrdiff_t k = 0; k < n; k++) laplacian->weight[along][face * n + k] *= factor;
  }
}

/* Finds Z at the barycentres of a shell of cells, which is counted along a direction. */
static int find_heights(const struct ccv_grid *grid, struct ccv_line *line, int d, ptrdiff_t shell) {
  const ptrdiff_t n = grid->cells[!d];
  for (int c = 0; c < 2; c++)
    for (ptrdiff_t k = 0; k < n; k++)
      line->x[c][k] = grid->centre[c][shell * ccv_grid_stride(grid, d) + k * ccv_grid_stride(grid, !d)];
  return ccv_line_sample(line, grid, n, true);
}

/* The factor on the faces within a shell that best makes the operator zero on the heights. Those are of the shells
 * below, here and above. */
static double fit_shell(const struct ccv_laplacian *laplacian, int d, ptrdiff_t shell, const struct ccv_line z[3],
                        double origin) {
  const double *below = z[0].position[2], *here = z[1].position[2], *above = z[2].position[2];
  const double unit = ccv_face_weight(laplacian, !d, 1, shell) * z[1].h[!d][0];
  double mixed = 0, squared = 0;
  for (ptrdiff_t k = 1; k + 1 < laplacian->cells[!d]; k++) {
    if (fabs(here[k] - origin) < 0.3 * z[1].h[2][k]) continue; /* so half a sphere has the factors of the whole */
    const double through = (ccv_face_weight(laplacian, d, shell, k) * (here[k] - below[k]) +
                            ccv_face_weight(laplacian, d, shell + 1, k) * (here[k] - above[k])) /
                           unit;
    const double within = (ccv_face_weight(laplacian, !d, k, shell) * (here[k] - here[k - 1]) +
                           ccv_face_weight(laplacian, !d, k + 1, shell) * (here[k] - here[k + 1])) /
                          unit;
    mixed += through * within;
    squared += within * within;
  }
  return squared > 0 ? -mixed / squared : 0;
}

/* The operator's solution belongs to the cells' middles. To second order that is the one at the barycentres too, but
 * for a uniform field round an origin, where those lie up to a quarter of a cell further out. So the faces within each
 * shell are scaled until such a field, Z at the barycentres, is a solution. The factors approach 1 as 1 / shell^2. */
int ccv_laplacian_fit_to_origin(const struct ccv_laplacian *laplacian, struct ccv_solver *solver, int side,
                                double height) {
  const struct ccv_grid *grid = &solver->grid;
  const int d = side / 2;
  const ptrdiff_t shells = grid->cells[d], n = grid->cells[!d];
  struct ccv_line z[3];
  for (int k = 0; k < 3; k++) TRY(ccv_line_create(&z[k], &solver->setup, n));
  for (ptrdiff_t depth = 0; n > 3 && depth < shells / 2; depth++) {
    const ptrdiff_t shell = side % 2 ? shells - 1 - depth : depth;
    for (int k = 0; k < 3; k++) TRY(find_heights(grid, &z[k], d, ccv_clamp(shell - 1 + k, 0, shells - 1)));
    const double factor = fit_shell(laplacian, d, shell, z, height);
    if (fabs(factor - 1) > 0.75 / (double)(depth + 1)) break; /* the grid is no longer like a spherical one */
    for (ptrdiff_t face = 0; face <= n; face++) laplacian->weight[!d][face * shells + shell] *= factor;
  }
  return CUCURV_OK;
}
