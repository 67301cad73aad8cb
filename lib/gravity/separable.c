/* The direct solver for an operator that separates, as it does on every built-in grid: eigenvectors along one direction
 * leave a tridiagonal system along the other for each of them. */
#include "gravity/laplacian.h"
#include "gravity/lines.h"
#include "gravity/modes.h"
#include "gravity/product.h"

#include <string.h>

/* Modes are solved for side by side, so many to a task. */
enum { MODES_A_TASK = 64 };
/* Modes along cells that differ more than this lose digits where the cells are small. The other direction then serves,
 * unless it is so many times as long. */
static const double MOST_GRADING = 1e3;
enum { MOST_ELONGATION = 4 };

/* The weights of the faces across a direction are `across` of the face times `along` of the cell. */
struct factors {
  double *across, *along;
};

struct separable {
  int direction;          /* of the eigenvectors */
  ptrdiff_t modes, lines; /* the cells along it, and along the other */
  struct ccv_matrix to_modes, to_cells;
  double *ends[2]; /* the eigenvectors' first and last entries */
  /* Each is [line][mode]: the systems' factors L and 1 / D, the masses, and the solution. */
  double *lower, *per_pivot, *masses, *solution;
};

/* Returns whether the weights are such products. */
static bool factorise_weights(const struct ccv_laplacian *laplacian, int d, const struct factors *factors) {
  const ptrdiff_t faces = laplacian->cells[d] + 1, n = laplacian->cells[!d];
  ptrdiff_t reference = 0;
  for (ptrdiff_t face = 0; face < faces; face++) {
    factors->across[face] = ccv_face_weight(laplacian, d, face, n / 2);
    if (factors->across[face] > factors->across[reference]) reference = face;
  }
  for (ptrdiff_t k = 0; k < n; k++) {
    const double greatest = factors->across[reference];
    factors->along[k] = greatest > 0 ? ccv_face_weight(laplacian, d, reference, k) / greatest : 1;
    if (factors->along[k] <= 0) return false;
  }
  for (ptrdiff_t face = 0; face < faces; face++)
    for (ptrdiff_t k = 0; k < n; k++)
      if (!ccv_nearly_equal(factors->across[face] * factors->along[k], ccv_face_weight(laplacian, d, face, k)))
        return false;
  return true;
}

static double grading(const struct factors factors[2], int d, ptrdiff_t n) {
  double least[2] = {INFINITY, INFINITY}, greatest[2] = {0, 0};
  for (ptrdiff_t k = 0; k < n; k++) {
    const double metric = factors[!d].along[k];
    const double values[2] = {metric, (factors[d].across[k] + factors[d].across[k + 1]) / metric};
    for (int c = 0; c < 2; c++) {
      least[c] = ccv_min(least[c], values[c]);
      greatest[c] = ccv_max(greatest[c], values[c]);
    }
  }
  return ccv_max(greatest[0] / least[0], greatest[1] / least[1]);
}

static int choose_direction(const struct factors factors[2], const ptrdiff_t cells[2]) {
  const int shorter = cells[1] <= cells[0];
  if (cells[!shorter] > MOST_ELONGATION * cells[shorter]) return shorter;
  const double own = grading(factors, shorter, cells[shorter]);
  return own > MOST_GRADING && own > grading(factors, !shorter, cells[!shorter]) ? !shorter : shorter;
}

/* Each pivot is the weight of the face ahead plus the conductance behind, a sum in which nothing cancels. */
static int factorise_lines(const struct separable *s, const double *weight, const double *metric,
                           const double *values) {
  for (ptrdiff_t line = 0; line < s->lines; line++)
    for (ptrdiff_t mode = 0, k = line * s->modes; mode < s->modes; mode++, k++) {
      const double behind = (line ? s->masses[mode] : weight[0]) + values[mode] * metric[line];
      s->per_pivot[k] = 1 / (behind + weight[line + 1]);
      REQUIRE(ccv_is_positive(s->per_pivot[k]),
              "the grid's Laplacian is singular to rounding: its cells differ too much in shape");
      s->lower[k] = -weight[line + 1] * s->per_pivot[k];
      s->masses[mode] = -s->lower[k] * behind;
    }
  return CUCURV_OK;
}

static void substitute(const void *context, ptrdiff_t task, int worker) {
  (void)worker;
  const struct separable *s = context;
  const ptrdiff_t pitch = s->modes, first = task * MODES_A_TASK, n = ccv_min_index(MODES_A_TASK, s->modes - first);
  const ptrdiff_t last = first + (s->lines - 1) * pitch;
  const double *masses = s->masses, *lower = s->lower, *per_pivot = s->per_pivot;
  double *x = s->solution;
  memcpy(x + first, masses + first, (size_t)n * sizeof *x);
  for (ptrdiff_t line = first + pitch; line <= last; line += pitch) {
#pragma omp simd
    for (ptrdiff_t k = line; k < line + n; k++) x[k] = masses[k] - lower[k - pitch] * x[k - pitch];
  }
  for (ptrdiff_t k = last; k < last + n; k++) x[k] *= per_pivot[k];
  for (ptrdiff_t line = last - pitch; line >= first; line -= pitch) {
#pragma omp simd
    for (ptrdiff_t k = line; k < line + n; k++) x[k] = x[k] * per_pivot[k] - lower[k] * x[k + pitch];
  }
}

