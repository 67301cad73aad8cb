/* The metric terms of each cell, and the search for those that factor.
 *
 * A term is compared with the product of its values on one reference row and one reference column of the whole mesh.
 * Where the two agree to round-off the product is taken, cell by cell, so every split into blocks gets the same bits.
 */
#include "mesh/lattice.h"
#include "mesh/one_cell.h"

#include <float.h>

static const double ROUND_OFF = 16 * DBL_EPSILON;

/* What a column's cell and its lower faces have in place of the rule's terms. It is kept while they stay the same. */
struct integrals {
  bool is_known;
  ptrdiff_t cell[2], face[2];
  struct ccv_cell_integrals of_cell;
  double area_factor[2];
};

/* Each term for each column of the lattice. */
struct row {
  double *value[CCV_METRIC_TERMS];
  double *x1, *x2, *scale;     /* of the barycentres */
  struct integrals *integrals; /* in a mesh that is one cell wide */
};

static double simpson(double first, double middle, double last) { return (first + last) + 4 * middle; }

/* For a J that is the parabola through three values. */
static double spread(const double jacobian[3]) {
  return ((jacobian[0] + jacobian[2]) - 2 * jacobian[1]) / (15 * simpson(jacobian[0], jacobian[1], jacobian[2]));
}

/* A scale factor at a face's barycentre, on the parabola through its three values. A cell's moment arms are those of
 * its barycentre, so gas that moves along an axis keeps its angular momentum. */
static double at_face_barycentre(const double h[3], const double along[3], const double h3[3]) {
  double first = along[0] * h3[0], last = along[2] * h3[2], area = simpson(first, along[1] * h3[1], last);
  double offset = area > 0 ? (last - first) / (2 * area) : 0;
  return h[1] + offset * ((h[2] - h[0]) + 2 * offset * ((h[0] + h[2]) - 2 * h[1]));
}

/* A face's terms, from the scale factor along it and from h3, each at its first end, middle and last end. */
static void face_terms(const cucurv_mesh *mesh, int direction, const double along[3], const double h3[3],
                       struct row *row, ptrdiff_t column) {
  double length = mesh->spacing[!direction], first = along[0] * h3[0] * length, last = along[2] * h3[2] * length;
  bool trapezoid = mesh->quadrature == CUCURV_QUADRATURE_TRAPEZOID;
  row->value[CCV_AREA_1 + direction][column] = trapezoid ? (first + last) / 2 : along[1] * h3[1] * length;
  row->value[CCV_SKEW_1 + direction][column] = trapezoid ? (first - last) / 4 : 0;
  row->value[CCV_MOMENT_ARM_1 + direction][column] = at_face_barycentre(along, along, h3);
  row->value[CCV_RADIUS_1 + direction][column] = at_face_barycentre(h3, along, h3);
}

static void boundary_terms(const struct ccv_lattice *lattice, struct row *row, ptrdiff_t column) {
  const struct ccv_lattice_line *line = lattice->line, *south = &lattice->face_line;
  ptrdiff_t k = lattice->face[column], west = lattice->west[column];
  const double h2[3] = {line[0].h[1][k], line[1].h[1][k], line[2].h[1][k]};
  const double h3[3] = {line[0].h[2][k], line[1].h[2][k], line[2].h[2][k]};
  face_terms(lattice->mesh, 0, h2, h3, row, column);
  face_terms(lattice->mesh, 1, south->h[0] + west, south->h[2] + west, row, column);
  for (int c = 0; c < 3; c++)
    row->value[CCV_CORNER_H1 + c][column] =
        lattice->mesh->quadrature == CUCURV_QUADRATURE_TRAPEZOID ? south->h[c][k] : 0;
}

