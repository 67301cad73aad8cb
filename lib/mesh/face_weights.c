/* A cell's weights depend only on the metric terms of its five cells, so every split into blocks gets the same bits.
 * The lower face goes through the upper face's arithmetic, so mirror images get the same bits too. */
#include "mesh/face_weights.h"

#include <string.h>

enum { STENCIL = 5, MIDDLE = 2, DEGREE = 4 };

/* The weights of an even grid add up to 0.67 in size, and those beside an origin to 1. Where J grows some hundredfold
 * within a cell it is no parabola, and they have no bound: they would amplify every wave. */
static const double MOST_MAGNITUDE = 1.25;

/* How J is distributed in a cell along a direction: its terms CCV_OFFSET and CCV_SPREAD. */
struct shape {
  double offset, spread;
};

/* The J-weighted means of x to the powers 1 to 4, in a cell of unit width whose middle is at x. J is a parabola. */
static void find_moments(struct shape shape, double x, double moment[DEGREE]) {
  const double m1 = shape.offset, m2 = 1. / 12 + shape.spread, m3 = 3. / 20 * shape.offset,
               m4 = 1. / 80 + 3. / 14 * shape.spread;
  moment[0] = x + m1;
  moment[1] = x * (x + 2 * m1) + m2;
  moment[2] = x * (x * (x + 3 * m1) + 3 * m2) + m3;
  moment[3] = x * (x * (x * (x + 4 * m1) + 6 * m2) + 4 * m3) + m4;
}

/* Gaussian elimination; the last column is the right-hand side. The matrix is like Vandermonde's, and needs no pivots.
 */
static void solve(double system[DEGREE][DEGREE + 1], double solution[DEGREE]) {
  for (int pivot = 0; pivot < DEGREE; pivot++)
    for (int row = pivot + 1; row < DEGREE; row++) {
      const double factor = system[row][pivot] / system[pivot][pivot];
      for (int column = pivot + 1; column <= DEGREE; column++) system[row][column] -= factor * system[pivot][column];
    }
  for (int row = DEGREE - 1; row >= 0; row--) {
    double rest = system[row][DEGREE];
    for (int column = row + 1; column < DEGREE; column++) rest -= system[row][column] * solution[column];
    solution[row] = rest / system[row][row];
  }
}

/* The candidates that are exact for a straight line, and that give the whole formula when mixed as 1 : 6 : 3. So WENO's
 * linear weights are the same on every grid, and never negative. `gap` parts the barycentres, and the face is `reach`
 * from the middle one. */
static void split(const double whole[DEGREE], const double gap[DEGREE], double reach, double *weight) {
  weight[0] = 10 * whole[0];
  weight[1] = (reach - weight[0] * gap[0]) / gap[1];
  weight[5] = 10 * whole[3];
  weight[4] = (3 * reach - weight[5] * gap[3]) / gap[2];
  weight[2] = (10 * whole[1] - weight[1]) / 6;
  weight[3] = (10 * whole[2] - weight[4]) / 6;
}

static double magnitude(const double weight[DEGREE]) {
  return (fabs(weight[0]) + fabs(weight[3])) + (fabs(weight[1]) + fabs(weight[2]));
}

/* The weights of an even grid, scaled so that they are exact for a straight line. */
static void stretch_even_weights(const double gap[DEGREE], double reach, double weight[DEGREE]) {
  static const double EVEN[DEGREE] = {-2, 11, 24, -3};
  for (int k = 0; k < DEGREE; k++) weight[k] = EVEN[k] / 30 * reach / gap[k];
}

static void weigh_upper_face(const struct shape shape[STENCIL], int form, double *weight) {
  double moment[STENCIL][DEGREE], system[DEGREE][DEGREE + 1], whole[DEGREE], gap[DEGREE], face = 1;
  for (int cell = 0; cell < STENCIL; cell++) find_moments(shape[cell], cell - MIDDLE, moment[cell]);
  for (int power = 0; power < DEGREE; power++) {
    face *= 0.5;
    for (int k = 0; k < DEGREE; k++) system[power][k] = moment[k + 1][power] - moment[k][power];
    system[power][DEGREE] = face - moment[MIDDLE][power];
  }
  memcpy(gap, system[0], sizeof gap);
  solve(system, whole);
  if (magnitude(whole) > MOST_MAGNITUDE) stretch_even_weights(gap, 0.5 - shape[MIDDLE].offset, whole);
  if (form == CCV_WEIGHTS_SPLIT)
    split(whole, gap, 0.5 - shape[MIDDLE].offset, weight);
  else
    memcpy(weight, whole, sizeof whole);
}

