/* Angular momentum: specific, in total, and as the mass spectrum. */
#include "state/state.h"
#include "terms/frame.h"
#include "terms/sheet/sheet.h"

#include <cucurv/diagnostics.h>

enum { MOST_SPECTRUM_VALUES = 1 << 20 };

/* A run's cells: the mass of each, and its specific angular momentum in the inertial frame. */
struct spin {
  double mass[CCV_TILE], specific[CCV_TILE];
};

static int require_spin(const cucurv_state *state) {
  TRY(ccv_require_idle(state->model));
  return ccv_physics_require_fluid(state->model->physics, "angular momentum");
}

/* The moment arm of each component of momentum, as double[3][n]. */
static int find_moment_arms(const struct ccv_model *model, struct ccv_run run, double *moment_arm) {
  const cucurv_mesh *mesh = model->mesh;
  const int component = model->physics->momentum[2] == CCV_NONE ? 1 : 2;
  if (component == 1 && mesh->geometry->position) {
    ccv_row_centres(mesh, run.i, run.j, run.n, model->batch->x1, model->batch->x2);
    return ccv_geometry_rotation(mesh->geometry, (size_t)run.n, model->batch->x1, model->batch->x2, moment_arm);
  }
  for (int d = 0; d < 3; d++)
    for (ptrdiff_t c = 0; c < run.n; c++)
      moment_arm[d * run.n + c] = d == component ? 1 / ccv_run_value(&mesh->term[CCV_PER_H1 + d], run, c) : 0;
  return CUCURV_OK;
}

static int find_spin(const cucurv_state *state, struct ccv_run run, struct spin *spin) {
  const struct ccv_model *model = state->model;
  const cucurv_physics *physics = model->physics;
  double moment_arm[3 * CCV_TILE];
  TRY(find_moment_arms(model, run, moment_arm));
  for (ptrdiff_t c = 0; c < run.n; c++) {
    const double *u = ccv_view_at(state->field, run.i + c, run.j);
    double density = u[physics->density * state->field.stride[2]], relative = 0, carried = 0;
    if (!ccv_is_positive(density)) {
      ccv_set_error("%s is %g", physics->variable[physics->density].primitive, density);
      ccv_append_cell(model->mesh, run.i + c, run.j);
      return CUCURV_ERROR_UNPHYSICAL;
    }
    for (int d = 0; d < 3 && physics->momentum[d] != CCV_NONE; d++) {
      double arm = moment_arm[d * run.n + c];
      relative += u[physics->momentum[d] * state->field.stride[2]] * (d == 2 && ccv_is_angular(model) ? 1 : arm);
      if (ccv_frame_of(model)->has[d]) carried += ccv_frame_of(model)->omega * arm * arm;
    }
    spin->mass[c] = density * ccv_run_value(&model->mesh->term[CCV_VOLUME], run, c);
    spin->specific[c] = relative / density + carried;
    if (ccv_sheet_of(model)->omega != 0)
      spin->specific[c] = u[physics->momentum[1] * state->field.stride[2]] / density +
                          2 * ccv_sheet_of(model)->omega * model->mesh->middle[0][run.i + c];
  }
  return CUCURV_OK;
}

int cucurv_state_compute_specific_angular_momentum(const cucurv_state *state, double *specific) {
  NOT_NULL(state);
  NOT_NULL_ON_ANY_BLOCK(state->model->mesh, specific);
  TRY(require_spin(state));
  const cucurv_mesh *mesh = state->model->mesh;
  int status = CUCURV_OK;
  struct spin spin;
  for (struct ccv_run run = {0}; !status && ccv_next_run(mesh, &run);) {
    status = find_spin(state, run, &spin);
    if (!status) ccv_scatter(spin.specific, 1, run, ccv_dense_view(mesh, specific));
  }
  return cucurv_mesh_agree(mesh, status);
}

int cucurv_state_compute_angular_momentum(const cucurv_state *state, double *total) {
  NOT_NULL(state);
  NOT_NULL(total);
  TRY(require_spin(state));
  const cucurv_mesh *mesh = state->model->mesh;
  int status = CUCURV_OK;
  struct ccv_sum sum = {0};
  struct spin spin;
  for (struct ccv_run run = {0}; !status && ccv_next_run(mesh, &run);) {
    status = find_spin(state, run, &spin);
    for (ptrdiff_t c = 0; !status && c < run.n; c++) ccv_sum_add(&sum, spin.mass[c] * spin.specific[c]);
  }
  TRY(cucurv_mesh_agree(mesh, status));
  TRY(ccv_reduce_sums(mesh, 1, &sum));
  *total = ccv_sum_value(&sum);
  return CUCURV_OK;
}

/* Each cell's mass goes to the first value that lies above it. */
static int fill_bins(const cucurv_state *state, size_t n, const double *specific, struct ccv_sum *bins) {
  struct spin spin;
  for (struct ccv_run run = {0}; ccv_next_run(state->model->mesh, &run);) {
    TRY(find_spin(state, run, &spin));
    for (ptrdiff_t c = 0; c < run.n; c++) {
      size_t low = 0, high = n;
      while (low < high) {
        size_t middle = (low + high) / 2;
        if (spin.specific[c] < specific[middle])
          high = middle;
        else
          low = middle + 1;
      }
      if (low < n) ccv_sum_add(&bins[low], spin.mass[c]);
    }
  }
  return CUCURV_OK;
}

int cucurv_state_compute_mass_spectrum(const cucurv_state *state, size_t n, const double *specific, double *mass) {
  NOT_NULL(state);
  NOT_NULL(specific);
  NOT_NULL(mass);
  TRY(require_spin(state));
  REQUIRE(n <= MOST_SPECTRUM_VALUES, "a spectrum has at most %d values, not %zu", MOST_SPECTRUM_VALUES, n);
  for (size_t k = 0; k < n; k++)
    REQUIRE(isgreaterequal(specific[k], k ? specific[k - 1] : -INFINITY),
            "value %zu of the specific angular momentum, %s, is not in ascending order", k,
            ccv_digits(specific[k]).text);
  const cucurv_mesh *mesh = state->model->mesh;
  struct ccv_sum *bins = ccv_allocate(n, sizeof *bins), below = {0};
  int status = cucurv_mesh_agree(mesh, bins ? fill_bins(state, n, specific, bins) : CUCURV_ERROR_MEMORY);
  if (!status) status = ccv_reduce_sums(mesh, n, bins);
  for (size_t k = 0; !status && k < n; k++) {
    ccv_sum_settle(&bins[k]);
    ccv_sum_merge(&below, &bins[k]);
    mass[k] = ccv_sum_value(&below);
  }
  free(bins);
  return status;
}