static int cell_terms(const struct ccv_lattice *lattice, struct row *row, ptrdiff_t column) {
  const cucurv_mesh *mesh = lattice->mesh;
  const double *delta = mesh->spacing;
  double *const *south = lattice->line[0].h, *const *h = lattice->line[1].h, *const *north = lattice->line[2].h;
  ptrdiff_t k = lattice->west[column] + 1;

  double jacobian[3][3], along_1[3], along_2[3];
  for (int b = 0; b < 3; b++)
    for (int a = 0; a < 3; a++) {
      double *const *at = lattice->line[b].h;
      jacobian[b][a] = at[0][k + a - 1] * at[1][k + a - 1] * at[2][k + a - 1];
    }
  for (int a = 0; a < 3; a++) {
    along_1[a] = simpson(jacobian[0][a], jacobian[1][a], jacobian[2][a]);
    along_2[a] = simpson(jacobian[a][0], jacobian[a][1], jacobian[a][2]);
  }
  double corners = ((jacobian[0][0] + jacobian[2][2]) + (jacobian[0][2] + jacobian[2][0])) / 4;
  double volume = (mesh->quadrature == CUCURV_QUADRATURE_TRAPEZOID ? corners : jacobian[1][1]) * (delta[0] * delta[1]);
  REQUIRE(isnormal(volume) && isnormal(simpson(along_1[0], along_1[1], along_1[2])),
          "the volume of cell (%td, %td) is %g; check the bounds and the scale factors", lattice->cell[column],
          lattice->row, volume);

  double **value = row->value;
  value[CCV_VOLUME][column] = volume;
  value[CCV_PER_VOLUME][column] = 1 / volume;
  value[CCV_OFFSET_1][column] = (along_1[2] - along_1[0]) / (2 * simpson(along_1[0], along_1[1], along_1[2]));
  value[CCV_OFFSET_2][column] = (along_2[2] - along_2[0]) / (2 * simpson(along_2[0], along_2[1], along_2[2]));
  value[CCV_SPREAD_1][column] = spread(along_1);
  value[CCV_SPREAD_2][column] = spread(along_2);
  for (int d = 0; d < 2; d++) value[CCV_PER_WIDTH_1 + d][column] = 1 / (h[d][k] * delta[d]);
  value[CCV_COMMUTATOR_212][column] = delta[1] * h[2][k] * (h[1][k + 1] - h[1][k - 1]);
  value[CCV_COMMUTATOR_313][column] = delta[1] * h[1][k] * (h[2][k + 1] - h[2][k - 1]);
  value[CCV_COMMUTATOR_121][column] = delta[0] * h[2][k] * (north[0][k] - south[0][k]);
  value[CCV_COMMUTATOR_323][column] = delta[0] * h[0][k] * (north[2][k] - south[2][k]);
  row->x1[column] = lattice->x1[k] + delta[0] * value[CCV_OFFSET_1][column];
  row->x2[column] = ccv_even_centre(mesh, 1, lattice->row, value[CCV_OFFSET_2][column]);
  return CUCURV_OK;
}

/* The size to which a term's rounding error is proportional. For a difference it is that of its parts. */
static inline double error_scale(const struct row *row, int term, ptrdiff_t column) {
  switch (term) {
  case CCV_OFFSET_1:
  case CCV_OFFSET_2:
  case CCV_SPREAD_1:
  case CCV_SPREAD_2: return 1;
  case CCV_SKEW_1: return row->value[CCV_AREA_1][column];
  case CCV_SKEW_2: return row->value[CCV_AREA_2][column];
  case CCV_COMMUTATOR_212:
  case CCV_COMMUTATOR_313: return row->value[CCV_VOLUME][column] * row->value[CCV_PER_WIDTH_1][column];
  case CCV_COMMUTATOR_121:
  case CCV_COMMUTATOR_323: return row->value[CCV_VOLUME][column] * row->value[CCV_PER_WIDTH_2][column];
  default: return row->value[term][column];
  }
}

static inline bool is_near(const struct row *row, int term, ptrdiff_t column, double other) {
  return fabs(row->value[term][column] - other) <= ROUND_OFF * error_scale(row, term, column);
}

static bool is_same_place(const struct integrals *a, const struct integrals *b) {
  return a->is_known && a->cell[0] == b->cell[0] && a->cell[1] == b->cell[1] && a->face[0] == b->face[0] &&
         a->face[1] == b->face[1];
}

static int find_integrals(const struct ccv_lattice *lattice, struct row *row, ptrdiff_t column) {
  const cucurv_mesh *mesh = lattice->mesh;
  struct integrals wanted = {true, {lattice->cell[column], lattice->row}, .area_factor = {1, 1}};
  if (mesh->whole[1] == 1) wanted.face[0] = lattice->halves[lattice->face[column]] / 2;
  if (mesh->whole[0] == 1) wanted.face[1] = lattice->face_line.halves / 2;
  if (column > 0 && is_same_place(&row->integrals[column - 1], &wanted))
    row->integrals[column] = row->integrals[column - 1];
  if (is_same_place(&row->integrals[column], &wanted)) return CUCURV_OK;
  TRY(ccv_integrate_cell(mesh, wanted.cell, &wanted.of_cell));
  for (int d = 0; d < 2; d++)
    if (mesh->whole[!d] == 1) TRY(ccv_find_area_factor(mesh, d, wanted.face[d], &wanted.area_factor[d]));
  row->integrals[column] = wanted;
  return CUCURV_OK;
}

/* A term keeps its bits if the rule was exact. */
static void correct_term(struct row *row, int term, ptrdiff_t column, double exact) {
  if (!is_near(row, term, column, exact)) row->value[term][column] = exact;
}