/* From a field to the modes of its lines, or back. */
static void transform(const struct separable *s, int threads, bool is_back, const double *in, double *out) {
  const struct ccv_strides modes = {s->modes, 1}, cells = s->direction ? (struct ccv_strides){1, s->lines} : modes;
  ccv_gravity_multiply(threads, is_back ? &(struct ccv_product){&s->to_cells, s->lines, in, modes, out, cells}
                                        : &(struct ccv_product){&s->to_modes, s->lines, in, cells, out, modes});
}

static void transform_line(const struct ccv_matrix *matrix, const double *in, double *out) {
  ccv_gravity_multiply(1, &(struct ccv_product){matrix, 1, in, {0, 1}, out, {0, 1}});
}

static void begin(void *self, int threads, const double *field, double *const edge[4]) {
  const struct separable *s = self;
  const ptrdiff_t n = s->modes;
  transform(s, threads, false, field, s->masses);
  ccv_gravity_run_tasks(threads, ccv_task_count(n, MODES_A_TASK), substitute, s);
  for (int end = 0; end < 2; end++) {
    double *of_lines = edge[2 * s->direction + end], *of_cells = edge[2 * !s->direction + end];
    for (ptrdiff_t line = 0; of_lines && line < s->lines; line++)
      of_lines[line] = ccv_dot(s->ends[end], s->solution + line * n, n);
    if (of_cells) transform_line(&s->to_cells, s->solution + end * (s->lines - 1) * n, of_cells);
  }
}

static void finish(void *self, int threads, double *const edge[4], double *field) {
  const struct separable *s = self;
  const ptrdiff_t n = s->modes, lines = s->lines;
  for (int end = 0; end < 2; end++) {
    const double *of_lines = edge[2 * s->direction + end], *of_cells = edge[2 * !s->direction + end];
    for (ptrdiff_t line = 0; of_lines && line < lines; line++)
      ccv_add_scaled(s->masses + line * n, of_lines[line], s->ends[end], n);
    if (!of_cells) continue;
    transform_line(&s->to_modes, of_cells, s->solution);
    ccv_add_scaled(s->masses + end * (lines - 1) * n, 1, s->solution, n);
  }
  ccv_gravity_run_tasks(threads, ccv_task_count(n, MODES_A_TASK), substitute, s);
  transform(s, threads, true, s->solution, field);
}

int ccv_invert_separable(struct ccv_solver *solver, const struct ccv_laplacian *laplacian,
                         struct ccv_inverse *inverse) {
  const ptrdiff_t *cells = laplacian->cells;
  struct factors factors[2];
  for (int d = 0; d < 2; d++) {
    if (laplacian->has_seam[d]) return CUCURV_OK;
    factors[d].across = ccv_pool_doubles(&solver->setup, 0, (size_t)cells[d] + 1);
    factors[d].along = ccv_pool_doubles(&solver->setup, 0, (size_t)cells[!d]);
    TRY(solver->setup.status);
    if (!factorise_weights(laplacian, d, &factors[d])) return CUCURV_OK;
  }
  const int d = choose_direction(factors, cells);
  TRY(ccv_solver_need_memory(solver, 3 * (double)cells[d] * (double)cells[d] * sizeof(double)));
  struct separable *s = ccv_pool_take(&solver->pool, 1, sizeof *s);
  TRY(solver->pool.status);
  *s = (struct separable){.direction = d, .modes = cells[d], .lines = cells[!d]};
  for (int end = 0; end < 2; end++) s->ends[end] = ccv_pool_doubles(&solver->pool, 0, (size_t)s->modes);
  double **fields[] = {&s->lower, &s->per_pivot, &s->masses, &s->solution};
  for (int k = 0; k < 4; k++) *fields[k] = ccv_pool_doubles(&solver->pool, 0, (size_t)solver->grid.size);
  const ptrdiff_t n = s->modes;
  struct ccv_modes modes = {.n = n, .weight = factors[d].across, .metric = factors[!d].along};
  modes.values = ccv_pool_doubles(&solver->setup, 0, (size_t)n);
  modes.vectors = ccv_pool_doubles(&solver->setup, 0, (size_t)(n * n));
  TRY(solver->pool.status);
  TRY(ccv_modes_find(&modes, solver));
  TRY(ccv_matrix_create(&s->to_cells, solver, n, modes.vectors, (struct ccv_strides){n, 1}));
  TRY(ccv_matrix_create(&s->to_modes, solver, n, modes.vectors, (struct ccv_strides){1, n}));
  for (ptrdiff_t mode = 0; mode < n; mode++)
    for (int end = 0; end < 2; end++) s->ends[end][mode] = modes.vectors[mode * n + end * (n - 1)];
  TRY(factorise_lines(s, factors[!d].across, factors[d].along, modes.values));
  *inverse = (struct ccv_inverse){.begin = begin, .finish = finish, .self = s};
  return CUCURV_OK;
}
