/* The frame of ghost cells round a block: first along x1, then along x2 with those, which fills the corners. */
#include "boundary/shearing.h"

#include <string.h>

static size_t values_in(const struct ccv_ghost_job *job, struct ccv_halo_buffer buffer) {
  return (size_t)(job->reconstructed * job->model->halo * buffer.length);
}

static void add_corners(const struct ccv_ghost_job *job, struct ccv_halo_buffer inner, ptrdiff_t layer, ptrdiff_t j) {
  const struct ccv_halo_buffer *ghost = ccv_boundaries_of(job->model)->ghost;
  for (ptrdiff_t var = 0; var < job->reconstructed; var++)
    for (ptrdiff_t g = 0; g < job->model->halo; g++) {
      double *line = ccv_halo_line(inner, var, layer);
      line[-1 - g] = ccv_halo_line(ghost[CUCURV_SIDE_X1_LOWER], var, g)[j];
      line[job->model->mesh->cells[0] + g] = ccv_halo_line(ghost[CUCURV_SIDE_X1_UPPER], var, g)[j];
    }
}

/* Layers from `from` up to `end`, into a halo buffer that starts with the first of them. */
static int gather_layers(const struct ccv_ghost_job *job, int side, ptrdiff_t from, ptrdiff_t end,
                         struct ccv_halo_buffer buffer) {
  const ptrdiff_t *cells = job->model->mesh->cells;
  const int across = side / 2, along = !across;
  for (ptrdiff_t first = 0; first < cells[along]; first += CCV_TILE)
    for (ptrdiff_t layer = from; layer < end; layer++) {
      ptrdiff_t index = ccv_wrap(ccv_layer_index(job->model, side, layer), cells[across]);
      struct ccv_run run = {across ? first : index, across ? index : first,
                            ccv_min_index(CCV_TILE, cells[along] - first), along};
      double *reconstructed = NULL;
      TRY(job->load(job->context, run, &reconstructed));
      ccv_copy_lines((struct ccv_lines){reconstructed, CCV_LINE}, job->reconstructed, run.n,
                     ccv_halo_layer(buffer, layer - from, first));
      if (across && first == 0) add_corners(job, buffer, layer - from, index);
    }
  return CUCURV_OK;
}

static int gather_inner(const struct ccv_ghost_job *job, int side) {
  const struct ccv_boundaries *boundaries = ccv_boundaries_of(job->model);
  TRY(gather_layers(job, side, 0, job->model->halo, boundaries->inner[side]));
  if (!boundaries->continues[side] || !ccv_touches(job->model->mesh, side)) return CUCURV_OK;
  return gather_layers(job, side, job->model->halo,
                       ccv_min_index(CCV_PROFILE_LAYERS, job->model->mesh->cells[side / 2]), boundaries->deep[side]);
}

/* A block that is too thin for a profile has got the rest of it from its neighbour. */
static void borrow_layers(const struct ccv_ghost_job *job, int side) {
  const struct ccv_boundaries *boundaries = ccv_boundaries_of(job->model);
  const ptrdiff_t cells = job->model->mesh->cells[side / 2];
  for (ptrdiff_t layer = cells; boundaries->continues[side] && layer < CCV_PROFILE_LAYERS; layer++) {
    const struct ccv_halo_buffer to = layer < job->model->halo ? boundaries->inner[side] : boundaries->deep[side];
    ccv_copy_lines(ccv_halo_layer(boundaries->ghost[side ^ 1], layer - cells, -job->model->halo), job->reconstructed,
                   to.length, ccv_halo_layer(to, layer % job->model->halo, -job->model->halo));
  }
}

static int swap_with_neighbours(const struct ccv_ghost_job *job, int direction, bool *usable) {
  const struct ccv_model *model = job->model;
  const int lower = 2 * direction;
  const struct ccv_halo_buffer *inner = &ccv_boundaries_of(model)->inner[lower],
                               *ghost = &ccv_boundaries_of(model)->ghost[lower];
  size_t flag = values_in(job, *inner);
  for (int end = 0; end < 2; end++) {
    inner[end].values[flag] = *usable;
    ghost[end].values[flag] = 1;
  }
  TRY(ccv_exchange(model->mesh, direction, ccv_is_periodic(model, direction), flag + 1,
                   (double *[]){inner[0].values, inner[1].values}, (double *[]){ghost[0].values, ghost[1].values}));
  *usable &= ghost[0].values[flag] != 0 && ghost[1].values[flag] != 0;
  return CUCURV_OK;
}

/* The inner cells all round a pole, from whichever blocks hold them. */
static int gather_ring(const struct ccv_ghost_job *job, int side, struct ccv_halo_buffer ring, bool *usable) {
  const cucurv_mesh *mesh = job->model->mesh;
  const int along = !(side / 2);
  size_t flag = values_in(job, ring);
  for (size_t k = 0; k < flag; k++) ring.values[k] = -INFINITY;
  for (ptrdiff_t layer = 0; *usable && ccv_touches(mesh, side) && layer < job->model->halo; layer++)
    ccv_copy_lines(ccv_halo_layer(ccv_boundaries_of(job->model)->inner[side], layer, 0), job->reconstructed,
                   mesh->cells[along], ccv_halo_layer(ring, layer, mesh->first[along]));
  ring.values[flag] = !*usable;
  if (ccv_is_split(mesh, along)) TRY(cucurv_mesh_reduce(mesh, CUCURV_REDUCTION_MAX, flag + 1, ring.values));
  *usable = ring.values[flag] == 0;
  return CUCURV_OK;
}