static int integrate_across(const struct ccv_lattice *lattice, struct row *row, ptrdiff_t column) {
  const struct integrals *integrals = &row->integrals[column];
  TRY(find_integrals(lattice, row, column));
  REQUIRE(ccv_is_positive(integrals->of_cell.volume),
          "the volume of cell (%td, %td) is %g; check the bounds and the scale factors", lattice->cell[column],
          lattice->row, integrals->of_cell.volume);
  correct_term(row, CCV_VOLUME, column, integrals->of_cell.volume);
  row->value[CCV_PER_VOLUME][column] = 1 / row->value[CCV_VOLUME][column];
  for (int d = 0; d < 2; d++) {
    if (lattice->mesh->whole[!d] > 1) continue;
    const int of_face[] = {CCV_AREA_1 + d, CCV_SKEW_1 + d, CCV_CORNER_H1 + !d};
    for (int k = 0; k < 3; k++)
      correct_term(row, of_face[k], column, integrals->area_factor[d] * row->value[of_face[k]][column]);
    if (lattice->mesh->is_collapsed[d]) continue;
    for (int c = d; c < 4; c += 2) correct_term(row, CCV_COMMUTATOR_212 + c, column, integrals->of_cell.commutator[c]);
  }
  return CUCURV_OK;
}

static int compute_row(struct ccv_lattice *lattice, ptrdiff_t index, struct row *row) {
  ptrdiff_t n = lattice->columns;
  TRY(ccv_lattice_move(lattice, index));
  for (ptrdiff_t column = 0; column < n; column++) {
    boundary_terms(lattice, row, column);
    TRY(cell_terms(lattice, row, column));
    if (row->integrals) TRY(integrate_across(lattice, row, column));
  }
  TRY(ccv_sample_inside(lattice->mesh, n, row->x1, row->x2, row->scale));
  for (int c = 0; c < 3; c++)
    for (ptrdiff_t column = 0; column < n; column++)
      row->value[CCV_PER_H1 + c][column] = 1 / row->scale[c * n + column];
  return CUCURV_OK;
}

/* Takes the table's row from the reference row, and returns its value in the reference column. */
static double store_reference(struct ccv_table *table, const struct row *row, int term, ptrdiff_t last) {
  double reference = is_near(row, term, last, 0) ? 0 : row->value[term][last];
  for (ptrdiff_t column = 0; column < last; column++)
    table->row[column - CCV_MAX_HALO] = is_near(row, term, column, reference) ? reference : row->value[term][column];
  return reference;
}

static int store_row(cucurv_mesh *mesh, const struct row *row, int term, ptrdiff_t j, double reference) {
  struct ccv_table *table = &mesh->term[term];
  ptrdiff_t last = mesh->cells[0] + CCV_MAX_HALO + CCV_MAX_HALO;
  double factor = table->factor[j] =
      reference == 0 || is_near(row, term, last, reference) ? 1 : row->value[term][last] / reference;
  for (ptrdiff_t column = 0; column < last; column++) {
    double product = table->row[column - CCV_MAX_HALO] * factor, value = row->value[term][column];
    bool factors = is_near(row, term, column, product);
    if (!factors && !table->full) ccv_table_expand(table, &mesh->pool);
    TRY(mesh->pool.status);
    if (table->full) ccv_table_row(table, j)[column - CCV_MAX_HALO] = factors ? product : value;
  }
  return CUCURV_OK;
}

/* Off the middle, where symmetry makes terms vanish. */
static ptrdiff_t reference_index(ptrdiff_t cells) { return (3 * cells + 4) / 8; }

static int fill_tables(cucurv_mesh *mesh, struct ccv_pool *scratch) {
  struct ccv_lattice lattice;
  ccv_lattice_create(&lattice, scratch, mesh, reference_index(mesh->whole[0]));
  size_t columns = (size_t)lattice.columns;
  struct row row = {.x1 = ccv_pool_doubles(scratch, 0, columns), .x2 = ccv_pool_doubles(scratch, 0, columns)};
  row.scale = ccv_pool_doubles(scratch, 0, 3 * columns);
  if (ccv_is_one_cell_wide(mesh)) row.integrals = ccv_pool_take(scratch, columns, sizeof *row.integrals);
  for (int term = 0; term < CCV_METRIC_TERMS; term++) {
    row.value[term] = ccv_pool_doubles(scratch, 0, columns);
    ccv_table_create(&mesh->term[term], &mesh->pool, mesh->cells, 0);
  }
  TRY(scratch->status);
  TRY(mesh->pool.status);

  double reference[CCV_METRIC_TERMS];
  TRY(compute_row(&lattice, reference_index(mesh->whole[1]), &row));
  for (int term = 0; term < CCV_METRIC_TERMS; term++)
    reference[term] = store_reference(&mesh->term[term], &row, term, lattice.columns - 1);
  for (ptrdiff_t j = -CCV_MAX_HALO; j < mesh->cells[1] + CCV_MAX_HALO; j++) {
    TRY(compute_row(&lattice, mesh->first[1] + j, &row));
    for (int term = 0; term < CCV_METRIC_TERMS; term++) TRY(store_row(mesh, &row, term, j, reference[term]));
  }
  for (int term = 0; term < CCV_METRIC_TERMS; term++) ccv_table_finish(&mesh->term[term]);
  return CUCURV_OK;
}

int ccv_compute_terms(cucurv_mesh *mesh) {
  struct ccv_pool scratch = {0};
  int status = fill_tables(mesh, &scratch);
  ccv_pool_free(&scratch);
  return status;
}
