/* Bisection finds the values, and twisted factors the vectors (Dhillon and Parlett 2004). Both eliminate cell by cell,
 * and carry the conductance of all that lies behind a face, so that no two weights are ever subtracted. */
#include "gravity/modes.h"

#include "gravity/lines.h"

#include <float.h>

enum { VALUES_A_TASK = 16, HALVINGS = 62 };
/* A value this small beside the greatest is zero. */
static const double LEAST_VALUE = 1e-100;
/* Relative gaps between values: within the first, vectors are made orthogonal; within the second, rounding may confuse
 * them; and they are sought at least the third apart. */
static const double CLUSTER = 1e-3, TWINS = 1e-10, LEAST_GAP = 64 * DBL_EPSILON;

/* The pivot of a cell, from its conductance to what lies behind it and the weight of the face ahead. It is never 0. */
static inline double pivot_of(double behind, double ahead) {
  const double pivot = behind + ahead;
  return pivot + copysign(LEAST_VALUE * ahead + DBL_MIN, pivot);
}

static void bisect(const void *context, ptrdiff_t task, int worker) {
  (void)worker;
  const struct ccv_modes *m = context;
  const ptrdiff_t first = task * VALUES_A_TASK;
  double lower[VALUES_A_TASK], upper[VALUES_A_TASK], greatest = DBL_MIN / LEAST_VALUE;
  for (ptrdiff_t k = 0; k < m->n; k++)
    greatest = ccv_max(greatest, 2 * (m->weight[k] + m->weight[k + 1]) / m->metric[k]);
  for (int v = 0; v < VALUES_A_TASK; v++) {
    lower[v] = LEAST_VALUE * greatest;
    upper[v] = greatest;
  }
  for (int halving = 0; halving < HALVINGS; halving++) {
    double middle[VALUES_A_TASK], conductance[VALUES_A_TASK], below[VALUES_A_TASK] = {0};
    for (int v = 0; v < VALUES_A_TASK; v++) {
      middle[v] = lower[v] * sqrt(upper[v] / lower[v]);
      conductance[v] = m->weight[0];
    }
    for (ptrdiff_t k = 0; k < m->n; k++) {
      const double metric = m->metric[k], ahead = m->weight[k + 1];
#pragma omp simd
      for (int v = 0; v < VALUES_A_TASK; v++) {
        const double behind = conductance[v] - middle[v] * metric, pivot = pivot_of(behind, ahead);
        below[v] += 0.5 - copysign(0.5, pivot); /* each negative pivot is a value below the middle */
        conductance[v] = ahead * (behind / pivot);
      }
    }
    for (int v = 0; v < VALUES_A_TASK; v++) *(below[v] > (double)(first + v) ? upper + v : lower + v) = middle[v];
  }
  for (ptrdiff_t v = 0; v < VALUES_A_TASK && first + v < m->n; v++) m->values[first + v] = (lower[v] + upper[v]) / 2;
}

/* From each end: the conductance behind each cell, and the vector's entry there over the next one's. */
struct sweeps {
  double *conductance[2], *ratio[2];
};

static void eliminate(const struct ccv_modes *m, double value, const struct sweeps *s) {
  double conductance[2] = {m->weight[0], m->weight[m->n]};
  for (ptrdiff_t depth = 0; depth < m->n; depth++)
    for (int end = 0; end < 2; end++) {
      const ptrdiff_t k = end ? m->n - 1 - depth : depth;
      const double behind = conductance[end] - value * m->metric[k], ahead = m->weight[k + !end];
      s->conductance[end][k] = conductance[end];
      s->ratio[end][k] = ahead / pivot_of(behind, ahead);
      conductance[end] = behind * s->ratio[end][k];
    }
}

static double inner_product(const struct ccv_modes *m, const double *a, const double *b) {
  double sum = 0;
#pragma omp simd reduction(+ : sum)
  for (ptrdiff_t k = 0; k < m->n; k++) sum += m->metric[k] * a[k] * b[k];
  return sum;
}

/* One over the response of a cell to a source in it. */
static double stiffness(const struct ccv_modes *m, double value, const struct sweeps *s, ptrdiff_t k) {
  return fabs((s->conductance[0][k] + s->conductance[1][k]) / m->metric[k] - value) + DBL_EPSILON * value;
}

/* Finds the response to a source in the softest of some cells, less the earlier modes in it. Returns its size. */
static double respond(const struct ccv_modes *m, ptrdiff_t mode, double value, const struct sweeps *s, ptrdiff_t part,
                      ptrdiff_t parts) {
  double *vector = m->vectors + mode * m->n, least = INFINITY;
  ptrdiff_t twist = 0;
  for (ptrdiff_t k = part * m->n / parts; k < (part + 1) * m->n / parts; k++) {
    const double here = stiffness(m, value, s, k);
    if (here < least) {
      least = here;
      twist = k;
    }
  }
  vector[twist] = 1;
  for (int end = 0; end < 2; end++)
    for (ptrdiff_t step = end ? 1 : -1, k = twist + step; k >= 0 && k < m->n; k += step) {
      const double entry = s->ratio[end][k] * vector[k - step];
      vector[k] = fabs(entry) > 1e-130 ? entry : 0; /* a step would be slow on denormal products */
    }
  for (ptrdiff_t other = mode - 1; other >= 0 && m->values[other] > (1 - CLUSTER) * value; other--) {
    const double *known = m->vectors + other * m->n;
    ccv_add_scaled(vector, -inner_product(m, vector, known), known, m->n);
  }
  return sqrt(inner_product(m, vector, vector) / m->metric[twist]) / least;
}

/* Where a grid is fine in several places, modes with the same value live in each. A source is then tried in each of
 * some parts of the grid, to find a mode that is new. */
static void find_vector(const struct ccv_modes *m, ptrdiff_t mode, double value, const struct sweeps *s) {
  ptrdiff_t twins = 0, best = 0;
  while (twins < mode && m->values[mode - 1 - twins] > (1 - TWINS) * value) twins++;
  const ptrdiff_t parts = twins ? ccv_min_index(4 * (twins + 1), m->n) : 1;
  double *vector = m->vectors + mode * m->n, most = 0;
  eliminate(m, value, s);
  for (ptrdiff_t part = 0; twins && part < parts; part++) {
    const double size = respond(m, mode, value, s, part, parts);
    if (size > most) {
      most = size;
      best = part;
    }
  }
  respond(m, mode, value, s, best, parts);
  const double factor = 1 / sqrt(inner_product(m, vector, vector));
  for (ptrdiff_t k = 0; k < m->n; k++) vector[k] *= factor;
}

int ccv_modes_find(const struct ccv_modes *modes, struct ccv_solver *solver) {
  struct sweeps sweeps;
  for (int end = 0; end < 2; end++) {
    sweeps.conductance[end] = ccv_pool_doubles(&solver->setup, 0, (size_t)modes->n);
    sweeps.ratio[end] = ccv_pool_doubles(&solver->setup, 0, (size_t)modes->n);
  }
  TRY(solver->setup.status);
  ccv_gravity_run_tasks(solver->threads, ccv_task_count(modes->n, VALUES_A_TASK), bisect, modes);
  double value = 0;
  for (ptrdiff_t mode = 0; mode < modes->n; mode++) {
    value = ccv_max(modes->values[mode], (1 + LEAST_GAP) * value);
    find_vector(modes, mode, value, &sweeps);
  }
  return CUCURV_OK;
}