/* A ghost cell may be the image of an image, where the mesh is narrower than the stencil. */
static struct shape shape_at(const struct ccv_face_weights *weights, const cucurv_mesh *mesh, ptrdiff_t i,
                             ptrdiff_t j) {
  ptrdiff_t cell[2] = {i, j};
  double sign = 1;
  for (ptrdiff_t d = 0; d < 2; d++)
    while ((cell[d] < 0 && weights->is_mirrored[2 * d]) ||
           (cell[d] >= mesh->cells[d] && weights->is_mirrored[2 * d + 1])) {
      cell[d] = (cell[d] < 0 ? 0 : 2 * mesh->cells[d]) - 1 - cell[d];
      if (d == weights->direction) sign = -sign;
    }
  return (struct shape){sign * ccv_metric_at(mesh, CCV_OFFSET_1 + weights->direction, cell[0], cell[1]),
                        ccv_metric_at(mesh, CCV_SPREAD_1 + weights->direction, cell[0], cell[1])};
}

static void weigh_cell(const struct ccv_face_weights *weights, const cucurv_mesh *mesh, ptrdiff_t i, ptrdiff_t j,
                       double *weight) {
  const int d = weights->direction;
  struct shape shape[STENCIL], image[STENCIL];
  for (ptrdiff_t k = 0; k < STENCIL; k++) {
    shape[k] = shape_at(weights, mesh, d ? i : i + k - MIDDLE, d ? j + k - MIDDLE : j);
    image[STENCIL - 1 - k] = (struct shape){-shape[k].offset, shape[k].spread};
  }
  weigh_upper_face(shape, weights->form, weight);
  weigh_upper_face(image, weights->form, weight + weights->form);
}

/* How many columns a row has before cell 0. */
static ptrdiff_t margin_of(const struct ccv_face_weights *weights) { return weights->varies[0] ? CCV_LANES : 0; }

void ccv_face_weights_create(struct ccv_face_weights *weights, struct ccv_pool *pool, const cucurv_mesh *mesh,
                             int direction, enum ccv_weight_form form) {
  *weights = (struct ccv_face_weights){.direction = direction, .form = (int)form};
  if (form == CCV_NO_WEIGHTS || !mesh->has_offsets[direction]) return;
  for (int d = 0; d < 2; d++)
    weights->varies[d] = d == direction || mesh->term[CCV_OFFSET_1 + direction].varies[d] ||
                         mesh->term[CCV_SPREAD_1 + direction].varies[d];
  const ptrdiff_t margin = margin_of(weights), rows = weights->varies[1] ? mesh->cells[1] + 2 : 1;
  weights->pitch = (ptrdiff_t)2 * weights->form;
  weights->columns = weights->varies[0] ? margin + ccv_round_up(mesh->cells[0] + 1, CCV_LANES) : CCV_LANES;
  const ptrdiff_t row_size = weights->columns * weights->pitch, before = margin * weights->pitch;
  weights->row_pitch = weights->varies[1] ? row_size : 0;
  weights->values = ccv_pool_doubles(pool, (size_t)before, (size_t)(rows * row_size - before));
}

/* The margins repeat the outermost cells. */
static void fill_row(const struct ccv_face_weights *weights, const cucurv_mesh *mesh, ptrdiff_t j) {
  const ptrdiff_t margin = margin_of(weights), first = margin ? -1 : 0, last = margin ? mesh->cells[0] : 0;
  double *row = weights->values + (j + 1) * weights->row_pitch, weight[2 * CCV_WEIGHTS_SPLIT] = {0};
  for (ptrdiff_t i = -margin; i < weights->columns - margin; i++) {
    if (i == -margin || (i > first && i <= last)) weigh_cell(weights, mesh, ccv_clamp(i, first, last), j, weight);
    for (ptrdiff_t k = 0; k < weights->pitch; k++) row[ccv_weight_index(weights->pitch, k, i)] = weight[k];
  }
}

void ccv_face_weights_fill(struct ccv_face_weights *weights, const cucurv_mesh *mesh, const bool is_mirrored[4]) {
  const size_t bytes = sizeof weights->is_mirrored;
  if (!weights->values || (weights->is_filled && memcmp(weights->is_mirrored, is_mirrored, bytes) == 0)) return;
  memcpy(weights->is_mirrored, is_mirrored, bytes);
  for (ptrdiff_t j = -1; j <= (weights->varies[1] ? mesh->cells[1] : -1); j++) fill_row(weights, mesh, j);
  weights->is_filled = true;
}
