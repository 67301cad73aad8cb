/* The pull of the gas on a mass is minus the sum of what its potential gives the gas, cell by cell. The grid's forces
 * are not quite central, so momentum and angular momentum cannot both balance. Where x2 is the azimuth, it is the
 * second that the scheme conserves, and the azimuthal force is taken from the torque. */
#include "terms/bodies/bodies.h"

enum { CHUNK = 256, ROOM = CHUNK + 2 * CCV_LANES, TORQUE = 3, INWARD, SUMS };

/* Nearer to the axis than this part of the mesh's extent, the torque is mostly rounding error. */
static const double LEAST_ARM = 1e-6;

struct pulling {
  const struct ccv_model *model;
  const struct ccv_places *places;
  struct ccv_view density;
  const struct ccv_pull_request *request;
  bool wants[SUMS], wants_normal;
  ptrdiff_t bands;
  struct ccv_sum *sums;
};

/* Gives the cells the densities that count. */
static void weigh_gas(const struct pulling *pulling, ptrdiff_t first, const double *density, double room[2][ROOM],
                      struct ccv_pulling_cells *cells) {
  const struct ccv_pull_request *request = pulling->request;
  const struct ccv_kernel *kernel = pulling->model->kernel;
  const ptrdiff_t n = cells->placed.n;
  const double *whole = density, *departure = density;
  if (request->ring_mean) {
    kernel->add_scaled(density, -1, request->ring_mean + first, n, room[0]);
    departure = room[0];
  }
  if (request->taper > 0) {
    CCV_PASSES_OF(kernel, body_passes)->taper_density(&cells->placed, request, departure, room[0]);
    whole = departure = room[0];
  }
  if (request->taper > 0 && request->ring_mean) {
    kernel->add_scaled(departure, 1, request->ring_mean + first, n, room[1]);
    whole = room[1];
  }
  for (int c = 0; c < 3; c++) cells->density[c] = request->omits_mean[c] ? departure : whole;
  cells->density[TORQUE] = whole;
}

/* Sums the rows from the run's up to the end. Returns whether the potential is finite. */
static bool pull_columns(const struct pulling *pulling, struct ccv_run run, ptrdiff_t end, struct ccv_sum *sums) {
  static const double zeros[ROOM] = {0};
  const struct ccv_body_passes *passes = CCV_PASSES_OF(pulling->model->kernel, body_passes);
  const struct ccv_well *well = &pulling->request->well;
  const struct ccv_points first = ccv_points_at(pulling->places, 1, run.i, run.j);
  double gathered[ROOM], weighed[2][ROOM], across_1[ROOM], across_2[2][ROOM], terms[SUMS][ROOM];
  double *const pull[] = {terms[0], terms[1], terms[2], pulling->wants[TORQUE] ? terms[TORQUE] : NULL};
  if (!passes->add_well(&first, well, run.n, zeros, across_2[run.j % 2])) return false;
  for (; run.j < end; run.j++) {
    double *south = across_2[run.j % 2], *north = across_2[!(run.j % 2)];
    struct ccv_pulling_cells cells = {.placed = ccv_place_cells(pulling->model->mesh, pulling->places, run),
                                      .potential = {{across_1, across_1 + 1}, {south, north}}};
    if (!passes->add_well(&cells.placed.face[0][0], well, run.n + 1, zeros, across_1) ||
        !passes->add_well(&cells.placed.face[1][1], well, run.n, zeros, north))
      return false;
    const double *density = pulling->density.stride[0] == 1 ? ccv_view_at(pulling->density, run.i, run.j) : gathered;
    if (density == gathered) ccv_gather(pulling->density, run, 1, gathered);
    weigh_gas(pulling, run.i, density, weighed, &cells);
    passes->find_pull(&cells, pull);
    if (pulling->wants_normal) passes->add_normal_pull(&cells, well, pull);
    if (pulling->wants[INWARD]) passes->find_axisymmetric_pull(&cells.placed, pulling->request, density, terms[INWARD]);
    for (int k = 0; k < SUMS; k++)
      if (pulling->wants[k]) passes->sum_exactly(terms[k], run.n, &sums[k]);
  }
  return true;
}

