/* The mean density of each ring, fast enough for each step. Each term is first rounded to a multiple of the last place
 * of the ring's greatest density. The terms then add up exactly, so neither threads nor blocks change a bit. */
#include "terms/bodies/bodies.h"

#include <string.h>

enum { CHUNK = 256 };

struct averaging {
  const cucurv_mesh *mesh;
  struct ccv_view density;
  ptrdiff_t bands;
  double *peak, *mean; /* from the block's first ring on */
  bool knows_peaks;
};

static void take_row(const struct averaging *averaging, struct ccv_run run, double *line) {
  const cucurv_mesh *mesh = averaging->mesh;
  const double share = (mesh->node[1][run.j + 1] - mesh->node[1][run.j]) / (mesh->upper[1] - mesh->lower[1]);
  const double *density = ccv_view_at(averaging->density, run.i, run.j), *peak = averaging->peak + run.i;
  double gathered[CHUNK];
  if (averaging->density.stride[0] != 1) {
    ccv_gather(averaging->density, run, 1, gathered);
    density = gathered;
  }
  if (averaging->knows_peaks) {
#pragma omp simd
    for (ptrdiff_t i = 0; i < run.n; i++) line[i] += (share * density[i] + 2 * peak[i]) - 2 * peak[i];
  } else {
#pragma omp simd
    for (ptrdiff_t i = 0; i < run.n; i++) line[i] = ccv_max(line[i], density[i]);
  }
}

static int take_band(const void *context, ptrdiff_t band) {
  const struct averaging *averaging = context;
  const ptrdiff_t *cells = averaging->mesh->cells;
  for (ptrdiff_t first = 0; first < cells[0]; first += CHUNK) {
    const ptrdiff_t n = ccv_min_index(CHUNK, cells[0] - first);
    double line[CHUNK] = {0}, *all = (averaging->knows_peaks ? averaging->mean : averaging->peak) + first;
    for (ptrdiff_t j = cells[1] * band / averaging->bands; j < cells[1] * (band + 1) / averaging->bands; j++)
      take_row(averaging, (struct ccv_run){first, j, n, 0}, line);
#ifdef _OPENMP
#pragma omp critical(ccv_ring_densities)
#endif
    for (ptrdiff_t i = 0; i < n; i++) all[i] = averaging->knows_peaks ? all[i] + line[i] : ccv_max(all[i], line[i]);
  }
  return CUCURV_OK;
}

int ccv_find_ring_densities(const struct ccv_model *model, struct ccv_view field, const double **mean) {
  const cucurv_mesh *mesh = model->mesh;
  const struct ccv_places *places = &ccv_bodies_of(model)->places;
  const size_t rings = (size_t)mesh->whole[0];
  field.at += model->physics->density * field.stride[2];
  struct averaging averaging = {.mesh = mesh,
                                .density = field,
                                .bands = ccv_min_index(model->threads, mesh->cells[1]),
                                .peak = places->ring_peak + mesh->first[0],
                                .mean = places->ring_mean + mesh->first[0]};
  memset(places->ring_peak, 0, rings * sizeof(double));
  memset(places->ring_mean, 0, rings * sizeof(double));
  (void)ccv_for_rows(model, averaging.bands, take_band, &averaging);
  TRY(cucurv_mesh_reduce(mesh, CUCURV_REDUCTION_MAX, rings, places->ring_peak));
  averaging.knows_peaks = true;
  (void)ccv_for_rows(model, averaging.bands, take_band, &averaging);
  *mean = averaging.mean;
  return cucurv_mesh_reduce(mesh, CUCURV_REDUCTION_SUM, rings, places->ring_mean);
}
