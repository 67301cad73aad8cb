#include "terms/focus/focus.h"

#include "boundary/boundary.h"
#include "row/term.h"

/* A cell is near a focus if the unit vectors turn by so many radians across it, along each of the two directions. */
static const double SHARP_TURN = 0.25;

struct focus {
  struct ccv_table cosine[CCV_POTENTIAL_PLACES], sine[CCV_POTENTIAL_PLACES];
  bool is_idle; /* the limiter would treat the two ends of a period differently */
};

extern const struct ccv_term ccv_focus_term;

static bool turns_sharply(const cucurv_mesh *mesh, int d, ptrdiff_t i, ptrdiff_t j) {
  return fabs(ccv_metric_at(mesh, CCV_COMMUTATOR_212 + d, i, j)) >
         SHARP_TURN * ccv_metric_at(mesh, CCV_VOLUME, i, j) * ccv_metric_at(mesh, CCV_PER_WIDTH_1 + !d, i, j);
}

static bool has_focus(const cucurv_mesh *mesh) {
  for (ptrdiff_t j = 0; j < mesh->cells[1]; j++)
    for (ptrdiff_t i = 0; i < mesh->cells[0]; i++)
      if (turns_sharply(mesh, 0, i, j) && turns_sharply(mesh, 1, i, j)) return true;
  return false;
}

/* The nearest index of the whole mesh, as the block counts. It has one more face than cells. */
static ptrdiff_t inside(const cucurv_mesh *mesh, int place, int d, ptrdiff_t index) {
  return ccv_clamp(mesh->first[d] + index, 0, mesh->whole[d] - (place != d)) - mesh->first[d];
}

/* At up to CCV_TILE points, from the X components of the two unit vectors. Tells whether X lies in the grid's plane at
 * all of them; at the focus itself there are no such vectors. */
static int find_angles(const cucurv_mesh *mesh, ptrdiff_t n, const double *x1, const double *x2, double *cosine,
                       double *sine, bool *is_flat) {
  double basis[9 * CCV_TILE];
  TRY(cucurv_geometry_get_positions(mesh->geometry, (size_t)n, x1, x2, NULL, basis));
  for (ptrdiff_t c = 0; c < n; c++) {
    const double along_1 = basis[CCV_X * n + c], along_2 = basis[(3 + CCV_X) * n + c];
    const bool is_unit = isless(fabs(hypot(along_1, along_2) - 1), 1e-9);
    cosine[c] = is_unit ? along_1 : 1;
    sine[c] = is_unit ? -along_2 : 0;
    if (is_flat) *is_flat &= is_unit;
  }
  return CUCURV_OK;
}

static int tabulate_run(const cucurv_mesh *mesh, struct focus *focus, int place, struct ccv_run run, bool *is_flat) {
  double x[2][CCV_TILE] = {{0}};
  for (ptrdiff_t c = 0; c < run.n; c++) {
    const struct ccv_run point = {inside(mesh, place, 0, run.i + c), inside(mesh, place, 1, run.j), 1, 0};
    ccv_potential_points(mesh, place, point, &x[0][c], &x[1][c]);
  }
  return find_angles(mesh, run.n, x[0], x[1], ccv_table_row(&focus->cosine[place], run.j) + run.i,
                     ccv_table_row(&focus->sine[place], run.j) + run.i, place == CCV_AT_CENTRES ? is_flat : NULL);
}

/* A ghost cell's angle is the mirror image of the real one's, about that on the side between the two barycentres. */
static int mirror_face(const cucurv_mesh *mesh, struct focus *focus, int side, ptrdiff_t face) {
  const int d = side / 2;
  const ptrdiff_t edge = side % 2 ? mesh->cells[d] : 0;
  struct ccv_table *cosines = &focus->cosine[CCV_AT_CENTRES], *sines = &focus->sine[CCV_AT_CENTRES];
  ptrdiff_t cell[2];
  double x[2], side_cosine = 1, side_sine = 0;
  cell[d] = edge - side % 2;
  cell[!d] = inside(mesh, CCV_AT_CENTRES, !d, face);
  x[d] = mesh->node[d][edge];
  x[!d] = ccv_centre(mesh, !d, cell[0], cell[1]);
  TRY(find_angles(mesh, 1, &x[0], &x[1], &side_cosine, &side_sine, NULL));
  const double twice_cosine = side_cosine * side_cosine - side_sine * side_sine,
               twice_sine = 2 * side_cosine * side_sine;
  for (ptrdiff_t layer = 0; layer < CCV_MAX_HALO; layer++) {
    cell[d] = side % 2 ? edge + layer : -1 - layer;
    cell[!d] = face;
    const ptrdiff_t real = inside(mesh, CCV_AT_CENTRES, d, 2 * edge - 1 - cell[d]);
    const double cosine = ccv_table_across(cosines, d, real, face), sine = ccv_table_across(sines, d, real, face);
    ccv_table_row(cosines, cell[1])[cell[0]] = twice_cosine * cosine + twice_sine * sine;
    ccv_table_row(sines, cell[1])[cell[0]] = twice_sine * cosine - twice_cosine * sine;
  }
  return CUCURV_OK;
}

