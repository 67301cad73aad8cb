#include "mesh/one_cell.h"

/* Gauss and Legendre's rule of 16 points: those in (0, 1), of the range (-1, 1), and their weights. */
enum { HALF = 8, MOST_NODES = 2 * HALF };
static const double GAUSS_NODE[HALF] = {0.09501250983763745, 0.2816035507792589, 0.45801677765722737,
                                        0.6178762444026438,  0.755404408355003,  0.8656312023878318,
                                        0.9445750230732326,  0.9894009349916499};
static const double GAUSS_WEIGHT[HALF] = {0.18945061045506859,  0.1826034150449236,  0.16915651939500262,
                                          0.14959598881657676,  0.12462897125553403, 0.09515851168249259,
                                          0.062253523938647706, 0.027152459411754037};

/* Points along one even coordinate, and what they weigh. The first and the last are mirror images, and so on inward. */
struct rule {
  ptrdiff_t n;
  double point[MOST_NODES], weight[MOST_NODES];
};

/* The scale factors at all pairs of two rules' points: h[c][k] is that of points k % n1 and k / n1. */
struct samples {
  const double *h[3];
  double values[3 * MOST_NODES * MOST_NODES];
};

static struct rule at_point(const cucurv_mesh *mesh, int d, ptrdiff_t halves, double weight) {
  return (struct rule){1, {ccv_even_coordinate(mesh, d, halves)}, {weight}};
}

static struct rule mesh_rule(const cucurv_mesh *mesh, int d, ptrdiff_t cell) {
  const double width = mesh->spacing[d];
  if (mesh->quadrature == CUCURV_QUADRATURE_MIDPOINT || mesh->is_collapsed[d])
    return at_point(mesh, d, 2 * cell + 1, width);
  return (struct rule){
      2, {ccv_even_coordinate(mesh, d, 2 * cell), ccv_even_coordinate(mesh, d, 2 * cell + 2)}, {width / 2, width / 2}};
}

static struct rule gauss_rule(const cucurv_mesh *mesh, int d) {
  struct rule rule = {.n = MOST_NODES};
  for (int k = 0; k < HALF; k++) {
    rule.point[HALF - 1 - k] = ccv_even_centre(mesh, d, 0, -GAUSS_NODE[k] / 2);
    rule.point[HALF + k] = ccv_even_centre(mesh, d, 0, GAUSS_NODE[k] / 2);
    rule.weight[HALF - 1 - k] = rule.weight[HALF + k] = mesh->spacing[d] * GAUSS_WEIGHT[k] / 2;
  }
  return rule;
}

static int sample(const cucurv_mesh *mesh, const struct rule rule[2], struct samples *samples) {
  const ptrdiff_t n = rule[0].n * rule[1].n;
  double x1[MOST_NODES * MOST_NODES], x2[MOST_NODES * MOST_NODES];
  for (ptrdiff_t k = 0; k < n; k++) {
    x1[k] = rule[0].point[k % rule[0].n];
    x2[k] = rule[1].point[k / rule[0].n];
  }
  for (ptrdiff_t k = 0; k < 3 * n; k++) samples->values[k] = NAN;
  for (ptrdiff_t c = 0; c < 3; c++) samples->h[c] = samples->values + c * n;
  TRY(ccv_even_scale_factors(mesh, n, x1, x2, samples->values));
  for (ptrdiff_t k = 0; k < 3 * n; k++)
    REQUIRE(isfinite(samples->values[k]), "the scale factor h%td is not finite within the mesh's one cell along x%d",
            k / n + 1, mesh->whole[0] == 1 ? 1 : 2);
  return CUCURV_OK;
}

/* Integrates h3 times the scale factors along the directions that count. */
static int integrate(const cucurv_mesh *mesh, const struct rule rule[2], const bool counts[2], double *integral) {
  struct samples samples;
  TRY(sample(mesh, rule, &samples));
  *integral = 0;
  for (ptrdiff_t k = 0; k < rule[0].n * rule[1].n; k++)
    *integral += rule[0].weight[k % rule[0].n] * rule[1].weight[k / rule[0].n] * (counts[0] ? samples.h[0][k] : 1) *
                 (counts[1] ? samples.h[1][k] : 1) * samples.h[2][k];
  return CUCURV_OK;
}

/* The midpoint rule's formulas along d, integrated across it. */
static int integrate_commutators(const cucurv_mesh *mesh, int d, ptrdiff_t cell, double commutator[4]) {
  struct rule rule[2];
  struct samples lower, middle, upper, *samples[] = {&lower, &middle, &upper};
  rule[!d] = gauss_rule(mesh, !d);
  for (ptrdiff_t k = 0; k < 3; k++) {
    rule[d] = at_point(mesh, d, 2 * cell + k, 1);
    TRY(sample(mesh, rule, samples[k]));
  }
  for (ptrdiff_t k = 0; k < MOST_NODES; k++) {
    commutator[d] += rule[!d].weight[k] * middle.h[2][k] * (upper.h[!d][k] - lower.h[!d][k]);
    commutator[2 + d] += rule[!d].weight[k] * middle.h[!d][k] * (upper.h[2][k] - lower.h[2][k]);
  }
  return CUCURV_OK;
}

int ccv_integrate_cell(const cucurv_mesh *mesh, const ptrdiff_t cell[2], struct ccv_cell_integrals *integrals) {
  struct rule rule[2];
  *integrals = (struct ccv_cell_integrals){0};
  for (int d = 0; d < 2; d++) {
    rule[d] = mesh->whole[d] == 1 ? gauss_rule(mesh, d) : mesh_rule(mesh, d, cell[d]);
    if (mesh->whole[!d] == 1) TRY(integrate_commutators(mesh, d, cell[d], integrals->commutator));
  }
  return integrate(mesh, rule, (bool[]){true, true}, &integrals->volume);
}

int ccv_find_area_factor(const cucurv_mesh *mesh, int direction, ptrdiff_t face, double *factor) {
  const int lower = 2 * direction, along = !direction;
  const bool counts[2] = {along == 0, along == 1};
  ptrdiff_t halves = 2 * face;
  /* A side without an area takes the factor from half a cell inside. */
  if (face == 0 && mesh->has_no_area[lower]) halves++;
  if (face == mesh->whole[direction] && mesh->has_no_area[lower + 1]) halves--;
  if (mesh->is_collapsed[direction]) halves = 1;
  struct rule rule[2];
  double by_rule = 0, area = 0;
  rule[direction] = at_point(mesh, direction, halves, 1);
  rule[along] = mesh_rule(mesh, along, 0);
  TRY(integrate(mesh, rule, counts, &by_rule));
  rule[along] = gauss_rule(mesh, along);
  TRY(integrate(mesh, rule, counts, &area));
  *factor = by_rule > 0 ? area / by_rule : 1;
  return CUCURV_OK;
}
