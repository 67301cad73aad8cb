/* A field that a callback gives at the barycentres and at the middles of the faces. */
#include "field/model.h"

#include <string.h>

static struct ccv_table *table_of(struct ccv_potential *potential, int place) {
  return place == CCV_AT_CENTRES ? &potential->centre : &potential->face[place];
}

void ccv_create_potential(struct ccv_potential *potential, const cucurv_mesh *mesh) {
  *potential = (struct ccv_potential){0};
  for (int place = 0; place < CCV_POTENTIAL_PLACES; place++) {
    ccv_table_create(table_of(potential, place), &potential->pool, mesh->cells, 0);
    ccv_table_expand(table_of(potential, place), &potential->pool);
  }
}

void ccv_copy_potential(struct ccv_potential *potential, const struct ccv_potential *other) {
  ccv_table_copy(&potential->centre, &other->centre);
  for (int d = 0; d < 2; d++) ccv_table_copy(&potential->face[d], &other->face[d]);
}

struct addition {
  const cucurv_mesh *mesh;
  struct ccv_potential *potential;
  cucurv_potential_fn callback;
  void *user;
  double time;
  bool is_even; /* the callback takes the even coordinates */
};

void ccv_potential_points(const cucurv_mesh *mesh, int place, struct ccv_run run, double *x1, double *x2) {
  if (place == CCV_AT_CENTRES) ccv_row_centres(mesh, run.i, run.j, run.n, x1, x2);
  for (ptrdiff_t c = 0; place != CCV_AT_CENTRES && c < run.n; c++) {
    x1[c] = (place == 0 ? mesh->node[0] : mesh->middle[0])[run.i + c];
    x2[c] = (place == 1 ? mesh->node[1] : mesh->middle[1])[run.j];
  }
}

int ccv_ask_potential(cucurv_potential_fn callback, void *user, double time, ptrdiff_t n, const double *x1,
                      const double *x2, double *value) {
  memset(value, 0xff, (size_t)n * sizeof *value); /* NaN, so that a value which the callback forgets is refused */
  return ccv_stage_callback_status(callback(user, time, (size_t)n, x1, x2, value), "potential");
}

int ccv_add_potential_values(const cucurv_mesh *mesh, struct ccv_potential *potential, int place, struct ccv_run run,
                             const double *value) {
  double *sum = ccv_table_row(table_of(potential, place), run.j) + run.i;
  for (ptrdiff_t c = 0; c < run.n; c++) {
    sum[c] += value[c];
    if (isfinite(value[c])) continue;
    double x1 = 0, x2 = 0;
    ccv_potential_points(mesh, place, (struct ccv_run){run.i + c, run.j, 1, 0}, &x1, &x2);
    ccv_set_error("the potential is %g at (%g, %g), where it must be finite (a point mass needs softening),",
                  isnan(value[c]) ? NAN : value[c], x1, x2);
    ccv_append_cell(mesh, run.i + c, run.j);
    return CUCURV_ERROR_CALLBACK;
  }
  return CUCURV_OK;
}

static void find_even_points(const cucurv_mesh *mesh, int place, struct ccv_run run, int d, double *s) {
  for (ptrdiff_t c = 0; c < run.n; c++) {
    const ptrdiff_t cell = mesh->first[d] + (d ? run.j : run.i + c);
    s[c] = place == CCV_AT_CENTRES
               ? ccv_even_centre(mesh, d, cell, ccv_run_value(&mesh->term[CCV_OFFSET_1 + d], run, c))
               : ccv_even_coordinate(mesh, d, 2 * cell + (place != d));
  }
}

static int add_run(const struct addition *addition, int place, struct ccv_run run) {
  double x1[CCV_TILE], x2[CCV_TILE], value[CCV_TILE];
  if (addition->is_even) {
    find_even_points(addition->mesh, place, run, 0, x1);
    find_even_points(addition->mesh, place, run, 1, x2);
  } else
    ccv_potential_points(addition->mesh, place, run, x1, x2);
  TRY(ccv_ask_potential(addition->callback, addition->user, addition->time, run.n, x1, x2, value));
  return ccv_add_potential_values(addition->mesh, addition->potential, place, run, value);
}

static int add_row(const void *context, ptrdiff_t j) {
  const struct addition *addition = context;
  const cucurv_mesh *mesh = addition->mesh;
  for (int place = 0; place < CCV_POTENTIAL_PLACES; place++) {
    ptrdiff_t n = j < mesh->cells[1] || place == 1 ? mesh->cells[0] + (place == 0) : 0;
    for (ptrdiff_t i = 0; i < n; i += CCV_TILE)
      TRY(add_run(addition, place, (struct ccv_run){i, j, ccv_min_index(CCV_TILE, n - i), 0}));
  }
  return CUCURV_OK;
}

int ccv_add_to_potential(const struct ccv_model *model, struct ccv_potential *potential, cucurv_potential_fn callback,
                         void *user, double time) {
  const struct addition addition = {model->mesh, potential, callback, user, time, false};
  return ccv_for_rows(model, model->mesh->cells[1] + 1, add_row, &addition);
}

int ccv_add_to_potential_evenly(const struct ccv_model *model, struct ccv_potential *potential,
                                cucurv_potential_fn callback, void *user) {
  const struct addition addition = {model->mesh, potential, callback, user, 0, true};
  return ccv_for_rows(model, model->mesh->cells[1] + 1, add_row, &addition);
}

struct ccv_potential_row ccv_potential_row(const struct ccv_potential *potential, ptrdiff_t i, ptrdiff_t j) {
  const double *west = ccv_table_row(&potential->face[0], j) + i, *south = ccv_table_row(&potential->face[1], j) + i;
  return (struct ccv_potential_row){ccv_table_row(&potential->centre, j) + i,
                                    {{west, west + 1}, {south, south + potential->face[1].pitch}}};
}
