#include "terms/focus/focus.h"

#include "boundary/boundary.h"
#include "row/term.h"

extern const struct ccv_term ccv_focus_term;

static int create(void *data, struct ccv_model *model) {
  struct ccv_focus *focus = data;
  const cucurv_mesh *mesh = model->mesh;
  const cucurv_physics *physics = model->physics;
  const bool has_velocity = physics->density != CCV_NONE && physics->momentum[0] != CCV_NONE &&
                            physics->momentum[1] != CCV_NONE && (physics->eos || physics->source);
  if (!mesh->has_commutator[0] || !mesh->has_commutator[1] || mesh->whole[0] == 1 || mesh->whole[1] == 1 ||
      !mesh->geometry->position || !model->variant->has_moment_arms || ccv_has_corners(model->mesh) || !has_velocity)
    return CUCURV_OK;
  bool is_needed = false, is_flat = true;
  TRY(ccv_look_for_focus(mesh, &focus->frames.plane, &is_needed));
  if (!is_needed) return CUCURV_OK;
  TRY(cucurv_mesh_agree(mesh, ccv_tabulate_frames(model, &focus->frames, &is_flat)));
  bool is_bent = !is_flat;
  TRY(ccv_reduce_flags(mesh, 1, &is_bent));
  focus->is_found = !is_bent;
  ccv_switch_term(model, &ccv_focus_term, focus->is_found);
  return CUCURV_OK;
}

const struct ccv_focus *ccv_focus_of(const struct ccv_model *model) {
  const struct ccv_focus *focus = ccv_term_data(model, &ccv_focus_term);
  return focus->is_found ? focus : NULL;
}

static int prepare(void *data, struct ccv_model *model, const struct ccv_sweep_service *service) {
  (void)service;
  struct ccv_focus *focus = data;
  focus->is_idle = ccv_is_periodic(model, 0) || ccv_is_periodic(model, 1);
  return focus->is_idle ? CUCURV_OK : cucurv_mesh_agree(model->mesh, ccv_follow_callback_sides(model, &focus->frames));
}

static struct ccv_angle angle_at(const struct ccv_frames *frames, int place, ptrdiff_t i, ptrdiff_t j) {
  return (struct ccv_angle){ccv_table_row(&frames->cosine[place], j) + i, ccv_table_row(&frames->sine[place], j) + i};
}

struct ccv_angles ccv_focus_angles(const struct ccv_frames *frames, struct ccv_run run) {
  struct ccv_angles angles = {.centre = angle_at(frames, CCV_AT_CENTRES, run.i, run.j)};
  for (int d = 0; d < 2; d++)
    for (int upper = 0; upper < 2; upper++)
      angles.face[d][upper] = angle_at(frames, d, run.i + (upper && !d), run.j + (upper && d));
  return angles;
}

static struct ccv_pair pair_in(const struct ccv_row *row, const double *lines) {
  const ptrdiff_t *momentum = row->model->physics->momentum;
  return (struct ccv_pair){{(double *)lines + momentum[0] * CCV_LINE, (double *)lines + momentum[1] * CCV_LINE}};
}

static void transform(const void *data, const struct ccv_row *row, const double *from, double *to) {
  const struct ccv_focus *focus = data;
  const ptrdiff_t end = row->run.n + CCV_LANES;
  if (from != to)
    ccv_copy_lines((struct ccv_lines){(double *)from - CCV_MARGIN, CCV_LINE}, row->model->own_reconstructed,
                   CCV_MARGIN + row->run.n + CCV_MARGIN, (struct ccv_lines){to - CCV_MARGIN, CCV_LINE});
  if (focus->is_idle) return;
  CCV_PASSES_OF(row->kernel, focus_passes)
      ->turn(angle_at(&focus->frames, CCV_AT_CENTRES, row->run.i, row->run.j), 1, -CCV_LANES, end, pair_in(row, to));
}

static void restore(const void *data, const struct ccv_row *row, const struct ccv_linear_stencil *stencil) {
  const struct ccv_focus *focus = data;
  if (focus->is_idle) return;
  const struct ccv_angles angles = ccv_focus_angles(&focus->frames, row->run);
  for (int face = CCV_WEST; face <= CCV_NORTH; face++)
    CCV_PASSES_OF(row->kernel, focus_passes)
        ->turn(angles.face[face / 2][face % 2], -1, -CCV_LANES, row->run.n + 1,
               pair_in(row, stencil->face_state[face]));
}

static int add_rates(const void *data, const struct ccv_row *row) {
  const struct ccv_focus *focus = data;
  if (focus->is_idle) return CUCURV_OK;
  const struct ccv_angles angles = ccv_focus_angles(&focus->frames, row->run);
  CCV_PASSES_OF(row->kernel, focus_passes)
      ->correct_rates(row->cells, &angles, row->reconstructed + row->model->physics->density * CCV_LINE,
                      pair_in(row, row->reconstructed), pair_in(row, row->rate));
  return CUCURV_OK;
}

const struct ccv_term ccv_focus_term = {.name = "the focus",
                                        .size = sizeof(struct ccv_focus),
                                        .traits = CCV_IN_EQUILIBRIUM | CCV_TRANSFORMS,
                                        .metric = CCV_METRIC_PAIR(CCV_AREA_) | CCV_METRIC_PAIR(CCV_MOMENT_ARM_) |
                                                  CCV_METRIC_PAIR(CCV_PER_H) | CCV_METRIC_PLANE_COMMUTATORS |
                                                  CCV_METRIC(CCV_PER_VOLUME),
                                        .depends_on = CCV_SETTING_SIDES,
                                        .create = create,
                                        .prepare = prepare,
                                        .transform = transform,
                                        .restore = restore,
                                        .add_rates = add_rates};
