/* From three rows of slots to the states at the sampled points of the middle one. */
#include "scheme/sweep.h"

static struct ccv_samples samples_of(const struct ccv_work *work, double *const rows[3], ptrdiff_t slot, ptrdiff_t j,
                                     double *const point[4], ptrdiff_t line) {
  struct ccv_samples samples = {.n = work->n, .limiter = work->limiter};
  for (ptrdiff_t k = 0; k < 3; k++) samples.row[k] = rows[ccv_turn(j - 1 + k, 3)] + slot * CCV_LINE;
  for (ptrdiff_t q = 0; q < 4; q++) samples.point[q] = point[q] + line * CCV_LINE;
  return samples;
}

/* Drops the slopes of the cells that are marked at least so, or have such a neighbour. Returns whether there were any.
 */
static bool flatten(const struct ccv_work *work, ptrdiff_t j, int mark, const struct ccv_samples *samples,
                    ptrdiff_t lines) {
  if (!work->job->marks) return false;
  const double *marks[3];
  for (ptrdiff_t k = 0; k < 3; k++)
    marks[k] = work->slot[ccv_turn(j - 1 + k, 3)] + ccv_slot_count(work->scheme) * CCV_LINE;
  bool any = false;
  for (ptrdiff_t i = -1; i <= work->n; i++) {
    if (marks[1][i - 1] < mark && marks[1][i] < mark && marks[1][i + 1] < mark && marks[0][i] < mark &&
        marks[2][i] < mark)
      continue;
    any = true;
    for (ptrdiff_t at = i; at < i + lines * CCV_LINE; at += CCV_LINE)
      for (int q = 0; q < 4; q++) samples->point[q][at] = samples->row[1][at];
  }
  return any;
}

/* Tracers are sampled at the middles of the faces under either rule, where they lie between their neighbours' values.
 */
void ccv_sample_tracers(struct ccv_work *work, ptrdiff_t j) {
  const cucurv_scheme *scheme = work->scheme;
  struct ccv_samples samples =
      samples_of(work, work->slot, scheme->own_slots, j, work->tracer_point[ccv_turn(j, 2)], 0);
  for (ptrdiff_t tracer = 0; tracer < scheme->tracers; tracer++) work->kernel->sample(&samples, tracer, false);
  flatten(work, j, CCV_MARK_TRACERS, &samples, scheme->tracers);
}

int ccv_sample_row(struct ccv_work *work, ptrdiff_t j, ptrdiff_t *scaled) {
  const cucurv_scheme *scheme = work->scheme;
  const bool is_gas = scheme->physics->is_gas, departs = ccv_uses_equilibrium(work);
  double *const *point = work->point[ccv_point_turn(work, j)];

  /* The points of a custom physics have both forms of its variables, and the paper's variant samples the second. */
  ptrdiff_t line = is_gas || scheme->balanced ? 0 : scheme->own_slots;
  struct ccv_samples values = samples_of(work, work->slot, 0, j, point, line);
  struct ccv_samples sampled = departs ? samples_of(work, work->departure, 0, j, point, line) : values;
  sampled.soon = ccv_share_of_soon(work, CCV_WHILE_SAMPLING);
  if (is_gas)
    *scaled = work->kernel->gas_sample(&scheme->gas, &sampled);
  else
    for (ptrdiff_t slot = 0; slot < scheme->own_slots; slot++)
      work->kernel->sample(&sampled, slot, scheme->gas.corners);
  if (departs) ccv_restore_points(work, j, &values);
  bool flattened = flatten(work, j, CCV_MARK_ALL, &values, scheme->own_slots);

  if (!is_gas) return ccv_custom_points(work, j, &values, scaled);
  if (departs || flattened) work->kernel->gas_sound_speeds(&scheme->gas, &values);
  return CUCURV_OK;
}
