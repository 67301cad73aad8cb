/* From some rows of reconstructed variables to the face states of the middle one. */
#include "sweep/workspace.h"

/* For the reconstructed variables from one on, or for those that stand in their place. */
static struct ccv_linear_stencil stencil_of(const struct ccv_work *work, bool is_transformed, ptrdiff_t var,
                                            ptrdiff_t j, double *const face_state[4]) {
  struct ccv_linear_stencil stencil = {.n = work->n, .limiter = work->limiter};
  for (ptrdiff_t k = 0; k < 3; k++) {
    const struct ccv_held_row *held = ccv_held(work, j - 1 + k);
    stencil.row[k] = (is_transformed ? held->transformed : held->reconstructed) + var * CCV_LINE;
  }
  for (ptrdiff_t q = 0; q < 4; q++) stencil.face_state[q] = face_state[q];
  return stencil;
}

/* Drops the slopes of the cells that are troubled at least so, or have such a neighbour. Returns whether there were
 * any. */
static bool flatten(const struct ccv_work *work, ptrdiff_t j, int trouble, const struct ccv_linear_stencil *stencil,
                    ptrdiff_t lines) {
  if (!work->job->troubled) return false;
  const double *troubled[3];
  ccv_find_troubled_lines(work, j, troubled);
  bool any = false;
  for (ptrdiff_t i = -1; i <= work->n; i++) {
    if (troubled[1][i - 1] < trouble && troubled[1][i] < trouble && troubled[1][i + 1] < trouble &&
        troubled[0][i] < trouble && troubled[2][i] < trouble)
      continue;
    any = true;
    for (ptrdiff_t at = i; at < i + lines * CCV_LINE; at += CCV_LINE)
      for (int q = 0; q < 4; q++) stencil->face_state[q][at] = stencil->row[1][at];
  }
  return any;
}

/* Along x1 the cells beyond the tile's ends have a face in it too, but only in the tile's own rows. */
static void keep_tracer_sums(const struct ccv_work *work, ptrdiff_t j, const struct ccv_linear_stencil *stencil) {
  const bool is_in_tile = j >= work->first_row && j < work->end_row;
  for (int face = is_in_tile ? CCV_WEST : CCV_SOUTH; face <= CCV_NORTH; face++) {
    const ptrdiff_t first = face == CCV_EAST ? -1 : 0, n = work->n + (face == CCV_WEST || face == CCV_EAST);
    work->kernel->keep_tracer_sums(&work->model->tracer_groups,
                                   (struct ccv_lines){(double *)stencil->row[1] + first, CCV_LINE},
                                   (struct ccv_lines){stencil->face_state[face] + first, CCV_LINE}, n);
  }
}

/* Tracers are reconstructed at the middles of the faces under either rule, where they lie between their neighbours'
 * values. */
void ccv_reconstruct_tracers(struct ccv_work *work, ptrdiff_t j) {
  const struct ccv_model *model = work->model;
  struct ccv_linear_stencil stencil =
      stencil_of(work, false, model->own_reconstructed, j, work->tracer_state[ccv_ring_index(j, 2)]);
  if (ccv_is_high_order(model))
    ccv_high_order_tracers(work, j, stencil.face_state);
  else
    for (ptrdiff_t tracer = 0; tracer < model->tracers; tracer++) work->kernel->reconstruct_linear(&stencil, tracer);
  if (model->tracer_groups.count) keep_tracer_sums(work, j, &stencil);
  flatten(work, j, CCV_TROUBLED_TRACERS, &stencil, model->tracers);
}

int ccv_transform_row(struct ccv_work *work, ptrdiff_t j) {
  const struct ccv_terms *terms = ccv_terms_of(work->model);
  const struct ccv_row *row = ccv_show_row(work, j);
  const struct ccv_held_row *held = ccv_held(work, j);
  if (work->fluid->transform) return work->fluid->transform(row, held->transformed);
  const double *from = held->reconstructed;
  for (ptrdiff_t k = terms->active_count - 1; k >= 0; k--) {
    if (!terms->active[k].term->transform) continue;
    terms->active[k].term->transform(terms->active[k].data, row, from, held->transformed);
    from = held->transformed;
  }
  return CUCURV_OK;
}

static void restore_states(const struct ccv_row *row, const struct ccv_linear_stencil *stencil) {
  const struct ccv_terms *terms = ccv_terms_of(row->model);
  for (const struct ccv_term_use *use = terms->active; use < terms->active + terms->active_count; use++)
    if (use->term->restore) use->term->restore(use->data, row, stencil);
}

int ccv_reconstruct_row(struct ccv_work *work, ptrdiff_t j, ptrdiff_t *scaled) {
  const struct ccv_model *model = work->model;
  const struct ccv_row *row = ccv_show_row(work, j);
  const struct ccv_fluid *fluid = work->fluid;
  double *const *face_state = work->face_state[ccv_states_index(work, j)];
  const struct ccv_linear_stencil values = stencil_of(work, false, 0, j, face_state);
  struct ccv_linear_stencil limited = work->is_transformed ? stencil_of(work, true, 0, j, face_state) : values;
  limited.prefetch = ccv_share_of_prefetch(work, CCV_WHILE_RECONSTRUCTING);
  if (ccv_is_high_order(model))
    ccv_high_order_states(work, j, face_state);
  else
    TRY(fluid->reconstruct_linear(row, &limited, scaled));
  const bool is_restored = work->is_transformed && !fluid->transform;
  if (is_restored) restore_states(row, &values);
  const bool is_flattened = flatten(work, j, CCV_TROUBLED_ALL, &values, model->own_reconstructed);
  return fluid->finish_states ? fluid->finish_states(row, &values, is_restored || is_flattened, scaled) : CUCURV_OK;
}