/* A ghost cell is the cell half a turn away, or with an odd number of them the mean of the two nearest to that. */
static int cross_pole(const struct ccv_ghost_job *job, int side, bool *usable) {
  const struct ccv_model *model = job->model;
  const int across = side / 2;
  const ptrdiff_t round = model->mesh->whole[!across], first = model->mesh->first[!across];
  struct ccv_halo_buffer ring = {ccv_boundaries_of(model)->ring, job->model->halo, round + 2 * job->model->halo};
  TRY(gather_ring(job, side, ring, usable));
  for (ptrdiff_t line = 0; *usable && ccv_touches(model->mesh, side) && line < job->reconstructed * job->model->halo;
       line++) {
    double sign = ccv_mirror_signs(model, CUCURV_BOUNDARY_POLE, across)[line / job->model->halo];
    const double *inner = ccv_halo_line(ring, 0, line);
    double *ghost = ccv_halo_line(ccv_boundaries_of(model)->ghost[side], 0, line);
    for (ptrdiff_t c = -job->model->halo; c < model->mesh->cells[!across] + job->model->halo; c++)
      ghost[c] =
          sign * 0.5 * (inner[ccv_wrap(first + c + round / 2, round)] + inner[ccv_wrap(first + c - round / 2, round)]);
  }
  return CUCURV_OK;
}

static bool is_pole(const struct ccv_model *model, int side) {
  return ccv_boundaries_of(model)->face[side][0]->kind == CUCURV_BOUNDARY_POLE;
}

static bool has_condition(const struct ccv_model *model, int side) {
  return ccv_is_physical(model, side) && !is_pole(model, side);
}

static int fill_physical_sides(const struct ccv_ghost_job *job, int direction) {
  for (int side = 2 * direction; side < 2 * direction + 2; side++) {
    if (!has_condition(job->model, side)) continue;
    borrow_layers(job, side);
    TRY(ccv_fill_side(job, side));
  }
  return CUCURV_OK;
}

/* In a mesh that is narrower than the halo, a side's deeper inner layers are the other side's ghost layers. */
static int fill_again(const struct ccv_ghost_job *job, int direction, ptrdiff_t layer) {
  const struct ccv_model *model = job->model;
  for (int side = 2 * direction; side < 2 * direction + 2; side++) {
    struct ccv_halo_buffer inner = ccv_boundaries_of(model)->inner[side];
    ccv_copy_lines(
        ccv_halo_layer(ccv_boundaries_of(model)->ghost[side ^ 1], layer - model->mesh->whole[direction], -model->halo),
        job->reconstructed, inner.length, ccv_halo_layer(inner, layer, -model->halo));
  }
  return fill_physical_sides(job, direction);
}

/* A moving potential may take a wall's symmetry away at any stage. So a reference needs the layers of all. */
static int choose_walls(const struct ccv_ghost_job *job) {
  const struct ccv_model *model = job->model;
  struct ccv_boundaries *boundaries = ccv_boundaries_of(model);
  memcpy(boundaries->continues, boundaries->is_asymmetric, sizeof boundaries->continues);
  if (!job->moving_potential) return CUCURV_OK;
  if (!ccv_is_recording_reference(boundaries))
    return ccv_find_asymmetric_sides(model, job->moving_potential, boundaries->continues);
  for (int side = 0; side < 4; side++)
    boundaries->continues[side] = ccv_is_physical(model, side) && model->mesh->whole[side / 2] >= CCV_PROFILE_LAYERS;
  return CUCURV_OK;
}

static void finish_side(const struct ccv_ghost_job *job, int side, struct ccv_boundaries *boundaries) {
  const struct ccv_model *model = job->model;
  boundaries->has_mirrored_faces[side] = false;
  if (!has_condition(model, side)) return;
  if (ccv_is_recording_reference(boundaries)) boundaries->reference->free_ghosts(model, side);
  for (ptrdiff_t face = 0; !boundaries->has_mirrored_faces[side] && face < model->mesh->cells[!(side / 2)]; face++)
    boundaries->has_mirrored_faces[side] = boundaries->mirror_kind[side][face] != CCV_NOT_MIRRORED;
}

int ccv_fill_ghosts(const struct ccv_ghost_job *job, bool *usable) {
  const struct ccv_model *model = job->model;
  int status = choose_walls(job);
  *usable = !status;
  for (int direction = 0; direction < 2; direction++) {
    for (int side = 2 * direction; side < 2 * direction + 2; side++)
      if (*usable) {
        status = gather_inner(job, side);
        *usable = !status;
      }
    int exchanged = swap_with_neighbours(job, direction, usable);
    for (int side = 2 * direction; side < 2 * direction + 2; side++) {
      *usable &= !exchanged;
      int crossed = is_pole(model, side) ? cross_pole(job, side, usable) : CUCURV_OK;
      if (crossed) exchanged = crossed;
    }
    const int sheared = !direction && ccv_is_sheared(model) ? ccv_shear_ghosts(job, usable) : CUCURV_OK;
    if (sheared) exchanged = sheared;
    if (exchanged) {
      status = exchanged;
      *usable = false;
    }
    if (*usable) {
      status = fill_physical_sides(job, direction);
      *usable = !status;
    }
    for (ptrdiff_t layer = model->mesh->whole[direction]; *usable && layer < model->halo; layer++) {
      status = fill_again(job, direction, layer);
      *usable = !status;
    }
    for (int side = 2 * direction; *usable && side < 2 * direction + 2; side++)
      finish_side(job, side, ccv_boundaries_of(model));
  }
  return status;
}