static int tabulate(struct ccv_model *model, struct focus *focus, bool *is_flat) {
  const cucurv_mesh *mesh = model->mesh;
  const ptrdiff_t end = mesh->cells[0] + CCV_MAX_HALO;
  for (int place = 0; place < CCV_POTENTIAL_PLACES; place++) {
    struct ccv_table *tables[] = {&focus->cosine[place], &focus->sine[place]};
    for (int k = 0; k < 2; k++) {
      ccv_table_create(tables[k], &model->pool, mesh->cells, k == 0);
      ccv_table_expand(tables[k], &model->pool);
    }
    TRY(model->pool.status);
    for (ptrdiff_t j = -CCV_MAX_HALO; j < mesh->cells[1] + CCV_MAX_HALO; j++)
      for (ptrdiff_t i = -CCV_MAX_HALO; i < end; i += CCV_TILE)
        TRY(tabulate_run(mesh, focus, place, (struct ccv_run){i, j, ccv_min_index(CCV_TILE, end - i), 0}, is_flat));
  }
  for (int side = 0; side < 4; side++)
    for (ptrdiff_t face = -CCV_MAX_HALO; ccv_touches(mesh, side) && face < mesh->cells[!(side / 2)] + CCV_MAX_HALO;
         face++)
      TRY(mirror_face(mesh, focus, side, face));
  return CUCURV_OK;
}

static int create(void *data, struct ccv_model *model) {
  const cucurv_mesh *mesh = model->mesh;
  const cucurv_physics *physics = model->physics;
  const bool has_velocity = physics->density != CCV_NONE && physics->momentum[0] != CCV_NONE &&
                            physics->momentum[1] != CCV_NONE && (physics->eos || physics->source);
  if (!mesh->has_commutator[0] || !mesh->has_commutator[1] || mesh->whole[0] == 1 || mesh->whole[1] == 1 ||
      !mesh->geometry->position || !model->variant->has_moment_arms || ccv_has_corners(model->mesh) || !has_velocity)
    return CUCURV_OK;
  bool is_needed = has_focus(mesh), is_flat = true;
  TRY(ccv_reduce_flags(mesh, 1, &is_needed));
  if (!is_needed) return CUCURV_OK;
  TRY(cucurv_mesh_agree(mesh, tabulate(model, data, &is_flat)));
  bool is_bent = !is_flat;
  TRY(ccv_reduce_flags(mesh, 1, &is_bent));
  ccv_switch_term(model, &ccv_focus_term, !is_bent);
  return CUCURV_OK;
}

static int prepare(void *data, struct ccv_model *model, const struct ccv_sweep_service *service) {
  (void)service;
  ((struct focus *)data)->is_idle = ccv_is_periodic(model, 0) || ccv_is_periodic(model, 1);
  return CUCURV_OK;
}

static struct ccv_angle angle_at(const struct focus *focus, int place, ptrdiff_t i, ptrdiff_t j) {
  return (struct ccv_angle){ccv_table_row(&focus->cosine[place], j) + i, ccv_table_row(&focus->sine[place], j) + i};
}

static struct ccv_angles angles_of(const struct focus *focus, struct ccv_run run) {
  struct ccv_angles angles = {.centre = angle_at(focus, CCV_AT_CENTRES, run.i, run.j)};
  for (int d = 0; d < 2; d++)
    for (int upper = 0; upper < 2; upper++)
      angles.face[d][upper] = angle_at(focus, d, run.i + (upper && !d), run.j + (upper && d));
  return angles;
}

static struct ccv_pair pair_in(const struct ccv_row *row, const double *lines) {
  const ptrdiff_t *momentum = row->model->physics->momentum;
  return (struct ccv_pair){{(double *)lines + momentum[0] * CCV_LINE, (double *)lines + momentum[1] * CCV_LINE}};
}

static void transform(const void *data, const struct ccv_row *row, const double *from, double *to) {
  const struct focus *focus = data;
  const ptrdiff_t end = row->run.n + CCV_LANES;
  if (from != to)
    ccv_copy_lines((struct ccv_lines){(double *)from - CCV_MARGIN, CCV_LINE}, row->model->own_reconstructed,
                   CCV_MARGIN + row->run.n + CCV_MARGIN, (struct ccv_lines){to - CCV_MARGIN, CCV_LINE});
  if (focus->is_idle) return;
  CCV_PASSES_OF(row->kernel, focus_passes)
      ->turn(angle_at(focus, CCV_AT_CENTRES, row->run.i, row->run.j), 1, -CCV_LANES, end, pair_in(row, to));
}

static void restore(const void *data, const struct ccv_row *row, const struct ccv_linear_stencil *stencil) {
  const struct focus *focus = data;
  if (focus->is_idle) return;
  const struct ccv_angles angles = angles_of(focus, row->run);
  for (int face = CCV_WEST; face <= CCV_NORTH; face++)
    CCV_PASSES_OF(row->kernel, focus_passes)
        ->turn(angles.face[face / 2][face % 2], -1, -CCV_LANES, row->run.n + 1,
               pair_in(row, stencil->face_state[face]));
}

static int add_rates(const void *data, const struct ccv_row *row) {
  const struct focus *focus = data;
  if (focus->is_idle) return CUCURV_OK;
  const struct ccv_angles angles = angles_of(focus, row->run);
  CCV_PASSES_OF(row->kernel, focus_passes)
      ->correct_rates(row->cells, &angles, row->reconstructed + row->model->physics->density * CCV_LINE,
                      pair_in(row, row->reconstructed), pair_in(row, row->rate));
  return CUCURV_OK;
}

const struct ccv_term ccv_focus_term = {.name = "the focus",
                                        .size = sizeof(struct focus),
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