static int pull_band(const void *context, ptrdiff_t band) {
  const struct pulling *pulling = context;
  const ptrdiff_t *cells = pulling->model->mesh->cells;
  struct ccv_sum sums[SUMS] = {0};
  for (ptrdiff_t i = 0; i < cells[0]; i += CHUNK) {
    const struct ccv_run run = {i, cells[1] * band / pulling->bands, ccv_min_index(CHUNK, cells[0] - i), 0};
    if (!pull_columns(pulling, run, cells[1] * (band + 1) / pulling->bands, sums))
      return ccv_refuse_unsoftened(&pulling->request->well);
  }
  for (int k = 0; k < SUMS; k++) ccv_sum_settle(&sums[k]);
#ifdef _OPENMP
#pragma omp critical(ccv_gas_pull)
#endif
  for (int k = 0; k < SUMS; k++) ccv_sum_merge(&pulling->sums[k], &sums[k]);
  return CUCURV_OK;
}

/* Gives the pull a torque about the Z axis, and keeps its other parts. */
static void set_torque(const double position[3], double torque, double pull[3]) {
  const double arm = hypot(position[CCV_X], position[CCV_Y]), x = position[CCV_X] / arm, y = position[CCV_Y] / arm;
  const double outward = pull[CCV_X] * x + pull[CCV_Y] * y, onward = torque / arm;
  pull[CCV_X] = outward * x - onward * y;
  pull[CCV_Y] = outward * y + onward * x;
}

static void omit_inward_pull(const struct ccv_pull_request *request, double inward, double pull[3]) {
  const double *at = request->well.position, x = at[CCV_X] - request->centre[CCV_X],
               y = at[CCV_Y] - request->centre[CCV_Y];
  pull[CCV_X] += inward * (x / hypot(x, y));
  pull[CCV_Y] += inward * (y / hypot(x, y));
}

int ccv_sum_pull(const struct ccv_model *model, struct ccv_view field, const struct ccv_pull_request *request,
                 double pull[3]) {
  const double *position = request->well.position;
  const struct ccv_places *places = &ccv_bodies_of(model)->places;
  const bool has_axis = places->is_axisymmetric, is_in_plane = places->is_flat && position[CCV_Z] == 0;
  const bool has_arm = places->ring_sense && hypot(position[CCV_X], position[CCV_Y]) > LEAST_ARM * places->extent;
  const bool cancels_in_plane = has_axis || places->has_whole_cells;
  const bool cancels_along_z = is_in_plane || (has_axis && places->has_whole_cells);
  struct ccv_sum sums[SUMS] = {0};
  field.at += model->physics->density * field.stride[2];
  const struct pulling pulling = {
      .model = model,
      .places = places,
      .density = field,
      .request = request,
      .wants = {!cancels_in_plane, !cancels_in_plane, !cancels_along_z, has_arm, request->centre != NULL},
      .wants_normal = !has_axis && !is_in_plane,
      .bands = ccv_min_index(model->threads, model->mesh->cells[1]),
      .sums = sums};
  TRY(cucurv_mesh_agree(model->mesh, ccv_for_rows(model, pulling.bands, pull_band, &pulling)));
  TRY(ccv_reduce_sums(model->mesh, SUMS, sums));
  for (int c = 0; c < 3; c++) pull[c] = ccv_sum_value(&sums[c]) * (has_axis ? 2 * M_PI : 1);
  if (has_arm) set_torque(position, places->ring_sense * ccv_sum_value(&sums[TORQUE]), pull);
  if (request->centre) omit_inward_pull(request, ccv_sum_value(&sums[INWARD]), pull);
  return CUCURV_OK;
}
